//! A slice of a tied section, deformed to failure at a fixed ratio of extension to rotation
//! \[Litton 1979\]. x runs along the member, and z up from its centroid.

use super::bar::{Bar, Embedded};
use super::brick::{Brick, USUAL_HOURGLASS};
use super::chen::Chen;
use super::explicit::{Body, Stepper, ramped, time_step};
use super::fracture::Fracture;
use super::material::Material;
use super::plasticity::Plasticity;
use super::strengths::{Crushing, Softening};
use crate::analysis::results::End;
use crate::base::units::Kind;
use crate::model::{CrossSection, SectionFile, SolidMaterial};
use crate::section::Steel;
use crate::studies::laboratory::{Fibres, RATIOS};
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

/// The concrete has failed when its compression has fallen to this fraction of its peak, which is where the uniaxial
/// curve of \[Litton 1979\] ends.
const FAILURE_FRACTION: f64 = 0.65;
/// The limit of \[Litton 1979\] on a bar's tensile strain, as a multiple of the yield strain.
const BAR_LIMIT: f64 = 15.0;
/// The strain at a face at which a run stops.
const MOST_STRAIN: f64 = 0.08;
const STEPS: usize = 60_000;

/// The state in which a confined section fails, at one ratio of axial strain to curvature.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ConfinedFailure {
    /// The strain at the centroid, compression positive.
    pub strain: f64,
    /// The curvature, in 10⁻⁶/mm.
    pub curvature: f64,
    /// `crushing`, `rupture` at 15 yield strains, `deflection_limit` if it has not failed, or
    /// `not_converged` if the run lost its energy balance.
    pub end: End,
}

/// A grid of nodes over the section, `across` by `through`, at each end of the slice.
struct Slice {
    body: Body,
    across: usize,
    through: usize,
    /// The number of longitudinal bars, which come first in the body's list.
    main_bars: usize,
}

/// The tributary weight of line `i` among `count` divisions: the two outer lines take half.
fn tributary(i: usize, count: usize) -> f64 {
    if i.is_multiple_of(count) { 0.5 } else { 1.0 }
}

impl Slice {
    fn node(&self, end: usize, i: usize, j: usize) -> u32 {
        ((i * (self.through + 1) + j) * 2 + end) as u32
    }

    fn bar(&mut self, from: Embedded, to: Embedded, area: f64, steel: Steel) {
        if area > 0.0 {
            self.body.bars.push(Bar::new(&from, &to, &self.body.positions, area, steel));
        }
    }

    /// A rectangle is one stack of bricks; half a tube is twelve sectors, three bricks thick.
    fn new(file: &SectionFile) -> (Self, f64) {
        let (shape, steel, ties) =
            (&file.section, Steel::new(&file.steel), file.section.ties.unwrap_or(0.0));
        let (across, through) = if shape.radius.is_some() { (12, 3) } else { (1, 8) };
        let (length, layer) = (shape.depth / through as f64, shape.depth / through as f64);
        // The rectangle is narrowed to make its bricks cubes, and its bars with it.
        let share = shape.radius.map_or(length / shape.width.unwrap_or(1e3), |_| 0.5);
        let place = |i: usize, j: usize| match (
            shape.radius,
            layer * j as f64,
            PI * i as f64 / across as f64,
        ) {
            (None, depth, _) => (length * i as f64, shape.depth / 2.0 - depth),
            (Some(radius), depth, angle) => (
                (radius + shape.depth - depth) * angle.sin(),
                (radius + shape.depth - depth) * angle.cos(),
            ),
        };
        let mut slice = Self { body: Body::default(), across, through, main_bars: 0 };
        for (y, z) in (0..=across).flat_map(|i| (0..=through).map(move |j| place(i, j))) {
            slice.body.positions.extend([0.0, length].map(|x| Vector3::new(x, y, z)));
        }
        for (i, j) in (0..across).flat_map(|i| (0..through).map(move |j| (i, j))) {
            let nodes = std::array::from_fn(|corner| {
                slice.node(corner & 1, i + (corner >> 1 & 1), j + (corner >> 2))
            });
            slice.body.bricks.push(Brick::new(nodes, &slice.body.positions, false));
        }
        for (row, i) in shape.bars.iter().flat_map(|row| (0..=across).map(move |i| (row, i))) {
            let (j, t) = ((row.depth / layer) as usize, (row.depth / layer).fract());
            let [from, to] = [0, 1]
                .map(|end| vec![(slice.node(end, i, j), 1.0 - t), (slice.node(end, i, j + 1), t)]);
            slice.bar(from, to, row.area * share * tributary(i, across) / across as f64, steel);
        }
        slice.main_bars = slice.body.bars.len();
        slice.add_ties(ties, length, steel);
        (slice, length)
    }

