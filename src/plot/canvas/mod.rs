//! What every drawing is made with: the sheet of marks, the camera, contours and rasters.

pub mod camera;
pub mod contour;
pub mod raster;
pub mod sheet;
