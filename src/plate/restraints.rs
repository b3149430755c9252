//! What the supports hold: constraints on nodes, rigid column heads and springs.

use super::sparse::NodeMap;
use super::springs::{self, Spring};
use crate::base::Refusal;
use crate::base::geometry::{IN_LINE, Point, Segment, distance_to, left_of};
use crate::base::numeric::smallest;
use crate::mesh::shape::Shape;
use crate::mesh::{Mesh, Side};
use crate::model::{ModelFile, Restraint, Support, Wall};
use nalgebra::{Matrix3, Vector3};

/// Simple edges that meet at less than this angle, in degrees, run on as one edge.
const NEARLY_STRAIGHT: f64 = 40.0;

pub struct Restraints {
    pub node_maps: Vec<NodeMap>,
    /// Each body's number of unknowns.
    pub counts: Vec<usize>,
    pub springs: Vec<Spring>,
    /// For each support, the nodes at which it takes the reaction that springs do not.
    pub support_nodes: Vec<Vec<usize>>,
}

/// A node, and a combination of its `[w, βx, βy]` that is held at zero.
pub type Constraint = (usize, Vector3<f64>);

pub fn slope(direction: Point) -> Vector3<f64> {
    Vector3::new(0.0, direction.x, direction.y)
}

/// The restraints, as they are gathered from one support after another.
struct Builder<'a> {
    model: &'a ModelFile,
    mesh: &'a Mesh,
    /// The rigid body to which each node belongs: itself, or a column head, numbered after the nodes.
    bodies: Vec<usize>,
    /// For each column, the point in its head that has no deflection.
    pivots: Vec<Point>,
    constraints: Vec<Constraint>,
    springs: Vec<Spring>,
    support_nodes: Vec<Vec<usize>>,
}

impl Restraints {
    /// `ec` is the slab's short-term modulus.
    pub fn new(model: &ModelFile, mesh: &Mesh, ec: f64) -> Result<Self, Refusal> {
        let mut all = Builder {
            model,
            mesh,
            bodies: (0..mesh.places()).collect(),
            pivots: model.supports.iter().map(|support| support.line().0).collect(),
            constraints: Vec::new(),
            springs: Vec::new(),
            support_nodes: vec![Vec::new(); model.supports.len()],
        };
        all.columns();
        let facets = curved_facets(model);
        for (index, support) in model.supports.iter().enumerate() {
            match support {
                Support::Line(wall) if wall.kind != Restraint::Symmetry => {
                    all.wall(index, wall, facets[index], ec)
                }
                Support::Point(prop) => {
                    let node = mesh.node_at(prop.at);
                    all.constraints.push((node, Vector3::x()));
                    all.support_nodes[index].push(node);
                }
                _ => {}
            }
        }
        all.restrain_slopes(&facets);
        super::stability::check(model, mesh, &all.constraints, &all.springs)?;
        all.assign_shared_nodes();
        let (node_maps, counts) = all.node_maps();
        Ok(Self { node_maps, counts, springs: all.springs, support_nodes: all.support_nodes })
    }
}

