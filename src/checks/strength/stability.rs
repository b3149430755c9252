//! Overturning of a piece of slab about a line of its supports.

use crate::base::Figure;
use crate::base::units::{Kind, n};
use crate::checks::case::Case;
use crate::checks::results::{CheckId, CheckResults, Comparison, Verdict};
use crate::floor::supports::stability::{self, Rocking};
use crate::model::Restraint;

#[derive(Debug, PartialEq)]
enum Outcome {
    /// Its own weight holds it.
    Stable,
    /// It tips, and its supports cannot pull.
    Tips,
    /// It relies on a support that the user has marked as tied.
    Tied,
    /// It needs a support to pull, which the user has not confirmed.
    NeedsTie,
}

/// `moments` are those that tip and hold it. `ties` says, for each support that could hold it down,
/// whether it is marked as tied.
fn overturning(moments: Comparison, ties: &[bool]) -> Outcome {
    match () {
        () if moments.excess() <= 0.0 => Outcome::Stable,
        () if ties.is_empty() => Outcome::Tips,
        () if ties.contains(&true) => Outcome::Tied,
        () => Outcome::NeedsTie,
    }
}

pub fn check(case: &Case, results: &mut CheckResults) {
    let [holds, tips, live] = case.code.equilibrium();
    let loads: Vec<_> = (case.loads.groups.iter())
        .map(|group| (&group.loading, if group.is_variable { [0.0, live] } else { [holds, tips] }))
        .collect();
    let worst =
        stability::worst(case.supports(), case.floor.mesh(), &case.floor.plate.seats(), &loads);
    let Some(Rocking { axis, tipping, holding, mut behind }) = worst.filter(|it| it.tipping > 0.0)
    else {
        return;
    };
    let factors = format!("{} × dead + {} × live, about the line shown", n(tips), n(live));
    let working = vec![
        Figure::new("Moment that tips it", factors, Kind::Moment, tipping),
        Figure::new("Moment that holds it", format!("{} × dead", n(holds)), Kind::Moment, holding),
    ];
    let (check, at) = (case.new_check(CheckId::Stability), Some((axis.0 + axis.1) / 2.0));
    let supports = &case.file.supports;
    behind.retain(|&i| supports[i].restraint() != Some(Restraint::Bearing));
    let names = |is_tied: bool| {
        let own = behind.iter().filter(|&&i| supports[i].is_tied() == is_tied);
        own.map(|&i| case.file.support_name(i)).collect::<Vec<_>>().join(", ")
    };
    let ties: Vec<bool> = behind.iter().map(|&i| supports[i].is_tied()).collect();
    let check = match overturning(Comparison { demand: tipping, limit: holding }, &ties) {
        Outcome::Stable => check.compare(tipping, holding, at),
        Outcome::Tips => {
            check.compare(tipping, holding, at).with_note("the slab tips off its bearings")
        }
        Outcome::Tied => check.compare(0.0, 0.0, at).with_note(&format!(
            "the slab relies on {} to hold it down: design the tie for its least reaction",
            names(true)
        )),
        Outcome::NeedsTie => {
            let names = names(false);
            let note = format!(
                "the slab would tip unless {names} can hold it down: if so, mark it as tied"
            );
            check.with_status(Verdict::Incomplete, &note, at)
        }
    };
    results.add(check.with_working([axis], working));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_overhang_needs_a_tie() {
        // 5 kPa of dead load and 3 of live, on 2 m of overhang and on a back span of 2 or 4 m, in kNm/m.
        let moments = |back: f64| Comparison {
            demand: (1.1 * 5.0 + 1.5 * 3.0) * 2.0,
            limit: 0.9 * 5.0 * back * back / 2.0,
        };
        assert_eq!(overturning(moments(4.0), &[]), Outcome::Stable);
        assert_eq!(overturning(moments(2.0), &[]), Outcome::Tips);
        assert_eq!(overturning(moments(2.0), &[false]), Outcome::NeedsTie);
        assert_eq!(overturning(moments(2.0), &[false, true]), Outcome::Tied);
    }
}
