//! What lies within an outline: openings, drops, and shapes on layers with no known role.

use super::outlines::{Outline, is_within};
use super::supports::{Column, Supports};
use super::{Adjustment, Interpreter, OFF_SLAB, TWICE, Zone};
use crate::base::geometry::{bounds, contains, distance_to_sides, heading, hull, mean};
use crate::base::numeric::sorted;
use crate::import::rings::Ring;
use crate::import::shapes::{self, Polygon, Rectangle, area, share_in};
use crate::import::sheet::{Role, RoleHint};

const UNCLEAR: &str = "a closed shape whose role is not clear";
/// Beyond this many, shapes with no known role are a pattern or furniture.
const MOST_GUESSES: usize = 2000;
/// In mm. Identical shapes that are closer than this are chairs or tiles.
const SHORTEST_SPAN: f64 = 2500.0;
/// In mm: half of a long span.
const LARGEST_DROP: f64 = 5000.0;
/// In mm: a thinner part of a slab has no room for two layers of bars and their cover.
const THINNEST_ZONE: f64 = 75.0;

/// Whether a shape is much larger than all of several others, and in line with none: a hole among columns.
fn is_outlier(own: &Column, all: &[Column]) -> bool {
    let mut others = all.iter().filter(|it| it.strokes != own.strokes);
    all.len() > 4
        && others.all(|Column { shape, .. }| {
            let (gap, along) = (own.shape.centre - shape.centre, heading(shape.angle));
            own.shape.size.product() > 2.0 * shape.size.product()
                && gap.dot(&along).abs().min(gap.perp(&along).abs()) > shape.size.min() / 2.0
        })
}

/// Whether a shape is of a drop panel's size, and has one column at its middle or on its side of the edge.
fn is_drop(ring: &Ring, outline: &Polygon, columns: &[Column]) -> bool {
    let inside: Vec<&Column> =
        columns.iter().filter(|it| contains(&ring.points, it.shape.centre)).collect();
    let ([column], shape) = (&inside[..], Rectangle::around(&ring.points)) else { return false };
    let is_at_edge = ring.points.iter().any(|&p| distance_to_sides(p, outline) < 1.0);
    (shape.size.min() > 1.5 * column.shape.size.min() && shape.size.max() <= LARGEST_DROP)
        && area(&ring.points) < area(outline) / 4.0
        && (is_at_edge || (shape.centre - column.shape.centre).norm() < shape.size.min() / 4.0)
}

/// What the shapes with no known role were taken for, besides columns.
pub struct Guesses {
    pub openings: Vec<Ring>,
    pub drops: Vec<Ring>,
}

