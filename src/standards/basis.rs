//! The basis of design: a model's settings with the code's defaults filled in.

use super::DesignCode;
use super::aci::Aci;
use super::eurocode::Eurocode;
use super::ledger::Ledger;
use crate::base::Figure;
use crate::base::units::Kind;
use crate::codes::aci318::Edition;
use crate::codes::annex::Choice;
use crate::codes::ec2;
use crate::model::{Cement, Code, CrackingLoad, Limits, ModelFile, Stiffening};
use crate::section::{Materials, Rules};
use std::sync::Arc;

#[derive(Debug, Clone)]
pub struct Basis {
    pub design: Arc<dyn DesignCode>,
    pub materials: Materials,
    /// For service states, with the tensile strength reduced as the model asks.
    pub rules: Rules,
    pub stress_limit: f64,
    pub age_at_loading: f64,
    pub age_at_finishes: f64,
    pub life: f64,
    pub creep: f64,
    pub shrinkage: f64,
    drying: ec2::Drying,
    /// The n of span/n for total, after-finishes and live-load deflection, where there is a limit.
    pub deflection_limits: [Option<f64>; 3],
    pub crack_limit: Option<f64>,
    /// Each setting by its field in the file, with the value used.
    pub used: Vec<(&'static str, Figure)>,
}

/// What a code takes where the file is silent.
struct Usual {
    deflection_limits: [Option<f64>; 3],
    crack_limit: Option<Choice>,
    /// The limit on service stress, over the yield strength.
    steel_stress: f64,
    /// Whether its checks use creep and shrinkage.
    uses_creep: bool,
}

impl Usual {
    fn of(file: &ModelFile) -> Self {
        let is_brittle = file.limits.brittle_finishes != Some(false);
        match file.code {
            Code::Ec2 => Self {
                deflection_limits: [Some(250.0), is_brittle.then_some(500.0), None],
                crack_limit: Some(file.annex().crack_limit(file.exposure)),
                steel_stress: file.national.values().steel_stress,
                uses_creep: true,
            },
            Code::Aci14 | Code::Aci19 => Self {
                deflection_limits: [
                    None,
                    Some(if is_brittle { 480.0 } else { 240.0 }),
                    Some(360.0),
                ],
                crack_limit: None,
                steel_stress: 1.0,
                uses_creep: false,
            },
        }
    }

