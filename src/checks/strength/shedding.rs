//! Hogging moment that a support sheds to its span: by redistribution, or because an edge column cannot
//! take it. The change falls in a straight line to the next support, so the strip stays in equilibrium.

use super::flexure::SectionDemand;
use crate::base::geometry::{Point, Segment, extent, left_of};
use crate::base::numeric::largest;
use crate::base::units::Kind;
use crate::base::{Face, Figure};
use crate::checks::case::Case;
use crate::checks::results::CheckResults;
use crate::floor::sections::Role;
use crate::floor::sections::ranges::overlap;
use crate::floor::thresholds::SQUARE;
use crate::standards::Topic;

/// A moment that one section at a support's face sheds.
pub struct Shed {
    line: Segment,
    normal: Point,
    span: f64,
    /// For a unit width.
    moment: f64,
}

impl Shed {
    /// `None` if the section is at no face, or at that of a cantilever, whose moment is fixed by statics.
    pub fn at(case: &Case, section: usize, total: f64) -> Option<Self> {
        let section = &case.sections.bending[section];
        let normal = section.at_face?.normal;
        let span = match section.role {
            Role::ColumnStrip(joint) if case.structure.joints[joint].is_column_like => {
                let place = &case.structure.joints[joint];
                case.structure.span_from(place, normal)? - place.site.side(normal) / 2.0
            }
            _ => case.supports().to_bay_edge(section.centre(), normal)?,
        };
        Some(Self { line: section.line, normal, span, moment: total / section.width() })
    }

    /// The width of a parallel line that lies in the strip, and how far along the span it is, from 0 to 1.
    fn reach(&self, (a, b): Segment) -> Option<(f64, f64)> {
        let along = ((a + b) / 2.0 - self.line.0).dot(&self.normal) / self.span;
        let across = |(a, b): Segment| extent([a, b].into_iter(), left_of(self.normal));
        let is_within = (-1.0 / self.span..=1.0).contains(&along)
            && (b - a).normalize().dot(&self.normal).abs() < SQUARE.sin();
        is_within
            .then(|| overlap(across(self.line), across((a, b))))?
            .map(|(from, to)| (to - from, along.max(0.0)))
    }

    /// The shear that it adds to a section in its strip, at the worst.
    pub fn shear_on(&self, line: Segment) -> f64 {
        self.reach(line)
            .filter(|reach| reach.1 > 0.5)
            .map_or(0.0, |(width, _)| width * self.moment / self.span)
    }

    /// The reaction that it adds to a column, if that stands at the strip's far end.
    pub fn reaction_at(&self, centre: Point) -> f64 {
        let (far, width) = (
            (self.line.0 + self.line.1) / 2.0 + self.normal * self.span,
            (self.line.1 - self.line.0).norm(),
        );
        if (centre - far).norm() < width.max(self.span / 4.0) {
            width * self.moment / self.span
        } else {
            0.0
        }
    }

    pub fn apply(&self, case: &Case, demands: &mut [SectionDemand]) {
        for (section, demand) in case.sections.bending.iter().zip(demands) {
            let Some((width, along)) = self.reach(section.line) else { continue };
            for (face, moments) in Face::BOTH.into_iter().zip(&mut demand.moments) {
                let change = face.sign() * self.moment * width * (1.0 - along);
                moments.design = if moments.design > 0.0 {
                    moments.design + change
                } else {
                    moments.bending + change
                }
                .max(0.0);
                (moments.bending, moments.moved) =
                    (moments.bending + change, moments.moved + change);
            }
        }
    }
}

/// What a section at a face may shed, and would gain by: no more than leaves its span as hard worked as itself.
fn useful_redistribution(
    case: &Case,
    demands: &[SectionDemand],
    index: usize,
    share: f64,
) -> Option<Shed> {
    let section = &case.sections.bending[index];
    let used = |index: usize, face: Face| {
        let (moments, section) =
            (demands[index].moments[face as usize], &case.sections.bending[index]);
        let resistance = case.resistance(index, face.along(section.direction), moments).0.max(1e-9);
        (moments.design / resistance, section.width() / resistance)
    };
    let allowed = case
        .capacities
        .bending(index)
        .main_piece(Face::Top.along(section.direction))
        .flexure
        .redistribution;
    let shed = Shed::at(
        case,
        index,
        share.min(allowed) * demands[index].moments[Face::Top as usize].bending.max(0.0),
    )?;
    let in_span =
        case.strength_faces().filter(|x| x.2.face == Face::Bottom).filter_map(|(i, other, _)| {
            let (width, along) = shed.reach(other.line)?;
            let (utilisation, rate) = used(i, Face::Bottom);
            Some((utilisation, rate * (1.0 - along) * width / other.width()))
        });
    let (span, support) = (largest(in_span, |x| x.0)?, used(index, Face::Top));
    Some(Shed {
        moment: shed.moment.min((support.0 - span.0) / (support.1 + span.1)).max(0.0),
        ..shed
    })
}

/// The code's limited redistribution, if the model asks for it. Both faces of a support shed alike.
pub fn redistribute(
    case: &Case,
    demands: &[SectionDemand],
    results: &mut CheckResults,
) -> Vec<Shed> {
    let Some(share) = case.file.limits.redistribution else { return Vec::new() };
    let sections = &case.sections.bending;
    let is_main = |&i: &usize| {
        let along = sections[i].direction.axis(case.file.rebar_angle);
        matches!(sections[i].role, Role::ColumnStrip(_) | Role::MiddleStrip | Role::Panel)
            && !sections[i].is_part
            && sections[i].at_face.is_some_and(|face| face.normal.dot(&along).abs() > SQUARE.cos())
    };
    let faces: Vec<usize> = (0..sections.len()).filter(is_main).collect();
    let useful: Vec<Option<Shed>> =
        faces.iter().map(|&index| useful_redistribution(case, demands, index, share)).collect();
    let (mut sheds, mut most) = (Vec::new(), 0.0f64);
    for (&index, own) in faces.iter().zip(&useful) {
        let (Some(own), Some(face)) = (own, sections[index].at_face) else { continue };
        let across = |i: usize| {
            extent([sections[i].line.0, sections[i].line.1].into_iter(), left_of(face.normal))
        };
        let is_opposite = |&(&other, _): &(&usize, &Option<Shed>)| {
            sections[other]
                .at_face
                .is_some_and(|far| far.body == face.body && far.normal.dot(&face.normal) < -0.5)
                && overlap(across(index), across(other))
                    .is_some_and(|part| part.1 - part.0 > case.file.slab.thickness)
        };
        let allowed = faces.iter().zip(&useful).filter(is_opposite).map(|(_, far)| {
            let is_alike = |far: &&Shed| {
                case.code.may_redistribute((far.span / own.span).max(own.span / far.span))
            };
            far.as_ref().filter(is_alike).map_or(0.0, |far| far.moment)
        });
        let moment = allowed.fold(own.moment, f64::min);
        if moment > 0.0 {
            most = most.max(
                moment * sections[index].width()
                    / demands[index].moments[Face::Top as usize].bending,
            );
            sheds.push(Shed { moment, ..*own });
        }
    }
    let clause = case.code.clause(Topic::Redistribution).text;
    results.information.push(Figure::new(
        "Hogging moment redistributed",
        clause,
        Kind::Percent,
        100.0 * most,
    ));
    sheds
}
