//! Four layers of concrete at once, with cracks that turn with the strain and tension between them.
//!
//! The tension that cracked concrete carries comes from its bond to the bars. So each direction of
//! bars has its own, which decays with the cracks' opening along those bars, and the stress may not
//! exceed the tensor T of the two in any direction. A crack therefore starts at the principal
//! tension. One at 45° strains the bars half as much as one square to them, and so keeps its tension
//! for twice as long. What is left, σ − T, is the stress of a material that has no tensile strength.

use super::concrete::{BETA, Plane, WEAKENING};
use crate::section::Tension;
use nalgebra::{Matrix3, Vector2, Vector3};
use wide::f32x4;

/// One number for each of four layers.
pub type Lanes = f32x4;

/// Over the modulus: the three stresses, and then their tangent in the order of [`TANGENT`].
pub type Stressed = [Lanes; 9];

/// The row and the column of each of a tangent's six terms.
const TANGENT: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)];

#[inline(always)]
pub fn all(value: f64) -> Lanes {
    Lanes::splat(value as f32)
}

/// A symmetric matrix from its six terms.
#[inline(always)]
pub fn symmetric([xx, yy, tt, xy, xt, yt]: [f64; 6]) -> Matrix3<f64> {
    Matrix3::new(xx, xy, xt, xy, yy, yt, xt, yt, tt)
}

/// Mohr's circle of a strain: its principal values, and the cosine and sine of twice the larger's angle.
#[inline(always)]
fn principal(centre: Lanes, x: Lanes, y: Lanes) -> [Lanes; 4] {
    // The tiny offset gives a direction to a circle of zero radius.
    let x = x + all(1e-15);
    let radius = (x * x + y * y).sqrt().fast_max(all(1e-18));
    let over = Lanes::ONE / radius;
    [centre + radius, centre - radius, x * over, y * over]
}

/// [`Tension::at`], from the strain beyond the peak.
#[inline(always)]
fn decayed(tension: &Tension, beyond: Lanes) -> [Lanes; 2] {
    let (rate, spread) = (all(tension.inverse_range), Lanes::ONE / (all(tension.decay) + beyond));
    let left = (Lanes::ONE - beyond * rate).fast_max(Lanes::ZERO);
    let share = all(tension.peak) * (all(tension.decay) * spread);
    let falls = beyond.simd_gt(Lanes::ZERO) & left.simd_gt(Lanes::ZERO);
    [share * left, falls & (-share * (rate + left * spread))]
}

/// Adds a stiffness that acts on one combination of the strains.
#[inline(always)]
fn stiffen(stressed: &mut Stressed, stiffness: Lanes, [x, y, t]: [Lanes; 3]) {
    let [kx, ky] = [stiffness * x, stiffness * y];
    stressed[3] += kx * x;
    stressed[4] += ky * y;
    stressed[5] += stiffness * t * t;
    stressed[6] += kx * y;
    stressed[7] += kx * t;
    stressed[8] += ky * t;
}

/// The tension T that bond to the bars keeps in cracked concrete.
struct Bond {
    /// The mean of T's two values, and half of the first less the second.
    mean: Lanes,
    half: Lanes,
    /// The slope of each with its opening.
    slopes: [Lanes; 2],
}

