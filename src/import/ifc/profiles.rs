//! IFC's placements, curves and cross-sections.

use super::step::{Entity, items, numbers};
use crate::base::geometry::{Point, rectangle};
use crate::import::curves::{Frame, Point3, Resolution, flat, sweep};
use std::f64::consts::TAU;

const FINE: Resolution = Resolution(96);
/// How deeply curves, placements and solids may refer to others.
pub const MOST_DEPTH: usize = 32;

fn padded(numbers: &[f64]) -> Option<Point3> {
    Some(Point3::new(*numbers.first()?, *numbers.get(1)?, numbers.get(2).copied().unwrap_or(0.0)))
}

/// A point or a direction.
pub fn place(entity: Entity) -> Option<Point3> {
    padded(&numbers(entity.raw(0))?)
}

pub fn point_list(entity: Entity) -> Option<Vec<Point3>> {
    items(entity.raw(0)).map(|row| padded(&numbers(row)?)).collect()
}

/// The points at some indices, which count from 1.
pub fn indexed(points: &[Point3], indices: &[u8]) -> Option<Vec<Point3>> {
    numbers(indices)?.iter().map(|&i| points.get((i as usize).checked_sub(1)?).copied()).collect()
}

/// An axis placement in two or three dimensions, which may be left out.
pub fn axes(owner: Entity, index: usize) -> Option<Frame> {
    if owner.raw(index) == b"$" {
        return Some(Frame::moved(Point3::zeros()));
    }
    let entity = owner.get(index)?;
    let direction =
        |index: usize, usual: Point3| entity.get(index).and_then(place).unwrap_or(usual);
    let (z, x) = match entity.kind().as_str() {
        "AXIS2PLACEMENT3D" => (direction(1, Point3::z()), direction(2, Point3::x())),
        "AXIS2PLACEMENT2D" => (Point3::z(), direction(1, Point3::x())),
        _ => return None,
    };
    Some(Frame::upright(z, x, place(entity.get(0)?)?))
}

/// Where a product stands in the world.
pub fn placement(product: Entity) -> Option<Frame> {
    let (mut frame, mut owner, mut index) = (Frame::moved(Point3::zeros()), product, 5);
    for _ in 0..MOST_DEPTH {
        if owner.raw(index) == b"$" {
            return Some(frame);
        }
        (owner, index) = (owner.get(index).filter(|next| next.kind() == "LOCALPLACEMENT")?, 0);
        frame = axes(owner, 1)?.then(&frame);
    }
    None
}

/// A Cartesian transformation operator, which may scale and mirror.
pub fn operator(entity: Entity) -> Option<Frame> {
    let is_flat = entity.kind().contains("2D");
    let direction = |index: usize| entity.get(index).and_then(place);
    let z = direction(4).unwrap_or(Point3::z());
    let mut frame = Frame::upright(z, direction(0).unwrap_or(Point3::x()), place(entity.get(2)?)?);
    let scale = entity.number(3).unwrap_or(1.0);
    let [y, z] = if is_flat { [4, 9] } else { [5, 6] }.map(|i| entity.number(i).unwrap_or(scale));
    let is_mirrored = direction(1).is_some_and(|y| y.dot(&frame.axes.column(1)) < 0.0);
    frame.axes *=
        nalgebra::Matrix3::from_diagonal(&Point3::new(scale, if is_mirrored { -y } else { y }, z));
    Some(frame)
}

/// The centre and the two radii of a circle or an ellipse.
fn conic(entity: Entity) -> Option<(Point, [Point; 2])> {
    let (frame, first) = (axes(entity, 0)?, entity.number(1)?);
    let radii = [Point3::x() * first, Point3::y() * entity.number(2).unwrap_or(first)];
    Some((frame.origin.xy(), radii.map(|radius| (frame.axes * radius).xy())))
}

/// Reads curves, whose angles are in a unit of so many radians.
#[derive(Clone, Copy)]
pub struct Curves(pub f64);

impl Curves {
    fn trimmed(self, entity: Entity) -> Option<Vec<Point>> {
        let basis = entity.get(0)?;
        let at =
            |index: usize| items(entity.raw(index)).find_map(|item| place(entity.follow(item)?));
        let parameter = |index: usize| {
            items(entity.raw(index)).find_map(|item| numbers(item)?.first().copied())
        };
        if basis.kind() == "LINE" {
            let vector = basis.get(1)?;
            let (start, step) =
                (place(basis.get(0)?)?, place(vector.get(0)?)?.normalize() * vector.number(1)?);
            let end = |index: usize| {
                Some(at(index).or_else(|| Some(start + step * parameter(index)?))?.xy())
            };
            return Some(vec![end(1)?, end(2)?]);
        }
        let (centre, radii) = conic(basis)?;
        let angle = |index: usize| match at(index) {
            Some(p) => {
                let [x, y] =
                    radii.map(|radius| (p.xy() - centre).dot(&radius) / radius.norm_squared());
                Some(y.atan2(x))
            }
            None => Some(parameter(index)? * self.0),
        };
        let (start, end) = (angle(1)?, angle(2)?);
        let turn = if entity.is(3, ".F.") { -sweep(end, start) } else { sweep(start, end) };
        Some(FINE.arc(centre, radii, start, turn))
    }

