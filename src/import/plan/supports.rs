//! Columns, walls and beams: found in the drawing, and then fitted to the slab.

use super::members::{self, Face, Member, along, length, local};
use super::{Adjustment, Interpreter};
use crate::base::geometry::{self, Point, Segment, left_of, nearest_on, signed_distance};
use crate::base::numeric::{largest, smallest, sorted};
use crate::import::rings::Ring;
use crate::import::shapes::{self, Polygon, Rectangle, area};
use crate::import::sheet::{Role, RoleHint, Solid};
use crate::model::Slab;
use std::collections::{BTreeMap, HashSet};

/// In mm: the least that can carry a floor, and the widest wall and beam that two lines may stand for.
const THINNEST: f64 = 75.0;
const WIDEST_WALL: f64 = 800.0;
const WIDEST_BEAM: f64 = 1200.0;
/// The longest side of a shape that is taken for a column without being named one, and with.
const USUAL_COLUMN: f64 = 1000.0;
const LONGEST_COLUMN: f64 = 3000.0;
/// The width of what is drawn as one line.
pub const WALL: f64 = 200.0;
pub const BEAM: f64 = 300.0;
const MOST_MEMBERS: usize = 20_000;

#[derive(Debug, Clone)]
pub struct Column {
    pub shape: Rectangle,
    pub is_round: bool,
    /// Drawn as neither a rectangle nor a circle.
    pub is_reshaped: bool,
    pub strokes: Vec<usize>,
    pub solid: Option<Solid>,
}

impl Column {
    /// Any other shape becomes a rectangle with the perimeter of its convex hull, which is what governs punching.
    pub fn new(ring: &Ring, solid: Option<Solid>) -> Self {
        let (mut shape, circle) = (Rectangle::around(&ring.points), shapes::circle(&ring.points));
        let is_reshaped = circle.is_none() && !shape.is_filled_by(&ring.points);
        if let Some((centre, diameter)) = circle {
            shape = Rectangle { centre, size: Point::repeat(diameter), angle: 0.0 };
        } else if is_reshaped {
            let girth = geometry::girth(&geometry::hull(ring.points.clone()));
            shape.size *= girth / (2.0 * shape.size.sum());
        }
        Self {
            shape,
            is_round: circle.is_some(),
            is_reshaped,
            strokes: ring.strokes.clone(),
            solid,
        }
    }

    /// Whether it would be taken for a column on a layer with no known role.
    pub fn is_usual(&self) -> bool {
        let size = self.shape.size;
        !self.is_reshaped
            && size.min() >= THINNEST
            && size.max() <= USUAL_COLUMN.min(5.0 * size.min()) + 0.5
    }

    pub fn footprint(&self) -> Polygon {
        match self.is_round {
            true => geometry::circle(self.shape.centre, self.shape.size.x, 24),
            false => geometry::rectangle(self.shape.centre, self.shape.size, self.shape.angle),
        }
    }
}

#[derive(Default)]
pub struct Supports {
    pub columns: Vec<Column>,
    pub walls: Vec<Member>,
    pub beams: Vec<Member>,
}

