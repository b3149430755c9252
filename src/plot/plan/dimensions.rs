//! Chains of dimensions below the plan and to its right, for a printed report.

use crate::base::geometry::{self, Point};
use crate::base::numeric::sorted;
use crate::base::units::Units;
use crate::model::ModelFile;
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::sheet::{Align, Sheet, width_of};

/// The room that the chains need to the right of the slab and below it, in pixels.
pub const MARGIN: Point = Point::new(74.0, 42.0);
/// From the slab to a chain, in pixels.
const STAND_OFF: f64 = 20.0;
/// An outline with more corners than this is curved, and only its extremes are dimensioned.
const MOST_CORNERS: usize = 16;

/// The positions to dimension along an axis: the slab's edges, and its grid lines or else its supports.
fn stations(file: &ModelFile, axis: usize) -> Vec<f64> {
    let (outline, grid) = (&file.slab.outline, file.grid.axes()[axis]);
    let (low, high) = geometry::bounds(outline.iter().copied());
    let corners = outline.iter().filter(|_| outline.len() <= MOST_CORNERS).copied();
    let supports = file.supports.iter().filter(|_| grid.is_empty());
    let ends = supports.flat_map(|support| <[Point; 2]>::from(support.line()));
    let places = [low, high].into_iter().chain(corners).chain(ends).map(|p| p[axis]);
    let on_slab = grid.iter().map(|line| line.at).filter(|at| (low[axis]..high[axis]).contains(at));
    let mut all = sorted(&places.chain(on_slab).collect::<Vec<_>>(), |at| *at);
    all.dedup_by(|a, b| (*a - *b).abs() < 1.0);
    all
}

/// Draws both chains. A length that is too short to label is merged with the next, except at the
/// slab's edges, where its label goes outside the chain.
pub fn draw(sheet: &mut Sheet, camera: &Camera, file: &ModelFile, units: Units) {
    let colour = sheet.theme.ink;
    let corner = geometry::bounds(camera.all(&file.slab.outline)).1.add_scalar(STAND_OFF);
    for axis in 0..2 {
        let place = |at: f64| {
            let mut pixel = corner;
            pixel[axis] = camera.place(Point::repeat(at))[axis];
            pixel
        };
        let has_room = |from: f64, to: f64| {
            let needed = if axis == 0 { width_of(&units.dimension(to - from)) + 4.0 } else { 15.0 };
            (to - from) * camera.scale > needed
        };
        let (all, mut kept) = (stations(file, axis), Vec::<f64>::new());
        for (i, &at) in all.iter().enumerate() {
            if i < 2 || i + 1 == all.len() || kept.last().is_some_and(|&last| has_room(last, at)) {
                kept.push(at);
            }
        }
        sheet.line(kept.iter().map(|&at| place(at)), colour, 0.6);
        let tick = Point::new(3.0, -3.0);
        kept.iter().for_each(|&at| sheet.line([place(at) - tick, place(at) + tick], colour, 1.0));
        for (i, pair) in kept.windows(2).enumerate() {
            let (text, middle) =
                (units.dimension(pair[1] - pair[0]), place((pair[0] + pair[1]) / 2.0));
            let outward = match (has_room(pair[0], pair[1]), i) {
                (true, _) => 0.0,
                (false, 0) => -1.0,
                (false, _) => 1.0,
            };
            match axis {
                0 => sheet.text(
                    middle + Point::new(outward * 12.0, 11.0),
                    text,
                    colour,
                    Align::Centre,
                ),
                _ => {
                    sheet.text(middle + Point::new(7.0, -outward * 5.0), text, colour, Align::Left)
                }
            }
        }
    }
}
