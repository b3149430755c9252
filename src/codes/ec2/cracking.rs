//! Section 7.3.4: crack width in bending, with ribbed bars.

use crate::base::numeric::interpolate;

/// Depth of the effective tension area, 7.3.2(3). The German annex raises its 2.5 to `deep`.
pub fn h_c_ef(h: f64, d: f64, x: f64, deep: f64) -> f64 {
    let times = interpolate(&[(5.0, 2.5), (30.0, deep)], h / (h - d));
    (times * (h - d)).min((h - x) / 3.0).min(h / 2.0)
}

/// εsm − εcm, Eq. (7.9). `relief` is kt·fct,eff.
pub fn mean_strain(sigma_s: f64, relief: f64, rho_p_eff: f64, alpha_e: f64, e_s: f64) -> f64 {
    (sigma_s - relief / rho_p_eff * (1.0 + alpha_e * rho_p_eff)).max(0.6 * sigma_s) / e_s
}

/// Maximum crack spacing for close bars, Eq. (7.11), with k1 = 0.8 and k2 = 0.5.
pub fn sr_max_close(c: f64, phi: f64, rho_p_eff: f64, k_3: f64, k_4: f64) -> f64 {
    k_3 * c + 0.8 * 0.5 * k_4 * phi / rho_p_eff
}

/// Whether bars are too far apart for Eq. (7.11), 7.3.4(3).
pub fn is_widely_spaced(spacing: f64, c: f64, phi: f64) -> bool {
    spacing > 5.0 * (c + phi / 2.0) + 1e-6
}

/// Maximum crack spacing for bars far apart, Eq. (7.14).
pub fn sr_max_far(h: f64, x: f64) -> f64 {
    1.3 * (h - x)
}

/// Maximum spacing of cracks whose normal is `theta` from the first set of bars, Eq. (7.15).
pub fn sr_max_skew(theta: f64, [first, second]: [f64; 2]) -> f64 {
    1.0 / (theta.cos().abs() / first + theta.sin().abs() / second)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;

    #[test]
    fn example_7_3_of_the_european_concrete_platform() {
        let rho = 0.0113 / 0.2012;
        let width = sr_max_close(40.0, 24.0, rho, 3.4, 0.425)
            * mean_strain(234.0, 0.6 * 2.9, rho, 15.0, 2e5);
        assert_near(width, 0.184, 0.005);
    }

    #[test]
    fn equal_bars_at_45_degrees_crack_closer_by_root_two() {
        assert_near(sr_max_skew(45f64.to_radians(), [200.0; 2]), 141.42, 1e-4);
    }
}
