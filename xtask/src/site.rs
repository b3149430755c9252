//! Putting the page together.

use crate::shell::{cargo, npm, npm_script, output, run, target_dir};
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
    crate::wasm::build(generated, "web", "soffit")?;
    crate::wasm::build(generated, "web-solid", "solid")?;

    run(&mut cargo("build --locked --all-features"))?;
    for (command, file) in [
        ("page-schema", "schema.json"),
        ("soffit schema slab", "slab.schema.json"),
        ("soffit schema connection", "connection.schema.json"),
        ("soffit schema section", "section.schema.json"),
    ] {
        let (program, arguments) = command.split_once(' ').unwrap_or((command, ""));
        let schema =
            output(&mut crate::shell::command(target_dir().join("debug").join(program), arguments));
        fs::write(generated.join(file), schema.with_context(|| format!("`{command}` failed"))?)?;
    }
    run(&mut npm_script("generate"))
}

pub fn dist() -> Result<()> {
    prepare()?;
    run(&mut npm_script("build"))
}
