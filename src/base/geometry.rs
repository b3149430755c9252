//! Plane geometry with tolerances: drawn slabs are full of points that only nearly coincide.

use nalgebra::Vector2;

/// A position or a vector on the plan, in mm.
pub type Point = Vector2<f64>;

/// A straight line between two points.
pub type Segment = (Point, Point);

/// The sine of an angle too small to tell two directions apart.
pub const IN_LINE: f64 = 2e-3;

/// The vector rotated 90° anticlockwise.
pub fn left_of(v: Point) -> Point {
    Point::new(-v.y, v.x)
}

/// The unit vector `angle` radians anticlockwise from x.
pub fn heading(angle: f64) -> Point {
    Point::new(angle.cos(), angle.sin())
}

/// The sides of a polygon, including the closing one.
pub fn sides(polygon: &[Point]) -> impl Iterator<Item = Segment> + Clone + '_ {
    (0..polygon.len()).map(|i| (polygon[i], polygon[(i + 1) % polygon.len()]))
}

/// The area of a polygon, which is positive if it is anticlockwise.
pub fn signed_area(polygon: &[Point]) -> f64 {
    sides(polygon).map(|(a, b)| (a - polygon[0]).perp(&(b - polygon[0]))).sum::<f64>() / 2.0
}

pub fn mean(points: &[Point]) -> Point {
    points.iter().sum::<Point>() / points.len() as f64
}

/// The lower left and upper right corners of the bounding box of some points.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> (Point, Point) {
    let empty = (Point::repeat(f64::INFINITY), Point::repeat(f64::NEG_INFINITY));
    points.into_iter().fold(empty, |(low, high), p| (low.inf(&p), high.sup(&p)))
}

/// How far along the segment, from 0 to 1, its nearest point to `p` lies.
pub fn fraction_along(p: Point, (a, b): Segment) -> f64 {
    let length_squared = (b - a).norm_squared();
    if length_squared == 0.0 {
        0.0
    } else {
        ((p - a).dot(&(b - a)) / length_squared).clamp(0.0, 1.0)
    }
}

pub fn nearest_on(p: Point, segment: Segment) -> Point {
    segment.0.lerp(&segment.1, fraction_along(p, segment))
}

pub fn distance_to(p: Point, segment: Segment) -> f64 {
    (p - nearest_on(p, segment)).norm()
}

pub fn distance_to_sides(p: Point, polygon: &[Point]) -> f64 {
    sides(polygon).map(|side| distance_to(p, side)).fold(f64::INFINITY, f64::min)
}

