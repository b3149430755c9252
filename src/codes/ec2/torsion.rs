//! Section 6.3.2: torsion of a solid section, as a thin-walled tube.

pub struct Tube {
    t_ef: f64,
    /// The area within the walls' centreline, and that line's length.
    a_k: f64,
    u_k: f64,
}

impl Tube {
    /// 6.3.2(1). `offset` runs from the surface to the centre of the bars along the beam.
    pub fn of_rectangle(b: f64, h: f64, offset: f64) -> Self {
        let t_ef = (b * h / (2.0 * (b + h))).max(2.0 * offset).min(b.min(h) / 2.0);
        Self { t_ef, a_k: (b - t_ef) * (h - t_ef), u_k: 2.0 * (b + h - 2.0 * t_ef) }
    }

    /// The cracking torque, from Eq. (6.26).
    pub fn t_rd_c(&self, f_ctd: f64) -> f64 {
        2.0 * self.a_k * self.t_ef * f_ctd
    }

    /// The torque at which the struts crush, Eq. (6.30). `strut` is ν·fcd.
    pub fn t_rd_max(&self, strut: f64, cot: f64) -> f64 {
        2.0 * strut * self.a_k * self.t_ef / (cot + 1.0 / cot)
    }

    /// The torque at which closed links yield, Eqs. (6.8), (6.26) and (6.27). `leg` is Asw·fywd/s.
    pub fn t_rd_s(&self, leg: f64, cot: f64) -> f64 {
        2.0 * self.a_k * leg * cot
    }

    /// The total longitudinal steel for a torque, Eq. (6.28).
    pub fn a_sl(&self, t_ed: f64, f_yd: f64, cot: f64) -> f64 {
        t_ed * self.u_k * cot / (2.0 * self.a_k * f_yd)
    }
}
