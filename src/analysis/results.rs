//! What the analyses return. These names are the command line's JSON keys, in the file's units.

use super::Floor;
use crate::base::geometry::Point;
use crate::base::numeric::principal;
use crate::base::units::{Kind, Units, figures};
use crate::base::{Diagnostic, Refusal};
use crate::laws::Stage;
use crate::mesh::Mesh;
use crate::model::readings::{self, Reading};
use crate::plate::State;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How an analysis ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum End {
    /// All the load was carried. A curve never ends so.
    FullLoad,
    /// A mechanism formed: deflection grows with no more load.
    Collapse,
    /// The concrete crushed in a hinge.
    Crushing,
    /// The bars broke in a hinge.
    Rupture,
    /// A column or a load punched through, by the critical shear crack theory.
    Punching,
    /// The deflection reached its limit while the slab was still taking load.
    DeflectionLimit,
    /// The iteration did not settle, which says nothing about the slab's strength.
    NotConverged,
}

impl End {
    /// Whether the slab has reached its strength.
    pub fn is_failure(self) -> bool {
        !matches!(self, Self::FullLoad | Self::DeflectionLimit | Self::NotConverged)
    }

    /// The ending in a word or two.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::FullLoad => "Full load",
            Self::Collapse => "Collapse",
            Self::Crushing => "Crushing",
            Self::Rupture => "Bars break",
            Self::Punching => "Punching",
            Self::DeflectionLimit => "Stopped",
            Self::NotConverged => "Not converged",
        }
    }

    /// The ending in words.
    pub fn describe(self) -> &'static str {
        match self {
            Self::FullLoad => "the full load is carried",
            Self::Collapse => "collapse: a mechanism has formed",
            Self::Crushing => "the concrete crushes",
            Self::Rupture => "the bars break",
            Self::Punching => "the slab punches",
            Self::DeflectionLimit => "stopped at the deflection limit, before failure",
            Self::NotConverged => "the analysis did not converge; this is not a collapse load",
        }
    }
}

/// One state on a load-deflection curve.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Row {
    /// The multiple of the scaled loads.
    pub factor: f64,
    /// The total scaled downward load, kN.
    pub load: f64,
    /// At each gauge, mm.
    pub deflections: Vec<f64>,
    /// The deflection of largest size, with its sign, mm.
    pub max_deflection: f64,
}

impl Row {
    pub(crate) fn new(floor: &Floor, factor: f64, load: f64, state: &State) -> Self {
        let shape = state.shape(floor.mesh());
        let deflections = floor.file.gauges.iter().map(|&gauge| shape.deflection(gauge)).collect();
        Self {
            factor,
            load: Kind::Force.to_file(load),
            deflections,
            max_deflection: shape.extreme().0,
        }
    }

    /// The total load in N for a factor of one, unless there is none, as with edge moments.
    pub(crate) fn unit_load(&self) -> Option<f64> {
        Some(Kind::Force.to_engine(self.load) / self.factor)
            .filter(|load| load.is_finite() && load.abs() > 1e-6)
    }

    /// The deflection at the first gauge, or failing that the largest.
    pub(crate) fn gauged(&self) -> f64 {
        self.deflections.first().copied().unwrap_or(self.max_deflection)
    }

    /// Interpolates between this row, at `t` = 0, and another, at 1.
    pub(super) fn towards(&self, other: &Self, t: f64) -> Self {
        let mix = |a: f64, b: f64| a + t * (b - a);
        Self {
            factor: mix(self.factor, other.factor),
            load: mix(self.load, other.load),
            deflections: self
                .deflections
                .iter()
                .zip(&other.deflections)
                .map(|(&a, &b)| mix(a, b))
                .collect(),
            max_deflection: mix(self.max_deflection, other.max_deflection),
        }
    }
}

/// A load-deflection curve.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Curve {
    /// From factor 0. Straight lines between rows are good to 1 %.
    pub curve: Vec<Row>,
    /// Where a section has first cracked, over half of its width.
    pub first_crack: Option<Row>,
    /// Where the bars of a section have first yielded, likewise.
    pub first_yield: Option<Row>,
    /// The greatest load, if the curve went on to failure.
    pub peak: Option<Row>,
    /// The greatest load within a deflection of span/50, if the curve gets so far or fails.
    pub usable: Option<Row>,
    /// Why the curve stops.
    pub end: End,
    /// Load against rotation at each place that could punch.
    pub rotations: Vec<super::punch::Rotations>,
    /// Warnings about the model and the result.
    pub warnings: Vec<Diagnostic>,
}

