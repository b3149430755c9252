//! Chapters 6, 21, 22 and 25: strength, minimum steel and development.

use super::{Edition, Fc};
use crate::base::units::INCH;

/// Strength reduction for bending, Table 21.2.2. `controlled` is the strain from which a section is
/// tension-controlled: 0.005 in 318-14, and εty + 0.003 in 318-19.
pub fn phi_flexure(eps_t: f64, eps_ty: f64, controlled: f64) -> f64 {
    (0.65 + 0.25 * (eps_t - eps_ty) / (controlled - eps_ty).max(1e-9)).clamp(0.65, 0.9)
}

/// The largest share of a moment that may be redistributed, 6.6.5.
pub fn redistribution(eps_t: f64) -> f64 {
    if eps_t < 0.0075 { 0.0 } else { (10.0 * eps_t).min(0.2) }
}

/// Minimum flexural steel over the gross area, Table 7.6.1.1 of 318-14. In 318-19 it is 0.0018.
pub fn rho_min_14(f_y: f64) -> f64 {
    // Grade 60 is 413.7 MPa, and counts as the 420 of the SI edition.
    if f_y < 413.0 { 0.002 } else { (0.0018 * 420.0 / f_y.max(420.0)).max(0.0014) }
}

impl Edition {
    /// The strain from which a section is tension-controlled, Table 21.2.2.
    pub fn tension_controlled(self, eps_ty: f64) -> f64 {
        if self == Self::Of2019 { eps_ty + 0.003 } else { 0.005 }
    }

    /// The minimum strain of a slab's or a beam's bars at nominal strength, 7.3.3.1, 8.3.3.1 and 9.3.3.1.
    pub fn least_strain(self, eps_ty: f64) -> f64 {
        if self == Self::Of2019 { eps_ty + 0.003 } else { 0.004 }
    }
}

impl Fc {
    /// The design stress of plain concrete in bending, Eq. (14.5.2.1a) with φ = 0.6.
    pub fn plain_strength(self) -> f64 {
        0.6 * self.factor(0.42, 5.0) * self.value.sqrt()
    }

    /// Minimum tension steel of a beam over bw·d, 9.6.1.2.
    pub fn rho_min_beam(self, f_y: f64) -> f64 {
        let stress = (self.factor(0.25, 3.0) * self.value.sqrt()).max(self.stress(1.4, 200.0));
        stress / f_y.min(self.stress(550.0, 80e3))
    }

    /// Development length of a straight bar, Table 25.4.2.3 of 318-19. It is well covered if it has a cover of db
    /// and a clear spacing of 2db, or lies within links.
    pub fn l_d(
        self,
        d_b: f64,
        f_y: f64,
        over_300_mm_of_concrete: bool,
        is_well_covered: bool,
    ) -> f64 {
        let psi_t = if over_300_mm_of_concrete { 1.3 } else { 1.0 };
        let psi_g = match f_y {
            ..=420.0 => 1.0,
            ..=552.0 => 1.15,
            _ => 1.3,
        };
        let bond = match (is_well_covered, d_b < 19.5) {
            (true, true) => self.factor(2.1, 25.0),
            (true, false) => self.factor(1.7, 20.0),
            (false, true) => self.factor(1.4, 50.0 / 3.0),
            (false, false) => self.factor(1.1, 40.0 / 3.0),
        };
        (f_y * psi_t * psi_g / (bond * self.root()) * d_b).max(self.either(300.0, 12.0 * INCH))
    }
}
