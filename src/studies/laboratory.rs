//! Fibre analysis of a section: moment-curvature under axial force, the P-M diagram, and envelopes of deformation
//! \[Litton 1979\].
//!
//! Here compression is positive, y runs up from the centroid, and a fibre's strain is ε + φ·y.

use crate::base::numeric::{interpolate, root};
use crate::base::units::{Kind, figures};
use crate::base::{Diagnostic, Refusal};
use crate::laws::{chen, concrete};
use crate::model::{Code, Compression, CrossSection, SectionFile};
use crate::section::{Bars, Concrete, Materials, Steel, Strip, Tension};
use schemars::JsonSchema;
use serde::Serialize;
use std::f64::consts::{PI, TAU};

const FIBRES: u16 = 240;
/// The strain at the top of the parabola.
const PEAK_STRAIN: f64 = 0.002;
/// The seven ratios of axial strain to curvature in \[Litton 1979\], divided by that section's depth of 39.37 in.
pub const RATIOS: [f64; 7] =
    [f64::INFINITY, 15.0 / 39.37, 5.0 / 39.37, 0.0, -5.0 / 39.37, -15.0 / 39.37, f64::NEG_INFINITY];

/// A section's deformation and the forces that go with it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct SectionState {
    /// The strain at the centroid, compression positive.
    pub strain: f64,
    /// The curvature, sagging positive, in 10⁻⁶/mm.
    pub curvature: f64,
    /// The axial force, compression positive, kN.
    pub axial: f64,
    /// The moment about the centroid of the concrete, kNm.
    pub moment: f64,
}

/// The yield and ultimate states at one ratio of axial strain to curvature.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Ductility {
    /// The height of the neutral axis above the centroid, mm. There is none in pure tension or compression.
    pub neutral_axis: Option<f64>,
    /// The state in which a bar yields in tension, or the concrete reaches its strength.
    pub first_yield: SectionState,
    /// The state in which the concrete crushes or a bar ruptures.
    pub ultimate: SectionState,
    /// The ultimate deformation divided by that at first yield.
    pub ductility: f64,
}

/// The results of a section's fibre analysis.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Laboratory {
    /// The sagging moment-curvature curve under the file's axial force, up to the ultimate state.
    pub moment_curvature: Vec<SectionState>,
    /// The state in which the bottom cracks, if the concrete's tension is counted.
    pub first_crack: Option<SectionState>,
    /// The state in which the lowest bars yield, if they do.
    pub first_yield: Option<SectionState>,
    /// The balanced state, in which the top crushes just as the lowest bars yield.
    pub balanced: SectionState,
    /// A closed loop of the states at first yield.
    pub yield_envelope: Vec<SectionState>,
    /// A closed loop of the ultimate states. Its forces are the P-M diagram.
    pub ultimate_envelope: Vec<SectionState>,
    /// The ductility at each of seven ratios, from pure tension to pure compression.
    pub ratios: Vec<Ductility>,
    /// The biaxial strength envelope that the layered method fits to Kupfer's tests, as a closed loop of stresses
    /// divided by fc, tension positive.
    pub kupfer: Vec<[f64; 2]>,
    /// Chen and Chen's biaxial strength envelope, in the same form.
    pub chen: Vec<[f64; 2]>,
    /// Warnings about the analysis.
    pub warnings: Vec<Diagnostic>,
}

/// A section divided into horizontal fibres of concrete, with its bars.
pub struct Fibres {
    /// The overall depth.
    pub height: f64,
    /// Each fibre's height above the centroid, and its area. The bars are listed in the same way.
    concrete: Vec<(f64, f64)>,
    bars: Vec<(f64, f64)>,
    pub materials: Materials,
    compression: Compression,
    tension: Tension,
    is_gross: bool,
}

impl Fibres {
    pub fn new(file: &SectionFile) -> Self {
        let (shape, width) = (&file.section, file.section.width.unwrap_or(1e3));
        let mut materials = Materials {
            concrete: Concrete::new(&file.concrete, Code::Ec2),
            steel: Steel::new(&file.steel),
        };
        materials.concrete.ecu = shape.crushing_strain.unwrap_or(materials.concrete.ecu);
        let height = shape.radius.map_or(shape.depth, |radius| 2.0 * (radius + shape.depth));
        let chord = |radius: f64, y: f64| 2.0 * (radius * radius - y * y).max(0.0).sqrt();
        let fibre = |i: u16| {
            let y = height * ((f64::from(i) + 0.5) / f64::from(FIBRES) - 0.5);
            (
                y,
                height / f64::from(FIBRES)
                    * shape
                        .radius
                        .map_or(width, |radius| chord(height / 2.0, y) - chord(radius, y)),
            )
        };
        let count = if shape.radius.is_some() { 37 } else { 1 };
        let bars = shape.bars.iter().flat_map(|row| {
            // A ring's bars are lumped in pairs, with one at the very top and bottom.
            let share = move |i: u8| {
                if count == 1 {
                    1.0
                } else if i.is_multiple_of(36) {
                    1.0 / 72.0
                } else {
                    1.0 / 36.0
                }
            };
            (0..count).map(move |i| {
                ((height / 2.0 - row.depth) * (PI * f64::from(i) / 36.0).cos(), row.area * share(i))
            })
        });
        let perimeter = shape.radius.map_or(width, |radius| TAU * (radius + shape.depth / 2.0));
        let per_width = |row: &crate::model::BarRow| Bars {
            area: row.area / perimeter,
            depth: row.depth,
            diameter: None,
            own: row.depth >= shape.depth / 2.0,
        };
        let strip = Strip {
            flange: None,
            h: shape.depth,
            bars: shape.bars.iter().map(per_width).collect(),
        };
        Self {
            height,
            concrete: (0..FIBRES).map(fibre).collect(),
            bars: bars.collect(),
            tension: if shape.tension { Tension::new(&[strip], &materials) } else { Tension::NONE },
            materials,
            compression: shape.compression,
            is_gross: shape.gross,
        }
    }

