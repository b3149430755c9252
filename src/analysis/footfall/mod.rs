//! Vibration under footfall: the floor's modes, and its response factor. docs/footfall.md gives the method.

mod dynamic;
mod response;

pub use dynamic::Settings;

use super::Floor;
use crate::base::geometry::Point;
use crate::base::numeric::largest;
use crate::base::units::{POUND, Units, figures};
use crate::base::{Diagnostic, Figure, Refusal};
use crate::codes::ccip016;
use crate::mesh::Mesh;
use crate::model::{Model, ModelFile, Restraint};
use crate::plate::mass::{GRAVITY, Mass};
use crate::plate::modes::{self, MAX_MODES, NoModes};
use faer::Mat;
use response::{Excitation, Walking};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The engine's unit of mass, N·s²/mm, in kg.
const KILOGRAMS: f64 = 1e3;
/// The first harmonic of walking can reach a floor below this frequency, Hz.
const LOW_FREQUENCY: f64 = 3.0;

/// One natural mode of a floor.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Mode {
    /// Hz.
    pub frequency: f64,
    /// For a shape whose greatest deflection is 1, kg.
    pub modal_mass: f64,
    /// Where its deflection is greatest, mm.
    pub at: [f64; 2],
}

impl Mode {
    /// The modal mass in tonnes, or as a weight in kips.
    pub(crate) fn mass_text(&self, units: Units) -> String {
        match units {
            Units::Si => format!("{} t", figures(self.modal_mass / KILOGRAMS, 3)),
            Units::Us => {
                format!("{} kip", figures(self.modal_mass / KILOGRAMS * GRAVITY / (1e3 * POUND), 3))
            }
        }
    }
}

/// The response to a person who walks at one place. A response factor of 1 can just be felt.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct FootfallResponse {
    /// The place, mm.
    pub at: [f64; 2],
    /// The resonant response factor, at the worst pace.
    pub resonant: f64,
    /// That pace, Hz.
    pub pace: f64,
    /// The impulsive response factor, at the fastest pace.
    pub impulsive: f64,
    /// The RMS velocity of the impulsive response, mm/s.
    pub velocity: f64,
    /// The greater of the two factors.
    pub response: f64,
}

/// A floor's vibration under footfall, by the method of CCIP-016.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Footfall {
    /// Every mode up to 15 Hz, or up to twice the first frequency if that is more.
    pub modes: Vec<Mode>,
    /// The greatest response factor anywhere on the floor.
    pub response: f64,
    /// The place where it occurs, with its parts.
    pub worst: FootfallResponse,
    /// The limit on the response factor, if the file gives one or a use that sets one.
    pub limit: Option<f64>,
    /// At each of the file's gauges.
    pub gauges: Vec<FootfallResponse>,
    /// The mass of the whole floor, kg.
    pub mass: f64,
    /// Every setting used, and whether it was given or is a default.
    pub settings: Vec<Figure>,
    /// Warnings about the model and the result.
    pub warnings: Vec<Diagnostic>,
}

/// A floor's modes, from which its response at any place follows.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct ModalModel {
    pub mesh: Mesh,
    pub frequencies: Vec<f64>,
    /// The nodal deflections of each mode, for a modal mass of 1.
    pub shapes: Vec<Vec<f32>>,
    walking: Walking,
}

/// The result, with what its drawings need.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct FootfallMap {
    pub result: Footfall,
    pub modal: ModalModel,
    /// The response factor at each node.
    pub factors: Vec<f64>,
}

impl ModalModel {
    /// The deflection of some modes at a place.
    pub fn shapes_at(&self, modes: std::ops::Range<usize>, p: Point) -> Vec<f64> {
        let element = self.mesh.locate(p);
        let (nodes, weights) =
            (self.mesh.rim_of(element), self.mesh.shape.values(self.mesh.local(element, p)));
        let at = |shape: &Vec<f32>| {
            nodes.iter().zip(weights).map(|(&i, w)| f64::from(shape[i]) * w).sum()
        };
        self.shapes[modes].iter().map(at).collect()
    }

    fn excitation(&self) -> Excitation {
        Excitation::new(&self.frequencies, &self.walking)
    }

    pub fn responses_at(&self, places: &[Point]) -> Vec<FootfallResponse> {
        let count = self.shapes.len();
        let shapes: Vec<_> = places.iter().map(|&p| self.shapes_at(0..count, p)).collect();
        let shapes = Mat::from_fn(places.len(), count, |place, mode| shapes[place][mode]);
        let responses = self.excitation().responses(shapes.as_ref()).into_iter().zip(places);
        let result = |(found, &at): (response::Response, &Point)| FootfallResponse {
            at: at.into(),
            resonant: found.resonant,
            pace: found.pace,
            impulsive: found.impulsive,
            velocity: found.velocity,
            response: found.factor(),
        };
        responses.map(result).collect()
    }

    /// Points of (pace, resonant response factor) at a place.
    pub fn against_pace(&self, p: Point) -> Vec<Point> {
        let excitation = self.excitation();
        let factors = excitation.against_pace(&self.shapes_at(0..self.shapes.len(), p));
        excitation
            .paces
            .iter()
            .zip(factors)
            .map(|(&pace, factor)| Point::new(pace, factor))
            .collect()
    }

