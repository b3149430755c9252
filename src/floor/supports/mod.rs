//! A floor's supports as the concrete that they are, however many pieces they are drawn in.

mod body;
mod paths;
pub mod stability;

pub use body::{Body, Kind, beam_of, is_hidden};

use crate::base::geometry::{self, Point, Segment, distance_to, left_of, reflect};
use crate::base::numeric::{pieces, smallest, sorted};
use crate::floor::thresholds::{PIER, SHORT_SECTION};
use crate::model::{ModelFile, Restraint, Slab, Support};
use body::whole_bodies;

/// A line or a point that carries the slab, or its image in a line of symmetry.
#[derive(Debug, Clone, Copy)]
pub struct SupportLine {
    pub line: Segment,
    pub body: usize,
}

pub struct Supports<'a> {
    pub file: &'a ModelFile,
    /// The thickness of most of the slab, which is the h of the thresholds.
    pub h: f64,
    pub bodies: Vec<Body>,
    /// The bodies of each set of walls that touch.
    pub wall_groups: Vec<Vec<usize>>,
    pub support_lines: Vec<SupportLine>,
    /// Lines of symmetry, each with the slab on its left.
    pub mirrors: Vec<Segment>,
    /// Between neighbouring columns.
    pub column_lines: Vec<Segment>,
    /// The walls, beams and grid lines that divide the floor into bays.
    pub bay_edges: Vec<Segment>,
}

/// The thickness of most of the slab, which may be that of its zones and not its own.
fn usual_thickness(slab: &Slab) -> f64 {
    let (low, high) = geometry::bounds(slab.outline.iter().copied());
    let grid = (0..41 * 41).map(|i| {
        low + (high - low)
            .component_mul(&Point::new((i % 41).into(), (i / 41).into()).add_scalar(0.5))
            / 41.0
    });
    let all: Vec<f64> = grid
        .filter(|&p| !slab.zones.is_empty() && slab.contains(p))
        .map(|p| slab.thickness_at(p))
        .collect();
    // The lower quartile, so that thin slab between wide bands or drops still sets it.
    sorted(&all, |&h| h).get(all.len() / 4).copied().unwrap_or(slab.thickness)
}

impl<'a> Supports<'a> {
    pub fn new(file: &'a ModelFile) -> Self {
        let slab = &file.slab;
        let mirrors = file.supports.iter().filter(|s| s.restraint() == Some(Restraint::Symmetry));
        let facing_slab = |(a, b): Segment| {
            let beside = (a + b) / 2.0 + left_of(b - a).normalize() * 4.0 * slab.tolerance();
            if slab.contains(beside) { (a, b) } else { (b, a) }
        };
        let mut supports = Self {
            file,
            h: usual_thickness(slab),
            bodies: whole_bodies(file),
            // Four mirrors bound a bay; more would only repeat what lies beyond reach.
            mirrors: mirrors.map(Support::line).map(facing_slab).take(4).collect(),
            wall_groups: Vec::new(),
            support_lines: Vec::new(),
            column_lines: Vec::new(),
            bay_edges: Vec::new(),
        };
        supports.group_walls();
        supports.support_lines = supports.with_images();
        supports.column_lines = supports.between_columns();
        supports.bay_edges = supports.support_lines.iter().map(|support| support.line).collect();
        supports.bay_edges.extend(&supports.column_lines);
        let grid = supports.grid_lines();
        supports.bay_edges.extend(grid);
        supports
    }

    fn group_walls(&mut self) {
        let (bodies, slab) = (&self.bodies, &self.file.slab);
        let walls: Vec<usize> =
            (0..bodies.len()).filter(|&i| matches!(bodies[i].kind, Kind::Wall(_))).collect();
        let touching = |&i: &usize| {
            let touches = |&k: &usize| {
                geometry::gap(&bodies[i].footprint, &bodies[walls[k]].footprint) <= slab.tolerance()
            };
            (0..walls.len()).filter(touches).collect()
        };
        for (&wall, group) in
            walls.iter().zip(pieces(&walls.iter().map(touching).collect::<Vec<_>>()))
        {
            self.wall_groups.resize(self.wall_groups.len().max(group + 1), Vec::new());
            self.wall_groups[group].push(wall);
        }
        for group in self.wall_groups.clone() {
            let hull = self.hull_of(&group);
            // A wall right across the slab is no pier, however short.
            let is_surrounded = group.iter().any(|&i| {
                let Body { axis: (a, b), .. } = self.bodies[i];
                let beyond = self.bodies[i].along() * slab.thickness;
                [a - beyond, b + beyond]
                    .iter()
                    .any(|&p| slab.signed_distance(p) <= slab.tolerance())
            });
            let is_pier = is_surrounded && geometry::diameter(&hull) <= PIER * slab.thickness;
            group.iter().for_each(|&i| self.bodies[i].is_column_like = is_pier);
        }
    }

