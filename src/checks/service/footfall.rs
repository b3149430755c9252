//! The check of the response to footfall, for a file that has `vibration` settings.

use crate::analysis::footfall::{self, FootfallMap};
use crate::base::Figure;
use crate::base::units::{Kind, n};
use crate::checks::case::{Case, Purpose};
use crate::checks::results::{CheckId, CheckResults, Finding, Location, Verdict};

fn working(found: &FootfallMap) -> Vec<Figure> {
    let (result, worst) = (&found.result, &found.result.worst);
    let modes = format!(
        "the first of {} modes, with a mass of {:.0} kg in all",
        result.modes.len(),
        result.mass
    );
    let resonant = format!("four harmonics, at the worst pace of {} Hz", n(worst.pace));
    let impulsive = format!("an RMS velocity of {} mm/s, at the fastest pace", n(worst.velocity));
    let lines = [
        Figure::new("Frequency", modes, Kind::Frequency, result.modes[0].frequency),
        Figure::new("Resonant response factor", resonant, Kind::Ratio, worst.resonant),
        Figure::new("Impulsive response factor", impulsive, Kind::Ratio, worst.impulsive),
    ];
    [&result.settings[..], &lines].concat()
}

/// With a limit it is a check. Without one it is information, which only a verdict reports.
pub fn check(case: &Case, purpose: Purpose, results: &mut CheckResults) {
    let Some(vibration) = &case.file.vibration else { return };
    let (limit, check) = (vibration.response_limit(), case.new_check(CheckId::Footfall));
    if limit.is_none() && purpose != Purpose::Verdict {
        return;
    }
    let found = match footfall::analyse(case.floor.model) {
        Ok(found) => found,
        Err(refusal) => {
            if limit.is_some() {
                results.add(check.with_status(
                    Verdict::Incomplete,
                    &refusal.errors[0].message,
                    None,
                ));
            }
            return results.warnings.extend(refusal.errors);
        }
    };
    let (result, mesh) = (&found.result, &found.modal.mesh);
    let own = result.warnings.iter().filter(|warning| !case.floor.model.warnings.contains(warning));
    results.warnings.extend(own.cloned());
    let Some(limit) = limit else {
        let basis = "by CCIP-016; not checked, as it has no limit";
        return results.information.push(Figure::new(
            "Footfall response factor",
            basis,
            Kind::Ratio,
            result.response,
        ));
    };
    for element in 0..mesh.elements.len() {
        let factor =
            mesh.rim_of(element).iter().map(|&node| found.factors[node]).fold(0.0, f64::max);
        results.record(Finding::new(
            CheckId::Footfall,
            Location::Area(mesh.corners_of(element)),
            factor / limit,
        ));
    }
    results.add(
        check
            .compare(result.response, limit, Some(result.worst.at.into()))
            .with_working([], working(&found)),
    );
}
