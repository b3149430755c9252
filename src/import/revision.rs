//! Carries loads, materials and settings over from an earlier slab file to a newly imported one.

use super::file::number;
use super::plan::Floor;
use crate::base::Diagnostic;
use crate::base::geometry::{Point, contains, mean};
use crate::base::numeric::smallest;
use crate::base::units::Kind;
use crate::model::quantity;
use serde_json::Value;
use std::collections::BTreeMap;

/// The keys that are kept for any floor, and those that are also kept for a revision of the same floor.
const ALWAYS: &str = "code concrete steel loads cases combinations self_weight occupancy exposure \
    national long_term limits analysis";
const IF_REVISED: &str = "title description grid rebar rebar_angle cuts sections gauges measured";
/// The keys of a support that a drawing gives, and those that a building model gives too.
const DRAWN: &str = "type at from to size diameter angle thickness width";
const MODELLED: &str = "height height_below height_above depth";
/// A support that has moved by less, in mm, is the same one.
const SAME: f64 = 500.0;

pub struct Earlier<'a> {
    document: &'a Value,
    /// From its coordinates to the new ones, if it is the same floor.
    shift: Option<Point>,
}

fn length(value: &Value) -> Option<f64> {
    let typed = || quantity::parse(value.as_str()?, Kind::Span, ("mm", 1.0)).map(|read| read.value);
    value.as_f64().or_else(typed)
}

fn point(value: &Value) -> Option<Point> {
    Some(Point::new(length(&value[0])?, length(&value[1])?))
}

fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn polygon(value: &Value) -> Vec<Point> {
    items(value).filter_map(point).collect()
}

fn middle(support: &Value) -> Option<Point> {
    point(&support["at"])
        .or_else(|| Some((point(&support["from"])? + point(&support["to"])?) / 2.0))
}

/// Moves every place in a part of a file.
fn shift(value: &mut Value, key: &str, by: Point) {
    let is_place = matches!(key, "at" | "from" | "to" | "polygon" | "gauges");
    if let Some(p) = point(value).filter(|_| is_place) {
        *value = super::file::pair(p + by);
    } else if let Value::Array(items) = value {
        items.iter_mut().for_each(|item| shift(item, key, by));
    } else if let Value::Object(entries) = value {
        // A grid line has one coordinate.
        let axis = ["x", "y"].iter().position(|&name| name == key);
        for (key, item) in entries {
            match axis.zip(length(item)).filter(|_| key == "at") {
                Some((axis, at)) => *item = number(at + by[axis]),
                None => shift(item, key, by),
            }
        }
    }
}

/// The translation that matches the most old corners and supports to new ones, if it matches a third.
fn likeliest_shift(old: &[Point], new: &[Point]) -> Option<Point> {
    let mut votes = BTreeMap::<[i64; 2], (usize, Point)>::new();
    let sample: Vec<&Point> = old.iter().step_by(old.len().div_ceil(200).max(1)).collect();
    for by in sample.iter().flat_map(|&from| new.iter().take(2500).map(move |to| to - from)) {
        votes.entry([by.x, by.y].map(|x| (x / 5.0).round() as i64)).or_insert((0, by)).0 += 1;
    }
    // A regular grid also matches itself shifted by a bay, so a tie goes to the smallest translation.
    let best = votes.into_values().max_by_key(|(count, by)| (*count, -by.norm() as i64))?;
    (best.0 >= 3 && 3 * best.0 >= sample.len()).then_some(best.1)
}

impl<'a> Earlier<'a> {
    pub fn new(document: &'a Value, floor: &Floor, origin: Point) -> Self {
        let mut old = polygon(&document["slab"]["outline"]);
        old.extend(items(&document["supports"]).filter_map(middle));
        let found = &floor.supports;
        let middles = found.walls.iter().chain(&found.beams).map(|m| (m.line.0 + m.line.1) / 2.0);
        let places = found.columns.iter().map(|c| c.shape.centre).chain(middles);
        let new: Vec<Point> =
            places.chain(floor.outline.iter().copied()).map(|p| p - origin).collect();
        Self { document, shift: likeliest_shift(&old, &new) }
    }

