//! Compiling the engine to WebAssembly.

use crate::shell::{both, cargo, command, npm, npm_script, output, run, target_dir};
use crate::system::install;
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const TARGET: &str = "wasm32-unknown-unknown";
/// Where the modules, their bindings and their TypeScript types go.
const GENERATED: &str = "www/generated";

/// One WebAssembly module, which is the crate compiled with some features.
pub struct Module {
    /// The name of its files.
    name: &'static str,
    features: &'static str,
    /// Further arguments for the compiler, for Soffit's own code alone.
    flags: &'static [&'static str],
    /// The sources whose change makes it out of date.
    sources: &'static [&'static str],
    /// The npm script that asks it for its schemas and turns them into TypeScript types.
    types_script: Option<&'static str>,
}

/// The page's engine, with the solid model.
pub const ENGINE: Module = Module {
    name: "soffit",
    features: "web,web-solid",
    flags: &[],
    sources: &["src", "www/build/schemas.ts"],
    types_script: Some("generate"),
};

/// The reader of drawings, which the page fetches when one is opened.
pub const IMPORTER: Module = Module {
    name: "importer",
    features: "web-import",
    flags: &["--cfg", "importer_only"],
    sources: &[
        "src/base",
        "src/codes",
        "src/model",
        "src/section",
        "src/mesh",
        "src/import",
        "src/web/import.rs",
        "www/build/importer-schema.ts",
    ],
    types_script: Some("generate-importer"),
};

/// The engine of the npm module.
pub const NPM: Module =
    Module { name: "engine", features: "npm", flags: &[], sources: &["src"], types_script: None };

/// How Soffit's own code is compiled. The two share their libraries.
#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    /// For speed, as it is published.
    Full,
    /// Lightly optimised and incremental, so that an edit takes seconds.
    Quick,
}

impl Module {
    /// Writes the module with its bindings and types, unless they are up to date.
    pub fn build(&self, how: Build) -> Result<()> {
        if !self.unstamp_if_stale(how) {
            return Ok(());
        }
        let state = self.state(how);
        // Installing system packages comes first, while nothing else is printing.
        let compiler = compiler()?;
        // Much of a module's compilation keeps only one core busy, so the tools are made ready beside it.
        both(|| self.compile(compiler, how), prepare_tools)?;
        let compiled = build_folder().join(TARGET).join("web/soffit.wasm");
        run(bindgen("run").arg("--").arg(compiled).args([GENERATED, self.name]))?;
        if let Some(script) = self.types_script {
            run(&mut npm_script(script))?;
        }
        if how == Build::Full {
            self.shrink()?;
        }
        Ok(fs::write(self.stamp(), state)?)
    }

    /// A file that exists only while the module is complete, and says what it was made from. Cargo cannot tell
    /// whether a module is fresh, because it builds them all to the same file.
    fn stamp(&self) -> PathBuf {
        Path::new(GENERATED).join(format!("{}.stamp", self.name))
    }

    fn state(&self, how: Build) -> String {
        let common = ["Cargo.toml", "Cargo.lock", "xtask/src/wasm.rs"];
        let sources = common.iter().chain(self.sources);
        let latest = sources.filter_map(|path| newest(Path::new(path))).max();
        format!("{latest:?} quick: {}", how == Build::Quick)
    }

    /// Removes the stamp of a module that is out of date, and returns whether it needs building.
    pub fn unstamp_if_stale(&self, how: Build) -> bool {
        let is_stale = fs::read_to_string(self.stamp()).ok() != Some(self.state(how));
        if is_stale {
            fs::remove_file(self.stamp()).ok();
        }
        is_stale
    }

    fn compile(&self, mut compile: Command, how: Build) -> Result<()> {
        compile.args("--locked --lib --crate-type cdylib --profile web".split(' '));
        compile.args(["--no-default-features", "--features", self.features, "--target", TARGET]);
        compile.arg("--target-dir").arg(build_folder());
        if how == Build::Quick {
            for setting in ["opt-level=1", "incremental=true", "codegen-units=256"] {
                compile.arg(format!("--config=profile.web.package.soffit.{setting}"));
            }
        }
        compile.arg("--").args(self.flags);
        // Panic messages name source files, which would give away the builder's home folder.
        let home =
            std::env::home_dir().map(|home| format!("--remap-path-prefix={}=~", home.display()));
        let flags: Vec<String> =
            ["-Ctarget-feature=+simd128".into()].into_iter().chain(home).collect();
        run(compile.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f")))
    }

    /// Drops the export that only the types needed. Similar functions stand together when sorted by name, and
    /// compress better. The names are then dropped too.
    fn shrink(&self) -> Result<()> {
        let module = Path::new(GENERATED).join(format!("{}_bg.wasm", self.name));
        let mut shrink = npm(
            "exec --no -- wasm-opt --remove-exports=page_schema -O1 --reorder-functions-by-name",
        );
        run(shrink.arg(&module).arg("-o").arg(&module))
    }
}

/// The modules have a folder of their own, because their compiler may differ from the native one.
fn build_folder() -> PathBuf {
    target_dir().join("wasm")
}

/// `cargo build` or `cargo run` for the program that writes the bindings.
fn bindgen(subcommand: &str) -> Command {
    let mut command = cargo(subcommand);
    command.args("--quiet --locked --package xtask --bin bindgen".split(' '));
    command.args("--features bindgen --profile tool".split(' '));
    command
}

fn prepare_tools() -> Result<()> {
    crate::site::install_packages()?;
    run(&mut bindgen("build"))
}

/// When anything under a folder last changed.
fn newest(path: &Path) -> Option<std::time::SystemTime> {
    let inside = fs::read_dir(path)
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(|entry| newest(&entry.path()));
    inside.chain(fs::metadata(path).and_then(|meta| meta.modified()).ok()).max()
}

/// `cargo rustc`, able to compile for the target: stable Rust with the target installed, which rustup
/// is asked to add, or else a compiler that builds the standard library from source.
fn compiler() -> Result<Command> {
    let has = |folder: &str| {
        output(&mut command("rustc", "--print sysroot"))
            .is_some_and(|root| Path::new(&root).join("lib/rustlib").join(folder).is_dir())
    };
    // Debian's source is there only if rustup has failed before.
    if !has(TARGET) && debian_file("rust-web-src", "Cargo.toml").is_err() {
        output(command("rustup", "target add").arg(TARGET));
    }
    if has(TARGET) {
        return Ok(cargo("rustc"));
    }
    let mut compile = if has("src/rust/library") { cargo("rustc") } else { debian_cargo()? };
    // With no features it leaves out the readers of backtraces, which a browser never runs.
    compile
        .args(["-Zbuild-std=std,panic_abort", "-Zbuild-std-features="])
        .env("RUSTC_BOOTSTRAP", "1");
    Ok(compile)
}

/// Debian's compiler, which comes with the source of its standard library.
fn debian_cargo() -> Result<Command> {
    install(&["rustc-web", "cargo-web", "rust-web-src", "rust-web-llvm"])
        .context("`rustup target add wasm32-unknown-unknown` failed, so trying Debian's Rust")?;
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
