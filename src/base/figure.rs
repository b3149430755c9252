//! Numbers with their names and units, as they are shown in calculations and reports.

use super::units::{Kind, Units};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A named number: a line of working, a setting or a piece of information.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Figure {
    /// What it is.
    pub name: String,
    /// Its formula with the numbers filled in, in N and mm, or where it comes from.
    pub basis: String,
    /// In `unit`.
    pub value: f64,
    /// Empty for a ratio.
    pub unit: String,
    pub(crate) kind: Kind,
}

impl Figure {
    /// `value` is in the engine's units.
    pub(crate) fn new(
        name: impl Into<String>,
        basis: impl Into<String>,
        kind: Kind,
        value: f64,
    ) -> Self {
        let (name, basis, unit) = (name.into(), basis.into(), kind.units()[0].0.into());
        Self { name, basis, value: kind.to_file(value), unit, kind }
    }

    pub(crate) fn show(&self, units: Units) -> String {
        units.show(self.kind, self.kind.to_engine(self.value))
    }
}
