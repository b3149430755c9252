//! Which bars lie at each place, and how much of their strength they have developed there.

use crate::base::geometry::{self, Point, Segment, crossing, left_of, sides};
use crate::base::units::bar_area;
use crate::base::{Direction, Face};
use crate::floor::supports::{Kind, Supports};
use crate::floor::thresholds::{AT_THE_EDGE, DEPTH};
use crate::mesh::Regions;
use crate::model::{Layer, ModelFile, Slab};
use crate::section::{self, Section};
use crate::standards::{DesignCode, Development, StraightBars};

/// The bar size taken for the anchorage of a layer that gives only its area, mm.
pub const ASSUMED_DIAMETER: f64 = 16.0;
/// Development is counted in this many steps, so that like sections are worked out once.
const STEPS: f64 = 200.0;

/// Where a layer lies.
struct Zone {
    /// Its polygon, extended past any slab edge that it stops within cover of.
    polygon: Vec<Point>,
    bounds: (Point, Point),
    development: Development,
}

/// The bars at one place: the thickness, and each layer with its developed share in [`STEPS`]. Layers that
/// differ only in their polygons share an index, so that equal sections compare equal.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct BarStack {
    thickness: u64,
    /// The thickness that counts for strength in bending, which in a drop may be less.
    bending_thickness: u64,
    layers: Vec<(usize, u8)>,
}

impl BarStack {
    /// The same bars, with only this thickness counted for strength in bending.
    pub fn counting(self, thickness: f64) -> Self {
        Self { bending_thickness: thickness.to_bits(), ..self }
    }
}

pub struct Bars<'a> {
    file: &'a ModelFile,
    zones: Vec<Option<Zone>>,
    /// Finds the layers at a place. One with no polygon has a box round the whole slab.
    regions: Regions,
    /// For each layer, the index of the first layer with the same bars.
    kinds: Vec<usize>,
    /// Walls and beams, within which a bar at the slab's edge is anchored.
    seats: Vec<Vec<Point>>,
}

/// A polygon with each side that lies within `margin` of the slab's edge moved past that edge.
fn carried_to_edges(polygon: &[Point], slab: &Slab, margin: f64) -> Vec<Point> {
    let sense = geometry::signed_area(polygon).signum();
    let shift = |(a, b): Segment| {
        let outward = -left_of(b - a).normalize() * sense;
        let is_at_edge =
            [0.1, 0.5, 0.9].iter().all(|&t| !slab.contains(a.lerp(&b, t) + outward * margin));
        (outward, if is_at_edge { margin } else { 0.0 })
    };
    let shifts: Vec<(Point, f64)> = sides(polygon).map(shift).collect();
    let corner = |(i, &p): (usize, &Point)| {
        let ((m, a), (n, b)) = (shifts[(i + polygon.len() - 1) % polygon.len()], shifts[i]);
        match m.perp(&n) {
            sine if sine.abs() > 0.1 => p + (left_of(m) * b - left_of(n) * a) / sine,
            _ => p + n * a.min(b),
        }
    };
    polygon.iter().enumerate().map(corner).collect()
}

/// The lesser of a zone's clear cover and half the clear spacing of all the bars beside it, at its middle. A layer
/// that gives only its area is taken to be well covered.
fn side_cover(file: &ModelFile, layer: &Layer, h: f64) -> f64 {
    let (Some(diameter), Some(polygon)) = (layer.diameter, &layer.polygon) else {
        return f64::INFINITY;
    };
    let (middle, depth) = (geometry::mean(polygon), layer.depth_in(h));
    let is_beside = |other: &&Layer| {
        other.direction == layer.direction
            && (other.depth_in(h) - depth).abs() < diameter
            && (std::ptr::eq(*other, layer) || other.covers(middle))
    };
    let bars =
        |other: &Layer| other.area_per_width() / bar_area(other.diameter.unwrap_or(diameter));
    let count: f64 = file.rebar.iter().filter(is_beside).map(bars).sum();
    (depth.min(h - depth) - diameter / 2.0).min((1.0 / count - diameter) / 2.0)
}

