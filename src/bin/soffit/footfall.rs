//! `soffit footfall`: the floor's modes, and its response to walking.

use crate::summary::heading;
use crate::{Output, Status, read};
use soffit::{Footfall, FootfallResponse, Model, Refusal};
use std::path::Path;

/// The summary lists this many modes. The JSON has them all.
const LISTED_MODES: usize = 12;

pub fn run(path: &Path) -> Result<Output, Refusal> {
    let model = Model::from_json(&read(path)?)?;
    let found = model.footfall()?;
    let fails = found.limit.is_some_and(|limit| found.response > limit);
    let status = if fails { Status::NotPassed } else { Status::Done };
    Ok(Output::new(&found, summary(&model, &found, fails), &found.warnings, status))
}

fn row(name: &str, found: &FootfallResponse) -> String {
    let FootfallResponse { at: [x, y], resonant, pace, impulsive, response, .. } = found;
    format!(
        "{name:<10}{resonant:>10.2}{pace:>10.2}{impulsive:>11.2}{response:>10.2}  ({x:.0}, {y:.0})"
    )
}

fn summary(model: &Model, found: &Footfall, fails: bool) -> String {
    let mut lines = heading(model.title());
    lines.push(format!("{:<6}{:>14}{:>17}", "mode", "frequency, Hz", "modal mass, kg"));
    for (number, mode) in (1..).zip(found.modes.iter().take(LISTED_MODES)) {
        lines.push(format!("{number:<6}{:>14.2}{:>17.0}", mode.frequency, mode.modal_mass));
    }
    if let Some(last) = found.modes.last().filter(|_| found.modes.len() > LISTED_MODES) {
        let more = found.modes.len() - LISTED_MODES;
        lines.push(format!("and {more} more, up to {:.2} Hz", last.frequency));
    }
    lines.push(format!(
        "\n{:<10}{:>10}{:>10}{:>11}{:>10}  at, mm",
        "place", "resonant", "pace, Hz", "impulsive", "response"
    ));
    lines.push(row("worst", &found.worst));
    lines.extend((1..).zip(&found.gauges).map(|(number, it)| row(&format!("gauge {number}"), it)));
    lines.push(format!("\nThe greatest response factor is {:.2}, by CCIP-016", found.response));
    lines.push(match found.limit {
        Some(limit) => format!("{}: the limit is {limit}", if fails { "FAIL" } else { "PASS" }),
        None => "It is not checked: give vibration.limit or vibration.use".into(),
    });
    lines.join("\n")
}
