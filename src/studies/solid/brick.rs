//! An eight-node brick whose bending is carried by its concrete, at four integration points.
//!
//! Corner `i` lies at the high end of the brick's own axis `k` if bit `k` of `i` is set, so one
//! Walsh-Hadamard transform of the corners' movements gives the terms in ξ, η and ζ (1, 2 and 4), in
//! their pairs (3, 5 and 6) and in ξηζ (7). The first give the mean strain. The pairs give its
//! change along each axis, less the shear that would lock the brick in bending. Four Gauss points,
//! at the corners of a tetrahedron, integrate that field exactly while it is elastic. The last term
//! strains no point, and is held by an hourglass force \[Flanagan 1981\] that yields with the concrete.

use super::lanes::{LANES, Lanes, ZERO, all, by_lane, each, gather};
use super::material::{Band, Elastic, Material, PointState, Tensor};
use nalgebra::{Matrix3, Vector3};
use wide::f32x4;

const GRADIENTS: [usize; 3] = [1, 2, 4];
const HIGHER: [usize; 4] = [3, 5, 6, 7];
/// 1/√3.
const GAUSS: f32 = 0.577_350_26;
/// The customary value of Flanagan and Belytschko's stiffness coefficient κ.
pub const USUAL_HOURGLASS: f64 = 0.1;

type Vector = [Lanes; 3];

/// A brick's geometry. Its axes must be perpendicular at its centre, as those of a box or a tube's sector are.
#[derive(Clone)]
pub struct Brick {
    pub nodes: [u32; 8],
    /// Whether it stays elastic, as a column does.
    pub is_elastic: bool,
    sides: Vector3<f64>,
    /// The brick's local axes, as columns.
    axes: Matrix3<f64>,
    /// The higher terms of the brick's geometry, as multiples of the three linear ones. They are zero for a box.
    warp: [Vector3<f64>; 4],
}

impl Brick {
    pub fn new(nodes: [u32; 8], positions: &[Vector3<f64>], is_elastic: bool) -> Self {
        let term = |k: usize| -> Vector3<f64> {
            let sign = |corner: usize| (-1f64).powi((k & !corner).count_ones() as i32);
            (0..8).map(|corner| positions[nodes[corner] as usize] * sign(corner)).sum()
        };
        let sides = Vector3::from(GRADIENTS.map(|k| term(k).norm() / 4.0));
        let axes = Matrix3::from_columns(&GRADIENTS.map(|k| term(k).normalize()));
        let warp = HIGHER.map(|k| axes.tr_mul(&term(k)).component_div(&sides) / 4.0);
        Self { nodes, is_elastic, sides, axes, warp }
    }

    pub fn volume(&self) -> f64 {
        self.sides.product()
    }

    /// An upper bound on a corner's stiffness, which is its mass times the square of the highest natural frequency.
    pub fn stiffness(&self, elastic: Elastic) -> f64 {
        let squares = self.sides.map(|side| side.powi(-2));
        self.volume() / 2.0 * (elastic.lame() * squares.sum() + 2.0 * elastic.shear * squares.max())
    }

    fn is_upright_box(&self) -> bool {
        (self.axes - Matrix3::identity()).norm() < 1e-6 && self.warp.iter().all(|w| w.norm() < 1e-6)
    }
}

/// Transforms the displacement terms of rotated or tapered bricks into those of upright boxes, and the forces back.
struct Skew {
    axes: [Vector; 3],
    warp: [Vector; 4],
}

impl Skew {
    fn to_local(&self, terms: &mut [Vector; 8]) {
        for term in &mut terms[1..] {
            *term = self.axes.map(|a| a[0] * term[0] + a[1] * term[1] + a[2] * term[2]);
        }
        for (higher, warp) in HIGHER.into_iter().zip(&self.warp) {
            for (k, i) in (0..3).flat_map(|k| (0..3).map(move |i| (k, i))) {
                terms[higher][i] -= terms[GRADIENTS[k]][i] * warp[k];
            }
        }
    }

    fn to_global(&self, forces: &mut [Vector; 8]) {
        for (higher, warp) in HIGHER.into_iter().zip(&self.warp) {
            for (k, i) in (0..3).flat_map(|k| (0..3).map(move |i| (k, i))) {
                forces[GRADIENTS[k]][i] -= forces[higher][i] * warp[k];
            }
        }
        let [x, y, z] = &self.axes;
        for force in &mut forces[1..] {
            *force = [0, 1, 2].map(|i| x[i] * force[0] + y[i] * force[1] + z[i] * force[2]);
        }
    }
}

