//! IFC 2x3 and 4: the slabs, columns, walls and beams of a building, as a sheet for each storey.
//!
//! `solids` evaluates each element to a `body`, or `analysis` makes one for a member of an analysis
//! model. `properties` finds what it is made of. For each of the `storeys`, `slabs` and `supports`
//! then take horizontal sections through the bodies.

mod analysis;
pub mod body;
mod materials;
mod properties;
mod rewrite;
mod slabs;
mod solids;
mod step;
mod storeys;
mod supports;

use super::sheet::{LeftOut, Role, damaged, too_large};
use super::{Drawing, Progress};
use crate::base::Diagnostic;
use body::Body;
use materials::{Layer, Material};
use properties::Relations;
use solids::Mesher;
use std::sync::Arc;
use step::{Entity, Step};

const MOST_ELEMENTS: usize = 100_000;

/// The classes that are read, by the start of their keywords, which their subclasses share.
const PHYSICAL: [(&str, Role); 5] = [
    ("SLAB", Role::Slab),
    ("ROOF", Role::Slab),
    ("COLUMN", Role::Column),
    ("WALL", Role::Wall),
    ("BEAM", Role::Beam),
];
const CLASSES: &str = "SLAB SLABSTANDARDCASE SLABELEMENTEDCASE ROOF COLUMN COLUMNSTANDARDCASE \
    WALL WALLSTANDARDCASE WALLELEMENTEDCASE BEAM BEAMSTANDARDCASE";

/// Classes that may be part of the structure but are not read, each with its name in words.
const OTHER_CLASSES: [(&str, &str); 6] = [
    ("BUILDINGELEMENTPROXY", "Unclassified elements"),
    ("MEMBER MEMBERSTANDARDCASE", "Braces and other members"),
    ("PLATE PLATESTANDARDCASE", "Plates"),
    ("FOOTING PILE", "Foundations"),
    ("STAIR RAMP", "Stairs and ramps"),
    ("STRUCTURALPOINTCONNECTION STRUCTURALCURVECONNECTION", "Nodes and boundary conditions"),
];

/// A slab, column, wall or beam.
struct Element {
    id: u32,
    role: Role,
    /// Its name and record number, for messages.
    label: String,
    body: Arc<Body>,
    material: Material,
    /// The thickness of its structural layers, and of its other layers, if it has both.
    layers: Option<materials::Thicknesses>,
    /// False only if the file says so.
    is_bearing: bool,
    is_on_ground: bool,
    /// A column of an analysis model whose ends carry no moment.
    is_pinned: bool,
}

/// An element that is on no storey's plan.
struct Unread {
    role: Role,
    label: String,
    reason: &'static str,
}

fn label(product: Entity) -> String {
    let name: String = product.text(2).chars().take(40).collect();
    if name.is_empty() {
        format!("#{}", product.id)
    } else {
        format!("\"{name}\" (#{})", product.id)
    }
}

struct Reader<'a> {
    relations: Relations<'a>,
    mesher: Mesher<'a>,
    /// The mm in the file's unit of length.
    scale: f64,
    notes: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    /// A product's solid less its openings. One that has no shape of its own is the sum of its parts,
    /// which are then also returned as its layers.
    fn body(
        &mut self,
        product: Entity<'a>,
        role: Role,
    ) -> Result<(Body, Vec<Layer>), &'static str> {
        let (mut body, mut layers) = (self.mesher.body(product)?, Vec::new());
        let parts = if body.is_empty() { self.relations.parts(product) } else { Vec::new() };
        for &part in &parts {
            let own = self.mesher.body(part)?;
            if role == Role::Slab && !own.is_empty() {
                let material = self.relations.composition(part, self.scale).material();
                layers
                    .push((own.bottom(), Layer { material, thickness: own.top() - own.bottom() }));
            }
            body.add(own);
        }
        if body.is_empty() {
            return Err("it has no solid shape");
        }
        for opening in
            [product].iter().chain(&parts).flat_map(|&host| self.relations.openings(host))
        {
            let void = opening.and_then(|opening| self.mesher.body(opening).ok());
            body.subtract(
                void.filter(|void| !void.is_empty()).ok_or("one of its openings cannot be read")?,
            );
        }
        layers.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Parts that lie side by side, as planks do, are one layer.
        layers.dedup_by(|a, b| a.0 - b.0 < 1.0);
        Ok((body, layers.into_iter().map(|layer| layer.1).collect()))
    }

    fn element(&mut self, product: Entity<'a>, role: Role) -> Result<Element, &'static str> {
        let is_slab_of = |kind: &str| {
            let is_typed = self.relations.type_of(product).is_some_and(|it| it.is(9, kind));
            role == Role::Slab && (product.is(8, kind) || is_typed)
        };
        if is_slab_of(".LANDING.") {
            return Err("a stair's landing");
        }
        let is_on_ground = is_slab_of(".BASESLAB.");
        let (body, parts) = self.body(product, role)?;
        if !body.is_closed() {
            return Err("its surface does not enclose a solid");
        }
        let mut composition = self.relations.composition(product, self.scale);
        if parts.iter().any(|part| part.material != Material::Unknown) {
            composition = materials::Composition::Layers(parts);
        }
        let material = match composition.material() {
            Material::Unknown if self.mesher.has_steel_profile(product) => Material::Steel,
            material => material,
        };
        Ok(Element {
            id: product.id,
            role,
            label: label(product),
            material,
            layers: composition.thicknesses(&body, role),
            body: Arc::new(body),
            is_bearing: self.relations.is_bearing(product) != Some(false),
            is_on_ground,
            is_pinned: false,
        })
    }

    fn physical(&mut self, product: Entity<'a>) -> Option<Result<Element, Unread>> {
        let kind = product.kind();
        let role = PHYSICAL.iter().find(|class| kind.starts_with(class.0))?.1;
        // An assembly of slabs or walls is read through its parts, which are listed themselves.
        let is_listed = |part: &Entity| CLASSES.split(' ').any(|class| class == part.kind());
        if product.raw(6) == b"$" && self.relations.parts(product).iter().any(is_listed) {
            return None;
        }
        Some(self.element(product, role).map_err(|reason| Unread {
            role,
            label: label(product),
            reason,
        }))
    }

    /// The name and level of each storey, in mm.
    fn storeys(&mut self, file: &'a Step<'a>) -> Vec<(String, f64)> {
        let level = |storey: Entity<'a>| {
            let placed = (storey.raw(5) != b"$").then(|| self.mesher.placement(storey)).flatten();
            let stated = || Some(self.scale * storey.number(9)?);
            Some((storey.text(2), placed.map(|frame| frame.origin.z).or_else(stated)?))
        };
        file.all("BUILDINGSTOREY").filter_map(level).collect()
    }
}

