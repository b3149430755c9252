//! How four one-way laws combine at a point in two-way bending and twist.
//!
//! Curvature is an uncracked part, plus a crack tensor P ⪰ 0 for the bottom, less Q ⪰ 0 for the top.
//! Each set of bars feels its own normal component of its face's tensor, and P and Q minimise
//!
//! ```text
//! ½ (κ − P + Q)·D·(κ − P + Q) + h₀(Pxx) + h₁(Pyy) + h₂(Qxx) + h₃(Qyy)
//! ```
//!
//! where h′ is a one-way law's moment. The problem is convex, so the plate's energy is too. Cracks
//! start at the principal moment, bars skew to a crack lose stiffness as cos⁴, and strength
//! follows Johansen's cos² rule for any four capacities. See docs/methods.md.
//!
//! Twist is best relieved by the largest shear that P allows, √(Pxx·Pyy). So with the square roots
//! of the four openings as unknowns there are no constraints left, and Newton's method applies.

use super::branch::{Branch, Secant};
use nalgebra::{Matrix3, Vector3};
use std::array::from_fn;

const MAX_ITERATIONS: usize = 60;
/// A step is negligible below this share of the curvature.
const TOLERANCE: f64 = 1e-8;

/// The square roots of a point's four openings.
pub type Roots = [f64; 4];

/// A point's section, in the bars' axes.
pub struct SectionAtPoint<'a> {
    /// Couples no twist to bending.
    pub rigidity: &'a Matrix3<f64>,
    pub branches: &'a [Branch; 4],
    pub secants: &'a [Secant; 4],
}

/// The uncracked stiffnesses in bending, between the two directions, and in twist.
#[derive(Clone, Copy)]
struct Rigidity {
    x: f64,
    y: f64,
    across: f64,
    twist: f64,
}

/// The search for the openings of least energy at one curvature, whose twist is made positive.
struct Search<'a> {
    section: &'a SectionAtPoint<'a>,
    rigidity: Rigidity,
    curvature: [f64; 3],
    /// An opening that is too small to matter.
    negligible: f64,
}

/// The state at some roots of the openings.
struct Trial {
    roots: Roots,
    moment: [f64; 3],
    /// Each way's moment at its opening, less the applied moment.
    reserve: [f64; 4],
    /// For each face, how far its reserve of moment falls below zero in the worst direction.
    excess: [f64; 2],
    slopes: [f64; 4],
    energy: f64,
}

/// The factors L·D·Lᵀ of a positive matrix, written out: this is the innermost loop of every solve.
struct Ldl {
    /// L by rows, below its diagonal.
    l: [f64; 6],
    inverse: [f64; 4],
}

impl Ldl {
    /// From the lower triangle, by rows.
    #[inline(always)]
    fn new([a00, a10, a11, a20, a21, a22, a30, a31, a32, a33]: [f64; 10]) -> Option<Self> {
        let d0 = a00.recip();
        let (l10, l20, l30) = (a10 * d0, a20 * d0, a30 * d0);
        let (d1, a21, a31) = ((a11 - l10 * a10).recip(), a21 - l20 * a10, a31 - l30 * a10);
        let (l21, l31) = (a21 * d1, a31 * d1);
        let (d2, a32) = ((a22 - l20 * a20 - l21 * a21).recip(), a32 - l30 * a20 - l31 * a21);
        let l32 = a32 * d2;
        let d3 = (a33 - l30 * a30 - l31 * a31 - l32 * a32).recip();
        (d0 > 0.0 && d1 > 0.0 && d2 > 0.0 && d3 > 0.0 && (d0 + d1 + d2 + d3).is_finite())
            .then_some(Self { l: [l10, l20, l21, l30, l31, l32], inverse: [d0, d1, d2, d3] })
    }

    /// L⁻¹·x.
    #[inline(always)]
    fn forward(&self, [a, b, c, d]: [f64; 4]) -> [f64; 4] {
        let l = &self.l;
        let b = b - l[0] * a;
        let c = c - l[1] * a - l[2] * b;
        [a, b, c, d - l[3] * a - l[4] * b - l[5] * c]
    }

