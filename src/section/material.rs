//! Concrete and steel. src/standards fills in a code's defaults.

use super::strip::{Strip, Transformed};
use crate::base::units::Units;
use crate::codes::{aci318, ec2};
use crate::model::{self, Stiffening};

#[derive(Debug, Clone, Copy)]
pub struct Concrete {
    /// The strength given, `fc` or `fcm`: what an unfactored analysis uses, and ACI's f′c.
    pub fc: f64,
    /// Eurocode's characteristic strength.
    pub fck: f64,
    pub ec: f64,
    /// The cracking stress in design: `ft` if given, else fctm or ACI's modulus of rupture.
    pub ft: f64,
    pub poisson: f64,
    pub unit_weight: f64,
    pub aggregate: f64,
    /// The stress on the plateau in compression, as a share of `fc`.
    pub plateau: f64,
    /// The strain at which it crushes.
    pub ecu: f64,
    /// Whether `ft` is an axial strength, which bending exceeds.
    pub axial_ft: bool,
    /// The units in which its strength was given.
    pub units: Units,
    pub is_ft_given: bool,
    pub dried: Dried,
}

/// The effects of drying and earlier load, which lower the moment at which a section cracks.
#[derive(Debug, Clone, Copy)]
pub struct Dried {
    /// The shrinkage that the bars restrain.
    pub shrinkage: f64,
    /// The stress from restraint by walls and cores.
    pub tension: f64,
    /// β of EN 1992-1-1 Eq. (7.19): 1 on first loading, and 0.5 after sustained load.
    pub beta: f64,
}

impl Dried {
    /// A specimen that is kept moist until it is first loaded.
    pub const MOIST: Self = Self { shrinkage: 0.0, tension: 0.0, beta: 1.0 };
}

impl Concrete {
    /// ACI's f′c.
    pub fn specified(&self) -> aci318::Fc {
        aci318::Fc { value: self.fc, units: self.units }
    }

    /// The stress at which a member of depth `h` cracks in a short-term test.
    pub fn flexural_strength(&self, h: f64) -> f64 {
        if self.axial_ft { ec2::f_ctm_fl(self.ft, h) } else { self.ft }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Steel {
    pub fy: f64,
    pub es: f64,
    pub fu: f64,
    pub eu: f64,
    /// Whether `fu` or `eu` was given. Without them the steel is the ideal one of plastic theory.
    pub breaks: bool,
}

impl Steel {
    pub fn new(given: &model::Steel) -> Self {
        let (fy, es) = (given.fy, given.modulus());
        let (fu, eu) = (given.fu.unwrap_or(fy), given.eu.unwrap_or(0.05f64.max(2.0 * fy / es)));
        Self { fy, es, fu, eu, breaks: given.fu.is_some() || given.eu.is_some() }
    }

    pub fn yield_strain(&self) -> f64 {
        self.fy / self.es
    }

    /// The same steel, hardening no further than a stress.
    pub fn hardening_to(self, stress: f64) -> Self {
        if stress >= self.fu {
            return self;
        }
        let share = ((stress - self.fy) / (self.fu - self.fy)).max(1e-6);
        let between = |from: f64, to: f64| from + share * (to - from);
        Self { fu: between(self.fy, self.fu), eu: between(self.yield_strain(), self.eu), ..self }
    }

    /// The slope of [`Steel::stress`].
    pub fn slope(&self, strain: f64) -> f64 {
        match strain.abs() {
            e if e <= self.yield_strain() => self.es,
            e if e < self.eu => (self.fu - self.fy) / (self.eu - self.yield_strain()),
            _ => 0.0,
        }
    }

    /// Elastic, then hardening in a straight line to `fu` at `eu`, then level.
    pub fn stress(&self, strain: f64) -> f64 {
        let beyond = strain.abs() - self.yield_strain();
        if beyond <= 0.0 {
            return self.es * strain;
        }
        let hardened = (beyond / (self.eu - self.yield_strain())).min(1.0);
        (self.fy + (self.fu - self.fy) * hardened).copysign(strain)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Materials {
    pub concrete: Concrete,
    pub steel: Steel,
}

impl Materials {
    pub fn modular_ratio(&self) -> f64 {
        self.steel.es / self.concrete.ec
    }

    /// The stress that load must add to crack a strip, whose bars have already put its face in
    /// tension as they restrain its shrinkage. Creep relaxes that tension, so it is taken to use no
    /// more than half of the flexural strength.
    pub fn cracking_stress(&self, strip: &Strip) -> f64 {
        let (n, Dried { shrinkage, tension, .. }) = (self.modular_ratio(), self.concrete.dried);
        let (whole, strength) = (strip.uncracked(n), self.concrete.flexural_strength(strip.h));
        let area: f64 = strip.bars.iter().map(|bars| bars.area).sum();
        let axial = area / (strip.concrete_area() + n * area);
        let bending = strip.first_moment(whole.x) * (strip.h - whole.x) / whole.i;
        let restraint = shrinkage * self.steel.es * (axial + bending);
        (strength - restraint.clamp(0.0, strength / 2.0) - tension).max(0.0)
    }

    /// The stress at which a strip leaves its uncracked line.
    pub fn onset_stress(&self, strip: &Strip) -> f64 {
        self.concrete.dried.beta.sqrt() * self.cracking_stress(strip)
    }

    /// The materials under sustained load, with the effective modulus Ec/(1 + φ).
    pub fn crept(mut self, creep: f64) -> Self {
        self.concrete.ec /= 1.0 + creep;
        self.concrete.ecu *= 1.0 + creep;
        self
    }
}

/// The assumptions for a section's cracking and tension stiffening.
#[derive(Debug, Clone, Copy)]
pub struct Rules {
    pub materials: Materials,
    pub law: Stiffening,
    /// A code's check takes fctm and β = 0.5; a prediction takes [`Materials::cracking_stress`].
    pub design: bool,
    /// Whether ζ stays at zero up to the cracking moment and then steps up, as in EN 1992-1-1:2004, 7.4.3(3).
    /// Otherwise it rises from the lower moment at which its formula gives zero.
    pub steps_at_cracking: bool,
    pub creep: f64,
    /// The shrinkage strain before loading. Cracking increases the curvature that it causes.
    pub shrunk: f64,
}

impl Rules {
    /// A strip's uncracked section: transformed for the Eurocode's law, and gross for ACI's.
    pub fn uncracked(&self, strip: &Strip, materials: &Materials) -> Transformed {
        match self.law {
            Stiffening::Ec2 => strip.uncracked(materials.modular_ratio()),
            Stiffening::Bischoff | Stiffening::Branson => strip.gross(),
        }
    }

    /// The share of its cracking moment at which a section leaves its uncracked line.
    pub fn onset_share(&self) -> f64 {
        if self.steps_at_cracking { 1.0 } else { self.zero_zeta_share() }
    }

    /// The share of the cracking moment at which the formula for ζ gives zero: √β in Eq. (7.19).
    pub fn zero_zeta_share(&self) -> f64 {
        match self.law {
            Stiffening::Ec2 if self.design => 0.5f64.sqrt(),
            Stiffening::Bischoff => 2.0 / 3.0,
            Stiffening::Ec2 => self.materials.concrete.dried.beta.sqrt(),
            Stiffening::Branson => 1.0,
        }
    }
}