/// Bricks that are stepped together, one in each SIMD lane. Either all of them are elastic or none is.
pub struct Batch {
    nodes: [[u32; LANES]; 8],
    /// The number of lanes in use.
    count: usize,
    is_elastic: bool,
    band: Band,
    /// The factors that turn a displacement term into a gradient along each axis.
    slopes: Vector,
    /// The volume of each integration point.
    volume: Lanes,
    skew: Option<Box<Skew>>,
    points: [PointState; 4],
    hourglass_stiffness: Lanes,
    hourglass_force: Vector,
    pub hourglass_work: Lanes,
    /// The mean normal stress along the brick's local x.
    pub axial_stress: Lanes,
}

/// The Walsh-Hadamard transform of the corners' values, or with `IS_BACK` its transpose.
#[inline(always)]
fn transform<const IS_BACK: bool>(v: &mut [Vector; 8]) {
    for axis in [0, 1, 2] {
        let mut pair = |low: usize, high: usize| {
            let (a, b) = (v[low][axis], v[high][axis]);
            (v[low][axis], v[high][axis]) = if IS_BACK { (a - b, a + b) } else { (b + a, b - a) };
        };
        for low in [0, 2, 4, 6] {
            pair(low, low + 1);
        }
        for low in [0, 1, 4, 5] {
            pair(low, low + 2);
        }
        for low in [0, 1, 2, 3] {
            pair(low, low + 4);
        }
    }
}

/// From a mean and its changes along ξ, η and ζ to the values at the four points. It is its own
/// transpose.
#[inline(always)]
fn tetrahedron(v: &mut [Tensor; 4]) {
    #[expect(clippy::needless_range_loop, reason = "it indexes all four")]
    for i in 0..6 {
        let (a, b, c, d) =
            (v[0][i] + v[1][i], v[0][i] - v[1][i], v[2][i] + v[3][i], v[2][i] - v[3][i]);
        (v[0][i], v[1][i], v[2][i], v[3][i]) = (a + c, a - c, b + d, b - d);
    }
}

/// The mean strain, and its changes along ξ, η and ζ as far as a Gauss point.
#[inline(always)]
fn strains(t: &[Vector; 8], [a, b, c]: Vector) -> [Tensor; 4] {
    let mean = [
        a * t[1][0],
        b * t[2][1],
        c * t[4][2],
        b * t[2][0] + a * t[1][1],
        c * t[4][1] + b * t[2][2],
        a * t[1][2] + c * t[4][0],
    ];
    let (a, b, c) = (a * GAUSS, b * GAUSS, c * GAUSS);
    [
        mean,
        [ZERO, b * t[3][1], c * t[5][2], ZERO, c * t[5][1] + b * t[3][2], ZERO],
        [a * t[3][0], ZERO, c * t[6][2], ZERO, ZERO, a * t[3][2] + c * t[6][0]],
        [a * t[5][0], b * t[6][1], ZERO, b * t[6][0] + a * t[5][1], ZERO, ZERO],
    ]
}

/// The transpose of [`strains`].
#[inline(always)]
fn forces([mean, x, y, z]: &[Tensor; 4], [a, b, c]: Vector, hourglass: Vector) -> [Vector; 8] {
    let (p, q, r) = (a * GAUSS, b * GAUSS, c * GAUSS);
    [
        [ZERO; 3],
        [a * mean[0], a * mean[3], a * mean[5]],
        [b * mean[3], b * mean[1], b * mean[4]],
        [p * y[0], q * x[1], q * x[4] + p * y[5]],
        [c * mean[5], c * mean[4], c * mean[2]],
        [p * z[0], r * x[4] + p * z[3], r * x[2]],
        [r * y[5] + q * z[3], q * z[1], r * y[2]],
        hourglass,
    ]
}

