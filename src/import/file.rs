//! A floor as a slab file, with a first guess at all that a drawing does not say.

use super::plan::{Column, Floor, Member};
use super::revision::Earlier;
use super::sheet::LeftOut;
use crate::base::Diagnostic;
use crate::base::geometry::{Point, bounds, contains, distance_to};
use crate::base::units::Units;
use crate::model::{Model, template};
use serde_json::{Value, json};

/// In mm: a storey's height, a beam's depth, and how far a drop hangs below the slab.
const STOREY: f64 = 3000.0;
const BEAM_DEPTH: f64 = 600.0;
const DROP: f64 = 100.0;

/// To a tenth of a millimetre, and whole where it can be.
pub fn number(value: f64) -> Value {
    let rounded = (value * 10.0).round() / 10.0;
    if rounded.fract() == 0.0 { json!(rounded as i64) } else { json!(rounded) }
}

pub fn pair(p: Point) -> Value {
    json!([number(p.x), number(p.y)])
}

pub struct Written {
    pub model: Value,
    pub warnings: Vec<Diagnostic>,
    pub left_out: Vec<LeftOut>,
    /// Why the model would be refused, if that could not be mended.
    pub errors: Vec<Diagnostic>,
}

/// About the longest span, from the place on the slab that is farthest from a support.
fn span(floor: &Floor) -> f64 {
    const STEPS: u32 = 30;
    let supports = &floor.supports;
    let centres = supports.columns.iter().map(|column| (column.shape.centre, column.shape.centre));
    let lines: Vec<_> =
        supports.walls.iter().chain(&supports.beams).map(|m| m.line).chain(centres).collect();
    let (low, high) = bounds(floor.outline.iter().copied());
    let grid = (0..STEPS * STEPS)
        .map(|i| Point::new((i % STEPS).into(), (i / STEPS).into()).add_scalar(0.5));
    let places = grid.map(|p| low + (high - low).component_mul(&p) / f64::from(STEPS));
    let is_on =
        |p: &Point| contains(&floor.outline, *p) && !floor.openings.iter().any(|o| contains(o, *p));
    let reach = |p: Point| {
        lines.iter().map(|&line| distance_to(p, line)).fold((high - low).min() / 2.0, f64::min)
    };
    // The middle of a bay is half a diagonal from its columns, and half a span from its walls.
    let ratio = if supports.columns.len() > supports.walls.len() { 1.55 } else { 2.0 };
    (ratio * places.filter(is_on).map(reach).fold(0.0, f64::max)).clamp(4000.0, 12_000.0)
}

fn column(column: &Column, origin: Point) -> Value {
    let mut item = json!({"type": "column", "at": pair(column.shape.centre - origin)});
    if column.is_round {
        item["diameter"] = number(column.shape.size.x);
    } else {
        item["size"] = pair(column.shape.size);
    }
    let (below, above) = column.solid.map_or((STOREY, 0.0), |solid| (solid.depth, solid.above));
    let angle = column.shape.angle.to_degrees();
    for (key, value) in [("angle", angle), ("height_below", below), ("height_above", above)] {
        if value.abs() >= 0.05 {
            item[key] = number(value);
        }
    }
    item
}

fn supports(floor: &Floor, origin: Point, thickness: f64) -> Vec<Value> {
    let ends = |member: &Member| [member.line.0, member.line.1].map(|end| pair(end - origin));
    let depth =
        |member: &Member, usual: f64| number(member.solid.map_or(usual, |solid| solid.depth));
    let wall = |wall: &Member| {
        let [from, to] = ends(wall);
        let thickness = wall.solid.map_or(wall.width, |solid| wall.width.min(solid.widest));
        json!({"type": "line", "from": from, "to": to, "kind": "simple", "thickness": number(thickness), "height": depth(wall, STOREY)})
    };
    let beam = |beam: &Member| {
        let [from, to] = ends(beam);
        let depth = depth(beam, BEAM_DEPTH.max(thickness + DROP));
        let bars = json!({"count": number((beam.width / 100.0).floor().max(2.0)), "diameter": if beam.width < 250.0 { 12 } else { 20 }});
        json!({
            "type": "beam", "from": from, "to": to, "width": number(beam.width), "depth": depth,
            "bottom_bars": bars, "top_bars": bars, "links": number((2.5 * beam.width).round()),
        })
    };
    let found = &floor.supports;
    let columns = found.columns.iter().map(|one| column(one, origin));
    columns.chain(found.walls.iter().map(wall)).chain(found.beams.iter().map(beam)).collect()
}