    /// Whether a place is near two simple walls, which hold their corner down.
    pub fn is_in_held_corner(&self, p: Point) -> bool {
        let walls = self.bodies.iter().filter(|body| body.kind == Kind::Wall(Restraint::Simple));
        walls
            .filter(|wall| distance_to(p, wall.axis) < SHORT_SECTION * self.file.slab.thickness)
            .count()
            > 1
    }

    pub fn hull_of(&self, bodies: &[usize]) -> Vec<Point> {
        geometry::hull(bodies.iter().flat_map(|&i| self.bodies[i].footprint.clone()).collect())
    }

    /// The body that one of the file's supports belongs to.
    pub fn body_of(&self, support: usize) -> Option<usize> {
        self.bodies.iter().position(|body| body.members.contains(&support))
    }

    /// The name of a body's piece that is nearest to a place.
    pub fn name(&self, body: usize, p: Point) -> String {
        self.file.support_name(self.member_at(body, p))
    }

    pub fn member_at(&self, body: usize, p: Point) -> usize {
        let members = self.bodies[body].members.iter().copied();
        smallest(members, |&i| distance_to(p, self.file.supports[i].line())).unwrap_or_default()
    }

    fn with_images(&self) -> Vec<SupportLine> {
        let own = self
            .bodies
            .iter()
            .enumerate()
            .map(|(body, Body { axis, .. })| SupportLine { line: *axis, body });
        let mut all: Vec<SupportLine> = own.collect();
        for &mirror in &self.mirrors {
            for SupportLine { line: (a, b), body } in all.clone() {
                let line = (reflect(a, mirror), reflect(b, mirror));
                if !all.iter().any(|known| {
                    (known.line.0 - line.0).norm() + (known.line.1 - line.1).norm() < 1.0
                }) {
                    all.push(SupportLine { line, body });
                }
            }
        }
        all
    }

    /// Two columns are neighbours if no other support enters the circle that has them as a diameter.
    fn between_columns(&self) -> Vec<Segment> {
        let centre = |support: &SupportLine| (support.line.0 + support.line.1) / 2.0;
        let is_column_like = |support: &&SupportLine| self.bodies[support.body].is_column_like;
        let (columns, others): (Vec<&SupportLine>, Vec<&SupportLine>) =
            self.support_lines.iter().partition(is_column_like);
        let columns: Vec<Point> = columns.into_iter().map(centre).collect();
        let mut lines = Vec::new();
        for (i, &a) in columns.iter().enumerate() {
            for &b in &columns[..i] {
                let (middle, radius) = ((a + b) / 2.0, (b - a).norm() / 2.0);
                // The margin drops the diagonals of a rectangular bay, whose circle meets four columns.
                let intrudes = |&p: &Point| p != a && p != b && (p - middle).norm() < 1.05 * radius;
                // If the middle lies in an opening, paths to the other columns start from the two ends instead.
                let is_open = self
                    .file
                    .slab
                    .openings
                    .iter()
                    .any(|hole| geometry::contains(hole, self.folded(middle)));
                let starts: &[Point] = if is_open { &[a, b] } else { &[middle] };
                let is_reached = |&p: &Point| starts.iter().any(|&from| self.is_joined((from, p)));
                if radius > PIER * self.file.slab.thickness / 4.0
                    && !columns.iter().any(|p| intrudes(p) && is_reached(p))
                    && others.iter().all(|other| distance_to(middle, other.line) > radius / 2.0)
                    && self.is_joined((a, b))
                {
                    lines.push((a, b));
                }
            }
        }
        lines
    }

    /// From each column to the next wall or beam, along those of its axes that have no line of columns.
    fn grid_lines(&self) -> Vec<Segment> {
        let mut lines = Vec::new();
        for body in self.bodies.iter().filter(|body| body.is_column_like) {
            let at = (body.axis.0 + body.axis.1) / 2.0;
            let ends = self.column_lines.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
            let taken: Vec<Point> =
                ends.filter(|line| line.0 == at).map(|line| (line.1 - at).normalize()).collect();
            let x = geometry::heading(self.file.rebar_angle);
            for way in [x, left_of(x), -x, -left_of(x)] {
                let clear = geometry::diameter(&body.footprint);
                if taken.iter().all(|other| other.dot(&way) < std::f64::consts::FRAC_1_SQRT_2)
                    && let Some(length) = self.to_bay_edge(at + way * clear, way)
                {
                    lines.push((at, at + way * (clear + length)));
                }
            }
        }
        lines
    }
}
