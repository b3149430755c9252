//! Mechanisms: pieces of slab that their supports cannot keep in place.

use super::restraints::{Constraint, slope};
use super::springs::Spring;
use crate::base::geometry::{self, Point, left_of};
use crate::base::{Diagnostic, Refusal};
use crate::mesh::Mesh;
use crate::model::{ModelFile, Support};
use nalgebra::{Matrix3, Vector3};

/// Refuses a slab with a piece that could sink or tip as a rigid body.
pub fn check(
    model: &ModelFile,
    mesh: &Mesh,
    constraints: &[Constraint],
    springs: &[Spring],
) -> Result<(), Refusal> {
    let count = mesh.pieces.iter().max().map_or(0, |last| last + 1);
    let mut errors = Vec::new();
    for piece in 0..count {
        let mut is_own = vec![false; mesh.nodes.len()];
        let elements: Vec<usize> =
            (0..mesh.elements.len()).filter(|&e| mesh.pieces[e] == piece).collect();
        elements.iter().flat_map(|&e| mesh.rim_of(e)).for_each(|&node| is_own[node] = true);
        let (low, high) = geometry::bounds(elements.iter().flat_map(|&e| mesh.corners_of(e)));
        let (centre, size) = ((low + high) / 2.0, (high - low).norm());

        // Each restraint, as it acts on the plane w = a + b·x + c·y.
        let height = |p: Point| Vector3::x() + slope((p - centre) / size);
        let own = constraints.iter().filter(|hold| is_own[hold.0]);
        let mut rows: Vec<_> = own
            .map(|&(node, row)| if row.x == 0.0 { row } else { height(mesh.nodes[node]) })
            .collect();
        for spring in springs.iter().filter(|spring| is_own[spring.node]) {
            let (support, stiffness) = (&model.supports[spring.support], spring.stiffness);
            let turns = stiffness.m22 + stiffness.m33 > 0.0;
            if let Support::Column(column) = support {
                rows.push(height(column.at));
                rows.extend([Vector3::y(), Vector3::z()].into_iter().filter(|_| turns));
            } else {
                let (from, to) = support.line();
                rows.push(height(mesh.nodes[spring.node]));
                rows.extend(turns.then(|| slope(left_of(to - from).normalize())));
            }
        }
        let restraint_matrix: Matrix3<f64> = rows.iter().map(|row| row * row.transpose()).sum();
        let at = geometry::mean(&mesh.corners_of(elements[elements.len() / 2]));
        let what = if count == 1 {
            "the slab"
        } else {
            "this piece of the slab, cut off by joints or openings,"
        };
        if restraint_matrix[(0, 0)] == 0.0 {
            let hint = "support it, or join it to the rest";
            errors.push(
                Diagnostic::new("island", "supports", format!("{what} has no support"), hint)
                    .at(at),
            );
        } else if restraint_matrix.symmetric_eigenvalues().min()
            < 1e-6 * restraint_matrix[(0, 0)].sqrt()
        {
            let message = format!("{what} is a mechanism: its supports are in line, so it can tip");
            let hint = "add a support off that line, fix an edge, or give a column a height";
            errors.push(Diagnostic::new("mechanism", "supports", message, hint).at(at));
        }
    }
    Refusal::if_any(errors)
}
