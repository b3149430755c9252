//! The table of design sections. Each row's resistance follows from its own columns.

use super::Report;
use super::markup::{element, table};
use crate::base::geometry::Point;
use crate::base::units::{Kind, Units, figures};
use crate::checks::results::{SectionResult, ratio_text};
use crate::standards::basis::Basis;

const MOMENTS: &str = "Moments are totals across each strip's critical sections, under the worst factored load and \
    with twist. The sections between them are checked too. Utilisation is the moment over the resistance.";

fn number(units: Units, kind: Kind, value: f64) -> String {
    figures(units.value(kind, value), 3)
}

fn width(section: &SectionResult) -> f64 {
    (Point::from(section.to) - Point::from(section.from)).norm()
}

/// A section's row, with the cells that explain its resistance in the middle.
fn row(section: &SectionResult, explanation: Vec<String>, units: Units) -> Vec<String> {
    let moment = |value: f64| number(units, Kind::Moment, Kind::Moment.to_engine(value));
    let start = vec![
        section.name.clone(),
        section.face.along(section.direction).to_string(),
        units.place((Point::from(section.from) + Point::from(section.to)) / 2.0),
        number(units, Kind::Span, width(section)),
        number(units, Kind::Length, section.depth),
    ];
    let ratio = ratio_text(section.utilisation) + if section.fails() { " FAIL" } else { "" };
    [start, explanation, vec![moment(section.resistance), moment(section.moment), ratio]].concat()
}

/// `columns` are the heads of the depth and of the explanation.
fn sections_table(
    note: &str,
    columns: &[(&str, Kind)],
    rows: Vec<Vec<String>>,
    units: Units,
) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let first = ["Section", "Face", "Middle"].map(|name| (name, Kind::Ratio));
    let last =
        [("Resistance", Kind::Moment), ("Moment", Kind::Moment), ("Utilisation", Kind::Ratio)];
    let all = [&first[..], &[("Width b", Kind::Span)], columns, &last].concat();
    let heads: Vec<String> = all.iter().map(|&(name, kind)| units.title(name, kind)).collect();
    element("p", "quiet", note)
        + &table("strips", &heads.iter().map(String::as_str).collect::<Vec<_>>(), rows)
}

impl Report<'_> {
    fn reinforced_sections(&self) -> String {
        let (units, stress) = (self.units, Basis::of(self.file).design.design_yield());
        let of = |it: &SectionResult| {
            let lever_arm = Kind::Moment.to_engine(it.resistance) / (it.developed_area * stress);
            let areas = [it.required_area, it.provided_area, it.developed_area];
            let cells = areas.map(|area| number(units, Kind::Area, area)).into_iter();
            row(it, cells.chain([number(units, Kind::Length, lever_arm)]).collect(), units)
        };
        let note = format!(
            "Resistance = As × {} × z. That stress is the yield strength with its safety factor. As is the \
             steel that is developed at the section, and z is the equivalent lever arm from strain compatibility.",
            units.show_to(Kind::Stress, stress, 4)
        );
        let columns = [
            ("d", Kind::Length),
            ("Steel needed", Kind::Area),
            ("Steel provided", Kind::Area),
            ("As", Kind::Area),
            ("z", Kind::Length),
        ];
        let sections = self.assessment.sections.iter().filter(|it| it.developed_area > 0.0);
        sections_table(&note, &columns, sections.map(of).collect(), units)
    }

    fn plain_sections(&self) -> String {
        let units = self.units;
        let of = |it: &SectionResult| {
            let stress =
                6.0 * Kind::Moment.to_engine(it.resistance) / (width(it) * it.depth.powi(2));
            row(it, vec![number(units, Kind::Stress, stress)], units)
        };
        let note = "These sections have no bars, or too few that are developed, so they must stay uncracked. \
            Resistance = f × b × h²/6, where f is the tensile stress allowed in the concrete.";
        let sections = self.assessment.sections.iter().filter(|it| it.developed_area <= 0.0);
        sections_table(
            note,
            &[("h", Kind::Length), ("f", Kind::Stress)],
            sections.map(of).collect(),
            units,
        )
    }

    pub(super) fn strips(&self) -> String {
        self.strip_plans()
            + &element("p", "quiet", MOMENTS)
            + &self.reinforced_sections()
            + &self.plain_sections()
    }
}
