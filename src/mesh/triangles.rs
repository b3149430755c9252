//! Triangulating any slab: a graded lattice of points, joined by constrained Delaunay.

use super::features::{self, Concrete};
use super::sizing::Sizing;
use super::sketch::{Line, Sketch, Tag};
use super::{Cells, Regions, SpatialIndex};
use crate::base::Diagnostic;
use crate::base::geometry::{self, Point, Segment, distance_to, left_of, sides};
use crate::base::numeric::{interpolate, largest, pieces};
use crate::model::{ModelFile, Slab, Support};
use nalgebra::Matrix2;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// About 320,000 unknowns.
pub const MOST_ELEMENTS: usize = 40_000;
/// Lattice points are generated up to this number, so that a refusal can estimate the size of the mesh.
const MOST_POINTS: usize = 4 * MOST_ELEMENTS;
/// How many times a lattice cell may be halved.
const LEVELS: u32 = 7;
/// The cosine of the widest angle that is not split. Obtuse angles reduce accuracy; acute ones do not.
const WIDEST_ANGLE_COSINE: f64 = -0.6;

/// Why there is no mesh.
pub enum Failure {
    /// It would have about this many elements.
    TooMany(f64),
    Intersecting(Diagnostic),
}

pub fn cells(model: &ModelFile, size: f64) -> Result<Cells, Failure> {
    let slab = &model.slab;
    let ends = model.supports.iter().map(Support::line);
    let lengths: f64 = slab.edges().chain(ends).map(|(a, b)| (b - a).norm()).sum();
    let ungraded = 2.3 * (slab.size() / size).powi(2) + lengths / size;
    if ungraded > 4.0 * MOST_ELEMENTS as f64 {
        return Err(Failure::TooMany(ungraded));
    }
    let size = size.min(super::reach(model) * 2.0);
    let (mut sketch, concrete) = features::draw(model, size);
    let mut sizing = Sizing::new(model, size);
    for line in &sketch.lines {
        sizing.allow_for(sketch.segment(line));
    }
    let obstacles: Vec<Segment> = (sketch.lines.iter().map(|line| sketch.segment(line)))
        .chain(sketch.points.iter().map(|&p| (p, p)))
        .collect();
    divide(&mut sketch, &sizing);

    let fixed = sketch.points.len();
    let lattice = lattice(slab, &sizing).ok_or(Failure::TooMany(2.0 * MOST_POINTS as f64))?;
    sketch
        .points
        .extend(clear_of(lattice, &obstacles, model, &sizing).filter(|&p| concrete.contains(p)));
    let triangulate = |sketch: &Sketch| {
        let triangles = triangulate(sketch, &concrete).map_err(Failure::Intersecting)?;
        let count = triangles.len();
        if count > MOST_ELEMENTS { Err(Failure::TooMany(count as f64)) } else { Ok(triangles) }
    };
    let mut triangles = triangulate(&sketch)?;
    smooth(&mut sketch.points, fixed, &triangles);
    triangles = triangulate(&sketch)?;
    for _ in 0..8 {
        if !split_wide_angles(&mut sketch, &triangles, size) {
            break;
        }
        triangles = triangulate(&sketch)?;
    }
    Ok(compact(&sketch, &triangles, model.supports.len()))
}

/// The points that are outside the columns, and nearly half an element from every obstacle.
fn clear_of<'a>(
    places: Vec<Point>,
    obstacles: &'a [Segment],
    model: &ModelFile,
    sizing: &'a Sizing,
) -> impl Iterator<Item = Point> + use<'a> {
    const CLEARANCE: f64 = 0.46;
    let footprints = Regions::new(model.columns().map(|(_, column)| column.footprint()));
    let index = SpatialIndex::of_lines(obstacles);
    places.into_iter().filter(move |&p| {
        let clearance = CLEARANCE * sizing.at(p);
        footprints.holding(p).next().is_none()
            && index
                .along((p, p), clearance)
                .iter()
                .all(|&i| distance_to(p, obstacles[i]) > clearance)
    })
}

/// Cuts every line into pieces of the local element size.
fn divide(sketch: &mut Sketch, sizing: &Sizing) {
    for Line { ends: [first, last], tags } in std::mem::take(&mut sketch.lines) {
        let (a, b) = (sketch.points[first], sketch.points[last]);
        let length = (b - a).norm();
        // The cumulative number of elements, against the fraction of the length.
        let mut table = vec![(0.0, 0.0)];
        while let Some(&(count, t)) = table.last().filter(|row| row.1 < 1.0) {
            let next = 1f64.min(t + 0.2 * sizing.at(a.lerp(&b, t)) / length);
            table.push((
                count + (next - t) * length / sizing.at(a.lerp(&b, (t + next) / 2.0)),
                next,
            ));
        }
        let total = table[table.len() - 1].0;
        let count = (total - 0.15).ceil().max(1.0);
        let mut previous = first;
        for i in (1..=count as u32).map(f64::from) {
            let next = if i == count {
                last
            } else {
                sketch.push(a.lerp(&b, interpolate(&table, total * i / count)))
            };
            sketch.lines.push(Line { ends: [previous, next], tags: tags.clone() });
            previous = next;
        }
    }
}

