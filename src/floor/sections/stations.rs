//! The places along beams at which they are checked.

use super::ranges::{MeasuredLine, without};
use super::to_moment_face;
use crate::base::geometry::{self, Point, Segment, crossing};
use crate::floor::Structure;
use crate::floor::supports::Kind as Support;
use crate::floor::supports::beam_of;
use crate::floor::thresholds::{BEAM_CUT_OFFS, BEAM_DEPTH};

/// A place along a beam at which it is checked.
pub struct Station {
    pub span: usize,
    pub support: usize,
    pub at: Point,
    /// Across its web and flanges.
    pub line: Segment,
    /// The length of beam that it stands for.
    pub step: f64,
    /// Whether it is at least d from a support that bears from below, or a load stands between.
    pub counts_in_shear: bool,
}

/// Stations divide each clear span into this many parts.
const PARTS: u32 = 24;

pub fn stations(structure: &Structure) -> Vec<Station> {
    let (file, supports, mut all) = (structure.file, &structure.supports, Vec::new());
    let loads: Vec<Vec<Point>> =
        file.loads.iter().filter_map(|load| Some(load.concentrated(1.0)?.0)).collect();
    for (index, span) in structure.beams.spans.iter().enumerate() {
        let (measured, body) = (MeasuredLine::new(span.line), &supports.bodies[span.body]);
        let depth = body
            .members
            .iter()
            .filter_map(|&i| beam_of(file, i))
            .map(|beam| BEAM_DEPTH * beam.depth)
            .fold(f64::MAX, f64::min);
        let grounded = supports.bodies.iter().filter(|other| other.kind != Support::Beam);
        let seats = grounded.filter_map(|other| match other.is_column_like {
            true => measured.within(&other.footprint, 0.0),
            false => measured.within(&other.band(to_moment_face(other)), 1.0),
        });
        let seats: Vec<(f64, f64)> = seats.collect();
        let beams = supports.bodies.iter().filter(|other| {
            other.kind == Support::Beam && other.along().perp(&body.along()).abs() > 0.1
        });
        let meetings = beams.filter_map(|b| {
            crossing(
                span.line,
                (b.axis.0 - b.along() * body.width, b.axis.1 + b.along() * body.width),
            )
        });
        let under_loads = loads.iter().filter_map(|area| {
            measured.within(&geometry::hull(area.clone()), body.width / 2.0 + depth)
        });
        let short = under_loads
            .filter(|range| range.1 - range.0 < 4.0 * depth + body.width)
            .map(|range| (range.0 + range.1) / 2.0);
        let loaded: Vec<f64> = meetings.map(|t| t * measured.length).chain(short).collect();
        let joints = body.members.iter().flat_map(|&i| <[Point; 2]>::from(file.supports[i].line()));
        let changes = joints
            .map(|p| geometry::fraction_along(p, span.line))
            .chain(BEAM_CUT_OFFS.iter().flat_map(|&t| [t, 1.0 - t]));
        let marks: Vec<f64> = changes
            .map(|t| t * measured.length)
            .chain(loaded.iter().copied())
            .flat_map(|t| [t - 3.0, t + 3.0])
            .collect();
        for (from, to) in without((0.0, measured.length), &seats)
            .into_iter()
            .filter(|run| run.1 - run.0 > file.slab.thickness)
        {
            let is_clear = |face: f64, t: f64| {
                seats.iter().any(|seat| seat.0 == face || seat.1 == face)
                    && !loaded
                        .iter()
                        .any(|&load| (0.0..1.0).contains(&((load - face) / (t - face))))
            };
            let reach = depth.min((to - from) / 4.0);
            let [first, last] = [(from, from + reach), (to, to - reach)]
                .map(|(face, t)| if is_clear(face, t) { t } else { face });
            let even = (0..=PARTS)
                .map(|i| from + 2.0 + (to - from - 4.0) * f64::from(i) / f64::from(PARTS));
            for t in even
                .chain([first, last])
                .chain(marks.iter().copied())
                .filter(|t| (from + 1.0..to - 1.0).contains(t))
            {
                let (at, step) = (measured.at(t), (to - from) / f64::from(PARTS));
                let support = supports.member_at(span.body, at);
                let line =
                    span.across(beam_of(file, support).map_or(body.width, |beam| beam.width), at);
                all.push(Station {
                    span: index,
                    support,
                    at,
                    line,
                    step,
                    counts_in_shear: (first..=last).contains(&t),
                });
            }
        }
    }
    all
}
