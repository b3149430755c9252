//! The floors on a sheet: from the layers that name a slab, or else from the shapes that the
//! supports stand under, or else from the supports alone.

use super::supports::{Column, Supports};
use super::{Interpreter, members};
use crate::base::geometry::{self, Point, bounds, contains, distance_to_sides, signed_distance};
use crate::base::numeric::{largest, sorted};
use crate::import::rings::{Ring, may_cross_itself};
use crate::import::shapes::{self, Polygon, Region, area, share_in};
use crate::import::sheet::{Role, RoleHint};

/// In mm. A shape that is this far from every support is a title frame or a site boundary.
const LONGEST_OVERHANG: f64 = 3000.0;
/// The widest doorway in a wall, and the longest span between the columns of one floor.
const WIDEST_DOOR: f64 = 5000.0;
const LONGEST_SPAN: f64 = 14_000.0;
/// Only so many of the largest shapes are tried as outlines.
const MOST_TRIED: usize = 100;

pub struct Outline {
    pub region: Region,
    /// The shapes that it was made from; none if it was drawn around the supports.
    pub parts: Vec<Ring>,
}

/// The centre of each column and the midpoint of each wall.
fn support_points(supports: &Supports) -> Vec<Point> {
    let middles = supports.walls.iter().map(|wall| (wall.line.0 + wall.line.1) / 2.0);
    supports.columns.iter().map(|column| column.shape.centre).chain(middles).collect()
}

fn points_inside(polygon: &[Point], support_points: &[Point]) -> Vec<Point> {
    let (low, high) = bounds(polygon.iter().copied());
    let is_boxed = |p: &Point| (low - p).max() <= 1.0 && (p - high).max() <= 1.0;
    support_points
        .iter()
        .copied()
        .filter(|p| is_boxed(p) && signed_distance(*p, polygon) <= 1.0)
        .collect()
}

pub fn is_within(ring: &Ring, other: &Polygon) -> bool {
    share_in(&ring.points, other) > 0.98
}

fn largest_first(rings: &[Ring]) -> Vec<Ring> {
    let order = sorted(&Vec::from_iter(0..rings.len()), |&i| -area(&rings[i].points));
    order.into_iter().take(MOST_TRIED).map(|i| rings[i].clone()).collect()
}

/// The shapes that are not inside another. They must be sorted with the largest first.
fn outermost(rings: Vec<Ring>) -> Vec<Ring> {
    let mut kept: Vec<Ring> = Vec::new();
    for ring in rings {
        if !kept.iter().any(|outer| is_within(&ring, &outer.points)) {
            kept.push(ring);
        }
    }
    kept
}

fn clearance(ring: &Ring, support_points: &[Point]) -> f64 {
    support_points.iter().map(|&p| distance_to_sides(p, &ring.points)).fold(f64::INFINITY, f64::min)
}

/// Whether a shape stands well clear of smaller ones that hold most of its supports.
fn surrounds_a_floor(ring: &Ring, smaller: &[Ring], support_points: &[Point]) -> bool {
    let own = points_inside(&ring.points, support_points);
    let floors = smaller
        .iter()
        .map(|inner| points_inside(&inner.points, &own))
        .filter(|points_inside| points_inside.len() > 1);
    let mut inner: Vec<Point> = floors.flatten().collect();
    inner = sorted(&sorted(&inner, |p| p.x), |p| p.y);
    inner.dedup();
    !inner.is_empty()
        && 5 * inner.len() >= 4 * own.len()
        && clearance(ring, &inner) > LONGEST_OVERHANG / 2.0
}

/// Whether a shape is a title frame or a site.
fn is_frame(ring: &Ring, smaller: &[Ring], support_points: &[Point]) -> bool {
    let own = points_inside(&ring.points, support_points);
    let is_spread = area(&geometry::hull(own.clone())) > LONGEST_OVERHANG.powi(2);
    surrounds_a_floor(ring, smaller, support_points)
        || is_spread && clearance(ring, &own) > LONGEST_OVERHANG
}

/// Of shapes that are not named as slabs, those that have the supports under them.
fn supported_outlines(rings: &[Ring], support_points: &[Point]) -> Vec<Ring> {
    let rings = largest_first(rings);
    if support_points.is_empty() {
        let least = rings.first().map_or(0.0, |ring| area(&ring.points) / 10.0);
        return outermost(rings.into_iter().filter(|ring| area(&ring.points) >= least).collect());
    }
    let is_floor = |&i: &usize| {
        let points = &rings[i].points;
        area(points) > 1.1e6
            && !points_inside(points, support_points).is_empty()
            && !is_frame(&rings[i], &rings[i + 1..], support_points)
    };
    let floors = outermost((0..rings.len()).filter(is_floor).map(|i| rings[i].clone()).collect());
    let count: usize =
        floors.iter().map(|floor| points_inside(&floor.points, support_points).len()).sum();
    if 3 * count >= support_points.len() { floors } else { Vec::new() }
}

