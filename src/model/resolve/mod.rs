//! From what the file says to what is analysed: load cases, tidied supports and placed bars.

pub mod bars;
mod cases;
pub mod tidy;
