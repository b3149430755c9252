//! Reading and writing JSON.

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

/// JSON in which a repeated key is an error. serde_json alone would keep the last in silence, and
/// a second `loads` list would make the first vanish.
pub struct Strict(pub Value);

impl<'de> Deserialize<'de> for Strict {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Builder).map(Self)
    }
}

struct Builder;

macro_rules! scalars {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E>(self, value: $type) -> Result<Value, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> Visitor<'de> for Builder {
    type Value = Value;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("JSON")
    }

    scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64, visit_str: &str);

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let mut list = Vec::new();
        while let Some(Strict(item)) = items.next_element()? {
            list.push(item);
        }
        Ok(list.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let mut object = Map::new();
        while let Some(key) = entries.next_key::<String>()? {
            if object.contains_key(&key) {
                return Err(A::Error::custom(format!("the key {key:?} is given twice")));
            }
            object.insert(key, entries.next_value::<Strict>()?.0);
        }
        Ok(object.into())
    }
}

/// A file's text, laid out for reading: what fits on a line stays on one.
pub fn pretty(value: &Value) -> String {
    layout(value, 0) + "\n"
}

fn layout(value: &Value, depth: usize) -> String {
    let (brackets, items): (_, Vec<String>) = match value {
        Value::Array(items) => {
            (["[", "]"], items.iter().map(|item| layout(item, depth + 1)).collect())
        }
        Value::Object(entries) => {
            let entry = |(key, item): (&String, &Value)| {
                format!("{}: {}", Value::from(key.as_str()), layout(item, depth + 1))
            };
            (["{", "}"], entries.iter().map(entry).collect())
        }
        _ => return value.to_string().trim_end_matches(".0").to_owned(),
    };
    let (line, [open, close]) = (items.join(", "), brackets);
    if depth > 0 && line.len() <= if depth == 1 { 90 } else { 190 } && !line.contains('\n') {
        return format!("{open}{line}{close}");
    }
    let indent = "  ".repeat(depth);
    format!("{open}\n{indent}  {}\n{indent}{close}", items.join(&format!(",\n{indent}  ")))
}

/// Rounds a number to five significant figures, for writing to a file.
pub fn tidy(value: f64) -> Value {
    crate::base::units::figures(value, 5).parse::<f64>().unwrap_or(0.0).into()
}
