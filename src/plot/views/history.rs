//! The chart of deflection against time: the best estimate with its band, beside the code's figure.

use crate::analysis::history::{BAND, Day};
use crate::base::geometry::Point;
use crate::base::units::{Kind, Units};
use crate::checks::CheckId;
use crate::checks::results::{Assessment, Check};
use crate::checks::study::Study;
use crate::plot::canvas::sheet::Sheet;
use crate::plot::chart::{Chart, Frame, Stroke};

pub struct Timeline<'a> {
    /// The rows so far.
    pub days: Vec<&'a Day>,
    pub checked: Option<(&'a Assessment, Option<&'a Study>)>,
    pub cursor: Option<&'a Day>,
}

/// The check on total deflection or, where the code sets no limit to that, after the finishes.
pub fn governing(assessment: &Assessment) -> Option<&Check> {
    let find = |id: CheckId| assessment.checks.iter().find(|check| check.topic == id);
    find(CheckId::DeflectionTotal).or_else(|| find(CheckId::DeflectionAfterFinishes))
}

/// A row's place on the chart.
pub fn point(day: &Day) -> Point {
    Point::new(day.age.log10(), day.max_deflection.abs())
}

impl Timeline<'_> {
    fn by_code(&self) -> &[[f64; 2]] {
        self.checked.and_then(|checked| checked.1).map_or(&[], |study| &study.history)
    }

    pub fn is_empty(&self) -> bool {
        self.days.is_empty() && self.by_code().is_empty()
    }

    pub fn draw(&self, sheet: &mut Sheet, units: Units) -> Frame {
        let mut chart = Chart::new(units, ("Age", Kind::Days), ("Deflection", Kind::Length));
        let points = self.days.iter().map(|day| point(day));
        chart.add("Best estimate", points.clone(), sheet.theme.accent, Stroke::Solid);
        let by_code = self.by_code().iter().map(|[age, w]| Point::new(age.log10(), w.abs()));
        chart.add("Code", by_code, sheet.theme.second, Stroke::Dashed);
        let [low, high] =
            BAND.map(|share| points.clone().map(move |p| Point::new(p.x, share * p.y)));
        chart.band = (!self.days.is_empty())
            .then(|| (low.chain(high.rev()).collect(), "9 in 10 tests".into()));
        let stages = self.days.iter().filter_map(|day| Some((point(day), day.stage.clone()?)));
        chart.marks = stages.collect();
        // Many names would hide the curve, and the cursor tells each one.
        if chart.marks.len() > 3 {
            let is_last = |name: &str| ["Finishes", "Partitions", "Occupation"].contains(&name);
            chart.marks.iter_mut().filter(|mark| !is_last(&mark.1)).for_each(|mark| mark.1.clear());
        }
        let total = self.checked.and_then(|checked| governing(checked.0));
        let limit = total
            .filter(|check| check.topic == CheckId::DeflectionTotal)
            .and_then(|check| check.limit);
        // A limit far above would flatten the curves against the axis.
        let top = points
            .map(|p| BAND[1] * p.y)
            .chain(self.by_code().iter().map(|row| row[1]))
            .fold(0.0, f64::max);
        let limit = limit.filter(|&limit| limit < 2.0 * top);
        chart.limits.extend(limit.map(|limit| (1, limit, "Limit".into())));
        chart.cursor = self.cursor.map(point);
        chart.is_logarithmic = true;
        chart.draw(sheet)
    }
}
