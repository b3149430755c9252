//! The lines of each kind of CAD entity.

use super::meshes;
use crate::base::geometry::{Point, left_of};
use crate::import::curves::{Frame, Point3, Resolution, flat, sweep};
use acadrust::entities::hatch::{BoundaryEdge, BoundaryPath};
use acadrust::entities::{EntityType as Entity, MLine, Spline};
use acadrust::types::{Vector2, Vector3};
use std::f64::consts::TAU;

/// A line through space, in the coordinates of its entity's block.
pub struct Path {
    pub points: Vec<Point3>,
    pub is_closed: bool,
    pub width: f64,
    /// How far it is extruded, which CAD calls its thickness.
    pub rise: Point3,
}

impl Path {
    pub fn new(points: Vec<Point3>, is_closed: bool) -> Self {
        Self { points, is_closed, width: 0.0, rise: Point3::zeros() }
    }
}

/// The flag of a vertex that guides a fitted polyline, and is not on it.
const GUIDE: u8 = 16;

pub fn place(v: Vector3) -> Point3 {
    Point3::new(v.x, v.y, v.z)
}

fn point(v: Vector2) -> Point {
    Point::new(v.x, v.y)
}

/// The axes in which a flat entity is given, by DXF's arbitrary axis rule. A mirrored one has z down.
pub fn plane(normal: Vector3) -> Frame {
    let z = place(normal).try_normalize(1e-12).unwrap_or(Point3::z());
    let other = if z.xy().amax() < 1.0 / 64.0 { Point3::y() } else { Point3::z() };
    Frame::upright(z, other.cross(&z), Point3::zeros())
}

fn spatial(points: impl IntoIterator<Item = Vector3>, is_closed: bool) -> Path {
    Path::new(points.into_iter().map(place).collect(), is_closed)
}

fn planar(points: Vec<Point>, normal: Vector3, elevation: f64, is_closed: bool) -> Path {
    let frame = plane(normal);
    let points = points.iter().map(|p| frame.place(p.push(elevation))).collect();
    Path::new(points, is_closed)
}

/// A polyline's width, if it has one all along.
fn even_width(usual: f64, mut widths: impl Iterator<Item = [f64; 2]>) -> f64 {
    let first = widths.next().unwrap_or_default();
    let is_even = first[0] == first[1] && widths.all(|own| own == first || own == [0.0; 2]);
    if is_even && first[0] > 0.0 { first[0] } else { usual }
}

fn spline(spline: &Spline, resolution: Resolution) -> Option<Path> {
    let places = |points: &[Vector3]| points.iter().copied().map(place).collect::<Vec<_>>();
    let is_closed = spline.flags.closed || spline.flags.periodic;
    let degree = usize::try_from(spline.degree).ok()?;
    let controlled = |knots: &[f64], points: &[Vector3], weights: &[f64]| {
        resolution.spline(degree, knots, &places(points), weights)
    };
    let points = if spline.control_points.is_empty() {
        let tangents = [spline.begin_tangent, spline.end_tangent].map(place);
        resolution.fitted(&places(&spline.fit_points), tangents, is_closed)
    } else {
        controlled(&spline.knots, &spline.control_points, &spline.weights).or_else(|| {
            let (points, knots) = spline.periodic_to_clamped_cubic()?;
            controlled(&knots, &points, &[])
        })?
    };
    Some(Path::new(points, is_closed))
}

/// Files give a clockwise arc's angles from the other side. `sign` undoes that for circular arcs.
fn edge(edge: &BoundaryEdge, resolution: Resolution, sign: f64) -> Vec<Point> {
    let turn = |start: f64, end: f64, is_anticlockwise: bool, sign: f64| match is_anticlockwise {
        true => (start, sweep(start, end)),
        false => (sign * start, -sweep(sign * end, sign * start)),
    };
    match edge {
        BoundaryEdge::Line(line) => vec![point(line.start), point(line.end)],
        BoundaryEdge::CircularArc(arc) => {
            let (start, sweep) = turn(arc.start_angle, arc.end_angle, arc.counter_clockwise, sign);
            resolution.round(point(arc.center), arc.radius, start, sweep)
        }
        BoundaryEdge::EllipticArc(arc) => {
            let (start, sweep) = turn(arc.start_angle, arc.end_angle, arc.counter_clockwise, -1.0);
            let major = point(arc.major_axis_endpoint);
            resolution.arc(
                point(arc.center),
                [major, left_of(major) * arc.minor_axis_ratio],
                start,
                sweep,
            )
        }
        // In the next two, z holds a weight or a bulge.
        BoundaryEdge::Spline(spline) => {
            let split =
                |p: &Vector3| (flat(place(*p).xy()), if spline.rational { p.z } else { 1.0 });
            let (points, weights): (Vec<_>, Vec<_>) =
                spline.control_points.iter().map(split).unzip();
            let curve = resolution.spline(spline.degree as usize, &spline.knots, &points, &weights);
            curve.unwrap_or(points).iter().map(|p| p.xy()).collect()
        }
        BoundaryEdge::Polyline(line) => {
            let corners: Vec<_> = line.vertices.iter().map(|p| (place(*p).xy(), p.z)).collect();
            resolution.bulged(&corners, true)
        }
    }
}

