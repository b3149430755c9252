//! The lines of a connection's mesh: cubes around the column, and longer bricks far from it.

use crate::base::geometry::Point;
use crate::model::ConnectionFile;
use crate::punching::Joint;

/// Layers of bricks in each of the column's two stubs.
pub const STUB: usize = 3;
/// Far from the column, each brick is about this much longer than the last, up to a multiple of the first.
const GROWTH: f64 = 0.2;
const LARGEST: f64 = 3.0;

/// The grid lines of a connection's mesh. They give the cost of a run before any brick is made.
pub struct Grid {
    pub lines: [Vec<f64>; 3],
    /// Whether the model stops at a plane of symmetry normal to x, and at one normal to y.
    pub mirrored: [bool; 2],
    /// The side of a brick near the column.
    pub size: f64,
    /// The distance to the supports towards +x, and towards the other three sides.
    pub spans: [f64; 2],
    pub joint: Joint,
}

/// Bricks are of one size out to `reach` from the column's axis, and then grow in plan.
#[derive(Clone, Copy)]
struct Grading {
    size: f64,
    reach: f64,
}

impl Grading {
    /// The number of bricks from the axis to `x`.
    fn count(self, x: f64) -> f64 {
        let beyond = (x.abs() - self.reach).max(0.0) / self.size;
        let growing = beyond.min((LARGEST - 1.0) / GROWTH);
        let far = (GROWTH * growing).ln_1p() / GROWTH + (beyond - growing) / LARGEST;
        (x.abs().min(self.reach) / self.size + far).copysign(x)
    }

    /// The inverse of [`Grading::count`].
    fn place(self, count: f64) -> f64 {
        let beyond = (count.abs() - self.reach / self.size).max(0.0);
        let growing = beyond.min(LARGEST.ln() / GROWTH);
        let far = (GROWTH * growing).exp_m1() / GROWTH + (beyond - growing) * LARGEST;
        ((count.abs() - beyond + far) * self.size).copysign(count)
    }
}

/// Grid lines from `low` to `high`. They pass through each `wanted` position that would not leave a very thin brick.
fn lines(low: f64, high: f64, wanted: impl Iterator<Item = f64>, grading: Grading) -> Vec<f64> {
    let mut fixed = vec![low, high];
    for x in wanted.filter(|x| (low..high).contains(x)) {
        if fixed.iter().all(|other| (other - x).abs() > 0.4 * grading.size) {
            fixed.push(x);
        }
    }
    fixed.sort_by(f64::total_cmp);
    let between = |pair: &[f64]| {
        let (from, to) = (grading.count(pair[0]), grading.count(pair[1]));
        let count = (to - from).round().clamp(1.0, 1e4);
        let inner = (1..count as u32)
            .map(move |i| grading.place(from + (to - from) * f64::from(i) / count));
        std::iter::once(pair[0]).chain(inner)
    };
    fixed.windows(2).flat_map(between).chain([high]).collect()
}

impl Grid {
    pub fn new(file: &ConnectionFile) -> Self {
        let (junction, joint) = (&file.connection, Joint::of(file));
        let (h, half) = (junction.thickness, junction.sides() / 2.0);
        let size = file.solid.element_size.unwrap_or(h / 6.0).min(h / 2.0);
        let spans = [file.solid.inward_span.unwrap_or(junction.rs), junction.rs];
        let beyond = junction.slab_size.map_or(0.0, |side| side / 2.0 - junction.rs);
        let legs = joint.legs();
        let mirrored = [0, 1].map(|axis| {
            let flip = |p: Point| p - Point::ith(axis, 2.0 * p[axis]);
            let is_symmetric = |points: &[Point]| {
                points.iter().all(|&p| points.iter().any(|q| (flip(p) - q).norm() < 0.01))
            };
            let is_central = junction.eccentricity.is_none_or(|e| e[axis] == 0.0)
                && (axis == 1 || spans[0] == spans[1]);
            junction.position as usize <= axis
                && is_central
                && is_symmetric(&junction.openings.concat())
                && is_symmetric(&legs)
        });
        let [xs, ys] = [0, 1].map(|axis| {
            let low = if mirrored[axis] {
                0.0
            } else {
                joint.site.slab.outline[0][axis].max(-junction.rs - beyond)
            };
            // A cone may form out to 3d from the column, or 2d from its last studs.
            let studded = legs.iter().map(|leg| leg[axis].abs() + 2.0 * junction.d);
            let reach = studded.fold(half[axis] + 3.0 * junction.d, f64::max);
            let corners = junction.openings.iter().flatten().map(|p| p[axis]);
            lines(
                low,
                spans[axis] + beyond,
                [half[axis], -half[axis], spans[axis], -junction.rs].into_iter().chain(corners),
                Grading { size, reach },
            )
        });
        let stub = |from: f64, sense: f64| (1..=STUB).map(move |i| from + sense * i as f64 * size);
        let zs = stub(0.0, -1.0)
            .rev()
            .chain(lines(0.0, h, std::iter::empty(), Grading { size, reach: h }))
            .chain(stub(h, 1.0))
            .collect();
        Self { lines: [xs, ys, zs], mirrored, size, spans, joint }
    }

    /// Bricks across the slab in x, y and z.
    pub fn counts(&self) -> [usize; 3] {
        [self.lines[0].len() - 1, self.lines[1].len() - 1, self.lines[2].len() - 1 - 2 * STUB]
    }

    /// The fraction of the connection that is modelled.
    pub fn share(&self) -> f64 {
        self.mirrored.iter().map(|&is_half| if is_half { 0.5 } else { 1.0 }).product()
    }

    pub fn middle(&self, i: usize, j: usize) -> Point {
        Point::new(self.lines[0][i] + self.lines[0][i + 1], self.lines[1][j] + self.lines[1][j + 1])
            / 2.0
    }

    pub fn nearest(&self, axis: usize, x: f64) -> usize {
        crate::base::numeric::smallest(0..self.lines[axis].len(), |&i| {
            (self.lines[axis][i] - x).abs()
        })
        .unwrap_or(0)
    }
}
