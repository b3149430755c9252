//! Divides the slab into finite elements whose sides follow its edges, supports and zones.

mod features;
mod grid;
mod index;
mod locate;
pub mod shape;
mod sizing;
mod sketch;
mod triangles;

use crate::base::geometry::{self, Point};
use crate::base::units::figures;
use crate::base::{Diagnostic, Refusal};
use crate::mesh::shape::Shape;
use crate::model::{Method, ModelFile};
pub use index::{Regions, SpatialIndex};
use nalgebra::Matrix2;
use serde::{Deserialize, Serialize};
pub use sizing::{default_size, farthest, reach};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;
use triangles::{Failure, MOST_ELEMENTS};

/// The greatest factor on the default element size, used to keep a large floor within the element limit.
const COARSEST: f64 = 2.0;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Element {
    /// The corner nodes anticlockwise, then the mid-side node after each corner, then a triangle's centre.
    nodes: [usize; 8],
    pub thickness: f64,
    /// The support whose rigid footprint this element lies in.
    pub column: Option<usize>,
    /// The neighbour across each side, or `None` if the moments may be discontinuous or have a kink there.
    pub smooth_neighbours: [Option<usize>; 4],
}

/// A side of an element: its first corner, middle node and second corner.
pub type Side = [usize; 3];

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Mesh {
    pub shape: Shape,
    pub nodes: Vec<Point>,
    pub elements: Vec<Element>,
    /// For each support, the sides along it; none for a point or a column.
    pub lines: Vec<Vec<Side>>,
    /// The sides on the slab's edge, with the slab on their left.
    pub boundary: Vec<Side>,
    /// For each element, the index of the connected part of the slab that it belongs to.
    pub pieces: Vec<usize>,
    /// The side length of an element away from any refinement, in mm.
    pub size: f64,
    /// Whether each node has a second node for its in-plane displacements.
    pub has_in_plane_nodes: bool,
    /// The elements' bounding boxes, indexed when they are first searched.
    #[serde(skip)]
    index: OnceLock<SpatialIndex>,
}

/// The elements as corner nodes only, before mid-side and centre nodes are added.
struct Cells {
    corners: Vec<Point>,
    cells: Vec<Vec<usize>>,
    /// Pairs of corners along each support.
    lines: Vec<Vec<[usize; 2]>>,
    /// Pairs of corners along line loads.
    load_lines: Vec<[usize; 2]>,
}

/// A side that belongs to one element or two.
struct SharedSide {
    middle: usize,
    /// Each element that has this side, with the side's index in that element.
    elements: Vec<(usize, usize)>,
}

