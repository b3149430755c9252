//! Choosing the few patterns of live load under which the cracked slab is solved.

use crate::analysis::Floor;
use crate::base::numeric::{largest, sorted};
use crate::floor::spans::bays::Bays;

/// The share of an elastic effect that a pattern may fall short of its worst.
const SHORTFALL: f64 = 0.02;

/// For each [`Part`](super::loads::Part) of the variable load, whether it acts.
pub type Pattern = Vec<bool>;

/// The deflection of each node and the reaction of each support, under one load.
#[derive(Clone)]
pub struct Influence {
    pub deflections: Vec<f32>,
    pub reactions: Vec<f64>,
}

/// A few patterns that between them give each bay nearly its greatest deflection. The first loads every
/// bay. A slab that can lift does not superpose, and so needs each support's greatest reaction too.
pub fn choose(
    floor: &Floor,
    bays: &Bays,
    dead: &Influence,
    parts: &[Influence],
    may_rise: bool,
) -> Vec<Pattern> {
    let mut effects: Vec<(f64, Vec<f64>)> = Vec::new();
    let mut maximise = |effect: &dyn Fn(&Influence) -> f64| {
        let size = effect(dead).abs() + parts.iter().map(|part| effect(part).abs()).sum::<f64>();
        effects.push((SHORTFALL * size, parts.iter().map(effect).collect()));
    };
    let mut nodes = vec![Vec::new(); bays.count];
    for (element, &bay) in bays.of.iter().enumerate() {
        nodes[bay].extend(&floor.mesh().nodes_of(element)[..3]);
    }
    for (nodes, sense) in nodes
        .iter()
        .flat_map(|nodes| [(nodes, 1.0), (nodes, -1.0)])
        .filter(|x| may_rise || x.1 > 0.0)
    {
        let sag = |load: &Influence, node: usize| sense * f64::from(load.deflections[node]);
        let worst = |&node: &usize| {
            sag(dead, node) + parts.iter().map(|part| sag(part, node).max(0.0)).sum::<f64>()
        };
        if let Some(node) = largest(nodes.iter().copied(), worst) {
            maximise(&|load| sag(load, node));
        }
    }
    if floor.plate.has_bearings() {
        (0..dead.reactions.len()).for_each(|support| maximise(&|load| load.reactions[support]));
    }

    // Each effect joins the first draft pattern that brings it within its allowance. A draft leaves
    // undecided the parts that matter to none of its effects.
    let mut drafts: Vec<Vec<Option<bool>>> = vec![vec![Some(true); parts.len()]];
    for (allowance, shares) in effects {
        let order = sorted(&Vec::from_iter(0..shares.len()), |&part| shares[part].abs());
        let lost = |draft: &[Option<bool>]| {
            let wrong = order
                .iter()
                .filter(|&&part| draft[part].is_some_and(|on| on != (shares[part] > 0.0)));
            wrong.map(|&part| shares[part].abs()).sum::<f64>()
        };
        let index = drafts.iter().position(|draft| lost(draft) <= allowance).unwrap_or_else(|| {
            drafts.push(vec![None; parts.len()]);
            drafts.len() - 1
        });
        let mut spare = allowance - lost(&drafts[index]);
        for part in order {
            if drafts[index][part].is_none() {
                spare -= shares[part].abs();
                drafts[index][part] = (spare < 0.0).then_some(shares[part] > 0.0);
            }
        }
    }
    drafts.iter().map(|draft| draft.iter().map(|on| on.unwrap_or(true)).collect()).collect()
}
