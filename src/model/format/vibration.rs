//! The settings of the footfall analysis.

use super::records;
use crate::base::choices;
use crate::base::units::Kind::*;
use crate::model::text::schema::quantity;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

records! {
    /// Vibration under footfall. With a `limit` or a `use` it is checked, and otherwise only reported.
    #[derive(Default)]
    pub struct Vibration {
        /// What the floor is used for, which sets the limit.
        #[serde(rename = "use")]
        pub usage: Option<FloorUse>,
        /// The greatest response factor allowed.
        #[schemars(transform = quantity(Ratio, 0.01, 1e3))]
        pub limit: Option<f64>,
        /// The ratio to critical damping. Default: 0.02.
        #[schemars(transform = quantity(Ratio, 0.002, 0.2))]
        pub damping: Option<f64>,
        /// The concrete's dynamic modulus. Default: 1.1 Ec, or 1.35 Ec with ACI 318.
        #[schemars(transform = quantity(Stress, 1e3, 1e6))]
        pub modulus: Option<f64>,
        /// The fastest pace of walking. Default: 2 Hz.
        #[schemars(transform = quantity(Frequency, 1.0, 3.0))]
        pub pace: Option<f64>,
        /// The length of the longest walk. Default: long enough for resonance to build up fully.
        #[schemars(transform = quantity(Span, 500.0, 1e6))]
        pub path: Option<f64>,
        /// The length of one step. Default: 0.75 m.
        #[schemars(transform = quantity(Span, 200.0, 2e3))]
        pub stride: Option<f64>,
        /// The walker's weight. Default: 0.7 kN.
        #[schemars(transform = quantity(Force, 0.1, 5.0))]
        pub walker: Option<f64>,
        /// The share of the imposed load that counts as mass. Default: 0.1.
        #[schemars(transform = quantity(Ratio, 0.0, 1.0))]
        pub imposed_share: Option<f64>,
        /// Takes the stiffness of the slab as its full service load has cracked it.
        #[serde(default)]
        pub cracked: bool,
    }
}

choices! {
    pub enum FloorUse { OperatingTheatre, HomeByNight, HomeByDay, QuietOffice, Office, Shop, Workshop }
}

impl FloorUse {
    /// The usual limit on the response factor. For homes by day it is the lower end of a range of 2 to 4.
    pub fn limit(self) -> f64 {
        match self {
            Self::OperatingTheatre => 1.0,
            Self::HomeByNight => 1.4,
            Self::HomeByDay => 2.0,
            Self::QuietOffice => 4.0,
            Self::Office | Self::Shop | Self::Workshop => 8.0,
        }
    }
}

impl Vibration {
    /// The limit that is given, or else that of the floor's use.
    pub fn response_limit(&self) -> Option<f64> {
        self.limit.or(self.usage.map(FloorUse::limit))
    }
}
