//! The choices that a standard leaves to a country or to the designer.

use super::{Concrete, ModelFile, records};
use crate::base::units::Kind::{self, *};
use crate::base::units::Units;
use crate::codes::annex::{self, Annex, Choice};
use crate::codes::classes::Occupancy;
use crate::model::text::schema::quantity;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// A value as the file may give it, and as the annex does.
pub struct Setting {
    pub field: &'static str,
    pub name: &'static str,
    pub kind: Kind,
    pub given: Option<f64>,
    pub usual: Choice<Option<f64>>,
}

/// Declares each value that stands in a row of the annexes: its key in the file, its name and range.
macro_rules! values {
    ($($(#[$about:meta])* $key:ident: $type:ty = $row:ident, $name:literal, $kind:ident, $low:literal, $high:literal;)*) => {
        records! {
            /// A national annex to the Eurocodes, and any of its values that are to be replaced.
            #[derive(Default, Serialize)]
            pub struct National {
                /// Default: the recommended values.
                pub annex: Option<Annex>,
                $(
                    $(#[$about])*
                    #[schemars(transform = quantity($kind, $low, $high))]
                    pub $key: Option<f64>,
                )*
                /// Δcdev.
                #[schemars(transform = quantity(Length, 0.0, 50.0))]
                pub cover_deviation: Option<f64>,
                /// cmin,dur, where the floor has an exposure class.
                #[schemars(transform = quantity(Length, 0.0, 150.0))]
                pub durability_cover: Option<f64>,
                /// Qk. Default: the occupancy's.
                #[schemars(transform = quantity(Force, 0.0, 1e3))]
                pub concentrated_load: Option<f64>,
                /// For ACI 318: a corner column's shear stress counts the product of inertia.
                pub product_of_inertia: Option<bool>,
            }
        }

        /// The values in use. [`National`] says what each is.
        #[derive(Debug, Clone, Copy)]
        pub struct NationalValues {
            $(pub $key: $type,)*
        }

        impl National {
            pub fn values(&self) -> NationalValues {
                let (given, usual) = (self.with_related_values(), self.usual());
                NationalValues { $($key: given.$key.map_or(usual.$key, Into::into),)* }
            }

            /// The annex's own values.
            fn usual(&self) -> NationalValues {
                let annex = self.annex() as usize;
                let mut usual = NationalValues { $($key: annex::$row[annex].value,)* };
                usual.apply_gamma_c(self.gamma_c.unwrap_or(usual.gamma_c));
                usual
            }

            pub fn settings(&self) -> Vec<Setting> {
                let (annex, given, usual) = (self.annex() as usize, self.with_related_values(), self.usual());
                vec![$(Setting {
                    field: concat!("national.", stringify!($key)),
                    name: $name,
                    kind: $kind,
                    given: given.$key,
                    usual: Choice { value: usual.$key.into(), is_confirmed: annex::$row[annex].is_confirmed },
                },)*]
            }
        }
    };
}

values! {
    gamma_g: f64 = GAMMA_G, "γG", Ratio, 1.0, 2.0;
    gamma_q: f64 = GAMMA_Q, "γQ", Ratio, 1.0, 2.0;
    /// Below 1, EN 1990 Eqs. (6.10a) and (6.10b) replace Eq. (6.10).
    xi: f64 = XI, "ξ in Eq. 6.10b; 1 for Eq. 6.10", Ratio, 0.7, 1.0;
    gamma_c: f64 = GAMMA_C, "γc", Ratio, 1.0, 2.0;
    gamma_s: f64 = GAMMA_S, "γs", Ratio, 1.0, 2.0;
    alpha_cc: f64 = ALPHA_CC, "αcc", Ratio, 0.7, 1.0;
    alpha_cc_shear: f64 = ALPHA_CC_SHEAR, "αcc in shear", Ratio, 0.7, 1.0;
    alpha_ct: f64 = ALPHA_CT, "αct", Ratio, 0.5, 1.0;
    alpha_ct_plain: f64 = ALPHA_CT_PLAIN, "αct of plain concrete", Ratio, 0.3, 1.0;
    /// Of Eq. (5.10a).
    delta_k1: f64 = DELTA_K1, "k1 in redistribution", Ratio, 0.3, 1.0;
    /// k2 and k4 of Eq. (5.10), over 0.6 + 0.0014/εcu2.
    delta_k2: f64 = DELTA_K2, "k2 in redistribution", Ratio, 0.5, 2.0;
    /// Of Eq. (5.10b).
    delta_k3: f64 = DELTA_K3, "k3 in redistribution", Ratio, 0.3, 1.0;
    delta_class_a: f64 = DELTA_CLASS_A, "Least δ with class A bars", Ratio, 0.7, 1.0;
    delta_above_c50: f64 = DELTA_ABOVE_C50, "Least δ above C50", Ratio, 0.7, 1.0;
    c_rd_c: f64 = C_RD_C, "CRd,c", Ratio, 0.05, 0.2;
    c_rd_c_punching: f64 = C_RD_C_PUNCHING, "CRd,c in punching", Ratio, 0.05, 0.2;
    /// Outside shear reinforcement, and around a large or long support.
    c_rd_c_outer: f64 = C_RD_C_OUTER, "CRd,c at an outer perimeter", Ratio, 0.05, 0.2;
    /// vmin over k^1.5·√fck, for d up to 600 mm.
    v_min: f64 = V_MIN, "Factor in vmin", Ratio, 0.0, 0.06;
    /// The same from d = 800 mm.
    v_min_deep: f64 = V_MIN_DEEP, "Factor in vmin from d = 800 mm", Ratio, 0.0, 0.06;
    shear_fck: f64 = SHEAR_FCK, "Greatest fck counted in shear", Stress, 20.0, 100.0;
    cot_theta: f64 = COT_THETA, "Greatest cot θ", Ratio, 1.0, 3.0;
    /// VRd,cc over fck^⅓·bw·z. It brings the German limits on cot θ and on z.
    crack_friction: Option<f64> = CRACK_FRICTION, "Friction across a shear crack", Ratio, 0.0, 0.5;
    /// ν1 of a beam's struts, up to C50. Default: Eq. (6.6N).
    nu: Option<f64> = NU, "ν1", Ratio, 0.2, 0.8;
    nu_torsion: Option<f64> = NU_TORSION, "ν in torsion", Ratio, 0.2, 0.8;
    /// ρw·fyk over fctm, in place of Eq. (9.5N).
    least_links: Option<f64> = LEAST_LINKS, "Least links: ρw·fyk over fctm", Ratio, 0.0, 0.5;
    /// vRd,max over ν·fcd.
    punching_crushing: Option<f64> = PUNCHING_CRUSHING, "vRd,max over ν·fcd", Ratio, 0.2, 0.6;
    /// The most that shear reinforcement may multiply vRd,c by.
    punching_k_max: f64 = PUNCHING_K_MAX, "kmax in punching", Ratio, 1.0, 3.0;
    punching_beta: f64 = PUNCHING_BETA, "Least β in punching", Ratio, 1.0, 2.0;
    /// The u0/d of an inner column below which CRd,c falls by a tenth for each unit.
    punching_small: Option<f64> = PUNCHING_SMALL, "u0/d of a small column", Ratio, 0.0, 10.0;
    punching_rho: Option<f64> = PUNCHING_RHO, "Greatest ρ in punching, over fcd/fyd", Ratio, 0.1, 10.0;
    /// On the area of Eq. (6.52). As rings are alike, it applies to all of them.
    punching_first_ring: f64 = PUNCHING_FIRST_RING, "Factor on the first ring's area", Ratio, 1.0, 3.0;
    /// Of Eq. (7.11).
    k3: f64 = K3, "k3 in crack spacing", Ratio, 0.0, 5.0;
    /// Of Eq. (7.11), with k1·k2 = 0.4.
    k4: f64 = K4, "k4 in crack spacing", Ratio, 0.1, 1.0;
    /// The n of sr,max ≤ σs·φ/(n·fct,eff).
    crack_spacing_cap: Option<f64> = CRACK_SPACING_CAP, "Crack spacing: at most σs·φ/fct,eff over", Ratio, 0.1, 10.0;
    /// hc,ef over h − d where h is 30 times that. It falls to 2.5 where h is 5 times that.
    tension_depth: f64 = TENSION_DEPTH, "hc,ef over h − d in a deep section", Ratio, 2.5, 5.0;
    /// The limit on service stress, over fyk.
    steel_stress: f64 = STEEL_STRESS, "Service stress over fyk", Ratio, 0.3, 1.0;
    /// The limit in the XD and XS classes, over fck.
    concrete_stress: f64 = CONCRETE_STRESS, "Service stress over fck", Ratio, 0.3, 1.0;
    span_depth: f64 = SPAN_DEPTH, "Greatest span over depth, over K", Ratio, 10.0, 100.0;
    /// The factor of Eq. (9.1N). An annex without it asks for steel that carries the cracking moment.
    least_steel: Option<f64> = LEAST_STEEL, "Least steel: ρ over fctm/fyk", Ratio, 0.1, 1.0;
    /// In place of 9.3.1.1(3). Main bars are also no farther apart than h, or 150 mm in a thin slab.
    bar_spacing: Option<f64> = BAR_SPACING, "Widest bar spacing", Length, 100.0, 600.0;
}

impl NationalValues {
    fn apply_gamma_c(&mut self, gamma_c: f64) {
        self.c_rd_c /= gamma_c;
        self.c_rd_c_punching /= gamma_c;
        self.c_rd_c_outer /= gamma_c;
    }
}

impl National {
    pub fn annex(&self) -> Annex {
        self.annex.unwrap_or_default()
    }

    /// Copies each value that the user gave to the related values for which the annex has the same
    /// number. A given CRd,c, for example, then applies to punching too.
    fn with_related_values(&self) -> Self {
        let usual = self.usual();
        let if_same = |given: Option<f64>, a: f64, b: f64| given.filter(|_| a == b);
        let c_rd_c = |own: f64| if_same(self.c_rd_c, usual.c_rd_c, own);
        let alpha_cc = if_same(self.alpha_cc, usual.alpha_cc, usual.alpha_cc_shear);
        let punching = if_same(self.c_rd_c_punching, usual.c_rd_c_punching, usual.c_rd_c_outer);
        Self {
            alpha_cc_shear: self.alpha_cc_shear.or(alpha_cc),
            c_rd_c_punching: self.c_rd_c_punching.or(c_rd_c(usual.c_rd_c_punching)),
            c_rd_c_outer: self.c_rd_c_outer.or(punching).or(c_rd_c(usual.c_rd_c_outer)),
            v_min_deep: self.v_min_deep.or(if_same(self.v_min, usual.v_min, usual.v_min_deep)),
            ..self.clone()
        }
    }
}

impl ModelFile {
    /// The national annex that applies. Other codes than the Eurocode use the recommended values.
    pub fn annex(&self) -> Annex {
        self.code.annex(self.national.annex())
    }

    /// The uniform imposed load that the file's standards give an occupancy.
    pub fn imposed_load(&self, occupancy: Occupancy) -> f64 {
        self.code.imposed_load(self.annex(), occupancy)
    }
}

impl Concrete {
    /// Notes the unit of the strength in a file whose keys are spelt as the schema has them.
    pub(in crate::model) fn note_units(&mut self, document: &Value) {
        let mut texts =
            ["fc", "fcm"].into_iter().filter_map(|key| document["concrete"][key].as_str());
        if texts
            .any(|text| ["psi", "ksi"].iter().any(|unit| text.to_ascii_lowercase().contains(unit)))
        {
            self.units = Units::Us;
        }
    }
}
