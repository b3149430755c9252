//! Combinations of load cases for strength.

use super::Combination;
use crate::base::geometry::{Point, signed_area};
use crate::base::numeric::largest;
use crate::base::units::n;
use crate::model::{Case, Category, Load, LoadCase, ModelFile, NationalValues, Occupancy};
use crate::section::Materials;

/// The index of `live` among the load cases.
const LIVE: usize = 1;

/// Load cases that lead a combination together.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Action {
    Permanent,
    Floor,
    Roof,
    Snow,
    Wind,
}

impl Action {
    fn of(case: &LoadCase) -> Self {
        match case.category {
            _ if case.nature == Case::Dead => Self::Permanent,
            Some(Category::Roof) => Self::Roof,
            Some(Category::Snow) => Self::Snow,
            Some(Category::Wind) => Self::Wind,
            _ => Self::Floor,
        }
    }
}

/// A file's combinations, as they are gathered.
struct List<'a> {
    file: &'a ModelFile,
    /// The code's letters for dead and live load.
    letters: [&'static str; 2],
    all: Vec<Combination>,
}

impl<'a> List<'a> {
    fn new(file: &'a ModelFile, letters: [&'static str; 2]) -> Self {
        Self { file, letters, all: Vec::new() }
    }

    fn loads(&self, action: Action) -> impl Iterator<Item = &Load> {
        let cases = self.file.load_cases();
        self.file.loads.iter().filter(move |load| Action::of(&cases[load.case_index()]) == action)
    }

    fn has(&self, action: Action) -> bool {
        self.loads(action).next().is_some()
    }

    fn lifts(&self, action: Action) -> bool {
        // A permanent case's upward loads have a factor of their own. A variable case's act with the rest of it.
        self.loads(action).any(|load| {
            load.is_upward()
                && (action == Action::Permanent || self.file.case_lifts(load.case_index()))
        })
    }

    /// Whether `live` is the only variable case with loads.
    fn is_plain(&self) -> bool {
        self.file.loads.iter().all(|load| load.case() == Case::Dead || load.case_index() == LIVE)
    }

    /// `dead` is the factor on permanent loads that act downward, and on those that act upward.
    fn add(&mut self, dead: [f64; 2], variable: impl Fn(&LoadCase) -> f64) {
        let cases = self.file.load_cases();
        let factor =
            |case: &LoadCase| if case.nature == Case::Dead { dead } else { [variable(case); 2] };
        let factors: Vec<[f64; 2]> = cases.iter().map(factor).collect();
        let mut terms = vec![format!("{}{}", n(dead[0]), self.letters[0])];
        terms.extend(self.lifts(Action::Permanent).then(|| format!("{} × uplift", n(dead[1]))));
        for (index, (case, &[factor, _])) in cases.iter().zip(&factors).enumerate() {
            let is_loaded = self.file.loads.iter().any(|load| load.case_index() == index);
            if index == LIVE && factor > 0.0 && (is_loaded || self.is_plain()) {
                terms.push(format!("{}{}", n(factor), self.letters[1]));
            } else if case.nature == Case::Live && factor > 0.0 && is_loaded {
                terms.push(format!("{} {}", n(factor), case.name));
            }
        }
        let name = terms.join(" + ");
        if self.all.iter().all(|other| other.name != name) {
            self.all.push(Combination { name, factors });
        }
    }

    /// Brings the combination with the most downward load to the front.
    fn heaviest_first(&mut self) {
        let (file, area) = (self.file, |polygon: &[Point]| signed_area(polygon).abs());
        let whole = area(&file.slab.outline);
        let weight = whole * file.slab.thickness * Materials::of(file).concrete.unit_weight;
        let size = |load: &Load| match load {
            Load::Area { value, polygon, .. } => value * polygon.as_deref().map_or(whole, area),
            Load::Point { value, .. } => *value,
            Load::Line { value, from, to, .. } => value * (to - from).norm(),
            Load::EdgeForce { .. } | Load::EdgeMoment { .. } => 0.0,
        };
        let total = |&index: &usize| {
            let factors = &self.all[index].factors;
            let loads =
                file.loads.iter().map(|load| factors[load.case_index()][0] * size(load).max(0.0));
            loads.sum::<f64>() + if file.self_weight { factors[0][0] * weight } else { 0.0 }
        };
        if let Some(index) = largest(0..self.all.len(), total).filter(|i| total(i) > total(&0)) {
            self.all[..=index].rotate_right(1);
        }
    }

    fn with_the_users(mut self) -> Vec<Combination> {
        let own = self.file.user_combinations().into_iter().map(|(name, factors)| Combination {
            name,
            factors: factors.into_iter().map(|factor| [factor; 2]).collect(),
        });
        self.all.extend(own);
        self.all
    }
}