/// Axes along a polygon's longest side, so that a mesh rotates with its slab, and the bounding box in them.
pub fn local_axes(polygon: &[Point]) -> (Matrix2<f64>, Point, Point) {
    let longest = sides(polygon)
        .map(|(a, b)| b - a)
        .reduce(|a, b| if b.norm() > 1.0001 * a.norm() { b } else { a });
    let along = longest.unwrap_or_else(Point::x).normalize();
    let axes = Matrix2::from_columns(&[along, left_of(along)]);
    let (low, high) = geometry::bounds(polygon.iter().map(|p| axes.tr_mul(p)));
    (axes, low, high)
}

/// Corners of near-equilateral triangles over the slab's bounding box, subdivided where smaller ones are needed.
/// `None` if there would be too many.
fn lattice(slab: &Slab, sizing: &Sizing) -> Option<Vec<Point>> {
    let (axes, low, high) = local_axes(&slab.outline);
    let extent = high - low;
    let columns = (extent.x / sizing.size - 0.15).ceil().max(1.0);
    // An even number of rows makes the lattice symmetric about both of the box's axes.
    let rows = 2.0 * (extent.y / (sizing.size * 3f64.sqrt())).round().max(1.0);
    if columns * rows > 20.0 * MOST_ELEMENTS as f64 {
        return None;
    }
    // Whole-number coordinates, in which a cell is 2·unit wide and unit high.
    let unit = 1i64 << LEVELS;
    let place = |[i, j]: [i64; 2]| {
        let share = Point::new(i as f64 / 2.0 / columns, j as f64 / rows) / unit as f64;
        axes * (low + extent.component_mul(&share))
    };
    let mut pending = Vec::new();
    for j in 0..rows as i64 {
        for i in -1..2 * columns as i64 {
            let (base, apex) = if (i + j) % 2 == 0 { (j, j + 1) } else { (j + 1, j) };
            pending
                .push(([[i, base], [i + 2, base], [i + 1, apex]].map(|p| p.map(|x| x * unit)), 0));
        }
    }
    let mut points = BTreeSet::new();
    while let Some((corners, level)) = pending.pop() {
        let centre = geometry::mean(&corners.map(place));
        if level < LEVELS && sizing.at(centre) < 0.66 * sizing.size / f64::from(1 << level) {
            let [a, b, c] = corners;
            let [ab, bc, ca] =
                [(a, b), (b, c), (c, a)].map(|(p, q)| [(p[0] + q[0]) / 2, (p[1] + q[1]) / 2]);
            pending.extend(
                [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]].map(|t| (t, level + 1)),
            );
        } else if level > 0 || slab.signed_distance(centre) < sizing.size {
            points.extend(corners);
        }
        if points.len() > MOST_POINTS {
            return None;
        }
    }
    Some(points.into_iter().map(place).collect())
}

struct Vertex(Point, usize);

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.0.x, self.0.y))
    }
}

/// The anticlockwise triangles that lie on the slab.
fn triangulate(sketch: &Sketch, concrete: &Concrete) -> Result<Vec<[usize; 3]>, Diagnostic> {
    let vertices = sketch.points.iter().enumerate().map(|(i, &p)| Vertex(p, i)).collect();
    let apart = |ends: &[usize; 2]| sketch.points[ends[0]] != sketch.points[ends[1]];
    let edges = sketch.lines.iter().map(|line| line.ends).filter(apart).collect();
    let mut clash = None;
    let result =
        ConstrainedDelaunayTriangulation::<Vertex>::try_bulk_load_cdt(vertices, edges, |edge| {
            clash = Some(edge)
        });
    let failure = || {
        let hint = "make nearly coincident lines meet exactly, or move them apart";
        Diagnostic::new("meshing", "slab", "the slab could not be meshed here", hint)
    };
    let triangulation = result.map_err(|_| failure())?;
    if let Some([end, _]) = clash {
        return Err(failure().at(sketch.points[end]));
    }
    let on_slab = |triangle: &[usize; 3]| {
        let corners = triangle.map(|i| sketch.points[i]);
        let longest = sides(&corners).map(|(a, b)| (b - a).norm_squared()).fold(0.0, f64::max);
        // Rounding leaves flat triangles between a skew edge and the convex hull.
        geometry::signed_area(&corners) > 1e-7 * longest
            && concrete.contains(geometry::mean(&corners))
    };
    Ok(triangulation
        .inner_faces()
        .map(|face| face.vertices().map(|v| v.data().1))
        .filter(on_slab)
        .collect())
}

