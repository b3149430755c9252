//! From results and clauses to a verdict. docs/checks.md gives the method.

mod actions;
pub mod advice;
pub mod basis;
mod capacity;
mod cracks;
mod deflection;
mod detailing;
mod flexure;
mod information;
mod layout;
mod patterns;
mod punching;
mod redistribution;
pub mod results;
mod service;
mod shear;
mod spans;
mod stations;
pub mod study;
mod ultimate;

use crate::analysis::results::End;
use crate::analysis::{Floor, explain};
use crate::geometry::Point;
use crate::mesh::Mesh;
use crate::model::Figure;
use crate::model::units::Kind;
use crate::model::{Diagnostic, Method, Model, Refusal};
use crate::plate::State;
use crate::plate::loads::Forces;
use crate::plate::newton::Stall;
use basis::Basis;
use capacity::Capacity;
use cracks::Stressed;
use deflection::{Measure, Sag};
use layout::Layout;
use patterns::{Bays, Pattern};
use results::{Assessment, Check, Verdict};
use serde::{Deserialize, Serialize};
use service::{Loading, Service};
use spans::Spans;
use stations::Station;
use ultimate::{Envelope, Linear};

/// A floor made ready for checking.
struct Case<'a> {
    floor: &'a Floor<'a>,
    basis: Basis,
    spans: Spans,
    bays: Bays,
    patterns: Vec<Pattern>,
    stations: Vec<Station>,
    /// For each of the layout's sections that a station meets, and each way.
    capacities: Vec<[Capacity; 4]>,
}

/// More bars that a failing check asks for.
#[derive(Debug, Clone)]
pub struct Need {
    way: usize,
    places: Vec<Point>,
    /// An estimate, mm²/mm.
    extra: f64,
}

/// The slab at the end of its life, for drawing.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Maps {
    pub mesh: Mesh,
    /// In the pattern that governs total deflection.
    pub state: State,
    /// For each face, the widest crack in each element under any pattern.
    pub widths: [Vec<f32>; 2],
}

pub struct Checked {
    pub assessment: Assessment,
    pub maps: Option<Maps>,
    pub columns: Vec<punching::Punched>,
    needs: Vec<Need>,
}

impl Case<'_> {
    /// Each pattern's live load.
    fn lives(&self) -> Vec<Forces> {
        self.patterns.iter().map(|pattern| self.bays.load(pattern)).collect()
    }
}

/// The elastic analysis of a case.
struct Elastic<'a> {
    linear: Linear<'a>,
    envelope: Result<Envelope, Stall>,
    /// Under dead and live load, for each pattern.
    deflections: Vec<Vec<f64>>,
    /// Each support's under dead and under live load; empty if an edge can lift.
    reactions: Vec<[f64; 2]>,
}

/// Meshes a model with its anchored bars, solves it elastically, and hands that to `then`.
fn with_case<T>(
    model: &Model,
    then: impl FnOnce(&Case, &mut Layout, Elastic) -> T,
) -> Result<T, Refusal> {
    if model.file.steel.is_none() || model.file.rebar.is_empty() {
        let field = if model.file.steel.is_none() { "steel" } else { "rebar" };
        return Err(Diagnostic::new(
            "missing",
            field,
            "the code's checks need the steel and its bars",
            "add them",
        )
        .into());
    }
    // The codes' deflection methods are effective-stiffness ones, whatever traces the curve.
    let mut model = model.clone();
    if std::mem::replace(&mut model.file.analysis.method, Method::Effective) == Method::Roberts {
        model.file.analysis.mesh_size = None;
    }
    // A coarse mesh understates peak moments, so the checks never use one coarser than the usual.
    let usual = crate::mesh::default_size(&model.file);
    model.file.analysis.mesh_size = model.file.analysis.mesh_size.map(|size| size.min(usual));
    let basis = Basis::of(&model.file);
    let mut layout = Layout::new(&model.file, &basis);
    let floor = Floor::with_sections(&model, 1.0, |p, h| layout.section_at(p, h).clone())?;
    let spans = Spans::new(floor.file);
    let bays = Bays::new(&floor, &spans);
    let mut linear = Linear::new(&floor, Vec::new()).map_err(|stall| explain(&floor, stall))?;
    let cases = linear.cases(&bays);
    let patterns = bays.patterns(&cases.0, &cases.1);
    let placed = |pattern: &Pattern| {
        let loaded = cases.1.iter().zip(pattern).filter(|(_, on)| **on);
        loaded.fold(cases.0.deflections.clone(), |sum, (bay, _)| {
            crate::numeric::add_scaled(&sum, 1.0, &bay.deflections)
        })
    };
    let deflections = patterns.iter().map(placed).collect();
    let reaction =
        |i: usize| [cases.0.reactions[i].x, cases.1.iter().map(|bay| bay.reactions[i].x).sum()];
    let reactions = (0..floor.file.supports.len())
        .filter(|_| !floor.plate.has_bearings())
        .map(reaction)
        .collect();
    let mut envelope = linear.envelope(&basis, &bays, &patterns, cases);
    if basis.is_ec2() && floor.plate.has_bearings() {
        envelope = envelope
            .and_then(|envelope| linear.check_overturning(&bays, &spans).map(|()| envelope));
    }
    let stations = stations::place(&floor, &mut layout);
    let capacities = layout.sections.iter().map(|section| Capacity::all(section, &basis)).collect();
    let case = Case { floor: &floor, basis, spans, bays, patterns, stations, capacities };
    Ok(then(&case, &mut layout, Elastic { linear, envelope, deflections, reactions }))
}

