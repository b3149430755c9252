//! Polygons: booleans and offsets, fewer corners, and the rectangle or circle that one stands for.

use crate::base::geometry::{self, Point, bounds, distance_to, left_of, sides, signed_area};
use crate::base::numeric::{largest, smallest};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};

pub type Polygon = Vec<Point>;

/// An anticlockwise outline, and then its clockwise holes.
pub type Region = Vec<Polygon>;

type Contours = Vec<Vec<[f64; 2]>>;

fn contours(polygons: &[Polygon]) -> Contours {
    polygons.iter().map(|polygon| polygon.iter().map(|&p| p.into()).collect()).collect()
}

fn regions(shapes: Vec<Contours>) -> Vec<Region> {
    let polygon = |contour: Vec<[f64; 2]>| contour.into_iter().map(Point::from).collect();
    shapes.into_iter().map(|shape| shape.into_iter().map(polygon).collect()).collect()
}

/// In these operations, anticlockwise polygons are areas and clockwise ones are holes.
fn overlay(a: &[Polygon], b: &[Polygon], rule: OverlayRule) -> Vec<Region> {
    regions(contours(a).overlay(&contours(b), rule, FillRule::NonZero))
}

pub fn union(polygons: &[Polygon]) -> Vec<Region> {
    overlay(polygons, &[], OverlayRule::Subject)
}

/// What is inside an odd number of some loops.
pub fn even_odd(loops: &[Polygon]) -> Vec<Region> {
    regions(contours(loops).overlay(&contours(&[]), OverlayRule::Subject, FillRule::EvenOdd))
}

pub fn common(a: &[Polygon], b: &[Polygon]) -> Vec<Region> {
    overlay(a, b, OverlayRule::Intersect)
}

pub fn without(a: &[Polygon], b: &[Polygon]) -> Vec<Region> {
    overlay(a, b, OverlayRule::Difference)
}

/// With square corners; inward if `by` is negative.
pub fn offset(polygons: &[Polygon], by: f64) -> Vec<Region> {
    regions(contours(polygons).outline(&OutlineStyle::new(by).line_join(LineJoin::Miter(0.3))))
}

/// The union, with any crack narrower than `width` closed.
pub fn fused(polygons: &[Polygon], width: f64) -> Vec<Region> {
    let plain = union(polygons);
    if polygons.len() == 1 {
        return plain;
    }
    offset(&offset(&plain.concat(), width / 2.0).concat(), -width / 2.0)
}

pub fn area(polygon: &[Point]) -> f64 {
    signed_area(polygon).abs()
}

pub fn anticlockwise(mut polygon: Polygon) -> Polygon {
    if signed_area(&polygon) < 0.0 {
        polygon.reverse();
    }
    polygon
}

/// The fraction of an anticlockwise polygon that lies in another.
pub fn share_in(polygon: &Polygon, other: &Polygon) -> f64 {
    let [a, b] = [polygon, other].map(|p| bounds(p.iter().copied()));
    if (a.0 - b.1).max() >= 0.0 || (b.0 - a.1).max() >= 0.0 {
        return 0.0;
    }
    let both = common(std::slice::from_ref(polygon), std::slice::from_ref(other));
    both.iter().flatten().map(|ring| signed_area(ring)).sum::<f64>() / area(polygon)
}

/// Without the corners that stray less than `tolerance` from a side (Douglas and Peucker).
pub fn simplified(polygon: &[Point], tolerance: f64) -> Polygon {
    let count = polygon.len();
    // Starting from a true corner, which the lowest on the left is.
    let Some(first) = smallest(0..count, |&i| polygon[i].x + 1e-3 * polygon[i].y) else {
        return Vec::new();
    };
    let at = |i: usize| polygon[(first + i) % count];
    let (mut kept, mut pending) = (Vec::new(), vec![(0, count)]);
    while let Some((from, to)) = pending.pop() {
        // Of corners along a side that is parallel to the chord, an end is taken.
        let stray = |&i: &usize| distance_to(at(i), (at(from), at(to)));
        let lead = |i: &usize| stray(i) + 1e-6 * (at(*i) - at(from)).norm();
        // Halving a very long run bounds the work on a zigzag, and costs a corner at most.
        let halfway = (to - from > 4000).then_some((from + to) / 2);
        match halfway.or_else(|| largest(from + 1..to, lead).filter(|i| stray(i) > tolerance)) {
            Some(corner) => pending.extend([(corner, to), (from, corner)]),
            None => kept.push(at(from)),
        }
    }
    kept
}

/// The smallest rectangle around a polygon.
#[derive(Debug, Clone, Copy)]
pub struct Rectangle {
    pub centre: Point,
    pub size: Point,
    /// Radians, within 45° of x.
    pub angle: f64,
}

impl Rectangle {
    pub fn around(polygon: &[Point]) -> Self {
        let along = |direction: Point| {
            let turn = direction.y.atan2(direction.x);
            let quarter = std::f64::consts::FRAC_PI_2;
            let angle = turn - (turn / quarter).round() * quarter;
            let u = geometry::heading(angle);
            let [x, y] =
                [u, left_of(u)].map(|axis| geometry::extent(polygon.iter().copied(), axis));
            let centre = (u * (x.0 + x.1) + left_of(u) * (y.0 + y.1)) / 2.0;
            Self { centre, size: Point::new(x.1 - x.0, y.1 - y.0), angle }
        };
        // It lies along a side of the shape, so that a cross is not turned through 45°.
        let tried = sides(polygon).step_by(polygon.len().div_ceil(50).max(1));
        smallest(tried.map(|(a, b)| along(b - a)), |found| found.size.product())
            .unwrap_or_else(|| along(Point::x()))
    }

    pub fn corners(&self) -> Polygon {
        geometry::rectangle(self.centre, self.size, self.angle)
    }

    pub fn is_filled_by(&self, polygon: &[Point]) -> bool {
        area(polygon) > 0.95 * self.size.product()
    }

    /// The line along its middle, the long way.
    pub fn axis(&self) -> geometry::Segment {
        let u = geometry::heading(self.angle);
        let half = if self.size.x >= self.size.y { u } else { left_of(u) } * self.size.max() / 2.0;
        (self.centre - half, self.centre + half)
    }
}

/// The centre and diameter of a polygon that stands for a circle.
pub fn circle(polygon: &[Point]) -> Option<(Point, f64)> {
    let (area, centre) = geometry::area_and_centroid(polygon);
    let radius = crate::base::numeric::mean(polygon.iter().map(|p| (p - centre).norm()));
    let is_round = polygon.iter().all(|p| ((p - centre).norm() - radius).abs() < 0.02 * radius);
    let is_full = area > 0.95 * std::f64::consts::PI * radius * radius;
    (is_round && is_full).then_some((centre, 2.0 * radius))
}
