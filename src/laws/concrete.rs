//! One layer of concrete in plane stress. Strains are `[εx, εy, γxy]`, tension positive.
//!
//! In compression it is elastic, then plastic on an ellipse through Kupfer's uniaxial and
//! equal-biaxial strengths, as in \[Dotreppe 1973\]. Cracks form across the principal tension.

use nalgebra::{Matrix2, Matrix3, Vector2, Vector3};

/// Kupfer's strength in equal biaxial compression, over fc.
const BIAXIAL: f64 = 1.16;
/// The ellipse is σ1² + σ2² − β·σ1·σ2 = fc².
pub(super) const BETA: f64 = 2.0 - 1.0 / (BIAXIAL * BIAXIAL);
/// Kupfer's loss of tensile strength under a compression of fc across it.
pub(super) const WEAKENING: f64 = 0.8;

#[derive(Debug, Clone, Copy)]
pub struct Plane {
    pub modulus: f64,
    pub poisson: f64,
    /// fc over the modulus.
    pub yield_strain: f64,
    /// 1/(1 − ν²) and 1/`yield_strain`, because divisions are most of a layer's cost.
    pub(super) plane_stress_factor: f64,
    pub(super) per_yield: f64,
}

/// The direction of a crack that no longer turns, as (cos 2θ, sin 2θ) of its normal.
pub type Crack = Vector2<f64>;

/// The strain's principal values, larger first, and the direction of the larger.
#[inline]
fn principal(strain: &Vector3<f64>) -> (Vector2<f64>, Crack) {
    let (centre, half) =
        ((strain.x + strain.y) / 2.0, Vector2::new(strain.x - strain.y, strain.z) / 2.0);
    let radius = half.norm();
    (
        Vector2::new(centre + radius, centre - radius),
        if radius > 1e-30 { half * radius.recip() } else { Vector2::x() },
    )
}

/// The rows that give the normal strains and the shear strain in turned axes.
#[inline]
fn rows(way: &Crack) -> [Vector3<f64>; 3] {
    let (c, s) = (way.x, way.y);
    [
        Vector3::new(1.0 + c, 1.0 - c, s) / 2.0,
        Vector3::new(1.0 - c, 1.0 + c, -s) / 2.0,
        Vector3::new(-s, s, c),
    ]
}

/// How far a direction of plane stress can be scaled, over fc, before it cracks or yields.
/// `tension` is the tensile strength over fc.
pub fn strength([a, b]: [f64; 2], tension: f64) -> f64 {
    match (a.max(b), a.min(b)) {
        (..=0.0, _) => 1.0 / (a * a + b * b - BETA * a * b).sqrt(),
        (tension_stress, compression) => (tension
            / (tension_stress - tension * WEAKENING * compression.min(0.0)))
        .min(1.0 / (-compression).max(0.0)),
    }
}

impl Plane {
    pub const fn new(modulus: f64, poisson: f64, yield_strain: f64) -> Self {
        Self {
            modulus,
            poisson,
            yield_strain,
            plane_stress_factor: 1.0 / (1.0 - poisson * poisson),
            per_yield: 1.0 / yield_strain,
        }
    }

    /// The tangent of uncracked, elastic concrete.
    pub fn elastic(&self) -> Matrix3<f64> {
        let nu = self.poisson;
        Matrix3::new(1.0, nu, 0.0, nu, 1.0, 0.0, 0.0, 0.0, (1.0 - nu) / 2.0)
            * (self.modulus * self.plane_stress_factor)
    }

    /// Elastic principal stresses over the modulus.
    #[inline]
    fn trial(&self, e: Vector2<f64>) -> Vector2<f64> {
        Vector2::new(e.x + self.poisson * e.y, e.y + self.poisson * e.x) * self.plane_stress_factor
    }

    /// The share of the tensile strength that is left under a stress across it.
    #[inline]
    fn tensile_strength_share(&self, across: f64) -> f64 {
        1.0 + WEAKENING * (across * self.per_yield).clamp(-1.0, 0.0)
    }

    /// Whether a strain leaves the concrete uncracked and elastic, given its cracking strain.
    #[inline]
    pub fn is_elastic(&self, strain: &Vector3<f64>, cracking: f64) -> bool {
        let trial = self.trial(principal(strain).0);
        trial.x <= cracking * self.tensile_strength_share(trial.y) && trial.y >= -self.yield_strain
    }

    /// Principal stresses and their tangent, over the modulus, if both are compressive.
    fn compressed(&self, trial: Vector2<f64>) -> Option<(Vector2<f64>, Matrix2<f64>)> {
        // The sum and the difference of the stresses are the axes of both the ellipse and elasticity.
        let (weights, moduli) = (
            Vector2::new(2.0 - BETA, 2.0 + BETA) / 4.0,
            Vector2::new(1.0 / (1.0 - self.poisson), 1.0 / (1.0 + self.poisson)),
        );
        let (turn, rates) = (Matrix2::new(1.0, 1.0, 1.0, -1.0), weights.component_mul(&moduli));
        let (mut flow, mut s) = (0.0, turn * trial);
        for _ in 0..20 {
            let size = weights.dot(&s.component_mul(&s)).sqrt();
            if size <= self.yield_strain * (1.0 + 1e-9) {
                break;
            }
            // Newton's method on 1/size, which is almost a straight line in the flow.
            let slope = (0..2)
                .map(|i| weights[i] * s[i] * s[i] * rates[i] / (1.0 + flow * rates[i]))
                .sum::<f64>();
            flow += (size / self.yield_strain - 1.0) * size * size / slope;
            s = (turn * trial).component_div(&(rates * flow).add_scalar(1.0));
        }
        let stress = turn * s / 2.0;
        let softened = moduli.component_div(&(rates * flow).add_scalar(1.0));
        let (mut tangent, normal) = (Matrix2::from_diagonal(&softened), weights.component_mul(&s));
        if flow > 0.0 {
            let pushed = softened.component_mul(&normal);
            tangent -= pushed * pushed.transpose() / pushed.dot(&normal);
        }
        (stress.x <= 0.0).then(|| (stress, turn * tangent * turn / 2.0))
    }

