//! Bars that must reach a support, or run on from one, whatever the elastic moments say.

use crate::base::geometry::{Segment, left_of};
use crate::base::units::{Kind, n};
use crate::base::{Face, Figure, Way};
use crate::checks::case::{Case, Factored};
use crate::checks::results::{CheckId, CheckResults, Finding, Governing, Lack};
use crate::checks::strength::flexure::SectionDemand;
use crate::floor::sections::{AtFace, Role};
use crate::floor::thresholds::{CONTINUITY, JUST_SHORT, STRAY_MOMENT};

/// The steel that must cross a line, for a unit width.
struct Rule {
    line: Segment,
    way: Way,
    required: f64,
    provided: f64,
    basis: String,
}

/// Part of the steel that a strip's span needs must reach the wall or the beam at its end.
fn at_end(
    factored: &Factored,
    demands: &[SectionDemand],
    strip: &[usize],
    index: usize,
    face: AtFace,
) -> Option<Rule> {
    let case = factored.case;
    let (section, body) = (&case.sections.bending[index], &case.supports().bodies[face.body]);
    let (way, capacity) = (Face::Bottom.along(section.direction), case.capacities.bending(index));
    // Where the slab always hogs, the top bars are the tie.

    if !body.is_line()
        || factored.forces.bending.fully_loaded(index).moment
            < -CONTINUITY * capacity.total(way, |c| c.cracking_moment)
    {
        return None;
    }
    let in_span = strip.iter().filter(|&&other| demands[other].bay == demands[index].bay);
    let sagging = |&&other: &&usize| {
        demands[other].moments[Face::Bottom as usize].bending / case.sections.bending[other].width()
    };
    let peak = *crate::base::numeric::largest(in_span, sagging)?;
    let moments = demands[peak].moments[Face::Bottom as usize];
    let needed =
        case.capacities.bending(peak).main_piece(way).required(case.basis, sagging(&&peak));
    let share = case.code.steel_at_support();
    (moments.bending > moments.across / 2.0
        && moments.bending
            > STRAY_MOMENT * case.capacities.bending(peak).total(way, |c| c.cracking_moment))
    .then(|| Rule {
        line: section.line,
        way,
        required: share * needed,
        provided: capacity.total(way, |c| c.area) / section.width(),
        basis: format!(
            "{} of the {} that the span needs",
            n(share),
            Kind::AreaPerWidth.quoted(needed)
        ),
    })
}

/// A flat slab's top bars must run some way from each column.
fn from_column(
    case: &Case,
    demands: &[SectionDemand],
    index: usize,
    joint: usize,
    face: AtFace,
) -> Vec<Rule> {
    let (section, place, slab) =
        (&case.sections.bending[index], &case.structure.joints[joint], &case.file.slab);
    let way = Face::Top.along(section.direction);
    let Some(span) = case.structure.span_from(place, face.normal).filter(|_| !place.is_framed)
    else {
        return Vec::new();
    };
    let needed = case.capacities.bending(index).required(
        case.basis,
        way,
        demands[index].moments[Face::Top as usize].bending,
    ) / section.width();
    // Too little at the face is a failure in flexure.
    let needed =
        needed.min(case.capacities.bending(index).total(way, |c| c.area) / section.width());
    let rule = |(share, reach): (f64, f64)| {
        let shift = face.normal * JUST_SHORT * reach * (span - place.site.side(face.normal));
        let line = (section.line.0 + shift, section.line.1 + shift);
        let pieces = case
            .structure
            .bars
            .pieces(line)
            .into_iter()
            .map(|(a, b)| ((b - a).norm(), (a + b) / 2.0));
        let area = |p| case.structure.bars.section(p, slab.thickness_at(p)).steel(way.index()).0;
        let provided = pieces.map(|(width, p)| width * area(p)).sum::<f64>() / section.width();
        let basis = format!(
            "{} of what the column's face needs, at {} of the clear span",
            n(share),
            n(reach)
        );
        let is_on_slab = [0.1, 0.5, 0.9].iter().all(|&t| slab.contains(line.0.lerp(&line.1, t)));
        (is_on_slab && needed > 0.0).then_some(Rule {
            line,
            way,
            required: share * needed,
            provided,
            basis,
        })
    };
    // A drop panel reaches a sixth of the span, ACI 318, 8.2.4; anything less is a cap.
    let at_sixth = place.site.abreast(face.normal) + face.normal * JUST_SHORT * span / 6.0;
    let has_drop = slab.zones.iter().any(|zone| {
        place.is_under(case.file, zone) && crate::base::geometry::contains(&zone.polygon, at_sixth)
    });
    case.code.least_extensions(has_drop).into_iter().filter_map(rule).collect()
}

pub fn check(factored: &Factored, demands: &[SectionDemand], results: &mut CheckResults) {
    let (case, mut rules) = (factored.case, Vec::new());
    let (sections, mut strip_of) =
        (&case.sections.bending, vec![None; case.sections.bending.len()]);
    case.strips.iter().for_each(|strip| {
        strip.sections.iter().for_each(|&index| strip_of[index] = Some(&strip.sections))
    });
    for (index, section) in sections.iter().enumerate().filter(|(_, section)| !section.is_part) {
        let Some(face) = section.at_face else { continue };
        match (section.role, strip_of[index]) {
            (Role::ColumnStrip(joint), _) if case.supports().bodies[face.body].is_column_like => {
                rules.extend(from_column(case, demands, index, joint, face))
            }
            (Role::Core | Role::Short, _) => {}
            (_, Some(strip)) => rules.extend(at_end(factored, demands, strip, index, face)),
            // Skew to the bars, the strip is the one whose sections lie along the same bars.
            (_, None) => {
                let across = left_of(section.direction.axis(case.file.rebar_angle));
                let in_line = |&other: &usize| {
                    let own = &sections[other];
                    own.direction == section.direction
                        && strip_of[other].is_some()
                        && (own.centre() - section.centre()).dot(&across).abs() <= own.width() / 2.0
                };
                rules.extend(at_end(
                    factored,
                    demands,
                    &(0..sections.len()).filter(in_line).collect::<Vec<_>>(),
                    index,
                    face,
                ));
            }
        }
    }
    let mut worst = Governing::new();
    for rule in &rules {
        let (used, lack) =
            (rule.required / rule.provided.max(1e-9), Lack::Area(rule.required - rule.provided));
        results.record(Finding::at_section(CheckId::Curtailment, rule.line, rule.way, used, lack));
        worst.offer(rule.required / rule.provided.max(1e-9), rule);
    }
    if let Some(Rule { line, way, required, provided, basis }) = worst.item() {
        let working = vec![
            Figure::new(format!("Required, {way}"), basis, Kind::AreaPerWidth, *required),
            Figure::new("Provided", "mean across the section", Kind::AreaPerWidth, *provided),
        ];
        let note =
            if *provided == 0.0 { format!("no {way} bars reach here") } else { String::new() };
        results.add(
            case.new_check(CheckId::Curtailment)
                .compare(*required, *provided, Some((line.0 + line.1) / 2.0))
                .with_working([*line], working)
                .with_note(&note),
        );
    }
}
