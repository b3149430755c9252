//! Study tools, whose results enter no verdict: the analysis of one section, of one connection, and of a solid model.

pub mod connection;
pub mod laboratory;
pub mod solid;
pub mod strip;