    fn indexed(entity: Entity) -> Option<Vec<Point>> {
        let (points, mut curve) = (point_list(entity.get(0)?)?, Vec::new());
        for segment in items(entity.raw(1)) {
            let own: Vec<Point> =
                indexed(&points, items(segment).next()?)?.iter().map(|p| p.xy()).collect();
            let is_arc = segment.get(..6).is_some_and(|word| word.eq_ignore_ascii_case(b"IFCARC"));
            curve.extend(match own[..] {
                [a, b, c] if is_arc => FINE.through(a, b, c),
                _ => own,
            });
        }
        Some(if curve.is_empty() { points.iter().map(|p| p.xy()).collect() } else { curve })
    }

    fn spline(entity: Entity) -> Option<Vec<Point>> {
        let points: Vec<Point3> = entity.list(1)?.into_iter().map(place).collect::<Option<_>>()?;
        let repeated =
            |(count, knot): (f64, f64)| std::iter::repeat_n(knot, (count as usize).min(32));
        let knots =
            numbers(entity.raw(5))?.into_iter().zip(numbers(entity.raw(6))?).flat_map(repeated);
        let weights = numbers(entity.raw(8))?;
        let curve =
            FINE.spline(entity.number(0)? as usize, &knots.collect::<Vec<_>>(), &points, &weights)?;
        Some(curve.iter().map(|p| p.xy()).collect())
    }

    fn curve(self, entity: Entity, depth: usize) -> Option<Vec<Point>> {
        let points = match entity.kind().as_str() {
            _ if depth > MOST_DEPTH => return None,
            "POLYLINE" => entity.list(0)?.into_iter().map(|p| Some(place(p)?.xy())).collect(),
            "INDEXEDPOLYCURVE" => Self::indexed(entity),
            "TRIMMEDCURVE" => self.trimmed(entity),
            "CIRCLE" | "ELLIPSE" => {
                conic(entity).map(|(centre, radii)| FINE.arc(centre, radii, 0.0, TAU))
            }
            "BSPLINECURVEWITHKNOTS" | "RATIONALBSPLINECURVEWITHKNOTS" => Self::spline(entity),
            "COMPOSITECURVE" => {
                let mut points = Vec::new();
                for segment in entity.list(0)? {
                    let mut own = self.curve(segment.get(2)?, depth + 1)?;
                    if segment.is(1, ".F.") {
                        own.reverse();
                    }
                    points.extend(own);
                }
                Some(points)
            }
            _ => None,
        }?;
        entity.file.spend(8 * points.len()).map(|()| points)
    }

    /// A profile's outline and then its holes. A rolled section is given as the rectangle around it.
    pub fn profile(self, entity: Entity, depth: usize) -> Option<Vec<Vec<Point>>> {
        let within = |frame: Frame, ring: Vec<Point>| {
            ring.into_iter().map(|p| frame.place(flat(p)).xy()).collect()
        };
        let boxed = |x: f64, y: f64| rectangle(Point::zeros(), Point::new(x, y), 0.0);
        let ring = match entity.kind().trim_end_matches("PROFILEDEF") {
            _ if depth > MOST_DEPTH => return None,
            "ARBITRARYCLOSED" | "ARBITRARYPROFILEDEFWITHVOIDS" => {
                let curves = [entity.get(2)?].into_iter().chain(entity.list(3)?);
                return curves.map(|curve| self.curve(curve, depth)).collect();
            }
            "DERIVED" => {
                let (rings, frame) =
                    (self.profile(entity.get(2)?, depth + 1)?, operator(entity.get(3)?)?);
                return Some(rings.into_iter().map(|ring| within(frame, ring)).collect());
            }
            "RECTANGLE" | "ROUNDEDRECTANGLE" | "RECTANGLEHOLLOW" | "ISHAPE"
            | "ASYMMETRICISHAPE" => boxed(entity.number(3)?, entity.number(4)?),
            "LSHAPE" | "TSHAPE" | "USHAPE" | "CSHAPE" | "ZSHAPE" => {
                boxed(entity.number(4).or(entity.number(3))?, entity.number(3)?)
            }
            "CIRCLE" | "CIRCLEHOLLOW" => FINE.round(Point::zeros(), entity.number(3)?, 0.0, TAU),
            "ELLIPSE" => {
                let radii = [Point::x() * entity.number(3)?, Point::y() * entity.number(4)?];
                FINE.arc(Point::zeros(), radii, 0.0, TAU)
            }
            _ => return None,
        };
        Some(vec![within(axes(entity, 2)?, ring)])
    }
}
