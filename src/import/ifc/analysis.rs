//! Structural analysis models: each line or surface member is given a solid, from its profile or its
//! thickness, and is then read like any other element. A slab's plane is taken as its top.

use super::body::{Body, Shell};
use super::materials::{Composition, Material};
use super::step::{Entity, is_steel_profile, numbers};
use super::{Element, Reader, Unread, label};
use crate::base::Diagnostic;
use crate::base::geometry::{Point, bounds, rectangle, sides};
use crate::base::numeric::largest;
use crate::import::curves::{Frame, Point3};
use crate::import::plan::ASSUMED_COLUMN;
use crate::import::sheet::Role;
use std::f64::consts::FRAC_1_SQRT_2;
use std::sync::Arc;

pub const CLASSES: &str = "STRUCTURALSURFACEMEMBER STRUCTURALSURFACEMEMBERVARYING \
    STRUCTURALCURVEMEMBER STRUCTURALCURVEMEMBERVARYING";

/// What a member is, and its solid or the reason why it has none.
type Shaped = (Role, Result<Shell, &'static str>);

pub fn is_surface(member: &Entity) -> bool {
    member.kind().contains("SURFACE")
}

/// A point or a direction.
fn coordinates(entity: Entity) -> Option<Point3> {
    let [x, y, z] = numbers(entity.raw(0))?[..] else { return None };
    Some(Point3::new(x, y, z))
}

/// The ends of a straight member, in its own coordinates.
fn ends(member: Entity) -> Option<[Point3; 2]> {
    let mut items = member.get(6)?.list(2)?.into_iter().filter_map(|shape| shape.list(3)).flatten();
    let mut edge = items.find(|item| item.kind().contains("EDGE"))?;
    if edge.kind() == "ORIENTEDEDGE" {
        edge = edge.get(2)?;
    }
    let is_straight = |curve: Entity| curve.kind() == "LINE" || curve.ids(0).count() == 2;
    edge.get(2).is_none_or(is_straight).then_some(())?;
    let [start, end] = [0, 1].map(|index| coordinates(edge.get(index)?.get(0)?));
    Some([start?, end?])
}

impl<'a> Reader<'a> {
    fn note_once(&mut self, code: &str, message: String, hint: &str) {
        if self.notes.iter().all(|note| note.code != code) {
            self.notes.push(Diagnostic::new(code, "", message, hint));
        }
    }

    fn surface(&mut self, member: Entity<'a>, composition: &Composition) -> Shaped {
        let shells = match self.mesher.body(member) {
            Ok(body) => body.shells,
            Err(reason) => return (Role::Slab, Err(reason)),
        };
        let triangles: Vec<[Point3; 3]> = shells.iter().flat_map(Shell::triangles).collect();
        let normals = triangles.iter().map(|[a, b, c]| (b - a).cross(&(c - a)));
        let Some(normal) = largest(normals, Point3::norm).and_then(|it| it.try_normalize(1e-9))
        else {
            return (Role::Slab, Err("it has no shape"));
        };
        let role = if normal.z.abs() > FRAC_1_SQRT_2 { Role::Slab } else { Role::Wall };
        let layered = match composition {
            Composition::Layers(layers) => Some(layers.iter().map(|layer| layer.thickness).sum()),
            _ => None,
        };
        let Some(thickness) =
            member.number(8).map(|t| t * self.scale).or(layered).filter(|&t| t > 0.0)
        else {
            return (role, Err("it has no thickness"));
        };
        if triangles.iter().flatten().any(|p| (p - triangles[0][0]).dot(&normal).abs() > 5.0) {
            return (role, Err("it is curved"));
        }
        let offsets = match role {
            Role::Slab => [Point3::z() * -thickness, Point3::zeros()],
            _ => [normal * (-thickness / 2.0), normal * (thickness / 2.0)],
        };
        (role, Shell::swept(&triangles, offsets).ok_or("it has no shape"))
    }

    fn line(&mut self, member: Entity<'a>) -> Shaped {
        let placed = self.mesher.placement(member).zip(ends(member));
        let Some((frame, [start, end])) =
            placed.map(|(frame, ends)| (frame, ends.map(|p| frame.place(p))))
        else {
            return (Role::Beam, Err("it is not a straight line"));
        };
        let run = end - start;
        let role = if run.z.abs() > FRAC_1_SQRT_2 * run.norm() { Role::Column } else { Role::Beam };
        if [".CABLE.", ".TENSION_MEMBER."].iter().any(|kind| member.is(7, kind)) {
            return (role, Err("it carries only tension"));
        }
        let mut outline =
            match self.relations.profile(member).and_then(|it| self.mesher.profile(it)) {
                Some(outline) => outline,
                None if role == Role::Column => {
                    let message = format!(
                        "columns that have no profile are taken as {ASSUMED_COLUMN} mm square"
                    );
                    self.note_once("column_size", message, "give each its size");
                    rectangle(Point::zeros(), Point::repeat(ASSUMED_COLUMN), 0.0)
                }
                None => return (role, Err("it has no profile")),
            };
        // A beam's line is in the slab's plane, and its top is taken as flush with the slab's.
        if role == Role::Beam {
            let top = bounds(outline.iter().copied()).1.y;
            outline.iter_mut().for_each(|p| p.y -= top);
        }
        // The member's Axis is the direction of the profile's y axis.
        let usual = if role == Role::Beam { Point3::z() } else { Point3::y() };
        let mut up = member.get(8).and_then(coordinates).map_or(usual, |axis| frame.axes * axis);
        if role == Role::Beam && up.z < 0.0 {
            up = -up;
        }
        let axes = Frame::upright(run, up.cross(&run), start);
        // A column's ends are cut level, so that a raking one meets the slab over its whole section.
        let place = |p: Point| {
            let p = axes.place(p.push(0.0));
            if role == Role::Column { p - run * ((p.z - start.z) / run.z) } else { p }
        };
        let fan: Vec<[Point3; 3]> =
            sides(&outline).map(|(a, b)| [outline[0], a, b].map(place)).collect();
        (role, Shell::swept(&fan, [Point3::zeros(), run]).ok_or("it has no shape"))
    }

    pub(super) fn member(&mut self, member: Entity<'a>) -> Result<Element, Unread> {
        let message = "this is an analysis model, whose slabs and beams are taken to have their tops in the \
            model's planes; its loads, releases and boundary conditions are not read";
        self.note_once(
            "analysis_model",
            message.into(),
            "check the depths of beams, and the columns' fixity",
        );
        let composition = self.relations.composition(member, self.scale);
        let (role, shell) = if is_surface(&member) {
            self.surface(member, &composition)
        } else {
            self.line(member)
        };
        let shell = shell.map_err(|reason| Unread { role, label: label(member), reason })?;
        let is_rolled =
            self.relations.profile(member).is_some_and(|it| is_steel_profile(&it.kind()));
        let material = match composition.material() {
            Material::Unknown if is_rolled => Material::Steel,
            material => material,
        };
        let body = Body::new(vec![shell]);
        Ok(Element {
            id: member.id,
            role,
            label: label(member),
            material,
            layers: composition.thicknesses(&body, role),
            body: Arc::new(body),
            is_bearing: true,
            is_on_ground: false,
            is_pinned: member.is(7, ".PIN_JOINED_MEMBER."),
        })
    }
}
