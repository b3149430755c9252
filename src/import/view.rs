//! What the import view draws and picks. Places are in the drawing's unit, from its middle.

use super::curves::Point3;
use super::plan::{Member, Offer, Usage};
use super::rings::rings;
use super::sheet::{ElementBody, Role, RoleHint, Sheet};
use super::{Attempt, Drawing, Import, ImportOptions, units};
use crate::base::Diagnostic;
use crate::base::geometry::{self, Point, Segment, bounds, distance_to};
use crate::base::numeric::smallest;
use crate::base::units::Kind;
use crate::mesh::SpatialIndex;
use schemars::JsonSchema;
use serde::Serialize;
use std::collections::HashMap;

/// The most lines that one click gathers into a shape.
const MOST_PICKED: usize = 1000;

type Corners = Vec<[f64; 2]>;

/// A part of the resulting slab.
#[derive(Serialize, JsonSchema)]
pub struct Part {
    role: Role,
    corners: Corners,
}

#[derive(Serialize, JsonSchema)]
pub struct Proposal {
    import: Import,
    /// The units to choose from, each with its name in words.
    units: Vec<(&'static str, &'static str)>,
    /// The slab's size and what it has, in words.
    size: String,
    contents: String,
    parts: Vec<Part>,
    /// The outline of every floor on the sheet.
    floors: Vec<Corners>,
    /// Blocks that may be columns.
    offers: Vec<Offer>,
    /// Whether there are solids to show in 3D.
    has_solids: bool,
}

/// The shape under the pointer.
#[derive(Serialize, JsonSchema)]
pub struct Picked {
    strokes: Vec<usize>,
    layer: String,
    role: Role,
    /// Why it is not in the slab, if it is not.
    reason: Option<&'static str>,
}

/// A drawing, and the latest proposal for it.
pub struct Session {
    drawing: Drawing,
    latest: Attempt,
}

fn flattened(lines: impl Iterator<Item = Segment>) -> Vec<f32> {
    lines.flat_map(|(a, b)| [a.x, a.y, b.x, b.y]).map(|x| x as f32).collect()
}

impl Session {
    pub fn new(drawing: Drawing, options: &ImportOptions) -> Result<Self, Diagnostic> {
        Ok(Self { latest: drawing.attempt(options)?, drawing })
    }

    pub fn choose(&mut self, options: &ImportOptions) -> Result<(), Diagnostic> {
        self.latest = self.drawing.attempt(options)?;
        Ok(())
    }

    fn sheet(&self) -> &Sheet {
        &self.drawing.sheets[self.latest.sheet]
    }

    pub fn proposal(&self, shown: crate::base::units::Units) -> Proposal {
        let Attempt { import, scale, found, .. } = &self.latest;
        let corners = |polygon: &[Point]| polygon.iter().map(|p| (p / *scale).into()).collect();
        let mut parts = Vec::new();
        if let Some((_, floor)) = &found.taken {
            let mut add =
                |role, polygon: &[Point]| parts.push(Part { role, corners: corners(polygon) });
            let band = |member: &Member| geometry::band(member.line, [member.width / 2.0; 2]);
            add(Role::Slab, &floor.outline);
            floor.drops.iter().for_each(|drop| add(Role::Drop, &drop.0));
            floor.openings.iter().for_each(|opening| add(Role::Opening, opening));
            floor.supports.beams.iter().for_each(|beam| add(Role::Beam, &band(beam)));
            floor.supports.walls.iter().for_each(|wall| add(Role::Wall, &band(wall)));
            floor.supports.columns.iter().for_each(|column| add(Role::Column, &column.footprint()));
        }
        let mut units: Vec<_> = units::USUAL.iter().map(|usual| usual.0.0).collect();
        units.extend(self.drawing.stated.map(|unit| unit.0).filter(|name| !units.contains(name)));
        let units = units.into_iter().map(|name| (name, units::in_words(name))).collect();
        let [x, y] = import.size.map(|length| shown.show_to(Kind::Span, length, 3));
        let floors = found.outlines.iter().map(|outline| corners(outline)).collect();
        Proposal {
            import: import.clone(),
            units,
            size: format!("{x} × {y}"),
            contents: import.contents(),
            parts,
            floors,
            offers: self.latest.offers.clone(),
            has_solids: !self.sheet().bodies.is_empty(),
        }
    }

