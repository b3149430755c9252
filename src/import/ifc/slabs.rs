//! The concrete of one floor: where it is in plan, and the levels of its top and its soffit there.

use super::body::{Body, CLEARANCE};
use super::materials::Material;
use super::{Element, Unread};
use crate::base::numeric::{largest, sorted};
use crate::import::area::Area;
use crate::import::sheet::Role;

/// In mm: faces that are this close are in contact.
pub const CONTACT: f64 = 10.0;
/// In mm: a thinner layer that lies on a thicker slab is a screed, unless it is said to be concrete.
const THICKEST_SCREED: f64 = 150.0;
/// The most combinations of top and soffit in one floor.
pub const MOST_PRISMS: usize = 200;

/// Concrete that is continuous between two levels.
#[derive(Clone)]
pub struct Prism {
    pub area: Area,
    pub bottom: f64,
    pub top: f64,
}

impl Prism {
    pub fn depth(&self) -> f64 {
        self.top - self.bottom
    }

    fn volume(&self) -> f64 {
        self.area.size() * self.depth()
    }
}

/// The largest prisms that fit inside a body between each pair of its levels, and its true volume.
fn slices(body: &Body) -> (Vec<Prism>, f64) {
    let (mut slices, mut volume) = (Vec::new(), 0.0);
    for pair in body.levels().windows(2) {
        let (bottom, top) = (pair[0], pair[1]);
        let inset = CLEARANCE.min((top - bottom) / 4.0) / 10.0;
        let [low, high] = [bottom + inset, top - inset].map(|z| body.section(z));
        let area = low.common(&high);
        let is_prism = area.size() > 0.999 * low.size().max(high.size()) && !area.is_empty();
        let middle = if is_prism { area.size() } else { body.section((bottom + top) / 2.0).size() };
        // Simpson's rule is exact for a solid with flat faces.
        volume += (top - bottom) * (low.size() + 4.0 * middle + high.size()) / 6.0;
        slices.push(Prism { area, bottom, top });
    }
    (slices, volume)
}

/// Refuses a slab that is far from level, such as a ramp or a pitched roof.
pub fn level_enough(element: Element) -> Result<Element, Unread> {
    if element.role == Role::Slab {
        let (slices, volume) = slices(&element.body);
        if slices.iter().map(Prism::volume).sum::<f64>() <= 0.7 * volume {
            let reason = if volume > 0.0 { "it slopes" } else { "nothing of it is left" };
            return Err(Unread { role: element.role, label: element.label, reason });
        }
    }
    Ok(element)
}

/// One prism for each pair of levels.
fn merged(prisms: Vec<Prism>) -> Vec<Prism> {
    let prisms = sorted(&sorted(&prisms, |prism| prism.top.round()), |prism| prism.bottom.round());
    let is_alike =
        |a: &Prism, b: &Prism| (a.top - b.top).abs().max((a.bottom - b.bottom).abs()) < 1.0;
    let merge =
        |group: &[Prism]| Prism { area: Area::union(group.iter().map(|it| &it.area)), ..group[0] };
    prisms.chunk_by(is_alike).map(merge).filter(|prism| !prism.area.is_empty()).collect()
}

/// Prisms that do not overlap in plan. Where one lies on another, with a gap of `gap` at most, they
/// act together. Otherwise only the deeper of the two counts.
fn stacked(prisms: Vec<Prism>, gap: f64) -> Vec<Prism> {
    let mut stack: Vec<Prism> = Vec::new();
    for new in merged(prisms) {
        if stack.len() > MOST_PRISMS {
            break;
        }
        let covered = Area::union(stack.iter().map(|old| &old.area));
        let mut next = vec![Prism { area: new.area.without(&covered), ..new }];
        for old in stack {
            let (bottom, top) = match new.bottom <= old.top + gap && old.bottom <= new.top + gap {
                true => (old.bottom.min(new.bottom), old.top.max(new.top)),
                false if new.depth() > old.depth() => (new.bottom, new.top),
                false => (old.bottom, old.top),
            };
            next.push(Prism { area: old.area.common(&new.area), bottom, top });
            next.push(Prism { area: old.area.without(&new.area), ..old });
        }
        stack = merged(next);
    }
    stack
}

/// One slab element, with its structural layers only.
pub struct Slab<'a> {
    pub element: &'a Element,
    pub prisms: Vec<Prism>,
    pub plan: Area,
    /// The levels of its main faces, including any finishes.
    pub top: f64,
    pub bottom: f64,
    /// The thickness of the finishes that were taken off it.
    pub finishes: f64,
    /// It has sloping faces, so its least depth was taken.
    pub is_tapered: bool,
    /// It has voids between its top and its soffit, as a hollow-core plank does.
    pub is_hollow: bool,
}

