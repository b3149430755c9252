//! Cures for punching that change the concrete: a drop panel over each failing column, or a larger column.

use super::rounds::Attempt;
use super::stock::{Practice, rounded_up};
use super::studs::perimeter;
use crate::base::Direction;
use crate::checks::results::Verdict;
use crate::model::{Column, Model};
use serde_json::{Value, json};
use std::collections::BTreeMap;

const MOST_TRIALS: usize = 4;
/// A drop panel extends at least a sixth of the span from the column: ACI 318, 8.2.4.
const DROP_REACH: f64 = 1.0 / 6.0;
/// A drop panel projects at least a quarter of the slab's thickness below it: ACI 318, 8.2.4.
const DROP_PROJECTION: f64 = 0.25;
/// The height assumed in measuring the concrete of a column that gives none, mm.
pub const STOREY: f64 = 3000.0;

/// The utilisation and the control perimeter's length at each column that fails in punching, by support index.
fn punching_failures(Attempt { model, checked, .. }: &Attempt) -> BTreeMap<usize, (f64, f64)> {
    let of = |(index, _): (usize, &Column)| {
        let name = model.file.support_name(index);
        let mut failing = checked.assessment.checks.iter().filter(|it| it.status == Verdict::Fail);
        let check = failing.find(|check| check.is_punching_at(&name))?;
        Some((index, (check.utilisation?, perimeter(check))))
    };
    model.file.columns().filter_map(of).collect()
}

/// Enlarges a dimension at each column that fails in punching, until none does. `step` gives the increase for a
/// utilisation and a perimeter. `write` puts the total increase in the file, or returns `None` if it is too large.
fn grow(
    start: &Attempt,
    step: &dyn Fn(f64, f64) -> f64,
    write: &dyn Fn(&mut Value, usize, &Column, f64) -> Option<()>,
) -> Option<(Attempt, Vec<usize>)> {
    let (mut failing, mut grown) = (punching_failures(start), BTreeMap::<usize, f64>::new());
    for _ in (0..MOST_TRIALS).take_while(|_| !punching_failures(start).is_empty()) {
        for (index, (utilisation, perimeter)) in failing {
            *grown.entry(index).or_default() += step(utilisation, perimeter);
        }
        let mut document = start.model.document.clone();
        for (index, column) in start.model.file.columns() {
            grown
                .get(&index)
                .map_or(Some(()), |&more| write(&mut document, index, column, more))?;
        }
        let trial = Attempt::of(document)?;
        failing = punching_failures(&trial);
        if failing.is_empty() {
            return Some((trial, grown.into_keys().collect()));
        }
    }
    None
}

/// The slab with drop panels, and the columns that get one. A panel projects by at most 1.2 times the slab's
/// thickness.
pub fn with_drops(start: &Attempt) -> Option<(Attempt, Vec<usize>)> {
    let Model { file, .. } = &start.model;
    let (h, practice) = (file.slab.thickness, Practice(file.concrete.units));
    // Punching resistance is nearly proportional to the square of the depth.
    let step =
        |utilisation: f64, _| (h * (utilisation.sqrt() - 1.0)).max(DROP_PROJECTION * h / 2.0);
    grow(start, &step, &|document, _, column, more| {
        let deeper = rounded_up(more.max(DROP_PROJECTION * h), practice.mm_or_inches(25.0, 1.0));
        // A deeper panel must also be wider, so that the slab outside it passes.
        let reach = DROP_REACH * (0.9 + 0.4 * deeper / h).max(1.0);
        let corners = file.around_column(column.at, Direction::X, [reach; 2], false);
        let thickness = practice.length(file.slab.thickness_at(column.at) + deeper);
        let zone = json!({"polygon": practice.polygon(&corners), "thickness": thickness});
        let zones = document["slab"]["zones"].as_array().into_iter().flatten().cloned();
        document["slab"]["zones"] = zones.chain([zone]).collect();
        (deeper <= 1.2 * h).then_some(())
    })
}

/// The slab with larger columns, and the columns that change. Each keeps its centre and at most doubles its longer
/// side.
pub fn with_larger_columns(start: &Attempt) -> Option<(Attempt, Vec<usize>)> {
    let practice = Practice(start.model.file.concrete.units);
    // Each of four sides adds its growth to the perimeter.
    let step = |utilisation: f64, length: f64| {
        rounded_up((utilisation - 1.0) * length / 4.0, practice.mm_or_inches(50.0, 2.0))
    };
    grow(start, &step, &|document, index, column, more| {
        let (sides, own) = (column.sides().add_scalar(more), &mut document["supports"][index]);
        match column.diameter {
            Some(_) => own["diameter"] = practice.length(sides.x),
            None => own["size"] = json!([practice.length(sides.x), practice.length(sides.y)]),
        }
        (more <= column.sides().max()).then_some(())
    })
}
