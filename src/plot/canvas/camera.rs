//! The mapping between plan coordinates and pixels.

use crate::base::geometry::{self, Point};

/// Maps plan coordinates in mm to pixels on the sheet.
#[derive(Debug, Clone, Copy)]
pub struct Camera {
    /// The place on the plan that is shown at `middle`.
    pub centre: Point,
    pub middle: Point,
    /// Pixels per mm.
    pub scale: f64,
}

impl Camera {
    /// Shows some places within a box on the sheet.
    pub fn fit(places: impl IntoIterator<Item = Point>, low: Point, high: Point) -> Self {
        let (from, to) = geometry::bounds(places);
        let scale =
            (high - low).component_div(&(to - from).sup(&Point::repeat(1e-3))).min().max(1e-12);
        Self { centre: (from + to) / 2.0, middle: (low + high) / 2.0, scale }
    }

    pub fn place(&self, p: Point) -> Point {
        self.middle + Point::new(p.x - self.centre.x, self.centre.y - p.y) * self.scale
    }

    pub fn world(&self, pixel: Point) -> Point {
        self.centre + Point::new(pixel.x - self.middle.x, self.middle.y - pixel.y) / self.scale
    }

    pub fn all(&self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|&p| self.place(p)).collect()
    }

    pub fn closed(&self, points: &[Point]) -> Vec<Point> {
        points.iter().chain(points.first()).map(|&p| self.place(p)).collect()
    }
}
