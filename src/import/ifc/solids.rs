//! Evaluates an element's shape to triangles, with the ifc-lite-geometry library.
//!
//! The library is made for viewers, so it carries on past a cut or an item that it cannot evaluate.
//! Here any such failure makes the element unread, because an uncut solid could add support.

use super::body::{Body, Shell};
use super::rewrite;
use super::step::{Entity, Extent, Survey};
use crate::base::geometry::Point;
use crate::base::units::Unit;
use crate::import::curves::{Frame, Point3};
use crate::import::units;
use ifc_lite_core::{DecodedEntity, EntityDecoder, IfcSchema, IfcType};
use ifc_lite_geometry::{
    BoolFailureReason, GeometryRouter, Mesh, ProfileProcessor, RouterConfig, TessellationQuality,
};
use std::panic::{AssertUnwindSafe, catch_unwind};

const MOST_TRIANGLES: usize = 5_000_000;
/// The library's cache of decoded records is emptied after this many elements, to bound its memory.
const CACHED_ELEMENTS: usize = 500;
/// In mm: the library does its operations in single precision, which beyond this is coarser than 0.1 mm.
const FAR: f64 = 1e6;
const DAMAGED: &str = "its records are damaged";
const NOT_EVALUATED: &str = "its shape cannot be evaluated";

pub struct Mesher<'a> {
    decoder: EntityDecoder<'a>,
    router: GeometryRouter,
    survey: Survey,
    /// The mm in the file's unit of length.
    scale: f64,
    /// The radians in its unit of angle.
    angle: f64,
    elements: usize,
    triangles: usize,
}

impl<'a> Mesher<'a> {
    /// Also returns the file's unit of length. `None` if that is not known.
    pub fn new(bytes: &'a [u8]) -> Option<(Self, Unit)> {
        let mut decoder = EntityDecoder::new(bytes).with_strict_reals();
        let unit = units::by_size(1e3 * decoder.length_unit_scale())?;
        // Files round a degree to 0.01745 radians, which would leave gaps at the ends of arcs.
        let (angle, degree) = (decoder.plane_angle_to_radians(), 1f64.to_radians());
        let angle = if (angle / degree - 1.0).abs() < 0.05 { degree } else { angle };
        let mut mesher = Self::with_units(decoder, unit.1, angle);
        let detect = || mesher.router.detect_rtc_offset_for_file(bytes, &mut mesher.decoder);
        if let Ok(Some(origin)) = catch_unwind(AssertUnwindSafe(detect)) {
            mesher.router.set_rtc_offset(origin.offset());
        }
        Some((mesher, unit))
    }

    fn with_units(mut decoder: EntityDecoder<'a>, scale: f64, angle: f64) -> Self {
        decoder.seed_unit_scales(scale / 1e3, angle);
        // The library's triangles are in single precision, so each mesh is given an origin near it.
        let config = RouterConfig {
            unit_scale: scale / 1e3,
            local_frame: Some(true),
            ..RouterConfig::default()
        };
        let router = GeometryRouter::from_config(config);
        Self { decoder, router, survey: Survey::default(), scale, angle, elements: 0, triangles: 0 }
    }

    pub fn is_exhausted(&self) -> bool {
        self.triangles > MOST_TRIANGLES
    }

    /// Whether a product's shape uses a profile that only steel members have.
    pub fn has_steel_profile(&mut self, product: Entity) -> bool {
        product
            .get(6)
            .and_then(|shape| self.survey.of(shape))
            .is_some_and(|it| it.has_steel_profile)
    }

    /// Confirms that an attribute leads only to records that exist, with no cycle, and charges their size.
    fn admit(&mut self, owner: Entity, index: usize) -> Option<Extent> {
        let extent = self.survey.of(owner.get(index)?)?;
        owner.file.spend(extent.bytes / 8).map(|()| extent)
    }

    /// Where a product stands in the world, from the file's unit to mm.
    pub fn placement(&mut self, product: Entity) -> Option<Frame> {
        if product.raw(5) != b"$" {
            self.admit(product, 5)?;
        }
        let decoded = self.decoder.decode_by_id(product.id).ok()?;
        let matrix =
            self.router.resolve_scaled_placement_strict(&decoded, &mut self.decoder).ok()?;
        let column = |i: usize| Point3::new(matrix[4 * i], matrix[4 * i + 1], matrix[4 * i + 2]);
        let frame = Frame::new([0, 1, 2].map(|i| column(i) * self.scale), column(3) * 1e3);
        matrix.iter().all(|x| x.abs() < 1e9).then_some(frame)
    }