    fn stress(&self, strain: f64) -> f64 {
        let Concrete { fc, ec, .. } = self.materials.concrete;
        match self.compression {
            _ if strain < 0.0 => -ec * self.tension.at(-strain).0,
            Compression::Plateau => fc.min(ec * strain),
            Compression::Parabola => fc * (1.0 - (1.0 - strain / PEAK_STRAIN).max(0.0).powi(2)),
            Compression::Falling => {
                fc * interpolate(
                    &[(0.0, 0.0), (6e-4, 0.48), (1e-3, 0.717), (2e-3, 1.0), (3e-3, 0.65)],
                    strain,
                )
            }
        }
    }

    /// The axial force and the moment.
    fn forces(&self, strain: f64, curvature: f64) -> (f64, f64) {
        let at = |y: f64| strain + curvature * y;
        let bar = |e: f64| {
            self.materials.steel.stress(e) - if self.is_gross { 0.0 } else { self.stress(e) }
        };
        let forces = self.concrete.iter().map(|&(y, area)| (y, area * self.stress(at(y))));
        let all = forces.chain(self.bars.iter().map(|&(y, area)| (y, area * bar(at(y)))));
        all.fold((0.0, 0.0), |(axial, moment), (y, force)| (axial + force, moment + force * y))
    }

    pub fn state(&self, strain: f64, curvature: f64) -> SectionState {
        let (axial, moment) = self.forces(strain, curvature);
        SectionState {
            strain,
            curvature: Kind::Curvature.to_file(curvature),
            axial: Kind::Force.to_file(axial),
            moment: Kind::Moment.to_file(moment),
        }
    }

    /// The greatest compressive strain in the concrete, and the greatest tensile strain in a bar.
    fn extremes(&self, strain: f64, curvature: f64) -> (f64, f64) {
        (
            strain + curvature.abs() * self.height / 2.0,
            self.bars
                .iter()
                .map(|bar| -strain - curvature * bar.0)
                .fold(f64::NEG_INFINITY, f64::max),
        )
    }

    /// The deformation as a fraction of that at first yield, and of that at the ultimate state.
    fn used(&self, strain: f64, curvature: f64) -> [f64; 2] {
        let (Materials { concrete, steel }, (shortening, stretching)) =
            (self.materials, self.extremes(strain, curvature));
        let peak = if self.compression == Compression::Plateau {
            concrete.fc / concrete.ec
        } else {
            PEAK_STRAIN
        };
        [(peak.min(concrete.ecu), steel.yield_strain()), (concrete.ecu, steel.eu)]
            .map(|(a, b)| (shortening / a).max(stretching / b))
    }

    /// A strain and a curvature in one of the [`RATIOS`], at an arbitrary scale.
    pub fn direction(&self, ratio: f64) -> (f64, f64) {
        if ratio.is_finite() { (-ratio, 1.0 / self.height) } else { (-ratio.signum(), 0.0) }
    }

    /// The yield and ultimate states that are reached by scaling a strain and a curvature together.
    fn limits(&self, (strain, curvature): (f64, f64)) -> [SectionState; 2] {
        self.used(strain, curvature).map(|used| self.state(strain / used, curvature / used))
    }

    /// The closed loops of the states at first yield and of the ultimate states.
    fn envelopes(&self) -> (Vec<SectionState>, Vec<SectionState>) {
        // The points are spaced by the depth of the neutral axis, since the forces vary smoothly with it.
        let depths =
            (1..=60).map(|i| (f64::from(i) / 50.0).powi(2)).chain([1.7, 2.2, 3.0, 5.0, 12.0]);
        let sagging: Vec<f64> =
            [-2.0, -0.5, -0.1, 0.0].into_iter().chain(depths).map(|x| 0.5 - x).collect();
        let hogging = sagging.iter().rev().map(|&ratio| (-ratio, -1.0 / self.height));
        let ends = [(-1.0, 0.0), (1.0, 0.0)];
        let around = [ends[0]]
            .into_iter()
            .chain(sagging.iter().map(|&ratio| self.direction(ratio)))
            .chain([ends[1]])
            .chain(hogging)
            .chain([ends[0]]);
        around.map(|direction| self.limits(direction).into()).unzip()
    }

