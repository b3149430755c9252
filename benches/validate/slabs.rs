//! Slabs and beams that were tested in bending.

use crate::common::*;
use crate::page::{COMPARISON, Page, Series, compare, number, percent};
use serde_json::{Value, json};
use soffit::{Curve, Row};
use std::path::Path;

fn load(data: &Path, file: &str) -> Value {
    serde_json::from_str(&std::fs::read_to_string(data.join(file)).unwrap()).unwrap()
}

fn line(name: &str, curve: &Curve) -> Series {
    Series::line(
        name,
        curve
            .curve
            .iter()
            .map(|row| (row.deflections[0] - curve.curve[0].deflections[0], row.factor)),
    )
}

fn factor(row: &Option<Row>) -> f64 {
    row.as_ref().map_or(f64::NAN, |row| row.factor)
}

fn greatest(curve: &Curve) -> f64 {
    curve.curve.iter().map(|row| row.factor).fold(0.0, f64::max)
}

/// The loads at first crack, at first yield and at the end, with how closely they should be met.
const ROBERTS: [(&str, [Option<f64>; 3]); 4] = [
    ("SM1", [Some(77.0), Some(425.0), Some(457.0)]),
    ("McNeice", [None, None, Some(22.4)]),
    ("C1", [None, Some(28.26), Some(49.5)]),
    ("A3", [None, Some(27.65), Some(51.0)]),
];

pub fn roberts(page: &mut Page) {
    page.heading("Roberts's method");
    page.text("Against the loads that Roberts (2015) reports from his own program: kNm/m for SM1, kN for McNeice's slab, and kPa for C1 and A3.");
    let mut rows = Vec::new();
    for (name, reported) in ROBERTS {
        let curve = curve(&example(&format!("roberts-{}", name.to_lowercase())));
        let found = [factor(&curve.first_crack), factor(&curve.first_yield), greatest(&curve)];
        let events = ["first crack", "first yield", "end"].into_iter().zip(reported).zip(found);
        rows.extend(events.filter_map(|((event, reported), found)| {
            Some(compare(&format!("{name}, {event}"), reported?, found))
        }));
    }
    page.table(COMPARISON, rows);
}

/// A specimen without the cracking stress that Roberts worked back from its test.
fn unfitted(name: &str, analysis: Value) -> Value {
    with(
        example(name),
        json!({"concrete": {"ft": null}, "analysis": with(json!({"mesh_size": null}), analysis)}),
    )
}

