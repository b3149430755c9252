//! Compiling the engine to WebAssembly.

use crate::shell::{cargo, command, npm_script, output, run, target_dir};
use crate::system::install;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::process::Command;

const TARGET: &str = "wasm32-unknown-unknown";

/// Writes the module for a feature, and its bindings, to `out`.
pub fn build(out: &Path, feature: &str, name: &str) -> Result<()> {
    // A folder of its own, because the compiler may differ from the native one.
    let folder = target_dir().join("wasm");
    let mut compile = if has_target() { cargo("rustc") } else { debian_cargo()? };
    compile.args("--locked --lib --crate-type cdylib --profile web".split(' '));
    compile.args(["--no-default-features", "--features", feature, "--target", TARGET]);
    run(compile.arg("--target-dir").arg(&folder))?;

    // The library form of wasm-bindgen shares our lock file, so its version always fits.
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(folder.join(TARGET).join("web/soffit.wasm"))
        .out_name(name)
        .web(true)?
        .typescript(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(out)?;

    // Binaryen is slow, so its last result is kept for as long as its input stays the same.
    let module = out.join(format!("{name}_bg.wasm"));
    let [plain, small] =
        ["plain", "small"].map(|stage| folder.join(format!("{name}.{stage}.wasm")));
    if std::fs::read(&plain).ok() != Some(std::fs::read(&module)?) {
        run(npm_script("shrink").arg("--").arg(&module).arg("-o").arg(&small))?;
        std::fs::copy(&module, &plain)?;
    }
    std::fs::copy(&small, &module)?;
    Ok(())
}

/// Whether the usual toolchain has the target, adding it if rustup can.
fn has_target() -> bool {
    let installed = || {
        output(command("rustc", "--print target-libdir --target").arg(TARGET))
            .is_some_and(|folder| Path::new(&folder).is_dir())
    };
    installed()
        || (debian_file("rust-web-src", "Cargo.toml").is_err()
            && output(command("rustup", "target add").arg(TARGET)).is_some()
            && installed())
}

/// Where rustup cannot download the target, Debian's compiler builds `std` from source.
fn debian_cargo() -> Result<Command> {
    install(&["rustc-web", "cargo-web", "rust-web-src", "rust-web-llvm"])
        .with_context(|| format!("`rustup target add {TARGET}` failed, so trying Debian's Rust"))?;
    // `rust-lld` is a link into whichever lld package that compiler was built against.
    let link = std::fs::read_link(debian_file("rust-web-llvm", "bin/rust-lld")?)?;
    let linker = link.file_name().context("rust-lld links to no file")?.to_string_lossy();
    install(&[&linker])?;

    // Full paths, because rustup's shims come first on the path.
    let cargo = debian_file("cargo-web", "bin/cargo")?;
    let mut build = command(cargo, "rustc -Zbuild-std=std,panic_abort");
    build.env("RUSTC", debian_file("rustc-web", "bin/rustc")?).env("RUSTC_BOOTSTRAP", "1");
    build.env_remove("LD_LIBRARY_PATH");
    Ok(build)
}

fn debian_file(package: &str, ending: &str) -> Result<PathBuf> {
    output(command("dpkg", "-L").arg(package))
        .and_then(|files| files.lines().map(PathBuf::from).find(|file| file.ends_with(ending)))
        .with_context(|| format!("the package {package} holds no {ending}"))
}
