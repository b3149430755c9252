//! Runs the solid model of a connection, by pushing the column through the slab.

use super::brick::USUAL_HOURGLASS;
use super::chen::Chen;
use super::explicit::{DENSITY, Stepper, ramped, time_step};
use super::fracture::Fracture;
use super::grid::{Grid, STUB};
use super::lanes::unpacked;
use super::material::Material;
use super::plasticity::Plasticity;
use super::reliability::{FEWEST_LAYERS, energy_fault, warnings};
use super::specimen::{Gauges, build};
use super::strengths::{Crushing, Softening};
use crate::analysis::results::End;
use crate::base::units::{Kind, figures};
use crate::base::vtk;
use crate::base::{Diagnostic, Refusal};
use crate::model::{Connection, ConnectionFile, Position, SolidMaterial};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// This many bricks take about 1.5 GB.
const MOST_BRICKS: usize = 2_000_000;
/// The number of points on the curve up to the deflection limit.
const ROWS: usize = 150;
/// The slab has failed when its load has fallen to this share of the peak.
const FAILURE_FRACTION: f64 = 0.8;
/// The slab has punched if its faces have then moved apart by this fraction of the deflection since the peak.
const SEPARATION: f64 = 0.25;

/// One state of a solid model.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SolidRow {
    /// The mean load since the last row, kN. It is for the whole connection, whatever symmetry was used.
    pub load: f64,
    /// The column's deflection relative to the supports, mm.
    pub max_deflection: f64,
    /// The kinetic energy divided by the internal energy.
    pub kinetic: f64,
    /// The hourglass energy divided by the internal energy.
    pub hourglass: f64,
    /// The work of the load less the internal and kinetic energies, divided by the internal energy.
    pub imbalance: f64,
    /// The fraction of the steps to the deflection limit that have been taken.
    pub progress: f64,
}

/// A connection's load-deflection curve in three dimensions.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SolidCurve {
    /// The points of the curve, starting from zero load.
    pub curve: Vec<SolidRow>,
    /// The greatest load; none if the run lost its energy balance.
    pub peak: Option<SolidRow>,
    /// `punching`, `deflection_limit` or, with no balance, `not_converged`.
    pub end: End,
    /// The number of bricks in the part that was modelled.
    pub bricks: usize,
    /// Warnings about how far the result can be trusted.
    pub warnings: Vec<Diagnostic>,
    #[serde(skip)]
    vtk: String,
}

impl SolidCurve {
    /// The last state as a VTK file: displacements, crack widths and crushing.
    pub fn vtk(&self) -> &str {
        &self.vtk
    }
}

/// Crack widths over the slab's grid, for drawing.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Cracks {
    /// The grid lines in x, in y and through the slab's depth.
    pub lines: [Vec<f64>; 3],
    pub mirrored: [bool; 2],
    /// Each brick's place in the grid, and its crack's width.
    pub widths: Vec<([usize; 3], f32)>,
}

/// The mesh, the time step and the loading rate of a run.
pub struct Schedule {
    pub grid: Grid,
    time_step: f64,
    /// The column's movement in each step at full speed.
    travel: f64,
    ramp: usize,
    /// The number of steps to the deflection limit.
    pub steps: usize,
}

impl Schedule {
    pub fn new(file: &ConnectionFile) -> Self {
        let (grid, elastic) = (Grid::new(file), Crushing::in_bands(&file.concrete).elastic);
        let (span, h) = (2.0 * file.connection.rs, file.connection.thickness);
        let time_step = time_step(grid.size, elastic);
        // The period is that of the slab with a quarter of its stiffness.
        let rigidity = 0.25 * elastic.modulus() * h.powi(3) / 12.0;
        let period = span * span / std::f64::consts::PI * (DENSITY * h / rigidity).sqrt();
        // A stocky slab fails at a smaller fraction of its span, so it is loaded more slowly. So is a corner, whose
        // natural period on its two supports is longer.
        let slower = if file.connection.position == Position::Corner { 2.0 } else { 1.0 };
        let periods = file.solid.periods.unwrap_or(slower * (100.0 * h / span).max(5.0));
        let per_hundredth = periods * period / time_step;
        let (travel, ramp) = (span / 100.0 / per_hundredth, (0.4 * per_hundredth) as usize + 1);
        let steps = (file.solid.max_deflection.unwrap_or(span / 35.0) / travel) as usize + ramp / 2;
        Self { grid, time_step, travel, ramp, steps }
    }

