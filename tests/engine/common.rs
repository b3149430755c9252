//! Small models, and ways to compare results.

use serde_json::{Value, json};
use soffit::{Assessment, Check, Curve, End, Model, Refusal, Solution};

pub type Xy = [f64; 2];

pub fn rectangle(a: f64, b: f64) -> Vec<Xy> {
    vec![[0.0, 0.0], [a, 0.0], [a, b], [0.0, b]]
}

pub fn wall(from: Xy, to: Xy, kind: &str) -> Value {
    json!({"type": "line", "from": from, "to": to, "kind": kind})
}

pub fn walls(outline: &[Xy], kind: &str) -> Vec<Value> {
    (0..outline.len()).map(|i| wall(outline[i], outline[(i + 1) % outline.len()], kind)).collect()
}

pub fn props(points: &[Xy]) -> Vec<Value> {
    points.iter().map(|at| json!({"type": "point", "at": at})).collect()
}

pub fn layer(face: &str, direction: &str, area: f64, depth: f64) -> Value {
    json!({"face": face, "direction": direction, "area": area, "depth": depth})
}

/// A weightless elastic plate with E = 30,000 MPa under 1 kPa.
pub fn plate(outline: &[Xy], thickness: f64, poisson: f64, supports: Vec<Value>) -> Value {
    json!({
        "version": 1, "slab": {"outline": outline, "thickness": thickness},
        "concrete": {"fc": 30, "Ec": 30000, "poisson": poisson}, "steel": {"fy": 500},
        "supports": supports, "loads": [{"type": "area", "value": 1}], "self_weight": false,
        "analysis": {"method": "linear"}
    })
}

/// The same, free to crack, with these bars.
pub fn slab(outline: &[Xy], thickness: f64, supports: Vec<Value>, rebar: Vec<Value>) -> Value {
    with(
        plate(outline, thickness, 0.2, supports),
        json!({"rebar": rebar, "analysis": {"method": "effective"}}),
    )
}

/// Walls across a strip 1 m wide.
pub fn cross_walls(places: &[f64]) -> Vec<Value> {
    places.iter().map(|&x| wall([x, 0.0], [x, 1000.0], "simple")).collect()
}

/// Equal bars both ways in both faces, `offset` from each.
pub fn four_layers(thickness: f64, area: f64, offset: f64) -> Vec<Value> {
    ["x", "y"]
        .iter()
        .flat_map(|d| [layer("bottom", d, area, thickness - offset), layer("top", d, area, offset)])
        .collect()
}

pub fn rigidity(thickness: f64, poisson: f64) -> f64 {
    30000.0 * thickness.powi(3) / 12.0 / (1.0 - poisson * poisson)
}

/// A model with some keys replaced; objects merge.
pub fn with(mut model: Value, changes: Value) -> Value {
    for (key, value) in changes.as_object().unwrap() {
        let merges = value.is_object() && model[key].is_object();
        model[key] = if merges { with(model[key].take(), value.clone()) } else { value.clone() };
    }
    model
}

pub fn example(name: &str) -> Value {
    let path = format!("{}/examples/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

/// Bars of a size at a spacing, under 25 mm of cover in x and 37 mm in y.
pub fn sized_bars(face: &str, direction: &str, diameter: f64, spacing: f64) -> Value {
    let cover = if direction == "x" { 25 } else { 37 };
    json!({"face": face, "direction": direction, "diameter": diameter, "spacing": spacing, "cover": cover})
}

/// A slab of C30 under its own weight, 1.5 kPa of finishes and 2 kPa of live load.
pub fn loaded_floor(
    outline: &[Xy],
    thickness: f64,
    supports: Vec<Value>,
    rebar: Vec<Value>,
) -> Value {
    json!({
        "version": 1, "slab": {"outline": outline, "thickness": thickness},
        "concrete": {"fc": 30}, "steel": {"fy": 500}, "supports": supports, "rebar": rebar,
        "loads": [{"type": "area", "value": 1.5}, {"type": "area", "value": 2, "case": "live"}]
    })
}

/// The same bars both ways in one face.
pub fn mesh_of_bars(face: &str, diameter: f64, spacing: f64) -> Vec<Value> {
    ["x", "y"].map(|direction| sized_bars(face, direction, diameter, spacing)).into()
}

pub fn from_template(name: &str) -> Value {
    serde_json::from_str(&soffit::template(name, &[]).unwrap()).unwrap()
}

#[track_caller]
pub fn read(model: &Value) -> Model {
    Model::from_json(&model.to_string()).unwrap()
}

/// Solves a slab that must carry its load, in balance with its reactions.
#[track_caller]
pub fn solve(model: &Value) -> Solution {
    let solution = read(model).solve().unwrap();
    assert_eq!(solution.end, End::FullLoad, "{:?}", solution.warnings);
    let imbalance = solution.total_reaction.unwrap() - solution.total_load;
    assert!(
        imbalance.abs() <= 1e-8 * solution.total_load.abs().max(10.0),
        "out of balance by {imbalance} kN"
    );
    solution
}

#[track_caller]
pub fn sag(model: &Value) -> f64 {
    solve(model).max_deflection.unwrap()
}

#[track_caller]
pub fn curve(model: &Value) -> Curve {
    read(model).curve(|_| ()).unwrap()
}

#[track_caller]
pub fn refusal(model: &Value) -> Refusal {
    Model::from_json(&model.to_string()).and_then(|model| model.solve()).map(|s| s.end).unwrap_err()
}

#[track_caller]
pub fn check(model: &Value) -> Assessment {
    read(model).check().unwrap()
}

#[track_caller]
pub fn row<'a>(assessment: &'a Assessment, id: &str) -> &'a Check {
    assessment.checks.iter().find(|check| check.id == id).unwrap()
}