impl<'a> Slab<'a> {
    pub fn new(element: &'a Element) -> Option<Self> {
        let (slices, volume) = slices(&element.body);
        let inscribed: f64 = slices.iter().map(Prism::volume).sum();
        // Separate solids with a gap between them do not act together, but one with cores does.
        let gap = if element.body.shells.len() == 1 { f64::INFINITY } else { CONTACT };
        let mut prisms = stacked(slices, gap);
        let is_hollow = prisms.iter().map(Prism::volume).sum::<f64>() > 1.02 * volume;
        let &Prism { bottom, top, .. } = largest(&prisms, |prism| prism.area.size())?;
        // Programs disagree on the order of layers. Taking the finishes off the top never deepens a beam.
        let finishes =
            element.layers.map_or(0.0, |it| (top - bottom - it.structural).clamp(0.0, it.finishes));
        prisms.iter_mut().for_each(|prism| prism.top -= finishes);
        prisms.retain(|prism| prism.depth() > CONTACT);
        let plan = Area::union(prisms.iter().map(|prism| &prism.area));
        let is_tapered = inscribed < 0.98 * volume && !is_hollow;
        Some(Self { element, prisms, plan, top, bottom, finishes, is_tapered, is_hollow })
    }

    pub fn depth(&self) -> f64 {
        self.top - self.bottom
    }

    fn lies_over(&self, other: &Self) -> bool {
        self.bottom >= other.top - CONTACT && self.plan.overlaps(&other.plan)
    }
}

/// The slabs at one level, sorted by what they are.
#[derive(Default)]
pub struct Deck<'a> {
    pub structural: Vec<Slab<'a>>,
    pub finishes: Vec<Slab<'a>>,
    pub footings: Vec<Slab<'a>>,
    /// Floors of other materials, beside the concrete.
    pub other: Vec<Slab<'a>>,
    /// The structural slabs together, with the most extensive prism first.
    pub prisms: Vec<Prism>,
    pub plan: Area,
}

impl<'a> Deck<'a> {
    /// The main slab comes first. If that is not concrete, the floor is still read for its plan.
    pub fn new(slabs: Vec<Slab<'a>>) -> Self {
        let Some((main, top, bottom)) = slabs.first().map(|it| (it.element, it.top, it.bottom))
        else {
            return Self::default();
        };
        let is_candidate = |slab: &Slab| {
            let own = slab.element;
            (own.material.may_be_concrete() || own.material == main.material)
                && (own.is_bearing || !main.is_bearing)
        };
        let is_screed = |slab: &Slab| {
            let is_base = |base: &Slab| {
                base.depth() > slab.depth() && is_candidate(base) && slab.lies_over(base)
            };
            slab.element.material != Material::Concrete
                && slab.depth() < THICKEST_SCREED
                && slabs.iter().any(is_base)
        };
        let is_structural: Vec<bool> =
            slabs.iter().map(|slab| is_candidate(slab) && !is_screed(slab)).collect();
        let (mut deck, mut rest) = (Self::default(), Vec::new());
        for (slab, is_structural) in slabs.into_iter().zip(is_structural) {
            match is_structural {
                true if slab.element.is_on_ground && (slab.top, slab.bottom) != (top, bottom) => {
                    deck.footings.push(slab)
                }
                true => deck.structural.push(slab),
                false => rest.push(slab),
            }
        }
        let prisms =
            stacked(deck.structural.iter().flat_map(|slab| slab.prisms.clone()).collect(), CONTACT);
        deck.prisms = sorted(&prisms, |prism| -prism.area.size());
        deck.plan = Area::union(prisms.iter().map(|prism| &prism.area));
        (deck.finishes, deck.other) = rest.into_iter().partition(|slab| {
            matches!(
                slab.element.material,
                Material::Finish | Material::Concrete | Material::Unknown
            ) || slab.plan.common(&deck.plan).size() > 0.5 * slab.plan.size()
        });
        deck
    }

    /// What the floor is made of, if it is not concrete.
    pub fn other_material(&self) -> Option<Material> {
        let is_concrete =
            self.structural.iter().any(|slab| slab.element.material.may_be_concrete());
        self.structural.first().map(|slab| slab.element.material).filter(|_| !is_concrete)
    }
}
