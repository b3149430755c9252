//! A result that is kept to compare the next with, and that a link can carry.

use super::desk::Desk;
use crate::analysis::results::Row;
use crate::model::json::tidy;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use wasm_bindgen::prelude::*;

pub struct Pinned {
    pub rows: Vec<Row>,
    /// By the id of each check.
    pub utilisations: BTreeMap<String, Option<f64>>,
}

/// No load or deflection is larger, so a link that holds more is damaged.
const LARGEST: f64 = 1e9;

impl Pinned {
    /// Each row is its factor, its load, the largest deflection, and that at the first gauge if any.
    fn to_json(&self) -> Value {
        let row = |row: &Row| {
            let gauge = row.deflections.first().copied();
            [row.factor, row.load, row.max_deflection]
                .into_iter()
                .chain(gauge)
                .map(tidy)
                .collect::<Value>()
        };
        let ratio =
            |(id, ratio): (&String, &Option<f64>)| (id.clone(), ratio.map_or(Value::Null, tidy));
        let checks: Value = self.utilisations.iter().map(ratio).collect();
        json!({"curve": self.rows.iter().map(row).collect::<Value>(), "checks": checks})
    }

    fn from_json(json: &Value) -> Option<Self> {
        let number = |value: &Value| value.as_f64().filter(|x| x.abs() < LARGEST);
        let row = |row: &Value| {
            let [factor, load, largest, gauge] = [0, 1, 2, 3].map(|i| number(&row[i]));
            Some(Row {
                factor: factor?,
                load: load?,
                max_deflection: largest?,
                deflections: Vec::from_iter(gauge),
            })
        };
        let checks = json["checks"].as_object()?.iter();
        Some(Self {
            rows: json["curve"].as_array()?.iter().map(row).collect::<Option<_>>()?,
            utilisations: checks.map(|(id, ratio)| (id.clone(), number(ratio))).collect(),
        })
    }
}

#[wasm_bindgen]
impl Desk {
    /// Keeps the present result to compare with, or lets it go.
    pub fn pin(&mut self, is_wanted: bool) {
        let rows = self.trace.iter().flat_map(|trace| trace.rows()).cloned().collect();
        let checks = self.checks.iter().flat_map(|checks| &checks.assessment.checks);
        let utilisations = checks.map(|check| (check.id.clone(), check.utilisation)).collect();
        self.pinned = is_wanted.then_some(Pinned { rows, utilisations });
    }

    /// The pinned result, packed as a link's model is.
    pub fn packed_pin(&self) -> Option<String> {
        let link = crate::to_link(&self.pinned.as_ref()?.to_json().to_string()).ok()?;
        Some(link.split_once('=')?.1.into())
    }

    /// Pins what [`Self::packed_pin`] gave. Returns whether it could be read.
    pub fn unpack_pin(&mut self, packed: &str) -> bool {
        let text = crate::from_link(&format!("#v1={packed}")).unwrap_or_default();
        self.pinned = serde_json::from_str(&text).ok().and_then(|json| Pinned::from_json(&json));
        self.pinned.is_some()
    }
}
