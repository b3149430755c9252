//! Concrete in three dimensions, behind one interface. Tensors are `[xx, yy, zz, xy, yz, zx]`, with
//! tension positive and engineering shear strains.

use super::lanes::{Lanes, ONE, ZERO, all};

pub type Tensor = [Lanes; 6];

/// The state of an integration point.
#[derive(Debug, Clone, Copy, Default)]
pub struct PointState {
    /// The effective stress, before the reduction for damage or open cracks.
    pub stress: Tensor,
    /// The width of its crack.
    pub cracking: Lanes,
    /// Plastic strain in compression.
    pub crushing: Lanes,
    /// With rotating cracks, the fraction of its stiffness that each principal direction has lost.
    pub lost: [Lanes; 3],
    /// With rotating cracks, the stress that Poisson's effect adds in all three directions.
    pub lateral: Lanes,
}

/// The lengths over which a brick smears a crack or a crushed band.
#[derive(Debug, Clone, Copy)]
pub struct Band {
    pub sides: [Lanes; 3],
    /// The cube root of the volume.
    pub size: Lanes,
}

#[derive(Debug, Clone, Copy)]
pub struct Elastic {
    pub bulk: f64,
    pub shear: f64,
}

pub trait Material: Sync {
    fn elastic(&self) -> Elastic;

    /// Cracks or yields a point from the elastic trial stress in `state`, and returns the stress that it then
    /// carries. Steps are small, so hardening may lag by one step.
    fn update_stress(&self, state: &mut PointState, band: &Band) -> Tensor;

    /// The tension that a crack of some width can carry.
    fn tensile_strength(&self, cracking: Lanes) -> Lanes;
}

impl Elastic {
    pub fn new(modulus: f64, poisson: f64) -> Self {
        Self { bulk: modulus / (3.0 - 6.0 * poisson), shear: modulus / (2.0 + 2.0 * poisson) }
    }

    pub fn lame(&self) -> f64 {
        self.bulk - 2.0 / 3.0 * self.shear
    }

    pub fn modulus(&self) -> f64 {
        9.0 * self.bulk * self.shear / (3.0 * self.bulk + self.shear)
    }

    /// Adds the elastic stress of a strain increment.
    #[inline(always)]
    pub fn load(&self, stress: &mut Tensor, e: &Tensor) {
        let (normal, g) = ((e[0] + e[1] + e[2]) * self.lame() as f32, self.shear as f32);
        for i in 0..3 {
            stress[i] += normal + e[i] * (2.0 * g);
            stress[i + 3] += e[i + 3] * g;
        }
    }
}

/// The mean normal stress, the deviator and von Mises' stress, which is never quite zero.
#[inline(always)]
pub fn split(stress: &Tensor) -> (Lanes, Tensor, Lanes) {
    let mean = (stress[0] + stress[1] + stress[2]) * (1.0 / 3.0);
    let s = join(-mean, stress, ONE);
    let normal = s[0] * s[0] + s[1] * s[1] + s[2] * s[2];
    let shear = s[3] * s[3] + s[4] * s[4] + s[5] * s[5];
    (mean, s, (normal * 1.5 + shear * 3.0 + 1e-12).sqrt())
}

/// A mean normal stress, plus a multiple of a tensor.
#[inline(always)]
pub fn join(mean: Lanes, s: &Tensor, scale: Lanes) -> Tensor {
    [
        mean + scale * s[0],
        mean + scale * s[1],
        mean + scale * s[2],
        scale * s[3],
        scale * s[4],
        scale * s[5],
    ]
}

#[inline(always)]
pub fn determinant(s: &Tensor) -> Lanes {
    s[0] * s[1] * s[2] + s[3] * s[4] * s[5] * 2.0
        - s[0] * s[4] * s[4]
        - s[1] * s[5] * s[5]
        - s[2] * s[3] * s[3]
}

/// cos θ from cos 3θ. It is smooth in cos(3θ/2), so a polynomial replaces two trigonometric calls.
#[inline(always)]
pub fn cosine(cos_3: Lanes) -> Lanes {
    let t = ((cos_3 + 1.0) * 0.5).fast_max(ZERO).fast_min(ONE).sqrt();
    COSINE[1..].iter().fold(all(COSINE[0]), |sum, &term| sum * t + term)
}

/// A deviator's principal values over its von Mises stress `q`, largest first.
#[inline(always)]
pub fn shape(s: &Tensor, q: Lanes) -> [Lanes; 3] {
    let cos = cosine(determinant(s) * 13.5 / (q * q * q));
    let sin = ((ONE - cos * cos) * 3.0).fast_max(ZERO).sqrt();
    [cos * (2.0 / 3.0), (sin - cos) * (1.0 / 3.0), (sin + cos) * (-1.0 / 3.0)]
}

/// cos(⅔ arccos t) for t from 0 to 1, highest power first.
const COSINE: [f32; 7] =
    [-0.002_143_4, 0.010_695, -0.026_720_5, 0.051_710_3, -0.110_882_5, 0.577_341_2, 0.5];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn principal_values_agree_with_an_eigenvalue_solver() {
        let mut rng = fastrand::Rng::with_seed(3);
        let meridians = [1.0, -1.0].map(|sense| [sense, 0.0, 0.0, 0.0, 0.0, 0.0]);
        for stress in (0..500).map(|_| [(); 6].map(|()| rng.f32() - 0.5)).chain(meridians) {
            let (_, s, q) = split(&stress.map(all));
            let found = shape(&s, q).map(|part| (part * q).as_array()[0]);
            let s = s.map(|part| part.as_array()[0]);
            let exact =
                nalgebra::Matrix3::new(s[0], s[3], s[5], s[3], s[1], s[4], s[5], s[4], s[2])
                    .symmetric_eigenvalues();
            assert!((found[0] - exact.max()).abs() < 5e-4, "{found:?} {exact}");
            assert!((found[2] - exact.min()).abs() < 1e-3, "{found:?} {exact}");
        }
    }
}
