//! A check's numbers in words that say what they are, for the report and the page.

use crate::base::units::{Kind, Units};
use crate::checks::CheckId;
use crate::checks::results::Check;

/// What a check's value and limit are.
#[derive(PartialEq)]
enum Comparison {
    /// An effect, and its limit or resistance.
    Demand,
    /// What the code requires, and what the slab provides.
    Requirement,
    /// A spacing of bars, and the widest allowed.
    Spacing,
}

fn comparison(check: &Check) -> Comparison {
    match check.topic {
        CheckId::MinimumSteel
        | CheckId::ClearSpacing
        | CheckId::Cover
        | CheckId::Curtailment
        | CheckId::Fire => Comparison::Requirement,
        CheckId::BarSpacing | CheckId::Integrity if check.kind == Kind::Length => {
            Comparison::Spacing
        }
        _ => Comparison::Demand,
    }
}

/// The value and the limit, for two columns of a table.
pub fn cells(check: &Check, units: Units) -> [String; 2] {
    let [value, limit] = check.shown_pair(units);
    match comparison(check) {
        _ if check.value.is_none() || check.limit.is_none() => [value, limit],
        Comparison::Requirement if check.limit == Some(0.0) => {
            [value + " needed", "none provided".into()]
        }
        Comparison::Requirement => [value + " needed", limit + " provided"],
        Comparison::Spacing => [value + " apart", limit + " at most"],
        Comparison::Demand => [value, limit],
    }
}

/// The value and the limit as one phrase: `12.3 of 20.0 mm`, or `needs 486 mm²/m, has none`.
pub fn phrase(check: &Check, units: Units) -> String {
    let [value, limit] = check.shown_pair(units);
    let (number, is_zero) = (value.split(' ').next().unwrap_or(""), check.limit == Some(0.0));
    match comparison(check) {
        _ if check.limit.is_none() => {
            if check.value.is_some() {
                value
            } else {
                String::new()
            }
        }
        _ if check.value.is_none() => format!("limit {limit}"),
        Comparison::Requirement if is_zero => format!("needs {value}, has none"),
        Comparison::Requirement => format!("needs {number}, has {limit}"),
        Comparison::Spacing => format!("bars {value} apart, limit {limit}"),
        Comparison::Demand if is_zero => format!("{value}, with no resistance"),
        Comparison::Demand => format!("{number} of {limit}"),
    }
}

/// What the numbers within formulas are measured in.
pub fn units_note(units: Units) -> &'static str {
    match units {
        Units::Si => "Numbers within formulas are in N and mm.",
        Units::Us => {
            "Numbers within formulas carry their units, except in the formulas of the Eurocodes \
             and the Model Code, which are in N and mm."
        }
    }
}

/// The quantity that follows a number in a sentence, if that is in an SI unit.
fn in_us_units(number: &str, unit: &str) -> Option<String> {
    use Kind::*;
    let number: f64 = number.trim_start_matches('(').parse().ok()?;
    let kinds = [
        Length,
        Span,
        Area,
        AreaPerWidth,
        Stress,
        Pressure,
        Force,
        LineLoad,
        Moment,
        MomentPerWidth,
    ];
    let kind = kinds.into_iter().find(|&kind| Units::Si.unit(kind).0 == unit)?;
    Some(Units::Us.show(kind, number * Units::Si.unit(kind).1))
}

/// A note or a warning, which the engine writes in SI, with the US value after each quantity. The SI
/// value stays, as it may be part of a name that the user gave.
pub fn restated(text: &str, units: Units) -> String {
    if units == Units::Si {
        return text.into();
    }
    let words: Vec<&str> = text.split(' ').collect();
    let restate = |(i, word): (usize, &&str)| {
        let unit = word.trim_end_matches([',', '.', ';', ':', ')']);
        match i.checked_sub(1).and_then(|before| in_us_units(words[before], unit)) {
            Some(us) => format!("{unit} ({us}){}", &word[unit.len()..]),
            None => word.to_string(),
        }
    };
    words.iter().enumerate().map(restate).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_gains_us_values() {
        let text = "C3 is 127 mm outside, under 4.448 kN; move 2 m.";
        assert_eq!(restated(text, Units::Si), text);
        assert_eq!(
            restated(text, Units::Us),
            "C3 is 127 mm (5 in) outside, under 4.448 kN (1 kip); move 2 m (6.56 ft)."
        );
    }
}