impl Plane {
    /// `None` if all four layers are still elastic. `bars` has the cosine and sine of twice their angle.
    #[inline]
    pub fn layers(
        &self,
        [x, y, shear]: [Lanes; 3],
        tension: &Tension,
        bars: Vector2<f64>,
    ) -> Option<Stressed> {
        let (nu, limit, peak) = (all(self.poisson), all(self.yield_strain), all(tension.peak));
        let circle = [(x + y) * Lanes::HALF, (x - y) * Lanes::HALF, shear * Lanes::HALF];
        let [first, second, cos, sin] = principal(circle[0], circle[1], circle[2]);
        let pull = (first + nu * second) * all(self.plane_stress_factor);
        let across = (second + nu * pull.fast_min(peak)).fast_min(Lanes::ZERO);
        let pressed = across.fast_max(-limit);
        let kept = Lanes::ONE + all(WEAKENING * self.per_yield) * pressed;
        let yields = ((second + nu * first) * all(self.plane_stress_factor)).simd_lt(-limit);
        if !(pull.simd_gt(peak * kept) | yields).any() {
            return None;
        }
        // Concrete that yields also expands across the load, which closes the crack by that much.
        let opening = first + nu * pressed - all(BETA / 2.0) * (pressed - across) - peak;
        let [wide, narrow] = [opening, second - peak].map(|open| open.fast_max(Lanes::ZERO));
        let skew = (wide - narrow) * (cos * all(bars.x) + sin * all(bars.y));
        let [along, square] = [
            decayed(tension, (wide + narrow + skew) * Lanes::HALF),
            decayed(tension, (wide + narrow - skew) * Lanes::HALF),
        ];
        // A strength far above any stress would only cost precision.
        let most = all(4.0) * first.fast_max(-second);
        let [a, b] = [along[0], square[0]].map(|t| (t * kept).fast_min(most) * Lanes::HALF);
        let bond = Bond { mean: a + b, half: a - b, slopes: [along[1] * kept, square[1] * kept] };
        let mut stressed = self.bounded(circle, &bond, [all(bars.x), all(bars.y)]);
        if yields.any() {
            self.crush(&mut stressed, [x, y, shear], yields);
        }
        Some(stressed)
    }

    /// The stress, limited to the tension T across a crack and to fc along it.
    #[inline(always)]
    fn bounded(&self, circle: [Lanes; 3], bond: &Bond, bars: [Lanes; 2]) -> Stressed {
        let (zero, one, half, nu) = (Lanes::ZERO, Lanes::ONE, Lanes::HALF, all(self.poisson));
        let (offset, g) = (bond.half * (one + nu), all(0.5 / (1.0 + self.poisson)));
        let [first, second, cos, sin] = principal(
            circle[0] - bond.mean * (one - nu),
            circle[1] - offset * bars[0],
            circle[2] - offset * bars[1],
        );
        let (cos_bars, sin_bars) = (cos * bars[0] + sin * bars[1], sin * bars[0] - cos * bars[1]);
        let limit = all(self.yield_strain) + bond.mean - bond.half * cos_bars;
        let own =
            second + nu * ((first + nu * second) * all(self.plane_stress_factor)).fast_min(zero);
        let along = own.fast_min(zero).fast_max(-limit);
        let swelling = all(BETA / 2.0) * (along - own).fast_max(zero);
        let normal = (first + nu * along - swelling).fast_min(zero);

        // Whether the concrete is elastic across the crack, and along it.
        let (is_closed, is_elastic_along) =
            (normal.simd_lt(zero), own.simd_lt(zero) & own.simd_gt(-limit));
        let turning = (normal - along) / (first - second).fast_max(all(1e-18)) * half;
        let is_whole = is_closed & is_elastic_along;
        let (turning, stiffness) =
            (is_whole.select(g, turning), is_whole.select(all(self.plane_stress_factor), one));
        let (mean, radius) = (bond.mean + (normal + along) * half, (normal - along) * half);
        let deviator = radius * cos + bond.half * bars[0];
        let mut stressed = [zero; 9];
        [stressed[0], stressed[1]] = [mean + deviator, mean - deviator];
        stressed[2] = radius * sin + bond.half * bars[1];

        // The rows for the sum of the crack's two normal strains, their difference, and its shear.
        let (k1, k2) = (is_closed & stiffness, is_elastic_along & stiffness);
        let (both, coupling) = ((k1 + k2) * all(0.25), is_whole & (nu * stiffness * half));
        let (difference, slip) = ([cos, -cos, sin], [-sin, sin, cos]);
        let (sum, mixed) = (both + coupling, (k1 - k2) * all(0.25));
        let (cross, twist) = (mixed * (cos + cos), mixed * sin);
        stressed[3..].copy_from_slice(&[sum + cross, sum - cross, zero, sum, twist, twist]);
        stiffen(&mut stressed, both - coupling, difference);
        stiffen(&mut stressed, turning, slip);

        // T decays with the part of the bars' strain that the cracks take.
        let (open, also) = (!is_closed & half, own.simd_ge(zero) & half);
        let slides = (one - turning / g).fast_max(zero) * half * sin_bars;
        for (slope, sign) in bond.slopes.into_iter().zip([one, -one]) {
            let (a, b) = (open * (one + sign * cos_bars), also * (one - sign * cos_bars));
            let (sum, apart, slid) = ((a + b) * half, (a - b) * half, -sign * slides);
            let turned = apart * cos - slid * sin;
            stiffen(&mut stressed, slope, [sum + turned, sum - turned, apart * sin + slid * cos]);
        }
        stressed
    }

