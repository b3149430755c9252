//! Utilisation over the plan, and the parts that no check covers.

use crate::base::geometry::{self, Point};
use crate::checks::results::Group;
use crate::checks::{CheckId, Patch, PlanResults};
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::contour::Scale;
use crate::plot::canvas::raster::Raster;
use crate::plot::canvas::sheet::{Colour, Sheet, blend, faded};

/// Where each band after the first begins. A utilisation of exactly 1 passes.
const STEPS: [f32; 6] = [0.25, 0.5, 0.75, 0.9, 1.0, 1.25];
const FIRST_FAILING: usize = 5;

/// Whether a patch is drawn: it belongs to the chosen check or, with none chosen, to any check. Cover
/// and spacing are usually at their limits everywhere and would hide the rest, so detailing is then
/// drawn only where it fails.
fn counts(patch: &Patch, topic: Option<CheckId>) -> bool {
    let is_informative = patch.check.group() != Group::Detailing || patch.utilisation > 1.0;
    topic.map_or(is_informative, |topic| patch.check == topic)
}

pub fn corners(patch: &Patch) -> impl Iterator<Item = Point> {
    patch.corners.iter().map(|&[x, y]| Point::new(x.into(), y.into()))
}

/// Blue within the limit and red beyond it. Returns the scale.
pub fn draw(
    sheet: &mut Sheet,
    camera: &Camera,
    plan: &PlanResults,
    topic: Option<CheckId>,
) -> Scale {
    let (theme, mut raster) = (sheet.theme, Raster::new(sheet.size));
    let mut polygon = Vec::new();
    for patch in plan.usage.iter().filter(|patch| counts(patch, topic)) {
        polygon.clear();
        polygon.extend(corners(patch).map(|p| camera.place(p)));
        raster.lay(&polygon, 1 + STEPS.partition_point(|&step| step < patch.utilisation) as u8);
    }
    let within = [0.08, 0.2, 0.36, 0.56, 0.8].map(|share| blend(theme.paper, theme.accent, share));
    let beyond = [0.6, 1.0].map(|share| blend(theme.paper, theme.alarm, share));
    let colours: Vec<Colour> = within.into_iter().chain(beyond).collect();
    for (band, &colour) in colours.iter().enumerate() {
        let loops = raster.outlines(band as u8 + 1);
        // A rim makes the smallest failing place plain.
        if band == FIRST_FAILING {
            loops.iter().for_each(|ring| sheet.ring(ring, theme.paper, 6.0));
            loops.iter().for_each(|ring| sheet.ring(ring, theme.alarm, 3.5));
        }
        sheet.fill_loops(&loops, colour);
    }
    let levels = [0.0].into_iter().chain(STEPS).chain([f32::INFINITY]);
    Scale { levels: levels.map(f64::from).collect(), colours }
}

pub fn uncovered(sheet: &mut Sheet, camera: &Camera, plan: &PlanResults) {
    if plan.uncovered.is_empty() {
        return;
    }
    let (colour, mut raster) = (sheet.theme.second, Raster::new(sheet.size));
    plan.uncovered.iter().for_each(|part| raster.lay(&camera.all(part), 1));
    let loops = raster.outlines(1);
    sheet.fill_loops(&loops, faded(blend(colour, sheet.theme.paper, 0.4), 0.85));
    for ring in &loops {
        sheet.ring(ring, colour, 2.0);
    }
    for ring in loops.iter().filter(|ring| geometry::signed_area(ring) > 0.0) {
        sheet.label_if_clear(geometry::mean(ring) - Point::y() * 14.0, "Not checked", colour);
    }
}
