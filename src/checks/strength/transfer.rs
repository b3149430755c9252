//! The part of a column's moment that the slab must carry in bending, by the bars close to the column.

use super::shedding::Shed;
use super::{flexure, punching};
use crate::analysis::demand::JointForces;
use crate::base::geometry::{self, Point, Segment, left_of};
use crate::base::numeric::largest;
use crate::base::units::Kind;
use crate::base::{Direction, Face, Figure};
use crate::checks::case::capacity::Capacity;
use crate::checks::case::{Case, Factored};
use crate::checks::results::{Check, CheckId, CheckResults, Finding, Lack};
use crate::floor::joints::Source;
use crate::floor::joints::perimeters::{ControlPerimeter, ShearSource};
use crate::floor::sections::Role;
use crate::floor::thresholds::{SAME_SIDE, SHED_TO};
use crate::punching::Joint;
use crate::standards::Transfer;

/// The slab across one face of a column.
struct Band {
    line: Segment,
    /// What lies on the slab.
    width: f64,
    resistance: f64,
}

/// `None` if the slab ends within its thickness of that side.
fn band(case: &Case, joint: &Joint, side: Point, face: Face, width: f64) -> Option<Band> {
    let (file, bars, site) = (case.file, &case.structure.bars, &joint.site);
    let centre = site.face(side) + side;
    let half = left_of(side) * width / 2.0;
    let mut band = Band { line: (centre - half, centre + half), width: 0.0, resistance: 0.0 };
    let pieces = geometry::cut(band.line, file.slab.edges())
        .into_iter()
        .flat_map(|piece| bars.pieces(piece));
    for (a, b) in pieces {
        let p = site.folded((a + b) / 2.0);
        let [whole, anchored] = bars.sections(&bars.stack(p, file.slab.thickness_at(p)));
        for direction in Direction::BOTH.into_iter().filter(|_| file.slab.contains(p)) {
            let (way, share) = (
                face.along(direction).index(),
                side.dot(&direction.axis(file.rebar_angle)).powi(2),
            );
            let flexure = Capacity::new(&whole.strip(way), anchored.strip(way), case.basis).flexure;
            band.width += share * (b - a).norm();
            band.resistance += share * (b - a).norm() * flexure.resistance;
        }
    }
    file.slab.contains(site.folded(centre + side * joint.h)).then_some(band)
}

/// The check on one side of a column, and the moment that it sheds. `span` is the clear span there, if there
/// is one to take it, and `excess` what the column strip cannot carry at the face.
fn on_side(
    case: &Case,
    joint: &Joint,
    (side, face): (Point, Face),
    demands: &[JointForces],
    (span, excess): (Option<f64>, f64),
) -> Option<(Check, f64)> {
    let (site, shear) =
        (&joint.site, demands.iter().map(|demand| demand.shear.abs()).fold(0.0, f64::max));
    let Transfer { about, share, width, most, may_shed, least, mut working } =
        case.code.transfer(joint, side, shear, span.unwrap_or(0.0))?;
    // A reaction that leans to one side bends the slab more there, and less on the other.
    let band = band(case, joint, side, face, width)
        .or_else(|| band(case, joint, -side, face.opposite(), width))?;
    let about_there = |demand: &JointForces| {
        -face.sign() * (demand.moment + (site.centre - about) * demand.reaction).dot(&side)
    };
    let moment = demands.iter().map(about_there).fold(0.0, f64::max);
    let spare = span.map_or(0.0, |_| (may_shed * moment).min(moment - least).max(0.0));
    let (resistance, least) = (band.resistance.min(most), share * (moment - spare));
    let shed = (moment - resistance / share).max(excess).clamp(0.0, spare);
    working.insert(
        0,
        Figure::new(
            "Moment from the slab",
            "elastic, about the line that the code takes",
            Kind::Moment,
            moment,
        ),
    );
    working.push(Figure::new(
        "Resistance of the bars",
        format!("across {}", Kind::Length.quoted(band.width)),
        Kind::Moment,
        band.resistance,
    ));
    if spare > 0.0 {
        let basis = format!("up to {} % may be shed to the span", (100.0 * spare / moment).floor());
        working.push(Figure::new("Moment that must be transferred", basis, Kind::Moment, least));
        working.push(Figure::new(
            "Shed to the span",
            "and added to its column strip in flexure",
            Kind::Moment,
            shed,
        ));
    }
    let note = if shed > 0.0 {
        format!("{} % of its moment is shed to the span", (100.0 * shed / moment).ceil())
    } else {
        String::new()
    };
    let row = case.new_check(CheckId::MomentTransfer).compare(least, resistance, Some(site.centre));
    Some((row.with_working([band.line], working).with_note(&note), shed))
}

/// Returns what the columns shed. One whose perimeter no clause covers is already incomplete in punching,
/// and one that a beam runs into hands its moment to that.
pub fn check(
    factored: &Factored,
    strips: &[flexure::SectionDemand],
    results: &mut CheckResults,
) -> Vec<Shed> {
    let (case, mut sheds) = (factored.case, Vec::new());
    for (index, perimeters) in case.perimeters.iter().enumerate() {
        let ControlPerimeter { place, joint: number, shear_source, .. } = perimeters;
        if !place.is_column_like
            || place.site.is_drop
            || !matches!(shear_source, ShearSource::Reaction(_))
            || place.source == Source::Prop
        {
            continue;
        }
        let demands = punching::joint_forces(factored, index);
        let face = punching::tension_face(&demands);
        let Ok(joint) = place.joint(case.file, face, &|p, h| case.structure.bars.anchored(p, h))
        else {
            continue;
        };
        let sides = place.site.axes().into_iter().flat_map(|axis| [axis, -axis]);
        for side in sides {
            let strip = case.sections.bending.iter().position(|section| {
                section.role == Role::ColumnStrip(*number)
                    && !section.is_part
                    && section.at_face.is_some_and(|at| at.normal.dot(&side) > SAME_SIDE)
            });
            let excess = strip.map_or(0.0, |strip| {
                let (moments, direction) =
                    (strips[strip].moments[face as usize], case.sections.bending[strip].direction);
                moments.design - SHED_TO * case.resistance(strip, face.along(direction), moments).0
            });
            let span = strip.and(case.structure.span_from(place, side));
            let room = (span.map(|span| span - place.site.side(side)), excess);
            let Some((check, shed)) = on_side(case, &joint, (side, face), &demands, room) else {
                continue;
            };
            let (line, used) = (check.lines[0].map(Point::from), check.utilisation.unwrap_or(99.0));
            let along =
                largest(Direction::BOTH, |it| side.dot(&it.axis(case.file.rebar_angle)).abs());
            let excess = check.value.zip(check.limit).map_or(0.0, |(value, limit)| value - limit);
            let moment = Kind::Moment.to_engine(excess) / (line[1] - line[0]).norm();
            let (way, lack) =
                (face.along(along.unwrap_or(Direction::X)), Lack::Moment { moment, d: joint.d });
            results.record(Finding::at_section(
                CheckId::MomentTransfer,
                (line[0], line[1]),
                way,
                used,
                lack,
            ));
            sheds
                .extend(strip.filter(|_| shed > 0.0).and_then(|strip| Shed::at(case, strip, shed)));
            results.add(Check { title: format!("Moment transfer at {}", place.name), ..check });
        }
    }
    sheds
}
