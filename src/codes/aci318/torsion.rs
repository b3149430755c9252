//! 22.7: torsion of a solid rectangular beam, with struts at 45°. Strengths are nominal.

use super::Fc;

/// The torque below which torsion is neglected, Table 22.7.4.1(a), with no credit for flanges.
pub fn t_th(f_c: Fc, b: f64, h: f64) -> f64 {
    f_c.factor(0.083, 1.0) * f_c.root() * (b * h).powi(2) / (2.0 * (b + h))
}

/// The centreline of the outermost closed link, in a section `b` by `h`.
pub struct Hoop {
    b: f64,
    h: f64,
    a_oh: f64,
    p_h: f64,
}

impl Hoop {
    pub fn inside(b: f64, h: f64, inset: f64) -> Self {
        let [x, y] = [b, h].map(|side| (side - 2.0 * inset).max(side / 4.0));
        Self { b, h, a_oh: x * y, p_h: 2.0 * (x + y) }
    }

    /// Eq. (22.7.6.1a), where `leg` is At·fyt/s.
    pub fn t_n(&self, leg: f64) -> f64 {
        2.0 * 0.85 * self.a_oh * leg
    }

    /// The torque that brings a web with the shear stress `v` to the stress `limit`, Eq. (22.7.7.1a).
    pub fn t_max(&self, v: f64, limit: f64) -> f64 {
        (limit * limit - v * v).max(0.0).sqrt() * 1.7 * self.a_oh * self.a_oh / self.p_h
    }

    /// The total longitudinal steel for a torque, Eq. (22.7.6.1b), and at least those of 9.6.4.3.
    pub fn a_l(&self, t_n: f64, f_c: Fc, f_y: f64) -> f64 {
        let leg = t_n / self.t_n(1.0);
        let whole = f_c.factor(0.42, 5.0) * f_c.value.sqrt() * self.b * self.h;
        let least = whole - leg.max(f_c.stress(0.175, 25.0) * self.b) * self.p_h;
        (leg * self.p_h).max(least) / f_y
    }
}
