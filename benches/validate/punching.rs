//! Punching, against code calculations and against tests.

use crate::common::*;
use crate::page::{COMPARISON, Page, Series, compare, percent};
use serde_json::{Value, json};
use soffit::{Connection, Punching};
use std::path::Path;

const METHODS: [&str; 6] = ["ec2", "ec2-2023", "aci318-14", "aci318-19", "mc2010", "csct"];

fn punch(file: &Value) -> Punching {
    Connection::from_json(&file.to_string()).unwrap().punch()
}

pub fn codes(page: &mut Page) {
    page.heading("Punching: connections from one thesis");
    let errors = crate::specimens::class_a().into_iter().map(|(_, file, method, expected)| {
        punch(&file).capacities[method].unwrap() / expected - 1.0
    });
    let worst = errors.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap();
    page.text(&format!(
        "Of the 37 code values in Genikomsou (2015) that follow from the standards alone, the worst differs by {} from its recomputed figure. \
         The tests below, with no safety factors, give test over prediction.",
        percent(worst)
    ));
    page.table(
        &format!("Specimen | Test, kN | {}", METHODS.join(" | ")),
        crate::solid::SPECIMENS.map(|name| {
            let (file, test) =
                (example(name), example(name)["measured"][0]["factor"].as_f64().unwrap());
            format!(
                "{name} | {test} | {}",
                METHODS
                    .map(|method| format!("{:.2}", test / punch(&file).capacities[method].unwrap()))
                    .join(" | ")
            )
        }),
    );
    page.text("SB1 as a plate, whose own rotation meets the crack theory's criterion (kN):");
    let peak = |model: &Value| curve(model).peak.map_or(f64::NAN, |peak| peak.load);
    page.table(
        COMPARISON,
        [
            compare("Effective stiffness", 253.0, peak(&example("sb1-plate"))),
            compare("Layered, free to spread", 253.0, 4.0 * peak(&sb1_quarter("free"))),
            compare(
                "Layered, held at its supports (not as tested)",
                253.0,
                4.0 * peak(&sb1_quarter("held")),
            ),
        ],
    );
}

fn statistics(name: &str, ratios: &[f64]) -> String {
    let count = ratios.len() as f64;
    let mean = ratios.iter().sum::<f64>() / count;
    let scatter = (ratios.iter().map(|ratio| (ratio - mean).powi(2)).sum::<f64>() / (count - 1.0))
        .sqrt()
        / mean;
    let (low, high) = ratios
        .iter()
        .fold((f64::INFINITY, 0.0f64), |(low, high), &ratio| (low.min(ratio), high.max(ratio)));
    format!("{name} | {count} | {mean:.3} | {scatter:.3} | {low:.2} | {high:.2}")
}

pub fn tests(page: &mut Page, data: &Path) {
    page.heading("Punching: 224 tests");
    page.text(
        "Concentric tests without shear reinforcement, compiled by Siburg (2014). The figures are of test over prediction, with mean strengths and no \
         safety factors. The support's size is taken as twice rs, and a square support as the slab's edge. A missing aggregate size is taken as \
         16 mm and a missing steel modulus as 200 GPa. No constant is fitted to these data.",
    );
    let (mut results, mut unusable) = (Vec::new(), Vec::new());
    for record in csv::Reader::from_path(data.join("punching-database-siburg.csv"))
        .unwrap()
        .records()
        .map(Result::unwrap)
    {
        let get = |i: usize| record[i].parse::<f64>().ok();
        let (span, c_1, is_round) =
            (1e3 * get(4).unwrap(), get(8).unwrap(), &record[7] == "circular");
        let connection = json!({
            "thickness": get(5), "d": get(6), "rho": get(10).unwrap() / 100.0, "rs": span / 2.0, "nominal": true,
            "diameter": is_round.then_some(c_1), "size": (!is_round).then(|| [c_1, get(9).unwrap_or(c_1)]), "slab_size": (&record[3] != "k").then_some(span)
        });
        let file = json!({
            "version": 1, "connection": connection,
            "concrete": {"fcm": get(11), "aggregate": get(12).unwrap_or(16.0)}, "steel": {"fy": get(13), "Es": 1e3 * get(14).unwrap_or(200.0)}
        });
        let found = punch(&file);
        let missing: Vec<&str> =
            METHODS.into_iter().filter(|method| found.capacities[*method].is_none()).collect();
        unusable.extend(
            (!missing.is_empty())
                .then(|| format!("{} {} ({})", &record[0], &record[1], missing.join(", "))),
        );
        let slenderness = (span - c_1) / 2.0 / get(6).unwrap();
        results.push((get(15).unwrap(), found, slenderness));
    }
    let ratios = |of: &dyn Fn(&Punching, f64) -> Option<f64>| {
        results
            .iter()
            .filter_map(|(test, found, slenderness)| Some(test / of(found, *slenderness)?))
            .collect::<Vec<_>>()
    };
    let mut rows = vec![statistics(
        "Eurocode Eq. 6.47 alone",
        &ratios(&|found, _| Some(found.methods[0].modes["punching"])),
    )];
    rows.extend([0, 8, 1, 2, 3, 4, 5, 6, 7].map(|i| {
        statistics(&results[0].1.methods[i].title, &ratios(&|found, _| found.methods[i].capacity))
    }));
    let punches = |found: &Punching, slenderness: f64| {
        found.methods[7]
            .capacity
            .filter(|_| found.methods[7].mode == "punching" && slenderness >= 3.0)
    };
    rows.push(statistics(
        "The same, where it predicts punching and the shear span is 3d or more",
        &ratios(&punches),
    ));
    page.table("Method | Tests | Mean | Coefficient of variation | Least | Greatest", rows);
    page.text(&format!(
        "The published figures for Eq. 6.47 alone are 1.114 and 0.173. The data do not say which slabs \
         failed in flexure, and for some series the support's size is in fact the slab's. Left out, because the support lies within d of the column: {}.",
        if unusable.is_empty() { "none".into() } else { unusable.join("; ") }
    ));
    let points = |method: &str| {
        results
            .iter()
            .filter_map(|(test, found, _)| Some((found.capacities[method]?, *test)))
            .collect::<Vec<_>>()
    };
    let most = results.iter().map(|result| result.0).fold(0.0, f64::max);
    let series = [
        Series::dots("Eurocode", points("ec2")),
        Series::dots("Crack theory", points("csct")),
        Series::line("Equal", [(0.0, 0.0), (most, most)]),
    ];
    page.plot("punching", "Punching tests", ["Predicted (kN)", "Measured (kN)"], &series);
}