    /// Smears a ratio of ties over the grid lines in both directions. A brick is `length` long and as deep.
    fn add_ties(&mut self, ratio: f64, length: f64, steel: Steel) {
        let (across, through) = (self.across, self.through);
        let breadth = |j: usize| {
            (self.body.positions[self.node(0, 1, j) as usize]
                - self.body.positions[self.node(0, 0, j) as usize])
                .norm()
        };
        let breadth = (breadth(0) + breadth(through)) / 2.0;
        for (end, i) in [0, 1].into_iter().flat_map(|end| (0..=across).map(move |i| (end, i))) {
            let whole = |of: &Self, i: usize, j: usize| vec![(of.node(end, i, j), 1.0)];
            self.bar(
                whole(self, i, 0),
                whole(self, i, through),
                ratio * length / 2.0 * breadth * tributary(i, across),
                steel,
            );
            for j in (0..=through).filter(|_| i < across) {
                self.bar(
                    whole(self, i, j),
                    whole(self, i + 1, j),
                    ratio * length / 2.0 * length * tributary(j, through),
                    steel,
                );
            }
        }
    }
}

fn deform<M: Material>(file: &SectionFile, material: &M, ratio: f64) -> ConfinedFailure {
    let (fibres, (mut slice, length)) = (Fibres::new(file), Slice::new(file));
    // The deformation is scaled so that a unit of travel gives a unit strain at the more strained face.
    let (strain, curvature) = fibres.direction(ratio);
    let scale = 1.0 / (strain.abs() + curvature * fibres.height / 2.0);
    for (i, j) in (0..=slice.across).flat_map(|i| (0..=slice.through).map(move |j| (i, j))) {
        let [near, far] = [0, 1].map(|end| slice.node(end, i, j));
        let shortening =
            scale * length * (strain + curvature * slice.body.positions[near as usize].z);
        // Both ends move alike, so that the slice stays symmetric about its middle.
        slice.body.prescribed.extend([(near, 0, shortening / 2.0), (far, 0, -shortening / 2.0)]);
        if i == 0 || (i == slice.across && file.section.radius.is_some()) {
            slice.body.prescribed.extend([(near, 1, 0.0), (far, 1, 0.0)]);
        }
    }
    let (main_bars, limit) = (
        slice.main_bars,
        (BAR_LIMIT * fibres.materials.steel.yield_strain()).min(fibres.materials.steel.eu),
    );
    // Only the bricks in compression count, each by its volume.
    let weight = |brick: &Brick| {
        let z = brick.nodes.iter().map(|&n| slice.body.positions[n as usize].z).sum::<f64>() / 8.0;
        if strain + curvature * z > 0.0 { brick.volume() } else { 0.0 }
    };
    let (weights, elastic): (Vec<f64>, _) =
        (slice.body.bricks.iter().map(weight).collect(), material.elastic());
    let mut stepper =
        Stepper::new(slice.body, elastic, time_step(length, elastic), USUAL_HOURGLASS);
    let (mut travelled, mut greatest, mut end) = (0.0, 0.0f64, End::DeflectionLimit);
    for first in (0..STEPS).step_by(20) {
        let compression = crate::base::numeric::mean((first..first + 20).map(|i| {
            let travel = ramped(i, STEPS / 10, MOST_STRAIN / STEPS as f64);
            travelled += travel;
            stepper.step(material, travel);
            let stresses = stepper.bricks(|batch| batch.axial_stress);
            stresses.zip(&weights).map(|(stress, volume)| -stress * volume).sum()
        }));
        greatest = greatest.max(compression);
        if stepper.body.bars[..main_bars].iter().any(|bar| bar.strain >= limit) {
            end = End::Rupture;
            break;
        } else if compression < FAILURE_FRACTION * greatest && travelled > 5e-4 {
            end = End::Crushing;
            break;
        }
    }
    let energy = stepper.energy();
    let is_balanced =
        (energy.external - energy.internal - energy.kinetic).abs() <= 0.02 * energy.internal;
    ConfinedFailure {
        strain: strain * scale * travelled + 0.0,
        curvature: Kind::Curvature.to_file(curvature * scale * travelled),
        end: if is_balanced { end } else { End::NotConverged },
    }
}

impl CrossSection {
    /// The failure envelope of a solid model with the section's ties, at the seven ratios of
    /// [`Laboratory::ratios`](crate::studies::laboratory::Laboratory::ratios). `progress` is called with each result.
    pub fn confined(&self, mut progress: impl FnMut(&ConfinedFailure)) -> Vec<ConfinedFailure> {
        let file = &self.file;
        let crushing = Crushing::along_member(&file.concrete);
        let along = |ratio: f64| match file.solid.concrete() {
            SolidMaterial::Fracture => {
                let softening = Softening::of_model_code(&file.concrete);
                deform(file, &Fracture::new(softening, crushing, 0.0), ratio)
            }
            SolidMaterial::Plasticity => {
                let (softening, has_damage) =
                    (Softening::of_thesis(&file.concrete), file.solid.damage);
                deform(file, &Plasticity { softening, crushing, has_damage }, ratio)
            }
            SolidMaterial::Chen => deform(file, &Chen::new(&file.concrete), ratio),
        };
        RATIOS.into_iter().map(along).inspect(|failure| progress(failure)).collect()
    }
}
