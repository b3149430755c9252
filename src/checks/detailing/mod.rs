//! The codes' rules for bars: cover, spacing, minimum steel, and how far bars must run.

pub mod advice;
pub mod clear_spacing;
pub mod cover;
pub mod curtailment;
pub mod fire;
pub mod integrity;
pub mod main_bars;
