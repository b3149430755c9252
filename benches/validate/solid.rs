//! The solid model, against punching tests.

use crate::common::*;
use crate::page::{Page, Series, number};
use serde_json::{Value, json};
use soffit::{Connection, CrossSection, End};

pub const SPECIMENS: [&str; 9] =
    ["sb1", "sb2", "sb3", "sb4", "edge-xxx", "edge-sf0", "edge-sf1", "edge-sf2", "edge-cf0"];

const INTRODUCTION: &str = "\
`cargo xtask validate solid` writes this page. Every run has [the same constants](solid.md#concrete) and six bricks through \
the depth unless it says otherwise. Energies are at the peak, over internal energy. The SB tests (Adetifa and Polak) and the edge \
tests (El-Salakawy et al.) are from Genikomsou (2015), whose own ratios of model to test run from 0.87 to 1.22.

**What was chosen with results in view.** SB1 to SB4, XXX, SF0 and ten slabs of Siburg's compilation were run while the model was \
built, so they are no independent check. They led to rotating cracks in place of the thesis's plasticity, to the Model Code's \
tensile strength and fracture energy in place of the thesis's, to a tensile strength that compression does not lower, and to \
struts that cracks weaken without limit. The least crack spacing is the size of the coarsest mesh, and was added because SB1 grew \
stronger on finer ones. The thesis set its dilation angle on SB1. The other edge tests and the slabs of other laboratories were \
first run after the constants were fixed.";

