//! Times the engine against its own linear solve, its peers and the browser, and prints the ratios.

#[allow(dead_code, reason = "shared with the tests")]
#[path = "../tests/engine/common.rs"]
mod common;

use common::*;
use serde_json::{Value, json};
use std::process::Command;
use std::time::Instant;

/// The least of several runs, in ms.
fn time<T>(mut work: impl FnMut() -> T) -> f64 {
    let (began, mut least) = (Instant::now(), f64::INFINITY);
    for round in 0..30 {
        let start = Instant::now();
        std::hint::black_box(work());
        least = least.min(1e3 * start.elapsed().as_secs_f64());
        if round >= 2 && began.elapsed().as_secs() >= 2 {
            break;
        }
    }
    least
}

/// A whole linear solve: meshing, ordering, assembly, one factorisation and the results.
fn linear(model: &Value) -> f64 {
    let model = read(&with(model.clone(), json!({"analysis": {"method": "linear"}})));
    time(|| model.solve())
}

fn report(work: &str, [a, b]: [f64; 2], aim: &str) {
    println!("| {work} | {a:.1} | {b:.1} | {:.2} | {aim} |", a / b);
}

/// The JSON on the last line that a script prints.
fn script(program: &str, arguments: &[&str]) -> Value {
    let output = Command::new(program).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_str(String::from_utf8_lossy(&output.stdout).lines().last().unwrap()).unwrap()
}

/// A uniform square with about this many unknowns.
fn square(unknowns: f64) -> Value {
    let outline = rectangle(6000.0, 6000.0);
    with(
        plate(&outline, 200.0, 0.2, walls(&outline, "simple")),
        json!({"analysis": {"mesh_size": 6000.0 * (18.5 / unknowns).sqrt()}}),
    )
}

/// The most memory that a process needs to solve a square, in MB. Linux only.
fn memory(unknowns: f64) -> f64 {
    script(std::env::current_exe().unwrap().to_str().unwrap(), &["memory", &unknowns.to_string()])
        .as_f64()
        .unwrap_or(f64::NAN)
}

/// A quarter of McNeice's slab, with no fewer than the 169 nodes of the peer's 12 by 12 shells, at
/// about four unknowns to a node.
fn mcneice_quarter(method: &str) -> Value {
    let half = 457.2;
    let supports = [
        props(&[[0.0; 2]]),
        vec![wall([half, 0.0], [half; 2], "symmetry"), wall([0.0, half], [half; 2], "symmetry")],
    ]
    .concat();
    with(
        example("mcneice"),
        json!({
            "slab": {"outline": rectangle(half, half)}, "supports": supports, "gauges": [[381, half]],
            "loads": [{"type": "point", "at": [half, half], "value": 0.25}], "analysis": {"method": method, "mesh_size": 95, "max_deflection": 5.2}
        }),
    )
}

fn main() {
    if let [_, command, unknowns] = &std::env::args().collect::<Vec<_>>()[..]
        && command == "memory"
    {
        solve(&square(unknowns.parse().unwrap()));
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let peak = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<f64>().ok()
        });
        return println!("{}", json!(peak.map(|kilobytes| kilobytes / 1e3)));
    }
    println!("| Work | ms | Against, ms | Ratio | Aim |\n|---|---|---|---|---|");
    let (panel, flat) = (example("two-way-panel"), example("flat-slab"));
    let [panel_check, flat_check] = [&panel, &flat].map(read).map(|model| time(|| model.check()));
    let cracked = read(&flat);
    report(
        "Flat slab, cracked service state, against a linear solve",
        [time(|| cracked.solve()), linear(&flat)],
        "at most 12",
    );
    report(
        "Two-way panel, verdict, against a linear solve",
        [panel_check, linear(&panel)],
        "at most 25",
    );
    report(
        "Flat slab, verdict with patterns and punching, against a linear solve",
        [flat_check, linear(&flat)],
        "at most 60",
    );
    let sizes = [1e5, 1e4].map(|unknowns| solve(&square(unknowns)).unknowns);
    report(
        &format!("{} unknowns against {}", sizes[0], sizes[1]),
        [1e5, 1e4].map(|unknowns| linear(&square(unknowns))),
        "at most 25",
    );
    report("The same, memory in MB", [1e5, 1e4].map(memory), "at most 15");

    let peers = script(
        &std::env::var("PYTHON").unwrap_or_else(|_| "python3".into()),
        &["benches/peers/timing.py"],
    );
    for (method, aim) in [("effective", "at least 150"), ("layered", "at least 50")] {
        let (model, unknowns) =
            (read(&mcneice_quarter(method)), solve(&mcneice_quarter("linear")).unknowns);
        let work =
            format!("OpenSeesPy, McNeice to 5 mm (1014 unknowns), against `{method}` ({unknowns})");
        report(&work, [peers["opensees"].as_f64().unwrap(), time(|| model.curve(|_| ()))], aim);
    }
    // Six-node triangles have about four unknowns to a node, with their bubbles.
    let unknowns = solve(&square(6800.0)).unknowns;
    report(
        &format!("PyNite, linear plate of 1,681 nodes, against as many ({unknowns} unknowns)"),
        [peers["pynite"].as_f64().unwrap(), linear(&square(6800.0))],
        "at least 200",
    );

    let browser = script("npm", &["run", "--silent", "time", "--", &square(1e5).to_string()]);
    let [in_page, edit, large] =
        ["flat_check", "edit", "memory"].map(|key| browser[key].as_f64().unwrap());
    report(
        "Chromium against native: the flat slab's verdict",
        [in_page, flat_check],
        "at most 1.7",
    );
    report(
        "Chromium, from an edit to the panel's verdict, against native",
        [edit, panel_check],
        "about 100 ms",
    );
    let file = with(example("sb1"), json!({"solid": {"max_deflection": 2}}));
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let connection = soffit::Connection::from_json(&file.to_string()).unwrap();
    let native = one_thread.install(|| time(|| connection.solid(|_| ())));
    report(
        "Chromium against one native thread: solid SB1 to 2 mm",
        [browser["solid"].as_f64().unwrap(), native],
        "at most 2",
    );
    println!(
        "\nIn Chromium, {} unknowns take {large:.0} MB and solid SB1 {:.0} MB.",
        sizes[0],
        browser["solid_memory"].as_f64().unwrap()
    );
}
