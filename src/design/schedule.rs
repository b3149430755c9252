//! The sets of bars in a design, with their lengths and masses.

use super::beam_bars::links_for;
use super::quantities::over_slab;
use super::stock::Practice;
use crate::base::geometry::{self, Point};
use crate::base::units::{Kind, bar_area, figures};
use crate::base::{Face, Way};
use crate::floor::thresholds::BEAM_CUT_OFFS;
use crate::model::{Beam, BeamBars, Layer, ModelFile};
use schemars::JsonSchema;
use serde::Serialize;

/// The density of steel, kg/mm³.
const STEEL_DENSITY: f64 = 7850e-9;

/// A set of identical bars. Laps, bends, hooks and chairs are left to the detailer, and are not in its mass.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct BarSet {
    /// The bar mark on the plans: `B` or `T` and a number for the slab's bars. Sets that differ only in position
    /// share a mark.
    pub mark: String,
    /// `mat`, `fabric`, `added`, `beam`, `links` or `studs`.
    pub kind: &'static str,
    /// The face and direction, or the beam or the column.
    pub place: String,
    /// The bar diameter, mm. It is zero for steel that is given only as an area.
    pub diameter: f64,
    /// The spacing, mm. A beam's longitudinal bars have none.
    pub spacing: Option<f64>,
    /// The number of bars, links or studs.
    pub count: u32,
    /// The length of the longest bar, mm.
    pub length: f64,
    /// The mass of the set, kg.
    pub mass: f64,
    /// For slab bars, their face and direction, and the corners of their zone unless they are a mat.
    #[serde(skip)]
    pub(crate) zone: Option<(Way, Option<Vec<Point>>)>,
    /// For slab bars, their cover or their depth as text.
    #[serde(skip)]
    pub(crate) level: String,
    /// The label on a drawing, in the file's own sizes: `12 Ø16 @ 200` or `8 #5 @ 12`.
    pub call_out: String,
}

impl BarSet {
    fn new(kind: &'static str, place: String, diameter: f64, count: f64, length: f64) -> Self {
        Self {
            mark: String::new(),
            kind,
            place,
            diameter,
            spacing: None,
            count: count as u32,
            length: (10.0 * length).round() / 10.0,
            mass: STEEL_DENSITY * bar_area(diameter) * count * length,
            zone: None,
            level: String::new(),
            call_out: String::new(),
        }
    }
}

fn bars_text(file: &ModelFile, diameter: f64, spacing: Option<f64>) -> String {
    let units = file.concrete.units;
    let pitch = spacing.map(|it| format!(" @ {}", figures(units.value(Kind::Length, it), 3)));
    Practice(units).name(diameter) + &pitch.unwrap_or_default()
}

/// A layer's label on a drawing, such as `Ø16 @ 200`, `#5 @ 8` or `A252`.
pub fn call_out(file: &ModelFile, layer: &Layer) -> String {
    let units = file.concrete.units;
    let Some((diameter, spacing)) = layer.diameter.zip(layer.spacing) else {
        return units.show(Kind::AreaPerWidth, layer.area_per_width());
    };
    let bars = bars_text(file, diameter, Some(spacing));
    layer.fabric.as_ref().map_or(bars.clone(), |fabric| format!("{fabric:.12} ({bars})"))
}

fn of_layer(file: &ModelFile, layer: &Layer) -> BarSet {
    let (way, slab, units) = (layer.face.along(layer.direction), &file.slab, file.concrete.units);
    let window = geometry::hull(layer.polygon.as_ref().unwrap_or(&slab.outline).clone());
    let covered = geometry::clip(&slab.outline, &window);
    let [length, width] = [way, way.across()].map(|way| {
        let (low, high) =
            geometry::extent(covered.iter().copied(), way.direction.axis(file.rebar_angle));
        (high - low).max(0.0)
    });
    // A file's corners are rounded, which can leave a tenth of a millimetre on a round length.
    let step = Practice(units).mm_or_inches(1.0, 0.125);
    let length = (length / step).round() * step;
    let kind = match (&layer.fabric, &layer.polygon) {
        (Some(_), _) => "fabric",
        (_, Some(_)) => "added",
        _ => "mat",
    };
    let count = layer.spacing.map_or(0.0, |spacing| (width / spacing - 0.01).ceil());
    let counted = if kind == "added" && count > 0.0 { format!("{count} ") } else { String::new() };
    let area =
        over_slab(slab, &Vec::from_iter(&layer.polygon), &|p| u8::from(layer.covers(p)).into());
    let (word, level) =
        layer.cover.map_or(("depth", layer.depth.unwrap_or(0.0)), |it| ("cover", it));
    BarSet {
        spacing: layer.spacing,
        mass: STEEL_DENSITY * layer.area_per_width() * area,
        call_out: counted + &call_out(file, layer),
        zone: Some((way, layer.polygon.clone())),
        level: format!("{word} {}", units.show_to(Kind::Length, level, 4)),
        ..BarSet::new(kind, way.to_string(), layer.diameter.unwrap_or(0.0), count, length)
    }
}

