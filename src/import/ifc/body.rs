//! A solid as triangles in mm, and its horizontal sections.

use crate::base::geometry::{Point, Segment, bounds};
use crate::base::numeric::{smallest, sorted};
use crate::import::area::Area;
use crate::import::curves::Point3;
use crate::import::shapes::Polygon;
use crate::mesh::SpatialIndex;

/// In mm: a section is taken this far from a face, and ends of lines this close are joined.
pub const CLEARANCE: f64 = 1.0;
const JOINED: f64 = 1.0;
/// The most levels at which one body is sectioned.
const MOST_LEVELS: usize = 16;

/// A closed surface. Its triangles may face either way.
#[derive(Clone)]
pub struct Shell {
    points: Vec<Point3>,
    triangles: Vec<[u32; 3]>,
    pub bottom: f64,
    pub top: f64,
}

/// The union of some shells, less the union of some voids.
#[derive(Clone, Default)]
pub struct Body {
    pub shells: Vec<Shell>,
    pub voids: Vec<Shell>,
}

impl Shell {
    /// `None` if a point is out of range or a triangle refers to none.
    pub fn new(mut points: Vec<Point3>, triangles: Vec<[u32; 3]>) -> Option<Self> {
        // Rounding removes the noise of single precision, so that faces at one level compare as equal.
        points.iter_mut().for_each(|p| p.z = (10.0 * p.z).round() / 10.0);
        let is_sound = points.iter().all(|p| p.iter().all(|x| x.abs() < 1e12))
            && triangles.as_flattened().iter().all(|&i| (i as usize) < points.len());
        let levels = || points.iter().map(|p| p.z);
        let (bottom, top) = (levels().reduce(f64::min)?, levels().reduce(f64::max)?);
        is_sound.then_some(Self { points, triangles, bottom, top })
    }

    /// The solid that some coplanar triangles sweep out in moving from one offset to another.
    pub fn swept(triangles: &[[Point3; 3]], [from, to]: [Point3; 2]) -> Option<Self> {
        // Sides between two triangles come in pairs, which cancel in a section by the even-odd rule.
        const PRISM: [[u32; 3]; 8] = [
            [0, 1, 2],
            [3, 4, 5],
            [0, 1, 4],
            [0, 4, 3],
            [1, 2, 5],
            [1, 5, 4],
            [2, 0, 3],
            [2, 3, 5],
        ];
        let ends =
            |corners: &[Point3; 3]| [corners.map(|p| p + from), corners.map(|p| p + to)].concat();
        let faces =
            (0..triangles.len() as u32).flat_map(|i| PRISM.map(|face| face.map(|k| 6 * i + k)));
        Self::new(triangles.iter().flat_map(ends).collect(), faces.collect())
    }

    pub fn moved(self, to: impl Fn(Point3) -> Point3) -> Option<Self> {
        Self::new(self.points.into_iter().map(to).collect(), self.triangles)
    }

    pub fn triangles(&self) -> impl Iterator<Item = [Point3; 3]> + '_ {
        self.triangles.iter().map(|corners| corners.map(|i| self.points[i as usize]))
    }

    /// The lines in which a horizontal plane cuts the triangles.
    fn cut(&self, z: f64) -> Vec<Segment> {
        if z <= self.bottom || z >= self.top {
            return Vec::new();
        }
        let line = |corners: [Point3; 3]| {
            let sides = [0, 1, 2].map(|i| (corners[i], corners[(i + 1) % 3]));
            let mut crossings =
                sides.into_iter().filter(|(a, b)| (a.z > z) != (b.z > z)).map(|(a, b)| {
                    let (low, high) = if a.z < b.z { (a, b) } else { (b, a) };
                    low.xy().lerp(&high.xy(), (z - low.z) / (high.z - low.z))
                });
            crossings.next().zip(crossings.next())
        };
        self.triangles().filter_map(line).filter(|(a, b)| a != b).collect()
    }
}

/// Joins lines end to end into closed loops. `None` if one does not close.
fn loops(lines: &[Segment]) -> Option<Vec<Polygon>> {
    let ends: Vec<Point> = lines.iter().flat_map(|&(a, b)| [a, b]).collect();
    let index = SpatialIndex::of_boxes(ends.iter().map(|&p| (p, p)));
    let (mut is_used, mut found) = (vec![false; lines.len()], Vec::new());
    for (first, &(start, mut end)) in lines.iter().enumerate() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut ring = vec![start];
        loop {
            let near = index.within(end.add_scalar(-JOINED), end.add_scalar(JOINED));
            let gap = |&i: &usize| (ends[i] - end).norm();
            let Some(next) = smallest(near.into_iter().filter(|i| !is_used[i / 2]), gap) else {
                break;
            };
            is_used[next / 2] = true;
            ring.push(end);
            // A line's two ends are neighbours in the list.
            end = ends[next ^ 1];
        }
        ((end - start).amax() <= JOINED).then_some(())?;
        found.push(ring);
    }
    Some(found)
}

