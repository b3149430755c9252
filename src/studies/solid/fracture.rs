//! Concrete with three rotating cracks, normal to the principal strains, and plastic crushing.
//!
//! Each crack softens with its own width and closes along its secant, so radial cracks do not reduce the strength
//! across a punching cone. `state.stress` is the stress that the elastic and the crack strains together would cause
//! in uncracked concrete.

use super::lanes::{Lanes, ONE, ZERO, all};
use super::material::{Band, Elastic, Material, PointState, Tensor};
use super::principal::Principal;
use super::strengths::{ALPHA, Crushing, DILATION, GAMMA, Softening};

/// Caps the softening slope, so that a brick long enough to snap back instead loses its strength almost at once.
const STEEPEST: f32 = 0.95;

pub struct Fracture {
    softening: Softening,
    crushing: Crushing,
    /// The least distance between cracks. Near bonded bars every brick cracks, so without it a finer
    /// mesh would have narrower cracks, and be stronger.
    spacing: f32,
    /// Twice the shear modulus, and the bulk modulus.
    double_shear: f32,
    bulk: f32,
    /// ν/(1 + ν).
    coupling: f32,
}

impl Fracture {
    pub fn new(softening: Softening, crushing: Crushing, spacing: f64) -> Self {
        let elastic = crushing.elastic;
        Self {
            softening,
            crushing,
            spacing: spacing as f32,
            double_shear: (2.0 * elastic.shear) as f32,
            bulk: elastic.bulk as f32,
            coupling: (elastic.lame() / (3.0 * elastic.bulk)) as f32,
        }
    }

    /// Along each direction, the stress that would arise if its own crack alone were held shut.
    /// Only the elastic strains, and not the cracks' opening, have a Poisson effect.
    #[inline(always)]
    fn closed_crack_stresses(&self, [a, b, c]: [Lanes; 3], state: &mut PointState) -> [Lanes; 3] {
        let whole = (a + b + c) * self.coupling;
        let own = [a - whole, b - whole, c - whole];
        let (mut sum, mut count) = (ZERO, ZERO);
        for (&own, lost) in own.iter().zip(state.lost) {
            let kept = ONE - ((own + state.lateral).simd_gt(ZERO) & lost);
            (sum, count) = (sum + kept * own, count + kept);
        }
        state.lateral = sum * self.coupling / (ONE - count * self.coupling);
        [own[0] + state.lateral, own[1] + state.lateral, own[2] + state.lateral]
    }

    /// The fraction of that stress that is lost as the crack opens, in a crack band of a given length.
    #[inline(always)]
    fn loss(&self, closed: Lanes, length: Lanes) -> Lanes {
        let [first, second] = self.softening.lines;
        // The crack's width is this compliance times the stress that is lost.
        let compliance = (length * (1.0 / self.double_shear)).fast_min(all(STEEPEST / first.1));
        let on = |(start, fall): (f32, f32)| {
            (closed - start) / ((ONE - compliance * fall) * closed.fast_max(all(1e-6)))
        };
        on(first).fast_min(on(second)).fast_min(ONE)
    }

    /// The drop in the principal stresses towards Lubliner's surface in one step, and the plastic compressive strain.
    /// There is none if no lane yields.
    #[inline(always)]
    fn crush(&self, stresses: &[Lanes; 3], strength: Lanes) -> Option<([Lanes; 3], Lanes)> {
        let [a, b, c] =
            [stresses[0].fast_min(ZERO), stresses[1].fast_min(ZERO), stresses[2].fast_min(ZERO)];
        let mean = (a + b + c) * (1.0 / 3.0);
        let s = [a - mean, b - mean, c - mean];
        let q = ((s[0] * s[0] + s[1] * s[1] + s[2] * s[2]) * 1.5 + 1e-12).sqrt();
        let excess = q + mean * (3.0 * ALPHA) + a * GAMMA - strength * (1.0 - ALPHA);
        if excess.simd_gt(ZERO).none() {
            return None;
        }
        // The stiffness is that of uncracked concrete, so a cracked point takes a few steps to return.
        let (shear, swelling) = (self.double_shear / 2.0, self.bulk * DILATION);
        let confined = a.simd_lt(ZERO) & all(GAMMA * (shear + swelling));
        let flow = excess.fast_max(ZERO) / (confined + (3.0 * shear + 3.0 * ALPHA * swelling));
        let (share, even) = (flow * (3.0 * shear) / q, flow * swelling);
        let least = s[2] * share * (1.0 / self.double_shear) + flow * (DILATION / 3.0);
        let falls = [s[0] * share + even, s[1] * share + even, s[2] * share + even];
        Some((falls, -least.fast_min(ZERO)))
    }
}

impl Material for Fracture {
    fn elastic(&self) -> Elastic {
        self.crushing.elastic
    }

    #[inline(always)]
    fn tensile_strength(&self, cracking: Lanes) -> Lanes {
        self.softening.stress(cracking)
    }

    #[inline(always)]
    fn update_stress(&self, state: &mut PointState, band: &Band) -> Tensor {
        let (principal, [x, y, z]) = (Principal::new(&state.stress), band.sides);
        let spacing = all(self.spacing);
        let lengths =
            principal.lengths([x.fast_max(spacing), y.fast_max(spacing), z.fast_max(spacing)]);
        let closed = self.closed_crack_stresses(principal.values, state);
        let mut stresses = closed;
        for i in 0..3 {
            state.lost[i] = state.lost[i].fast_max(self.loss(closed[i], lengths[i]));
            stresses[i] -= closed[i].fast_max(ZERO) * state.lost[i];
        }
        let opening = (closed[0] - stresses[0]) * (1.0 / self.double_shear);
        state.cracking = opening * lengths[0];
        // Cracks beside a strut weaken it [Vecchio 1986].
        let weakened = self.crushing.strength(state.crushing, band.size).0
            / (opening * 170.0 + 0.8).fast_max(ONE);
        if let Some((falls, shortening)) = self.crush(&stresses, weakened) {
            state.crushing += shortening;
            for (stress, fall) in state.stress.iter_mut().zip(principal.with(falls)) {
                *stress -= fall;
            }
            for (stress, fall) in stresses.iter_mut().zip(falls) {
                *stress -= stress.simd_lt(ZERO) & fall;
            }
        }
        principal.with(stresses)
    }
}
