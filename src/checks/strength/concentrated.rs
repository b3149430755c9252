//! The concentrated imposed load, which may stand anywhere in place of the spread one.

use crate::base::geometry::left_of;
use crate::base::units::{Kind, n};
use crate::base::{Face, Figure, Way};
use crate::checks::case::capacity::SectionCapacity;
use crate::checks::case::{Case, Factored};
use crate::checks::results::{CheckId, CheckResults, Comparison, Finding, Governing, Lack};
use crate::floor::sections::DesignSection;
use crate::standards::{DesignCode, Working};
use std::f64::consts::{FRAC_1_PI, PI};

/// The moment for a unit width and a unit load. In a wide plate it does not depend on the span: 1/π at a
/// built-in edge, about a half at a cantilever's root, and about 0.3 under the load \[Timoshenko 1959\].
/// A narrow strip is a beam.
fn coefficient(case: &Case, section: &DesignSection, way: Way) -> f64 {
    let (supports, centre, along) =
        (case.supports(), section.centre(), way.direction.axis(case.file.rebar_angle));
    let is_cantilever = way.face == Face::Top && supports.is_overhung(centre, along);
    let in_plate = if is_cantilever {
        0.51
    } else if way.face == Face::Top {
        FRAC_1_PI
    } else {
        0.3
    };
    let lever = match is_cantilever {
        true => section.at_face.map(|face| supports.to_edge(centre, face.normal)),
        false => supports.span_length(centre, along).map(|span| span / 4.0),
    };
    let breadth =
        supports.to_edge(centre, left_of(along)) + supports.to_edge(centre, -left_of(along));
    in_plate.max(lever.unwrap_or(0.0) / breadth.max(section.width()))
}

/// The dead load's total moment, and the load's for a unit width, against the resistance of a unit width.
fn bending(section: SectionCapacity, way: Way, dead: f64, of_load: f64) -> Comparison {
    Comparison {
        demand: dead / section.width() + of_load,
        limit: section.total(way, |c| c.flexure.resistance) / section.width(),
    }
}

/// A load on a square of this side, against the one-way shear stress on a perimeter d from it.
fn punching(
    section: SectionCapacity,
    way: Way,
    (force, side): (f64, f64),
    code: &dyn DesignCode,
) -> Comparison {
    let piece = section.main_piece(way);
    let stress = code.shear(piece.area / piece.d, piece.d, &mut Working::default());
    Comparison { demand: force, limit: stress * (4.0 * side + 2.0 * PI * piece.d) * piece.d }
}

pub fn check(factored: &Factored, results: &mut CheckResults) {
    let (case, id) = (factored.case, CheckId::ConcentratedLoad);
    let Some((force, side)) = case.code.concentrated_load(case.file) else { return };
    let (mut in_bending, mut in_punching) = (Governing::new(), Governing::new());
    // The top is checked at the faces of supports, and the bottom everywhere else.
    let faces = case.strength_faces();
    for (index, section, way) in
        faces.filter(|(_, it, way)| it.at_face.is_some() == (way.face == Face::Top))
    {
        let capacity = case.capacities.bending(index);
        let dead = way.face.sign() * factored.forces.bending.without_live_load(index).moment;
        // Where the dead load alone needs no bars, the load is carried by those of the span.
        if dead < capacity.total(way, |c| c.cracking_moment) / 10.0
            || capacity.is_bare(way)
            || capacity.is_undeveloped(way)
        {
            continue;
        }
        let k = coefficient(case, section, way);
        let moment = bending(capacity, way, dead, k * force);
        let lack = Lack::Moment { moment: moment.excess(), d: capacity.main_piece(way).d };
        results.record(Finding::at_section(id, section.line, way, moment.utilisation(), lack));
        in_bending.offer(moment.utilisation(), (section, k, moment));
        let shear = punching(capacity, way, (force, side), case.code);
        in_punching.offer(shear.utilisation(), (section, shear));
    }
    let load = Figure::new(
        "Factored load",
        format!("on a square of {}", Kind::Length.quoted(side)),
        Kind::Force,
        force,
    );
    if let Some((section, k, moment)) = in_bending.item() {
        let (dead, place) = (moment.demand - k * force, case.describe(section));
        let working = vec![
            load.clone(),
            Figure::new("Factored moment of the dead load", place, Kind::MomentPerWidth, dead),
            Figure::new(
                "Moment of the load",
                format!("{} × the load", n(k)),
                Kind::MomentPerWidth,
                k * force,
            ),
        ];
        let check = case.new_check(id).compare(moment.demand, moment.limit, Some(section.centre()));
        results.add(check.with_working([section.line], working));
    }
    if let Some((section, shear)) = in_punching.item() {
        let basis = "the one-way shear stress, on a perimeter d from the load";
        let working = vec![load, Figure::new("Resistance", basis, Kind::Force, shear.limit)];
        let check = case.new_check(id).of_kind(Kind::Force);
        results.add(
            check.compare(force, shear.limit, Some(section.centre())).with_working([], working),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;
    use crate::checks::testing::{BOTTOM_X, TestSection};

    #[test]
    fn a_load_of_6_kn_in_a_span_by_hand() {
        let section = TestSection::sagging("ec2");
        // 20 + 0.3 × 6 kNm/m, against 327.8 × (170 − 8.2) = 53.04.
        let moment = bending(section.capacity(), BOTTOM_X, 20e6, 0.3 * 6e3);
        assert_near(moment.utilisation(), 21.8 / 53.04, 0.001);
        // 0.569 MPa × (200 + 2π × 170) × 170 = 122.6 kN.
        let shear = punching(section.capacity(), BOTTOM_X, (6e3, 50.0), &*section.basis.design);
        assert_near(shear.limit, 122.6e3, 0.002);
    }
}