/// What a drawing cannot say, and so was assumed.
fn assumptions(floor: &Floor, model: &Value, earlier: Option<&Earlier>) -> Vec<String> {
    let show = |value: &Value, unit: &str| {
        value
            .as_str()
            .map_or_else(|| format!("{} {unit}", value.as_f64().unwrap_or(0.0)), String::from)
    };
    let (found, is_revision) = (&floor.supports, earlier.is_some_and(Earlier::is_revision));
    let new = if is_revision { "new " } else { "" };
    let is_drawn = |members: &[Member]| members.iter().any(|member| member.solid.is_none());
    let loads = [0, 1].map(|i| show(&model["loads"][i]["value"], "kPa"));
    let materials = [show(&model["concrete"]["fc"], "MPa"), show(&model["steel"]["fy"], "MPa")];
    let all = [
        (
            floor.thickness.is_none() && !is_revision,
            format!("a slab {} thick", show(&model["slab"]["thickness"], "mm")),
        ),
        (!is_revision, "a first guess at the bars".into()),
        (earlier.is_none(), format!("{} concrete and {} steel", materials[0], materials[1])),
        (earlier.is_none(), format!("{} of finishes and {} of live load", loads[0], loads[1])),
        (
            found.columns.iter().any(|c| c.solid.is_none()),
            format!("{new}columns 3 m high, with none above"),
        ),
        (
            is_drawn(&found.walls),
            format!("{new}walls 3 m high, all load-bearing, and no lintels over their gaps"),
        ),
        (!found.walls.is_empty(), format!("simple support on {new}walls")),
        (is_drawn(&found.beams), format!("{new}beams {BEAM_DEPTH} mm deep")),
        (!found.beams.is_empty(), format!("a first guess at the bars and links of {new}beams")),
        (
            floor.drops.iter().any(|drop| drop.1.is_none()),
            format!("{new}drops {DROP} mm below the slab"),
        ),
    ];
    all.into_iter().filter(|assumption| assumption.0).map(|assumption| assumption.1).collect()
}

/// The list that a field is in, as a JSON pointer, and its index there.
fn entry_of(field: &str) -> Option<(String, usize)> {
    let (list, rest) = field.split_once('[')?;
    let is_placed = !list.contains('.') || matches!(list, "slab.openings" | "slab.zones");
    is_placed
        .then_some((format!("/{}", list.replace('.', "/")), rest.split_once(']')?.0.parse().ok()?))
}

/// Takes out, and names, whatever would have the file refused. A slab with no supports is kept with a
/// warning, since they can only be added afterwards.
fn make_valid(written: &mut Written) {
    for round in 0.. {
        let Err(refusal) = Model::from_document(written.model.clone()) else { return };
        let is_misplaced = |error: &&Diagnostic| {
            (error.at.is_some() || error.code == "bars_outside") && round < 10
        };
        let entries = refusal
            .errors
            .iter()
            .filter(is_misplaced)
            .filter_map(|e| Some((entry_of(&e.field)?, e)));
        let entries: std::collections::BTreeMap<_, _> = entries.collect();
        if entries.is_empty() {
            let errors = refusal.errors.into_iter().take(10);
            let (unsupported, errors): (Vec<_>, _) =
                errors.partition(|error| error.code == "no_supports");
            written.errors = errors;
            return written.warnings.extend(unsupported);
        }
        for ((list, index), error) in entries.into_iter().rev() {
            let items = written.model.pointer_mut(&list).and_then(Value::as_array_mut);
            items.filter(|items| index < items.len()).map(|items| items.remove(index));
            let place = error.at.map(|[x, y]| format!(", at {x:.0}, {y:.0} mm"));
            let reason = format!("{}{}", error.message, place.unwrap_or_default());
            written.warnings.push(Diagnostic {
                code: "left_out".into(),
                field: String::new(),
                message: format!("{}, so it is left out", error.message),
                hint: "add it again where it belongs".into(),
                at: error.at,
            });
            written.left_out.push(LeftOut { layer: String::new(), count: 1, reason });
        }
    }
}

/// `origin` is the place on the drawing that the file counts from.
pub fn write(
    floor: &Floor,
    origin: Point,
    title: &str,
    earlier: Option<&Value>,
    units: Units,
) -> Written {
    let polygon = |points: &[Point]| points.iter().map(|p| pair(p - origin)).collect::<Value>();
    let earlier = earlier.map(|document| Earlier::new(document, floor, origin));
    let is_us = earlier.as_ref().map_or(units == Units::Us, Earlier::is_us);
    let (mut model, guessed) = template::first_guess(span(floor), floor.thickness, is_us);
    let thickness =
        floor.thickness.or(earlier.as_ref().and_then(Earlier::thickness)).unwrap_or(guessed);
    model["title"] = title.into();
    model["slab"]["outline"] = polygon(&floor.outline);
    if let Some(given) = floor.thickness {
        model["slab"]["thickness"] = number(given);
    }
    model["slab"]["openings"] = floor.openings.iter().map(|opening| polygon(opening)).collect();
    let zone = |(points, given): &(Vec<Point>, Option<f64>)| json!({"polygon": polygon(points), "thickness": number(given.unwrap_or(thickness + DROP))});
    model["slab"]["zones"] = floor.drops.iter().map(zone).collect();
    model["supports"] = supports(floor, origin, thickness).into();
    let mut warnings =
        earlier.as_ref().map(|earlier| earlier.carry_over(&mut model, floor)).unwrap_or_default();
    let assumed = assumptions(floor, &model, earlier.as_ref());
    if !assumed.is_empty() {
        let message = format!("assumed, as the drawing does not say: {}", assumed.join("; "));
        warnings.push(Diagnostic::new("assumed", "", message, "set each to suit the floor"));
    }
    let mut written = Written { model, warnings, left_out: Vec::new(), errors: Vec::new() };
    make_valid(&mut written);
    let supports = written.model["supports"].as_array().map_or(&[][..], Vec::as_slice);
    if !supports.is_empty() && supports.iter().all(|support| support["type"] == "beam") {
        let (message, hint) = ("nothing holds the beams up", "add the columns or walls under them");
        written.warnings.push(Diagnostic::new("no_supports", "supports", message, hint));
    }
    written
}
