//! The two Mindlin elements: shape functions, quadrature and transverse shear strain.
//!
//! A node has a deflection w (downward) and slopes βx, βy, which equal ∇w in a thin plate. The
//! shear strain is ∇w − β. Both elements have straight sides, so their Jacobians are constant.

use crate::base::geometry::Point;
use nalgebra::{Matrix2, SMatrix, SVector, Vector3};
use serde::{Deserialize, Serialize};
use std::sync::LazyLock;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    /// Eight nodes on the unit square, with 3×3 points for bending and 2×2 for shear.
    Rectangle,
    /// MITC7 \[Brezzi 1989\]: quadratic, with a cubic bubble in the slopes and shear strains
    /// projected onto edge elements. It is proved free of locking and of spurious modes.
    Triangle,
}

/// One value for each node of an element; a triangle leaves the last at zero.
pub type PerNode<T> = [T; 8];

/// Gauss points and weights on 0..1.
pub const GAUSS_2: [(f64, f64); 2] =
    [(0.211_324_865_405_187_1, 0.5), (0.788_675_134_594_812_9, 0.5)];
pub const GAUSS_3: [(f64, f64); 3] = [
    (0.112_701_665_379_258_3, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];

fn square_rule(line: &[(f64, f64)]) -> Vec<(Point, f64)> {
    line.iter()
        .flat_map(|&(s, v)| line.iter().map(move |&(r, u)| (Point::new(r, s), u * v)))
        .collect()
}

static SQUARE: LazyLock<Vec<(Point, f64)>> = LazyLock::new(|| square_rule(&GAUSS_3));

/// Six points, exact to degree four \[Dunavant 1985\].
static TRIANGLE: LazyLock<Vec<(Point, f64)>> = LazyLock::new(|| {
    let orbit = |(a, weight): (f64, f64)| {
        [(a, a), (1.0 - 2.0 * a, a), (a, 1.0 - 2.0 * a)]
            .map(|(r, s)| (Point::new(r, s), weight / 2.0))
    };
    let orbits = [
        (0.445_948_490_915_965, 0.223_381_589_678_011),
        (0.091_576_213_509_771, 0.109_951_743_655_322),
    ];
    orbits.into_iter().flat_map(orbit).collect()
});

/// For each quadrature point and node, the projected shear strain due to a unit covariant slope.
static PROJECTED: LazyLock<Vec<PerNode<Matrix2<f64>>>> = LazyLock::new(|| {
    // Nédélec's second-order space, and the eight moments that determine a member of it.
    let basis = |p: Point| {
        let (r, s) = (p.x, p.y);
        SMatrix::<f64, 2, 8>::from_row_slice(&[
            1.0,
            r,
            s,
            0.0,
            0.0,
            0.0,
            r * s,
            s * s, //
            0.0,
            0.0,
            0.0,
            1.0,
            r,
            s,
            -r * r,
            -r * s,
        ])
    };
    let moments = |field: &dyn Fn(Point) -> Point| {
        let corners = [Point::zeros(), Point::x(), Point::y()];
        let along = crate::base::geometry::sides(&corners)
            .flat_map(|(a, b)| GAUSS_2.map(|(t, _)| field(a.lerp(&b, t)).dot(&(b - a))));
        let mean: Point = TRIANGLE.iter().map(|&(p, weight)| field(p) * weight).sum();
        SVector::<f64, 8>::from_iterator(along.chain([mean.x, mean.y]))
    };
    let columns: [_; 8] = std::array::from_fn(|k| moments(&|p| basis(p).column(k).into()));
    let inverse = SMatrix::<f64, 8, 8>::from_columns(&columns).try_inverse().unwrap_or_default();
    let project = |p: Point, node: usize| {
        let unit =
            |axis: Point| basis(p) * inverse * moments(&|q| axis * Shape::Triangle.values(q)[node]);
        Matrix2::from_columns(&[unit(Point::x()), unit(Point::y())])
    };
    TRIANGLE.iter().map(|&(p, _)| std::array::from_fn(|node| project(p, node))).collect()
});

/// The rectangle's nodes, on −1..1.
const SQUARE_NODES: PerNode<(f64, f64)> =
    [(-1., -1.), (1., -1.), (1., 1.), (-1., 1.), (0., -1.), (1., 0.), (0., 1.), (-1., 0.)];

impl Shape {
    pub fn corners(self) -> usize {
        if self == Self::Triangle { 3 } else { 4 }
    }

    pub fn nodes(self) -> usize {
        if self == Self::Triangle { 7 } else { 8 }
    }

    /// The points and weights for bending.
    pub fn rule(self) -> &'static [(Point, f64)] {
        if self == Self::Triangle { &TRIANGLE } else { &SQUARE }
    }

    /// Whether a point in the element's local coordinates is inside it.
    pub fn holds(self, p: Point) -> bool {
        p.min() >= -1e-9 && (if self == Self::Triangle { p.sum() } else { p.max() }) <= 1.0 + 1e-9
    }

    /// The shape functions. A triangle's seventh is the bubble, which adds to the slopes alone.
    pub fn values(self, p: Point) -> PerNode<f64> {
        if self == Self::Triangle {
            let [a, b, c] = [1.0 - p.sum(), p.x, p.y];
            let corner = |l: f64| l * (2.0 * l - 1.0);
            return [
                corner(a),
                corner(b),
                corner(c),
                4.0 * a * b,
                4.0 * b * c,
                4.0 * c * a,
                27.0 * a * b * c,
                0.0,
            ];
        }
        let (r, s) = (2.0 * p.x - 1.0, 2.0 * p.y - 1.0);
        SQUARE_NODES.map(|(i, j)| match (i == 0.0, j == 0.0) {
            (true, _) => (1.0 - r * r) * (1.0 + j * s) / 2.0,
            (_, true) => (1.0 + i * r) * (1.0 - s * s) / 2.0,
            _ => (1.0 + i * r) * (1.0 + j * s) * (i * r + j * s - 1.0) / 4.0,
        })
    }

    /// The gradients of the shape functions in the element's local coordinates.
    pub fn gradients(self, p: Point) -> PerNode<Point> {
        if self == Self::Triangle {
            let [a, b, c] = [1.0 - p.sum(), p.x, p.y];
            let [da, db, dc] = [Point::repeat(-1.0), Point::x(), Point::y()];
            return [
                da * (4.0 * a - 1.0),
                db * (4.0 * b - 1.0),
                dc * (4.0 * c - 1.0),
                (da * b + db * a) * 4.0,
                (db * c + dc * b) * 4.0,
                (dc * a + da * c) * 4.0,
                (da * b * c + db * c * a + dc * a * b) * 27.0,
                Point::zeros(),
            ];
        }
        let (r, s) = (2.0 * p.x - 1.0, 2.0 * p.y - 1.0);
        SQUARE_NODES.map(|(i, j)| match (i == 0.0, j == 0.0) {
            (true, _) => Point::new(-2.0 * r * (1.0 + j * s), j * (1.0 - r * r)),
            (_, true) => Point::new(i * (1.0 - s * s), -2.0 * s * (1.0 + i * r)),
            _ => {
                let (u, v) = (i * r, j * s);
                Point::new(i * (1.0 + v) * (2.0 * u + v), j * (1.0 + u) * (u + 2.0 * v)) / 2.0
            }
        })
    }

    /// Rows R over the nodes' `[w, βx, βy]`, such that the integral of the squared shear strain
    /// is the sum of (R·u)².
    pub fn shear_rows(self, jacobian: &Matrix2<f64>) -> Vec<PerNode<Vector3<f64>>> {
        let to_plan = jacobian.try_inverse().unwrap_or_default().transpose();
        let rule = if self == Self::Triangle { TRIANGLE.clone() } else { square_rule(&GAUSS_2) };
        let rows_at = |(index, (p, weight)): (usize, (Point, f64))| {
            let (mut gradients, values) = (self.gradients(p), self.values(p));
            let slopes: PerNode<Matrix2<f64>> = if self == Self::Triangle {
                gradients[6] = Point::zeros();
                PROJECTED[index].map(|projected| to_plan * projected * jacobian.transpose())
            } else {
                values.map(|value| Matrix2::identity() * value)
            };
            let scale = (weight * jacobian.determinant()).sqrt();
            [0, 1].map(|k| {
                std::array::from_fn(|n| {
                    Vector3::new(
                        (to_plan * gradients[n])[k],
                        -slopes[n][(k, 0)],
                        -slopes[n][(k, 1)],
                    ) * scale
                })
            })
        };
        rule.into_iter().enumerate().flat_map(rows_at).collect()
    }
}

