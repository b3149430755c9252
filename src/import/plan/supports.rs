//! Columns, walls and beams: as the drawing shows them.

use super::fitting::Vicinity;
use super::members::{self, Face, Member, along, length, local};
use super::{Adjustment, Interpreter};
use crate::base::geometry::{self, Point, Segment, left_of, signed_distance};
use crate::base::numeric::smallest;
use crate::import::rings::Ring;
use crate::import::shapes::{self, Polygon, Rectangle, area};
use crate::import::sheet::{Role, RoleHint, Solid};
use crate::mesh::SpatialIndex;
use crate::model::Slab;
use std::collections::{BTreeMap, HashSet};

/// In mm: the least that can carry a floor, and the widest wall and beam that two lines may stand for.
pub const THINNEST: f64 = 75.0;
const WIDEST_WALL: f64 = 800.0;
const WIDEST_BEAM: f64 = 1200.0;
/// The longest side of a shape that is taken for a column without being named one, and with.
const USUAL_COLUMN: f64 = 1000.0;
pub const LONGEST_COLUMN: f64 = 3000.0;
/// The width of what is drawn as one line.
const WALL: f64 = 200.0;
pub const BEAM: f64 = 300.0;
/// The side of a column that is drawn as a point. It is small, so that punching is not understated.
pub const ASSUMED_COLUMN: f64 = 300.0;
/// The largest inside of a ring of walls that is a duct and not a room.
const LARGEST_DUCT: f64 = 1500.0;
pub const MOST_MEMBERS: usize = 20_000;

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
    /// Lines of beams that have no partner. The slab's edge may turn out to be their other face.
    pub lone_beam_faces: Vec<LoneFace>,
    /// The insides of small rings of wall.
    pub ducts: Vec<Ring>,
}

/// A line of a wall or a beam with no other beside it.
pub struct LoneFace {
    face: Face,
    /// Its layer is drawn in single lines, or it was picked by itself.
    is_axis: bool,
    /// Its layer also has members that are drawn by both faces.
    is_among_pairs: bool,
}

