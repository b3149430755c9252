//! Temporary props: springs that push up once the slab has come down to their heads.

use super::Response;
use super::sparse::Pattern;
use crate::base::geometry::Point;
use crate::mesh::Mesh;
use nalgebra::{Matrix3, Vector3};

#[derive(Debug, Clone)]
pub struct Prop {
    /// The nodes around it, with their shape functions there.
    shares: Vec<(usize, f64)>,
    /// The deflection at which it was set.
    level: f64,
    stiffness: f64,
}

impl Prop {
    /// A prop that just touches a slab with these displacements, which are empty before first loading.
    pub fn new(mesh: &Mesh, at: Point, stiffness: f64, movements: &[Vector3<f64>]) -> Self {
        let element = mesh.locate(at);
        let values = mesh.shape.values(mesh.local(element, at));
        let shares = mesh.rim_of(element).iter().copied().zip(values).collect();
        let prop = Self { shares, level: 0.0, stiffness };
        Self { level: if movements.is_empty() { 0.0 } else { prop.shortening(movements) }, ..prop }
    }

    fn shortening(&self, movements: &[Vector3<f64>]) -> f64 {
        self.shares.iter().map(|&(node, share)| share * movements[node].x).sum::<f64>() - self.level
    }

    pub(super) fn push(&self, response: &mut Response) {
        let force = self.stiffness * self.shortening(&response.movements).max(0.0);
        self.shares.iter().for_each(|&(node, share)| response.forces[node].x += share * force);
    }

    pub(super) fn stiffen(&self, pattern: &Pattern, response: &Response, matrix: &mut [f64]) {
        if self.shortening(&response.movements) < 0.0 {
            return;
        }
        let spring = Matrix3::from_diagonal(&Vector3::x()) * self.stiffness;
        for (i, &(a, share)) in self.shares.iter().enumerate() {
            for &(b, other) in &self.shares[..=i] {
                pattern.add(matrix, a, b, &(spring * share * other));
            }
        }
    }
}
