//! Section 4.4.1: cover.

use crate::codes::classes::Exposure::{self, *};

/// Minimum cover for bond, Table 4.2, and the 10 mm of Eq. (4.2).
pub fn c_min_b(phi: f64) -> f64 {
    phi.max(10.0)
}

/// The structural class, from S4 by Table 4.3N, with no credit for special quality control.
pub fn structural_class(exposure: Exposure, f_ck: f64, is_slab: bool, lasts_100_years: bool) -> u8 {
    let strong = match exposure {
        X0 | Xc1 => 30.0,
        Xc2 | Xc3 => 35.0,
        Xc4 | Xd1 | Xd2 | Xs1 => 40.0,
        Xd3 | Xs2 | Xs3 => 45.0,
    };
    4 + 2 * u8::from(lasts_100_years) - u8::from(f_ck >= strong) - u8::from(is_slab)
}

/// Minimum cover for durability in a structural class from 1 to 6, Table 4.4N.
pub fn c_min_dur(exposure: Exposure, class: u8) -> f64 {
    // Each class adds 5 mm.
    let in_s6 = match exposure {
        X0 => 20.0,
        Xc1 => 25.0,
        Xc2 | Xc3 => 35.0,
        Xc4 => 40.0,
        Xd1 | Xs1 => 45.0,
        Xd2 | Xs2 => 50.0,
        Xd3 | Xs3 => 55.0,
    };
    (in_s6 - 5.0 * (6.0 - f64::from(class))).max(10.0)
}
