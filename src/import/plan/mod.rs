//! From a sheet's lines to one floor's slab and supports, in mm. Every stroke ends up used, or left
//! out for a reason.

mod fitting;
mod inside;
mod members;
mod mixed;
mod offers;
mod outlines;
mod repair;
mod supports;

use super::rings::{Ring, rings};
use super::shapes::{Polygon, simplified};
use super::sheet::{LeftOut, Role, RoleHint, Sheet, Solid};
use crate::base::Diagnostic;
use crate::base::geometry::{Point, bounds};
use crate::base::units::figures;
use crate::model::Slab;
pub use members::Member;
pub use offers::Offer;
use std::collections::{BTreeMap, HashSet};
pub use supports::{ASSUMED_COLUMN, Column, Supports};

/// The widest gap that is closed, in mm.
const GAP: f64 = 50.0;
const SMALLEST_FLOOR: f64 = 3000.0;
const OFF_SLAB: &str = "not on this floor";
const TWICE: &str = "drawn twice";
const TOO_COMPLEX: &str = "too many lines to follow";

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Usage {
    Used(Role),
    Left(&'static str),
}

/// A kind of change or guess that was made in going from the drawing to the floor.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Adjustment {
    Gap,
    Duplicate,
    Moved,
    Trimmed,
    Reshaped,
    SingleLine,
    GuessedColumn,
    GuessedOpening,
    GuessedWall,
    GuessedDrop,
    PointColumn,
    EdgeBeam,
    Uncrossed,
    Island,
    ThinZone,
}

impl Adjustment {
    /// The notice's code, what was done and what to do about it. `{}` stands for the largest amount, in mm.
    fn wording(self) -> [&'static str; 3] {
        match self {
            Self::Gap => {
                ["gap_closed", "shapes with gaps of up to {} mm closed", "check their corners"]
            }
            Self::Duplicate => [
                "duplicates",
                "shapes drawn on top of another, and dropped",
                "check the sizes of those that are kept",
            ],
            Self::Moved => [
                "support_moved",
                "supports moved by up to {} mm, to the slab's edge",
                "check that the slab bears on them",
            ],
            Self::Trimmed => [
                "wall_trimmed",
                "walls or beams cut short where the slab ends",
                "check the outline there",
            ],
            Self::Reshaped => [
                "column_shape",
                "columns of other shapes taken as rectangles of the same perimeter",
                "check their sizes",
            ],
            Self::SingleLine => [
                "single_lines",
                "single lines taken as the axes of 200 mm walls or 300 mm beams",
                "give them their widths",
            ],
            Self::GuessedColumn => [
                "guessed",
                "small shapes taken for columns, though no name says so",
                "check that none is an opening or a symbol",
            ],
            Self::GuessedOpening => [
                "guessed",
                "shapes taken for openings, though no name says so",
                "change the role of any that is not",
            ],
            Self::GuessedWall => [
                "guessed",
                "outlines and pairs of lines on a layer of concrete taken for walls",
                "check that none is a beam or an upstand",
            ],
            Self::GuessedDrop => [
                "guessed",
                "shapes around columns on the slab's layer taken for drops",
                "ignore any that is not",
            ],
            Self::PointColumn => [
                "column_size",
                "points or vertical lines taken as columns {} mm square",
                "give them their sizes",
            ],
            Self::EdgeBeam => [
                "edge_beams",
                "single lines taken as the inner faces of edge beams",
                "check their widths",
            ],
            Self::Uncrossed => [
                "self_crossing",
                "shapes that crossed or touched themselves, and were mended",
                "check their corners",
            ],
            Self::ThinZone => [
                "thin_zone",
                "parts of the slab that are only up to {} mm thick, taken as openings",
                "add their loads to the slab around them",
            ],
            Self::Island => [
                "island",
                "pieces of slab that openings cut off from every support, and that are left out",
                "check the openings around them",
            ],
        }
    }

