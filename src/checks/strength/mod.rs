//! Strength under factored load: bending, shear, punching, beams and stability.

pub mod beams;
pub mod concentrated;
pub mod coverage;
pub mod flexure;
pub mod punching;
pub mod shear;
pub mod shedding;
pub mod stability;
pub mod transfer;
