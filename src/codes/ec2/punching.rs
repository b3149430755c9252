//! Sections 6.4 and 9.4: punching, and moments transferred to columns.

use crate::base::numeric::interpolate;

/// The share k of an unbalanced moment that is transferred by shear, Table 6.1.
pub fn k_moment(c1_over_c2: f64) -> f64 {
    interpolate(&[(0.5, 0.45), (1.0, 0.6), (2.0, 0.7), (3.0, 0.8)], c1_over_c2)
}

/// β for moments about both axes of an interior rectangular column, Eq. (6.43). Each `b` is the
/// perimeter's size along its `e`.
pub fn beta_biaxial([e_y, e_z]: [f64; 2], [b_y, b_z]: [f64; 2]) -> f64 {
    1.0 + 1.8 * (e_y / b_z).hypot(e_z / b_y)
}

/// The effective strength of shear reinforcement, Eq. (6.52).
pub fn f_ywd_ef(d: f64, f_ywd: f64) -> f64 {
    (250.0 + 0.25 * d).min(f_ywd)
}

/// The force resisted with vertical legs, Eq. (6.52) times u1·d. `ring` is Asw·fywd,ef.
pub fn v_rd_cs(concrete: f64, d: f64, s_r: f64, ring: f64) -> f64 {
    0.75 * concrete + 1.5 * d / s_r * ring
}

/// The German annex's factor on CRd,c at an interior column whose u0/d is under `small`, 6.4.4(1).
pub fn small_column(u_0_over_d: f64, small: f64) -> f64 {
    (1.0 - 0.1 * (small - u_0_over_d)).clamp(0.15 / 0.18, 1.0)
}

/// The radius of the circle that stands for a short rectangular head, Eqs. (6.34) and (6.35) less 2d.
pub fn head_radius(l_1: f64, l_2: f64) -> f64 {
    (0.56 * (l_1 * l_2).sqrt()).min(0.69 * l_1.min(l_2))
}

/// The effective width that transfers moment to a column `c_z` wide, Fig. 9.9. `y` runs from the free edge to the
/// column's inner face, and `z` likewise from the other edge at a corner.
pub fn b_e(c_z: f64, y: f64, z: Option<f64>) -> f64 {
    z.map_or(c_z + y, |z| (z + y / 2.0).min(c_z + y))
}

/// The greatest moment transferred to an edge or corner column, I.1.2(5).
pub fn m_t_max(b_e: f64, d: f64, f_ck: f64) -> f64 {
    0.17 * b_e * d * d * f_ck
}
