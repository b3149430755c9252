//! 9.6, 22.5 and 22.6: shear in one direction and in two. Stresses are nominal.

use super::{Edition, Fc};
use crate::base::units::INCH;

/// Strength reduction for shear and torsion, Table 21.2.1.
pub const PHI_SHEAR: f64 = 0.75;

impl Fc {
    /// √f′c, with its upper limit for shear and development length, 22.5.3.1.
    pub fn root(self) -> f64 {
        self.value.sqrt().min(self.factor(8.3, 100.0))
    }

    /// The size factor, Eq. (22.5.5.1.3) of 318-19.
    pub fn lambda_s(self, d: f64) -> f64 {
        (2.0 / (1.0 + d / self.either(250.0, 10.0 * INCH))).sqrt().min(1.0)
    }

    /// One-way shear resisted by concrete, Eq. (22.5.5.1) of 318-14; also 318-19 with links.
    pub fn v_c_14(self) -> f64 {
        self.factor(0.17, 2.0) * self.root()
    }

    /// One-way shear resisted without links, Table 22.5.5.1(c) of 318-19.
    pub fn v_c_19(self, d: f64, rho: f64) -> f64 {
        let factor = self.factor(0.66, 8.0) * self.lambda_s(d) * rho.cbrt();
        factor.min(self.factor(0.42, 5.0)) * self.root()
    }

    /// The upper limit on the shear stress resisted by links, 22.5.1.2.
    pub fn v_s_max(self) -> f64 {
        self.factor(0.66, 8.0) * self.value.sqrt()
    }

    /// The shear up to which a beam needs no links, 9.6.3.1.
    pub fn v_without_links(self) -> f64 {
        self.factor(0.083, 1.0) * self.root()
    }

    /// The minimum ρw·fyt that counts as links, Table 9.6.3.4 of 318-19.
    pub fn least_links(self) -> f64 {
        (self.factor(0.062, 0.75) * self.value.sqrt()).max(self.stress(0.35, 50.0))
    }

    /// The strength counted for links and studs, Table 20.2.2.4(a).
    pub fn f_yt(self, f_y: f64) -> f64 {
        f_y.min(self.stress(420.0, 60e3))
    }

    /// The three factors on λs·√f′c in two-way shear, Table 22.6.5.2. `beta` is the column's longer
    /// side over its shorter.
    pub fn two_way(self, beta: f64, alpha_s: f64, d: f64, b_0: f64) -> [f64; 3] {
        [
            self.factor(0.33, 4.0),
            self.factor(0.17, 2.0) * (1.0 + 2.0 / beta),
            self.factor(0.083, 1.0) * (2.0 + alpha_s * d / b_0),
        ]
    }
}

/// The share γf of a column's unbalanced moment that is transferred by flexure, Eq. (8.4.2.2.2) of 318-19.
pub fn gamma_f(b_1: f64, b_2: f64) -> f64 {
    1.0 / (1.0 + 2.0 / 3.0 * (b_1 / b_2).sqrt())
}

/// The conditions under which γf may be increased, and by how much.
pub struct Raised {
    pub gamma_f: f64,
    /// The greatest direct shear, over φ·vc.
    pub shear: f64,
    /// The minimum strain of the bars within bslab.
    pub strain: f64,
}

impl Edition {
    /// Table 8.4.2.2.4 of 318-19, or 8.4.2.3.4 of 318-14, at a column with some free `edges`.
    pub fn raised(self, gamma_f: f64, edges: usize, is_across_edge: bool, eps_ty: f64) -> Raised {
        let [ductile, very] = match self {
            Self::Of2014 => [0.004, 0.01],
            Self::Of2019 => [eps_ty + 0.003, eps_ty + 0.008],
        };
        match (edges, is_across_edge) {
            (2.., _) => Raised { gamma_f: 1.0, shear: 0.5, strain: ductile },
            (1, true) => Raised { gamma_f: 1.0, shear: 0.75, strain: ductile },
            _ => Raised { gamma_f: (1.25 * gamma_f).min(1.0), shear: 0.4, strain: very },
        }
    }
}

/// The factored shear for which a steel ratio is just the minimum of Eq. (8.6.1.2) of 318-19.
pub fn shear_for_steel(rho: f64, d: f64, alpha_s: f64, f_y: f64) -> f64 {
    rho * d * d * PHI_SHEAR * alpha_s * f_y / 5.0
}
