//! Chen and Chen's hardening plasticity. A point that cracks or crushes carries nothing more.

use super::lanes::{LANES, Lanes, ZERO, all, each};
use super::material::{Band, Elastic, Material, PointState, Tensor, join, shape, split};
use crate::base::numeric::interpolate;
use crate::laws::chen::{CRACKING, CURVE, Surface};
use crate::model::Concrete;

/// The plastic strain that marks a failed point. It exceeds any that a sound point can reach.
const FAILED: f64 = 0.02;

pub struct Chen {
    elastic: Elastic,
    f_c: f64,
    /// The surface for states with some tension, then that for triaxial compression.
    surfaces: [Surface; 2],
}

impl Chen {
    pub fn new(given: &Concrete) -> Self {
        let f_c = given.fc.or(given.fcm).unwrap_or_default();
        Self {
            elastic: Elastic::new(given.ec.unwrap_or(800.0 * f_c), given.poisson.unwrap_or(0.2)),
            f_c,
            surfaces: [false, true].map(Surface::new),
        }
    }

    /// Returns one point to the yield surface. It takes the mean, von Mises and largest principal stresses, divided
    /// by fc. It gives the new mean stress, the fraction of the deviator that remains, and the plastic strain.
    fn flow(&self, [mean, q, largest]: [f64; 3], mut crushing: f64) -> [f64; 3] {
        let (mut i_1, j_2) = (3.0 * mean, q * q / 3.0);
        let is_compressed = Surface::is_all_compression(i_1, j_2);
        let surface = self.surfaces[usize::from(is_compressed)];
        // The tension surface never meets the hydrostatic axis, so principal stress is also capped.
        if i_1 >= 0.0
            && (surface.value(i_1, j_2, surface.size(CURVE[0].1)) > 0.0 || largest > CRACKING)
        {
            return [0.0; 3];
        }
        // Hardening is measured by a position on the uniaxial curve, which both surfaces share.
        let uniaxial = interpolate(&CURVE, crushing);
        let (size, mut share) = (surface.size(uniaxial), 1.0);
        for _ in 0..if i_1 < 0.0 { 6 } else { 0 } {
            let (j_2, rho, Elastic { bulk, shear }) =
                (j_2 * share * share, surface.dilation(i_1, size), self.elastic);
            let flow = surface.value(i_1, j_2, size) / (4.0 * shear * j_2 + 9.0 * bulk * rho * rho);
            if flow * shear < 1e-9 {
                break;
            }
            (share, i_1) =
                (share * (1.0 - 2.0 * shear * flow).max(0.0), i_1 - 9.0 * bulk * rho * flow);
            let own = surface.dilation(-uniaxial, size);
            let axial_share = (2.0 * uniaxial / 3.0 - own).abs()
                / (2.0 * uniaxial * uniaxial / 3.0 + 3.0 * own * own).sqrt();
            crushing += self.f_c * flow * (2.0 * j_2 + 3.0 * rho * rho).sqrt() * axial_share;
            // Only triaxial compression softens past the peak.
            if crushing >= CURVE[if is_compressed { 3 } else { 2 }].0 {
                return [0.0, 0.0, FAILED];
            }
        }
        [i_1 / 3.0, share, crushing]
    }
}

impl Material for Chen {
    fn elastic(&self) -> Elastic {
        self.elastic
    }

    fn tensile_strength(&self, cracking: Lanes) -> Lanes {
        cracking.simd_eq(ZERO) & all((CRACKING * self.f_c) as f32)
    }

    fn update_stress(&self, state: &mut PointState, band: &Band) -> Tensor {
        let (mean, s, q) = split(&state.stress);
        let stresses = [mean, q, mean + q * shape(&s, q)[0]];
        let found: [[f64; 3]; LANES] = std::array::from_fn(|lane| {
            let read = |lanes: Lanes| f64::from(lanes.as_array()[lane]);
            match read(state.cracking) > 0.0 || read(state.crushing) > FAILED / 2.0 {
                true => [0.0; 3],
                false => self.flow(stresses.map(|x| read(x) / self.f_c), read(state.crushing)),
            }
        });
        let [mean, share, crushing] = [0, 1, 2].map(|i| each(|lane| found[lane][i] as f32));
        state.crushing = state.crushing.fast_max(crushing);
        let is_cracked = share.simd_eq(ZERO) & state.crushing.simd_lt(all(FAILED as f32 / 2.0));
        state.cracking = is_cracked & (band.size * FAILED as f32);
        state.stress = join(mean * self.f_c as f32, &s, share);
        state.stress
    }
}
