//! Strength during construction: the same checks, under the loads of each stage and with the concrete of its day.

use super::Demands;
use super::redistribution::Scope;
use crate::base::Figure;
use crate::base::numeric::largest;
use crate::base::units::{Kind, n};
use crate::checks::case::{Case, with_case};
use crate::checks::results::{Check, CheckId, CheckResults, Finding, Group, Verdict};
use crate::model::{Action, Case as Nature, Model, ModelFile, Shares};
use crate::standards::Ageing;

/// The age in days at which concrete has its specified strength.
const MATURE: f64 = 28.0;

/// What the floor carries on one day.
#[derive(Debug, Clone, Default, PartialEq)]
struct Stage {
    age: f64,
    /// The weight of floors above, over the slab's own. It is factored as dead load.
    weight: f64,
    /// Formwork and working load, which is factored as live load.
    pressure: f64,
    /// The share of each load case that is in place.
    cases: Vec<f64>,
    is_propped: bool,
}

impl Stage {
    fn add(&mut self, factor: f64, shares: &Shares, file: &ModelFile) {
        self.weight += factor * shares.weight;
        self.pressure += factor * shares.pressure;
        for &(case, share) in &shares.cases {
            // Once the floor is occupied, it may see all of its live load.
            let is_live = file.load_cases()[case].nature == Nature::Live;
            self.cases[case] = if is_live { 1.0 } else { self.cases[case] + factor * share };
        }
    }

    /// Whether another stage has at least as much of every load, on concrete that is no older.
    fn is_covered_by(&self, other: &Self) -> bool {
        let at_most = |own: f64, other: f64| own <= other + 1e-9;
        other.age.min(MATURE) <= self.age
            && at_most(self.weight, other.weight)
            && at_most(self.pressure, other.pressure)
            && self.cases.iter().zip(&other.cases).all(|(&own, &other)| at_most(own, other))
            && (self.is_propped || !other.is_propped)
    }
}

/// The stages that neither the finished floor nor another stage covers.
fn stages(file: &ModelFile) -> Vec<Stage> {
    let (count, mut all, mut props) = (file.load_cases().len(), Vec::new(), 0);
    let mut now = Stage { cases: vec![0.0; count], ..Stage::default() };
    let timeline = file.timeline();
    for day in timeline.chunk_by(|a, b| a.age == b.age) {
        now.age = day[0].age;
        let mut passing = Vec::new();
        for change in day {
            match &change.action {
                Action::Strike => {}
                Action::Add(shares) => now.add(1.0, shares, file),
                Action::Remove(shares) => now.add(-1.0, shares, file),
                Action::Pass(shares) => passing.push(shares),
                Action::Prop(_) => props += 1,
                Action::Unprop => props -= 1,
            }
        }
        let mut stage = Stage { is_propped: props > 0, ..now.clone() };
        passing.into_iter().for_each(|shares| stage.add(1.0, shares, file));
        // Live load that the file does not date is taken to arrive on mature concrete.
        for (share, case) in stage.cases.iter_mut().zip(file.load_cases()) {
            *share *=
                f64::from(case.nature == Nature::Dead || file.long_term.is_occupied_by(now.age));
        }
        all.push(stage);
    }
    let (finished, mut kept) =
        (Stage { age: MATURE, cases: vec![1.0; count], ..Stage::default() }, Vec::new());
    for stage in all {
        if !kept.iter().chain([&finished]).any(|other| stage.is_covered_by(other)) {
            kept.retain(|other: &Stage| !other.is_covered_by(&stage));
            kept.push(stage);
        }
    }
    kept
}

/// The floor as it is on the day of a stage.
fn model_at(case: &Case, stage: &Stage) -> Model {
    let mut model = case.floor.model.clone();
    let (file, concrete) = (&mut model.file, case.floor.materials.concrete);
    let strength = Ageing::of(case.file).strength_for_design(stage.age);
    (file.concrete.fc, file.concrete.fcm) = (Some(strength), None);
    file.concrete.ft =
        file.concrete.ft.map(|given| given * (strength / concrete.fck).powf(2.0 / 3.0));
    file.concrete.unit_weight =
        Some(concrete.unit_weight * (f64::from(file.self_weight) + stage.weight));
    file.self_weight = true;
    file.combinations.clear();
    file.keep_loads(&stage.cases, stage.pressure);
    model
}

/// The governing check of strength at a stage, and the findings that would ask for more bars.
fn check_stage(case: &Case, stage: &Stage) -> Option<(Check, Vec<Finding>)> {
    let found = with_case(&model_at(case, stage), &mut |_| (), |young, mut elastic| {
        let (forces, mut results) = (elastic.envelopes.as_ref().ok()?, CheckResults::default());
        let demands = Demands::new(young, forces, Scope::Everywhere, &mut elastic.solver);
        super::check(
            &demands.factored(young, forces),
            &demands,
            &young.beam_sections(),
            &mut results,
        );
        // What cannot be checked at all is already incomplete in the finished floor.
        let made = results
            .checks
            .into_iter()
            .filter(|it| it.group == Group::Strength && it.status != Verdict::Incomplete);
        let mut check = largest(made, Check::severity)?;
        let basis = format!("at {} days", n(stage.age));
        check.working.insert(
            0,
            Figure::new(
                "Strength of the concrete",
                basis,
                Kind::Stress,
                young.basis.materials.concrete.fck,
            ),
        );
        results.findings.retain(|finding| finding.utilisation > 1.0);
        Some((check, results.findings))
    });
    found.ok().flatten()
}

pub fn check(case: &Case, results: &mut CheckResults) {
    let long_term = &case.file.long_term;
    if !long_term.is_staged() && long_term.construction_load.is_none() {
        return;
    }
    let row = case.new_check(CheckId::Construction);
    for stage in stages(case.file) {
        let day = format!("at {} days", n(stage.age));
        let Some((own, findings)) = check_stage(case, &stage) else {
            results.add(row.clone().with_status(
                Verdict::Incomplete,
                &format!("the analysis {day} did not converge"),
                None,
            ));
            continue;
        };
        // Props are left out, which is safe but proves no failure.
        if stage.is_propped && own.status == Verdict::Fail {
            let note =
                format!("{day} the slab needs its props, and its strength on props is not checked");
            results.add(row.clone().with_status(
                Verdict::Incomplete,
                &note,
                own.at.map(Into::into),
            ));
            continue;
        }
        let (note, Check { id, title, topic, clause, .. }) =
            (format!("{} {day}", own.title), row.clone());
        let clause = format!("{clause}; {}", own.clause);
        results.add(
            Check { id, title, topic, clause, confirmed: false, note, ..own.clone() }
                .with_note(&own.note),
        );
        results.findings.extend(findings);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn only_the_stages_that_could_govern_are_checked() {
        let above = |age: f64, share: f64| json!({"type": "floor_above", "age": age, "until": age + 7.0, "share": share, "load": 1});
        let stages_given =
            json!([{"type": "striking", "age": 7}, above(14.0, 0.7), above(21.0, 0.3)]);
        let file =
            crate::standards::tests::model(json!({"long_term": {"stages": stages_given}})).file;
        // The lighter floor at 21 days and the finishes at 60 are covered.
        let found: Vec<_> =
            stages(&file).iter().map(|it| (it.age, it.weight, it.pressure)).collect();
        assert_eq!(found, [(7.0, 0.0, 0.0), (14.0, 0.7, 1e-3)]);
    }
}
