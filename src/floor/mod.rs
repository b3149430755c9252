//! What follows from a floor's geometry alone, before any analysis: its supports, spans, beams and bars,
//! the joints at which it could punch, and its design sections.

pub mod joints;
pub mod members;
pub mod sections;
pub mod spans;
pub mod supports;
pub mod thresholds;

use crate::model::ModelFile;
use crate::standards::DesignCode;

/// The parts of a floor that every analysis needs. Bays and design sections are found only for the checks.
pub struct Structure<'a> {
    pub file: &'a ModelFile,
    pub supports: supports::Supports<'a>,
    pub beams: members::beams::Beams,
    pub bars: members::bars::Bars<'a>,
    pub joints: Vec<joints::Place>,
}

impl<'a> Structure<'a> {
    pub fn new(file: &'a ModelFile, code: &dyn DesignCode) -> Self {
        let supports = supports::Supports::new(file);
        Self {
            beams: members::beams::Beams::new(&supports, code),
            bars: members::bars::Bars::new(&supports, code),
            joints: joints::find(&supports),
            supports,
            file,
        }
    }
}
