//! Reading and writing text: JSON, quantities with units, links and tables of test readings.

mod clean;
pub mod findings;
pub mod json;
pub mod kind;
pub mod link;
pub mod quantity;
pub mod read;
pub mod readings;
pub mod schema;
