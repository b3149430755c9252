//! National annexes to EN 1990, EN 1991-1-1 and EN 1992-1-1:2004. docs/codes.md gives the sources.

use super::actions;
use super::classes::{Category, Exposure, Occupancy};
use crate::base::choices;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

choices! {
    #[derive(Default)]
    pub enum Annex { #[default] Recommended, Uk, Germany }
}

/// One annex's value of a nationally determined parameter.
#[derive(Debug, Clone, Copy)]
pub struct Choice<T = f64> {
    pub value: T,
    /// Whether the value was confirmed against a publication or another program.
    pub is_confirmed: bool,
}

const fn seen<T>(value: T) -> Choice<T> {
    Choice { value, is_confirmed: true }
}

const fn unseen<T>(value: T) -> Choice<T> {
    Choice { value, is_confirmed: false }
}

/// The choices of each annex, in their order. `None` is a rule that an annex does not have.
pub type Row<T = f64> = [Choice<T>; 3];

pub const GAMMA_G: Row = [seen(1.35), seen(1.35), unseen(1.35)];
pub const GAMMA_Q: Row = [seen(1.5), seen(1.5), unseen(1.5)];
pub const XI: Row = [seen(1.0), seen(0.925), unseen(1.0)];

pub const GAMMA_C: Row = [seen(1.5); 3];
pub const GAMMA_S: Row = [seen(1.15); 3];
pub const ALPHA_CC: Row = [seen(1.0), seen(0.85), seen(0.85)];
pub const ALPHA_CC_SHEAR: Row = [seen(1.0), seen(1.0), seen(0.85)];
pub const ALPHA_CT: Row = [seen(1.0), seen(1.0), seen(0.85)];
pub const ALPHA_CT_PLAIN: Row = [unseen(0.8), unseen(0.8), unseen(0.7)];

pub const DELTA_K1: Row = [seen(0.44), unseen(0.4), unseen(0.64)];
pub const DELTA_K2: Row = [seen(1.25), unseen(1.0), unseen(0.8)];
pub const DELTA_K3: Row = [seen(0.54), unseen(0.4), unseen(0.72)];
pub const DELTA_CLASS_A: Row = [seen(0.8), seen(0.8), unseen(0.85)];
pub const DELTA_ABOVE_C50: Row = [seen(0.7), unseen(0.7), unseen(0.8)];

// Each CRd,c is here times γc.
pub const C_RD_C: Row = [seen(0.18), seen(0.18), seen(0.15)];
pub const C_RD_C_PUNCHING: Row = [seen(0.18); 3];
pub const C_RD_C_OUTER: Row = [seen(0.18), seen(0.18), seen(0.15)];
// The German vmin is 0.0525/γc and 0.0375/γc.
pub const V_MIN: Row = [seen(0.035); 3];
pub const V_MIN_DEEP: Row = [seen(0.035), seen(0.035), seen(0.025)];
pub const SHEAR_FCK: Row = [seen(90.0), seen(50.0), seen(100.0)];
pub const COT_THETA: Row = [seen(2.5), seen(2.5), seen(3.0)];
pub const CRACK_FRICTION: Row<Option<f64>> = [seen(None), seen(None), seen(Some(0.24))];
pub const NU: Row<Option<f64>> = [seen(None), seen(None), seen(Some(0.75))];
pub const NU_TORSION: Row<Option<f64>> = [seen(None), seen(None), seen(Some(0.525))];
pub const LEAST_LINKS: Row<Option<f64>> = [seen(None), seen(None), seen(Some(0.16))];

pub const PUNCHING_CRUSHING: Row<Option<f64>> = [seen(Some(0.4)), seen(Some(0.5)), unseen(None)];
pub const PUNCHING_K_MAX: Row = [seen(1.5), seen(2.0), seen(1.4)];
pub const PUNCHING_BETA: Row = [seen(1.0), seen(1.0), unseen(1.1)];
pub const PUNCHING_SMALL: Row<Option<f64>> = [seen(None), seen(None), unseen(Some(4.0))];
pub const PUNCHING_RHO: Row<Option<f64>> = [seen(None), seen(None), unseen(Some(0.5))];
pub const PUNCHING_FIRST_RING: Row = [seen(1.0), seen(1.0), unseen(2.5)];

pub const K3: Row = [seen(3.4), seen(3.4), seen(0.0)];
// The German annex has k1·k2 = 1, where the standard has 0.4, and k4 = 1/3.6.
pub const K4: Row = [seen(0.425), seen(0.425), seen(1.0 / 3.6 / 0.4)];
pub const CRACK_SPACING_CAP: Row<Option<f64>> = [seen(None), seen(None), seen(Some(3.6))];
pub const TENSION_DEPTH: Row = [seen(2.5), seen(2.5), seen(5.0)];
pub const STEEL_STRESS: Row = [seen(0.8); 3];
pub const CONCRETE_STRESS: Row = [seen(0.6); 3];
// Eq. (7.16a) has no bound as the steel falls, so the British one stands in where none is given.
pub const SPAN_DEPTH: Row = [unseen(40.0), seen(40.0), unseen(35.0)];

pub const LEAST_STEEL: Row<Option<f64>> = [seen(Some(0.26)), seen(Some(0.26)), unseen(None)];
pub const BAR_SPACING: Row<Option<f64>> = [seen(None), seen(None), unseen(Some(250.0))];

impl Annex {
    pub fn title(self) -> &'static str {
        ["recommended", "UK annex", "German annex"][self as usize]
    }

    /// The uniform imposed load qk in MPa: EN 1991-1-1 Tables 6.2, 6.4, 6.8 and 6.10, for
    /// categories A, B, C3, D1, E1, F and H. The German ones are A2, B1, C3, D2, E2.1 and F1.
    pub fn imposed_load(self, occupancy: Occupancy) -> Choice {
        let row: Row = match occupancy {
            Occupancy::Residential => [seen(2.0), unseen(1.5), seen(1.5)],
            Occupancy::Office => [unseen(3.0), seen(2.5), seen(2.0)],
            Occupancy::Assembly => [seen(5.0), unseen(5.0), seen(5.0)],
            Occupancy::Retail => [seen(4.0), unseen(4.0), seen(5.0)],
            Occupancy::Storage => [seen(7.5), unseen(7.5), seen(7.5)],
            Occupancy::Parking => [seen(2.5), unseen(2.5), unseen(3.5)],
            Occupancy::Roof => [seen(0.4), seen(0.6), unseen(0.4)],
        };
        Choice { value: row[self as usize].value / 1e3, ..row[self as usize] }
    }

    /// The concentrated imposed load Qk in N, from the same tables. A car's axle is two such loads.
    pub fn concentrated_load(self, occupancy: Occupancy) -> Choice {
        let row: Row = match occupancy {
            Occupancy::Residential => [seen(2e3), unseen(2e3), seen(1e3)],
            Occupancy::Office => [seen(4.5e3), unseen(2.7e3), seen(2e3)],
            Occupancy::Assembly => [seen(4e3), unseen(4.5e3), seen(4e3)],
            Occupancy::Retail => [seen(4e3), unseen(3.6e3), unseen(4e3)],
            Occupancy::Storage => [seen(7e3), unseen(7e3), unseen(10e3)],
            Occupancy::Parking => [seen(10e3), unseen(10e3), unseen(10e3)],
            Occupancy::Roof => [seen(1e3), unseen(900.0), unseen(1e3)],
        };
        row[self as usize]
    }

    /// ψ0, ψ1 and ψ2.
    pub fn combination_factors(self, category: Category) -> Choice<[f64; 3]> {
        let [psi_0, psi_1, psi_2] = actions::combination_factors(category);
        match (self, category) {
            (Self::Uk, Category::Roof) => seen([0.7, psi_1, psi_2]),
            (Self::Uk, Category::Wind) => unseen([0.5, psi_1, psi_2]),
            _ => Choice { value: [psi_0, psi_1, psi_2], is_confirmed: self == Self::Recommended },
        }
    }

    /// The widest crack allowed, mm: EN 1992-1-1 Table 7.1N.
    pub fn crack_limit(self, exposure: Option<Exposure>) -> Choice {
        let is_dry = matches!(exposure, Some(Exposure::X0 | Exposure::Xc1));
        let row: Row = match is_dry {
            true => [seen(0.4), unseen(0.3), seen(0.4)],
            false => [seen(0.3), unseen(0.3), unseen(0.3)],
        };
        row[self as usize]
    }

    /// Δcdev, mm.
    pub fn cover_deviation(self, exposure: Option<Exposure>) -> Choice {
        let is_dry = matches!(exposure, None | Some(Exposure::X0 | Exposure::Xc1));
        [seen(10.0), unseen(10.0), unseen(if is_dry { 10.0 } else { 15.0 })][self as usize]
    }

    /// A slab's cmin,dur in mm, given what Table 4.4N asks. The British annex turns to BS 8500, which
    /// needs the concrete's mix, so that table stands in.
    pub fn durability_cover(self, exposure: Exposure, tabled: f64) -> Choice {
        let is_confirmed = !matches!(exposure, Exposure::Xd3 | Exposure::Xs3);
        let german = match exposure {
            Exposure::X0 | Exposure::Xc1 => 10.0,
            Exposure::Xc2 | Exposure::Xc3 => 20.0,
            Exposure::Xc4 => 25.0,
            _ => 40.0,
        };
        [Choice { value: tabled, is_confirmed }, unseen(tabled), unseen(german)][self as usize]
    }
}
