//! From a drawing or a building model to a slab file.
//!
//! `cad` and `ifc` read a file into sheets of lines. `names` proposes a role for each line from its
//! layer's name, and `units` proposes a unit from the sizes drawn. `plan` finds the slab and its
//! supports, and `file` writes them as a slab file. The user can override any of the proposals.

mod archive;
mod area;
mod cad;
mod curves;
mod file;
mod ifc;
mod names;
mod plan;
mod revision;
mod rings;
mod shapes;
mod sheet;
mod units;
#[cfg(feature = "web-import")]
pub mod view;

use crate::base::geometry::{Point, bounds};
use crate::base::numeric::sorted;
use crate::base::units::{Unit, Units};
use crate::base::{Diagnostic, Refusal};
use crate::model::{FileKind, read};
use plan::{Floors, Interpreter, Offer, Usage};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
pub use sheet::LeftOut;
use sheet::{Role, RoleHint, Sheet, printable};
use std::sync::Arc;

const MOST_POINTS: usize = 12_000_000;
/// Before a name in the options, this makes it that of a block. No layer's name can have a colon.
const BLOCK_PREFIX: &str = "block:";

/// Is called with the fraction of the file that has been read.
type Progress = Arc<dyn Fn(f64) + Send + Sync>;

/// A DXF or DWG drawing, or an IFC model, that has been read.
pub struct Drawing {
    /// One for each storey.
    sheets: Vec<Sheet>,
    likeliest: usize,
    stated: Option<Unit>,
}

/// Corrections to what an import proposes.
#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct ImportOptions {
    /// The slab file's title.
    pub title: String,
    /// The drawing's unit, such as `mm` or `in`.
    pub unit: Option<String>,
    /// Names of layers, each with `slab`, `opening`, `column`, `wall`, `beam`, `drop` or `ignore`.
    /// A name that starts with `block:` is that of a block.
    pub layers: Vec<(String, String)>,
    /// The name of a storey.
    pub storey: Option<String>,
    /// Which of a sheet's floors, counting from 1 on the left.
    pub floor: Option<usize>,
    /// The text of an earlier slab file, whose loads and materials are kept.
    pub earlier: Option<String>,
    /// The roles that were given to single strokes.
    pub(crate) shapes: Vec<(usize, Role)>,
    /// The system of units for the default thickness, bars and loads.
    pub(crate) units: Units,
}

/// A layer, and what it was taken for.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ImportedLayer {
    /// As the drawing spells it.
    pub name: String,
    /// Its role. If its shapes have several roles, the commonest.
    pub role: String,
    /// How many entities it has.
    pub count: usize,
    /// How many of those are in the slab file.
    pub used: usize,
}

/// A slab file made from a drawing, with an account of how.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Import {
    /// The slab file, in mm from the lower left bound of its outline.
    pub model: Value,
    /// The unit in which the drawing was read.
    pub unit: String,
    /// The outline's extent in x and y, mm.
    pub size: [f64; 2],
    /// Every layer that has lines.
    pub layers: Vec<ImportedLayer>,
    /// Whatever is not in the slab file.
    pub left_out: Vec<LeftOut>,
    /// The storeys of an IFC model or of a drawing in 3D, from the lowest.
    pub storeys: Vec<String>,
    /// The one that was taken.
    pub storey: Option<String>,
    /// How many floors the sheet shows.
    pub floors: usize,
    /// The one that was taken, from 1.
    pub floor: usize,
    /// What was changed, doubted and assumed.
    pub warnings: Vec<Diagnostic>,
}

impl Import {
    /// The text of the slab file.
    pub fn text(&self) -> String {
        crate::model::json::pretty(&self.model)
    }

    /// What the slab has, in words, such as "6 columns, 1 opening".
    pub fn contents(&self) -> String {
        let supports = || self.model["supports"].as_array().into_iter().flatten();
        let of = |kind: &str| supports().filter(|support| support["type"] == kind).count();
        let listed = |key: &str| self.model["slab"][key].as_array().map_or(0, Vec::len);
        let counts = [of("column"), of("line"), of("beam"), listed("openings"), listed("zones")];
        let named = counts.into_iter().zip(["column", "wall", "beam", "opening", "drop"]);
        let words = |(count, name)| format!("{count} {name}{}", if count == 1 { "" } else { "s" });
        let all: Vec<String> = named.filter(|&(count, _)| count > 0).map(words).collect();
        if all.is_empty() { "no supports".into() } else { all.join(", ") }
    }
}

