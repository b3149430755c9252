//! How the total deflection grows with time, and how far it depends on uncertain properties.

use super::bridge;
use super::deflection::{self, Deflections};
use super::sags::Sag;
use super::states::{CrackedSolver, Service, is_crept};
use crate::analysis::demand::elastic::Elastic;
use crate::analysis::demand::patterns::Pattern;
use crate::base::units::Kind;
use crate::base::{Figure, Refusal};
use crate::checks::case::{Case, with_case};
use crate::checks::results::CheckId;
use crate::model::{CrackingLoad, Model};
use crate::plate::State;
use crate::standards::basis::Basis;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The deflection at the place where its total governs.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Study {
    /// `[age in days, deflection in mm]`: under self-weight, and from the finishes on under all
    /// the load that counts in the total.
    pub history: Vec<[f64; 2]>,
    /// The total with a lower and a higher tensile strength and creep. A case that the slab cannot
    /// carry is left out.
    pub spread: Vec<Figure>,
    /// `[factor on all loads, deflection in mm]` by the code's method: the total if that has a limit,
    /// and otherwise the deflection after the finishes.
    pub long_term: Vec<[f64; 2]>,
    /// The deflection as each of the code's assumptions in turn replaces that of the best estimate.
    pub assumptions: Vec<Figure>,
}

fn history(
    case: &Case,
    basis: &Basis,
    patterns: &[Pattern],
    service: &Service,
    sag: &Sag,
) -> Vec<[f64; 2]> {
    let floor = case.floor;
    let w = |state: &State| state.shape(floor.mesh()).deflection(sag.at);
    let sustained =
        case.service_loading(&patterns[sag.pattern], CrackingLoad::Sustained).forces(floor.mesh());
    let mut loading = CrackedSolver::new(floor, basis);
    let mut at = |age: f64, is_finished: bool| {
        if is_crept(basis) {
            let (loads, cracking) = if is_finished {
                (&sustained, &service.cracking)
            } else {
                (&floor.weight, &service.early_cracking)
            };
            return Some([age, w(&loading.state(loads, cracking, basis.aged(age)).ok()?.0)]);
        }
        let lambda = case.code.long_term_multiplier(
            case.code.time_factor(age - basis.age_at_loading),
            deflection::compression_ratio(case, sag),
        );
        let (now, held) = if is_finished {
            (&service.full[sag.pattern], &service.sustained[sag.pattern])
        } else {
            (&service.early, &service.early)
        };
        Some([age, w(now) + lambda * w(held)])
    };
    let stages = [
        (basis.age_at_loading, basis.age_at_finishes, 4, false),
        (basis.age_at_finishes, basis.life, 8, true),
    ];
    let ages = stages.into_iter().flat_map(|(from, to, steps, is_finished)| {
        (0..=steps)
            .map(move |i| (from * (to / from).powf(f64::from(i) / f64::from(steps)), is_finished))
    });
    ages.filter_map(|(age, is_finished)| at(age, is_finished)).collect()
}

fn spread(
    case: &Case,
    basis: &Basis,
    patterns: &[Pattern],
    sag: &Sag,
    service: &Service,
) -> Vec<Figure> {
    let (floor, mesh) = (case.floor, case.floor.mesh());
    let total = |service: &Service, creep: f64| {
        let w = |states: &[State]| states[sag.pattern].shape(mesh).deflection(sag.at);
        let movements = Deflections::new(case, service, CheckId::DeflectionTotal).movements(sag);
        let total = crate::plate::field::Shape { mesh, movements: &movements }.deflection(sag.at);
        // In ACI, creep acts through the multiplier alone.
        if is_crept(case.basis) {
            total
        } else {
            total + (creep - 1.0) * (total - w(&service.full))
        }
    };
    let vary = |(name, tension, creep): (&str, f64, f64)| {
        let mut basis = basis.clone();
        basis.rules.materials.concrete.ft *= tension;
        basis.creep *= creep;
        let value = match tension == 1.0 && !is_crept(&basis) {
            true => total(service, creep),
            false => total(
                &CrackedSolver::new(floor, &basis).service(case, patterns, &mut || ()).ok()?,
                creep,
            ),
        };
        Some(Figure::new(name, "long-term deflection", Kind::Length, value))
    };
    let cases = [
        ("Tensile strength 30 % lower", 0.7, 1.0),
        ("Tensile strength 30 % higher", 1.3, 1.0),
        ("Creep 20 % lower", 1.0, 0.8),
        ("Creep 20 % higher", 1.0, 1.2),
    ];
    cases.into_iter().filter_map(vary).collect()
}

/// The checked deflection under multiples of the loads, as far as the slab carries them. Two patterns
/// stand for all: the first, and the one that governs.
fn long_term(case: &Case, basis: &Basis, patterns: &[Pattern], sag: &Sag) -> Vec<[f64; 2]> {
    let Some((id, _)) = deflection::limits(case).next() else { return Vec::new() };
    let both = [0, sag.pattern].map(|index| patterns[index].clone());
    let few = &both[..1 + usize::from(sag.pattern > 0)];
    let at = |&factor: &f64| {
        let service = CrackedSolver::new(case.floor, basis)
            .times(factor)
            .service(case, few, &mut || ())
            .ok()?;
        Some([factor, Deflections::new(case, &service, id).governing()?.value])
    };
    let rows = crate::base::parallel::map(&[0.05, 0.4, 0.6, 0.8, 1.0, 1.2, 1.4, 1.7], at);
    rows.into_iter().map_while(|row| row).collect()
}

impl Model {
    /// Deflection against time, and its spread. Empty if the slab cannot carry its service load.
    ///
    /// # Errors
    /// As [`Model::check`].
    pub fn study(&self) -> Result<Study, Refusal> {
        let study = |case: &Case, elastic: &Elastic| {
            case.code.covers_concrete().then_some(())?;
            let (patterns, basis) = (&elastic.patterns, case.basis);
            let mut solver = CrackedSolver::new(case.floor, basis).after(elastic);
            let service = solver.service(case, patterns, &mut || ()).ok()?;
            let sag = Deflections::new(case, &service, CheckId::DeflectionTotal).governing()?;
            Some(Study {
                history: history(case, basis, patterns, &service, &sag),
                spread: spread(case, basis, patterns, &sag, &service),
                long_term: long_term(case, basis, patterns, &sag),
                assumptions: (self.has_bridge())
                    .then(|| bridge::assumptions(case, patterns, &service))
                    .flatten()
                    .unwrap_or_default(),
            })
        };
        with_case(self, &mut |_| (), |case, elastic| study(case, &elastic).unwrap_or_default())
    }
}
