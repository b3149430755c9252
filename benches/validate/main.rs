//! Compares Soffit with closed forms, tests and peer programs, and writes the results to docs/.
//!
//! `cargo xtask validate DIR` needs a folder with the published data files that docs/methods.md
//! lists. `cargo xtask validate solid` runs the solid model, which takes much longer.

#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/engine/common.rs"]
mod common;
#[path = "../../tests/engine/floors.rs"]
mod floors;
mod page;
mod plates;
mod punching;
mod slabs;
mod solid;
#[path = "../../tests/engine/specimens.rs"]
mod specimens;

use page::Page;
use std::path::Path;
use std::process::{Command, ExitCode};

const INTRODUCTION: &str = "\
`cargo xtask validate DIR` writes this page, from the data files listed in [methods](methods.md#sources). \
Errors are Soffit's value over the reference, less one. A result outside its aim is marked **miss**. \
The solid model has [its own page](validation-solid.md).

**What has no measured evidence.** Long-term deflection and crack width follow the codes' models, and are \
checked only against hand calculations and another program. So are one-way shear, beams cast with a slab, \
and punching at corner columns and wall ends.";

fn peers(page: &mut Page) {
    page.heading("Other programs");
    page.text("Over grids of inputs, by `benches/peers/agree.py`.");
    let python = std::env::var("PYTHON").unwrap_or_else(|_| "python3".into());
    let output = Command::new(python)
        .args(["benches/peers/agree.py", env!("CARGO_BIN_EXE_soffit")])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    page.text(String::from_utf8_lossy(&output.stdout).trim());
}

fn main() -> ExitCode {
    let argument =
        std::env::args().skip(1).find(|argument| argument != "--bench").unwrap_or_default();
    let data = Path::new(&argument);
    if argument == "solid" {
        solid::write();
    } else if data.join("plate-benchmarks.csv").is_file() {
        let mut page = Page::new("Validation", INTRODUCTION);
        plates::elastic(&mut page, data);
        plates::collapse(&mut page);
        slabs::roberts(&mut page);
        slabs::tests(&mut page, data);
        slabs::beams(&mut page, data);
        punching::codes(&mut page);
        punching::tests(&mut page, data);
        plates::robustness(&mut page);
        peers(&mut page);
        page.save("docs/validation.md");
    } else {
        eprintln!(
            "give `solid`, or the folder of data files that docs/methods.md lists under Sources"
        );
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