/// An import, whose model is null if no slab was found, and what the page needs to draw it.
struct Attempt {
    import: Import,
    sheet: usize,
    scale: f64,
    /// The model's origin on the drawing, in mm.
    origin: Point,
    usages: Vec<Usage>,
    found: Floors,
    offers: Vec<Offer>,
}

/// The roles that the user gave: for each layer, and to single strokes.
struct ChosenRoles {
    layers: Vec<Option<Role>>,
    strokes: Vec<(usize, Role)>,
}

fn unknown(field: &str, name: &str, known: impl Iterator<Item = impl AsRef<str>>) -> Diagnostic {
    let known: Vec<String> = known.take(40).map(|name| name.as_ref().into()).collect();
    let hint = match known.is_empty() {
        true => "leave it out".into(),
        false => format!("the choices are: {}", known.join(", ")),
    };
    Diagnostic::new("unknown_value", field, format!("there is no {field} {name:?}"), hint)
}

fn is_same(a: &str, b: &str) -> bool {
    a.trim().to_uppercase() == b.trim().to_uppercase()
}

/// Moves the origin to the middle of the sheet, because survey coordinates are too large for the
/// single-precision numbers that the page draws with.
fn centre(sheet: &mut Sheet) {
    let middle = |axis: usize| {
        let all: Vec<f64> = sheet.strokes.iter().map(|stroke| stroke.points[0][axis]).collect();
        sorted(&all, |&x| x).get(all.len() / 2).copied().unwrap_or(0.0)
    };
    let middle = Point::new(middle(0), middle(1));
    sheet.strokes.iter_mut().flat_map(|stroke| &mut stroke.points).for_each(|p| *p -= middle);
}

/// Ignores a layer of openings that has door swings on it: those are openings in walls, not in the slab.
fn ignore_doorways(sheet: &mut Sheet) {
    let doors = units::doors(sheet);
    for (index, layer) in sheet.layers.iter_mut().enumerate() {
        if layer.role_hint == RoleHint::Is(Role::Opening)
            && doors.iter().filter(|door| door.0 == index).count() > 1
        {
            layer.role_hint = RoleHint::Is(Role::Ignore);
            sheet
                .strokes
                .iter_mut()
                .filter(|s| s.layer == index)
                .for_each(|s| s.role_hint = layer.role_hint);
        }
    }
}

fn layers(sheet: &Sheet, interpreter: &Interpreter, chosen: &[Option<Role>]) -> Vec<ImportedLayer> {
    let mut tallies = vec![(0, [0usize; 7]); sheet.layers.len()];
    for (stroke, usage) in sheet.strokes.iter().zip(&interpreter.usages) {
        tallies[stroke.layer].0 += 1;
        if let Usage::Used(role) = usage {
            tallies[stroke.layer].1[*role as usize] += 1;
        }
    }
    let entry = |(index, (count, used)): (usize, (usize, [usize; 7]))| {
        let layer = &sheet.layers[index];
        let most =
            Role::ALL.into_iter().max_by_key(|&role| used[role as usize]).unwrap_or(Role::Ignore);
        let role = match (chosen[index], layer.role_hint) {
            (Some(role), _) | (None, RoleHint::Is(role)) => role,
            _ if used[Role::Slab as usize] > 0 => Role::Slab,
            _ => most,
        };
        ImportedLayer {
            name: layer.name.clone(),
            role: role.word().into(),
            count,
            used: used.iter().sum(),
        }
    };
    let mut layers: Vec<_> =
        tallies.into_iter().enumerate().filter(|t| t.1.0 > 0).map(entry).collect();
    layers.sort_by_cached_key(|layer| layer.name.to_uppercase());
    layers
}

impl Drawing {
    /// The size of the largest file that is read.
    pub const MOST_BYTES: usize = 200_000_000;

