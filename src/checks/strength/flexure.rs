//! Bending strength of the slab's design sections, by Wood and Armer's rule on their total moments.

use crate::analysis::demand::SectionForces;
use crate::base::units::Kind;
use crate::base::{Face, Figure, Way};
use crate::checks::case::{Case, Factored};
use crate::checks::results::{Check, CheckId, CheckResults, Finding, Governing, Lack, Verdict};
use crate::floor::joints::Source;
use crate::floor::sections::{DesignSection, Role};
use crate::floor::thresholds::{STRAY_MOMENT, STRIP_WIDTHS};
use crate::laws::wood_armer;

/// The greatest factored moments that put one face of a section in tension, as totals across it.
#[derive(Debug, Clone, Copy, Default)]
pub struct DesignMoments {
    /// With twist; never negative.
    pub design: f64,
    /// Without twist; negative if the face is always in compression.
    pub bending: f64,
    /// What goes with `bending` in the other direction.
    pub across: f64,
    /// What redistribution has added to both.
    pub moved: f64,
}

/// A section's place in the floor, and its moments on each face.
pub struct SectionDemand {
    pub bay: usize,
    pub is_two_way: bool,
    pub pattern_share: f64,
    pub moments: [DesignMoments; 2],
}

/// The design moments of the bottom and the top, from a section's forces in each combination and pattern.
/// `twist_share` is the share of the twist that its bars must carry.
pub fn design_moments(all: &[SectionForces], twist_share: f64) -> [DesignMoments; 2] {
    let mut worst = [DesignMoments { bending: f64::NEG_INFINITY, ..DesignMoments::default() }; 2];
    for forces in all {
        let design = wood_armer([forces.moment, forces.moment_across, twist_share * forces.twist]);
        for (face, own) in Face::BOTH.into_iter().zip(&mut worst) {
            own.design = own.design.max(design[2 * face as usize]);
            if face.sign() * forces.moment > own.bending {
                own.bending = face.sign() * forces.moment;
                own.across = face.sign() * forces.moment_across;
            }
        }
    }
    worst
}

pub fn demands(factored: &Factored) -> Vec<SectionDemand> {
    let case = factored.case;
    let of = |&(index, section): &(usize, &DesignSection)| {
        let bay = case.bay_at(section.centre());
        let joint = match section.role {
            Role::ColumnStrip(joint) => Some(&case.structure.joints[joint]),
            _ => None,
        };
        let post = joint.filter(|place| place.is_column_like);
        let is_on_columns = post.is_some_and(|place| !place.is_framed)
            || (!case.bays.is_one_way[bay]
                && (post.is_some() || section.role == Role::MiddleStrip));
        // Beside a column the torque is the column's moment about its other axis, which the joint's own
        // checks take.
        let twist = post.filter(|place| place.source != Source::Prop).map_or(1.0, |place| {
            (place.site.gap(section.line) / (STRIP_WIDTHS[0] * case.supports().h)).clamp(0.0, 1.0)
        });
        let pattern_share = factored.case.pattern_share(bay, is_on_columns);
        let moments = design_moments(&factored.forces.bending.at(index, pattern_share), twist);
        SectionDemand {
            bay,
            is_two_way: is_on_columns || case.bays.is_two_way[bay],
            pattern_share,
            moments,
        }
    };
    crate::base::parallel::map(&case.sections.bending.iter().enumerate().collect::<Vec<_>>(), of)
}

impl Case<'_> {
    /// The bending moment that a section's concrete may carry with no bars: next to none on top of an
    /// overhang, which falls at its first crack.
    pub fn plain_moment(&self, index: usize, way: Way, bending: f64) -> f64 {
        let (section, capacity) = (&self.sections.bending[index], self.capacities.bending(index));
        let plain = capacity.total(way, |c| self.code.plain_strength() * c.h * c.h / 6.0);
        let stray = STRAY_MOMENT * capacity.total(way, |c| c.cracking_moment);
        let is_in_doubt = way.face == Face::Top && (stray..plain).contains(&bending);
        let along = way.direction.axis(self.file.rebar_angle);
        if is_in_doubt && self.supports().is_overhung(section.centre(), along) {
            stray
        } else {
            plain
        }
    }

    /// The moment that a section's face resists, and whether that is by its bars. Where they are missing or
    /// have hardly begun to develop, the concrete may do better, uncracked.
    pub fn resistance(&self, index: usize, way: Way, moments: DesignMoments) -> (f64, bool) {
        let capacity = self.capacities.bending(index);
        let (by_bars, cracking) = (
            capacity.total(way, |c| c.flexure.resistance),
            capacity.total(way, |c| c.cracking_moment),
        );
        if capacity.is_bare(way) {
            return (cracking, false);
        }
        if by_bars >= cracking {
            return (by_bars, true);
        }
        let with_twist =
            if moments.bending > 0.0 { moments.design / moments.bending } else { f64::INFINITY };
        let plain = cracking.min(self.plain_moment(index, way, moments.bending) * with_twist);
        (by_bars.max(plain), by_bars >= plain)
    }
}

