//! Residual forces: those that plastic deformation leaves in a slab with no load on it.
//!
//! They are in equilibrium with no load, so any of them may be added to the elastic forces. By the lower-bound
//! theorem, the floor stands if the sum is everywhere within its resistance.

use super::FloorForces;
use super::elastic::{Problem, law};
use crate::base::geometry::{self, Point, Segment, left_of};
use crate::base::numeric::in_axes;
use crate::laws::Law;
use crate::laws::elastic::Elastic;
use crate::plate::Response;
use crate::plate::loads::{Forces, Loading};
use crate::plate::newton::Solver;
use nalgebra::{Matrix3, Vector3};

/// Plastic deformation of a slab and of its joints with columns.
pub struct Deformation {
    /// At each of the slab's integration points, in the plan's axes.
    curvatures: Vec<Vector3<f64>>,
    /// Columns, by their index among the supports, each with the slope that it gains against the slab.
    rotations: Vec<(usize, Point)>,
}

/// The slab around a line, over which a hinge on that line is spread: integration points with their weights.
pub struct HingeZone(pub Vec<(usize, f64)>);

impl HingeZone {
    /// The weights fall to zero at `spread` from the line. The zone stops at the line `boundary`, which is given by
    /// a point on it and its normal into the zone.
    pub fn new(
        problem: Problem,
        line: Segment,
        spread: f64,
        boundary: Option<(Point, Point)>,
    ) -> Self {
        let (mesh, slab) = (problem.floor.mesh(), &problem.floor.file.slab);
        let (along, length) = ((line.1 - line.0).normalize(), (line.1 - line.0).norm());
        // Beyond an end that has slab beside it, the zone fades out as its neighbour's fades in.
        let fade = |end: Point, outward: Point| {
            let has_neighbour = slab.contains(end + outward * slab.thickness);
            move |p: Point| match has_neighbour {
                true => (0.5 - (p - end).dot(&outward) / spread.min(length)).clamp(0.0, 1.0),
                false => f64::from((p - end).dot(&outward) < spread),
            }
        };
        let (from_start, from_end) = (fade(line.0, -along), fade(line.1, along));
        let weight = |p: Point| {
            let is_inside = boundary.is_none_or(|(origin, normal)| (p - origin).dot(&normal) > 0.0);
            let across = 1.0 - (p - line.0).dot(&left_of(along)).abs() / spread;
            across.max(0.0) * from_start(p) * from_end(p) * f64::from(is_inside)
        };
        let (low, high) = geometry::bounds([line.0, line.1]);
        let mut elements = mesh.elements_in(low.add_scalar(-spread), high.add_scalar(spread));
        elements.retain(|&element| mesh.elements[element].column.is_none());
        let points = elements.into_iter().flat_map(|element| mesh.points_of(element));
        let weighted = points.map(|point| (point, weight(mesh.point(point).0)));
        Self(weighted.filter(|&(_, weight)| weight > 0.0).collect())
    }
}

impl Deformation {
    pub fn none(problem: Problem) -> Self {
        let curvatures = vec![Vector3::zeros(); problem.floor.mesh().point_count()];
        Self { curvatures, rotations: Vec::new() }
    }

    /// Adds a curvature over a zone. It is given along a unit vector, across it, and in twist.
    pub fn bend(&mut self, zone: &HingeZone, axis: Point, curvature: Vector3<f64>) {
        let tensor = [curvature.x, curvature.y, curvature.z / 2.0];
        let [xx, yy, xy] = in_axes(tensor, -axis.y.atan2(axis.x));
        for &(point, weight) in &zone.0 {
            self.curvatures[point] += Vector3::new(xx, yy, 2.0 * xy) * weight;
        }
    }

    pub fn rotate_column(&mut self, support: usize, slope: Point) {
        self.rotations.push((support, slope));
    }
}

/// The elastic law, less a plastic curvature.
struct Deformed<'a> {
    elastic: Elastic<'a>,
    curvatures: &'a [Vector3<f64>],
}

impl Law for Deformed<'_> {
    fn respond(&mut self, point: usize, curvature: Vector3<f64>) -> (Vector3<f64>, Matrix3<f64>) {
        // Beams' points follow the slab's, and have none.
        let plastic = self.curvatures.get(point).copied().unwrap_or_default();
        self.elastic.respond(point, curvature - plastic)
    }

    fn modulus(&self) -> f64 {
        self.elastic.modulus()
    }

    fn torsion_share(&self) -> f64 {
        self.elastic.torsion_share()
    }
}

/// A solver for the slab as it lies on its bearings under all its loads, so that residual forces do not hold
/// down what has lifted. `None` if that state cannot be found.
pub fn on_its_bearings<'a>(problem: Problem<'a>) -> Option<Solver<'a>> {
    let (floor, mut solver) = (problem.floor, Solver::new(&problem.floor.plate));
    solver.carry(&mut law(floor), &floor.all_loads()).ok()?;
    solver.linearise(&mut law(floor)).ok()?;
    Some(solver)
}

/// The forces that a deformation leaves, for one back-substitution. `solver` holds the elastic factorisation.
pub fn residual_forces(
    problem: Problem,
    solver: &mut Solver,
    deformation: &Deformation,
) -> FloorForces {
    let (plate, mesh) = (&problem.floor.plate, problem.floor.mesh());
    let mut law = Deformed { elastic: law(problem.floor), curvatures: &deformation.curvatures };
    // The forces that would hold every node still are released onto the slab.
    let (no_loads, still) = (Forces::none(mesh), [Vector3::zeros(); 8]);
    let (mut released, mut moments) = (no_loads.0.clone(), deformation.curvatures.clone());
    for element in mesh.flexible() {
        if mesh.points_of(element).any(|point| moments[point] != Vector3::zeros()) {
            for point in mesh.points_of(element) {
                moments[point] = -law.respond(point, Vector3::zeros()).0;
            }
            plate.add_forces(&mut released, element, &moments, &still, 0.0);
        }
    }
    let mut on_columns = Vec::new();
    for &(support, slope) in &deformation.rotations {
        let Some((node, stiffness)) = plate.column_spring(support) else { continue };
        let moment = stiffness * law.modulus() * Vector3::new(0.0, slope.x, slope.y);
        released[node] += moment;
        on_columns.push((support, moment));
    }
    let (unknowns, mut response) =
        (solver.deflect(&plate.pattern.reduce(&released)), Response::default());
    plate.respond(&mut law, &unknowns, &mut response);
    let mut state = plate.state(&response, &no_loads, Vec::new());
    on_columns.into_iter().for_each(|(support, moment)| state.reactions[support] -= moment);
    problem.probes.read(plate, &state, &response.moments, &Loading::uniform(mesh, 0.0))
}
