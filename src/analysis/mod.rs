//! The slab under its full load, its load-deflection curve, and its history.

pub mod cuts;
pub mod demand;
pub mod footfall;
mod hinges;
pub mod history;
mod notes;
mod onset;
pub mod punch;
pub mod results;
mod roberts;
mod trace;

use crate::base::geometry::Point;
use crate::base::{Diagnostic, Refusal};
use crate::floor::Structure;
use crate::floor::supports::beam_of;
use crate::laws::effective::Effective;
use crate::laws::elastic::Elastic;
use crate::laws::{Law, rules};
use crate::mesh::Mesh;
use crate::model::{Case, Method, Model, ModelFile};
use crate::plate::loads::{Forces, Loading};
use crate::plate::newton::Solver;
use crate::plate::{Plate, State};
use crate::section::{Materials, Section, Sections};
use crate::standards::basis::Basis;
use punch::{PunchingMonitor, Rotations};
use results::{Curve, End, MeshCheck, Row, Solution};
pub use trace::{explain, is_sound};

/// A slab is no longer usable once it has deflected by its span over this, even if it can carry more.
pub const USABLE: f64 = 50.0;

/// A model, meshed and loaded.
pub struct Floor<'a> {
    pub model: &'a Model,
    pub file: &'a ModelFile,
    pub materials: Materials,
    pub basis: Basis,
    pub structure: Structure<'a>,
    pub plate: Plate,
    pub sections: Sections,
    /// Zero if the model leaves self-weight out.
    pub weight: Forces,
    /// Without self-weight.
    pub dead: Forces,
    pub live: Forces,
}

/// An event that is marked on the load-deflection curve where it first occurs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Event {
    Crack,
    Yield,
}

/// Is called with each row of a curve and its state, as they are found.
pub type Listener<'a> = &'a mut dyn FnMut(&Row, &State);

/// The loads of a load-deflection curve, and where it stops.
pub struct Path {
    /// Loads that act in full from the start.
    pub held: Forces,
    /// Loads that are multiplied by the load factor.
    pub scaled: Forces,
    pub last_factor: Option<f64>,
    pub last_deflection: f64,
    /// For a curve that is only to be plotted: gives the deflection at which to stop, from that at first yield.
    pub enough: Option<Box<dyn Fn(f64) -> f64>>,
}

/// Collects a curve as a method traces it.
pub struct Recorder<'a> {
    floor: &'a Floor<'a>,
    unit_load: f64,
    listener: Listener<'a>,
    rows: Vec<Row>,
    events: [Option<usize>; 2],
    last: Option<State>,
    punching: &'a PunchingMonitor<'a>,
    rotations: Vec<Rotations>,
    warnings: Vec<Diagnostic>,
}

impl Recorder<'_> {
    fn record(&mut self, factor: f64, state: State) {
        let row = Row::new(self.floor, factor, factor * self.unit_load, &state);
        (self.listener)(&row, &state);
        self.punching.record(&mut self.rotations, &state, factor);
        self.rows.push(row);
        self.last = Some(state);
    }

    /// Marks an event at the latest row, unless it is already marked.
    fn mark(&mut self, event: Event) {
        self.events[event as usize].get_or_insert(self.rows.len() - 1);
    }

    fn has(&self, event: Event) -> bool {
        self.events[event as usize].is_some()
    }

    fn is_long_enough_to_plot(&self, path: &Path) -> bool {
        let sag = |row: usize| self.rows[row].max_deflection.abs();
        let yielded = self.events[Event::Yield as usize].zip(path.enough.as_ref());
        yielded.is_some_and(|(row, enough)| sag(self.rows.len() - 1) >= enough(sag(row)))
    }

    /// Forgets the rows after the first `count`.
    fn truncate(&mut self, count: usize) {
        self.rows.truncate(count);
        self.events = self.events.map(|row| row.filter(|&row| row < count));
    }
}

fn self_weight(file: &ModelFile, mesh: &Mesh, materials: &Materials) -> Loading {
    Loading::weight(file, mesh, if file.self_weight { materials.concrete.unit_weight } else { 0.0 })
}

