//! The calculation report: one HTML file with its plots inside it.

use super::inputs;
use super::markup::{element, escaped, table};
use crate::analysis::footfall::{self, FootfallMap};
use crate::analysis::history::History;
use crate::analysis::results::Curve;
use crate::base::geometry::Point;
use crate::base::units::{Kind, Units, figures};
use crate::base::{Figure, Refusal};
use crate::checks::results::{
    Assessment, Check, DesignReaction, Group, SectionResult, Verdict, ratio_text,
};
use crate::checks::study::Study;
use crate::checks::{Maps, PlanResults};
use crate::model::{Model, ModelFile};

pub struct Report<'a> {
    pub file: &'a ModelFile,
    pub assessment: &'a Assessment,
    pub maps: Option<&'a Maps>,
    pub plan: &'a PlanResults,
    pub study: Option<&'a Study>,
    pub history: Option<&'a History>,
    pub curve: Option<&'a Curve>,
    pub footfall: Option<&'a FootfallMap>,
    pub link: &'a str,
    pub units: Units,
}

impl Report<'_> {
    fn figures(&self, list: &[Figure]) -> String {
        table(
            "working",
            &[],
            list.iter()
                .map(|figure| {
                    vec![figure.name.clone(), figure.basis.clone(), figure.show(self.units)]
                })
                .collect(),
        )
    }

    fn place(&self, check: &Check) -> String {
        check.at.map_or_else(String::new, |at| self.units.place(at.into()))
    }

    fn summary(&self) -> String {
        let (assessment, units) = (self.assessment, self.units);
        let governing = assessment.governing().map_or(String::new(), |check| {
            let is_by_numbers = check.status == Verdict::Pass || check.utilisation > Some(1.0);
            match is_by_numbers || check.note.is_empty() {
                true => format!(
                    " Governed by: {}, utilisation {}.",
                    check.title,
                    check.utilisation_text()
                ),
                false => format!(" Governed by: {}, as {}.", check.title, check.note),
            }
        });
        let row = |check: &Check| {
            let [value, limit] = check.shown_pair(units);
            let title = format!("{}{}", check.title, if check.confirmed { "" } else { " †" });
            let status = check.status.word().to_ascii_uppercase();
            vec![title, value, limit, check.utilisation_text(), status, self.place(check)]
        };
        let part = |(group, verdict): (Group, Verdict)| {
            let own = assessment.checks.iter().filter(|check| check.group == group);
            let heads = ["Check", "Value", "Limit", "Utilisation", "Status", "At"];
            element("h3", verdict.word(), &format!("{}: {}", group.title(), verdict.word()))
                + &table("checks", &heads, own.map(row).collect())
        };
        let is_confirmed = assessment.checks.iter().all(|check| check.confirmed);
        let footnote =
            if is_confirmed { String::new() } else { element("p", "quiet", UNCONFIRMED) };
        let warnings = assessment.warnings.iter().map(|warning| {
            vec![warning.field.clone(), format!("{}; {}", warning.message, warning.hint)]
        });
        element(
            "p",
            &format!("verdict {}", assessment.verdict.word()),
            &format!("{}.{governing}", assessment.verdict.word().to_ascii_uppercase()),
        ) + &assessment.groups.each().map(part).concat()
            + &footnote
            + "<h2>Warnings</h2>"
            + &table("", &[], warnings.collect())
    }

    fn strips(&self) -> String {
        let units = self.units;
        let moment =
            |value: f64| figures(units.value(Kind::Moment, Kind::Moment.to_engine(value)), 3);
        let area = |value: f64| figures(units.value(Kind::Area, value), 3);
        let row = |it: &SectionResult| {
            let (from, to) = (Point::from(it.from), Point::from(it.to));
            vec![
                it.name.clone(),
                it.face.along(it.direction).to_string(),
                units.place((from + to) / 2.0),
                units.show(Kind::Span, (to - from).norm()),
                moment(it.moment),
                moment(it.resistance),
                area(it.required_area),
                area(it.provided_area),
                ratio_text(it.utilisation) + if it.fails() { " FAIL" } else { "" },
            ]
        };
        let [moment, resistance] =
            ["Moment", "Resistance"].map(|name| units.title(name, Kind::Moment));
        let [required, provided] =
            ["Required", "Provided"].map(|name| units.title(name, Kind::Area));
        let heads = [
            "Section",
            "Bars",
            "Middle",
            "Width",
            &moment,
            &resistance,
            &required,
            &provided,
            "Utilisation",
        ];
        self.strip_plans()
            + &element("p", "quiet", STRIPS)
            + &table("strips", &heads, self.assessment.sections.iter().map(row).collect())
    }

    fn working(&self, check: &Check) -> String {
        let mark = if check.confirmed { "" } else { " † (not confirmed)" };
        let about = [check.clause.clone() + mark, self.place(check), check.note.clone()];
        let about: Vec<String> = about.into_iter().filter(|part| !part.is_empty()).collect();
        let working =
            if check.working.is_empty() { String::new() } else { self.figures(&check.working) };
        let heading = format!(
            "{}: {}, utilisation {}",
            check.title,
            check.status.word(),
            check.utilisation_text()
        );
        format!(
            "<section>{}{}{working}</section>",
            element("h3", check.status.word(), &heading),
            element("p", "quiet", &about.join(" · "))
        )
    }

    pub fn html(&self) -> String {
        let (file, units) = (self.file, self.units);
        let title = if file.title.is_empty() { "Slab" } else { &file.title };
        let spread = self.study.map_or(&[][..], |study| &study.spread);
        let sections = [
            ("Plots", self.plots() + &self.footfall_section()),
            ("Design strips", self.strips()),
            ("Slab and materials", table("", &[], inputs::general(file, units))),
            (
                "Reinforcement",
                self.bar_plans()
                    + &table(
                        "bars",
                        &["Layer", "Bars", "Area", "Position", "Over"],
                        inputs::rebar(file, units),
                    ),
            ),
            ("Supports", table("", &["Name", "Kind", "At"], inputs::supports(file, units))),
            ("Loads", table("", &["Case", "Value", "On"], inputs::loads(file, units))),
            ("Variable cases and combinations", table("", &[], inputs::cases(file))),
            (
                "Reactions",
                table(
                    "",
                    &DesignReaction::HEADS,
                    self.assessment
                        .reactions
                        .iter()
                        .map(|reaction| reaction.cells(units))
                        .collect(),
                ),
            ),
            ("Settings and defaults", self.figures(&self.assessment.settings)),
            (
                "Working",
                element("p", "quiet", "Numbers within formulas are in N and mm.")
                    + &self
                        .assessment
                        .checks
                        .iter()
                        .map(|check| self.working(check))
                        .collect::<String>(),
            ),
            (
                "Equilibrium and other results",
                self.figures(&[&self.assessment.information, spread].concat()),
            ),
            ("Limits of this calculation", element("p", "", LIMITS)),
            (
                "This model",
                format!("<p class=\"link\"><a href=\"{0}\">{0}</a></p>", escaped(self.link)),
            ),
        ];
        let body: String = sections
            .iter()
            .map(|(heading, content)| format!("<h2>{heading}</h2>\n{content}"))
            .collect();
        format!(
            "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">{}<style>{}</style></head><body>{}{}{}{SIGNATURES}{}{body}</body></html>\n",
            element("title", "", title),
            include_str!("report.css"),
            element("h1", "", title),
            element(
                "p",
                "quiet",
                &format!(
                    "Calculation to {} by Soffit {}",
                    file.code.title(),
                    env!("CARGO_PKG_VERSION")
                )
            ),
            element("p", "", &file.description),
            self.summary(),
        )
    }
}

