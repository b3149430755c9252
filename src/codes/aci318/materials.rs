//! Chapters 19 and 22.2: concrete. Strengths in MPa.

/// The values of f′c that the code covers: from 2,500 psi, Table 19.2.1.1.
pub const STRENGTHS: std::ops::RangeInclusive<f64> = 17.0..=f64::INFINITY;

/// Strain at the compression face at nominal strength, 22.2.2.1.
pub const EPS_CU: f64 = 0.003;

/// Modulus of elasticity, Eq. (19.2.2.1.b).
pub fn e_c(f_c: f64) -> f64 {
    4700.0 * f_c.sqrt()
}

/// Modulus of rupture, Eq. (19.2.3.1).
pub fn f_r(f_c: f64) -> f64 {
    0.62 * f_c.sqrt()
}

/// Depth of the stress block over that of the neutral axis, Table 22.2.2.4.3.
pub fn beta_1(f_c: f64) -> f64 {
    (0.85 - 0.05 * (f_c - 28.0) / 7.0).clamp(0.65, 0.85)
}