    /// Reads a file, which may be zipped, and whose format is told by its content. `progress` is called with the share done.
    ///
    /// # Errors
    /// If it is in none of the formats, is damaged, shows nothing, or is beyond the limits.
    pub fn read(
        bytes: &[u8],
        progress: impl Fn(f64) + Send + Sync + 'static,
    ) -> Result<Self, Refusal> {
        if bytes.len() > Self::MOST_BYTES {
            return Err(sheet::too_large("200 MB").into());
        }
        let unzipped = archive::is_zip(bytes).then(|| archive::unzipped(bytes)).transpose()?;
        let bytes = sheet::without_utf16(unzipped.as_deref().unwrap_or(bytes));
        let (start, progress): (_, Progress) = (bytes.trim_ascii_start(), Arc::new(progress));
        let mut drawing = match start {
            [b'A', b'C', b'1' | b'2', ..] => Self::from_cad(cad::read_dwg(start, &progress)?)?,
            [b'0'..=b'9', ..] | [b'A', b'u', b't', b'o', ..] => {
                Self::from_cad(cad::read_dxf(&bytes, &progress)?)?
            }
            _ if ifc::is_step(start) => ifc::read(start, &progress)?,
            _ => {
                let hint = "export the plan in one of those formats";
                return Err(Diagnostic::new(
                    "wrong_file",
                    "",
                    "this is not a DXF, DWG or IFC file",
                    hint,
                )
                .into());
            }
        };
        if drawing.sheets.iter().all(|sheet| sheet.strokes.is_empty()) {
            let hint = "draw the plan in model space, and bind any external references";
            return Err(
                Diagnostic::new("empty", "", "the drawing has no lines to read", hint).into()
            );
        }
        for sheet in &mut drawing.sheets {
            centre(sheet);
            ignore_doorways(sheet);
        }
        Ok(drawing)
    }

    /// `unit_code` is the header's.
    fn from_cad((sheet, unit_code): (Sheet, i16)) -> Result<Self, Diagnostic> {
        let stated = units::by_code(unit_code);
        if !cad::levels::has_depth(&sheet) {
            return Ok(Self { sheets: vec![sheet], likeliest: 0, stated });
        }
        let role_hints: Vec<RoleHint> =
            sheet.strokes.iter().map(|stroke| stroke.role_hint).collect();
        let (unit, _) = units::UnitEvidence::new(&sheet, &role_hints).choose(stated);
        let (sheets, likeliest) = cad::levels::storeys(sheet, unit.1)?;
        Ok(Self { sheets, likeliest, stated })
    }

    /// The slab file that the drawing shows.
    ///
    /// # Errors
    /// If an option names what is not there, or no slab can be found.
    pub fn import(&self, options: &ImportOptions) -> Result<Import, Refusal> {
        let mut import = self.attempt(options)?.import;
        if import.model.is_null() {
            return Err(Refusal { errors: import.warnings.split_off(import.warnings.len() - 1) });
        }
        match options.floor.filter(|&floor| floor != import.floor) {
            Some(floor) => Err(unknown(
                "floor",
                &floor.to_string(),
                (1..=import.floors).map(|n| n.to_string()),
            )
            .into()),
            None => Ok(import),
        }
    }

    fn storeys(&self) -> impl Iterator<Item = &String> {
        self.sheets.iter().map(|sheet| &sheet.name).filter(|name| !name.is_empty())
    }

    /// The index of the sheet that some options ask for, and the roles that they give on it.
    fn chosen(&self, options: &ImportOptions) -> Result<(usize, ChosenRoles), Diagnostic> {
        let storey = |name: &String| {
            self.storeys()
                .position(|own| is_same(own, name))
                .ok_or_else(|| unknown("storey", name, self.storeys()))
        };
        let index = options.storey.as_ref().map_or(Ok(self.likeliest), storey)?;
        let sheet = &self.sheets[index];
        let names = || sheet.layers.iter().map(|layer| &layer.name);
        let mut chosen = ChosenRoles { layers: vec![None; names().len()], strokes: Vec::new() };
        for (name, role) in &options.layers {
            let found = Role::ALL.into_iter().find(|known| is_same(known.word(), role));
            let role = found.ok_or_else(|| unknown("role", role, Role::ALL.map(Role::word).iter()));
            if let Some(name) = name.strip_prefix(BLOCK_PREFIX) {
                let block = sheet.blocks.iter().position(|own| is_same(own, name));
                let (block, role) =
                    (block.ok_or_else(|| unknown("block", name, sheet.blocks.iter()))?, role?);
                let is_own = |&id: &usize| {
                    let stroke = &sheet.strokes[id];
                    stroke.block.is_some_and(|it| it.name as usize == block)
                        && !sheet.layers[stroke.layer].is_hidden
                };
                chosen.strokes.extend((0..sheet.strokes.len()).filter(is_own).map(|id| (id, role)));
            } else {
                let layer = names().position(|own| is_same(own, name));
                chosen.layers[layer.ok_or_else(|| unknown("layer", name, names()))?] = Some(role?);
            }
        }
        chosen.strokes.extend(&options.shapes);
        Ok((index, chosen))
    }

