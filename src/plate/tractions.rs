//! Forces along the sides of the triangles that hold each one in equilibrium \[Ladevèze 1996\].
//!
//! An element's nodal forces balance its load exactly, on any mesh. A mid-side node's belongs to one
//! side. A corner's is split between two, so that neighbours' shares cancel and lie as near as they can
//! to the element stresses. Any piece of slab is then a free body, and [`super::cut`] sums its forces.
//!
//! Each vector is a downward force, and moments on the slopes in x and y.

use super::Plate;
use super::loads::Loading;
use crate::base::geometry::{Point, left_of};
use nalgebra::{SVector, Vector3};
use std::collections::{HashMap, HashSet};

/// `[mx, my, mxy, vx, vy]` in the plan's axes.
pub type Resultants = SVector<f64, 5>;

/// The shear and moments that stress resultants exert on a face with this outward normal.
pub fn on_face(field: &Resultants, normal: Point) -> Vector3<f64> {
    Vector3::new(
        field[3] * normal.x + field[4] * normal.y,
        -(field[0] * normal.x + field[2] * normal.y),
        -(field[2] * normal.x + field[1] * normal.y),
    )
}

/// What lies beyond a side.
#[derive(Clone, Copy, PartialEq)]
enum Beyond {
    /// An element, with the number of its own side.
    Slab(usize, usize),
    Nothing,
    /// A wall, a beam, a column or a line of symmetry, which can take any force.
    Support,
}

/// The elements around a node, anticlockwise, from one edge or support to the next or right round.
struct Fan {
    /// Each element with the number of its corner.
    members: Vec<(usize, usize)>,
    ends: Option<[Beyond; 2]>,
}

/// How a plate's elements meet.
pub struct Topology {
    fans: Vec<Fan>,
    /// For each beam element, the slab's sides along it, unless a wall shares them.
    beside_beams: Vec<Vec<(usize, usize)>>,
}

/// One state's forces.
pub struct Tractions<'a> {
    pub loading: &'a Loading,
    /// On each side of each element, at its first corner, middle and second corner.
    pub sides: Vec<[[Vector3<f64>; 3]; 3]>,
    /// The concentrated force left at each corner, which is a point support's reaction.
    pub corners: Vec<[Vector3<f64>; 3]>,
    /// At each element's corners: the plane that best fits its integration points.
    pub field: Vec<[Resultants; 3]>,
    pub beams: Vec<BeamForces>,
}

/// The forces that act on one beam element.
pub struct BeamForces {
    /// From the joints at its two ends.
    pub ends: [Vector3<f64>; 2],
    /// From the slab, at its three nodes.
    pub along: [Vector3<f64>; 3],
    pub torque: f64,
}

impl Topology {
    pub fn new(plate: &Plate) -> Self {
        let mesh = &plate.mesh;
        let middle = |(element, side): (usize, usize)| mesh.nodes_of(element)[3 + side];
        let mut meeting: HashMap<usize, Vec<(usize, usize)>> = HashMap::new();
        for side in mesh.flexible().flat_map(|element| (0..3).map(move |side| (element, side))) {
            meeting.entry(middle(side)).or_default().push(side);
        }
        let mut supports: HashMap<usize, usize> = HashMap::new();
        mesh.lines.iter().flatten().for_each(|side| *supports.entry(side[1]).or_default() += 1);
        let edge: HashSet<usize> = mesh.boundary.iter().map(|side| side[1]).collect();
        let beyond = |side: (usize, usize)| {
            let node = middle(side);
            match meeting[&node].iter().find(|&&other| other != side) {
                _ if supports.contains_key(&node) => Beyond::Support,
                Some(&(element, side)) => Beyond::Slab(element, side),
                None if edge.contains(&node) => Beyond::Nothing,
                None => Beyond::Support,
            }
        };

        // Anticlockwise about a corner, an element is entered by the side that starts there.
        let mut is_placed = vec![[false; 3]; mesh.elements.len()];
        let mut fans = Vec::new();
        for is_closed in [false, true] {
            for first in mesh.flexible().flat_map(|element| (0..3).map(move |i| (element, i))) {
                if is_placed[first.0][first.1]
                    || matches!(beyond(first), Beyond::Slab(..)) != is_closed
                {
                    continue;
                }
                let (mut members, mut next) = (Vec::new(), Beyond::Slab(first.0, first.1));
                while let Beyond::Slab(element, corner) = next
                    && !std::mem::replace(&mut is_placed[element][corner], true)
                {
                    members.push((element, corner));
                    next = beyond((element, (corner + 2) % 3));
                }
                fans.push(Fan { members, ends: (!is_closed).then(|| [beyond(first), next]) });
            }
        }
        let beside = |pair: &[super::beam::BeamPoint]| {
            let node = pair[0].nodes[1];
            meeting.get(&node).filter(|_| supports[&node] == 1).cloned().unwrap_or_default()
        };
        Self { fans, beside_beams: plate.beams.chunks_exact(2).map(beside).collect() }
    }

