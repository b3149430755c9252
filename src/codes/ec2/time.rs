//! Creep and shrinkage: 3.1.4 and Annex B, at 20 °C. Ages in days.

use super::f_cm;
use crate::base::numeric::interpolate;
use crate::codes::classes::Cement;

/// A member and its surroundings.
#[derive(Debug, Clone, Copy)]
pub struct Drying {
    pub f_ck: f64,
    /// Notional size 2Ac/u, mm: the thickness of a slab that dries on both faces.
    pub h_0: f64,
    /// Relative humidity, %.
    pub rh: f64,
    pub cement: Cement,
}

impl Drying {
    /// α1, α2 and α3 of Eq. (B.8c), by their exponent.
    fn alpha(&self, power: f64) -> f64 {
        (35.0 / f_cm(self.f_ck)).min(1.0).powf(power)
    }

    /// Eq. (B.3).
    fn phi_rh(&self) -> f64 {
        (1.0 + (1.0 - self.rh / 100.0) / (0.1 * self.h_0.cbrt()) * self.alpha(0.7))
            * self.alpha(0.2)
    }

    /// The notional creep coefficient for loading at `t_0`, Eqs. (B.2), (B.4), (B.5) and (B.9).
    fn phi_0(&self, t_0: f64) -> f64 {
        let power = self.cement as i32 - 1;
        let adjusted = (t_0 * (9.0 / (2.0 + t_0.powf(1.2)) + 1.0).powi(power)).max(0.5);
        self.phi_rh() * 16.8 / f_cm(self.f_ck).sqrt() / (0.1 + adjusted.powf(0.2))
    }

    /// The creep coefficient at age `t`, Eqs. (B.1), (B.7) and (B.8).
    pub fn phi(&self, t: f64, t_0: f64) -> f64 {
        let beta_h = (1.5 * (1.0 + (0.012 * self.rh).powi(18)) * self.h_0
            + 250.0 * self.alpha(0.5))
        .min(1500.0 * self.alpha(0.5));
        let loaded = (t - t_0).max(0.0);
        self.phi_0(t_0) * (loaded / (beta_h + loaded)).powf(0.3)
    }

    /// Basic drying shrinkage, Eqs. (B.11) and (B.12).
    fn eps_cd_0(&self) -> f64 {
        let (alpha_1, alpha_2) = [(3.0, 0.13), (4.0, 0.12), (6.0, 0.11)][self.cement as usize];
        let beta_rh = 1.55 * (1.0 - (self.rh / 100.0).powi(3));
        0.85e-6 * (220.0 + 110.0 * alpha_1) * (-alpha_2 * f_cm(self.f_ck) / 10.0).exp() * beta_rh
    }

    /// Drying shrinkage since curing ended at `t_s`, Eqs. (3.9) and (3.10) and Table 3.3.
    fn eps_cd(&self, t: f64, t_s: f64) -> f64 {
        let k_h =
            interpolate(&[(100.0, 1.0), (200.0, 0.85), (300.0, 0.75), (500.0, 0.7)], self.h_0);
        let dried = (t - t_s).max(0.0);
        dried / (dried + 0.04 * self.h_0.powf(1.5)) * k_h * self.eps_cd_0()
    }

    /// Autogenous shrinkage, Eqs. (3.11) to (3.13).
    fn eps_ca(&self, t: f64) -> f64 {
        (1.0 - (-0.2 * t.sqrt()).exp()) * 2.5e-6 * (self.f_ck - 10.0).max(0.0)
    }

    /// Total shrinkage, Eq. (3.8).
    pub fn eps_cs(&self, t: f64, t_s: f64) -> f64 {
        self.eps_cd(t, t_s) + self.eps_ca(t)
    }
}

/// The factor on creep where the sustained stress is `k_sigma` times fck, Eq. (3.7).
///
/// The clause sets no bound, but its formula comes from the Model Code, which takes it no further than 0.6.
/// Beyond that a compression zone sheds stress from its face, so the factor is held at its value there, 1.25.
pub fn nonlinear_creep(k_sigma: f64) -> f64 {
    (1.5 * (k_sigma.clamp(0.45, 0.6) - 0.45)).exp()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;

    /// JRC, Bridge Design to Eurocodes: Worked Examples, 4.5.
    const BRIDGE: Drying =
        Drying { f_ck: 35.0, h_0: 2.0 * 3.9e3 / 11.6, rh: 80.0, cement: Cement::Normal };

    #[test]
    fn creep_of_the_jrc_bridge() {
        assert_near(BRIDGE.phi_rh(), 1.15, 0.005);
        for (t_0, phi) in [(1.0, 2.68), (22.0, 1.51), (50.0, 1.29), (88.0, 1.15)] {
            assert_near(BRIDGE.phi(1e12, t_0), phi, 0.01);
        }
    }

    #[test]
    fn shrinkage_of_the_jrc_bridge() {
        assert_near(BRIDGE.eps_ca(77.0), 5.17e-5, 0.01);
        assert_near(BRIDGE.eps_cd_0(), 2.53e-4, 0.01);
        // The example rounds βds before it multiplies.
        assert_near(BRIDGE.eps_cd(77.0, 1.0), 1.8e-5, 0.04);
        assert_near(BRIDGE.eps_cs(77.0, 1.0), 7e-5, 0.04);
    }

    #[test]
    fn nonlinear_creep_starts_at_045_and_is_bounded() {
        for (k_sigma, factor) in
            [(0.3, 1.0), (0.45, 1.0), (0.55, 1.1618), (0.6, 1.2523), (2.0, 1.2523)]
        {
            assert_near(nonlinear_creep(k_sigma), factor, 1e-4);
        }
    }

    #[test]
    fn values_from_structuralcodes() {
        let (r, n) = (Cement::Rapid, Cement::Normal);
        let member = |h_0, f_cm: f64, rh, cement| Drying { f_ck: f_cm - 8.0, h_0, rh, cement };
        for (member, phi) in [
            (member(138.5, 43.0, 50.0, r), 2.567),
            (member(136.5, 38.0, 55.0, n), 3.083),
            (member(136.5, 28.0, 55.0, n), 3.748),
        ] {
            assert_near(member.phi(18263.0, 7.0), phi, 0.01);
        }
        for (member, eps) in [
            (member(138.5, 43.0, 50.0, r), 656.021e-6),
            (member(600.0, 43.0, 50.0, n), 370.481e-6),
            (member(136.8, 38.0, 55.0, n), 482.559e-6),
            (member(90.0, 38.0, 55.0, n), 508.579e-6),
            (member(136.8, 28.0, 55.0, n), 512.709e-6),
        ] {
            assert_near(member.eps_cs(18263.0, 28.0), eps, 0.001);
        }
    }
}
