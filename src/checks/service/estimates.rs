//! The best estimate, shown beside ACI 318-14's deflection where that may mislead. It changes no verdict.

use super::sags::Sag;
use crate::analysis::history::COARSE;
use crate::base::units::Kind;
use crate::base::{Diagnostic, Figure};
use crate::checks::case::Case;
use crate::checks::results::CheckResults;
use crate::model::Stiffening;

/// A code's deflection under this share of the best estimate is warned of.
const FAR_BELOW: f64 = 0.75;

/// Branson's stiffness and the multiplier λΔ miss the cracking that shrinkage brings to a light slab.
/// `sag` is the governing total deflection.
pub fn against_history(case: &Case, sag: &Sag, results: &mut CheckResults) -> Option<()> {
    (case.basis.rules.law == Stiffening::Branson).then_some(())?;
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