    fn attempt(&self, options: &ImportOptions) -> Result<Attempt, Diagnostic> {
        let (index, ChosenRoles { layers: roles, strokes }) = self.chosen(options)?;
        let earlier = options.earlier.as_deref().map(earlier).transpose()?;
        let sheet = &self.sheets[index];
        let mut interpreter = Interpreter::new(sheet, &roles, &strokes);
        let evidence = units::UnitEvidence::new(sheet, &interpreter.role_hints);
        let (unit, doubt) = match &options.unit {
            Some(name) => (units::by_name(name)?, None),
            None => evidence.choose(self.stated),
        };
        let found =
            interpreter.read(unit.1, evidence.size(), options.floor.and_then(|n| n.checked_sub(1)));
        let offers = interpreter.offers(found.taken.as_ref().map(|taken| &taken.1.outline));
        interpreter.notices.extend(offers.iter().map(offered));
        let mut import = Import {
            model: Value::Null,
            unit: unit.0.into(),
            size: [0.0; 2],
            layers: layers(sheet, &interpreter, &roles),
            left_out: interpreter.left_out(),
            storeys: self.storeys().cloned().collect(),
            storey: self.storeys().nth(index).cloned(),
            floors: found.outlines.len(),
            floor: found.taken.as_ref().map_or(0, |taken| taken.0 + 1),
            warnings: doubt
                .into_iter()
                .chain(sheet.notes.clone())
                .chain(interpreter.notices)
                .collect(),
        };
        let origin = import.complete(&found, options, earlier.as_ref());
        Ok(Attempt {
            import,
            sheet: index,
            scale: unit.1,
            origin,
            usages: interpreter.usages,
            found,
            offers,
        })
    }
}

fn offered(Offer { block, count }: &Offer) -> Diagnostic {
    let message =
        format!("block \"{block}\" is placed {count} times and left unused, and may be a column");
    let hint =
        format!("if it is, give the role of column to \"{BLOCK_PREFIX}{block}\" as to a layer");
    Diagnostic::new("unused_blocks", "", message, hint)
}

fn earlier(text: &str) -> Result<Value, Diagnostic> {
    let document = read::document(text)?;
    if FileKind::of(&document) != Some(FileKind::Slab) {
        let message = "the file to keep the loads of is not a slab";
        return Err(Diagnostic::new("wrong_file", "keep", message, "give a slab file"));
    }
    Ok(read::respelled(&document, &crate::model::Model::schema()))
}

impl Import {
    /// Writes the model, or else adds the reason why there is none. Returns its origin.
    fn complete(
        &mut self,
        found: &Floors,
        options: &ImportOptions,
        earlier: Option<&Value>,
    ) -> Point {
        let Some((_, floor)) = &found.taken else {
            let message = "the drawing has no closed outline, and no supports to draw one around";
            let hint =
                "give a layer or a shape the role of slab, wall or column, and check the unit";
            self.warnings.push(Diagnostic::new("no_outline", "", message, hint));
            return Point::zeros();
        };
        if self.floors > 1 && options.floor.is_none() {
            let message = format!(
                "the sheet shows {} floors, and number {} from the left is taken",
                self.floors, self.floor
            );
            self.warnings.push(Diagnostic::new(
                "floors",
                "floor",
                message,
                "pick another if it is not the one",
            ));
        }
        let (origin, far) = bounds(floor.outline.iter().copied());
        let title = [printable(&options.title)].into_iter().chain(self.storey.clone());
        let title = title.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
        let written = file::write(floor, origin, &title, earlier, options.units);
        if let Some(error) = written.errors.into_iter().next() {
            self.warnings.push(error);
            return origin;
        }
        (self.model, self.size) =
            (written.model, (far - origin).map(|x| (10.0 * x).round() / 10.0).into());
        self.warnings.extend(written.warnings);
        self.left_out.extend(written.left_out);
        origin
    }
}
