//! Packing the crate and the npm module, and trying each as a stranger would.

use crate::shell::{cargo, command, npm, npm_script, root, run};
use crate::wasm::{Build, NPM};
use anyhow::Result;
use std::fs;

const TRIAL: &str = "import { check } from 'soffit'; import fs from 'node:fs';
    const { verdict } = check(fs.readFileSync(process.argv[1], 'utf8'));
    console.log(verdict);
    process.exit(verdict === 'pass' ? 0 : 1);";

pub fn pack() -> Result<()> {
    let (folder, version) = (root().join("target/npm"), env!("CARGO_PKG_VERSION"));
    crate::site::prepare(Build::Quick)?;
    NPM.build(Build::Full)?;
    run(&mut npm_script("pack"))?;
    fs::copy("www/generated/engine_bg.wasm", folder.join("engine.wasm"))?;
    fs::copy("npm/package.json", folder.join("package.json"))?;
    for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
        fs::copy(file, folder.join(file))?;
    }
    run(npm(&format!("pkg set version={version}")).current_dir(&folder))?;
    run(npm("pack --silent --pack-destination ..").current_dir(&folder))?;
    run(&mut cargo("package --locked --no-verify --package soffit"))?;

    let (outside, example) = (
        std::env::temp_dir().join(format!("soffit-trial-{}", std::process::id())),
        root().join("examples/two-way-panel.json"),
    );
    fs::create_dir(&outside)?;
    let inside = |command: &mut std::process::Command| run(command.current_dir(&outside));
    inside(
        npm("install --silent --prefix .").arg(root().join(format!("target/soffit-{version}.tgz"))),
    )?;
    inside(command("node", "--input-type=module --eval").arg(TRIAL).arg(&example))?;
    inside(
        command("tar", "xzf")
            .arg(crate::shell::target_dir().join(format!("package/soffit-{version}.crate"))),
    )?;
    for source in [format!("--path=soffit-{version}"), format!("--git=file://{}", root().display())]
    {
        // The two installs share a build folder, so that the libraries are compiled once.
        inside(
            cargo("install --locked --force --root . --target-dir build")
                .arg(&source)
                .args(source.contains("git=").then_some("soffit")),
        )?;
        inside(command(outside.join("bin/soffit"), "check").arg(&example))?;
    }
    Ok(fs::remove_dir_all(outside)?)
}
