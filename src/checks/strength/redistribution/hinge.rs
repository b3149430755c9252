//! One plastic hinge: in the slab along a design section, or between the slab and a column.

use crate::analysis::demand::residual::{Deformation, HingeZone};
use crate::analysis::demand::{FloorForces, Linear, SectionForces};
use crate::base::Face;
use crate::base::geometry::Point;
use crate::base::numeric::largest;
use crate::checks::case::Case;
use crate::checks::strength::transfer::ColumnMoment;
use crate::floor::joints::Source;
use crate::laws::wood_armer;
use nalgebra::Vector3;

/// The moment that a hinge limits.
pub enum Moment<'a> {
    /// One face of a bending section, with its elastic forces in each combination and pattern.
    Section {
        index: usize,
        face: Face,
        elastic: Vec<SectionForces>,
        twist_share: f64,
    },
    Column(&'a ColumnMoment),
}

/// How a hinge deforms the floor.
pub enum Action {
    /// The slab bends over a zone. The curvature's axes are this unit vector and the one across it.
    Bend(HingeZone, Point),
    /// A column, by its index among the supports, turns against the slab along a unit vector.
    Rotate(usize, Point),
}

pub struct Hinge<'a> {
    pub moment: Moment<'a>,
    pub action: Action,
    /// It turns until its moment has fallen to this.
    pub target: f64,
    /// Its moment is acceptable up to this.
    pub limit: f64,
    /// The moment that it loses for a unit of deformation, or more. For a section, this is for a slab that is held
    /// still.
    pub stiffness: f64,
    /// Its plastic curvature along its axis, across it and in twist. A column's rotation is the first of the three.
    deformation: Vector3<f64>,
    /// The same before the last step's momentum was added.
    plain: Vector3<f64>,
}

/// The direction in which a face yields: the gradient of its Wood and Armer moment, rounded off where twist is small.
fn flow(forces: &SectionForces, face: Face, twist_share: f64) -> Vector3<f64> {
    let (sign, twist) = (face.sign(), twist_share * forces.twist);
    let other = sign * forces.moment_across;
    // If the other direction is compressed by more than the twist, the twist counts as t²/|other|.
    let (across, in_twist) = match other + twist.abs() < 0.0 {
        true => ((twist / other).powi(2), -2.0 * twist / other),
        false => (0.0, twist.signum()),
    };
    // The gradient jumps where the twist changes sign, so a hinge in pure bending would twist to and fro.
    let rounding = (4.0 * twist.abs() / forces.moment.abs()).min(1.0);
    Vector3::new(sign, sign * across * rounding, twist_share * in_twist * rounding)
}

impl Moment<'_> {
    /// Its value with some residual forces, and the direction in which it yields.
    pub fn with(&self, case: &Case, residual: &FloorForces) -> (f64, Vector3<f64>) {
        match *self {
            Self::Section { index, face, ref elastic, twist_share } => {
                let added = residual.bending.get(index).copied().unwrap_or_default();
                let design = |forces: &SectionForces| {
                    wood_armer([forces.moment, forces.moment_across, twist_share * forces.twist])
                        [2 * face as usize]
                };
                let worst = largest(elastic.iter().map(|it| it.plus(1.0, added)), design)
                    .unwrap_or_default();
                (design(&worst), flow(&worst, face, twist_share))
            }
            Self::Column(column) => (
                column.elastic + column.added_by(case, residual),
                Vector3::x() * column.face.sign(),
            ),
        }
    }
}

impl<'a> Hinge<'a> {
    /// `spread` is how far to each side of its line a hinge in the slab is spread.
    pub fn new(case: &Case, moment: Moment<'a>, target: f64, limit: f64, spread: f64) -> Self {
        let zone = |line, boundary| HingeZone::new(case.problem(), line, spread, boundary);
        let (action, stiffness) = match moment {
            Moment::Section { index, face, .. } => {
                let section = &case.sections.bending[index];
                // A hinge at one face of a wall or a beam stays on that side of its axis.
                let boundary =
                    section.at_face.map(|face| (&case.supports().bodies[face.body], face.normal));
                let boundary = boundary
                    .filter(|(body, _)| !body.is_column_like)
                    .map(|(body, normal)| (body.axis.0, normal));
                let concrete = case.floor.materials.concrete;
                let inertia = case
                    .capacities
                    .bending(index)
                    .total(face.along(section.direction), |c| c.h.powi(3) / 12.0);
                let axis = section.direction.axis(case.file.rebar_angle);
                (
                    Action::Bend(zone(section.line, boundary), axis),
                    concrete.ec * inertia / (1.0 - concrete.poisson.powi(2)),
                )
            }
            // Its stiffness is measured.
            Moment::Column(column) => match case.perimeters[column.perimeter].place.source {
                Source::Column(support) => (Action::Rotate(support, -column.side), 0.0),
                _ => (Action::Bend(zone(column.line(), None), column.side), 0.0),
            },
        };
        Self {
            moment,
            action,
            target,
            limit,
            stiffness,
            deformation: Vector3::zeros(),
            plain: Vector3::zeros(),
        }
    }

    /// Adds some deformation of this hinge to that of the floor.
    pub fn apply(&self, amount: Vector3<f64>, floor: &mut Deformation) {
        match &self.action {
            Action::Bend(zone, axis) => floor.bend(zone, *axis, amount),
            Action::Rotate(support, way) => floor.rotate_column(*support, way * amount.x),
        }
    }

    pub fn deformation(&self) -> Vector3<f64> {
        self.deformation
    }

    /// Turns further if its `moment` is above its target, and back if it is below. `overlap` is the number of hinges
    /// that act on its zone, and `momentum` the share of the last step that is added again.
    pub fn step(&mut self, (moment, flow): (f64, Vector3<f64>), overlap: f64, momentum: f64) {
        // A plate is about half as stiff in twist as in bending.
        let stiffness =
            self.stiffness * overlap * (flow.xy().norm_squared() + flow.z * flow.z / 2.0);
        let change = (moment - self.target) / stiffness;
        let plain = match change > 0.0 {
            true => self.deformation + flow * change,
            false => {
                self.deformation * (1.0 + change * flow.norm() / self.deformation.norm()).max(0.0)
            }
        };
        let next = plain + (plain - self.plain) * momentum;
        // It never turns back past where it started.
        (self.deformation, self.plain) = (if next.dot(&plain) > 0.0 { next } else { plain }, plain);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_held_down_corner_yields_across_its_diagonal() {
        // Pure twist: the top hogs along the bars as much as it twists.
        let corner = SectionForces { twist: 5.0, ..SectionForces::default() };
        assert_eq!(flow(&corner, Face::Top, 1.0), Vector3::new(-1.0, 0.0, 1.0));
        // With 10 of sagging across, the design moment is −m + 5²/10.
        let span = SectionForces { moment_across: 10.0, ..corner };
        assert_eq!(flow(&span, Face::Top, 1.0), Vector3::new(-1.0, -0.25, 1.0));
    }

    #[test]
    fn a_hinge_in_pure_bending_does_not_twist() {
        let support = SectionForces { moment: -50.0, twist: 1e-6, ..SectionForces::default() };
        assert!((flow(&support, Face::Top, 1.0) + Vector3::x()).norm() < 1e-6);
    }
}