impl Curve {
    /// Reads a measured curve from CSV, as multiples of this curve's loads. Columns are found by
    /// their headings; without any, deflection in mm comes first and total load in kN second.
    /// Either may count upward or downward.
    ///
    /// # Errors
    /// If the table cannot be read in just one way.
    pub fn read_measured(&self, text: &str) -> Result<Vec<Reading>, Refusal> {
        let last = self.curve.last();
        readings::read(
            text,
            last.and_then(Row::unit_load),
            last.map_or(1.0, Row::gauged),
            Units::Si,
        )
    }

    /// The load factor at which the first gauge, or failing that the slab, reaches a deflection.
    pub fn factor_at(&self, deflection: f64) -> Option<f64> {
        self.curve.windows(2).find_map(|pair| {
            let (from, to) = (pair[0].gauged(), pair[1].gauged());
            let t = (deflection - from) / (to - from);
            (0.0..=1.0).contains(&t).then(|| pair[0].factor + t * (pair[1].factor - pair[0].factor))
        })
    }
}

/// One face of the slab at a place.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct FaceResult {
    /// Whether the face is uncracked, cracked or yielded.
    pub state: Stage,
    /// The direction in which cracks run, in degrees anticlockwise from x, from 0 to 180.
    pub crack_angle: Option<f64>,
    /// In the bars' x and y, at a crack if there is one, MPa.
    pub steel_stress: [f64; 2],
}

/// The results at one place.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PointResult {
    /// The place, mm.
    pub at: [f64; 2],
    /// Downward, mm.
    pub deflection: f64,
    /// `[mx, my, mxy]`, kNm/m.
    pub moments: [f64; 3],
    /// `[vx, vy]`, kN/m.
    pub shears: [f64; 2],
    /// The underside.
    pub bottom: FaceResult,
    /// The upper side.
    pub top: FaceResult,
}

impl PointResult {
    pub(crate) fn new(mesh: &Mesh, state: &State, p: Point) -> Self {
        let ((fit, at), condition) = (state.fit_at(mesh, p), state.condition_at(mesh, p));
        let [bottom, top] = [0, 1].map(|face| {
            let (state, (opening, _, normal)) =
                (condition.face_stage(face), principal(condition.opening[face].map(f64::from)));
            let is_open = state > Stage::Uncracked && opening > 0.0;
            let steel_stress = [0, 1].map(|i| condition.steel_stress[2 * face + i].into());
            FaceResult {
                state,
                crack_angle: is_open.then(|| (normal.to_degrees() + 90.0) % 180.0),
                steel_stress,
            }
        });
        Self {
            at: p.into(),
            deflection: state.shape(mesh).deflection(p),
            moments: fit.moments(at).map(|m| Kind::MomentPerWidth.to_file(m)),
            shears: fit.shears(at).into(),
            bottom,
            top,
        }
    }
}

/// What one support carries.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Reaction {
    /// The support's name, or one made from its type and number.
    pub name: String,
    /// Upward, kN. Zero for a beam or a line of symmetry.
    pub force: f64,
    /// A column's moments, positive as the slab slopes down towards +x and +y, kNm. Zero for other supports.
    pub moments: [f64; 2],
}

impl Reaction {
    pub(crate) fn all(file: &crate::model::ModelFile, state: &State) -> Vec<Self> {
        let reaction = |(index, taken): (usize, &nalgebra::Vector3<f64>)| Self {
            name: file.support_name(index),
            force: Kind::Force.to_file(taken.x) + 0.0,
            moments: [taken.y, taken.z].map(|m| Kind::Moment.to_file(m) + 0.0),
        };
        state.reactions.iter().enumerate().map(reaction).collect()
    }
}

