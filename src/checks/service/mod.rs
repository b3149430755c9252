//! Serviceability: the cracked slab in service, and its deflections, crack widths and stresses.

pub mod bridge;
pub mod cracking;
pub mod cracks;
pub mod deflection;
pub mod estimates;
pub mod footfall;
pub mod routes;
pub mod sags;
pub mod slenderness;
pub mod states;
pub mod stresses;
pub mod study;

use super::case::Case;
use crate::analysis::demand::elastic::Elastic;
use crate::analysis::demand::envelope::Envelopes;
use crate::base::Diagnostic;
use states::{CrackedSolver, Service};
use stresses::Stresses;

/// The cracked states, and the moments across each section in them.
/// `progress` hears the share of a whole verdict that is done.
pub fn cracked(
    case: &Case,
    elastic: &Elastic,
    envelopes: Option<&Envelopes>,
    progress: &mut dyn FnMut(f64),
) -> Result<(Service, Stresses), Diagnostic> {
    let (mut done, step) = (0.35, 0.3 / elastic.patterns.len() as f64);
    let mut tick = || {
        done = f64::min(done + step, 0.95);
        progress(done);
    };
    let mut solver = CrackedSolver::new(case.floor, case.basis).after(elastic);
    let service = solver.service(case, &elastic.patterns, &mut tick)?;
    let stresses = Stresses::new(case, &service, &elastic.patterns, envelopes);
    Ok((service, stresses))
}
