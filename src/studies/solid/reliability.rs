//! Whether a run's peak can be reported, and how far it can be trusted.

use super::grid::Grid;
use super::punch::SolidRow;
use crate::analysis::results::End;
use crate::base::Diagnostic;
use crate::base::units::figures;
use crate::model::{ConnectionFile, SolidMaterial};

/// A run is invalid if its kinetic energy, or the error in its energy balance, exceeds these fractions of its
/// internal energy.
const MOST_KINETIC: f64 = 0.05;
const MOST_IMBALANCE: f64 = 0.02;
/// Above this share of internal energy, hourglass forces carry some of the load.
const MUCH_HOURGLASS: f64 = 0.05;
/// The coarsest mesh that resolves a cone has this many bricks through the depth. Finer ones space
/// their cracks as it does.
pub const FEWEST_LAYERS: usize = 4;
/// A clear span shorter than this many effective depths lets a direct strut reach the supports.
const SHORT_SPAN: f64 = 2.5;

/// The accuracy that docs/validation-solid.md measures.
const MEASURED: &str = "against tests, its peak was 0.73 to 1.60 of the measured load at interior columns and \
    0.79 to 0.85 at edges, and it punched at too small a deflection";

/// Why the rows up to the peak cannot be trusted, if they cannot.
pub fn energy_fault(rows: &[SolidRow], peak: &SolidRow) -> Option<String> {
    // At the very start there is no internal energy to compare with.
    let working = rows
        .iter()
        .take_while(|row| row.progress <= peak.progress)
        .filter(|row| row.load >= 0.5 * peak.load);
    let (kinetic, imbalance) = working
        .fold((0.0f64, 0.0f64), |(a, b), row| (a.max(row.kinetic), b.max(row.imbalance.abs())));
    let percent = |share: f64| figures(100.0 * share, 2);
    match () {
        () if imbalance > MOST_IMBALANCE => {
            Some(format!("the energy balance is out by {} %", percent(imbalance)))
        }
        () if kinetic > MOST_KINETIC => Some(format!(
            "kinetic energy reached {} % of internal energy before the peak",
            percent(kinetic)
        )),
        () => None,
    }
}

/// How far the peak can be trusted, and why this run's may be worse.
pub fn warnings(file: &ConnectionFile, grid: &Grid, peak: &SolidRow, end: End) -> Vec<Diagnostic> {
    let (junction, deep) = (&file.connection, grid.counts()[2]);
    let span =
        (grid.spans[0] - junction.sides().x / 2.0).min(junction.rs - junction.sides().y / 2.0);
    let hourglass = format!(
        "with {deep} bricks through the depth and {} % of the energy in hourglass control, the peak is not reliable",
        figures(100.0 * peak.hourglass, 2)
    );
    let all = [
        (
            true,
            "study_tool",
            "",
            "the solid model is for study",
            "do not take its peak as a design resistance",
        ),
        (
            file.solid.concrete() == SolidMaterial::Fracture,
            "accuracy",
            "",
            MEASURED,
            "compare it with the codes' methods",
        ),
        (
            file.solid.concrete() != SolidMaterial::Fracture,
            "accuracy",
            "solid.material",
            "this concrete is not validated for slabs, and gave too low a peak or none on the one test tried",
            "use the fracture model, without damage",
        ),
        (
            peak.hourglass > MUCH_HOURGLASS || deep < FEWEST_LAYERS,
            "hourglass",
            "solid.element_size",
            &hourglass,
            "use smaller elements",
        ),
        (
            span < SHORT_SPAN * junction.d,
            "short_span",
            "connection.rs",
            "the supports are within 2.5d of the column, where the peak may be much too high",
            "check it as a footing or with struts and ties",
        ),
        (
            end == End::DeflectionLimit,
            "no_failure",
            "solid.max_deflection",
            "the slab had not punched when the run stopped, so its greatest load is no punching strength",
            "let it deflect further, unless its bars have already yielded",
        ),
        (
            junction.beta.is_some(),
            "no_moment",
            "connection.beta",
            "the solid model cannot use β, and has no unbalanced moment",
            "give the eccentricity",
        ),
    ];
    let raised = all.into_iter().filter(|warning| warning.0);
    raised
        .map(|(_, code, field, message, hint)| Diagnostic::new(code, field, message, hint))
        .collect()
}
