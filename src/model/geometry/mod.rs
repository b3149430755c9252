//! The model's parts as shapes on the plan, and the slab's edges and joints.

pub mod joints;
mod shapes;
