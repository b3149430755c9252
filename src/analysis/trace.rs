//! Traces a load-deflection curve under deflection control, with automatic step sizes.
//!
//! The controlled deflection is the one that is work-conjugate to the scaled loads.

use super::hinges::Hinges;
use super::onset::Onset;
use super::results::End;
use super::{Event, Floor, Path, PunchingMonitor, Recorder};
use crate::base::Diagnostic;
use crate::base::numeric::{add_scaled, dot, largest};
use crate::base::units::figures;
use crate::laws::Law;
use crate::plate::State;

use crate::plate::newton::{Control, Solver, Stall};

const MAX_SOLVES: usize = 600;
/// After this many steps towards one limit have stopped short of it, each further step covers at
/// least a quarter of the remaining distance.
const MAX_UNDERSHOOTS: u32 = 6;
/// The greatest relative distance between the curve and a straight line between two rows.
const CHORD_ERROR: f64 = 0.008;
/// A mechanism has formed when the load rises less than this for each 100 % more deflection.
const PLATEAU: f64 = 0.02;
/// The same at a deflection of a fifth of the span, where a curve stops by default.
const LATE_PLATEAU: f64 = 0.1;

/// A limit on which a step must land. Each has a ratio that is 1 at the limit.
#[derive(Clone, Copy, PartialEq)]
enum Limit {
    Crack,
    Yield,
    /// Some hinge has used all its rotation capacity.
    RotationCapacity,
    /// A hinge that is not ductile has used all its rotation capacity.
    BrittleFailure,
    Punching,
    Deflection,
    Factor,
    /// The load has returned to its value before an under-reinforced face cracked.
    LoadRegained,
}

/// The limits, each with the tolerance on its ratio.
const LIMITS: [(Limit, f64); 8] = [
    (Limit::Crack, 2e-3),
    (Limit::Yield, 1e-2),
    (Limit::RotationCapacity, 3e-2),
    (Limit::BrittleFailure, 3e-2),
    (Limit::Punching, 3e-3),
    (Limit::Deflection, 1e-4),
    (Limit::Factor, 1e-4),
    (Limit::LoadRegained, 2e-3),
];

/// A state on the curve.
struct Step {
    /// The controlled deflection, measured from a load factor of zero.
    deflection: f64,
    factor: f64,
    unknowns: Vec<f64>,
    /// The unknowns' rate of change with the controlled deflection.
    tangent: Vec<f64>,
    /// The factor's rate of change with the controlled deflection.
    slope: f64,
    state: State,
    ratios: [f64; 8],
}

struct Tracer<'a> {
    floor: &'a Floor<'a>,
    law: &'a mut dyn Law,
    path: &'a Path,
    solver: Solver<'a>,
    held: Vec<f64>,
    scaled: Vec<f64>,
    /// The product of the scaled loads and the unknowns at the start.
    origin: f64,
    onset: Onset<'a>,
    hinges: Hinges<'a>,
    /// The deflection and the unknowns of the last two states found, accepted or not, the latest first.
    found: Vec<(f64, Vec<f64>)>,
    /// The deflection and load factor of each step accepted since an under-reinforced face last
    /// cracked or, with the layered law, since first cracking or first yield.
    accepted: Vec<(f64, f64)>,
    /// Whether first cracking and first yield are still to come.
    is_pending: [bool; 2],
    /// The load factor before a drop in load, for as long as the curve stays below it.
    dropped_from: Option<f64>,
    punching: &'a PunchingMonitor<'a>,
}

pub fn follow<'a>(
    floor: &'a Floor<'a>,
    law: &'a mut dyn Law,
    path: &'a Path,
    punching: &'a PunchingMonitor<'a>,
    recorder: &mut Recorder,
) -> End {
    let pattern = &floor.plate.pattern;
    let mut tracer = Tracer {
        solver: Solver::new(&floor.plate),
        held: pattern.reduce(&path.held.0),
        scaled: pattern.reduce(&path.scaled.0),
        origin: 0.0,
        onset: Onset::new(floor),
        hinges: Hinges::new(floor),
        found: Vec::new(),
        accepted: Vec::new(),
        is_pending: [true; 2],
        dropped_from: None,
        punching,
        floor,
        law,
        path,
    };
    tracer.run(recorder).unwrap_or_else(|stall| {
        recorder.warnings.push(explain(floor, stall));
        End::NotConverged
    })
}

