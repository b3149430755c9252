//! DXF and DWG: the parser's document, with its blocks expanded, as a sheet.

mod entities;
pub mod levels;
mod meshes;
mod pairs;

use super::curves::{Frame, Point3, Resolution, flat};
use super::sheet::{
    BlockCopy, Layer, LeftOut, Role, RoleHint, Sheet, Stroke, damaged, printable, too_large,
};
use super::{MOST_POINTS, Progress, names};
use crate::base::Diagnostic;
use crate::base::geometry::{heading, left_of};
use acadrust::entities::{EntityType as Entity, Insert};
use acadrust::{CadDocument, DwgReadOptions, DwgReader, DxfReader};
use entities::{Path, paths, place, plane};
use pairs::{PAPER_SPACE, Skipped, reason_for};
use std::collections::HashMap;
use std::io::{Cursor, Read, Seek, SeekFrom};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

const MODEL_SPACE: &str = "*Model_Space";
const MOST_EXPANDED: u64 = 1_000_000;
const MOST_NESTING: usize = 32;
const MOST_LAYERS: usize = 5000;

/// Bytes that report how far they have been read.
struct ProgressReader(Cursor<Vec<u8>>, Progress);

impl Read for ProgressReader {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.1(0.2 + 0.7 * self.0.position() as f64 / self.0.get_ref().len() as f64);
        self.0.read(buffer)
    }
}

impl Seek for ProgressReader {
    fn seek(&mut self, to: SeekFrom) -> std::io::Result<u64> {
        self.0.seek(to)
    }
}

fn parsed(
    format: &str,
    parse: impl FnOnce() -> acadrust::Result<CadDocument>,
) -> Result<CadDocument, Diagnostic> {
    let outcome = catch_unwind(AssertUnwindSafe(parse));
    outcome
        .map_err(|_| damaged(format, "it cannot be decoded"))?
        .map_err(|why| damaged(format, why))
}

/// The sheet, and the header's code for its unit.
pub fn read_dxf(bytes: &[u8], progress: &Progress) -> Result<(Sheet, i16), Diagnostic> {
    let (text, skipped) = pairs::filtered(bytes, &|done| progress(0.2 * done))?;
    let source = ProgressReader(Cursor::new(text.into_bytes()), progress.clone());
    expand_blocks(&parsed("DXF", || DxfReader::from_reader(source)?.read())?, skipped)
}

pub fn read_dwg(bytes: &[u8], progress: &Progress) -> Result<(Sheet, i16), Diagnostic> {
    let options = DwgReadOptions::default().with_max_decompressed_bytes(300 << 20);
    let mut reader = DwgReader::from_stream_with_options(Cursor::new(bytes), options);
    let progress = progress.clone();
    reader.set_progress_callback(Arc::new(move |done| progress(0.9e-3 * f64::from(done))));
    let document = parsed("DWG", || reader.read())?;
    let (mut sheet, unit) = expand_blocks(&document, Skipped::new())?;
    if document.notifications.error_count() > 0 {
        let message = "parts of the DWG file could not be decoded, so lines may be missing";
        sheet.notes.push(Diagnostic::new("damaged", "", message, "compare it, or save it as DXF"));
    }
    Ok((sheet, unit))
}

/// How many entities a block expands to. They are counted first, so that a huge block can be refused.
fn count(
    document: &CadDocument,
    block: &str,
    known: &mut HashMap<String, u64>,
    depth: usize,
) -> Result<u64, Diagnostic> {
    if let Some(&total) = known.get(block) {
        return Ok(total);
    }
    if depth > MOST_NESTING {
        let name = printable(block);
        let message = format!("block \"{name}\" is nested in itself, or over {MOST_NESTING} deep");
        return Err(Diagnostic::new("too_large", "", message, "explode or remove that block"));
    }
    let mut total = 0;
    for entity in document.entities_in_block(block) {
        total += match entity {
            Entity::Insert(insert) => {
                let copies =
                    u64::from(insert.row_count.max(1)) * u64::from(insert.column_count.max(1));
                copies * (1 + count(document, &insert.block_name, known, depth + 1)?)
            }
            // Uniting a mesh's faces takes as long as laying out as many lines.
            Entity::PolyfaceMesh(mesh) => 1 + mesh.faces.len() as u64 / 4,
            Entity::PolygonMesh(mesh) => 1 + mesh.vertices.len() as u64 / 4,
            _ => 1,
        };
        if total > MOST_EXPANDED {
            return Err(too_large("1,000,000 entities once its blocks are laid out"));
        }
    }
    known.insert(block.into(), total);
    Ok(total)
}

