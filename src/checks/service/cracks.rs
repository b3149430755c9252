//! Crack width in the slab and in its beams.

use super::stresses::Stresses;
use crate::base::numeric::{largest, principal, root};
use crate::base::units::{Kind, bar_area, n};
use crate::base::{Face, Figure, Way};
use crate::checks::case::Case;
use crate::checks::case::beams::BeamSection;
use crate::checks::case::capacity::{BarLayout, Capacity, SectionCapacity};
use crate::checks::results::{Check, CheckId, CheckResults, Finding, Governing, Lack, Verdict};

use crate::floor::thresholds::{SQUARE, STATION};
use crate::standards::{CrackedBars, DesignCode, Working};

fn cracked(
    capacity: &Capacity,
    BarLayout { diameter, spacing, cover }: BarLayout,
    stress: f64,
) -> CrackedBars {
    CrackedBars {
        h: capacity.h,
        d: capacity.d,
        x: capacity.x,
        area: capacity.area,
        diameter,
        spacing,
        cover,
        stress,
    }
}

fn steel_stress(stress: f64) -> Figure {
    Figure::new("Steel stress σs", "M·αe·(d − x)/I of the cracked section", Kind::Stress, stress)
}

/// The spacing of cracks across a face's bars, and the strain that opens them, as means across the section.
/// `None` if some of the bars have no size.
fn spacing_and_strain(
    section: SectionCapacity,
    way: Way,
    stress: f64,
    code: &dyn DesignCode,
    working: &mut Working,
) -> Option<(f64, f64)> {
    let (mut spacings, mut strains, mut total) = (0.0, 0.0, 0.0);
    for (width, piece) in section.pieces(way).filter(|(_, piece)| !piece.is_bare()) {
        let (spacing, strain) =
            code.crack(&cracked(piece, piece.layout?, stress), &mut Working::default());
        // Each piece counts by the force in its bars.
        let weight = width * piece.area;
        (spacings, strains, total) =
            (spacings + weight * spacing, strains + weight * strain, total + weight);
    }
    let main_piece = section.main_piece(way);
    code.crack(&cracked(main_piece, main_piece.layout?, stress), working);
    Some((spacings / total, strains / total))
}

/// The spacing of cracks across a section's own bars (0) or the others (1), and the strain that opens
/// them, as means across it. `Err` if the bars have no size.
fn across_bars(
    case: &Case,
    stresses: &Stresses,
    (index, own): (usize, Way),
    which: usize,
    working: &mut Working,
) -> Result<Option<(f64, f64)>, Way> {
    let (way, capacity) =
        (if which == 0 { own } else { own.across() }, case.capacities.bending(index));
    let moment = stresses.for_widths.slab[index][way.face as usize].moments[which];
    if moment <= 0.0 || capacity.is_bare(way) || !stresses.has_cracked(case, index, way, which) {
        return Ok(None);
    }
    let stress = moment * stresses.per_moment(case, index, way, which, |c| c.steel_stress);
    working.line(|| {
        Figure::new(
            format!("Moment, {way}"),
            "total across the section, by Wood and Armer's rule",
            Kind::Moment,
            moment,
        )
    });
    working.line(|| steel_stress(stress));
    spacing_and_strain(capacity, way, stress, case.code, working).map(Some).ok_or(way)
}

/// The widest crack at a section's face, if the concrete between cracks has shortened by `shrinkage`.
fn width(
    case: &Case,
    stresses: &Stresses,
    (index, way): (usize, Way),
    shrinkage: f64,
    working: &mut Working,
) -> Result<f64, Way> {
    let Some(own) = across_bars(case, stresses, (index, way), 0, working)? else { return Ok(0.0) };
    let (first, second, angle) =
        principal(stresses.for_widths.slab[index][way.face as usize].tensor);
    let (sin, cos) = (angle.sin().abs(), angle.cos().abs());
    let mut found = (own.0 * (own.1 + shrinkage), "spacing × strain".to_owned());
    if sin.min(cos) > SQUARE.sin()
        && first > 0.0
        && let Ok(Some(other)) =
            across_bars(case, stresses, (index, way), 1, &mut Working::default())
    {
        // One skew crack must open enough to stretch both sets of bars. A second, across it, shares that.
        let alone = 1.0 - second.max(0.0) / first;
        let strain = own.1 * cos * cos
            + other.1 * sin * sin
            + alone * 2.0 * (own.1 * other.1).sqrt() * sin * cos
            + shrinkage;
        let spacing = case.code.skew_crack_spacing(angle, [own.0, other.0]);
        if spacing * strain > found.0 {
            let skew = sin.min(cos).asin().to_degrees();
            found = (
                spacing * strain,
                format!(
                    "skew to the bars by {skew:.0}°, Eq. 7.15: {} × {}",
                    Kind::Length.term(spacing),
                    n(strain)
                ),
            );
        }
    }
    working.line(|| Figure::new("Crack width", found.1, Kind::Length, found.0));
    Ok(found.0)
}