fn side_key([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

/// Adds the mid-side and centre nodes of each cell. Returns the elements, and their sides by corner nodes.
fn elements_of(
    model: &ModelFile,
    shape: Shape,
    cells: &[Vec<usize>],
    nodes: &mut Vec<Point>,
) -> (Vec<Element>, BTreeMap<[usize; 2], SharedSide>) {
    let n = shape.corners();
    let zones = Regions::new(model.slab.zones.iter().map(|zone| zone.polygon.clone()));
    let (mut elements, mut sides) = (Vec::with_capacity(cells.len()), BTreeMap::new());
    for (index, cell) in cells.iter().enumerate() {
        let mut ids = [0; 8];
        ids[..n].copy_from_slice(cell);
        for i in 0..n {
            let [a, b] = [cell[i], cell[(i + 1) % n]];
            let side = sides.entry(side_key([a, b])).or_insert_with(|| {
                nodes.push((nodes[a] + nodes[b]) / 2.0);
                SharedSide { middle: nodes.len() - 1, elements: Vec::new() }
            });
            ids[n + i] = side.middle;
            side.elements.push((index, i));
        }
        let centre = cell.iter().map(|&corner| nodes[corner]).sum::<Point>() / n as f64;
        if shape == Shape::Triangle {
            ids[6] = nodes.len();
            nodes.push(centre);
        }
        let zone = zones.holding(centre).next_back().map(|i| &model.slab.zones[i]);
        let thickness = zone.map_or(model.slab.thickness, |zone| zone.thickness);
        elements.push(Element {
            nodes: ids,
            thickness,
            column: None,
            smooth_neighbours: [None; 4],
        });
    }
    (elements, sides)
}

impl Mesh {
    /// Meshes a model, with elements `scale` times their usual size.
    pub fn new(model: &ModelFile, scale: f64) -> Result<Self, Refusal> {
        let (shape, size, cells) = if model.analysis.method == Method::Roberts {
            let size =
                scale * model.analysis.mesh_size.unwrap_or_else(|| grid::default_size(model));
            (Shape::Rectangle, size, grid::cells(model, size)?)
        } else {
            let (size, cells) = triangles_that_fit(model, scale)?;
            (Shape::Triangle, size, cells)
        };
        if cells.cells.is_empty() {
            let hint = "make the openings smaller, or the slab wider";
            return Err(
                Diagnostic::new("no_area", "slab", "no slab is left to analyse", hint).into()
            );
        }
        Ok(Self::from_cells(model, shape, size, cells))
    }

    fn from_cells(model: &ModelFile, shape: Shape, size: f64, cells: Cells) -> Self {
        let Cells { corners: mut nodes, cells, lines, load_lines } = cells;
        let (elements, sides) = elements_of(model, shape, &cells, &mut nodes);
        let mut boundary = Vec::new();
        let mut neighbours = vec![Vec::new(); elements.len()];
        for side in sides.values() {
            let (a, i) = side.elements[0];
            if let Some(&(b, _)) = side.elements.get(1) {
                neighbours[a].push(b);
                neighbours[b].push(a);
            } else {
                boundary.push([cells[a][i], side.middle, cells[a][(i + 1) % shape.corners()]]);
            }
        }
        let discontinuities: BTreeSet<_> =
            lines.iter().flatten().chain(&load_lines).map(|&pair| side_key(pair)).collect();
        let with_middle = |&[a, b]: &[usize; 2]| Some([a, sides.get(&side_key([a, b]))?.middle, b]);
        let lines =
            lines.iter().map(|line| line.iter().filter_map(with_middle).collect()).collect();
        let mut mesh = Self {
            shape,
            nodes,
            elements,
            lines,
            boundary,
            pieces: crate::base::numeric::pieces(&neighbours),
            size,
            has_in_plane_nodes: model.has_membrane(),
            index: OnceLock::new(),
        };
        mesh.mark_columns(model, &neighbours);
        for (_, side) in sides.iter().filter(|side| !discontinuities.contains(side.0)) {
            let kind = |e: usize| (mesh.elements[e].thickness, mesh.elements[e].column);
            if let [(a, i), (b, j)] = side.elements[..]
                && kind(a) == kind(b)
            {
                mesh.elements[a].smooth_neighbours[i] = Some(b);
                mesh.elements[b].smooth_neighbours[j] = Some(a);
            }
        }
        mesh
    }

    /// Marks the elements in each column's footprint. The search spreads from the column's centre through
    /// shared sides, so that it never crosses a movement joint.
    fn mark_columns(&mut self, model: &ModelFile, neighbours: &[Vec<usize>]) {
        for (index, column) in model.columns() {
            let (footprint, mut pending) = (column.footprint(), vec![self.locate(column.at)]);
            while let Some(e) = pending.pop() {
                let is_inside = geometry::contains(&footprint, geometry::mean(&self.corners_of(e)));
                if is_inside && self.elements[e].column.is_none() {
                    self.elements[e].column = Some(index);
                    pending.extend(&neighbours[e]);
                }
            }
        }
    }

    /// A warning if the elements were made larger than requested, to stay within the element limit.
    pub fn coarsening(&self, model: &ModelFile) -> Option<Diagnostic> {
        let asked = model.analysis.mesh_size.unwrap_or_else(|| default_size(model));
        (self.shape == Shape::Triangle && self.size > 1.001 * asked).then(|| {
            let [size, asked] = [self.size, asked].map(|size| figures(size, 3));
            let message = format!(
                "elements are {size} mm and not {asked} mm, to keep within {MOST_ELEMENTS} of them"
            );
            let hint = "model part of the floor to check the results on a finer mesh";
            Diagnostic::new("coarse_mesh", "analysis.mesh_size", message, hint)
        })
    }

    /// The number of nodes, including those for in-plane displacements.
    pub fn places(&self) -> usize {
        self.nodes.len() * (1 + usize::from(self.has_in_plane_nodes))
    }

    pub fn nodes_of(&self, element: usize) -> &[usize] {
        &self.elements[element].nodes[..self.shape.nodes()]
    }

    /// The nodes of an element that have a deflection: all but a triangle's centre.
    pub fn rim_of(&self, element: usize) -> &[usize] {
        &self.elements[element].nodes[..2 * self.shape.corners()]
    }

    pub fn corners_of(&self, element: usize) -> Vec<Point> {
        self.elements[element].nodes[..self.shape.corners()]
            .iter()
            .map(|&i| self.nodes[i])
            .collect()
    }

    pub fn centre_of(&self, element: usize) -> Point {
        let corners = &self.elements[element].nodes[..self.shape.corners()];
        corners.iter().map(|&i| self.nodes[i]).sum::<Point>() / corners.len() as f64
    }

    /// The origin and Jacobian of an element's map from its local coordinates to the plan.
    pub fn frame(&self, element: usize) -> (Point, Matrix2<f64>) {
        let corner = |i: usize| self.nodes[self.elements[element].nodes[i]];
        let origin = corner(0);
        (
            origin,
            Matrix2::from_columns(&[corner(1) - origin, corner(self.shape.corners() - 1) - origin]),
        )
    }

    /// A point on the plan in an element's local coordinates.
    pub fn local(&self, element: usize, p: Point) -> Point {
        let (origin, jacobian) = self.frame(element);
        jacobian.try_inverse().unwrap_or_default() * (p - origin)
    }

    /// The indices of an element's integration points.
    pub fn points_of(&self, element: usize) -> std::ops::Range<usize> {
        let count = self.shape.rule().len();
        element * count..(element + 1) * count
    }

    pub fn point_count(&self) -> usize {
        self.elements.len() * self.shape.rule().len()
    }

    /// The element that an integration point belongs to.
    pub fn element_of(&self, point: usize) -> &Element {
        &self.elements[point / self.shape.rule().len()]
    }

    /// The position of an integration point, and its weight as an area.
    pub fn point(&self, point: usize) -> (Point, f64) {
        let rule = self.shape.rule();
        let ((origin, jacobian), (local, weight)) =
            (self.frame(point / rule.len()), rule[point % rule.len()]);
        (origin + jacobian * local, weight * jacobian.determinant())
    }

    /// The elements that bend: those outside the columns.
    pub fn flexible(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.elements.len()).filter(|&e| self.elements[e].column.is_none())
    }

    /// Flat, anticlockwise triangles between the nodes that have a deflection, for drawing.
    pub fn facets(&self) -> Vec<[usize; 3]> {
        let parts: &[[usize; 3]] = match self.shape {
            Shape::Triangle => &[[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]],
            Shape::Rectangle => &[[0, 4, 7], [4, 1, 5], [5, 2, 6], [6, 3, 7], [4, 5, 6], [4, 6, 7]],
        };
        self.elements
            .iter()
            .flat_map(|element| parts.iter().map(|part| part.map(|i| element.nodes[i])))
            .collect()
    }
}

/// The element size used, and the triangles. If there would be too many, the size is increased up to
/// [`COARSEST`] times the default. A size that the user set finer than the default is not changed.
fn triangles_that_fit(model: &ModelFile, scale: f64) -> Result<(f64, Cells), Refusal> {
    let usual = default_size(model);
    let asked = scale * model.analysis.mesh_size.unwrap_or(usual);
    let (mut size, coarsest) = (asked, if asked < usual { asked } else { COARSEST * usual });
    loop {
        match triangles::cells(model, size) {
            Ok(cells) => return Ok((size, cells)),
            Err(Failure::Intersecting(error)) => return Err(error.into()),
            Err(Failure::TooMany(count)) if size >= coarsest => {
                let mut refusal = too_fine(size, count, MOST_ELEMENTS);
                if asked >= usual {
                    refusal.errors[0].hint =
                        "larger elements would not be sound; model part of the floor".into();
                }
                return Err(refusal);
            }
            Err(Failure::TooMany(count)) => {
                size = coarsest.min(1.05 * size * (count / MOST_ELEMENTS as f64).sqrt())
            }
        }
    }
}

fn too_fine(size: f64, count: f64, most: usize) -> Refusal {
    // A triangle brings eight unknowns.
    let rounded = |x: f64| figures((x / 100.0).ceil() * 100.0, 1);
    let message = format!(
        "elements of {} mm would number {} or more, with about {} unknowns, and the limit is {most} elements",
        figures(size, 3),
        rounded(count),
        rounded(8.0 * count)
    );
    let hint = "use a larger mesh size, or model part of the floor";
    Diagnostic::new("too_large", "analysis.mesh_size", message, hint).into()
}
