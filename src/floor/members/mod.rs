//! The reinforcement of the slab, and the beams that act with it.

pub mod bars;
mod beam_bars;
mod beam_spans;
pub mod beams;
