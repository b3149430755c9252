//! How near a span is to cracking. By the Eurocode its deflection jumps when it does.

use super::deflection::{Deflections, critical};
use super::sags::Sag;
use super::states::{CrackedSolver, FRESH, Service};
use crate::analysis::demand::patterns::Pattern;
use crate::base::numeric::{in_axes, largest, smallest};
use crate::base::units::{Kind, Units};
use crate::base::{Diagnostic, Direction, Figure};
use crate::checks::case::Case;
use crate::checks::results::{CheckId, CheckResults, Verdict};
use crate::floor::spans::deflection::Rule;
use crate::laws::branch::Branch;
use crate::laws::effective::Effective;
use crate::laws::wood_armer;
use crate::model::CrackingLoad;
use crate::plate::State;
use crate::standards::basis::Basis;

/// The code of the warning that a deflection passes only because the slab is just short of cracking.
pub const ON_THE_BRINK: &str = "on_the_brink";
/// A softer deflection is warned of if it is higher by more than this share.
const NOTABLE: f64 = 0.1;
/// Roughly how much curvature full cracking adds to a slab, as a multiple of its uncracked curvature.
const CRACKED_CURVATURE: f64 = 3.0;

fn load_name(level: CrackingLoad) -> &'static str {
    match level {
        CrackingLoad::Characteristic => "the characteristic load",
        CrackingLoad::Frequent => "the frequent load",
        CrackingLoad::Sustained => "the quasi-permanent load",
    }
}

/// The cracking moment where a span's stiffness matters most, its moment there, and the load that cracked it.
pub fn working(case: &Case, service: &Service, sag: &Sag) -> Vec<Figure> {
    let (floor, rules, (face, at)) = (case.floor, &case.basis.rules, critical(sag));
    let beams = floor.plate.beams.iter().zip(floor.mesh().point_count()..);
    let beam = smallest(beams.filter(|_| matches!(sag.span.rule, Rule::Beam { .. })), |it| {
        (it.0.at - at).norm()
    });
    let (point, angle, kind, width) = match beam {
        Some((beam, point)) => (point, 0.0, Kind::Moment, beam.width),
        None => (floor.mesh().nearest_point(at), case.file.rebar_angle, Kind::MomentPerWidth, 1.0),
    };
    let candidates = Direction::BOTH.map(|direction| {
        let way = face.along(direction);
        let design =
            |state: &State| wood_armer(in_axes(state.points[point].moment(), angle))[way.index()];
        let branch = Branch::new(&floor.sections.at(point).strip(way.index()), rules, false);
        (way, service.full.iter().map(design).fold(0.0, f64::max), branch)
    });
    let Some((way, moment, branch)) = largest(candidates, |it| it.1 / it.2.cracking_moment) else {
        return Vec::new();
    };
    let [zeta, from_construction] = [&service.cracking, &service.built.cracking]
        .map(|it| it.zeta_of(point, way.index(), &branch));
    let load = load_name(service.cracking_load);
    let cause = match zeta {
        0.0 => format!("uncracked under {load}"),
        _ if from_construction >= zeta - 1e-6 => {
            "Eq. 7.19, cracked by a load during construction".into()
        }
        _ => format!("Eq. 7.19, cracked by {load}"),
    };
    let place = if sag.span.is_cantilever { "at the root" } else { "in the span" };
    let formula = format!(
        "fct·I/y of the uncracked section {place}, {way}, with fct = {}",
        Kind::Stress.quoted(rules.materials.concrete.ft)
    );
    vec![
        Figure::new("Cracking moment Mcr", formula, kind, branch.cracking_moment * width),
        Figure::new("Greatest moment there", "under dead and live load", kind, moment * width),
        Figure::new("Distribution coefficient ζ there", cause, Kind::Ratio, zeta),
    ]
}