/// Returns, for each face, a section where it has no bars and would crack.
pub fn check(
    factored: &Factored,
    demands: &[SectionDemand],
    results: &mut CheckResults,
) -> [Option<usize>; 2] {
    let (case, mut worst, mut bare, mut heavy) = (factored.case, Governing::new(), [None; 2], None);
    for (index, section, way) in case.strength_faces() {
        let (moments, capacity) =
            (demands[index].moments[way.face as usize], case.capacities.bending(index));
        let (resistance, is_by_bars) = case.resistance(index, way, moments);
        let utilisation = moments.design / resistance.max(1e-9);
        worst.offer(utilisation, (index, way));
        if moments.design >= demands[index].moments[way.opposite().face as usize].design
            || utilisation > 0.5
        {
            let moment =
                (moments.design - if is_by_bars { resistance } else { 0.0 }) / section.width();
            let lack = Lack::Moment { moment, d: capacity.main_piece(way).d };
            results.record(Finding::at_section(
                CheckId::Flexure,
                section.line,
                way,
                utilisation,
                lack,
            ));
        }
        if utilisation > 1.0 {
            bare[way.face as usize] =
                bare[way.face as usize].or(capacity.is_bare(way).then_some(index));
        }
        if !capacity.main_piece(way).flexure.is_ductile
            && moments.design > capacity.total(way, |c| c.cracking_moment)
        {
            heavy = Some((section, way));
        }
    }
    if let Some((index, way)) = worst.item() {
        let mut check = row(factored, &demands[index], index, way);
        if let Some((section, way)) = heavy {
            let note = format!("the {way} bars are heavier than the code allows");
            check = check.with_status(Verdict::Fail, &note, Some(section.centre()));
        }
        results.add(check);
    }
    bare
}

fn row(factored: &Factored, demand: &SectionDemand, index: usize, way: Way) -> Check {
    let case = factored.case;
    let (section, capacity, moments) = (
        &case.sections.bending[index],
        case.capacities.bending(index),
        demand.moments[way.face as usize],
    );
    let ((resistance, is_by_bars), width) = (case.resistance(index, way, moments), section.width());
    let mut working = vec![
        Figure::new("Width of the section", case.describe(section), Kind::Span, width),
        Figure::new(
            format!("Factored moment, {way}"),
            factored.case.describe_loads(demand.pattern_share),
            Kind::Moment,
            moments.bending - moments.moved,
        ),
    ];
    working.extend((moments.moved != 0.0).then(|| {
        Figure::new("Redistributed", "from or to a support", Kind::Moment, moments.moved)
    }));
    working.push(Figure::new(
        "With twist",
        "Wood and Armer's rule on the section's totals",
        Kind::Moment,
        moments.design,
    ));
    let ft = Kind::Stress.term(case.basis.rules.materials.concrete.ft);
    let basis = match (is_by_bars, capacity.is_bare(way)) {
        (true, _) => {
            working.extend(capacity.working(case.basis, way));
            capacity.sum_formula(way)
        }
        (false, true) => format!(
            "the cracking moment ft·b·h²/6 = {ft} × {} × {}²/6",
            Kind::Length.term(width),
            Kind::Length.term(capacity.main_piece(way).h)
        ),
        (false, false) => "as plain concrete, which here resists more than its bars do".into(),
    };
    working.push(Figure::new("Resistance", basis, Kind::Moment, resistance));
    let check = case.new_check(CheckId::Flexure).compare(
        moments.design / width,
        resistance / width,
        Some(section.centre()),
    );
    let is_twist = way.face == Face::Top && moments.bending < 0.5 * moments.design;
    let note = match (capacity.is_bare(way), check.status) {
        (false, Verdict::Fail) if capacity.is_undeveloped(way) => {
            format!("the {way} bars stop too near here to develop their strength")
        }
        (false, _) => String::new(),
        (true, Verdict::Fail) if is_twist => "twist would crack the top, which has no bars here: add torsion steel, or let the edge lift".into(),
        (true, Verdict::Fail) => format!("the slab would crack here, and has no {way} bars"),
        (true, _) => format!("there are no {way} bars here, so the concrete must stay uncracked"),
    };
    check.with_working([section.line], working).with_note(&note)
}