    fn notice(self, count: usize, most: f64) -> Diagnostic {
        let [code, what, hint] = self.wording();
        Diagnostic::new(
            code,
            "",
            format!("{}: {count}", what.replace("{}", &figures(most, 2))),
            hint,
        )
    }
}

/// Why a stroke is left out, unless a use is found for it.
fn unused(sheet: &Sheet, id: usize, role_hint: RoleHint) -> Usage {
    let stroke = &sheet.strokes[id];
    Usage::Left(match role_hint {
        RoleHint::Is(Role::Ignore) if sheet.layers[stroke.layer].is_hidden => {
            "frozen or turned off"
        }
        RoleHint::Is(Role::Ignore) => "ignored",
        RoleHint::Is(Role::Wall | Role::Beam) => "an end, or a line with none beside it",
        RoleHint::Unknown => "its layer has no role",
        _ if stroke.is_closed => OFF_SLAB,
        _ => "not on the edge of a closed shape",
    })
}

/// A part of the slab of another thickness, with that thickness if the file gives it.
type Zone = (Polygon, Option<f64>);

pub struct Floor {
    pub outline: Polygon,
    pub openings: Vec<Polygon>,
    pub drops: Vec<Zone>,
    pub thickness: Option<f64>,
    pub supports: Supports,
}

/// Interprets a sheet with one set of roles and one unit, and records what became of each stroke.
pub struct Interpreter<'a> {
    sheet: &'a Sheet,
    scale: f64,
    gap: f64,
    pub role_hints: Vec<RoleHint>,
    /// The strokes and the layers that the engineer gave a role.
    picked: HashSet<usize>,
    chosen_layers: Vec<bool>,
    pub usages: Vec<Usage>,
    adjustments: Vec<(Adjustment, Point, f64)>,
    pub notices: Vec<Diagnostic>,
    /// The strokes that had too many intersections to be traced into shapes.
    untraced: HashSet<usize>,
    /// The closed shapes on layers with no known role. They are found when first needed.
    unnamed: Option<Vec<Ring>>,
}

/// The floors that a sheet shows, and the one that is taken.
pub struct Floors {
    pub outlines: Vec<Polygon>,
    pub taken: Option<(usize, Floor)>,
}

impl<'a> Interpreter<'a> {
    /// `layers` has the role that was chosen for each layer, if any, and `shapes` those for single strokes.
    pub fn new(sheet: &'a Sheet, layers: &[Option<Role>], shapes: &[(usize, Role)]) -> Self {
        let role_hint = |stroke: &super::sheet::Stroke| {
            layers[stroke.layer].map_or(stroke.role_hint, RoleHint::Is)
        };
        let mut role_hints: Vec<RoleHint> = sheet.strokes.iter().map(role_hint).collect();
        let shapes = shapes.iter().filter(|shape| shape.0 < sheet.strokes.len());
        shapes.clone().for_each(|&(id, role)| role_hints[id] = RoleHint::Is(role));
        Self {
            sheet,
            scale: 1.0,
            gap: GAP,
            usages: role_hints
                .iter()
                .enumerate()
                .map(|(id, &hint)| unused(sheet, id, hint))
                .collect(),
            role_hints,
            picked: shapes.map(|shape| shape.0).collect(),
            chosen_layers: layers.iter().map(Option::is_some).collect(),
            adjustments: Vec::new(),
            notices: Vec::new(),
            untraced: HashSet::new(),
            unnamed: None,
        }
    }

