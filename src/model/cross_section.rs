//! The section file, version 1: one cross-section for the section laboratory.

use super::connection::Solid;
use super::diagnostic::{Diagnostic, Refusal};
use super::format::{Concrete, Steel, choices, records};
use super::schema::{quantity, schema_of};
use super::units::Kind::*;
use super::validate::Findings;
use super::{FileKind, Model, ModelFile, read};
use crate::geometry::Point;
use crate::section::{Materials, Section};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::sync::LazyLock;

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

static SCHEMA: LazyLock<Value> = schema_of!(SectionFile, "section");

/// A cross-section that has been read and validated.
#[derive(Debug, Clone)]
pub struct CrossSection {
    pub(crate) file: SectionFile,
}

/// The section file for a metre of slab at a place, bending along the bars' x (0) or y (1).
pub fn strip_of(file: &ModelFile, at: Point, direction: usize) -> Value {
    let (strip, Materials { concrete, steel }) =
        (Section::at(file, at).strip(direction), Materials::of(file));
    let tidy = super::json::tidy;
    let bars: Vec<Value> = strip
        .bars
        .iter()
        .map(|bars| json!({"area": tidy(1e3 * bars.area), "depth": tidy(bars.depth)}))
        .collect();
    let mut document = json!({
        "version": 1,
        "title": format!("{} (a strip in {})", file.title, ["x", "y"][direction]).trim_start(),
        "concrete": {if file.concrete.fcm.is_some() { "fcm" } else { "fc" }: tidy(concrete.fc), "Ec": tidy(concrete.ec), "ft": tidy(concrete.flexural_strength(strip.h))},
        "steel": {"fy": tidy(steel.fy), "Es": tidy(steel.es)},
        "section": {"width": 1000, "depth": tidy(strip.h), "bars": bars, "tension": true}
    });
    if steel.breaks {
        (document["steel"]["fu"], document["steel"]["eu"]) = (tidy(steel.fu), tidy(steel.eu));
    }
    document
}

impl CrossSection {
    /// Reads a section file. From a slab's file, it takes a metre of the slab in x at the first gauge.
    ///
    /// # Errors
    /// With every fault found, each naming its field and a cure.
    pub fn from_json(text: &str) -> Result<Self, Refusal> {
        let mut document = read::document(text)?;
        if FileKind::of(&document) == Some(FileKind::Slab) {
            let file = Model::from_document(document)?.file;
            document = strip_of(
                &file,
                file.gauges.first().copied().unwrap_or_else(|| crate::mesh::farthest(&file).1),
                0,
            );
        }
        FileKind::Section.expect(&document)?;
        let file: SectionFile = read::typed(&document, &SCHEMA)?;
        let mut found = Findings::default();
        found.materials(&file.concrete, Some(&file.steel));
        for (i, _) in file
            .section
            .bars
            .iter()
            .enumerate()
            .filter(|(_, row)| row.depth <= 0.0 || row.depth >= file.section.depth)
        {
            found.error(
                "bars_outside",
                &format!("section.bars[{i}].depth"),
                "the bars lie outside the section",
                "measure to their centre from the top face",
            );
        }
        if file.section.width.is_some() && file.section.radius.is_some() {
            found.error(
                "conflict",
                "section.width",
                "a tube has no width",
                "keep the width or the radius",
            );
        }
        Refusal::if_any(found.errors)?;
        Ok(Self { file })
    }

    /// The section under another axial force, in kN with compression positive.
    ///
    /// # Errors
    /// If the force is not a number.
    pub fn with_axial(mut self, force: f64) -> Result<Self, Refusal> {
        if !force.is_finite() {
            return Err(Diagnostic::new(
                "unreadable",
                "section.axial",
                "the force is not a number",
                "give it in kN",
            )
            .into());
        }
        self.file.section.axial = Force.to_engine(force);
        Ok(self)
    }

    /// The section's title, which may be empty.
    pub fn title(&self) -> &str {
        &self.file.title
    }

    /// The JSON Schema of a section file.
    pub fn schema() -> Value {
        SCHEMA.clone()
    }
}
