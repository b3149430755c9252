//! A section as a stack of concrete layers and sheets of bars.
//!
//! Its strain is the reference plane's `[εx, εy, γxy]` and then the curvature. Depth z runs down
//! from that plane, so a layer's strain is ε + z·κ. Forces are `[n; m]` to match.

use super::concrete::{Crack, Plane};
use super::rotating::{Lanes, all, symmetric};
use super::turning;
use crate::model::{Cracks, Membrane, ModelFile};
use crate::section::{Cracked, Section, Steel, Tension};
use nalgebra::{Matrix3, Matrix6, Vector2, Vector3, Vector6};

/// A sheet of bars in one direction.
pub struct Sheet {
    pub z: f64,
    pub area: f64,
    /// Gives the strain along the bars.
    pub row: Vector3<f64>,
    /// The way in which it is the tension steel.
    pub way: usize,
    pub steel: Steel,
}

/// A brittle layer's crack, and whether a second crosses it.
pub type Fixed = Option<(Crack, bool)>;

/// Up to four layers in one half of the depth, which are worked out together.
struct Group {
    half: usize,
    z: Lanes,
    /// Each layer's thickness times 1, z and z².
    weights: [Lanes; 3],
    /// Their sums.
    moments: Vector3<f64>,
}

pub struct Stack {
    pub plane: Plane,
    pub steel: Steel,
    /// The depth of the bottom and of the top.
    pub faces: [f64; 2],
    /// Each layer's depth and thickness.
    pub layers: Vec<(f64, f64)>,
    groups: Vec<Group>,
    pub sheets: Vec<Sheet>,
    /// The cosine and sine of twice the bars' angle.
    bars: Vector2<f64>,
    /// For each way, whether a hinge may be taken to hold once it crushes.
    pub is_ductile: [bool; 4],
    /// For the lower and the upper half.
    pub tension: [Tension; 2],
    /// The strain at which a brittle layer cracks; `None` with tension stiffening.
    pub brittle: Option<f64>,
    pub elastic: Matrix6<f64>,
}

/// Gauss's points and weights on −1..1. They crowd at the faces, where a neutral axis is shallow.
fn gauss(count: usize) -> Vec<(f64, f64)> {
    let n = count as f64;
    let legendre = |x: f64| {
        let (before, last) = (2..=count)
            .map(|k| k as f64)
            .fold((1.0, x), |(a, b), k| (b, ((2.0 * k - 1.0) * x * b - (k - 1.0) * a) / k));
        (last, n * (x * last - before) / (x * x - 1.0))
    };
    let point = |i: usize| {
        let x = (0..6)
            .fold((std::f64::consts::PI * (i as f64 + 0.75) / (n + 0.5)).cos(), |x, _| {
                x - legendre(x).0 / legendre(x).1
            });
        (x, 2.0 / ((1.0 - x * x) * legendre(x).1.powi(2)))
    };
    (0..count).map(point).collect()
}

/// Sums layers into a section's forces and tangent.
#[derive(Default)]
struct Sum {
    forces: [Vector3<f64>; 2],
    blocks: [Matrix3<f64>; 3],
}

impl Sum {
    #[inline]
    fn add(&mut self, z: f64, size: f64, (stress, tangent): (Vector3<f64>, Matrix3<f64>)) {
        self.forces[0] += stress * size;
        self.forces[1] += stress * (size * z);
        self.blocks[0] += tangent * size;
        self.blocks[1] += tangent * (size * z);
        self.blocks[2] += tangent * (size * z * z);
    }

    fn add_elastic(&mut self, moments: Vector3<f64>, tangent: Matrix3<f64>, strain: &Vector6<f64>) {
        let [stretching, bending] = [0, 3].map(|i| tangent * strain.fixed_rows::<3>(i));
        (0..2).for_each(|i| self.forces[i] += stretching * moments[i] + bending * moments[i + 1]);
        (0..3).for_each(|i| self.blocks[i] += tangent * moments[i]);
    }

    fn total(&self) -> (Vector6<f64>, Matrix6<f64>) {
        let ([n, m], [a, b, d]) = (&self.forces, self.blocks.map(|block| block.data.0));
        let join = |[a, b, c]: [f64; 3], [d, e, f]: [f64; 3]| [a, b, c, d, e, f];
        let column = |j: usize| if j < 3 { join(a[j], b[j]) } else { join(b[j - 3], d[j - 3]) };
        (join((*n).into(), (*m).into()).into(), std::array::from_fn::<_, 6, _>(column).into())
    }
}

