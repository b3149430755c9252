//! Load cases and the user's own combinations of them.

use super::{Case, Load, ModelFile, records};
use crate::base::units::{Kind::Ratio, figures};
use crate::codes::annex::Annex;
use crate::codes::classes::{Category, Occupancy};
use crate::model::text::schema::{case, quantity};
use schemars::JsonSchema;
use serde::Deserialize;

records! {
    /// A load case besides `dead` and `live`. Its category sets the ψ factors that are left out.
    pub struct NamedCase {
        pub name: String,
        pub category: Category,
        /// The combination factor, used when this load accompanies another variable load.
        #[schemars(transform = quantity(Ratio, 0.0, 1.0))]
        pub psi0: Option<f64>,
        /// The frequent share.
        #[schemars(transform = quantity(Ratio, 0.0, 1.0))]
        pub psi1: Option<f64>,
        /// The sustained share.
        #[schemars(transform = quantity(Ratio, 0.0, 1.0))]
        pub psi2: Option<f64>,
    }

    /// Factored loads to check for strength, besides the code's. A case that is left out does not act.
    pub struct UserCombination {
        pub name: Option<String>,
        pub factors: Vec<CaseFactor>,
    }

    pub struct CaseFactor {
        #[schemars(with = "String", transform = case())]
        pub case: CaseRef,
        #[schemars(transform = quantity(Ratio, 0.0, 10.0))]
        pub factor: f64,
    }
}

/// A reference to a load case by name. Its index and nature are filled in when the file is validated.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(from = "String")]
pub struct CaseRef {
    pub(in crate::model) name: String,
    pub(in crate::model) index: usize,
    pub(in crate::model) nature: Case,
}

impl From<String> for CaseRef {
    fn from(name: String) -> Self {
        Self { name, index: 0, nature: Case::Dead }
    }
}

impl CaseRef {
    /// Its place in [`ModelFile::load_cases`].
    pub fn index(&self) -> usize {
        self.index
    }
}

impl Default for CaseRef {
    fn default() -> Self {
        String::from("dead").into()
    }
}

/// A load case, with every default filled in.
#[derive(Debug, Clone, PartialEq)]
pub struct LoadCase {
    pub name: String,
    /// Permanent or variable.
    pub nature: Case,
    /// None only for `live` on a floor with no occupancy.
    pub category: Option<Category>,
    /// ψ0, ψ1 and ψ2.
    pub psi: [f64; 3],
    /// Whether it may load some bays and not others.
    pub is_patterned: bool,
}

impl LoadCase {
    pub(in crate::model) fn new(
        annex: Annex,
        name: &str,
        category: Option<Category>,
        given: [Option<f64>; 3],
    ) -> Self {
        let taken = category.unwrap_or(Occupancy::Residential.into());
        let usual = annex.combination_factors(taken).value;
        Self {
            name: name.trim().into(),
            nature: if taken == Category::Permanent { Case::Dead } else { Case::Live },
            category,
            psi: [0, 1, 2].map(|i| given[i].unwrap_or(usual[i])),
            is_patterned: !matches!(taken, Category::Permanent | Category::Snow | Category::Wind),
        }
    }

    /// Whether it is the imposed load of a use of the floor.
    pub(in crate::model) fn is_occupancy(&self) -> bool {
        self.category.is_none_or(|category| category.occupancy().is_some())
    }
}

/// The `case` of any kind of load, by reference or mutably as the load is given.
macro_rules! case_of {
    ($load:expr) => {{
        let (Load::Area { case, .. }
        | Load::Point { case, .. }
        | Load::Line { case, .. }
        | Load::EdgeForce { case, .. }
        | Load::EdgeMoment { case, .. }) = $load;
        case
    }};
}

impl Load {
    pub(in crate::model) fn case_mut(&mut self) -> &mut CaseRef {
        case_of!(self)
    }

    /// Whether it is permanent or variable.
    pub fn case(&self) -> Case {
        case_of!(self).nature
    }

    /// Its place in [`ModelFile::load_cases`].
    pub fn case_index(&self) -> usize {
        case_of!(self).index
    }
}

impl ModelFile {
    /// `dead`, which holds the self-weight, then `live`, then the named cases.
    pub fn load_cases(&self) -> &[LoadCase] {
        &self.load_cases
    }

    /// Keeps only a share of each load case, and adds a pressure all over the slab as live load.
    pub fn keep_loads(&mut self, shares: &[f64], pressure: f64) {
        self.loads.retain(|load| shares[load.case_index()] > 0.0);
        for load in &mut self.loads {
            let share = shares[load.case_index()];
            let (Load::Area { value, .. }
            | Load::Point { value, .. }
            | Load::Line { value, .. }
            | Load::EdgeForce { value, .. }
            | Load::EdgeMoment { value, .. }) = load;
            *value *= share;
        }
        let case = CaseRef { nature: Case::Live, index: 1, ..CaseRef::default() };
        self.loads.extend((pressure > 0.0).then_some(Load::Area {
            value: pressure,
            polygon: None,
            case,
        }));
    }

    /// The name of each of the user's combinations, and its factor on each load case.
    pub fn user_combinations(&self) -> Vec<(String, Vec<f64>)> {
        let resolve = |combination: &UserCombination| {
            let (mut factors, mut terms) = (vec![0.0; self.load_cases.len()], Vec::new());
            for CaseFactor { case, factor } in &combination.factors {
                factors[case.index] = *factor;
                terms.push(format!("{} {}", figures(*factor, 4), self.load_cases[case.index].name));
            }
            let name = combination.name.clone().filter(|name| !name.trim().is_empty());
            (name.unwrap_or_else(|| terms.join(" + ")), factors)
        };
        self.combinations.iter().map(resolve).collect()
    }
}
