//! The connection file, version 1: one slab-column joint.

use super::Measured;
use super::Studs;
use super::national::National;
use super::{Concrete, Steel, records};
use crate::base::choices;
use crate::base::geometry::Point;
use crate::base::units::Kind::*;
use crate::model::text::schema::{point, polygons, quantity, rectangle};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

records! {
    /// A slab-column connection with its materials.
    pub struct ConnectionFile {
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
        pub connection: Junction,
        /// Test results. Their `factor` is the load in kN.
        #[serde(default)]
        pub measured: Vec<Measured>,
        #[serde(default)]
        pub national: National,
        #[serde(default)]
        pub solid: Solid,
    }

    /// Settings of the solid model.
    #[derive(Default)]
    pub struct Solid {
        #[serde(default)]
        pub material: SolidMaterial,
        /// Uses the plasticity model, with damage.
        #[serde(default)]
        pub damage: bool,
        /// Holds the slab sideways along its supports.
        #[serde(default)]
        pub restrained: bool,
        /// Near the column. Default: a sixth of the thickness.
        #[schemars(transform = quantity(Length, 1.0, 5e3))]
        pub element_size: Option<f64>,
        /// The coefficient of hourglass stiffness. Default: 0.1.
        #[schemars(transform = quantity(Ratio, 0.005, 0.5))]
        pub hourglass: Option<f64>,
        /// Default: the span over 35.
        #[schemars(transform = quantity(Length, 0.01, 5e3))]
        pub max_deflection: Option<f64>,
        /// How slowly it is loaded: the slab's natural periods for each span/100 of deflection.
        /// Default: 100 times the thickness over the span, and at least 5; twice that at a corner.
        #[schemars(transform = quantity(Ratio, 0.01, 1e3))]
        pub periods: Option<f64>,
        /// From the column's axis to the support towards +x. Default: `rs`.
        #[schemars(transform = quantity(Length, 10.0, 50e3))]
        pub inward_span: Option<f64>,
    }

    /// The column's centre is the origin. An edge lies towards −x, and a corner's second towards −y.
    pub struct Junction {
        #[schemars(transform = quantity(Length, 10.0, 10e3))]
        pub thickness: f64,
        /// The mean effective depth.
        #[schemars(transform = quantity(Length, 5.0, 10e3))]
        pub d: f64,
        /// The tension steel ratio, such as 0.01.
        #[schemars(transform = quantity(Ratio, 1e-4, 0.1))]
        pub rho: f64,
        #[schemars(with = "Option<()>", transform = rectangle())]
        pub size: Option<Point>,
        #[schemars(transform = quantity(Length, 1.0, 20e3))]
        pub diameter: Option<f64>,
        #[serde(default)]
        pub position: Position,
        /// From the column's faces to the free edges. Default: flush.
        #[schemars(transform = quantity(Length, 0.0, 20e3))]
        pub overhang: Option<f64>,
        /// From the column's axis to the line of contraflexure or of support.
        #[schemars(transform = quantity(Length, 10.0, 50e3))]
        pub rs: f64,
        /// No safety factors or detailing rules, and `fcm` in place of fck.
        #[serde(default)]
        pub nominal: bool,
        /// The factored shear, if it is to be compared with the capacities.
        #[schemars(transform = quantity(Force, 0.0, 1e7))]
        pub shear: Option<f64>,
        /// Unbalanced moment over shear: from the column's centre to the load.
        #[schemars(with = "Option<()>", transform = point())]
        pub eccentricity: Option<Point>,
        /// A factor on the mean shear stress, in place of `eccentricity`.
        #[schemars(transform = quantity(Ratio, 1.0, 10.0))]
        pub beta: Option<f64>,
        /// The support strip's mean moment for each width, over the shear, from an elastic analysis.
        /// The Model Code's level III needs it.
        #[schemars(transform = quantity(Ratio, 0.05, 5.0))]
        pub strip_moment: Option<f64>,
        #[serde(default)]
        #[schemars(with = "()", transform = polygons())]
        pub openings: Vec<Vec<Point>>,
        pub studs: Option<Studs>,
        /// The side of a square test slab, simply supported on a square of side 2·`rs`.
        #[schemars(transform = quantity(Length, 20.0, 100e3))]
        pub slab_size: Option<f64>,
        /// For the solid model.
        #[schemars(transform = quantity(Ratio, 0.0, 0.1))]
        pub rho_compression: Option<f64>,
    }
}

choices! {
    #[derive(Default)]
    pub enum Position { #[default] Interior, Edge, Corner }

    #[derive(Default)]
    pub enum SolidMaterial { #[default] Fracture, Plasticity, Chen }
}

impl Solid {
    /// Only the plasticity model has damage, so asking for damage selects it.
    pub fn concrete(&self) -> SolidMaterial {
        match self.material {
            SolidMaterial::Fracture if self.damage => SolidMaterial::Plasticity,
            material => material,
        }
    }
}

impl Junction {
    /// The sides of the box around the column.
    pub fn sides(&self) -> Point {
        self.size.unwrap_or(Point::repeat(self.diameter.unwrap_or(0.0)))
    }
}
