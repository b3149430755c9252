//! Where the checks write their results.

use super::beams::Sized;
use super::plan::Patch;
use super::required::stiffer;
use super::results::{Check, Verdict};
use super::sags::Sag;
use super::{BeamNeed, Case, CheckId, Need, Sagging};
use crate::base::geometry::{self, Point, Segment};
use crate::base::{Diagnostic, Face, Figure, Way};
use crate::floor::thresholds::STATION;

#[derive(Default, Clone)]
pub struct Sheet {
    pub checks: Vec<Check>,
    pub information: Vec<Figure>,
    pub warnings: Vec<Diagnostic>,
    pub needs: Vec<Need>,
    pub beam_needs: Vec<BeamNeed>,
    pub sags: Vec<Sagging>,
    pub usage: Vec<Patch>,
}

impl Case<'_> {
    /// A check with no numbers yet.
    pub fn row(&self, id: CheckId) -> Check {
        Check::new(id, self.code.clause(id.topic()))
    }

    /// The slab that a section stands for: out to half-way to the next.
    pub fn around(&self, line: Segment) -> Vec<Point> {
        geometry::band(line, [0.52 * STATION * self.supports().h; 2])
    }
}

impl Sheet {
    /// Keeps the worst of the checks that share an id. What could not be checked is never hidden by a failure.
    pub fn add(&mut self, check: Check) {
        let Some(known) = self.checks.iter_mut().find(|known| known.id == check.id) else {
            return self.checks.push(check);
        };
        let lesser = if check.severity() > known.severity() {
            std::mem::replace(known, check)
        } else {
            check
        };
        known.is_partly_unchecked |= lesser.status == Verdict::Incomplete;
        if lesser.status == Verdict::Incomplete
            && known.status == Verdict::Fail
            && !known.note.contains(&lesser.note)
        {
            *known = known.clone().with_note(&lesser.note);
        }
    }

    /// Shows a utilisation over part of the plan.
    pub fn paint(&mut self, check: CheckId, corners: &[Point], utilisation: f64) {
        let corners = corners.iter().map(|p| [p.x as f32, p.y as f32]).collect();
        self.usage.push(Patch { check, corners, utilisation: utilisation.min(99.0) as f32 });
    }

    /// Asks for more bars across a line, if `extra` is any.
    pub fn need(&mut self, way: Way, (a, b): Segment, extra: f64) {
        self.needs.extend((extra > 0.0).then(|| Need { way, places: vec![a, b], extra }));
    }

    /// Asks for more steel in a beam's face, or with none in its links, if it is overloaded.
    pub fn beam_need(&mut self, case: &Case, sized: &Sized, face: Option<Face>, utilisation: f64) {
        self.beam_needs.extend((utilisation > 1.0).then(|| BeamNeed {
            support: sized.station.support,
            face,
            is_in_span: sized.is_in_span(case),
            utilisation,
        }));
    }

    /// Notes a span, unless it could do with half of its steel.
    pub fn sagging(&mut self, case: &Case, sag: &Sag, utilisation: f64) {
        let reach = sag.span.length * if sag.span.is_cantilever { 1.5 } else { 0.65 };
        let sagging = || Sagging { at: sag.at, bay: case.bay_at(sag.at), reach, utilisation };
        self.sags.extend((stiffer(utilisation) > 0.5).then(sagging));
    }
}

/// The item with the greatest utilisation so far.
pub struct Worst<T>(pub Option<(f64, T)>);

impl<T> Worst<T> {
    pub fn new() -> Self {
        Self(None)
    }

    /// One that is no number is the worst of all, so that it is reported.
    pub fn offer(&mut self, utilisation: f64, item: T) {
        let utilisation = if utilisation.is_nan() { f64::INFINITY } else { utilisation };
        if self.0.as_ref().is_none_or(|known| utilisation > known.0) {
            self.0 = Some((utilisation, item));
        }
    }

    pub fn item(self) -> Option<T> {
        self.0.map(|found| found.1)
    }
}
