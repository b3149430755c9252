//! The cracked slab in service: under full load, and sustained load at any age.

use super::estimates;
use crate::analysis::demand::elastic::Elastic;
use crate::analysis::demand::loads::Group;
use crate::analysis::demand::patterns::Pattern;
use crate::analysis::history::built::{Built, Peak, built};
use crate::analysis::{Floor, explain, is_sound};
use crate::base::{Diagnostic, parallel};
use crate::checks::case::{Case, Purpose};
use crate::laws::effective::{Cracking, Effective};
use crate::model::CrackingLoad;
use crate::plate::State;
use crate::plate::loads::{Forces, Loading};
use crate::plate::newton::Solver;
use crate::section::Rules;
use crate::standards::LongTermMethod;
use crate::standards::basis::Basis;

/// No creep and no shrinkage.
const FRESH: (f64, f64) = (0.0, 0.0);

/// Solves the cracked slab under one load after another, each from the last solution.
pub struct CrackedSolver<'a> {
    floor: &'a Floor<'a>,
    basis: &'a Basis,
    solver: Solver<'a>,
    /// A factor on all loads, except those of construction stages.
    factor: f64,
    /// The first guesses under self-weight and under all the loads, if there are any.
    guesses: &'a [Vec<f64>],
    /// Whether to find [`Service::whole`].
    is_thorough: bool,
}

/// The states from which the service checks are made. Lists hold one for each pattern.
pub struct Service {
    /// Dead and live load, short term.
    pub full: Vec<State>,
    /// Dead and sustained live load: at the end of life, or short term if the code multiplies it.
    pub sustained: Vec<State>,
    /// The first of those if the slab stayed whole up to its cracking moment, where that may matter.
    pub whole: Option<State>,
    /// Self-weight alone: on the day of the finishes, or short term.
    pub early: State,
    /// Dead load, short term, if live-load deflection is wanted.
    pub dead: Option<State>,
    /// Under the loads of construction, if there are any.
    pub built: Vec<Peak>,
    /// The final creep coefficient with which they were solved.
    pub creep: f64,
    /// The cracking on the day of the finishes.
    pub early_cracking: Cracking,
    /// The cracking that the sustained states start from.
    pub cracking: Cracking,
}

impl Case<'_> {
    /// Dead load, and a pattern's live load at one level. Every variable case acts in full in the characteristic one.
    pub fn service_loading(&self, pattern: &Pattern, level: CrackingLoad) -> Loading {
        self.loads.placed(self.loads.dead.clone(), pattern, |group| self.share(group, level))
    }

    pub fn share(&self, group: &Group, level: CrackingLoad) -> f64 {
        let [_, psi_1, psi_2] = self.file.load_cases()[group.case].psi;
        match level {
            CrackingLoad::Characteristic => 1.0,
            CrackingLoad::Frequent => psi_1.max(psi_2),
            CrackingLoad::Sustained => psi_2,
        }
    }
}

pub fn is_crept(basis: &Basis) -> bool {
    basis.design.long_term() == LongTermMethod::Crept
}

impl<'a> CrackedSolver<'a> {
    pub fn new(floor: &'a Floor<'a>, basis: &'a Basis) -> Self {
        Self {
            floor,
            basis,
            solver: Solver::new(&floor.plate),
            factor: 1.0,
            guesses: &[],
            is_thorough: false,
        }
    }

    pub fn after(self, elastic: &'a Elastic, purpose: Purpose) -> Self {
        Self { guesses: &elastic.guesses, is_thorough: purpose == Purpose::Verdict, ..self }
    }

    /// A second solver for another core, which starts from one of the guesses.
    fn another(&self, guess: usize) -> Self {
        let mut other = Self::new(self.floor, self.basis).times(self.factor);
        self.guesses.get(guess).into_iter().for_each(|it| other.solver.unknowns.clone_from(it));
        other
    }

    pub fn times(self, factor: f64) -> Self {
        Self { factor, ..self }
    }

    /// The slab that has cracked as `earlier` says, with its creep and shrinkage, under some loads.
    pub fn state(
        &mut self,
        loads: &Forces,
        earlier: &Cracking,
        (creep, shrinkage): (f64, f64),
    ) -> Result<(State, Cracking), Diagnostic> {
        let floor = self.floor;
        let rules = Rules { creep, ..self.basis.rules };
        let earlier = earlier.clone().over(floor.sections.index.len());
        let mut law =
            Effective::after(&floor.sections, rules, floor.file.rebar_angle, earlier, shrinkage);
        let state = self
            .solver
            .carry(&mut law, &loads.times(self.factor))
            .map_err(|stall| explain(floor, stall))?;
        if !is_sound(floor, &state) {
            let message = "a section is strained past its limit, or the slab tips off its bearings";
            return Err(Diagnostic::new(
                "load_not_reached",
                "loads",
                message,
                "add steel, thickness or supports",
            ));
        }
        Ok((state, law.cracking()))
    }

