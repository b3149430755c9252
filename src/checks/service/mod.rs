//! Serviceability: the cracked slab in service, and its deflections, crack widths and stresses.

pub mod cracks;
pub mod deflection;
pub mod estimates;
pub mod sags;
pub mod slenderness;
pub mod states;
pub mod stresses;
pub mod study;

use super::case::{Case, Purpose};
use crate::analysis::demand::elastic::Elastic;
use crate::analysis::demand::envelope::Envelopes;
use crate::base::Diagnostic;
use crate::standards::basis::Basis;
use states::{CrackedSolver, Service, is_crept};
use stresses::Stresses;

/// The cracked states, solved again if the concrete is stressed enough to creep more than in proportion.
/// `progress` hears the share of a whole verdict that is done.
pub fn cracked(
    case: &Case,
    elastic: &Elastic,
    envelopes: Option<&Envelopes>,
    purpose: Purpose,
    progress: &mut dyn FnMut(f64),
) -> Result<(Service, Stresses), Diagnostic> {
    let (mut done, step) = (0.35, 0.3 / elastic.patterns.len() as f64);
    let mut tick = || {
        done = f64::min(done + step, 0.95);
        progress(done);
    };
    let mut solve = |basis: &Basis| {
        let service = CrackedSolver::new(case.floor, basis).after(elastic, purpose).service(
            case,
            &elastic.patterns,
            &mut tick,
        )?;
        let stresses = Stresses::new(case, &service, &elastic.patterns, envelopes);
        Ok::<_, Diagnostic>((service, stresses))
    };
    let first = solve(case.basis)?;
    match first.1.creep_factor(case) {
        factor if factor > 1.01 && is_crept(case.basis) && case.file.long_term.creep.is_none() => {
            let mut basis = case.basis.clone();
            basis.creep *= factor;
            solve(&basis)
        }
        _ => Ok(first),
    }
}
