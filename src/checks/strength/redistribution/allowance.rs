//! How much of its elastic moment a section may lose.

use crate::base::Face;
use crate::base::geometry::{distance_to, extent, left_of};
use crate::base::numeric::smallest;
use crate::checks::case::Case;
use crate::checks::strength::flexure::SectionDemand;
use crate::floor::sections::{AtFace, DesignSection, Role};
use crate::floor::thresholds::SQUARE;

/// The section at the face of the support that a section's strip leaves, within the same half of its span.
fn at_support(case: &Case, demands: &[SectionDemand], index: usize) -> Option<(usize, AtFace)> {
    let (sections, own) = (&case.sections.bending, &case.sections.bending[index]);
    if let Some(face) = own.at_face {
        return Some((index, face));
    }
    let along = own.direction.axis(case.file.rebar_angle);
    let across = |section: &DesignSection| {
        extent([section.line.0, section.line.1].into_iter(), left_of(along))
    };
    let in_line = sections.iter().enumerate().filter_map(|(i, other)| {
        let face = other.at_face.filter(|_| other.direction == own.direction)?;
        let (low, high) = across(other);
        // A middle strip has no section at a column's face, and goes with the column strip beside it.
        let margin = if own.role == Role::MiddleStrip { own.width() } else { 0.0 };
        let is_in_line =
            (low - margin..=high + margin).contains(&own.centre().dot(&left_of(along)));
        let is_ahead = (own.centre() - other.centre()).dot(&face.normal) > 0.0;
        (is_in_line && is_ahead && face.normal.dot(&along).abs() > SQUARE.cos())
            .then_some((i, face))
    });
    let (nearest, face) = smallest(in_line, |&(i, _)| distance_to(own.centre(), sections[i].line))?;
    (own.role != Role::Panel || demands[nearest].bay == demands[index].bay)
        .then_some((nearest, face))
}

/// The span ahead of a support's face, and any span behind it.
fn spans(case: &Case, section: &DesignSection, face: AtFace) -> [Option<f64>; 2] {
    let (supports, ways) = (case.supports(), [face.normal, -face.normal]);
    let body = &supports.bodies[face.body];
    match section.role {
        Role::ColumnStrip(joint) if body.is_column_like => {
            ways.map(|way| case.structure.span_from(&case.structure.joints[joint], way))
        }
        _ => {
            let on_axis = crate::base::geometry::nearest_on(section.centre(), body.axis);
            let clear = body.width / 2.0 + supports.h;
            ways.map(|way| Some(clear + supports.to_bay_edge(on_axis + way * clear, way)?))
        }
    }
}

/// The share of its elastic moment that a face may lose. It is zero at an inner support unless the model asks for
/// redistribution, and `None` in a span, where no hinge may form.
pub fn allowance(case: &Case, demands: &[SectionDemand], index: usize, face: Face) -> Option<f64> {
    if demands[index].face(face).may_shed_all {
        return Some(1.0);
    }
    let (root, at_face) = at_support(case, demands, index)?;
    let (section, demand) = (&case.sections.bending[root], &demands[root]);
    let capacity = case.capacities.bending(index);
    let way = face.along(section.direction);
    // A face that would crack with too few bars to spread the crack has no ductility to count on.
    if demand.face(face).elastic.bending <= demand.face(face.opposite()).elastic.bending
        || capacity.is_bare(way)
        || capacity.is_undeveloped(way)
    {
        return None;
    }
    // A cantilever's moment is fixed by statics.
    let [Some(ahead), behind] = spans(case, section, at_face) else { return Some(0.0) };
    if let Role::ColumnStrip(joint) = case.sections.bending[index].role {
        let place = &case.structure.joints[joint];
        if place.is_column_like && !case.structure.runs_on_from(place, -at_face.normal) {
            return Some(case.code.edge_redistribution());
        }
    }
    let ratio = behind.map_or(1.0, |behind| (ahead / behind).max(behind / ahead));
    let is_allowed = case.code.may_redistribute(ratio, demands[index].pattern_share);
    let asked = case.file.limits.redistribution.filter(|_| is_allowed).unwrap_or(0.0);
    Some(asked.min(capacity.main_piece(way).flexure.redistribution))
}
