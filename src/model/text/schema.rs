//! Annotations for the file format's JSON Schema, which also drives the reader.

use crate::base::units::Kind;
use schemars::generate::SchemaSettings;
use schemars::transform::Transform;
use schemars::{JsonSchema, Schema};
use serde_json::{Value, json};

/// The farthest that a coordinate may lie from the origin, in mm. National grids fit.
const MAX_COORDINATE: f64 = 1e10;
/// The most corners that one polygon may have.
const MOST_CORNERS: usize = 2000;

/// Replaces a field's generated schema with one that knows its unit and range.
#[derive(Clone)]
pub struct Shape(Value);

impl Transform for Shape {
    fn transform(&mut self, schema: &mut Schema) {
        let object = schema.ensure_object();
        object.retain(|key, _| key == "description");
        object
            .extend(self.0.as_object().into_iter().flatten().map(|(k, v)| (k.clone(), v.clone())));
    }
}

/// A number, or a string with a unit. The range is in the unit of a bare number.
pub fn quantity(kind: Kind, minimum: f64, maximum: f64) -> Shape {
    Shape(json!({
        "type": ["number", "string"], "x-kind": kind, "minimum": minimum, "maximum": maximum
    }))
}

fn list(item: Shape, fewest: usize, most: usize) -> Shape {
    Shape(json!({"type": "array", "items": item.0, "minItems": fewest, "maxItems": most}))
}

pub fn coordinate() -> Shape {
    quantity(Kind::Span, -MAX_COORDINATE, MAX_COORDINATE)
}

pub fn quantities(kind: Kind, minimum: f64, maximum: f64) -> Shape {
    list(quantity(kind, minimum, maximum), 0, 20)
}

pub fn point() -> Shape {
    list(coordinate(), 2, 2)
}

pub fn points() -> Shape {
    list(point(), 0, 1000)
}

pub fn polygon() -> Shape {
    list(point(), 3, MOST_CORNERS)
}

pub fn polygons() -> Shape {
    list(polygon(), 0, 500)
}

/// The name of a load case.
pub fn case() -> Shape {
    Shape(json!({
        "type": "string", "examples": ["dead", "live"],
        "description": "`dead`, `live` or a name from `cases`. A load without one is dead."
    }))
}

/// The two sides of a rectangle, or one number for a square.
pub fn rectangle() -> Shape {
    let side = quantity(Kind::Length, 1.0, 20e3);
    Shape(json!({"x-square": true, "anyOf": [list(side.clone(), 2, 2).0, side.0]}))
}

/// The schema of a file, with nothing behind a reference.
pub fn inline<T: JsonSchema>() -> Value {
    let settings = SchemaSettings::draft07().with(|s| s.inline_subschemas = true);
    settings.into_generator().into_root_schema_for::<T>().to_value()
}
