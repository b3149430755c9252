//! Section 3.1: concrete. Strengths in MPa, for classes up to C90/105.

/// The values of fck that the standard covers, 3.1.2(2) and Table 3.1.
pub const STRENGTHS: std::ops::RangeInclusive<f64> = 12.0..=90.0;

/// Mean compressive strength, Table 3.1.
pub fn f_cm(f_ck: f64) -> f64 {
    f_ck + 8.0
}

/// Secant modulus with quartzite aggregate, Table 3.1.
pub fn e_cm(f_ck: f64) -> f64 {
    22e3 * (f_cm(f_ck) / 10.0).powf(0.3)
}

/// Mean axial tensile strength, Table 3.1.
pub fn f_ctm(f_ck: f64) -> f64 {
    if f_ck <= 50.0 { 0.3 * f_ck.powf(2.0 / 3.0) } else { 2.12 * (1.0 + f_cm(f_ck) / 10.0).ln() }
}

/// Mean flexural tensile strength of a member `h` mm deep, Eq. (3.23).
pub fn f_ctm_fl(f_ctm: f64, h: f64) -> f64 {
    (1.6 - h / 1000.0).max(1.0) * f_ctm
}

/// Ultimate compressive strain εcu2 = εcu3, Table 3.1.
pub fn eps_cu(f_ck: f64) -> f64 {
    if f_ck <= 50.0 {
        3.5e-3
    } else {
        (2.6 + 35.0 * ((90.0 - f_ck).max(0.0) / 100.0).powi(4)) / 1e3
    }
}