/// Whether a point is inside a polygon, by the even-odd rule. A point on a side may count as either.
pub fn contains(polygon: &[Point], p: Point) -> bool {
    let crossed = |&(a, b): &Segment| {
        (a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    sides(polygon).filter(crossed).count() % 2 == 1
}

/// The distance to a polygon's sides, negative inside it.
pub fn signed_distance(p: Point, polygon: &[Point]) -> f64 {
    distance_to_sides(p, polygon) * if contains(polygon, p) { -1.0 } else { 1.0 }
}

/// How far along the first segment, from 0 to 1, the second one meets it.
pub fn crossing((a, b): Segment, (c, d): Segment) -> Option<f64> {
    let (u, v) = (b - a, d - c);
    let determinant = u.perp(&v);
    if determinant.abs() <= 1e-12 * u.norm() * v.norm() {
        return None;
    }
    let (s, t) = ((c - a).perp(&v) / determinant, (c - a).perp(&u) / determinant);
    let within = |x: f64| (-1e-9..=1.0 + 1e-9).contains(&x);
    (within(s) && within(t)).then(|| s.clamp(0.0, 1.0))
}

/// The pieces into which other segments cut one.
pub fn cut(segment: Segment, cutters: impl Iterator<Item = Segment>) -> Vec<Segment> {
    let mut cuts: Vec<f64> = cutters.filter_map(|other| crossing(segment, other)).collect();
    cuts.extend([0.0, 1.0]);
    cuts = crate::base::numeric::sorted(&cuts, |&t| t);
    cuts.dedup_by(|a, b| *a - *b < 1e-12);
    let at = |t: f64| segment.0.lerp(&segment.1, t);
    cuts.windows(2).map(|pair| (at(pair[0]), at(pair[1]))).collect()
}

/// The part of any polygon inside a convex, anticlockwise window (Sutherland and Hodgman).
/// Separate parts come back joined by edges of no width, which integrate to nothing.
/// This runs for every element under every load, and i_overlay takes seven times as long.
pub fn clip(polygon: &[Point], window: &[Point]) -> Vec<Point> {
    sides(window).fold(polygon.to_vec(), |subject, (a, b)| {
        let depth = |p: Point| (b - a).perp(&(p - a));
        let mut kept = Vec::new();
        for (p, q) in sides(&subject) {
            if depth(p) >= 0.0 {
                kept.push(p);
            }
            if (depth(p) >= 0.0) != (depth(q) >= 0.0) {
                kept.push(p.lerp(&q, depth(p) / (depth(p) - depth(q))));
            }
        }
        kept
    })
}

/// The fraction of a polygon's area that lies inside a window, as for [`clip`].
pub fn share_within(polygon: &[Point], window: &[Point]) -> f64 {
    signed_area(&clip(polygon, window)) / signed_area(polygon)
}

/// Sample points along a line: the midpoints of equal divisions that are at most `step` long.
pub fn spread((a, b): Segment, step: f64) -> impl Iterator<Item = Point> {
    let count = ((b - a).norm() / step).ceil().clamp(1.0, 2000.0);
    (0..count as u32).map(move |i| a.lerp(&b, (f64::from(i) + 0.5) / count))
}

/// The mirror image of a point in a line.
pub fn reflect(p: Point, (a, b): Segment) -> Point {
    let normal = left_of(b - a).normalize();
    p - normal * 2.0 * normal.dot(&(p - a))
}

/// The convex hull, anticlockwise, with no corner in line with its neighbours (Andrew's method).
pub fn hull(mut points: Vec<Point>) -> Vec<Point> {
    // x is rounded, so that points on a side parallel to y are sorted by y despite rounding errors.
    points = crate::base::numeric::sorted(&crate::base::numeric::sorted(&points, |p| p.y), |p| {
        (p.x * 1e4).round()
    });
    let half = |points: &mut dyn Iterator<Item = &Point>| {
        let mut chain: Vec<Point> = Vec::new();
        for &p in points {
            while let [.., a, b] = chain[..]
                && (b - a).perp(&(p - b)) <= 1e-4 * (p - a).norm()
            {
                chain.pop();
            }
            chain.push(p);
        }
        chain.pop();
        chain
    };
    [half(&mut points.iter()), half(&mut points.iter().rev())].concat()
}

/// An anticlockwise rectangle about `centre`, rotated by `angle` radians.
pub fn rectangle(centre: Point, size: Point, angle: f64) -> Vec<Point> {
    let (u, v) = (heading(angle) * size.x / 2.0, left_of(heading(angle)) * size.y / 2.0);
    vec![centre - u - v, centre + u - v, centre + u + v, centre - u + v]
}

/// The regular polygon with the area of a circle.
pub fn circle(centre: Point, diameter: f64, corners: usize) -> Vec<Point> {
    let step = std::f64::consts::TAU / corners as f64;
    let radius = diameter / 2.0 * (step / step.sin()).sqrt();
    (0..corners).map(|i| centre + heading(step * i as f64) * radius).collect()
}

/// Clips a point, a line or a polygon to the half-plane through `origin` that `inward` points into.
/// Anything on the dividing line belongs to just one of the two half-planes.
pub fn beyond(shape: &[Point], origin: Point, inward: Point) -> Vec<Point> {
    let depth = |p: Point| (p - origin).dot(&inward);
    let is_in = |p: Point| depth(p) > 0.0 || (depth(p) == 0.0 && (inward.x, inward.y) < (0.0, 0.0));
    let mut kept = Vec::new();
    for (i, (p, q)) in sides(shape).enumerate() {
        kept.extend(is_in(p).then_some(p));
        if is_in(p) != is_in(q) && (shape.len() > 2 || i == 0) {
            kept.push(p.lerp(&q, depth(p) / (depth(p) - depth(q))));
        }
    }
    kept
}

/// The area and centroid of an anticlockwise polygon.
pub fn area_and_centroid(polygon: &[Point]) -> (f64, Point) {
    let Some(&first) = polygon.first() else { return (0.0, Point::zeros()) };
    let fans =
        sides(polygon).map(|(a, b)| (a + b - 2.0 * first) * (a - first).perp(&(b - first)) / 6.0);
    let area = signed_area(polygon);
    (area, if area == 0.0 { first } else { first + fans.sum::<Point>() / area })
}

/// The length of a polygon's perimeter.
pub fn girth(polygon: &[Point]) -> f64 {
    sides(polygon).map(|(a, b)| (b - a).norm()).sum()
}

/// The greatest distance between two of some points.
pub fn diameter(points: &[Point]) -> f64 {
    points
        .iter()
        .flat_map(|a| points.iter().map(move |b| (b - a).norm_squared()))
        .fold(0.0, f64::max)
        .sqrt()
}

/// The least and greatest coordinates of some points, measured along a direction.
pub fn extent(points: impl Iterator<Item = Point>, along: Point) -> (f64, f64) {
    let widen =
        |(low, high): (f64, f64), p: Point| (low.min(p.dot(&along)), high.max(p.dot(&along)));
    points.fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

/// The anticlockwise rectangle that extends given distances to the left and right of a line.
pub fn band((a, b): Segment, [left, right]: [f64; 2]) -> Vec<Point> {
    let across = left_of(b - a).try_normalize(1e-12).unwrap_or_default();
    vec![a - across * right, b - across * right, b + across * left, a + across * left]
}

/// The distance between two polygons; zero if they overlap.
pub fn gap(a: &[Point], b: &[Point]) -> f64 {
    if sides(a).any(|own| sides(b).any(|other| crossing(own, other).is_some())) {
        return 0.0;
    }
    let corners =
        a.iter().map(|&p| signed_distance(p, b)).chain(b.iter().map(|&p| signed_distance(p, a)));
    corners.fold(f64::INFINITY, f64::min).max(0.0)
}

/// The start and end, as fractions of its length, of the part of a line that is inside a convex,
/// anticlockwise polygon whose sides are moved out by `margin`.
pub fn interval((from, to): Segment, polygon: &[Point], margin: f64) -> Option<(f64, f64)> {
    let (mut first, mut last) = (0.0f64, 1.0f64);
    for (a, b) in sides(polygon) {
        let Some(inward) = left_of(b - a).try_normalize(1e-12) else { continue };
        let [start, end] = [from, to].map(|p| (p - a).dot(&inward) + margin);
        match (start >= 0.0, end >= 0.0) {
            (false, false) => return None,
            (false, true) => first = first.max(start / (start - end)),
            (true, false) => last = last.min(start / (start - end)),
            (true, true) => {}
        }
    }
    (first < last).then_some((first, last))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polygon(points: &[[f64; 2]]) -> Vec<Point> {
        points.iter().map(|&p| p.into()).collect()
    }

    #[test]
    fn a_window_across_both_arms_of_a_u_keeps_only_the_arms() {
        let u = polygon(&[
            [0., 0.],
            [3., 0.],
            [3., 3.],
            [2., 3.],
            [2., 1.],
            [1., 1.],
            [1., 3.],
            [0., 3.],
        ]);
        let window = rectangle(Point::new(1.5, 2.5), Point::new(9.0, 1.0), 0.0);
        assert!((signed_area(&clip(&u, &window)) - 2.0).abs() < 1e-12);
        assert_eq!(signed_distance(Point::new(1.5, 2.0), &u), 0.5);
        assert_eq!(signed_distance(Point::new(0.25, 2.0), &u), -0.25);
    }

    #[test]
    fn a_round_column_keeps_its_area() {
        let area = signed_area(&circle(Point::new(7.0, 3.0), 2.0, 8));
        assert!((area - std::f64::consts::PI).abs() < 1e-12);
    }
}
