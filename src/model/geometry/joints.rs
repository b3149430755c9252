//! The slab's edges, and its movement joints and narrow slots.

use crate::base::geometry::{self, Point, Segment, distance_to, left_of, nearest_on};
use crate::base::numeric::sorted;
use crate::model::format::{Seat, Slab, Wall};

/// A length in mm so small that it can only be a rounding error.
pub const HAIR: f64 = 1e-3;

/// A movement joint or slot: two edges that face each other across a narrow gap.
#[derive(Clone, Copy)]
struct Joint([Segment; 2]);

impl Joint {
    /// The part of two edges, each with the slab on its left, that is at most `widest` apart.
    fn between((a, b): Segment, (c, d): Segment, widest: f64) -> Option<Self> {
        let (length, along) = ((b - a).norm(), (b - a).normalize());
        if along.dot(&(d - c)) > -0.5 * (d - c).norm() {
            return None;
        }
        // The second edge runs back along the first, from `c` to `d`.
        let [far, near] = [c, d].map(|p| Point::new(along.dot(&(p - a)), (p - a).perp(&along)));
        let rate = (far.y - near.y) / (far.x - near.x);
        let width = |s: f64| near.y + rate * (s - near.x);
        let (mut start, mut end) = (near.x.max(0.0), far.x.min(length));
        if rate.abs() > 1e-9 {
            let [closed, wide] = [0.0, widest].map(|width| near.x + (width - near.y) / rate);
            (start, end) = (start.max(closed.min(wide)), end.min(closed.max(wide)));
        }
        let mean = width((start + end) / 2.0);
        let face = |share: f64| {
            [start, end].map(|s| a + along * s - left_of(along) * width(s) * share).into()
        };
        (HAIR < mean && mean <= widest && end - start > 2.0 * mean)
            .then(|| Self([face(0.0), face(1.0)]))
    }

    fn middle(&self) -> Segment {
        let [first, second] = self.0;
        ((first.0 + second.0) / 2.0, (first.1 + second.1) / 2.0)
    }

    /// Whether a point lies in the gap, and is not so close to one face that it was meant to be on it.
    fn contains_in_gap(&self, p: Point, tolerance: f64) -> bool {
        let [a, b] = self.0.map(|face| nearest_on(p, face));
        let clear = (p - a).norm().min((p - b).norm());
        (p - a).dot(&(b - p)) > 0.0 && clear > tolerance.min((b - a).norm() / 4.0)
    }
}

/// The boundary of the concrete, however the outline and openings were drawn, and its movement joints
/// up to a given width.
pub struct Edges<'a> {
    pub slab: &'a Slab,
    /// The boundary segments, each directed so that the concrete is on its left.
    sides: Vec<Segment>,
    joints: Vec<Joint>,
    pub tolerance: f64,
}

