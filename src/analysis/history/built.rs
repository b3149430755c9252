//! The cracking that construction stages leave, by the design code's rules: EN 1992-1-1, 7.4.3(4).

use super::loads::{StageLoads, simultaneous_changes};
use super::stepping::carry;
use crate::analysis::Floor;
use crate::base::Diagnostic;
use crate::laws::effective::{Cracking, Effective};
use crate::model::{Action, Change};
use crate::plate::State;
use crate::plate::loads::Loading;
use crate::plate::newton::Solver;
use crate::section::Rules;
use crate::standards::Ageing;

/// The slab under the load of one construction stage.
pub struct Peak {
    pub state: State,
    pub loading: Loading,
    /// The concrete's tensile strength then, over that at 28 days.
    pub strength: f64,
}

/// What the construction stages have done to the slab.
#[derive(Default)]
pub struct Built {
    /// The stages in which the slab is not propped.
    pub peaks: Vec<Peak>,
    /// The cracking before the first finishes are applied.
    pub early_cracking: Cracking,
    /// The cracking after the last stage.
    pub cracking: Cracking,
    /// Whether the finishes go on a slab that is still propped.
    pub is_finished_on_props: bool,
}

/// Whether a change can crack mature concrete further than the service load will.
fn is_of_construction(change: &Change) -> bool {
    match &change.action {
        Action::Add(shares) | Action::Pass(shares) => shares.weight > 0.0 || shares.pressure > 0.0,
        Action::Unprop => true,
        Action::Strike | Action::Remove(_) | Action::Prop(_) => false,
    }
}

/// Solves each stage, short term, with the strength of its day but no more than that at 28 days.
pub fn built(floor: &Floor, rules: Rules) -> Result<Built, Diagnostic> {
    let (file, ageing) = (floor.file, Ageing::of(floor.file));
    let (timeline, finishes) = (file.timeline(), file.long_term.finishes());
    let (mut solver, mut stage_loads) = (Solver::new(&floor.plate), StageLoads::new(floor));
    let mut built = Built::default();
    let mut cracking = Cracking::default().over(floor.sections.index.len());
    for changes in simultaneous_changes(&timeline) {
        let age = changes[0].age;
        let transient = stage_loads.apply(changes, &mut solver);
        let is_propped = !solver.props.is_empty();
        if age <= finishes {
            built.is_finished_on_props = is_propped;
        }
        // Props are set against the deflected slab, so every stage before them must be solved.
        let props_follow =
            timeline.iter().any(|c| c.age >= age && matches!(c.action, Action::Prop(_)));
        if age >= 28.0 && !is_propped && !props_follow && !changes.iter().any(is_of_construction) {
            continue;
        }
        let [now, mature] = [age.min(28.0), 28.0].map(|age| ageing.hardened(age).concrete);
        let (mut rules, strength) = (rules, if mature.ft > 0.0 { now.ft / mature.ft } else { 1.0 });
        rules.materials.concrete.ft *= strength;
        rules.materials.concrete.ec *= now.ec / mature.ec;
        let loading =
            transient.iter().fold(stage_loads.loads.clone(), |sum, more| sum.plus(1.0, more));
        let mut law = Effective::after(&floor.sections, rules, file.rebar_angle, cracking, 0.0);
        let state = carry(floor, &mut solver, &mut law, &loading.forces(floor.mesh()), age)
            .map_err(|stop| *stop.1)?;
        cracking = law.cracking_for_later();
        if age < finishes {
            built.early_cracking = cracking.clone();
        }
        built.peaks.extend((!is_propped).then_some(Peak { state, loading, strength }));
    }
    Ok(Built { cracking, ..built })
}
