//! ACI 318-14 and 318-19 in their SI forms, for normal-weight concrete. The editions share their
//! clause numbers; a function that belongs to one has the year in its name.

mod materials;
mod service;
mod strength;

pub use materials::*;
pub use service::*;
pub use strength::*;
