//! The solid model, against punching tests.

use crate::common::*;
use crate::page::{Page, Series, number};
use serde_json::{Value, json};
use soffit::{Connection, CrossSection};

pub const SPECIMENS: [&str; 9] =
    ["sb1", "sb2", "sb3", "sb4", "edge-xxx", "edge-sf0", "edge-sf1", "edge-sf2", "edge-cf0"];

const INTRODUCTION: &str = "\
`cargo xtask validate solid` writes this page. The tests are those of Adetifa and Polak (SB) and of El-Salakawy et al. (edge), \
from Genikomsou (2015), whose own ratios of model to test run from 0.87 to 1.22. Every run has the same constants and 20 mm \
bricks unless it says otherwise. Energies are at the peak, over internal energy.

SB1 is no independent check. The thesis tuned its dilation angle and mesh on it, and Soffit's hourglass coefficient was raised to \
the customary 0.1 after a weaker control gave SB1 only 184 kN. The joint under a moment was made elastic after a plain one tore at 57 % of XXX's \
test load. No constant was changed for any other specimen.";

const HEAD: &str = "Run | Bricks | Peak, kN | At, mm | Test, kN | At, mm | Model over test | End | Kinetic | Hourglass";

fn run(name: &str, file: &Value) -> (String, Series) {
    let found = Connection::from_json(&file.to_string()).unwrap().solid(|_| ()).unwrap();
    let (test, end) = (&file["measured"][0], json!(found.end).as_str().unwrap().replace('_', " "));
    let row = match found.peak {
        None => format!(
            "{name} | {} | | | {} | {} | | **no energy balance** | |",
            found.bricks, test["factor"], test["deflection"]
        ),
        Some(peak) => format!(
            "{name} | {} | {:.0} | {:.1} | {} | {} | {:.2} | {end} | {:.1} % | {:.1} %",
            found.bricks,
            peak.load,
            peak.max_deflection,
            test["factor"],
            test["deflection"],
            peak.load / test["factor"].as_f64().unwrap(),
            100.0 * peak.kinetic,
            100.0 * peak.hourglass
        ),
    };
    eprintln!("{row}");
    (row, Series::line(name, found.curve.iter().map(|row| (row.max_deflection, row.load))))
}

fn group(page: &mut Page, title: &str, file: &str, runs: Vec<(&str, Value)>) {
    page.heading(title);
    let tests = runs
        .iter()
        .map(|run| &run.1["measured"][0])
        .map(|test| (test["deflection"].as_f64().unwrap(), test["factor"].as_f64().unwrap()));
    let (rows, lines): (Vec<String>, Vec<Series>) =
        runs.iter().map(|(name, file)| run(name, file)).unzip();
    page.table(HEAD, rows);
    page.plot(
        file,
        title,
        ["Deflection (mm)", "Load (kN)"],
        &[Series::dots("Tests' peaks", tests)].into_iter().chain(lines).collect::<Vec<_>>(),
    );
}

pub fn write() {
    let mut page = Page::new("Validation of the solid model", INTRODUCTION);
    let named = |names: &[&'static str]| names.iter().map(|&name| (name, example(name))).collect();
    group(
        &mut page,
        "Interior columns, without and with bolts",
        "solid-bolts",
        named(&SPECIMENS[..4]),
    );
    group(
        &mut page,
        "Edge columns, without and with an opening",
        "solid-edges",
        named(&SPECIMENS[4..6]),
    );
    let sb1 = |name, solid: Value| (name, with(example("sb1"), json!({"solid": solid})));
    let sizes = [("40 mm", 40), ("30 mm", 30), ("24 mm", 24)];
    group(
        &mut page,
        "SB1 on other meshes",
        "solid-meshes",
        sizes.map(|(name, size)| sb1(name, json!({"element_size": size}))).into(),
    );
    group(
        &mut page,
        "SB1 with other settings",
        "solid-settings",
        vec![
            sb1("Held sideways (not as tested)", json!({"restrained": true, "max_deflection": 12})),
            sb1("Hourglass coefficient 0.025", json!({"hourglass": 0.025, "max_deflection": 12})),
            sb1("With damage", json!({"damage": true, "max_deflection": 22})),
            sb1("Chen and Chen", json!({"material": "chen", "max_deflection": 12})),
        ],
    );
    page.heading("Ties");
    page.text("Failure of section CRS 3 as its ties increase: the strain in pure compression, and the curvature in 10⁻⁶/mm about three neutral axes. There is no test to compare with.");
    page.table(
        "Tie ratio | Compression | Axis 0.38h below the centroid | 0.13h below | At the centroid",
        [0.001, 0.003, 0.009].map(|ties| {
            let found = CrossSection::from_json(
                &with(example("crs3"), json!({"section": {"ties": ties}})).to_string(),
            )
            .unwrap()
            .confined(|_| ());
            format!(
                "{ties} | {}",
                [found[6].strain, found[5].curvature, found[4].curvature, found[3].curvature]
                    .map(number)
                    .join(" | ")
            )
        }),
    );
    page.save("docs/validation-solid.md");
}