impl<'a> Bars<'a> {
    pub fn new(supports: &Supports<'a>, code: &dyn DesignCode) -> Self {
        let file = supports.file;
        let zone = |layer: &Layer| {
            let polygon = carried_to_edges(layer.polygon.as_ref()?, &file.slab, margin(&file.slab));
            let h = file.slab.thickness_at(geometry::mean(&polygon));

            // Bars that run out of a drop stop in the thinner slab.
            let thinnest = polygon.iter().map(|&p| file.slab.thickness_at(p)).fold(h, f64::min);
            let development = code.development(&StraightBars {
                face: layer.face,
                diameter: layer.diameter.unwrap_or(ASSUMED_DIAMETER),
                side_cover: side_cover(file, layer, h),
                d: DEPTH * thinnest,
                h,
            });
            Some(Zone { bounds: geometry::bounds(polygon.iter().copied()), polygon, development })
        };
        let bare: Vec<Layer> =
            file.rebar.iter().map(|layer| Layer { polygon: None, ..layer.clone() }).collect();
        let lines =
            supports.bodies.iter().filter(|body| matches!(body.kind, Kind::Wall(_) | Kind::Beam));
        let zones: Vec<Option<Zone>> = file.rebar.iter().map(zone).collect();
        let (low, high) = geometry::bounds(file.slab.outline.iter().copied());
        let all = geometry::rectangle(
            (low + high) / 2.0,
            (high - low).add_scalar(4.0 * file.slab.thickness),
            0.0,
        );
        Self {
            file,
            regions: Regions::new(
                zones.iter().map(|zone| zone.as_ref().map_or(&all, |zone| &zone.polygon).clone()),
            ),
            zones,
            kinds: bare
                .iter()
                .map(|own| bare.iter().position(|layer| layer == own).unwrap_or(0))
                .collect(),
            seats: lines.map(|body| body.footprint.clone()).collect(),
        }
    }

    /// The section at a place where the slab is `h` thick, with the whole area of every bar there.
    pub fn section(&self, p: Point, h: f64) -> Section {
        Section::new(h, self.regions.holding(p).map(|i| &self.file.rebar[i]))
    }

    /// Whether bars that stop at a place, heading one way, are anchored by a bend at the slab's edge.
    fn is_at_edge(&self, end: Point, heading: Point) -> bool {
        let slab = &self.file.slab;
        let through_seat =
            self.seats.iter().filter(|seat| geometry::signed_distance(end, seat) <= 1.0);
        let far = (end, end + heading * 4.0 * slab.thickness);
        let exit = through_seat
            .filter_map(|seat| geometry::interval(far, seat, 0.0))
            .map(|x| x.1)
            .fold(0.0, f64::max);
        !slab.contains(far.0.lerp(&far.1, exit) + heading * margin(slab))
    }

    /// The share of their strength that a layer's bars have developed at a place within it.
    fn developed(&self, layer: usize, p: Point) -> f64 {
        let Some(Zone { polygon, development, .. }) = &self.zones[layer] else {
            return 1.0;
        };
        let along = self.file.rebar[layer].direction.axis(self.file.rebar_angle);
        let towards = |heading: Point| {
            let ray = (p, p + heading * development.full());
            let end = sides(polygon).filter_map(|side| crossing(ray, side)).reduce(f64::min);
            let short = end.filter(|&t| !self.is_at_edge(ray.0.lerp(&ray.1, t), heading));
            short.map_or(1.0, |t| development.share(t * development.full()))
        };
        towards(along).min(towards(-along))
    }

    pub fn stack(&self, p: Point, h: f64) -> BarStack {
        let here = self.regions.holding(p);
        let mut layers: Vec<_> =
            here.map(|i| (self.kinds[i], (self.developed(i, p) * STEPS).round() as u8)).collect();
        layers.sort_unstable();
        BarStack { thickness: h.to_bits(), bending_thickness: h.to_bits(), layers }
    }

    /// A stack's layers, each with only the area that is developed.
    pub fn developed_layers(&self, stack: &BarStack) -> Vec<Layer> {
        let developed = |&(i, steps): &(usize, u8)| {
            let layer = &self.file.rebar[i];
            let area = Some(layer.area_per_width() * f64::from(steps) / STEPS);
            Layer { area, polygon: None, ..layer.clone() }
        };
        stack.layers.iter().map(developed).collect()
    }

