//! The design strip that is picked, and the sections that can be picked on the plan.

use super::View;
use super::desk::Desk;
use super::summary::Line;
use crate::base::Direction;
use crate::base::geometry::{Point, distance_to};
use crate::base::numeric::{largest, smallest};
use crate::base::units::{Kind, Units};
use crate::checks::StripResult;
use crate::checks::results::{SectionResult, Verdict, ratio_text};
use crate::plot::layers::Layer;
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Serialize, JsonSchema)]
pub struct SectionRow {
    name: String,
    face: &'static str,
    status: Verdict,
    /// Its moment and its resistance.
    numbers: String,
    ratio: String,
    working: Vec<Line>,
    ends: [[f64; 2]; 2],
    is_users: bool,
}

#[derive(Serialize, JsonSchema)]
pub struct StripSummary {
    title: String,
    /// Those of the strip that is picked.
    sections: Vec<SectionRow>,
    /// The ends of every automatic section for the bars that are shown.
    automatic: Vec<[[f64; 2]; 2]>,
}

fn ends(section: &SectionResult) -> [[f64; 2]; 2] {
    [section.from, section.to].map(|end| end.map(f64::round))
}

fn row(section: &SectionResult, units: Units) -> SectionRow {
    let moment = |value: f64| units.show(Kind::Moment, Kind::Moment.to_engine(value));
    let (demand, width) =
        (moment(section.moment), Point::from(section.to) - Point::from(section.from));
    SectionRow {
        name: section.name.clone(),
        face: section.face.name(),
        status: if section.fails() { Verdict::Fail } else { Verdict::Pass },
        numbers: format!(
            "{} of {}",
            demand.split(' ').next().unwrap_or(""),
            moment(section.resistance)
        ),
        ratio: ratio_text(section.utilisation),
        working: vec![
            Line::new("Width", "", units.show(Kind::Span, width.norm())),
            Line::new("Moment without twist", "", moment(section.bending)),
            Line::new("Steel required", "", units.show(Kind::Area, section.required_area)),
            Line::new("Steel provided", "", units.show(Kind::Area, section.provided_area)),
        ],
        ends: ends(section),
        is_users: section.is_users,
    }
}

impl Desk {
    /// The sections for the bars that are shown.
    fn sections(&self, view: &View) -> impl Iterator<Item = &SectionResult> {
        let (all, bars) = (self.checks.iter(), view.only.unwrap_or(Direction::X));
        all.flat_map(|checks| &checks.assessment.sections).filter(move |it| it.direction == bars)
    }

    /// The strip at the probe, or else the one with the highest utilisation.
    pub(super) fn strip(&self, view: &View) -> Option<&StripResult> {
        let strips =
            self.checks.as_ref().filter(|_| view.layer == Layer::Strips)?.plan.strips.iter();
        let mut strips =
            strips.filter(|strip| strip.direction == view.only.unwrap_or(Direction::X));
        let Some(probe) = view.probe.map(Point::from) else {
            let worst = largest(self.sections(view), |it| it.utilisation.unwrap_or(f64::MAX));
            return strips.find(|strip| worst.is_none_or(|section| section.strip == strip.name));
        };
        smallest(strips, |strip| {
            strip.stations.iter().map(|it| distance_to(probe, it.line)).fold(f64::MAX, f64::min)
        })
    }

    pub(super) fn strip_summary(&self, view: &View) -> Option<StripSummary> {
        let strip = self.strip(view)?;
        let own = self.sections(view).filter(|section| section.strip == strip.name);
        let kind = if strip.is_column_strip { "Column strip" } else { "Strip" };
        Some(StripSummary {
            title: format!("{kind} {}", strip.name),
            sections: own.map(|section| row(section, view.units)).collect(),
            automatic: self.sections(view).filter(|section| !section.is_users).map(ends).collect(),
        })
    }
}
