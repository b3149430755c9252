//! Beams: their spans, their effective flanges, and their section at any place.

use crate::base::Face;
use crate::base::geometry::{self, Point, Segment, crossing, distance_to, left_of};
use crate::base::numeric::{smallest, sorted};
use crate::floor::members::bars::Bars;
use crate::floor::supports::{Kind, Supports, beam_of, is_hidden};
use crate::floor::thresholds::{BEAM_CUT_OFFS, SLIVER};
use crate::model::{Beam, ModelFile, Restraint};
use crate::section::{self, ASSUMED_BEAM_STEEL, Flange, Strip};
use crate::standards::{DesignCode, Development};

/// A beam between two things that carry it, or from one to its free end.
#[derive(Debug, Clone)]
pub struct BeamSpan {
    pub body: usize,
    pub line: Segment,
    /// The body that carries each end; none at a free one.
    pub ends: [Option<usize>; 2],
    /// Whether each end can take a hogging moment.
    pub is_continuous: [bool; 2],
    /// The effective flange beyond the web, to the left and to the right.
    pub flanges: [f64; 2],
    /// From its axis to the tip of an overhang that has no back span, and that it holds by torsion.
    pub canopy: Option<Point>,
}

pub struct Beams {
    pub spans: Vec<BeamSpan>,
}

/// Where along a beam, from 0 to 1, it is carried or ends, and by what.
fn stops(supports: &Supports, own: usize) -> Vec<(f64, Option<usize>)> {
    let (line, h) = (supports.bodies[own].axis, supports.file.slab.thickness);
    let near = supports.bodies[own].width.max(h);
    let mut stops = Vec::new();
    for (index, body) in
        supports.bodies.iter().enumerate().filter(|(_, body)| body.kind != Kind::Beam)
    {
        let reach = near.max(body.width / 2.0);
        let touching =
            [body.axis.0, body.axis.1].into_iter().filter(|&p| distance_to(p, line) <= reach);
        let shares =
            touching.map(|p| geometry::fraction_along(p, line)).chain(crossing(line, body.axis));
        stops.extend(shares.map(|t| (t, Some(index))));
    }
    for (t, end) in [(0.0, line.0), (1.0, line.1)] {
        let others = supports.bodies.iter().enumerate().filter(|(index, _)| *index != own);
        let holder = smallest(others, |(_, body)| geometry::signed_distance(end, &body.footprint))
            .filter(|(_, body)| distance_to(end, body.axis) <= near.max(body.width / 2.0));
        // A line of symmetry hides the other half of the span.
        let is_halved = supports.mirrors.iter().any(|&mirror| distance_to(end, mirror) <= near);
        stops.push((t, holder.map(|x| x.0).or(is_halved.then_some(own))));
    }
    sorted(&stops, |stop| stop.0)
}

impl Beams {
    pub fn new(supports: &Supports, code: &dyn DesignCode) -> Self {
        let mut spans = Vec::new();
        for (index, body) in
            supports.bodies.iter().enumerate().filter(|(_, body)| body.kind == Kind::Beam)
        {
            let (stops, (a, b)) = (stops(supports, index), body.axis);
            let least = 2.0 * body.width.max(supports.file.slab.thickness) / (b - a).norm();
            let mut pairs: Vec<_> = stops
                .windows(2)
                .map(|p| [p[0], p[1]])
                .filter(|p| p[1].0 - p[0].0 > least)
                .collect();
            if pairs.is_empty() {
                pairs.push([stops[0], stops[stops.len() - 1]]);
            }
            for (i, pair) in pairs.iter().enumerate() {
                let is_fixed = |end: Option<usize>| {
                    end.is_some_and(|end| supports.bodies[end].kind == Kind::Wall(Restraint::Fixed))
                };
                let mut span = BeamSpan {
                    body: index,
                    line: (a.lerp(&b, pair[0].0), a.lerp(&b, pair[1].0)),
                    ends: pair.map(|stop| stop.1),
                    is_continuous: [
                        i > 0 || is_fixed(pair[0].1),
                        i + 1 < pairs.len() || is_fixed(pair[1].1),
                    ],
                    flanges: [0.0; 2],
                    canopy: None,
                };
                span.canopy = span.overhang_held(supports);
                span.flanges = span.effective_flanges(supports, code);
                spans.push(span);
            }
        }
        Self { spans }
    }

    /// The span in which a place on one of the file's beams lies.
    pub fn span_at(&self, supports: &Supports, support: usize, p: Point) -> Option<&BeamSpan> {
        let own =
            self.spans.iter().filter(|span| supports.bodies[span.body].members.contains(&support));
        smallest(own, |span| distance_to(p, span.line))
    }
}

impl BeamSpan {
    pub fn length(&self) -> f64 {
        (self.line.1 - self.line.0).norm()
    }

    pub fn is_cantilever(&self) -> bool {
        self.ends.contains(&None)
    }

    fn overhang_held(&self, supports: &Supports) -> Option<Point> {
        let (body, middle) = (&supports.bodies[self.body], (self.line.0 + self.line.1) / 2.0);
        let nib = body.width / 2.0 + SLIVER * supports.h;
        [1.0, -1.0].into_iter().map(|side| left_of(body.along()) * side).find_map(|way| {
            let reach = supports.to_edge(middle, way);
            let is_held = reach > nib && supports.to_edge(middle, -way) <= nib;
            (is_held && supports.is_overhung(middle + way * (nib + reach) / 2.0, way))
                .then_some(way * reach)
        })
    }

