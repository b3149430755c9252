//! The response factor to walking, from a floor's modes. The walker and the receiver are at one place.

use crate::base::numeric::sorted;
use crate::codes::ccip016::{self, HARMONICS, SLOWEST_PACE};
use crate::plate::modes::product;
use faer::{Mat, MatRef};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

/// Responses are found for this many places at a time, which bounds the memory taken.
const BATCH: usize = 256;

/// The walker, and the floor's damping.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Walking {
    pub damping: f64,
    /// The fastest, Hz.
    pub pace: f64,
    /// The steps in one walk. `None` lets resonance build up fully.
    pub steps: Option<f64>,
    /// The walker's weight, N.
    pub weight: f64,
}

/// The response at one place.
#[derive(Debug, Clone, Copy, Default)]
pub struct Response {
    /// The resonant response factor at the worst pace.
    pub resonant: f64,
    /// That pace, Hz.
    pub pace: f64,
    /// The impulsive response factor, at the fastest pace.
    pub impulsive: f64,
    /// The RMS velocity behind it, mm/s.
    pub velocity: f64,
}

impl Response {
    pub fn factor(&self) -> f64 {
        self.resonant.max(self.impulsive)
    }
}

/// What turns the squares of the mode shapes at a place into its response. Shapes have a modal mass of 1.
pub struct Excitation {
    /// The paces that are tried, in rising order.
    pub paces: Vec<f64>,
    /// A row for each resonant mode. Each pace has eight columns: the real and the imaginary part of each
    /// harmonic's acceleration, over that which can just be felt.
    resonant: Mat<f64>,
    /// For each pair of impulsive modes, the mean product of their velocities over one step.
    impulsive: Mat<f64>,
    perceptible_velocity: f64,
}

/// The paces to try. A resonant peak is about 2ζ wide, so the pace of each resonance is added to a
/// sweep in steps of ζ/2.
fn paces(frequencies: &[f64], walking: &Walking) -> Vec<f64> {
    let ratio = walking.pace / SLOWEST_PACE;
    let count = (ratio.ln() / (walking.damping / 2.0)).ceil().max(1.0);
    let sweep = (0..=count as u32).map(|i| SLOWEST_PACE * ratio.powf(f64::from(i) / count));
    let resonances = frequencies.iter().flat_map(|f| HARMONICS.map(|h| f / h));
    let mut resonances: Vec<f64> =
        resonances.filter(|pace| (SLOWEST_PACE..walking.pace).contains(pace)).collect();
    resonances = sorted(&resonances, |&pace| pace);
    // At a tenth of ζ from its peak, a response is within 0.5 % of it.
    resonances.dedup_by(|next, kept| *next < *kept * (1.0 + walking.damping / 10.0));
    sorted(&sweep.chain(resonances).collect::<Vec<_>>(), |&pace| pace)
}

/// The mean over a `duration` of the product of two decaying sines, exp(−ζωt)·sin(ωt).
fn mean_product(omegas: [f64; 2], zeta: f64, duration: f64) -> f64 {
    let decay = zeta * (omegas[0] + omegas[1]);
    let integral_of_cosine = |omega: f64| {
        let (sin, cos) = (omega * duration).sin_cos();
        let at_end = (-decay * duration).exp() * (omega * sin - decay * cos);
        (decay + at_end) / (decay * decay + omega * omega)
    };
    (integral_of_cosine(omegas[0] - omegas[1]) - integral_of_cosine(omegas[0] + omegas[1]))
        / (2.0 * duration)
}

impl Excitation {
    /// `frequencies` rise, and are not empty.
    pub fn new(frequencies: &[f64], walking: &Walking) -> Self {
        let (zeta, first) = (walking.damping, frequencies[0]);
        let below = |limit: f64| &frequencies[..frequencies.partition_point(|&f| f <= limit)];
        let impulsive = below(ccip016::IMPULSIVE_MODES * first);
        // A floor with no mode low enough to resonate still follows the harmonics, by a small amount.
        let resonant =
            Some(below(ccip016::RESONANT_MODES)).filter(|low| !low.is_empty()).unwrap_or(impulsive);
        let paces = paces(resonant, walking);
        let acceleration = |mode: usize, column: usize| {
            let h = HARMONICS[column / 2 % 4];
            let f_h = h * paces[column / 8];
            let rho = walking.steps.map_or(1.0, |steps| ccip016::build_up(h, steps, zeta));
            let force = ccip016::load_factor(h, f_h) * walking.weight * rho;
            force * ccip016::accelerance(f_h / resonant[mode], zeta)[column % 2]
                / ccip016::perceptible_acceleration(f_h)
        };
        let velocities = |i: usize, j: usize| {
            let pair = [impulsive[i], impulsive[j]];
            let [a, b] = pair.map(|f| ccip016::impulse(walking.pace, f));
            a * b * mean_product(pair.map(|f| TAU * f), zeta, 1.0 / walking.pace)
        };
        Self {
            resonant: Mat::from_fn(resonant.len(), 8 * paces.len(), acceleration),
            impulsive: Mat::from_fn(impulsive.len(), impulsive.len(), velocities),
            perceptible_velocity: ccip016::perceptible_velocity(first),
            paces,
        }
    }

