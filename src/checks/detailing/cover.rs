//! Cover to the bars of the slab and its beams.

use crate::base::geometry::{self, Point};
use crate::base::numeric::smallest;
use crate::base::units::{Kind, n};
use crate::base::{Diagnostic, Face, Figure};
use crate::checks::case::Case;
use crate::checks::results::{CheckId, CheckResults, Comparison, Finding, Governing, Location};
use crate::floor::thresholds::ASSUMED_LINK;
use crate::model::Layer;
use crate::standards::{DesignCode, Working};

/// One layer of the slab's bars, or the bars in one face of a beam.
struct CoveredBars<'a> {
    /// The field of the file that sets their cover.
    field: String,
    name: String,
    cover: f64,
    diameter: f64,
    outline: Vec<Point>,
    /// `None` in a beam.
    layer: Option<&'a Layer>,
}

/// The least cover against that of some bars, and the cover that is advised with fixing tolerances.
fn cover(bars: &CoveredBars, code: &dyn DesignCode, working: &mut Working) -> (Comparison, f64) {
    let [least, advised] = code.cover(bars.diameter, bars.layer.is_none(), working);
    (Comparison { demand: least, limit: bars.cover.max(0.0) }, advised)
}

/// A place within a layer and on the slab, where that is thinnest.
fn thinnest_place(case: &Case, layer: &Layer) -> Point {
    let centres =
        case.sections.bending.iter().map(|section| section.centre()).filter(|&p| layer.covers(p));
    let place = if layer.depth.is_some() {
        smallest(centres, |&p| case.file.slab.thickness_at(p))
    } else {
        centres.into_iter().next()
    };
    place.unwrap_or_else(|| {
        geometry::mean(layer.polygon.as_ref().unwrap_or(&case.file.slab.outline))
    })
}

fn in_slab<'a>(case: &'a Case) -> impl Iterator<Item = CoveredBars<'a>> {
    let file = case.file;
    let layers = file.rebar.iter().enumerate().filter(|(_, layer)| layer.area_per_width() > 0.0);
    layers.map(move |(index, layer)| {
        let diameter = layer.diameter.unwrap_or(0.0);
        let by_depth = || {
            let (h, depth) =
                (file.slab.thickness_at(thinnest_place(case, layer)), layer.depth.unwrap_or(0.0));
            depth.min(h - depth) - diameter / 2.0
        };
        CoveredBars {
            field: format!("rebar[{}].cover", file.rebar_source(index)),
            name: format!("the {} bars", layer.face.along(layer.direction)),
            cover: layer.cover.unwrap_or_else(by_depth),
            diameter,
            outline: layer.polygon.as_ref().unwrap_or(&file.slab.outline).clone(),
            layer: Some(layer),
        }
    })
}

/// A beam gives only the centre of its bars, so the size of its links is assumed.
fn in_beams<'a>(case: &'a Case) -> impl Iterator<Item = CoveredBars<'a>> {
    let faces =
        case.file.beams().flat_map(|(index, beam)| Face::BOTH.map(|face| (index, beam, face)));
    faces.filter_map(|(index, beam, face)| {
        let diameter = beam.bars(face)?.diameter;
        let link = if beam.links.is_some_and(|links| links > 0.0) { ASSUMED_LINK } else { 0.0 };
        Some(CoveredBars {
            field: format!("supports[{index}].bar_offset"),
            name: format!("beam {}", case.file.support_name(index)),
            cover: beam.bar_offset? - diameter / 2.0 - link,
            diameter,
            outline: beam.footprint(),
            layer: None,
        })
    })
}

pub fn check(case: &Case, results: &mut CheckResults) {
    let (mut governing, mut below_advice) = (Governing::new(), None);
    for bars in in_slab(case).chain(in_beams(case)) {
        let (found, advised) = cover(&bars, case.code, &mut Working::default());
        if found.excess() > 0.0 {
            let location = Location::Area(bars.outline.clone());
            results.record(Finding::new(CheckId::Cover, location, found.utilisation()));
        }
        if bars.cover < advised - 1e-6 {
            below_advice.get_or_insert((bars.field.clone(), advised));
        }
        governing.offer(found.utilisation(), bars);
    }
    let (Some(bars), mut working) = (governing.item(), Working::kept()) else { return };
    let (found, _) = cover(&bars, case.code, &mut working);
    working.line(|| {
        Figure::new("Cover provided", format!("to {}", bars.name), Kind::Length, bars.cover)
    });
    let at =
        bars.layer.map_or_else(|| geometry::mean(&bars.outline), |it| thinnest_place(case, it));
    let check = case.new_check(CheckId::Cover).compare(found.demand, found.limit, Some(at));
    results.add(check.with_working([], working.lines()).with_note(&format!("of {}", bars.name)));
    if let Some((field, advised)) = below_advice {
        let message =
            format!("the cover is less than the {} mm advised with fixing tolerances", n(advised));
        results.warnings.push(Diagnostic::new(
            "thin_cover",
            field,
            message,
            "increase it, or justify it",
        ));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checks::testing::TestSection;

    #[test]
    fn a_beam_s_bars_of_25_mm() {
        let (field, name, outline) = Default::default();
        let bars = CoveredBars { field, name, cover: 30.0, diameter: 25.0, outline, layer: None };
        let by =
            |code| cover(&bars, &*TestSection::sagging(code).basis.design, &mut Working::default());
        // The bar's size for bond, with 10 mm of tolerance advised; and 1½ in.
        assert_eq!(by("ec2"), (Comparison { demand: 25.0, limit: 30.0 }, 35.0));
        assert_eq!(by("aci318-19").0.demand, 38.0);
    }
}
