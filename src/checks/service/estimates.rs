//! Other estimates that are shown beside the code's deflection where it may mislead. None changes a verdict.

use super::sags::Sag;
use super::states::{CrackedSolver, Service};
use crate::analysis::Floor;
use crate::analysis::history::COARSE;
use crate::base::units::Kind;
use crate::base::{Diagnostic, Figure};
use crate::checks::case::Case;
use crate::checks::results::{CheckId, CheckResults};
use crate::laws::effective::{Cracking, Effective};
use crate::model::Stiffening;
use crate::plate::State;
use crate::plate::loads::Forces;
use crate::standards::basis::Basis;

/// ζ at the cracking moment under sustained load, EN 1992-1-1 Eq. (7.19).
const AT_CRACKING: f64 = 0.5;
/// A smaller share of a deflection is not worth a note.
const NOTABLE: f64 = 0.05;
/// A code's deflection under this share of the best estimate is warned of.
const FAR_BELOW: f64 = 0.75;

/// Adds what the code in use calls for. `sag` is the governing total deflection.
pub fn add(case: &Case, service: &Service, sag: &Sag, results: &mut CheckResults) {
    match case.basis.rules.law {
        Stiffening::Ec2 => below_cracking(case, service, sag, results),
        Stiffening::Branson => against_history(case, sag, results),
        Stiffening::Bischoff => None,
    };
}

/// The checks soften a slab from 0.71 Mcr, where Eq. (7.19) reaches zero. The 2004 text keeps it whole
/// up to Mcr, and tests do not tell the two apart. Where most cracking lies between, both are shown.
pub fn whole(
    floor: &Floor,
    basis: &Basis,
    cracking: &Cracking,
    loads: &Forces,
    guess: &State,
) -> Option<State> {
    (basis.rules.law == Stiffening::Ec2).then_some(())?;
    let (earlier, mut basis) = (cracking.clone().over(floor.sections.index.len()), basis.clone());
    let mut cracking =
        Effective::after(&floor.sections, basis.rules, 0.0, earlier, 0.0).cracking_for_later();
    (cracking.forget_below(AT_CRACKING) > 0.5).then_some(())?;
    basis.rules.materials.concrete.ft /= basis.rules.onset_share();
    let mut solver = CrackedSolver::new(floor, &basis);
    solver.start_from(guess, 1.0);
    Some(solver.state(loads, &cracking, (basis.creep, basis.shrinkage)).ok()?.0)
}

fn below_cracking(
    case: &Case,
    service: &Service,
    sag: &Sag,
    results: &mut CheckResults,
) -> Option<()> {
    let check = results.checks.iter_mut().find(|check| check.topic == CheckId::DeflectionTotal)?;
    // The difference is found with live load on every bay, and taken to hold in the governing pattern.
    let [softened, whole] = [&service.sustained[0], service.whole.as_ref()?]
        .map(|state| sag.measure(case, state.shape(case.floor.mesh())));
    let whole = sag.value - (softened - whole);
    let share = Some(1.0 - whole / sag.value).filter(|&share| share > NOTABLE)?;
    let how =
        "with ζ = 0 up to Mcr, as the 2004 text has it, and before any precamber; not checked";
    check.working.push(Figure::new("If uncracked below Mcr", how, Kind::Length, whole));
    let note = format!(
        "the slab is close to cracking: {:.0} % of this comes from moments between 0.71 Mcr and Mcr",
        100.0 * share
    );
    *check = check.clone().with_note(&note);
    Some(())
}

/// Branson's stiffness and the multiplier λΔ miss the cracking that shrinkage brings to a light slab.
fn against_history(case: &Case, sag: &Sag, results: &mut CheckResults) -> Option<()> {
    let (floor, mut estimate) = (case.floor, 0.0);
    let history = floor
        .history(COARSE, &mut |_, state| estimate = sag.measure(case, state.shape(floor.mesh())));
    (history.after_finishes.is_some() && sag.value < FAR_BELOW * estimate).then_some(())?;
    let how = "by the load history, at the same place; not checked";
    results.information.push(Figure::new(
        "Best estimate of the total deflection",
        how,
        Kind::Length,
        estimate,
    ));
    let message = format!(
        "ACI 318-14's total deflection is only {:.0} % of the best estimate from the load history",
        100.0 * sag.value / estimate
    );
    let hint = "its method understates the long-term deflection of slabs in tests: see the history, or check to ACI 318-19";
    results.warnings.push(Diagnostic::new("far_below_history", "code", message, hint).at(sag.at));
    Some(())
}