    pub fn is_revision(&self) -> bool {
        self.shift.is_some()
    }

    pub fn is_us(&self) -> bool {
        self.document["code"].as_str().is_some_and(|code| code.starts_with("aci"))
    }

    pub fn thickness(&self) -> Option<f64> {
        self.shift.and(length(&self.document["slab"]["thickness"]))
    }

    /// Copies what is kept into a new file, and says what that was.
    pub fn carry_over(&self, model: &mut Value, floor: &Floor) -> Vec<Diagnostic> {
        let besides = IF_REVISED.split(' ').filter(|_| self.is_revision());
        for key in ALWAYS.split(' ').chain(besides) {
            match self.document.get(key) {
                Some(value) => model[key] = value.clone(),
                // An occupancy may stand for the live load.
                None if key == "loads" => model[key] = Value::Array(Vec::new()),
                None => continue,
            }
            if let Some(by) = self.shift.filter(|by| by.norm() > 0.05) {
                shift(&mut model[key], key, by);
            }
        }
        let notice = |message: String, hint: &str| vec![Diagnostic::new("kept", "", message, hint)];
        let Some(by) = self.shift else {
            let message =
                "this is another floor, so only the loads, materials and settings are kept";
            return notice(
                message.into(),
                "check the place of any load that does not cover the slab",
            );
        };
        if floor.thickness.is_none() {
            model["slab"]["thickness"] = self.document["slab"]["thickness"].clone();
            self.keep_drops(model, by);
        }
        let lost = match self.keep_supports(model, by, floor.thickness.is_some()) {
            0 => String::new(),
            count => {
                format!("; earlier supports that are not in the drawing, and so are gone: {count}")
            }
        };
        let message =
            "this revises the same floor, so its loads, materials, bars and settings are kept";
        notice(format!("{message}{lost}"), "check the bars where the floor has changed")
    }

    fn keep_drops(&self, model: &mut Value, by: Point) {
        for zone in model["slab"]["zones"].as_array_mut().into_iter().flatten() {
            let centre = mean(&polygon(&zone["polygon"])) - by;
            let earlier = items(&self.document["slab"]["zones"]);
            if let Some(old) =
                earlier.filter(|old| contains(&polygon(&old["polygon"]), centre)).last()
            {
                zone["thickness"] = old["thickness"].clone();
            }
        }
    }

    /// Gives each support the settings of the one that stood there, and counts those that are gone.
    fn keep_supports(&self, model: &mut Value, by: Point, is_modelled: bool) -> usize {
        let placed = |old| Some((old, middle(old)? + by));
        let mut earlier: Vec<(&Value, Point)> =
            items(&self.document["supports"]).filter_map(placed).collect();
        for support in model["supports"].as_array_mut().into_iter().flatten() {
            let place = middle(support).unwrap_or_default();
            let apart = |&i: &usize| (earlier[i].1 - place).norm();
            let near = (0..earlier.len())
                .filter(|i| apart(i) < SAME && earlier[*i].0["type"] == support["type"]);
            let Some(index) = smallest(near, apart) else { continue };
            let is_given = |key: &str| {
                DRAWN
                    .split(' ')
                    .chain(MODELLED.split(' ').filter(|_| is_modelled))
                    .any(|k| k == key)
            };
            let old = earlier.swap_remove(index).0.as_object().into_iter().flatten();
            if let Some(own) = support.as_object_mut() {
                own.retain(|key, _| is_given(key));
                own.extend(
                    old.filter(|(key, _)| !is_given(key)).map(|(k, v)| (k.clone(), v.clone())),
                );
            }
        }
        earlier.len()
    }
}
