//! Values that can be analysed, but were probably meant in another unit.

use super::{Findings, mm};
use crate::base::geometry::{self};
use crate::base::units::{Kind, figures};
use crate::model::format::{Load, ModelFile};

impl Findings {
    pub(super) fn unit_slips(&mut self, model: &ModelFile) {
        let mut slip = |is_odd: bool, field: &str, found: String, unit: &str| {
            if is_odd {
                let hint = format!(
                    "a bare number in a file is in {unit}; write the unit if you meant another"
                );
                self.warn("unit_slip", field, format!("{found} is unusual"), &hint);
            }
        };
        let (slab, concrete) = (&model.slab, &model.concrete);
        let (low, high) = geometry::bounds(slab.outline.iter().copied());
        let size = (high - low).max();
        slip(
            slab.thickness < 20.0,
            "slab.thickness",
            format!("a thickness of {}", mm(slab.thickness)),
            "mm",
        );
        slip(
            !(200.0..=3e5).contains(&size),
            "slab.outline",
            format!("a slab about {} across", mm(size)),
            "mm",
        );
        if let Some(weight) = concrete.unit_weight.map(|w| Kind::UnitWeight.to_file(w)) {
            let found = format!("a unit weight of {} kN/m³", figures(weight, 3));
            slip(
                weight > 0.0 && !(12.0..=40.0).contains(&weight),
                "concrete.unit_weight",
                found,
                "kN/m³",
            );
        }
        if let Some(ec) = concrete.ec {
            slip(
                !(8e3..=7e4).contains(&ec),
                "concrete.Ec",
                format!("a modulus of {ec:.0} MPa"),
                "MPa",
            );
        }
        if let Some(ft) = concrete.ft {
            slip(ft > 12.0, "concrete.ft", format!("a cracking stress of {ft:.0} MPa"), "MPa");
        }
        if let Some(steel) = &model.steel {
            slip(
                steel.fy > 2e3,
                "steel.fy",
                format!("a yield strength of {:.0} MPa", steel.fy),
                "MPa",
            );
        }
        if let Some(life) = model.long_term.life {
            slip(
                life <= 300.0,
                "long_term.life",
                format!("a life of {} days", figures(life, 3)),
                "days",
            );
        }
        for (i, load) in model.loads.iter().enumerate() {
            if let Load::Area { value, polygon: None, .. } = load {
                let found = format!("a load of {} kPa", figures(Kind::Pressure.to_file(*value), 3));
                slip(value.abs() > 0.1, &format!("loads[{i}].value"), found, "kPa");
            }
        }
    }
}
