//! Total, after-finishes and live-load deflection, each against its span.

use super::cracking;
use super::sags::{self, Sag};
use super::states::{Service, is_crept};
use crate::base::geometry;
use crate::base::numeric::largest;
use crate::base::units::{Kind, n};
use crate::base::{Direction, Face, Figure};
use crate::checks::case::Case;
use crate::checks::results::{
    Check, CheckId, CheckResults, Comparison, Finding, Location, Verdict,
};
use crate::floor::spans::deflection::{Rule, Span};
use crate::floor::thresholds::DEPTH;
use crate::plate::State;
use crate::plate::field::Shape;
use crate::standards::DesignCode;
use nalgebra::Vector3;

/// One state's share in a deflection.
struct Term<'a> {
    name: &'static str,
    state: &'a State,
    factor: f64,
    /// The code's time factor ξ, if it multiplies a short-term deflection.
    xi: f64,
}

impl Term<'_> {
    /// The whole factor on the state's deflection, for a ratio of compression steel.
    fn weight(&self, rho: f64, code: &dyn DesignCode) -> f64 {
        self.factor + code.long_term_multiplier(self.xi, rho)
    }
}

/// A sag, less as much of its precamber as the code allows, against span/`ratio`.
fn deflection(
    sag: f64,
    precamber: f64,
    span: f64,
    ratio: f64,
    code: &dyn DesignCode,
) -> Comparison {
    let demand = (sag - precamber.min(code.most_precamber(span))).max(0.0);
    Comparison { demand, limit: span / ratio }
}

/// One of the three deflections, wherever it has a span and in every pattern.
pub struct Deflections<'a> {
    case: &'a Case<'a>,
    service: &'a Service,
    id: CheckId,
    pub sags: Vec<Sag>,
}

/// The checks that the model's limits call for, each with the n of its span/n.
pub fn limits(case: &Case) -> impl Iterator<Item = (CheckId, f64)> {
    let ids = [CheckId::DeflectionTotal, CheckId::DeflectionAfterFinishes, CheckId::DeflectionLive];
    ids.into_iter().zip(case.basis.deflection_limits).filter_map(|(id, limit)| Some((id, limit?)))
}

/// The face in tension where a span's stiffness matters most, and that place: mid-span, or a cantilever's root.
pub fn critical(sag: &Sag) -> (Face, geometry::Point) {
    let (root, far) = sag.span.line;
    let face = if sag.span.is_cantilever == (sag.sense > 0.0) { Face::Top } else { Face::Bottom };
    (face, if sag.span.is_cantilever { root.lerp(&far, 0.05) } else { sag.at })
}

/// The ratio of the steel along a span in its tension or its compression face, and its effective depth.
pub fn steel_ratio(case: &Case, sag: &Sag, in_tension: bool) -> (f64, f64) {
    let (file, (tension, at)) = (case.file, critical(sag));
    let section = case.structure.bars.section(at, file.slab.thickness_at(at));
    let along = (sag.span.line.1 - sag.span.line.0).normalize();
    let blend = |face: Face, value: &dyn Fn((f64, f64)) -> f64| {
        let one = |direction: Direction| {
            value(section.steel(face.along(direction).index()))
                * along.dot(&direction.axis(file.rebar_angle)).powi(2)
        };
        one(Direction::X) + one(Direction::Y)
    };
    let d = blend(tension, &|(_, d)| if d > 0.0 { d } else { DEPTH * section.thickness() });
    (blend(if in_tension { tension } else { tension.opposite() }, &|(area, _)| area) / d, d)
}

/// ρ′ for the multiplier. A beam's is taken as zero.
pub fn compression_ratio(case: &Case, sag: &Sag) -> f64 {
    if is_crept(case.basis) || matches!(sag.span.rule, Rule::Beam { .. }) {
        0.0
    } else {
        steel_ratio(case, sag, false).0
    }
}

pub fn span_length(case: &Case, span: &Span) -> f64 {
    let limits = &case.file.limits;
    limits.span.unwrap_or(
        span.length * if span.is_cantilever && limits.double_cantilever { 2.0 } else { 1.0 },
    )
}

impl<'a> Deflections<'a> {
    pub fn new(case: &'a Case<'a>, service: &'a Service, id: CheckId) -> Self {
        let (mesh, senses, mut found) =
            (case.floor.mesh(), sags::senses(case), Self { case, service, id, sags: Vec::new() });
        let of_pattern = |&pattern: &usize| {
            let mut sags = sags::find(
                case,
                Shape { mesh, movements: &found.combined(pattern, 0.0) },
                &senses,
                pattern,
            );
            sags.iter_mut().for_each(|sag| sag.value = found.value(sag));
            sags
        };
        found.sags =
            crate::base::parallel::map(&Vec::from_iter(0..service.full.len()), of_pattern).concat();
        found
    }

