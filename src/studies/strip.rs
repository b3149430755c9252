//! Writes a one-metre strip of a slab as a section file, for fibre analysis.

use crate::base::Refusal;
use crate::base::geometry::Point;
use crate::model::{CrossSection, FileKind, Model, ModelFile, read};
use crate::section::{Materials, Section};
use serde_json::{Value, json};

/// The section file for a metre of slab at a place, bending along the bars' x (0) or y (1).
pub fn strip_of(file: &ModelFile, at: Point, direction: usize) -> Value {
    let strip = Section::at(file, at).strip(direction);
    let materials @ Materials { concrete, steel } = crate::laws::rules(file).materials;
    let tidy = crate::model::json::tidy;
    let bars: Vec<Value> = strip
        .bars
        .iter()
        .map(|bars| json!({"area": tidy(1e3 * bars.area), "depth": tidy(bars.depth)}))
        .collect();
    let mut document = json!({
        "version": 1,
        "title": format!("{} (a strip in {})", file.title, ["x", "y"][direction]).trim_start(),
        "concrete": {if file.concrete.fcm.is_some() { "fcm" } else { "fc" }: tidy(concrete.fc), "Ec": tidy(concrete.ec), "ft": tidy(materials.onset_stress(&strip))},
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
        Self::from_document(document)
    }
}