/// The sets in one face of a beam: the bars that run its whole length, and those that are curtailed.
fn of_face(name: &str, beam: &Beam, face: Face) -> Vec<BarSet> {
    let length = (beam.to - beam.from).norm();
    let (through, short, share) = match face {
        Face::Top => (&beam.top_bars_in_span, "over supports", 2.0 * BEAM_CUT_OFFS[0]),
        Face::Bottom => (&beam.bottom_bars_at_supports, "in spans", 1.0 - 2.0 * BEAM_CUT_OFFS[1]),
    };
    let all = beam.steel(face).unwrap_or(0.0);
    let whole = through.as_ref().map_or(all, BeamBars::area);
    let set = |part: String, bars: Option<&BeamBars>, area: f64, length: f64| {
        let (diameter, count) =
            bars.map_or((0.0, 0.0), |it| (it.diameter, (area / bar_area(it.diameter)).round()));
        BarSet {
            mass: STEEL_DENSITY * area * length,
            ..BarSet::new("beam", part, diameter, count, length)
        }
    };
    let part = format!("{name}, {}", face.name());
    vec![
        set(part.clone(), through.as_ref().or(beam.bars(face)), whole, length),
        set(format!("{part} {short}, in all"), beam.bars(face), all - whole, share * length),
    ]
}

fn of_beam(name: &str, beam: &Beam, file: &ModelFile) -> Vec<BarSet> {
    let mut sets = Face::BOTH.map(|face| of_face(name, beam, face)).concat();
    sets.retain(|set| set.mass > 1e-9);
    if let Some(area) = beam.links.filter(|&area| area > 0.0) {
        let ((links, legs), offset) = (links_for(beam, area, file), beam.bar_offset.unwrap_or(0.0));
        // A link's centre lies about half as far from the face as the bars' does.
        let girth = 2.0 * (beam.width - offset) + legs * (beam.depth - offset);
        let count = ((beam.to - beam.from).norm() / links.spacing).ceil() + 1.0;
        let set =
            BarSet::new("links", format!("{name}, {legs} legs"), links.diameter, count, girth);
        sets.push(BarSet { spacing: Some(links.spacing), ..set });
    }
    sets
}

/// Every set of bars, links and studs in a file.
pub fn schedule(file: &ModelFile) -> Vec<BarSet> {
    let layers = file.rebar.iter().filter(|layer| layer.area_per_width() > 0.0);
    let mut sets: Vec<BarSet> = layers.map(|layer| of_layer(file, layer)).collect();
    let mut known: [Vec<(String, String, f64)>; 2] = Default::default();
    for set in &mut sets {
        let face = set.zone.as_ref().map_or(0, |zone| zone.0.face as usize);
        let key = (set.place.clone() + &set.level, set.call_out.clone(), set.length);
        let number = known[face].iter().position(|other| *other == key).unwrap_or_else(|| {
            known[face].push(key);
            known[face].len() - 1
        });
        set.mark = format!("{}{}", ["B", "T"][face], number + 1);
    }
    for (index, beam) in file.beams() {
        let name = format!("beam {}", file.support_name(index));
        sets.extend(of_beam(&name, beam, file));
    }
    let covers =
        2.0 * file.rebar.iter().filter_map(|layer| layer.cover).reduce(f64::min).unwrap_or(0.0);
    for (index, column) in file.columns() {
        let Some(studs) = &column.studs else { continue };
        let place = format!("column {}, {} rings", file.support_name(index), studs.rings);
        let height = file.slab.thickness_at(column.at) - covers;
        let set = BarSet::new("studs", place, studs.diameter, studs.rings * studs.per_ring, height);
        sets.push(BarSet { spacing: Some(studs.spacing), ..set });
    }
    for set in sets.iter_mut().filter(|set| set.zone.is_none() && set.count > 0) {
        set.call_out = format!("{} {}", set.count, bars_text(file, set.diameter, set.spacing));
    }
    sets
}