impl Builder<'_> {
    fn columns(&mut self) {
        let (model, mesh) = (self.model, self.mesh);
        for (index, element) in mesh.elements.iter().enumerate() {
            if let Some(column) = element.column {
                self.support_nodes[column].extend(mesh.rim_of(index));
            }
        }
        for (support, column) in model.columns() {
            let (node, stiffness) = (mesh.node_at(column.at), springs::of_column(model, column));
            self.springs.push(Spring { support, node, stiffness, lifts: false });
            self.support_nodes[support].push(node);
            for &node in &self.support_nodes[support] {
                self.bodies[node] = mesh.places() + support;
            }
        }
    }

    /// The column in whose head a node lies.
    fn head(&self, node: usize) -> Option<usize> {
        self.bodies[node].checked_sub(self.mesh.places())
    }

    fn wall(&mut self, support: usize, wall: &Wall, facet: Option<Segment>, ec: f64) {
        let (model, mesh, axis) = (self.model, self.mesh, (wall.from, wall.to));
        let sides = &mesh.lines[support];
        // A facet, or a wall shorter than the mesh can resolve, is held at its ends.
        let lengths: Vec<(usize, f64)> = match facet.or(sides.is_empty().then_some(axis)) {
            Some((a, b)) => {
                let own = [a, b].into_iter().filter(|&p| p == wall.from || p == wall.to);
                own.map(|p| (mesh.node_at(p), (b - a).norm() / 2.0)).collect()
            }
            None => {
                let seats = wall.seats();
                let shared = |side: &Side| {
                    let seat = smallest(&seats, |seat| distance_to(mesh.nodes[side[1]], seat.line));
                    let share = seat.map_or(1.0, |seat| seat.share);
                    springs::lengths_on(mesh, side).map(|(node, length)| (node, length * share))
                };
                sides.iter().flat_map(shared).collect()
            }
        };
        self.support_nodes[support] = lengths.iter().map(|share| share.0).collect();
        if let Some(stiffness) = springs::of_wall(model, wall, ec) {
            let lifts = wall.kind == Restraint::Bearing;
            let spring =
                |(node, length)| Spring { support, node, stiffness: stiffness * length, lifts };
            self.springs.extend(lengths.into_iter().map(spring));
            return;
        }
        let across = left_of(wall.to - wall.from).normalize();
        let within = wall.width(&model.slab) / 2.0 + model.slab.tolerance();
        for (node, _) in lengths {
            let offset = |column: usize| across.dot(&(model.supports[column].line().0 - wall.from));
            // A column that is centred within a wall turns with it, about the wall's axis. Held
            // at its own centre too, it would be clamped.
            match self.head(node).filter(|&column| offset(column).abs() <= within) {
                Some(column) => {
                    let pivot = &mut self.pivots[column];
                    *pivot -= across * across.dot(&(*pivot - wall.from));
                }
                None => self.constraints.push((node, Vector3::x())),
            }
        }
    }

    fn restrain_slopes(&mut self, facets: &[Option<Segment>]) {
        let (model, mesh, bodies) = (self.model, self.mesh, &self.bodies);
        let rigid = model.walls().filter(|(i, wall)| wall.height.is_none() && facets[*i].is_none());
        let walls: Vec<_> = rigid
            .map(|(i, wall)| (wall.kind, (wall.to - wall.from).normalize(), &mesh.lines[i]))
            .collect();
        let mut tangents = vec![Vec::new(); mesh.places() + model.supports.len()];
        for &(_, along, sides) in walls.iter().filter(|wall| wall.0 == Restraint::Simple) {
            sides.iter().flatten().for_each(|&node| tangents[bodies[node]].push(along));
        }
        // Holding the slope along both sides of a slight corner would clamp it, so next to such a
        // corner only the deflection is held.
        let is_slight = |&node: &usize| {
            let tangents = &tangents[bodies[node]];
            let sines = tangents.iter().map(|t| t.perp(&tangents[0]).abs());
            (IN_LINE..NEARLY_STRAIGHT.to_radians().sin()).contains(&sines.fold(0.0, f64::max))
        };
        for (kind, along, sides) in walls {
            for side in sides {
                let directions = match kind {
                    Restraint::Simple if !side.iter().any(is_slight) => vec![along],
                    Restraint::Simple | Restraint::Bearing => vec![],
                    Restraint::Fixed => vec![Point::x(), Point::y()],
                    Restraint::Symmetry => vec![left_of(along)],
                };
                for &node in side {
                    self.constraints.extend(directions.iter().map(|&d| (node, slope(d))));
                }
            }
        }
    }

    /// Where a wall on springs shares a node with a rigid support, the wall takes only its springs' force.
    fn assign_shared_nodes(&mut self) {
        let mut is_on_springs = vec![false; self.support_nodes.len()];
        self.springs
            .iter()
            .for_each(|spring| is_on_springs[spring.support] = spring.stiffness.m11 > 0.0);
        let mut is_held = vec![false; self.mesh.nodes.len()];
        for (nodes, _) in self.support_nodes.iter().zip(&is_on_springs).filter(|x| !x.1) {
            nodes.iter().for_each(|&node| is_held[node] = true);
        }
        for (nodes, is_on_springs) in self.support_nodes.iter_mut().zip(is_on_springs) {
            nodes.retain(|&node| !(is_on_springs && is_held[node]));
            nodes.sort_unstable();
            nodes.dedup();
        }
    }

    /// How each node follows its body, and each body's number of unknowns.
    fn node_maps(&mut self) -> (Vec<NodeMap>, Vec<usize>) {
        let (mesh, mut constraints) = (self.mesh, std::mem::take(&mut self.constraints));
        if mesh.shape == Shape::Triangle {
            for (index, element) in mesh.elements.iter().enumerate() {
                let held = if element.column.is_some() { 3 } else { 1 };
                constraints
                    .extend((0..held).map(|k| (mesh.nodes_of(index)[6], Vector3::ith(k, 1.0))));
            }
        }
        constraints.extend(super::membrane::in_plane_constraints(mesh));
        let rigid = |node: usize| {
            let arm = self.head(node).map(|column| mesh.nodes[node] - self.pivots[column])?;
            Some(Matrix3::new(1.0, arm.x, arm.y, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0))
        };
        let mut held = vec![Vec::new(); mesh.places()];
        held.resize(mesh.places() + self.pivots.len(), vec![Vector3::x()]);
        for (node, row) in constraints {
            held[self.bodies[node]].push(rigid(node).map_or(row, |rigid| rigid.tr_mul(&row)));
        }
        let free: Vec<_> = held.iter().map(|rows| null_space(rows)).collect();
        let mut counts = vec![0; free.len()];
        let node_map = |(node, &body): (usize, &usize)| {
            let (basis, count) = free[body];
            counts[body] = count;
            NodeMap {
                body,
                basis: (count < 3).then(|| rigid(node).map_or(basis, |rigid| rigid * basis)),
            }
        };
        (self.bodies.iter().enumerate().map(node_map).collect(), counts)
    }
}

