//! How near the slab is to cracking or yielding over the width of a section.
//!
//! Moments at a wall's end or a re-entrant corner grow without limit as the mesh is refined, so one
//! point says nothing. A section has cracked or yielded once half of its width has.

use super::Floor;
use crate::base::geometry::Point;
use crate::base::numeric::sorted;
use crate::plate::State;
use std::f64::consts::FRAC_PI_4;

/// A section's width in thicknesses, unless the model gives `limits.averaging_width`.
const WIDTH: f64 = 5.0;
/// Samples to either side of a section's middle.
const SAMPLES: i32 = 4;

pub struct Onset<'a> {
    floor: &'a Floor<'a>,
    singular: Vec<Point>,
    /// A cache, by point: the points along four sections through it.
    sections: Vec<Option<Vec<Vec<usize>>>>,
    /// For cracking and for yield, the point whose section governed in the last call.
    governing: [Option<usize>; 2],
}

impl<'a> Onset<'a> {
    pub fn new(floor: &'a Floor<'a>) -> Self {
        let sections = vec![None; floor.sections.index.len()];
        Self { floor, singular: floor.file.singular_points(), sections, governing: [None; 2] }
    }

    /// Sections along the two directions of bars and the two diagonals. A beam's point is a whole section by itself.
    fn sections_through(&self, point: usize) -> Vec<Vec<usize>> {
        let (file, mesh) = (self.floor.file, self.floor.mesh());
        if point >= mesh.point_count() {
            return vec![vec![point]];
        }
        let (at, h) = (self.floor.place(point), self.floor.sections.at(point).thickness());
        // A section across a corner can be arbitrarily short, so it does not average the peak.
        if self.singular.iter().any(|p| (p - at).norm() < h / 2.0) {
            return Vec::new();
        }
        let step = file.limits.averaging_width.unwrap_or(WIDTH * h) / f64::from(2 * SAMPLES);
        let section = |turn: u8| {
            let (sin, cos) = (file.rebar_angle + FRAC_PI_4 * f64::from(turn)).sin_cos();
            let side = |sign: f64| {
                let place = move |i| at + Point::new(cos, sin) * (sign * step * f64::from(i));
                (1..=SAMPLES).map(place).take_while(|&p| file.slab.contains(p))
            };
            let others = side(-1.0).chain(side(1.0)).map(|p| mesh.nearest_point(p));
            others.chain([point]).collect()
        };
        (0..4).map(section).collect()
    }

    /// The highest ratio of any section to cracking (`towards` = 0) or to yield (1). It is 1 at the event.
    pub fn progress(&mut self, state: &State, towards: usize) -> f64 {
        let own = |point: usize| f64::from(state.points[point].progress[towards]);
        let mut highest =
            self.governing[towards].map_or(0.0, |point| self.section_ratio(point, &own, 0.0));
        let candidates: Vec<usize> =
            (0..state.points.len()).filter(|&i| own(i) > highest).collect();
        for point in sorted(&candidates, |&point| -own(point)) {
            if own(point) <= highest {
                break;
            }
            let section_ratio = self.section_ratio(point, &own, highest);
            if section_ratio > highest {
                (highest, self.governing[towards]) = (section_ratio, Some(point));
            }
        }
        highest
    }

    /// The highest median ratio of the sections through a point, or `least` if that is more.
    fn section_ratio(&mut self, point: usize, own: &dyn Fn(usize) -> f64, mut least: f64) -> f64 {
        if self.sections[point].is_none() {
            self.sections[point] = Some(self.sections_through(point));
        }
        for section in self.sections[point].iter().flatten() {
            if 2 * section.iter().filter(|&&other| own(other) > least).count() > section.len() {
                let median = sorted(section, |&other| own(other))[(section.len() - 1) / 2];
                least = least.max(own(median).min(own(point)));
            }
        }
        least
    }
}
