//! Putting the page together.

use crate::shell::{both, npm, npm_script, run};
use crate::wasm::{Build, ENGINE, IMPORTER};
use anyhow::Result;
use std::fs;

/// Installs the npm packages, unless they are newer than the lock file.
pub fn install_packages() -> Result<()> {
    let modified = |file: &str| fs::metadata(file).and_then(|meta| meta.modified()).ok();
    if modified("node_modules/.package-lock.json") < modified("package-lock.json") {
        run(&mut npm("ci --no-audit --no-fund"))?;
    }
    Ok(())
}

/// Builds what the TypeScript imports: the modules, the types of their data, and npm packages.
pub fn prepare(how: Build) -> Result<()> {
    ENGINE.build(how)?;
    IMPORTER.build(how)?;
    install_packages()
}

pub fn dist(how: Build) -> Result<()> {
    prepare(how)?;
    run(&mut npm_script("build"))
}

/// Serves the page as soon as the engine is built, and builds the importer meanwhile.
pub fn serve() -> Result<()> {
    ENGINE.build(Build::Quick)?;
    install_packages()?;
    // The page looks for the importer's stamp before it opens a drawing.
    let needs_importer = IMPORTER.unstamp_if_stale(Build::Quick);
    let importer = || {
        if needs_importer {
            eprintln!(
                "The importer is being built. Until it is ready, the page opens no drawings."
            );
            match IMPORTER.build(Build::Quick) {
                Ok(()) => eprintln!("The importer is ready."),
                Err(error) => eprintln!("The importer could not be built: {error:#}"),
            }
        }
        Ok(())
    };
    both(|| run(&mut npm_script("serve")), importer)
}
