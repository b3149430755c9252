//! The mean tension that cracked concrete carries, for the layered plate and the fibre section.
//!
//! After its peak the stress decays as 1/(1 + Δε/εs), and falls to nothing by the time the bars
//! yield. Two rules fix its constants from the section itself; none is fitted to a test.
//!
//! - The peak is such that the section without bars would fail at the flexural cracking moment.
//! - The decay is the fastest, down to σ ∝ 1/ε, under which the section with its bars never loses
//!   moment. Cracks then spread as they do in a slab, and do not gather in one row of elements.

use super::{Materials, Strip};

/// The share of its cracked stiffness that a section must keep as cracks form.
const MIN_STIFFNESS_SHARE: f64 = 0.15;
/// The slowest decay, as εs over the strain at the peak.
const SLOWEST_DECAY: f64 = 40.0;

#[derive(Debug, Clone, Copy)]
pub struct Tension {
    /// The strain at the peak.
    pub peak: f64,
    /// εs, the further strain that halves the stress.
    pub decay: f64,
    /// One over the further strain at which it carries nothing.
    pub inverse_range: f64,
    /// The cracking stress over the modulus. A face strained so far counts as cracked.
    pub cracking: f64,
}

impl Tension {
    /// Carries no tension.
    pub const NONE: Self = Self { peak: 1e-12, decay: 1e-12, inverse_range: 1e12, cracking: 1e-12 };

    /// Never cracks.
    pub const UNCRACKED: Self = Self { peak: 1e9, ..Self::NONE };

    /// Stress over the elastic modulus, and its slope.
    #[inline]
    pub fn at(&self, strain: f64) -> (f64, f64) {
        let beyond = strain - self.peak;
        if beyond <= 0.0 {
            return (strain, 1.0);
        }
        if beyond * self.inverse_range >= 1.0 {
            return (0.0, 0.0);
        }
        let (left, spread) = (1.0 - beyond * self.inverse_range, 1.0 / (self.decay + beyond));
        let share = self.peak * self.decay * spread;
        (share * left, -share * (self.inverse_range + left * spread))
    }

    /// The moment over Ec on an elastic strip whose tension face has a strain, and its curvature.
    fn bend(&self, strip: &Strip, ratio: f64, strain: f64) -> (f64, f64) {
        const SLICES: u8 = 24;
        // The tension zone's force and its moment about the neutral axis, for a unit depth.
        let (mut force, mut moment) = (0.0, 0.0);
        let elastic = (self.peak / strain).min(1.0);
        force += strain * elastic * elastic / 2.0;
        moment += strain * elastic.powi(3) / 3.0;
        let (mut from, growth) = (elastic, elastic.powf(-1.0 / f64::from(SLICES)));
        for _ in 0..SLICES {
            let (middle, to) = (from * (1.0 + growth) / 2.0, from * growth);
            let part = self.at(strain * middle).0 * (to - from);
            (force, moment, from) = (force + part, moment + part * middle, to);
        }
        // The forces balance where a·x² + b·x = c.
        let (steel, first) =
            (strip.bars.iter().map(|bars| bars.area).sum::<f64>(), strip.first_moment(0.0));
        let (a, b) = (strain / 2.0 - force, strain * ratio * steel + 2.0 * force * strip.h);
        let c = strain * ratio * first + force * strip.h * strip.h;
        let x = 2.0 * c / (b + (b * b + 4.0 * a * c).sqrt());
        let curvature = strain / (strip.h - x);
        let bars: f64 = strip.bars.iter().map(|bars| bars.area * (bars.depth - x).powi(2)).sum();
        (curvature * (x.powi(3) / 3.0 + ratio * bars) + moment * (strip.h - x).powi(2), curvature)
    }

    fn strains(&self) -> impl Iterator<Item = f64> + '_ {
        let growth = (1.0 + 1.0 / (self.inverse_range * self.peak)).powf(1.0 / 40.0);
        (0..=40).map(move |i| self.peak * growth.powi(i))
    }

    /// The law with this decay whose unreinforced section has the flexural strength `strength` · Ec.
    fn of_strength(strength: f64, relative_decay: f64, reach: f64) -> Self {
        let plain = Strip { h: 1.0, bars: Vec::new(), flange: None };
        let law = |peak: f64| Self {
            peak,
            decay: relative_decay * peak,
            inverse_range: 1.0 / reach,
            cracking: strength,
        };
        let modulus = |law: &Self, strain: f64| 6.0 * law.bend(&plain, 0.0, strain).0;
        let top = |law: &Self| law.strains().map(|strain| modulus(law, strain)).fold(0.0, f64::max);
        (0..3).fold(law(0.6 * strength), |guess, _| law(guess.peak * strength / top(&guess)))
    }

    /// The law for a face, from its strips in each direction.
    pub fn new(strips: &[Strip], materials: &Materials) -> Self {
        let (concrete, ratio) = (materials.concrete, materials.modular_ratio());
        let onset =
            strips.iter().map(|strip| materials.onset_stress(strip)).fold(f64::MAX, f64::min);
        let strength = onset.max(1e-3) / concrete.ec;
        let law = |relative_decay: f64| {
            Self::of_strength(strength, relative_decay, materials.steel.yield_strain())
        };
        let needed = |strip: &Strip| {
            let least = MIN_STIFFNESS_SHARE * strip.cracked(ratio).i;
            let holds = |relative_decay: f64| {
                let law = law(relative_decay);
                let curve: Vec<(f64, f64)> =
                    law.strains().map(|strain| law.bend(strip, ratio, strain)).collect();
                curve
                    .windows(2)
                    .all(|pair| pair[1].0 - pair[0].0 >= least * (pair[1].1 - pair[0].1))
            };
            (0..=16)
                .map(|i| SLOWEST_DECAY.powf(f64::from(i) / 16.0))
                .find(|&relative_decay| holds(relative_decay))
        };
        // An under-reinforced face keeps the fastest decay.
        law(strips.iter().filter(|strip| strip.area() > 0.0).filter_map(needed).fold(1.0, f64::max))
    }
}
