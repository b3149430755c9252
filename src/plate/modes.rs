//! Natural modes, by the block Lanczos method with a Sturm sequence check \[Grimes 1994\].
//!
//! Equal bays give close or repeated frequencies, which an iteration can pass over. So the modes below
//! the cut-off are first counted, from the signs of the pivots of K − ω²·M, and the iteration goes on
//! until it has found that many. It works on nodal deflections, with the operator K⁻¹·M.

use super::Plate;
use super::mass::Mass;
use super::sparse::Factor;
use crate::base::numeric::{dot, sorted};
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use nalgebra::{DMatrix, Vector3};
use std::f64::consts::TAU;

/// The number of vectors in the first block.
const BLOCK: usize = 4;
/// A mode's residual over its eigenvalue. The error in its frequency is about the square of this.
const TOLERANCE: f64 = 1e-3;
/// A vector that orthogonalisation shrinks to this share of its length adds nothing to the basis.
const DEPENDENT: f64 = 1e-7;
/// More modes than this take too much time and memory.
pub const MAX_MODES: usize = 400;

pub struct Modes {
    /// In rising order, Hz.
    pub frequencies: Vec<f64>,
    /// A column of nodal deflections for each mode, scaled to a modal mass of 1.
    pub shapes: Mat<f64>,
}

/// Why the modes could not be found.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NoModes {
    /// The stiffness matrix could not be factorised, or the iteration did not converge.
    NotConverged,
    /// This many lie below the cut-off, which is over [`MAX_MODES`].
    TooMany(usize),
}

/// The best approximations to the modes within the basis so far, from the lowest frequency up.
struct RitzPairs {
    frequencies: Vec<f64>,
    /// Each one's coordinates in the basis, as columns.
    coordinates: Mat<f64>,
    /// How many of the lowest have converged.
    converged: usize,
}

struct Lanczos<'a> {
    plate: &'a Plate,
    mass: &'a Mass<'a>,
    factor: Factor<'a>,
    /// Columns of nodal deflections, orthonormal in the mass matrix.
    basis: Vec<f64>,
    /// The upper triangle of the operator in that basis, by columns.
    projected: Vec<Vec<f64>>,
    /// The part of the operator's last results that lies outside the basis. It becomes the next block.
    remainder: Vec<f64>,
    seed: u64,
}

/// Every mode below a cut-off frequency, which `cut_off` gives from the first frequency.
pub fn find(
    plate: &Plate,
    stiffness: &[f64],
    mass: &Mass,
    cut_off: impl Fn(f64) -> f64,
) -> Result<Modes, NoModes> {
    let mut lanczos = Lanczos::new(plate, stiffness, mass).ok_or(NoModes::NotConverged)?;
    let highest = cut_off(lanczos.converge(1, f64::INFINITY)?.frequencies[0]);
    let mut shifted = stiffness.to_vec();
    mass.add_to(&plate.pattern, -(TAU * highest).powi(2), &mut shifted);
    let count = plate.pattern.negative_pivots(&shifted).ok_or(NoModes::NotConverged)?.max(1);
    if count > MAX_MODES {
        return Err(NoModes::TooMany(count));
    }
    let pairs = lanczos.converge(count, highest)?;
    Ok(Modes {
        shapes: product(lanczos.columns(&lanczos.basis), pairs.coordinates.subcols(0, count)),
        frequencies: pairs.frequencies[..count].to_vec(),
    })
}

/// The product of two dense matrices.
pub fn product(left: MatRef<f64>, right: MatRef<f64>) -> Mat<f64> {
    let mut result = Mat::zeros(left.nrows(), right.ncols());
    matmul(result.as_mut(), Accum::Replace, left, right, 1.0, Par::Seq);
    result
}

impl<'a> Lanczos<'a> {
    fn new(plate: &'a Plate, stiffness: &[f64], mass: &'a Mass<'a>) -> Option<Self> {
        let mut factor = Factor::new(&plate.pattern);
        factor.update(stiffness).then_some(())?;
        let (basis, projected, remainder) = (Vec::new(), Vec::new(), Vec::new());
        Some(Self { plate, mass, factor, basis, projected, remainder, seed: 1 })
    }

    fn nodes(&self) -> usize {
        self.plate.mesh.nodes.len()
    }

