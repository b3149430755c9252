//! The total forces across a straight cut, from the equilibrium of the pieces that it cuts off.
//!
//! A cut right across a slab equals statics on any mesh, and cuts that adjoin add up to the whole.

use super::Plate;
use super::loads::carried;
use super::tractions::{Resultants, Tractions, on_face};
use crate::base::geometry::{self, Point, Segment, left_of};
use crate::base::numeric::in_axes;
use crate::mesh::shape::{GAUSS_2, along_side};
use nalgebra::{Matrix3, Vector3};

/// The forces across a cut, in N and mm. Its normal points to the right, looking along it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Totals {
    /// Sagging is positive.
    pub moment: f64,
    /// Positive where the moment grows along the normal.
    pub shear: f64,
    /// About the normal through the cut's middle, including the torque of unevenly spread shear.
    pub torque: f64,
    /// The slab's twisting moment, and its bending moment along the cut, from its stresses.
    pub twist: f64,
    pub along: f64,
    /// The torque in the beams that the cut crosses.
    pub beam_torque: f64,
}

/// The part of a side from its start to a share of its length.
#[derive(Clone, Copy)]
struct SidePart {
    /// The share of each of the side's three nodal forces that acts on this part.
    shares: Vector3<f64>,
    /// The moments of those shares about the side's start, for a side of unit length.
    levers: Vector3<f64>,
}

impl SidePart {
    fn new(share: f64) -> Self {
        // From nodal forces to the quadratic that they stand for.
        let spread = Matrix3::new(9.0, -1.5, 3.0, -1.5, 2.25, -1.5, 3.0, -1.5, 9.0);
        let (mut shares, mut levers) = (Vector3::zeros(), Vector3::zeros());
        for (t, weight) in GAUSS_2 {
            let values = spread * Vector3::from(along_side(t * share).0) * weight * share;
            (shares, levers) = (shares + values, levers + values * t * share);
        }
        Self { shares, levers }
    }

    /// The resultant about the side's start.
    fn of(&self, forces: [Vector3<f64>; 3], side: Point) -> Vector3<f64> {
        let lever: f64 = (0..3).map(|i| forces[i].x * self.levers[i]).sum();
        let sum: Vector3<f64> = (0..3).map(|i| forces[i] * self.shares[i]).sum();
        sum + Vector3::new(0.0, side.x, side.y) * lever
    }
}

/// A triangle that a cut crosses, leaving one corner alone on its side.
struct Crossing {
    element: usize,
    apex: usize,
    /// 1 if the apex lies ahead of the cut, and −1 behind it.
    sense: f64,
    /// How far along the sides from the apex to the next and to the previous corner it is cut.
    at: [f64; 2],
    side_parts: [SidePart; 2],
    /// The whole chord's length, and the share of it that belongs to the cut.
    length: f64,
    share: f64,
    /// The middle of that share, from 0 to 1 along the chord.
    middle: f64,
}

pub struct Cut {
    origin: Point,
    normal: Point,
    crossings: Vec<Crossing>,
    /// Beam elements, each with the share of its length at which it is cut.
    beams: Vec<(usize, f64)>,
    /// Supports whose rigid heads it crosses.
    columns: Vec<usize>,
}