    /// `scale` is the mm in a unit, `size` about how many units the floor is long, and `wanted` a floor's index.
    pub fn read(&mut self, scale: f64, size: f64, wanted: Option<usize>) -> Floors {
        (self.scale, self.gap) = (scale, GAP.min(size * scale / 100.0));
        self.sort_mixed_layers();
        let mut supports = self.supports();
        let (floors, rest) = self.outlines(&supports);
        let outlines = floors.iter().map(|floor| floor.region[0].clone()).collect();
        let wanted = wanted.filter(|&index| index < floors.len());
        let Some(index) = wanted.or_else(|| self.likeliest(&floors, &supports)) else {
            return Floors { outlines, taken: None };
        };
        let floor = &floors[index];
        for ring in floors.iter().flat_map(|floor| &floor.parts).chain(&rest) {
            self.leave(&ring.strokes, OFF_SLAB);
        }
        let guessed = self.guess(floor, rest, &mut supports);
        let (drops, too_thin) = self.drops(floor, guessed.drops);
        let openings = self.openings(floor, guessed.openings, too_thin);
        for part in &floor.parts {
            self.take(&part.strokes, Role::Slab);
            self.note_gap(part);
        }
        self.explain(floor);
        let thickness =
            floor.parts.first().and_then(|part| self.solid(part.strokes[0])).map(|s| s.depth);
        let (mut slab, tolerance) = self.simplified_slab(&floor.region[0], &openings);
        let origin = bounds(slab.outline.iter().copied()).0;
        slab.outline = self.untouched(slab.outline, origin);
        let mut drops: Vec<_> = drops
            .into_iter()
            .map(|(polygon, depth)| (simplified(&polygon, tolerance), depth))
            .collect();
        drops.retain(|drop| drop.0.len() > 2);
        drops
            .iter_mut()
            .for_each(|drop| drop.0 = self.untouched(std::mem::take(&mut drop.0), origin));
        let supports = self.fit_to_slab(supports, &slab);
        self.drop_islands(&slab.outline, &mut slab.openings, &supports);
        slab.openings =
            slab.openings.into_iter().map(|opening| self.untouched(opening, origin)).collect();
        self.report_adjustments(&slab);
        let Slab { outline, openings, .. } = slab;
        Floors {
            outlines,
            taken: Some((index, Floor { outline, openings, drops, thickness, supports })),
        }
    }

    fn explain(&mut self, floor: &outlines::Outline) {
        let hint = "give the slab's own outline the role of slab, or move the corners afterwards";
        let message = match floor.parts.first() {
            None => "no outline was found, so one is drawn around the supports".into(),
            Some(part) if self.role_hints[part.strokes[0]] == RoleHint::Is(Role::Slab) => return,
            Some(part) => {
                let layer = &self.sheet.layers[self.layer_of(part)].name;
                format!("no layer names a slab, so its outline is taken from layer \"{layer}\"")
            }
        };
        self.notices.push(Diagnostic::new("outline_assumed", "slab.outline", message, hint));
    }

    /// The slab with no more corners than a model can have, and how far its sides may have moved.
    fn simplified_slab(&mut self, outline: &Polygon, openings: &[Polygon]) -> (Slab, f64) {
        let mut tolerance = self.gap / 50.0;
        loop {
            let simplify = |polygon: &Polygon| simplified(polygon, tolerance);
            // A joint may be narrower than the tolerance.
            let kept = |polygon: &Polygon| {
                Some(simplify(polygon)).filter(|p| p.len() > 2).unwrap_or(polygon.clone())
            };
            let (outline, openings) = (kept(outline), openings.iter().map(kept).collect());
            let slab = Slab { outline, openings, thickness: 0.0, zones: Vec::new() };
            if slab.edges().count() <= 2000 || tolerance > self.gap {
                if tolerance > self.gap / 10.0 {
                    let message =
                        format!("curves are straightened by up to {} mm", figures(tolerance, 2));
                    self.notices.push(Diagnostic::new(
                        "simplified",
                        "slab",
                        message,
                        "check the edges",
                    ));
                }
                return (slab, tolerance);
            }
            tolerance *= 2.0;
        }
    }

    fn strokes(&self, role_hint: RoleHint) -> Vec<usize> {
        (0..self.role_hints.len()).filter(|&id| self.role_hints[id] == role_hint).collect()
    }

    fn points(&self, id: usize) -> Polygon {
        self.sheet.strokes[id].points.iter().map(|p| p * self.scale).collect()
    }

    fn solid(&self, id: usize) -> Option<Solid> {
        self.sheet.strokes[id].solid.map(|solid| solid.scaled(self.scale))
    }

