//! EN 1992-1-1:2004.

mod cracking;
mod detailing;
mod materials;
mod strength;
mod time;

pub use cracking::*;
pub use detailing::*;
pub use materials::*;
pub use strength::*;
pub use time::*;
