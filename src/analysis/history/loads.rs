//! The loads and props of a floor at each stage of its timeline.

use crate::analysis::Floor;
use crate::model::{Action, Change, Load, Shares};
use crate::plate::loads::Loading;
use crate::plate::newton::Solver;
use crate::plate::props::Prop;

/// The axial stiffness of a steel prop about 3 m long, N/mm.
const PROP_STIFFNESS: f64 = 30e3;

pub struct StageLoads<'a> {
    floor: &'a Floor<'a>,
    /// The slab's weight, even if the model leaves it out, since a stage may add that of a floor above.
    weight: Loading,
    cases: Vec<Loading>,
    /// Each with the age at which it is removed.
    props: Vec<(f64, Prop)>,
    pub loads: Loading,
}

/// Groups the changes that are applied together. Props and transient loads start a new group, so
/// that they act on a slab that has already deflected under the earlier changes of that day.
pub fn simultaneous_changes(timeline: &[Change]) -> impl Iterator<Item = &[Change]> {
    timeline.chunk_by(|a, b| match (&a.action, &b.action) {
        (Action::Pass(_), _) | (_, Action::Pass(_)) => false,
        (before, Action::Prop(_)) => a.age == b.age && matches!(before, Action::Prop(_)),
        _ => a.age == b.age,
    })
}

impl<'a> StageLoads<'a> {
    pub fn new(floor: &'a Floor<'a>) -> Self {
        let (file, mesh) = (floor.file, floor.mesh());
        let case = |index| Loading::of(file, mesh, |load: &Load| load.case_index() == index);
        Self {
            weight: Loading::weight(file, mesh, floor.materials.concrete.unit_weight),
            cases: (0..file.load_cases().len()).map(case).collect(),
            props: Vec::new(),
            loads: Loading::uniform(mesh, 0.0),
            floor,
        }
    }

    pub fn loading(&self, shares: &Shares) -> Loading {
        let own =
            Loading::uniform(self.floor.mesh(), shares.pressure).plus(shares.weight, &self.weight);
        shares.cases.iter().fold(own, |sum, &(case, share)| sum.plus(share, &self.cases[case]))
    }

    fn add(&mut self, factor: f64, loading: &Loading) {
        self.loads = self.loads.clone().plus(factor, loading);
    }

    /// Applies some changes and gives the solver its props. Returns the transient load, if there is one.
    pub fn apply(&mut self, changes: &[Change], solver: &mut Solver) -> Option<Loading> {
        let mut transient = None;
        for change in changes {
            match &change.action {
                Action::Strike => self.add(1.0, &self.floor.self_weight()),
                Action::Add(shares) => self.add(1.0, &self.loading(shares)),
                Action::Remove(shares) => self.add(-1.0, &self.loading(shares)),
                Action::Pass(shares) => transient = Some(self.loading(shares)),
                Action::Prop(props) => {
                    let stiffness = props.stiffness.unwrap_or(PROP_STIFFNESS);
                    let movements = self.floor.plate.pattern.expand(&solver.unknowns);
                    let set = |&at| Prop::new(self.floor.mesh(), at, stiffness, &movements);
                    self.props.extend(props.at.iter().map(|at| (props.until, set(at))));
                }
                Action::Unprop => self.props.retain(|(until, _)| *until > change.age),
            }
        }
        solver.props = self.props.iter().map(|(_, prop)| prop.clone()).collect();
        transient
    }
}
