//! From a file's text to a typed value in the engine's units.
//!
//! The file is walked beside its schema, so that every fault is found in one pass and reported
//! with its field. What comes out is clean enough for serde to take as it stands.

use super::quantity;
use crate::base::units::{Kind, figures};
use crate::base::{Diagnostic, Refusal};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

/// The format version that this program writes, and the newest that it reads.
pub const VERSION: u64 = 1;
/// The largest file that is read, in bytes.
pub const MOST_BYTES: usize = 4 << 20;
const MOST_ERRORS: usize = 50;

/// The text of a file saved as UTF-8 or UTF-16, with or without a byte-order mark.
///
/// # Errors
/// If the file is too large or in another encoding.
pub fn decode_text(bytes: &[u8]) -> Result<String, Refusal> {
    check_size(bytes.len())?;
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16(&units).ok()
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => wide(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => wide(bytes, u16::from_be_bytes),
        _ => std::str::from_utf8(bytes).ok().map(str::to_owned),
    };
    let text = text.ok_or_else(|| {
        Diagnostic::new("encoding", "", "the file is not UTF-8 or UTF-16 text", "save it as UTF-8")
    })?;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

fn check_size(bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= MOST_BYTES {
        return Ok(());
    }
    let message = format!("the file is larger than the limit of {} MB", MOST_BYTES >> 20);
    Err(Diagnostic::new("too_large", "", message, "check that it is the file you meant"))
}

/// The JSON object in a file of a version that this program reads.
pub fn document(text: &str) -> Result<Value, Diagnostic> {
    check_size(text.len())?;
    let super::json::Strict(value) = serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|error| {
            let hint = "look at that place for a missing or extra comma, quote, bracket or key";
            Diagnostic::new("syntax", "", format!("the file is not valid JSON: {error}"), hint)
        })?;
    let Some(object) = value.as_object() else {
        let hint = "start from an example; a model begins {\"version\": 1, ...";
        return Err(Diagnostic::new("wrong_type", "", "the file holds no model", hint));
    };
    match object.get("version").and_then(Value::as_f64) {
        Some(version) if version > VERSION as f64 => Err(Diagnostic::new(
            "newer_version",
            "version",
            format!("this is a version {version} file, and this Soffit reads version {VERSION}"),
            "update Soffit, or reload the page",
        )),
        _ => Ok(value),
    }
}

/// Reads a document that should follow `schema`.
pub fn typed<T: DeserializeOwned>(document: &Value, schema: &Value) -> Result<T, Refusal> {
    let mut reader = Reader { errors: Vec::new() };
    let clean = reader.value(document, schema, "");
    Refusal::if_any(reader.errors)?;
    T::deserialize(super::clean::Clean(&clean)).map_err(|error| {
        Diagnostic::new("wrong_type", "", error.to_string(), "compare with an example").into()
    })
}

/// A document with its keys and choices spelt as the schema has them, so that it can be edited.
pub fn respelled(value: &Value, schema: &Value) -> Value {
    let is_same =
        |a: &Value, b: &Value| a.as_str().zip(b.as_str()).is_some_and(|(a, b)| same_key(a, b));
    match value {
        Value::Array(items) => items.iter().map(|item| respelled(item, &schema["items"])).collect(),
        Value::Object(object) => {
            let tag = object
                .iter()
                .find(|(key, _)| same_key(key, "type"))
                .map_or(&Value::Null, |entry| entry.1);
            let variant = schema["oneOf"]
                .as_array()
                .into_iter()
                .flatten()
                .find(|v| is_same(tag, &v["properties"]["type"]["const"]));
            let known =
                || variant.unwrap_or(schema)["properties"].as_object().into_iter().flatten();
            let entry = |(key, item): (&String, &Value)| match known()
                .find(|known| same_key(key, known.0))
            {
                Some((name, schema)) => (name.clone(), respelled(item, schema)),
                None => (key.clone(), item.clone()),
            };
            Value::Object(object.iter().filter(|entry| !entry.1.is_null()).map(entry).collect())
        }
        _ => {
            let listed = ["enum", "examples"].into_iter().filter_map(|key| schema[key].as_array());
            let mut choices = listed.flatten().chain([&schema["const"]]);
            choices.find(|choice| is_same(value, choice)).unwrap_or(value).clone()
        }
    }
}

struct Reader {
    errors: Vec<Diagnostic>,
}

