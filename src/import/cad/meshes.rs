//! Polyface and polygon meshes, as their outlines seen from above.

use super::entities::{Path, place};
use crate::base::geometry::{bounds, girth};
use crate::import::curves::Point3;
use crate::import::shapes::{self, Polygon};
use acadrust::entities::{PolyfaceMesh, PolygonMeshEntity};

/// The most that a mesh's edges may add up to, over its size. It bounds the intersections between them.
const MOST_EDGE_LENGTH: f64 = 1000.0;

/// `None` if the faces are too many to unite.
fn from_above(faces: Vec<Vec<Point3>>) -> Option<Vec<Path>> {
    let corners = || faces.iter().flatten();
    corners().all(|p| p.iter().all(|x| x.abs() < 1e12)).then_some(())?;
    let levels = || corners().map(|p| p.z);
    let (bottom, top) = (levels().reduce(f64::min)?, levels().reduce(f64::max)?);
    let plan = |face: &Vec<Point3>| shapes::anticlockwise(face.iter().map(|p| p.xy()).collect());
    let plans: Vec<Polygon> = faces.iter().map(plan).collect();
    let (low, high) = bounds(corners().map(|p| p.xy()));
    let length: f64 = plans.iter().map(|face| girth(face)).sum();
    (length <= MOST_EDGE_LENGTH * (high - low).norm()).then_some(())?;
    let rings = shapes::union(&plans).concat();
    let path = |ring: Polygon| Path {
        rise: Point3::z() * (top - bottom),
        ..Path::new(ring.iter().map(|p| p.push(bottom)).collect(), true)
    };
    // A mesh whose faces are all vertical has no area in plan, so its faces are lines.
    Some(if rings.is_empty() { plans } else { rings }.into_iter().map(path).collect())
}

pub fn polyface(mesh: &PolyfaceMesh) -> Option<Vec<Path>> {
    // Indices count from 1. A negative one hides an edge, and zero ends a triangle.
    let corner = |index: i16| {
        Some(place(mesh.vertices.get(usize::from(index.unsigned_abs()) - 1)?.location))
    };
    let faces = mesh.faces.iter().map(|face| {
        [face.index1, face.index2, face.index3, face.index4]
            .into_iter()
            .filter(|&i| i != 0)
            .map(corner)
            .collect()
    });
    from_above(faces.collect::<Option<_>>()?)
}

pub fn polygon_mesh(mesh: &PolygonMeshEntity) -> Option<Vec<Path>> {
    let [rows, columns] =
        [mesh.m_vertex_count, mesh.n_vertex_count].map(|count| count.max(0) as usize);
    (rows > 1 && columns > 1 && rows * columns == mesh.vertices.len()).then_some(())?;
    // Bits 1 and 32 close the mesh in each direction.
    let spans = |count: usize, bit| count - usize::from(mesh.flags.bits() & bit == 0);
    let corner =
        |(i, j): (usize, usize)| place(mesh.vertices[i % rows * columns + j % columns].location);
    let cells = (0..spans(rows, 1)).flat_map(|i| (0..spans(columns, 32)).map(move |j| (i, j)));
    from_above(
        cells
            .map(|(i, j)| [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(corner).into())
            .collect(),
    )
}
