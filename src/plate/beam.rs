//! Beams, as three-node Timoshenko elements on the sides of the plate's elements.
//!
//! In bending a beam is a T or an L. In shear and torsion it is its web.

use crate::base::geometry::{Point, left_of};
use crate::mesh::shape::{GAUSS_2, along_side};
use crate::mesh::{Mesh, Side};
use crate::model::{Beam, ModelFile};
use nalgebra::Vector3;

/// One integration point of a beam. Two to an element keep it from locking.
pub struct BeamPoint {
    pub support: usize,
    pub nodes: Side,
    pub at: Point,
    /// The length that the point stands for.
    pub length: f64,
    pub width: f64,
    /// Curvature, rate of twist and shear strain, each from the three nodes' `[w, βx, βy]`.
    pub rows: [[Vector3<f64>; 3]; 3],
    pub shear_area: f64,
    pub torsion_constant: f64,
    /// The torque for a unit shear stress at cracking: Acp²/pcp, ACI 318-19 Table 22.7.5.1.
    pub torsion_modulus: f64,
}

/// `width` gives the width of web that the analysis counts, for a support and a place on it.
pub fn points(
    model: &ModelFile,
    mesh: &Mesh,
    width: &dyn Fn(usize, Point) -> f64,
) -> Vec<BeamPoint> {
    let sides = model
        .beams()
        .flat_map(|(index, beam)| mesh.lines[index].iter().map(move |&side| (index, beam, side)));
    sides
        .flat_map(|(index, beam, side)| {
            on_side(mesh, index, beam, width(index, mesh.nodes[side[1]]), side)
        })
        .collect()
}

fn on_side(
    mesh: &Mesh,
    support: usize,
    beam: &Beam,
    width: f64,
    mut nodes: Side,
) -> [BeamPoint; 2] {
    if (mesh.nodes[nodes[2]] - mesh.nodes[nodes[0]]).dot(&(beam.to - beam.from)) < 0.0 {
        nodes.reverse();
    }
    let (a, b) = (mesh.nodes[nodes[0]], mesh.nodes[nodes[2]]);
    let (length, along) = ((b - a).norm(), (b - a).normalize());
    let slope = |direction: Point| Vector3::new(0.0, direction.x, direction.y);
    // Where a beam projects little below the slab, the plate already carries most of its shear and torsion.
    let web = beam.width.min(2.0 * width);
    let (short, long) = (web.min(beam.depth), web.max(beam.depth));
    // Saint-Venant's constant for a rectangle, in Roark's approximation.
    let shape = 1.0 / 3.0 - 0.21 * short / long * (1.0 - (short / long).powi(4) / 12.0);
    GAUSS_2.map(|(t, weight)| {
        let (values, slopes) = along_side(t);
        let rates = slopes.map(|slope| slope / length);
        BeamPoint {
            support,
            nodes,
            at: a.lerp(&b, t),
            length: length * weight,
            width,
            rows: [
                rates.map(|rate| -slope(along) * rate),
                rates.map(|rate| slope(left_of(along)) * rate),
                std::array::from_fn(|i| Vector3::x() * rates[i] - slope(along) * values[i]),
            ],
            shear_area: 5.0 / 6.0 * short * long,
            torsion_constant: shape * long * short.powi(3),
            torsion_modulus: (beam.width * beam.depth).powi(2) / (2.0 * (beam.width + beam.depth)),
        }
    })
}
