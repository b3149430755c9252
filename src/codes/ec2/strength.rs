//! Sections 3.1.7, 5.5 and 6.2: resistance to bending and shear.

use crate::base::numeric::interpolate;
use crate::base::units::n;

/// λ and η of the rectangular stress block, Eqs. (3.19) to (3.22).
pub fn stress_block(f_ck: f64) -> (f64, f64) {
    let beyond = (f_ck - 50.0).max(0.0);
    (0.8 - beyond / 400.0, 1.0 - beyond / 200.0)
}

/// The minimum ratio δ of the redistributed moment to the elastic one, Eq. (5.10). `k_2` is its value up to C50.
pub fn delta(k_1: f64, k_2: f64, x_u_over_d: f64, f_ck: f64) -> f64 {
    k_1 + k_2 * (0.6 + 0.0014 / super::eps_cu(f_ck)) * x_u_over_d
}

/// The size factor k of Eq. (6.2).
pub fn size_factor(d: f64) -> f64 {
    (1.0 + (200.0 / d).sqrt()).min(2.0)
}

/// Concrete in shear without links, and with no axial force.
pub struct Unlinked {
    pub c_rd_c: f64,
    /// The factor of Eq. (6.3N) up to d = 600 mm, and from 800 mm.
    pub k_min: [f64; 2],
    pub f_ck: f64,
}

impl Unlinked {
    /// Eq. (6.3N).
    pub fn v_min(&self, d: f64) -> f64 {
        let factor = interpolate(&[(600.0, self.k_min[0]), (800.0, self.k_min[1])], d);
        factor * size_factor(d).powf(1.5) * self.f_ck.sqrt()
    }

    /// Eqs. (6.2) and (6.47).
    pub fn v_rd_c(&self, d: f64, rho: f64) -> f64 {
        (self.c_rd_c * size_factor(d) * (100.0 * rho.min(0.02) * self.f_ck).cbrt())
            .max(self.v_min(d))
    }

    pub fn formula(&self, d: f64, rho: f64) -> String {
        let [c, k, rho, f_ck, v_min] =
            [self.c_rd_c, size_factor(d), rho.min(0.02), self.f_ck, self.v_min(d)].map(n);
        format!("{c} × {k} × (100 × {rho} × {f_ck})^⅓, and at least vmin = {v_min}")
    }
}

/// Strength reduction for concrete cracked in shear, Eq. (6.6N).
pub fn nu(f_ck: f64) -> f64 {
    0.6 * (1.0 - f_ck / 250.0)
}

/// The German annex's factor on ν above C50, 6.2.3(3).
pub fn nu_2(f_ck: f64) -> f64 {
    (1.1 - f_ck / 500.0).min(1.0)
}

/// Shear stress on b·z resisted with vertical links, Eqs. (6.8) and (6.9), at the best cot θ from 1
/// to `flattest`. `links` is ρw·fywd and `strut` is ν·fcd.
pub fn v_rd_truss(links: f64, strut: f64, flattest: f64) -> f64 {
    let cot = (strut / links - 1.0).max(1.0).sqrt().min(flattest);
    (links * cot).min(strut / (cot + 1.0 / cot))
}

/// The German annex's greatest cot θ, Eq. (6.7aDE), at the shear that these links then resist.
pub fn cot_by_friction(friction: f64, f_ck: f64, links: f64) -> f64 {
    1.2 + friction * f_ck.cbrt() / links.max(1e-9)
}

/// The German annex's greatest lever arm in shear, 6.2.3(1). `offset` runs to the centre of the compressed bars,
/// and so is a little more than their cover. In a very shallow web z stays at d/2.
pub fn z_max(d: f64, offset: f64) -> f64 {
    (d - 2.0 * offset).max(d - offset - 30.0).max(d / 2.0)
}

/// Design tensile strength, Eqs. (3.16) and (12.1) over their αct, from the 5 % fractile.
pub fn f_ctd(f_ck: f64, gamma_c: f64) -> f64 {
    0.7 * super::f_ctm(f_ck) / gamma_c
}

/// The effective flange on one side of a web, Eqs. (5.7a) and (5.7b).
pub fn b_eff_i(b_i: f64, l_0: f64) -> f64 {
    (0.2 * b_i + 0.1 * l_0).min(0.2 * l_0).min(b_i)
}
