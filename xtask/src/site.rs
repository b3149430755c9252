//! Putting the page together.

use crate::shell::{cargo, npm, npm_script, output, run};
use anyhow::{Context, Result};
use std::fs;
use std::path::Path;

const GENERATED: &str = "www/generated";

/// Builds what the TypeScript imports: npm packages, the engine, and types for its data.
pub fn prepare() -> Result<()> {
    let modified = |file: &str| fs::metadata(file).and_then(|meta| meta.modified()).ok();
    if modified("node_modules/.package-lock.json") < modified("package-lock.json") {
        run(&mut npm("ci --no-audit --no-fund"))?;
    }
    let generated = Path::new(GENERATED);
    crate::wasm::build(generated)?;

    run(&mut cargo("build --locked"))?;
    let schema = output(&mut cargo("run --quiet -- schema --page")).context("no schema")?;
    fs::write(generated.join("schema.json"), schema)?;
    run(&mut npm_script("generate"))
}

pub fn dist() -> Result<()> {
    prepare()?;
    run(&mut npm_script("build"))
}