impl<'a> Floor<'a> {
    /// `scale` multiplies the size of the elements.
    pub fn new(model: &'a Model, scale: f64) -> Result<Self, Refusal> {
        let file = &model.file;
        let materials = Materials::of(file);
        let (mesh, basis) = (Mesh::new(file, scale)?, Basis::of(file));
        let structure = Structure::new(file, &*basis.design);
        let beam = |support: usize, p: Point| {
            let span = structure.beams.span_at(&structure.supports, support, p)?;
            Some(span.for_analysis(file, &structure.bars, beam_of(file, support)?, p))
        };
        let plate = Plate::new(file, &materials.concrete, mesh, &|support, p| {
            beam(support, p).map_or(1.0, |found| found.0)
        })?;
        let slab = |p, h| structure.bars.section(p, h);
        let sections = plate.sections(slab, |support, p| {
            beam(support, p)
                .map_or_else(|| slab(p, file.slab.thickness), |found| Section::of_beam(found.1))
        });
        if file.loads.iter().any(|load| matches!(load, crate::model::Load::EdgeForce { .. }))
            && !crate::plate::membrane::is_anchored(file)
        {
            plate.check_in_plane_balance(
                &[Case::Dead, Case::Live].map(|case| Forces::of_case(file, &plate.mesh, case)),
            )?;
        }
        Ok(Self {
            sections,
            basis,
            structure,
            weight: self_weight(file, &plate.mesh, &materials).forces(&plate.mesh),
            dead: Forces::of_case(file, &plate.mesh, Case::Dead),
            live: Forces::of_case(file, &plate.mesh, Case::Live),
            model,
            file,
            materials,
            plate,
        })
    }

    pub fn mesh(&self) -> &Mesh {
        &self.plate.mesh
    }

    /// The place of an integration point of the slab or of a beam.
    pub fn place(&self, point: usize) -> Point {
        let on_beam = point.checked_sub(self.mesh().point_count());
        on_beam.map_or_else(|| self.mesh().point(point).0, |index| self.plate.beams[index].at)
    }

    /// Zero if the model leaves self-weight out.
    pub fn self_weight(&self) -> Loading {
        self_weight(self.file, self.mesh(), &self.materials)
    }

    pub fn dead_loads(&self) -> Forces {
        self.weight.plus(1.0, &self.dead)
    }

    pub fn all_loads(&self) -> Forces {
        self.dead_loads().plus(1.0, &self.live)
    }

    fn can_punch(&self) -> bool {
        !matches!(self.file.analysis.method, Method::Linear | Method::Roberts)
    }

