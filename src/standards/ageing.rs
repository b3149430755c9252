//! A model's concrete at any age: its strength, creep and shrinkage, and so when it cracks.

use crate::codes::ageing::TimeModel;
use crate::codes::ec2::Drying;
use crate::model::{Cement, Code, ModelFile};
use crate::section::{Concrete, Dried, Materials};

/// The age at which concrete starts to dry, unless the model says that it is cured for longer.
const CURING: f64 = 1.0;
/// β of EN 1992-1-1 Eq. (7.19) under sustained or repeated load.
const SUSTAINED: f64 = 0.5;
/// β falls from 1 with this time constant, in days. Anything from 3 to 30 gives the same end.
const BOND_DECAY: f64 = 10.0;

#[derive(Debug, Clone)]
pub struct Ageing {
    pub model: TimeModel,
    member: Drying,
    /// With the strengths at 28 days, and the modulus at `modulus_age`.
    materials: Materials,
    modulus_age: f64,
    curing: f64,
    pub loading: f64,
    pub life: f64,
    /// Bring the model's creep and shrinkage to the final values that the file gives.
    creep_scale: f64,
    shrinkage_scale: f64,
    /// The share of the shrinkage that walls and cores prevent.
    restraint: f64,
}

impl Ageing {
    /// `code` supplies the modulus and tensile strength that the file leaves out.
    fn new(file: &ModelFile, code: Code) -> Self {
        let long = &file.long_term;
        let concrete = Concrete::new(&file.concrete, code);
        let (model, loading, life) = (long.time_model, long.loading(), long.end());
        let member = Drying {
            f_ck: concrete.fck,
            h_0: long.notional_size.unwrap_or(file.slab.thickness),
            rh: long.humidity.unwrap_or(50.0),
            cement: long.cement.unwrap_or(Cement::Normal),
        };
        let is_measured = file.concrete.fcm.is_some() && file.concrete.ec.is_some();
        let mut ageing = Self {
            materials: Materials { concrete, ..Materials::of(file) },
            modulus_age: if is_measured { loading } else { 28.0 },
            curing: long.curing.unwrap_or(CURING),
            creep_scale: 1.0,
            shrinkage_scale: 1.0,
            restraint: long.restraint.unwrap_or(0.0),
            model,
            member,
            loading,
            life,
        };
        let scale = |given: Option<f64>, computed: f64| match given {
            Some(given) if computed > 0.0 => given / computed,
            _ => 1.0,
        };
        ageing.creep_scale = scale(long.creep, ageing.creep(life, loading) * concrete.ec);
        ageing.shrinkage_scale = scale(long.shrinkage, ageing.shrinkage(life));
        ageing
    }

    /// With the defaults of the file's own code.
    pub fn of(file: &ModelFile) -> Self {
        Self::new(file, file.code)
    }

    /// The concrete of a load history. It is the one that was compared with tests, whichever code
    /// checks the floor, but ACI's creep goes with ACI's modulus.
    pub fn for_history(file: &ModelFile) -> Self {
        let mut ageing = Self::new(file, Code::Ec2);
        if ageing.model == TimeModel::Aci209 {
            let by_aci = Self::new(file, Code::Aci19);
            let concrete =
                Concrete { ec: by_aci.materials.concrete.ec, ..ageing.materials.concrete };
            ageing = Self { materials: Materials { concrete, ..ageing.materials }, ..by_aci };
        }
        ageing
    }

    /// The characteristic strength at an age, and no more than that at 28 days. The Eurocode takes it as 8 MPa below
    /// the mean, 3.1.2(5), which is less than in proportion and is used for every code.
    pub fn strength_for_design(&self, age: f64) -> f64 {
        let (f_ck, gain) =
            (self.materials.concrete.fck, self.model.maturity(&self.member, age).compression);
        ((f_ck + 8.0) * gain - 8.0).clamp(0.1 * f_ck, f_ck)
    }

    fn modulus(&self, age: f64) -> f64 {
        let [now, then] = [age, self.modulus_age].map(|t| self.model.maturity(&self.member, t));
        self.materials.concrete.ec * now.modulus / then.modulus
    }

    /// The creep strain at `age` under a unit stress that came on at `loaded`.
    fn creep(&self, age: f64, loaded: f64) -> f64 {
        let modulus = self.modulus(28.0) * self.model.creep_modulus(&self.member, loaded);
        self.creep_scale * self.model.phi(&self.member, age, loaded) / modulus
    }

    /// The whole strain at `age` under a unit stress that came on at `loaded`.
    pub fn compliance(&self, age: f64, loaded: f64) -> f64 {
        1.0 / self.modulus(loaded) + self.creep(age, loaded)
    }

    /// The final creep strain of the first load, over its elastic strain at the file's modulus.
    pub fn final_creep(&self) -> f64 {
        self.creep(self.life, self.loading) * self.materials.concrete.ec
    }

    fn free(&self, age: f64) -> f64 {
        self.model.eps_cs(&self.member, age, self.curing)
    }

    /// The shrinkage since first loading.
    pub fn shrinkage(&self, age: f64) -> f64 {
        self.shrinkage_scale * (self.free(age) - self.free(self.loading))
    }

    /// How far the concrete has dried by an age, and what load since first loading has done to it.
    fn dried(&self, age: f64) -> Dried {
        // A given shrinkage counts from first loading, so a large one says nothing of the time before.
        let before = self.shrinkage_scale.min(1.0) * self.free(self.loading);
        let shrinkage = before + self.shrinkage(age);
        let fresh = (-(age - self.loading) / BOND_DECAY).exp();
        Dried {
            shrinkage: if self.materials.concrete.is_ft_given { 0.0 } else { shrinkage },
            // That tension builds up slowly, and creep relaxes it as it does.
            tension: self.restraint * shrinkage / self.compliance(age, self.curing.min(age)),
            beta: SUSTAINED + (1.0 - SUSTAINED) * fresh,
        }
    }

    /// The materials at an age, as if they had been kept moist. A given `ft` stays as given.
    pub fn hardened(&self, age: f64) -> Materials {
        let maturity = self.model.maturity(&self.member, age);
        let mut materials = self.materials;
        let concrete = &mut materials.concrete;
        concrete.ec = self.modulus(age);
        concrete.fc *= maturity.compression;
        concrete.ft *= if concrete.is_ft_given { 1.0 } else { maturity.tension };
        materials
    }

    /// The materials at an age from first loading on.
    pub fn at(&self, age: f64) -> Materials {
        let mut materials = self.hardened(age);
        materials.concrete.dried = self.dried(age);
        materials
    }

    /// The materials of a floor in service: as dry as at the end of its life, with no credit for
    /// strength gained after 28 days.
    pub fn in_service(&self) -> Materials {
        let mut materials = self.materials;
        let dried = self.dried(self.life);
        // A given `ft` already allows for the load that the floor has seen.
        let beta = if materials.concrete.is_ft_given { 1.0 } else { dried.beta };
        materials.concrete.dried = Dried { beta, ..dried };
        materials
    }
}