/// A slab on a square of supports: its span, thickness, effective depth and column in mm, ρ in %,
/// fcm and fy in MPa, and the test's load in kN. From Siburg's compilation (RWTH Aachen, 2014).
type Slab = (&'static str, [f64; 8]);

const UNSEEN: [Slab; 11] = [
    ("Swamy and Ali S-1", [1690.0, 125.0, 100.0, 150.0, 0.56, 38.8, 462.0, 198.0]),
    ("Corley and Hawkins AN-1", [1829.0, 146.0, 110.0, 254.0, 1.5, 18.1, 404.0, 334.0]),
    ("Oliveira 1", [1572.0, 130.0, 93.0, 120.0, 1.5, 59.0, 695.0, 270.0]),
    ("Criswell S2075-1", [2032.0, 165.0, 121.0, 254.0, 0.79, 31.4, 331.0, 290.0]),
    ("Narasimhan L7", [2000.0, 178.0, 143.0, 305.0, 1.61, 33.0, 398.0, 687.0]),
    ("Mokhtar AB 1", [1800.0, 150.0, 116.0, 250.0, 1.41, 34.9, 516.0, 408.0]),
    ("Van der Voet MV1", [1800.0, 150.0, 113.0, 250.0, 1.54, 31.2, 479.0, 375.0]),
    ("Long and Masterson M-1", [457.0, 38.0, 30.0, 76.0, 1.77, 26.8, 396.0, 31.0]),
    ("Mowrer and Vanderbilt JN-0-2.2", [900.0, 76.0, 51.0, 152.0, 2.2, 14.4, 352.0, 123.0]),
    ("Taylor and Hayes 2S2", [864.0, 76.0, 64.0, 51.0, 0.98, 23.0, 376.0, 71.0]),
    ("Graf 1362", [1500.0, 302.0, 271.0, 300.0, 1.06, 13.6, 270.0, 1158.0]),
];

const DEEP: [Slab; 3] = [
    ("Li P150", [990.0, 190.0, 150.0, 200.0, 0.9, 39.4, 465.0, 583.0]),
    ("Li P300", [1775.0, 345.0, 300.0, 200.0, 0.76, 39.4, 468.0, 1381.0]),
    ("Li P400", [1775.0, 450.0, 400.0, 300.0, 0.76, 39.4, 433.0, 2224.0]),
];

const HEAD: &str = "Run | Bricks | Peak, kN | At, mm | Test, kN | At, mm | Model over test | End | Kinetic | Hourglass";

type Run = (&'static str, Value);

fn slab(&(name, [span, h, d, column, rho, fcm, fy, load]): &Slab) -> Run {
    let connection = json!({
        "thickness": h, "d": d, "rho": rho / 100.0, "size": [column, column],
        "rs": span / 2.0, "slab_size": span + 2.0 * h, "nominal": true
    });
    let file = json!({
        "version": 1, "concrete": {"fcm": fcm}, "steel": {"fy": fy}, "connection": connection,
        "measured": [{"label": "Test", "factor": load}]
    });
    (name, file)
}

/// The edge tests that the gallery lacks, from the thesis's Table 7.1.
fn other_edges() -> Vec<Run> {
    let front = example("edge-sf0")["connection"]["openings"].clone();
    let side = json!([[[-75, 125], [75, 125], [75, 275], [-75, 275]]]);
    let tests = [
        ("edge-se0", &side, 32.5, 300, 120, 15.55),
        ("edge-hxxx", &json!([]), 36.5, 660, 69, 5.96),
        ("edge-hsf0", &front, 36.0, 660, 58, 6.95),
        ("edge-hse0", &side, 36.5, 660, 65, 5.26),
    ];
    let run = |(name, openings, fcm, eccentricity, load, deflection)| {
        let changes = json!({
            "concrete": {"fcm": fcm},
            "connection": {"openings": openings, "eccentricity": [eccentricity, 0]},
            "measured": [{"label": "Test", "factor": load, "deflection": deflection}]
        });
        (name, with(example("edge-xxx"), changes))
    };
    tests.map(run).into()
}

fn run((name, file): &Run) -> (String, Series) {
    let found = Connection::from_json(&file.to_string()).unwrap().solid(|_| ()).unwrap();
    let (test, end) = (&file["measured"][0], json!(found.end).as_str().unwrap().replace('_', " "));
    let (load, bricks) = (test["factor"].as_f64().unwrap(), found.bricks);
    let at = test["deflection"].as_f64().map_or_else(String::new, |at| at.to_string());
    let row = match found.peak {
        None => format!("{name} | {bricks} | | | {load} | {at} | | **no energy balance** | |"),
        Some(peak) => format!(
            "{name} | {bricks} | {:.0} | {:.1} | {load} | {at} | {:.2} | {end} | {:.1} % | {:.1} %",
            peak.load,
            peak.max_deflection,
            peak.load / load,
            100.0 * peak.kinetic,
            100.0 * peak.hourglass
        ),
    };
    eprintln!("{row}");
    (row, Series::line(name, found.curve.iter().map(|row| (row.max_deflection, row.load))))
}

fn table(page: &mut Page, runs: &[Run]) -> Vec<Series> {
    let (rows, lines): (Vec<String>, _) = runs.iter().map(run).unzip();
    page.table(HEAD, rows);
    lines
}

fn plotted(page: &mut Page, title: &str, file: &str, runs: &[Run]) {
    page.heading(title);
    let tests = runs
        .iter()
        .map(|run| &run.1["measured"][0])
        .map(|test| (test["deflection"].as_f64().unwrap(), test["factor"].as_f64().unwrap()));
    let mut series = vec![Series::dots("Tests' peaks", tests)];
    series.extend(table(page, runs));
    page.plot(file, title, ["Deflection (mm)", "Load (kN)"], &series);
}

fn connections(page: &mut Page) {
    let named = SPECIMENS.map(|name| (name, example(name)));
    plotted(page, "Interior columns, without and with bolts", "solid-bolts", &named[..4]);
    page.text("The model's supports are rigid. The tests stood on neoprene, which by the thesis's figures gave about 3 mm at SB1's peak.");
    plotted(page, "Edge columns, without and with an opening", "solid-edges", &named[4..6]);
    page.text("All nine edge slabs punch early. In XXX a crack runs along under the tension bars before the cone forms. Rotating cracks carry no shear by interlock, which may be why.");
    page.heading("The other edge columns");
    page.text("Those with an H have 0.66 m of eccentricity, and the rest 0.3 m. The spans and the side opening's place are inferred. The model's deflection is at the column's centre, which the larger moment holds back, and the test's is the greatest that was measured.");
    table(page, &[&named[6..], &other_edges()].concat());
    page.heading("Slabs of other laboratories");
    page.text("From each series of Siburg's compilation that had not been run before, the first slab with a square column on a square of supports. The model holds the corners down and has no compression bars, whatever the test had.");
    table(page, &UNSEEN.each_ref().map(slab));
    page.heading("Deep slabs on short spans");
    page.text("These were run while the model was built. The supports are 2.6d, 2.6d and 1.8d from the column.");
    table(page, &DEEP.each_ref().map(slab));
}

fn settings(page: &mut Page) {
    let sb1 = |name, solid: Value| (name, with(example("sb1"), json!({"solid": solid})));
    let sizes = [("40 mm", 40), ("30 mm", 30), ("24 mm", 24), ("15 mm", 15)];
    let meshes = sizes.map(|(name, size)| sb1(name, json!({"element_size": size})));
    plotted(page, "SB1 on other meshes", "solid-meshes", &meshes);
    page.heading("SB1 with other numerical settings");
    let slower = sb1("Loaded half as fast", json!({"periods": 16}));
    table(page, &[sb1("Hourglass coefficient 0.025", json!({"hourglass": 0.025})), slower]);
    let weak = json!({"concrete": {"ft": 2.2, "Gf": 0.082}});
    let others = [
        sb1("Held sideways (not as tested)", json!({"restrained": true, "max_deflection": 12})),
        ("The thesis's ft and Gf", with(example("sb1"), weak)),
        sb1("Plasticity", json!({"material": "plasticity"})),
        sb1("Plasticity with damage", json!({"damage": true, "max_deflection": 12})),
    ];
    plotted(page, "SB1 with other supports and concrete", "solid-settings", &others);
    let chen = json!({"material": "chen", "element_size": 30, "max_deflection": 6});
    table(page, &[sb1("Chen and Chen, 30 mm", chen)]);
}

fn ties(page: &mut Page) {
    page.heading("Ties");
    page.text("Failure of section CRS 3 as its ties increase: the strain in pure compression, and the curvature in 10⁻⁶/mm about three neutral axes. A run that reached its limit of strain first is marked >. There is no test to compare with.");
    let row = |ties: f64| {
        let file = with(example("crs3"), json!({"section": {"ties": ties}}));
        let found = CrossSection::from_json(&file.to_string()).unwrap().confined(|_| ());
        let cells = [6, 5, 4, 3].map(|i| {
            let value = number(if i == 6 { found[i].strain } else { found[i].curvature });
            if found[i].end == End::DeflectionLimit { format!("> {value}") } else { value }
        });
        format!("{ties} | {}", cells.join(" | "))
    };
    page.table(
        "Tie ratio | Compression | Axis 0.38h below the centroid | 0.13h below | At the centroid",
        [0.001, 0.003, 0.009].map(row),
    );
}

pub fn write() {
    let mut page = Page::new("Validation of the solid model", INTRODUCTION);
    connections(&mut page);
    settings(&mut page);
    ties(&mut page);
    page.save("docs/validation-solid.md");
}