    /// Gives a role to strokes whose layer's name did not settle one.
    fn assign(&mut self, strokes: &[usize], role_hint: RoleHint) {
        for &id in strokes {
            (self.role_hints[id], self.usages[id]) = (role_hint, unused(self.sheet, id, role_hint));
        }
    }

    fn layer_of(&self, ring: &Ring) -> usize {
        self.sheet.strokes[ring.strokes[0]].layer
    }

    fn is_chosen(&self, id: usize) -> bool {
        self.picked.contains(&id) || self.chosen_layers[self.sheet.strokes[id].layer]
    }

    fn rings(&mut self, strokes: &[usize], gap: f64) -> Vec<Ring> {
        let (found, is_complete) = rings(self.sheet, strokes, self.scale, gap);
        if !is_complete {
            self.leave(strokes, TOO_COMPLEX);
            self.untraced.extend(strokes);
        }
        found
    }

    /// The closed shapes on layers with no known role. Lines are joined only within a layer.
    fn unnamed(&mut self) -> Vec<Ring> {
        if self.unnamed.is_none() {
            let mut layers = BTreeMap::<usize, Vec<usize>>::new();
            // A small shape that crosses itself is a symbol, but a large one may be the slab.
            let is_large = |&id: &usize| {
                let (low, high) = bounds(self.sheet.strokes[id].points.iter().copied());
                (high - low).min() * self.scale > SMALLEST_FLOOR
            };
            let (mut large, mut rest): (Vec<_>, Vec<_>) =
                self.strokes(RoleHint::Unknown).into_iter().partition(is_large);
            let mut rings = self.uncross(&mut large);
            rest.extend(large);
            rest.sort_unstable();
            for id in rest {
                layers.entry(self.sheet.strokes[id].layer).or_default().push(id);
            }
            rings.extend(layers.values().flat_map(|ids| self.rings(ids, self.gap)));
            self.unnamed = Some(rings);
        }
        self.unnamed.clone().unwrap_or_default()
    }

    fn take(&mut self, strokes: &[usize], role: Role) {
        strokes.iter().for_each(|&id| self.usages[id] = Usage::Used(role));
    }

    /// A stroke that also bounds something that is used stays used.
    fn leave(&mut self, strokes: &[usize], reason: &'static str) {
        for &id in strokes {
            if let Usage::Left(why) = &mut self.usages[id] {
                *why = reason;
            }
        }
    }

    fn note(&mut self, adjustment: Adjustment, at: Point, amount: f64) {
        self.adjustments.push((adjustment, at, amount));
    }

    fn note_gap(&mut self, ring: &Ring) {
        if ring.gap > 0.0 {
            self.note(Adjustment::Gap, ring.points[0], ring.gap);
        }
    }

    /// Adds one notice for each kind of adjustment on this floor.
    fn report_adjustments(&mut self, slab: &Slab) {
        let (window, mut kinds) = (fitting::Vicinity::around(slab), BTreeMap::new());
        for &(adjustment, _, amount) in self.adjustments.iter().filter(|r| window.meets((r.1, r.1)))
        {
            let (count, most) = kinds.entry(adjustment).or_insert((0, 0f64));
            (*count, *most) = (*count + 1, most.max(amount));
        }
        self.notices.extend(
            kinds.into_iter().map(|(adjustment, (count, most))| adjustment.notice(count, most)),
        );
    }

    pub fn left_out(&self) -> Vec<LeftOut> {
        let mut counts = BTreeMap::<(&str, &str), usize>::new();
        for (stroke, usage) in self.sheet.strokes.iter().zip(&self.usages) {
            if let Usage::Left(reason) = usage {
                *counts.entry((&self.sheet.layers[stroke.layer].name, reason)).or_default() += 1;
            }
        }
        for unread in &self.sheet.unread {
            *counts.entry((&unread.layer, &unread.reason)).or_default() += unread.count;
        }
        let entry = |((layer, reason), count): ((&str, &str), usize)| LeftOut {
            layer: layer.into(),
            count,
            reason: reason.into(),
        };
        counts.into_iter().map(entry).collect()
    }
}