pub fn tests(page: &mut Page, data: &Path) {
    page.heading("McNeice's slab");
    page.text("A square on its corners with a central load (McNeice 1967), from its published inputs. The error is the mean over 19 readings of the load at the measured deflection.");
    let measured: Vec<(f64, f64)> =
        serde_json::from_value(load(data, "mcneice-slab.json")["curve"].take()).unwrap();
    let mut pinned = layered(example("mcneice"), json!({"membrane": "coupled"}));
    pinned["supports"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|support| support["in_plane"] = json!("underside"));
    let runs = [
        ("Effective stiffness", example("mcneice")),
        ("Layered", layered(example("mcneice"), json!({}))),
        ("Layered, on pins", pinned),
        ("Layered, 1973 assumptions", layered(example("mcneice"), json!({"cracks": "brittle"}))),
    ]
    .map(|(name, model)| (name, curve(&model)));
    page.table(
        "Method | Mean load error | At 5 mm",
        runs.iter().map(|(name, curve)| {
            let errors: Vec<f64> = measured
                .iter()
                .map(|&(w, load)| factor_at(curve, w).unwrap_or(f64::NAN) / load - 1.0)
                .collect();
            let mean = errors.iter().map(|error| error.abs()).sum::<f64>() / errors.len() as f64;
            format!(
                "{name} | {} | {}",
                percent(mean).replace('+', ""),
                percent(errors[errors.len() - 1])
            )
        }),
    );
    let series: Vec<Series> = [Series::dots("Test", measured.clone())]
        .into_iter()
        .chain(runs.iter().map(|run| line(run.0, &run.1)))
        .collect();
    page.plot("mcneice", "McNeice's slab", ["Deflection (mm)", "Load (kN)"], &series);

    page.heading("Slabs SM1, C1 and A3");
    page.text(
        "Tests by Polak and Vecchio (SM1, kNm/m) and by Ghoneim and MacGregor (C1 and A3, kPa), as Roberts (2015) quotes them, with the code's \
         cracking stress. C1 and A3 went far past their bending strength as membranes, which only large deflection can follow; those runs stop at 150 mm.",
    );
    let (mut rows, mut c1) = (Vec::new(), Vec::new());
    for name in ["SM1", "C1", "A3"] {
        let file = format!("roberts-{}", name.to_lowercase());
        let large = json!({"method": "layered", "membrane": "large_deflection", "mesh_size": 230, "max_deflection": 150});
        let methods = [
            ("effective", json!({"method": "effective"})),
            ("layered", json!({"method": "layered", "mesh_size": 230})),
            ("large deflection", large),
        ];
        for (method, analysis) in methods.into_iter().take(if name == "SM1" { 2 } else { 3 }) {
            let curve = curve(&unfitted(&file, analysis));
            for test in example(&file)["measured"].as_array().unwrap() {
                let (event, found) = match test["label"].as_str().unwrap() {
                    label if label.contains("crack") => {
                        ("first crack".into(), factor(&curve.first_crack))
                    }
                    label if label.contains("yield") => {
                        ("first yield".into(), factor(&curve.first_yield))
                    }
                    _ => (format!("greatest load ({})", ending(&curve)), greatest(&curve)),
                };
                rows.push(compare(
                    &format!("{name}, {method}: {event}"),
                    test["factor"].as_f64().unwrap(),
                    found,
                ));
            }
            c1.extend((name == "C1").then(|| line(method, &curve)));
        }
    }
    page.table(COMPARISON, rows);
    c1.iter_mut().for_each(|series| series.points.retain(|point| point.0 <= 151.0));
    c1.insert(0, Series::line("Test's peak", [(0.0, 73.9), (150.0, 73.9)]));
    page.plot("c1", "Slab C1", ["Deflection (mm)", "Load (kPa)"], &c1);
}

fn ending(curve: &Curve) -> String {
    json!(curve.end).as_str().unwrap().replace('_', " ")
}

pub fn thoma(page: &mut Page, data: &Path) {
    page.heading("Thoma's slab");
    page.text(
        "Two bays of 4.3 by 4.2 m, 200 mm thick, on bearings that let the corners lift (Thoma and Niederberger 2010, as Gitz digitised it), \
         by the layered plate with large deflection. The test carried 978 kN on each bay, and broke its top bars over the middle support at \
         about 175 mm. Nothing is fitted to it. The loads are points, because their plates are not dimensioned.",
    );
    let quarter = |changes: Value| curve(&with(thoma_quarter(), changes));
    let mut plates = thoma_quarter();
    plates["loads"].as_array_mut().unwrap().iter_mut().for_each(|load| load["size"] = json!(200));
    let runs = [
        ("The whole slab, as in the gallery", curve(&example("thoma"))),
        ("A quarter of it", quarter(json!({}))),
        ("The quarter on a halved mesh", quarter(json!({"analysis": {"mesh_size": 200}}))),
        ("The quarter, with load plates of 200 mm", curve(&plates)),
    ];
    page.table(
        "Model | End | At, mm | Peak, kN | Error",
        runs.iter().map(|(name, curve)| {
            let (last, peak) = (line(name, curve).points.pop().unwrap().0, greatest(curve));
            let error = percent(peak / 978.0 - 1.0);
            format!("{name} | {} | {last:.0} | {peak:.0} | {error}", ending(curve))
        }),
    );
    page.text(&format!(
        "Halving the mesh moves the peak by {}. The load is still rising when the bars break, so the peak is only as \
         good as `eu`. With plates, the crack theory's criterion ends the curve at one of them, though the test did not punch: it takes no account \
         of what a net carries.",
        percent(greatest(&runs[2].1) / greatest(&runs[1].1) - 1.0)
    ));
    let cracked = quarter(json!({"concrete": {"ft": 2.25}}));
    let bending = quarter(
        json!({"analysis": {"method": "effective", "membrane": "none", "max_deflection": 200}}),
    );
    along_thoma(
        page,
        data,
        [
            line("As published", &runs[0].1),
            line("Cracking at fctm", &cracked),
            line("Effective, no membrane", &bending),
        ],
    );
}