    fn columns<'v>(&self, vectors: &'v [f64]) -> MatRef<'v, f64> {
        MatRef::from_column_major_slice(vectors, self.nodes(), vectors.len() / self.nodes())
    }

    /// M times each of some vectors.
    fn times_mass(&self, vectors: &[f64]) -> Vec<f64> {
        let mut forces = vec![0.0; vectors.len()];
        for (own, forces) in vectors.chunks(self.nodes()).zip(forces.chunks_mut(self.nodes())) {
            self.mass.add_product(own, forces);
        }
        forces
    }

    /// K⁻¹·M times each of some vectors.
    fn apply(&mut self, vectors: &[f64]) -> Vec<f64> {
        let pattern = &self.plate.pattern;
        let reduce = |forces: &[f64]| {
            pattern.reduce(&forces.iter().map(|&force| Vector3::x() * force).collect::<Vec<_>>())
        };
        let forces: Vec<f64> =
            self.times_mass(vectors).chunks(self.nodes()).flat_map(reduce).collect();
        let unknowns = self.factor.solve(&forces);
        unknowns.chunks(pattern.unknowns()).flat_map(|u| pattern.expand(u)).map(|u| u.x).collect()
    }

    /// Removes from some vectors their parts along the basis, and returns the size of those parts.
    fn orthogonalise(&self, vectors: &mut [f64]) -> Mat<f64> {
        let (basis, count) = (self.columns(&self.basis), vectors.len() / self.nodes());
        let parts = product(basis.transpose(), self.columns(&self.times_mass(vectors)));
        let vectors = MatMut::from_column_major_slice_mut(vectors, self.nodes(), count);
        matmul(vectors, Accum::Add, basis, parts.as_ref(), -1.0, Par::Seq);
        parts
    }

    /// The vectors made orthonormal to each other, without any that depend on the rest.
    fn orthonormal(&self, vectors: &[f64]) -> Vec<f64> {
        let (mut kept, mut inertias) = (Vec::<f64>::new(), Vec::<f64>::new());
        for vector in vectors.chunks(self.nodes()) {
            let (mut own, before) = (vector.to_vec(), dot(vector, &self.times_mass(vector)).sqrt());
            for (other, inertia) in kept.chunks(self.nodes()).zip(inertias.chunks(self.nodes())) {
                let part = dot(&own, inertia);
                own.iter_mut().zip(other).for_each(|(x, other)| *x -= part * other);
            }
            let inertia = self.times_mass(&own);
            let length = dot(&own, &inertia).sqrt();
            if length > DEPENDENT * before {
                kept.extend(own.iter().map(|x| x / length));
                inertias.extend(inertia.iter().map(|x| x / length));
            }
        }
        kept
    }

    /// Adds new starting vectors to the next block. They are pseudo-random, so as to hold a part of
    /// every mode, and pass through the operator, so as to satisfy the supports.
    fn widen(&mut self, count: usize) {
        let mut random = || {
            self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            f64::from((self.seed >> 32) as u32) / f64::from(u32::MAX) - 0.5
        };
        let noise: Vec<f64> = (0..count * self.plate.mesh.nodes.len()).map(|_| random()).collect();
        let mut vectors = self.apply(&noise);
        self.orthogonalise(&mut vectors);
        self.remainder.extend(vectors);
    }

    /// Adds the remainder to the basis as its next block. Returns whether the basis grew.
    fn step(&mut self) -> bool {
        let mut block = self.orthonormal(&self.remainder);
        // A second pass removes what rounding left of the basis.
        self.orthogonalise(&mut block);
        let block = self.orthonormal(&block);
        if block.is_empty() {
            self.remainder.clear();
            return false;
        }
        self.basis.extend(&block);
        let mut results = self.apply(&block);
        let parts = self.orthogonalise(&mut results);
        self.projected.extend((0..parts.ncols()).map(|j| parts.col_as_slice(j).to_vec()));
        self.remainder = results;
        true
    }

    fn ritz_pairs(&self) -> RitzPairs {
        let size = self.projected.len();
        let eigen = DMatrix::from_fn(size, size, |i, j| self.projected[i.max(j)][i.min(j)])
            .symmetric_eigen();
        // An eigenvalue is 1/ω², so the greatest belongs to the first mode.
        let order = sorted(&Vec::from_iter(0..size), |&i| -eigen.eigenvalues[i]);
        let coordinates = Mat::from_fn(size, size, |i, j| eigen.eigenvectors[(i, order[j])]);
        // A pair's residual is the remainder, combined by its coordinates in the last block.
        let (remainder, inertia) =
            (self.columns(&self.remainder), self.times_mass(&self.remainder));
        let last = coordinates.subrows(size - remainder.ncols(), remainder.ncols());
        let weighted =
            product(product(remainder.transpose(), self.columns(&inertia)).as_ref(), last);
        let has_converged = |&j: &usize| {
            let square: f64 = (0..last.nrows()).map(|i| last[(i, j)] * weighted[(i, j)]).sum();
            square <= (TOLERANCE * eigen.eigenvalues[order[j]]).powi(2)
        };
        RitzPairs {
            frequencies: order.iter().map(|&i| 1.0 / (TAU * eigen.eigenvalues[i].sqrt())).collect(),
            converged: (0..size).take_while(has_converged).count(),
            coordinates,
        }
    }

    /// Iterates until `count` modes have converged, none of them above the frequency `highest`.
    fn converge(&mut self, count: usize, highest: f64) -> Result<RitzPairs, NoModes> {
        let width = self.remainder.len() / self.nodes();
        // Solving for the Ritz pairs costs the cube of the basis's size, so it is done at growing intervals.
        let mut next_check = 2 * count + 2 * BLOCK;
        if width == 0 || self.projected.len() < next_check {
            self.widen((count / 12).max(BLOCK).saturating_sub(width));
        }
        while self.projected.len() < 6 * count + 100 * BLOCK {
            let mut is_exhausted = false;
            while self.projected.len() < next_check && !is_exhausted {
                is_exhausted = !self.step();
            }
            if self.projected.is_empty() {
                break;
            }
            let pairs = self.ritz_pairs();
            let is_below = |&&frequency: &&f64| frequency <= highest * (1.0 + TOLERANCE);
            let found = pairs.frequencies[..pairs.converged].iter().take_while(is_below).count();
            if found >= count {
                return Ok(pairs);
            }
            if is_exhausted {
                break;
            }
            // A mode above the cut-off has converged while some below are missing. They are repeated more
            // often than the block is wide.
            if pairs.converged > found {
                self.widen(count - found);
            }
            next_check = self.projected.len() + (self.projected.len() / 5).max(2 * BLOCK);
        }
        Err(NoModes::NotConverged)
    }
}
