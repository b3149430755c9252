//! Bars that the code advises, where the analysis finds no need for them. Their absence is a warning.

use crate::base::geometry::{self, Point, left_of};
use crate::base::numeric::largest;
use crate::base::{Diagnostic, Direction, Face};
use crate::checks::case::Case;
use crate::checks::strength::flexure::{SectionDemand, plain_moment};
use crate::floor::sections::Role;
use crate::floor::supports::Kind;
use crate::floor::thresholds::SLIVER;
use crate::model::Restraint;
use crate::standards::Topic;

fn warning(code: &'static str, message: String, hint: &str, at: Point) -> Diagnostic {
    Diagnostic::new(code, "rebar", message, hint).at(at)
}

/// A held-down corner with no top bars, whose twist is beyond the design strength of plain concrete.
fn bare_corner(case: &Case, demands: &[SectionDemand]) -> Option<Diagnostic> {
    let (_, section, _) = case.strength_faces().find(|&(index, section, way)| {
        let capacity = case.capacities.bending(index);
        way.face == Face::Top
            && capacity.is_bare(way)
            && demands[index].face(Face::Top).elastic.design
                > plain_moment(capacity, way, case.basis)
            && case.supports().is_in_held_corner(section.centre())
    })?;
    let clause = case.code.clause(Topic::CornerBars).text;
    let message = format!("a corner is held down with no top bars, which {clause} asks for");
    Some(warning(
        "bare_corner",
        message,
        "add top bars at the corners, or make the walls bearings",
        section.centre(),
    ))
}

/// A wall that is taken as a simple support may grip the slab's edge all the same.
fn unintended_fixity(case: &Case, demands: &[SectionDemand]) -> Option<Diagnostic> {
    let (share, sections) = (case.code.unintended_fixity()?, &case.sections.bending);
    let per_width = |index: usize, moment: f64| moment / sections[index].width();
    let is_short = |strip: &[usize], index: usize| {
        let on_wall = sections[index]
            .at_face
            .filter(|it| case.supports().bodies[it.body].kind == Kind::Wall(Restraint::Simple));
        let in_span = strip.iter().filter(|&&other| demands[other].bay == demands[index].bay);
        let sagging =
            in_span.map(|&other| per_width(other, demands[other].greatest(Face::Bottom).bending));
        let by_top_bars = || {
            case.capacities
                .bending(index)
                .total(Face::Top.along(sections[index].direction), |c| c.flexure.resistance)
        };
        on_wall.is_some()
            && sections[index].role == Role::Panel
            && per_width(index, by_top_bars()) < share * sagging.fold(0.0, f64::max)
    };
    let index = case
        .strips
        .iter()
        .find_map(|it| it.sections.iter().find(|&&index| is_short(&it.sections, index)))?;
    let (percent, clause) = (100.0 * share, case.code.clause(Topic::UnintendedFixity).text);
    let message = format!(
        "if the slab is built into this wall, {clause} advises top bars for {percent:.0} % of the span's moment, over a fifth of the span"
    );
    Some(warning(
        "unintended_fixity",
        message,
        "add top bars along the wall, or make it a bearing",
        sections[*index].centre(),
    ))
}

/// A free edge should have bars in both faces, so that they can be bent round it.
fn free_edge(case: &Case) -> Option<Diagnostic> {
    case.code.advises_edge_bars().then_some(())?;
    let (slab, supports) = (&case.file.slab, case.supports());
    let is_free = |p: Point| {
        let mut lines =
            supports.bodies.iter().filter(|body| body.is_line()).map(|body| &body.footprint);
        lines.all(|footprint| geometry::signed_distance(p, footprint) > SLIVER * supports.h)
            && supports
                .mirrors
                .iter()
                .all(|&mirror| geometry::distance_to(p, mirror) > slab.tolerance())
    };
    let lacks_bars = |&(a, b): &geometry::Segment| {
        let (middle, across) = ((a + b) / 2.0, left_of(b - a).normalize() * supports.h);
        let inside = if slab.contains(middle + across) { middle + across } else { middle - across };
        let has = |face| {
            Direction::BOTH
                .into_iter()
                .any(|direction| case.structure.bars.has(face, direction, inside))
        };
        is_free(middle) && !Face::BOTH.into_iter().all(has)
    };
    let (a, b) = largest(slab.edges().filter(lacks_bars), |(a, b)| (b - a).norm())?;
    let clause = case.code.clause(Topic::FreeEdge).text;
    let message =
        format!("this free edge has bars in only one face, and {clause} advises bars round it");
    Some(warning(
        "free_edge",
        message,
        "add U-bars that reach twice the thickness, with bars along them",
        (a + b) / 2.0,
    ))
}

pub fn warnings(case: &Case, demands: &[SectionDemand]) -> Vec<Diagnostic> {
    [bare_corner(case, demands), unintended_fixity(case, demands), free_edge(case)]
        .into_iter()
        .flatten()
        .collect()
}
