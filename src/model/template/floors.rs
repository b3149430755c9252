//! The plan of each template, from its dimensions.

use super::sizes::{
    bars, bars_of_area, flat_slab_sizes, needed_area, next_half_inch, one_way_thickness, thickness,
};
use crate::base::units::INCH;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The thickness of a wall and the height of a storey, mm.
const WALL: u32 = 200;
const STOREY: u32 = 3000;

pub struct Parts {
    pub outline: Vec<[f64; 2]>,
    pub thickness: f64,
    pub rebar: Vec<Value>,
    pub supports: Vec<Value>,
    pub grid: Option<Value>,
}

/// A template's dimensions in mm, by their keys. Only a one-way slab's `span` has several values.
pub struct Given {
    pub values: BTreeMap<&'static str, Vec<f64>>,
    pub is_us: bool,
}

impl Given {
    pub fn all(&self, key: &str) -> &[f64] {
        self.values.get(key).map_or(&[], Vec::as_slice)
    }

    pub fn get(&self, key: &str) -> f64 {
        self.all(key).first().copied().unwrap_or(0.0)
    }

    /// The thickness that the user gave, or else `guess`.
    fn thickness(&self, guess: f64) -> f64 {
        let guess = if self.is_us { next_half_inch(guess) } else { guess };
        Some(self.get("thickness")).filter(|&given| given > 0.0).unwrap_or(guess)
    }
}

fn rectangle([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> Vec<[f64; 2]> {
    vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]]
}

fn wall(from: [f64; 2], to: [f64; 2], kind: &str) -> Value {
    json!({"type": "line", "from": from, "to": to, "kind": kind, "thickness": WALL, "height": STOREY})
}

fn walls_around(outline: &[[f64; 2]]) -> Vec<Value> {
    (0..outline.len())
        .map(|i| wall(outline[i], outline[(i + 1) % outline.len()], "simple"))
        .collect()
}

fn stations(bay: f64, bays: f64) -> impl Iterator<Item = f64> + Clone {
    (0..=bays as u32).map(move |i| bay * f64::from(i))
}

/// Deflection after the finishes governs a one-way slab. Steel limits that more cheaply than depth
/// does, so long spans get more bottom bars than strength needs, and top bars that restrain creep.
pub fn strip(given: &Given) -> Parts {
    let spans = match given.all("span") {
        [span] => vec![*span; given.get("spans") as usize],
        listed => listed.to_vec(),
    };
    let (left, right, width) = (given.get("left"), given.get("right"), given.get("width"));
    let (span, overhang) = (spans.iter().copied().fold(0.0, f64::max), left.max(right));
    let is_continuous = spans.len() > 1;
    let slenderness = match (is_continuous, given.is_us) {
        (false, false) => 26.5,
        (false, true) => 24.5,
        (true, false) => 31.0,
        (true, true) => 28.0,
    };
    // Shrinkage curvature weighs more on a short, thin span.
    let least = if is_continuous { 0.0 } else { (span / 217.0).ceil() * 10.0 };
    let guess = one_way_thickness(span, slenderness).max(one_way_thickness(overhang, 10.0));
    let h = given.thickness(guess.max(least));
    let for_stiffness =
        h * (span / 1e6).clamp(0.005, 0.008) * if is_continuous { 0.7 } else { 1.0 };
    let sagging = needed_area(h, span, 0.14).max(for_stiffness);
    let over_supports = if is_continuous { sagging } else { 0.4 * sagging };
    let hogging = over_supports.max(needed_area(h, overhang, 0.8));
    let rebar = [("bottom", sagging), ("top", hogging)]
        .map(|(face, area)| bars_of_area(face, h, [area, 0.22 * area]));
    let mut walls = vec![left];
    spans.iter().for_each(|span| walls.push(walls[walls.len() - 1] + span));
    Parts {
        outline: rectangle([0.0; 2], [walls[walls.len() - 1] + right, width]),
        thickness: h,
        rebar: rebar.concat(),
        supports: walls.iter().map(|&x| wall([x, 0.0], [x, width], "simple")).collect(),
        grid: None,
    }
}

