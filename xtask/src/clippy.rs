//! Runs Clippy against the libraries that are already compiled.
//!
//! `cargo clippy` would first check every library again, which takes minutes. Here `cargo build` runs instead, with
//! this program in place of the compiler for the workspace's own crates. It hands each to Clippy and makes no code.

use crate::shell::{cargo, run};
use anyhow::{Context, Result};
use std::process::Command;

/// Is set when cargo calls this program in place of the compiler.
const AS_COMPILER: &str = "XTASK_AS_COMPILER";

/// Lints every target and feature of the packages that `selection` names. Any warning is an error.
pub fn lint(selection: &str) -> Result<()> {
    run(cargo(&format!("build --locked --all-targets --all-features {selection}"))
        .env("RUSTC_WORKSPACE_WRAPPER", std::env::current_exe()?)
        .env(AS_COMPILER, "1"))
}

/// If cargo has called this program in place of the compiler, runs Clippy and returns its exit status.
pub fn stand_in_for_compiler(arguments: &[String]) -> Result<Option<i32>> {
    if std::env::var_os(AS_COMPILER).is_none() {
        return Ok(None);
    }
    let status = Command::new("clippy-driver")
        .args(arguments.iter().map(|argument| without_code(argument)))
        .args(["-D", "warnings"])
        .status()
        .context("could not start `clippy-driver`")?;
    Ok(Some(status.code().unwrap_or(1)))
}

/// Changes a compiler's argument so that only metadata is written, and only that of our library is read.
fn without_code(argument: &str) -> String {
    match argument.strip_suffix(".rlib") {
        Some(library) if library.starts_with("soffit=") => format!("{library}.rmeta"),
        _ if argument.starts_with("--emit=") => "--emit=dep-info,metadata".into(),
        _ => argument.into(),
    }
}