impl Interpreter<'_> {
    pub(super) fn supports(&mut self) -> Supports {
        let (mut found, mut walls) = (Supports::default(), Vec::new());
        for ring in self.column_rings() {
            let mut column = Column::new(&ring, self.solid(ring.strokes[0]));
            // A filled column is drawn as a closed shape of half its size, with a wide pen.
            let stroke = &self.sheet.strokes[ring.strokes[0]];
            if stroke.is_closed && stroke.width * self.scale > column.shape.size.min() / 2.0 {
                column.shape.size.add_scalar_mut(stroke.width * self.scale);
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
        self.add_point_columns(&mut found.columns);
        walls.extend(self.separate_piers(&mut found));
        let (paired, lone) = self.members(&walls, WIDEST_WALL);
        let axes = lone.iter().filter_map(|line| self.axis(line, WALL)).collect();
        found.walls = self.merged([paired, axes].concat(), &walls);
        (found.beams, found.lone_beam_faces) =
            self.members(&self.strokes(RoleHint::Is(Role::Beam)), WIDEST_BEAM);
        found
    }

    /// The closed shapes on layers of columns, and the areas that wide lines there cover.
    fn column_rings(&mut self) -> Vec<Ring> {
        let is_wide = |&id: &usize| {
            let stroke = &self.sheet.strokes[id];
            !stroke.is_closed && stroke.points.len() <= 4 && stroke.width * self.scale >= THINNEST
        };
        let (wide, thin): (Vec<usize>, Vec<usize>) =
            self.strokes(RoleHint::Is(Role::Column)).into_iter().partition(is_wide);
        let mut rings = self.rings(&thin, self.gap);
        for id in wide {
            let half = self.sheet.strokes[id].width * self.scale / 2.0;
            let bands: Vec<Polygon> =
                self.faces(id).iter().map(|face| geometry::band(face.line, [half; 2])).collect();
            let ring = |mut region: Vec<Polygon>| Ring {
                points: region.swap_remove(0),
                strokes: vec![id],
                gap: 0.0,
            };
            rings.extend(shapes::union(&bands).into_iter().map(ring));
        }
        rings
    }

    /// A point is a column, unless it only marks one that is drawn.
    fn add_point_columns(&mut self, columns: &mut Vec<Column>) {
        let drawn = SpatialIndex::of_boxes(
            columns.iter().map(|column| geometry::bounds(column.footprint())),
        );
        for id in self.strokes(RoleHint::Is(Role::Column)) {
            let centre = self.points(id)[0];
            if !self.sheet.strokes[id].is_point() {
                continue;
            } else if !drawn.along((centre, centre), ASSUMED_COLUMN).is_empty() {
                self.leave(&[id], super::TWICE);
                continue;
            }
            self.note(Adjustment::PointColumn, centre, ASSUMED_COLUMN);
            let shape = Rectangle { centre, size: Point::repeat(ASSUMED_COLUMN), angle: 0.0 };
            columns.push(Column {
                shape,
                is_round: false,
                is_reshaped: false,
                strokes: vec![id],
                solid: None,
            });
        }
    }

    /// Finds the piers and the ducts among the closed shapes on layers of walls. Returns the strokes of the walls.
    fn separate_piers(&mut self, found: &mut Supports) -> Vec<usize> {
        let mut walls = self.strokes(RoleHint::Is(Role::Wall));
        let small = walls
            .iter()
            .filter(|&&id| self.sheet.strokes[id].is_closed && self.sheet.strokes[id].width == 0.0);
        let small: Vec<(Ring, Column)> = small
            .map(|&id| Ring {
                points: shapes::anticlockwise(self.points(id)),
                strokes: vec![id],
                gap: 0.0,
            })
            .map(|ring| (Column::new(&ring, self.solid(ring.strokes[0])), ring))
            .filter(|(it, _)| !it.is_reshaped && it.shape.size.max() <= LARGEST_DUCT + WIDEST_WALL)
            .map(|(column, ring)| (ring, column))
            .take(MOST_MEMBERS)
            .collect();
        let index = SpatialIndex::of_boxes(
            small.iter().map(|it| geometry::bounds(it.0.points.iter().copied())),
        );
        let mut piers = HashSet::new();
        for (ring, column) in &small {
            let Rectangle { centre, size, .. } = column.shape;
            let encloses = |outer: &Ring| {
                ring.points.iter().all(|&p| signed_distance(p, &outer.points) <= -THINNEST)
            };
            if size.max() <= LARGEST_DUCT
                && size.min() >= 2.0 * THINNEST
                && index.at(centre).take(50).any(|i| encloses(&small[i].0))
            {
                self.note(Adjustment::GuessedOpening, centre, 0.0);
                found.ducts.push(ring.clone());
            } else if column.is_usual() && size.max() <= (1.5 * size.min()).min(600.0) {
                found.columns.push(column.clone());
                piers.insert(ring.strokes[0]);
            }
        }
        walls.retain(|id| !piers.contains(id));
        walls
    }

    pub(super) fn faces(&self, id: usize) -> Vec<Face> {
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

    /// The members that are drawn with their widths, and the lines that are left over.
    fn members(&mut self, strokes: &[usize], widest: f64) -> (Vec<Member>, Vec<LoneFace>) {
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
                return (Vec::new(), Vec::new());
            };
            found.extend(paired.into_iter().map(|member| Member { solid, ..member }));
        }
        let lone = self.lone_faces(&found, groups.remove(&None).unwrap_or_default());
        (found, lone)
    }

    /// The members without their overlaps, and without those that are too thin.
    pub(super) fn merged(&mut self, found: Vec<Member>, strokes: &[usize]) -> Vec<Member> {
        if found.len() > MOST_MEMBERS {
            self.leave(strokes, super::TOO_COMPLEX);
            return Vec::new();
        }
        let (thick, thin): (Vec<_>, Vec<_>) =
            members::merged(found).into_iter().partition(|member| member.width >= THINNEST);
        thin.iter().for_each(|member| self.leave(&member.strokes, "too thin to carry a floor"));
        thick
    }

    fn lone_faces(&self, found: &[Member], mut faces: Vec<Face>) -> Vec<LoneFace> {
        let used: HashSet<usize> =
            found.iter().flat_map(|member| member.strokes.iter().copied()).collect();
        // A layer is drawn in single lines if they are over twice as long as its paired ones.
        let mut surplus = vec![0.0; self.sheet.layers.len()];
        for face in &faces {
            let sign = if used.contains(&face.stroke) { -2.0 } else { 1.0 };
            surplus[self.sheet.strokes[face.stroke].layer] += sign * length(face.line);
        }
        let has_pairs: HashSet<usize> =
            used.iter().map(|&id| self.sheet.strokes[id].layer).collect();
        faces.retain(|face| !used.contains(&face.stroke));
        let is_axis =
            |id: usize| self.picked.contains(&id) || surplus[self.sheet.strokes[id].layer] > 0.0;
        faces
            .into_iter()
            .map(|face| LoneFace {
                is_axis: is_axis(face.stroke),
                is_among_pairs: has_pairs.contains(&self.sheet.strokes[face.stroke].layer),
                face,
            })
            .collect()
    }

    /// The member of which a line is the axis, if it is one.
    pub(super) fn axis(&mut self, lone: &LoneFace, width: f64) -> Option<Member> {
        let Face { line, stroke, is_chord } = lone.face;
        (lone.is_axis && (is_chord || length(line) > 2.0 * width)).then(|| {
            self.note(Adjustment::SingleLine, line.0, 0.0);
            Member { line, width, strokes: vec![stroke], solid: None }
        })
    }

    /// The beam between a line and an edge of the slab that runs beside it, which hides its outer face.
    pub(super) fn edge_beam(
        &mut self,
        lone: &LoneFace,
        slab: &Slab,
        columns: &[Column],
    ) -> Option<Member> {
        let line = lone.face.line;
        Vicinity::around(slab).meets(line).then_some(())?;
        let offset = |(a, b): Segment| {
            let (p, q) = (local(line, a), local(line, b));
            let shared = p.x.max(q.x).min(length(line)) - p.x.min(q.x).max(0.0);
            let is_beside =
                (p.y - q.y).abs() < 0.002 * (p.x - q.x).abs() && shared > 0.8 * length(line);
            Some(p.y)
                .filter(|y| is_beside && (2.0 * THINNEST - 1.0..=WIDEST_BEAM).contains(&y.abs()))
        };
        let offset = smallest(slab.edges().filter_map(offset), |offset| offset.abs())?;
        let shift = left_of(along(line)) * offset / 2.0;
        let axis = (line.0 + shift, line.1 + shift);
        // Where all beams are single lines, this one is a face only if that puts it nearer its columns' centres.
        let near = || {
            columns
                .iter()
                .filter(|it| geometry::distance_to(it.shape.centre, line) < it.shape.size.max())
        };
        let misfit =
            |line: Segment| near().map(|it| local(line, it.shape.centre).y.abs()).sum::<f64>();
        let is_face = lone.is_among_pairs || misfit(axis) < misfit(line);
        (is_face && length(line) > 2.0 * offset.abs() && slab.contains((axis.0 + axis.1) / 2.0))
            .then(|| {
                self.note(Adjustment::EdgeBeam, axis.0, 0.0);
                Member {
                    line: axis,
                    width: offset.abs(),
                    strokes: vec![lone.face.stroke],
                    solid: None,
                }
            })
    }
}