/// Gathers a case's checks.
struct Checker<'a> {
    case: &'a Case<'a>,
    checks: Vec<Check>,
    information: Vec<Figure>,
    columns: Vec<punching::Punched>,
    needs: Vec<Need>,
}

impl Checker<'_> {
    /// Adds the checks under factored load. Returns where each face would crack with no bars.
    fn strength(
        &mut self,
        layout: &mut Layout,
        elastic: &Envelope,
        stressed: Option<&[Stressed]>,
    ) -> [Option<Point>; 2] {
        let Self { case, checks, needs, .. } = self;
        let redistributed = redistribution::apply(case, elastic);
        if case.floor.file.limits.redistribution.is_some() {
            let shed = redistributed.as_ref().map_or(0.0, |found| found.1);
            self.information.push(Figure::new(
                "Hogging moment redistributed",
                case.basis.clause("5.5(4)", "6.6.5"),
                Kind::Percent,
                100.0 * shed,
            ));
        }
        let envelope = redistributed.as_ref().map_or(elastic, |found| &found.0);
        let demand = flexure::Demand::new(case, envelope);
        let main = detailing::main_bars(case, &demand);
        let (flexure, bare) = flexure::check(case, envelope, &demand, needs);
        checks.push(detailing::minimum_steel(case, &main, needs));
        checks.push(detailing::bar_spacing(case, &main, stressed, needs));
        checks.push(flexure);
        checks.push(shear::check(case, elastic, layout, needs));
        let punching;
        (punching, self.columns) = punching::checks(case, elastic, layout, needs);
        checks.extend(punching);
        bare
    }

    /// Adds the checks in service. Returns the maps, and the deflection that governs them.
    fn service(
        &mut self,
        service: &Service,
        stressed: &[Stressed],
        bare: [Option<Point>; 2],
    ) -> Option<(Maps, Sag)> {
        let Self { case, checks, needs, information, .. } = self;
        checks.extend(
            deflection::rows(case)
                .into_iter()
                .map(|row| deflection::check(case, service, row, needs)),
        );
        let for_widths = cracks::for_widths(case, service, stressed);
        let widths = [0, 1].map(|face| {
            let (check, map) = cracks::crack_width(case, &for_widths, face, bare[face], needs);
            if case.basis.crack_limit.is_some() {
                checks.push(check);
            } else if let Some(width) = check.value {
                information.push(Figure::new(
                    check.title,
                    "an estimate by Frosch's equation, under full service load",
                    Kind::Length,
                    width,
                ));
            }
            map
        });
        checks.push(cracks::steel_stress(case, stressed, needs));
        let sag = deflection::governing(case, service, Measure::Total)?;
        let states = if case.basis.is_ec2() { &service.sustained } else { &service.full };
        let movements = deflection::movements(case, service, Measure::Total, &sag);
        let state = State { movements, ..states[sag.pattern].clone() };
        Some((Maps { mesh: case.floor.mesh().clone(), state, widths }, sag))
    }

    /// Adds rows that could not be worked out.
    fn without_numbers(
        &mut self,
        rows: impl IntoIterator<Item = Check>,
        status: Verdict,
        note: &str,
    ) {
        self.checks.extend(rows.into_iter().map(|row| row.marked(status, note, None)));
    }
}

