//! Creep by superposition: each change of moment creeps from its own age, and cracks do not heal.
//!
//! The uncracked part of the curvature is summed change by change. What cracks add hardly depends on
//! the concrete's modulus, so it is found with one modulus for all the load.

use super::branch::Rules;
use super::effective::{Cracking, Effective, shrinkage_curvatures};
use super::elastic;
use crate::base::numeric::in_axes;
use crate::section::{Materials, Section, Sections};
use crate::standards::Ageing;
use nalgebra::{Matrix3, Vector3};

pub struct CreepHistory<'a> {
    sections: &'a Sections,
    ageing: &'a Ageing,
    angle: f64,
    /// Each age at which the moments changed, with the change at each point in the bars' axes.
    changes: Vec<(f64, Vec<Vector3<f64>>)>,
    /// Their sum.
    moments: Vec<Vector3<f64>>,
    pub cracking: Cracking,
}

/// The uncracked rigidity of a section whose concrete has some compliance.
fn rigidity(section: &Section, materials: &Materials, compliance: f64) -> Matrix3<f64> {
    let n = materials.steel.es * compliance;
    let ei = [0, 1].map(|way| section.strip(way).uncracked(n).i / compliance);
    let poisson = if section.is_beam { 0.0 } else { materials.concrete.poisson };
    elastic::rigidity(ei, section.thickness().powi(3) / 12.0 / compliance, poisson)
}

impl<'a> CreepHistory<'a> {
    pub fn new(sections: &'a Sections, ageing: &'a Ageing, angle: f64) -> Self {
        let points = sections.index.len();
        let (moments, cracking) =
            (vec![Vector3::zeros(); points], Cracking::default().over(points));
        Self { sections, ageing, angle, changes: Vec::new(), moments, cracking }
    }

    /// The law at `age`, for a change of moment that comes on at `since`.
    pub fn law(&self, rules: Rules, age: f64, since: f64) -> Effective<'a> {
        let Self { sections, ageing, .. } = *self;
        let rigidities = |loaded: f64| -> Vec<Matrix3<f64>> {
            let compliance = ageing.compliance(age, loaded);
            sections.distinct.iter().map(|s| rigidity(s, &rules.materials, compliance)).collect()
        };
        let flexibilities = |loaded: f64| -> Vec<Matrix3<f64>> {
            rigidities(loaded).iter().map(|d| d.try_inverse().unwrap_or_default()).collect()
        };
        let mut crept = vec![Vector3::zeros(); self.moments.len()];
        let mut add = |sign: f64, loaded: f64, moments: &[Vector3<f64>]| {
            let flexibilities = flexibilities(loaded);
            for ((sum, moment), &index) in crept.iter_mut().zip(moments).zip(&sections.index) {
                *sum += flexibilities[index] * moment * sign;
            }
        };
        self.changes.iter().for_each(|(loaded, change)| add(1.0, *loaded, change));
        // The law itself bends the section by the whole moment, as if all of it were new.
        add(-1.0, since, &self.moments);

        let ratio = rules.materials.steel.es * ageing.compliance(age, ageing.loading);
        let shrinkage_curvatures = shrinkage_curvatures(sections, ratio, ageing.shrinkage(age));
        Effective::with_shrinkage_curvatures(
            sections,
            rules,
            self.angle,
            self.cracking.clone(),
            &shrinkage_curvatures,
        )
        .crept(rigidities(since), &crept)
    }

    /// Records the solved moments, in plan axes, as a change at the age `since`.
    pub fn keep(&mut self, since: f64, moments: &[Vector3<f64>]) {
        let change = |(point, (before, moment)): (usize, (&mut Vector3<f64>, &Vector3<f64>))| {
            let angle = if self.sections.at(point).is_beam { 0.0 } else { self.angle };
            let now = Vector3::from(in_axes((*moment).into(), angle));
            now - std::mem::replace(before, now)
        };
        let change = self.moments.iter_mut().zip(moments).enumerate().map(change).collect();
        self.changes.push((since, change));
    }
}