    pub fn bricks(&self) -> usize {
        self.grid.counts().iter().fold(1, |product: usize, &count| product.saturating_mul(count))
    }

    /// Refuses a run that exceeds a number of bricks, or of bricks times steps, and says what it would cost.
    pub fn check_cost(
        &self,
        most_bricks: usize,
        most_work: f64,
        hint: &str,
    ) -> Result<(), Diagnostic> {
        let (bricks, work) = (self.bricks(), self.bricks() as f64 * self.steps as f64);
        // A brick takes about 800 bytes in all, and 100 ns a step on one thread.
        let (memory, minutes) = (figures(bricks as f64 * 8e-4, 2), figures(work * 1e-7 / 60.0, 2));
        let message = format!(
            "{bricks} bricks for up to {} steps would take about {memory} MB and {minutes} minutes",
            self.steps
        );
        (bricks <= most_bricks && work <= most_work)
            .then_some(())
            .ok_or_else(|| Diagnostic::new("too_large", "solid.element_size", message, hint))
    }
}

fn vtk_grid(stepper: &Stepper) -> vtk::Grid {
    let bricks = || stepper.body.bricks.iter();
    vtk::Grid {
        points: stepper.body.positions.iter().map(|&p| p.into()).collect(),
        cells: bricks()
            .map(|brick| [0, 1, 3, 2, 4, 5, 7, 6].map(|i| brick.nodes[i] as usize).into())
            .collect(),
        // VTK's hexahedron.
        cell_type: 12,
        point_data: vec![(
            "displacement_mm",
            stepper.displacements.iter().flat_map(|&u| <[f64; 3]>::from(unpacked(u))).collect(),
        )],
        cell_data: vec![
            (
                "crack_width_mm",
                stepper.bricks(|batch| batch.mean(|point| point.cracking)).collect(),
            ),
            (
                "crushing_strain",
                stepper.bricks(|batch| batch.mean(|point| point.crushing)).collect(),
            ),
        ],
    }
}

fn cracks(stepper: &Stepper, grid: &Grid, cells: &[Option<[usize; 3]>]) -> Cracks {
    let [xs, ys, zs] = &grid.lines;
    let widths = stepper.bricks(|batch| batch.mean(|point| point.cracking));
    Cracks {
        lines: [xs.clone(), ys.clone(), zs[STUB..zs.len() - STUB].to_vec()],
        mirrored: grid.mirrored,
        widths: cells.iter().zip(widths).filter_map(|(&cell, w)| Some((cell?, w as f32))).collect(),
    }
}

