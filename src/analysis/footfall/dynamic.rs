//! A floor as it vibrates: its settings, its stiffness at small strains, and its mass.

use super::response::Walking;
use crate::analysis::{Floor, explain};
use crate::base::units::Kind;
use crate::base::{Diagnostic, Figure};
use crate::laws::effective::Effective;
use crate::laws::elastic::Elastic;
use crate::model::{Case, Category, Code, Load, Method, Model, ModelFile, Support, Vibration};
use crate::plate::Response;
use crate::plate::loads::Loading;
use crate::plate::newton::Solver;
use crate::section::Materials;

/// The file's `vibration`, with every default filled in.
pub struct Settings {
    pub walking: Walking,
    pub modulus: f64,
    pub imposed_share: f64,
    pub is_cracked: bool,
    pub limit: Option<f64>,
    /// Each setting by its field in the file, with the value used.
    pub used: Vec<(&'static str, Figure)>,
}

impl Settings {
    pub fn of(file: &ModelFile) -> Self {
        let given = file.vibration.clone().unwrap_or_default();
        let Vibration { damping, modulus, pace, path, stride, walker, imposed_share, .. } = given;
        let mut used = Vec::new();
        let mut take = |field, name: &str, kind, given: Option<f64>, usual: f64| {
            let source = if given.is_some() { "given" } else { "default" };
            used.push((field, Figure::new(name, source, kind, given.unwrap_or(usual))));
            given.unwrap_or(usual)
        };
        // ACI's static modulus is the lower, so the usual factor on it is the higher.
        let usual_modulus =
            Materials::of(file).concrete.ec * if file.code == Code::Ec2 { 1.1 } else { 1.35 };
        let damping = take("vibration.damping", "Damping ratio", Kind::Ratio, damping, 0.02);
        let modulus =
            take("vibration.modulus", "Dynamic modulus", Kind::Stress, modulus, usual_modulus);
        let pace = take("vibration.pace", "Fastest pace", Kind::Frequency, pace, 2.0);
        let weight = take("vibration.walker", "Walker's weight", Kind::Force, walker, 700.0);
        let name = "Share of the imposed load as mass";
        let imposed_share = take("vibration.imposed_share", name, Kind::Ratio, imposed_share, 0.1);
        let steps = path.map(|length| {
            take("vibration.path", "Length of the walk", Kind::Span, path, length)
                / take("vibration.stride", "Length of a step", Kind::Span, stride, 750.0)
        });
        let limit = given.response_limit().map(|usual| {
            take("vibration.limit", "Limit on the response factor", Kind::Ratio, given.limit, usual)
        });
        let walking = Walking { damping, pace, steps, weight };
        Self { walking, modulus, imposed_share, is_cracked: given.cracked, limit, used }
    }
}

/// The model with its dynamic modulus and uncracked columns, on a mesh of triangles no coarser than usual.
pub fn model(model: &Model, settings: &Settings) -> Model {
    let mut model = model.clone();
    let file = &mut model.file;
    if std::mem::replace(&mut file.analysis.method, Method::Effective) == Method::Roberts {
        file.analysis.mesh_size = None;
    }
    let usual = crate::mesh::default_size(file);
    file.analysis.mesh_size = file.analysis.mesh_size.map(|size| size.min(usual));
    file.concrete.ec = Some(settings.modulus);
    for support in &mut file.supports {
        if let Support::Column(column) = support {
            column.cracked &= settings.is_cracked;
        }
    }
    model
}

/// The weight of what vibrates, and a note on the slab's own weight if the model leaves that out.
///
/// More mass lowers the response, so only what is sure to be there counts: the slab, the permanent loads,
/// and a small share of the imposed loads on floors.
pub fn weight(floor: &Floor, settings: &Settings) -> (Loading, Option<Diagnostic>) {
    let (file, mesh) = (floor.file, floor.mesh());
    let is_imposed = |load: &Load| {
        let category = file.load_cases()[load.case_index()].category;
        load.case() == Case::Live
            && !matches!(category, Some(Category::Snow | Category::Wind | Category::Roof))
    };
    let permanent = Loading::of(file, mesh, |load| load.case() == Case::Dead && !load.is_upward());
    let imposed = Loading::of(file, mesh, |load| is_imposed(load) && !load.is_upward());
    let slab = Loading::weight(file, mesh, floor.materials.concrete.unit_weight);
    // A model with no self-weight may have it among its dead loads, but only if they are heavy enough.
    let is_among_loads =
        !file.self_weight && permanent.forces(mesh).total() >= 0.99 * slab.forces(mesh).total();
    let note = (!file.self_weight).then(|| {
        let message = match is_among_loads {
            true => "self-weight is off, so the dead loads are taken to include the slab's mass",
            false => "self-weight is off and the dead loads weigh less than the slab, so its mass is added to them",
        };
        Diagnostic::new("footfall_mass", "self_weight", message, "check the total mass")
    });
    let weight =
        permanent.plus(f64::from(!is_among_loads), &slab).plus(settings.imposed_share, &imposed);
    (weight, note)
}

/// The stiffness matrix. Every bearing is in contact, since the floor's weight holds it closed.
pub fn stiffness(floor: &Floor, settings: &Settings) -> Result<Vec<f64>, Diagnostic> {
    let (plate, mut matrix) = (&floor.plate, Vec::new());
    let response = if settings.is_cracked {
        cracked_response(floor)?
    } else {
        let (mut law, mut response) =
            (Elastic::new(&floor.sections, &floor.materials.concrete), Response::default());
        plate.respond(&mut law, &vec![0.0; plate.pattern.unknowns()], &mut response);
        response
    };
    plate.assemble(&response, false, &mut matrix);
    Ok(matrix)
}

/// The slab's response as it is reloaded, after its full service load has cracked it. There is no creep.
fn cracked_response(floor: &Floor) -> Result<Response, Diagnostic> {
    let (file, rules, loads) = (floor.file, floor.basis.rules, floor.all_loads());
    if file.rebar.is_empty() || file.steel.is_none() {
        let message = "the cracked stiffness needs the steel and its bars";
        return Err(Diagnostic::new(
            "missing",
            "vibration.cracked",
            message,
            "add them, or turn this off",
        ));
    }
    let (mut solver, mut law) =
        (Solver::new(&floor.plate), Effective::new(&floor.sections, rules, file.rebar_angle));
    solver.carry(&mut law, &loads).map_err(|stall| explain(floor, stall))?;
    let mut law = Effective::after(&floor.sections, rules, file.rebar_angle, law.cracking(), 0.0);
    // Under half of that load every cracked section is on its reloading line.
    solver.carry(&mut law, &loads.times(0.5)).map_err(|stall| explain(floor, stall))?;
    solver.response.movements.fill(nalgebra::Vector3::zeros());
    Ok(solver.response)
}