    /// The state under each of some loads, and the cracking that they leave between them. Each starts from
    /// the first one's, so that it does not matter which core solves it.
    fn each(
        &mut self,
        loads: &[Forces],
        earlier: &Cracking,
        aged: (f64, f64),
        tick: &mut dyn FnMut(),
    ) -> Result<(Vec<State>, Cracking), Diagnostic> {
        let (first, mut all) = self.state(&loads[0], earlier, aged)?;
        let (mut states, guess) = (vec![first], self.solver.unknowns.clone());
        tick();
        for batch in loads[1..].chunks(parallel::cores()) {
            let found = parallel::map_with(
                batch,
                || Self::new(self.floor, self.basis).times(self.factor),
                |solver, loads| {
                    solver.solver.unknowns.clone_from(&guess);
                    solver.state(loads, earlier, aged)
                },
            );
            for (state, cracking) in found.into_iter().collect::<Result<Vec<_>, _>>()? {
                states.push(state);
                all = all.with(cracking);
                tick();
            }
        }
        Ok((states, all))
    }

    /// Creep and shrinkage to analyse at an age.
    pub fn aged(&self, age: f64) -> (f64, f64) {
        if is_crept(self.basis) { self.basis.aged(age) } else { (0.0, 0.0) }
    }

    /// The cracking that construction leaves. A code that multiplies deflections has no use for stages.
    fn built(&mut self) -> Result<Built, Diagnostic> {
        let (floor, long) = (self.floor, &self.floor.file.long_term);
        if long.is_staged() && is_crept(self.basis) {
            return built(floor, self.basis.rules);
        }
        let Some(pressure) = long.construction_load else { return Ok(Built::default()) };
        let loading = floor.self_weight().plus(1.0, &Loading::uniform(floor.mesh(), pressure));
        let (state, cracking) =
            self.state(&loading.forces(floor.mesh()), &Cracking::default(), FRESH)?;
        let peaks = vec![Peak { state, loading, strength: 1.0 }];
        Ok(Built { peaks, early_cracking: cracking.clone(), cracking, is_finished_on_props: false })
    }

    /// The slab under its own weight on the day of the finishes, and the cracking that it has then.
    fn early(mut self, built: &Built) -> Result<(State, Cracking), Diagnostic> {
        let floor = self.floor;
        let (weight, cracking) = self.state(&floor.weight, &built.early_cracking, FRESH)?;
        let state = match self.aged(self.basis.age_at_finishes) {
            // Finishes placed while the slab is propped see all of its later deflection.
            _ if built.is_finished_on_props => {
                self.state(&Forces::none(floor.mesh()), &cracking, FRESH)?.0
            }
            FRESH => weight,
            aged => {
                self.start_from(&weight, 1.0 + aged.0);
                self.state(&floor.weight, &cracking, aged)?.0
            }
        };
        Ok((state, cracking))
    }

    /// `tick` is called about twice for each pattern.
    pub fn service(
        &mut self,
        case: &Case,
        patterns: &[Pattern],
        tick: &mut dyn FnMut(),
    ) -> Result<Service, Diagnostic> {
        let (floor, basis, mesh) = (self.floor, self.basis, self.floor.mesh());
        let loads = |level| {
            parallel::map(patterns, |pattern| case.service_loading(pattern, level).forces(mesh))
        };
        let built = self.built()?;
        let other = self.another(0);
        self.guesses.get(1).into_iter().for_each(|it| self.solver.unknowns.clone_from(it));
        let (early, full) = parallel::beside(
            || other.early(&built),
            || self.each(&loads(CrackingLoad::Characteristic), &built.cracking, FRESH, tick),
        );
        let ((early, early_cracking), (full, full_cracking)) = (early?, full?);
        let from_building = built.cracking;
        let usual =
            if is_crept(basis) { CrackingLoad::Characteristic } else { CrackingLoad::Sustained };
        let cracking = match floor.file.long_term.cracking_load.unwrap_or(usual) {
            CrackingLoad::Characteristic => full_cracking,
            // Each short-term state then has its own cracks.
            CrackingLoad::Sustained if !is_crept(basis) => from_building,
            level => self.each(&loads(level), &from_building, FRESH, &mut || ())?.1,
        };
        let dead = match basis.deflection_limits[2] {
            Some(_) => Some(self.state(&floor.dead_loads(), &cracking, FRESH)?.0),
            None => None,
        };
        let (lasting, aged) = (loads(CrackingLoad::Sustained), self.aged(basis.life));
        if is_crept(basis) {
            self.start_from(&early, 1.0);
        }
        let is_thorough = self.is_thorough;
        let (whole, sustained) = parallel::beside(
            || {
                is_thorough
                    .then(|| estimates::whole(floor, basis, &cracking, &lasting[0], &early))
                    .flatten()
            },
            || self.each(&lasting, &cracking, aged, tick),
        );
        let sustained = sustained?.0;
        Ok(Service {
            full,
            sustained,
            whole,
            early,
            dead,
            built: built.peaks,
            creep: basis.creep,
            early_cracking,
            cracking,
        })
    }

    /// Takes a multiple of an earlier state as the next first guess.
    pub fn start_from(&mut self, state: &State, scale: f64) {
        let unknowns = self.floor.plate.pattern.unknowns_of(&state.movements);
        self.solver.unknowns = unknowns.iter().map(|u| u * scale).collect();
    }
}
