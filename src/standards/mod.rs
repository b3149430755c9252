//! What differs between the design codes. No other folder asks which code is in use.

mod aci;
mod ageing;
pub mod basis;
mod code;
mod combinations;
mod eurocode;
pub mod fire;
mod joints;
mod ledger;
mod materials;
#[cfg(test)]
pub mod tests;

pub use ageing::Ageing;
pub use code::*;

use crate::model::{Code, ModelFile, Stiffening};

/// A code's own law of tension stiffening.
pub fn law_of(code: Code) -> Stiffening {
    match code {
        Code::Ec2 => Stiffening::Ec2,
        Code::Aci19 => Stiffening::Bischoff,
        Code::Aci14 => Stiffening::Branson,
    }
}

/// The cover that is advised for a slab's small bars, if the floor has an exposure class.
pub fn usual_cover(file: &ModelFile) -> Option<f64> {
    file.exposure
        .map(|_| basis::Basis::of(file).design.cover(10.0, false, &mut Working::default())[1])
}
