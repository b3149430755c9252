//! The results that can be drawn on the plan, as values at the mesh's nodes.

use crate::base::geometry::Point;
use crate::base::units::Kind;
use crate::laws::Condition;
use crate::mesh::Mesh;
use crate::plate::State;
use nalgebra::{Matrix3, Vector3};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Layer {
    #[default]
    Deflection,
    CracksBottom,
    CracksTop,
    Mx,
    My,
    Mxy,
    StressBottom,
    StressTop,
    Ductility,
    Utilisation,
    Strips,
    Steel,
    Layout,
    Relief,
    Footfall,
}

/// Reads one number from an integration point.
type Reader = fn(&Condition) -> f32;

impl Layer {
    /// The name and kind of a layer that has contours.
    pub fn quantity(self) -> Option<(&'static str, Kind)> {
        Some(match self {
            Self::Deflection | Self::Relief => ("Deflection", Kind::Length),
            Self::Mx => ("Moment mx, sagging positive", Kind::MomentPerWidth),
            Self::My => ("Moment my, sagging positive", Kind::MomentPerWidth),
            Self::Mxy => ("Twisting moment mxy", Kind::MomentPerWidth),
            Self::StressBottom => ("Stress in the bottom bars", Kind::Stress),
            Self::StressTop => ("Stress in the top bars", Kind::Stress),
            Self::Ductility => ("Deformation capacity used", Kind::Percent),
            Self::Footfall => ("Response factor to footfall", Kind::Ratio),
            Self::CracksBottom
            | Self::CracksTop
            | Self::Utilisation
            | Self::Strips
            | Self::Steel
            | Self::Layout => return None,
        })
    }

    pub fn values(self, mesh: &Mesh, state: &State) -> Vec<f64> {
        let (read, is_smooth): (Reader, _) = match self {
            Self::Mx => (|point| point.moment[0], true),
            Self::My => (|point| point.moment[1], true),
            Self::Mxy => (|point| point.moment[2], true),
            Self::StressBottom => {
                (|point| point.steel_stress[0].max(point.steel_stress[1]).max(0.0), false)
            }
            Self::StressTop => {
                (|point| point.steel_stress[2].max(point.steel_stress[3]).max(0.0), false)
            }
            Self::Ductility => (|point| 100.0 * point.rotation_used, false),
            _ => return state.movements.iter().map(|u| u.x).collect(),
        };
        // Each element contributes its least-squares plane to its nodes, or its mean for values that
        // jump where cracking starts.
        let terms = |p: Point| if is_smooth { Vector3::new(1.0, p.x, p.y) } else { Vector3::x() };
        let rule = mesh.shape.rule();
        let normal: Matrix3<f64> =
            rule.iter().map(|&(p, weight)| terms(p) * terms(p).transpose() * weight).sum();
        let inverse = (normal + Matrix3::identity() * 1e-12).try_inverse().unwrap_or_default();
        let mut sums = vec![(0.0, 0.0f64); mesh.nodes.len()];
        for element in mesh.flexible() {
            let points = rule.iter().zip(&state.points[mesh.points_of(element)]);
            let plane = inverse
                * points
                    .map(|(&(p, weight), point)| terms(p) * weight * f64::from(read(point)))
                    .sum::<Vector3<f64>>();
            for &node in mesh.rim_of(element) {
                sums[node].0 += plane.dot(&terms(mesh.local(element, mesh.nodes[node])));
                sums[node].1 += 1.0;
            }
        }
        sums.iter().map(|(sum, count)| sum / count.max(1.0)).collect()
    }
}
