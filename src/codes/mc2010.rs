//! fib Model Code 2010, 7.3.5: punching.

/// The factor for an eccentric load, Eq. (7.3-59).
pub fn k_e(e_u: f64, b_u: f64) -> f64 {
    1.0 / (1.0 + e_u / b_u)
}

/// The concrete's resistance over √fck·b0·dv, Eqs. (7.3-62) and (7.3-63).
pub fn k_psi(psi: f64, d: f64, d_g: f64) -> f64 {
    let k_dg = (32.0 / (16.0 + d_g)).max(0.75);
    (1.0 / (1.5 + 0.9 * k_dg * psi * d)).min(0.6)
}

/// The stress in vertical shear reinforcement, Eq. (7.3-65).
pub fn sigma_swd(e_s: f64, psi: f64, f_bd: f64, f_ywd: f64, d: f64, phi_w: f64) -> f64 {
    (e_s * psi / 6.0 * (1.0 + f_bd / f_ywd * d / phi_w)).min(f_ywd)
}

/// The greater of the support strips' mean moments for a unit shear, Eqs. (7.3-71) to (7.3-74), at
/// a column with some free `edges`. The eccentricities are normal to the first edge and along it.
pub fn m_ed_over_v(edges: usize, e_normal: f64, e_along: f64, b_s: f64) -> f64 {
    match edges {
        0 => 0.125 + e_normal.max(e_along) / (2.0 * b_s),
        1 => (0.125 + (e_normal / b_s).max(e_along / (2.0 * b_s))).max(0.25),
        _ => (0.125 + e_normal.max(e_along) / b_s).max(0.5),
    }
}
