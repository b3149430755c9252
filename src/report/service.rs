//! The report's parts on the bridge from the best estimate to the code's deflection, and on footfall.

use super::Report;
use super::markup::{HALF_WIDTH, element, plot, table};
use crate::analysis::footfall::FootfallMap;
use crate::base::units::{Kind, Units, figures};
use crate::checks::bridge::{BridgeStep, rows};
use crate::model::ModelFile;
use crate::plot::layers::Layer;
use crate::plot::plan::Plan;
use crate::plot::{bridge, footfall};

/// The report lists this many modes.
const LISTED_MODES: usize = 6;

impl Report<'_> {
    /// Empty without both a history and a study.
    pub(super) fn bridge_plot(&self) -> String {
        let steps =
            self.history.zip(self.study).map(|(history, study)| rows(history, &study.assumptions));
        bridge(&steps.unwrap_or_default(), self.units)
    }

    /// Empty unless the file has `vibration` settings.
    pub(super) fn footfall_section(&self) -> String {
        let section =
            |found| element("h2", "", "Footfall") + &footfall(self.file, found, self.units);
        self.footfall.map(section).unwrap_or_default()
    }
}

/// The bridge as a figure, or nothing if it has no steps.
fn bridge(steps: &[BridgeStep], units: Units) -> String {
    if steps.is_empty() {
        return String::new();
    }
    let caption = "From the best estimate to the code's deflection, by taking the code's assumptions one at a time.";
    plot(caption, [HALF_WIDTH, bridge::ROW * (steps.len() + 1) as f64], |sheet| {
        bridge::draw(sheet, steps, units)
    })
}

/// The map, the response against pace at the worst place, the first modes and the settings.
fn footfall(file: &ModelFile, found: &FootfallMap, units: Units) -> String {
    let result = &found.result;
    let limit = result.limit.map_or("No limit is set, so it is not checked".into(), |limit| {
        format!("The limit is {}", figures(limit, 3))
    });
    let summary = format!(
        "The greatest response factor to one person walking is {}, at {}, by CCIP-016. {limit}.",
        figures(result.response, 3),
        units.place(result.worst.at.into())
    );
    let plan = Plan { units, layer: Layer::Footfall, footfall: Some(found), ..Plan::default() };
    let map = plot("The response factor at the walker's position", [HALF_WIDTH, 300.0], |sheet| {
        plan.draw(sheet, Some(file))
    });
    let pace =
        plot("The response against pace, at the worst place", [HALF_WIDTH, 300.0], |sheet| {
            footfall::against_pace(sheet, found, result.worst.at.into())
        });
    let modes = (1..).zip(result.modes.iter().take(LISTED_MODES)).map(|(number, mode)| {
        let name = format!("{number} of {}", result.modes.len());
        vec![
            name,
            units.show(Kind::Frequency, mode.frequency),
            mode.mass_text(units),
            units.place(mode.at.into()),
        ]
    });
    let settings = result.settings.iter().map(|it| format!("{} {}", it.name, it.show(units)));
    element("p", "", &summary)
        + &format!("<div class=\"plots\">{map}{pace}</div>")
        + &table("", &["Mode", "Frequency", "Modal mass", "Greatest at"], modes.collect())
        + &element("p", "quiet", &(settings.collect::<Vec<_>>().join(". ") + "."))
}