    fn ductility(&self, ratio: f64) -> Ductility {
        let ([first_yield, ultimate], (strain, curvature)) =
            (self.limits(self.direction(ratio)), self.direction(ratio));
        let [at_yield, at_ultimate] = self.used(strain, curvature);
        Ductility {
            neutral_axis: ratio.is_finite().then_some(ratio * self.height),
            first_yield,
            ultimate,
            ductility: at_yield / at_ultimate,
        }
    }

    /// The height of the lowest bar above the centroid.
    fn lowest_bar(&self) -> f64 {
        self.bars.iter().map(|bar| bar.0).fold(f64::INFINITY, f64::min)
    }

    /// The strain that balances an axial force at a curvature, short of the ultimate state.
    fn balance(&self, axial: f64, curvature: f64) -> Option<f64> {
        let lowest = self.lowest_bar();
        let (low, high) = (
            -self.materials.steel.eu - curvature * lowest,
            self.materials.concrete.ecu - curvature * self.height / 2.0,
        );
        let excess = |strain: f64| self.forces(strain, curvature).0 - axial;
        // With a softening law, the greatest force comes before the crushing strain.
        let enough = (0..=8)
            .map(|i| high - f64::from(i) * self.materials.concrete.ecu / 16.0)
            .find(|&strain| excess(strain) >= 0.0)?;
        (low < high && excess(low) <= 0.0).then(|| root(low, enough, excess))
    }
}

/// A biaxial strength envelope. `strength` gives the factor on a pair of principal stresses at which they fail.
fn biaxial(strength: impl Fn([f64; 2]) -> f64) -> Vec<[f64; 2]> {
    let point = |i: u16| {
        let direction = crate::base::geometry::heading(TAU * f64::from(i) / 360.0)
            .map(|x| if x.abs() < 1e-9 { 0.0 } else { x });
        (direction * strength(direction.into())).into()
    };
    (0..=360).map(point).collect()
}

impl CrossSection {
    /// Moment-curvature, the P-M diagram and the envelopes, with unfactored strengths.
    ///
    /// # Errors
    /// If the section cannot carry its axial force.
    pub fn analyse(&self) -> Result<Laboratory, Refusal> {
        let (fibres, axial) = (Fibres::new(&self.file), self.file.section.axial);
        let (Materials { concrete, steel }, h) = (fibres.materials, fibres.height);
        if fibres.balance(axial, 0.0).is_none() {
            let [low, high] = [-steel.eu, PEAK_STRAIN.min(concrete.ecu)]
                .map(|strain| figures(fibres.state(strain, 0.0).axial, 3));
            let hint = format!("give a force from {low} to {high} kN");
            return Err(Diagnostic::new(
                "out_of_range",
                "section.axial",
                "the section cannot carry this force",
                hint,
            )
            .into());
        }
        let lowest = fibres.lowest_bar();
        let curvature_bound = (concrete.ecu + steel.eu) / (h / 2.0 - lowest);
        let ultimate_curvature =
            root(
                0.0,
                curvature_bound,
                |k| if fibres.balance(axial, k).is_some() { -1.0 } else { 1.0 },
            ) * (1.0 - 1e-9);
        let strain_at = |k: f64| fibres.balance(axial, k).unwrap_or(0.0);
        // The curvature at which the tensile strain at height `y` reaches a limit, if it does.
        let reaching = |y: f64, limit: f64| {
            let short = |k: f64| -strain_at(k) - k * y - limit;
            (short(ultimate_curvature) >= 0.0).then(|| root(0.0, ultimate_curvature, short))
        };
        let events = [
            reaching(-h / 2.0, fibres.tension.cracking).filter(|_| self.file.section.tension),
            reaching(lowest, steel.yield_strain()),
        ];
        let mut curvatures: Vec<f64> = (0..=70)
            .map(|i| ultimate_curvature * (f64::from(i) / 70.0).powi(3))
            .chain(events.into_iter().flatten())
            .collect();
        curvatures = crate::base::numeric::sorted(&curvatures, |&k| k);
        let state = |k: f64| fibres.state(strain_at(k), k);
        let [first_crack, first_yield] = events.map(|k| k.map(state));

        let (yield_envelope, ultimate_envelope) = fibres.envelopes();
        let balanced_curvature = (concrete.ecu + steel.yield_strain()) / (h / 2.0 - lowest);
        Ok(Laboratory {
            moment_curvature: curvatures.into_iter().map(state).collect(),
            first_crack,
            first_yield,
            balanced: fibres.state(concrete.ecu - balanced_curvature * h / 2.0, balanced_curvature),
            yield_envelope,
            ultimate_envelope,
            ratios: RATIOS.map(|ratio| fibres.ductility(ratio)).into(),
            kupfer: biaxial(|direction| concrete::strength(direction, concrete.ft / concrete.fc)),
            chen: biaxial(chen::strength),
            warnings: Vec::new(),
        })
    }
}
