//! One floor designed at several thicknesses: the thinnest that passes, and what each would cost.

use super::quantities::Quantities;
use super::rounds::{Attempt, design_steel, without_designed_steel};
use super::stock::Practice;
use crate::base::Refusal;
use crate::checks::results::{Group, Verdict};
use crate::checks::{CheckId, Checked};
use crate::model::{Face, Model, json, read};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::BTreeMap;

/// The thicknesses that are compared differ by about this fraction.
const STRIDE: f64 = 0.08;
/// How many thicknesses above the thinnest are compared.
const THICKER: u32 = 4;

/// Follows a sentence that proposes a slab whose deflection is on the brink.
pub const BRINK_NOTE: &str = " It is then on the brink of cracking, and would deflect too far if it cracked a little earlier.";

/// A floor designed at one thickness.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Alternative {
    /// The slab's thickness, mm.
    pub thickness: f64,
    /// The verdict of `model`.
    pub verdict: Verdict,
    /// The title of the check that is nearest its limit or farthest beyond it, detailing aside.
    pub governs: String,
    /// Whether its deflection passes only because the slab is just short of cracking.
    pub on_the_brink: bool,
    /// Its materials, cost and carbon.
    pub quantities: Quantities,
    /// The text of the slab file, with its bars.
    pub model: String,
}

/// The file with a new slab thickness. Each zone's thickness changes by the same amount.
pub fn thickened(model: &Model, thickness: f64) -> Value {
    let (file, mut document) = (&model.file, model.document.clone());
    let (added, practice) = (thickness - file.slab.thickness, Practice(file.concrete.units));
    document["slab"]["thickness"] = practice.length(thickness);
    for (i, zone) in file.slab.zones.iter().enumerate() {
        document["slab"]["zones"][i]["thickness"] = practice.length(zone.thickness + added);
    }
    for (i, layer) in file.rebar.iter().enumerate().filter(|(_, it)| it.face == Face::Bottom) {
        if let Some(depth) = layer.depth {
            document["rebar"][file.rebar_source(i)]["depth"] = practice.length(depth + added);
        }
    }
    for (i, _) in file.beams().filter(|(_, beam)| beam.depth < thickness) {
        document["supports"][i]["depth"] = practice.length(thickness);
    }
    document
}

/// The parts of a file that its designs at every thickness have in common. The page compares them to tell whether a
/// comparison of thicknesses is out of date.
pub fn subject(model: &Model) -> Value {
    let (mut document, slab) = (without_designed_steel(model), &model.file.slab);
    document["slab"]["thickness"] = Value::Null;
    for (i, zone) in slab.zones.iter().enumerate() {
        document["slab"]["zones"][i]["thickness"] =
            (zone.thickness - slab.thickness).round().into();
    }
    model.file.beams().for_each(|(i, _)| document["supports"][i]["bar_offset"] = Value::Null);
    for key in ["title", "description", "measured", "cuts", "grid"] {
        document[key] = Value::Null;
    }
    for key in ["cost", "carbon"] {
        document["design"][key] = Value::Null;
    }
    document
}

/// Estimates the factor by which a failing slab's thickness must grow, leaving out the `ignored` checks. The estimate
/// is low on purpose, so that the search does not overshoot far.
pub fn thickness_factor(checked: &Checked, ignored: &[CheckId]) -> f64 {
    let failing = checked.assessment.checks.iter().filter(|check| check.status == Verdict::Fail);
    let factors = failing.filter(|check| !ignored.contains(&check.topic)).filter_map(|check| {
        let power = if check.topic.is_deflection() { 5.0 } else { 2.0 };
        Some(check.utilisation?.powf(1.0 / power))
    });
    factors.fold(1.0, f64::max)
}

/// Whether the failures are in the slab itself, so that a thicker slab might pass.
pub fn is_too_thin(found: &Attempt) -> bool {
    let mut failing =
        found.checked.assessment.checks.iter().filter(|it| it.status == Verdict::Fail);
    !found.succeeds()
        && (found.is_overloaded || found.checked.beam_needs.is_empty())
        && failing.all(|check| !matches!(check.topic, CheckId::Stability | CheckId::Cover))
}

/// What a design at one thickness showed.
#[derive(Clone, Copy)]
enum Outcome {
    Succeeds,
    /// It holds an estimate of the factor by which the thickness must grow.
    Fails(f64),
}

/// A search over thicknesses that are whole numbers of steps. Each thickness is designed only once.
pub struct Search<'a> {
    model: &'a Model,
    pub step: f64,
    /// The outcome at each number of steps that has been tried.
    tried: BTreeMap<u32, Outcome>,
    /// Is called with each design.
    found: &'a mut dyn FnMut(&Attempt),
    /// Is called with the number of checks made so far, with fractions.
    progress: &'a mut dyn FnMut(f64),
    done: f64,
}

