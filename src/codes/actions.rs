//! Imposed loads, combination factors and exposure, by a floor's use and surroundings.

use super::annex::Annex;
use super::classes::{Category, Code, Exposure, Occupancy};
use crate::base::units::{INCH, POUND, PSF};

impl Code {
    /// The national annex that applies when a file asks for `given`. Only the Eurocodes have any.
    pub fn annex(self, given: Annex) -> Annex {
        if self == Self::Ec2 { given } else { Annex::Recommended }
    }

    /// The uniform imposed load in MPa, from the loading standard that goes with this code.
    pub fn imposed_load(self, annex: Annex, occupancy: Occupancy) -> f64 {
        match self {
            Self::Ec2 => annex.imposed_load(occupancy).value,
            Self::Aci14 | Self::Aci19 => asce_7_uniform(occupancy),
        }
    }
}

/// The uniform imposed load in MPa, ASCE 7 Table 4.3-1.
pub fn asce_7_uniform(occupancy: Occupancy) -> f64 {
    PSF * match occupancy {
        Occupancy::Residential | Occupancy::Parking => 40.0,
        Occupancy::Office => 50.0,
        Occupancy::Assembly | Occupancy::Retail => 100.0,
        Occupancy::Storage => 125.0,
        Occupancy::Roof => 20.0,
    }
}

/// The concentrated load and the side of its square, for the uses that have one: the same table,
/// 4.4 and 4.10.1.
pub fn asce_7_point(occupancy: Occupancy) -> Option<(f64, f64)> {
    let (pounds, inches) = match occupancy {
        Occupancy::Office => (2000.0, 30.0),
        Occupancy::Retail => (1000.0, 30.0),
        Occupancy::Parking => (3000.0, 4.5),
        Occupancy::Roof => (300.0, 30.0),
        Occupancy::Residential | Occupancy::Assembly | Occupancy::Storage => return None,
    };
    Some((pounds * POUND, inches * INCH))
}

/// ψ0, ψ1 and ψ2: EN 1990 Table A1.1, with snow for sites up to 1,000 m outside the Nordic
/// countries. The table has no row for movable partitions, which are taken to be always there.
pub fn combination_factors(category: Category) -> [f64; 3] {
    match category {
        Category::Permanent | Category::Partitions => [1.0; 3],
        Category::Residential | Category::Office => [0.7, 0.5, 0.3],
        Category::Assembly | Category::Retail | Category::Parking => [0.7, 0.7, 0.6],
        Category::Storage => [1.0, 0.9, 0.8],
        Category::Roof => [0.0; 3],
        Category::Snow => [0.5, 0.2, 0.0],
        Category::Wind => [0.6, 0.2, 0.0],
    }
}

/// Whether chlorides reach the concrete, so that EN 1992-1-1, 7.2(2) limits its stress.
pub fn has_chlorides(exposure: Exposure) -> bool {
    use Exposure::{Xd1, Xd2, Xd3, Xs1, Xs2, Xs3};
    matches!(exposure, Xd1 | Xd2 | Xd3 | Xs1 | Xs2 | Xs3)
}
