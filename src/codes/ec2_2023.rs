//! EN 1992-1-1:2023, 8.4: punching. Stresses act on b0.5·dv.

/// The partial factor for shear without shear reinforcement, Table 4.3.
pub const GAMMA_V: f64 = 1.4;

/// The roughness of the failure zone, 8.2.1(4), from the coarsest aggregate's size.
pub fn d_dg(d_lower: f64, f_ck: f64) -> f64 {
    (16.0 + d_lower * (60.0 / f_ck).min(1.0).powi(2)).min(40.0)
}

/// The refined βe of Table 8.3, at a column with some free `edges`. The eccentricities are from the
/// perimeter's centroid, normal to the first edge and along it.
pub fn beta_e(edges: usize, [normal, along]: [f64; 2], b_b: f64) -> f64 {
    let e_b = match edges {
        0 => normal.hypot(along),
        1 => 0.5 * normal.abs() + along.abs(),
        _ => 0.27 * (normal.abs() + along.abs()),
    };
    (1.0 + 1.1 * e_b / b_b).max(1.05)
}

/// The shear gradient enhancement coefficient kpb, Eq. (8.96).
pub fn k_pb(b_0: f64, b_05: f64) -> f64 {
    (3.6 * (1.0 - b_0 / b_05).max(0.0).sqrt()).clamp(1.0, 2.5)
}

/// The depth that sets the size effect where contraflexure lies `a_p` away, Eqs. (8.97) and (8.98).
pub fn a_pd(a_p: f64, d_v: f64) -> f64 {
    (a_p.max(d_v) * d_v / 8.0).sqrt().min(d_v)
}

/// The stress resisted without shear reinforcement, Eq. (8.94).
pub fn tau_rd_c(gamma_v: f64, k_pb: f64, rho: f64, f_ck: f64, d_dg: f64, d_v: f64) -> f64 {
    (0.6 * k_pb * (100.0 * rho * f_ck * d_dg / d_v).cbrt()).min(0.5 * f_ck.sqrt()) / gamma_v
}

/// The share of their strength that legs of size `phi_w` reach, Eq. (8.106).
pub fn eta_s(d_v: f64, phi_w: f64, d_dg: f64, eta_c: f64, k_pb: f64) -> f64 {
    (d_v / (150.0 * phi_w) + (15.0 * d_dg / d_v).sqrt() * (eta_c * k_pb).powf(-1.5)).min(0.8)
}

/// The maximum resistance with shear reinforcement, as a multiple of τRd,c, Eqs. (8.110) and (8.111).
pub fn eta_sys(b_0: f64, d_v: f64, is_headed: bool) -> f64 {
    (if is_headed { 0.7 } else { 0.5 } + 0.63 * (b_0 / d_v).powf(0.25)).max(1.0)
}
