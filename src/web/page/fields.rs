//! Converts between the text in a form and the value in the file.

use super::{parsed, to_js};
use crate::base::units::{Kind, Units, figures};
use crate::model::quantity;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

/// The value that some typed text is read as.
#[derive(Serialize, JsonSchema)]
pub struct Entry {
    /// For the file: a number, or text where that says more or cannot be read.
    value: Value,
    /// How it was read, if that is in doubt.
    note: String,
    /// For a bare length that no floor has, the same number in the smaller unit: `6500 mm`.
    meant: Option<String>,
}

/// In m or ft. A bare plan dimension of this or more was probably meant in mm or inches.
const IMPLAUSIBLE_SPAN: [f64; 2] = [300.0, 1000.0];

fn is_name(text: &str) -> bool {
    text.starts_with('#') || (text.contains('/') && text.starts_with(['c', 'C']))
}

fn entry(text: &str, kind: Kind, units: Units) -> Entry {
    let (text, unit) = (text.trim(), units.unit(kind));
    let Some(reading) = quantity::parse(text, kind, unit) else {
        return Entry { value: text.into(), note: String::new(), meant: None };
    };
    let shown = format!("{} {}", figures(reading.value / unit.1, 10), unit.0).trim_end().to_owned();
    let value = match () {
        () if is_name(text) => text.to_ascii_uppercase().into(),
        () if units == Units::Us && unit != kind.units()[0] => shown.clone().into(),
        () => json!(figures(kind.to_file(reading.value), 12).parse::<f64>().unwrap_or(0.0)),
    };
    let bare = quantity::number(text).map(|(number, _)| number).filter(|_| kind == Kind::Span);
    let meant = bare.filter(|number| number.abs() >= IMPLAUSIBLE_SPAN[units as usize]);
    let meant =
        meant.map(|number| format!("{} {}", figures(number, 10), units.unit(Kind::Length).0));
    let note = match &meant {
        Some(meant) => format!("Read as {shown}. Did you mean {meant}?"),
        None if reading.in_doubt => format!("Read as {shown}"),
        None => String::new(),
    };
    Entry { value, note, meant }
}

/// Reads a field's text, taking a bare number in the unit that is shown beside it.
#[wasm_bindgen(unchecked_return_type = "Page.Entry & { value: string | number }")]
pub fn read_field(text: &str, kind: &str, units: &str) -> Result<JsValue, JsError> {
    Ok(to_js(&entry(text, parsed(kind)?, parsed(units)?)))
}

fn engine_value(value: &str, kind: Kind) -> Option<f64> {
    quantity::parse(value, kind, kind.units()[0])
        .filter(|reading| !reading.in_doubt)
        .map(|reading| reading.value)
}

/// A file's value as its field shows it. The file is not touched, so switching units cannot drift.
#[wasm_bindgen]
pub fn show_field(value: &str, kind: &str, units: &str) -> Result<String, JsError> {
    let (kind, units): (Kind, Units) = (parsed(kind)?, parsed(units)?);
    let read = engine_value(value, kind).filter(|_| !is_name(value));
    let count = |x: f64| if x.abs() >= 1e3 { 4 + x.abs().log10() as i32 } else { 5 };
    Ok(read.map(|x| units.value(kind, x)).map_or_else(|| value.into(), |x| figures(x, count(x))))
}

/// The name of the unit in which a kind of quantity is shown.
#[wasm_bindgen]
pub fn unit_name(kind: &str, units: &str) -> Result<String, JsError> {
    Ok(parsed::<Units>(units)?.unit(parsed(kind)?).0.into())
}

/// A length in a file, in mm.
#[wasm_bindgen]
pub fn millimetres(value: &str) -> Option<f64> {
    engine_value(value, Kind::Length)
}

/// The keys of a layer in `H12-150`, `#5@12`, `12 at 150` or `11 #4`.
#[wasm_bindgen(unchecked_return_type = "Record<string, string | number> | null")]
pub fn read_bars(text: &str, units: &str) -> Result<JsValue, JsError> {
    let units: Units = parsed(units)?;
    if let Some((count, bar)) = quantity::split_count(text) {
        let units = if bar.starts_with(|c: char| c.is_alphabetic()) { Units::Si } else { units };
        return Ok(to_js(
            &json!({"diameter": entry(&bar, Kind::Bar, units).value, "count": count}),
        ));
    }
    let Some((bar, spacing)) = quantity::split_bars(text) else { return Ok(JsValue::NULL) };
    // US bars are spaced in inches, and bars with a type letter in mm, whatever is being shown.
    let units = match bar.chars().next() {
        Some('#') if quantity::number(&spacing).is_none_or(|x| x.0 < 40.0) => Units::Us,
        Some(first) if first == '#' || !first.is_ascii_digit() && first != '.' => Units::Si,
        _ => units,
    };
    let (bar, spacing) = (entry(&bar, Kind::Bar, units), entry(&spacing, Kind::Length, units));
    Ok(to_js(&json!({"diameter": bar.value, "spacing": spacing.value})))
}