/// Steps until the slab punches, and returns the curve, its peak and how it ended.
fn trace_curve<M: Material>(
    schedule: &Schedule,
    (stepper, gauges): (&mut Stepper, &Gauges),
    material: &M,
    on_row: &mut dyn FnMut(&SolidRow, &dyn Fn() -> Cracks),
) -> (Vec<SolidRow>, SolidRow, End) {
    let Schedule { grid, steps, ramp, travel, .. } = schedule;
    let (mut rows, mut peak, mut thickening_at_peak) =
        (vec![SolidRow::default()], SolidRow::default(), 0.0);
    let every = steps.div_ceil(ROWS).max(1);
    for first in (0..*steps).step_by(every) {
        let load = crate::base::numeric::mean(
            (first..first + every).map(|i| stepper.step(material, ramped(i, *ramp, *travel))),
        );
        let (energy, rise) =
            (stepper.energy(), |node: u32| unpacked(stepper.displacements[node as usize]).z);
        let share = |part: f64| part / energy.internal.max(1e-12);
        let row = SolidRow {
            load: Kind::Force.to_file(load / grid.share()),
            max_deflection: gauges.column.iter().map(|&(node, share)| share * rise(node)).sum(),
            kinetic: share(energy.kinetic),
            hourglass: share(energy.hourglass),
            imbalance: share(energy.external - energy.internal - energy.kinetic),
            progress: ((first + every) as f64 / *steps as f64).min(1.0),
        };
        if !(row.load + row.imbalance + row.max_deflection).is_finite() {
            return (rows, peak, End::NotConverged);
        }
        on_row(&row, &|| cracks(stepper, grid, &gauges.cells));
        rows.push(row);
        let thickening =
            gauges.faces.iter().map(|&[low, high]| rise(high) - rise(low)).fold(0.0, f64::max);
        if row.load > peak.load {
            (peak, thickening_at_peak) = (row, thickening);
        }
        // The load also falls when a lightly reinforced slab cracks in bending. In punching the fall
        // lasts, and the slab's two faces part by much of the column's movement since the peak.
        let has_fallen = rows.len() > 6
            && rows[rows.len() - 5..].iter().all(|row| row.load < FAILURE_FRACTION * peak.load);
        let moved = row.max_deflection - peak.max_deflection;
        if has_fallen && thickening - thickening_at_peak > SEPARATION * moved {
            return (rows, peak, End::Punching);
        }
    }
    (rows, peak, End::DeflectionLimit)
}

fn push<M: Material>(
    file: &ConnectionFile,
    schedule: &Schedule,
    material: &M,
    on_row: &mut dyn FnMut(&SolidRow, &dyn Fn() -> Cracks),
) -> SolidCurve {
    let (body, gauges) = build(&schedule.grid, file);
    let hourglass = file.solid.hourglass.unwrap_or(USUAL_HOURGLASS);
    let mut stepper = Stepper::new(body, material.elastic(), schedule.time_step, hourglass);
    let (rows, peak, end) = trace_curve(schedule, (&mut stepper, &gauges), material, on_row);
    let energy_fault = match end {
        End::NotConverged => Some("the stepping became unstable".into()),
        _ => energy_fault(&rows, &peak),
    };
    let end = if energy_fault.is_some() { End::NotConverged } else { end };
    let mut warnings = warnings(file, &schedule.grid, &peak, end);
    warnings.extend(energy_fault.iter().map(|energy_fault| {
        let message = format!("{energy_fault}, so there is no capacity to report");
        Diagnostic::new("energy", "solid.periods", message, "load it more slowly")
    }));
    SolidCurve {
        peak: energy_fault.is_none().then_some(peak),
        end,
        curve: rows,
        bricks: stepper.body.bricks.len(),
        vtk: vtk_grid(&stepper).text(),
        warnings,
    }
}

/// Runs the model. `on_row` is called with each row and a function that gives the cracks.
pub fn run(
    file: &ConnectionFile,
    schedule: &Schedule,
    on_row: &mut dyn FnMut(&SolidRow, &dyn Fn() -> Cracks),
) -> SolidCurve {
    let crushing = Crushing::in_bands(&file.concrete);
    match file.solid.concrete() {
        SolidMaterial::Fracture => {
            let spacing = file.connection.thickness / FEWEST_LAYERS as f64;
            let softening = Softening::of_model_code(&file.concrete);
            push(file, schedule, &Fracture::new(softening, crushing, spacing), on_row)
        }
        SolidMaterial::Plasticity => {
            let (softening, has_damage) = (Softening::of_thesis(&file.concrete), file.solid.damage);
            push(file, schedule, &Plasticity { softening, crushing, has_damage }, on_row)
        }
        SolidMaterial::Chen => push(file, schedule, &Chen::new(&file.concrete), on_row),
    }
}

impl Connection {
    /// Pushes the column through a solid model of the slab. `progress` is called with each row.
    ///
    /// # Errors
    /// If the model would be too large.
    pub fn solid(&self, mut progress: impl FnMut(&SolidRow)) -> Result<SolidCurve, Refusal> {
        let schedule = Schedule::new(&self.file);
        schedule.check_cost(MOST_BRICKS, 1e12, "use larger elements, or a smaller rs")?;
        Ok(run(&self.file, &schedule, &mut |row, _| progress(row)))
    }
}
