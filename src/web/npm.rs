//! What the npm module calls.

use crate::{Connection, CrossSection, Model, Refusal};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

/// Runs a command on a file, and returns the command line's JSON for it. A refusal has `errors`.
#[wasm_bindgen]
pub fn run_command(command: &str, text: &str) -> String {
    let run = || -> Result<Value, Refusal> {
        Ok(match command {
            "solve" => json!(Model::from_json(text)?.solve()?),
            "curve" => json!(Model::from_json(text)?.curve(|_| ())?),
            "history" => json!(Model::from_json(text)?.history()?),
            "footfall" => json!(Model::from_json(text)?.footfall()?),
            "check" => json!(Model::from_json(text)?.check()?),
            "punch" => json!(Connection::from_json(text)?.punch()),
            _ => json!(CrossSection::from_json(text)?.analyse()?),
        })
    };
    run().unwrap_or_else(|refusal| json!(refusal)).to_string()
}
