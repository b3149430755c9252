//! Results at any place on the slab, whether or not a node lies there.

use super::State;
use crate::base::geometry::{self, Point};
use crate::base::numeric::{largest, smallest};
use crate::laws::Condition;
use crate::mesh::Mesh;
use nalgebra::{Matrix6, Matrix6x3, RowVector3, Vector3, Vector6};

/// A deflected shape on a mesh.
#[derive(Clone, Copy)]
pub struct Shape<'a> {
    pub mesh: &'a Mesh,
    pub movements: &'a [Vector3<f64>],
}

impl Shape<'_> {
    /// `[w, βx, βy]` at a place in an element's own coordinates.
    pub fn within(&self, element: usize, local: Point) -> Vector3<f64> {
        let nodes = self.mesh.nodes_of(element).iter();
        nodes
            .zip(self.mesh.shape.values(local))
            .map(|(&node, share)| self.movements[node] * share)
            .sum()
    }

    pub fn at(&self, p: Point) -> Vector3<f64> {
        let element = self.mesh.locate(p);
        self.within(element, self.mesh.local(element, p))
    }

    pub fn deflection(&self, p: Point) -> f64 {
        self.at(p).x
    }

    /// The deflection of largest size, with its sign, and its place.
    pub fn extreme(&self) -> (f64, Point) {
        self.extreme_near(
            largest(0..self.movements.len(), |&node| self.movements[node].x.abs()).unwrap_or(0),
        )
    }

    /// The deflection of largest size in the elements around a node.
    pub fn extreme_near(&self, node: usize) -> (f64, Point) {
        const STEPS: u8 = 12;
        let mesh = self.mesh;
        let around = mesh
            .elements_near(mesh.nodes[node], 1e-6 * mesh.size)
            .into_iter()
            .filter(|&e| mesh.rim_of(e).contains(&node));
        let grid = || {
            (0..=STEPS).flat_map(|i| {
                (0..=STEPS).map(move |j| Point::new(i.into(), j.into()) / f64::from(STEPS))
            })
        };
        let samples = around.flat_map(|element| {
            let (origin, jacobian) = mesh.frame(element);
            grid()
                .filter(|&p| mesh.shape.holds(p))
                .map(move |p| (self.within(element, p).x, origin + jacobian * p))
        });
        largest(samples, |sample| sample.0.abs()).unwrap_or((0.0, mesh.nodes[node]))
    }
}

/// Moments as a quadratic in the offset from a place, fitted to nearby integration points.
pub struct Fit {
    centre: Point,
    scale: f64,
    terms: Matrix6x3<f64>,
}

fn monomials(d: Point) -> Vector6<f64> {
    Vector6::new(1.0, d.x, d.y, d.x * d.x, d.x * d.y, d.y * d.y)
}

impl Fit {
    /// `[mx, my, mxy]`.
    pub fn moments(&self, p: Point) -> [f64; 3] {
        self.terms.tr_mul(&monomials((p - self.centre) / self.scale)).into()
    }

    /// `[vx, vy]`, from the moments' gradients.
    pub fn shears(&self, p: Point) -> Point {
        let d = (p - self.centre) / self.scale;
        let along_x = self.terms.tr_mul(&Vector6::new(0.0, 1.0, 0.0, 2.0 * d.x, d.y, 0.0));
        let along_y = self.terms.tr_mul(&Vector6::new(0.0, 0.0, 1.0, 0.0, d.x, 2.0 * d.y));
        Point::new(along_x.x + along_y.z, along_y.y + along_x.z) / self.scale
    }
}

impl State {
    /// At every integration point.
    pub fn moments(&self) -> Vec<Vector3<f64>> {
        self.points.iter().map(|point| point.moment().into()).collect()
    }

    pub fn shape<'a>(&'a self, mesh: &'a Mesh) -> Shape<'a> {
        Shape { mesh, movements: &self.movements }
    }

    /// Fits the moments about a place in an element, by weighted least squares over the elements
    /// that touch it without a support or a step between \[Zienkiewicz 1992\].
    pub fn fit(&self, mesh: &Mesh, element: usize, centre: Point) -> Fit {
        let own = mesh.rim_of(element);
        let mut patch = vec![element];
        let mut next = 0;
        while let Some(&member) = patch.get(next) {
            for neighbour in mesh.elements[member].smooth_neighbours.into_iter().flatten() {
                if !patch.contains(&neighbour)
                    && mesh.rim_of(neighbour).iter().any(|node| own.contains(node))
                {
                    patch.push(neighbour);
                }
            }
            next += 1;
        }
        let scale = geometry::sides(&mesh.corners_of(element))
            .map(|(a, b)| (b - a).norm())
            .fold(0.0, f64::max);
        let (mut normal, mut right) = (Matrix6::zeros(), Matrix6x3::zeros());
        for point in patch.into_iter().flat_map(|e| mesh.points_of(e)) {
            let (at, area) = mesh.point(point);
            let offset = (at - centre) / scale;
            let (terms, weight) =
                (monomials(offset), area / (1.0 + 2.0 * offset.norm_squared()).powi(2));
            normal += terms * terms.transpose() * weight;
            right += terms * RowVector3::from(self.points[point].moment()) * weight;
        }
        // In a sliver the points are nearly in line, so the higher terms are regularised.
        let ridge = 1e-8 * normal[(0, 0)];
        (1..6).for_each(|i| normal[(i, i)] += ridge);
        Fit {
            centre,
            scale,
            terms: normal.cholesky().map_or(Matrix6x3::zeros(), |normal| normal.solve(&right)),
        }
    }

    /// The fit about a place; inside a column, about the nearest place on its face.
    pub fn fit_at(&self, mesh: &Mesh, p: Point) -> (Fit, Point) {
        let element = mesh.locate_flexible(p);
        let corners = mesh.corners_of(element);
        let on_sides = geometry::sides(&corners).map(|side| geometry::nearest_on(p, side));
        let outside = smallest(on_sides, |q| (q - p).norm())
            .filter(|_| !mesh.shape.holds(mesh.local(element, p)));
        let at = outside.unwrap_or(p);
        (self.fit(mesh, element, at), at)
    }

    /// The condition of the integration point nearest to a place.
    pub fn condition_at(&self, mesh: &Mesh, p: Point) -> &Condition {
        &self.points[mesh.nearest_point(p)]
    }
}

/// The slab's integration points within `radius` of a place, each with its place and area.
pub fn points_near(
    mesh: &Mesh,
    centre: Point,
    radius: f64,
) -> impl Iterator<Item = (usize, Point, f64)> + '_ {
    let elements = mesh
        .elements_near(centre, radius)
        .into_iter()
        .filter(|&e| mesh.elements[e].column.is_none());
    let points = elements.flat_map(|e| mesh.points_of(e)).map(|point| (point, mesh.point(point)));
    points
        .map(|(point, (at, area))| (point, at, area))
        .filter(move |point| (point.1 - centre).norm() <= radius)
}