fn groups(layers: &[(f64, f64)], middle: f64) -> Vec<Group> {
    let mut groups = Vec::new();
    for half in 0..2 {
        let own: Vec<_> =
            layers.iter().filter(|layer| usize::from(layer.0 < middle) == half).collect();
        groups.extend(own.chunks(4).map(|four| {
            // Spare lanes repeat the first layer, with no thickness.
            let four = [0, 1, 2, 3].map(|i| four.get(i).map_or((four[0].0, 0.0), |layer| **layer));
            let weights = [0, 1, 2].map(|power| four.map(|(z, size)| size * z.powi(power)));
            Group {
                half,
                z: Lanes::from_array(four.map(|layer| layer.0 as f32)),
                weights: weights.map(|each| Lanes::from_array(each.map(|weight| weight as f32))),
                moments: weights.map(|each| each.iter().sum::<f64>()).into(),
            }
        }));
    }
    groups
}

#[inline]
pub fn at_depth(strain: &Vector6<f64>, z: f64) -> Vector3<f64> {
    strain.fixed_rows::<3>(0) + strain.fixed_rows::<3>(3) * z
}

impl Stack {
    /// The reference plane lies halfway down the slab's own thickness, whatever this section's.
    pub fn new(file: &ModelFile, section: &Section) -> Self {
        let materials = super::rules(file).materials;
        let (concrete, h, top) =
            (materials.concrete, section.thickness(), -file.slab.thickness / 2.0);
        let is_published = file.analysis.cracks == Cracks::Brittle;
        let count =
            file.analysis.layers.map_or(if is_published { 6 } else { 16 }, |count| count as usize);
        let equal = |i: usize| ((2 * i + 1) as f64 / count as f64 - 1.0, 2.0 / count as f64);
        let rule = if is_published { (0..count).map(equal).collect() } else { gauss(count) };
        let axes = turning(file.rebar_angle);
        let cracked = [0, 1, 2, 3].map(|way| Cracked::new(&section.strip(way), &materials));
        // Layers never lose their strength, so bars must gain nothing once the concrete has crushed,
        // except in a tensile membrane, which needs no concrete.
        let is_tensile_membrane = file.analysis.membrane == Membrane::LargeDeflection;
        let steel = |way: usize| match cracked[way].as_ref().filter(|_| !is_tensile_membrane) {
            Some(cracked) => materials.steel.hardening_to(cracked.ultimate().steel_stress),
            None => materials.steel,
        };
        let sheets = (0..2).flat_map(|i| {
            let sheet = move |bars: crate::section::Bars| {
                let way = i + if bars.own { 0 } else { 2 };
                let row = axes.row(i).transpose();
                Sheet { z: top + bars.depth, area: bars.area, row, way, steel: steel(way) }
            };
            section.strip(i).bars.into_iter().map(sheet)
        });
        let layer = |(x, weight): (f64, f64)| (top + h * (1.0 + x) / 2.0, h * weight / 2.0);
        let layers: Vec<_> = rule.into_iter().map(layer).collect();
        let (sin, cos) = (2.0 * file.rebar_angle).sin_cos();
        let mut stack = Self {
            plane: Plane::new(concrete.ec, concrete.poisson, concrete.fc / concrete.ec),
            steel: materials.steel,
            faces: [top + h, top],
            groups: groups(&layers, top + h / 2.0),
            layers,
            bars: Vector2::new(cos, sin),
            is_ductile: cracked.each_ref().map(|way| way.as_ref().is_none_or(|way| way.is_ductile)),
            sheets: sheets.collect(),
            tension: [0, 2]
                .map(|way| Tension::new(&[section.strip(way), section.strip(way + 1)], &materials)),
            // The outer layer's centre reaches this as the face reaches the cracking stress.
            brittle: is_published.then(|| {
                let onsets = [0, 1, 2, 3].map(|way| materials.onset_stress(&section.strip(way)));
                onsets.into_iter().fold(f64::MAX, f64::min) / concrete.ec
                    * (1.0 - 1.0 / count as f64)
            }),
            elastic: Matrix6::zeros(),
        };
        stack.elastic = stack.summed(&Vector6::zeros(), &[]).1;
        stack
    }

    pub fn middle(&self) -> f64 {
        (self.faces[0] + self.faces[1]) / 2.0
    }

