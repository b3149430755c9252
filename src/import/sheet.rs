//! A drawing as every reader gives it: lines on layers, in the file's own unit.

use super::ifc::body::Body;
use crate::base::geometry::{Point, Segment};
use crate::base::{Diagnostic, choices};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

choices! {
    /// What a layer or a shape stands for.
    pub enum Role { Slab, Opening, Column, Wall, Beam, Drop, Ignore }
}

impl Role {
    pub const ALL: [Self; 7] =
        [Self::Slab, Self::Opening, Self::Column, Self::Wall, Self::Beam, Self::Drop, Self::Ignore];

    pub fn word(self) -> &'static str {
        ["slab", "opening", "column", "wall", "beam", "drop", "ignore"][self as usize]
    }
}

/// What the name of a layer or a block suggests about the role of its lines.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum RoleHint {
    Is(Role),
    /// A floor, a roof or a footprint: the slab's edge, unless another layer names the slab itself.
    Outline,
    /// Concrete of any kind: walls, columns or the slab.
    Concrete,
    /// Ducts, which may pass through the slab or run under it.
    Duct,
    Unknown,
}

impl RoleHint {
    /// Whether the name leaves open what the lines are.
    pub fn is_vague(self) -> bool {
        matches!(self, Self::Unknown | Self::Concrete)
    }
}

#[derive(Clone)]
pub struct Layer {
    pub name: String,
    pub role_hint: RoleHint,
    /// Frozen or turned off.
    pub is_hidden: bool,
}

/// What a building model knows of an element beyond its plan.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Solid {
    pub element: u32,
    /// A slab's thickness, a beam's depth, or the height of a wall or a column. Zero for a pinned column.
    pub depth: f64,
    /// The height of the column above, or zero.
    pub above: f64,
    /// The thickness of a wall's structural layer, or infinity.
    pub widest: f64,
}

impl Solid {
    pub fn new(element: u32, depth: f64) -> Self {
        Self { element, depth, above: 0.0, widest: f64::INFINITY }
    }

    pub fn scaled(self, by: f64) -> Self {
        Self { depth: self.depth * by, above: self.above * by, widest: self.widest * by, ..self }
    }
}

/// One placing of a block.
#[derive(Clone, Copy)]
pub struct BlockCopy {
    /// The index of its name in the sheet's list.
    pub name: u32,
    pub copy: u32,
}

/// One entity, with its curves as short lines.
#[derive(Clone)]
pub struct Stroke {
    pub layer: usize,
    pub points: Vec<Point>,
    pub is_closed: bool,
    /// The width of a wide polyline, or else zero.
    pub width: f64,
    /// From the name of its layer, or else from that of the block that it came from.
    pub role_hint: RoleHint,
    pub solid: Option<Solid>,
    /// The innermost block that it came from.
    pub block: Option<BlockCopy>,
    /// Its least and greatest z.
    pub bottom: f64,
    pub top: f64,
}

impl Stroke {
    pub fn closed(layer: usize, points: Vec<Point>, role_hint: RoleHint) -> Self {
        let (solid, block) = (None, None);
        Self {
            layer,
            points,
            is_closed: true,
            width: 0.0,
            role_hint,
            solid,
            block,
            bottom: 0.0,
            top: 0.0,
        }
    }

    /// Makes a closed stroke a line that ends where it starts.
    pub fn open(&mut self) {
        self.points.push(self.points[0]);
        self.is_closed = false;
    }

    /// Whether it is a point, or a vertical line.
    pub fn is_point(&self) -> bool {
        matches!(self.points[..], [a, b] if a == b)
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> + Clone + '_ {
        let count = self.points.len();
        (0..count - usize::from(!self.is_closed))
            .map(move |i| (self.points[i], self.points[(i + 1) % count]))
    }

    /// The centre and radius, if it is a quarter circle as a door's swing is.
    pub fn swing(&self) -> Option<(Point, f64)> {
        let (&a, &b) = (self.points.first()?, self.points.last()?);
        if self.is_closed || self.points.len() < 5 {
            return None;
        }
        let (across, radius) =
            (crate::base::geometry::left_of(b - a), (b - a).norm() / 2f64.sqrt());
        let fits = |centre: &Point| {
            self.points.iter().all(|p| ((p - centre).norm() - radius).abs() < 0.02 * radius)
        };
        let centres = [(a + b + across) / 2.0, (a + b - across) / 2.0];
        centres.into_iter().find(fits).map(|centre| (centre, radius))
    }
}

/// Things in a drawing that are not in the slab file.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct LeftOut {
    /// Their layer; empty for what came from the earlier slab file.
    pub layer: String,
    /// How many entities.
    pub count: usize,
    /// Why they are left out.
    pub reason: String,
}

/// A drawing, or one storey of a building model.
#[derive(Default)]
pub struct Sheet {
    /// The name of the storey, or empty for a drawing.
    pub name: String,
    pub layers: Vec<Layer>,
    /// The names of the blocks that are placed on it.
    pub blocks: Vec<String>,
    /// Each has two points at least.
    pub strokes: Vec<Stroke>,
    pub unread: Vec<LeftOut>,
    pub notes: Vec<Diagnostic>,
    /// The solids of a building model, for the view in 3D.
    pub bodies: Vec<ElementBody>,
}

impl Sheet {
    /// The name of a storey that has none, from its level in mm.
    pub fn name_at(level: f64) -> String {
        format!("At {:+.2} m", level / 1e3)
    }
}

pub struct ElementBody {
    pub element: u32,
    /// It is part of the structural slab.
    pub is_slab: bool,
    pub body: Arc<Body>,
}

/// A name that is safe to print.
pub fn printable(name: &str) -> String {
    name.trim().chars().filter(|c| !c.is_control()).take(255).collect()
}

pub fn damaged(format: &str, detail: impl std::fmt::Display) -> Diagnostic {
    let message = format!("this is not a whole {format} file: {}", printable(&detail.to_string()));
    Diagnostic::new("damaged", "", message, "export it again from the program that made it")
}

pub fn too_large(what: &str) -> Diagnostic {
    let hint = "export one floor, with only the layers of its structure";
    Diagnostic::new("too_large", "", format!("the drawing has over {what}"), hint)
}

/// The text of a file that is in UTF-16, as UTF-8; or else its bytes, less any byte-order mark.
pub fn without_utf16(bytes: &[u8]) -> std::borrow::Cow<'_, [u8]> {
    let unit = match bytes {
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => u16::from_be_bytes,
        _ => return bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).into(),
    };
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    let text: String = char::decode_utf16(units).flatten().filter(|&c| c != '\u{feff}').collect();
    text.into_bytes().into()
}