fn assess(case: &Case, layout: &mut Layout, mut elastic: Elastic) -> Checked {
    let (floor, mesh) = (case.floor, case.floor.mesh());
    let service = Loading::new(floor, &case.basis).service(&case.lives());
    let stressed = service
        .as_ref()
        .ok()
        .map(|service| Stressed::all(case, &service.full, &service.full_cracking));
    let mut checker = Checker {
        case,
        checks: Vec::new(),
        information: Vec::new(),
        columns: Vec::new(),
        needs: Vec::new(),
    };
    let mut warnings =
        [floor.model.warnings.clone(), information::warnings(case, elastic.envelope.as_ref().ok())]
            .concat();

    let (mut bare, mut reactions) = ([None; 2], Vec::new());
    match &elastic.envelope {
        Ok(envelope) => {
            bare = checker.strength(layout, envelope, stressed.as_deref());
            reactions = information::reactions(case, envelope, &elastic.reactions);
        }
        Err(stall) => {
            let rows =
                [detailing::minimum_row(case), detailing::spacing_row(case), shear::row(case)];
            checker.without_numbers(
                rows,
                Verdict::Incomplete,
                "no state was found under factored load",
            );
            let (status, note) = match stall {
                Stall::RanAway => {
                    (Verdict::Fail, "the slab tips off its bearings under factored load")
                }
                _ => (Verdict::Incomplete, "the analysis under factored load did not converge"),
            };
            checker.without_numbers([flexure::row(case)], status, note);
        }
    }
    let strength = std::mem::take(&mut checker.checks);

    let mut maps = None;
    match (&service, &stressed) {
        (Ok(service), Some(stressed)) => {
            if let Some((found, sag)) = checker.service(service, stressed, bare) {
                let movements: Vec<_> = elastic.deflections[sag.pattern]
                    .iter()
                    .map(|&w| nalgebra::Vector3::x() * w)
                    .collect();
                let at =
                    |movements| crate::plate::field::Shape { mesh, movements }.deflection(sag.at);
                let place = "where total deflection governs";
                checker.information.extend([
                    Figure::new(
                        "Elastic deflection",
                        format!("uncracked, dead and live load, {place}"),
                        Kind::Length,
                        at(&movements),
                    ),
                    Figure::new(
                        "Cracked deflection",
                        "short term, at the same load and place",
                        Kind::Length,
                        at(&service.full[sag.pattern].movements),
                    ),
                    Figure::new(
                        "Long-term deflection",
                        "the total at the same place, before any precamber",
                        Kind::Length,
                        at(&found.state.movements),
                    ),
                ]);
                checker.information.extend(information::span_over_depth(case, &sag));
                // One bay alone has a share of every mode, whatever the slab's symmetry.
                let is_near = |p: &Point| f64::from((p - sag.at).norm() <= sag.span.length() / 2.0);
                let start: &Vec<f64> = &mesh.nodes.iter().map(is_near).collect();
                checker.information.extend(information::frequency(
                    case,
                    &mut elastic.linear,
                    start,
                ));
                maps = Some(found);
            }
            checker.information.extend(information::equilibrium(service));
        }
        _ => {
            let deflections = deflection::rows(case).into_iter().map(|row| row.2);
            let widths = (0..2)
                .filter(|_| case.basis.crack_limit.is_some())
                .map(|face| cracks::width_row(case, face));
            let rows = deflections.chain(widths).chain([cracks::stress_row(case)]);
            checker.without_numbers(
                rows,
                Verdict::Incomplete,
                "no state was found under service load",
            );
        }
    }
    let end = if service.is_ok() { End::FullLoad } else { End::NotConverged };
    warnings.extend(service.err());

    let Checker { mut checks, mut information, needs, columns, .. } = checker;
    checks.extend(strength);
    if floor.file.loads.iter().any(|load| matches!(load, crate::model::Load::EdgeForce { .. })) {
        let row = Check::new("in_plane", "In-plane loads", String::new(), Kind::LineLoad);
        checks.push(row.marked(
            Verdict::Incomplete,
            "the checks leave out loads in the slab's plane",
            None,
        ));
    }
    if case.bays.has_images {
        let row = Check::new(
            "patterns",
            "Patterns of live load",
            case.basis.clause("5.1.3", "6.4"),
            Kind::Ratio,
        );
        checks.push(row.marked(
            Verdict::Incomplete,
            "a line of symmetry loads the bays on its two sides alike; model the whole floor",
            None,
        ));
    }
    information.push(Figure::new(
        "Patterns of live load analysed",
        format!("bays found: {}", case.bays.loads.len()),
        Kind::Ratio,
        case.patterns.len() as f64,
    ));
    let verdict = checks.iter().map(|check| check.status).max().unwrap_or(Verdict::Incomplete);
    let settings = case.basis.used.iter().map(|setting| setting.1.clone()).collect();
    Checked {
        assessment: Assessment { verdict, end, checks, information, reactions, settings, warnings },
        maps,
        columns,
        needs,
    }
}

/// The span of the part of a slab that lies farthest from its supports.
pub fn span_of(file: &crate::model::ModelFile) -> f64 {
    let place = crate::mesh::farthest(file).1;
    let span = Spans::new(file)
        .of_peak(place, file.slab.signed_distance(place) > -file.slab.thickness)[0]
        .length();
    if span > 0.0 { span } else { file.slab.size() }
}

pub fn run(model: &Model) -> Result<Checked, Refusal> {
    with_case(model, assess)
}

impl Model {
    /// The code's checks: deflection, cracking, detailing and strength.
    ///
    /// # Errors
    /// If the model has no bars, cannot be meshed or is a mechanism. A slab that fails is no error.
    pub fn check(&self) -> Result<Assessment, Refusal> {
        Ok(run(self)?.assessment)
    }
}