impl Cut {
    /// The cut includes the beams and column heads of the supports that `counts` selects.
    pub fn new(plate: &Plate, line: Segment, counts: impl Fn(usize) -> bool) -> Self {
        let (mesh, half) = (&plate.mesh, (line.1 - line.0).norm() / 2.0);
        let (origin, along) = ((line.0 + line.1) / 2.0, (line.1 - line.0).normalize());
        let normal = -left_of(along);
        let mut cut = Self { origin, normal, crossings: vec![], beams: vec![], columns: vec![] };
        let (low, high) = geometry::bounds([line.0, line.1]);
        for element in mesh.elements_in(low, high) {
            let corners = [0, 1, 2].map(|i| mesh.nodes[mesh.nodes_of(element)[i]]);
            let ahead = corners.map(|p| cut.ahead(p));
            let is_alone =
                |&i: &usize| (1..3).all(|k| (ahead[i] > 0.0) != (ahead[(i + k) % 3] > 0.0));
            let Some(apex) = (0..3).find(is_alone) else { continue };
            let at = [1, 2].map(|k| ahead[apex] / (ahead[apex] - ahead[(apex + k) % 3]));
            let [a, b] = [0, 1].map(|k| {
                (corners[apex].lerp(&corners[(apex + k + 1) % 3], at[k]) - origin).dot(&along)
            });
            if a.max(b) < -half || a.min(b) >= half {
                continue;
            }
            if let Some(column) = mesh.elements[element].column {
                cut.columns
                    .extend(Some(column).filter(|&c| counts(c) && !cut.columns.contains(&c)));
                continue;
            }
            let [from, to] = match b - a {
                0.0 => [0.0, 1.0],
                chord => [a, b].map(|end| (end.clamp(-half, half) - a) / chord),
            };
            cut.crossings.push(Crossing {
                element,
                apex,
                sense: if ahead[apex] > 0.0 { 1.0 } else { -1.0 },
                at,
                side_parts: at.map(SidePart::new),
                length: (b - a).abs(),
                share: to - from,
                middle: (from + to) / 2.0,
            });
        }
        for (index, pair) in
            plate.beams.chunks_exact(2).enumerate().filter(|x| counts(x.1[0].support))
        {
            let [a, b] = [0, 2].map(|i| mesh.nodes[pair[0].nodes[i]]);
            let share = cut.ahead(a) / (cut.ahead(a) - cut.ahead(b));
            let is_within = (a.lerp(&b, share) - origin).norm() <= half + plate.mesh.size / 100.0;
            if (cut.ahead(a) > 0.0) != (cut.ahead(b) > 0.0) && is_within {
                cut.beams.push((index, share));
            }
        }
        cut
    }

    fn ahead(&self, p: Point) -> f64 {
        (p - self.origin).dot(&self.normal)
    }

    pub fn totals(&self, plate: &Plate, forces: &Tractions) -> Totals {
        // The forces that the slab ahead of the cut exerts on the slab behind it, about the cut's middle.
        let (mut sum, mut field, mut beam_torque) = (Vector3::zeros(), Resultants::zeros(), 0.0);
        for crossing in &self.crossings {
            let (action, stresses) = self.across(plate, forces, crossing);
            (sum, field) = (sum + action, field + stresses);
        }
        for &(index, share) in &self.beams {
            let [a, b] = [0, 2].map(|i| plate.mesh.nodes[plate.beams[2 * index].nodes[i]]);
            let beam = &forces.beams[index];
            let held = beam.ends[0] + SidePart::new(share).of(beam.along, b - a);
            sum += carried(held, a - self.origin) * if self.ahead(a) > 0.0 { 1.0 } else { -1.0 };
            beam_torque += beam.torque;
        }
        sum +=
            self.columns.iter().map(|&c| self.through_head(plate, forces, c)).sum::<Vector3<f64>>();
        let couple = Point::new(sum.y, sum.z);
        let [_, along, twist] =
            in_axes([field[0], field[1], field[2]], self.normal.y.atan2(self.normal.x));
        Totals {
            moment: -couple.dot(&self.normal),
            shear: sum.x,
            torque: -couple.dot(&left_of(self.normal)),
            twist,
            along,
            beam_torque,
        }
    }

    /// The forces across one element's part of the cut, and the integral of its stresses there.
    fn across(
        &self,
        plate: &Plate,
        forces: &Tractions,
        crossing: &Crossing,
    ) -> (Vector3<f64>, Resultants) {
        let Crossing { element, apex, sense, at, side_parts, length, share, middle } = *crossing;
        let corner = |k: usize| plate.mesh.nodes[plate.mesh.nodes_of(element)[(apex + k) % 3]];
        let (tip, sides) = (corner(0), [corner(1) - corner(0), corner(2) - corner(0)]);
        let [c, b, a] = forces.sides[element][(apex + 2) % 3];
        let held = forces.corners[element][apex]
            + side_parts[0].of(forces.sides[element][apex], sides[0])
            + side_parts[1].of([a, b, c], sides[1]);
        let (u, v) = (sides[0] * at[0], sides[1] * at[1]);
        let piece = (u.perp(&v) / 2.0, tip + (u + v) / 3.0);
        let load = forces.loading.on_part(element, piece, (self.origin, self.normal * sense));
        let whole = (carried(held, tip - self.origin) + load) * sense;

        let field = &forces.field[element];
        let [first, last] = [0, 1].map(|k| field[apex].lerp(&field[(apex + k + 1) % 3], at[k]));
        let stresses = first.lerp(&last, middle) * length * share;
        if share == 1.0 {
            return (whole, stresses);
        }
        // The stresses tell how the chord's total is spread along it.
        let arm = |t: f64| tip + u.lerp(&v, t) - self.origin;
        let rest =
            carried(whole, -arm(0.5)) - on_face(&(first.lerp(&last, 0.5) * length), self.normal);
        (carried(on_face(&stresses, self.normal) + rest * share, arm(middle)), stresses)
    }