/// The factor on a section's steel that would bring its cracks to their limit, with more or fewer of the
/// same bars and the same moment. `None` if it has no cracks, or no limit.
pub fn factor_on_steel(case: &Case, stresses: &Stresses, index: usize, way: Way) -> Option<f64> {
    let found = width(case, stresses, (index, way), 0.0, &mut Working::default()).ok()?;
    let used = Some(found / case.basis.crack_limit?).filter(|&used| used > 0.0)?;
    let main_piece = case.capacities.bending(index).main_piece(way);
    let stress = stresses.for_widths.slab[index][way.face as usize].moments[0]
        * stresses.per_moment(case, index, way, 0, |c| c.steel_stress);
    let bars = cracked(main_piece, main_piece.layout?, stress);
    let with = |factor: f64| {
        // The neutral axis is about as deep as the root of the steel, and the lever arm is d − x/3.
        let x = (bars.x * factor.sqrt()).min(bars.d);
        let stress = stress / factor * (3.0 * bars.d - bars.x) / (3.0 * bars.d - x);
        let (area, spacing) = (bars.area * factor, bars.spacing / factor);
        let (spacing, strain) = case
            .code
            .crack(&CrackedBars { area, spacing, stress, x, ..bars }, &mut Working::default());
        spacing * strain
    };
    let allowed = with(1.0) / used;
    Some(root(0.05, 5.0, |factor| allowed - with(factor)))
}

/// A beam's bars in one face. An area alone is taken as the fewest bars of a usual size that give it,
/// or else as bars at most 150 mm apart.
fn beam_bars(case: &Case, section: &BeamSection, face: Face) -> (BarLayout, bool) {
    let (area, width) = (section.steel[face as usize], section.beam.width);
    let offset = section.beam.bar_centre();
    let fits = |&size: &f64| {
        area / bar_area(size) > 1.9
            && (area / (area / bar_area(size)).round() / bar_area(size) - 1.0).abs() < 0.003
    };
    let given = section.beam.bars(face).map(|bars| bars.diameter);
    let diameter =
        given.or_else(|| case.code.sizes().bars.into_iter().rfind(fits)).unwrap_or_else(|| {
            let count = ((width - 2.0 * offset) / 150.0).ceil().max(1.0) + 1.0;
            (area / count / std::f64::consts::FRAC_PI_4).sqrt().min(32.0)
        });
    let spacing = (width - 2.0 * offset) / (area / bar_area(diameter) - 1.0).max(1.0);
    (BarLayout { diameter, spacing, cover: offset - diameter / 2.0 }, given.is_none())
}

fn beam_width(
    case: &Case,
    stresses: &Stresses,
    section: &BeamSection,
    face: Face,
    shrinkage: f64,
    working: &mut Working,
) -> f64 {
    let capacity = &section.capacities[face as usize];
    let moment = stresses.for_widths.beams[section.index][face as usize];
    if section.steel[face as usize] == 0.0 || !stresses.beam_has_cracked(section, face) {
        return 0.0;
    }
    let (stress, (layout, is_assumed)) =
        (moment * capacity.steel_stress[1] / section.beam.width, beam_bars(case, section, face));
    working.line(|| {
        Figure::new(
            format!("Moment in {}", section.name(case)),
            "with the slab's over its flange",
            Kind::Moment,
            moment,
        )
    });
    working.line(|| steel_stress(stress));
    working.line(|| {
        Figure::new(
            "Bar size",
            if is_assumed { "assumed from the area" } else { "given" },
            Kind::Length,
            layout.diameter,
        )
    });
    let bars = CrackedBars {
        area: section.steel[face as usize] / section.beam.width,
        d: capacity.h - layout.cover - layout.diameter / 2.0,
        ..cracked(capacity, layout, stress)
    };
    let (spacing, strain) = case.code.crack(&bars, working);
    working.line(|| Figure::new("Crack width", "spacing × strain", Kind::Length, spacing * strain));
    spacing * (strain + shrinkage)
}

fn add_lines(figures: [Figure; 2], working: &mut Working) {
    figures.iter().for_each(|figure| working.line(|| figure.clone()));
}

/// Completes the check of a face that has no open cracks, with the section that is nearest to cracking.
fn uncracked(case: &Case, stresses: &Stresses, face: Face, check: Check) -> Check {
    let own = case.service_faces().filter(|(_, _, way)| way.face == face);
    let nearest = largest(own, |&(index, _, way)| stresses.over_cracking(case, index, way));
    let check = check.with_note("this face does not crack");
    match nearest.filter(|&(index, _, way)| stresses.over_cracking(case, index, way) > 0.1) {
        Some((index, section, way)) => {
            check.with_working([section.line], stresses.cracking_working(case, index, way).into())
        }
        None => check,
    }
}

