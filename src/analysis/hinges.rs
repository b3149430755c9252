//! How much of their rotation capacity the slab's hinges have used.

use super::Floor;
use super::results::End;
use crate::base::geometry::Point;
use crate::base::numeric::sorted;
use crate::plate::State;
use crate::plate::field::points_near;

/// The hinge that has used most of its rotation capacity.
#[derive(Debug, Clone, Copy)]
pub struct Hinge {
    /// 1 when the concrete crushes or the bars reach `eu`.
    pub used: f64,
    pub end: End,
    pub at: Point,
}

/// Points that have used less than this share of their rotation capacity are skipped.
const NEGLIGIBLE_RATIO: f64 = 0.3;

pub struct Hinges<'a> {
    floor: &'a Floor<'a>,
    /// A cache, by point: the points within one section depth of it, and their weights in the mean.
    near: Vec<Vec<(u32, f32)>>,
}

impl<'a> Hinges<'a> {
    pub fn new(floor: &'a Floor<'a>) -> Self {
        Self { floor, near: Vec::new() }
    }

    fn around(&self, point: usize) -> Vec<(u32, f32)> {
        let (floor, first_beam) = (self.floor, self.floor.mesh().point_count());
        let (at, depth) = (floor.place(point), floor.sections.at(point).thickness());
        let near: Vec<(usize, f64)> =
            match point.checked_sub(first_beam).map(|i| &floor.plate.beams[i]) {
                None => points_near(floor.mesh(), at, depth)
                    .map(|(other, _, area)| (other, area))
                    .collect(),
                Some(own) => (first_beam..)
                    .zip(&floor.plate.beams)
                    .filter(|(_, other)| {
                        other.support == own.support && (other.at - at).norm() <= depth
                    })
                    .map(|(index, other)| (index, other.length))
                    .collect(),
            };
        let total: f64 = near.iter().map(|x| x.1).sum();
        near.iter().map(|&(other, size)| (other as u32, (size / total) as f32)).collect()
    }

    /// Curvature in a hinge depends on the mesh, but its rotation does not, so it is averaged within
    /// the section's depth of each point. With `brittle_only`, ductile sections are left out.
    pub fn worst(&mut self, state: &State, brittle_only: bool) -> Hinge {
        let used = |point: usize| {
            let own = &state.points[point];
            f64::from(if brittle_only { own.failure_used } else { own.rotation_used })
        };
        let counts = |&point: &usize| {
            used(point) > NEGLIGIBLE_RATIO && !(brittle_only && state.points[point].is_ductile)
        };
        let candidates: Vec<usize> = (0..state.points.len()).filter(counts).collect();
        let mut worst = Hinge { used: 0.0, end: End::Crushing, at: Point::zeros() };
        for point in sorted(&candidates, |&point| -used(point)) {
            if used(point) <= worst.used {
                break;
            }
            self.near.resize(state.points.len(), Vec::new());
            if self.near[point].is_empty() {
                self.near[point] = self.around(point);
            }
            let mean = self.near[point]
                .iter()
                .map(|&(i, share)| used(i as usize) * f64::from(share))
                .sum();
            if mean > worst.used {
                let end = if state.points[point].ruptures { End::Rupture } else { End::Crushing };
                worst = Hinge { used: mean, end, at: self.floor.place(point) };
            }
        }
        worst
    }
}
