//! Elastic plates, yield lines, and floors of every shape.

use crate::common::*;
use crate::page::{COMPARISON, Page, compare, percent};
use serde_json::json;
use soffit::End;
use std::path::Path;

const A: f64 = 1000.0;
const THIN: f64 = 2.0;

/// The coefficient that a row of the table of plates asks for.
fn coefficient(case: &str, aspect: f64, poisson: f64, quantity: &str) -> f64 {
    let (b, (c, s)) = (A * aspect, (A * 0.75f64.sqrt(), A / 2.0));
    let outline = if case.contains("rhombus") {
        vec![[0.0, 0.0], [A, 0.0], [A + c, s], [c, s]]
    } else {
        rectangle(A, b)
    };
    let centre = [0, 1].map(|i| outline[2][i] / 2.0);
    let supports = match case {
        _ if case.starts_with("clamped") => walls(&outline, "fixed"),
        _ if case.starts_with("corner") => props(&outline),
        _ if case.starts_with("interior") => {
            [props(&outline), walls(&outline, "symmetry")].concat()
        }
        _ => walls(&outline, "simple"),
    };
    let gauge = match quantity {
        _ if quantity.contains("of long edge") => [0.0, b / 2.0],
        _ if quantity.contains("edge") || quantity.contains("midway") => [A / 2.0, 0.0],
        _ if quantity.contains("a/12") => [A * 7.0 / 12.0, b / 2.0],
        _ => centre,
    };
    let load = if case.contains("point load") {
        json!({"type": "point", "at": centre, "value": 1})
    } else {
        json!({"type": "area", "value": 1})
    };
    let solution = solve(&with(
        plate(&outline, THIN, poisson, supports),
        json!({"gauges": [gauge], "loads": [load]}),
    ));
    let [mx, my, mxy] = solution.moments[0];
    match &quantity[..2] {
        "w " => solution.deflections[0] * rigidity(THIN, poisson) / 1e9,
        "My" => my,
        "M1" => (mx + my) / 2.0 + mxy.hypot((mx - my) / 2.0),
        "M2" => (mx + my) / 2.0 - mxy.hypot((mx - my) / 2.0),
        _ => mx,
    }
}

pub fn elastic(page: &mut Page, data: &Path) {
    page.heading("Elastic plates");
    page.text(
        "Coefficients of Timoshenko and Woinowsky-Krieger, Taylor and Govindjee and Morley, and from series, against a \
         plate of span/500 on the default mesh. Each line gives the worst of its deflections or moments.",
    );
    let mut worst: Vec<(String, f64, f64, usize)> = Vec::new();
    for record in csv::Reader::from_path(data.join("plate-benchmarks.csv"))
        .unwrap()
        .records()
        .map(Result::unwrap)
        .filter(|r| &r[3] != "collapse load")
    {
        let (case, is_deflection, reference) =
            (&record[0], record[3].starts_with('w'), record[4].parse::<f64>().unwrap());
        let found = coefficient(
            case,
            record[1].parse().unwrap(),
            record[2].parse().unwrap_or(0.3),
            &record[3],
        );
        let name = format!("{case}: {}", if is_deflection { "deflection" } else { "moment" });
        match worst.iter_mut().find(|row| row.0 == name) {
            Some(row) if (found / reference - 1.0).abs() > (row.2 / row.1 - 1.0).abs() => {
                *row = (name, reference, found, row.3 + 1)
            }
            Some(row) => row.3 += 1,
            None => worst.push((name, reference, found, 1)),
        }
    }
    let circle: Vec<Xy> = (0..64)
        .map(|i| (f64::from(i) * std::f64::consts::TAU / 64.0).sin_cos())
        .map(|(s, c)| [A * c, A * s])
        .collect();
    for (kind, reference) in [("simple", 0.0637), ("fixed", 0.015625)] {
        let found =
            sag(&plate(&circle, THIN, 0.3, walls(&circle, kind))) * rigidity(THIN, 0.3) / 1e9;
        worst.push((format!("circle of 64 sides, {kind} edge: deflection"), reference, found, 1));
    }
    page.table(
        COMPARISON,
        worst.iter().map(|(name, reference, found, count)| {
            compare(&format!("{name} ({count})"), *reference, *found)
        }),
    );
}

pub fn collapse(page: &mut Page) {
    page.heading("Collapse loads");
    page.text("Squares with equal steel in both faces, no hardening and 24 elements a side, against yield-line theory (Fox for the clamped one).");
    let (square, m) =
        (rectangle(6000.0, 6000.0), ultimate_moment(&[(500.0, 150.0), (500.0, 30.0)]));
    let central = json!([{"type": "point", "at": [3000, 3000], "value": 1}]);
    let uniform = json!([{"type": "area", "value": 1}]);
    let cases = [
        ("Simply supported, q·a²/m", walls(&square, "simple"), &uniform, 24.0),
        ("Clamped, q·a²/m", walls(&square, "fixed"), &uniform, 42.85),
        ("On its corners with a central load, P/m", props(&square), &central, 4.0),
    ];
    page.table(
        COMPARISON,
        cases.map(|(name, supports, loads, reference)| {
            let model = with(
                slab(&square, 180.0, supports, four_layers(180.0, 500.0, 30.0)),
                json!({"loads": loads, "analysis": {"mesh_size": 250}}),
            );
            compare(name, reference, curve(&model).peak.expect("it collapses").load / m)
        }),
    );
}

pub fn robustness(page: &mut Page) {
    page.heading("Meshes and convergence");
    page.text("The change in service deflection when the default elements are halved.");
    let change =
        |model: &serde_json::Value| percent(read(model).check_mesh().unwrap().change.unwrap());
    let row = |name| {
        format!(
            "{name} | {} | {}",
            change(&from_template(name)),
            change(&with(from_template(name), json!({"concrete": {"ft": 1.5}})))
        )
    };
    page.table(
        "Template | As it comes | With ft = 1.5 MPa",
        soffit::template_names().into_iter().map(row),
    );
    let converges = |&seed: &u64| {
        read(&crate::floors::random_floor(seed))
            .solve()
            .is_ok_and(|solution| solution.end == End::FullLoad)
    };
    let count = std::thread::scope(|scope| {
        [0..500, 500..1000]
            .map(|seeds| scope.spawn(move || seeds.filter(converges).count()))
            .map(|half| half.join().unwrap())
    });
    let count = count[0] + count[1];
    page.text(&format!("Of 1,000 seeded random floors, {count} converge under service load."));
}
