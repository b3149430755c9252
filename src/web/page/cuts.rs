//! The total forces across the cut in the view and across those in the file.

use super::View;
use super::desk::Desk;
use super::summary::{Line, load_text};
use crate::analysis::cuts::CutTotals;
use crate::analysis::results::Row;
use crate::base::geometry::Segment;
use crate::base::numeric::smallest;
use crate::base::units::{Kind, Units};
use crate::plate::State;
use crate::plot::plan::cut_name;
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Default, Serialize, JsonSchema)]
pub struct Totals {
    /// The state that is cut, in words.
    state: String,
    /// Each cut's name and its forces.
    cuts: Vec<(String, Vec<Line>)>,
    /// Whether a job is needed to find them.
    are_lacking: bool,
}

fn forces(totals: &CutTotals, units: Units) -> Vec<Line> {
    // A value below a thousandth of the largest is rounding error, and is shown as zero.
    let noise = 1e-3
        * [totals.moment, totals.shear, totals.twist].map(f64::abs).into_iter().fold(1.0, f64::max);
    let line = |name, kind: Kind, value: f64| {
        let value = if value.abs() < noise { 0.0 } else { value };
        Line::new(name, "", units.show(kind, kind.to_engine(value)))
    };
    vec![
        line("Moment, sagging positive", Kind::Moment, totals.moment),
        line("Shear", Kind::Force, totals.shear),
        line("Twist", Kind::Moment, totals.twist),
    ]
}

impl Desk {
    /// Each cut, with its name.
    pub(super) fn cuts(&self, view: &View) -> Vec<(String, Segment)> {
        let saved = self.file.iter().flat_map(|file| {
            file.cuts.iter().enumerate().map(|(i, cut)| (cut_name(file, i), (cut.from, cut.to)))
        });
        view.cut().map(|line| ("A to B".into(), line)).into_iter().chain(saved).collect()
    }

    /// The step under the cursor, or else the full load.
    pub(super) fn step_to_cut(&self, view: &View) -> Option<&(Row, State)> {
        let trace = self.trace.as_ref().filter(|trace| self.is_valid && !trace.is_stale)?;
        self.step(view).or_else(|| smallest(&trace.steps, |step| (step.0.factor - 1.0).abs()))
    }

    pub(super) fn totals(&self, view: &View) -> Option<Totals> {
        let (cuts, (row, _)) = (self.cuts(view), self.step_to_cut(view)?);
        let is_wanted = |(found, factor): &&(Vec<CutTotals>, f64)| {
            let lines = found.iter().map(|cut| (cut.from.into(), cut.to.into()));
            *factor == row.factor && lines.eq(cuts.iter().map(|cut| cut.1))
        };
        let found = self.trace.as_ref()?.totals.as_ref().filter(is_wanted);
        let each = found.into_iter().flat_map(|found| &found.0).map(|cut| forces(cut, view.units));
        Some(Totals {
            state: format!("Short term, {}", load_text(row, view.units)),
            are_lacking: found.is_none() && !cuts.is_empty(),
            cuts: cuts.iter().map(|cut| cut.0.clone()).zip(each).collect(),
        })
    }
}