impl<'a> Edges<'a> {
    pub fn new(slab: &'a Slab, widest: f64) -> Self {
        let bounding = |(a, b): Segment| {
            let aside = left_of(b - a).try_normalize(HAIR)? * HAIR;
            match [aside, -aside].map(|aside| slab.contains((a + b) / 2.0 + aside)) {
                [true, false] => Some((a, b)),
                [false, true] => Some((b, a)),
                _ => None,
            }
        };
        let pieces = slab.edges().flat_map(|edge| geometry::cut(edge, slab.edges()));
        let sides: Vec<Segment> = pieces.filter_map(bounding).collect();
        let pairs = (0..sides.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let joints = pairs
            .filter_map(|(i, j)| Joint::between(sides[i], sides[j], widest))
            .filter(|joint| !slab.contains((joint.middle().0 + joint.middle().1) / 2.0))
            .collect();
        Self { slab, sides, joints, tolerance: slab.tolerance() }
    }

    /// The centre line of each joint, extended by `beyond` at both ends.
    pub fn centre_lines(&self, beyond: f64) -> impl Iterator<Item = Segment> {
        self.joints.iter().map(Joint::middle).map(move |(a, b)| {
            let on = (b - a).normalize() * beyond;
            (a - on, b + on)
        })
    }

    /// The ends of the joints' faces.
    pub fn face_ends(&self) -> impl Iterator<Item = Point> {
        self.joints.iter().flat_map(|joint| joint.0).flat_map(|(a, b)| [a, b])
    }

    /// Whether a movement joint separates two points.
    pub fn part(&self, p: Point, q: Point) -> bool {
        self.centre_lines(self.tolerance).any(|line| separates(line, p, q))
    }

    /// Whether a place is in a joint, and on neither side of it.
    pub fn is_in_joint(&self, p: Point) -> bool {
        self.joints.iter().any(|joint| joint.contains_in_gap(p, self.tolerance))
            && !self.slab.contains(p)
    }

    /// Whether a place is on the concrete, or within the tolerance of it.
    pub fn holds(&self, p: Point) -> bool {
        self.slab.contains(p) || self.sides.iter().any(|&s| distance_to(p, s) <= self.tolerance)
    }

    /// The lengths of a line that lie on the slab, in order.
    pub fn stretches(&self, line: Segment) -> Vec<Segment> {
        self.stretches_outside(line, &[])
    }

    /// The lengths of a line that lie on the slab, leaving out `parts`.
    fn stretches_outside(&self, line: Segment, parts: &[Segment]) -> Vec<Segment> {
        let corners = self.sides.iter().map(|side| side.0);
        let passed = corners.filter(|&p| distance_to(p, line) <= self.tolerance);
        let cuts = geometry::cut(line, self.sides.iter().copied());
        let ends = cuts.iter().chain(parts).flat_map(|&(a, b)| [a, b]);
        let stops: Vec<Point> = ends.chain(passed.map(|p| nearest_on(p, line))).collect();
        let mut stops = sorted(&stops, |&p| geometry::fraction_along(p, line));
        stops.dedup_by(|a, b| (*a - *b).norm() < HAIR);
        let mut found: Vec<Segment> = Vec::new();
        for pair in stops.windows(2) {
            let (a, middle, b) = (pair[0], (pair[0] + pair[1]) / 2.0, pair[1]);
            let is_left_out = parts.iter().any(|&part| distance_to(middle, part) < HAIR / 4.0);
            if !is_left_out && [a, middle, b].iter().all(|&p| self.holds(p)) {
                match found.last_mut().filter(|last| last.1 == a) {
                    Some(last) => last.1 = b,
                    None => found.push((a, b)),
                }
            }
        }
        found.retain(|(a, b)| (b - a).norm() > self.tolerance);
        found
    }

    /// Where a wall bears: along its axis where that is on the slab and, where the axis runs
    /// within a joint, along both faces if the wall is thick enough to reach them.
    pub fn seats(&self, wall: &Wall) -> Vec<Seat> {
        let (axis, reach) = ((wall.from, wall.to), wall.thickness.unwrap_or(0.0) / 2.0);
        let (mut seats, mut in_joints) = (Vec::new(), Vec::new());
        for joint in &self.joints {
            let (a, b) = (nearest_on(joint.middle().0, axis), nearest_on(joint.middle().1, axis));
            let gaps = |p: Point| joint.0.map(|face| distance_to(p, face));
            let is_along = |p: Point| {
                let width = distance_to(nearest_on(p, joint.0[0]), joint.0[1]);
                gaps(p).iter().all(|&gap| gap <= width + self.tolerance) && (b - a).norm() > width
            };
            if is_along(a) && is_along(b) && joint.contains_in_gap((a + b) / 2.0, self.tolerance) {
                in_joints.push((a, b));
                if gaps((a + b) / 2.0).iter().all(|&gap| gap <= reach) {
                    let lines = joint.0.map(|face| (nearest_on(a, face), nearest_on(b, face)));
                    seats.extend(lines.map(|line| Seat { line, share: 0.5 }));
                }
            }
        }
        let on_axis = self.stretches_outside(axis, &in_joints);
        on_axis.into_iter().map(|line| Seat { line, share: 1.0 }).chain(seats).collect()
    }
}

/// Whether two points lie clearly on opposite sides of a segment, with the line between them crossing
/// it.
pub fn separates(line: Segment, p: Point, q: Point) -> bool {
    let along = (line.1 - line.0).normalize();
    let [first, second] = [p, q].map(|place| along.perp(&(place - line.0)));
    first.min(second) < -HAIR / 4.0
        && first.max(second) > HAIR / 4.0
        && geometry::crossing(line, (p, q)).is_some()
}

impl Wall {
    /// The lengths along which it bears on the slab: its whole axis, unless it crosses an opening
    /// or stands in a joint.
    pub fn seats(&self) -> Vec<Seat> {
        match self.seats.is_empty() {
            true => vec![Seat { line: (self.from, self.to), share: 1.0 }],
            false => self.seats.clone(),
        }
    }
}
