//! Writes a WebAssembly module's JavaScript bindings: `bindgen MODULE FOLDER NAME`.
//!
//! The library form of wasm-bindgen shares our lock file, so its version always fits. It is a program of its own
//! so that it can be compiled beside the engine, and so that the other tasks do not wait for it.

use anyhow::{Result, bail};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, folder, name] = &arguments[..] else { bail!("usage: bindgen MODULE FOLDER NAME") };
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .out_name(name)
        .web(true)?
        .typescript(true)
        .remove_producers_section(true)
        .generate(folder)
}
