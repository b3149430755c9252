//! Drawings and building models to slab files.

mod damage;
mod formats;
mod habits;
mod plans;
mod solids;

use serde_json::Value;
use soffit::{Drawing, Import, ImportOptions, Refusal};

fn path(name: &str) -> String {
    format!("{}/tests/drawings/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn file(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).unwrap()
}

fn attempt(bytes: &[u8], choose: impl FnOnce(&mut ImportOptions)) -> Result<Import, Refusal> {
    let mut options = ImportOptions::default();
    choose(&mut options);
    Drawing::read(bytes, |_| {})?.import(&options)
}

#[track_caller]
fn import(bytes: impl AsRef<[u8]>) -> Import {
    attempt(bytes.as_ref(), |_| {}).unwrap()
}

fn supports<'a>(import: &'a Import, kind: &str) -> Vec<&'a Value> {
    import.model["supports"].as_array().unwrap().iter().filter(|s| s["type"] == kind).collect()
}

/// The ends and width of each member of a kind, in order.
fn members(found: &Import, kind: &str) -> Vec<[i64; 5]> {
    let row = |member: &Value| {
        let whole = |value: &Value| value.as_f64().unwrap().round() as i64;
        let [a, b] = ["from", "to"].map(|end| [whole(&member[end][0]), whole(&member[end][1])]);
        let ([x, y], [u, v]) = (a.min(b), a.max(b));
        [x, y, u, v, whole(member.get("width").unwrap_or(&member["thickness"]))]
    };
    let mut rows: Vec<_> = supports(found, kind).into_iter().map(row).collect();
    rows.sort();
    rows
}

fn warns(import: &Import, code: &str) -> bool {
    import.warnings.iter().any(|warning| warning.code == code)
}

fn area(polygon: &Value) -> f64 {
    let p: Vec<[f64; 2]> = serde_json::from_value(polygon.clone()).unwrap();
    let cross = |(a, b): (&[f64; 2], &[f64; 2])| a[0] * b[1] - a[1] * b[0];
    p.iter().zip(p.iter().cycle().skip(1)).map(cross).sum::<f64>().abs() / 2.0
}

/// A text DXF file, in the unit that has this code.
fn dxf(unit: u8, blocks: &str, entities: &str) -> String {
    let section = |name: &str, body: &str| format!("0\nSECTION\n2\n{name}\n{body}0\nENDSEC\n");
    let header = section("HEADER", &format!("9\n$INSUNITS\n70\n{unit}\n"));
    header + &section("BLOCKS", blocks) + &section("ENTITIES", entities) + "0\nEOF\n"
}

fn line(layer: &str, [x, y, u, v]: [f64; 4]) -> String {
    format!("0\nLINE\n8\n{layer}\n10\n{x}\n20\n{y}\n11\n{u}\n21\n{v}\n")
}

fn polygon(layer: &str, corners: &[[f64; 2]]) -> String {
    let points: String = corners.iter().map(|[x, y]| format!("10\n{x}\n20\n{y}\n")).collect();
    format!("0\nLWPOLYLINE\n8\n{layer}\n90\n{}\n70\n1\n{points}", corners.len())
}

fn rectangle(layer: &str, [x, y, u, v]: [f64; 4]) -> String {
    polygon(layer, &[[x, y], [u, y], [u, v], [x, v]])
}

/// Six 400 mm columns for a 12 by 8 m slab that starts at `x`, in a unit of so many mm.
fn columns(layer: &str, x: f64, unit: f64) -> String {
    let places =
        [300.0, 5800.0, 11300.0].into_iter().flat_map(|u| [[x + u, 300.0], [x + u, 7300.0]]);
    places.map(|[x, y]| rectangle(layer, [x, y, x + 400.0, y + 400.0].map(|v| v / unit))).collect()
}

fn floor() -> String {
    rectangle("S-SLAB", [0.0, 0.0, 12e3, 8e3]) + &columns("S-COLS", 0.0, 1.0)
}