    /// The resonant response factor at each pace (a row) and place (a column).
    fn resonant_factors(&self, squares: MatRef<f64>) -> Mat<f64> {
        let parts = product(self.resonant.transpose(), squares.subrows(0, self.resonant.nrows()));
        Mat::from_fn(self.paces.len(), squares.ncols(), |pace, place| {
            let own = &parts.col_as_slice(place)[8 * pace..8 * (pace + 1)];
            own.iter().map(|part| part * part).sum::<f64>().sqrt()
        })
    }

    /// The resonant response factor at each of [`Excitation::paces`], from the mode shapes at one place.
    pub fn against_pace(&self, shapes: &[f64]) -> Vec<f64> {
        let squares = Mat::from_fn(shapes.len(), 1, |mode, _| shapes[mode].powi(2));
        self.resonant_factors(squares.as_ref()).col_as_slice(0).to_vec()
    }

    /// The response at each of some places. `shapes` has a row for each place and a column for each mode.
    pub fn responses(&self, shapes: MatRef<f64>) -> Vec<Response> {
        let mut responses = Vec::with_capacity(shapes.nrows());
        for first in (0..shapes.nrows()).step_by(BATCH) {
            let count = BATCH.min(shapes.nrows() - first);
            let squares =
                Mat::from_fn(shapes.ncols(), count, |mode, i| shapes[(first + i, mode)].powi(2));
            let factors = self.resonant_factors(squares.as_ref());
            let struck = squares.subrows(0, self.impulsive.nrows());
            let weighted = product(self.impulsive.as_ref(), struck);
            responses.extend((0..count).map(|place| {
                let by_pace = factors.col_as_slice(place);
                let worst =
                    crate::base::numeric::largest(0..by_pace.len(), |&i| by_pace[i]).unwrap_or(0);
                let terms = (0..struck.nrows()).map(|i| struck[(i, place)] * weighted[(i, place)]);
                let velocity = terms.sum::<f64>().max(0.0).sqrt();
                Response {
                    resonant: by_pace[worst],
                    pace: self.paces[worst],
                    impulsive: velocity / self.perceptible_velocity,
                    velocity,
                }
            }));
        }
        responses
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;

    #[test]
    fn the_mean_product_of_two_decaying_sines_matches_a_sum_in_time() {
        for omegas in [[40.0, 40.0], [40.0, 43.0], [35.0, 70.0]] {
            let at = |t: f64| omegas.map(|w: f64| (-0.02 * w * t).exp() * (w * t).sin());
            let samples = (0..20_000).map(|i| at((f64::from(i) + 0.5) * 0.5 / 20e3));
            let mean = samples.map(|[a, b]| a * b).sum::<f64>() / 20e3;
            assert_near(mean_product(omegas, 0.02, 0.5), mean, 1e-5);
        }
    }

    /// Autodesk Robot's 6 m beam of 500 kg/m, as recorded by apeGmsh: 16.326 Hz, and a modal mass of 1.5 t.
    #[test]
    fn one_mode_gives_robots_response() {
        let walking = Walking { damping: 0.03, pace: 2.2, steps: None, weight: 747.0 };
        let shape = Mat::from_fn(1, 1, |_, _| 1.5f64.powf(-0.5));
        let found = Excitation::new(&[16.326], &walking).responses(shape.as_ref())[0];
        assert_near(found.velocity, 1.199, 0.01);
        assert_near(found.impulsive, 11.99, 0.01);
        // Robot takes N = 20 for every harmonic, and so ρ = 0.977.
        assert_near(0.977 * found.resonant, 2.173, 0.01);
        assert_near(found.pace, 2.2, 1e-9);
    }
}
