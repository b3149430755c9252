//! The forces on a floor's design sections, beams and joints: for each load case, and in the worst
//! patterns of live load. The checks compare these with what the concrete and the bars resist.

pub mod elastic;
pub mod envelope;
mod forces;
pub mod loads;
pub mod patterns;
pub mod probes;
pub mod residual;

pub use forces::{BeamForces, FloorForces, JointForces, Linear, SectionForces};
