//! Chapter 24: deflection and crack control.

use super::Fc;
use crate::base::units::{INCH, YEAR};

/// The time factor ξ after `days` under load: Table 24.2.4.1.3, joined by straight lines.
pub fn xi(days: f64) -> f64 {
    let table = [(0.0, 0.0), (0.25, 1.0), (0.5, 1.2), (1.0, 1.4), (3.0, 1.8), (5.0, 2.0)];
    // The row for three years is read from Fig. R24.2.4.1.
    crate::base::numeric::interpolate(&table, days / YEAR)
}

/// The multiplier for long-term deflection, Eq. (24.2.4.1.1).
pub fn lambda_delta(xi: f64, rho_compression: f64) -> f64 {
    xi / (1.0 + 50.0 * rho_compression)
}

impl Fc {
    /// Maximum bar spacing for a service stress `f_s` and a clear cover `c_c`, Table 24.3.2.
    pub fn s_max(self, f_s: f64, c_c: f64) -> f64 {
        let ratio = self.stress(280.0, 40e3) / f_s;
        (self.either(380.0, 15.0 * INCH) * ratio - 2.5 * c_c)
            .min(self.either(300.0, 12.0 * INCH) * ratio)
    }
}

/// Frosch's crack width, on which Table 24.3.2 rests. `d_c` is the cover to the bars' centre.
pub fn frosch_width(strain: f64, d_c: f64, spacing: f64) -> f64 {
    2.0 * strain * (1.0 + 0.08 * d_c / 25.4) * d_c.hypot(spacing / 2.0)
}