    /// The node at which nodal values are greatest, and a fine grid of places in the elements around it.
    /// The true peak lies among them.
    fn places_near_peak(&self, value: impl Fn(usize) -> f64) -> Vec<Point> {
        const DIVISIONS: u8 = 8;
        let mesh = &self.mesh;
        let peak = mesh.nodes[largest(0..mesh.nodes.len(), |&node| value(node)).unwrap_or(0)];
        let grid = (0..=DIVISIONS).flat_map(|i| (0..=DIVISIONS - i).map(move |j| (i, j)));
        let grid = grid.map(|(i, j)| Point::new(i.into(), j.into()) / f64::from(DIVISIONS));
        let in_element = |element: usize| {
            let (origin, jacobian) = mesh.frame(element);
            grid.clone().map(move |local| origin + jacobian * local)
        };
        let around = mesh.elements_near(peak, 1e-6 * mesh.size).into_iter().flat_map(in_element);
        std::iter::once(peak).chain(around).collect()
    }

    fn mode(&self, index: usize) -> Mode {
        let places = self.places_near_peak(|node| self.shapes[index][node].abs().into());
        let samples = places.into_iter().map(|p| (self.shapes_at(index..index + 1, p)[0].abs(), p));
        let (peak, at) = largest(samples, |sample| sample.0).unwrap_or_default();
        Mode {
            frequency: self.frequencies[index],
            modal_mass: KILOGRAMS / (peak * peak),
            at: at.into(),
        }
    }
}

/// A line of symmetry would drop the antisymmetric modes and halve the modal masses.
fn refuse_symmetry(file: &ModelFile) -> Result<(), Diagnostic> {
    let mirror = file.supports.iter().position(|s| s.restraint() == Some(Restraint::Symmetry));
    mirror.map_or(Ok(()), |index| {
        let message = "a line of symmetry leaves out half of the floor's modes";
        let field = format!("supports[{index}]");
        Err(Diagnostic::new("footfall_symmetry", field, message, "model the whole floor"))
    })
}

fn explain_no_modes(reason: NoModes) -> Diagnostic {
    match reason {
        NoModes::NotConverged => {
            let message = "the search for the floor's modes did not converge";
            Diagnostic::new("not_converged", "analysis.mesh_size", message, "try another mesh size")
        }
        NoModes::TooMany(count) => {
            let message = format!(
                "the floor has {count} modes that matter, and at most {MAX_MODES} can be found"
            );
            Diagnostic::new("too_many_modes", "slab", message, "model a part of the floor")
        }
    }
}

fn low_frequency_warning(first: &Mode) -> Option<Diagnostic> {
    let message = format!(
        "the first frequency is only {} Hz, so the floor can resonate with the pace itself",
        figures(first.frequency, 3)
    );
    let hint = "stiffen it to at least 3 Hz: groups of people and jumping are not covered";
    (first.frequency < LOW_FREQUENCY).then(|| {
        Diagnostic::new("low_frequency", "slab.thickness", message, hint).at(first.at.into())
    })
}

/// Finds a floor's modes and its response everywhere.
pub fn analyse(model: &Model) -> Result<FootfallMap, Refusal> {
    refuse_symmetry(&model.file)?;
    let settings = Settings::of(&model.file);
    let model = dynamic::model(model, &settings);
    let floor = Floor::new(&model, 1.0)?;
    let (weight, note) = dynamic::weight(&floor, &settings);
    let mass = Mass::new(floor.mesh(), &weight);
    if mass.total() <= 0.0 {
        let hint = "give the concrete a unit weight, or add a dead load";
        return Err(Diagnostic::new(
            "no_mass",
            "concrete.unit_weight",
            "the floor has no mass",
            hint,
        )
        .into());
    }
    let cut_off = |first: f64| ccip016::RESONANT_MODES.max(ccip016::IMPULSIVE_MODES * first);
    let found = modes::find(&floor.plate, &dynamic::stiffness(&floor, &settings)?, &mass, cut_off)
        .map_err(explain_no_modes)?;
    let column = |mode: usize| found.shapes.col_as_slice(mode).iter().map(|&w| w as f32).collect();
    let modal = ModalModel {
        mesh: floor.mesh().clone(),
        shapes: (0..found.frequencies.len()).map(column).collect(),
        frequencies: found.frequencies,
        walking: settings.walking,
    };
    let at_nodes = modal.excitation().responses(found.shapes.as_ref());
    let factors: Vec<f64> = at_nodes.iter().map(response::Response::factor).collect();
    let places = [model.file.gauges.clone(), modal.places_near_peak(|node| factors[node])].concat();
    let responses = modal.responses_at(&places);
    let worst = largest(&responses, |found| found.response).unwrap_or(&responses[0]).clone();
    let modes: Vec<Mode> = (0..modal.shapes.len()).map(|index| modal.mode(index)).collect();
    let own = [note, low_frequency_warning(&modes[0])].into_iter().flatten();
    let result = Footfall {
        response: worst.response,
        limit: settings.limit,
        gauges: responses[..model.file.gauges.len()].to_vec(),
        mass: KILOGRAMS * mass.total(),
        settings: settings.used.into_iter().map(|setting| setting.1).collect(),
        warnings: model.warnings.iter().cloned().chain(own).collect(),
        modes,
        worst,
    };
    Ok(FootfallMap { result, modal, factors })
}

impl Model {
    /// The floor's modes, and its response to one person walking.
    ///
    /// # Errors
    /// If the model cannot be meshed, is a mechanism, has a line of symmetry or no mass, or if its modes
    /// cannot all be found.
    pub fn footfall(&self) -> Result<Footfall, Refusal> {
        Ok(analyse(self)?.result)
    }
}