/// Moves each free point towards the centroid of its triangles, unless that would fold one over.
fn smooth(points: &mut [Point], fixed: usize, triangles: &[[usize; 3]]) {
    let mut around = vec![Vec::new(); points.len()];
    for &[a, b, c] in triangles {
        for (corner, opposite) in [(a, [b, c]), (b, [c, a]), (c, [a, b])] {
            around[corner].push(opposite);
        }
    }
    for _ in 0..3 {
        for i in (fixed..points.len()).filter(|&i| around[i].len() >= 3) {
            let ring = || around[i].iter().map(|&[a, b]| (points[a], points[b]));
            let target = ring().map(|(a, b)| a + b).sum::<Point>() / (2 * around[i].len()) as f64;
            if ring().all(|(a, b)| (a - target).perp(&(b - target)) > 0.05 * (b - a).norm_squared())
            {
                points[i] = target;
            }
        }
    }
}

/// Cuts the side opposite each wide angle at the foot of its altitude. Returns whether any was cut.
fn split_wide_angles(sketch: &mut Sketch, triangles: &[[usize; 3]], size: f64) -> bool {
    let key = |[a, b]: [usize; 2]| [a.min(b), a.max(b)];
    let mut feet = BTreeMap::new();
    for &[a, b, c] in triangles {
        let p = &sketch.points;
        let cosine = |&[apex, i, j]: &[usize; 3]| {
            (p[i] - p[apex]).normalize().dot(&(p[j] - p[apex]).normalize())
        };
        let widest = largest([[a, b, c], [b, c, a], [c, a, b]], |corner| -cosine(corner));
        if let Some([apex, i, j]) = widest.filter(|corner| cosine(corner) < WIDEST_ANGLE_COSINE) {
            let foot = geometry::nearest_on(p[apex], (p[i], p[j]));
            if (foot - p[i]).norm().min((foot - p[j]).norm()) > size / 200.0 {
                feet.insert(key([i, j]), foot);
            }
        }
    }
    let any = !feet.is_empty();
    for line in 0..sketch.lines.len() {
        if let Some(foot) = feet.remove(&key(sketch.lines[line].ends)) {
            sketch.split(line, foot);
        }
    }
    sketch.points.extend(feet.into_values());
    any
}

/// Keeps only the points that the triangles use. Where parts of the slab touch at a point, each
/// gets its own node, because a point contact can transfer no force.
fn compact(sketch: &Sketch, triangles: &[[usize; 3]], supports: usize) -> Cells {
    // Every triangle starts with three nodes of its own, which are then merged across shared sides.
    let mut sides = HashMap::with_capacity(3 * triangles.len());
    let mut linked = vec![Vec::new(); 3 * triangles.len()];
    for (t, triangle) in triangles.iter().enumerate() {
        for (i, j) in [(0, 1), (1, 2), (2, 0)] {
            let own = [3 * t + i, 3 * t + j];
            sides.insert([triangle[i], triangle[j]], own);
            if let Some(&[b, a]) = sides.get(&[triangle[j], triangle[i]]) {
                for (from, to) in [(own[0], a), (a, own[0]), (own[1], b), (b, own[1])] {
                    linked[from].push(to);
                }
            }
        }
    }
    let numbers = pieces(&linked);
    let mut corners = Vec::new();
    for (&number, &point) in numbers.iter().zip(triangles.as_flattened()) {
        corners.extend((number == corners.len()).then_some(sketch.points[point]));
    }
    let (mut lines, mut load_lines) = (vec![Vec::new(); supports], Vec::new());
    for Line { ends: [a, b], tags } in &sketch.lines {
        let back = || sides.get(&[*b, *a]).map(|&[second, first]| [first, second]);
        let Some(side) = sides.get(&[*a, *b]).copied().or_else(back) else { continue };
        for tag in tags {
            let list =
                if let Tag::Support(index) = *tag { &mut lines[index] } else { &mut load_lines };
            list.push(side.map(|corner| numbers[corner]));
        }
    }
    Cells { corners, cells: numbers.chunks(3).map(<[usize]>::to_vec).collect(), lines, load_lines }
}
