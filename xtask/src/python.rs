//! Python, which only the comparisons with peer programs need.

use crate::shell::{command, output, run, target_dir};
use anyhow::Result;
use std::path::PathBuf;

/// An interpreter of its own with these packages, made the first time that it is asked for.
fn environment(name: &str, packages: &str) -> Result<PathBuf> {
    let folder = target_dir().join(name);
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    if std::fs::read_to_string(folder.join("packages")).ok().as_deref() != Some(packages) {
        if output(command("python3", "-c").arg("import ensurepip")).is_none() {
            crate::system::install(&["python3", "python3-venv"])?;
        }
        run(command("python3", "-m venv").arg(&folder))?;
        run(&mut command(&python, &format!("-m pip install --quiet {packages}")))?;
        std::fs::write(folder.join("packages"), packages)?;
    }
    Ok(python)
}

pub fn peers() -> Result<PathBuf> {
    // OpenSeesPy links to these.
    if output(&mut command("dpkg", "--version")).is_some() {
        crate::system::install(&["libblas3", "liblapack3"])?;
    }
    environment(
        "peers",
        "structuralcodes concreteproperties openseespy PyNiteFEA ifcopenshell shapely",
    )
}

pub fn lint() -> Result<()> {
    let python = environment("linters", "ruff==0.17.7 mypy==2.4.1")?;
    for tool in ["check", "format --check"] {
        run(&mut command(
            &python,
            &format!("-m ruff {tool} --no-cache benches/peers tests/drawings"),
        ))?;
    }
    run(command(&python, "-m mypy --cache-dir ../../target/mypy .").current_dir("benches/peers"))
}
