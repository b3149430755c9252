//! What follows from a floor's geometry alone, before any analysis: its supports, spans, beams and bars,
//! the joints at which it could punch, and its design sections.

pub mod joints;
pub mod members;
pub mod sections;
pub mod spans;
pub mod supports;
pub mod thresholds;

use crate::base::geometry::{self, Point};
use crate::model::ModelFile;
use crate::standards::DesignCode;

/// The parts of a floor that every analysis needs. Bays and design sections are found only for the checks.
pub struct Structure<'a> {
    pub file: &'a ModelFile,
    pub supports: supports::Supports<'a>,
    pub beams: members::beams::Beams,
    pub bars: members::bars::Bars<'a>,
    pub joints: Vec<joints::Place>,
    /// For each of the slab's zones, the thickness that counts for strength in bending.
    bending_thicknesses: Vec<f64>,
}

impl<'a> Structure<'a> {
    pub fn new(file: &'a ModelFile, code: &dyn DesignCode) -> Self {
        let supports = supports::Supports::new(file);
        let joints = joints::find(&supports);
        Self {
            beams: members::beams::Beams::new(&supports, code),
            bars: members::bars::Bars::new(&supports, code),
            bending_thicknesses: joints::bending_thicknesses(file, &joints, code),
            joints,
            supports,
            file,
        }
    }

    /// The bars at a place, in the thickness that counts there for strength in bending.
    pub fn bending_stack(&self, p: Point) -> members::bars::BarStack {
        let slab = &self.file.slab;
        let stack = self.bars.stack(p, slab.thickness_at(p));
        match slab.zones.iter().rposition(|zone| geometry::contains(&zone.polygon, p)) {
            Some(zone) => stack.counting(self.bending_thicknesses[zone]),
            None => stack,
        }
    }
}