    #[inline(always)]
    fn solve(&self, right: [f64; 4]) -> [f64; 4] {
        let (l, [a, b, c, d]) = (&self.l, times(self.forward(right), self.inverse));
        let c = c - l[5] * d;
        let b = b - l[2] * c - l[4] * d;
        [a - l[0] * b - l[1] * c - l[3] * d, b, c, d]
    }
}

#[inline(always)]
fn times(a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
    [a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]]
}

#[inline(always)]
fn dot(a: [f64; 4], b: [f64; 4]) -> f64 {
    (a[0] * b[0] + a[2] * b[2]) + (a[1] * b[1] + a[3] * b[3])
}

impl Rigidity {
    #[inline(always)]
    fn of(matrix: &Matrix3<f64>) -> Self {
        Self { x: matrix.m11, y: matrix.m22, across: matrix.m12, twist: matrix.m33 }
    }

    #[inline(always)]
    fn moment(&self, [x, y, twist]: [f64; 3]) -> [f64; 3] {
        [self.x * x + self.across * y, self.across * x + self.y * y, self.twist * twist]
    }
}

impl SectionAtPoint<'_> {
    /// The moments and their tangent. `roots` holds a first guess, and then the answer.
    pub fn respond(
        &self,
        curvature: Vector3<f64>,
        roots: &mut Roots,
    ) -> (Vector3<f64>, Matrix3<f64>) {
        let (rigidity, [x, y, twist]) = (Rigidity::of(self.rigidity), curvature.into());
        let uncracked = rigidity.moment([x, y, twist]);
        if self.stays_uncracked(uncracked) {
            *roots = [0.0; 4];
            return (uncracked.into(), *self.rigidity);
        }
        let (sign, size) = (1.0f64.copysign(twist), x.abs() + y.abs() + twist.abs());
        let search = Search {
            section: self,
            rigidity,
            curvature: [x, y, twist.abs()],
            negligible: TOLERANCE * size,
        };
        let best = search.minimise(*roots);
        *roots = best.roots;
        let ([mx, my, mxy], [xx, yy, tt, xy, xt, yt]) = (best.moment, search.tangent(&best));
        let (xt, yt) = (sign * xt, sign * yt);
        (Vector3::new(mx, my, sign * mxy), Matrix3::new(xx, xy, xt, xy, yy, yt, xt, yt, tt))
    }

    /// Whether both faces carry these moments with no crack open.
    #[inline(always)]
    fn stays_uncracked(&self, [x, y, twist]: [f64; 3]) -> bool {
        let onset = |way: usize| self.branches[way].closed(&self.secants[way]);
        let face = |a: f64, b: f64| a >= 0.0 && b >= 0.0 && a * b >= twist * twist;
        face(onset(0) - x, onset(1) - y) && face(onset(2) + x, onset(3) + y)
    }
}

