//! Finding the elements at or near a point.

use super::{Mesh, SpatialIndex};
use crate::base::geometry::{self, Point};
use crate::base::numeric::smallest;

impl Mesh {
    fn index(&self) -> &SpatialIndex {
        let bounds = |e: usize| geometry::bounds(self.rim_of(e).iter().map(|&i| self.nodes[i]));
        self.index.get_or_init(|| SpatialIndex::of_boxes((0..self.elements.len()).map(bounds)))
    }

    /// Every element that overlaps a box. Some that are only near it may be included.
    pub fn elements_in(&self, low: Point, high: Point) -> Vec<usize> {
        self.index().within(low, high)
    }

    /// Every element within `radius` of a point. Some that are farther may be included.
    pub fn elements_near(&self, p: Point, radius: f64) -> Vec<usize> {
        self.elements_in(p.add_scalar(-radius), p.add_scalar(radius))
    }

    /// The element that contains a point, or else the nearest element.
    pub fn locate(&self, p: Point) -> usize {
        self.nearest(p, |_| true).unwrap_or(0)
    }

    /// As [`Mesh::locate`], among the elements outside the columns.
    pub fn locate_flexible(&self, p: Point) -> usize {
        self.nearest(p, |e| self.elements[e].column.is_none()).unwrap_or(0)
    }

    /// The first element that contains a point, among those that are `allowed`.
    pub fn holder(&self, p: Point, allowed: impl Fn(usize) -> bool) -> Option<usize> {
        self.index().at(p).filter(|&e| allowed(e) && self.shape.holds(self.local(e, p))).min()
    }

    fn nearest(&self, p: Point, allowed: impl Fn(usize) -> bool) -> Option<usize> {
        if let Some(holder) = self.holder(p, &allowed) {
            return Some(holder);
        }
        let distance = |&e: &usize| geometry::distance_to_sides(p, &self.corners_of(e));
        let near = self.elements_near(p, self.size).into_iter().filter(|&e| allowed(e));
        smallest(near, distance)
            .filter(|e| distance(e) <= self.size)
            .or_else(|| smallest((0..self.elements.len()).filter(|&e| allowed(e)), distance))
    }

    /// The integration point nearest to a position, outside the rigid footprints of columns.
    pub fn nearest_point(&self, p: Point) -> usize {
        smallest(self.points_of(self.locate_flexible(p)), |&point| (self.point(point).0 - p).norm())
            .unwrap_or(0)
    }

    /// The node with a deflection that is nearest to a point.
    pub fn node_at(&self, p: Point) -> usize {
        let rim = self.rim_of(self.locate(p)).iter().copied();
        smallest(rim, |&node| (self.nodes[node] - p).norm()).unwrap_or(0)
    }
}
