//! An element's body as faces, and from them its plan and its levels.

use super::profiles::{Curves, MOST_DEPTH, axes, indexed, operator, place, placement, point_list};
use super::step::{Entity, items};
use crate::base::geometry::{Point, sides, signed_area};
use crate::base::numeric::sorted;
use crate::import::curves::{Frame, Point3, flat};
use crate::import::shapes::{self, Polygon, Region, area};
use std::collections::BTreeMap;

/// An outline and then its holes, in mm.
type Face = Vec<Vec<Point3>>;

#[derive(Default)]
pub struct Body {
    faces: Vec<Face>,
    /// The solids that are taken out of it.
    pub voids: Vec<Body>,
    /// It has a section that only steel or precast members have.
    pub is_rolled: bool,
}

fn polygonal(entity: Entity) -> Option<Vec<Face>> {
    let mut points = point_list(entity.get(0)?)?;
    let is_triangles = entity.kind().starts_with("TRI");
    let order = entity.raw(if is_triangles { 4 } else { 3 });
    if order.starts_with(b"(") {
        points = indexed(&points, order)?;
    }
    if is_triangles {
        return items(entity.raw(3))
            .map(|corners| Some(vec![indexed(&points, corners)?]))
            .collect();
    }
    let face = |face: Entity| {
        [face.raw(0)]
            .into_iter()
            .chain(items(face.raw(1)))
            .map(|ring| indexed(&points, ring))
            .collect()
    };
    entity.list(2)?.into_iter().map(face).collect()
}

/// `None` for one with a curved edge.
fn bounded(face: Entity) -> Option<Face> {
    let corner = |edge: Entity| {
        let curve = edge.get(2)?;
        matches!(curve.get(2)?.kind().as_str(), "LINE" | "POLYLINE").then_some(())?;
        place(curve.get(usize::from(edge.is(3, ".F.")))?.get(0)?)
    };
    let ring = |bound: Entity| -> Option<Vec<Point3>> {
        let ring = bound.get(0)?;
        let is_plain = ring.kind() == "POLYLOOP";
        ring.list(0)?
            .into_iter()
            .map(|item| if is_plain { place(item) } else { corner(item) })
            .collect()
    };
    face.list(0)?.into_iter().map(ring).collect()
}

impl Body {
    /// Adds a product's body. `scale` is the mm in the file's unit.
    pub fn add(&mut self, product: Entity, scale: f64, curves: Curves) -> Option<()> {
        let mm = Frame::new(
            [Point3::x(), Point3::y(), Point3::z()].map(|axis| axis * scale),
            Point3::zeros(),
        );
        let frame = mm.then(&placement(product)?);
        let shapes = product.get(6)?.list(2)?;
        let named =
            |name: &str| shapes.iter().find(|shape| shape.text(1).eq_ignore_ascii_case(name));
        let body = ["Body", "Body-Fallback", "Facetation", ""].into_iter().find_map(named)?;
        body.list(3)?.into_iter().try_for_each(|item| self.item(item, &frame, curves, 0))
    }

    fn extrusion(&mut self, entity: Entity, curves: Curves) -> Option<Vec<Face>> {
        let (profile, frame) = (entity.get(0)?, axes(entity, 1)?);
        self.is_rolled |= ["SHAPE", "HOLLOW"].iter().any(|word| profile.kind().contains(word));
        let run = place(entity.get(2)?)?.try_normalize(1e-12)? * entity.number(3)?;
        let rings = curves.profile(profile, 0)?;
        let at = |p: Point, share: f64| frame.place(flat(p) + run * share);
        let end = |share: f64| {
            rings.iter().map(|ring| ring.iter().map(|&p| at(p, share)).collect()).collect()
        };
        let walls = rings.iter().flat_map(|ring| sides(ring));
        let walls = walls.map(|(a, b)| vec![vec![at(a, 0.0), at(b, 0.0), at(b, 1.0), at(a, 1.0)]]);
        Some(walls.chain([end(0.0), end(1.0)]).collect())
    }