#[track_caller]
pub fn value(assessment: &Assessment, id: &str) -> f64 {
    row(assessment, id).value.unwrap()
}

#[track_caller]
pub fn figure(assessment: &Assessment, name: &str) -> f64 {
    assessment.information.iter().find(|figure| figure.name == name).unwrap().value
}

pub fn layered(model: Value, settings: Value) -> Value {
    with(model, json!({"analysis": with(json!({"method": "layered"}), settings)}))
}

/// A quarter of SB1 with membrane action, its supports free or held in their plane.
pub fn sb1_quarter(in_plane: &str) -> Value {
    let support = |from, to| with(wall(from, to, "simple"), json!({"in_plane": in_plane}));
    let supports = [
        support([750.0, 0.0], [750.0; 2]),
        support([0.0, 750.0], [750.0; 2]),
        wall([0.0; 2], [900.0, 0.0], "symmetry"),
        wall([0.0; 2], [0.0, 900.0], "symmetry"),
    ];
    let changes = json!({"slab": {"outline": rectangle(900.0, 900.0)}, "supports": supports, "gauges": [[0, 0]], "loads": [{"type": "point", "at": [0, 0], "size": 150, "value": 0.25}]});
    layered(with(example("sb1-plate"), changes), json!({"membrane": "coupled", "mesh_size": 200}))
}

/// Half of one bay of Thoma's slab. Its middle support is a plane of symmetry, which clamps it.
pub fn thoma_quarter() -> Value {
    let supports = [
        wall([100.0, 100.0], [100.0, 2200.0], "bearing"),
        wall([100.0, 100.0], [4400.0, 100.0], "bearing"),
        with(wall([4400.0, 100.0], [4400.0, 2200.0], "fixed"), json!({"in_plane": "normal"})),
        wall([4400.0, 0.0], [4400.0, 100.0], "symmetry"),
        wall([0.0, 2200.0], [4400.0, 2200.0], "symmetry"),
    ];
    let mut model = example("thoma");
    let is_within = |load: &Value| {
        load["at"][0].as_f64().unwrap() < 4400.0 && load["at"][1].as_f64().unwrap() < 2200.0
    };
    model["loads"].as_array_mut().unwrap().retain(is_within);
    with(model, json!({"slab": {"outline": rectangle(4400.0, 2200.0)}, "supports": supports}))
}

pub fn interpolate(points: &[(f64, f64)], x: f64) -> Option<f64> {
    let pair = points.windows(2).find(|pair| pair[0].0 <= x && x <= pair[1].0)?;
    Some(pair[0].1 + (pair[1].1 - pair[0].1) * (x - pair[0].0) / (pair[1].0 - pair[0].0))
}

/// The factor at which the first gauge reaches a deflection.
pub fn factor_at(curve: &Curve, deflection: f64) -> Option<f64> {
    interpolate(
        &curve.curve.iter().map(|row| (row.deflections[0], row.factor)).collect::<Vec<_>>(),
        deflection,
    )
}

/// The ultimate moment in kNm/m of a C30 section with (mm²/m, depth) layers of grade 500 steel, by
/// the rectangular stress block of EN 1992-1-1, 3.1.7(3), unfactored.
pub fn ultimate_moment(layers: &[(f64, f64)]) -> f64 {
    let force = |&(area, d): &(f64, f64), x: f64| {
        area / 1e3 * (200e3 * 0.0035 * (d - x) / x).clamp(-500.0, 500.0)
    };
    let steps = (1..).map(|i| f64::from(i) / 1000.0);
    let x = steps
        .into_iter()
        .find(|&x| 0.8 * 30.0 * x >= layers.iter().map(|l| force(l, x)).sum())
        .unwrap();
    layers.iter().map(|l| force(l, x) * (l.1 - 0.4 * x)).sum::<f64>() / 1e3
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    let error = value / expected - 1.0;
    assert!(error.abs() <= tolerance, "{value} is {:+.2} % from {expected}", 100.0 * error);
}
