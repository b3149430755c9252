//! Reads and validates a connection file.

use crate::base::Refusal;
use crate::base::geometry::{self, Point};
use crate::model::format::connection::ConnectionFile;
use crate::model::text::findings::Findings;
use crate::model::text::kind::FileKind;
use crate::model::text::read;
use crate::model::text::schema::inline;
use serde_json::Value;
use std::sync::LazyLock;

static SCHEMA: LazyLock<Value> = LazyLock::new(inline::<ConnectionFile>);

/// A slab-column connection that has been read and validated.
#[derive(Debug, Clone)]
pub struct Connection {
    pub(crate) file: ConnectionFile,
}

impl Connection {
    /// Reads a connection file.
    ///
    /// # Errors
    /// With every fault found, each naming its field and a cure.
    pub fn from_json(text: &str) -> Result<Self, Refusal> {
        let document = read::document(text)?;
        FileKind::Connection.expect(&document)?;
        let mut file: ConnectionFile = read::typed(&document, &SCHEMA)?;
        file.concrete.note_units(&read::respelled(&document, &SCHEMA));
        let mut found = Findings::default();
        found.materials(&file.concrete, Some(&file.steel));
        let junction = &mut file.connection;
        let column = geometry::rectangle(Point::zeros(), junction.sides() * 0.99, 0.0);
        for (i, opening) in junction.openings.iter_mut().enumerate() {
            let field = format!("connection.openings[{i}]");
            found.polygon(opening, &field);
            if opening.len() > 2
                && junction.size.is_some()
                && geometry::signed_area(&geometry::clip(opening, &column)).abs() > 1.0
                || geometry::contains(opening, Point::zeros())
            {
                found.error(
                    "conflict",
                    &field,
                    "the opening cuts into the column",
                    "move it; the column's centre is at 0, 0",
                );
            }
        }
        let faults = [
            (
                junction.size.is_some() == junction.diameter.is_some(),
                "size",
                "the column needs a size or a diameter",
                "give one, and not both",
            ),
            (
                junction.d >= junction.thickness,
                "d",
                "d is not less than the thickness",
                "give the depth to the tension bars' centre",
            ),
            (
                junction.rs <= junction.sides().min() / 2.0,
                "rs",
                "rs ends inside the column",
                "measure it from the column's axis; 0.22 of the span is usual",
            ),
            (
                junction.beta.is_some() && junction.eccentricity.is_some(),
                "beta",
                "beta and eccentricity are both given",
                "keep one",
            ),
            (
                junction.slab_size.is_some_and(|side| side < 2.0 * junction.rs),
                "slab_size",
                "the slab does not reach its supports",
                "make it at least twice rs",
            ),
        ];
        for (_, key, message, hint) in faults.into_iter().filter(|fault| fault.0) {
            found.error("conflict", &format!("connection.{key}"), message, hint);
        }
        if file.solid.inward_span.is_some_and(|span| span <= junction.sides().x / 2.0) {
            found.error(
                "conflict",
                "solid.inward_span",
                "the support lies under the column",
                "measure it from the column's axis",
            );
        }
        found.studs(junction.studs.as_ref(), "connection.studs");
        Refusal::if_any(found.errors)?;
        Ok(Self { file })
    }

    /// The connection's title, which may be empty.
    pub fn title(&self) -> &str {
        &self.file.title
    }

    /// The JSON Schema of a connection file.
    pub fn schema() -> Value {
        SCHEMA.clone()
    }
}
