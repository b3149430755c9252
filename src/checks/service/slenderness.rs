//! The code's rule of span over depth, which the user may choose in place of calculating deflection.

use super::deflection::{critical, span_length, steel_ratio};
use super::sags::{self, Sag};
use crate::base::geometry::{self, Point, Segment, distance_to, left_of};
use crate::base::numeric::{largest, mean, smallest};
use crate::base::units::Kind;
use crate::base::{Direction, Figure, parallel};
use crate::checks::case::beams::BeamSection;
use crate::checks::case::{Case, Factored};
use crate::checks::results::{Check, CheckId, Governing, Verdict};
use crate::checks::strength::beams;
use crate::checks::strength::flexure::SectionDemand;
use crate::floor::sections::Role;
use crate::floor::spans::deflection::{Rule, Span};

use crate::floor::supports::{Body, Kind as Support};
use crate::floor::thresholds::TWO_WAY;
use crate::model::Restraint;
use crate::standards::{Slender, SpanKind, Working};

fn by_ends(continuous: usize) -> SpanKind {
    [SpanKind::Simple, SpanKind::End, SpanKind::Inner][continuous]
}

/// A two-way panel's clear spans, longer first, and the mean stiffness of its beams over the slab's.
fn panel(case: &Case, p: Point) -> Option<[f64; 3]> {
    let (supports, x, h) =
        (case.supports(), geometry::heading(case.file.rebar_angle), case.file.slab.thickness_at(p));
    let side = |way: Point| {
        let (reach, line) =
            supports.to_first(p, way, supports.support_lines.iter().map(|support| support.line))?;
        let (index, end) = (supports.support_lines[line].body, supports.folded(p + way * reach));
        let member = supports.member_at(index, end);
        let of_beam = |inertia: f64| inertia / (2.0 * reach * h.powi(3) / 12.0);
        Some((
            reach - supports.bodies[index].width / 2.0,
            case.structure.beam_inertia(member, end).map_or(f64::INFINITY, of_beam),
        ))
    };
    let sides = [side(x)?, side(-x)?, side(left_of(x))?, side(-left_of(x))?];
    let (a, b) = (sides[0].0 + sides[1].0, sides[2].0 + sides[3].0);
    (a.max(b) <= TWO_WAY * a.min(b))
        .then(|| [a.max(b), a.min(b), mean(sides.iter().map(|side| side.1))])
}

/// Whether the slab is continuous beyond one end of a span, `way` being outward.
fn runs_on(case: &Case, end: Point, way: Point, span: f64) -> bool {
    let supports = case.supports();
    let is_fixed = |body: &Body| {
        body.kind == Support::Wall(Restraint::Fixed)
            && distance_to(supports.folded(end), body.axis) < supports.h
    };
    supports.bodies.iter().any(is_fixed)
        || supports.to_edge(end - way * supports.h, way) > span / 4.0 + supports.h
}

fn between_ends(case: &Case, (a, b): Segment) -> SpanKind {
    let (along, span) = ((b - a).normalize(), (b - a).norm());
    by_ends(
        usize::from(runs_on(case, a, -along, span)) + usize::from(runs_on(case, b, along, span)),
    )
}

/// Whether a span only runs along a cantilever, which carries the load the short way.
fn is_along_overhang(case: &Case, at: Point, span: f64) -> bool {
    span > TWO_WAY * case.supports().local_span(at)
}

