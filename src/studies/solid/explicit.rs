//! Central-difference stepping of bricks and embedded bars, with mass scaling and an energy balance.

use super::bar::Bar;
use super::brick::{Batch, Brick};
use super::lanes::{LANES, Lanes, packed, unpacked};
use super::material::{Elastic, Material};
use nalgebra::Vector3;
#[cfg(feature = "threads")]
use rayon::prelude::*;
use wide::f32x4;

/// The density of concrete, in tonnes per mm³.
pub const DENSITY: f64 = 2.4e-9;
/// The share of the critical time step that is used.
const MARGIN: f64 = 0.9;
/// Fewer bricks than this are not worth a second thread.
#[cfg(feature = "threads")]
const FEWEST_FOR_THREADS: usize = 1200;

/// A mesh with its supports and its loading. One displacement, called the travel, controls the loading.
#[derive(Default)]
pub struct Body {
    pub positions: Vec<Vector3<f64>>,
    pub bricks: Vec<Brick>,
    pub bars: Vec<Bar>,
    /// Each is a node, an axis and its displacement per unit of travel, which is zero at a support.
    pub prescribed: Vec<(u32, usize, f64)>,
    /// A pattern of nodal forces. It is scaled at each step so that its work-conjugate displacement equals the
    /// travel.
    pub load_pattern: Vec<(u32, Vector3<f64>)>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Energy {
    pub external: f64,
    /// The internal energy, including the hourglass energy.
    pub internal: f64,
    pub hourglass: f64,
    pub kinetic: f64,
}

pub struct Stepper {
    pub body: Body,
    pub time_step: f64,
    pub displacements: Vec<f32x4>,
    /// Each node's displacement increment in the latest step.
    increments: Vec<f32x4>,
    masses: Vec<f64>,
    /// The square of the time step over the mass, and zero along a prescribed axis.
    mobilities: Vec<f32x4>,
    groups: Vec<BrickGroup>,
    forces: Vec<f32x4>,
    /// The internal forces of the previous step.
    previous_forces: Vec<f32x4>,
    external: f64,
    internal: f64,
}

/// A group of bricks that one thread steps. It sums its own nodal forces, starting at node `first`.
struct BrickGroup {
    batches: Vec<Batch>,
    first: usize,
    forces: Vec<f32x4>,
}

impl BrickGroup {
    fn new(bricks: &[Brick], elastic: Elastic, hourglass: f64) -> Self {
        let nodes = || bricks.iter().flat_map(|brick| brick.nodes).map(|node| node as usize);
        let first = nodes().min().unwrap_or(0);
        let alike = bricks.chunk_by(|a, b| a.is_elastic == b.is_elastic);
        let batches = alike.flat_map(|bricks| bricks.chunks(LANES));
        Self {
            batches: batches.map(|bricks| Batch::new(bricks, elastic, hourglass)).collect(),
            forces: vec![f32x4::ZERO; nodes().max().unwrap_or(0) + 1 - first],
            first,
        }
    }

    fn advance<M: Material>(&mut self, material: &M, increments: &[f32x4]) {
        self.forces.fill(f32x4::ZERO);
        for batch in &mut self.batches {
            batch.advance(material, increments, (self.first, &mut self.forces));
        }
    }
}

/// The time step at which cubes of a given side are stable without added mass.
pub fn time_step(side: f64, elastic: Elastic) -> f64 {
    MARGIN * side * (DENSITY / (3.0 * elastic.bulk)).sqrt()
}

impl Stepper {
    /// Bricks and bars too stiff for `time_step` are given the mass that they need.
    pub fn new(body: Body, elastic: Elastic, time_step: f64, hourglass: f64) -> Self {
        let (count, per_stiffness) = (body.positions.len(), (time_step / MARGIN).powi(2) / 4.0);
        let mut masses = vec![0.0; count];
        for brick in &body.bricks {
            let mass =
                (DENSITY * brick.volume() / 8.0).max(brick.stiffness(elastic) * per_stiffness);
            brick.nodes.iter().for_each(|&node| masses[node as usize] += mass);
        }
        for (node, stiffness) in body.bars.iter().flat_map(Bar::stiffnesses) {
            masses[node as usize] += stiffness * per_stiffness;
        }
        let mut mobilities: Vec<Vector3<f64>> = masses
            .iter()
            .map(|&mass| {
                Vector3::repeat(if mass > 0.0 { time_step * time_step / mass } else { 0.0 })
            })
            .collect();
        body.prescribed.iter().for_each(|&(node, axis, _)| mobilities[node as usize][axis] = 0.0);
        // The groups do not depend on the number of threads, so neither does the result.
        let groups = body.bricks.chunks(body.bricks.len().div_ceil(8).max(1).next_multiple_of(64));
        let zeros = vec![f32x4::ZERO; count];
        Self {
            groups: groups.map(|bricks| BrickGroup::new(bricks, elastic, hourglass)).collect(),
            mobilities: mobilities.into_iter().map(packed).collect(),
            displacements: zeros.clone(),
            increments: zeros.clone(),
            previous_forces: zeros.clone(),
            forces: zeros,
            internal: 0.0,
            external: 0.0,
            body,
            time_step,
            masses,
        }
    }

