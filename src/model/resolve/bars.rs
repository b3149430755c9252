//! Bars given by rule or by count, turned into zones with a spacing. docs/design.md has a figure.

use crate::base::Direction;
use crate::base::geometry::{self, Point, Segment, crossing, left_of, sides};
use crate::model::format::{Layer, ModelFile, Over, Support};
use crate::model::text::findings::{Findings, mm};

/// By default, how far bars over a support extend from its centre, and the zone's width on each side,
/// as fractions of the span.
const DEFAULT_REACH: f64 = 0.3;
const DEFAULT_SPREAD: f64 = 0.25;
/// A column counts as being on another's grid line if its sideways offset is at most this fraction of
/// its distance along the line.
const MAX_OFFSET_RATIO: f64 = 0.35;
/// Bars lie over a wall or a beam only if they cross it at more than 30°.
const MIN_CROSSING_SINE: f64 = 0.5;

/// The distances from a support, in one direction, to the next support and to the edge of the slab.
#[derive(Clone, Copy)]
struct Adjacent {
    /// To the centre of the next support, if the slab reaches one.
    span: Option<f64>,
    edge: f64,
}

impl ModelFile {
    /// Finds the next support and the edge from `p` along a unit vector, ignoring whatever lies within
    /// `clear` of `p`.
    fn adjacent(&self, p: Point, way: Point, clear: f64) -> Adjacent {
        let (low, high) = geometry::bounds(self.slab.outline.iter().copied());
        let length = (high - low).norm();
        // From a support on the slab's edge, a line along that edge is drawn just inside it.
        let step = self.slab.thickness / 10.0;
        let is_inside =
            |q: &Point| geometry::signed_distance(q + way * step, &self.slab.outline) < -step / 2.0;
        let from = [0.0, step, -step]
            .map(|aside| p + left_of(way) * aside)
            .into_iter()
            .find(is_inside)
            .unwrap_or(p);
        let ray = (from, from + way * length);
        let pieces = geometry::cut(ray, sides(&self.slab.outline));
        let is_on_slab = |&&(a, b): &&Segment| {
            (b - from).norm() <= clear
                || geometry::signed_distance((a + b) / 2.0, &self.slab.outline) <= clear
        };
        let edge =
            pieces.iter().take_while(is_on_slab).last().map_or(0.0, |it| (it.1 - from).norm());
        let distance = |support: &Support| {
            let (a, b) = support.line();
            if a != b {
                // A wall that ends on the line counts too, unless it starts at `p`.
                let is_met = |end: &Point| {
                    geometry::distance_to(*end, ray) <= clear
                        && geometry::distance_to(p, (a, b)) > clear
                };
                let ends = [a, b].into_iter().filter(is_met).map(|end| (end - p).dot(&way));
                return ends.chain(crossing(ray, (a, b)).map(|t| t * length)).reduce(f64::min);
            }
            Some((a - p).dot(&way))
                .filter(|&along| (a - p).perp(&way).abs() <= MAX_OFFSET_RATIO * along)
        };
        let next = self.supports.iter().filter_map(distance);
        let span = next.filter(|&along| along > clear && along <= edge + clear).reduce(f64::min);
        Adjacent { span, edge }
    }

    /// The span or overhang on each side of a column, along one direction of the bars.
    fn on_each_side(&self, at: Point, direction: Direction) -> [Adjacent; 2] {
        let axis = direction.axis(self.rebar_angle);
        [-axis, axis].map(|way| self.adjacent(at, way, 2.0 * self.slab.thickness))
    }

    /// The rectangle round a column that extends `shares[0]` of the span along the bars and `shares[1]`
    /// of the span across them. With `to_edges`, it covers the whole of an overhang along the bars.
    pub fn around_column(
        &self,
        at: Point,
        direction: Direction,
        shares: [f64; 2],
        to_edges: bool,
    ) -> Vec<Point> {
        let [along, across] = [direction, direction.across()];
        let [[back, on], [right, left]] = [
            extents(self.on_each_side(at, along), shares[0], to_edges),
            extents(self.on_each_side(at, across), shares[1], false),
        ];
        let [u, v] = [along, across].map(|direction| direction.axis(self.rebar_angle));
        let corners = [(-back, -right), (on, -right), (on, left), (-back, left)];
        geometry::hull(corners.map(|(x, y)| at + u * x + v * y).into())
    }

    fn over_column(&self, layer: &Layer, over: Over, at: Point) -> Option<Vec<Point>> {
        let is_between =
            |direction| self.on_each_side(at, direction).iter().all(|it| it.span.is_some());
        let kind = [Over::CornerColumns, Over::EdgeColumns, Over::InnerColumns]
            [Direction::BOTH.into_iter().filter(|&direction| is_between(direction)).count()];
        let shares = [layer.reach.unwrap_or(DEFAULT_REACH), layer.spread.unwrap_or(DEFAULT_SPREAD)];
        [Over::Columns, kind]
            .contains(&over)
            .then(|| self.around_column(at, layer.direction, shares, true))
    }

