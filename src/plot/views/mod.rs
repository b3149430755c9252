//! The charts and views that stand beside the plan.

pub mod bridge;
pub mod connection;
pub mod curves;
pub mod footfall;
pub mod history;
pub mod laboratory;
pub mod relief;
pub mod section;
pub mod solid;
