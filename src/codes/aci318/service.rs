//! Chapter 24: deflection and crack control.

use crate::model::units::YEAR;

/// The time factor ξ after `days` under load: Table 24.2.4.1.3, joined by straight lines.
pub fn xi(days: f64) -> f64 {
    let table = [(0.0, 0.0), (0.25, 1.0), (0.5, 1.2), (1.0, 1.4), (3.0, 1.8), (5.0, 2.0)];
    // The row for three years is read from Fig. R24.2.4.1.
    crate::numeric::interpolate(&table, days / YEAR)
}

/// The multiplier for long-term deflection, Eq. (24.2.4.1.1).
pub fn lambda_delta(xi: f64, rho_compression: f64) -> f64 {
    xi / (1.0 + 50.0 * rho_compression)
}

/// Widest bar spacing for a service stress `f_s` and a clear cover `c_c`, Table 24.3.2.
pub fn s_max(f_s: f64, c_c: f64) -> f64 {
    (380.0 * 280.0 / f_s - 2.5 * c_c).min(300.0 * 280.0 / f_s)
}

/// Frosch's crack width, on which Table 24.3.2 rests. `d_c` is the cover to the bars' centre.
pub fn frosch_width(strain: f64, d_c: f64, spacing: f64) -> f64 {
    2.0 * strain * (1.0 + 0.08 * d_c / 25.4) * d_c.hypot(spacing / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codes::aci318::{e_c, f_r};
    use crate::model::units::{FOOT, INCH, KIP, PSI};
    use crate::numeric::assert_near;
    use crate::section::{Bars, Strip};

    #[test]
    fn the_terms_of_example_6_1_of_mccormac_and_brown() {
        let b = 12.0 * INCH;
        let bars =
            Bars { area: 3.0 * INCH * INCH / b, depth: 17.0 * INCH, diameter: None, own: true };
        let strip = Strip { h: 20.0 * INCH, bars: vec![bars] };
        let cracked = strip.cracked(9.0);
        assert_near(e_c(3000.0 * PSI) / PSI, 3.122e6, 0.01);
        assert_near(strip.gross().i * b / INCH.powi(4), 8000.0, 1e-9);
        assert_near(
            strip.cracking_moment(strip.gross(), f_r(3000.0 * PSI)) * b / (KIP * FOOT),
            27.4,
            0.01,
        );
        assert_near(cracked.x / INCH, 6.78, 0.001);
        assert_near(cracked.i * b / INCH.powi(4), 4067.0, 0.001);
        assert_near(lambda_delta(xi(50.0 * YEAR), 0.0), 2.0, 1e-9);
        assert_near(lambda_delta(xi(3.0 * YEAR), 0.0), 1.8, 1e-9);
    }
}