/// The parser undoes the angles of clockwise arcs for DXF only, so the reading that joins up is taken.
fn boundary(path: &BoundaryPath, resolution: Resolution) -> Vec<Point> {
    let joined = |sign: f64| {
        let (mut points, mut gaps) = (Vec::<Point>::new(), 0.0);
        for mut next in path.edges.iter().map(|one| edge(one, resolution, sign)) {
            if let (Some(end), Some(first), Some(last)) = (points.last(), next.first(), next.last())
            {
                let [ahead, back] = [first, last].map(|p| (p - end).norm());
                gaps += ahead;
                if back < ahead / 2.0 {
                    next.reverse();
                }
            }
            points.extend(next);
        }
        let closing = points.first().zip(points.last()).map_or(0.0, |(a, b)| (a - b).norm());
        (points, gaps + closing)
    };
    let (plain, turned) = (joined(1.0), joined(-1.0));
    if turned.1 < plain.1 { turned.0 } else { plain.0 }
}

/// Each of a multiline's parallel lines.
fn multiline(lines: &MLine) -> Vec<Path> {
    let count = lines.vertices.iter().map(|vertex| vertex.segments.len()).min().unwrap_or(0);
    let line = |i: usize| {
        let points = lines.vertices.iter().map(|vertex| {
            let offset = vertex.segments[i].parameters.first().copied().unwrap_or(0.0);
            place(vertex.position) + place(vertex.miter) * offset
        });
        Path::new(points.collect(), lines.is_closed())
    };
    (0..count).map(line).collect()
}

fn polyline(entity: &Entity, resolution: Resolution) -> Option<Path> {
    Some(match entity {
        Entity::LwPolyline(line) => {
            let corners: Vec<_> =
                line.vertices.iter().map(|v| (point(v.location), v.bulge)).collect();
            let widths = line.vertices.iter().map(|v| [v.start_width, v.end_width]);
            let points = resolution.bulged(&corners, line.is_closed);
            let width = even_width(line.constant_width, widths);
            Path { width, ..planar(points, line.normal, line.elevation, line.is_closed) }
        }
        Entity::Polyline2D(line) => {
            let drawn = || line.vertices.iter().filter(|v| v.flags.bits() & GUIDE == 0);
            let corners: Vec<_> = drawn().map(|v| (place(v.location).xy(), v.bulge)).collect();
            let is_closed = line.flags.is_closed();
            let width = even_width(line.start_width, drawn().map(|v| [v.start_width, v.end_width]));
            let points = resolution.bulged(&corners, is_closed);
            Path { width, ..planar(points, line.normal, line.elevation, is_closed) }
        }
        Entity::Polyline3D(line) => {
            let drawn = line.vertices.iter().filter(|v| v.flags & i32::from(GUIDE) == 0);
            spatial(drawn.map(|v| v.position), line.flags.closed)
        }
        Entity::Polyline(line) => {
            let drawn = line.vertices.iter().filter(|v| v.flags.bits() & GUIDE == 0);
            spatial(drawn.map(|v| v.location), line.flags.is_closed())
        }
        _ => return None,
    })
}

fn rise(entity: &Entity) -> Point3 {
    let (thickness, normal) = match entity {
        Entity::Point(it) => (it.thickness, it.normal),
        Entity::Line(it) => (it.thickness, it.normal),
        Entity::Circle(it) => (it.thickness, it.normal),
        Entity::Arc(it) => (it.thickness, it.normal),
        Entity::Solid(it) => (it.thickness, it.normal),
        Entity::LwPolyline(it) => (it.thickness, it.normal),
        Entity::Polyline2D(it) => (it.thickness, it.normal),
        _ => return Point3::zeros(),
    };
    plane(normal).place(Point3::z()) * thickness
}

/// `None` for a kind that is not read.
pub fn paths(entity: &Entity, resolution: Resolution) -> Option<Vec<Path>> {
    let path = match entity {
        Entity::Point(point) => spatial([point.location], false),
        Entity::Line(line) => spatial([line.start, line.end], false),
        Entity::Circle(circle) => {
            let points = resolution.round(place(circle.center).xy(), circle.radius, 0.0, TAU);
            planar(points, circle.normal, circle.center.z, true)
        }
        Entity::Arc(arc) => {
            let turn = sweep(arc.start_angle, arc.end_angle);
            let points =
                resolution.round(place(arc.center).xy(), arc.radius, arc.start_angle, turn);
            planar(points, arc.normal, arc.center.z, false)
        }
        Entity::Ellipse(oval) => {
            let (centre, major) = (place(oval.center), place(oval.major_axis));
            let minor = plane(oval.normal).place(Point3::z()).cross(&major) * oval.minor_axis_ratio;
            // A whole turn that is rounded up would otherwise be a sliver.
            let turn = sweep(oval.start_parameter + 1e-5, oval.end_parameter) + 1e-5;
            let angles = resolution.angles(oval.start_parameter, turn);
            let points =
                angles.iter().map(|t| centre + major * t.cos() + minor * t.sin()).collect();
            Path::new(points, turn > TAU - 1e-4)
        }
        Entity::Spline(curve) => spline(curve, resolution)?,
        Entity::Solid(s) => {
            // Its corners are listed in a zigzag.
            let corners = [s.first_corner, s.second_corner, s.fourth_corner, s.third_corner];
            planar(corners.map(|p| place(p).xy()).into(), s.normal, s.first_corner.z, true)
        }
        Entity::Face3D(f) => {
            spatial([f.first_corner, f.second_corner, f.third_corner, f.fourth_corner], true)
        }
        Entity::Hatch(hatch) => {
            let ring =
                |path| planar(boundary(path, resolution), hatch.normal, hatch.elevation, true);
            return Some(hatch.paths.iter().map(ring).collect());
        }
        Entity::PolyfaceMesh(mesh) => return meshes::polyface(mesh),
        Entity::PolygonMesh(mesh) => return meshes::polygon_mesh(mesh),
        Entity::MLine(lines) => return Some(multiline(lines)),
        other => polyline(other, resolution)?,
    };
    Some(vec![Path { rise: rise(entity), ..path }])
}
