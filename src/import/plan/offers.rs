//! Blocks that look like columns, though no name says so. They are offered, and never taken unasked.

use super::supports::THINNEST;
use super::{Interpreter, Usage};
use crate::base::geometry::{Point, bounds, signed_distance};
use crate::import::shapes::Polygon;
use crate::import::sheet::{Role, RoleHint};
use crate::mesh::SpatialIndex;
use std::collections::BTreeMap;

const FEWEST_COPIES: usize = 4;
const MOST_OFFERS: usize = 5;
/// In mm: the largest column that is offered, and the least distance between two.
const LARGEST: f64 = 1500.0;
const CLOSEST: f64 = 2000.0;

/// A block, and how many copies of it are on the floor.
#[derive(Clone, serde::Serialize, schemars::JsonSchema)]
pub struct Offer {
    pub block: String,
    pub count: usize,
}

/// Whether most of some points are a span apart, as columns are and chairs are not.
fn are_apart(centres: &[Point]) -> bool {
    let index = SpatialIndex::of_boxes(centres.iter().map(|&p| (p, p)));
    let is_alone = |p: &&Point| index.along((**p, **p), CLOSEST).len() == 1;
    centres.len() <= 5000 && 4 * centres.iter().filter(is_alone).count() >= 3 * centres.len()
}

impl Interpreter<'_> {
    /// The blocks that are on the floor many times and were left unused, the commonest first.
    pub fn offers(&self, outline: Option<&Polygon>) -> Vec<Offer> {
        let mut copies = BTreeMap::<(u32, u32), Vec<usize>>::new();
        for (id, stroke) in self.sheet.strokes.iter().enumerate() {
            if let Some(block) = stroke.block {
                copies.entry((block.name, block.copy)).or_default().push(id);
            }
        }
        let mut centres = BTreeMap::<u32, Vec<Point>>::new();
        for ((block, _), mut strokes) in copies {
            let is_used = strokes.iter().any(|&id| matches!(self.usages[id], Usage::Used(_)));
            strokes.retain(|&id| self.role_hints[id] != RoleHint::Is(Role::Ignore));
            let (low, high) = bounds(strokes.iter().flat_map(|&id| self.points(id)));
            let (size, centre) = (high - low, (low + high) / 2.0);
            let is_on_floor =
                || outline.is_none_or(|outline| signed_distance(centre, outline) < size.max());
            if !is_used && size.min() >= 2.0 * THINNEST && size.max() <= LARGEST && is_on_floor() {
                centres.entry(block).or_default().push(centre);
            }
        }
        centres.retain(|_, centres| centres.len() >= FEWEST_COPIES && are_apart(centres));
        let offer = |(block, centres): (u32, Vec<Point>)| Offer {
            block: self.sheet.blocks[block as usize].clone(),
            count: centres.len(),
        };
        let offers: Vec<Offer> = centres.into_iter().map(offer).collect();
        let mut offers = crate::base::numeric::sorted(&offers, |offer| -(offer.count as f64));
        offers.truncate(MOST_OFFERS);
        offers
    }
}
