//! What the page calls to run the solid model and to draw its results.

use super::values::{from_bytes, thrown, to_bytes};
use crate::base::Refusal;
use crate::base::geometry::Point;
use crate::base::units::{Kind, Units};
use crate::model::{Connection, CrossSection};
use crate::plot::sheet::{Sheet, Theme};
use crate::plot::{laboratory, solid};
use crate::studies::solid::confined::ConfinedFailure;
use crate::studies::solid::punch::{Cracks, Schedule, SolidCurve, SolidRow, run};
use crate::{End, Laboratory};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

/// About 160 MB, and a quarter of an hour.
const MOST_BRICKS: usize = 200_000;
const MOST_WORK: f64 = 6e9;

#[derive(Serialize, Deserialize)]
enum Update {
    Row(SolidRow, Cracks),
    /// With its VTK file.
    Ended(SolidCurve, String),
    Ratio(ConfinedFailure),
}

#[allow(clippy::large_enum_variant, reason = "a run holds only one")]
enum Subject {
    Connection(Connection),
    Section(CrossSection, Laboratory),
}

fn read(text: &str) -> Result<Subject, JsValue> {
    let subject = || match Connection::from_json(text) {
        Ok(connection) => {
            Schedule::new(&connection.file).check_cost(
                MOST_BRICKS,
                MOST_WORK,
                "use larger elements, or run `soffit solid`",
            )?;
            Ok(Subject::Connection(connection))
        }
        Err(_) => CrossSection::from_json(text)
            .and_then(|section| Ok(Subject::Section(section.clone(), section.analyse()?))),
    };
    subject().map_err(|refusal: Refusal| thrown(refusal))
}

/// Runs a connection or a section, calling `post` with the bytes of each result as it is found.
#[wasm_bindgen]
pub fn solve_solid(text: &str, post: &js_sys::Function) -> Result<(), JsValue> {
    let send = |update: Update| drop(post.call1(&JsValue::NULL, &to_bytes(&update)));
    match read(text)? {
        Subject::Connection(Connection { file }) => {
            let curve = run(&file, &Schedule::new(&file), &mut |row, cracks| {
                send(Update::Row(*row, cracks()))
            });
            send(Update::Ended(curve.clone(), curve.vtk().into()));
        }
        Subject::Section(section, _) => {
            drop(section.confined(|failure| send(Update::Ratio(failure.clone()))))
        }
    }
    Ok(())
}

/// One run's results so far.
#[wasm_bindgen]
pub struct SolidRun {
    subject: Subject,
    rows: Vec<SolidRow>,
    cracks: Option<Cracks>,
    ended: Option<(SolidCurve, String)>,
    ratios: Vec<ConfinedFailure>,
}

#[wasm_bindgen]
impl SolidRun {
    /// Throws a refusal if the file is at fault or too large.
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str) -> Result<SolidRun, JsValue> {
        Ok(Self {
            subject: read(text)?,
            rows: vec![SolidRow::default()],
            cracks: None,
            ended: None,
            ratios: Vec::new(),
        })
    }

    pub fn receive(&mut self, bytes: &[u8]) -> Result<(), JsError> {
        match from_bytes(bytes)? {
            Update::Row(row, cracks) => {
                self.rows.push(row);
                self.cracks = Some(cracks);
            }
            Update::Ended(curve, vtk) => self.ended = Some((curve, vtk)),
            Update::Ratio(failure) => self.ratios.push(failure),
        }
        Ok(())
    }

    /// The share done of the longest that the run could be.
    pub fn progress(&self) -> f64 {
        self.rows.last().map_or(0.0, |row| row.progress).max(self.ratios.len() as f64 / 7.0)
    }

    /// How a finished run ended, in words.
    pub fn outcome(&self, is_us: bool) -> String {
        let units = if is_us { Units::Us } else { Units::Si };
        let count = |end: End| self.ratios.iter().filter(|failure| failure.end == end).count();
        match &self.ended {
            Some((SolidCurve { peak: Some(peak), end, warnings, .. }, _)) => {
                let doubts = warnings.iter().filter(|warning| warning.code != "study_tool");
                let doubts: String = doubts
                    .map(|doubt| format!(" Warning: {}; {}.", doubt.message, doubt.hint))
                    .collect();
                let (load, deflection) = (
                    units.show(Kind::Force, Kind::Force.to_engine(peak.load)),
                    units.show(Kind::Length, peak.max_deflection),
                );
                format!(
                    "Greatest load {load} at {deflection}, with kinetic energy {:.1} % of internal. End: {}.{doubts}",
                    100.0 * peak.kinetic,
                    end.describe()
                )
            }
            Some((curve, _)) => curve.warnings.last().map_or_else(String::new, |fault| {
                format!("Not valid: {}; {}.", fault.message, fault.hint)
            }),
            None => format!(
                "Of seven ratios, {} end by crushing, {} at the bars' limit and {} before failure; {} lost their energy balance and are left out.",
                count(End::Crushing),
                count(End::Rupture),
                count(End::DeflectionLimit),
                count(End::NotConverged)
            ),
        }
    }

    pub fn vtk(&self) -> Option<String> {
        self.ended.as_ref().map(|ended| ended.1.clone())
    }

    /// Draws the curve or the envelope, or with `cracks` the cracks.
    pub fn draw(
        &self,
        canvas: web_sys::HtmlCanvasElement,
        cracks: bool,
        is_us: bool,
        dark: bool,
        width: f64,
        height: f64,
    ) -> Result<(), JsError> {
        let (mut sheet, units) = (
            Sheet::new(Point::new(width, height), Theme::new(dark)),
            if is_us { Units::Us } else { Units::Si },
        );
        match (&self.subject, &self.cracks) {
            (Subject::Connection(Connection { file }), _) if !cracks => {
                solid::curve(&mut sheet, &self.rows, &file.measured, units)
            }
            (Subject::Connection(Connection { file }), Some(found)) => {
                solid::cracks(&mut sheet, found, file, units)
            }
            (Subject::Connection(_), None) => sheet.notice("Starting"),
            (Subject::Section(_, found), _) => {
                let sound = self.ratios.iter().filter(|failure| failure.end != End::NotConverged);
                laboratory::envelopes(
                    &mut sheet,
                    found,
                    &sound.map(|failure| [failure.strain, failure.curvature]).collect::<Vec<_>>(),
                    units,
                );
            }
        }
        sheet.paint(canvas)
    }
}
