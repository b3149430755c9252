//! The fully cracked section from first load to failure, by strain compatibility.
//!
//! Concrete is elastic up to its plateau and carries no tension, so the curve starts along the
//! codes' cracked elastic line and leaves it without a step.

use super::{Materials, Strip};
use crate::base::numeric::root;

/// A section in equilibrium at one curvature.
#[derive(Debug, Clone, Copy, Default)]
pub struct Strained {
    pub curvature: f64,
    pub moment: f64,
    /// Depth of the neutral axis.
    pub x: f64,
    /// In the outermost bars.
    pub steel_stress: f64,
}

#[derive(Debug, Clone)]
pub struct Cracked {
    /// From zero to failure, with rising moments.
    pub rows: Vec<Strained>,
    /// Where the outermost bars yield, unless the concrete crushes first.
    pub yielded: Option<Strained>,
    /// Whether the bars break before the concrete crushes.
    pub ruptures: bool,
    /// Whether plastic analysis needs no check on its rotation: EN 1992-1-1, 5.6.2(2).
    pub is_ductile: bool,
}

impl Cracked {
    /// `None` for a strip with no bars.
    pub fn new(strip: &Strip, materials: &Materials) -> Option<Self> {
        let Materials { concrete, steel } = materials;
        let d = strip.outermost()?;
        let balance = |curvature: &dyn Fn(f64) -> f64| balance(strip, d, materials, curvature);
        let crushed = balance(&|x| concrete.ecu / x);
        let ruptures = crushed.curvature * (d - crushed.x) > steel.eu;
        let last = if ruptures { balance(&|x| steel.eu / (d - x)) } else { crushed };
        let yielded = Some(balance(&|x| steel.yield_strain() / (d - x)))
            .filter(|yielded| yielded.curvature < 0.999 * last.curvature);
        let knee = yielded.unwrap_or(last).curvature;

        let elastic = strip.cracked(materials.modular_ratio());
        let plastic = concrete.plateau * concrete.fc / concrete.ec / elastic.x;
        let before = (0..4).map(|i| plastic + (knee - plastic) * f64::from(i) / 4.0);
        // The curve bends fastest just after yield, so the steps start small.
        let after =
            (0..=14).map(|i| knee * (last.curvature / knee).powf((f64::from(i) / 14.0).powf(1.5)));
        let mut rows = vec![Strained { x: elastic.x, ..Strained::default() }];
        for curvature in before.filter(|_| plastic < 0.99 * knee).chain(after) {
            let (mut row, previous) = (balance(&|_| curvature), rows[rows.len() - 1]);
            if curvature > previous.curvature * (1.0 + 1e-9) {
                row.moment = row.moment.max(previous.moment * (1.0 + 1e-6));
                rows.push(row);
            }
        }
        let deepest = if concrete.fck <= 50.0 { 0.25 } else { 0.15 };
        let is_ductile = last.x <= deepest * d && !(ruptures && steel.breaks);
        Some(Self { rows, yielded, ruptures, is_ductile })
    }

    pub fn ultimate(&self) -> Strained {
        self.rows[self.rows.len() - 1]
    }

    /// The state under a moment, or the ultimate one if the moment is beyond it.
    pub fn under(&self, moment: f64) -> Strained {
        let i = self.rows.partition_point(|row| row.moment < moment).clamp(1, self.rows.len() - 1);
        let (a, b) = (self.rows[i - 1], self.rows[i]);
        let t = ((moment - a.moment) / (b.moment - a.moment)).clamp(0.0, 1.0);
        let mix = |field: fn(&Strained) -> f64| field(&a) + t * (field(&b) - field(&a));
        Strained {
            curvature: mix(|row| row.curvature),
            moment: mix(|row| row.moment),
            x: mix(|row| row.x),
            steel_stress: mix(|row| row.steel_stress),
        }
    }
}

/// Finds the neutral axis that leaves no axial force, the curvature being a function of its depth.
fn balance(
    strip: &Strip,
    d: f64,
    materials: &Materials,
    curvature: &dyn Fn(f64) -> f64,
) -> Strained {
    let Materials { concrete, steel } = materials;
    let strength = concrete.plateau * concrete.fc;
    // The net compression, and the moment about the neutral axis.
    let resultants = |x: f64| {
        let k = curvature(x);
        // The same for a unit width of concrete, from the neutral axis up to a height.
        let up_to = |y: f64| {
            let elastic = y.min(strength / concrete.ec / k);
            let peak = concrete.ec * k * elastic;
            let moment =
                peak * elastic * elastic / 3.0 + strength * (y * y - elastic * elastic) / 2.0;
            (peak * elastic / 2.0 + strength * (y - elastic), moment)
        };
        let (mut force, mut moment) = (0.0, 0.0);
        for (width, top, bottom) in strip.concrete_above(x) {
            let (upper, lower) = (up_to(x - top), up_to(x - bottom));
            (force, moment) =
                (force + width * (upper.0 - lower.0), moment + width * (upper.1 - lower.1));
        }
        for bars in &strip.bars {
            let tension = bars.area * steel.stress(k * (bars.depth - x));
            force -= tension;
            moment += tension * (bars.depth - x);
        }
        (force, moment)
    };
    let x = root(0.0, d, |x| resultants(x).0);
    let k = curvature(x);
    Strained { curvature: k, moment: resultants(x).1, x, steel_stress: steel.stress(k * (d - x)) }
}