fn along_thoma(page: &mut Page, data: &Path, runs: [Series; 3]) {
    let key = "envelope_deflection_mm__load_kN_per_bay";
    let measured: Vec<(f64, f64)> =
        serde_json::from_value(load(data, "thoma-slab.json")[key].take()).unwrap();
    // The digitised curve says nothing below 200 kN.
    let rising: Vec<_> = measured.iter().copied().filter(|p| p.1 > 200.0 && p.0 < 175.0).collect();
    page.text(&format!(
        "The error in load at the measured deflection, and its mean size over {} readings up to the peak:",
        rising.len()
    ));
    let shown = || rising.iter().step_by(3);
    let head: String = shown().map(|point| format!(" | {} mm", point.0)).collect();
    page.table(
        &format!("Run{head} | Mean"),
        runs.iter().map(|run| {
            let error = |&(w, load): &(f64, f64)| {
                interpolate(&run.points, w).unwrap_or(f64::NAN) / load - 1.0
            };
            let mean =
                rising.iter().map(|point| error(point).abs()).sum::<f64>() / rising.len() as f64;
            let cells: String =
                shown().map(|point| format!(" | {}", percent(error(point)))).collect();
            format!("{}{cells} | {:.1} %", run.name, 100.0 * mean)
        }),
    );
    page.text(
        "The curve is nearly level while the spans crack, so the deflection there rests on the cracking stress. Neither it nor the slab's age \
         is published. As published, the slab is taken as kept moist, and cracks at its flexural strength of 3.15 MPa; drying would lower \
         that. From 280 to 500 kN the test lies between this and fctm, 2.25 MPa, which is shown as an explanation and is no prediction. \
         Once the bars yield the computed load is low. The source's digitised bar curve is 8 to 10 % stronger than its stated strengths, \
         which are used here. Computed over measured \
         deflection:",
    );
    let cracking = || rising.iter().filter(|point| point.1 < 650.0);
    let head: String = cracking().map(|point| format!(" | {} kN", point.1)).collect();
    page.table(
        &format!("Run{head}"),
        runs.iter().map(|run| {
            let by_load: Vec<(f64, f64)> = run.points.iter().map(|p| (p.1, p.0)).collect();
            let ratio = |&(w, load): &(f64, f64)| match interpolate(&by_load, load) {
                Some(found) => format!(" | {:.2}", found / w),
                None => " | not reached".into(),
            };
            run.name.clone() + &cracking().map(ratio).collect::<String>()
        }),
    );
    let series: Vec<Series> = [Series::dots("Test", measured)].into_iter().chain(runs).collect();
    page.plot("thoma", "Thoma's slab", ["Deflection (mm)", "Load on a bay (kN)"], &series);
}

