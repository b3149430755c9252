//! From the best estimate of deflection to the code's figure, by taking the code's assumptions one at a time.

use super::deflection::{self, Deflections};
use super::sags::Sag;
use super::states::{CrackedSolver, Service, is_crept};
use crate::analysis::demand::patterns::Pattern;
use crate::analysis::history::{COARSE, History};
use crate::analysis::results::End;
use crate::base::units::Kind;
use crate::base::{Figure, Refusal};
use crate::checks::case::{Case, with_case};
use crate::checks::results::CheckId;
use crate::model::{CrackingLoad, Method, Model, Stiffening};
use crate::plate::State;
use crate::plate::field::Shape;
use crate::section::{Concrete, Materials, Rules};
use crate::standards::Ageing;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A step that is not one of the four main assumptions is left out if it changes less than this share.
const NEGLIGIBLE: f64 = 0.005;

/// One row of the bridge. The first is the best estimate, and the last reaches the code's figure.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct BridgeStep {
    /// The assumption that changes.
    pub step: String,
    /// How it changes.
    pub basis: String,
    /// The deflection with this assumption and all those before it, mm.
    pub deflection: f64,
    /// The change from the row before, mm. It is zero in the first row.
    pub change: f64,
}

/// The bridge, from a history and the deflections that [`assumptions`] gives. Empty if either is incomplete.
pub fn rows(history: &History, assumptions: &[Figure]) -> Vec<BridgeStep> {
    let last =
        history.history.last().filter(|_| history.end == End::FullLoad && !assumptions.is_empty());
    let Some(mut before) = last.map(|day| day.max_deflection.abs()) else { return Vec::new() };
    let best = Figure::new(
        "Best estimate",
        "the greatest deflection at the end of life",
        Kind::Length,
        before,
    );
    let row = |figure: &Figure| BridgeStep {
        step: figure.name.clone(),
        basis: figure.basis.clone(),
        deflection: figure.value,
        change: figure.value - std::mem::replace(&mut before, figure.value),
    };
    std::iter::once(&best).chain(assumptions).map(row).collect()
}

fn greatest(case: &Case, movements: &[Vector3<f64>]) -> f64 {
    Shape { mesh: case.floor.mesh(), movements }.extreme().0.abs()
}

/// The sustained state with the history's cracks and tensile strength, but the code's modulus, creep and shrinkage.
fn with_the_cracks_of_the_history(case: &Case, all_bays: &Pattern) -> Option<State> {
    let (floor, mut basis) = (case.floor, case.basis.clone());
    let cracking = floor.history_with_cracking(COARSE, &mut |_, _| ()).1?;
    let aged = Ageing::for_history(case.file).at(basis.life).concrete;
    let ft = aged.ft * case.file.long_term.tensile_factor.unwrap_or(1.0);
    let concrete = Concrete { ft, ec: basis.materials.concrete.ec, ..aged };
    let materials = Materials { concrete, ..basis.materials };
    basis.rules = Rules {
        materials,
        law: Stiffening::Ec2,
        design: false,
        steps_at_cracking: false,
        ..basis.rules
    };
    let mut solver = CrackedSolver::new(floor, &basis);
    let loads = case.service_loading(all_bays, CrackingLoad::Sustained).forces(floor.mesh());
    Some(solver.state(&loads, &cracking, solver.aged(basis.life)).ok()?.0)
}

