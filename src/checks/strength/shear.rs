//! One-way shear on the slab's sections, under factored load.

use crate::analysis::demand::SectionForces;
use crate::base::geometry::{Segment, left_of, signed_distance};
use crate::base::numeric::largest;
use crate::base::units::Kind;
use crate::base::{Diagnostic, Direction, Face, Figure, Way};
use crate::checks::case::capacity::{Capacity, SectionCapacity};
use crate::checks::case::{Case, Factored, with_and_without};
use crate::checks::results::{CheckId, CheckResults, Comparison, Finding, Governing, Lack};
use crate::floor::thresholds::PERIMETER;
use crate::standards::{DesignCode, Working};

/// The bars that count as tension steel in one piece of a section.
#[derive(Clone, Copy)]
struct TensionSteel {
    way: Way,
    rho: f64,
    d: f64,
}

impl TensionSteel {
    /// `shares` are the fourth powers of the cosines between the section's normal and the x and y bars.
    fn of_face(stack: &[Capacity; 4], face: Face, shares: [f64; 2]) -> Self {
        let each = Direction::BOTH
            .map(|direction| (&stack[face.along(direction).index()], shares[direction as usize]));
        let way = face.along(if shares[0] >= shares[1] { Direction::X } else { Direction::Y });
        let sum = |value: fn(&Capacity) -> f64| -> f64 {
            each.iter().map(|(bars, share)| value(bars) * share).sum()
        };
        let area = sum(|bars| bars.area);
        let d =
            if area > 0.0 { sum(|bars| bars.area * bars.d) / area } else { stack[way.index()].d };
        Self { way, rho: sum(|bars| bars.anchored.area()) / d, d }
    }

    /// The bars of the face that `moment` puts in tension. Where that face is uncracked and its bars have
    /// stopped, those of the other face count if they give more.
    fn new(stack: &[Capacity; 4], shares: [f64; 2], moment: f64, code: &dyn DesignCode) -> Self {
        let faces = if moment < 0.0 { [Face::Top, Face::Bottom] } else { Face::BOTH };
        let [tension, other] = faces.map(|face| Self::of_face(stack, face, shares));
        let own = &stack[tension.way.index()];
        let has_stopped = own.anchored.area() < 0.999 * own.area || own.is_bare();
        let may_choose = has_stopped && moment.abs() < own.cracking_moment;
        if may_choose && other.resistance(code) > tension.resistance(code) {
            other
        } else {
            tension
        }
    }

    /// For a unit width.
    fn resistance(self, code: &dyn DesignCode) -> f64 {
        code.shear(self.rho, self.d, &mut Working::default()) * self.d
    }
}

/// A section's total shear against its resistance without links, and the tension steel of its widest piece.
fn one_way_shear(
    section: SectionCapacity,
    shares: [f64; 2],
    forces: &SectionForces,
    code: &dyn DesignCode,
) -> Option<(Comparison, TensionSteel)> {
    let moment = forces.moment / section.width();
    let pieces: Vec<(f64, TensionSteel)> = (section.stacks())
        .map(|(width, stack)| (width, TensionSteel::new(stack, shares, moment, code)))
        .collect();
    let limit = pieces.iter().map(|(width, steel)| width * steel.resistance(code)).sum();
    let (_, widest) = largest(pieces, |&(width, _)| width)?;
    Some((Comparison { demand: forces.shear.abs(), limit }, widest))
}

/// Whether a section lies within a concentrated load's control perimeter, where punching is checked
/// instead. A section that is also close to a support is kept.
fn is_within_punching_perimeter(case: &Case, line: Segment) -> bool {
    let reach = PERIMETER * case.supports().h;
    let mut loads = case.perimeters.iter().map(|it| &it.place).filter(|place| place.is_load());
    let mut supports = case.supports().bodies.iter();
    loads.any(|load| load.site.gap(line) < reach)
        && supports.all(|body| signed_distance((line.0 + line.1) / 2.0, &body.footprint) > reach)
}

pub fn check(factored: &Factored, results: &mut CheckResults) {
    let (case, mut governing) = (factored.case, Governing::new());
    for (index, section) in case.sections.shear.iter().enumerate() {
        if is_within_punching_perimeter(case, section.line) {
            continue;
        }
        let (a, b) = section.line;
        let pattern_share = case.pattern_share(case.bay_at((a + b) / 2.0), false);
        let elastic = factored.forces.shear.at(index, pattern_share);
        let all = with_and_without(elastic, factored.residual.shear.get(index).copied());
        let Some(forces) = largest(all, |forces| forces.shear.abs()) else { continue };

        let normal = left_of(b - a).normalize();
        let shares =
            Direction::BOTH.map(|bars| normal.dot(&bars.axis(case.file.rebar_angle)).powi(4));
        let capacity = case.capacities.shear(index);
        let Some((shear, steel)) = one_way_shear(capacity, shares, &forces, case.code) else {
            continue;
        };
        let (used, lack) = (shear.utilisation(), Lack::Shear { rho: steel.rho, d: steel.d });
        results.record(Finding::at_section(CheckId::Shear, section.line, steel.way, used, lack));
        governing.offer(used, (section, pattern_share, shear, steel));
    }
    let Some((section, pattern_share, shear, steel)) = governing.item() else { return };
    let ((a, b), mut working) = (section.line, Working::kept());
    if case.code.shear_size_limit().is_some_and(|limit| steel.d > limit) {
        let message = "this slab is deep and has no links: in tests, such slabs fail in one-way shear well below the code's formula";
        let hint = "keep the shear well within its resistance, or add links";
        results
            .warnings
            .push(Diagnostic::new("deep_slab", "slab.thickness", message, hint).at((a + b) / 2.0));
    }
    let (width, loads) = ((b - a).norm(), case.describe_loads(pattern_share));
    working.line(|| Figure::new("Width of the section", "", Kind::Span, width));
    working.line(|| Figure::new("Factored shear", loads, Kind::Force, shear.demand));
    case.code.shear(steel.rho, steel.d, &mut working);
    working.line(|| {
        Figure::new("Resistance", "stress × d, summed across the section", Kind::Force, shear.limit)
    });
    let note =
        if section.is_at_face { "at the support's face, as a load stands close to it" } else { "" };
    let check = case.new_check(CheckId::Shear);
    let check = check.compare(shear.demand / width, shear.limit / width, Some((a + b) / 2.0));
    results.add(check.with_working([section.line], working.lines()).with_note(note));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;
    use crate::checks::testing::TestSection;

    fn utilisation(code: &str) -> f64 {
        let section = TestSection::sagging(code);
        let forces = SectionForces { shear: -60e3, moment: 30e6, ..SectionForces::default() };
        let found = one_way_shear(section.capacity(), [1.0, 0.0], &forces, &*section.basis.design);
        found.unwrap().0.utilisation()
    }

    #[test]
    fn a_metre_of_slab_by_hand() {
        // ρ = 754/170,000 = 0.444 %. 0.12 × 2 × (0.444 × 30)^⅓ = 0.569 MPa, which gives 96.7 kN.
        assert_near(utilisation("ec2"), 60.0 / 96.7, 0.002);
        // 0.75 × 0.66 × 0.00444^⅓ × √30 = 0.445 MPa, which gives 75.7 kN.
        assert_near(utilisation("aci318-19"), 60.0 / 75.7, 0.002);
    }
}
