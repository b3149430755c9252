//! The page's drawings, on a canvas or as SVG.

use super::desk::Desk;
use super::verdict::known;
use super::{JsView, View, parsed};
use crate::analysis::punch::Rotations;
use crate::base::Way;
use crate::base::geometry::Point;
use crate::base::numeric::in_axes;
use crate::checks::CheckId;
use crate::checks::results::{Check, Verdict};
use crate::laws::layers::Stack;
use crate::laws::wood_armer;
use crate::model::{Connection, Model};
use crate::plot::layers::Layer;
use crate::plot::plan::{Camera, Design, Plan};
use crate::plot::sheet::{Sheet, Theme, faded};
use crate::plot::{connection, curves, laboratory, plan, relief, section, steel, strips};
use crate::punching::Joint;
use crate::section::Section;
use schemars::JsonSchema;
use serde::Deserialize;
use wasm_bindgen::prelude::*;

#[derive(Debug, Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Name {
    Plan,
    Curve,
    Bars,
    Law,
    History,
    Bridge,
    Pace,
    CutDeflection,
    CutMoment,
    Strip,
    Thicknesses,
    Rotation,
    Perimeters,
    Strains,
    Stresses,
    Outline,
    MomentCurvature,
    Interaction,
    Envelopes,
    Biaxial,
}

/// Draws a file's model, small.
#[wasm_bindgen]
pub fn thumbnail(
    canvas: web_sys::HtmlCanvasElement,
    text: &str,
    width: f64,
    height: f64,
    dark: bool,
) -> Result<(), JsError> {
    let mut sheet = Sheet::new(Point::new(width, height), Theme::new(dark));
    if let Ok(model) = Model::from_json(text) {
        plan::thumbnail(&mut sheet, &model.file);
    } else if let Ok(found) = Connection::from_json(text) {
        connection::plan(&mut sheet, &Joint::of(&found.file), &found.punch().methods[0].lines);
    } else if let Ok(found) = crate::model::CrossSection::from_json(text) {
        laboratory::outline(&mut sheet, &found.file);
    }
    sheet.paint(canvas)
}

impl Desk {
    /// The load-rotation curve of the selected punching check.
    pub(super) fn rotations(&self, view: &View) -> Option<&Rotations> {
        let mut checks = self.checks.as_ref()?.assessment.checks.iter();
        let check = checks.find(|check| view.check.as_ref() == Some(&check.id))?;
        let mut all = self.trace.as_ref()?.curve.as_ref()?.rotations.iter();
        all.find(|rotations| check.is_punching_at(&rotations.name) && rotations.rows.len() > 1)
    }

    /// The checks to mark on the plan, each with whether it is the one picked.
    fn marked(&self, view: &View) -> Vec<(&Check, bool)> {
        let Some(checks) = self.checks.as_ref().filter(|checks| !checks.is_stale) else {
            return Vec::new();
        };
        let picked = known(checks).find(|check| view.check.as_ref() == Some(&check.id));
        let span =
            known(checks).find(|check| check.topic.is_deflection()).filter(|_| picked.is_none());
        let topic = checks.topic(view);
        let is_shown = |check: &Check| match view.layer {
            Layer::Utilisation
                if check.topic == CheckId::Punching && topic == Some(check.topic) =>
            {
                true
            }
            Layer::Utilisation => check.status != Verdict::Pass && topic.is_none(),
            _ if view.factor.is_some() || view.day.is_some() => false,
            Layer::Deflection if span.is_some_and(|span| span.id == check.id) => true,
            Layer::Deflection | Layer::Layout => {
                check.topic == CheckId::Punching && picked.is_none_or(|it| it.topic == check.topic)
            }
            _ => false,
        };
        let all = known(checks).map(|check| (check, view.check.as_ref() == Some(&check.id)));
        all.filter(|&(check, is_picked)| is_picked || is_shown(check)).collect()
    }