/// The slab under its full load. If it cannot carry that, there are no deflections or moments.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Solution {
    /// [`End::FullLoad`], or why the load was not reached.
    pub end: End,
    /// The share of the load that was reached.
    pub factor: f64,
    /// At each gauge, mm.
    pub deflections: Vec<f64>,
    /// `[mx, my, mxy]` at each gauge, kNm/m.
    pub moments: Vec<[f64; 3]>,
    /// Everything at each gauge.
    pub gauges: Vec<PointResult>,
    /// The deflection of largest size, with its sign, mm.
    pub max_deflection: Option<f64>,
    /// Its place, mm.
    pub max_deflection_at: Option<[f64; 2]>,
    /// Downward, kN.
    pub total_load: f64,
    /// Upward, kN.
    pub total_reaction: Option<f64>,
    /// One for each support, in the model's order.
    pub reactions: Vec<Reaction>,
    /// The total forces across each of the model's cuts.
    pub cuts: Vec<super::cuts::CutTotals>,
    /// The size of the system of equations.
    pub unknowns: usize,
    /// The side of an ordinary element, mm.
    pub mesh_size: f64,
    /// Warnings about the model and the result.
    pub warnings: Vec<Diagnostic>,
}

impl Solution {
    pub(crate) fn new(floor: &Floor, outcome: Result<(State, Vec<Diagnostic>), Curve>) -> Self {
        let (state, end, factor, warnings) = match outcome {
            Ok((state, mut warnings)) => {
                warnings.extend(
                    super::PunchingMonitor::new(floor, floor.can_punch()).warnings(&state, 1.0),
                );
                (Some(state), End::FullLoad, 1.0, warnings)
            }
            Err(Curve { curve, end, mut warnings, .. }) => {
                let factor = curve.last().map_or(0.0, |row| row.factor);
                let message =
                    format!("at {} % of the load, {}", figures(100.0 * factor, 3), end.describe());
                let hint = match end {
                    End::NotConverged => "try another mesh size",
                    _ => "add steel or thickness, or reduce the load",
                };
                warnings.insert(0, Diagnostic::new("load_not_reached", "loads", message, hint));
                (None, end, factor, warnings)
            }
        };
        let (mesh, state) = (floor.mesh(), state.as_ref());
        let at_gauges =
            |state| floor.file.gauges.iter().map(|&p| PointResult::new(mesh, state, p)).collect();
        let gauges: Vec<PointResult> = state.map_or_else(Vec::new, at_gauges);
        let reactions = state.map_or_else(Vec::new, |state| Reaction::all(floor.file, state));
        let lines: Vec<_> = floor.file.cuts.iter().map(|cut| (cut.from, cut.to)).collect();
        let extreme = state.map(|state| state.shape(mesh).extreme());
        Self {
            end,
            factor,
            deflections: gauges.iter().map(|gauge| gauge.deflection).collect(),
            moments: gauges.iter().map(|gauge| gauge.moments).collect(),
            gauges,
            max_deflection: extreme.map(|extreme| extreme.0),
            max_deflection_at: extreme.map(|extreme| extreme.1.into()),
            total_load: Kind::Force.to_file(floor.all_loads().total()),
            total_reaction: state.map(|_| reactions.iter().map(|reaction| reaction.force).sum()),
            reactions,
            cuts: state.map_or_else(Vec::new, |state| floor.cuts(state, 1.0, &lines)),
            unknowns: floor.plate.pattern.unknowns(),
            mesh_size: mesh.size,
            warnings,
        }
    }
}

/// The same slab on two meshes, the second with elements of half the size.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct MeshCheck {
    /// The side of an ordinary element on each, mm.
    pub mesh_sizes: [f64; 2],
    /// The unknowns on each.
    pub unknowns: [usize; 2],
    /// The largest deflection on each, mm, if the load was carried.
    pub max_deflections: [Option<f64>; 2],
    /// The finer mesh's deflection over the coarser one's, less one.
    pub change: Option<f64>,
}

impl MeshCheck {
    pub(super) fn new(both: [Solution; 2]) -> Self {
        let max_deflections @ [coarse, fine] =
            both.each_ref().map(|solution| solution.max_deflection);
        Self {
            mesh_sizes: both.each_ref().map(|solution| solution.mesh_size),
            unknowns: both.each_ref().map(|solution| solution.unknowns),
            max_deflections,
            change: coarse
                .zip(fine)
                .map(|(coarse, fine)| if fine == coarse { 0.0 } else { fine / coarse - 1.0 }),
        }
    }
}