/// EN 1990 Eq. (6.10), or Eqs. (6.10a) and (6.10b), with each variable action leading in turn.
pub fn en_1990(file: &ModelFile, national: &NationalValues) -> Vec<Combination> {
    use Action::*;
    let mut list = List::new(file, ["G", "Q"]);
    let (gamma_q, lifts) = (national.gamma_q, list.lifts(Permanent));
    // Weight takes its lower factor where it helps: on a back span, and against uplift.
    let heavy = |g: f64| if lifts { vec![[g, 1.0], [1.0, g], [g, g]] } else { vec![[g, g]] };
    let mut leaders: Vec<Action> = [Snow, Wind].into_iter().filter(|&a| list.has(a)).collect();
    if leaders.is_empty() || list.has(Floor) || list.has(Roof) {
        leaders.insert(0, Floor);
    }
    let is_roof = !list.has(Floor);
    for leader in leaders {
        let share = |case: &LoadCase| match (Action::of(case), leader) {
            (Floor | Roof, Floor) => 1.0,
            // A roof's imposed load does not act with snow or wind: EN 1991-1-1, 3.3.2(1).
            (Roof, _) => 0.0,
            (_, Floor) if is_roof => 0.0,
            (action, _) if action == leader => 1.0,
            _ => case.psi[0],
        };
        let g = national.gamma_g * national.xi;
        for dead in heavy(g.max(1.0)).into_iter().chain([[1.0; 2]]) {
            list.add(dead, |case| gamma_q * share(case));
        }
    }
    if national.xi < 1.0 {
        // With the lower factor on all weight, Eq. (6.10a) is never worse than Eq. (6.10b).
        for dead in heavy(national.gamma_g) {
            list.add(dead, |case| gamma_q * case.psi[0]);
        }
    }
    if national.xi < 1.0 || !list.is_plain() {
        list.heaviest_first();
    }
    list.with_the_users()
}

/// ACI 318 Table 5.3.1, without earthquake or rain, and with wind given at its strength level.
pub fn aci_318(file: &ModelFile) -> Vec<Combination> {
    use Action::*;
    let mut list = List::new(file, ["D", "L"]);
    let (is_plain, lifts) = (list.is_plain(), list.lifts(Permanent));
    // The factors on L, on Lr or S, and on W, in Eqs. (5.3.1b) to (5.3.1d).
    let row = |[floor, top, wind]: [f64; 3], on_top: Action| {
        move |case: &LoadCase| match Action::of(case) {
            Floor => floor,
            Roof if is_plain => floor,
            Wind => wind,
            action if action == on_top => top,
            _ => 0.0,
        }
    };
    let tops: Vec<Action> =
        [Roof, Snow].into_iter().filter(|&a| !is_plain && list.has(a)).collect();
    let mut rows = vec![[1.6, 0.5, 0.0]];
    rows.extend((!tops.is_empty()).then_some([1.0, 1.6, 0.0]));
    rows.extend((!tops.is_empty() && list.has(Wind)).then_some([0.0, 1.6, 0.5]));
    rows.extend(list.has(Wind).then_some([1.0, 0.5, 1.0]));
    let tops = if tops.is_empty() { vec![Snow] } else { tops };
    let add_rows = |list: &mut List, dead: [f64; 2]| {
        for (&factors, &top) in rows.iter().flat_map(|row| tops.iter().map(move |top| (row, top))) {
            list.add(dead, row(factors, top));
        }
    };
    // Upward dead load is taken as the pressure of soil or water, 5.3.8.
    let [helps, harms] =
        [0.9, 1.6].map(|up| move |down: f64| [down, if lifts { up } else { down }]);
    add_rows(&mut list, helps(1.2));
    list.add(helps(1.4), |_| 0.0);
    if lifts || [Floor, Roof, Snow].into_iter().any(|action| list.lifts(action)) {
        add_rows(&mut list, harms(0.9));
        add_rows(&mut list, harms(1.2));
    }
    if list.has(Wind) {
        list.add(harms(0.9), row([0.0, 0.0, 1.0], Snow));
    }
    if !is_plain {
        list.heaviest_first();
    }
    list.with_the_users()
}

