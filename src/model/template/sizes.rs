//! Rules of thumb for a template's thickness, bars and covers.

use super::{DEAD, LIVE};
use crate::base::units::{INCH, Kind, US_BARS, bar_area, figures};
use crate::model::text::quantity;
use serde_json::{Value, json};
use std::f64::consts::PI;

/// For a ratio of span to effective depth.
pub fn thickness(span: f64, slenderness: f64) -> f64 {
    ((span / slenderness + 30.0) / 10.0).ceil().max(12.0) * 10.0
}

/// The same for a slab that spans one way, where deflection governs. A ratio of span to depth
/// suits about 10 kPa in all; a heavier slab is deepened to keep its stress, and so its cracking.
pub fn one_way_thickness(span: f64, slenderness: f64) -> f64 {
    let deepened = |h: f64| ((0.025 * h + DEAD + LIVE) / 10.0).sqrt().clamp(1.0, 1.5);
    (0..4).fold(0.0, |h, _| thickness(span, slenderness / deepened(h)))
}

/// The factored load on a slab, MPa.
fn factored(h: f64) -> f64 {
    (1.35 * (0.025 * h + DEAD) + 1.5 * LIVE) / 1e3
}

/// The steel in mm²/mm for a factored moment of `share` times the load and the square of `span`.
pub fn needed_area(h: f64, span: f64, share: f64) -> f64 {
    share * factored(h) * span * span / (435.0 * 0.9 * (h - 40.0))
}

/// Bars in x and y for the moments of [`needed_area`].
pub fn bars(face: &str, h: f64, span: f64, shares: [f64; 2]) -> [Value; 2] {
    bars_of_area(face, h, shares.map(|share| needed_area(h, span, share)))
}

/// Bars in x and y of at least these areas, and at least minimum steel. Their `cover` says only
/// which are the outer ones, until [`set_covers`] has seen them all.
pub fn bars_of_area(face: &str, h: f64, areas: [f64; 2]) -> [Value; 2] {
    const SIZES: [(f64, f64); 9] = [
        (10., 200.),
        (10., 150.),
        (12., 150.),
        (16., 200.),
        (16., 150.),
        (20., 175.),
        (20., 125.),
        (25., 150.),
        (25., 100.),
    ];
    let sizes = areas.map(|area| {
        let needed = area.max(0.0017 * h);
        let is_enough = |size: &&(f64, f64)| bar_area(size.0) / size.1 >= needed;
        *SIZES.iter().find(is_enough).unwrap_or(&SIZES[SIZES.len() - 1])
    });
    let outer = usize::from(areas[1] > areas[0]);
    [0, 1].map(|i| {
        let (direction, cover) = (["x", "y"][i], if i == outer { "outer" } else { "inner" });
        json!({"face": face, "direction": direction, "diameter": sizes[i].0, "spacing": sizes[i].1, "cover": cover})
    })
}

/// The thickness and the columns' side. Columns, and then the slab, grow until the stress at 2d
/// from the busiest column is about what well reinforced concrete carries with no studs.
pub fn flat_slab_sizes(x: f64, y: f64) -> (f64, f64) {
    const PUNCHING: f64 = 0.7;
    let span = x.max(y);
    let (mut h, mut side) = (thickness(span, 26.0), (span / 14.0 / 50.0).ceil().max(7.0) * 50.0);
    // The middle column of two bays each way draws about 1.3 bays' load.
    while 1.3 * factored(h) * x * y > PUNCHING * (h - 45.0) * (4.0 * side + 4.0 * PI * (h - 45.0)) {
        if side < span / 10.0 { side += 50.0 } else { h += 10.0 }
    }
    (h, side)
}

/// A length in a template, in mm.
fn length(value: &Value) -> f64 {
    let read = |text| quantity::parse(text, Kind::Bar, ("mm", 1.0)).map(|reading| reading.value);
    value.as_f64().or_else(|| value.as_str().and_then(read)).unwrap_or_default()
}

fn inches(count: f64) -> Value {
    format!("{} in", figures(count, 4)).into()
}

pub fn next_half_inch(length: f64) -> f64 {
    (2.0 * length / INCH).ceil() / 2.0 * INCH
}

