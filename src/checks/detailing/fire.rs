//! Fire resistance by the code's tables of least thickness and cover, bay by bay.

use crate::base::geometry::{Point, heading, left_of};
use crate::base::numeric::largest;
use crate::base::units::{Kind, n};
use crate::base::{Face, Figure};
use crate::checks::case::Case;
use crate::checks::results::{
    Check, CheckId, CheckResults, Comparison, Finding, Lack, Location, Verdict,
};
use crate::checks::strength::flexure::SectionDemand;
use crate::floor::sections::Role;
use crate::standards::fire::{FireBay, FireRating, FireSpan};

/// The least that a bay has of each thing that the tables ask for, each with its place.
#[derive(Clone, Copy)]
struct Provided {
    thickness: (f64, Point),
    /// To the centre of the lowest bars.
    axis_distance: (f64, Point),
    clear_cover: (f64, Point),
}

/// A column of the table against a bay's thickness, and against its cover.
fn fire_resistance(rating: &FireRating, provided: &Provided) -> [(Comparison, Point); 2] {
    let (thickness, cover) = (
        provided.thickness,
        if rating.is_to_centre { provided.axis_distance } else { provided.clear_cover },
    );
    [(rating.thickness, thickness), (rating.cover, cover)]
        .map(|(demand, (limit, at))| (Comparison { demand, limit }, at))
}

/// The longest time in a table that a bay meets, or zero.
fn minutes_met(ratings: &[FireRating], provided: &Provided) -> f64 {
    let is_met = |rating: &&FireRating| {
        fire_resistance(rating, provided).iter().all(|(it, _)| it.excess() <= 1e-9)
    };
    ratings.iter().take_while(is_met).last().map_or(0.0, |rating| rating.minutes)
}

fn span_kind(case: &Case, demands: &[SectionDemand], bay: usize) -> FireSpan {
    let (supports, centre, x) =
        (case.supports(), case.bays.centroids[bay], heading(case.file.rebar_angle));
    let own = || {
        case.sections
            .bending
            .iter()
            .enumerate()
            .filter(move |&(index, _)| demands[index].bay == bay)
    };
    let is_at_bare_column = |role: Role| matches!(role, Role::ColumnStrip(joint) if case.structure.joints[joint].is_column_like && !case.structure.joints[joint].is_framed);
    // Continuity counts only where top bars carry it.
    let is_continuous = own().any(|(index, section)| {
        let (top, way) = (demands[index].face(Face::Top), Face::Top.along(section.direction));
        let behind = section.at_face.map(|face| supports.to_edge(section.centre(), -face.normal));
        behind.is_some_and(|run| run > supports.local_span(centre) / 2.0)
            && top.elastic.bending > 0.0
            && !case.capacities.bending(index).is_bare(way)
    });
    let is_held_all_round = [x, -x, left_of(x), -left_of(x)]
        .iter()
        .all(|&way| supports.line_ahead(centre, way).is_some());
    match [x, left_of(x)].map(|way| supports.span_length(centre, way)) {
        _ if own().any(|(_, section)| is_at_bare_column(section.role)) => FireSpan::Flat,
        [None, None] => FireSpan::OneWay,
        _ if is_continuous => FireSpan::Continuous,
        [Some(a), Some(b)] if is_held_all_round => FireSpan::TwoWay { aspect: a.max(b) / a.min(b) },
        _ => FireSpan::OneWay,
    }
}

/// What each bay provides, from its sections. Bars that give no size are taken as having none, for their cover.
fn provided(case: &Case, demands: &[SectionDemand]) -> Vec<Provided> {
    let none = (f64::INFINITY, Point::zeros());
    let mut all =
        vec![Provided { thickness: none, axis_distance: none, clear_cover: none }; case.bays.count];
    for (index, section) in case.sections.bending.iter().enumerate() {
        let own = &mut all[demands[index].bay];
        let lower = |least: &mut (f64, Point), value: f64| {
            *least = if value < least.0 { (value, section.centre()) } else { *least }
        };
        for (_, piece) in
            case.capacities.bending(index).pieces(Face::Bottom.along(section.direction))
        {
            lower(&mut own.thickness, piece.h);
            for bars in piece.whole.own_bars() {
                lower(&mut own.axis_distance, piece.h - bars.depth);
                lower(
                    &mut own.clear_cover,
                    piece.h - bars.depth - bars.diameter.unwrap_or(0.0) / 2.0,
                );
            }
        }
    }
    all
}

/// A share of the top steel over each inner column must run through the span, in the column strip.
fn top_bars_through_spans(
    case: &Case,
    demands: &[SectionDemand],
    share: &dyn Fn(usize) -> f64,
    results: &mut CheckResults,
) {
    let sections = &case.sections.bending;
    for strip in case.strips.iter().filter(|strip| strip.is_column_strip) {
        let way = Face::Top.along(strip.direction);
        for &index in &strip.sections {
            let (Role::ColumnStrip(joint), Some(face)) =
                (sections[index].role, sections[index].at_face)
            else {
                continue;
            };
            let place = &case.structure.joints[joint];
            let is_inner =
                place.is_column_like && case.structure.span_from(place, -face.normal).is_some();
            let Some(span) =
                case.structure.clear_span_from(place, face.normal).filter(|_| is_inner)
            else {
                continue;
            };
            let needed = case.capacities.bending(index).required(
                case.basis,
                way,
                demands[index].face(Face::Top).elastic.bending,
            );
            let demand = share(demands[index].bay) * needed / sections[index].width();
            let distance = |other: usize| {
                (sections[other].centre() - sections[index].centre()).dot(&face.normal)
            };
            for &other in strip
                .sections
                .iter()
                .filter(|&&other| demand > 0.0 && (0.0..span).contains(&distance(other)))
            {
                let (section, capacity) = (&sections[other], case.capacities.bending(other));
                let steel =
                    Comparison { demand, limit: capacity.total(way, |c| c.area) / section.width() };
                if steel.excess() > 0.0 {
                    results.record(Finding::at_section(
                        CheckId::Fire,
                        section.line,
                        way,
                        steel.utilisation(),
                        Lack::Area(steel.excess()),
                    ));
                    let check = case.new_check(CheckId::Fire).of_kind(Kind::AreaPerWidth);
                    let note = format!(
                        "a fifth of the top bars over {} must run through the span",
                        place.name
                    );
                    results.add(
                        check
                            .compare(demand, steel.limit, Some(section.centre()))
                            .with_working([section.line], vec![])
                            .with_note(&note),
                    );
                }
            }
        }
    }
}

