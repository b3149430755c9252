//! Strength under factored load: bending, shear, punching, beams and stability.

pub mod beams;
pub mod concentrated;
pub mod construction;
pub mod coverage;
pub mod flexure;
pub mod punching;
pub mod redistribution;
pub mod shear;
pub mod stability;
pub mod transfer;

use super::case::beams::BeamSection;
use super::case::{Case, Factored};
use super::results::CheckResults;
use crate::analysis::demand::FloorForces;
use crate::analysis::demand::envelope::Envelopes;
use crate::plate::newton::Solver;
use flexure::SectionDemand;
use punching::ColumnPunching;
use redistribution::{Redistribution, Scope};
use transfer::ColumnMoment;

/// The moments on a floor's sections, before and after any redistribution, and the elastic ones on its columns.
pub struct Demands {
    pub sections: Vec<SectionDemand>,
    pub columns: Vec<ColumnMoment>,
    redistribution: Redistribution,
}

/// What the checks of strength leave for others.
pub struct Outcome {
    /// For each face, a section where it would crack with no bars.
    pub bare: [Option<usize>; 2],
    pub columns: Vec<ColumnPunching>,
}

impl Demands {
    /// `solver` holds the elastic factorisation.
    pub fn new(case: &Case, forces: &Envelopes, scope: Scope, solver: &mut Solver) -> Self {
        let elastic = Factored { case, forces, residual: &FloorForces::default() };
        let (mut sections, columns) =
            (flexure::demands(&elastic), transfer::column_moments(&elastic));
        let redistribution = Redistribution::find(elastic, &sections, &columns, scope, solver);
        redistribution.apply(&elastic, &mut sections);
        Self { sections, columns, redistribution }
    }

    pub fn factored<'a>(&'a self, case: &'a Case<'a>, forces: &'a Envelopes) -> Factored<'a> {
        Factored { case, forces, residual: &self.redistribution.residual }
    }
}

/// Bending, shear and punching, in the slab and its beams.
pub fn check(
    factored: &Factored,
    demands: &Demands,
    beam_sections: &[BeamSection],
    results: &mut CheckResults,
) -> Outcome {
    transfer::check(factored, &demands.columns, results);
    results
        .information
        .extend(demands.redistribution.information(factored.case, &demands.sections));
    let bare = flexure::check(factored.case, &demands.sections, results);
    shear::check(factored, results);
    beams::check(factored, beam_sections, results);
    Outcome { bare, columns: punching::check(factored, results) }
}
