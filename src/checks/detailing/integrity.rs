//! Two bottom bars through each column, which hold the slab up after it has punched.

use crate::base::geometry::{Point, left_of};
use crate::base::units::{Kind, bar_area, n};
use crate::base::{Direction, Face, Figure};
use crate::checks::case::Case;
use crate::checks::results::{
    Check, CheckId, CheckResults, Comparison, Finding, Lack, Location, Verdict,
};
use crate::floor::joints::{Place, Source};
use crate::floor::thresholds::{DEPTH, SMALLEST_BAR, STRIP_WIDTHS};
use crate::section::Strip;

/// The spacing of the bottom bars, against the widest that puts two of them within 1.5h of a column of this
/// width, from where a fixer can draw them through it. `None` if there are no bars.
fn bar_spacing(strip: &Strip, column_width: f64, h: f64) -> Option<Comparison> {
    let each =
        strip.own_bars().map(|bars| bars.area / bar_area(bars.diameter.unwrap_or(SMALLEST_BAR)));
    let count: f64 = each.sum();
    let limit = (column_width + STRIP_WIDTHS[0] * h) / 2.0;
    (count > 0.0).then(|| Comparison { demand: 1.0 / count, limit })
}

/// The bars must run from d before the column to d beyond it. `None` if the rule does not apply.
fn through_column(case: &Case, place: &Place, direction: Direction) -> Option<Check> {
    let (file, site, bars) = (case.file, &place.site, &case.structure.bars);
    let (along, h) = (direction.axis(file.rebar_angle), file.slab.thickness);
    let runs_on = |way: Point| case.structure.runs_on_from(place, way);
    let is_inner = site.axes().iter().all(|&axis| runs_on(axis) && runs_on(-axis));
    let column_width = site.side(left_of(along));
    let core_width = case.code.integrity_width(column_width, is_inner)?;
    if [along, -along].iter().any(|&way| case.structure.is_carried_along(place, way)) {
        return None;
    }
    let (way, reach) = (Face::Bottom.along(direction), site.side(along) / 2.0 + DEPTH * h);
    // Bars need not run right up to an edge that they meet.
    let is_clear_of_edge = |&p: &Point| {
        [-0.5, 0.5].iter().all(|t| file.slab.contains(site.folded(p + along * h * *t)))
    };
    let spacing_at = |p: Point| {
        bar_spacing(&bars.section(p, file.slab.thickness_at(p)).strip(way.index()), column_width, h)
    };
    let places = [-1.0, -0.5, 0.0, 0.5, 1.0].map(|t| site.middle() + along * reach * t);
    let spacings = places.into_iter().filter(is_clear_of_edge).map(|p| spacing_at(site.folded(p)));
    let widest = crate::base::numeric::largest(spacings, |it| it.map_or(f64::MAX, |it| it.demand))?;
    let title = format!("Bottom bars through {}", place.name);
    let (check, at) = (Check { title, ..case.new_check(CheckId::Integrity) }, Some(site.centre));
    let Some(Comparison { demand: spacing, limit }) = widest else {
        let note = format!("no {way} bars pass through column {}", place.name);
        return Some(check.with_status(Verdict::Fail, &note, at));
    };
    let working = vec![
        Figure::new(
            format!("Spacing, {way}"),
            "where it is widest along the column",
            Kind::Length,
            spacing,
        ),
        Figure::new(
            "Widest spacing",
            "that puts two bars within 1.5h of the column",
            Kind::Length,
            limit,
        ),
    ];
    let note = match spacing > core_width {
        true => format!("show two {way} bars within the middle {} mm of the column", n(core_width)),
        false => String::new(),
    };
    Some(check.compare(spacing, limit, at).with_working([], working).with_note(&note))
}

pub fn check(case: &Case, results: &mut CheckResults) {
    // The rule is for slabs that span to the column.
    let applies = |place: &&Place| {
        matches!(place.source, Source::Column(_) | Source::Pier)
            && !case.structure.has_ends(place)
            && !(place.is_framed && case.bays.is_one_way[case.bay_at(place.site.centre)])
    };
    for place in case.structure.joints.iter().filter(applies) {
        for direction in Direction::BOTH {
            let Some(check) = through_column(case, place, direction) else { continue };
            let (centre, location) = (place.site.centre, Location::Area(place.site.loaded.clone()));
            let across = direction.across().axis(case.file.rebar_angle) * case.file.slab.thickness;
            let finding =
                Finding::new(CheckId::Integrity, location, check.utilisation.unwrap_or(f64::MAX));
            let way = Face::Bottom.along(direction);
            results.record(finding.lacking(way, &[centre - across, centre + across], Lack::Bars));
            results.add(check);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;
    use crate::checks::testing::{BOTTOM_X, TOP_X, TestSection};

    #[test]
    fn two_bars_within_one_and_a_half_thicknesses() {
        let section = TestSection::sagging("ec2");
        let found = |way| bar_spacing(&section.capacity().main_piece(way).whole, 400.0, 200.0);
        // Two bars within 400 + 2 × 300 mm may be 500 mm apart.
        assert_near(found(BOTTOM_X).unwrap().utilisation(), 150.0 / 500.0, 1e-9);
        assert!(found(TOP_X).is_none());
    }
}
