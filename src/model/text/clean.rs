//! Converts a document that the reader has already validated into its Rust type.
//!
//! serde_json would do, but its error messages and its second way of reading each record, from a
//! list, would add a twentieth to the page's first load.

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{Deserializer, Error, IntoDeserializer, Visitor};
use serde_json::Value;

pub struct Clean<'a>(pub &'a Value);

#[derive(Debug, thiserror::Error)]
#[error("the file does not fit its format")]
pub struct FormatMismatch;

impl Error for FormatMismatch {
    #[inline(always)]
    fn custom<T>(_: T) -> Self {
        Self
    }
}

impl<'de> IntoDeserializer<'de, FormatMismatch> for Clean<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

type Names = &'static [&'static str];

impl<'de> Deserializer<'de> for Clean<'de> {
    type Error = FormatMismatch;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FormatMismatch> {
        match self.0 {
            Value::Null => visitor.visit_unit(),
            Value::Bool(value) => visitor.visit_bool(*value),
            Value::Number(number) => visitor.visit_f64(number.as_f64().ok_or(FormatMismatch)?),
            Value::String(text) => visitor.visit_str(text),
            Value::Array(items) => visitor.visit_seq(SeqDeserializer::new(items.iter().map(Clean))),
            Value::Object(_) => self.deserialize_struct("", &[], visitor),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: Names,
        visitor: V,
    ) -> Result<V::Value, FormatMismatch> {
        let entries = self.0.as_object().ok_or(FormatMismatch)?.iter();
        visitor.visit_map(MapDeserializer::new(entries.map(entry)))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: Names,
        visitor: V,
    ) -> Result<V::Value, FormatMismatch> {
        visitor.visit_enum(self.0.as_str().ok_or(FormatMismatch)?.into_deserializer())
    }

    /// The reader has dropped every null.
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FormatMismatch> {
        visitor.visit_some(self)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct seq tuple tuple_struct map identifier ignored_any
    }
}

fn entry<'a>((key, value): (&'a String, &'a Value)) -> (&'a str, Clean<'a>) {
    (key, Clean(value))
}
