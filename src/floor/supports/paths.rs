//! Straight paths over the slab: whether load can follow one, and what it meets.

use super::Supports;
use crate::base::geometry::{self, Point, Segment, crossing, reflect};
use crate::base::numeric::smallest;
use crate::floor::thresholds::DETOUR;

impl Supports<'_> {
    /// A place beyond the lines of symmetry, reflected back into the model.
    pub fn folded(&self, p: Point) -> Point {
        let fold = |p: Point, &(a, b): &Segment| {
            if (b - a).perp(&(p - a)) < 0.0 { reflect(p, (a, b)) } else { p }
        };
        self.mirrors.iter().fold(p, fold)
    }

    /// The pieces of a path that lie off the slab and off its mirror image. A path along an edge is on the slab.
    fn voids(&self, path: Segment) -> impl Iterator<Item = Segment> {
        let slab = &self.file.slab;
        let images = self
            .mirrors
            .iter()
            .flat_map(|&m| slab.edges().map(move |(a, b)| (reflect(a, m), reflect(b, m))));
        geometry::cut(path, slab.edges().chain(images)).into_iter().filter(move |&(a, b)| {
            let (off, length) = (slab.signed_distance(self.folded((a + b) / 2.0)), (b - a).norm());
            // A support may be drawn just off the slab.
            let is_end =
                (a == path.0 || (b - path.1).norm() < 1e-6) && length <= 2.0 * slab.tolerance();
            off > (length / 20.0).min(slab.tolerance()) && !is_end
        })
    }

    /// Whether load can get from one place to another, straight or round a small opening.
    pub fn is_joined(&self, path: Segment) -> bool {
        let slab = &self.file.slab;
        let can_be_bypassed = |(a, b): Segment| {
            let middle = (a + b) / 2.0;
            let Some(opening) = slab.openings.iter().find(|hole| geometry::contains(hole, middle))
            else {
                return false;
            };
            [1.0, -1.0].into_iter().any(|side| {
                let is_beside = |p: &Point| side * (path.1 - path.0).perp(&(p - path.0)) > 0.0;
                let corners: Vec<Point> = opening.iter().copied().filter(is_beside).collect();
                let is_closed = corners
                    .iter()
                    .any(|&p| geometry::signed_distance(p, &slab.outline) > -slab.thickness);
                let round =
                    geometry::girth(&geometry::hull([&corners[..], &[path.0, path.1]].concat()));
                !is_closed && round <= (1.0 + DETOUR) * (path.1 - path.0).norm()
            })
        };
        self.voids(path).all(can_be_bypassed)
    }

    fn ray(&self, from: Point, way: Point) -> Segment {
        let (low, high) = geometry::bounds(self.file.slab.outline.iter().copied());
        (from, from + way * 2.0 * (high - low).norm())
    }

    /// How far the slab runs from a place on it, along a unit vector.
    pub fn to_edge(&self, from: Point, way: Point) -> f64 {
        let ray = self.ray(from, way);
        (self.voids(ray).next().map_or(ray.1, |void| void.0) - from).norm()
    }

    /// The distance to the first of some lines that a ray meets without leaving the slab, and its index.
    pub fn to_first(
        &self,
        from: Point,
        way: Point,
        lines: impl Iterator<Item = Segment>,
    ) -> Option<(f64, usize)> {
        let (ray, more) = (self.ray(from, way), self.file.slab.tolerance());
        let met =
            lines.enumerate().filter(|(_, line)| line.0 != line.1).filter_map(|(i, (a, b))| {
                let overrun = (b - a).normalize() * more;
                let is_across = way.perp(&overrun).abs() > 0.02 * more;
                Some((
                    crossing(ray, (a - overrun, b + overrun)).filter(|_| is_across)?
                        * (ray.1 - from).norm(),
                    i,
                ))
            });
        smallest(met, |hit| hit.0).filter(|hit| self.is_joined((from, from + way * hit.0)))
    }

    /// How far it is to the next wall, beam or grid line.
    pub fn to_bay_edge(&self, from: Point, way: Point) -> Option<f64> {
        self.to_first(from, way, self.bay_edges.iter().copied()).map(|hit| hit.0)
    }
}