    /// A stack's section with the whole area of its bars, and as it counts for strength.
    pub fn sections(&self, stack: &BarStack) -> [Section; 2] {
        let whole = stack.layers.iter().map(|&(i, _)| &self.file.rebar[i]);
        [
            Section::new(f64::from_bits(stack.thickness), whole),
            Section::new(f64::from_bits(stack.bending_thickness), &self.developed_layers(stack)),
        ]
    }

    /// The section with only the developed area of its bars.
    pub fn anchored(&self, p: Point, h: f64) -> Section {
        Section::new(h, &self.developed_layers(&self.stack(p, h)))
    }

    /// The least effective depth of any bars at a place.
    pub fn depth(&self, p: Point) -> f64 {
        let h = self.file.slab.thickness_at(p);
        let section = self.section(p, h);
        let depths = (0..4).map(|way| section.steel(way).1).filter(|&d| d > h / 2.0);
        depths.reduce(f64::min).unwrap_or(DEPTH * h)
    }

    /// The pieces of a line in each of which the bars and the thickness stay the same.
    pub fn pieces(&self, line: Segment) -> Vec<Segment> {
        let (low, high) = geometry::bounds([line.0, line.1]);
        let near = self
            .zones
            .iter()
            .flatten()
            .filter(|zone| zone.bounds.0 <= high && zone.bounds.1 >= low);
        let polygons = near
            .map(|zone| &zone.polygon)
            .chain(self.file.slab.zones.iter().map(|zone| &zone.polygon));
        geometry::cut(line, polygons.flat_map(|polygon| sides(polygon)))
    }

    /// Whether a face has any bars in a direction at a place.
    pub fn has(&self, face: Face, direction: Direction, p: Point) -> bool {
        self.regions.holding(p).map(|i| &self.file.rebar[i]).any(|layer| {
            (layer.face, layer.direction) == (face, direction) && layer.area_per_width() > 0.0
        })
    }

    /// The top bars that cross a line and run along `along`, each with its total developed area.
    pub fn top_bars_across(
        &self,
        line: Segment,
        along: Point,
    ) -> impl Iterator<Item = section::Bars> {
        let mut found: Vec<section::Bars> = Vec::new();
        for (a, b) in
            self.pieces(line).into_iter().filter(|(a, b)| self.file.slab.contains((a + b) / 2.0))
        {
            let section = self.anchored((a + b) / 2.0, self.file.slab.thickness_at((a + b) / 2.0));
            for direction in Direction::BOTH {
                let share = along.dot(&direction.axis(self.file.rebar_angle)).powi(4);
                let layers = section.strip(Face::Bottom.along(direction).index()).bars;
                for bars in layers.into_iter().filter(|bars| !bars.own && share > 0.5) {
                    // Whole square millimetres, so that like sections are stored once.
                    let area = (bars.area * share * (b - a).norm()).round();
                    match found
                        .iter_mut()
                        .find(|known| (known.depth, known.diameter) == (bars.depth, bars.diameter))
                    {
                        Some(known) => known.area += area,
                        None => found.push(section::Bars { area, ..bars }),
                    }
                }
            }
        }
        found.into_iter()
    }

    /// Lines across a direction's bars where they stop, start to work, and are fully developed.
    pub fn cut_offs(&self, direction: Direction) -> Vec<Segment> {
        let (along, mut lines) = (direction.axis(self.file.rebar_angle), Vec::new());
        for (layer, zone) in self.file.rebar.iter().zip(&self.zones) {
            let Some(Zone { polygon, development, .. }) = zone else { continue };
            let sense = geometry::signed_area(polygon).signum();
            for (a, b) in sides(polygon).filter(|_| layer.direction == direction) {
                let inward = left_of(b - a).normalize().dot(&along) * sense;
                if inward.abs() > 0.5 && !self.is_at_edge((a + b) / 2.0, -along * inward.signum()) {
                    let Development { shift, length, least } = *development;
                    // They are weakest for their moment just before they begin to count.
                    let start = (shift + 2.0).max(least - 2.0);
                    let stops = [-2.0, start, start.max(shift + length / 3.0), development.full()];
                    lines.extend(
                        stops
                            .map(|x| along * x * inward.signum())
                            .map(|shift| (a + shift, b + shift)),
                    );
                }
            }
        }
        lines
    }
}

/// Bars that stop within this distance of an edge count as reaching it.
fn margin(slab: &Slab) -> f64 {
    AT_THE_EDGE.min(slab.thickness / 2.0)
}
