//! The verdict, the table of checks, and their working.

use super::Report;
use super::markup::{element, figure_table, table};
use super::wording::{cells, restated, units_note};
use crate::base::numeric::largest;
use crate::checks::CheckId;
use crate::checks::results::{Check, Group, Verdict};

const UNCONFIRMED: &str = "† No published example or other program confirms Soffit's reading of this clause. \
    Compare its working with the standard.";

fn capitals(verdict: Verdict) -> String {
    verdict.word().to_ascii_uppercase()
}

fn is_met_rule(check: &Check) -> bool {
    check.group == Group::Detailing
        && check.status == Verdict::Pass
        && check.topic != CheckId::MinimumSteel
}

fn marked_title(check: &Check) -> String {
    format!("{}{}", check.title, if check.confirmed { "" } else { " †" })
}

impl Report<'_> {
    fn place(&self, check: &Check) -> String {
        check.at.map_or_else(String::new, |at| self.units.place(at.into()))
    }

    /// Whether no other check of its kind is worse.
    fn is_governing(&self, check: &Check) -> bool {
        let alike = self.assessment.checks.iter().filter(|other| other.topic == check.topic);
        largest(alike, |other| other.severity()).is_some_and(|worst| std::ptr::eq(worst, check))
    }

    /// Cover and spacing are usually chosen right at their limits, which says nothing of the slab's
    /// margin. So detailing is the headline only if it does not pass.
    fn headline(&self) -> Option<&Check> {
        let counts = |check: &&Check| {
            check.status != Verdict::Pass
                || (check.group != Group::Detailing && check.utilisation.is_some())
        };
        largest(self.assessment.checks.iter().filter(counts), |check| check.severity())
    }

    pub(super) fn verdict(&self) -> String {
        let reason = self.headline().map_or(String::new(), |check| {
            let is_by_numbers = check.status == Verdict::Pass || check.utilisation > Some(1.0);
            match is_by_numbers || check.note.is_empty() {
                true => format!(
                    " Governed by: {}, utilisation {}.",
                    check.title,
                    check.utilisation_text()
                ),
                false => format!(
                    " Governed by: {}, as {}.",
                    check.title,
                    restated(&check.note, self.units)
                ),
            }
        });
        let verdict = self.assessment.verdict;
        element(
            "p",
            &format!("verdict {}", verdict.word()),
            &format!("{}.{reason}", capitals(verdict)),
        )
    }

    /// A row for each check. Of the punching checks only the worst is here, and all are in [`Self::columns`].
    pub(super) fn summary(&self) -> String {
        let checks = &self.assessment.checks;
        let row = |check: &Check| {
            let [value, limit] = cells(check, self.units);
            let (ratio, status) = (check.utilisation_text(), capitals(check.status));
            vec![marked_title(check), value, limit, ratio, status, self.place(check)]
        };
        let is_listed =
            |check: &&Check| check.topic != CheckId::Punching || self.is_governing(check);
        let part = |(group, verdict): (Group, Verdict)| {
            let own = checks.iter().filter(|check| check.group == group).filter(is_listed);
            let title = format!("{}: {}", group.title(), verdict.word());
            let heads =
                [&title, "Demand", "Limit or resistance", "Utilisation", "Status", "At x, y"];
            table(&format!("checks is-{}", verdict.word()), &heads, own.map(row).collect())
        };
        let is_confirmed = checks.iter().all(|check| check.confirmed);
        let footnote =
            if is_confirmed { String::new() } else { element("p", "quiet", UNCONFIRMED) };
        self.assessment.groups.each().map(part).concat() + &footnote
    }

    /// A row for each place that is checked for punching, if there are several.
    pub(super) fn columns(&self) -> String {
        let row = |check: &Check| {
            let name = check.id.split_once(':').map_or(check.title.as_str(), |(_, name)| name);
            let name = format!("{name}{}", if check.confirmed { "" } else { " †" });
            let [shear, resistance] = check.shown_pair(self.units);
            let (ratio, status) = (check.utilisation_text(), capitals(check.status));
            vec![name, shear, resistance, ratio, status, restated(&check.note, self.units)]
        };
        let punching =
            self.assessment.checks.iter().filter(|check| check.topic == CheckId::Punching);
        let rows: Vec<_> = punching.map(row).collect();
        let heads = ["Place", "Factored shear", "Resistance", "Utilisation", "Status", "Note"];
        if rows.len() > 1 { table("columns", &heads, rows) } else { String::new() }
    }

    fn working_of(&self, check: &Check) -> String {
        let clause = check.clause.clone() + if check.confirmed { "" } else { " †" };
        let place = check.at.map_or(String::new(), |_| format!("at {}", self.place(check)));
        let about = [clause, place, restated(&check.note, self.units)];
        let about: Vec<String> = about.into_iter().filter(|part| !part.is_empty()).collect();
        let ratio =
            check.utilisation.map(|_| format!(", utilisation {}", check.utilisation_text()));
        let heading =
            format!("{}: {}{}", check.title, check.status.word(), ratio.unwrap_or_default());
        format!(
            "<section>{}{}{}</section>",
            element("h3", check.status.word(), &heading),
            element("p", "quiet", &about.join(" · ")),
            if check.working.is_empty() {
                String::new()
            } else {
                figure_table(&check.working, self.units)
            }
        )
    }

    /// The short report gives the working of the worst check of each kind. Of the detailing rules that
    /// are met it gives only the clauses, as their rows already hold both numbers.
    pub(super) fn working(&self) -> String {
        let is_shown = |check: &&Check| {
            let has_something_to_say = !check.working.is_empty() || check.status != Verdict::Pass;
            self.is_full
                || (self.is_governing(check) && has_something_to_say && !is_met_rule(check))
        };
        let rules =
            self.assessment.checks.iter().filter(|check| !self.is_full && is_met_rule(check));
        let clauses: Vec<String> =
            rules.map(|check| format!("{}: {}", check.title, check.clause)).collect();
        let clauses = match clauses.is_empty() {
            true => String::new(),
            false => {
                element("h3", "pass", "Other detailing rules: pass")
                    + &element("p", "quiet", &(clauses.join(". ") + "."))
            }
        };
        let shown = self.assessment.checks.iter().filter(is_shown);
        element("p", "quiet", units_note(self.units))
            + &shown.map(|check| self.working_of(check)).collect::<String>()
            + &clauses
    }
}