    fn over_line(&self, layer: &Layer, only_inner: bool, (a, b): Segment) -> Option<Vec<Point>> {
        let axis = layer.direction.axis(self.rebar_angle);
        let both = [-axis, axis].map(|way| {
            let seen = [0.2, 0.5, 0.8]
                .map(|t| self.adjacent(a.lerp(&b, t), way, 2.0 * self.slab.thickness));
            Adjacent {
                span: seen.iter().filter_map(|it| it.span).reduce(f64::max),
                edge: seen.iter().map(|it| it.edge).fold(0.0, f64::max),
            }
        });
        let is_inner = both.iter().all(|it| it.span.is_some());
        let [back, on] = extents(both, layer.reach.unwrap_or(DEFAULT_REACH), true);
        ((b - a).normalize().perp(&axis).abs() > MIN_CROSSING_SINE && (is_inner || !only_inner))
            .then(|| {
                geometry::hull(vec![a - axis * back, b - axis * back, b + axis * on, a + axis * on])
            })
    }

    fn zones_of(&self, layer: &Layer, over: Over) -> Vec<Vec<Point>> {
        let zone = |support: &Support| match (support, over) {
            (Support::Column(column), _) => self.over_column(layer, over, column.at),
            (Support::Line(wall), Over::Walls | Over::InnerWalls) if support.is_grounded() => {
                self.over_line(layer, over == Over::InnerWalls, (wall.from, wall.to))
            }
            (Support::Beam(beam), Over::Beams | Over::InnerBeams) => {
                self.over_line(layer, over == Over::InnerBeams, beam.line())
            }
            _ => None,
        };
        self.supports.iter().filter_map(zone).filter(|zone| zone.len() > 2).collect()
    }

    /// The width of slab over which a layer's bars are shared out.
    fn width_of(&self, layer: &Layer) -> f64 {
        let covered = match &layer.polygon {
            Some(polygon) => geometry::clip(&self.slab.outline, &geometry::hull(polygon.clone())),
            None => self.slab.outline.clone(),
        };
        let across = left_of(layer.direction.axis(self.rebar_angle));
        let (low, high) = geometry::extent(covered.into_iter(), across);
        high - low
    }

    /// The place in the file's `rebar` of the layer or the rule that a layer comes from.
    pub fn rebar_source(&self, index: usize) -> usize {
        self.rebar_sources.get(index).copied().unwrap_or(index)
    }
}

/// How far a zone extends on each side of a support: a fraction of the longer adjacent span, as in
/// usual detailing.
fn extents(both: [Adjacent; 2], share: f64, to_edges: bool) -> [f64; 2] {
    let span = both.iter().filter_map(|it| it.span).reduce(f64::max);
    // Where there is no adjacent span, twice the longer overhang is used.
    let reach = share * span.unwrap_or(2.0 * both[0].edge.max(both[1].edge));
    both.map(|it| if to_edges && it.span.is_none() { it.edge } else { reach.min(it.edge) })
}

/// Replaces each rule by its zones, and each count by a spacing.
pub fn place(model: &mut ModelFile, found: &mut Findings) {
    let (mut layers, mut sources) = (Vec::new(), Vec::new());
    for (index, layer) in model.rebar.iter().enumerate() {
        let zones = match layer.over {
            Some(over) => model.zones_of(layer, over).into_iter().map(Some).collect(),
            None => vec![layer.polygon.clone()],
        };
        if zones.is_empty() {
            let message = "the slab has no such support for these bars to cross, so there are none";
            let hint = "choose other supports or the other direction, or remove the bars";
            found.warn("unused", &format!("rebar[{index}].over"), message, hint);
        }
        let mut closest = f64::MAX;
        for polygon in zones {
            let mut own = Layer { polygon, ..layer.clone() };
            own.spacing = own.count.map(|count| model.width_of(&own) / count).or(own.spacing);
            closest = closest.min(own.count.and(own.spacing).unwrap_or(f64::MAX));
            layers.push(Layer { count: None, over: None, reach: None, spread: None, ..own });
            sources.push(index);
        }
        if layer.diameter.is_some_and(|diameter| closest < diameter) {
            let message = format!("so many bars would overlap, at {} apart", mm(closest.max(0.0)));
            let hint = "give fewer bars or a wider zone";
            found.error("conflict", &format!("rebar[{index}].count"), message, hint);
        }
    }
    (model.rebar, model.rebar_sources) = (layers, sources);
}