    /// The forces of a state in which the slab has these `movements`, `moments` at its integration
    /// points, and actions at its `beams`' points.
    pub fn tractions<'a>(
        &self,
        plate: &Plate,
        [movements, moments]: [&[Vector3<f64>]; 2],
        beams: &[[f64; 3]],
        loading: &'a Loading,
    ) -> Tractions<'a> {
        let (mesh, zero) = (&plate.mesh, Vector3::zeros());
        let count = mesh.elements.len();
        let mut found = Tractions {
            loading,
            sides: vec![[[zero; 3]; 3]; count],
            corners: vec![[zero; 3]; count],
            field: vec![[Resultants::zeros(); 3]; count],
            beams: Vec::new(),
        };
        for element in mesh.flexible() {
            let (forces, field) = plate.free_body(element, movements, moments);
            let loads = loading.on_nodes(mesh, element);
            for i in 0..3 {
                found.corners[element][i] = forces[i] - loads[i];
                found.sides[element][i][1] = forces[3 + i] - loads[3 + i];
            }
            found.field[element] = field;
        }
        self.fans.iter().for_each(|fan| found.distribute_corner_forces(plate, fan));
        let elements = plate.beams.chunks_exact(2).zip(beams.chunks_exact(2));
        found.beams = elements
            .zip(&self.beside_beams)
            .map(|((points, actions), beside)| found.on_beam(plate, points, actions, beside))
            .collect();
        found
    }
}

impl Tractions<'_> {
    /// The whole force on one of an element's six nodes.
    pub fn on_node(&self, element: usize, node: usize) -> Vector3<f64> {
        let sides = &self.sides[element];
        match node {
            0..3 => self.corners[element][node] + sides[node][0] + sides[(node + 2) % 3][2],
            _ => sides[node - 3][1],
        }
    }

    /// Moves the forces at a fan's corners onto the sides that meet there.
    fn distribute_corner_forces(&mut self, plate: &Plate, fan: &Fan) {
        let (mesh, count) = (&plate.mesh, fan.members.len() as f64);
        let total: Vector3<f64> = fan.members.iter().map(|&(e, i)| self.corners[e][i]).sum();
        let is_supported = fan.ends.is_some_and(|ends| ends.contains(&Beyond::Support));
        let left_over = if is_supported { Vector3::zeros() } else { total / count };

        // Statics gives every share from the first one, which is then fitted to the stresses.
        let (mut misfit, mut weights, mut passed) = (Vector3::zeros(), 0.0, Vector3::zeros());
        for &(element, i) in &fan.members {
            let node = |k: usize| mesh.nodes[mesh.nodes_of(element)[(i + k) % 3]];
            let (entry, exit) = (node(1) - node(0), node(0) - node(2));
            let stress = |side: Point| on_face(&self.field[element][i], -left_of(side)) / 6.0;
            misfit += (stress(entry) + passed) / entry.norm_squared();
            passed += self.corners[element][i] - left_over;
            misfit += (passed - stress(exit)) / exit.norm_squared();
            weights += 1.0 / entry.norm_squared() + 1.0 / exit.norm_squared();
        }
        let mut entering = match fan.ends {
            Some([Beyond::Nothing, _]) => Vector3::zeros(),
            Some([_, Beyond::Nothing]) => passed,
            _ => misfit / weights,
        };
        for &(element, i) in &fan.members {
            let leaving = self.corners[element][i] - left_over - entering;
            self.sides[element][i][0] = entering;
            self.sides[element][(i + 2) % 3][2] = leaving;
            (self.corners[element][i], entering) = (left_over, -leaving);
        }
    }

    fn on_beam(
        &self,
        plate: &Plate,
        points: &[super::beam::BeamPoint],
        actions: &[[f64; 3]],
        beside: &[(usize, usize)],
    ) -> BeamForces {
        let nodal: [Vector3<f64>; 3] = std::array::from_fn(|node| {
            let of_point = |(point, actions): (&super::beam::BeamPoint, &[f64; 3])| {
                (0..3)
                    .map(|k| point.rows[k][node] * actions[k] * point.length)
                    .sum::<Vector3<f64>>()
            };
            points.iter().zip(actions).map(of_point).sum()
        });
        let from_slab = |end: usize| {
            let of_side = |&(element, side): &(usize, usize)| {
                let is_start = plate.mesh.nodes_of(element)[side] == points[0].nodes[end];
                -self.sides[element][side][if is_start { 0 } else { 2 }]
            };
            // Over a wall, the beam's own share is taken as uniform.
            if beside.is_empty() { nodal[1] / 4.0 } else { beside.iter().map(of_side).sum() }
        };
        let along = [from_slab(0), nodal[1], from_slab(2)];
        BeamForces {
            ends: [nodal[0] - along[0], nodal[2] - along[2]],
            along,
            torque: (actions[0][1] + actions[1][1]) / 2.0,
        }
    }
}
