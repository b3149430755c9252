//! Concrete damaged plasticity, as in \[Genikomsou 2015\], chapter 4.

use super::lanes::{Lanes, ONE, ZERO, all};
use super::material::{Band, Elastic, Material, PointState, Tensor, join, shape, split};
use super::strengths::{ALPHA, Crushing, DILATION, GAMMA, Softening};

const ECCENTRICITY: f32 = 0.1;
/// The fraction of its strength that cracked concrete keeps, so that the yield surface keeps its shape.
const CRACKED: f32 = 0.01;

pub struct Plasticity {
    pub softening: Softening,
    pub crushing: Crushing,
    pub has_damage: bool,
}

/// An elastic trial stress, and the yield surface that it must return to.
struct Trial {
    mean: Lanes,
    q: Lanes,
    /// The deviator's largest principal value, over `q`.
    largest: Lanes,
    /// The terms of Eq. 4.1, times 1 − α.
    cohesion: Lanes,
    beta: Lanes,
}

impl Plasticity {
    /// The effective tensile strength and the damage at some plastic opening of a crack.
    #[inline(always)]
    fn tension(&self, plastic: Lanes, size: Lanes) -> (Lanes, Lanes) {
        if !self.has_damage {
            return (self.tensile_strength(plastic), ZERO);
        }
        let Softening { knee, end, .. } = self.softening;
        let damage = |width: Lanes| {
            let later = (width - knee) * (0.05 / (end - knee)) + 0.85;
            (width * (0.85 / knee)).fast_min(later).fast_min(all(0.9))
        };
        let effective = |width: Lanes| self.tensile_strength(width) / (ONE - damage(width));
        // Damage takes up part of the crack's opening, and the rest is plastic.
        let compliance = size / self.elastic().modulus() as f32;
        let width = (0..4).fold(plastic, |w, _| plastic + compliance * effective(w) * damage(w));
        (effective(width), damage(width))
    }

    /// The effective compressive strength and the damage after some plastic strain.
    #[inline(always)]
    fn compression(&self, plastic: Lanes, size: Lanes) -> (Lanes, Lanes) {
        let (strength, past) = self.crushing.strength(plastic, size);
        if !self.has_damage {
            return (strength, ZERO);
        }
        let damage = past.fast_max(ZERO).fast_min(all(0.9)) * 0.8;
        (strength / (ONE - damage), damage)
    }

    /// The von Mises stress x after the plastic return, and the drop in the mean stress. The hyperbola of Eq. 4.5 is
    /// x + δ. With δ estimated first, the yield surface gives a quadratic in x.
    #[inline(always)]
    fn flow(&self, Trial { mean, q, largest, cohesion, beta }: Trial) -> (Lanes, Lanes) {
        let Elastic { bulk, shear } = self.elastic();
        let c = (bulk / (3.0 * shear)) as f32 * DILATION;
        let root = |slope: Lanes, delta: Lanes| {
            let b = slope + 3.0 * ALPHA;
            let square = ONE + slope * largest + b * c;
            let (half, last) = ((b * (mean - (q - delta) * c) - cohesion) * 0.5, b * q * delta * c);
            let sum = (half * half + square * last).sqrt() + half.abs();
            let is_small = half.simd_gt(ZERO);
            is_small.select(last, sum) / is_small.select(sum, square)
        };
        let a = (ECCENTRICITY * self.softening.f_t * DILATION).powi(2);
        let gap = |x: Lanes| all(a) / ((x * x + a).sqrt() + x);
        let delta = gap(root(beta, gap(q)));
        let x = root(beta, delta).fast_min(root(all(GAMMA), delta)).fast_min(q);
        (x, (q - x) * (x + delta) * c / x)
    }
}

/// The share of the principal stresses that is tension.
#[inline(always)]
fn tensile_share([a, b, c]: [Lanes; 3]) -> Lanes {
    (a.fast_max(ZERO) + b.fast_max(ZERO) + c.fast_max(ZERO)) / (a.abs() + b.abs() + c.abs() + 1e-12)
}

impl Material for Plasticity {
    fn elastic(&self) -> Elastic {
        self.crushing.elastic
    }

    #[inline(always)]
    fn tensile_strength(&self, cracking: Lanes) -> Lanes {
        self.softening.stress(cracking).fast_max(all(CRACKED * self.softening.f_t))
    }

    #[inline(always)]
    fn update_stress(&self, state: &mut PointState, band: &Band) -> Tensor {
        let (mean, s, q) = split(&state.stress);
        let (tensile, cracked) = self.tension(state.cracking, band.size);
        let (compressive, crushed) = self.compression(state.crushing, band.size);
        let (cohesion, shape) = (compressive * (1.0 - ALPHA), shape(&s, q));
        let beta = (cohesion / tensile - (1.0 + ALPHA)).fast_max(all(GAMMA));
        let largest = mean + q * shape[0];
        let yields = (q + mean * (3.0 * ALPHA) + (beta * largest).fast_max(largest * GAMMA))
            .simd_gt(cohesion);
        if !self.has_damage && yields.none() {
            return state.stress;
        }
        let (x, fall) = self.flow(Trial { mean, q, largest: shape[0], cohesion, beta });
        let (x, fall) = (yields.select(x, q), yields & fall);
        let now = mean - fall;
        let r = tensile_share([now + x * shape[0], now + x * shape[1], now + x * shape[2]]);
        // The plastic strain along an axis where the deviator is some share of q.
        let Elastic { bulk, shear } = self.elastic();
        let plastic = |share: Lanes| {
            (q - x) * share * (0.5 / shear) as f32 + fall * (1.0 / 3.0 / bulk) as f32
        };
        // The crack is smeared over the sides along which the brick opens.
        let (mut length, mut weight) = (ZERO, ZERO);
        for (&normal, side) in s.iter().zip(band.sides) {
            let opening = plastic(normal / q).fast_max(all(1e-20));
            (length, weight) = (length + opening * side, weight + opening);
        }
        state.cracking += r * plastic(shape[0]) * (length / weight);
        state.crushing -= (ONE - r) * plastic(shape[2]).fast_min(ZERO);
        for (stress, back) in state.stress.iter_mut().zip(join(now, &s, x / q)) {
            *stress = yields.select(back, *stress);
        }
        // Eqs. 4.6 to 4.9: a closed crack gets its stiffness back, and crushed concrete never does.
        join(ZERO, &state.stress, (ONE - crushed) * (ONE - r * cracked))
    }
}