/// The steps that have live load on every bay.
fn on_all_bays(case: &Case, all_bays: &[Pattern], sag: &Sag) -> Option<Vec<Figure>> {
    let (basis, code, is_crept) = (case.basis, case.code, is_crept(case.basis));
    let xi = if is_crept { 0.0 } else { code.time_factor(basis.life - basis.age_at_loading) };
    let multiplier = 1.0 + code.long_term_multiplier(xi, deflection::compression_ratio(case, sag));
    let step = |name, [eurocode, aci]: [&str; 2], state: &State| {
        let value = multiplier * greatest(case, &state.movements);
        Figure::new(name, if is_crept { eurocode } else { aci }, Kind::Length, value)
    };
    let solve = |level: Option<CrackingLoad>| {
        let mut solver = CrackedSolver::new(case.floor, basis);
        solver.cracking_load = level.unwrap_or(solver.cracking_load);
        solver.service(case, all_bays, &mut || ()).ok()
    };
    let is_test = case.file.concrete.fcm.is_some();
    let as_in_history =
        solve(Some(if is_test { CrackingLoad::Sustained } else { CrackingLoad::Frequent }))?;
    let by_code = solve(None)?;
    let load = match by_code.cracking_load {
        CrackingLoad::Characteristic => {
            "the full live load cracks the slab, not only its frequent share"
        }
        CrackingLoad::Frequent => "the frequent load cracks the slab in both",
        CrackingLoad::Sustained => "the sustained load has only its own cracks",
    };
    let creep = [
        "one effective modulus from first loading, not each load from its own day",
        "the multiplier λΔ, not creep and shrinkage step by step",
    ];
    let strength = [
        "fctm, not the flexural strength of the day less the effect of drying",
        "the modulus of rupture and ACI's effective stiffness, not the strength of the day",
    ];
    let mut steps = vec![
        step("Creep and shrinkage", creep, &with_the_cracks_of_the_history(case, &all_bays[0])?),
        step("Tensile strength", strength, &as_in_history.sustained[0]),
        step("The load that cracks", [load; 2], &by_code.sustained[0]),
    ];
    if !is_crept {
        let movements = Deflections::new(case, &by_code, CheckId::DeflectionTotal)
            .movements(&Sag { pattern: 0, ..*sag });
        let basis = "all the live load, not only its sustained share";
        steps.push(Figure::new(
            "Passing live load",
            basis,
            Kind::Length,
            greatest(case, &movements),
        ));
    }
    Some(steps)
}

/// The deflection after each of the code's assumptions has replaced that of the best estimate. The last is the
/// value of the first deflection check.
pub fn assumptions(case: &Case, patterns: &[Pattern], service: &Service) -> Option<Vec<Figure>> {
    let total = Deflections::new(case, service, CheckId::DeflectionTotal);
    let sag = total.governing()?;
    let mut steps = on_all_bays(case, &patterns[..1], &sag)?;
    let in_pattern = |pattern: usize| greatest(case, &total.movements(&Sag { pattern, ..sag }));
    let worst = (0..patterns.len()).map(in_pattern).fold(0.0, f64::max);
    steps.push(Figure::new(
        "Load patterns",
        "the worst pattern, not live load on every bay",
        Kind::Length,
        worst,
    ));

    let value = total.after_precamber(&sag);
    if (value - worst).abs() > NEGLIGIBLE * worst {
        let basis =
            "where it is greatest for its span, less any sag of its supports and any precamber";
        steps.push(Figure::new("Place and precamber", basis, Kind::Length, value));
    } else {
        steps.last_mut()?.value = value;
    }
    if deflection::limits(case).next()?.0 == CheckId::DeflectionAfterFinishes {
        let value =
            Deflections::new(case, service, CheckId::DeflectionAfterFinishes).governing()?.value;
        let basis = "the code limits only the deflection after the finishes";
        steps.push(Figure::new("After the finishes only", basis, Kind::Length, value.max(0.0)));
    }
    Some(steps)
}

impl Model {
    /// Whether the bridge applies. The linear method's history has no cracks, and is no best estimate.
    pub(crate) fn has_bridge(&self) -> bool {
        self.file.analysis.method != Method::Linear
    }

    /// The steps from this model's `history` to the code's deflection. Empty if either gives no deflection.
    ///
    /// # Errors
    /// As [`Model::check`].
    pub fn bridge(&self, history: &History) -> Result<Vec<BridgeStep>, Refusal> {
        with_case(self, &mut |_| (), |case, elastic| {
            (self.has_bridge() && case.code.covers_concrete()).then_some(())?;
            let mut solver = CrackedSolver::new(case.floor, case.basis).after(&elastic);
            let service = solver.service(case, &elastic.patterns, &mut || ()).ok()?;
            Some(rows(history, &assumptions(case, &elastic.patterns, &service)?))
        })
        .map(Option::unwrap_or_default)
    }
}
