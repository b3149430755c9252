//! The lines that a mesh must follow, snapped together and cut where they cross.

use super::SpatialIndex;
use crate::base::geometry::{Point, Segment, crossing, distance_to, nearest_on};
use crate::base::numeric::smallest;
use crate::model::joints::separates;

/// What a line represents, for the kinds that must be found again after meshing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tag {
    Support(usize),
    LineLoad,
}

#[derive(Debug, Clone)]
pub struct Line {
    pub ends: [usize; 2],
    pub tags: Vec<Tag>,
}

/// Lines that meet only at their ends, and isolated points.
pub struct Sketch {
    pub points: Vec<Point>,
    pub lines: Vec<Line>,
}

impl Sketch {
    pub fn segment(&self, line: &Line) -> Segment {
        (self.points[line.ends[0]], self.points[line.ends[1]])
    }

    pub fn push(&mut self, p: Point) -> usize {
        self.points.push(p);
        self.points.len() - 1
    }

    /// Cuts a line in two at `p`, and returns the new point.
    pub fn split(&mut self, line: usize, p: Point) -> usize {
        let point = self.push(p);
        let rest =
            Line { ends: [point, self.lines[line].ends[1]], tags: self.lines[line].tags.clone() };
        self.lines[line].ends[1] = point;
        self.lines.push(rest);
        point
    }
}

/// Builds a sketch. Earlier lines do not move; later lines snap to them, but never across a joint.
pub struct Snapper {
    pub sketch: Sketch,
    /// The centre lines of the joints.
    joints: Vec<Segment>,
    points: SpatialIndex,
    lines: SpatialIndex,
}

impl Snapper {
    pub fn new(joints: Vec<Segment>) -> Self {
        let sketch = Sketch { points: Vec::new(), lines: Vec::new() };
        Self { sketch, joints, points: SpatialIndex::default(), lines: SpatialIndex::default() }
    }

    fn segment(&self, line: usize) -> Segment {
        self.sketch.segment(&self.sketch.lines[line])
    }

    fn can_snap(&self, from: Point, to: Point) -> bool {
        !self.joints.iter().any(|&joint| separates(joint, from, to))
    }

    /// Adds a point at `p`, unless it can snap to an existing point or line within `snap`. Returns its index.
    pub fn point(&mut self, p: Point, snap: f64) -> usize {
        let points = &self.sketch.points;
        let gap = |&i: &usize| (points[i] - p).norm_squared();
        let is_near = |i: &usize| gap(i) <= 2.0 * snap * snap && self.can_snap(p, points[*i]);
        let near = self.points.along((p, p), 1.5 * snap).into_iter().filter(is_near);
        if let Some(known) = smallest(near, gap) {
            return known;
        }
        let feet =
            self.lines.along((p, p), snap).into_iter().map(|i| (i, nearest_on(p, self.segment(i))));
        let near = feet.filter(|&(_, foot)| (foot - p).norm() <= snap && self.can_snap(p, foot));
        match smallest(near, |(_, foot)| (foot - p).norm()) {
            Some((line, foot)) => self.split(line, foot),
            None => {
                self.points.insert(self.sketch.points.len(), (p, p), 0.0);
                self.sketch.push(p)
            }
        }
    }

    fn split(&mut self, line: usize, p: Point) -> usize {
        let (point, rest) = (self.sketch.split(line, p), self.sketch.lines.len() - 1);
        self.points.insert(point, (p, p), 0.0);
        self.lines.insert(rest, self.segment(rest), 0.0);
        point
    }

    /// Adds a line. Returns the points that it passes through after snapping, except the last.
    pub fn draw(&mut self, (from, to): Segment, snap: f64, tag: Option<Tag>) -> Vec<Point> {
        let mut pending = vec![[self.point(from, snap), self.point(to, snap)]];
        let mut passed = Vec::new();
        // Each waypoint shortens the remaining pieces, so this limit only guards against rounding errors.
        for _ in 0..4 * (self.sketch.points.len() + self.sketch.lines.len()) {
            let Some([a, b]) = pending.pop() else { break };
            if a == b {
                continue;
            }
            let path = (self.sketch.points[a], self.sketch.points[b]);
            let near = self.lines.along(path, snap);
            let is_same = |&&i: &&usize| [[a, b], [b, a]].contains(&self.sketch.lines[i].ends);
            if let Some(&same) = near.iter().find(is_same) {
                let line = &mut self.sketch.lines[same];
                line.tags.extend(tag.filter(|tag| !line.tags.contains(tag)));
            } else if let Some(stop) = self.waypoint_between(a, b, snap, &near) {
                pending.extend([[stop, b], [a, stop]]);
                continue;
            } else {
                self.lines.insert(self.sketch.lines.len(), path, 0.0);
                self.sketch.lines.push(Line { ends: [a, b], tags: tag.into_iter().collect() });
            }
            passed.push(path.0);
        }
        passed
    }

    /// A point that a line from `a` to `b` has to pass through: an existing point within `snap` of it,
    /// or its intersection with one of `lines`.
    fn waypoint_between(
        &mut self,
        a: usize,
        b: usize,
        snap: f64,
        lines: &[usize],
    ) -> Option<usize> {
        let points = &self.sketch.points;
        let path = (points[a], points[b]);
        let length = (path.1 - path.0).norm_squared();
        let gap = |&i: &usize| distance_to(points[i], path);
        let is_waypoint = |&i: &usize| {
            let p = points[i];
            i != a
                && i != b
                && (p - path.0).norm_squared().max((p - path.1).norm_squared()) < length
                && gap(&i) <= snap
                && self.can_snap(nearest_on(p, path), p)
        };
        if let Some(near) =
            smallest(self.points.along(path, snap).into_iter().filter(is_waypoint), gap)
        {
            return Some(near);
        }
        let (line, at) = lines.iter().find_map(|&i| {
            let is_apart = !self.sketch.lines[i].ends.iter().any(|&end| end == a || end == b);
            let t = crossing(path, self.segment(i)).filter(|_| is_apart)?;
            Some((i, path.0.lerp(&path.1, t)))
        })?;
        Some(self.split(line, at))
    }
}