pub fn panels(given: &Given, [nx, ny]: [f64; 2]) -> Parts {
    let (x, y) = (given.get("x"), given.get("y"));
    let (short, aspect) = (x.min(y), (x / y).max(y / x).min(2.0));
    let h = given.thickness(thickness(short, 34.0 - 11.0 * (aspect - 1.0)));
    let sagging = if x < y { [0.065 * aspect, 0.055] } else { [0.055, 0.065 * aspect] };
    let hogging = [nx, ny].map(|bays| if bays > 1.0 { 0.1 + 0.03 * aspect } else { 0.055 });
    let (width, depth) = (x * nx, y * ny);
    let across = stations(x, nx).map(|x| wall([x, 0.0], [x, depth], "simple"));
    Parts {
        outline: rectangle([0.0; 2], [width, depth]),
        thickness: h,
        rebar: [bars("bottom", h, short, sagging), bars("top", h, short, hogging)].concat(),
        supports: across
            .chain(stations(y, ny).map(|y| wall([0.0, y], [width, y], "simple")))
            .collect(),
        grid: None,
    }
}

pub fn balcony(given: &Given) -> Parts {
    let (projection, width) = (given.get("projection"), given.get("width"));
    let h = given.thickness(one_way_thickness(projection, 10.0));
    // The wall takes the whole of the slab's moment, and turns under it.
    let mut root = wall([0.0, projection], [width, projection], "fixed");
    root["thickness"] = json!(((h / 50.0).ceil() * 50.0).max(WALL.into()));
    Parts {
        outline: rectangle([0.0; 2], [width, projection]),
        thickness: h,
        rebar: [bars("top", h, projection, [0.12, 0.65]), bars("bottom", h, projection, [0.0; 2])]
            .concat(),
        supports: vec![root],
        grid: None,
    }
}

pub fn flat_slab(given: &Given) -> Parts {
    let [x, y, nx, ny] = ["x", "y", "nx", "ny"].map(|key| given.get(key));
    let span = x.max(y);
    let (h, side) = flat_slab_sizes(x, y);
    let side = if given.is_us { (side / (2.0 * INCH)).round() * 2.0 * INCH } else { side };
    // ACI 318 has lighter load factors, and no limit on the total deflection.
    let h = if given.is_us { 0.88 * h } else { h };
    let edge = given.get("overhang").max(side / 2.0);
    let h = given.thickness(h.max(one_way_thickness(edge - side / 2.0, 8.0)));
    let far = [x * nx + 2.0 * edge, y * ny + 2.0 * edge];
    let mut rebar = [bars("bottom", h, span, [0.09; 2]), bars("top", h, span, [0.05; 2])].concat();
    rebar.extend(bars("top", h, span, [0.18; 2]).map(|mut layer| {
        (layer["over"], layer["reach"], layer["spread"]) =
            (json!("columns"), json!(0.3), json!(0.3));
        layer
    }));
    // Drawings leave out the letter I, which looks like a 1.
    let letters = "ABCDEFGHJ".chars().map(String::from).zip(stations(x, nx).map(|at| at + edge));
    let numbers = (1..).map(|i: u32| i.to_string()).zip(stations(y, ny).map(|at| at + edge));
    let [letters, numbers]: [Vec<(String, f64)>; 2] = [letters.collect(), numbers.collect()];
    let mut supports = Vec::new();
    for (letter, cx) in &letters {
        for (number, cy) in &numbers {
            let (name, at) = (format!("{letter}{number}"), [cx, cy]);
            supports.push(json!({"type": "column", "name": name, "at": at, "size": [side, side], "height_below": STOREY, "height_above": STOREY}));
        }
    }
    let lines = |lines: &[(String, f64)]| {
        lines.iter().map(|(name, at)| json!({"name": name, "at": at})).collect::<Value>()
    };
    let grid = Some(json!({"x": lines(&letters), "y": lines(&numbers)}));
    Parts { outline: rectangle([0.0; 2], far), thickness: h, rebar, supports, grid }
}

pub fn l_shape(given: &Given) -> Parts {
    let (x, y) = (given.get("x"), given.get("y"));
    let wing = given.get("wing").min(0.9 * x.min(y));
    let outline = vec![[0.0, 0.0], [x, 0.0], [x, wing], [wing, wing], [wing, y], [0.0, y]];
    let h = given.thickness(thickness(wing, 24.0));
    let rebar = [bars("bottom", h, wing, [0.11; 2]), bars("top", h, wing, [0.2; 2])].concat();
    // Without walls across, the re-entrant corner would clamp both wings at one point.
    let across = [[wing, 0.0], [0.0, wing]].map(|end| wall(end, [wing, wing], "simple"));
    Parts {
        supports: [walls_around(&outline), across.into()].concat(),
        outline,
        thickness: h,
        rebar,
        grid: None,
    }
}
