//! EN 1992-1-1:2004.

mod materials;

pub use materials::*;
