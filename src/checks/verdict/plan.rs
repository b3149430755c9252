//! What the checks leave on the plan.

use super::strips::StripResult;
use crate::base::geometry::Point;
use crate::checks::case::Case;
use crate::checks::results::{CheckId, Finding, Location};
use crate::mesh::Mesh;
use crate::plate::State;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct PlanResults {
    pub strips: Vec<StripResult>,
    /// Utilisation. The patches overlap, and the greatest counts.
    pub usage: Vec<Patch>,
    /// Polygons that no check covers.
    pub uncovered: Vec<Vec<Point>>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Patch {
    pub check: CheckId,
    pub corners: Vec<[f32; 2]>,
    pub utilisation: f32,
}

/// The slab at the end of its life, for drawing.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Maps {
    pub mesh: Mesh,
    /// In the pattern that governs total deflection.
    pub state: State,
    /// For each face, the widest crack in each element under any pattern.
    pub widths: [Vec<f32>; 2],
}

/// The part of the plan that each finding colours.
pub fn patches(case: &Case, findings: &[Finding]) -> Vec<Patch> {
    let patch = |finding: &Finding| {
        let corners = match &finding.location {
            Location::Section(line) => case.around(*line),
            Location::Beam { station, .. } => case.around_station(*station),
            Location::Area(polygon) => polygon.clone(),
            Location::Span { span, .. } if finding.check == CheckId::SpanDepth => {
                case.around(span.line)
            }
            // A calculated deflection colours its bay's elements instead.
            Location::Span { .. } => return None,
        };
        Some(Patch {
            check: finding.check,
            corners: corners.iter().map(|p| [p.x as f32, p.y as f32]).collect(),
            utilisation: finding.utilisation.min(99.0) as f32,
        })
    };
    findings.iter().filter_map(patch).collect()
}
