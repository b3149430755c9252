//! Warnings about assumptions that the checks make, and about settings that they do not use.

use crate::checks::case::{Case, Factored};
use crate::checks::service::states::is_crept;

use crate::base::Diagnostic;
use crate::base::units::figures;
use crate::floor::joints::Source;
use crate::floor::supports::is_hidden;
use crate::floor::thresholds::STRIP_WIDTHS;
use crate::model::{Case as Nature, Restraint};

/// Supports that have to hold the slab down.
pub fn uplift(factored: &Factored) -> Vec<Diagnostic> {
    let (case, mut warnings) = (factored.case, Vec::new());
    for (index, support) in case.file.supports.iter().enumerate() {
        let (low, high) = factored.forces.reactions.range(index, 1.0, |force| force);
        if low < -0.02 * high.abs() - 100.0
            && support.restraint() != Some(Restraint::Bearing)
            && !support.is_tied()
        {
            let (name, force) = (case.file.support_name(index), figures(-low / 1e3, 3));
            let message = format!(
                "support {name} holds the slab down with up to {force} kN under factored load"
            );
            let warning = Diagnostic::new(
                "uplift",
                format!("supports[{index}]"),
                message,
                "tie it down, or let it lift",
            );
            warnings.push(warning.at((support.line().0 + support.line().1) / 2.0));
        }
    }
    warnings
}

/// Settings that the checks leave unused, or that weaken them.
pub fn about(case: &Case) -> Vec<Diagnostic> {
    let (file, mut warnings) = (case.file, Vec::from_iter(case.floor.mesh().coarsening(case.file)));
    let columns = case
        .structure
        .joints
        .iter()
        .enumerate()
        .filter(|(_, place)| matches!(place.source, Source::Column(_)));
    let framed = columns.filter(|(number, place)| {
        place.is_framed && case.perimeters.iter().all(|joint| joint.joint != *number)
    });
    let framed: Vec<&str> = framed.map(|(_, place)| &*place.name).collect();
    if !framed.is_empty() && file.beams().next().is_some() {
        let message = format!(
            "at {}, where beams or walls run in, one-way shear is checked in place of punching",
            framed.join(", ")
        );
        warnings.push(Diagnostic::new(
            "framed_column",
            "supports",
            message,
            "leave out any beam that is too slight to carry the slab",
        ));
    }
    if let Some((index, _)) = file.beams().find(|(_, beam)| is_hidden(beam, &file.slab)) {
        let message = format!(
            "beam {} is hardly deeper than the slab, so little of its steel can work",
            file.support_name(index)
        );
        warnings.push(Diagnostic::new(
            "hidden_beam",
            format!("supports[{index}].depth"),
            message,
            "draw it as a zone of bars instead",
        ));
    }
    let is_mixed = |case: usize| {
        let own = || {
            file.loads
                .iter()
                .filter(move |load| load.case_index() == case && load.case() == Nature::Live)
        };
        own().any(|load| load.is_upward()) && own().any(|load| !load.is_upward())
    };
    if let Some(case) = (0..file.load_cases().len()).find(|&case| is_mixed(case)) {
        let message = format!(
            "the upward and downward loads of the case \"{}\" are taken to act together",
            file.load_cases()[case].name
        );
        let hint = "if one can act without the other, give it a load case of its own";
        warnings.push(Diagnostic::new("loads_together", "loads", message, hint));
    }
    let long = &file.long_term;
    if !is_crept(case.basis)
        && (long.creep.or(long.shrinkage).or(long.humidity).is_some() || long.is_staged())
    {
        let message = "ACI 318 multiplies short-term deflection by λΔ, so creep, shrinkage, humidity and stages do not change the deflection that is checked";
        warnings.push(Diagnostic::new(
            "unused",
            "long_term",
            message,
            "see the history, or check to the Eurocode",
        ));
    }
    if long.restraint.is_some_and(|share| share > 0.0) && long.tensile_factor.is_none() {
        let message = "restraint shapes only the history and the curve";
        let hint =
            "to count it in the checks, lower the cracking stress with long_term.tensile_factor";
        warnings.push(Diagnostic::new("unused", "long_term.restraint", message, hint));
    }
    if let Some(index) =
        file.rebar.iter().position(|layer| layer.polygon.is_some() && layer.diameter.is_none())
    {
        let message = format!(
            "these bars have no size, so they are anchored as {} mm ones",
            crate::floor::members::bars::ASSUMED_DIAMETER
        );
        warnings.push(Diagnostic::new(
            "assumed_diameter",
            format!("rebar[{}].diameter", file.rebar_source(index)),
            message,
            "give their diameter",
        ));
    }
    if file.analysis.law.is_some_and(|law| law != case.basis.rules.law) {
        let message = "this law shapes only the curve; the checks use the code's own";
        warnings.push(Diagnostic::new(
            "unused",
            "analysis.law",
            message,
            "change the code to change theirs",
        ));
    }
    if file
        .limits
        .averaging_width
        .is_some_and(|width| width > STRIP_WIDTHS[1] * file.slab.thickness)
    {
        let message =
            "moments are averaged over more than twelve thicknesses, which can hide a real peak";
        warnings.push(Diagnostic::new(
            "wide_average",
            "limits.averaging_width",
            message,
            "keep it within half a column strip",
        ));
    }
    if !file.self_weight {
        warnings.push(Diagnostic::new(
            "no_self_weight",
            "self_weight",
            "the checks leave out the slab's own weight",
            "count it, unless a dead load includes it",
        ));
    }
    warnings
}