    /// The stress and tangent of the concrete at a depth. `fixed` is a brittle layer's crack.
    fn concrete(
        &self,
        strain: &Vector3<f64>,
        z: f64,
        fixed: Option<&Fixed>,
    ) -> (Vector3<f64>, Matrix3<f64>) {
        match (self.brittle, fixed) {
            (None, _) => self.plane.rotating(
                strain,
                &self.tension[usize::from(z < self.middle())],
                self.bars,
            ),
            (_, Some(Some((crack, is_crossed)))) => self.plane.fixed(strain, crack, *is_crossed),
            _ => self.plane.rotating(strain, &Tension::UNCRACKED, self.bars),
        }
    }

    /// The stress at a depth, taking brittle cracks to lie across the present principal strain.
    pub fn smeared(&self, strain: &Vector3<f64>, z: f64) -> Vector3<f64> {
        let crack = self.brittle.and_then(|cracking| {
            self.plane.new_crack(strain, None, cracking).map(|crack| {
                (crack, self.plane.new_crack(strain, Some(&crack), cracking).is_some())
            })
        });
        self.concrete(strain, z, Some(&crack)).0
    }

    /// The concrete layers' forces and tangent, with tension stiffening.
    fn stiffened(&self, strain: &Vector6<f64>) -> Sum {
        let (mut sums, mut whole) = ([[Lanes::ZERO; 9]; 3], Vector3::zeros());
        for group in &self.groups {
            let own = |i: usize| all(strain[i]) + all(strain[i + 3]) * group.z;
            match self.plane.layers([own(0), own(1), own(2)], &self.tension[group.half], self.bars)
            {
                Some(terms) => {
                    for (sums, weight) in sums.iter_mut().zip(group.weights) {
                        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term * weight);
                    }
                }
                // Elastic layers share one tangent, so only their area and its two moments are summed.
                None => whole += group.moments,
            }
        }
        let total = |k: usize, i: usize| f64::from(sums[k][i].reduce_add()) * self.plane.modulus;
        let forces = |k: usize| Vector3::new(total(k, 0), total(k, 1), total(k, 2));
        let block = |k: usize| symmetric(std::array::from_fn(|i| total(k, 3 + i)));
        let mut sum =
            Sum { forces: [forces(0), forces(1)], blocks: [block(0), block(1), block(2)] };
        sum.add_elastic(whole, self.plane.elastic(), strain);
        sum
    }

    fn summed(&self, strain: &Vector6<f64>, cracks: &[Fixed]) -> (Vector6<f64>, Matrix6<f64>) {
        let mut sum = Sum::default();
        if self.brittle.is_some() {
            for (i, &(z, thickness)) in self.layers.iter().enumerate() {
                sum.add(z, thickness, self.concrete(&at_depth(strain, z), z, cracks.get(i)));
            }
        } else {
            sum = self.stiffened(strain);
        }
        let Plane { modulus, yield_strain, .. } = self.plane;
        for Sheet { z, area, row, steel, .. } in &self.sheets {
            let e = row.dot(&at_depth(strain, *z));
            // The concrete that the bars displace is taken off again.
            let displaced = if e < -yield_strain {
                (-yield_strain, 0.0)
            } else {
                self.tension[usize::from(*z < self.middle())].at(e)
            };
            let (stress, slope) =
                (steel.stress(e) - modulus * displaced.0, steel.slope(e) - modulus * displaced.1);
            sum.add(*z, *area, (row * stress, row * row.transpose() * slope));
        }
        sum.total()
    }

    /// Whether a strain leaves every layer uncracked and elastic.
    #[inline]
    pub fn is_elastic(&self, strain: &Vector6<f64>, cracks: &[Fixed]) -> bool {
        let holds = |face: usize| {
            self.plane.is_elastic(
                &at_depth(strain, self.faces[face]),
                self.tension[0].peak.min(self.tension[1].peak),
            )
        };
        holds(0) && holds(1) && cracks.iter().all(Option::is_none)
    }

    /// The forces and their true tangent, which softening can make indefinite.
    pub fn respond(&self, strain: &Vector6<f64>, cracks: &[Fixed]) -> (Vector6<f64>, Matrix6<f64>) {
        if self.is_elastic(strain, cracks) {
            (self.elastic * strain, self.elastic)
        } else {
            self.summed(strain, cracks)
        }
    }
}
