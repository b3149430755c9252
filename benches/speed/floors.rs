//! How the cost of a verdict and of a curve grows with the floor.

use crate::common::*;
use crate::{linear, memory, report, square, time};
use serde_json::{Value, json};
use std::time::Instant;

/// A flat slab of 7.5 by 7 m bays, with mats and added top bars over each column.
pub fn grid(across: u32, along: u32) -> Value {
    let (x, y) = (|i: u32| 250.0 + 7500.0 * f64::from(i), |j: u32| 250.0 + 7000.0 * f64::from(j));
    let (width, length) = (x(across) + 250.0, y(along) + 250.0);
    let bars = |face: &str, diameter: f64, place: Value| {
        [("x", 25.0), ("y", 25.0 + diameter)].map(|(direction, cover)| {
            let layer = json!({"face": face, "direction": direction, "diameter": diameter, "spacing": 150, "cover": cover});
            with(layer, place.clone())
        })
    };
    let (mut rebar, mut columns) =
        ([bars("bottom", 12.0, json!({})), bars("top", 10.0, json!({}))].concat(), vec![]);
    for (x, y) in (0..=across).flat_map(|i| (0..=along).map(move |j| (x(i), y(j)))) {
        columns.push(json!({"type": "column", "at": [x, y], "size": 500, "height_below": 3200, "height_above": 3200}));
        let [left, right] = [x - 2200.0, x + 2200.0].map(|x| x.clamp(0.0, width));
        let [low, high] = [y - 2200.0, y + 2200.0].map(|y| y.clamp(0.0, length));
        rebar.extend(bars(
            "top",
            20.0,
            json!({"polygon": [[left, low], [right, low], [right, high], [left, high]]}),
        ));
    }
    json!({
        "version": 1, "slab": {"outline": rectangle(width, length), "thickness": 280},
        "concrete": {"fc": 35}, "steel": {"fy": 500}, "rebar": rebar, "supports": columns,
        "loads": [{"type": "area", "value": 1.5}, {"type": "area", "value": 2.5, "case": "live"}]
    })
}

fn verdict(model: &Value) -> f64 {
    let model = read(model);
    time(|| model.check())
}

fn whole_curve(model: &Value) -> f64 {
    let model = read(model);
    time(|| model.curve(|_| ()))
}

pub fn run() {
    let (panel, small, large) = (example("two-way-panel"), grid(3, 3), grid(10, 9));
    report(
        "Two-way panel, verdict, against a linear solve",
        [verdict(&panel), linear(&panel)],
        "at most 25",
    );
    let office = read(&example("office-floor"));
    report(
        "Office floor, footfall map, against its verdict",
        [time(|| office.footfall()), time(|| office.check())],
        "at most 1",
    );
    let of_large = verdict(&large);
    report("90 bays, verdict, against a linear solve", [of_large, linear(&large)], "at most 20");
    report("90 bays against 9, verdict", [of_large, verdict(&small)], "at most 15");
    report(
        "The same, memory in MB",
        [["grid", "10", "9"], ["grid", "3", "3"]].map(|job| memory(&job)),
        "at most 10",
    );
    let sizes = [1e5, 1e4].map(|unknowns| solve(&square(unknowns)).unknowns);
    report(
        &format!("A linear plate of {} unknowns against {}", sizes[0], sizes[1]),
        [1e5, 1e4].map(|unknowns| linear(&square(unknowns))),
        "at most 25",
    );
    report(
        "The same, memory in MB",
        ["1e5", "1e4"].map(|size| memory(&["square", size])),
        "at most 15",
    );

    let open_plan: Value =
        serde_json::from_str(include_str!("../../tests/cases/good-L-open-plan.json")).unwrap();
    report(
        "Open-plan L, whole curve, against a linear solve",
        [whole_curve(&open_plan), linear(&open_plan)],
        "at most 150",
    );
    let in_layers = with(panel.clone(), json!({"analysis": {"method": "layered"}}));
    report(
        "Two-way panel, layered curve against effective",
        [&in_layers, &panel].map(whole_curve),
        "at most 4",
    );

    for (name, floor) in
        [("9 bays", grid(3, 3)), ("40 bays", grid(8, 5)), ("Open-plan L", open_plan)]
    {
        let (text, mut designed) = (with(floor, json!({"rebar": []})).to_string(), Value::Null);
        let design = time(|| designed = soffit::Model::design(&text, |_| ()).unwrap().model);
        report(
            &format!("{name}, design, against its verdict"),
            [design, verdict(&designed)],
            "at most 4",
        );
    }

    let model = read(&grid(8, 5));
    let on_cores = |cores: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(cores).build().unwrap();
        let once = |_| {
            let start = Instant::now();
            pool.install(|| model.check()).unwrap();
            1e3 * start.elapsed().as_secs_f64()
        };
        // The clock counts other programs too, so the least of three is taken.
        (0..3).map(once).fold(f64::INFINITY, f64::min)
    };
    report(
        "40 bays, verdict by the clock, two cores against one",
        [2, 1].map(on_cores),
        "at most 0.65",
    );
}