impl Search<'_> {
    fn trial(&self, z: Roots) -> Trial {
        let (p, [x, y, twist]) = (times(z, z), self.curvature);
        let twist = twist - 2.0 * (z[0] * z[1] + z[2] * z[3]);
        let elastic = [x - p[0] + p[2], y - p[1] + p[3], twist.max(0.0)];
        let m = self.rigidity.moment(elastic);
        let mut reserve = [-m[0], -m[1], m[0], m[1]];
        let mut energy = (m[0] * elastic[0] + m[1] * elastic[1] + m[2] * elastic[2]) / 2.0;
        let mut slopes = [0.0; 4];
        for i in 0..4 {
            let (moment, slope, stored) =
                self.section.branches[i].at(p[i], &self.section.secants[i]);
            reserve[i] += moment;
            slopes[i] = slope;
            energy += stored;
        }
        let excess = |a: f64, b: f64| {
            (((a - b) * (a - b) / 4.0 + m[2] * m[2]).sqrt() - (a + b) / 2.0).max(0.0)
        };
        let excess = [excess(reserve[0], reserve[1]), excess(reserve[2], reserve[3])];
        Trial { roots: z, moment: m, reserve, excess, slopes, energy }
    }

    fn minimise(&self, guess: Roots) -> Trial {
        let (mut now, negligible) = (self.trial(guess), self.negligible);
        // A guess from a far larger curvature is worse than none.
        let uncracked = self.rigidity.moment(self.curvature);
        if 2.0 * now.energy > (0..3).map(|i| uncracked[i] * self.curvature[i]).sum() {
            now = self.trial([0.0; 4]);
        }
        let mut is_last = false;
        for _ in 0..MAX_ITERATIONS {
            if let Some(roots) = self.open_further(&now) {
                (now, is_last) = (self.trial(roots), false);
                continue;
            }
            if is_last {
                break;
            }
            let (z, t) = (now.roots, now.moment[2]);
            let downhill = from_fn(|i| 2.0 * (t * z[i ^ 1] - now.reserve[i] * z[i]));
            let Some(hessian) = self.hessian(&now) else { break };
            let mut step = hessian.solve(downhill);
            let (size, reach) = (dot(step, step).sqrt(), 2.0 * dot(z, z).sqrt());
            let (mut change, mut fall) = (size * (reach + size), dot(downhill, step));
            // Newton's method leaves an error of about the square of its step, and it is the small
            // uncracked part of the curvature that the error falls on.
            let moment = now.moment[0].abs() + now.moment[1].abs() + t;
            is_last = change < 1e3 * negligible || size * size * self.rigidity.x < 1e-6 * moment;
            now = loop {
                let moved = |i: usize| z[i] + step[i];
                let root = |z: f64| if z * z < 1e-8 * negligible { 0.0 } else { z.abs() };
                let next = self.trial(from_fn(|i| root(moved(i))));
                if next.energy <= now.energy * (1.0 + 1e-14)
                    || change < negligible
                    || change.is_nan()
                {
                    break next;
                }
                // The minimum of the parabola through both energies and the first slope.
                let share = (fall / (2.0 * (next.energy - now.energy + fall))).clamp(0.1, 0.5);
                (step, change, fall) = (times(step, [share; 4]), share * change, share * fall);
            };
            if change < negligible {
                break;
            }
        }
        now
    }

    /// Opens a crack where a face is overstressed and has none, or only a slight one: at a root of
    /// zero the energy has no slope for Newton's method to follow.
    #[inline(always)]
    fn open_further(&self, now: &Trial) -> Option<Roots> {
        let worse = usize::from(now.excess[1] >= now.excess[0]);
        for face in [worse, 1 - worse] {
            let (i, excess) = (2 * face, now.excess[face]);
            if excess <= self.negligible * self.rigidity.twist {
                break;
            }
            // The squared cosines of the most overstressed direction.
            let [a, b] =
                [(now.reserve[i + 1] + excess).max(0.0), (now.reserve[i] + excess).max(0.0)];
            let cc = if a + b > 0.0 { a / (a + b) } else { 1.0 };
            let (ss, d, mut p) = (1.0 - cc, self.rigidity, times(now.roots, now.roots));
            let twist = if now.moment[2] > 0.0 { 4.0 * d.twist } else { 0.0 };
            let stiffness = (d.x + now.slopes[i]) * cc * cc
                + (d.y + now.slopes[i + 1]) * ss * ss
                + (2.0 * d.across + twist) * cc * ss;
            let grows = |share: f64, had: f64| {
                excess * share > (0.25 * had).max(self.negligible) * stiffness
            };
            if grows(cc, p[i]) || grows(ss, p[i + 1]) {
                p[i] += excess * cc / stiffness;
                p[i + 1] += excess * ss / stiffness;
                return Some(from_fn(|i| p[i].sqrt()));
            }
        }
        None
    }

    /// The factors of the energy's second derivative in the roots, made positive.
    #[inline(always)]
    fn hessian(&self, now: &Trial) -> Option<Ldl> {
        let d = self.rigidity;
        let ([a, b, c, e], t) = (times(now.roots, [2.0; 4]), now.moment[2]);
        let g = if t > 0.0 { d.twist } else { 0.0 };
        let (squares, crossed) = ([a * a, b * b, c * c, e * e], d.across + g);
        let elastic = [
            d.x * squares[0] + g * squares[1],
            d.y * squares[1] + g * squares[0],
            d.x * squares[2] + g * squares[3],
            d.y * squares[3] + g * squares[2],
        ];
        let ridge = 1e-13 * dot(elastic, [1.0; 4]) + 1e-11 * self.section.branches[0].onset;
        let own = |i: usize| {
            elastic[i]
                + 2.0 * (now.reserve[i] + now.excess[i / 2])
                + now.slopes[i] * squares[i]
                + ridge
        };
        #[rustfmt::skip]
        let lower = [
            own(0),
            crossed * a * b - 2.0 * t, own(1),
            g * b * e - d.x * a * c, g * a * e - d.across * b * c, own(2),
            g * b * c - d.across * a * e, g * a * c - d.y * b * e, crossed * c * e - 2.0 * t, own(3),
        ];
        Ldl::new(lower)
    }

    /// The tangent's diagonal, and then its terms in x and y, x and twist, and y and twist.
    fn tangent(&self, best: &Trial) -> [f64; 6] {
        let d = self.rigidity;
        let ([a, b, c, e], is_twisted) = (times(best.roots, [2.0; 4]), best.moment[2] > 0.0);
        // A face cracked both ways takes up twist freely, as a net of bars does.
        let twist = if !is_twisted && a * b + c * e > 0.0 { 1e-3 * d.twist } else { d.twist };
        let Some(hessian) = self.hessian(best) else {
            return [d.x, d.y, twist, d.across, 0.0, 0.0];
        };
        // How each root relieves each moment.
        let g = if is_twisted { d.twist } else { 0.0 };
        let x = hessian.forward([d.x * a, d.across * b, -d.x * c, -d.across * e]);
        let y = hessian.forward([d.across * a, d.y * b, -d.across * c, -d.y * e]);
        let t = hessian.forward([g * b, g * a, g * e, g * c]);
        let relief = |first, second| dot(times(first, hessian.inverse), second);
        let kept = 1.0 + 1e-7;
        [
            kept * d.x - relief(x, x),
            kept * d.y - relief(y, y),
            twist + 1e-7 * d.twist - relief(t, t),
            kept * d.across - relief(x, y),
            -relief(x, t),
            -relief(y, t),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::laws::branch::Rules;
    use crate::model::{Model, Stiffening};
    use crate::section::{Materials, Section};

    /// Calls `check` for many curvatures, from uncracked to far past yield, on unequal bars.
    fn sample(check: impl Fn(&SectionAtPoint, Vector3<f64>, &mut fastrand::Rng)) {
        let file = Model::from_json(include_str!("../../examples/roberts-sm1.json")).unwrap().file;
        let rules = Rules {
            materials: Materials::of(&file),
            law: Stiffening::Ec2,
            design: true,
            steps_at_cracking: true,
            creep: 0.0,
            shrunk: 0.0,
        };
        let section = Section::at(&file, file.gauges[0]);
        let branches = std::array::from_fn(|way| Branch::new(&section.strip(way), &rules, false));
        let rigidity =
            crate::laws::elastic::rigidity([branches[0].ei, branches[1].ei], branches[1].ei, 0.2);
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..4000 {
            let earlier = |way: usize| {
                branches[way].secant(f64::from(round % 2) * rng.f64() * 2.0 * branches[way].onset)
            };
            let secants = std::array::from_fn(earlier);
            let size = 10f64.powf(-6.5 + 2.5 * rng.f64());
            let curvature = Vector3::from_fn(|_, _| (2.0 * rng.f64() - 1.0) * size);
            check(
                &SectionAtPoint { rigidity: &rigidity, branches: &branches, secants: &secants },
                curvature,
                &mut rng,
            );
        }
    }

    #[test]
    fn the_answer_is_the_same_from_any_first_guess() {
        sample(|section, curvature, rng| {
            let mut guess = from_fn(|_| rng.f64() * curvature.norm().sqrt());
            let (cold, warm) = (
                section.respond(curvature, &mut [0.0; 4]).0,
                section.respond(curvature, &mut guess).0,
            );
            assert!((cold - warm).norm() < 1e-3 * cold.norm(), "{curvature:?}: {cold:?} {warm:?}");
        });
    }

    #[test]
    fn moments_never_fall_along_any_direction() {
        sample(|section, curvature, rng| {
            let step = Vector3::from_fn(|_, _| (rng.f64() - 0.5) * curvature.norm());
            let [a, b] = [curvature, curvature + step].map(|k| section.respond(k, &mut [0.0; 4]).0);
            assert!((b - a).dot(&step) > -1e-4 * a.norm() * step.norm());
        });
    }
}
