//! The stages of a floor's life, and the order in which they load and unload it.

use super::cases::CaseRef;
use super::design::LongTerm;
use super::{Case, ModelFile, records};
use crate::base::choices;
use crate::base::geometry::Point;
use crate::base::units::{Kind::*, YEAR};
use crate::model::text::schema::{case, points, quantity};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The usual multi-storey cycle: the days between floors; the fraction of the weight of each of the
/// next two floors that the props bring down to this one; and the working load in MPa.
const DAYS_PER_FLOOR: f64 = 7.0;
const PROPPED_SHARES: [f64; 2] = [0.7, 0.3];
const WORKING_LOAD: f64 = 0.75e-3;
/// Days from the finishes to occupation, in that cycle.
const FITTING_OUT: f64 = 60.0;

records! {
    /// Something that happens to the floor, at an age from its casting.
    #[serde(tag = "type", rename_all = "snake_case")]
    pub enum Phase {
        /// The formwork is removed, and the slab takes its own weight.
        Striking {
            #[schemars(transform = quantity(Days, 1.0, 3650.0))]
            age: f64,
        },
        Props(Props),
        FloorAbove(FloorAbove),
        Finishes(Placing),
        Partitions(Placing),
        /// The live load arrives. Its sustained share stays.
        Occupation {
            #[schemars(transform = quantity(Days, 1.0, 1e5))]
            age: f64,
            /// The share of the live load that is reached for a while. Default: the frequent share.
            #[schemars(transform = quantity(Ratio, 0.0, 1.0))]
            share: Option<f64>,
        },
    }

    /// Props, tightened against the slab in its deflected position.
    pub struct Props {
        #[schemars(transform = quantity(Days, 0.0, 3650.0))]
        pub age: f64,
        /// The age at which they are removed.
        #[schemars(transform = quantity(Days, 1.0, 3650.0))]
        pub until: f64,
        #[schemars(with = "()", transform = points())]
        pub at: Vec<Point>,
        /// The axial stiffness of each prop, including what it stands on. Default: 30 kN/mm, a steel
        /// prop on firm ground.
        #[schemars(transform = quantity(LineLoad, 1.0, 1e9))]
        pub stiffness: Option<f64>,
    }

    /// A floor above is cast, and its props stand on this one.
    pub struct FloorAbove {
        #[schemars(transform = quantity(Days, 1.0, 3650.0))]
        pub age: f64,
        /// The age at which that load is removed.
        #[schemars(transform = quantity(Days, 1.0, 3650.0))]
        pub until: f64,
        /// The load, as a share of this floor's own weight. Default: 0.7.
        #[schemars(transform = quantity(Ratio, 0.0, 5.0))]
        pub share: Option<f64>,
        /// Formwork and working load besides. Default: 0.75 kPa.
        #[schemars(transform = quantity(Pressure, 0.0, 100.0))]
        pub load: Option<f64>,
    }

    /// Dead load is applied. Stages with neither `case` nor `share` divide the remaining dead load
    /// equally.
    pub struct Placing {
        #[schemars(transform = quantity(Days, 1.0, 1e5))]
        pub age: f64,
        /// A permanent load case, all of which goes on.
        #[schemars(with = "Option<String>", transform = case())]
        pub case: Option<CaseRef>,
        /// The share of the dead loads, of those cases that no stage names.
        #[schemars(transform = quantity(Ratio, 0.0, 1.0))]
        pub share: Option<f64>,
    }
}

