//! Files made from the results, and measurements read in to compare with them.

use super::desk::Desk;
use super::{JsView, View, thrown, to_js};
use crate::base::units::{Kind, Units};
use crate::base::vtk;
use crate::model::json::tidy;
use crate::model::readings;
use crate::plot::curves::profile;
use crate::plot::layers::Layer;
use crate::report::Report;
use crate::report::tables::{checks_csv, csv, heads, number, sections_csv};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
impl Desk {
    /// The calculation report, if the checks are up to date.
    pub fn report(
        &self,
        view: JsView,
        link: &str,
        is_full: bool,
    ) -> Result<Option<String>, JsError> {
        let units = View::read(view)?.units;
        if let Some(connection) = &self.connection {
            return Ok(self.is_valid.then(|| connection.report(link, units == Units::Us, is_full)));
        }
        if let Some((section, _)) = &self.section {
            return Ok(section.report(link, units == Units::Us).ok().filter(|_| self.is_valid));
        }
        let curve = self
            .trace
            .as_ref()
            .filter(|trace| !trace.is_stale)
            .and_then(|trace| trace.curve.as_ref());
        let found =
            self.file.as_ref().zip(self.checks.as_ref().filter(|checks| checks.is_current()));
        Ok(found.map(|(file, checks)| {
            Report {
                file,
                assessment: &checks.assessment,
                maps: checks.maps.as_ref(),
                plan: &checks.plan,
                study: checks.study.as_ref(),
                history: self
                    .life
                    .as_ref()
                    .filter(|life| !life.is_stale)
                    .and_then(|life| life.history.as_ref()),
                curve,
                footfall: self.footfall_map().filter(|_| file.vibration.is_some()),
                link,
                units,
                is_full,
            }
            .html()
        }))
    }

    /// The table of `checks`, `sections`, `curve`, `reactions` or `cut`, if it is up to date.
    pub fn csv(&self, table: &str, view: JsView) -> Result<Option<String>, JsError> {
        let view = View::read(view)?;
        let numbers =
            |values: &[f64]| values.iter().map(|&value| number(value)).collect::<Vec<_>>();
        let make = || {
            let (names, rows): (String, Vec<Vec<String>>) = match table {
                "checks" => {
                    let checks = self.checks.as_ref().filter(|checks| checks.is_current())?;
                    return Some(checks_csv(&[(
                        self.file.as_ref()?.title.clone(),
                        Ok(&checks.assessment),
                    )]));
                }
                "sections" => {
                    let checks = self.checks.as_ref().filter(|checks| checks.is_current())?;
                    return Some(sections_csv(&checks.assessment.sections));
                }
                "curve" => {
                    let curve =
                        self.trace.as_ref().filter(|trace| !trace.is_stale)?.curve.as_ref()?;
                    let gauges: String = (1..=self.file.as_ref()?.gauges.len())
                        .map(|i| format!(",gauge {i} (mm)"))
                        .collect();
                    let row = |row: &crate::Row| {
                        numbers(
                            &[&[row.load, row.factor, row.max_deflection], &row.deflections[..]]
                                .concat(),
                        )
                    };
                    (
                        format!("load (kN),factor,largest deflection (mm){gauges}"),
                        curve.curve.iter().map(row).collect(),
                    )
                }
                "reactions" => {
                    let row = |reaction: crate::Reaction| {
                        [
                            vec![reaction.name],
                            numbers(&[reaction.force, reaction.moments[0], reaction.moments[1]]),
                        ]
                        .concat()
                    };
                    (
                        "support,force (kN),moment in x (kNm),moment in y (kNm)".into(),
                        self.reactions(&view).into_iter().map(row).collect(),
                    )
                }
                _ => {
                    let profile =
                        profile(self.result(&view).filter(|result| !result.is_stale)?, view.cut()?);
                    let row = |(s, [w, m]): (f64, [Option<f64>; 2])| {
                        Some(numbers(&[s, w?, Kind::MomentPerWidth.to_file(m?)]))
                    };
                    (
                        "distance (mm),deflection (mm),moment (kNm/m)".into(),
                        profile.into_iter().filter_map(row).collect(),
                    )
                }
            };
            (!rows.is_empty()).then(|| csv([heads(&names)].into_iter().chain(rows)))
        };
        Ok(make())
    }

    /// The state on the plan as VTK, if it is up to date.
    pub fn vtk(&self, view: JsView) -> Result<Option<String>, JsError> {
        let Some(result) = self.result(&View::read(view)?).filter(|result| !result.is_stale) else {
            return Ok(None);
        };
        let (mesh, state) = (result.mesh, result.state);
        let layers = [
            ("deflection_mm", Layer::Deflection, Kind::Length),
            ("mx_kNm_per_m", Layer::Mx, Kind::MomentPerWidth),
            ("my_kNm_per_m", Layer::My, Kind::MomentPerWidth),
            ("mxy_kNm_per_m", Layer::Mxy, Kind::MomentPerWidth),
            ("bottom_steel_MPa", Layer::StressBottom, Kind::Stress),
            ("top_steel_MPa", Layer::StressTop, Kind::Stress),
        ];
        let elements = 0..mesh.elements.len();
        let stage = |face: usize| {
            elements
                .clone()
                .map(|e| {
                    mesh.points_of(e)
                        .map(|p| state.points[p].face_stage(face) as u8)
                        .max()
                        .map_or(0.0, f64::from)
                })
                .collect()
        };
        let widths = result
            .widths
            .into_iter()
            .flatten()
            .zip(["bottom_crack_mm", "top_crack_mm"])
            .map(|(widths, name)| (name, widths.iter().map(|&w| w.into()).collect()));
        let grid = vtk::Grid {
            points: mesh.nodes.iter().map(|p| [p.x, p.y, 0.0]).collect(),
            cells: elements.clone().map(|e| mesh.rim_of(e).to_vec()).collect(),
            // VTK's quadratic triangle and quadrilateral.
            cell_type: if mesh.shape.corners() == 3 { 22 } else { 23 },
            point_data: layers
                .map(|(name, layer, kind)| {
                    (
                        name,
                        layer
                            .values(mesh, state)
                            .iter()
                            .map(|&value| kind.to_file(value))
                            .collect(),
                    )
                })
                .into(),
            cell_data: [("bottom_stage", stage(0)), ("top_stage", stage(1))]
                .into_iter()
                .chain(widths)
                .collect(),
        };
        Ok(Some(grid.text()))
    }

    /// A measured curve in a table, as the model file's `measured` list.
    pub fn measured(&self, text: &str, view: JsView) -> Result<JsValue, JsValue> {
        let Some(row) = self
            .trace
            .as_ref()
            .filter(|trace| !trace.is_stale)
            .and_then(|trace| trace.steps.last())
            .filter(|step| step.0.factor > 0.0)
        else {
            return Err(thrown(crate::Diagnostic::new(
                "no_curve",
                "measured",
                "there is no curve to lay it over",
                "wait for the curve, then try again",
            )));
        };
        let found =
            readings::read(text, row.0.unit_load(), row.0.gauged(), View::read(view)?.units)
                .map_err(thrown)?;
        let entry = |reading: &crate::Reading| json!({"factor": tidy(reading.factor), "deflection": tidy(reading.deflection)});
        Ok(to_js(&found.iter().map(entry).collect::<Value>()))
    }
}
