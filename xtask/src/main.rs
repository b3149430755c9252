//! Soffit's build tasks. Each needs only Rust and Node, and fetches the rest.

mod shell;
mod site;
mod system;
mod wasm;

use anyhow::{Result, bail};
use shell::{cargo, npm_script, run};

const USAGE: &str = "usage: cargo xtask TASK

  serve           build the page and serve it, reloading as www/ changes
  test            run every linter and test, in Chromium too
  dist            write the static site to dist/
  bench           time the engine against its own linear solve
  validate [DIR]  run the slow comparisons; DIR holds the published data files";

fn main() -> Result<()> {
    std::env::set_current_dir(shell::root())?;
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.first().map(String::as_str) {
        Some("serve") => {
            site::prepare()?;
            run(&mut npm_script("serve"))
        }
        Some("dist") => site::dist(),
        Some("test") => test(),
        Some("bench") => run(&mut cargo("bench --bench speed")),
        Some("validate") => run(cargo("bench --bench validate --").args(&arguments[1..])),
        _ => bail!(USAGE),
    }
}

fn test() -> Result<()> {
    system::ensure_rust_components()?;
    let chromium = system::chromium()?;
    run(&mut cargo("fmt --all --check"))?;
    run(&mut cargo("clippy --locked --workspace --all-targets --all-features -- -D warnings"))?;
    run(&mut cargo("test --locked --all-features"))?;
    site::dist()?;
    run(&mut npm_script("lint"))?;
    run(&mut npm_script("types"))?;
    run(npm_script("test").env("CHROMIUM", chromium))
}
