//! Warnings about the assumptions behind a result.

use super::Floor;
use crate::base::Diagnostic;
use crate::base::Face;
use crate::floor::supports::stability;
use crate::laws::Stage;
use crate::laws::branch::Branch;
use crate::model::Method;
use crate::model::Restraint;
use crate::plate::State;
use crate::plate::loads::Loading;
use crate::section::{ASSUMED_BEAM_STEEL, WAY_NAMES};

/// A warning if the slab's loads would overturn it off supports that cannot hold it down.
pub fn tipping(floor: &Floor) -> Option<Diagnostic> {
    let (file, mesh) = (floor.file, floor.plate.has_bearings().then(|| floor.mesh())?);
    let loading = floor.self_weight().plus(1.0, &Loading::of(file, mesh, |_| true));
    let rocking = stability::worst(
        &floor.structure.supports,
        mesh,
        &floor.plate.seats(),
        &[(&loading, [1.0; 2])],
    )?;
    let is_free =
        rocking.behind.iter().all(|&i| file.supports[i].restraint() == Some(Restraint::Bearing));
    let hint = "lengthen the back span, or make the wall behind simple and tie the slab to it";
    let notice = Diagnostic::new("tips", "supports", "the slab tips off its bearings", hint);
    (is_free && rocking.tipping > 1.001 * rocking.holding)
        .then(|| notice.at((rocking.axis.0 + rocking.axis.1) / 2.0))
}

/// The warnings for a floor and, if it has been solved, for its state.
pub fn about(floor: &Floor, state: Option<&State>) -> Vec<Diagnostic> {
    let mut notes = Vec::from_iter(floor.mesh().coarsening(floor.file));
    notes.extend(tipping(floor));
    let (analysis, reach) = (&floor.file.analysis, crate::mesh::reach(floor.file));
    if analysis.method != Method::Roberts
        && analysis.mesh_size.is_some_and(|size| size > reach / 1.5)
    {
        let message = "the mesh has under three elements to a span, and so is too stiff";
        notes.push(Diagnostic::new(
            "coarse_mesh",
            "analysis.mesh_size",
            message,
            "make it smaller, or leave it out",
        ));
    }
    if floor.file.analysis.method == Method::Effective {
        for (index, _) in floor.file.beams().filter(|(_, beam)| {
            beam.steel(Face::Bottom).is_none() || beam.steel(Face::Top).is_none()
        }) {
            let (name, share) = (floor.file.support_name(index), 100.0 * ASSUMED_BEAM_STEEL);
            let message = format!(
                "beam {name} is assumed to have {share} % of steel in each face that gives none"
            );
            notes.push(Diagnostic::new(
                "beam_steel",
                format!("supports[{index}]"),
                message,
                "give bottom_area and top_area",
            ));
        }
        notes.extend(state.map_or_else(Vec::new, |state| brittle_faces(floor, state)));
    }
    let Some(state) = state else { return notes };
    let (deflection, at) = state.shape(floor.mesh()).extreme();
    if floor.file.analysis.method == Method::Linear && deflection.abs() > reach / 10.0 {
        let message = "the deflection is too large for plate bending theory";
        notes.push(
            Diagnostic::new(
                "large_deflection",
                "loads",
                message,
                "check the loads, the thickness and their units",
            )
            .at(at),
        );
    }
    notes
}

/// Faces that have cracked with too little steel to take over from the concrete.
fn brittle_faces(floor: &Floor, state: &State) -> Vec<Diagnostic> {
    let rules = crate::laws::rules(floor.file);
    let warn = |way: usize| {
        let is_weak = |section: &crate::section::Section| {
            let branch = Branch::new(&section.strip(way), &rules, false);
            branch.cracked.is_none_or(|cracked| cracked.ultimate().moment < branch.cracking_moment)
        };
        let weak: Vec<bool> = floor.sections.distinct.iter().map(is_weak).collect();
        let has_cracked = |&point: &usize| {
            weak[floor.sections.index[point]] && state.points[point].stage[way] > Stage::Uncracked
        };
        let opening = |&point: &usize| {
            f64::from(
                state.points[point].opening[way / 2][0] + state.points[point].opening[way / 2][1],
            )
        };
        let point =
            crate::base::numeric::largest((0..state.points.len()).filter(has_cracked), opening)?;
        let name = WAY_NAMES[way];
        let message = format!(
            "the {name} steel is missing or under the minimum where that face cracks, so only its residual strength is counted"
        );
        Some(
            Diagnostic::new(
                "under_minimum_steel",
                "rebar",
                message,
                format!("add {name} bars there"),
            )
            .at(floor.place(point)),
        )
    };
    (0..4).filter_map(warn).collect()
}
