//! Many overlapping polygons as a few outlines. Each is laid on a grid of the sheet's pixels, so that
//! what is drawn stays small however many there are.

use crate::base::geometry::{self, Point};

/// The highest level laid on each pixel; 0 for none.
pub struct Raster {
    width: usize,
    height: usize,
    levels: Vec<u8>,
}

/// East, south, west and north on the sheet.
const STEPS: [(isize, isize); 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];

impl Raster {
    pub fn new(size: Point) -> Self {
        let (width, height) = (size.x.ceil() as usize, size.y.ceil() as usize);
        Self { width, height, levels: vec![0; width * height] }
    }

    /// Raises the pixels from `left` to `right` of a row, and at least one.
    fn raise(&mut self, row: usize, left: f64, right: f64, level: u8) {
        if right >= 0.0 && left < self.width as f64 {
            let from = (left.round() as usize).min(self.width - 1);
            let to = (right.round() as usize).clamp(from + 1, self.width);
            let pixels = &mut self.levels[row * self.width..][from..to];
            pixels.iter_mut().for_each(|pixel| *pixel = level.max(*pixel));
        }
    }

    /// Lays a polygon on the grid. One smaller than a pixel still marks one.
    pub fn lay(&mut self, polygon: &[Point], level: u8) {
        let (low, high) = geometry::bounds(polygon.iter().copied());
        if polygon.is_empty() || high.y < 0.0 || low.y >= self.height as f64 {
            return;
        }
        let rows = low.y.round() as usize..(high.y.round() as usize).min(self.height);
        if rows.is_empty() {
            self.raise(low.y as usize, low.x, high.x, level);
        }
        let mut crossings = Vec::new();
        for row in rows {
            let y = row as f64 + 0.5;
            let sides = geometry::sides(polygon).filter(|(a, b)| (a.y < y) != (b.y < y));
            crossings.clear();
            crossings.extend(sides.map(|(a, b)| a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x)));
            crossings.sort_by(f64::total_cmp);
            crossings.chunks_exact(2).for_each(|run| self.raise(row, run[0], run[1], level));
        }
    }

    /// For each corner of a pixel, a bit for each of [`STEPS`] that has the level on its right alone.
    fn edges(&self, level: u8) -> Vec<u8> {
        let stride = self.width + 1;
        let mut edges = vec![0; stride * (self.height + 1)];
        let is_in = |x: usize, y: usize| {
            x < self.width && y < self.height && self.levels[y * self.width + x] >= level
        };
        for y in 0..self.height {
            for x in (0..self.width).filter(|&x| is_in(x, y)) {
                let corner = y * stride + x;
                edges[corner] |= u8::from(!is_in(x, y.wrapping_sub(1)));
                edges[corner + 1] |= u8::from(!is_in(x + 1, y)) << 1;
                edges[corner + stride + 1] |= u8::from(!is_in(x, y + 1)) << 2;
                edges[corner + stride] |= u8::from(!is_in(x.wrapping_sub(1), y)) << 3;
            }
        }
        edges
    }

    /// The loops around the pixels at a level or above. Holes run the other way.
    pub fn outlines(&self, level: u8) -> Vec<Vec<Point>> {
        let (mut edges, stride, mut loops) = (self.edges(level), self.width + 1, Vec::new());
        for start in 0..edges.len() {
            let (mut ring, mut at, mut heading) = (Vec::new(), start, None);
            while edges[at] != 0 {
                let way = edges[at].trailing_zeros() as usize;
                if heading.replace(way) != Some(way) {
                    ring.push(Point::new((at % stride) as f64, (at / stride) as f64));
                }
                edges[at] ^= 1 << way;
                at = at.wrapping_add_signed(STEPS[way].0 + STEPS[way].1 * stride as isize);
            }
            loops.extend((!ring.is_empty()).then_some(ring));
        }
        loops
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outlines_enclose_the_union_of_what_is_laid() {
        let mut raster = Raster::new(Point::new(40.0, 30.0));
        let mut lay = |x, y, width, height, level| {
            raster
                .lay(&geometry::rectangle(Point::new(x, y), Point::new(width, height), 0.0), level)
        };
        lay(10.0, 10.0, 4.0, 4.0, 2);
        lay(10.0, 10.0, 10.0, 10.0, 1);
        // Half off the sheet, wholly off it, and far smaller than a pixel.
        lay(40.0, 20.0, 8.0, 6.0, 1);
        lay(-20.0, 5.0, 8.0, 6.0, 2);
        lay(25.2, 3.2, 0.01, 0.01, 2);
        let area = |level| {
            raster.outlines(level).iter().map(|ring| geometry::signed_area(ring)).sum::<f64>()
        };
        assert_eq!([1, 2, 3].map(area), [100.0 + 24.0 + 1.0, 16.0 + 1.0, 0.0]);
    }
}
