//! The report's drawings.

use super::Report;
use super::drawings::Drawings;
use super::markup::{element, plot};
use crate::base::units::figures;
use crate::base::{Direction, Face};
use crate::checks::CheckId;
use crate::checks::results::{Check, Verdict};
use crate::plot::curves;
use crate::plot::history::Timeline;
use crate::plot::layers::Layer;
use crate::plot::plan::{Design, Plan, Result as Drawn};

impl Report<'_> {
    fn drawing(&self, caption: &str, layer: Layer, only: Option<Direction>) -> String {
        let result = self.maps.map(|maps| Drawn {
            mesh: &maps.mesh,
            state: &maps.state,
            furthest: &maps.state,
            widths: Some(&maps.widths),
            is_stale: false,
        });
        let sections = &self.assessment.sections;
        let design =
            Design { plan: self.plan, sections, topic: None, strip: None, is_stale: false };
        let is_shown = |check: &&Check| match layer {
            Layer::Layout => check.topic == CheckId::Punching,
            Layer::Deflection => check.topic.is_deflection(),
            Layer::Utilisation => check.status != Verdict::Pass,
            _ => false,
        };
        let checks = self.assessment.checks.iter().filter(is_shown).map(|it| (it, false)).collect();
        let (units, design) = (self.units, Some(design));
        let plan = Plan { units, layer, result, design, only, checks, ..Plan::default() };
        plot(caption, 400.0, |sheet| plan.draw(sheet, Some(self.file)))
    }

    pub(super) fn strip_plans(&self) -> String {
        let plans = Direction::BOTH.map(|bars| {
            let caption = format!("Strips and critical sections for the bars in {}", bars.name());
            self.drawing(&caption, Layer::Strips, Some(bars))
        });
        format!("<div class=\"plots\">{}</div>", plans.concat())
    }

    /// A plan of each face that has bars, and their mass.
    pub(super) fn bar_plans(&self) -> String {
        let drawings = Drawings::new(self.file, self.assessment.verdict);
        let has_bars = |face: &Face| self.file.rebar.iter().any(|layer| layer.face == *face);
        let plan = |face: Face| format!("<figure class=\"bars\">{}</figure>", drawings.svg(face));
        let mass = figures(drawings.schedule.iter().map(|set| set.mass).sum(), 3);
        let note = format!("{mass} kg of steel. Laps and bending shapes are left to the detailer.");
        Face::BOTH.into_iter().filter(has_bars).map(plan).collect::<String>()
            + &element("p", "quiet", &note)
    }

    pub(super) fn plots(&self) -> String {
        let (file, units) = (self.file, self.units);
        let checked = Some((self.assessment, self.study));
        let plans = [
            (Layer::Layout, "Layout, with punching perimeters and utilisations"),
            (
                Layer::Utilisation,
                "The worst utilisation at each place; detailing only where it fails",
            ),
            (Layer::Deflection, "Long-term deflection, with the spans that govern"),
            (Layer::CracksBottom, "Cracks in the bottom face"),
            (Layer::CracksTop, "Cracks in the top face"),
        ];
        let plans = plans.into_iter().take(if self.maps.is_some() { 5 } else { 2 });
        let mut plots: String =
            plans.map(|(layer, caption)| self.drawing(caption, layer, None)).collect();
        let days = self.history.iter().flat_map(|history| &history.history).collect();
        let timeline = Timeline { days, checked, cursor: None };
        if !timeline.is_empty() {
            let caption = "Deflection against time. The best estimate is no part of the verdict.";
            plots += &plot(caption, 260.0, |sheet| {
                timeline.draw(sheet, units);
            });
        }
        plots += &self.bridge_plot();
        if let Some(curve) = self.curve {
            let response = curves::Response {
                file,
                span: curves::span(file),
                rows: curve.curve.iter().collect(),
                curve: Some(curve),
                others: Vec::new(),
                checked,
                cursor: None,
                is_whole: false,
            };
            plots += &plot(
                &format!(
                    "With unfactored strengths. Short term, the end is: {}.",
                    curve.end.describe()
                ),
                260.0,
                |sheet| {
                    response.draw(sheet, units);
                },
            );
        }
        format!("<div class=\"plots\">{plots}</div>")
    }
}
