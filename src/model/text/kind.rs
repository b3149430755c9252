//! Which of the three kinds of file a document is.

use crate::base::Diagnostic;
use serde_json::Value;

/// The three kinds of file, each told by a key of its own.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FileKind {
    Slab,
    Connection,
    Section,
}

impl FileKind {
    fn key(self) -> &'static str {
        ["slab", "connection", "section"][self as usize]
    }

    pub fn of(document: &Value) -> Option<Self> {
        let has = |kind: &Self| {
            document.as_object().is_some_and(|keys| {
                keys.keys().any(|key| key.trim().eq_ignore_ascii_case(kind.key()))
            })
        };
        [Self::Slab, Self::Connection, Self::Section].into_iter().find(has)
    }

    /// Refuses a file of another kind, at the key that tells it.
    pub fn expect(self, document: &Value) -> Result<(), Diagnostic> {
        let Some(found) = Self::of(document).filter(|&found| found != self) else { return Ok(()) };
        let hint = format!("give it to `soffit {}`", ["check", "punch", "section"][found as usize]);
        Err(Diagnostic::new(
            "wrong_file",
            found.key(),
            format!("this is a {}, not a {}", found.key(), self.key()),
            hint,
        ))
    }
}
