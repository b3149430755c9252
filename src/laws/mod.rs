//! The ways in which a section responds to curvature, behind one interface.
//!
//! Curvatures are `[κx, κy, 2κxy]` and moments `[mx, my, mxy]`, sagging positive. At a slab's point
//! they are in plan axes; at a beam's point only the first counts, and runs along the beam.
//!
//! A *way* is one face and one direction of bars: bottom x, bottom y, top x or top y. An *opening* is
//! the curvature that cracks add to that of the uncracked section. A face is *brittle*, or
//! under-reinforced, if its bars cannot carry its cracking moment.

pub mod branch;
pub mod chen;
pub mod concrete;
mod cracking;
pub mod creep;
pub mod effective;
pub mod elastic;
pub mod layered;
pub mod layers;
pub mod nonlinear_creep;
pub mod roberts;
mod rotating;

use crate::model::{Method, ModelFile, Stiffening};
use crate::section::{Dried, Materials};
use crate::standards::Ageing;
use nalgebra::{Matrix3, Matrix6, Vector3, Vector6};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A constitutive law: the moments at each integration point, as a function of its curvatures.
pub trait Law {
    /// The moments and their tangent at an integration point. The answer must not depend on
    /// earlier calls, which may have been for rejected trials.
    fn respond(&mut self, point: usize, curvature: Vector3<f64>) -> (Vector3<f64>, Matrix3<f64>);

    /// In-plane forces and moments, their tangent, and the depth of the section's own mid-plane,
    /// for a strain and curvature. `None` if the law knows only bending.
    fn stretch(
        &mut self,
        _point: usize,
        _strain: Vector6<f64>,
    ) -> Option<(Vector6<f64>, Matrix6<f64>, f64)> {
        None
    }

    /// Each point's last strain and curvature, if the law has layers.
    fn strains(&self) -> Vec<[f32; 6]> {
        Vec::new()
    }

    /// Whether the load can fall, and then rise again.
    fn softens(&self) -> bool {
        false
    }

    /// Cracks the layers that are past their tensile strength in the last state. Returns whether any were.
    fn crack_brittle_layers(&mut self) -> bool {
        false
    }

    /// Commits the last state, with its cracks, as the one to which [`Law::roll_back`] returns.
    fn keep(&mut self) {}

    /// Discards the trial states since the last committed one.
    fn roll_back(&mut self) {}

    /// The condition of a point, as of the last call to [`Law::respond`], which gave `moment`.
    fn condition(&self, _point: usize, moment: Vector3<f64>) -> Condition {
        Condition { moment: moment.cast().into(), ..Condition::default() }
    }

    /// The concrete's modulus, which columns and the torsion of beams share.
    fn modulus(&self) -> f64;

    /// Whether moments are proportional to curvatures, so that no load is too great.
    fn is_linear(&self) -> bool {
        false
    }

    /// The share of their gross torsional stiffness that beams keep.
    fn torsion_share(&self) -> f64 {
        1.0
    }

    /// The shear stress at which a beam cracks in torsion; `None` if this law never cracks.
    fn torsional_strength(&self) -> Option<f64> {
        None
    }

    /// Whether a face has cracked that has too little steel to take over from the concrete.
    fn has_new_brittle_cracks(&self, _moments: &[Vector3<f64>]) -> bool {
        false
    }

    /// Drops the concrete's tension from such faces. The slab must then be solved again.
    fn release(&mut self, _moments: &[Vector3<f64>]) {}
}

/// Whether one face and direction is uncracked, cracked or yielded.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Stage {
    /// The concrete has not cracked.
    #[default]
    Uncracked,
    /// The concrete has cracked, and the bars are elastic.
    Cracked,
    /// The bars have yielded.
    Yielded,
}

/// The state of one integration point. Single precision halves what the page keeps for each step.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Condition {
    pub moment: [f32; 3],
    /// For the bottom and the top, the tensor `[xx, yy, xy]` of the curvature that cracks add.
    pub opening: [[f32; 3]; 2],
    pub stage: [Stage; 4],
    /// At a crack where the face has cracked; tension positive.
    pub steel_stress: [f32; 4],
    /// The ratios to first cracking and to first yield, each of which is 1 at the event.
    pub progress: [f32; 2],
    /// The share used of the curvature at which the section fails.
    pub rotation_used: f32,
    /// The same, counting only a failure that ends the curve. A tensile membrane survives crushing.
    pub failure_used: f32,
    /// Whether the section may be assumed to hold its moment beyond its failure curvature.
    pub is_ductile: bool,
    /// Whether failure would be by the bars breaking, not the concrete crushing.
    pub ruptures: bool,
}

impl Condition {
    pub fn moment(&self) -> [f64; 3] {
        self.moment.map(f64::from)
    }

    /// The more advanced stage of the two directions, on the bottom (0) or the top (1).
    pub fn face_stage(&self, face: usize) -> Stage {
        self.stage[2 * face].max(self.stage[2 * face + 1])
    }
}

/// The rules of a short-term analysis with mean strengths.
pub fn rules(file: &ModelFile) -> branch::Rules {
    let law = file.analysis.law.unwrap_or(crate::standards::law_of(file.code));
    let (ageing, method) = (Ageing::of(file), file.analysis.method);
    let mut materials = match (file.concrete.fcm, file.long_term.given_loading()) {
        _ if method == Method::Roberts => Materials::of(file),
        (None, _) => ageing.in_service(),
        (Some(_), Some(age)) => ageing.at(age),
        // A test that gives no age is taken as kept moist until it was loaded.
        (Some(_), None) => Materials::of(file),
    };
    // ACI's laws make their own allowance for drying, and a given shrinkage replaces the estimate.
    let shrunk = file.analysis.shrinkage.unwrap_or(0.0);
    if file.analysis.shrinkage.is_some() || (law != Stiffening::Ec2 && method != Method::Layered) {
        materials.concrete.dried = Dried { shrinkage: shrunk, ..Dried::MOIST };
    }
    branch::Rules { materials, law, design: false, steps_at_cracking: false, creep: 0.0, shrunk }
}

/// The Wood-Armer moment for each of the four ways, from moments in the bars' axes; never negative.
pub fn wood_armer([mx, my, mxy]: [f64; 3]) -> [f64; 4] {
    let face = |a: f64, b: f64| match mxy.abs() {
        t if a + t < 0.0 => [0.0, (b + t * t / -a).max(0.0)],
        t if b + t < 0.0 => [(a + t * t / -b).max(0.0), 0.0],
        t => [a + t, b + t],
    };
    let (bottom, top) = (face(mx, my), face(-mx, -my));
    [bottom[0], bottom[1], top[0], top[1]]
}

/// Takes curvatures from plan axes to axes turned by `angle`. Its transpose brings moments back.
pub fn turning(angle: f64) -> Matrix3<f64> {
    let (s, c) = angle.sin_cos();
    Matrix3::new(
        c * c,
        s * s,
        s * c,
        s * s,
        c * c,
        -s * c,
        -2.0 * s * c,
        2.0 * s * c,
        c * c - s * s,
    )
}
