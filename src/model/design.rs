//! The parts of a model file that only the code checks read.

use super::format::{choices, records};
use super::schema::quantity;
use super::units::Kind::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

records! {
    /// Creep, shrinkage and the history of loading.
    #[derive(Default)]
    pub struct LongTerm {
        /// The final creep coefficient. Default: computed.
        #[schemars(transform = quantity(Ratio, 0.0, 10.0))]
        pub creep: Option<f64>,
        /// The final shrinkage strain, positive. Default: computed.
        #[schemars(transform = quantity(Ratio, 0.0, 0.003))]
        pub shrinkage: Option<f64>,
        #[schemars(transform = quantity(Percent, 20.0, 100.0))]
        pub humidity: Option<f64>,
        #[schemars(transform = quantity(Days, 1.0, 3650.0))]
        pub age_at_loading: Option<f64>,
        pub cement: Option<Cement>,
        /// The sustained share of the live load.
        #[schemars(transform = quantity(Ratio, 0.0, 1.0))]
        pub psi2: Option<f64>,
        #[schemars(transform = quantity(Days, 1.0, 3650.0))]
        pub age_at_finishes: Option<f64>,
    }

    /// Deflection limits are the n of span/n.
    #[derive(Default)]
    pub struct Limits {
        /// Default: found from the supports.
        #[schemars(transform = quantity(Span, 10.0, 1e6))]
        pub span: Option<f64>,
        #[schemars(transform = quantity(Ratio, 10.0, 1e5))]
        pub total: Option<f64>,
        #[schemars(transform = quantity(Ratio, 10.0, 1e5))]
        pub after_finishes: Option<f64>,
        #[schemars(transform = quantity(Ratio, 10.0, 1e5))]
        pub live: Option<f64>,
        #[schemars(transform = quantity(Length, 0.001, 10.0))]
        pub crack_width: Option<f64>,
    }
}

choices! {
    // Slow, normal and rapid hardening: EN 1992-1-1, 3.1.2(6).
    pub enum Cement {
        #[serde(rename = "S")]
        Slow,
        #[serde(rename = "N")]
        Normal,
        #[serde(rename = "R")]
        Rapid,
    }
}