    fn terms(&self, pattern: usize) -> Vec<Term<'a>> {
        let (basis, service, is_crept) = (self.case.basis, self.service, is_crept(self.case.basis));
        let term = |name, state, factor, xi| Term { name, state, factor, xi };
        let (full, sustained, mut terms) =
            (&service.full[pattern], &service.sustained[pattern], Vec::new());
        if self.id == CheckId::DeflectionLive || !is_crept {
            terms.push(term("Under dead and live load, short term", full, 1.0, 0.0));
            let dead = service.dead.as_ref().filter(|_| self.id != CheckId::DeflectionTotal);
            terms.extend(dead.map(|dead| term("Under dead load, short term", dead, -1.0, 0.0)));
        }
        let [at_last, at_finishes] = [basis.life, basis.age_at_finishes]
            .map(|age| self.case.code.time_factor(age - basis.age_at_loading));
        if self.id != CheckId::DeflectionLive {
            terms.push(match is_crept {
                true => term("Under quasi-permanent load, at the end of life", sustained, 1.0, 0.0),
                false => term("Under sustained load, short term", sustained, 0.0, at_last),
            });
        }
        if self.id == CheckId::DeflectionAfterFinishes {
            terms.push(match is_crept {
                true => {
                    term("Under self-weight, on the day of the finishes", &service.early, -1.0, 0.0)
                }
                false => term("Under self-weight, short term", &service.early, 0.0, -at_finishes),
            });
        }
        terms
    }

    /// The movements in a pattern, for a compression steel ratio.
    fn combined(&self, pattern: usize, rho: f64) -> Vec<Vector3<f64>> {
        let terms = self.terms(pattern);
        let at = |node: usize| {
            terms.iter().map(|t| t.state.movements[node] * t.weight(rho, self.case.code)).sum()
        };
        (0..terms[0].state.movements.len()).map(at).collect()
    }

    /// The movements in which a deflection was found.
    pub fn movements(&self, sag: &Sag) -> Vec<Vector3<f64>> {
        self.combined(sag.pattern, compression_ratio(self.case, sag))
    }

    fn value(&self, sag: &Sag) -> f64 {
        let (case, rho) = (self.case, compression_ratio(self.case, sag));
        let part = |t: &Term| {
            sag.measure(case, t.state.shape(case.floor.mesh())) * t.weight(rho, self.case.code)
        };
        self.terms(sag.pattern).iter().map(part).sum()
    }

    /// Precamber counts against total deflection, as far as the code allows.
    fn precamber(&self, span: &Span) -> f64 {
        let given = self.case.file.limits.precamber.filter(|_| self.id == CheckId::DeflectionTotal);
        given.unwrap_or(0.0).min(self.case.code.most_precamber(span_length(self.case, span)))
    }

    pub fn over_span(&self, sag: &Sag) -> f64 {
        (sag.value - self.precamber(&sag.span)) / span_length(self.case, &sag.span)
    }

    /// The value that the check reports for a sag: what is left of it after any precamber.
    pub fn after_precamber(&self, sag: &Sag) -> f64 {
        (sag.value - self.precamber(&sag.span)).max(0.0)
    }

    /// The deflection that is largest for its span.
    pub fn governing(&self) -> Option<Sag> {
        largest(self.sags.iter().copied(), |sag| self.over_span(sag))
    }

    /// Records each span's utilisation, and each element's: its share of its bay's sag, times the bay's worst.
    fn record(&self, ratio: f64, results: &mut CheckResults) {
        let (case, mesh) = (self.case, self.case.floor.mesh());
        let mut worst: Vec<Option<&Sag>> = vec![None; case.bays.count];
        for sag in &self.sags {
            let known = &mut worst[case.bay_at(sag.at)];
            *known = Some(
                known.filter(|known| self.over_span(known) > self.over_span(sag)).unwrap_or(sag),
            );
        }
        let shapes: Vec<_> =
            (0..self.service.full.len()).map(|pattern| self.combined(pattern, 0.0)).collect();
        let sag_of = |e: usize, sag: &Sag| {
            mesh.rim_of(e)
                .iter()
                .map(|&node| sag.sense * shapes[sag.pattern][node].x)
                .fold(0.0, f64::max)
        };
        let mut deepest = vec![1e-9f64; case.bays.count];
        let elements =
            || case.bays.of.iter().enumerate().filter_map(|(e, &bay)| Some((e, bay, worst[bay]?)));
        elements().for_each(|(e, bay, sag)| deepest[bay] = deepest[bay].max(sag_of(e, sag)));
        for (element, bay, sag) in elements() {
            let used = (ratio * self.over_span(sag)).max(0.0) * sag_of(element, sag) / deepest[bay];
            results.record(Finding::new(self.id, Location::Area(mesh.corners_of(element)), used));
        }
        for sag in &self.sags {
            results.record(Finding::new(self.id, sag.location(), ratio * self.over_span(sag)));
        }
    }

    fn creep_working(&self) -> impl Iterator<Item = Figure> {
        let (basis, factor) = (self.case.basis, self.service.creep_factor);
        let (e_cm, creep) = (basis.materials.concrete.ec, basis.creep);
        let modulus = format!("Ecm/(1 + φ) = {}/(1 + {})", Kind::Stress.term(e_cm), n(creep));
        let nonlinear = (factor > 1.0).then(|| {
            let source =
                "Eq. 3.7, at each point whose sustained stress is over 0.45 fck; at most 1.25";
            Figure::new("Greatest factor for nonlinear creep", source, Kind::Ratio, factor)
        });
        let always = [
            Figure::new(
                "Creep coefficient φ",
                "3.1.4 and Annex B, unless given",
                Kind::Ratio,
                creep,
            ),
            Figure::new(
                "Shrinkage strain εcs",
                "3.1.4(6), unless given",
                Kind::Ratio,
                basis.shrinkage,
            ),
            Figure::new("Effective modulus", modulus, Kind::Stress, e_cm / (1.0 + creep)),
        ];
        always.into_iter().chain(nonlinear)
    }

    /// The states that make up a deflection, and their sum in words.
    fn working(&self, sag: &Sag) -> (Vec<Figure>, String) {
        let (case, rho, mut working, mut sum) =
            (self.case, compression_ratio(self.case, sag), Vec::new(), String::new());
        if is_crept(case.basis) && self.id != CheckId::DeflectionLive {
            working.extend(cracking::working(case, self.service, sag));
            working.extend(self.creep_working());
        }
        for term in self.terms(sag.pattern) {
            let (w, lambda) = (
                sag.measure(case, term.state.shape(case.floor.mesh())),
                case.code.long_term_multiplier(term.xi, rho),
            );
            let source = if sag.span.is_relative {
                "cracked plate analysis, less the sag of its supports"
            } else {
                "cracked plate analysis"
            };
            working.push(Figure::new(term.name, source, Kind::Length, w));
            sum += if term.factor + lambda < 0.0 { " − " } else { " + " };
            if term.xi != 0.0 {
                let basis = format!("ξ/(1 + 50ρ′) = {}/(1 + 50 × {})", n(term.xi.abs()), n(rho));
                working.push(Figure::new(
                    "Its long-term multiplier λΔ",
                    basis,
                    Kind::Ratio,
                    lambda.abs(),
                ));
                sum += &format!("{} × ", n(lambda.abs()));
            }
            sum += &Kind::Length.term(w);
        }
        (working, sum.trim_start_matches([' ', '+']).into())
    }

    /// `placing` describes each pattern.
    pub fn check(
        &self,
        ratio: f64,
        placing: &dyn Fn(usize) -> String,
        results: &mut CheckResults,
    ) -> Check {
        let (case, row) = (self.case, self.case.new_check(self.id));
        let Some(sag) = self.governing() else {
            return row.with_status(
                Verdict::Incomplete,
                "no span was found against which to judge it: give limits.span",
                None,
            );
        };
        let (mut working, mut sum) = self.working(&sag);
        let (camber, span) = (self.precamber(&sag.span), span_length(case, &sag.span));
        if camber > 0.0 {
            working.push(Figure::new("Precamber", "at most span/250", Kind::Length, camber));
            sum += &format!(" − {}", Kind::Length.term(camber));
        }
        let Comparison { demand: value, limit } =
            deflection(sag.value, camber, span, ratio, case.code);
        let rule = match case.file.limits.span {
            Some(_) => "given",
            None if span > 1.5 * sag.span.length => "twice the cantilever's projection",
            None => sag.span.rule.describe(),
        };
        working.extend([
            Figure::new(
                &row.title,
                format!("{sum}, with {}", placing(sag.pattern)),
                Kind::Length,
                value,
            ),
            Figure::new("Span", rule, Kind::Span, span),
            Figure::new(
                "Limit",
                format!("{}/{}", Kind::Length.term(span), n(ratio)),
                Kind::Length,
                limit,
            ),
        ]);
        self.record(ratio, results);
        row.compare(value, limit, Some(sag.at)).with_working([sag.span.line], working)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checks::testing::TestSection;

    #[test]
    fn precamber_counts_up_to_span_over_250() {
        let code = TestSection::sagging("ec2").basis.design;
        let found = |precamber| deflection(45.0, precamber, 6000.0, 250.0, &*code);
        assert_eq!(found(10.0), Comparison { demand: 35.0, limit: 24.0 });
        assert_eq!(found(30.0), Comparison { demand: 21.0, limit: 24.0 });
    }
}