    fn item(&mut self, entity: Entity, frame: &Frame, curves: Curves, depth: usize) -> Option<()> {
        let mut all = |items: Vec<Entity>, frame: &Frame| {
            items.into_iter().try_for_each(|item| self.item(item, frame, curves, depth + 1))
        };
        let faces = match entity.kind().as_str() {
            _ if depth > MOST_DEPTH => return None,
            "MAPPEDITEM" => {
                let map = entity.get(0)?;
                let frame = frame.then(&operator(entity.get(1)?)?).then(&axes(map, 0)?);
                return all(map.get(1)?.list(3)?, &frame);
            }
            // A cut by a plane, as under a roof, is not followed.
            "BOOLEANCLIPPINGRESULT" | "BOOLEANRESULT" => {
                all(vec![entity.get(1)?], frame)?;
                if entity.is(0, ".UNION.") {
                    return all(vec![entity.get(2)?], frame);
                }
                let mut void = Self::default();
                if entity.is(0, ".DIFFERENCE.")
                    && void.item(entity.get(2)?, frame, curves, depth + 1).is_some()
                {
                    self.voids.push(void);
                }
                return Some(());
            }
            "FACETEDBREP" | "FACETEDBREPWITHVOIDS" | "ADVANCEDBREP" | "CSGSOLID" => {
                return all(vec![entity.get(0)?], frame);
            }
            "SHELLBASEDSURFACEMODEL" | "FACEBASEDSURFACEMODEL" => {
                return all(entity.list(0)?, frame);
            }
            "CLOSEDSHELL" | "OPENSHELL" | "CONNECTEDFACESET" => {
                entity.list(0)?.into_iter().map(bounded).collect()
            }
            "TRIANGULATEDFACESET" | "POLYGONALFACESET" => polygonal(entity),
            "EXTRUDEDAREASOLID" => self.extrusion(entity, curves),
            _ => None,
        };
        for mut face in faces? {
            entity.file.spend(8 * face.iter().map(Vec::len).sum::<usize>())?;
            face.iter_mut().flatten().for_each(|p| *p = frame.place(*p));
            face.iter().flatten().all(|p| p.iter().all(|x| x.abs() < 1e12)).then_some(())?;
            face.retain(|ring| ring.len() > 2);
            self.faces.extend((!face.is_empty()).then_some(face));
        }
        Some(())
    }

    /// A face from above: the largest ring anticlockwise, and the others clockwise.
    fn from_above(face: &Face) -> Region {
        let rings: Vec<Polygon> =
            face.iter().map(|ring| ring.iter().map(|p| p.xy()).collect()).collect();
        let mut rings: Region =
            sorted(&rings, |ring| -area(ring)).into_iter().map(shapes::anticlockwise).collect();
        rings[1..].iter_mut().for_each(|hole| hole.reverse());
        rings
    }

    pub fn plan(&self) -> Vec<Region> {
        let seen = self.faces.iter().map(Self::from_above).filter(|rings| area(&rings[0]) > 1.0);
        let simplify = |region: Region| {
            region
                .iter()
                .map(|ring| shapes::simplified(ring, 0.05))
                .filter(|r| r.len() > 2)
                .collect()
        };
        let regions = shapes::union(&seen.flatten().collect::<Vec<_>>()).into_iter();
        regions
            .map(simplify)
            .filter(|region: &Region| region.first().is_some_and(|r| signed_area(r) > 1.0))
            .collect()
    }

    /// Its lowest and its highest level.
    pub fn range(&self) -> (f64, f64) {
        let levels = self.faces.iter().flatten().flatten().map(|p| p.z);
        levels.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), z| (low.min(z), high.max(z)))
    }

    /// Its level faces by their level, the most extensive level first.
    pub fn levels(&self) -> Vec<(f64, Vec<Polygon>)> {
        let mut levels = BTreeMap::<i64, (f64, Vec<Polygon>)>::new();
        for face in &self.faces {
            let z = face[0][0].z;
            if face[0].iter().all(|p| (p.z - z).abs() < 0.5) {
                levels
                    .entry(z.round() as i64)
                    .or_insert((z, Vec::new()))
                    .1
                    .extend(Self::from_above(face));
            }
        }
        let extent = |level: &(f64, Vec<Polygon>)| {
            -level.1.iter().map(|ring| signed_area(ring)).sum::<f64>()
        };
        sorted(&levels.into_values().collect::<Vec<_>>(), extent)
    }
}