/// A bay as the rule takes it: the shorter span between walls or beams, or else the longer between lines
/// of columns. `None` if it has no span along the bars.
fn of_bay(case: &Case, demands: &[SectionDemand], at: Point, sense: f64) -> Option<(Sag, Slender)> {
    let (supports, slab) = (case.supports(), &case.file.slab);
    let x = geometry::heading(case.file.rebar_angle);
    let chords: Vec<Segment> =
        [x, left_of(x)].into_iter().filter_map(|way| supports.span_line(at, way)).collect();
    let length = |line: &Segment| (line.1 - line.0).norm();
    let is_line = |end: Point| supports.line_ahead(at, (end - at).normalize()).is_some();
    let on_lines =
        smallest(chords.iter().copied().filter(|&(a, b)| is_line(a) && is_line(b)), length);
    let line = on_lines.or(largest(chords.iter().copied(), length))?;
    if chords.len() == 1 && is_along_overhang(case, at, length(&line)) {
        return None;
    }
    let sag = Sag { value: 0.0, at, span: Span::between(line, Rule::Chord), pattern: 0, sense };
    let posts = supports.bodies.iter().filter(|body| body.is_column_like);
    let (kind, panel) = match smallest(posts, |body| distance_to(at, body.axis)) {
        Some(post) if on_lines.is_none() => {
            let ends =
                chords.iter().flat_map(|line| [(line.0, length(line)), (line.1, length(line))]);
            let edges: Vec<Point> = ends
                .filter(|&(end, span)| !runs_on(case, end, (end - at).normalize(), span))
                .map(|end| end.0)
                .collect();
            let clear = length(&line) - post.width;
            let kind = SpanKind::Flat {
                is_edge: !edges.is_empty() || chords.len() < 2,
                has_drops: slab.thickness_at(post.axis.0) > slab.thickness_at(at),
                has_edge_beams: chords.len() == 2 && edges.into_iter().all(is_line),
            };
            (kind, Some([clear, clear, 0.0]))
        }
        _ => (between_ends(case, line), panel(case, at)),
    };
    Some((sag, of_slab(case, demands, &sag, kind, panel)?))
}

fn of_slab(
    case: &Case,
    demands: &[SectionDemand],
    sag: &Sag,
    kind: SpanKind,
    panel: Option<[f64; 3]>,
) -> Option<Slender> {
    let (file, (root, far), (face, at)) = (case.file, sag.span.line, critical(sag));
    let (along, span) =
        ((far - root).normalize(), span_length(case, &Span { is_cantilever: false, ..sag.span }));
    let direction =
        largest(Direction::BOTH, |direction| along.dot(&direction.axis(file.rebar_angle)).abs())?;
    let (mut near, way) = (Vec::new(), face.along(direction));
    for (index, section, _) in
        case.strength_faces().filter(|x| x.2 == way && x.1.role != Role::Short)
    {
        near.extend(
            (distance_to(at, section.line) < span / 8.0)
                .then(|| demands[index].greatest(face).bending / section.width())
                .map(|m| (m, index)),
        );
    }
    let ((moment, index), (rho, d)) = (largest(near, |x| x.0)?, steel_ratio(case, sag, true));
    let required = case.capacities.bending(index).main_piece(way).required(case.basis, moment);
    Some(Slender {
        kind,
        is_beam: false,
        span,
        panel,
        h: file.slab.thickness_at(at),
        d,
        required,
        provided: rho * d,
    })
}

fn of_beam(factored: &Factored, beams: &[BeamSection], span: usize, sag: &Sag) -> Option<Slender> {
    let (face, at) = critical(sag);
    let section =
        smallest(beams.iter().filter(|section| section.station.span == span), |section| {
            (section.station.at - at).norm()
        })?;
    let (capacity, moment) = (
        &section.capacities[face as usize],
        beams::demand(factored, section).moments[face as usize],
    );
    Some(Slender {
        kind: if sag.span.is_cantilever {
            SpanKind::Cantilever
        } else {
            by_ends(section.span.is_continuous.iter().filter(|&&end| end).count())
        },
        is_beam: true,
        span: sag.span.length,
        panel: None,
        h: capacity.h,
        d: capacity.d,
        required: capacity.required(factored.case.basis, moment / section.beam.width),
        provided: capacity.area,
    })
}

