//! Punching along a curve: each column's load and rotation, against the failure criterion.

use super::Floor;
use crate::base::Diagnostic;
use crate::base::Face;
use crate::base::units::Kind;
use crate::floor::joints::{Place, Source};
use crate::plate::State;
use crate::punching::crack_theory::{Criterion, Theory};
use crate::punching::{Eccentricity, Joint};
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The load and rotation at one column or loaded area, along a curve.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Rotations {
    /// The column's name, or the load's number.
    pub name: String,
    /// `[rotation in radians, shear, the mean criterion, the Model Code's criterion]`, forces in kN
    /// on the whole joint. The Model Code's has its partial factors, unless `fcm` is given.
    pub rows: Vec<[f64; 4]>,
}

/// Follows the joints that can punch: columns, and loads that have a loaded area.
pub struct PunchingMonitor<'a> {
    floor: &'a Floor<'a>,
    /// Each with its joint for tension at the bottom and at the top.
    places: Vec<(Place, [Result<Joint, String>; 2])>,
}

impl<'a> PunchingMonitor<'a> {
    pub fn new(floor: &'a Floor<'a>, is_enabled: bool) -> Self {
        let file = floor.file;
        let has_size = |place: &Place| {
            matches!(place.source, Source::Column(_) if !place.is_framed)
                || matches!(place.source, Source::Load { is_followed: true, .. })
        };
        let all =
            floor.structure.joints.iter().filter(|place| is_enabled && has_size(place)).cloned();
        let all = all.flat_map(|mut place| {
            // The criterion takes the whole reaction, and so the whole perimeter.
            place.site.others.clear();
            let drops = place.drop_panels(file, &*floor.basis.design).into_iter().enumerate().map(
                |(i, drop)| {
                    let number = if i == 0 { String::new() } else { format!(" {}", i + 1) };
                    Place { name: format!("{} drop{number}", drop.name), ..drop }
                },
            );
            [place].into_iter().chain(drops)
        });
        let section = &|p, h| floor.structure.bars.section(p, h);
        let places = all.map(|place| {
            let joints = Face::BOTH.map(|face| {
                let factors =
                    crate::punching::Factors::new(&file.national, file.concrete.fcm.is_some());
                Ok(Joint { factors, ..place.joint(file, face, section)? })
            });
            (place, joints)
        });
        Self { floor, places: places.collect() }
    }

    /// The upward force on the whole joint, and its moments.
    fn action(place: &Place, state: &State, factor: f64) -> Vector3<f64> {
        place.whole(match &place.source {
            Source::Column(index) => state.reactions[*index],
            Source::Load { forces, .. } => Vector3::x() * -forces.iter().sum::<f64>() * factor,
            Source::Prop | Source::Pier | Source::Wall { .. } => Vector3::zeros(),
        })
    }

    /// A joint's rotation, shear and resistance by each theory, or why they cannot be found.
    fn evaluate(
        &self,
        index: usize,
        state: &State,
        factor: f64,
        theories: &[Theory],
    ) -> Result<(f64, f64, Vec<f64>), String> {
        let (place, joints) = &self.places[index];
        let action = Self::action(place, state, factor);
        let mut joint = joints[usize::from(action.x > 0.0)].clone()?;
        joint.eccentricity = Eccentricity::Offset(
            action.fixed_rows::<2>(1) / action.x.abs().max(1.0).copysign(action.x),
        );
        let psi = place.rotation(
            self.floor.mesh(),
            state,
            joint.r_s.max(2.0 * joint.d),
            action.x.signum(),
        );
        let resistances =
            theories.iter().map(|&theory| Ok(Criterion::new(&joint, theory)?.at(psi)));
        Ok((psi, action.x.abs(), resistances.collect::<Result<_, String>>()?))
    }

    /// The greatest share of its resistance that any place uses, and that place's index.
    pub fn worst(&self, state: &State, factor: f64) -> (f64, usize) {
        let used = |index| {
            self.evaluate(index, state, factor, &[Theory::Mean])
                .map_or(0.0, |(_, shear, resistance)| shear / resistance[0])
        };
        crate::base::numeric::largest(
            (0..self.places.len()).map(|index| (used(index), index)),
            |x| x.0,
        )
        .unwrap_or((0.0, 0))
    }

    pub fn start(&self) -> Vec<Rotations> {
        self.places
            .iter()
            .map(|place| Rotations { name: place.0.name.clone(), rows: Vec::new() })
            .collect()
    }

    pub fn record(&self, curves: &mut [Rotations], state: &State, factor: f64) {
        for (index, curve) in curves.iter_mut().enumerate() {
            if let Ok((psi, shear, resistances)) =
                self.evaluate(index, state, factor, &[Theory::Mean, Theory::ModelCode(4)])
            {
                let [shear, mean, code] =
                    [shear, resistances[0], resistances[1]].map(|force| Kind::Force.to_file(force));
                curve.rows.push([psi, shear, mean, code]);
            }
        }
    }

    /// Warns of a joint that punches in this state, and of one that cannot be assessed.
    pub fn warnings(&self, state: &State, factor: f64) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        let unknown = (0..self.places.len()).find_map(|index| {
            Some((index, self.evaluate(index, state, factor, &[Theory::Mean]).err()?))
        });
        if let Some((index, reason)) = unknown.filter(|_| factor > 0.0) {
            let place = &self.places[index].0;
            let message = format!("punching is not followed at {}: {reason}", place.name);
            warnings.push(
                Diagnostic::new(
                    "punching_unknown",
                    "supports",
                    message,
                    "the slab may punch at a lower load than is shown",
                )
                .at(place.site.centre),
            );
        }
        if let (0.99.., index) = self.worst(state, factor) {
            let place = &self.places[index].0;
            let message =
                format!("the slab punches at {}, by the critical shear crack theory", place.name);
            warnings.push(
                Diagnostic::new(
                    "punches",
                    "supports",
                    message,
                    "add studs, depth or a larger column to raise that load",
                )
                .at(place.site.centre),
            );
        }
        warnings
    }
}