/// The diagnostic for an iteration that did not converge.
pub fn explain(floor: &Floor, stall: Stall) -> Diagnostic {
    let explained = |message, hint| Diagnostic::new("not_converged", "analysis", message, hint);
    match stall {
        Stall::RanAway => explained(
            "the deflection grew without limit",
            "check that the slab can carry its load and cannot tip off its bearings",
        ),
        Stall::Singular => explained(
            "the stiffness matrix became singular",
            "look for parts with no steel or no support",
        ),
        Stall::Unsettled(node) => {
            explained("the deflection kept changing here", "try another mesh size")
                .at(floor.mesh().nodes[node])
        }
    }
}

/// Whether a state found in a single step is physically possible: no hinge is past its rotation
/// capacity, and the slab has not tipped off its bearings.
pub fn is_sound(floor: &Floor, state: &State) -> bool {
    let lifted = -state.movements.iter().map(|u| u.x).fold(0.0, f64::min);
    let tips = floor.plate.has_bearings() && lifted > floor.file.slab.size();
    Hinges::new(floor).worst(state, false).used < 1.0 && !tips
}

impl Tracer<'_> {
    fn run(&mut self, recorder: &mut Recorder) -> Result<End, Stall> {
        let start = self.solver.carry(self.law, &self.path.held);
        if start.as_ref().map_or(true, |state| !is_sound(self.floor, state)) {
            return self.fail_under_held_load(recorder);
        }
        self.origin = dot(&self.scaled, &self.solver.unknowns);
        let mut now = self.step_here(0.0, 0.0);
        self.accept(&now, recorder);
        if now.ratios[Limit::Deflection as usize] >= 1.0 {
            return Ok(End::DeflectionLimit);
        }

        let (small, mut increment) = self.first_increment(&now, recorder)?;
        // A rejected step beyond a limit, kept to bracket that limit.
        let mut beyond: Option<Step> = None;
        let (mut last_stall, mut undershoots) = (Stall::Singular, 0);
        for _ in 0..MAX_SOLVES {
            let least = 1e-4 * now.deflection.max(small);
            let next = match self.solve(&now, now.deflection + increment) {
                Ok(next) => next,
                Err(stall) if increment > least => {
                    (increment, last_stall) = (increment / 4.0, stall);
                    continue;
                }
                Err(stall) => return Err(stall),
            };
            let error = chord_error(&now, &next);
            if increment > 10.0 * least {
                if let Some(share) = self.fraction_to_limit(&now, &next, recorder, false) {
                    beyond = Some(next);
                    increment *= share.clamp(0.02, 0.98);
                    continue;
                }
                // Layers crack one by one, and the ripples that this leaves are not worth following.
                if error > 1.0 && !(self.law.softens() && increment < 0.06 * next.deflection) {
                    increment *= (0.8 / error.sqrt()).clamp(0.2, 0.7);
                    continue;
                }
            }
            if self.law.has_new_brittle_cracks(&self.solver.response.moments) {
                // Halve the step until it lands on the crack. Then remove the face's concrete
                // tension, and solve again at the same deflection.
                if increment > 0.01 * next.deflection {
                    increment /= 2.0;
                    continue;
                }
                self.law.release(&self.solver.response.moments);
                self.accept(&next, recorder);
                recorder.mark(Event::Crack);
                self.dropped_from.get_or_insert(next.factor);
                self.found.clear();
                self.accepted.clear();
                now = self.solve(&next, next.deflection)?;
                (increment, beyond) = (0.1 * now.deflection, None);
                continue;
            }
            self.accept(&next, recorder);
            if let Some(end) = self.ending(&now, &next, recorder) {
                return self.finish(end, next, recorder);
            }
            self.warn_of_ductility(&now, &next, recorder);
            increment = (increment * (0.85 / error.max(0.1).sqrt())).clamp(
                if self.law.softens() { 0.05 } else { 0.01 } * next.deflection,
                0.35 * next.deflection,
            );
            if let Some((far, share)) =
                beyond.as_ref().filter(|far| far.deflection > next.deflection).and_then(|far| {
                    Some((far.deflection, self.fraction_to_limit(&next, far, recorder, false)?))
                })
            {
                // The last step stopped short of the limit, so this one is biased towards the far
                // side. Without a least fraction, a ratio that jumps would never be reached.
                undershoots += 1;
                let floor = if undershoots > MAX_UNDERSHOOTS { 0.25 } else { 0.0 };
                increment = (far - next.deflection).max(least) * share.powf(0.6).max(floor);
            } else {
                (beyond, undershoots) = (None, 0);
            }
            now = next;
        }
        Err(last_stall)
    }

    /// A deflection so small that the response is linear, and from that the distance to the first limit.
    fn first_increment(&mut self, start: &Step, recorder: &Recorder) -> Result<(f64, f64), Stall> {
        let rates = self.floor.plate.pattern.expand(&start.tangent);
        let per_mm = 1.0 / rates.iter().map(|u| u.x.abs()).fold(1e-300, f64::max);
        let small = 1e-6 * self.floor.file.slab.size() * per_mm;
        let probe = self.solve(start, small)?;
        Ok((small, small * self.fraction_to_limit(start, &probe, recorder, true).unwrap_or(1e3)))
    }

    /// Warns if a hinge passes its rotation capacity in this step and the curve goes on.
    fn warn_of_ductility(&mut self, before: &Step, step: &Step, recorder: &mut Recorder) {
        let limit = Limit::RotationCapacity;
        if !Self::has_reached(step, limit) || Self::has_reached(before, limit) {
            return;
        }
        let message = format!(
            "from factor {}, a hinge is strained past its limit, and the rest of the curve relies on ductility",
            figures(step.factor, 3)
        );
        let hint = "EN 1992-1-1, 5.6.2(2) allows this for class B or C steel; otherwise take that load as the strength";
        let at = self.hinges.worst(&step.state, false).at;
        recorder.warnings.push(Diagnostic::new("relies_on_ductility", "", message, hint).at(at));
    }

    /// Finds out why the held load alone could not be carried, by raising it in steps.
    fn fail_under_held_load(&mut self, recorder: &mut Recorder) -> Result<End, Stall> {
        let floor = self.floor;
        let none = crate::plate::loads::Forces::none(floor.mesh());
        if self.path.held.total() == 0.0 {
            return Err(Stall::Singular);
        }
        let alone = Path {
            held: none,
            scaled: self.path.held.clone(),
            last_factor: Some(1.0),
            last_deflection: f64::INFINITY,
            enough: None,
        };
        let Ok((curve, Some(state))) = floor.follow(&alone, &mut |_, _| ()) else {
            return Err(Stall::Singular);
        };
        if !curve.end.is_failure() {
            return Err(Stall::RanAway);
        }
        recorder.record(0.0, state);
        let message = "the slab fails under its own weight";
        recorder.warnings.push(Diagnostic::new(
            "load_not_reached",
            "self_weight",
            message,
            "add steel or supports",
        ));
        Ok(curve.end)
    }

    fn solve(&mut self, from: &Step, deflection: f64) -> Result<Step, Stall> {
        self.solver.unknowns = self.guess(from, deflection);
        let control = Control { scaled: &self.scaled, work: self.origin + deflection };
        self.law.roll_back();
        let factor = self.solver.settle(self.law, &self.held, Some(control))?;
        self.found.truncate(1);
        self.found.insert(0, (deflection, self.solver.unknowns.clone()));
        Ok(self.step_here(deflection, factor))
    }

    /// The first guess of the unknowns: along the tangent at `from`, or on a parabola if a state
    /// further on is known.
    fn guess(&self, from: &Step, deflection: f64) -> Vec<f64> {
        let along = |deflection: f64| {
            add_scaled(&from.unknowns, deflection - from.deflection, &from.tangent)
        };
        let bent = self.found.iter().find_map(|(there, unknowns)| {
            let share = (deflection - from.deflection) / (there - from.deflection);
            let bend = || add_scaled(unknowns, -1.0, &along(*there));
            (share > 0.0 && share < 1.5)
                .then(|| add_scaled(&along(deflection), share * share, &bend()))
        });
        bent.unwrap_or_else(|| along(deflection))
    }

    /// The step that the solver has just found.
    fn step_here(&mut self, deflection: f64, factor: f64) -> Step {
        let state = self.solver.state(self.law, &self.path.held.plus(factor, &self.path.scaled));
        let unit = self.solver.deflect_scaled(&self.scaled);
        let slope = 1.0 / dot(&unit, &self.scaled);
        let [crack, yielding] =
            [0, 1].map(|i| if self.is_pending[i] { self.onset.progress(&state, i) } else { 1.0 });
        let ratios = LIMITS.map(|(limit, _)| match limit {
            Limit::Crack => crack,
            Limit::Yield => yielding,
            Limit::RotationCapacity => self.hinges.worst(&state, false).used,
            Limit::BrittleFailure => self.hinges.worst(&state, true).used,
            Limit::Punching => self.punching.worst(&state, factor).0,
            Limit::Deflection => {
                state.shape(self.floor.mesh()).extreme().0.abs() / self.path.last_deflection
            }
            Limit::Factor => self.path.last_factor.map_or(0.0, |last| factor / last),
            Limit::LoadRegained => self.dropped_from.map_or(0.0, |before| factor / before),
        });
        let tangent = unit.iter().map(|u| u * slope).collect();
        Step {
            deflection,
            factor,
            unknowns: self.solver.unknowns.clone(),
            tangent,
            slope,
            state,
            ratios,
        }
    }

    /// The fraction of a step at which it crosses its first limit. With `ahead`, limits beyond the
    /// step's end count too, by extrapolation.
    fn fraction_to_limit(
        &self,
        from: &Step,
        to: &Step,
        recorder: &Recorder,
        ahead: bool,
    ) -> Option<f64> {
        let shares = LIMITS.iter().filter_map(|&(limit, near)| {
            let is_past = match limit {
                Limit::Crack => recorder.has(Event::Crack),
                Limit::Yield => recorder.has(Event::Yield),
                _ => false,
            };
            let (before, after) = (from.ratios[limit as usize], to.ratios[limit as usize]);
            let meets =
                !is_past && before < 1.0 - near && after > if ahead { before } else { 1.0 + near };
            meets.then(|| (1.0 - before) / (after - before))
        });
        largest(shares, |share| -share)
    }

    fn has_reached(step: &Step, limit: Limit) -> bool {
        step.ratios[limit as usize] >= 1.0 - LIMITS[limit as usize].1
    }

    fn accept(&mut self, step: &Step, recorder: &mut Recorder) {
        if Self::has_reached(step, Limit::LoadRegained) {
            self.dropped_from = None;
        }
        self.law.keep();
        self.accepted.push((step.deflection, step.factor));
        if self.dropped_from.is_none() {
            let highest =
                recorder.rows.last().filter(|_| !self.law.softens()).map_or(0.0, |row| row.factor);
            recorder.record(step.factor.max(highest), step.state.clone());
            for (limit, event) in [(Limit::Crack, Event::Crack), (Limit::Yield, Event::Yield)] {
                if Self::has_reached(step, limit) {
                    recorder.mark(event);
                    if std::mem::take(&mut self.is_pending[event as usize]) && self.law.softens() {
                        self.accepted = vec![(step.deflection, step.factor)];
                    }
                }
            }
        }
    }

    fn ending(&mut self, before: &Step, step: &Step, recorder: &Recorder) -> Option<End> {
        // With the layered law, the load also dips as cracks form, and as compressive membrane
        // action gives way to tensile membrane action.
        let peak = recorder.rows.iter().map(|row| row.factor).fold(0.0, f64::max);
        let has_fallen = step.factor < 0.5 * peak;
        let is_tensile_membrane = self.floor.mesh().has_in_plane_nodes
            && self.floor.file.analysis.membrane == crate::model::Membrane::LargeDeflection;
        let may_end = !self.law.softens() || (recorder.has(Event::Yield) && !is_tensile_membrane);
        let is_late = Self::has_reached(step, Limit::Deflection)
            && self.floor.file.analysis.max_deflection.is_none();
        let plateau = if is_late { LATE_PLATEAU } else { PLATEAU };
        let is_flat = |slope: f64| may_end && slope * step.deflection < plateau * step.factor;
        let rise_from = |(deflection, factor): (f64, f64)| {
            (step.factor - factor) / (step.deflection - deflection)
        };
        // A damped tangent is too stiff to show a plateau, so the slope between steps is used. The
        // layered law may dip and recover, so its slope is taken over a doubling of the deflection.
        let back = if self.law.softens() { 0.5 } else { 0.85 } * step.deflection;
        let has_levelled = (self.law.softens() || self.solver.is_damped())
            && self
                .accepted
                .iter()
                .rfind(|then| then.0 <= back)
                .is_some_and(|&then| is_flat(rise_from(then)));
        let rise = rise_from((before.deflection, before.factor));
        let has_just_used_rotation = Self::has_reached(step, Limit::RotationCapacity)
            && !Self::has_reached(before, Limit::RotationCapacity);
        if Self::has_reached(step, Limit::Factor) {
            Some(End::FullLoad)
        } else if Self::has_reached(step, Limit::Punching) {
            Some(End::Punching)
        } else if has_just_used_rotation && (is_flat(step.slope) || has_levelled) {
            Some(self.hinges.worst(&step.state, false).end)
        } else if has_fallen
            || has_levelled
            || (is_flat(rise) && is_flat(step.slope) && !self.law.is_linear())
        {
            Some(End::Collapse)
        } else if Self::has_reached(step, Limit::BrittleFailure) {
            Some(self.hinges.worst(&step.state, true).end)
        } else {
            (Self::has_reached(step, Limit::Deflection)
                || recorder.is_long_enough_to_plot(self.path))
            .then_some(End::DeflectionLimit)
        }
    }

    fn finish(&mut self, end: End, step: Step, recorder: &mut Recorder) -> Result<End, Stall> {
        if let Some(last) = self.path.last_factor.filter(|_| end == End::FullLoad) {
            let state =
                self.solver.carry(self.law, &self.path.held.plus(last, &self.path.scaled))?;
            recorder.truncate(recorder.rows.len() - usize::from(self.dropped_from.is_none()));
            recorder.record(last, state);
        } else if self.dropped_from.is_some() {
            // The load never recovered from its drop. Load carried by concrete in tension is not a
            // capacity, so a failure cuts the curve off at the residual strength.
            let above = recorder.rows.iter().position(|row| row.factor > step.factor);
            if let Some(above) = above.filter(|&above| above > 0 && end.is_failure()) {
                let (a, b) = (&recorder.rows[above - 1], &recorder.rows[above]);
                let level = a.towards(b, (step.factor - a.factor) / (b.factor - a.factor));
                recorder.truncate(above);
                recorder.rows.push(level);
                recorder.mark(Event::Crack);
            }
            recorder.record(step.factor, step.state);
        }
        Ok(end)
    }
}

/// How far the curve may lie from the chord of a step, over what is allowed. The error counts in
/// deflection while the curve climbs, and in load once it has levelled off.
fn chord_error(from: &Step, to: &Step) -> f64 {
    let increment = to.deflection - from.deflection;
    let chord = (to.factor - from.factor) / increment;
    let (a, b) = ((from.slope - chord).abs(), (chord - to.slope).abs());
    // The two end tangents enclose the curve, which takes up about half of that triangle's height.
    let gap = 0.6 * increment * a * b / (a + b).max(1e-300);
    let stiffness = (chord * to.deflection / to.factor).clamp(0.25, 1.0);
    gap / (CHORD_ERROR * stiffness * (from.factor + to.factor).abs() / 2.0)
}