impl Interpreter<'_> {
    pub(super) fn supports(&mut self) -> Supports {
        let (mut found, mut walls) = (Supports::default(), Vec::new());
        for ring in self.rings(&self.strokes(RoleHint::Is(Role::Column)), self.gap) {
            let mut column = Column::new(&ring, self.solid(ring.strokes[0]));
            // A filled disc is drawn as a circle of half its size, with a wide pen.
            let pen = self.sheet.strokes[ring.strokes[0]].width * self.scale;
            if column.is_round && pen > column.shape.size.x / 2.0 {
                column.shape.size.add_scalar_mut(pen);
            }
            let size = column.shape.size;
            // An angle or a channel of some size is a core.
            let is_core = column.is_reshaped
                && size.max() > USUAL_COLUMN
                && area(&ring.points) < 0.7 * size.product();
            if size.min() < THINNEST {
                self.leave(&ring.strokes, "too small for a column");
            } else if is_core || size.max() > LONGEST_COLUMN {
                self.leave(&ring.strokes, "too large for a column");
                walls.extend(ring.strokes);
            } else {
                self.note_gap(&ring);
                found.columns.push(column);
            }
        }
        for id in self.strokes(RoleHint::Is(Role::Wall)) {
            let points = self.points(id);
            let pier = (self.sheet.strokes[id].is_closed && self.sheet.strokes[id].width == 0.0)
                .then(|| {
                    let ring =
                        Ring { points: shapes::anticlockwise(points), strokes: vec![id], gap: 0.0 };
                    Column::new(&ring, self.solid(id))
                });
            // A larger square may be the inside of a duct.
            let is_compact =
                |c: &Column| c.shape.size.max() <= (1.5 * c.shape.size.min()).min(600.0);
            match pier.filter(|pier| pier.is_usual() && is_compact(pier)) {
                Some(pier) => found.columns.push(pier),
                None => walls.push(id),
            }
        }
        found.walls = self.members(&walls, WIDEST_WALL, WALL);
        found.beams = self.members(&self.strokes(RoleHint::Is(Role::Beam)), WIDEST_BEAM, BEAM);
        found
    }

    fn faces(&self, id: usize) -> Vec<Face> {
        let stroke = &self.sheet.strokes[id];
        let mut points = self.points(id);
        if stroke.is_closed {
            points = shapes::simplified(&points, 0.1);
            points.push(points[0]);
        }
        let lines: Vec<Segment> = points
            .windows(2)
            .map(|pair| (pair[0], pair[1]))
            .filter(|&line| length(line) > 1.0)
            .collect();
        let bends = |i: usize, j: usize| {
            lines
                .get(j)
                .is_some_and(|&next| (0.95..0.99999).contains(&along(lines[i]).dot(&along(next))))
        };
        let is_chord = |i: usize| bends(i, i + 1) || bends(i, i.wrapping_sub(1));
        (0..lines.len())
            .map(|i| Face { line: lines[i], stroke: id, is_chord: is_chord(i) })
            .collect()
    }

    /// A wide polyline, or a rectangle that is too wide to be found from its faces.
    fn whole_members(&self, id: usize, widest: f64) -> Vec<Member> {
        let (stroke, solid) = (&self.sheet.strokes[id], self.solid(id));
        let member = |line, width| Member { line, width, strokes: vec![id], solid };
        if stroke.width * self.scale >= THINNEST {
            return self
                .faces(id)
                .iter()
                .map(|f| member(f.line, stroke.width * self.scale))
                .collect();
        }
        let points = self.points(id);
        let is_band = |shape: &Rectangle| {
            let (short, long) = (shape.size.min(), shape.size.max());
            let is_beam = widest == WIDEST_BEAM && short <= 2.5 * widest && long >= 2.0 * short;
            shape.is_filled_by(&points) && (solid.is_some() || is_beam)
        };
        let shape = stroke.is_closed.then(|| Rectangle::around(&points)).filter(is_band);
        shape.map(|shape| member(shape.axis(), shape.size.min())).into_iter().collect()
    }

    fn members(&mut self, strokes: &[usize], widest: f64, usual: f64) -> Vec<Member> {
        let (mut found, mut groups) = (Vec::new(), BTreeMap::<Option<u32>, Vec<Face>>::new());
        for &id in strokes {
            let whole = self.whole_members(id, widest);
            if whole.is_empty() {
                groups
                    .entry(self.solid(id).map(|solid| solid.element))
                    .or_default()
                    .extend(self.faces(id));
            }
            found.extend(whole);
        }
        for faces in groups.values().filter(|faces| !faces.is_empty()) {
            let solid = self.solid(faces[0].stroke);
            let Some(paired) = members::paired(faces, widest) else {
                self.leave(strokes, super::TOO_COMPLEX);
                return Vec::new();
            };
            found.extend(paired.into_iter().map(|member| Member { solid, ..member }));
        }
        let single = self.single_lines(&found, groups.remove(&None).unwrap_or_default(), usual);
        found.extend(single);
        if found.len() > MOST_MEMBERS {
            self.leave(strokes, super::TOO_COMPLEX);
            return Vec::new();
        }
        let (thick, thin): (Vec<_>, Vec<_>) =
            members::merged(found).into_iter().partition(|member| member.width >= THINNEST);
        thin.iter().for_each(|member| self.leave(&member.strokes, "too thin to carry a floor"));
        thick
    }

    /// Lines with no partner are axes where that is how their layer is drawn, or where they were picked.
    fn single_lines(&mut self, found: &[Member], faces: Vec<Face>, width: f64) -> Vec<Member> {
        let used: HashSet<usize> =
            found.iter().flat_map(|member| member.strokes.iter().copied()).collect();
        let mut lead = vec![0.0; self.sheet.layers.len()];
        for face in &faces {
            let sign = if used.contains(&face.stroke) { -2.0 } else { 1.0 };
            lead[self.sheet.strokes[face.stroke].layer] += sign * length(face.line);
        }
        let mut axes = Vec::new();
        for Face { line, stroke, is_chord } in faces {
            let is_axis =
                self.picked.contains(&stroke) || lead[self.sheet.strokes[stroke].layer] > 0.0;
            if is_axis && !used.contains(&stroke) && (is_chord || length(line) > 2.0 * width) {
                self.note(Adjustment::SingleLine, line.0, 0.0);
                axes.push(Member { line, width, strokes: vec![stroke], solid: None });
            }
        }
        axes
    }

    /// The supports that are under a slab, each once, and cut to its edges.
    pub(super) fn fit_to_slab(&mut self, found: Supports, slab: &Slab) -> Supports {
        let columns = self.fit_columns(found.columns, slab);
        let mut walls = self.under_edges(found.walls, slab);
        let count = walls.len();
        members::join(&mut walls, count, self.gap);
        let mut beams = self.under_edges(found.beams, slab);
        let count = beams.len();
        beams.extend(walls.iter().cloned());
        members::join(&mut beams, count, self.gap);
        beams.truncate(count);
        for beam in &mut beams {
            let line = beam.line;
            let centred = |end: Point| {
                let reaches =
                    |column: &&Column| signed_distance(end, &column.footprint()) <= self.gap;
                let column = columns
                    .iter()
                    .filter(|c| (c.shape.centre - end).norm() < LONGEST_COLUMN)
                    .find(reaches);
                column.map_or(end, |c| line.0 + along(line) * local(line, c.shape.centre).x)
            };
            beam.line = Some((centred(line.0), centred(line.1)))
                .filter(|&to| length(to) > beam.width)
                .unwrap_or(line);
        }
        Supports {
            columns,
            walls: self.cut_to(walls, slab, Role::Wall),
            beams: self.cut_to(beams, slab, Role::Beam),
        }
    }

    fn fit_columns(&mut self, columns: Vec<Column>, slab: &Slab) -> Vec<Column> {
        let (mut kept, window): (Vec<Column>, _) = (Vec::new(), Vicinity::around(slab));
        for mut column in sorted(&columns, |column| -column.shape.size.product()) {
            let (centre, size) = (column.shape.centre, column.shape.size);
            let edge = || {
                smallest(slab.edges().map(|edge| nearest_on(centre, edge)), |p| (p - centre).norm())
            };
            let position = match window.meets((centre, centre)) {
                true if slab.contains(centre) => Some(centre),
                true => edge().filter(|&p| signed_distance(p, &column.footprint()) < -1.0),
                false => None,
            };
            let Some(position) = position.filter(|_| kept.len() < MOST_MEMBERS / 4) else {
                self.leave(&column.strokes, super::OFF_SLAB);
                continue;
            };
            column.shape.centre = position;
            let overlaps = |other: &Column| {
                (other.shape.centre - position).norm()
                    < (other.shape.size.norm() + size.norm()) / 2.0
                    && area(&geometry::clip(&column.footprint(), &other.footprint())) > 1.0
            };
            if let Some(twin) = kept.iter().position(overlaps) {
                // The larger of two on different layers is the casing of the smaller. One far larger,
                // about the same centre, is its head or its base.
                let layer = |column: &Column| self.sheet.strokes[column.strokes[0]].layer;
                let outer = kept[twin].shape;
                let share = size.product() / outer.size.product();
                let is_cased = layer(&column) != layer(&kept[twin]) && (0.4..0.99).contains(&share);
                let is_headed = share < 0.4
                    && !column.is_reshaped
                    && size.min() >= 2.0 * THINNEST
                    && (outer.centre - position).norm() < size.min() / 2.0;
                if (is_cased || is_headed) && column.solid.is_none() {
                    std::mem::swap(&mut column, &mut kept[twin]);
                }
                self.leave(&column.strokes, super::TWICE);
                self.note(Adjustment::Duplicate, position, 0.0);
                continue;
            }
            if (position - centre).norm() > 1.0 {
                self.note(Adjustment::Moved, position, (position - centre).norm());
            }
            if column.is_reshaped {
                self.note(Adjustment::Reshaped, position, 0.0);
            }
            kept.push(column);
        }
        kept.iter().for_each(|column| self.take(&column.strokes, Role::Column));
        sorted(&sorted(&kept, |c| c.shape.centre.y), |c| (c.shape.centre.x / 10.0).round())
    }

    /// A slab that is drawn to the near face of a wall still bears on it, so the axis moves to its edge.
    fn under_edges(&mut self, mut members: Vec<Member>, slab: &Slab) -> Vec<Member> {
        let window = Vicinity::around(slab);
        members.iter().for_each(|member| self.leave(&member.strokes, super::OFF_SLAB));
        members.retain(|member| window.meets(member.line));
        for member in &mut members {
            let line = member.line;
            let beside = |(a, b): Segment| {
                let (p, q) = (local(line, a), local(line, b));
                let (start, end) = (p.x.min(q.x).max(0.0), p.x.max(q.x).min(length(line)));
                let is_along = (p.y - q.y).abs() < 0.002 * (p.x - q.x).abs()
                    && end - start > 0.3 * length(line).min((b - a).norm());
                let is_near = p.y.abs() <= member.width / 2.0 + self.gap;
                let is_off = || !slab.contains(line.0 + along(line) * (start + end) / 2.0);
                (is_along && is_near && is_off()).then_some(((a, b), end - start))
            };
            if let Some((edge, _)) = largest(slab.edges().filter_map(beside), |found| found.1) {
                let on_edge = |p: Point| p - left_of(along(edge)) * local(edge, p).y;
                member.line = (on_edge(line.0), on_edge(line.1));
                let moved = (member.line.0 - line.0).norm();
                if moved > 1.0 {
                    self.note(Adjustment::Moved, member.line.0, moved);
                }
            }
        }
        members
    }

    fn cut_to(&mut self, members: Vec<Member>, slab: &Slab, role: Role) -> Vec<Member> {
        let mut kept = Vec::new();
        for member in members {
            let mut lines: Vec<Segment> = Vec::new();
            for (a, b) in geometry::cut(member.line, slab.edges()) {
                match lines.last_mut() {
                    _ if slab.signed_distance((a + b) / 2.0) > 0.5 => {}
                    Some(last) if last.1 == a => last.1 = b,
                    _ => lines.push((a, b)),
                }
            }
            lines.retain(|&line| length(line) >= member.width.min(length(member.line)) - 1.0);
            let lost = length(member.line) - lines.iter().copied().map(length).sum::<f64>();
            if let Some(first) = lines.first() {
                self.take(&member.strokes, role);
                if lost > member.width {
                    self.note(Adjustment::Trimmed, first.0, lost);
                }
            }
            kept.extend(lines.into_iter().map(|line| Member { line, ..member.clone() }));
        }
        kept
    }
}

/// A slab's bounding box with a margin, outside which no support can touch it.
pub struct Vicinity(Point, Point);

impl Vicinity {
    pub fn around(slab: &Slab) -> Self {
        let (low, high) = geometry::bounds(slab.outline.iter().copied());
        Self(low.add_scalar(-LONGEST_COLUMN / 2.0), high.add_scalar(LONGEST_COLUMN / 2.0))
    }

    pub fn meets(&self, (a, b): Segment) -> bool {
        (a.inf(&b) - self.1).max() <= 0.0 && (self.0 - a.sup(&b)).max() <= 0.0
    }
}
