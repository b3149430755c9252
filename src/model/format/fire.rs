//! The resistance to fire that a floor must have.

use super::records;
use crate::base::choices;
use crate::base::units::Kind::Ratio;
use crate::model::text::schema::quantity;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

records! {
    /// Asks for a check of fire resistance by the code's tables.
    #[derive(Default)]
    pub struct Fire {
        /// The time for which the floor must resist a standard fire from below, in minutes.
        #[schemars(transform = quantity(Ratio, 15.0, 240.0))]
        pub resistance: Option<f64>,
        /// Only ACI's tables depend on it.
        #[serde(default)]
        pub aggregate: Aggregate,
    }
}

choices! {
    #[derive(Default)]
    pub enum Aggregate { #[default] Siliceous, Carbonate }
}
