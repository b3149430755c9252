//! The footfall results of the open floor.

use super::desk::Desk;
use super::summary::{Line, lines};
use super::{JsView, View, to_js};
use crate::analysis::footfall::{FootfallMap, FootfallResponse};
use crate::base::Diagnostic;
use crate::base::geometry::Point;
use crate::base::units::{Kind, figures};
use crate::checks::results::Verdict;
use crate::plot::footfall;
use crate::plot::sheet::{Sheet, Theme};
use schemars::JsonSchema;
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// The footfall results as the page lists them. The lists are empty until there is a result.
#[derive(Default, Serialize, JsonSchema)]
pub struct FootfallSummary {
    /// None without a limit.
    verdict: Option<Verdict>,
    /// The greatest response, its limit and the first frequency.
    figures: Vec<Line>,
    /// The place of the chart against pace, in words.
    place: String,
    at_place: Vec<Line>,
    /// Each mode's number, frequency and modal mass.
    modes: Vec<String>,
    settings: Vec<Line>,
    /// Why there is no result, or else warnings about it.
    notes: Vec<Diagnostic>,
}

fn parts(found: &FootfallResponse) -> Vec<Line> {
    let pace = format!("at a pace of {} Hz", figures(found.pace, 3));
    let velocity = format!("an RMS velocity of {} mm/s", figures(found.velocity, 2));
    vec![
        Line::new("Resonant response factor", pace, figures(found.resonant, 2)),
        Line::new("Impulsive response factor", velocity, figures(found.impulsive, 2)),
    ]
}

impl Desk {
    pub(super) fn footfall_map(&self) -> Option<&FootfallMap> {
        self.footfall.as_ref()?.as_ref().ok()
    }

    /// The place picked on the plan, or else the worst.
    fn footfall_place(&self, found: &FootfallMap, view: &View) -> Point {
        let is_on_slab = |p: &Point| self.file.as_ref().is_some_and(|file| file.slab.contains(*p));
        view.probe.map(Point::from).filter(is_on_slab).unwrap_or(found.result.worst.at.into())
    }

    pub(super) fn draw_pace(&self, sheet: &mut Sheet, view: &View) -> Option<()> {
        let found = self.footfall_map()?;
        footfall::against_pace(sheet, found, self.footfall_place(found, view));
        Some(())
    }

    fn list_footfall(&self, found: &FootfallMap, view: &View) -> FootfallSummary {
        let (result, at, units) = (&found.result, self.footfall_place(found, view), view.units);
        let hertz = |frequency: f64| units.show(Kind::Frequency, frequency);
        let kind =
            if result.worst.resonant > result.worst.impulsive { "resonant" } else { "impulsive" };
        let limit = result.limit.map_or("none set".into(), |limit| figures(limit, 3));
        let is_own =
            |note: &&Diagnostic| ["footfall_mass", "low_frequency"].contains(&note.code.as_str());
        let mode = |(number, mode): (usize, &crate::Mode)| {
            format!("{number}: {}, {}", hertz(mode.frequency), mode.mass_text(units))
        };
        FootfallSummary {
            verdict: result
                .limit
                .map(|limit| if result.response > limit { Verdict::Fail } else { Verdict::Pass }),
            figures: vec![
                Line::new("Greatest response factor", kind, figures(result.response, 2)),
                Line::new("Limit", "", limit),
                Line::new(
                    "First frequency",
                    "with the dynamic modulus and mass",
                    hertz(result.modes[0].frequency),
                ),
            ],
            place: units.place(at),
            at_place: parts(&found.modal.responses_at(&[at])[0]),
            modes: (1..).zip(&result.modes).map(mode).collect(),
            settings: lines(&result.settings, units),
            notes: result.warnings.iter().filter(is_own).cloned().collect(),
        }
    }
}

#[wasm_bindgen]
impl Desk {
    #[wasm_bindgen(unchecked_return_type = "Page.FootfallSummary")]
    pub fn footfall_summary(&self, view: JsView) -> Result<JsValue, JsError> {
        Ok(to_js(&match &self.footfall {
            Some(Ok(found)) => self.list_footfall(found, &View::read(view)?),
            Some(Err(refusal)) => {
                FootfallSummary { notes: refusal.errors.clone(), ..Default::default() }
            }
            None => FootfallSummary::default(),
        }))
    }

    /// Draws one frame of a moving mode shape. `swing` is the share of its amplitude, from −1 to 1.
    pub fn draw_mode(
        &self,
        canvas: web_sys::HtmlCanvasElement,
        mode: usize,
        swing: f64,
        dark: bool,
        width: f64,
        height: f64,
    ) -> Result<(), JsError> {
        let mut sheet =
            Sheet::new(Point::new(width.max(120.0), height.max(60.0)), Theme::new(dark));
        match self.file.as_ref().zip(self.footfall_map()) {
            Some((file, found)) if mode < found.result.modes.len() => {
                footfall::mode_shape(&mut sheet, file, found, mode, swing)
            }
            _ => sheet.notice("No result yet"),
        }
        sheet.paint(canvas)
    }
}