    /// The ends of every line on the sheet.
    pub fn lines(&self) -> Vec<f32> {
        flattened(self.sheet().strokes.iter().flat_map(|stroke| stroke.segments()))
    }

    /// For each stroke: how many lines it has, its layer's place in the proposal's list, and the
    /// place of its role among the roles, or 7 if its layer is hidden.
    pub fn strokes(&self) -> Vec<u32> {
        let (sheet, listed) = (self.sheet(), &self.latest.import.layers);
        let place =
            |layer: &super::sheet::Layer| listed.iter().position(|own| own.name == layer.name);
        let places: Vec<usize> =
            sheet.layers.iter().map(|layer| place(layer).unwrap_or(0)).collect();
        let rows = sheet.strokes.iter().enumerate().map(|(id, stroke)| {
            let role = if self.is_shown(id) { self.role(id) as usize } else { Role::ALL.len() };
            [stroke.segments().count(), places[stroke.layer], role].map(|value| value as u32)
        });
        rows.flatten().collect()
    }

    /// Ten numbers for each triangle of the storey's solids: its corners in mm from the middle of the
    /// storey, and the place of its element's role among the roles.
    pub fn solids(&self) -> Vec<f32> {
        let sheet = self.sheet();
        let used = (0..sheet.strokes.len()).filter(|&id| self.role(id) != Role::Ignore);
        let roles: HashMap<u32, Role> =
            used.filter_map(|id| Some((sheet.strokes[id].solid?.element, self.role(id)))).collect();
        let (low, high) =
            bounds(sheet.bodies.iter().flat_map(|it| <[Point; 2]>::from(it.body.bounds())));
        // What runs on through other storeys is cut off, by flattening it against these levels.
        let slabs = || sheet.bodies.iter().filter(|it| it.is_slab).map(|it| it.body.top());
        let top = slabs().reduce(f64::max).unwrap_or(f64::INFINITY);
        let height =
            sheet.strokes.iter().filter_map(|it| it.solid).map(|it| it.depth).fold(0.0, f64::max);
        let bottom =
            if top.is_finite() { top - (height * self.latest.scale).max(3000.0) } else { -top };
        let middle = ((low + high) / 2.0)
            .push(sheet.bodies.first().map_or(0.0, |it| it.body.top().min(top)));
        let mut numbers = Vec::new();
        for ElementBody { element, is_slab, body } in &sheet.bodies {
            let role = if *is_slab {
                Role::Slab
            } else {
                roles.get(element).copied().unwrap_or(Role::Ignore)
            };
            for corners in body.picture() {
                let corners =
                    corners.map(|p| Point3::new(p.x, p.y, p.z.clamp(bottom, top)) - middle);
                numbers.extend(
                    corners.iter().flatten().map(|&x| x as f32).chain([f32::from(role as u8)]),
                );
            }
        }
        numbers
    }

    fn role(&self, id: usize) -> Role {
        match self.latest.usages[id] {
            Usage::Used(role) => role,
            Usage::Left(_) => Role::Ignore,
        }
    }

    fn is_shown(&self, id: usize) -> bool {
        let sheet = self.sheet();
        !sheet.layers[sheet.strokes[id].layer].is_hidden || self.role(id) != Role::Ignore
    }