/// Writes coordinates in mm as feet, or as inches where they are not whole feet.
fn in_feet(coordinates: &mut Value) {
    if let Some(list) = coordinates.as_array_mut() {
        return list.iter_mut().for_each(in_feet);
    }
    let inches = (length(coordinates) / INCH * 1e4).round() / 1e4;
    let text =
        if inches % 12.0 == 0.0 { format!("{} ft", inches / 12.0) } else { format!("{inches} in") };
    *coordinates = text.into();
}

/// Swaps a first guess's materials, loads and sizes for the nearest that are usual in the US.
pub fn in_us_sizes(model: &mut Value) {
    let h = length(&model["slab"]["thickness"]) / INCH;
    model["slab"]["thickness"] = inches(h);
    (model["concrete"]["fc"], model["steel"]["fy"]) = ("4000 psi".into(), "60 ksi".into());
    model["concrete"]["unit_weight"] = "150 pcf".into();
    model["concrete"]["aggregate"] = "0.75 in".into();
    model["steel"]["Es"] = "29000 ksi".into();
    in_feet(&mut model["slab"]["outline"]);
    for lines in model
        .get_mut("grid")
        .and_then(Value::as_object_mut)
        .into_iter()
        .flat_map(|grid| grid.values_mut())
    {
        lines.as_array_mut().into_iter().flatten().for_each(|line| in_feet(&mut line["at"]));
    }
    (model["loads"][0]["value"], model["loads"][1]["value"]) = ("30 psf".into(), "50 psf".into());
    let mut widest_bottom = f64::INFINITY;
    for support in model["supports"].as_array_mut().into_iter().flatten() {
        for key in ["at", "from", "to"] {
            support.get_mut(key).into_iter().for_each(in_feet);
        }
        if support["type"] == "column" {
            let side = (length(&support["size"][0]) / INCH).round();
            support["size"] = json!([inches(side), inches(side)]);
            (support["height_below"], support["height_above"]) = ("10 ft".into(), "10 ft".into());
            // Two bottom bars pass between a column's own: ACI 318, 8.7.4.2.2.
            widest_bottom = (side - 4.0) / 2.0;
        } else {
            support["thickness"] = inches((length(&support["thickness"]) / INCH).ceil());
            support["height"] = "10 ft".into();
        }
    }
    for layer in model["rebar"].as_array_mut().into_iter().flatten() {
        // In square inches to the inch, with the weaker steel allowed for.
        let given = bar_area(length(&layer["diameter"])) / length(&layer["spacing"]) / INCH;
        let widest = if layer["face"] == "bottom" { widest_bottom } else { f64::INFINITY };
        let spacing = |area: f64| area / (1.05 * given).max(0.0018 * h);
        let (name, _, area) = *US_BARS[1..6]
            .iter()
            .find(|bar| spacing(bar.2) >= widest.min(6.0))
            .unwrap_or(&US_BARS[5]);
        layer["diameter"] = format!("#{name}").into();
        layer["spacing"] = inches(spacing(area).min(widest).min(12.0).min(2.0 * h).floor());
    }
}

/// Gives the outer bars of each face the cover that the largest of them needs for bond, and lays
/// the inner ones on them.
pub fn set_covers(model: &mut Value, is_us: bool) {
    let Some(layers) = model["rebar"].as_array_mut() else { return };
    for face in ["bottom", "top"] {
        let outer =
            layers.iter().filter(|layer| layer["face"] == face && layer["cover"] == "outer");
        let bar = outer.map(|layer| length(&layer["diameter"])).fold(0.0, f64::max);
        // ACI 318 Table 20.5.1.3.1, or EN 1992-1-1, 4.4.1.2(3) with 10 mm for deviation.
        let least = if is_us { 0.75 * INCH } else { (bar + 10.0).max(25.0) };
        for layer in layers.iter_mut().filter(|layer| layer["face"] == face) {
            let cover = if layer["cover"] == "outer" { least } else { least + bar };
            layer["cover"] = if is_us { inches(cover / INCH) } else { json!(cover) };
        }
    }
}
