//! Reads and validates a section file.

use crate::base::units::Kind::Force;
use crate::base::{Diagnostic, Refusal};
use crate::model::format::cross_section::SectionFile;
use crate::model::text::findings::Findings;
use crate::model::text::kind::FileKind;
use crate::model::text::read;
use crate::model::text::schema::inline;
use serde_json::Value;
use std::sync::LazyLock;

static SCHEMA: LazyLock<Value> = LazyLock::new(inline::<SectionFile>);

/// A cross-section that has been read and validated.
#[derive(Debug, Clone)]
pub struct CrossSection {
    pub(crate) file: SectionFile,
}

impl CrossSection {
    pub(crate) fn from_document(document: Value) -> Result<Self, Refusal> {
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
