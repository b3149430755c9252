//! The best estimate of deflection through time. docs/time.md gives the method.

pub mod built;
mod loads;
mod stepping;

use super::Floor;
use super::results::End;
use crate::base::{Diagnostic, Refusal};
use crate::laws::effective::Cracking;
use crate::model::{Membrane, Method, Model};
use crate::plate::State;
use crate::standards::Ageing;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Measured over computed final deflection, between which nine in ten of the long-term tests of
/// docs/validation.md lie.
pub const BAND: [f64; 2] = [0.68, 1.4];
/// The ratio between successive time steps, for a chart of the whole history.
pub const FINE: f64 = 3.0;
/// The same, where only the final deflection is needed.
pub const COARSE: f64 = 200.0;

/// The slab on one day. Deflections count from just before first loading.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Day {
    /// Since casting, days. A day on which the load changes has a row before and a row after.
    pub age: f64,
    /// At each gauge, mm.
    pub deflections: Vec<f64>,
    /// The deflection of largest size, with its sign, mm.
    pub max_deflection: f64,
    /// What has just happened, if anything.
    pub stage: Option<String>,
}

/// Deflection from striking to the end of life: a best estimate, and no code check.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct History {
    /// From just after first loading.
    pub history: Vec<Day>,
    /// Multiples of a deflection between which nine in ten long-term tests fell.
    pub band: [f64; 2],
    /// The movement of largest size from just before the first finishes or partitions, mm.
    pub after_finishes: Option<f64>,
    /// The source of the creep and shrinkage.
    pub time_model: String,
    /// The final creep coefficient of the first load.
    pub creep: f64,
    /// The shrinkage strain from first loading to the end of life.
    pub shrinkage: f64,
    /// [`End::FullLoad`], or why the rows stop before the end of life.
    pub end: End,
    /// Warnings about the model and the result.
    pub warnings: Vec<Diagnostic>,
}

impl Floor<'_> {
    /// `listener` is called with each row and its state. `growth` is [`FINE`] or [`COARSE`].
    pub fn history(&self, growth: f64, listener: &mut dyn FnMut(&Day, &State)) -> History {
        self.history_with_cracking(growth, listener).0
    }

    /// The same, with the cracking at the end of the design life if the slab lasts so long.
    pub fn history_with_cracking(
        &self,
        growth: f64,
        listener: &mut dyn FnMut(&Day, &State),
    ) -> (History, Option<Cracking>) {
        let (ageing, finishes) = (Ageing::for_history(self.file), self.file.long_term.finishes());
        let (mut history, mut last) = (Vec::new(), None::<State>);
        // The movements just before the finishes: none, if those come with striking.
        let mut before_finishes = Vec::new();
        let outcome =
            stepping::step_through_time(self, &ageing, growth, &mut |age, stage, state| {
                let shape = state.shape(self.mesh());
                let day = Day {
                    deflections: self.file.gauges.iter().map(|&at| shape.deflection(at)).collect(),
                    max_deflection: shape.extreme().0,
                    stage: stage.map(Into::into),
                    age,
                };
                if age <= finishes && history.last().is_some_and(|before: &Day| before.age < age) {
                    before_finishes.clone_from(&state.movements);
                }
                listener(&day, state);
                history.push(day);
                last = Some(state.clone());
            });
        let mut warnings =
            [self.model.warnings.clone(), super::notes::about(self, last.as_ref())].concat();
        let (end, cracking) = match outcome {
            Ok(cracking) => (End::FullLoad, Some(cracking)),
            Err((end, reason)) => {
                warnings.insert(0, *reason);
                (end, None)
            }
        };
        let after_finishes = last.filter(|_| end == End::FullLoad).map(|mut state| {
            state
                .movements
                .iter_mut()
                .zip(&before_finishes)
                .for_each(|(now, before)| *now -= before);
            state.shape(self.mesh()).extreme().0
        });
        let history = History {
            band: BAND,
            time_model: ageing.model.title().into(),
            creep: ageing.final_creep(),
            shrinkage: ageing.shrinkage(ageing.life),
            history,
            after_finishes,
            end,
            warnings,
        };
        (history, cracking)
    }
}

impl Model {
    /// The model as a history analyses it: by the effective method or, if it is linear, uncracked.
    pub(crate) fn for_history(&self) -> Self {
        let mut model = self.clone();
        let analysis = &mut model.file.analysis;
        let (message, hint) = match analysis.method {
            Method::Effective => return model,
            Method::Linear => ("the linear method leaves out cracking", "use the effective method"),
            Method::Layered | Method::Roberts => {
                (analysis.method, analysis.membrane) = (Method::Effective, Membrane::None);
                ("a history uses the effective method", "use a curve for the other methods")
            }
        };
        model.warnings.push(Diagnostic::new("history_method", "analysis.method", message, hint));
        model
    }

    /// The best estimate of deflection from striking to the end of life.
    ///
    /// # Errors
    /// If the model cannot be meshed or is a mechanism. A slab that cannot carry some stage is no
    /// error: see [`History::end`].
    pub fn history(&self) -> Result<History, Refusal> {
        Ok(Floor::new(&self.for_history(), 1.0)?.history(FINE, &mut |_, _| ()))
    }
}