    /// Puts the layers that yield in compression both ways on their ellipse, one by one.
    #[inline(never)]
    fn crush(&self, stressed: &mut Stressed, strain: [Lanes; 3], yields: Lanes) {
        let (mut lanes, strain) = (stressed.map(Lanes::to_array), strain.map(Lanes::to_array));
        for lane in (0..4).filter(|&lane| yields.to_array()[lane].to_bits() != 0) {
            let own = Vector3::from_fn(|i, _| f64::from(strain[i][lane]));
            if let Some((stress, tangent)) = self.crushed(&own) {
                let terms = stress.iter().copied().chain(TANGENT.map(|at| tangent[at]));
                lanes
                    .iter_mut()
                    .zip(terms)
                    .for_each(|(all, term)| all[lane] = (term / self.modulus) as f32);
            }
        }
        *stressed = lanes.map(Lanes::from_array);
    }

    /// The stress and tangent of one layer.
    pub fn rotating(
        &self,
        strain: &Vector3<f64>,
        tension: &Tension,
        bars: Vector2<f64>,
    ) -> (Vector3<f64>, Matrix3<f64>) {
        let Some(stressed) = self.layers([strain.x, strain.y, strain.z].map(all), tension, bars)
        else {
            return (self.elastic() * strain, self.elastic());
        };
        let [x, y, shear, tangent @ ..] =
            stressed.map(|term| f64::from(term.to_array()[0]) * self.modulus);
        (Vector3::new(x, y, shear), symmetric(tangent))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::{assert_near, in_axes};

    const TENSION: Tension =
        Tension { peak: 1e-4, decay: 3e-4, inverse_range: 400.0, cracking: 1e-4 };

    /// A stretch in one direction alone, at an angle to the x axis.
    fn stretch(strain: f64, angle: f64) -> Vector3<f64> {
        let [x, y, half] = in_axes([strain, 0.0, 0.0], -angle);
        Vector3::new(x, y, 2.0 * half)
    }

    #[test]
    fn a_crack_at_45_degrees_keeps_its_tension_for_twice_as_long() {
        let (plane, bars) = (Plane::new(30e3, 0.0, 1e-3), 0.3f64);
        let pull = |opening: f64, skew: f64| {
            let (sin, cos) = (2.0 * bars).sin_cos();
            let strain = stretch(TENSION.peak + opening, bars + skew.to_radians());
            let stress = plane.rotating(&strain, &TENSION, Vector2::new(cos, sin)).0;
            in_axes(stress.into(), bars + skew.to_radians())[0]
        };
        for opening in [1e-5, 2e-4, 1.5e-3] {
            let square = 3.0 / (1.0 + opening / 3e-4) * (1.0 - opening / 2.5e-3);
            assert_near(pull(opening, 0.0), square, 1e-3);
            assert_near(pull(opening, 90.0), square, 1e-3);
            assert_near(pull(2.0 * opening, 45.0), square, 1e-3);
        }
        assert!(pull(2.6e-3, 0.0).abs() < 1e-4 && pull(5.1e-3, 45.0).abs() < 1e-4);
    }

    #[test]
    fn the_tangent_follows_a_skew_crack_as_it_opens() {
        let plane = Plane::new(30e3, 0.2, 1e-3);
        for angle in [0.0, 0.3, 0.785, 1.2] {
            let along = stretch(1.0, angle);
            let respond = |strain: f64| plane.rotating(&(along * strain), &TENSION, Vector2::x());
            let slope = (respond(1.01e-3).0 - respond(0.99e-3).0).dot(&along) / 2e-5;
            assert_near((respond(1e-3).1 * along).dot(&along), slope, 0.1);
        }
    }
}