/// The section through some shells. `None` if they are not closed there.
fn section(shells: &[Shell], z: f64) -> Option<Area> {
    let cuts: Vec<Vec<Segment>> = shells.iter().map(|shell| shell.cut(z)).collect();
    let inside = |lines: &Vec<Segment>| Some(Area::even_odd(&loops(lines)?));
    let each: Option<Vec<Area>> =
        cuts.iter().filter(|lines| !lines.is_empty()).map(inside).collect();
    // A surface model may give each face of a solid as an item of its own.
    each.map(|areas| Area::union(&areas)).or_else(|| inside(&cuts.concat()))
}

impl Body {
    pub fn new(shells: Vec<Shell>) -> Self {
        Self { shells, voids: Vec::new() }
    }

    pub fn add(&mut self, other: Self) {
        self.shells.extend(other.shells);
    }

    pub fn subtract(&mut self, other: Self) {
        self.voids.extend(other.shells);
    }

    pub fn is_empty(&self) -> bool {
        self.shells.is_empty()
    }

    pub fn bottom(&self) -> f64 {
        self.shells.iter().map(|shell| shell.bottom).fold(f64::INFINITY, f64::min)
    }

    pub fn top(&self) -> f64 {
        self.shells.iter().map(|shell| shell.top).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The corners of its bounding box in plan.
    pub fn bounds(&self) -> (Point, Point) {
        bounds(self.shells.iter().flat_map(|shell| &shell.points).map(|p| p.xy()))
    }

    /// Whether its shells and voids are closed, judged by a section through the middle of each kind.
    pub fn is_closed(&self) -> bool {
        let is_closed = |shells: &[Shell]| {
            let middle = |shell: &Shell| (shell.bottom + shell.top) / 2.0 + 0.03;
            shells.first().is_none_or(|first| section(shells, middle(first)).is_some())
        };
        self.top() > self.bottom() && is_closed(&self.shells) && is_closed(&self.voids)
    }

    /// Its horizontal section at a level. This is empty wherever the section cannot be found.
    pub fn section(&self, z: f64) -> Area {
        let cut = || {
            let solid = section(&self.shells, z).filter(|solid| !solid.is_empty())?;
            Some(solid.without(&section(&self.voids, z)?))
        };
        cut().unwrap_or_default()
    }

    /// The levels at which its section changes, from the bottom to the top. If there are too many,
    /// those with the largest horizontal faces are kept.
    pub fn levels(&self) -> Vec<f64> {
        let (bottom, top) = (self.bottom(), self.top());
        let mut face_areas = std::collections::BTreeMap::<i64, f64>::new();
        for [a, b, c] in self.shells.iter().chain(&self.voids).flat_map(Shell::triangles) {
            let is_level = (a.z - b.z).abs().max((a.z - c.z).abs()) < CLEARANCE;
            let area = if is_level { (b - a).cross(&(c - a)).norm() } else { 0.0 };
            for p in [a, b, c].iter().filter(|p| p.z > bottom && p.z < top) {
                *face_areas.entry((10.0 * p.z).round() as i64).or_default() += area;
            }
        }
        let mut levels = vec![bottom, top];
        for (tenths, _) in sorted(&Vec::from_iter(face_areas), |level| -level.1) {
            let z = tenths as f64 / 10.0;
            if levels.len() < MOST_LEVELS
                && levels.iter().all(|other| (other - z).abs() > 3.0 * CLEARANCE)
            {
                levels.push(z);
            }
        }
        sorted(&levels, |&z| z)
    }

    /// Triangles to draw it with. Where it has openings, they are those of slices between its levels.
    #[cfg(feature = "web-import")]
    pub fn picture(&self) -> Vec<[Point3; 3]> {
        if self.voids.is_empty() {
            return self.shells.iter().flat_map(Shell::triangles).collect();
        }
        let slice =
            |pair: &[f64]| prism(&self.section((pair[0] + pair[1]) / 2.0), pair[0], pair[1]);
        self.levels().windows(2).flat_map(slice).collect()
    }
}

/// The triangles of an area that is extruded from one level to another.
#[cfg(feature = "web-import")]
fn prism(area: &Area, bottom: f64, top: f64) -> Vec<[Point3; 3]> {
    let mut triangles = Vec::new();
    for region in area.regions() {
        let origin = region[0][0];
        let local = |ring: &Polygon| ring.iter().map(|p| (p - origin).into()).collect();
        let profile = ifc_lite_geometry::Profile2D {
            outer: local(&region[0]),
            holes: region[1..].iter().map(local).collect(),
        };
        let Ok(mesh) = ifc_lite_geometry::extrude_profile(&profile, top - bottom, None) else {
            continue;
        };
        let points = mesh.positions.as_chunks::<3>().0;
        let point = |i: u32| Point3::from(points[i as usize].map(f64::from)) + origin.push(bottom);
        triangles.extend(mesh.indices.as_chunks::<3>().0.iter().map(|corners| corners.map(point)));
    }
    triangles
}