/// What an entity takes from the inserts that it is within.
#[derive(Clone, Copy)]
struct InsertContext {
    frame: Frame,
    /// The layer that stands for layer 0.
    layer: Option<usize>,
    role_hint: RoleHint,
    is_joinery: bool,
    block: Option<BlockCopy>,
    depth: usize,
}

/// What a block's name says.
#[derive(Clone, Copy)]
struct BlockName {
    /// Its index in the sheet's list.
    index: u32,
    role_hint: RoleHint,
    /// It is a door or a window.
    is_joinery: bool,
}

struct Builder<'a> {
    document: &'a CadDocument,
    resolution: Resolution,
    sheet: Sheet,
    /// By name in upper case, since CAD takes no notice of case.
    layers: HashMap<String, usize>,
    /// For each layer: whether it is frozen, and what its name says even if it is hidden.
    is_frozen: Vec<bool>,
    layer_hints: Vec<RoleHint>,
    blocks: HashMap<&'a str, BlockName>,
    copies: u32,
    skipped: Skipped,
    points: usize,
}

fn expand_blocks(document: &CadDocument, skipped: Skipped) -> Result<(Sheet, i16), Diagnostic> {
    let resolution = Resolution(match count(document, MODEL_SPACE, &mut HashMap::new(), 0)? {
        ..30_000 => 96,
        30_000..100_000 => 48,
        _ => 24,
    });
    let (sheet, layers, is_frozen, layer_hints, blocks) = Default::default();
    let mut builder = Builder {
        document,
        resolution,
        sheet,
        layers,
        is_frozen,
        layer_hints,
        blocks,
        copies: 0,
        skipped,
        points: 0,
    };
    let frame = Frame::moved(Point3::zeros());
    let top = InsertContext {
        frame,
        layer: None,
        role_hint: RoleHint::Unknown,
        is_joinery: false,
        block: None,
        depth: 0,
    };
    builder.block(MODEL_SPACE, &top)?;
    for entity in document.entities_in_block("*Paper_Space") {
        builder.skip(entity, PAPER_SPACE);
    }
    let Builder { mut sheet, skipped, .. } = builder;
    sheet.unread.extend(skipped.into_iter().map(|((layer, reason), count)| LeftOut {
        layer,
        count,
        reason,
    }));
    // Engineering and architectural formats imply inches.
    let header = &document.header;
    let is_in_inches = header.insertion_units == 0 && matches!(header.linear_unit_format, 3 | 4);
    Ok((sheet, if is_in_inches { 1 } else { header.insertion_units }))
}

impl<'a> Builder<'a> {
    fn skip(&mut self, entity: &Entity, reason: &str) {
        *self.skipped.entry((printable(&entity.common().layer), printable(reason))).or_default() +=
            1;
    }

    fn layer(&mut self, name: &str) -> Result<usize, Diagnostic> {
        let name = if name.is_empty() { "0" } else { name };
        let index = *self.layers.entry(name.to_uppercase()).or_insert(self.sheet.layers.len());
        if index >= MOST_LAYERS {
            return Err(too_large("5,000 layers"));
        }
        if index == self.sheet.layers.len() {
            let listed = self.document.layers.get(name);
            let is_hidden = listed.is_some_and(|layer| layer.flags.frozen || layer.flags.off);
            let role_hint =
                if is_hidden { RoleHint::Is(Role::Ignore) } else { names::role_hint(name) };
            self.is_frozen.push(listed.is_some_and(|layer| layer.flags.frozen));
            self.layer_hints.push(names::role_hint(name));
            let name = printable(listed.map_or(name, |layer| &layer.name));
            self.sheet.layers.push(Layer { name, role_hint, is_hidden });
        }
        Ok(index)
    }

    fn block(&mut self, name: &str, within: &InsertContext) -> Result<(), Diagnostic> {
        for entity in self.document.entities_in_block(name) {
            let common = entity.common();
            if common.invisible {
                continue;
            }
            if within.depth == 0 && common.entity_mode == Some(1) {
                self.skip(entity, PAPER_SPACE);
                continue;
            }
            // A block on a frozen layer is hidden whole. On a layer that is off, only its layer 0 is.
            let inherits = |&outer: &usize| common.layer == "0" || self.is_frozen[outer];
            let layer = match within.layer.filter(inherits) {
                Some(outer) => outer,
                None => self.layer(&common.layer)?,
            };
            let own = match entity {
                Entity::Insert(_) => self.layer_hints[layer],
                _ => self.sheet.layers[layer].role_hint,
            };
            let role_hint = match own {
                _ if within.is_joinery && within.layer == Some(layer) => RoleHint::Is(Role::Ignore),
                RoleHint::Unknown => within.role_hint,
                RoleHint::Concrete if !within.role_hint.is_vague() => within.role_hint,
                role_hint => role_hint,
            };
            if let Entity::Insert(insert) = entity {
                self.insert(
                    entity,
                    insert,
                    &InsertContext { layer: Some(layer), role_hint, ..*within },
                )?;
            } else if let Some(paths) = paths(entity, self.resolution) {
                for path in paths {
                    self.add(entity, &path, within, layer, role_hint)?;
                }
            } else {
                self.skip(entity, &reason_for(entity.as_entity().entity_type()));
            }
        }
        Ok(())
    }