/// To be filled in by hand.
const SIGNATURES: &str = "<table class=\"signatures\"><tr><td>Project</td><td>By</td><td>Checked</td><td>Date</td></tr></table>";

const UNCONFIRMED: &str = "† No published example or other program confirms Soffit's reading of this clause. \
    Compare its working with the standard.";

const STRIPS: &str = "Totals across the critical sections of each strip, under the worst factored load and with \
    twist. The sections between them are checked too. A face with no bars resists its cracking moment.";

const LIMITS: &str = "Long-term deflections scatter by about a quarter against tests. Crack widths follow the code's model, and \
    Soffit has not compared them with measurements. \
    In-plane restraint, prestress, temperature, fire, sway, laps, anchorage at supports and the \
    strength of columns and walls are not checked.";

impl Model {
    /// The calculation report as HTML, with the checks that it holds. `link` is printed at its end.
    ///
    /// # Errors
    /// As [`Model::check`].
    pub fn report(&self, link: &str, us_units: bool) -> Result<(String, Assessment), Refusal> {
        let (checked, study, curve) =
            (crate::checks::run(self)?, self.study()?, self.curve(|_| ()).ok());
        let history = self.history().ok();
        let footfall = self.file.vibration.as_ref().and_then(|_| footfall::analyse(self).ok());
        let units = if us_units { Units::Us } else { Units::Si };
        let report = Report {
            file: &self.file,
            assessment: &checked.assessment,
            maps: checked.maps.as_ref(),
            plan: &checked.plan,
            study: Some(&study),
            history: history.as_ref(),
            curve: curve.as_ref(),
            footfall: footfall.as_ref(),
            link,
            units,
        };
        Ok((report.html(), checked.assessment))
    }
}