    /// The outline of a profile, in mm.
    pub fn profile(&mut self, profile: Entity) -> Option<Vec<Point>> {
        profile.file.spend(self.survey.of(profile)?.bytes)?;
        let decoded = self.decoder.decode_by_id(profile.id).ok()?;
        let processor = ProfileProcessor::new(IfcSchema::new());
        let process =
            || processor.process(&decoded, &mut self.decoder, TessellationQuality::Medium);
        let outline = catch_unwind(AssertUnwindSafe(process)).ok()?.ok()?.outer;
        let outline: Vec<Point> = outline.iter().map(|p| p.coords * self.scale).collect();
        (outline.len() > 2 && outline.iter().all(|p| p.norm() < 1e5)).then_some(outline)
    }

    fn shell(&mut self, mesh: &Mesh) -> Option<Shell> {
        let (x, y, z) = self.router.rtc_offset();
        let origin = Point3::new(x, y, z) + Point3::from(mesh.origin);
        let point = |p: &[f32; 3]| (origin + Point3::from(p.map(f64::from))) * 1e3;
        let triangles = mesh.indices.as_chunks().0.to_vec();
        self.triangles += triangles.len();
        Shell::new(mesh.positions.as_chunks().0.iter().map(point).collect(), triangles)
    }

    fn meshes(&mut self, product: &DecodedEntity) -> Option<Vec<Mesh>> {
        ifc_lite_geometry::kernel::budget::begin_element();
        let items = self.router.process_element_with_submeshes(product, &mut self.decoder).ok()?;
        let failures = self.router.take_csg_failures();
        // A cut that misses the solid is reported too, though the result is right.
        let mut failures = failures.values().flatten();
        let is_whole = failures.all(|it| matches!(it.reason, BoolFailureReason::NoBoundsOverlap))
            && self.router.take_unsupported_items().is_empty();
        is_whole.then(|| items.sub_meshes.into_iter().map(|item| item.mesh).collect())
    }

    fn evaluate(&mut self, id: u32) -> Result<Body, &'static str> {
        let mut decoded = self.decoder.decode_by_id(id).map_err(|_| DAMAGED)?;
        // The library gives no mesh for an opening that is already cut from its host. Cutting it again
        // does no harm, and some files mark an opening in that way without having cut it.
        if decoded.ifc_type.is_subtype_of(IfcType::IfcOpeningElement) {
            decoded.ifc_type = IfcType::IfcBuildingElementProxy;
        }
        let Ok(Some(meshes)) = catch_unwind(AssertUnwindSafe(|| self.meshes(&decoded))) else {
            // The router reports a fault in a shared shape only once, so its caches are discarded.
            self.router = GeometryRouter::from_config(self.router.config().clone());
            return Err(NOT_EVALUATED);
        };
        let shells = meshes.iter().filter(|mesh| !mesh.is_empty()).map(|mesh| self.shell(mesh));
        shells.collect::<Option<_>>().map(Body::new).ok_or(DAMAGED)
    }

    /// Evaluates a shape that has survey coordinates within it near the origin, and moves it back.
    fn evaluate_far(&mut self, product: Entity, frame: &Frame) -> Option<Body> {
        let (text, shift) = rewrite::near_origin(product, FAR / self.scale)?;
        let mut near = Mesher::with_units(EntityDecoder::new(&text), self.scale, self.angle);
        let shells = near.evaluate(product.id).ok()?.shells.into_iter();
        let moved = shells.map(|shell| shell.moved(|p| frame.place(p / self.scale + shift)));
        moved.collect::<Option<_>>().map(Body::new)
    }

    /// A product's own shape, without its openings. It is empty if the product has none.
    pub fn body(&mut self, product: Entity) -> Result<Body, &'static str> {
        if product.raw(6) == b"$" || self.is_exhausted() {
            return Ok(Body::default());
        }
        self.elements += 1;
        if self.elements.is_multiple_of(CACHED_ELEMENTS) {
            self.decoder.clear_cache();
        }
        let extent = self.admit(product, 6).ok_or(DAMAGED)?;
        let (frame, farthest) =
            (self.placement(product).ok_or(DAMAGED)?, extent.farthest * self.scale);
        let rough = self.evaluate(product.id);
        if !extent.has_operations || farthest < FAR {
            return rough;
        }
        // Moving the coordinates is a mere translation only if no rotation is applied to them afterwards,
        // which the rough result confirms. Where that has collapsed, nothing contradicts the precise one.
        let error = 4.0 * farthest * f64::from(f32::EPSILON);
        let is_confirmed = |precise: &Body| {
            let (low, high) = precise.bounds();
            rough.iter().filter(|rough| !rough.is_empty()).all(|rough| {
                (low - rough.bounds().0).max().max((rough.bounds().1 - high).max()) <= error
            })
        };
        match self.evaluate_far(product, &frame).filter(is_confirmed) {
            Some(precise) => Ok(precise),
            None if error < 8.0 => rough,
            None => Err("its shape is too far from its own origin to be evaluated precisely"),
        }
    }
}