    /// Stress and tangent, if both principal stresses are compressive.
    pub(super) fn crushed(&self, strain: &Vector3<f64>) -> Option<(Vector3<f64>, Matrix3<f64>)> {
        let (e, way) = principal(strain);
        let (s, t) = self.compressed(self.trial(e))?;
        let shear = if e.x - e.y > 1e-12 {
            (s.x - s.y) / (2.0 * (e.x - e.y))
        } else {
            (t.m11 - t.m12) / 2.0
        };
        Some(self.in_plan(&way, s.push(0.0), t, shear))
    }

    /// Stress and tangent after a brittle crack that carries neither tension nor shear. With
    /// `is_crossed`, a second crack lies square to it.
    pub fn fixed(
        &self,
        strain: &Vector3<f64>,
        crack: &Crack,
        is_crossed: bool,
    ) -> (Vector3<f64>, Matrix3<f64>) {
        // A small retained shear stiffness keeps a point cracked right through from being a mechanism.
        const RETAINED: f64 = 1e-3;
        let [across, along, shear] = rows(crack).map(|row| row.dot(strain));
        let law = |e: f64, most: f64| {
            if (-self.yield_strain..=most).contains(&e) {
                (e, 1.0)
            } else {
                (e.clamp(-self.yield_strain, most), 0.0)
            }
        };
        let (first, second) =
            (law(across, 0.0), law(along, if is_crossed { 0.0 } else { f64::INFINITY }));
        self.in_plan(
            crack,
            Vector3::new(first.0, second.0, RETAINED * shear),
            Matrix2::new(first.1, 0.0, 0.0, second.1),
            RETAINED,
        )
    }

    /// Where an uncracked layer would crack, or with `crack`, whether it would crack square to that.
    pub fn new_crack(
        &self,
        strain: &Vector3<f64>,
        crack: Option<&Crack>,
        cracking: f64,
    ) -> Option<Crack> {
        let (e, way) = principal(strain);
        match crack {
            Some(crack) => (rows(crack)[1].dot(strain) > cracking).then_some(*crack),
            None => (self.trial(e).x > cracking * self.tensile_strength_share(self.trial(e).y))
                .then_some(way),
        }
    }

    fn in_plan(
        &self,
        way: &Crack,
        s: Vector3<f64>,
        t: Matrix2<f64>,
        shear: f64,
    ) -> (Vector3<f64>, Matrix3<f64>) {
        let [a, b, c] = rows(way);
        let tangent = (a * t.m11 + b * t.m12) * a.transpose()
            + (a * t.m12 + b * t.m22) * b.transpose()
            + c * shear * c.transpose();
        ((a * s.x + b * s.y + c * s.z) * self.modulus, tangent * self.modulus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;
    use crate::section::Tension;

    const PLANE: Plane = Plane::new(30e3, 0.2, 1e-3);

    #[test]
    fn kupfers_strengths_come_back() {
        let stress = |x: f64, y: f64| {
            PLANE.rotating(&Vector3::new(x, y, 0.0), &Tension::NONE, Vector2::x()).0
        };
        let (uniaxial, biaxial) = (stress(-4e-3, 4e-3), stress(-4e-3, -4e-3));
        assert_near(uniaxial.x, -30.0, 1e-6);
        assert!(uniaxial.y.abs() < 1e-4);
        assert_near(biaxial.x, -1.16 * 30.0, 1e-6);
        // Kupfer's greatest strength is 1.27 fc, where one stress is about half the other.
        let greatest =
            (0..100).map(|i| -stress(-1e-2, -1e-4 * f64::from(i - 50)).x).fold(0.0, f64::max);
        assert_near(greatest, 1.27 * 30.0, 0.02);
    }

    #[test]
    fn the_tangent_is_the_slope_of_the_stress() {
        for strain in
            [[-1e-4, -2e-4, 1e-4], [-3e-3, -1e-3, 1e-3], [2e-3, -4e-4, 1e-3]].map(Vector3::from)
        {
            let respond = |strain| PLANE.rotating(&strain, &Tension::NONE, Vector2::new(0.6, 0.8));
            for step in [0, 1, 2].map(|i| Vector3::ith(i, 2e-6)) {
                let slope = (respond(strain + step).0 - respond(strain - step).0) / 4e-6;
                assert!((slope - respond(strain).1 * step / 2e-6).norm() < 30.0, "{strain:?}");
            }
        }
    }
}