    /// The forces across a column's rigid head, whose reaction is taken to act at its centre.
    fn through_head(&self, plate: &Plate, forces: &Tractions, column: usize) -> Vector3<f64> {
        let mesh = &plate.mesh;
        let head: Vec<usize> =
            (0..mesh.elements.len()).filter(|&e| mesh.elements[e].column == Some(column)).collect();
        let is_on_head = |node: usize| head.iter().any(|&e| mesh.rim_of(e).contains(&node));
        // The forces on the whole head, and on its part behind the cut.
        let (mut whole, mut behind) = (Vector3::zeros(), Vector3::zeros());
        let mut add =
            |all: Vector3<f64>, part: Vector3<f64>| (whole, behind) = (whole + all, behind + part);
        let mut at_node = |force: Vector3<f64>, p: Point| {
            let force = carried(force, p - self.origin);
            add(force, force * f64::from(self.ahead(p) <= 0.0));
        };
        let (low, high) = geometry::bounds(head.iter().flat_map(|&e| mesh.corners_of(e)));
        let mut around = mesh.elements_in(low.add_scalar(-1.0), high.add_scalar(1.0));
        around.retain(|&e| mesh.elements[e].column.is_none());
        for (element, i) in around.iter().flat_map(|&e| (0..3).map(move |i| (e, i))) {
            let node = mesh.nodes_of(element)[i];
            if is_on_head(node) {
                at_node(-forces.corners[element][i], mesh.nodes[node]);
            }
        }
        for (pair, beam) in plate.beams.chunks_exact(2).zip(&forces.beams) {
            for (node, force) in [0, 2].map(|i| pair[0].nodes[i]).into_iter().zip(beam.ends) {
                if is_on_head(node) && !is_on_head(pair[0].nodes[1]) {
                    at_node(-force, mesh.nodes[node]);
                }
            }
        }
        for (element, i) in around.iter().flat_map(|&e| (0..3).map(move |i| (e, i))) {
            let nodes = mesh.nodes_of(element);
            if is_on_head(nodes[3 + i]) {
                let [a, b] = [i, (i + 1) % 3].map(|k| mesh.nodes[nodes[k]]);
                let up_to = |t: f64| {
                    -carried(SidePart::new(t).of(forces.sides[element][i], b - a), a - self.origin)
                };
                let meeting = self.ahead(a) / (self.ahead(a) - self.ahead(b));
                let part = match (self.ahead(a) > 0.0, self.ahead(b) > 0.0) {
                    (true, true) => Vector3::zeros(),
                    (false, false) => up_to(1.0),
                    (false, true) => up_to(meeting),
                    (true, false) => up_to(1.0) - up_to(meeting),
                };
                add(up_to(1.0), part);
            }
        }
        for (&element, inward) in head.iter().flat_map(|e| [(e, self.normal), (e, -self.normal)]) {
            let part = geometry::beyond(&mesh.corners_of(element), self.origin, inward);
            let load = forces.loading.on_part(
                element,
                geometry::area_and_centroid(&part),
                (self.origin, inward),
            );
            add(load, load * f64::from(inward != self.normal));
        }
        let centre = (low + high) / 2.0;
        let reaction_behind = match self.ahead(centre) {
            offset if offset.abs() < 1e-6 => 0.5,
            offset => f64::from(offset < 0.0),
        };
        whole * reaction_behind - behind
    }
}
