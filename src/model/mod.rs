//! The model file: its format, units, validation and links.

mod design;
mod diagnostic;
mod format;
pub mod json;
pub mod link;
mod plan;
pub mod quantity;
pub mod read;
pub mod schema;
pub mod template;
pub mod units;
mod validate;

pub use design::*;
pub use diagnostic::{Diagnostic, Refusal};
pub use format::*;
use serde_json::Value;
use std::sync::LazyLock;

static SCHEMA: LazyLock<Value> = LazyLock::new(schema::inline::<ModelFile>);

/// A slab that has been read and validated.
#[derive(Debug, Clone)]
pub struct Model {
    pub(crate) file: ModelFile,
    /// The file as it was written, for links and suggested changes.
    pub(crate) document: Value,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Model {
    /// Reads a model file.
    ///
    /// # Errors
    /// With every fault found, each naming its field and a cure.
    pub fn from_json(text: &str) -> Result<Self, Refusal> {
        Self::from_document(read::document(text)?)
    }

    pub(crate) fn from_document(document: Value) -> Result<Self, Refusal> {
        let mut file = read::typed(&document, &SCHEMA)?;
        let found = validate::validate(&mut file);
        Refusal::if_any(found.errors)?;
        Ok(Self { file, document, warnings: found.warnings })
    }

    /// The model's title, which may be empty.
    pub fn title(&self) -> &str {
        &self.file.title
    }

    /// What looks like a slip, though it can be analysed.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The JSON Schema of a model file.
    pub fn schema() -> Value {
        SCHEMA.clone()
    }
}