fn row(case: &Case, span: FireSpan, rating: &FireRating, provided: &Provided) -> Option<Check> {
    let found = fire_resistance(rating, provided);
    let kind = match span {
        FireSpan::OneWay => "a one-way slab",
        FireSpan::TwoWay { .. } => "a two-way slab",
        FireSpan::Continuous => "a continuous slab",
        FireSpan::Flat => "a flat slab",
    };
    let table = format!("for {} minutes in {kind}", n(rating.minutes));
    let names = ["thickness", if rating.is_to_centre { "axis distance" } else { "cover" }];
    // A bay with no bottom bars has no cover to check.
    let made = || names.into_iter().zip(found).filter(|(_, (it, _))| it.limit.is_finite());
    let lines = made().flat_map(|(name, (it, _))| {
        [
            Figure::new(format!("Least {name}"), &table, Kind::Length, it.demand),
            Figure::new(format!("The bay's {name}"), "where it is least", Kind::Length, it.limit),
        ]
    });
    let (name, (worst, at)) = largest(made(), |(_, (it, _))| it.utilisation())?;
    let check = case.new_check(CheckId::Fire).compare(worst.demand, worst.limit, Some(at));
    Some(check.with_working([], lines.collect()).with_note(&format!("{name}, {table}")))
}

pub fn check(case: &Case, demands: &[SectionDemand], results: &mut CheckResults) {
    let (file, Some(minutes)) = (case.file, case.file.fire.resistance) else { return };
    let (mut least_met, mut shares) = (f64::INFINITY, Vec::new());
    for (bay, provided) in provided(case, demands).iter().enumerate() {
        let (span, redistribution) =
            (span_kind(case, demands, bay), file.limits.redistribution.unwrap_or(0.0));
        let ratings = case.code.fire_ratings(&FireBay {
            span,
            aggregate: file.fire.aggregate,
            redistribution,
        });
        let rating = ratings.iter().find(|rating| rating.minutes >= minutes);
        shares.push(rating.map_or(0.0, |rating| rating.continuous_top_bars));
        least_met = least_met.min(minutes_met(&ratings, provided));
        let Some(check) = rating.and_then(|rating| row(case, span, rating, provided)) else {
            continue;
        };
        let (mesh, used) = (case.floor.mesh(), check.utilisation.unwrap_or(f64::MAX));
        let elements = (0..mesh.elements.len()).filter(|&element| case.bays.of[element] == bay);
        results.findings.extend(
            elements
                .map(|it| Finding::new(CheckId::Fire, Location::Area(mesh.corners_of(it)), used)),
        );
        results.add(check);
    }
    top_bars_through_spans(case, demands, &|bay| shares[bay], results);
    if let Some((_, beam)) = file.beams().next() {
        let note = "the tables for beams are not checked";
        results.add(case.new_check(CheckId::Fire).with_status(
            Verdict::Incomplete,
            note,
            Some((beam.from + beam.to) / 2.0),
        ));
    }
    let basis = "the longest tabulated time that the slab's thickness and cover meet";
    results.information.push(Figure::new(
        "Fire resistance in minutes",
        basis,
        Kind::Ratio,
        least_met,
    ));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checks::testing::TestSection;
    use crate::model::Aggregate;

    /// With 12 mm bars under 25 mm of cover.
    fn minutes(code: &str, span: FireSpan, thickness: f64, redistribution: f64) -> f64 {
        let [thickness, axis_distance, clear_cover] =
            [thickness, 31.0, 25.0].map(|it| (it, Point::zeros()));
        let bay = FireBay { span, aggregate: Aggregate::Siliceous, redistribution };
        let ratings = TestSection::sagging(code).basis.design.fire_ratings(&bay);
        minutes_met(&ratings, &Provided { thickness, axis_distance, clear_cover })
    }

    #[test]
    fn the_eurocode_s_tables() {
        // A flat slab needs 200 mm for 90 minutes, and a = 35 mm for 120.
        assert_eq!(minutes("ec2", FireSpan::Flat, 190.0, 0.0), 60.0);
        assert_eq!(minutes("ec2", FireSpan::Flat, 250.0, 0.0), 90.0);
        assert_eq!(minutes("ec2", FireSpan::TwoWay { aspect: 1.8 }, 190.0, 0.0), 120.0);
        assert_eq!(minutes("ec2", FireSpan::Continuous, 190.0, 0.15), 180.0);
        assert_eq!(minutes("ec2", FireSpan::Continuous, 190.0, 0.2), 90.0);
    }

    #[test]
    fn aci_s_tables() {
        assert_eq!(minutes("aci318-19", FireSpan::OneWay, 190.0, 0.0), 120.0);
        assert_eq!(minutes("aci318-19", FireSpan::Flat, 160.0, 0.0), 180.0);
    }
}