impl Interpreter<'_> {
    /// The rectangles that crosses on layers of openings stand for. A shaft's walls often give its sides.
    fn crosses(&self) -> Vec<Ring> {
        let lines = self.strokes(RoleHint::Is(Role::Opening)).into_iter();
        let straight =
            lines.filter(|&id| self.sheet.strokes[id].points.len() == 2).take(MOST_GUESSES);
        let lines: Vec<(usize, Polygon)> = straight.map(|id| (id, self.points(id))).collect();
        let cross = |(i, a): &(usize, Polygon), (j, b): &(usize, Polygon)| {
            let (u, v) = (a[1] - a[0], b[1] - b[0]);
            let is_cross = (mean(a) - mean(b)).norm() < self.gap
                && (u.norm() - v.norm()).abs() < self.gap
                && u.perp(&v).abs() > 0.2 * u.norm_squared();
            is_cross.then(|| Ring {
                points: hull([&a[..], b].concat()),
                strokes: vec![*i, *j],
                gap: 0.0,
            })
        };
        let pairs = (0..lines.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        pairs.filter_map(|(i, j)| cross(&lines[i], &lines[j])).take(MOST_GUESSES).collect()
    }

    /// Shapes on the outline's layer may be guessed at. So may those on layer 0, unless the drawing
    /// is an architect's; and those on any layer, if the drawing does not name its structure.
    fn unclassified(&mut self, floor: &Outline, rest: Vec<Ring>, supports: &Supports) -> Vec<Ring> {
        let layers: Vec<usize> = floor.parts.iter().map(|part| self.layer_of(part)).collect();
        let names_slab =
            floor.parts.iter().any(|part| self.role_hints[part.strokes[0]] != RoleHint::Unknown);
        let is_plain = supports.walls.is_empty();
        let is_open =
            is_plain && (supports.columns.is_empty() || !names_slab && !floor.parts.is_empty());
        let may_guess = |layer: usize| {
            layers.contains(&layer) || is_open || is_plain && self.sheet.layers[layer].name == "0"
        };
        let allowed: Vec<bool> = (0..self.sheet.layers.len()).map(may_guess).collect();
        let is_wanted =
            self.strokes(RoleHint::Unknown).iter().any(|&id| allowed[self.sheet.strokes[id].layer]);
        let mut rings = [rest, if is_wanted { self.unnamed() } else { Vec::new() }].concat();
        let (low, high) = bounds(floor.region[0].iter().copied());
        rings.retain(|ring| {
            let (is_named, centre) =
                (self.role_hints[ring.strokes[0]] == RoleHint::Is(Role::Slab), mean(&ring.points));
            (is_named || allowed[self.layer_of(ring)])
                && (low - centre).max().max((centre - high).max()) <= 1.0
                && !floor.parts.iter().any(|part| part.strokes == ring.strokes)
        });
        sorted(&rings, |ring| -area(&ring.points))
    }

    /// In a drawing that names its slab and walls but no columns, three or more shapes of one size that
    /// stand well apart on layer 0 are taken for them.
    fn repeated_columns(&mut self, floor: &Outline, supports: &Supports) -> Vec<Column> {
        let is_named = |part: &Ring| self.role_hints[part.strokes[0]] == RoleHint::Is(Role::Slab);
        if !floor.parts.iter().any(is_named)
            || supports.walls.is_empty()
            || !supports.columns.is_empty()
        {
            return Vec::new();
        }
        let rings = self.unnamed();
        let on_floor = rings.iter().filter(|ring| {
            self.sheet.layers[self.layer_of(ring)].name == "0" && is_within(ring, &floor.region[0])
        });
        let mut all: Vec<Column> =
            on_floor.take(MOST_GUESSES).map(|ring| Column::new(ring, None)).collect();
        all.retain(Column::is_usual);
        let is_repeated = |own: &&Column| {
            let is_like = |it: &&Column| {
                (it.shape.size.max() - own.shape.size.max()).abs() < 1.0
                    && (it.shape.size.min() - own.shape.size.min()).abs() < 1.0
            };
            let gaps: Vec<f64> = all
                .iter()
                .filter(is_like)
                .map(|it| (it.shape.centre - own.shape.centre).norm())
                .collect();
            gaps.len() > 2 && gaps.iter().filter(|&&gap| gap < SHORTEST_SPAN).count() == 1
        };
        all.iter().filter(is_repeated).cloned().collect()
    }

    /// Sorts the shapes with no known role into columns, openings and drops.
    pub(super) fn guess(
        &mut self,
        floor: &Outline,
        rest: Vec<Ring>,
        supports: &mut Supports,
    ) -> Guesses {
        let (outline, rings) = (&floor.region[0], self.unclassified(floor, rest, supports));
        rings.iter().for_each(|ring| self.leave(&ring.strokes, UNCLEAR));
        for column in self.repeated_columns(floor, supports) {
            self.note(Adjustment::GuessedColumn, column.shape.centre, 0.0);
            supports.columns.push(column);
        }
        let named: Vec<f64> =
            supports.columns.iter().map(|column| column.shape.size.max()).collect();
        let shapes = rings.iter().take(MOST_GUESSES).map(|ring| Column::new(ring, None));
        let usual: Vec<Column> = shapes.filter(|it| it.is_usual() && named.is_empty()).collect();
        let mut holes = Vec::<Ring>::new();
        for ring in rings.iter().filter(|_| rings.len() <= MOST_GUESSES) {
            let (column, is_edge) =
                (Column::new(ring, None), self.role_hints[ring.strokes[0]] != RoleHint::Unknown);
            if column.is_usual() && (named.is_empty() || !is_edge) && !is_outlier(&column, &usual) {
                // Beside columns that are named, a shape of another size is more likely a symbol.
                let is_like = |size: &f64| (column.shape.size.max() / size - 1.0).abs() < 0.2;
                if !named.is_empty() && !named.iter().any(is_like) {
                    continue;
                }
                self.note(Adjustment::GuessedColumn, column.shape.centre, 0.0);
                supports.columns.push(column);
            } else if !is_within(ring, outline) {
                self.leave(&ring.strokes, OFF_SLAB);
            } else if area(&ring.points) > 0.98 * area(outline) {
                self.leave(&ring.strokes, TWICE);
            } else {
                // A long thin shape is as likely to be a wall.
                let size = Rectangle::around(&ring.points).size;
                if is_edge || size.min() > 600.0 || size.max() < 5.0 * size.min() {
                    holes.push(ring.clone());
                }
            }
        }
        let mut guesses = self.holes_or_drops(holes, outline, &supports.columns);
        guesses.openings.append(&mut supports.ducts);
        guesses
    }

    /// A shape around a column is a drop, a bay or a room. Shapes that fill the floor are its rooms.
    fn holes_or_drops(
        &mut self,
        rings: Vec<Ring>,
        outline: &Polygon,
        columns: &[Column],
    ) -> Guesses {
        let has_column =
            |ring: &Ring| columns.iter().any(|it| contains(&ring.points, it.shape.centre));
        let (mut drops, mut openings): (Vec<Ring>, Vec<Ring>) =
            rings.into_iter().partition(has_column);
        let is_named = |ring: &Ring| self.role_hints[ring.strokes[0]] != RoleHint::Unknown;
        drops.retain(|ring| is_named(ring) && is_drop(ring, outline, columns));
        let polygons: Vec<Polygon> = openings.iter().map(|hole| hole.points.clone()).collect();
        let covered: f64 = shapes::union(&polygons).iter().map(|region| area(&region[0])).sum();
        if covered > 0.75 * area(outline) {
            openings.clear();
        }
        let unnamed: Vec<_> =
            openings.iter().filter(|it| !is_named(it)).map(|it| mean(&it.points)).collect();
        unnamed.into_iter().for_each(|at| self.note(Adjustment::GuessedOpening, at, 0.0));
        drops.iter().for_each(|drop| self.note(Adjustment::GuessedDrop, mean(&drop.points), 0.0));
        Guesses { openings, drops }
    }

    /// The parts of some shapes that are on the slab, each once.
    fn on_slab(&mut self, rings: Vec<Ring>, outline: &Polygon, role: Role) -> Vec<Ring> {
        let mut kept: Vec<Ring> = Vec::new();
        for ring in sorted(&rings, |ring| -area(&ring.points)) {
            let share = share_in(&ring.points, outline);
            let is_twin = |other: &Ring| {
                contains(&other.points, mean(&ring.points))
                    && (role == Role::Opening || area(&ring.points) > 0.98 * area(&other.points))
                    && is_within(&ring, &other.points)
            };
            if share < 0.01 {
                self.leave(&ring.strokes, OFF_SLAB);
            } else if role == Role::Opening && share * area(&ring.points) > 0.98 * area(outline) {
                self.leave(&ring.strokes, "an opening as large as the slab");
            } else if kept.iter().take(MOST_GUESSES).any(is_twin) {
                self.leave(&ring.strokes, TWICE);
                self.note(Adjustment::Duplicate, mean(&ring.points), 0.0);
            } else {
                self.take(&ring.strokes, role);
                self.note_gap(&ring);
                kept.push(ring);
            }
        }
        kept
    }

    /// Openings that touch become one, and none reaches past the outline.
    pub(super) fn openings(
        &mut self,
        floor: &Outline,
        guessed: Vec<Ring>,
        too_thin: Vec<Polygon>,
    ) -> Vec<Polygon> {
        let mut strokes = self.strokes(RoleHint::Is(Role::Opening));
        let mut named = self.uncross(&mut strokes);
        named.extend(self.rings(&strokes, self.gap));
        let mut crosses = self.crosses();
        // One within a shape only marks it.
        crosses
            .retain(|cross| !named.iter().any(|ring| contains(&ring.points, mean(&cross.points))));
        named.extend(crosses);
        let rings = self.on_slab([named, guessed].concat(), &floor.region[0], Role::Opening);
        let courts = floor.region[1..].iter().cloned().map(shapes::anticlockwise);
        let all: Vec<Polygon> =
            rings.into_iter().map(|ring| ring.points).chain(courts).chain(too_thin).collect();
        shapes::common(&all, &floor.region[..1])
            .into_iter()
            .map(|mut region| region.swap_remove(0))
            .collect()
    }

    /// The zones, each with its thickness if the file gives one, and then any that are too thin to be
    /// slab. The smaller zones come later, and so cover the larger.
    pub(super) fn drops(
        &mut self,
        floor: &Outline,
        guessed: Vec<Ring>,
    ) -> (Vec<Zone>, Vec<Polygon>) {
        let named = self.rings(&self.strokes(RoleHint::Is(Role::Drop)), self.gap);
        let (mut drops, mut too_thin) = (Vec::new(), Vec::new());
        for ring in self.on_slab([named, guessed].concat(), &floor.region[0], Role::Drop) {
            let thickness = self.solid(ring.strokes[0]).map(|solid| solid.depth);
            for mut region in shapes::common(&[ring.points], &floor.region[..1]) {
                let polygon = region.swap_remove(0);
                if let Some(thickness) = thickness.filter(|&thickness| thickness < THINNEST_ZONE) {
                    self.note(Adjustment::ThinZone, polygon[0], thickness);
                    too_thin.push(polygon);
                } else {
                    drops.push((polygon, thickness));
                }
            }
        }
        (drops, too_thin)
    }
}
