//! What a beam resists at each of its stations.

use super::Case;
use super::capacity::Capacity;
use crate::base::Face;
use crate::base::geometry::{self, Point};
use crate::checks::results::Location;
use crate::floor::members::bars::ASSUMED_DIAMETER;
use crate::floor::members::beams::BeamSpan;
use crate::floor::sections::stations::Station;
use crate::floor::supports::beam_of;
use crate::floor::thresholds::{BEAM_CUT_OFFS, BEAM_DEPTH};
use crate::model::Beam;
use crate::standards::{Development, StraightBars};

/// A beam's cross-section at one station.
pub struct BeamSection<'a> {
    /// The station's index.
    pub index: usize,
    pub station: &'a Station,
    pub span: &'a BeamSpan,
    pub beam: &'a Beam,
    /// The area of its own bars in the bottom and the top.
    pub steel: [f64; 2],
    /// In sagging and in hogging, for a unit width of web.
    pub capacities: [Capacity; 2],
}

impl<'a> BeamSection<'a> {
    /// `None` if the beam does not give its steel.
    fn new(case: &'a Case, index: usize) -> Option<Self> {
        let station = &case.beam_stations[index];
        let span = &case.structure.beams.spans[station.span];
        let beam = beam_of(case.file, station.support)?;
        let steel = |development: &dyn Fn(Face) -> Development| {
            let [bottom, top] =
                Face::BOTH.map(|face| span.steel(beam, face, station.at, development(face)));
            Some([bottom?, top?])
        };
        let (whole, developed) =
            (steel(&|_| Development::default())?, steel(&|face| case.development(beam, face))?);
        let [strip, anchored] = [whole, developed]
            .map(|steel| span.strip(case.file, &case.structure.bars, beam, station.at, steel));
        let hogging = Capacity::new(&strip.upside_down(), anchored.upside_down(), case.basis);
        let capacities = [Capacity::new(&strip, anchored, case.basis), hogging];
        Some(Self { index, station, span, beam, steel: whole, capacities })
    }

    pub fn name(&self, case: &Case) -> String {
        format!("beam {}", case.file.support_name(self.station.support))
    }

    /// `face` is `None` for its links.
    pub fn location(&self, face: Option<Face>) -> Location {
        Location::Beam { station: self.index, face }
    }
}

impl Case<'_> {
    /// The sections of those beams that give their steel.
    pub fn beam_sections(&self) -> Vec<BeamSection<'_>> {
        (0..self.beam_stations.len()).filter_map(|index| BeamSection::new(self, index)).collect()
    }

    fn development(&self, beam: &Beam, face: Face) -> Development {
        let diameter = beam.bars(face).map_or(ASSUMED_DIAMETER, |bars| bars.diameter);
        let (h, side_cover) = (beam.depth, f64::INFINITY);
        self.code.development(&StraightBars { face, diameter, h, d: BEAM_DEPTH * h, side_cover })
    }

    /// Whether top bars that are added over a beam's supports would be short of their full strength here.
    pub fn is_beyond_support_bars(&self, station: &Station) -> bool {
        let span = &self.structure.beams.spans[station.span];
        let t = geometry::fraction_along(station.at, span.line);
        beam_of(self.file, station.support).is_some_and(|beam| {
            let to_cut_off = (BEAM_CUT_OFFS[0] - t.min(1.0 - t)) * span.length();
            !span.is_cantilever() && to_cut_off < self.development(beam, Face::Top).full()
        })
    }

    /// The length of beam, with its flanges, that a station stands for.
    pub fn around_station(&self, station: usize) -> Vec<Point> {
        let station = &self.beam_stations[station];
        geometry::band(station.line, [0.52 * station.step; 2])
    }
}
