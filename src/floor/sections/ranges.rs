//! Cutting a line into the stretches that sections may span.

use crate::base::Direction;
use crate::base::geometry::{self, Point, Segment, extent, left_of};
use crate::base::numeric::sorted;
use crate::floor::supports::Supports;
use crate::floor::thresholds::SLIVER;
use crate::model::Slab;

/// Along a direction's bars, and across them.
#[derive(Clone, Copy)]
pub struct Axes {
    pub u: Point,
    pub v: Point,
}

/// From the lower end of a stretch to the higher.
pub type Range = (f64, f64);

impl Axes {
    pub fn new(direction: Direction, rebar_angle: f64) -> Self {
        let u = direction.axis(rebar_angle);
        Self { u, v: left_of(u) }
    }

    pub fn at(&self, u: f64, v: f64) -> Point {
        self.u * u + self.v * v
    }

    pub fn rectangle(&self, u: Range, v: Range) -> Vec<Point> {
        vec![self.at(u.0, v.0), self.at(u.1, v.0), self.at(u.1, v.1), self.at(u.0, v.1)]
    }

    pub fn bounds(&self, points: &[Point]) -> (Range, Range) {
        (extent(points.iter().copied(), self.u), extent(points.iter().copied(), self.v))
    }
}

pub fn widened((low, high): Range, by: f64) -> Range {
    (low - by, high + by)
}

/// A line, measured from its start.
#[derive(Clone, Copy)]
pub struct MeasuredLine {
    pub line: Segment,
    pub length: f64,
}

impl MeasuredLine {
    pub fn new(line: Segment) -> Self {
        Self { line, length: (line.1 - line.0).norm() }
    }

    pub fn at(&self, t: f64) -> Point {
        self.line.0.lerp(&self.line.1, t / self.length)
    }

    pub fn part(&self, (from, to): Range) -> Segment {
        (self.at(from), self.at(to))
    }

    /// Where it lies in a convex polygon that is grown by `margin`.
    pub fn within(&self, polygon: &[Point], margin: f64) -> Option<Range> {
        geometry::interval(self.line, polygon, margin)
            .map(|(a, b)| (a * self.length, b * self.length))
    }

    pub fn on_slab(&self, slab: &Slab) -> Vec<Range> {
        let mut runs: Vec<Range> = Vec::new();
        for (a, b) in geometry::cut(self.line, slab.edges())
            .into_iter()
            .filter(|(a, b)| slab.contains((a + b) / 2.0))
        {
            let (from, to) = ((a - self.line.0).norm(), (b - self.line.0).norm());
            match runs.last_mut().filter(|last| from - last.1 < 1e-6) {
                Some(last) => last.1 = to,
                None => runs.push((from, to)),
            }
        }
        runs
    }

    /// The stretches on the slab and clear of some obstacles, each grown by its margin. A sliver is kept
    /// only if it is all the slab that there is.
    pub fn clear(&self, supports: &Supports, obstacles: &[(Vec<Point>, f64)]) -> Vec<Range> {
        let blocked: Vec<Range> =
            obstacles.iter().filter_map(|(shape, margin)| self.within(shape, *margin)).collect();
        let least =
            |run: Range| (SLIVER * supports.h).min((run.1 - run.0) / 2.0).max(supports.h / 20.0);
        let left = |run: Range| {
            without(run, &blocked).into_iter().filter(move |part| part.1 - part.0 >= least(run))
        };
        self.on_slab(&supports.file.slab).into_iter().flat_map(left).collect()
    }

    /// A stretch, cut at those of some lines that leave no sliver.
    pub fn split(&self, run: Range, cutting_lines: &[Segment], sliver: f64) -> Vec<Range> {
        let met = cutting_lines
            .iter()
            .filter_map(|&cutting_line| geometry::crossing(self.line, cutting_line))
            .map(|t| t * self.length);
        let met: Vec<f64> = met.filter(|&t| t > run.0 + sliver && t < run.1 - sliver).collect();
        let is_alone =
            |t: &&f64| met.iter().all(|other| !(1.0..sliver).contains(&(*other - **t).abs()));
        let mut stops = sorted(
            &met.iter().filter(is_alone).chain([&run.0, &run.1]).copied().collect::<Vec<_>>(),
            |&t| t,
        );
        stops.dedup_by(|a, b| *a - *b < 1.0);
        stops.windows(2).map(|pair| (pair[0], pair[1])).collect()
    }
}

pub fn overlap(a: Range, b: Range) -> Option<Range> {
    Some((a.0.max(b.0), a.1.min(b.1))).filter(|part| part.0 < part.1)
}

/// What is left of a range outside some others.
pub fn without(range: Range, others: &[Range]) -> Vec<Range> {
    let inside: Vec<Range> = others.iter().filter_map(|&other| overlap(range, other)).collect();
    let (mut left, mut from) = (Vec::new(), range.0);
    for (start, end) in sorted(&inside, |other| other.0).into_iter().chain([(range.1, range.1)]) {
        left.extend((start > from).then_some((from, start)));
        from = from.max(end);
    }
    left
}

/// An odd number of equal parts, so that one lies at the middle, each about `widest` at most.
pub fn equal_parts((from, to): Range, widest: f64) -> impl Iterator<Item = Range> {
    // The margin keeps round dimensions away from the step between two counts.
    let count = 2.0 * (((to - from) / widest - 1.17) / 2.0).ceil().clamp(0.0, 500.0) + 1.0;
    let at = move |i: u32| from + (to - from) * f64::from(i) / count;
    (0..count as u32).map(move |i| (at(i), at(i + 1)))
}

/// Overlapping windows of one width, from one end of a range to the other and with one at its middle.
pub fn windows((from, to): Range, width: f64) -> impl Iterator<Item = Range> {
    let (width, travel) = (width.min(to - from), (to - from - width).max(0.0));
    let steps = 2.0 * (1.5 * travel / width - 0.07).ceil().clamp(0.0, 1000.0);
    (0..=steps as u32)
        .map(move |i| from + travel * f64::from(i) / steps.max(1.0))
        .map(move |start| (start, start + width))
}
