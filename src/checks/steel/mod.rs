//! The steel that a floor needs, for the map of required steel and for the choice of bars.

pub mod requests;
pub mod required;
pub mod survey;
