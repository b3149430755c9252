//! Bars, as trusses embedded in the bricks with perfect bond.

use super::lanes::packed;
use crate::section::Steel;
use nalgebra::Vector3;
use wide::f32x4;

/// A straight length of bar, whose ends follow the nodes around them.
pub struct Bar {
    /// Each node's weight in the bar's elongation.
    nodes: Vec<(u32, f32)>,
    direction: f32x4,
    length: f64,
    area: f64,
    steel: Steel,
    pub strain: f64,
    stress: f64,
    /// The plastic strain so far, which sets how far it has hardened.
    plastic_strain: f64,
    strength: f64,
}

/// A point inside a brick, as the weights of the nodes around it.
pub type Embedded = Vec<(u32, f64)>;

impl Bar {
    pub fn new(
        from: &Embedded,
        to: &Embedded,
        positions: &[Vector3<f64>],
        area: f64,
        steel: Steel,
    ) -> Self {
        let nodes: Vec<(u32, f64)> =
            from.iter().map(|&(node, share)| (node, -share)).chain(to.iter().copied()).collect();
        let chord: Vector3<f64> =
            nodes.iter().map(|&(node, share)| positions[node as usize] * share).sum();
        let nodes = nodes.into_iter().map(|(node, share)| (node, share as f32)).collect();
        Self {
            nodes,
            direction: packed(chord.normalize()),
            length: chord.norm(),
            area,
            steel,
            strain: 0.0,
            stress: 0.0,
            plastic_strain: 0.0,
            strength: steel.fy,
        }
    }

    /// Each node, with a bound on the stiffness that the bar adds to it.
    pub fn stiffnesses(&self) -> impl Iterator<Item = (u32, f64)> {
        let stiffness = 2.0 * self.steel.es * self.area / self.length;
        self.nodes.iter().map(move |&(node, share)| (node, stiffness * f64::from(share.abs())))
    }

    pub fn advance(&mut self, increments: &[f32x4], forces: &mut [f32x4]) {
        let moved = self
            .nodes
            .iter()
            .fold(f32x4::ZERO, |sum, &(node, share)| sum + increments[node as usize] * share);
        let strain = f64::from((moved * self.direction).reduce_add()) / self.length;
        let trial = self.stress + self.steel.es * strain;
        let stress = trial.max(-self.strength).min(self.strength);
        if stress != trial {
            self.plastic_strain += (trial - stress).abs() / self.steel.es;
            self.strength = self.steel.stress(self.steel.yield_strain() + self.plastic_strain);
        }
        (self.stress, self.strain) = (stress, self.strain + strain);
        let force = self.direction * (stress * self.area) as f32;
        self.nodes.iter().for_each(|&(node, share)| forces[node as usize] += force * share);
    }
}