    /// The open strokes of one layer that are joined end to end with one, if they are not too many.
    fn chain(&self, first: usize, gap: f64) -> Option<Vec<usize>> {
        let strokes = &self.sheet().strokes;
        let is_same_layer =
            |&id: &usize| !strokes[id].is_closed && strokes[id].layer == strokes[first].layer;
        let ends =
            |id: usize| [strokes[id].points[0], strokes[id].points[strokes[id].points.len() - 1]];
        let all: Vec<(usize, Point)> = (0..strokes.len())
            .filter(is_same_layer)
            .flat_map(|id| ends(id).map(|p| (id, p)))
            .collect();
        let index = SpatialIndex::of_lines(&all.iter().map(|&(_, p)| (p, p)).collect::<Vec<_>>());
        let (mut found, mut next) = (vec![first], 0);
        while let Some(&id) = found.get(next) {
            for end in ends(id) {
                for (other, p) in index.along((end, end), gap).into_iter().map(|i| all[i]) {
                    if (p - end).norm() <= gap && !found.contains(&other) {
                        found.push(other);
                        (found.len() <= MOST_PICKED).then_some(())?;
                    }
                }
            }
            next += 1;
        }
        Some(found)
    }

    /// The nearest stroke within `reach`, with the others that close a shape with it. Of strokes
    /// that lie on one another, one that is in use comes first.
    pub fn pick(&self, at: Point, reach: f64) -> Option<Picked> {
        let sheet = self.sheet();
        let distance = |id: usize| {
            sheet.strokes[id].segments().map(|s| distance_to(at, s)).fold(f64::INFINITY, f64::min)
        };
        let near =
            (0..sheet.strokes.len()).filter(|&id| self.is_shown(id) && distance(id) <= reach);
        let penalty = |id: usize| match (self.role(id), sheet.strokes[id].role_hint) {
            (Role::Ignore, RoleHint::Is(Role::Ignore)) => reach / 2.0,
            (Role::Ignore, _) => reach / 4.0,
            _ => 0.0,
        };
        let first = smallest(near, |&id| distance(id) + penalty(id))?;
        let (stroke, role, gap) =
            (&sheet.strokes[first], self.role(first), 10.0 / self.latest.scale);
        // The faces of walls join up through a whole building, so those are picked one at a time.
        let is_face =
            matches!(role, Role::Wall | Role::Beam) || stroke.role_hint == RoleHint::Is(Role::Wall);
        let is_shape = |chain: &Vec<usize>| {
            (chain.len() <= 4 || !is_face) && !rings(sheet, chain, 1.0, gap).0.is_empty()
        };
        let chain = (!stroke.is_closed).then(|| self.chain(first, gap)).flatten().filter(is_shape);
        let reason = match self.latest.usages[first] {
            Usage::Left(reason) => Some(reason),
            Usage::Used(_) => None,
        };
        Some(Picked {
            strokes: chain.unwrap_or(vec![first]),
            layer: sheet.layers[stroke.layer].name.clone(),
            role,
            reason,
        })
    }

    /// The lines on and around the floor, in the model's mm; all of them if there is no floor.
    pub fn underlay(&self) -> Vec<f32> {
        let Attempt { scale, origin, import, .. } = &self.latest;
        let size = Point::from(import.size);
        let window = geometry::rectangle(size / 2.0, size.add_scalar(size.max()), 0.0);
        let shown = self.sheet().strokes.iter().enumerate().filter(|(id, _)| self.is_shown(*id));
        let lines = shown.flat_map(|(_, stroke)| stroke.segments());
        let lines = lines.map(|(a, b)| (a * *scale - origin, b * *scale - origin));
        if import.model.is_null() {
            let low = bounds(lines.clone().map(|line| line.0)).0;
            return flattened(lines.map(|(a, b)| (a - low, b - low)));
        }
        let inside = |(a, b): Segment| {
            geometry::interval((a, b), &window, 0.0).map(|(s, t)| (a.lerp(&b, s), a.lerp(&b, t)))
        };
        flattened(lines.filter_map(inside))
    }
}
