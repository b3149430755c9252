//! The consistent mass matrix of the plate. Mass moves with the deflection alone: rotary inertia is
//! negligible in a floor's low modes. Masses are in N·s²/mm, which is tonnes.

use super::loads::Loading;
use super::sparse::Pattern;
use crate::mesh::Mesh;
use nalgebra::{Matrix3, Matrix6, Vector3, Vector6};

/// mm/s².
pub const GRAVITY: f64 = 9810.0;

pub struct Mass<'a> {
    mesh: &'a Mesh,
    /// For each triangle, on the deflections of its six nodes.
    elements: Vec<Matrix6<f64>>,
}

impl<'a> Mass<'a> {
    /// The mass whose weight is a downward loading, on a mesh of triangles.
    pub fn new(mesh: &'a Mesh, weight: &Loading) -> Self {
        let of_element = |element: usize| {
            let mut matrix = Matrix6::zeros();
            weight.for_each_sample(mesh, element, |local, force| {
                let shape = Vector6::from_column_slice(&mesh.shape.values(local)[..6]);
                matrix += shape * shape.transpose() * (force / GRAVITY);
            });
            matrix
        };
        Self { mesh, elements: (0..mesh.elements.len()).map(of_element).collect() }
    }

    pub fn total(&self) -> f64 {
        self.elements.iter().map(|matrix| matrix.sum()).sum()
    }

    /// Adds the product of the matrix and some nodal deflections to `forces`.
    pub fn add_product(&self, deflections: &[f64], forces: &mut [f64]) {
        for (element, matrix) in self.elements.iter().enumerate() {
            let nodes = self.mesh.rim_of(element);
            let own = matrix * Vector6::from_fn(|i, _| deflections[nodes[i]]);
            nodes.iter().zip(&own).for_each(|(&node, force)| forces[node] += force);
        }
    }

    /// Adds a multiple of the matrix to a stiffness matrix.
    pub fn add_to(&self, pattern: &Pattern, factor: f64, values: &mut [f64]) {
        let unit = Matrix3::from_diagonal(&Vector3::x()) * factor;
        for (element, matrix) in self.elements.iter().enumerate() {
            let nodes = self.mesh.rim_of(element);
            for (a, b) in (0..6).flat_map(|a| (0..=a).map(move |b| (a, b))) {
                pattern.add(values, nodes[a], nodes[b], &(unit * matrix[(a, b)]));
            }
        }
    }
}
