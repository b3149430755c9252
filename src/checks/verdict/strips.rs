//! Design strips with their moments, and the critical sections that the results list.

use crate::base::geometry::Segment;
use crate::base::numeric::{largest, sorted};
use crate::base::units::Kind;
use crate::base::{Direction, Face};
use crate::checks::case::Case;
use crate::checks::case::capacity::Capacity;
use crate::checks::results::SectionResult;
use crate::checks::strength::flexure::SectionDemand;
use crate::floor::sections::Role;
use crate::floor::thresholds::STRAY_MOMENT;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct StripResult {
    pub name: String,
    pub direction: Direction,
    pub is_column_strip: bool,
    pub stations: Vec<Station>,
}

/// One section of a strip. DesignMoments are totals in N·mm, sagging and then hogging, and never negative.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Station {
    /// From the origin, along the bars.
    pub along: f64,
    pub line: Segment,
    pub moments: [f64; 2],
    pub resistances: [f64; 2],
}

pub(super) fn strips(case: &Case, demands: &[SectionDemand]) -> Vec<StripResult> {
    let station = |&index: &usize| {
        let section = &case.sections.bending[index];
        (!section.is_omitted).then(|| Station {
            along: section.centre().dot(&section.direction.axis(case.file.rebar_angle)),
            line: section.line,
            moments: demands[index].faces.map(|face| face.checked.design),
            resistances: demands[index].faces.map(|face| face.limit),
        })
    };
    let strip = |strip: &crate::floor::sections::strips::Strip| StripResult {
        name: strip.name.clone(),
        direction: strip.direction,
        is_column_strip: strip.is_column_strip,
        stations: strip.sections.iter().filter_map(station).collect(),
    };
    case.strips.iter().map(strip).filter(|strip| !strip.stations.is_empty()).collect()
}

/// In each stretch of a strip where a face is in tension, the section with the greatest moment and any
/// other that has a higher utilisation.
fn critical(case: &Case, demands: &[SectionDemand], strip: &[usize], face: Face) -> Vec<usize> {
    let sections = &case.sections.bending;
    let moments = |index: usize| demands[index].face(face).checked;
    let is_in_tension = |index: usize| {
        let stray = STRAY_MOMENT
            * case
                .capacities
                .bending(index)
                .total(face.along(sections[index].direction), |c| c.cracking_moment);
        demands[index].face(face).utilisation() > 0.0
            && moments(index).bending
                > stray.max(demands[index].face(face.opposite()).checked.bending)
    };
    let used = |index: usize| demands[index].face(face).utilisation();
    let kept: Vec<usize> = strip.iter().copied().filter(|&i| !sections[i].is_omitted).collect();
    // A support separates two stretches.
    let is_one = |&a: &usize, &b: &usize| {
        is_in_tension(a) == is_in_tension(b)
            && !(sections[a].at_face.is_some() && sections[b].at_face.is_some())
    };
    let of_stretch = |stretch: &[usize]| {
        let greatest =
            largest(stretch.iter().copied(), |&i| moments(i).bending / sections[i].width())
                .filter(|&i| is_in_tension(i));
        let most_used = largest(stretch.iter().copied(), |&i| used(i))
            .filter(|&i| used(i) > greatest.map_or(1.0, |known| 1.02 * used(known)));
        greatest.into_iter().chain(most_used)
    };
    kept.chunk_by(is_one).flat_map(of_stretch).collect()
}

/// The critical sections of each strip, the user's own, and the one that governs flexure.
pub(super) fn sections(case: &Case, demands: &[SectionDemand]) -> Vec<SectionResult> {
    let (sections, mut listed) = (&case.sections.bending, Vec::new());
    for strip in &case.strips {
        let mut own: Vec<(usize, Face)> = Face::BOTH
            .into_iter()
            .flat_map(|face| {
                critical(case, demands, &strip.sections, face).into_iter().map(move |i| (i, face))
            })
            .collect();
        own = sorted(&own, |it| strip.sections.iter().take_while(|&&i| i != it.0).count() as f64);
        listed.extend(own.into_iter().zip(1..).map(|((index, face), number)| {
            (index, face, format!("{}.{number}", strip.name), strip.name.clone())
        }));
    }
    let used = |index: usize, face: Face| demands[index].face(face).utilisation();
    let strip_at = |index: usize| case.strip_near(index);
    for (index, section, way) in case.strength_faces() {
        if let Role::User(own) = section.role {
            listed.push((index, way.face, case.user_section_name(own), strip_at(index)));
        }
    }
    let worst = largest(case.strength_faces(), |(index, _, way)| used(*index, way.face));
    if let Some((index, _, way)) = worst.filter(|(index, _, way)| {
        !listed.iter().any(|known| (known.0, known.1) == (*index, way.face))
    }) {
        listed.push((index, way.face, format!("{} local", strip_at(index)), strip_at(index)));
    }
    let result = |(index, face, name, strip): (usize, Face, String, String)| {
        let (section, capacity, moment) =
            (&sections[index], case.capacities.bending(index), demands[index].face(face).checked);
        let (way, resistance) = (face.along(section.direction), demands[index].face(face).limit);
        let developed_area = capacity.total(way, |c| c.anchored.area());
        let first_moment =
            |c: &Capacity| c.anchored.area() * c.anchored.effective_depth().unwrap_or(0.0);
        let depth = match developed_area > 0.0 {
            true => capacity.total(way, first_moment) / developed_area,
            false => capacity.main_piece(way).h,
        };
        SectionResult {
            name,
            strip,
            from: section.line.0.into(),
            to: section.line.1.into(),
            face,
            direction: section.direction,
            moment: Kind::Moment.to_file(moment.design),
            bending: Kind::Moment.to_file(moment.bending.max(0.0)),
            resistance: Kind::Moment.to_file(resistance),
            required_area: capacity.required(case.basis, way, moment.design),
            provided_area: capacity.total(way, |c| c.area),
            developed_area,
            depth,
            utilisation: (resistance > 0.0).then(|| moment.design / resistance),
            is_users: matches!(section.role, Role::User(_)),
        }
    };
    listed.into_iter().map(result).collect()
}