    /// On deflection, and on crack width.
    fn limits(&self, given: &Limits, ledger: &mut Ledger) -> ([Option<f64>; 3], Option<f64>) {
        let rows = [
            ("limits.total", "Total deflection: span over", given.total),
            ("limits.after_finishes", "Deflection after finishes: span over", given.after_finishes),
            ("limits.live", "Live-load deflection: span over", given.live),
        ];
        let deflection = std::array::from_fn(|i| {
            let (field, name, given) = rows[i];
            Some(ledger.ratio(field, name, given, given.or(self.deflection_limits[i])?))
        });
        let (field, name, width) = ("limits.crack_width", "Crack width limit", given.crack_width);
        let crack = match self.crack_limit {
            Some(usual) => Some(ledger.national(field, name, Kind::Length, width, usual)),
            None => width.map(|own| ledger.take(field, name, Kind::Length, width, own)),
        };
        (deflection, crack)
    }
}

/// Notes the shares of `live` that the service states use. The load cases carry them.
fn shares(file: &ModelFile, ledger: &mut Ledger) {
    let (long, [_, psi1, psi2]) = (&file.long_term, file.load_cases()[1].psi);
    ledger.ratio("long_term.psi2", "Sustained share of live load, ψ2", long.psi2, psi2);
    if long.cracking_load == Some(CrackingLoad::Frequent) {
        ledger.ratio("long_term.psi1", "Frequent share of live load, ψ1", long.psi1, psi1);
    }
}

/// At first loading, at the finishes, and at the end of the design life.
fn ages(file: &ModelFile, ledger: &mut Ledger) -> [f64; 3] {
    let long = &file.long_term;
    let rows = [
        ("long_term.age_at_loading", "Age at first loading", long.given_loading(), long.loading()),
        ("long_term.age_at_finishes", "Age at finishes", long.age_at_finishes, long.finishes()),
        ("long_term.life", "Design life", long.life, long.end()),
    ];
    rows.map(|(field, name, given, usual)| ledger.take(field, name, Kind::Days, given, usual))
}

/// How the slab dries, with its final creep and shrinkage.
fn drying(file: &ModelFile, f_ck: f64, ledger: &mut Ledger) -> (ec2::Drying, f64, f64) {
    let (long, h) = (&file.long_term, file.slab.thickness);
    let rh =
        ledger.take("long_term.humidity", "Relative humidity", Kind::Percent, long.humidity, 50.0);
    let h_0 = ledger.take(
        "long_term.notional_size",
        "Notional size",
        Kind::Length,
        long.notional_size,
        h,
    );
    let cement = long.cement.unwrap_or(Cement::Normal);
    let (drying, t, t_0) = (ec2::Drying { f_ck, h_0, rh, cement }, long.end(), long.loading());
    let name = format!("Creep coefficient, cement {}", ["S", "N", "R"][cement as usize]);
    let creep = ledger.ratio("long_term.creep", &name, long.creep, drying.phi(t, t_0));
    let shrinkage = ledger.ratio(
        "long_term.shrinkage",
        "Shrinkage strain",
        long.shrinkage,
        drying.eps_cs(t, t_0),
    );
    (drying, creep, shrinkage)
}

impl Basis {
    pub fn of(file: &ModelFile) -> Self {
        let (materials, usual) = (Materials::of(file), Usual::of(file));
        let mut ledger = Ledger::new(file.annex());
        ledger.materials(file, &materials);
        let law = super::law_of(file.code);
        let steps_at_cracking = law == Stiffening::Ec2 && !file.long_term.soften_below_cracking;
        let mut rules =
            Rules { law, design: true, steps_at_cracking, shrunk: 0.0, creep: 0.0, materials };
        let (field, name) = ("long_term.tensile_factor", "Factor on the cracking stress");
        rules.materials.concrete.ft *=
            ledger.ratio(field, name, file.long_term.tensile_factor, 1.0);
        shares(file, &mut ledger);
        let [age_at_loading, age_at_finishes, life] = ages(file, &mut ledger);
        let (deflection_limits, crack_limit) = usual.limits(&file.limits, &mut ledger);
        let unlisted = &mut Ledger::new(file.annex());
        let (drying, creep, shrinkage) = drying(
            file,
            materials.concrete.fck,
            if usual.uses_creep { &mut ledger } else { unlisted },
        );
        let (exposure, f_ct_eff) = (file.exposure, rules.materials.concrete.ft);
        let design: Arc<dyn DesignCode> = match file.code {
            Code::Ec2 => Arc::new(Eurocode::new(file, f_ct_eff, life, &mut ledger)),
            Code::Aci14 => Arc::new(Aci { edition: Edition::Of2014, materials, exposure }),
            Code::Aci19 => Arc::new(Aci { edition: Edition::Of2019, materials, exposure }),
        };
        Self {
            design,
            stress_limit: materials.steel.fy * usual.steel_stress,
            used: ledger.used,
            materials,
            rules,
            age_at_loading,
            age_at_finishes,
            life,
            creep,
            shrinkage,
            drying,
            deflection_limits,
            crack_limit,
        }
    }

    /// Creep and shrinkage at an age: the final values, on the standard's curves of growth.
    pub fn aged(&self, age: f64) -> (f64, f64) {
        let share = |f: fn(&ec2::Drying, f64, f64) -> f64| {
            let [now, last] = [age, self.life].map(|t| f(&self.drying, t, self.age_at_loading));
            if last > 0.0 { now / last } else { 0.0 }
        };
        (self.creep * share(ec2::Drying::phi), self.shrinkage * share(ec2::Drying::eps_cs))
    }
}