impl Reader {
    fn refuse(&mut self, code: &str, path: &str, message: String, hint: String) -> Value {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(Diagnostic::new(code, path, message, hint));
        }
        Value::Null
    }

    fn wrong_type(&mut self, value: &Value, path: &str, wanted: &str) -> Value {
        let message = format!("{} is not {wanted}", brief(value));
        self.refuse("wrong_type", path, message, format!("write {wanted} here"))
    }

    fn value(&mut self, value: &Value, schema: &Value, path: &str) -> Value {
        if let Some(kind) = schema.get("x-kind") {
            let kind = serde_json::from_value(kind.clone()).unwrap_or(Kind::Ratio);
            return self.quantity(value, kind, schema, path);
        }
        if schema.get("x-square").is_some() {
            if value.is_array() {
                return self.list(value, &schema["anyOf"][0], path);
            }
            let side = self.value(value, &schema["anyOf"][1], path);
            return json!([side, side]);
        }
        if let Some(variants) = schema["oneOf"].as_array() {
            return self.variant(value, variants, path);
        }
        if let Some(choices) = schema["enum"].as_array() {
            let choices: Vec<&str> = choices.iter().filter_map(Value::as_str).collect();
            return self.choice(value, &choices, path);
        }
        // An optional key has the types [T, "null"].
        match (schema["type"].as_str().or(schema["type"][0].as_str()), value) {
            (Some("object"), Value::Object(object)) => self.object(object, schema, path),
            (Some("object"), _) => self.wrong_type(value, path, "a set of keys in { }"),
            (Some("array"), _) => self.list(value, schema, path),
            (Some("boolean"), Value::Bool(_)) | (Some("string"), Value::String(_)) => value.clone(),
            (Some("boolean"), _) => self.wrong_type(value, path, "true or false"),
            (Some("string"), Value::Number(number)) => number.to_string().into(),
            _ => self.wrong_type(value, path, "text in quotes"),
        }
    }

    fn quantity(&mut self, value: &Value, kind: Kind, schema: &Value, path: &str) -> Value {
        let (unit, size) = kind.units()[0];
        let reading = match value {
            Value::Number(number) => number.as_f64().map(|x| (x * size, false)),
            Value::String(text) => {
                quantity::parse(text, kind, (unit, size)).map(|r| (r.value, r.in_doubt))
            }
            _ => None,
        };
        let Some((read, in_doubt)) = reading else {
            let names: Vec<&str> = kind.units().iter().map(|unit| unit.0).collect();
            let hint = match kind {
                Kind::Ratio | Kind::Percent => "write a number".to_owned(),
                Kind::Strength => "write a grade like C30/37, or a strength in MPa or psi".into(),
                _ => format!("write a number, alone or with one of: {}", names.join(", ")),
            };
            let message = match value.as_str().map(str::trim) {
                Some("") => "this is empty".to_owned(),
                _ => format!("{} cannot be read", brief(value)),
            };
            return self.refuse("unreadable", path, message, hint);
        };
        if in_doubt {
            let message = format!("the comma in {} could mark decimals or thousands", brief(value));
            return self.refuse("ambiguous", path, message, "use a point, or no comma".into());
        }
        let [low, high] = ["minimum", "maximum"].map(|key| schema[key].as_f64().unwrap_or(0.0));
        let slack = 1e-12 * (read / size).abs();
        if !(low - slack..=high + slack).contains(&(read / size)) {
            // The message quotes the range in the unit that the user wrote.
            let written = value.as_str().and_then(|text| text.split_once(' '));
            let own = kind.units().iter().find(|own| written.is_some_and(|text| text.1 == own.0));
            let (unit, scale) = own.map_or((unit, 1.0), |own| (own.0, size / own.1));
            let number = |x: f64| figures(x * scale, if scale == 1.0 { 6 } else { 4 });
            let show = |x: f64| format!("{} {unit}", number(x)).trim_end().to_owned();
            let side = if read / size < low { "small" } else { "large" };
            let found = if read.abs() < 1e15 { show(read / size) } else { brief(value) };
            let hint =
                format!("give a value from {} to {}; check the unit", number(low), show(high));
            return self.refuse("out_of_range", path, format!("{found} is too {side}"), hint);
        }
        read.into()
    }

    fn choice(&mut self, value: &Value, choices: &[&str], path: &str) -> Value {
        let text = value.as_str().unwrap_or("").trim();
        if let Some(choice) = choices.iter().find(|choice| choice.eq_ignore_ascii_case(text)) {
            return (*choice).into();
        }
        let message = format!("{} is not one of the choices", brief(value));
        self.refuse("unknown_value", path, message, suggestion(text, choices))
    }

    /// One of several sets of keys, told apart by `type`.
    fn variant(&mut self, value: &Value, variants: &[Value], path: &str) -> Value {
        let Some(object) = value.as_object() else {
            return self.wrong_type(value, path, "a set of keys in { }");
        };
        let tags: Vec<&str> =
            variants.iter().filter_map(|v| v["properties"]["type"]["const"].as_str()).collect();
        let tag_path = join(path, "type");
        let Some((_, tag)) = object.iter().find(|(key, _)| same_key(key, "type")) else {
            let hint = format!("add it, choosing from: {}", tags.join(", "));
            return self.refuse("missing", &tag_path, "this is missing".into(), hint);
        };
        let tag = self.choice(tag, &tags, &tag_path);
        let Some(index) = tags.iter().position(|name| tag == *name) else { return Value::Null };
        let mut clean = self.object(object, &variants[index], path);
        clean["type"] = tag;
        clean
    }

    fn list(&mut self, value: &Value, schema: &Value, path: &str) -> Value {
        let Some(items) = value.as_array() else {
            return self.wrong_type(value, path, "a list in [ ]");
        };
        let fewest = schema["minItems"].as_u64().unwrap_or(0) as usize;
        let most = schema["maxItems"].as_u64().unwrap_or(2000) as usize;
        if !(fewest..=most).contains(&items.len()) {
            let hint = match items.len() {
                _ if fewest == most => format!("give exactly {most}"),
                count if count < fewest => format!("give at least {fewest}"),
                _ => format!("give at most {most}"),
            };
            return self.refuse("count", path, format!("this has {} entries", items.len()), hint);
        }
        let read = |(i, item)| self.value(item, &schema["items"], &format!("{path}[{i}]"));
        items.iter().enumerate().map(read).collect()
    }

    fn object(&mut self, object: &Map<String, Value>, schema: &Value, path: &str) -> Value {
        let properties = &schema["properties"];
        let known: Vec<&str> =
            properties.as_object().into_iter().flat_map(Map::keys).map(String::as_str).collect();
        let mut clean = Map::new();
        for (key, value) in object.iter().filter(|(key, _)| *key != "$schema") {
            let Some(&name) = known.iter().find(|name| same_key(key, name)) else {
                let message = format!("{} is not a known key", brief(&key.as_str().into()));
                self.refuse("unknown_key", &join(path, key), message, suggestion(key, &known));
                continue;
            };
            if !value.is_null() {
                let value = self.value(value, &properties[name], &join(path, name));
                if clean.insert(name.into(), value).is_some() {
                    let (message, hint) = ("this is given twice".into(), "keep one".into());
                    self.refuse("repeated", &join(path, name), message, hint);
                }
            }
        }
        for name in schema["required"].as_array().into_iter().flatten().filter_map(Value::as_str) {
            if !clean.contains_key(name) {
                let about = properties[name]["description"].as_str().unwrap_or("");
                let hint = format!("add it. {about}").trim_end_matches([' ', '.']).to_owned();
                self.refuse("missing", &join(path, name), "this is missing".into(), hint);
            }
        }
        clean.into()
    }
}

pub fn same_key(written: &str, known: &str) -> bool {
    written.trim().eq_ignore_ascii_case(known)
}

fn join(path: &str, key: &str) -> String {
    if path.is_empty() { key.into() } else { format!("{path}.{key}") }
}

/// A value, short enough to quote in a message.
fn brief(value: &Value) -> String {
    let text = value.to_string();
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

pub fn suggestion(written: &str, known: &[&str]) -> String {
    let written: String = written.chars().take(40).collect::<String>().to_ascii_lowercase();
    let likeness = |name: &&&str| strsim::jaro_winkler(&written, &name.to_ascii_lowercase());
    match crate::base::numeric::largest(known, likeness).filter(|name| likeness(name) > 0.7) {
        Some(name) => format!("did you mean \"{name}\"? The choices are: {}", known.join(", ")),
        None => format!("the choices are: {}", known.join(", ")),
    }
}