/// For each support, the short facet of a curved, simply supported edge that it is part of, if any.
///
/// A thin plate held along the whole of every facet cannot turn at their corners, and is far
/// stiffer than one on the curve (Babuška's paradox). Held at the corners alone, it is not.
fn curved_facets(model: &ModelFile) -> Vec<Option<Segment>> {
    let (slab, runs) = (&model.slab, model.straight_runs());
    let turning: Vec<usize> = {
        let turns = |wall: &Wall| matches!(wall.kind, Restraint::Simple | Restraint::Bearing);
        let is_plain = |wall: &Wall| wall.height.is_none() && wall.seats().len() == 1;
        let plain = model.walls().filter(|(_, wall)| turns(wall) && is_plain(wall));
        plain.map(|(index, _)| index).collect()
    };
    let runs_on = |(a, b): Segment| {
        let ends = turning.iter().map(|&i| runs[i]).flat_map(|(c, d)| [(c, d), (d, c)]);
        let mut onward = ends
            .filter(|next| (next.0 - b).norm() <= slab.tolerance())
            .map(|next| (next.1 - next.0).angle(&(b - a)));
        onward.any(|turn| (IN_LINE..NEARLY_STRAIGHT.to_radians()).contains(&turn))
    };
    // Short means about a quarter of the span beside it: the slab two lengths out from its middle
    // is nearly as far from every other support.
    let is_short = |(a, b): Segment| {
        let support_nodes =
            || model.supports.iter().filter(|s| s.restraint() != Some(Restraint::Symmetry));
        [2.0, -2.0].into_iter().map(|out| (a + b) / 2.0 + left_of(b - a) * out).any(|p| {
            slab.contains(p)
                && support_nodes().all(|s| distance_to(p, s.line()) > 1.8 * (b - a).norm())
        })
    };
    let mut facets = vec![None; runs.len()];
    for &index in &turning {
        let (a, b) = runs[index];
        facets[index] =
            ((runs_on((a, b)) || runs_on((b, a))) && is_short((a, b))).then_some((a, b));
    }
    facets
}

/// A basis, in its first columns, for the movements that some constraints leave free.
fn null_space(rows: &[Vector3<f64>]) -> (Matrix3<f64>, usize) {
    let mut found: Vec<Vector3<f64>> = Vec::new();
    let mut add = |row: Vector3<f64>, least: f64| {
        let rest = found.iter().fold(row, |rest, unit| rest - unit * unit.dot(&rest));
        let is_new = rest.norm() > least;
        found.extend(is_new.then(|| rest.normalize()));
        is_new.then(|| rest.normalize())
    };
    for row in rows {
        add(row.normalize(), IN_LINE);
    }
    let free: Vec<_> = (0..3).filter_map(|k| add(Vector3::ith(k, 1.0), 0.5)).collect();
    (Matrix3::from_fn(|i, j| free.get(j).map_or(0.0, |column| column[i])), free.len())
}