/// The three shape functions along a side, and their slopes, at `t` from 0 to 1.
pub fn along_side(t: f64) -> ([f64; 3], [f64; 3]) {
    let values = [(1.0 - t) * (1.0 - 2.0 * t), 4.0 * t * (1.0 - t), t * (2.0 * t - 1.0)];
    (values, [4.0 * t - 3.0, 4.0 - 8.0 * t, 4.0 * t - 1.0])
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHAPES: [Shape; 2] = [Shape::Rectangle, Shape::Triangle];

    #[test]
    fn gradients_are_those_of_the_shape_functions() {
        let (p, step) = (Point::new(0.21, 0.43), 1e-6);
        for shape in SHAPES {
            for (axis, along) in [Point::x(), Point::y()].into_iter().enumerate() {
                let (ahead, behind) =
                    (shape.values(p + along * step), shape.values(p - along * step));
                for node in 0..8 {
                    let slope = (ahead[node] - behind[node]) / (2.0 * step);
                    assert!((shape.gradients(p)[node][axis] - slope).abs() < 1e-8);
                }
            }
        }
    }

    #[test]
    fn pure_bending_and_twist_strain_no_shear() {
        let triangle = [(0., 0.), (1., 0.), (0., 1.), (0.5, 0.), (0.5, 0.5), (0., 0.5)];
        let square = SQUARE_NODES.map(|(r, s)| ((r + 1.0) / 2.0, (s + 1.0) / 2.0));
        let jacobian = Matrix2::new(3.0, 1.0, 0.5, 2.0);
        for (shape, nodes) in SHAPES.into_iter().zip([&square[..], &triangle[..]]) {
            let state = |&(r, s): &(f64, f64)| {
                let p = jacobian * Point::new(r, s);
                Vector3::new(
                    p.x * p.x + 3.0 * p.x * p.y - p.y,
                    2.0 * p.x + 3.0 * p.y,
                    3.0 * p.x - 1.0,
                )
            };
            for row in shape.shear_rows(&jacobian) {
                let strain: f64 = nodes.iter().map(state).zip(row).map(|(u, r)| u.dot(&r)).sum();
                assert!(strain.abs() < 1e-10, "{shape:?}: {strain}");
            }
        }
    }

    #[test]
    fn a_skewed_triangle_has_only_the_three_rigid_modes() {
        let jacobian = Matrix2::new(3.0, 2.5, 0.2, 1.0);
        let to_plan = jacobian.try_inverse().unwrap().transpose();
        let mut rows = Shape::Triangle.shear_rows(&jacobian);
        for &(p, _) in Shape::Triangle.rule() {
            let g = Shape::Triangle.gradients(p).map(|g| to_plan * g);
            rows.push(g.map(|g| Vector3::new(0.0, g.x, 0.0)));
            rows.push(g.map(|g| Vector3::new(0.0, 0.0, g.y)));
            rows.push(g.map(|g| Vector3::new(0.0, g.y, g.x)));
        }
        let strains = nalgebra::DMatrix::from_fn(rows.len(), 24, |i, j| rows[i][j / 3][j % 3]);
        assert_eq!(strains.rank(1e-8), 20 - 3);
    }
}
