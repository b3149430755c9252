//! Putting the page together.

use crate::shell::{cargo, npm, npm_script, output, run, target_dir};
use anyhow::{Context, Result};
use std::fs;
use std::path::Path;

const GENERATED: &str = "www/generated";

/// Builds what the TypeScript imports: npm packages, the engine, and types for its data.
pub fn prepare() -> Result<()> {
    schemas()?;
    engine()
}

/// Builds the command line, and has it print the schemas that the modules embed.
pub fn schemas() -> Result<()> {
    let generated = Path::new(GENERATED);
    fs::create_dir_all(generated)?;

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
        let (path, schema) =
            (generated.join(file), schema.with_context(|| format!("`{command}` failed"))?);
        // The modules embed these, and would be rebuilt if they were only touched.
        if fs::read_to_string(&path).ok().as_ref() != Some(&schema) {
            fs::write(path, schema)?;
        }
    }
    Ok(())
}

/// Installs the npm packages, builds the modules, and turns their schema into types.
pub fn engine() -> Result<()> {
    let modified = |file: &str| fs::metadata(file).and_then(|meta| meta.modified()).ok();
    if modified("node_modules/.package-lock.json") < modified("package-lock.json") {
        run(&mut npm("ci --no-audit --no-fund"))?;
    }
    crate::wasm::build(
        Path::new(GENERATED),
        &[("web", "soffit"), ("web-solver", "solver"), ("web-solid", "solid")],
    )?;
    run(&mut npm_script("generate"))
}

pub fn dist() -> Result<()> {
    prepare()?;
    run(&mut npm_script("build"))
}