    /// A quantity for each brick, in the body's order.
    pub fn bricks(&self, of: impl Fn(&Batch) -> Lanes) -> impl Iterator<Item = f64> {
        self.groups
            .iter()
            .flat_map(|group| &group.batches)
            .flat_map(move |batch| batch.read(of(batch)))
    }

    fn gather_forces<M: Material>(&mut self, material: &M) {
        let increments = &self.increments;
        let advance = |group: &mut BrickGroup| group.advance(material, increments);
        #[cfg(feature = "threads")]
        match self.body.bricks.len() >= FEWEST_FOR_THREADS && rayon::current_num_threads() > 1 {
            true => self.groups.par_iter_mut().for_each(advance),
            false => self.groups.iter_mut().for_each(advance),
        }
        #[cfg(not(feature = "threads"))]
        self.groups.iter_mut().for_each(advance);
        std::mem::swap(&mut self.forces, &mut self.previous_forces);
        self.forces.fill(f32x4::ZERO);
        for BrickGroup { first, forces, .. } in &self.groups {
            self.forces[*first..].iter_mut().zip(forces).for_each(|(sum, force)| *sum += *force);
        }
        self.body.bars.iter_mut().for_each(|bar| bar.advance(increments, &mut self.forces));
    }

    /// Accelerates the nodes under their internal forces, and adds the internal work of the previous step.
    fn accelerate(&mut self) {
        let mut work = f32x4::ZERO;
        let nodes = self.forces.iter().zip(&self.previous_forces).zip(&self.mobilities);
        for (increment, ((&force, &previous_forces), &mobility)) in
            self.increments.iter_mut().zip(nodes)
        {
            work += (force + previous_forces) * *increment;
            *increment -= force * mobility;
        }
        self.internal += unpacked(work).sum() / 2.0;
    }

    /// Takes one time step with an increment of travel, and returns the work-conjugate load.
    pub fn step<M: Material>(&mut self, material: &M, travel: f64) -> f64 {
        self.gather_forces(material);
        self.accelerate();
        let mut load = 0.0;
        for &(node, axis, rate) in self.body.prescribed.iter().filter(|held| held.2 != 0.0) {
            let (node, mut increment) = (node as usize, self.increments[node as usize].to_array());
            let inertia = self.masses[node] * (rate * travel - f64::from(increment[axis]))
                / self.time_step.powi(2);
            load += rate * (f64::from(self.forces[node].to_array()[axis]) + inertia);
            increment[axis] = (rate * travel) as f32;
            self.increments[node] = increment.into();
        }
        if !self.body.load_pattern.is_empty() {
            let sum = |of: &dyn Fn(usize, Vector3<f64>) -> f64| {
                self.body
                    .load_pattern
                    .iter()
                    .map(|&(node, share)| of(node as usize, share))
                    .sum::<f64>()
            };
            let free_travel = sum(&|node, share| unpacked(self.increments[node]).dot(&share));
            load = (travel - free_travel)
                / sum(&|node, share| {
                    unpacked(self.mobilities[node]).dot(&share.component_mul(&share))
                });
            for &(node, share) in &self.body.load_pattern {
                self.increments[node as usize] +=
                    packed(share * load) * self.mobilities[node as usize];
            }
        }
        self.displacements
            .iter_mut()
            .zip(&self.increments)
            .for_each(|(sum, increment)| *sum += *increment);
        self.external += load * travel;
        load
    }

    pub fn energy(&self) -> Energy {
        let speeds = self
            .increments
            .iter()
            .map(|&increment| unpacked(increment).norm_squared() / self.time_step.powi(2));
        Energy {
            external: self.external,
            internal: self.internal,
            hourglass: self.bricks(|batch| batch.hourglass_work).sum(),
            kinetic: speeds.zip(&self.masses).map(|(square, mass)| mass * square / 2.0).sum(),
        }
    }
}

/// The increment of travel in step `i`. It rises smoothly to `full` over the first `ramp` steps.
pub fn ramped(i: usize, ramp: usize, full: f64) -> f64 {
    let t = ((i as f64 + 0.5) / ramp as f64).min(1.0);
    full * t * t * (3.0 - 2.0 * t)
}
