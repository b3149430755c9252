//! Columns, walls and bearings as springs at nodes.

use crate::base::geometry::{self, Point, left_of};
use crate::mesh::{Mesh, Side};
use crate::model::{Column, ModelFile, Restraint, Wall};
use nalgebra::{Matrix2, Matrix3, Vector3};

/// A support's spring on one node's `[w, βx, βy]`.
pub struct Spring {
    pub support: usize,
    pub node: usize,
    /// For a unit modulus of the slab, so that the support creeps with it.
    pub stiffness: Matrix3<f64>,
    /// Whether it acts in compression alone.
    pub lifts: bool,
}

impl Spring {
    /// Its tangent stiffness at these displacements, for this modulus of the slab.
    pub fn tangent(&self, movements: &[Vector3<f64>], modulus: f64) -> Matrix3<f64> {
        // A tiny stiffness in tension keeps the matrix non-singular while the contact is being found.
        let contact = if self.lifts && movements[self.node].x < 0.0 { 1e-11 } else { 1.0 };
        self.stiffness * modulus * contact
    }
}

/// The length of wall that each node of a side stands for, by Simpson's rule.
pub fn lengths_on(mesh: &Mesh, side: &Side) -> [(usize, f64); 3] {
    let length = (mesh.nodes[side[2]] - mesh.nodes[side[0]]).norm();
    [(0, 1.0), (1, 4.0), (2, 1.0)].map(|(i, weight)| (side[i], length * weight / 6.0))
}

/// 4EI/H for each storey, whose far end is taken as fixed.
pub fn of_column(model: &ModelFile, column: &Column) -> Matrix3<f64> {
    let heights =
        [column.height_below, column.height_above].into_iter().flatten().filter(|&h| h > 0.0);
    let factor =
        heights.map(|height| 4.0 / height).sum::<f64>() * if column.cracked { 0.5 } else { 1.0 };
    let along = geometry::heading(column.angle);
    let axes = Matrix2::from_columns(&[along, left_of(along)]);
    let inertia = axes * Matrix2::from_diagonal(&column.inertias()) * axes.transpose();
    super::on_slopes(inertia * factor * share_modelled(model, &[column.at]))
}

/// The stiffness of a unit length of wall, unless it is rigid. `ec` is the slab's modulus.
pub fn of_wall(model: &ModelFile, wall: &Wall, ec: f64) -> Option<Matrix3<f64>> {
    let Some((thickness, height)) = wall.thickness.zip(wall.height) else {
        // A rigid bearing is a stiff spring, which settles by about a thousandth of the deflection.
        return (wall.kind == Restraint::Bearing).then(|| {
            let slenderness = 2.0 * crate::mesh::reach(model) / model.slab.thickness;
            Matrix3::from_diagonal(&Vector3::x()) * 1e5 / (12.0 * slenderness.powi(3))
        });
    };
    // E·t/H and, with its foot fixed, 4EI/H about its axis.
    let across = left_of(wall.to - wall.from).normalize();
    let bending = if wall.kind == Restraint::Fixed { thickness.powi(3) / 3.0 } else { 0.0 };
    let mut stiffness = super::on_slopes(across * across.transpose() * bending);
    stiffness.m11 = thickness;
    let ratio = wall.modulus.map_or(1.0, |modulus| modulus / ec);
    Some(stiffness * ratio / height * share_modelled(model, &[wall.from, wall.to]))
}

/// The share of a support that the model contains: each plane of symmetry through it halves it.
fn share_modelled(model: &ModelFile, places: &[Point]) -> f64 {
    let tolerance = model.slab.tolerance();
    let mut planes: Vec<Point> = Vec::new();
    for mirror in model.supports.iter().filter(|s| s.restraint() == Some(Restraint::Symmetry)) {
        let (line, along) = (mirror.line(), (mirror.line().1 - mirror.line().0).normalize());
        // A plane drawn in pieces counts once.
        if places.iter().all(|&p| geometry::distance_to(p, line) <= tolerance)
            && planes.iter().all(|plane| plane.perp(&along).abs() > 0.1)
        {
            planes.push(along);
        }
    }
    0.5f64.powi(planes.len() as i32)
}
