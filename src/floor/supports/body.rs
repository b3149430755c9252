//! One wall, beam or column, however many pieces it is drawn in.

use crate::base::geometry::{self, Point, Segment, distance_to};
use crate::base::numeric::smallest;
use crate::floor::thresholds::HIDDEN_BEAM;
use crate::model::{Beam, ModelFile, Restraint, Slab, Support};

/// Whether a beam stands so little below the slab that it is really a band of bars within it.
pub fn is_hidden(beam: &Beam, slab: &Slab) -> bool {
    beam.depth < HIDDEN_BEAM * slab.thickness_at((beam.from + beam.to) / 2.0)
}

pub fn beam_of(file: &ModelFile, support: usize) -> Option<&Beam> {
    if let Support::Beam(beam) = &file.supports[support] { Some(beam) } else { None }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Wall(Restraint),
    Column,
    Prop,
    Beam,
}

/// One straight wall or beam, a column or a point support.
#[derive(Debug, Clone)]
pub struct Body {
    pub kind: Kind,
    /// Its pieces, by their index among the file's supports.
    pub members: Vec<usize>,
    /// Of no length for a column or a point.
    pub axis: Segment,
    /// Zero if it gives none.
    pub width: f64,
    /// Convex and anticlockwise.
    pub footprint: Vec<Point>,
    /// Whether it is a column, a point support, or part of a pier: short walls that stand alone.
    pub is_column_like: bool,
}

impl Body {
    pub fn is_line(&self) -> bool {
        matches!(self.kind, Kind::Wall(_) | Kind::Beam)
    }

    pub fn along(&self) -> Point {
        (self.axis.1 - self.axis.0).try_normalize(1e-9).unwrap_or(Point::x())
    }

    /// A rectangle about its axis.
    pub fn band(&self, half_width: f64) -> Vec<Point> {
        geometry::band(self.axis, [half_width; 2])
    }

    /// A wall that crosses an opening is one body on each side of it.
    fn of(index: usize, support: &Support) -> Vec<Self> {
        let body = |kind, axis, width, footprint: Vec<Point>| Self {
            kind,
            members: vec![index],
            axis,
            width,
            is_column_like: !footprint.is_empty(),
            footprint,
        };
        match support {
            Support::Line(wall) if wall.kind == Restraint::Symmetry => Vec::new(),
            Support::Line(wall) => {
                let seated = |line| {
                    body(Kind::Wall(wall.kind), line, wall.thickness.unwrap_or(0.0), Vec::new())
                };
                wall.seats().into_iter().map(|seat| seated(seat.line)).collect()
            }
            Support::Beam(beam) => vec![body(Kind::Beam, beam.line(), beam.width, Vec::new())],
            Support::Column(column) => {
                vec![body(Kind::Column, support.line(), column.sides().min(), column.footprint())]
            }
            Support::Point(prop) => vec![body(
                Kind::Prop,
                support.line(),
                0.0,
                geometry::rectangle(prop.at, Point::repeat(1.0), 0.0),
            )],
        }
    }

    /// The common axis of two bodies, if they are pieces of one straight wall or beam.
    fn joined_axis(&self, other: &Self, h: f64) -> Option<Segment> {
        // The parts of one wall on either side of an opening stay separate.
        let is_alike = self.members != other.members
            && self.kind == other.kind
            && (self.kind == Kind::Beam || self.width == other.width);
        if !(self.is_line() && is_alike) {
            return None;
        }
        let ends = [self.axis.0, self.axis.1, other.axis.0, other.axis.1];
        let first = smallest(ends, |p| p.dot(&self.along()))?;
        let whole = (first, smallest(ends, |p| -p.dot(&self.along()))?);
        let near = self.width.max(h / 2.0) / 2.0;
        let touches = ends[..2].iter().any(|&p| distance_to(p, other.axis) <= near)
            || ends[2..].iter().any(|&p| distance_to(p, self.axis) <= near);
        (touches && ends.iter().all(|&p| distance_to(p, whole) <= near / 10.0)).then_some(whole)
    }
}

/// The file's supports, with the pieces of each straight wall or beam joined into one.
pub(super) fn whole_bodies(file: &ModelFile) -> Vec<Body> {
    let mut bodies: Vec<Body> = Vec::new();
    for mut body in file.supports.iter().enumerate().flat_map(|(i, support)| Body::of(i, support)) {
        while let Some((i, axis)) = bodies
            .iter()
            .enumerate()
            .find_map(|(i, known)| Some((i, known.joined_axis(&body, file.slab.thickness)?)))
        {
            let known = bodies.remove(i);
            let members = [known.members, body.members].concat();
            body = Body { axis, width: body.width.max(known.width), members, ..body };
        }
        bodies.push(body);
    }
    bodies.sort_by_key(|body| body.members[0]);
    for i in (0..bodies.len()).filter(|&i| bodies[i].is_line()).collect::<Vec<_>>() {
        // A wall that ends on another runs on to its far face, which fills their corner.
        let (body, along) = (&bodies[i], bodies[i].along());
        let overrun = |end: Point| {
            let met = bodies.iter().filter(|other| {
                matches!((body.kind, other.kind), (Kind::Wall(_), Kind::Wall(_)))
                    && distance_to(end, other.axis) <= other.width / 2.0
            });
            met.map(|other| other.width / 2.0 * other.along().perp(&along).powi(2))
                .fold(0.0, f64::max)
        };
        let axis = (
            body.axis.0 - along * overrun(body.axis.0),
            body.axis.1 + along * overrun(body.axis.1),
        );
        bodies[i].footprint = geometry::band(axis, [body.width.max(1.0) / 2.0; 2]);
    }
    bodies
}
