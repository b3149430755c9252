//! The section file, version 1: one cross-section for the section laboratory.

use super::connection::Solid;
use super::{Concrete, Steel, records};
use crate::base::choices;
use crate::base::units::Kind::*;
use crate::model::text::schema::quantity;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

records! {
    /// A cross-section with its materials.
    pub struct SectionFile {
        /// The format version: 1.
        #[schemars(transform = quantity(Ratio, 1.0, 1.0))]
        pub version: f64,
        #[serde(default)]
        pub title: String,
        #[serde(default)]
        pub description: String,
        #[serde(default)]
        pub project: super::Project,
        pub concrete: Concrete,
        pub steel: Steel,
        pub section: Shape,
        #[serde(default)]
        pub solid: Solid,
    }

    /// A rectangle or, with `radius`, a tube.
    pub struct Shape {
        /// Default: 1 m.
        #[schemars(transform = quantity(Length, 10.0, 100e3))]
        pub width: Option<f64>,
        /// The rectangle's depth, or the tube's wall.
        #[schemars(transform = quantity(Length, 10.0, 20e3))]
        pub depth: f64,
        /// The inner radius of a tube that bends as a whole.
        #[schemars(transform = quantity(Length, 10.0, 100e3))]
        pub radius: Option<f64>,
        #[schemars(length(min = 1, max = 50))]
        pub bars: Vec<Row>,
        /// Compression positive.
        #[serde(default)]
        #[schemars(transform = quantity(Force, -1e8, 1e8))]
        pub axial: f64,
        #[serde(default)]
        pub compression: Compression,
        /// Default: the Eurocode's.
        #[schemars(transform = quantity(Ratio, 0.001, 0.05))]
        pub crushing_strain: Option<f64>,
        /// Counts the layered method's tension in the concrete.
        #[serde(default)]
        pub tension: bool,
        /// Leaves in the concrete that the bars displace.
        #[serde(default)]
        pub gross: bool,
        /// Ties or hoops in each direction across the section, as a ratio. For the solid model.
        #[schemars(transform = quantity(Ratio, 0.0, 0.1))]
        pub ties: Option<f64>,
    }

    /// A row of bars, or in a tube a ring of them.
    pub struct Row {
        #[schemars(transform = quantity(Area, 0.001, 1e8))]
        pub area: f64,
        /// From the top face, or the tube's outside.
        #[schemars(transform = quantity(Length, 0.0, 20e3))]
        pub depth: f64,
    }
}

choices! {
    #[derive(Default)]
    pub enum Compression { #[default] Plateau, Parabola, Falling }
}