/// The outside of some shapes, with the gaps between them that are narrower than `width` closed.
fn outline_across_gaps(shapes: &[Polygon], width: f64) -> Vec<Polygon> {
    let grown = shapes::offset(&shapes::union(shapes).concat(), width / 2.0);
    let filled: Vec<Polygon> = grown.into_iter().map(|mut region| region.swap_remove(0)).collect();
    shapes::offset(&filled, -width / 2.0)
        .into_iter()
        .map(|mut region| region.swap_remove(0))
        .collect()
}

/// For each group of supports: the outer faces of its walls if they enclose it, or else its convex hull.
fn around(supports: &Supports) -> Vec<Outline> {
    let band = |wall: &members::Member, by: f64| {
        let reach = members::along(wall.line) * by;
        geometry::band((wall.line.0 - reach, wall.line.1 + reach), [wall.width / 2.0 + by; 2])
    };
    let mut walls = supports.walls.clone();
    members::join(&mut walls, supports.walls.len(), 1.0);
    let reach = |c: &Column| geometry::rectangle(c.shape.centre, Point::repeat(LONGEST_SPAN), 0.0);
    let reaches =
        supports.columns.iter().map(reach).chain(walls.iter().map(|w| band(w, WIDEST_DOOR / 2.0)));
    // A slab has square corners around round columns, in line with their grid.
    let centres: Vec<Point> = supports.columns.iter().map(|column| column.shape.centre).collect();
    let grid_angle = shapes::Rectangle::around(&geometry::hull(centres)).angle;
    let squared = |column: &Column| {
        let angle = if column.is_round { grid_angle } else { column.shape.angle };
        shapes::Rectangle { angle, ..column.shape }.corners()
    };
    let footprints = supports.columns.iter().map(squared).chain(walls.iter().map(|w| band(w, 0.0)));
    let footprints: Vec<Polygon> = footprints.collect();
    let groups = shapes::union(&reaches.collect::<Vec<_>>());
    let outline = |group: &Region| {
        let own: Vec<Polygon> =
            footprints.iter().filter(|f| contains(&group[0], f[0])).cloned().collect();
        let convex_hull = geometry::hull(own.concat());
        let centres: Vec<Point> = own.iter().map(|footprint| geometry::mean(footprint)).collect();
        let encloses = |faces: &Polygon| {
            area(faces) > 0.5 * area(&convex_hull)
                && points_inside(faces, &centres).len() == centres.len()
        };
        let faces = || {
            largest(outline_across_gaps(&own, WIDEST_DOOR), |faces| area(faces)).filter(encloses)
        };
        let points = (!walls.is_empty()).then(faces).flatten().unwrap_or(convex_hull);
        let is_floor = points.len() > 2 && shapes::Rectangle::around(&points).size.min() > 1500.0;
        is_floor.then(|| Outline { region: vec![points], parts: Vec::new() })
    };
    groups.iter().take(MOST_TRIED).filter_map(outline).collect()
}

/// Whether some shapes cover too little of the area that the supports span to be the floor. They are
/// then a room, a rug or a symbol that happens to lie over a few supports.
fn is_fragment(shapes: &[Ring], supports: &Supports) -> bool {
    // Supports with no walls around them may include those of a porch, which the slab need not cover.
    let least = if supports.walls.len() > 3 { 0.6 } else { 0.35 };
    let covered =
        |it: &Outline| shapes.iter().map(|ring| share_in(&it.region[0], &ring.points)).sum();
    around(supports).iter().map(covered).reduce(f64::max).is_some_and(|most| most < least)
}

