//! Lists the load cases, matches each load to its case, and adds the occupancy's imposed load.

use crate::base::units::{Kind, figures};
use crate::codes::classes::Category;
use crate::model::format::cases::{CaseRef, LoadCase, NamedCase, UserCombination};
use crate::model::format::{Case, Load, ModelFile};
use crate::model::text::findings::Findings;
use crate::model::text::read::{same_key, suggestion};

/// The index of `live` among the load cases.
const LIVE: usize = 1;
/// The most cases or combinations that a file may list. Each costs the checks further solutions.
const MOST: usize = 30;

impl Findings {
    /// Lists the load cases, and finds the one that each load and factor names.
    pub fn cases(&mut self, model: &mut ModelFile) {
        let (long, annex) = (&model.long_term, model.annex());
        let mut cases = vec![
            LoadCase::new(annex, "dead", Some(Category::Permanent), [None; 3]),
            LoadCase::new(
                annex,
                "live",
                model.occupancy.map(Into::into),
                [None, long.psi1, long.psi2],
            ),
        ];
        for (key, count) in
            [("cases", model.cases.len()), ("combinations", model.combinations.len())]
        {
            if count > MOST {
                let hint = format!("give at most {MOST}");
                self.error("count", key, format!("this has {count} entries"), &hint);
            }
        }
        for (i, named) in model.cases.iter().enumerate().take(MOST) {
            self.named_case(named, &cases, &format!("cases[{i}]"));
            let given = [named.psi0, named.psi1, named.psi2];
            cases.push(LoadCase::new(annex, &named.name, Some(named.category), given));
        }
        for (i, load) in model.loads.iter_mut().enumerate() {
            self.resolve(load.case_mut(), &cases, &format!("loads[{i}].case"));
        }
        for (i, combination) in model.combinations.iter_mut().enumerate() {
            self.combination(combination, &cases, &format!("combinations[{i}].factors"));
        }
        for (index, case) in cases.iter().enumerate().skip(LIVE + 1) {
            if !model.loads.iter().any(|load| load.case_index() == index) {
                let field = format!("cases[{}]", index - LIVE - 1);
                let message = format!("the case \"{}\" has no loads", case.name);
                self.warn("empty_case", &field, message, "name it in a load's case, or remove it");
            }
        }
        model.load_cases = cases;
    }

    fn named_case(&mut self, named: &NamedCase, earlier: &[LoadCase], field: &str) {
        let name = format!("{field}.name");
        if named.name.trim().is_empty() {
            self.error("missing", &name, "this is empty", "name the case");
        } else if let Some(other) = earlier.iter().find(|other| same_key(&named.name, &other.name))
        {
            let message = format!("there is already a case named \"{}\"", other.name);
            self.error("repeated", &name, message, "rename it; dead and live need not be listed");
        }
        let given = [named.psi0, named.psi1, named.psi2].iter().position(Option::is_some);
        if let Some(i) = given.filter(|_| named.category == Category::Permanent) {
            let hint = "remove this, or choose a variable category";
            self.error("conflict", &format!("{field}.psi{i}"), "a permanent load has no ψ", hint);
        }
    }

    /// Returns whether the name is known.
    pub fn resolve(&mut self, case: &mut CaseRef, cases: &[LoadCase], field: &str) -> bool {
        let found = cases.iter().position(|known| same_key(&case.name, &known.name));
        if let Some(index) = found {
            (case.index, case.nature) = (index, cases[index].nature);
        } else {
            let names: Vec<&str> = cases.iter().map(|case| case.name.as_str()).collect();
            let written: String = case.name.chars().take(40).collect();
            let hint = suggestion(&case.name, &names) + ". Others must be listed in cases";
            self.error("unknown_value", field, format!("\"{written}\" is not a load case"), &hint);
        }
        found.is_some()
    }

    fn combination(&mut self, combination: &mut UserCombination, cases: &[LoadCase], field: &str) {
        if combination.factors.iter().all(|term| term.factor == 0.0) {
            self.error("missing", field, "the combination has no load", "give a case and a factor");
        }
        let mut is_used = vec![false; cases.len()];
        for (i, term) in combination.factors.iter_mut().enumerate() {
            let field = format!("{field}[{i}].case");
            if self.resolve(&mut term.case, cases, &field)
                && std::mem::replace(&mut is_used[term.case.index], true)
            {
                self.error("repeated", &field, "this case is given twice", "keep one");
            }
        }
    }

    /// Adds the imposed load that the occupancy sets, unless the file gives its own.
    pub fn occupancy(&mut self, model: &mut ModelFile) {
        let Some(occupancy) = model.occupancy else { return };
        let usual = model.imposed_load(occupancy);
        let kpa = figures(Kind::Pressure.to_file(usual), 3);
        let cases = &model.load_cases;
        let mut imposed = model.loads.iter().filter(|load| cases[load.case_index()].is_occupancy());
        let everywhere = imposed.clone().filter_map(|load| match load {
            Load::Area { value, polygon: None, .. } => Some(*value),
            _ => None,
        });
        if let Some(given) = everywhere.reduce(|a, b| a + b) {
            if given < 0.999 * usual {
                let message =
                    format!("the live load is less than the {kpa} kPa usual for this occupancy");
                let hint = "raise it, or remove it so that the occupancy sets it";
                self.warn("light_load", "occupancy", message, hint);
            }
        } else if let Some(load) = imposed.find(|load| {
            load.case_index() != LIVE && cases[load.case_index()].category == Some(occupancy.into())
        }) {
            let message = format!(
                "the occupancy's {kpa} kPa is not added, as the case \"{}\" has its own imposed load",
                cases[load.case_index()].name
            );
            let hint = "see that every part of the floor has its imposed load";
            self.warn("no_implied_load", "occupancy", message, hint);
        } else {
            let case = CaseRef { name: "live".into(), index: LIVE, nature: Case::Live };
            model.loads.push(Load::Area { value: usual, polygon: None, case });
        }
    }
}
