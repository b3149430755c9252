//! Steps a floor through time, from striking to the end of its life.

use super::loads::{StageLoads, simultaneous_changes};
use crate::analysis::results::End;
use crate::analysis::{Floor, explain, is_sound};
use crate::base::Diagnostic;
use crate::base::units::figures;
use crate::laws::Law;
use crate::laws::branch::Rules;
use crate::laws::creep::CreepHistory;
use crate::laws::effective::Cracking;
use crate::model::{Change, Method, Stiffening};
use crate::plate::State;
use crate::plate::loads::Forces;
use crate::plate::newton::{Solver, Stall};
use crate::standards::Ageing;

/// The first step after a change, days. Creep goes with the logarithm of time, so steps grow from it.
const FIRST_STEP: f64 = 0.5;
/// A cracking stress that nothing reaches, MPa.
const UNCRACKED: f64 = 1e4;

/// Why the history stopped before the end of the design life.
pub type Failure = (End, Box<Diagnostic>);

/// Is called with the age, the name of the stage if one has just been applied, and the state.
pub type Listener<'a> = &'a mut dyn FnMut(f64, Option<&'static str>, &State);

struct TimeStepper<'a> {
    floor: &'a Floor<'a>,
    ageing: &'a Ageing,
    solver: Solver<'a>,
    creep_history: CreepHistory<'a>,
    /// The loads from each age at which they changed.
    loads: Vec<(f64, Forces)>,
}

/// Each step is up to `growth` times as long after the last change as the one before. Returns the
/// cracking at the end of the design life.
pub fn step_through_time(
    floor: &Floor,
    ageing: &Ageing,
    growth: f64,
    listener: Listener,
) -> Result<Cracking, Failure> {
    let mut stepper = TimeStepper {
        solver: Solver::new(&floor.plate),
        creep_history: CreepHistory::new(&floor.sections, ageing, floor.file.rebar_angle),
        loads: Vec::new(),
        floor,
        ageing,
    };
    let (timeline, mut stage_loads) = (floor.file.timeline(), StageLoads::new(floor));
    let groups: Vec<&[Change]> = simultaneous_changes(&timeline).collect();
    for (i, changes) in groups.iter().enumerate() {
        let age = changes[0].age;
        // A day is named after a stage that starts on it, in preference to one that ends.
        let name = changes.iter().find(|c| !c.action.is_ending()).unwrap_or(&changes[0]).name;
        let name = if i == 0 { "Striking" } else { name };
        let transient = stage_loads.apply(changes, &mut stepper.solver);
        if let Some(transient) = &transient {
            listener(
                age,
                Some(name),
                &stepper.load(
                    age,
                    stage_loads.loads.clone().plus(1.0, transient).forces(floor.mesh()),
                )?,
            );
        }
        let state = stepper.load(age, stage_loads.loads.forces(floor.mesh()))?;
        listener(age, Some(name).filter(|_| transient.is_none()), &state);

        let next = groups.get(i + 1).map_or(ageing.life, |changes| changes[0].age);
        let mut before = age;
        for age in ages_between(age, next, growth) {
            let since = (before + age) / 2.0;
            let state = match age == ageing.life {
                true => stepper.last_step(since, &stage_loads)?,
                false => stepper.step(age, since)?,
            };
            listener(age, None, &state);
            before = age;
        }
    }
    Ok(stepper.creep_history.cracking)
}

/// The ends of the steps from one change to the next.
fn ages_between(from: f64, to: f64, growth: f64) -> impl Iterator<Item = f64> {
    let span = to - from;
    let count = if span > 0.0 { (span / FIRST_STEP).max(1.0).log(growth) as i32 + 1 } else { 0 };
    (0..count).rev().map(move |i| if i == 0 { to } else { from + span / growth.powi(i) })
}

impl TimeStepper<'_> {
    fn load(&mut self, age: f64, loads: Forces) -> Result<State, Failure> {
        self.loads.push((age, loads));
        self.step(age, age)
    }

    /// Solves the state at `age`. The change of moment in this step creeps from the age `since`.
    fn step(&mut self, age: f64, since: f64) -> Result<State, Failure> {
        let state = self.solve(age, since)?;
        self.creep_history.keep(since, &self.solver.response.moments);
        Ok(state)
    }

    /// The state at the end of the design life. Drying has gone furthest by then, so an occupied floor's
    /// frequent load comes once more, and cracks it as far as it ever will.
    fn last_step(&mut self, since: f64, stage_loads: &StageLoads) -> Result<State, Failure> {
        let (life, mesh) = (self.ageing.life, self.floor.mesh());
        let Some(recurring) = self.floor.file.recurring_load() else {
            // New cracks add their shrinkage curvature one step late, so the last step is solved twice.
            self.solve(life, since)?;
            return self.step(life, since);
        };
        self.step(life, since)?;
        self.load(
            life,
            stage_loads.loading(&recurring).plus(1.0, &stage_loads.loads).forces(mesh),
        )?;
        self.load(life, stage_loads.loads.forces(mesh))
    }

    /// The mean creep compliance of the load, with each increment weighted by its share of the total.
    fn mean_compliance(&self, age: f64) -> f64 {
        let bounds = [age, self.ageing.loading].map(|loaded| self.ageing.compliance(age, loaded));
        let Some((_, whole)) = self.loads.last() else { return bounds[0] };
        let part =
            |loads: &Forces| loads.0.iter().zip(&whole.0).map(|(a, b)| a.dot(b)).sum::<f64>();
        let (mut sum, mut before) = (0.0, 0.0);
        for (loaded, loads) in &self.loads {
            sum += (part(loads) - before) * self.ageing.compliance(age, *loaded);
            before = part(loads);
        }
        if before > 0.0 { (sum / before).min(bounds[1]).max(bounds[0]) } else { bounds[1] }
    }

    fn solve(&mut self, age: f64, since: f64) -> Result<State, Failure> {
        let floor = self.floor;
        let mut materials = self.ageing.at(age);
        materials.concrete.ft *= floor.file.long_term.tensile_factor.unwrap_or(1.0);
        if floor.file.analysis.method == Method::Linear {
            materials.concrete.ft = UNCRACKED;
        }
        let creep = self.mean_compliance(age) * materials.concrete.ec - 1.0;
        let rules = Rules {
            materials,
            law: Stiffening::Ec2,
            design: false,
            steps_at_cracking: false,
            creep,
            shrunk: 0.0,
        };
        let mut law = self.creep_history.law(rules, age, since);
        let loads = &self.loads[self.loads.len() - 1].1;
        let state = carry(floor, &mut self.solver, &mut law, loads, age)?;
        self.creep_history.cracking = law.cracking_for_later();
        Ok(state)
    }
}

/// The state under the loads of some age, or why there is none.
pub fn carry(
    floor: &Floor,
    solver: &mut Solver,
    law: &mut dyn Law,
    loads: &Forces,
    age: f64,
) -> Result<State, Failure> {
    match solver.carry(law, loads) {
        Ok(state) if is_sound(floor, &state) => Ok(state),
        Ok(_) | Err(Stall::RanAway) => {
            let message = format!("the slab cannot carry its load at {} days", figures(age, 3));
            let hint = "add steel, thickness or supports, or load it later";
            Err((End::Collapse, Diagnostic::new("load_not_reached", "loads", message, hint).into()))
        }
        Err(stall) => Err((End::NotConverged, explain(floor, stall).into())),
    }
}