    fn effective_flanges(&self, supports: &Supports, code: &dyn DesignCode) -> [f64; 2] {
        let (file, body, middle) =
            (supports.file, &supports.bodies[self.body], (self.line.0 + self.line.1) / 2.0);
        let Some(beam) = beam_of(file, supports.member_at(self.body, middle)) else {
            return [0.0; 2];
        };
        let clear = [1.0, -1.0].map(|side| {
            let across = left_of(body.along()) * side;
            let at = |t: f64| {
                let face = self.line.0.lerp(&self.line.1, t) + across * body.width / 2.0;
                let lines = supports.support_lines.iter().map(|support| support.line);
                let to_next =
                    supports.to_first(face, across, lines).map_or(f64::INFINITY, |(gap, next)| {
                        (gap - supports.bodies[supports.support_lines[next].body].width / 2.0) / 2.0
                    });
                to_next.min(supports.to_edge(face, across)).max(0.0)
            };
            [0.25, 0.5, 0.75].map(at).into_iter().fold(f64::INFINITY, f64::min)
        });
        if let Some(given) = beam.flange {
            let share = ((given - beam.width) / (clear[0] + clear[1]).max(1.0)).min(1.0);
            return clear.map(|clear| share * clear);
        }
        let h = file.slab.thickness_at(middle);
        let continuous =
            (!self.is_cantilever()).then(|| self.is_continuous.map(u8::from).iter().sum());
        let is_t = clear[0].min(clear[1]) > h;
        let flange = |clear: f64| code.flange(clear, self.length(), continuous, h, is_t);
        if is_hidden(beam, &file.slab) { [0.0; 2] } else { clear.map(flange) }
    }

    /// The line across its web and flanges at a place on its axis.
    pub fn across(&self, width: f64, p: Point) -> Segment {
        let left = left_of(self.line.1 - self.line.0).normalize();
        (p - left * (width / 2.0 + self.flanges[1]), p + left * (width / 2.0 + self.flanges[0]))
    }

    /// A face's steel area at a place. Curtailed bars count as far as they are developed.
    pub fn steel(
        &self,
        beam: &Beam,
        face: Face,
        p: Point,
        development: Development,
    ) -> Option<f64> {
        let all = beam.steel(face)?;
        let through =
            if face == Face::Top { &beam.top_bars_in_span } else { &beam.bottom_bars_at_supports };
        let Some(through) = through.as_ref().filter(|_| !self.is_cantilever()) else {
            return Some(all);
        };
        let t = geometry::fraction_along(p, self.line);
        let inside = match face {
            Face::Top => BEAM_CUT_OFFS[0] - t.min(1.0 - t),
            Face::Bottom => t.min(1.0 - t) - BEAM_CUT_OFFS[1],
        };
        let share = development.share(inside * self.length());
        Some(through.area() + share * (all - through.area()))
    }

    /// The flanged section for a unit width of web, with depths from the top and with `steel` in the
    /// bottom and the top. The slab's top bars in the flange count up to as much as the beam's own, which
    /// keeps half of the tension over the web: ACI 318, 24.3.4 spreads only a part.
    pub fn strip(
        &self,
        file: &ModelFile,
        bars: &Bars,
        beam: &Beam,
        p: Point,
        steel: [f64; 2],
    ) -> Strip {
        let offset = beam.bar_centre();
        let own = |face: Face, depth: f64| section::Bars {
            area: steel[face as usize] / beam.width,
            depth,
            diameter: beam.bars(face).map(|bars| bars.diameter),
            own: face == Face::Bottom,
        };
        let mut layers = vec![own(Face::Bottom, beam.depth - offset), own(Face::Top, offset)];
        let along = (self.line.1 - self.line.0).normalize();
        let in_flange: Vec<_> = bars.top_bars_across(self.across(beam.width, p), along).collect();
        let share =
            (steel[1] / in_flange.iter().map(|bars| bars.area).sum::<f64>().max(1.0)).min(1.0);
        layers.extend(
            in_flange
                .iter()
                .map(|bars| section::Bars { area: share * bars.area / beam.width, ..*bars }),
        );
        layers.retain(|bars| bars.area > 0.0);
        let flange = Flange {
            width: (self.flanges[0] + self.flanges[1]) / beam.width,
            depth: file.slab.thickness_at(p).min(beam.depth),
            is_compressed: true,
        };
        Strip { h: beam.depth, bars: layers, flange: Some(flange) }
    }

    /// The width and the section that the analysis gives the beam at a place. The plate runs on through
    /// web and flanges, so the stiffness that it has there is taken off the concrete.
    pub fn for_analysis(
        &self,
        file: &ModelFile,
        bars: &Bars,
        beam: &Beam,
        p: Point,
    ) -> (f64, Strip) {
        let assumed = ASSUMED_BEAM_STEEL * beam.depth * beam.width;
        let steel = Face::BOTH
            .map(|face| self.steel(beam, face, p, Development::default()).unwrap_or(assumed));
        let mut strip = self.strip(file, bars, beam, p, steel);
        let plate =
            strip.flange.map_or(0.0, |flange| (1.0 + flange.width) * flange.depth.powi(3) / 12.0);
        let share = (1.0 - plate / strip.gross().i).max(0.05);
        strip.bars.iter_mut().for_each(|layer| layer.area /= share);
        (share * beam.width, strip)
    }
}