/// The check on a face, and the widest crack in each element. `bare` is a section at which the face would
/// crack with no bars.
pub fn check(
    case: &Case,
    stresses: &Stresses,
    beams: &[BeamSection],
    (face, bare): (Face, Option<usize>),
    results: &mut CheckResults,
) -> (Check, Vec<f32>) {
    let (id, limit, h) =
        (CheckId::crack_width(face), case.basis.crack_limit.unwrap_or(f64::MAX), case.supports().h);
    let mut map = vec![0.0f32; case.floor.mesh().elements.len()];
    let (mut in_slab, mut in_beams, mut unknown) = (Governing::new(), Governing::new(), None);
    for (index, section, way) in case.service_faces().filter(|x| x.2.face == face) {
        match width(case, stresses, (index, way), 0.0, &mut Working::default()) {
            Err(way) => unknown = Some((way, section.centre())),
            Ok(0.0) => {}
            Ok(width) => {
                case.elements_beside(section.line, 0.6 * STATION * h)
                    .for_each(|e| map[e] = map[e].max(width as f32));
                if let Some(limit) = case.basis.crack_limit {
                    let lack = Lack::CrackControl {
                        area: case.capacities.bending(index).main_piece(way).area,
                    };
                    results.record(Finding::at_section(id, section.line, way, width / limit, lack));
                }
                in_slab.offer(width, (index, section, way));
            }
        }
    }
    for section in beams {
        let width = beam_width(case, stresses, section, face, 0.0, &mut Working::default());
        if let Some(limit) = case.basis.crack_limit.filter(|_| width > 0.0) {
            results.record(Finding::new(id, section.location(Some(face)), width / limit));
        }
        in_beams.offer(width, section);
    }
    let (row, mut working) = (case.new_check(id), Working::kept());
    let (shrinkage, title) = (case.basis.shrinkage, format!("{}, with shrinkage", row.title));
    let mut estimate = |width: f64, working: &mut Working| {
        let how =
            "an estimate that adds εcs to the strain, as the Model Code 2010 does; not checked";
        let figure = Figure::new(&title, how, Kind::Length, width);
        working.line(|| figure.clone());
        results.information.push(figure);
    };
    let mut check = match (in_slab.0, in_beams.0.filter(|found| found.0 > 0.0)) {
        (slab, Some((width, section))) if slab.is_none_or(|slab| slab.0 < width) => {
            add_lines(stresses.beam_cracking_working(case, section, face), &mut working);
            beam_width(case, stresses, section, face, 0.0, &mut working);
            let shrunk =
                beam_width(case, stresses, section, face, shrinkage, &mut Working::default());
            estimate(shrunk, &mut working);
            row.compare(width, limit, Some(section.station.at))
                .with_working([section.station.line], working.lines())
                .with_note(&format!("in {}", section.name(case)))
        }
        (Some((widest, (index, section, way))), _) => {
            working.line(|| {
                Figure::new(
                    "Width of the section",
                    case.describe(section),
                    Kind::Span,
                    section.width(),
                )
            });
            add_lines(stresses.cracking_working(case, index, way), &mut working);
            let shrunk = width(case, stresses, (index, way), shrinkage, &mut Working::default());
            let width = width(case, stresses, (index, way), 0.0, &mut working).unwrap_or(widest);
            estimate(shrunk.unwrap_or(widest), &mut working);
            row.compare(width, limit, Some(section.centre()))
                .with_working([section.line], working.lines())
        }
        _ if unknown.is_some() || bare.is_some() => row,
        _ => uncracked(case, stresses, face, row.compare(0.0, limit, None)),
    };
    if let Some((way, at)) = unknown {
        check = check.with_status(
            Verdict::Incomplete,
            &format!("the {way} bars need a diameter"),
            Some(at),
        );
    }
    if let Some(index) = bare {
        check = check.with_status(
            Verdict::Incomplete,
            "this face may crack where it has no bars",
            Some(case.sections.bending[index].centre()),
        );
    }
    (check, map)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;
    use crate::checks::testing::{BOTTOM_X, TestSection};

    #[test]
    fn frosch_s_width_by_hand() {
        let section = TestSection::sagging("aci318-19");
        let (capacity, code) = (section.capacity(), &*section.basis.design);
        let (spacing, strain) =
            spacing_and_strain(capacity, BOTTOM_X, 250.0, code, &mut Working::default()).unwrap();
        // 2 × 250/200,000 × (1 + 0.08 × 30/25.4) × √(30² + 75²) = 0.221 mm.
        assert_near(spacing * strain, 0.221, 0.002);
    }

    #[test]
    fn the_eurocode_s_width_by_hand() {
        let section = TestSection::sagging("ec2");
        let (capacity, code) = (section.capacity(), &*section.basis.design);
        let (spacing, strain) =
            spacing_and_strain(capacity, BOTTOM_X, 150.0, code, &mut Working::default()).unwrap();
        // The least strain of Eq. 7.9 governs. The tension area is (h − x)/3 deep in Eq. 7.11.
        let rho = 0.754 / ((200.0 - capacity.main_piece(BOTTOM_X).x) / 3.0);
        assert_near(strain, 0.6 * 150.0 / 2e5, 1e-9);
        assert_near(spacing, 3.4 * 24.0 + 0.17 * 12.0 / rho, 0.001);
    }
}