    /// The elastic deflection, while a view has nothing better to show. It holds no other results.
    pub(super) fn first_result(&self, view: &View) -> Option<plan::Result<'_>> {
        let is_wanted =
            view.layer == Layer::Deflection && view.factor.is_none() && view.day.is_none();
        let (mesh, state) = self.elastic.as_ref().filter(|_| is_wanted)?;
        Some(plan::Result { mesh, state, furthest: state, widths: None, is_stale: false })
    }

    fn plan(&self, sheet: &mut Sheet, view: &View) {
        let (file, result) = (self.file.as_ref(), self.first_result(view).or(self.result(view)));
        if let (Layer::Relief, Some(file), Some(result)) = (view.layer, file, result) {
            return relief::draw(sheet, file, result, view.turn, view.units);
        }
        let design = self.checks.as_ref().map(|checks| Design {
            plan: &checks.plan,
            sections: &checks.assessment.sections,
            topic: checks.topic(view),
            strip: self.strip(view).map(|strip| strip.name.as_str()),
            is_stale: checks.is_stale,
        });
        let required = self.steel.required.as_deref().filter(|_| view.layer == Layer::Steel);
        let current = self.checks.as_ref().filter(|checks| checks.is_current());
        let cure = current.and_then(|checks| checks.cures.get(usize::from(view.cure?)));
        let middle = Point::new(sheet.size.x, sheet.size.y - plan::KEY) / 2.0;
        Plan {
            units: view.units,
            camera: view.camera.map(|[x, y, scale]| Camera {
                centre: Point::new(x, y),
                middle,
                scale: scale.clamp(1e-9, 1e3),
            }),
            layer: view.layer,
            result,
            only: view.only,
            shows_mesh: view.mesh,
            design,
            checks: self.marked(view),
            required: required
                .map(|sections| steel::Required { way: Way::all()[view.way()], sections }),
            footfall: self.footfall_map(),
            cure: cure.and_then(|cure| cure.change.as_ref()).map_or(&[], |change| &change.marks),
            faults: if self.faults.is_empty() { &self.refusals } else { &self.faults },
            probe: self.probe_place(view).filter(|_| view.probe.is_some()),
            cut: view.cut(),
            grid: Some(&self.grid),
            is_dimensioned: false,
        }
        .draw(sheet, file);
    }

    fn law(&self, sheet: &mut Sheet, view: &View) -> Option<()> {
        let units = view.units;
        let (file, at) = (self.file.as_ref().filter(|_| self.is_valid)?, self.probe_place(view)?);
        let result = self.result(view).filter(|result| !result.is_stale && result.widths.is_none());
        let moment = result.map(|result| {
            wood_armer(in_axes(
                result.state.condition_at(result.mesh, at).moment(),
                file.rebar_angle,
            ))[view.way()]
        });
        section::Law::new(file, at, view.way()).draw(sheet, moment, units);
        Some(())
    }

    fn through_depth(&self, sheet: &mut Sheet, name: Name, view: &View) -> Option<()> {
        let units = view.units;
        let (file, at, result) = (
            self.file.as_ref()?,
            self.probe_place(view)?,
            self.result(view).filter(|result| !result.is_stale)?,
        );
        let strain = result.state.strains.get(result.mesh.nearest_point(at))?.map(f64::from);
        laboratory::through_depth(
            sheet,
            &Stack::new(file, &Section::at(file, at)),
            strain.into(),
            name == Name::Stresses,
            units,
        );
        Some(())
    }

    fn joint(&self, sheet: &mut Sheet, name: Name, view: &View) -> Option<()> {
        let units = view.units;
        match (&self.connection, name) {
            (None, _) => connection::plate_rotation(sheet, self.rotations(view)?, units),
            (Some(found), Name::Rotation) => {
                connection::rotation(sheet, &Joint::of(&found.file), &found.file.measured, units)
            }
            (Some(found), _) => {
                let methods = found.punch().methods;
                let picked = methods
                    .iter()
                    .find(|method| view.check.as_ref() == Some(&method.id))
                    .unwrap_or(&methods[0]);
                connection::plan(sheet, &Joint::of(&found.file), &picked.lines);
                sheet.label(
                    Point::new(sheet.size.x / 2.0, sheet.size.y - 12.0),
                    &picked.title,
                    sheet.theme.accent,
                );
            }
        }

        Some(())
    }

    /// Returns whether what it drew is stale, or `None` if there is nothing to draw yet.
    fn figure(&mut self, sheet: &mut Sheet, name: Name, view: &View) -> Option<bool> {
        let (units, is_invalid) = (view.units, !self.is_valid);
        match name {
            Name::Plan => self.plan(sheet, view),
            Name::Curve => {
                self.frame = Some(self.response(Some(view))?.draw(sheet, units));
                return Some(self.trace.as_ref()?.is_stale);
            }
            Name::Bars => section::bars(sheet, self.file.as_ref()?, self.probe_place(view)?, units),
            Name::Law => self.law(sheet, view)?,
            Name::Thicknesses => {
                self.steel.chart(sheet, self.file.as_ref()?, units).then_some(())?
            }
            Name::History => return self.draw_history(sheet, view),
            Name::Bridge => return self.draw_bridge(sheet, units),
            Name::Pace => self.draw_pace(sheet, view)?,
            Name::Strip => {
                strips::diagram(sheet, self.strip(view)?, units);
                return Some(self.checks.as_ref()?.is_stale);
            }
            Name::CutDeflection | Name::CutMoment => {
                let result = self.result(view)?;
                curves::cut(
                    sheet,
                    &curves::profile(result, view.cut()?),
                    usize::from(name == Name::CutMoment),
                    units,
                );
                return Some(result.is_stale);
            }
            Name::Strains | Name::Stresses => self.through_depth(sheet, name, view)?,
            Name::Outline
            | Name::MomentCurvature
            | Name::Interaction
            | Name::Envelopes
            | Name::Biaxial => {
                let (section, found) = self.section.as_ref()?;
                match name {
                    Name::Outline => laboratory::outline(sheet, &section.file),
                    Name::MomentCurvature => laboratory::moment_curvature(sheet, found, units),
                    Name::Interaction => laboratory::interaction(sheet, found, units),
                    Name::Envelopes => laboratory::envelopes(sheet, found, &[], units),
                    _ => laboratory::biaxial(sheet, found, units),
                }
                return Some(is_invalid);
            }
            Name::Rotation | Name::Perimeters => {
                self.joint(sheet, name, view)?;
                return Some(is_invalid);
            }
        }
        Some(false)
    }

    fn sheet(
        &mut self,
        name: &str,
        view: JsView,
        width: f64,
        height: f64,
    ) -> Result<Sheet, JsError> {
        let view = View::read(view)?;
        let mut sheet =
            Sheet::new(Point::new(width.max(120.0), height.max(60.0)), Theme::new(view.dark));
        match self.figure(&mut sheet, parsed(name)?, &view) {
            Some(true) => sheet.block(Point::zeros(), sheet.size, faded(sheet.theme.paper, 0.65)),
            Some(false) => {}
            None => sheet.notice(if self.is_valid && self.refusals.is_empty() {
                "No result yet"
            } else {
                "No result"
            }),
        }
        Ok(sheet)
    }
}

#[wasm_bindgen]
impl Desk {
    /// Draws a figure on a canvas that is shown `width` by `height` CSS pixels.
    pub fn draw(
        &mut self,
        canvas: web_sys::HtmlCanvasElement,
        name: &str,
        view: JsView,
        width: f64,
        height: f64,
    ) -> Result<(), JsError> {
        self.sheet(name, view, width, height)?.paint(canvas)
    }

    /// The same figure as SVG.
    pub fn svg(
        &mut self,
        name: &str,
        view: JsView,
        width: f64,
        height: f64,
    ) -> Result<String, JsError> {
        Ok(self.sheet(name, view, width, height)?.to_svg())
    }
}