    fn law(&self) -> Box<dyn Law + '_> {
        match self.file.analysis.method {
            Method::Effective => {
                Box::new(Effective::new(&self.sections, rules(self.file), self.file.rebar_angle))
            }
            Method::Layered => {
                Box::new(crate::laws::layered::Layered::new(self.file, &self.sections))
            }
            _ => Box::new(Elastic::new(&self.sections, &self.materials.concrete)),
        }
    }

    fn follow(&self, path: &Path, listener: Listener) -> Result<(Curve, Option<State>), Refusal> {
        // Punching does not end a curve by Roberts's method, which is kept as published. Nor does it
        // end the path to the full load, where it gives only a warning.
        let punching = PunchingMonitor::new(self, self.can_punch() && path.last_factor.is_none());
        let mut recorder = Recorder {
            rotations: punching.start(),
            punching: &punching,
            floor: self,
            unit_load: path.scaled.total(),
            listener,
            rows: Vec::new(),
            events: [None; 2],
            last: None,
            warnings: Vec::new(),
        };
        let end = match self.file.analysis.method {
            Method::Roberts => roberts::follow(self, path, &mut recorder)?,
            _ => trace::follow(self, &mut *self.law(), path, &punching, &mut recorder),
        };
        let Recorder { rows, events, last, mut warnings, rotations, .. } = recorder;
        if let Some((state, row)) = last.as_ref().zip(rows.last()) {
            warnings.extend(punching.warnings(state, row.factor));
        }
        let [first_crack, first_yield] = events.map(|row| row.map(|row| rows[row].clone()));
        // Only a curve that ends in failure has shown what the slab can carry.
        let peak = crate::base::numeric::largest(&rows, |row| row.factor)
            .filter(|_| end.is_failure())
            .cloned();
        let usable = self.usable(&rows, end);
        let warnings =
            [self.model.warnings.clone(), warnings, notes::about(self, last.as_ref())].concat();
        let curve =
            Curve { curve: rows, first_crack, first_yield, peak, usable, end, rotations, warnings };
        Ok((curve, last))
    }

    /// The greatest load before the slab fails or deflects by span/[`USABLE`], if the curve gets that far.
    fn usable(&self, rows: &[Row], end: End) -> Option<Row> {
        let span = self.file.limits.span.unwrap_or(2.0 * crate::mesh::reach(self.file));
        let sag = |row: &Row| row.max_deflection.abs();
        let count = rows.iter().take_while(|row| sag(row) <= span / USABLE).count();
        let last = rows[..count].last().filter(|_| self.file.analysis.method != Method::Linear)?;
        let at_limit = match rows.get(count) {
            Some(next) => last.towards(next, (span / USABLE - sag(last)) / (sag(next) - sag(last))),
            None if end.is_failure() => last.clone(),
            None => return None,
        };
        crate::base::numeric::largest(rows[..count].iter().chain([&at_limit]), |row| row.factor)
            .cloned()
    }

    pub fn curve(&self, listener: Listener) -> Result<Curve, Refusal> {
        self.curve_until(None, listener)
    }

    /// The same steps, stopping at [`Path::enough`].
    pub fn curve_until(
        &self,
        enough: Option<Box<dyn Fn(f64) -> f64>>,
        listener: Listener,
    ) -> Result<Curve, Refusal> {
        let (held, scaled) = if self.file.analysis.hold_self_weight {
            (self.weight.clone(), self.dead.plus(1.0, &self.live))
        } else {
            (Forces::none(self.mesh()), self.all_loads())
        };
        if self.plate.pattern.reduce(&scaled.0).iter().all(|&force| force == 0.0) {
            let hint = "add a load that does not stand directly on a support";
            return Err(
                Diagnostic::new("no_load", "loads", "there is no load to increase", hint).into()
            );
        }
        // Bending theory has long since lost its meaning at a fifth of the span.
        let span = 2.0 * crate::mesh::reach(self.file);
        let (last_factor, far) = match self.file.analysis.method {
            Method::Linear => {
                (self.file.analysis.max_deflection.is_none().then_some(1.0), f64::INFINITY)
            }
            Method::Roberts => (None, f64::INFINITY),
            Method::Effective | Method::Layered => (None, span / 5.0),
        };
        let last_deflection = self.file.analysis.max_deflection.unwrap_or(far);
        Ok(self.follow(&Path { held, scaled, last_factor, last_deflection, enough }, listener)?.0)
    }

    /// The state under all loads, if it can be found without tracing the way there.
    pub fn in_one_step(&self) -> Option<State> {
        Solver::new(&self.plate)
            .carry(&mut *self.law(), &self.all_loads())
            .ok()
            .filter(|state| is_sound(self, state))
    }

    /// The state under all loads or, if there is none, the curve that shows why.
    pub fn full_load(&self) -> Result<Result<(State, Vec<Diagnostic>), Curve>, Refusal> {
        if let Some(notice) = notes::tipping(self) {
            let (curve, rotations, warnings) =
                (vec![], vec![], [&[notice], &self.model.warnings[..]].concat());
            let [first_crack, first_yield, peak, usable] = [const { None }; 4];
            return Ok(Err(Curve {
                curve,
                first_crack,
                first_yield,
                peak,
                usable,
                end: End::Collapse,
                rotations,
                warnings,
            }));
        }
        let loads = self.all_loads();
        let is_unloaded = loads.0.iter().all(|force| force.amax() == 0.0);
        // A softening law can have several states under one load, so its load path must be traced.
        let is_direct =
            matches!(self.file.analysis.method, Method::Effective | Method::Linear) || is_unloaded;
        if is_direct && let Some(state) = self.in_one_step() {
            let warnings = [self.model.warnings.clone(), notes::about(self, Some(&state))].concat();
            return Ok(Ok((state, warnings)));
        }
        // Loading in steps is slower but more robust, and tells a collapse from a failure to converge.
        let last_deflection = 2.0 * crate::mesh::reach(self.file);
        let path = Path {
            held: Forces::none(self.mesh()),
            scaled: loads,
            last_factor: Some(1.0),
            last_deflection,
            enough: None,
        };
        Ok(match self.follow(&path, &mut |_, _| ())? {
            (Curve { end: End::FullLoad, warnings, .. }, Some(state)) => Ok((state, warnings)),
            (curve, _) => Err(curve),
        })
    }
}

impl Model {
    /// The slab under all its loads at their full value, short term.
    ///
    /// # Errors
    /// If the model cannot be meshed or is a mechanism. A slab that cannot carry its load is no
    /// error: see [`Solution::end`].
    pub fn solve(&self) -> Result<Solution, Refusal> {
        let floor = Floor::new(self, 1.0)?;
        Ok(Solution::new(&floor, floor.full_load()?))
    }

    /// The load-deflection curve, with all loads scaled together from zero. `progress` is called with
    /// each row as it is found.
    ///
    /// # Errors
    /// If the model cannot be meshed, is a mechanism, or has no load.
    pub fn curve(&self, mut progress: impl FnMut(&Row)) -> Result<Curve, Refusal> {
        Floor::new(self, 1.0)?.curve(&mut |row, _| progress(row))
    }

    /// Solves the slab on its mesh, and again with elements of half the size.
    ///
    /// # Errors
    /// As [`Model::solve`], or if the finer mesh would be too large.
    pub fn check_mesh(&self) -> Result<MeshCheck, Refusal> {
        let solve = |scale| {
            Floor::new(self, scale).and_then(|floor| Ok(Solution::new(&floor, floor.full_load()?)))
        };
        Ok(MeshCheck::new([solve(1.0)?, solve(0.5)?]))
    }
}
