//! Placements in space, and curves as short lines.

use crate::base::geometry::{Point, heading, left_of};
use nalgebra::{Matrix3, Vector3};
use std::f64::consts::TAU;

pub type Point3 = Vector3<f64>;

pub fn flat(p: Point) -> Point3 {
    Point3::new(p.x, p.y, 0.0)
}

/// Where a block or an element stands. Its axes may be scaled and mirrored.
#[derive(Debug, Clone, Copy)]
pub struct Frame {
    pub axes: Matrix3<f64>,
    pub origin: Point3,
}

impl Frame {
    pub fn new(axes: [Point3; 3], origin: Point3) -> Self {
        Self { axes: Matrix3::from_columns(&axes), origin }
    }

    pub fn moved(origin: Point3) -> Self {
        Self { axes: Matrix3::identity(), origin }
    }

    /// The frame with this z axis whose x axis is nearest to `x`.
    pub fn upright(z: Point3, x: Point3, origin: Point3) -> Self {
        let z = z.try_normalize(1e-12).unwrap_or(Point3::z());
        let square = |x: Point3| (x - z * x.dot(&z)).try_normalize(1e-9);
        let x = square(x).or_else(|| square(Point3::y())).unwrap_or(Point3::x());
        Self::new([x, z.cross(&x), z], origin)
    }

    pub fn place(&self, p: Point3) -> Point3 {
        self.axes * p + self.origin
    }

    /// A frame that is given within this one.
    pub fn then(&self, inner: &Self) -> Self {
        Self { axes: self.axes * inner.axes, origin: self.place(inner.origin) }
    }
}

/// The anticlockwise turn from one angle to another. Equal angles are a whole turn apart.
pub fn sweep(from: f64, to: f64) -> f64 {
    let turn = (to - from).rem_euclid(TAU);
    if turn < 1e-9 { TAU } else { turn }
}

/// How many lines stand for a whole circle.
#[derive(Clone, Copy)]
pub struct Resolution(pub usize);

impl Resolution {
    /// The angles of an arc's corners. They fall on multiples of one step, so an arc keeps its
    /// extremes in x and y, and concentric arcs have parallel chords.
    pub fn angles(self, start: f64, sweep: f64) -> Vec<f64> {
        let (step, start) = (TAU / self.0 as f64, start.rem_euclid(TAU));
        let end = start + sweep.clamp(-TAU, TAU);
        let first = (start.min(end) / step + 0.25).ceil() as i32;
        let last = (start.max(end) / step - 0.25).floor() as i32;
        let mut between: Vec<f64> = (first..=last).map(|i| f64::from(i) * step).collect();
        if sweep < 0.0 {
            between.reverse();
        }
        [vec![start], between, vec![end]].concat()
    }

    pub fn arc(self, centre: Point, radii: [Point; 2], start: f64, sweep: f64) -> Vec<Point> {
        let at = |angle: f64| centre + radii[0] * angle.cos() + radii[1] * angle.sin();
        self.angles(start, sweep).into_iter().map(at).collect()
    }

    pub fn round(self, centre: Point, radius: f64, start: f64, sweep: f64) -> Vec<Point> {
        self.arc(centre, [Point::x() * radius, Point::y() * radius], start, sweep)
    }

    /// A polyline's points. A bulge is the tangent of a quarter of the angle of the arc that follows.
    pub fn bulged(self, corners: &[(Point, f64)], is_closed: bool) -> Vec<Point> {
        let mut points = Vec::new();
        for (i, &(a, bulge)) in corners.iter().enumerate() {
            points.push(a);
            let next = corners.get(i + 1).or(corners.first().filter(|_| is_closed));
            if let Some(&(b, _)) = next.filter(|next| bulge.abs() > 1e-6 && next.0 != a) {
                let centre = (a + b) / 2.0 + left_of(b - a) * (1.0 / bulge - bulge) / 4.0;
                let out = a - centre;
                let angles = self.angles(out.y.atan2(out.x), 4.0 * bulge.atan());
                let between = &angles[1..angles.len() - 1];
                points.extend(between.iter().map(|&angle| centre + heading(angle) * out.norm()));
            }
        }
        points
    }

    /// Fewer lines to a span where there are many spans.
    fn per_span(self, spans: usize) -> usize {
        (4 * self.0 / spans.max(1)).clamp(2, self.0 / 4)
    }

    /// A rational B-spline, by de Boor's algorithm. `None` if its knots do not fit its points.
    pub fn spline(
        self,
        degree: usize,
        knots: &[f64],
        points: &[Point3],
        weights: &[f64],
    ) -> Option<Vec<Point3>> {
        let count = points.len();
        if !(1..count.min(26)).contains(&degree) || knots.len() != count + degree + 1 {
            return None;
        }
        let weighted = |i: usize| points[i].push(1.0) * weights.get(i).copied().unwrap_or(1.0);
        let at = |span: usize, t: f64| {
            let mut mixed: Vec<_> = (span - degree..=span).map(weighted).collect();
            for round in 1..=degree {
                for j in (round..=degree).rev() {
                    let (low, high) = (knots[span - degree + j], knots[span + 1 + j - round]);
                    mixed[j] = mixed[j - 1].lerp(&mixed[j], (t - low) / (high - low));
                }
            }
            mixed[degree].xyz() / mixed[degree].w
        };
        let steps = if degree == 1 { 1 } else { self.per_span(count - degree) };
        let mut curve = Vec::new();
        for span in (degree..count).filter(|&span| knots[span + 1] > knots[span]) {
            let step = (knots[span + 1] - knots[span]) / steps as f64;
            let first = usize::from(!curve.is_empty());
            curve.extend((first..=steps).map(|i| at(span, knots[span] + step * i as f64)));
        }
        knots.is_sorted().then_some(curve)
    }

    /// The cubic spline through some points, by chord length. An end whose tangent is zero has no curvature.
    pub fn fitted(self, points: &[Point3], tangents: [Point3; 2], is_closed: bool) -> Vec<Point3> {
        let mut points = points.to_vec();
        points.dedup();
        if is_closed && points.len() > 1 && points.first() == points.last() {
            points.pop();
        }
        let count = points.len();
        if count < 2 {
            return points;
        }
        let spans = count - usize::from(!is_closed);
        let chord = |i: usize| points[(i + 1) % count] - points[i];
        let mut slopes = vec![Point3::zeros(); count];
        // Each pass at least halves the error in the equations for continuous curvature.
        for i in (0..20 * count).map(|i| i % count) {
            let (before, after) = ((i + count - 1) % count, (i + 1) % count);
            let (mut sum, mut weight) = (Point3::zeros(), 0.0);
            for (span, neighbour) in [(before, before), (i, after)] {
                if span < spans {
                    let length = chord(span).norm();
                    sum += (3.0 * chord(span) / length - slopes[neighbour]) / length;
                    weight += 2.0 / length;
                }
            }
            let end = [0, count - 1].iter().position(|&end| end == i && !is_closed);
            let given = end.and_then(|end| tangents[end].try_normalize(1e-12));
            slopes[i] = given.unwrap_or(sum / weight);
        }
        let steps = self.per_span(spans);
        let at = |k: usize| {
            let i = (k / steps).min(spans - 1);
            let (t, length) = ((k - i * steps) as f64 / steps as f64, chord(i).norm());
            let bow = slopes[i] * (1.0 - t) - slopes[(i + 1) % count] * t;
            points[i] + chord(i) * t * t * (3.0 - 2.0 * t) + bow * length * t * (1.0 - t)
        };
        (0..=spans * steps).map(at).collect()
    }
}
