//! Whether the stages of a floor's life make sense together.

use super::Findings;
use crate::base::units::figures;
use crate::model::format::LongTerm;
use crate::model::format::stages::{Construction, Phase};
use crate::model::format::{Case, ModelFile};

/// Each stage costs the history several solutions.
const MOST: usize = 40;

fn days(age: f64) -> String {
    format!("{} days", figures(age, 4))
}

impl Findings {
    pub(super) fn stages(&mut self, model: &mut ModelFile) {
        let count = model.long_term.stages.len();
        if count > MOST {
            let (message, hint) =
                (format!("this has {count} stages"), format!("give at most {MOST}"));
            return self.error("count", "long_term.stages", message, &hint);
        }
        self.staged_loads(model);
        let long = &model.long_term;
        self.ages(long);
        for (i, stage) in long.stages.iter().enumerate() {
            self.order(long, i);
            let Phase::Props(props) = stage else { continue };
            let field = format!("long_term.stages[{i}].at");
            if props.at.is_empty() {
                self.error("missing", &field, "there are no props", "give the place of each");
            }
            for (k, &at) in props.at.iter().enumerate() {
                if self.errors.is_empty() {
                    self.on_slab(model, (at, at), &format!("{field}[{k}]"), "the prop");
                }
            }
        }
    }

    /// Checks the age at loading, the age at finishes and the life against each other and against the
    /// stages.
    fn ages(&mut self, long: &LongTerm) {
        let (loaded, finished) = (long.loading(), long.finishes());
        for (key, given, used) in [
            ("age_at_loading", long.age_at_loading, loaded),
            ("age_at_finishes", long.age_at_finishes, finished),
        ] {
            if given.is_some_and(|age| age != used) {
                let message = format!("the stages put this at {}", days(used));
                self.error("conflict", &format!("long_term.{key}"), message, "leave it out");
            }
        }
        if long.age_at_finishes.is_some_and(|age| age < loaded) {
            let message = "the finishes come before first loading";
            self.error(
                "conflict",
                "long_term.age_at_finishes",
                message,
                "give a later age, in days",
            );
        }
        if long.end() <= finished {
            let (message, hint) = (
                "the life ends before the finishes go on",
                "give it in days, or write \"50 years\"",
            );
            self.error("conflict", "long_term.life", message, hint);
        }
        if long.curing.is_some_and(|curing| curing >= long.end()) {
            self.error(
                "conflict",
                "long_term.curing",
                "curing ends after the design life",
                "give it in days",
            );
        }
        let has_floors = long.stages.iter().any(|stage| matches!(stage, Phase::FloorAbove(_)));
        if has_floors && long.construction == Construction::MultiStorey {
            let message = "the stages already include casting the floor above";
            self.error(
                "conflict",
                "long_term.construction",
                message,
                "remove either this setting or those stages",
            );
        }
    }

    fn order(&mut self, long: &LongTerm, i: usize) {
        let (stage, earlier) = (&long.stages[i], &long.stages[..i]);
        let (age, struck) = (stage.age(), long.loading());
        let field = |key: &str| format!("long_term.stages[{i}].{key}");
        let is_load = !stage.is_striking() && !matches!(stage, Phase::Props(_));
        if is_load && (age < struck || long.stages[i..].iter().any(Phase::is_striking)) {
            let message = format!("this load comes before striking, at {}", days(struck));
            self.error(
                "conflict",
                &field("age"),
                message,
                "put it after striking, or strike earlier",
            );
        } else if let Some(before) = earlier.last().map(Phase::age).filter(|&before| age < before) {
            let message = format!("this is earlier than the stage before it, at {}", days(before));
            self.error("conflict", &field("age"), message, "list the stages in order of age");
        }
        if stage.until().is_some_and(|until| until <= age.max(struck)) {
            let message = format!("this is no later than its start, at {}", days(age.max(struck)));
            self.error("conflict", &field("until"), message, "give the slab's age on that day");
        }
        if stage.until().unwrap_or(age) >= long.end() {
            let key = if age >= long.end() { "age" } else { "until" };
            let message = format!("this is not within the life of {}", days(long.end()));
            self.error("conflict", &field(key), message, "give an earlier age, or a longer life");
        }
        let is_single = matches!(stage, Phase::Striking { .. } | Phase::Occupation { .. });
        let is_same =
            |other: &Phase| std::mem::discriminant(other) == std::mem::discriminant(stage);
        if is_single && earlier.iter().any(is_same) {
            self.error("repeated", &field("type"), "this can happen only once", "keep one");
        }
    }

    /// Resolves the load case that each stage names, and checks that no dead load is applied twice.
    fn staged_loads(&mut self, model: &mut ModelFile) {
        let (cases, mut named, mut total) = (model.load_cases().to_vec(), Vec::new(), 0.0);
        for (i, stage) in model.long_term.stages.iter_mut().enumerate() {
            let (Phase::Finishes(placing) | Phase::Partitions(placing)) = stage else { continue };
            let field = |key: &str| format!("long_term.stages[{i}].{key}");
            total += placing.share.unwrap_or(0.0);
            if placing.share.is_some() && total > 1.001 {
                let message = "the stages' shares add up to more than all the dead load";
                self.error(
                    "conflict",
                    &field("share"),
                    message,
                    "give the share that this one adds",
                );
            }
            let Some(case) = &mut placing.case else { continue };
            if !self.resolve(case, &cases, &field("case")) {
                continue;
            }
            if cases[case.index()].nature == Case::Live {
                let hint = "name a permanent case; live loads arrive with occupation";
                self.error("conflict", &field("case"), "this case is not permanent", hint);
            } else if named.contains(&case.index()) {
                self.error(
                    "repeated",
                    &field("case"),
                    "an earlier stage already applies this case",
                    "keep one",
                );
            }
            named.push(case.index());
        }
    }
}