pub fn is_step(bytes: &[u8]) -> bool {
    bytes[..bytes.len().min(2000)]
        .windows(12)
        .any(|word| word.eq_ignore_ascii_case(b"ISO-10303-21"))
}

fn limited<'a>(file: &'a Step<'a>, classes: &'a str) -> Result<Vec<Entity<'a>>, Diagnostic> {
    let products: Vec<Entity> = file.all(classes).take(MOST_ELEMENTS + 1).collect();
    match products.len() > MOST_ELEMENTS {
        true => Err(too_large("100,000 slabs, columns, walls and beams")),
        false => Ok(products),
    }
}

fn other_classes(file: &Step) -> Vec<LeftOut> {
    let entry = |(classes, name): (&str, &str)| LeftOut {
        layer: format!("{name} of the model"),
        count: file.count(classes),
        reason: "only slabs, columns, walls and beams are read".into(),
    };
    OTHER_CLASSES.into_iter().map(entry).filter(|left| left.count > 0).collect()
}

fn nothing_read(unread: &[Unread]) -> Diagnostic {
    let mut message = "the IFC model has no slab, column, wall or beam that can be read".to_owned();
    if let Some(Unread { role, label, reason }) = unread.first() {
        message += &format!("; for {} {label}, {reason}", role.word());
    }
    Diagnostic::new("empty", "", message, "export the structure, as extrusions or meshes")
}

pub fn read(bytes: &[u8], progress: &Progress) -> Result<Drawing, Diagnostic> {
    let tail = &bytes[bytes.len().saturating_sub(2000)..];
    if !tail.windows(7).any(|word| word.eq_ignore_ascii_case(b"END-ISO")) {
        return Err(damaged("IFC", "it breaks off before its end"));
    }
    let bytes = &*rewrite::in_standard_case(bytes);
    let file = Step::new(bytes)
        .map_err(|line| damaged("IFC", format!("the record at line {line} does not end")))?;
    let (products, members) = (limited(&file, CLASSES)?, limited(&file, analysis::CLASSES)?);
    let (mesher, unit) =
        Mesher::new(bytes).ok_or_else(|| damaged("IFC", "its unit of length is not known"))?;
    let mut reader =
        Reader { relations: Relations::new(&file), mesher, scale: unit.1, notes: Vec::new() };
    let mut outcomes = Vec::new();
    for (index, &product) in products.iter().enumerate() {
        progress(0.9 * index as f64 / products.len() as f64);
        outcomes.extend(reader.physical(product));
    }
    // A file that has both kinds of model describes each member twice.
    let has_slab = outcomes.iter().flatten().any(|element| element.role == Role::Slab);
    if !has_slab && (outcomes.is_empty() || members.iter().any(analysis::is_surface)) {
        outcomes.retain(Result::is_err);
        outcomes.extend(members.iter().map(|&member| reader.member(member)));
    }
    let (mut elements, mut unread) = (Vec::new(), Vec::new());
    for outcome in outcomes {
        match outcome.and_then(slabs::level_enough) {
            Ok(element) => elements.push(element),
            Err(element) => unread.push(element),
        }
    }
    let named = reader.storeys(&file);
    if file.spend(0).is_none() {
        return Err(too_large("ten times its size in shapes that refer to one another"));
    }
    if reader.mesher.is_exhausted() {
        return Err(too_large("5,000,000 triangles in its structure"));
    }
    if elements.is_empty() {
        return Err(nothing_read(&unread));
    }
    let (mut sheets, likeliest) = storeys::sheets(&elements, &named, unit.1)?;
    if sheets.is_empty() {
        return Err(nothing_read(&unread));
    }
    let others = other_classes(&file);
    for sheet in &mut sheets {
        storeys::list_unread(sheet, &unread);
        sheet.unread.extend(others.iter().cloned());
        sheet.notes.extend(reader.notes.iter().cloned());
    }
    Ok(Drawing { sheets, likeliest, stated: Some(unit) })
}
