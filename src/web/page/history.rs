//! The history of the open floor, whose cursor drives the plan.

use super::View;
use super::desk::Desk;
use super::summary::Line;
use crate::analysis::history::{Day, History};
use crate::base::Diagnostic;
use crate::base::geometry::Point;
use crate::base::numeric::smallest;
use crate::base::units::{Kind, Units, YEAR, figures};
use crate::checks::CheckId;
use crate::checks::bridge::{self, BridgeStep};
use crate::mesh::Mesh;
use crate::plate::State;
use crate::plot::chart::Frame;
use crate::plot::history::{Timeline, point};
use crate::plot::plan::Result as Drawn;
use crate::plot::sheet::Sheet;
use schemars::JsonSchema;
use serde::Serialize;
use wasm_bindgen::prelude::*;

pub struct HistoryResults {
    mesh: Mesh,
    pub days: Vec<(Day, State)>,
    /// Once it has ended.
    pub history: Option<History>,
    pub is_stale: bool,
    /// How it was last drawn.
    frame: Option<Frame>,
}

/// The history as the page lists it.
#[derive(Default, Serialize, JsonSchema)]
pub struct HistorySummary {
    /// The rows that the cursor can stand on.
    count: usize,
    is_stale: bool,
    /// The row at the cursor, in words.
    pub showing: String,
    /// The best estimates, each with the code's figure.
    figures: Vec<Line>,
    /// The steps from the best estimate to the code's figure.
    bridge: Vec<Line>,
    /// Why it stops early, or rests on another method than the file's.
    notes: Vec<Diagnostic>,
}

impl HistoryResults {
    pub fn new(mesh: Mesh) -> Self {
        Self { mesh, days: Vec::new(), history: None, is_stale: false, frame: None }
    }

    pub fn drawn(&self, day: usize) -> Drawn<'_> {
        let last = if self.history.is_some() { self.days.len() - 1 } else { day };
        let [state, furthest] = [day, last].map(|day| &self.days[day].1);
        Drawn { mesh: &self.mesh, state, furthest, widths: None, is_stale: self.is_stale }
    }
}

fn in_words(day: &Day) -> String {
    let age = match day.age {
        age if age < 2.0 * YEAR => format!("{} days", figures(age, 3)),
        age => format!("{} years", figures(age / YEAR, 2)),
    };
    let stage =
        day.stage.as_ref().map_or(String::new(), |stage| format!(": {}", stage.to_lowercase()));
    format!("Best estimate at {age}{stage}")
}

fn bridge_line(step: &BridgeStep, units: Units) -> Line {
    Line::new(&step.step, &step.basis, units.show(Kind::Length, step.deflection))
}

impl Desk {
    /// Empty until both the history and the study of the same file have ended.
    fn bridge(&self) -> Vec<BridgeStep> {
        let rows = |life: &HistoryResults| {
            Some(bridge::rows(life.history.as_ref()?, &self.checked(life.is_stale)?.1?.assumptions))
        };
        self.life.as_ref().and_then(rows).unwrap_or_default()
    }

    /// Returns whether what it drew is stale, or `None` if there is nothing to draw yet.
    pub(super) fn draw_bridge(&self, sheet: &mut Sheet, units: Units) -> Option<bool> {
        let steps = Some(self.bridge()).filter(|steps| !steps.is_empty())?;
        crate::plot::bridge::draw(sheet, &steps, units);
        Some(self.life.as_ref()?.is_stale)
    }

    /// The row of the history that a view shows, if it shows one.
    pub(super) fn day(&self, view: &View) -> Option<usize> {
        Some((view.day? as usize).min(self.life.as_ref()?.days.len().checked_sub(1)?))
    }

    /// Returns whether what it drew is stale, or `None` if there is nothing to draw yet.
    pub(super) fn draw_history(&mut self, sheet: &mut Sheet, view: &View) -> Option<bool> {
        let life = self.life.as_ref()?;
        let timeline = Timeline {
            days: life.days.iter().map(|day| &day.0).collect(),
            checked: self.checked(life.is_stale),
            cursor: self.day(view).map(|day| &life.days[day].0),
        };
        let frame = (!timeline.is_empty()).then(|| timeline.draw(sheet, view.units))?;
        let life = self.life.as_mut()?;
        life.frame = Some(frame);
        Some(life.is_stale)
    }

    fn estimates(&self, life: &HistoryResults, units: Units) -> Option<Vec<Line>> {
        let history = life.history.as_ref()?;
        let (last, after) = (history.history.last()?.max_deflection, history.after_finishes?);
        let show = |value: f64| units.show(Kind::Length, value);
        let by_code = |id: CheckId| {
            let checks = self.checked(life.is_stale).map_or(&[][..], |checked| &checked.0.checks);
            let value = checks.iter().find(|check| check.topic == id).and_then(|check| check.value);
            value.map_or(String::new(), |value| format!("code: {}", show(value)))
        };
        let [low, high] = history.band.map(|share| show(share * last));
        let concrete = format!("{}, {:.0} µε", figures(history.creep, 2), 1e6 * history.shrinkage);
        Some(vec![
            Line::new("At the end of life", by_code(CheckId::DeflectionTotal), show(last)),
            Line::new("Nine in ten tests", "", format!("{low} to {high}")),
            Line::new("After finishes", by_code(CheckId::DeflectionAfterFinishes), show(after)),
            Line::new("Creep and shrinkage", &history.time_model, concrete),
        ])
    }

    pub(super) fn history_summary(&self, view: &View) -> HistorySummary {
        let Some(life) = &self.life else { return HistorySummary::default() };
        let warnings = life.history.iter().flat_map(|history| &history.warnings);
        let is_own = |note: &&Diagnostic| {
            ["load_not_reached", "not_converged", "history_method"].contains(&note.code.as_str())
        };
        HistorySummary {
            count: life.days.len(),
            is_stale: life.is_stale,
            showing: self.day(view).map_or(String::new(), |day| in_words(&life.days[day].0)),
            figures: self.estimates(life, view.units).unwrap_or_default(),
            bridge: self.bridge().iter().map(|step| bridge_line(step, view.units)).collect(),
            notes: warnings.filter(is_own).cloned().collect(),
        }
    }
}

#[wasm_bindgen]
impl Desk {
    /// The row of the history nearest to a place on its chart as that was last drawn.
    pub fn day_near(&self, x: f64, y: f64) -> Option<usize> {
        let life = self.life.as_ref()?;
        let frame = life.frame?;
        // Age leads, and height only tells apart the rows of one day.
        let distance = |&day: &usize| {
            let offset = frame.place(point(&life.days[day].0)) - Point::new(x, y);
            offset.x.abs() + 0.05 * offset.y.abs()
        };
        smallest(0..life.days.len(), distance)
    }
}
