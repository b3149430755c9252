//! Numbers with their names and units, as they are shown in calculations and reports.

use super::units::{Kind, PSI, Units, n};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A named number: a line of working, a setting or a piece of information.
// A basis is written once and shown in both systems of units. In its `format!`, write a ratio as
// `n(x)`, and a number that has a dimension as `Kind::Length.term(x)`:
//
//     format!("{}/{}", Kind::Length.term(span), n(ratio))   // "6096/480", or "240 in/480"
//
// In a sentence, where the number needs its unit in SI too, use `Kind::Stress.quoted(x)`. ACI's √f′c
// and its coefficients take `root_term(x)`. All give marked text that only `Figure::new` can read, so
// they must not go into a name or a note, which are converted for display by themselves. The empirical
// formulas of a metric code keep `n(x)`, since they hold only in N and mm.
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
    /// The basis in US units. Empty if that is the same.
    #[serde(default)]
    basis_us: String,
}

/// Private-use characters, around and between the SI and the US text of a number.
const START: char = '\u{E000}';
const BETWEEN: char = '\u{E001}';
const END: char = '\u{E002}';

impl Kind {
    /// A number in a [`Figure`]'s formula: bare and in N and mm, or with its US unit.
    pub(crate) fn term(self, value: f64) -> String {
        either(&n(value), &Units::Us.show_to(self, value, 4))
    }

    /// A number in a [`Figure`]'s basis that has its unit in both systems.
    pub(crate) fn quoted(self, value: f64) -> String {
        let [si, us] = [Units::Si, Units::Us].map(|units| units.show_to(self, value, 4));
        either(&si, &us)
    }
}

/// Part of a [`Figure`]'s basis that is written one way in SI and another in US units.
pub(crate) fn either(si: &str, us: &str) -> String {
    format!("{START}{si}{BETWEEN}{us}{END}")
}

/// √f′c in √MPa, or a coefficient on it, as a term of one of ACI 318's formulas. In US units both
/// become the numbers that go with psi.
pub(crate) fn root_term(value: f64) -> String {
    either(&n(value), &n(value / PSI.sqrt()))
}

/// Marked text in one system of units.
fn written_in(units: Units, marked: &str) -> String {
    let mut parts = marked.split(START);
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (number, rest) = part.split_once(END).unwrap_or((part, ""));
        let (si, us) = number.split_once(BETWEEN).unwrap_or((number, number));
        match units {
            Units::Si => text += si,
            // Without brackets, the power would seem to belong to the unit.
            Units::Us if rest.starts_with(['²', '³']) => text += &format!("({us})"),
            Units::Us => text += us,
        }
        text += rest;
    }
    text
}

impl Figure {
    /// `value` is in the engine's units.
    pub(crate) fn new(
        name: impl Into<String>,
        basis: impl Into<String>,
        kind: Kind,
        value: f64,
    ) -> Self {
        let (name, mut basis, unit) = (name.into(), basis.into(), kind.units()[0].0.into());
        let mut basis_us = String::new();
        if basis.contains(START) {
            (basis, basis_us) = (written_in(Units::Si, &basis), written_in(Units::Us, &basis));
        }
        Self { name, basis, value: kind.to_file(value), unit, kind, basis_us }
    }

    pub(crate) fn show(&self, units: Units) -> String {
        units.show(self.kind, self.kind.to_engine(self.value))
    }

    pub(crate) fn basis_in(&self, units: Units) -> &str {
        if units == Units::Us && !self.basis_us.is_empty() { &self.basis_us } else { &self.basis }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::units::{INCH, PSI};

    #[test]
    fn a_formula_is_shown_in_each_system_of_units() {
        let (stress, h) = (Kind::Stress.term(500.0 * PSI), Kind::Length.term(8.0 * INCH));
        let basis = format!("{stress} × {h}²/6, at {}", Kind::Length.quoted(2.0 * INCH));
        let figure = Figure::new("Cracking moment", basis, Kind::MomentPerWidth, 0.0);
        assert_eq!(figure.basis, "3.447 × 203.2²/6, at 50.8 mm");
        assert_eq!(figure.basis_in(Units::Us), "500 psi × (8 in)²/6, at 2 in");
    }
}