/// A first estimate, by virtual work near the span, of the share that softening below the cracking moment
/// would add to its deflection. It spares most slabs two more solutions.
fn estimated_increase(case: &Case, state: &State, sag: &Sag) -> f64 {
    let (floor, start) = (case.floor, case.basis.rules.zero_zeta_share());
    let (mut added, mut whole) = (0.0, 0.0);
    for (point, condition) in state.points.iter().enumerate() {
        if (floor.place(point) - sag.at).norm() <= sag.span.length {
            // The curvature over that at cracking, and the same for the moment, which is at least this.
            let curvature = f64::from(condition.progress[0]).max(1e-9);
            let work = floor.plate.area_of(point) * curvature * curvature.min(1.0);
            let zeta = (1.0 - (start / curvature.min(1.0)).powi(2)).max(0.0);
            let softer = curvature.min(1.0) * (1.0 + zeta * CRACKED_CURVATURE);
            (added, whole) = (added + work * (softer / curvature - 1.0).max(0.0), whole + work);
        }
    }
    added / whole.max(1e-300)
}

/// The sustained state in a sag's pattern, on the `softer` basis. The other patterns keep their own cracks.
fn softer_state(
    case: &Case,
    softer: &Basis,
    service: &Service,
    pattern: (usize, &Pattern),
) -> Option<State> {
    let floor = case.floor;
    let loads = |level| case.service_loading(pattern.1, level).forces(floor.mesh());
    let earlier = service.cracking.clone().over(floor.sections.index.len());
    let earlier =
        Effective::after(&floor.sections, case.basis.rules, 0.0, earlier, 0.0).cracking_for_later();
    let mut solver = CrackedSolver::new(floor, softer);
    solver.start_from(&service.full[pattern.0], 1.0);
    let (_, cracking) = solver.state(&loads(service.cracking_load), &earlier, FRESH).ok()?;
    solver.start_from(&service.sustained[pattern.0], 1.0);
    Some(solver.state(&loads(CrackingLoad::Sustained), &cracking, softer.aged(softer.life)).ok()?.0)
}

/// Warns, with the figure, where the total deflection would be much higher if the slab softened below its
/// cracking moment.
pub fn warn_if_near(
    case: &Case,
    (service, patterns): (&Service, &[Pattern]),
    (total, sag): (&Deflections, &Sag),
    results: &mut CheckResults,
) -> Option<()> {
    let is_near = || estimated_increase(case, &service.full[sag.pattern], sag) > NOTABLE / 2.0;
    (case.basis.rules.steps_at_cracking && is_near()).then_some(())?;
    let mut softer = case.basis.clone();
    softer.rules.steps_at_cracking = false;
    let measure = |state: &State| sag.measure(case, state.shape(case.floor.mesh()));
    let value =
        measure(&softer_state(case, &softer, service, (sag.pattern, &patterns[sag.pattern]))?);
    let increase =
        Some(value - sag.value).filter(|&increase| increase > NOTABLE * sag.value.abs())?;
    let (before, value) =
        (total.after_precamber(sag), total.after_precamber(&Sag { value, ..*sag }));

    let margin = |id: CheckId| {
        let check =
            results.checks.iter().find(|it| it.topic == id && it.status == Verdict::Pass)?;
        Some(check.limit? - check.value?)
    };
    let increase_before_finishes = || {
        let early = CrackedSolver::new(case.floor, &softer).early(&service.built);
        early.map_or(0.0, |(state, _)| measure(&state) - measure(&service.early))
    };
    let would_fail = margin(CheckId::DeflectionTotal).is_some_and(|margin| value - before > margin)
        || margin(CheckId::DeflectionAfterFinishes).is_some_and(|margin| {
            increase > margin && increase - increase_before_finishes() > margin
        });

    let how = "with ζ rising from 0.71 Mcr, an estimate from this pattern; not checked";
    for check in results.checks.iter_mut().filter(|it| it.topic == CheckId::DeflectionTotal) {
        check.working.push(Figure::new("If it softens below Mcr", how, Kind::Length, value));
    }
    let [before, value] = [before, value].map(|length| Units::Si.show(Kind::Length, length));
    let (code, outcome) = if would_fail {
        (ON_THE_BRINK, ", and a deflection check would fail")
    } else {
        ("near_cracking", "")
    };
    let message = format!(
        "the slab is close to cracking: if it softened from 0.71 Mcr, its total deflection would be about {value} \
         instead of {before}{outcome}"
    );
    let hint = "restraint, early loading or weak concrete can do that: to allow for it, turn on long_term.soften_below_cracking";
    results
        .warnings
        .push(Diagnostic::new(code, "long_term.soften_below_cracking", message, hint).at(sag.at));
    Some(())
}
