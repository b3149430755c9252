//! What the page calls. Each export decodes, calls the engine and encodes.
//!
//! Small messages cross as plain objects, whose TypeScript types are generated from [`page_schema`].
//! Results cross from a worker to the page as bytes, which only [`desk::Desk`] reads.

mod cuts;
mod desk;
mod exports;
mod fields;
mod figures;
mod footfall;
mod history;
mod pinned;
mod probe;
mod reading;
mod specimen;
mod steel;
mod strips;
mod summary;
mod verdict;

use super::values::{from_js, thrown, to_js};
use crate::base::Refusal;
use crate::base::geometry::Point;
use crate::base::units::Units;
use crate::model::{self, Direction, template};
use crate::plot::layers::Layer;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type * as Page from "./types.ts";"#;

#[wasm_bindgen]
extern "C" {
    /// A [`View`] as the page holds it.
    #[wasm_bindgen(typescript_type = "Page.View")]
    pub type JsView;
}

/// The page's display settings.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
pub struct View {
    units: Units,
    dark: bool,
    layer: Layer,
    /// Shows only the cracks across these bars, or their strips.
    only: Option<Direction>,
    mesh: bool,
    /// The load factor on the curve; none for the long-term state.
    factor: Option<f64>,
    /// The row of the history that is shown, in place of either.
    day: Option<u32>,
    /// Shows the curve to its end, however long its plateau.
    whole: bool,
    /// The id of the check, or the method, that is picked.
    check: Option<String>,
    probe: Option<[f64; 2]>,
    cut: Option<[[f64; 2]; 2]>,
    /// The cure that is drawn on the plan.
    cure: Option<u8>,
    /// The face and direction of bars that is shown: bottom x, bottom y, top x or top y.
    way: u8,
    /// The plan's centre in mm, and its pixels to a mm.
    camera: Option<[f64; 3]>,
    turn: [f64; 2],
}

impl View {
    fn read(view: JsView) -> Result<Self, JsError> {
        from_js(view.into())
    }

    fn cut(&self) -> Option<(Point, Point)> {
        self.cut.map(|[a, b]| (a.into(), b.into())).filter(|(a, b)| a != b)
    }

    fn way(&self) -> usize {
        usize::from(self.way) % 4
    }
}

/// The types that pass between the engine and the page.
#[wasm_bindgen]
pub fn page_schema() -> JsValue {
    #[derive(JsonSchema)]
    #[expect(dead_code, reason = "only its schema is wanted")]
    struct Page {
        view: View,
        figure: figures::Name,
        job: crate::web::job::Job,
        progress: crate::web::job::Progress,
        reading: reading::Reading,
        summary: summary::Summary,
        steel: steel::SteelSummary,
        proposal: crate::web::job::Proposal,
        probe: probe::Probe,
        footfall_summary: footfall::FootfallSummary,
        entry: fields::Entry,
        template: template::Template,
        refusal: Refusal,
        // The npm module returns these.
        solution: crate::Solution,
        curve: crate::Curve,
        history: crate::History,
        footfall: crate::Footfall,
        assessment: crate::Assessment,
        punching: crate::Punching,
        laboratory: crate::Laboratory,
    }
    let settings = schemars::generate::SchemaSettings::draft07().for_serialize();
    to_js(&settings.into_generator().into_root_schema_for::<Page>().to_value())
}

fn parsed<T: serde::de::DeserializeOwned>(word: &str) -> Result<T, JsError> {
    from_js(word.into())
}

/// The schemas of the three kinds of file, the templates, and the key and name of each value of a national annex.
#[wasm_bindgen]
pub fn catalogue() -> JsValue {
    let national = model::National::default().settings().into_iter();
    let national =
        national.map(|setting| (setting.field.trim_start_matches("national."), setting.name));
    to_js(&json!({
        "slab": model::Model::schema(),
        "connection": model::Connection::schema(),
        "section": model::CrossSection::schema(),
        "templates": template::TEMPLATES,
        "national": national.collect::<Vec<_>>(),
    }))
}

/// A model from a template, with a list of keys and values.
#[wasm_bindgen]
pub fn from_template(
    name: &str,
    #[wasm_bindgen(unchecked_param_type = "string[][]")] settings: JsValue,
) -> Result<String, JsValue> {
    let settings: Vec<(String, String)> = from_js(settings)?;
    crate::template(
        name,
        &settings.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect::<Vec<_>>(),
    )
    .map_err(thrown)
}

/// A message, with the US value after each quantity if those units are shown.
#[wasm_bindgen]
pub fn restate(message: &str, units: &str) -> Result<String, JsError> {
    Ok(crate::report::wording::restated(message, parsed(units)?))
}

/// The text in a file's bytes.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Result<String, JsValue> {
    crate::decode_text(bytes).map_err(thrown)
}

/// A file's text, spelt as the forms expect. It is refused only if they could not show it whole.
#[wasm_bindgen]
pub fn open(text: &str) -> Result<String, JsValue> {
    let document = model::read::document(text).map_err(thrown)?;
    let schema = match model::FileKind::of(&document) {
        Some(model::FileKind::Connection) => crate::model::Connection::schema(),
        Some(model::FileKind::Section) => crate::model::CrossSection::schema(),
        _ => crate::model::Model::schema(),
    };
    if let Err(Refusal { mut errors }) =
        model::read::typed::<serde::de::IgnoredAny>(&document, &schema)
    {
        let is_part = |field: &str| {
            ["version", "slab", "connection", "section", "concrete"].contains(&field)
                || field.ends_with(".type")
        };
        let can_be_retyped = |code: &str| {
            ["unreadable", "out_of_range", "ambiguous", "missing", "unknown_value"].contains(&code)
        };
        // A slab that is yet to be drawn has no corners.
        let is_undrawn = document["slab"]["outline"] == json!([]);
        errors.retain(|error| !(is_undrawn && error.field == "slab.outline"));
        errors.retain(|error| !can_be_retyped(&error.code) || is_part(&error.field));
        Refusal::if_any(errors).map_err(thrown)?;
    }
    Ok(model::read::respelled(&document, &schema).to_string())
}

/// A file laid out for saving.
#[wasm_bindgen]
pub fn pretty(text: &str) -> Result<String, JsValue> {
    Ok(model::json::pretty(&model::read::document(text).map_err(thrown)?))
}

/// The fragment of a link to a file.
#[wasm_bindgen]
pub fn to_link(text: &str) -> Result<String, JsValue> {
    crate::to_link(text).map_err(thrown)
}

/// The file in a link.
#[wasm_bindgen]
pub fn from_link(link: &str) -> Result<String, JsValue> {
    crate::from_link(link).map_err(thrown)
}