impl<'a> Search<'a> {
    pub fn new(
        model: &'a Model,
        found: &'a mut dyn FnMut(&Attempt),
        progress: &'a mut dyn FnMut(f64),
    ) -> Self {
        let step = Practice(model.file.concrete.units).mm_or_inches(10.0, 0.5);
        Self { model, step, tried: BTreeMap::new(), found, progress, done: 0.0 }
    }

    /// The file's own thickness in steps, rounded down.
    fn own_steps(&self) -> u32 {
        (self.model.file.slab.thickness / self.step + 1e-6) as u32
    }

    fn at(&mut self, steps: u32) -> Outcome {
        if let Some(&known) = self.tried.get(&steps) {
            return known;
        }
        let model = Model::for_design(thickened(self.model, f64::from(steps) * self.step));
        let found =
            model.and_then(|it| design_steel(&it, &mut |more| (self.progress)(self.done + more)));
        // A slab with no room for its bars is refused.
        let outcome = found.map_or(Outcome::Fails(f64::MAX), |found| {
            self.done += found.rounds as f64;
            (self.found)(&found);
            if found.succeeds() {
                Outcome::Succeeds
            } else {
                Outcome::Fails(thickness_factor(&found.checked, &[CheckId::MinimumSteel]))
            }
        });
        self.tried.insert(steps, outcome);
        outcome
    }

    fn succeeds(&mut self, steps: u32) -> bool {
        matches!(self.at(steps), Outcome::Succeeds)
    }

    /// Bisects for the least number of steps that succeeds, given that `low` fails and `high` succeeds.
    fn bisect(&mut self, mut low: u32, mut high: u32) -> u32 {
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.succeeds(middle) { high = middle } else { low = middle }
        }
        high
    }

    /// For a slab that fails, the least number of steps that succeeds, up to twice its thickness. `factor` is a first
    /// guess at the growth.
    pub fn upward(&mut self, mut factor: f64) -> Option<u32> {
        let (mut low, most) = (self.own_steps(), 2 * self.own_steps() + 1);
        while low < most {
            let steps =
                ((f64::from(low) * factor.clamp(1.1, 1.4)).ceil() as u32).clamp(low + 1, most);
            match self.at(steps) {
                Outcome::Succeeds => return Some(self.bisect(low, steps)),
                Outcome::Fails(growth) => (low, factor) = (steps, growth),
            }
        }
        None
    }

    /// Designs the thinnest slab that succeeds, and several thicker ones.
    fn sweep(&mut self) {
        let stride = |steps: u32| ((STRIDE * f64::from(steps)).round() as u32).max(1);
        let mut high = self.own_steps();
        let thinnest = match self.at(high) {
            Outcome::Fails(growth) => self.upward(growth),
            Outcome::Succeeds => loop {
                let low = high.saturating_sub(2 * stride(high));
                if low == 0 || !self.succeeds(low) {
                    break Some(self.bisect(low, high));
                }
                high = low;
            },
        };
        let Some(thinnest) = thinnest else { return };
        for steps in (1..=THICKER).map(|count| thinnest + count * stride(thinnest)) {
            if self.tried.keys().all(|&known| 2 * known.abs_diff(steps) > stride(thinnest)) {
                self.at(steps);
            }
        }
    }
}

impl Alternative {
    fn new(attempt: &Attempt) -> Self {
        let Attempt { model, checked, fits, .. } = attempt;
        let checks = checked.assessment.checks.iter();
        let relevant =
            checks.filter(|it| it.group != Group::Detailing || it.status == Verdict::Fail);
        let worst = crate::base::numeric::largest(relevant, |check| check.severity());
        Self {
            thickness: model.file.slab.thickness,
            verdict: if *fits { checked.assessment.verdict } else { Verdict::Fail },
            governs: match worst {
                Some(check) if *fits => check.topic.title().into(),
                _ => "Room for the bars".into(),
            },
            on_the_brink: attempt.is_on_the_brink(),
            quantities: Quantities::of(&model.file),
            model: json::pretty(&model.document),
        }
    }
}

/// Calls `found` with each alternative as it is designed, and `progress` with a fraction that rises towards 1.
pub fn compare(model: &Model, found: &mut dyn FnMut(Alternative), progress: &mut dyn FnMut(f64)) {
    // About thirty checks are made in all.
    let mut share = |checks: f64| progress(1.0 - 0.93f64.powf(checks));
    Search::new(model, &mut |it| found(Alternative::new(it)), &mut share).sweep();
}

impl Model {
    /// Designs a slab file, which may have no bars, at the least thickness that passes and at several more.
    /// They come thinnest first, with those that were tried and failed.
    ///
    /// # Errors
    /// As [`Model::from_json`].
    pub fn alternatives(
        text: &str,
        mut progress: impl FnMut(f64),
    ) -> Result<Vec<Alternative>, Refusal> {
        let mut all = Vec::new();
        compare(&Self::for_design(read::document(text)?)?, &mut |it| all.push(it), &mut progress);
        Ok(crate::base::numeric::sorted(&all, |it| it.thickness))
    }
}