    fn insert(
        &mut self,
        entity: &Entity,
        insert: &'a Insert,
        outer: &InsertContext,
    ) -> Result<(), Diagnostic> {
        let name = insert.block_name.as_str();
        let is_held = |block: &&acadrust::BlockRecord| {
            !(block.flags.is_xref && block.entity_handles.is_empty())
        };
        let Some(block) = self.document.block_records.get(name).filter(is_held) else {
            self.skip(entity, &format!("block \"{name}\" is not in the file"));
            return Ok(());
        };
        if outer.depth > 2 * MOST_NESTING {
            return Err(too_large("32 blocks nested in one another"));
        }
        let BlockName { index, role_hint: named, is_joinery } =
            *self.blocks.entry(name).or_insert_with(|| {
                self.sheet.blocks.push(printable(name));
                let index = self.sheet.blocks.len() as u32 - 1;
                BlockName {
                    index,
                    role_hint: names::role_hint(name),
                    is_joinery: names::is_joinery(name),
                }
            });
        // A block that is called a floor or a slab is as likely to be the whole plan.
        let is_member = matches!(named, RoleHint::Is(role) if role != Role::Slab);
        let role_hint =
            if outer.role_hint.is_vague() && is_member { named } else { outer.role_hint };
        let [x, y] = [heading(insert.rotation), left_of(heading(insert.rotation))].map(flat);
        let axes = [x * insert.x_scale(), y * insert.y_scale(), Point3::z() * insert.z_scale()];
        let around = outer.frame.then(&plane(insert.normal));
        for row in 0..insert.row_count.max(1) {
            for column in 0..insert.column_count.max(1) {
                let step = x * f64::from(column) * insert.column_spacing
                    + y * f64::from(row) * insert.row_spacing;
                let frame = (around.then(&Frame::new(axes, place(insert.insert_point) + step)))
                    .then(&Frame::moved(-place(block.base_point)));
                self.copies += 1;
                let block = Some(BlockCopy { name: index, copy: self.copies });
                self.block(
                    name,
                    &InsertContext {
                        frame,
                        block,
                        role_hint,
                        is_joinery,
                        depth: outer.depth + 1,
                        ..*outer
                    },
                )?;
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        entity: &Entity,
        path: &Path,
        within: &InsertContext,
        layer: usize,
        role_hint: RoleHint,
    ) -> Result<(), Diagnostic> {
        // A stroke takes as much memory as four points.
        self.points += path.points.len() + 4;
        if self.points > MOST_POINTS {
            return Err(too_large("12,000,000 points"));
        }
        let frame = &within.frame;
        let placed: Vec<Point3> = path.points.iter().map(|&p| frame.place(p)).collect();
        let mut points: Vec<_> = placed.iter().map(|p| p.xy()).collect();
        if !points.iter().all(|p| p.x.abs() < 1e12 && p.y.abs() < 1e12) {
            self.skip(entity, "its coordinates are out of range");
            return Ok(());
        }
        let rise = (frame.axes * path.rise).z;
        let levels = || placed.iter().flat_map(|p| [p.z, p.z + rise]).filter(|z| z.abs() < 1e12);
        let [bottom, top] = [f64::min, f64::max].map(|pick| levels().reduce(pick).unwrap_or(0.0));
        let (low, high) = crate::base::geometry::bounds(points.iter().copied());
        let least = 1e-7 * (high - low).max().max(top - bottom);
        points.dedup_by(|a, b| (*a - *b).amax() <= least);
        let meets = points.len() > 3 && (points[0] - points[points.len() - 1]).amax() <= least;
        points.truncate(points.len() - usize::from(meets));
        // A point or a vertical line may be a column, but a line of no length is a slip of the hand.
        if points.len() == 1 && (matches!(entity, Entity::Point(_)) || top > bottom) {
            points.push(points[0]);
        }
        if points.len() > 1 {
            self.sheet.strokes.push(Stroke {
                is_closed: (path.is_closed || meets) && points.len() > 2,
                width: path.width * frame.axes.column(0).norm(),
                block: within.block,
                bottom,
                top,
                ..Stroke::closed(layer, points, role_hint)
            });
        }
        Ok(())
    }
}