/// The uses to which the floor is put.
pub fn uses(file: &ModelFile) -> impl Iterator<Item = Occupancy> {
    file.load_cases().iter().filter_map(|case| case.category?.occupancy())
}

#[cfg(test)]
mod tests {
    use crate::standards::basis::Basis;
    use serde_json::{Value, json};

    /// The combinations of a slab 200 thick with these loads in kPa. A case is named for its category.
    fn names(code: &str, national: Value, loads: &[(&str, f64)]) -> Vec<String> {
        let named = loads.iter().filter(|load| !["dead", "live"].contains(&load.0));
        let file = json!({
        "code": code, "national": national,
            "cases": named.map(|load| json!({"name": load.0, "category": load.0})).collect::<Value>(),
            "loads": loads.iter().map(|(case, q)| json!({"type": "area", "value": q, "case": case})).collect::<Value>()
        });
        let file = crate::standards::tests::model(file).file;
        Basis::of(&file).design.combinations(&file).into_iter().map(|found| found.name).collect()
    }

    #[test]
    fn dead_and_live_load_alone() {
        assert_eq!(names("ec2", json!({}), &[("live", 3.0)]), ["1.35G + 1.5Q", "1G + 1.5Q"]);
        assert_eq!(names("aci318-19", json!({}), &[]), ["1.2D + 1.6L", "1.4D"]);
        let lifted = names("aci318-19", json!({}), &[("live", -3.0)]);
        assert_eq!(lifted, ["1.2D + 1.6L", "1.4D", "0.9D + 1.6L"]);
    }

    #[test]
    fn uses_lead_together_and_snow_in_its_turn() {
        let found = names("ec2", json!({}), &[("office", 3.0), ("storage", 5.0), ("snow", 4.0)]);
        let expected = [
            "1.35G + 1.05 office + 1.5 storage + 1.5 snow",
            "1.35G + 1.5 office + 1.5 storage + 0.75 snow",
            "1G + 1.5 office + 1.5 storage + 0.75 snow",
            "1G + 1.05 office + 1.5 storage + 1.5 snow",
        ];
        assert_eq!(found, expected);
    }

    #[test]
    fn the_british_pair_has_the_heavier_first() {
        let pair = |live: f64| names("ec2", json!({"annex": "uk"}), &[("live", live)]);
        assert_eq!(pair(3.0), ["1.249G + 1.5Q", "1G + 1.5Q", "1.35G + 1.05Q"]);
        assert_eq!(pair(1.0), ["1.35G + 1.05Q", "1.249G + 1.5Q", "1G + 1.5Q"]);
    }

    #[test]
    fn table_5_3_1_of_aci_318() {
        let found = names("aci318-14", json!({}), &[("live", 3.0), ("snow", 1.0), ("wind", -2.0)]);
        let expected = [
            "1.2D + 1.6L + 0.5 snow",
            "1.2D + 1L + 1.6 snow",
            "1.2D + 1.6 snow + 0.5 wind",
            "1.2D + 1L + 0.5 snow + 1 wind",
            "1.4D",
            "0.9D + 1 wind",
        ];
        assert_eq!(found, expected);
    }
}