impl Batch {
    /// Takes at most [`LANES`] bricks. Spare lanes repeat the last brick, and their forces are not used.
    pub fn new(bricks: &[Brick], elastic: Elastic, hourglass: f64) -> Self {
        let brick = |lane: usize| &bricks[lane.min(bricks.len() - 1)];
        let of = |value: &dyn Fn(&Brick) -> f64| each(|lane| value(brick(lane)) as f32);
        let vector = |value: &dyn Fn(&Brick) -> Vector3<f64>| {
            [0, 1, 2].map(|i| of(&|brick| value(brick)[i]))
        };
        let skew = || Skew {
            axes: [0, 1, 2].map(|k| vector(&|brick| brick.axes.column(k).into())),
            warp: [0, 1, 2, 3].map(|k| vector(&|brick| brick.warp[k])),
        };
        let stiffness = hourglass * (elastic.lame() + 2.0 * elastic.shear) / 32.0;
        Self {
            nodes: std::array::from_fn(|i| std::array::from_fn(|lane| brick(lane).nodes[i])),
            count: bricks.len(),
            is_elastic: bricks[0].is_elastic,
            band: Band { sides: vector(&|b| b.sides), size: of(&|b| b.volume().cbrt()) },
            slopes: vector(&|brick| brick.sides.map(|side| 0.25 / side)),
            volume: of(&|brick| brick.volume() / 4.0),
            skew: (!bricks.iter().all(Brick::is_upright_box)).then(|| Box::new(skew())),
            points: Default::default(),
            hourglass_stiffness: of(&|brick| stiffness * brick.volume().cbrt()),
            hourglass_force: [ZERO; 3],
            hourglass_work: ZERO,
            axial_stress: ZERO,
        }
    }

    /// The values in the lanes that hold bricks.
    pub fn read(&self, lanes: Lanes) -> impl Iterator<Item = f64> + use<> {
        lanes.to_array().into_iter().take(self.count).map(f64::from)
    }

    /// The mean of a quantity over the four integration points.
    pub fn mean(&self, of: impl Fn(&PointState) -> Lanes) -> Lanes {
        self.points.iter().fold(ZERO, |sum, point| sum + of(point)) * 0.25
    }

    /// The hourglass force yields where the mode's strain at a Gauss point would exceed what the
    /// brick's widest crack can still carry, so that it holds no crack shut.
    #[inline(always)]
    fn update_hourglass_force<M: Material>(&mut self, material: &M, mode: &Vector) {
        let widest = self.points.iter().fold(ZERO, |widest, point| widest.fast_max(point.cracking));
        let strength =
            if self.is_elastic { all(f32::INFINITY) } else { material.tensile_strength(widest) };
        let reach = strength * self.band.size * (12.0 / material.elastic().modulus()) as f32;
        let most = self.hourglass_stiffness * reach;
        for (held, &mode) in self.hourglass_force.iter_mut().zip(mode) {
            let force = (*held + mode * self.hourglass_stiffness).fast_min(most).fast_max(-most);
            self.hourglass_work += (force + *held) * mode * 0.5;
            *held = force;
        }
    }

    /// Strains the bricks by their nodes' latest displacement increments, and adds their internal forces to `sums`,
    /// which starts at node `first`.
    pub fn advance<M: Material>(
        &mut self,
        material: &M,
        increments: &[f32x4],
        (first, sums): (usize, &mut [f32x4]),
    ) {
        let mut terms = [[ZERO; 3]; 8];
        for (term, nodes) in terms.iter_mut().zip(&self.nodes) {
            *term = gather(increments, nodes);
        }
        transform::<false>(&mut terms);
        if let Some(skew) = &self.skew {
            skew.to_local(&mut terms);
        }
        let mut field = strains(&terms, self.slopes);
        tetrahedron(&mut field);
        let elastic = material.elastic();
        for (point, value) in self.points.iter_mut().zip(&mut field) {
            elastic.load(&mut point.stress, value);
            *value = if self.is_elastic {
                point.stress
            } else {
                material.update_stress(point, &self.band)
            };
        }
        tetrahedron(&mut field);
        self.axial_stress = field[0][0] * 0.25;
        self.update_hourglass_force(material, &terms[7]);

        let [a, b, c] = self.slopes;
        let weights = [a * self.volume, b * self.volume, c * self.volume];
        terms = forces(&field, weights, self.hourglass_force);
        if let Some(skew) = &self.skew {
            skew.to_global(&mut terms);
        }
        transform::<true>(&mut terms);
        let mut corners = [[f32x4::ZERO; LANES]; 8];
        for (force, corner) in terms.iter().zip(&mut corners) {
            by_lane(force, corner);
        }
        // The forces are added brick by brick, so that rounding is the same with any number of lanes.
        for lane in 0..self.count.min(LANES) {
            for (nodes, corner) in self.nodes.iter().zip(&corners) {
                sums[nodes[lane] as usize - first] += corner[lane];
            }
        }
    }
}
