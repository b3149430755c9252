//! What the import view's worker calls, in a module of its own that is fetched when a drawing is opened.
//! Structured values cross as JSON text, which spares the module the bindings that drawing needs.

use crate::base::Refusal;
use crate::base::geometry::Point;
use crate::import::view::{Picked, Proposal, Session};
use crate::import::{Drawing, ImportOptions};
use schemars::JsonSchema;
use serde::Serialize;
use std::sync::atomic::{AtomicU8, Ordering};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_progress(done: f64);
}

fn text(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

fn options(json: &str) -> Result<ImportOptions, String> {
    serde_json::from_str(json).map_err(|error| error.to_string())
}

/// A drawing that is being imported. A refusal is thrown as JSON text.
#[wasm_bindgen]
pub struct Importer(Session, ImportOptions);

#[wasm_bindgen]
impl Importer {
    /// Posts the share that is read as it goes.
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: Vec<u8>, choices: &str) -> Result<Self, String> {
        let posted = AtomicU8::new(0);
        let progress = move |done: f64| {
            let percent = (100.0 * done) as u8;
            if posted.swap(percent, Ordering::Relaxed) != percent {
                post_progress(done);
            }
        };
        let drawing = Drawing::read(&bytes, progress).map_err(|refusal| text(&refusal))?;
        drop(bytes);
        let options = options(choices)?;
        let session = Session::new(drawing, &options).map_err(|why| text(&Refusal::from(why)))?;
        Ok(Self(session, options))
    }

    /// Reads the drawing again with other choices.
    pub fn choose(&mut self, choices: &str) -> Result<(), String> {
        self.1 = options(choices)?;
        self.0.choose(&self.1).map_err(|why| text(&Refusal::from(why)))
    }

    /// A `Proposal`.
    pub fn proposal(&self) -> String {
        text(&self.0.proposal(self.1.units))
    }

    /// Four numbers for each line of the sheet.
    pub fn lines(&self) -> Vec<f32> {
        self.0.lines()
    }

    /// Three numbers for each stroke: its count of lines, its layer and its role.
    pub fn strokes(&self) -> Vec<u32> {
        self.0.strokes()
    }

    /// Ten numbers for each triangle of an IFC storey: its corners and its role.
    pub fn solids(&self) -> Vec<f32> {
        self.0.solids()
    }

    /// A `Picked`, or null.
    pub fn pick(&self, x: f64, y: f64, reach: f64) -> String {
        text(&self.0.pick(Point::new(x, y), reach))
    }

    /// Four numbers for each line to keep under the plan.
    pub fn underlay(&self) -> Vec<f32> {
        self.0.underlay()
    }
}

/// The types that pass between the importer and the page.
#[wasm_bindgen]
pub fn import_schema() -> String {
    #[derive(JsonSchema)]
    #[expect(dead_code, reason = "only its schema is wanted")]
    struct Importing {
        options: ImportOptions,
        proposal: Proposal,
        picked: Picked,
    }
    let settings = schemars::generate::SchemaSettings::draft07().for_serialize();
    text(&settings.into_generator().into_root_schema_for::<Importing>())
}
