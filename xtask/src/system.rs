//! Finding and installing system packages.

use crate::shell::{cargo, command, output, run};
use anyhow::{Context, Result, bail};
use std::path::PathBuf;

/// Installs those Debian packages that are missing or, without root, says how to.
pub fn install(packages: &[&str]) -> Result<()> {
    let installed = |package: &str| {
        output(command("dpkg-query", "-W -f=${Status}").arg(package))
            .is_some_and(|status| status.ends_with("ok installed"))
    };
    let missing: Vec<&str> = packages.iter().copied().filter(|name| !installed(name)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let is_root = output(&mut command("id", "-u")).as_deref() == Some("0");
    if !(cfg!(target_os = "linux") && is_root) {
        bail!("packages are missing. Run:\n\n    sudo apt-get install {}\n", missing.join(" "));
    }
    run(&mut command("apt-get", "update -qq"))?;
    run(command("apt-get", "install -y -qq --no-install-recommends")
        .args(missing)
        .env("DEBIAN_FRONTEND", "noninteractive"))
}

pub fn ensure_rust_components() -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if output(cargo(subcommand).arg("--version")).is_none() {
            run(command("rustup", "component add").arg(component))?;
        }
    }
    Ok(())
}

/// A browser for the tests: the one that `variable` names, one on the path, or Debian's, newly installed.
fn browser(variable: &str, names: &[&str]) -> Result<PathBuf> {
    let find = || {
        let path = std::env::var_os("PATH")?;
        names.iter().find_map(|name| {
            std::env::split_paths(&path).map(|dir| dir.join(name)).find(|file| file.is_file())
        })
    };
    if let Some(browser) = std::env::var_os(variable).map(PathBuf::from).or_else(find) {
        return Ok(browser);
    }
    install(&[names[0], "fonts-liberation"]).with_context(|| {
        format!("no {} found; set {variable} to its path, or install it", names[0])
    })?;
    find().with_context(|| format!("{} is installed but not on the path; set {variable}", names[0]))
}

pub fn chromium() -> Result<PathBuf> {
    browser("CHROMIUM", &["chromium", "chromium-browser", "google-chrome"])
}

pub fn firefox() -> Result<PathBuf> {
    browser("FIREFOX", &["firefox-esr", "firefox"])
}
