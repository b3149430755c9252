//! The warning where span over depth and the calculated deflection give different verdicts.

use crate::base::Diagnostic;
use crate::base::units::figures;

/// A calculation that is this many times its limit is beyond the scatter of long-term tests, so the rule's
/// pass is no second opinion.
const WIDE_FAILURE: f64 = 1.5;

/// From the utilisations by each route. `None` if both pass, or both fail.
pub fn disagreement(by_rule: f64, calculated: f64) -> Option<Diagnostic> {
    ((by_rule > 1.0) != (calculated > 1.0)).then_some(())?;
    let [rule, found] = [by_rule, calculated].map(|utilisation| figures(utilisation, 3));
    let (message, hint) = if calculated > WIDE_FAILURE {
        (
            format!(
                "span over depth passes at {rule}, but the calculated deflection is {found} times its limit: the rule \
                 assumes an average slab, and does not describe this one"
            ),
            "do not rely on span over depth here: stiffen the slab until the calculation passes",
        )
    } else {
        (
            format!(
                "span over depth gives {rule} of its limit and the calculated deflection {found}: the rule takes an average slab, \
                 and the calculation this one's cracking, creep, shrinkage and patterns of load"
            ),
            "the code accepts either; choose with limits.deflection_by, and trust the calculation where finishes are at risk",
        )
    };
    Some(Diagnostic::new("deflection_routes", "limits.deflection_by", message, hint))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_failure_is_not_offered_as_a_choice() {
        let offers_choice =
            |rule, found| disagreement(rule, found).map(|it| it.hint.contains("accepts either"));
        assert_eq!(offers_choice(0.92, 4.6), Some(false));
        assert_eq!(offers_choice(0.92, 1.1), Some(true));
        assert_eq!(offers_choice(1.6, 0.8), Some(true));
        assert_eq!(offers_choice(1.1, 4.6), None);
    }
}