/// The check on the span that is most slender for its rule, and that span.
pub fn check(
    factored: &Factored,
    demands: &[SectionDemand],
    beams: &[BeamSection],
    sags: &[Sag],
) -> Option<(Check, Sag)> {
    let (case, mut worst) = (factored.case, Governing::new());
    let (mesh, senses) = (case.floor.mesh(), sags::senses(case));
    let bays = parallel::map(&case.bays.centroids, |&at| {
        let sense = senses[mesh.pieces[mesh.locate(at)]];
        case.file.slab.contains(at).then(|| of_bay(case, demands, at, sense)).flatten()
    });
    // Each other span once, in whichever pattern it was first found.
    let mut spans: Vec<&Sag> = Vec::new();
    for sag in sags {
        let is_known = |known: &&Sag| {
            known.span.rule == sag.span.rule
                && known.span.is_relative == sag.span.is_relative
                && (known.span.length - sag.span.length).abs() < 10.0
                && (known.at - sag.at).norm() < sag.span.length / 4.0
        };
        // Where a beam or a line of columns carries the slab, it spans from there.
        let is_carried = || {
            !sag.span.is_relative
                && sags.iter().any(|other| other.span.is_relative && other.at == sag.at)
        };
        let is_own = match sag.span.rule {
            Rule::Beam { .. } => true,
            Rule::ColumnLine => false,
            _ if sag.span.is_cantilever => !is_carried(),
            _ => {
                bays[case.bay_at(sag.at)].is_none()
                    && !is_along_overhang(case, sag.at, sag.span.length)
                    && !is_carried()
            }
        };
        spans.extend((is_own && !spans.iter().any(is_known)).then_some(sag));
    }
    let others = parallel::map(&spans, |&sag| {
        let slender = match sag.span.rule {
            Rule::Beam { span } => of_beam(factored, beams, span, sag),
            _ if sag.span.is_cantilever => of_slab(case, demands, sag, SpanKind::Cantilever, None),
            _ => of_slab(case, demands, sag, between_ends(case, sag.span.line), None),
        };
        Some((*sag, slender?))
    });
    for (sag, slender) in bays.into_iter().chain(others).flatten() {
        let (own, allowed) = case.code.slenderness(&slender, &mut Working::default());
        worst.offer(own / allowed, (sag, slender));
    }
    let ((sag, slender), mut working) = (worst.item()?, Working::kept());
    working.line(|| Figure::new("Span", sag.span.rule.describe(), Kind::Span, slender.span));
    working.line(|| {
        Figure::new(
            "Steel required",
            format!("of {} provided", Kind::AreaPerWidth.quoted(slender.provided)),
            Kind::AreaPerWidth,
            slender.required,
        )
    });
    let (own, allowed) = case.code.slenderness(&slender, &mut working);
    let mut check = case.new_check(CheckId::SpanDepth).compare(own, allowed, Some(sag.at));
    if let Some(span) = case.structure.beams.spans.iter().find(|span| span.canopy.is_some()) {
        let note = "the rule does not cover a cantilever whose root twists a beam";
        check =
            check.with_status(Verdict::Incomplete, note, Some((span.line.0 + span.line.1) / 2.0));
    }
    Some((check.with_working([sag.span.line], working.lines()), sag))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;
    use crate::checks::testing::TestSection;

    #[test]
    fn a_simple_span_of_4_m_by_hand() {
        let span = Slender {
            kind: by_ends(0),
            is_beam: false,
            span: 4000.0,
            panel: None,
            h: 200.0,
            d: 170.0,
            required: 0.85,
            provided: 0.85,
        };
        let by = |code| {
            TestSection::sagging(code).basis.design.slenderness(&span, &mut Working::default())
        };
        // ρ0/ρ = 0.548/0.5, so Eq. 7.16a gives 11 + 9.00 + 0.517.
        assert_near(by("ec2").0, 4000.0 / 170.0, 1e-9);
        assert_near(by("ec2").1, 20.52, 0.001);
        // Span/20, times 0.4 + 72,519 psi/100,000.
        assert_near(by("aci318-19").1, 20.0 / 1.125, 0.001);
    }
}
