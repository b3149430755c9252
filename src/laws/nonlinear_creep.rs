//! The extra curvature where concrete is stressed so highly that its creep is no longer in proportion.
//!
//! Each point has its own factor on the creep coefficient, from the stress that the sustained moment puts on
//! its long-term section. The extra creep is imposed as a curvature, so a continuous slab redistributes it.

use super::effective::Effective;
use crate::base::numeric::in_axes;
use crate::section::{Rules, Sections, Strip};
use nalgebra::Vector3;

/// A section's flexibility is nearly linear in the factor on creep. Its slope is measured over this much.
const FACTOR_STEP: f64 = 0.25;

/// One strip in one state, uncracked or cracked, under a unit moment.
#[derive(Clone, Copy, Default)]
struct UnitResponse {
    /// At the compression face.
    stress: f64,
    /// The curvature that is added as the factor on creep rises by 1.
    curvature: f64,
}

pub struct ExtraCreep {
    /// At each point, in the bars' axes.
    pub curvatures: Vec<Vector3<f64>>,
    /// At each point, the product of the moment and that curvature.
    pub work: Vec<f64>,
    /// The greatest factor on the creep coefficient at any point.
    pub greatest_factor: f64,
}

/// Uncracked, and cracked. A face with no bars has no cracked state.
fn unit_responses(strip: &Strip, rules: &Rules) -> [UnitResponse; 2] {
    let response = |is_cracked: bool| {
        let [(linear, flexibility), (_, raised)] = [1.0, 1.0 + FACTOR_STEP].map(|factor| {
            let materials = rules.materials.crept(factor * rules.creep);
            let n = materials.modular_ratio();
            let section = if is_cracked { strip.cracked(n) } else { strip.uncracked(n) };
            (section, 1.0 / (materials.concrete.ec * section.i))
        });
        UnitResponse {
            stress: linear.x / linear.i,
            curvature: (raised - flexibility) / FACTOR_STEP,
        }
    };
    [response(false), response(strip.area() > 0.0)]
}

/// `moments` are the sustained ones in plan axes, found with `law` and its `rules`. `factor` gives the factor
/// on the creep coefficient from the concrete's stress.
pub fn extra_creep(
    law: &Effective,
    sections: &Sections,
    (rules, bar_angle): (&Rules, f64),
    moments: &[Vector3<f64>],
    factor: impl Fn(f64) -> f64,
) -> ExtraCreep {
    let responses: Vec<[[UnitResponse; 2]; 4]> = sections
        .distinct
        .iter()
        .map(|section| std::array::from_fn(|way| unit_responses(&section.strip(way), rules)))
        .collect();
    let mut extra = ExtraCreep { curvatures: Vec::new(), work: Vec::new(), greatest_factor: 1.0 };
    for (point, moment) in moments.iter().enumerate() {
        let moment =
            in_axes((*moment).into(), if sections.at(point).is_beam { 0.0 } else { bar_angle });
        let [x, y] = [0, 1].map(|direction| {
            let way = direction + if moment[direction] < 0.0 { 2 } else { 0 };
            let (zeta, mut curvature) = (law.earlier_zeta(point, way), 0.0);
            for (state, share) in
                responses[sections.index[point]][way].iter().zip([1.0 - zeta, zeta])
            {
                let factor =
                    if share > 0.0 { factor(state.stress * moment[direction].abs()) } else { 1.0 };
                curvature += share * (factor - 1.0) * state.curvature * moment[direction];
                extra.greatest_factor = extra.greatest_factor.max(factor);
            }
            curvature
        });
        extra.curvatures.push(Vector3::new(x, y, 0.0));
        extra.work.push(x * moment[0] + y * moment[1]);
    }
    extra
}
