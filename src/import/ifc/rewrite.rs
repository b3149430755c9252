//! Rewrites records into forms that the geometry library reads correctly.

use super::step::Entity;
use crate::import::curves::Point3;
use ifc_lite_core::parse_step_real;
use std::borrow::Cow;
use std::collections::BTreeSet;

/// The names of kinds of shape, which the library knows in this spelling only.
const SHAPE_NAMES: &str = "Body Reference SweptSolid Brep CSG Clipping Tessellation MappedRepresentation \
    SolidModel SurfaceModel AdvancedSweptSolid AdvancedBrep Face";

/// A file with its keywords in upper case, and the names of shapes in the standard's letter case.
pub fn in_standard_case(bytes: &[u8]) -> Cow<'_, [u8]> {
    let (mut text, mut at) = (Cow::from(bytes), 0);
    let find = |from: usize, end: &[u8]| {
        let found =
            bytes.get(from..).and_then(|rest| rest.windows(end.len()).position(|it| it == end));
        found.map_or(bytes.len(), |length| from + length)
    };
    while at < bytes.len() {
        match bytes[at] {
            b'/' if bytes.get(at + 1) == Some(&b'*') => at = find(at + 2, b"*/"),
            b'\'' => {
                let string = at + 1..find(at + 1, b"'");
                let written = &bytes[string.clone()];
                let mut names = SHAPE_NAMES.split(' ').map(str::as_bytes);
                at = string.end;
                if let Some(name) =
                    names.find(|name| name.eq_ignore_ascii_case(written) && *name != written)
                {
                    text.to_mut()[string].copy_from_slice(name);
                }
            }
            letter @ b'a'..=b'z' => text.to_mut()[at] = letter.to_ascii_uppercase(),
            _ => {}
        }
        at += 1;
    }
    text
}

/// Calls `visit` with each piece of a record of points. A number comes with its axis and its value.
pub fn each_coordinate(record: &[u8], mut visit: impl FnMut(&[u8], Option<(usize, f64)>)) {
    let mut axis = 0;
    for piece in record.split_inclusive(|byte| b"(),".contains(byte)) {
        let (token, end) = piece.split_at(piece.len() - 1);
        visit(token, parse_step_real(token.trim_ascii()).map(|value| (axis.min(2), value)));
        visit(end, None);
        axis = if end == b"," { axis + 1 } else { 0 };
    }
}

/// The records of a product's shape as a file of their own, without its placement, and with every
/// coordinate beyond `far` moved towards the origin. Also returns by how much.
pub fn near_origin(product: Entity, far: f64) -> Option<(Vec<u8>, Point3)> {
    let shape = product.get(6)?;
    let own = format!("#{}=IFCBUILDINGELEMENTPROXY('',$,$,$,$,$,#{},$,$);\n", product.id, shape.id);
    let mut text = format!("ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n{own}").into_bytes();
    let (mut pending, mut seen, mut shift) = (vec![shape], BTreeSet::new(), [None; 3]);
    while let Some(entity) = pending.pop() {
        let kind = entity.kind();
        if kind.starts_with("CARTESIANPOINT") {
            each_coordinate(entity.bytes, |piece, number| match number {
                Some((axis, value)) if value.abs() > far => {
                    text.extend(
                        format!("{:.9}", value - *shift[axis].get_or_insert(value)).bytes(),
                    );
                }
                _ => text.extend(piece),
            });
        } else {
            text.extend(entity.bytes);
        }
        text.push(b'\n');
        // A context may have a far-off origin of its own, which does not move the shape.
        for id in entity
            .references()
            .flatten()
            .filter(|&id| !kind.ends_with("CONTEXT") && seen.insert(id))
        {
            pending.push(entity.file.entity(id)?);
        }
    }
    text.extend(b"ENDSEC;\nEND-ISO-10303-21;\n");
    Some((text, shift.map(Option::unwrap_or_default).into()))
}
