//! Nonlinear analysis of reinforced concrete slabs.
//!
//! ```
//! let model = soffit::Model::from_json(
//!     r#"{
//!     "version": 1,
//!     "slab": {"outline": [[0, 0], ["2 m", 0], ["2 m", "1 m"], [0, "1 m"]], "thickness": 150},
//!     "concrete": {"fc": 30, "Ec": 32000, "poisson": 0},
//!     "supports": [{"type": "line", "from": [0, 0], "to": [0, "1 m"], "kind": "fixed"}],
//!     "analysis": {"method": "linear"}
//! }"#,
//! )?;
//! // A cantilever under its own weight sags by qL⁴/8EI = 0.833 mm, and a little more in shear.
//! let sag = model.solve()?.max_deflection.unwrap();
//! assert!((sag - 0.833).abs() < 0.005);
//! # Ok::<(), soffit::Refusal>(())
//! ```
//!
//! Results are in the units of the model file: mm, kN, kNm/m and MPa.

// Each front end uses its own part of the drawing code. Clippy runs with all of them, and sees what none uses.
#![cfg_attr(
    not(all(feature = "web", feature = "web-import", feature = "web-solid")),
    allow(dead_code, unused_imports)
)]

mod analysis;
mod base;
mod checks;
mod codes;
mod design;
mod floor;
#[cfg(feature = "import")]
mod import;
mod laws;
mod mesh;
mod model;
mod plate;
mod plot;
mod punching;
mod report;
mod section;
mod standards;
mod studies;
mod web;

pub use analysis::cuts::CutTotals;
pub use analysis::footfall::{Footfall, FootfallResponse, Mode};
pub use analysis::history::{Day, History};
pub use analysis::punch::Rotations;
pub use analysis::results::{
    Curve, End, FaceResult, MeshCheck, PointResult, Reaction, Row, Solution,
};
pub use base::{Diagnostic, Figure, Refusal};
pub use checks::bridge::BridgeStep;
pub use checks::required::{Governs, RequiredSteel};
pub use checks::results::{
    Assessment, Check, DesignReaction, Group, Groups, SectionResult, Verdict,
};
pub use checks::study::Study;
pub use design::choose::Design;
pub use design::cures::Suggestion;
pub use design::quantities::Quantities;
pub use design::schedule::BarSet;
pub use design::thickness::Alternative;
#[cfg(feature = "import")]
pub use import::{Drawing, Import, ImportOptions, ImportedLayer, LeftOut};
pub use laws::Stage;
pub use model::link::{from_link, to_link};
pub use model::read::decode_text;
pub use model::readings::Reading;
pub use model::template::{template, template_names};
pub use model::{Connection, CrossSection, Model};
pub use report::tables::checks_csv;
pub use studies::connection::{Capacity, Punching};
pub use studies::laboratory::{Ductility, Laboratory, SectionState};
pub use studies::solid::confined::ConfinedFailure;
pub use studies::solid::punch::{SolidCurve, SolidRow};
