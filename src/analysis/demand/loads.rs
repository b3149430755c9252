//! A floor's loads, in the parts that are factored and patterned independently.

use super::patterns::Pattern;
use crate::analysis::Floor;
use crate::floor::spans::bays::Bays;
use crate::model::{Case, Load};
use crate::plate::loads::Loading;
use crate::standards::Combination;

/// Loads that share a factor in every combination: a whole variable case, or a permanent case's downward
/// loads, its upward loads, or its edge moments of one sign.
pub struct Group {
    pub case: usize,
    /// Whether it pushes the slab up anywhere.
    pub is_upward: bool,
    pub is_variable: bool,
    pub loading: Loading,
}

impl Group {
    pub fn factor(&self, combination: &Combination) -> f64 {
        combination.factors[self.case][usize::from(self.is_upward)]
    }
}

/// A variable group's loads on one set of bays.
pub struct Part {
    pub group: usize,
    /// None for snow or wind, which act everywhere or nowhere.
    pub set: Option<usize>,
    pub loading: Loading,
}

pub struct Loads {
    pub groups: Vec<Group>,
    pub parts: Vec<Part>,
    /// The sum of the permanent groups.
    pub dead: Loading,
    /// For each bay, its downward permanent and variable load.
    pub on_bays: Vec<[f64; 2]>,
}

/// The group of its case that a load belongs to. Permanent loads that act in opposite senses take different factors.
#[derive(Clone, Copy, PartialEq)]
enum Sense {
    /// Downward permanent loads, or all those of a variable case, which act together.
    Main,
    Upward,
    PositiveEdgeMoment,
    NegativeEdgeMoment,
}

impl Sense {
    const ALL: [Self; 4] =
        [Self::Main, Self::Upward, Self::PositiveEdgeMoment, Self::NegativeEdgeMoment];

    fn of(load: &Load) -> Self {
        match load {
            _ if load.case() == Case::Live => Self::Main,
            Load::EdgeMoment { value, .. } if *value < 0.0 => Self::NegativeEdgeMoment,
            Load::EdgeMoment { .. } => Self::PositiveEdgeMoment,
            _ if load.is_upward() => Self::Upward,
            _ => Self::Main,
        }
    }
}

/// The index of the load case that holds the self-weight.
const DEAD: usize = 0;

impl Loads {
    pub fn new(floor: &Floor, bays: &Bays) -> Self {
        let (file, mesh) = (floor.file, floor.mesh());
        let none = Loading::uniform(mesh, 0.0);
        let mut loads =
            Self { groups: vec![], parts: vec![], dead: none, on_bays: vec![[0.0; 2]; bays.count] };
        for ((case, own), sense) in file
            .load_cases()
            .iter()
            .enumerate()
            .flat_map(|case| Sense::ALL.map(|sense| (case, sense)))
        {
            let mut loading = Loading::of(file, mesh, |load| {
                load.case_index() == case && Sense::of(load) == sense
            });
            if (case, sense) == (DEAD, Sense::Main) {
                loading = loading.plus(1.0, &floor.self_weight());
            } else if loading.is_empty() {
                continue;
            }
            let (group, is_variable) = (loads.groups.len(), own.nature == Case::Live);
            for element in (0..mesh.elements.len()).filter(|_| sense == Sense::Main) {
                loads.on_bays[bays.of[element]][usize::from(is_variable)] +=
                    loading.total_on(mesh, element);
            }
            if !is_variable {
                loads.dead = loads.dead.plus(1.0, &loading);
            } else if own.is_patterned {
                let on_set = |set| Part {
                    group,
                    set: Some(set),
                    loading: loading.on(|e| bays.sets[bays.of[e]] == set),
                };
                loads.parts.extend(
                    (0..bays.set_count()).map(on_set).filter(|part| !part.loading.is_empty()),
                );
            } else {
                loads.parts.push(Part { group, set: None, loading: loading.clone() });
            }
            let is_upward =
                if is_variable { file.case_lifts(case) } else { sense == Sense::Upward };
            loads.groups.push(Group { case, is_upward, is_variable, loading });
        }
        loads
    }

    /// `base` plus the live loads that act in a pattern, each times its group's factor.
    pub fn placed(
        &self,
        base: Loading,
        pattern: &Pattern,
        factor: impl Fn(&Group) -> f64,
    ) -> Loading {
        let acting = self.parts.iter().zip(pattern).filter(|(_, on)| **on);
        acting
            .fold(base, |sum, (part, _)| sum.plus(factor(&self.groups[part.group]), &part.loading))
    }

    /// A pattern in words.
    pub fn describe(&self, bays: &Bays, pattern: &Pattern) -> String {
        let is_loaded = |bay: &usize| {
            let mut acting = self.parts.iter().zip(pattern).filter(|(_, on)| **on);
            acting.any(|(part, _)| part.set.is_none_or(|set| set == bays.sets[*bay]))
        };
        match pattern.iter().all(|&on| on) {
            true => "live load everywhere".into(),
            false => format!(
                "live load on {} of {} bays",
                (0..bays.count).filter(is_loaded).count(),
                bays.count
            ),
        }
    }
}