/// A beam as a narrow slab, under a total load of 1 kN.
fn beam(test: &Value) -> Value {
    let get = |key: &str| test[key].as_f64().unwrap();
    let (b, h, span) = (get("b_mm"), get("h_mm"), get("span_mm"));
    let arm = test["shear_span_mm"].as_f64().unwrap_or(span / 2.0);
    let bars = test["bars"].as_array().unwrap().iter().map(|bars| {
        let depth = bars["depth_mm"].as_f64().unwrap();
        layer(
            if depth > h / 2.0 { "bottom" } else { "top" },
            "x",
            1e3 * bars["area_mm2"].as_f64().unwrap() / b,
            depth,
        )
    });
    let model = slab(
        &rectangle(span, b),
        h,
        [0.0, span].map(|x| wall([x, 0.0], [x, b], "simple")).into(),
        bars.collect(),
    );
    let loads = [arm, span - arm]
        .map(|x| json!({"type": "line", "from": [x, 0], "to": [x, b], "value": 500.0 / b}));
    with(
        model,
        json!({
            "concrete": {"fc": null, "fcm": test["fcm_MPa"], "Ec": test["Ec_MPa"]}, "steel": {"fy": test["bars"][0]["fy_MPa"]},
            "loads": loads, "gauges": [[span / 2.0, b / 2.0]]
        }),
    )
}

pub fn beams(page: &mut Page, data: &Path) {
    page.heading("Beams");
    page.text(
        "Six beams (Hong et al. 2011, El Ghadioui et al. 2020, Qu et al. 2009, Vecchio and Shim 2004; compiled by the BMCS group), as narrow \
         slabs with the Eurocode's law, from their self-weight on. The figure is the mean error in deflection at 40, 55 and 70 % of the \
         measured peak. No age is published with these data, so the first column takes the beams as kept moist. The \
         others show what an age, at 50 % humidity, or a given `analysis.shrinkage` could explain, and are no prediction.",
    );
    let tests = load(data, "beam-load-deflection.json")["tests"].take();
    let (mut rows, mut plots) = (Vec::new(), Vec::new());
    for test in tests.as_array().unwrap() {
        let measured: Vec<(f64, f64)> = serde_json::from_value(test["curve"].clone()).unwrap();
        let peak = measured.iter().map(|point| point.1).fold(0.0, f64::max);
        let deflection = |points: &[(f64, f64)], load| {
            interpolate(&points.iter().map(|p| (p.1, p.0)).collect::<Vec<_>>(), load)
                .unwrap_or(f64::NAN)
        };
        let [b, h] = ["b_mm", "h_mm"].map(|key| test[key].as_f64().unwrap());
        let lines = [(None, None), (Some(28), None), (Some(90), None), (None, Some(3e-4))].map(|(age, shrinkage)| {
            let changes = json!({
                "self_weight": true, "analysis": {"hold_self_weight": true, "shrinkage": shrinkage},
                "long_term": {"age_at_loading": age, "notional_size": b * h / (b + h)}
            });
            line(if age.is_some() { "Dried for 90 days" } else { "As published" }, &curve(&with(beam(test), changes)))
        });
        let error = |line: &Series| {
            [0.4, 0.55, 0.7]
                .iter()
                .map(|share| {
                    deflection(&line.points, share * peak) / deflection(&measured, share * peak)
                        - 1.0
                })
                .sum::<f64>()
                / 3.0
        };
        let name = test["id"].as_str().unwrap();
        rows.push(format!(
            "{name} | {} | {}",
            number(peak),
            lines.iter().map(|line| percent(error(line))).collect::<Vec<_>>().join(" | ")
        ));
        let ([plain, _, shrunk, _], end) = (lines, 1.5 * deflection(&measured, 0.85 * peak));
        let mut series = [Series::dots("Test", measured), plain, shrunk];
        series.iter_mut().for_each(|series| series.points.retain(|point| point.0 <= end));
        plots.push((name, series));
    }
    page.table("Beam | Peak, kN | As published | At 28 days | At 90 days | After 300 µε", rows);
    for (name, series) in plots {
        page.plot(&name.to_lowercase(), name, ["Deflection (mm)", "Load (kN)"], &series);
    }
}
