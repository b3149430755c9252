//! Compiling the engine to WebAssembly.

use crate::shell::{cargo, command, npm, output, run, target_dir};
use crate::system::install;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::process::Command;

const TARGET: &str = "wasm32-unknown-unknown";

/// No user sees a panic's text or place. Leaving them out keeps the first load small and the
/// builder's paths private, but needs `std` built from source.
const FLAGS: &str = "-Ctarget-feature=+simd128 -Zunstable-options -Cpanic=immediate-abort -Zlocation-detail=none -Zfmt-debug=none";

/// Writes a module and its bindings to `out` for each feature and name.
pub fn build(out: &Path, modules: &[(&str, &str)]) -> Result<()> {
    modules.iter().try_for_each(|&(feature, name)| build_one(out, feature, name))
}

fn build_one(out: &Path, feature: &str, name: &str) -> Result<()> {
    // A folder of its own, because the compiler may differ from the native one.
    let folder = target_dir().join("wasm");
    let built = folder.join(TARGET).join("web/soffit.wasm");
    // Every module is built to the same file, so cargo cannot tell that an earlier one is still fresh.
    let modified = |file: &Path| std::fs::metadata(file).and_then(|meta| meta.modified()).ok();
    if modified(&out.join(format!("{name}_bg.wasm")))
        > newest(Path::new("src")).max(
            ["Cargo.toml", "Cargo.lock", "xtask/src/wasm.rs"]
                .iter()
                .filter_map(|file| modified(Path::new(file)))
                .max(),
        )
    {
        return Ok(());
    }
    let mut compile = if has_source() { cargo("rustc") } else { debian_cargo()? };
    compile.args(
        "--locked --lib --crate-type cdylib --profile web -Zbuild-std=std,panic_abort".split(' '),
    );
    // Smaller sorting and number formatting.
    compile.arg("-Zbuild-std-features=optimize_for_size");
    compile.args(["--no-default-features", "--features", feature, "--target", TARGET]);
    compile.arg("--target-dir").arg(&folder).args(["--", "--cfg", "prebuilt_schemas"]);
    compile.env("RUSTC_BOOTSTRAP", "1").env("RUSTFLAGS", FLAGS);
    let is_first_load = feature == "web";
    run(compile.args((!is_first_load).then_some("-Copt-level=3")))?;

    // The library form of wasm-bindgen shares our lock file, so its version always fits.
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(built)
        .out_name(name)
        .web(true)?
        .typescript(true)
        .remove_name_section(!is_first_load)
        .remove_producers_section(true)
        .generate(out)?;
    if !is_first_load {
        return Ok(());
    }
    // In order of name, like functions stand together and compress better. The names are then dropped.
    let module = out.join(format!("{name}_bg.wasm"));
    run(npm("exec --no -- wasm-opt -O1 --reorder-functions-by-name")
        .arg(&module)
        .arg("-o")
        .arg(&module))
}

/// When anything under a folder last changed.
fn newest(path: &Path) -> Option<std::time::SystemTime> {
    let inside = std::fs::read_dir(path)
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(|entry| newest(&entry.path()));
    inside.chain(std::fs::metadata(path).and_then(|meta| meta.modified()).ok()).max()
}

/// Whether the usual toolchain has the source of `std`, adding it if rustup can.
fn has_source() -> bool {
    let installed = || {
        output(&mut command("rustc", "--print sysroot"))
            .is_some_and(|root| Path::new(&root).join("lib/rustlib/src/rust/library").is_dir())
    };
    installed()
        || (debian_file("rust-web-src", "Cargo.toml").is_err()
            && output(&mut command("rustup", "component add rust-src")).is_some()
            && installed())
}

/// Where rustup cannot download that source, Debian's compiler has its own.
fn debian_cargo() -> Result<Command> {
    install(&["rustc-web", "cargo-web", "rust-web-src", "rust-web-llvm"])
        .context("`rustup component add rust-src` failed, so trying Debian's Rust")?;
    // `rust-lld` is a link into whichever lld package that compiler was built against.
    let link = std::fs::read_link(debian_file("rust-web-llvm", "bin/rust-lld")?)?;
    let linker = link.file_name().context("rust-lld links to no file")?.to_string_lossy();
    install(&[&linker])?;

    // Full paths, because rustup's shims come first on the path.
    let cargo = debian_file("cargo-web", "bin/cargo")?;
    let mut build = command(cargo, "rustc");
    build.env("RUSTC", debian_file("rustc-web", "bin/rustc")?);
    build.env_remove("LD_LIBRARY_PATH");
    Ok(build)
}

fn debian_file(package: &str, ending: &str) -> Result<PathBuf> {
    output(command("dpkg", "-L").arg(package))
        .and_then(|files| files.lines().map(PathBuf::from).find(|file| file.ends_with(ending)))
        .with_context(|| format!("the package {package} holds no {ending}"))
}