impl Interpreter<'_> {
    /// The shapes of strokes that should make an outline.
    fn outline_rings(&mut self, role_hint: RoleHint) -> Vec<Ring> {
        let mut strokes = self.strokes(role_hint);
        let mended = self.uncross(&mut strokes);
        [mended, self.traced_outlines(&strokes)].concat()
    }

    /// If the strokes make no outline, wider gaps are closed.
    fn traced_outlines(&mut self, strokes: &[usize]) -> Vec<Ring> {
        let points = strokes.iter().flat_map(|&id| self.sheet.strokes[id].points.iter().copied());
        let (low, high) = bounds(points);
        let spanned = (high - low).product() * self.scale.powi(2);
        let total = |rings: &[Ring]| rings.iter().map(|ring| area(&ring.points)).sum::<f64>();
        let found = self.rings(strokes, self.gap);
        let is_untraced = strokes.first().is_none_or(|id| self.untraced.contains(id));
        if is_untraced || total(&found) > spanned / 3.0 {
            return found;
        }
        let wider = self.rings(strokes, 10.0 * self.gap);
        // A polyline that lacks only its last side was meant to be closed.
        let is_plain = |points: &[Point]| points.len() > 3 && !may_cross_itself(points);
        let unclosed = strokes.iter().filter(|&&id| is_plain(&self.sheet.strokes[id].points));
        let closed = unclosed.filter(|_| wider.is_empty()).map(|&id| {
            let points = self.points(id);
            let gap = (points[0] - points[points.len() - 1]).norm();
            Ring { points: shapes::anticlockwise(points), strokes: vec![id], gap }
        });
        let last = largest(closed, |ring| area(&ring.points))
            .filter(|ring| area(&ring.points) > spanned / 2.0);
        if total(&wider) > 2.0 * total(&found) {
            wider
        } else {
            found.into_iter().chain(last).collect()
        }
    }

    /// The shapes to make floors from, and all those of layers that may hold outlines.
    fn parts(&mut self, supports: &Supports) -> (Vec<Ring>, Vec<Ring>) {
        let mut support_points = support_points(supports);
        let named = self.outline_rings(RoleHint::Is(Role::Slab));
        let is_chosen = |ring: &Ring| ring.strokes.iter().any(|&id| self.is_chosen(id));
        let (chosen, proposed): (Vec<Ring>, Vec<Ring>) =
            largest_first(&named).into_iter().partition(is_chosen);
        // A frame may be drawn on the slab's own layer.
        let is_floor =
            |&i: &usize| !surrounds_a_floor(&proposed[i], &proposed[i + 1..], &support_points);
        let proposed = (0..proposed.len()).filter(is_floor).map(|i| proposed[i].clone()).collect();
        let (chosen, mut parts, mut all) = (outermost(chosen), outermost(proposed), named);
        let carries = |rings: &[Ring]| {
            rings.iter().any(|ring| !points_inside(&ring.points, &support_points).is_empty())
        };
        if !carries(&parts) && (parts.is_empty() || !support_points.is_empty()) {
            let likely = self.outline_rings(RoleHint::Outline);
            let mut found = supported_outlines(&likely, &support_points);
            if found.is_empty() && parts.is_empty() && chosen.is_empty() {
                let unnamed = self.unnamed();
                if support_points.is_empty() {
                    let columns =
                        unnamed.iter().map(|ring| Column::new(ring, None)).filter(Column::is_usual);
                    support_points = columns.take(5000).map(|column| column.shape.centre).collect();
                }
                found = supported_outlines(&unnamed, &support_points);
                if !found.is_empty() && is_fragment(&found, supports) {
                    found.clear();
                }
                if found.is_empty() && around(supports).is_empty() {
                    found =
                        supported_outlines(if likely.is_empty() { &unnamed } else { &likely }, &[]);
                }
            }
            all.extend(likely);
            parts = if found.is_empty() { parts } else { found };
        }
        // What the engineer chose takes the place of whatever it overlaps.
        let is_clear = |part: &Ring| {
            chosen.iter().all(|own| {
                share_in(&own.points, &part.points).max(share_in(&part.points, &own.points)) < 0.05
            })
        };
        parts.retain(is_clear);
        ([chosen, parts].concat(), all)
    }

    /// The floors from left to right, and the other shapes on their layers.
    pub(super) fn outlines(&mut self, supports: &Supports) -> (Vec<Outline>, Vec<Ring>) {
        let (mut parts, mut rest) = self.parts(supports);
        rest.retain(|ring| {
            !parts.iter().any(|part| part.points == ring.points && part.strokes == ring.strokes)
        });
        let mut floors = if parts.is_empty() { around(supports) } else { Vec::new() };
        // Shapes join if they are named as slabs, or share a layer. A footprint with no wall under
        // it, beside one that has walls, is a porch or a terrace and stays apart.
        let middles = &support_points(supports)[supports.columns.len()..];
        let is_named = |ring: &Ring| self.role_hints[ring.strokes[0]] == RoleHint::Is(Role::Slab);
        let is_any_named = parts.iter().any(is_named);
        let group_key = |ring: &Ring| {
            (!is_any_named)
                .then(|| (self.layer_of(ring), points_inside(&ring.points, middles).is_empty()))
        };
        while let Some(first) = parts.first().map(group_key) {
            let group: Vec<Ring> = parts.extract_if(.., |part| group_key(part) == first).collect();
            let polygons: Vec<Polygon> = group.iter().map(|part| part.points.clone()).collect();
            for region in shapes::fused(&polygons, self.gap / 10.0) {
                let is_part = |part: &&Ring| share_in(&part.points, &region[0]) > 0.5;
                let parts: Vec<Ring> = group.iter().filter(is_part).cloned().collect();
                floors.extend((!parts.is_empty()).then_some(Outline { region, parts }));
            }
        }
        let left = |floor: &Outline| bounds(floor.region[0].iter().copied()).0;
        floors.sort_by(|a, b| {
            left(a).x.round().total_cmp(&left(b).x.round()).then(left(a).y.total_cmp(&left(b).y))
        });
        (floors, rest)
    }

    /// The floor that was picked by a click, or else that has the most supports, or else the largest.
    pub(super) fn likeliest(&self, floors: &[Outline], supports: &Supports) -> Option<usize> {
        let support_points = support_points(supports);
        let rank = |floor: &Outline| {
            let is_chosen = floor.parts.iter().any(|part| self.is_chosen(part.strokes[0]));
            (
                is_chosen,
                points_inside(&floor.region[0], &support_points).len(),
                area(&floor.region[0]) as u64 / 1000,
            )
        };
        (0..floors.len()).rev().max_by_key(|&i| rank(&floors[i]))
    }
}