choices! {
    #[derive(Default)]
    pub enum Construction { #[default] SingleStorey, MultiStorey }
}

impl Phase {
    pub fn age(&self) -> f64 {
        match self {
            Self::Striking { age } | Self::Occupation { age, .. } => *age,
            Self::Props(Props { age, .. }) | Self::FloorAbove(FloorAbove { age, .. }) => *age,
            Self::Finishes(placing) | Self::Partitions(placing) => placing.age,
        }
    }

    /// The age at which a temporary stage ends.
    pub fn until(&self) -> Option<f64> {
        match self {
            Self::Props(Props { until, .. }) | Self::FloorAbove(FloorAbove { until, .. }) => {
                Some(*until)
            }
            _ => None,
        }
    }

    pub fn placing(&self) -> Option<&Placing> {
        match self {
            Self::Finishes(placing) | Self::Partitions(placing) => Some(placing),
            _ => None,
        }
    }

    pub fn is_striking(&self) -> bool {
        matches!(self, Self::Striking { .. })
    }
}

/// Loads, as multiples of the self-weight, of a pressure in MPa, and of each load case.
#[derive(Debug, Clone, Default)]
pub struct Shares {
    pub weight: f64,
    pub pressure: f64,
    /// By the index of the case. `dead` does not include the self-weight here.
    pub cases: Vec<(usize, f64)>,
}

impl Shares {
    fn of_cases(cases: Vec<(usize, f64)>) -> Self {
        Self { cases, ..Self::default() }
    }
}

#[derive(Debug, Clone)]
pub enum Action {
    /// The slab's own weight, if the model counts it.
    Strike,
    Add(Shares),
    Remove(Shares),
    /// A temporary load, applied and removed on the same day. Only its cracks remain.
    Pass(Shares),
    Prop(Props),
    /// Removes the props that are due.
    Unprop,
}

impl Action {
    pub fn is_ending(&self) -> bool {
        matches!(self, Self::Remove(_) | Self::Unprop)
    }
}

/// One change in what the floor carries or stands on.
#[derive(Debug, Clone)]
pub struct Change {
    pub age: f64,
    pub name: &'static str,
    pub action: Action,
}

impl LongTerm {
    fn stage_age(&self, is: impl Fn(&Phase) -> bool) -> Option<f64> {
        self.stages.iter().find(|stage| is(stage)).map(Phase::age)
    }

    pub fn given_loading(&self) -> Option<f64> {
        self.stage_age(Phase::is_striking).or(self.age_at_loading)
    }

    /// The age at striking.
    pub fn loading(&self) -> f64 {
        self.given_loading().unwrap_or(7.0)
    }

    /// The age at which the first finishes or partitions go on. By default, no later than occupation.
    pub fn finishes(&self) -> f64 {
        let occupied = self.stage_age(|stage| matches!(stage, Phase::Occupation { .. }));
        let given = self.stage_age(|stage| stage.placing().is_some()).or(self.age_at_finishes);
        given.unwrap_or(occupied.unwrap_or(f64::INFINITY).min(60.0).max(self.loading()))
    }

    /// Whether the file's own stages have the floor occupied by an age.
    pub fn is_occupied_by(&self, age: f64) -> bool {
        self.stage_age(|stage| matches!(stage, Phase::Occupation { .. }))
            .is_some_and(|from| from <= age)
    }

    pub fn end(&self) -> f64 {
        self.life.unwrap_or(50.0 * YEAR)
    }

    /// Whether the file gives construction stages, beyond the ages at loading and at finishes.
    pub fn is_staged(&self) -> bool {
        !self.stages.is_empty() || self.construction == Construction::MultiStorey
    }

    /// The stages in the file, plus those of the multi-storey cycle, plus striking and finishes if they
    /// are missing.
    fn all_stages(&self) -> Vec<Phase> {
        let (struck, finished) = (self.loading(), self.finishes());
        let mut stages = self.stages.clone();
        if self.construction == Construction::MultiStorey {
            for (i, share) in PROPPED_SHARES.into_iter().enumerate() {
                let age = struck + DAYS_PER_FLOOR * (i + 1) as f64;
                let load = Some(if i == 0 { WORKING_LOAD } else { 0.0 });
                let floor =
                    FloorAbove { age, until: age + DAYS_PER_FLOOR, share: Some(share), load };
                stages.extend((floor.until < self.end()).then_some(Phase::FloorAbove(floor)));
            }
            let age = (finished + FITTING_OUT).min((finished + self.end()) / 2.0);
            let is_occupied = stages.iter().any(|stage| matches!(stage, Phase::Occupation { .. }));
            stages.extend((!is_occupied).then_some(Phase::Occupation { age, share: None }));
        }
        if self.stage_age(Phase::is_striking).is_none() {
            let first = stages.iter().take_while(|stage| stage.age() < struck).count();
            stages.insert(first, Phase::Striking { age: struck });
        }
        if self.stage_age(|stage| stage.placing().is_some()).is_none() {
            let placing = Placing { age: finished, case: None, share: None };
            let first = stages.iter().rposition(Phase::is_striking).unwrap_or(0) + 1;
            stages.insert(first, Phase::Finishes(placing));
        }
        stages
    }
}

impl ModelFile {
    /// Each case of one nature, with the share of it that `share` gives from its ψ factors.
    fn shares(&self, nature: Case, share: impl Fn([f64; 3]) -> f64) -> Vec<(usize, f64)> {
        let cases = self.load_cases().iter().enumerate();
        cases.filter(|(_, case)| case.nature == nature).map(|(i, c)| (i, share(c.psi))).collect()
    }

    /// The dead load that each placing stage adds. The last also takes whatever is left.
    fn placed(&self, placings: &[&Placing]) -> Vec<Shares> {
        let named = |placing: &Placing| placing.case.as_ref().map(CaseRef::index);
        let mut others = self.shares(Case::Dead, |_| 1.0);
        others.retain(|(index, _)| placings.iter().all(|placing| named(placing) != Some(*index)));
        let left =
            (1.0 - placings.iter().filter_map(|placing| placing.share).sum::<f64>()).max(0.0);
        let is_open = |placing: &Placing| placing.share.is_none() && placing.case.is_none();
        let open = placings.iter().filter(|placing| is_open(placing)).count();
        let load = |(i, placing): (usize, &&Placing)| {
            let rest = match open {
                0 if i + 1 == placings.len() => left,
                _ if is_open(placing) => left / open as f64,
                _ => 0.0,
            };
            let share = placing.share.unwrap_or(0.0) + rest;
            let shared = others.iter().map(|&(index, _)| (index, share));
            Shares::of_cases(shared.chain(named(placing).map(|index| (index, 1.0))).collect())
        };
        placings.iter().enumerate().map(load).collect()
    }

    /// The live load that comes and goes, from its sustained share up to `share`, or else to its frequent one.
    fn above_sustained(&self, share: Option<f64>) -> Shares {
        Shares::of_cases(self.shares(Case::Live, |psi| (share.unwrap_or(psi[1]) - psi[2]).max(0.0)))
    }

    /// The live load above its sustained share that comes and goes all through an occupied floor's life: up to
    /// the frequent share, or less if an occupation stage says so. A test, which gives `fcm`, has none.
    pub fn recurring_load(&self) -> Option<Shares> {
        let most = self.long_term.stages.iter().find_map(|stage| match stage {
            Phase::Occupation { share, .. } => *share,
            _ => None,
        });
        let cases =
            self.shares(Case::Live, |psi| (psi[1].min(most.unwrap_or(1.0)) - psi[2]).max(0.0));
        let is_loaded = |&(case, share): &(usize, f64)| {
            share > 0.0 && self.loads.iter().any(|load| load.case_index() == case)
        };
        (self.concrete.fcm.is_none() && cases.iter().any(is_loaded))
            .then(|| Shares::of_cases(cases))
    }

    /// Everything that happens to the floor, in order, from striking on.
    pub fn timeline(&self) -> Vec<Change> {
        let long = &self.long_term;
        let stages = long.all_stages();
        let placings: Vec<&Placing> = stages.iter().filter_map(Phase::placing).collect();
        let mut placed = self.placed(&placings).into_iter();
        let sustained = Shares::of_cases(self.shares(Case::Live, |psi| psi[2]));
        let (mut changes, mut endings) = (Vec::new(), Vec::new());
        let mut last_placing = 0;
        for stage in &stages {
            let age = stage.age().max(long.loading());
            if stage.placing().is_some() {
                last_placing = changes.len();
            }
            let mut now = |name, action| changes.push(Change { age, name, action });
            match stage {
                Phase::Striking { .. } => {
                    now("Striking", Action::Strike);
                    if let Some(pressure) = long.construction_load {
                        let load = Shares { pressure, ..Shares::default() };
                        now("Construction load", Action::Pass(load));
                    }
                }
                Phase::Props(props) => {
                    now("Props", Action::Prop(props.clone()));
                    let action = Action::Unprop;
                    endings.push(Change { age: props.until, name: "Props out", action });
                }
                Phase::FloorAbove(floor) => {
                    let load = Shares {
                        weight: floor.share.unwrap_or(PROPPED_SHARES[0]),
                        pressure: floor.load.unwrap_or(WORKING_LOAD),
                        cases: Vec::new(),
                    };
                    now("Floor above", Action::Add(load.clone()));
                    let action = Action::Remove(load);
                    endings.push(Change { age: floor.until, name: "Load off", action });
                }
                Phase::Finishes(_) => {
                    now("Finishes", Action::Add(placed.next().unwrap_or_default()))
                }
                Phase::Partitions(_) => {
                    now("Partitions", Action::Add(placed.next().unwrap_or_default()))
                }
                Phase::Occupation { share, .. } => {
                    now("Occupation", Action::Add(sustained.clone()));
                    now("Live load", Action::Pass(self.above_sustained(*share)));
                }
            }
        }
        if !stages.iter().any(|stage| matches!(stage, Phase::Occupation { .. })) {
            // The live load then arrives with the last of the dead load.
            let change = Change { action: Action::Add(sustained), ..changes[last_placing].clone() };
            if let Some(frequent) = self.recurring_load() {
                let passing =
                    Change { age: change.age, name: "Live load", action: Action::Pass(frequent) };
                changes.insert(last_placing + 1, passing);
            }
            changes.insert(last_placing + 1, change);
        }
        // On the same day, loads and props are removed before new ones are added.
        crate::base::numeric::sorted(&[endings, changes].concat(), |change| change.age)
    }
}
