//! The map of the footfall response factor, with a line around any part that is over its limit.

use crate::analysis::footfall::FootfallMap;
use crate::base::geometry::Point;
use crate::base::units::figures;
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::contour::{Scale, region};
use crate::plot::canvas::sheet::Sheet;

/// Fills the plan with contours of the response factor. Returns their scale, and the peak with its label.
pub fn draw(sheet: &mut Sheet, camera: &Camera, found: &FootfallMap) -> (Scale, (Point, String)) {
    let (mesh, worst) = (&found.modal.mesh, &found.result.worst);
    let (scale, facets) =
        (Scale::new((0.0, worst.response), 1.0, false, &sheet.theme), mesh.facets());
    for (i, &colour) in scale.colours.iter().enumerate() {
        let level = if i == 0 { f64::NEG_INFINITY } else { scale.levels[i] };
        let loops = region(mesh, &facets, &found.factors, level);
        sheet.fill_loops(&loops.iter().map(|ring| camera.all(ring)).collect::<Vec<_>>(), colour);
    }
    for ring in
        found.result.limit.iter().flat_map(|&limit| region(mesh, &facets, &found.factors, limit))
    {
        sheet.ring(&camera.all(&ring), sheet.theme.paper, 4.0);
        sheet.ring(&camera.all(&ring), sheet.theme.alarm, 2.0);
    }
    (scale, (worst.at.into(), format!("R = {}", figures(worst.response, 2))))
}
