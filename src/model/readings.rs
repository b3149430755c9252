//! A measured load-deflection curve, from a table as people save or paste one.

use super::diagnostic::{Diagnostic, Refusal};
use super::quantity;
use super::units::{Kind, Units};

const MOST_ROWS: usize = 2000;

/// One row of a measured curve.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// Downward, mm.
    pub deflection: f64,
    /// The multiple of the model's loads.
    pub factor: f64,
}

fn refuse(message: impl Into<String>, hint: &str) -> Refusal {
    Diagnostic::new("bad_table", "measured", message, hint).into()
}

/// The rows of a table, with the separator that gives the most rows of numbers.
fn rows(text: &str) -> Vec<Vec<String>> {
    let split = |separator: u8| -> Vec<Vec<String>> {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(separator)
            .from_reader(text.as_bytes());
        let cells = |record: csv::StringRecord| {
            record
                .iter()
                .map(|cell| cell.trim().to_ascii_lowercase())
                .filter(|cell| separator != b' ' || !cell.is_empty())
                .collect()
        };
        reader.records().flatten().map(cells).collect()
    };
    let numeric =
        |rows: &Vec<Vec<String>>| rows.iter().filter(|row| numbers(row) >= 2).count() as f64;
    // The last of equals wins, and a comma is a separator only if nothing else is.
    crate::numeric::largest([b',', b' ', b';', b'\t'].map(split), numeric).unwrap_or_default()
}

fn numbers(row: &[String]) -> usize {
    row.iter().filter(|cell| quantity::number(cell).is_some()).count()
}

/// The size of the unit that a heading names, if it names one of this kind.
fn unit_in(heading: &str, kind: Kind) -> Option<f64> {
    heading.split(|c: char| !c.is_ascii_alphabetic()).rev().find_map(|word| {
        kind.units().iter().find(|unit| unit.0.eq_ignore_ascii_case(word)).map(|unit| unit.1)
    })
}

pub fn read(text: &str, unit_load: Option<f64>, units: Units) -> Result<Vec<Reading>, Refusal> {
    let rows = rows(text.trim_start_matches('\u{feff}'));
    let Some(first) = rows.iter().position(|row| numbers(row) >= 2) else {
        return Err(refuse(
            "the table has no row with two numbers",
            "give a column of deflections and one of loads",
        ));
    };
    // A heading may run over two rows, with the units below the names.
    let heading = |column: usize| {
        let above = rows[..first]
            .iter()
            .rev()
            .filter(|row| row.iter().filter(|cell| !cell.is_empty()).count() > 1)
            .take(2);
        above.filter_map(|row| row.get(column).cloned()).collect::<Vec<_>>().join(" ")
    };
    let columns: Vec<usize> = (0..rows[first].len())
        .filter(|&column| quantity::number(&rows[first][column]).is_some())
        .collect();
    let named = |words: &[&str], kind| {
        columns
            .iter()
            .copied()
            .find(|&c| words.iter().any(|word| heading(c).contains(word)))
            .or(columns.iter().copied().find(|&c| unit_in(&heading(c), kind).is_some()))
    };
    let other = |than: usize| columns[usize::from(columns[0] == than)];
    let (x, y) = match (
        named(&["defl", "disp", "sag"], Kind::Length),
        named(&["load", "force", "factor"], Kind::Force),
        columns.len(),
    ) {
        (Some(x), Some(y), _) if x != y => (x, y),
        (Some(x), None, 2) => (x, other(x)),
        (None, Some(y), 2) => (other(y), y),
        (None, None, 2) => (columns[0], columns[1]),
        _ => {
            return Err(refuse(
                "it is not clear which columns hold the deflection and the load",
                "head them \"deflection\" and \"load\"",
            ));
        }
    };
    let length = unit_in(&heading(x), Kind::Length).unwrap_or(units.unit(Kind::Length).1);
    let force = unit_in(&heading(y), Kind::Force).unwrap_or(units.unit(Kind::Force).1);
    let per_factor =
        unit_load.filter(|_| !heading(y).contains("factor")).map_or(1.0, |load| force / load);

    // "1,200" is a decimal if any other number in the table has a decimal comma.
    let cells = || rows[first..].iter().flat_map(|row| [row.get(x), row.get(y)]).flatten();
    let is_sure = |cell: &&String| quantity::number(cell).is_some_and(|number| !number.1);
    let has_commas = cells().filter(is_sure).any(|cell| cell.rfind(',') > cell.rfind('.'));
    let has_points = cells().filter(is_sure).any(|cell| cell.contains('.'));
    let mut readings = Vec::new();
    for (index, row) in rows.iter().enumerate().skip(first).filter(|(_, row)| numbers(row) > 0) {
        let value = |column: usize| match row.get(column).and_then(|cell| quantity::number(cell)) {
            Some((value, true)) if has_commas => Ok(value / 1e3),
            Some((_, true)) if !has_points => Err(refuse(
                format!("the comma in \"{}\" could mark decimals or thousands", row[column]),
                "use a point, or no comma",
            )),
            Some((value, _)) => Ok(value),
            None => Err(refuse(
                format!("row {} has no number in column {}", index + 1, column + 1),
                "complete that row, or remove it",
            )),
        };
        readings.push(Reading { deflection: value(x)? * length, factor: value(y)? * per_factor });
    }
    if readings.len() > MOST_ROWS {
        return Err(refuse(
            format!("the table has {} rows, and the limit is {MOST_ROWS}", readings.len()),
            "thin it out",
        ));
    }
    if readings
        .iter()
        .any(|reading| !(reading.deflection.abs() <= 1e5 && reading.factor.abs() <= 1e9))
    {
        return Err(refuse("a value is too large for a slab", "check the units in the headings"));
    }
    Ok(readings)
}

impl crate::Curve {
    /// Reads a measured curve from CSV, as multiples of this curve's loads. Columns are found by
    /// their headings; without any, deflection in mm comes first and total load in kN second.
    ///
    /// # Errors
    /// If the table cannot be read in just one way.
    pub fn read_measured(&self, text: &str) -> Result<Vec<Reading>, Refusal> {
        read(text, self.curve.last().and_then(crate::Row::unit_load), Units::Si)
    }

    /// The load factor at which the first gauge, or failing that the slab, reaches a deflection.
    pub fn factor_at(&self, deflection: f64) -> Option<f64> {
        let w = |row: &crate::Row| row.deflections.first().copied().unwrap_or(row.max_deflection);
        let pair = self.curve.windows(2).find(|pair| {
            (w(&pair[0]) - deflection) * (w(&pair[1]) - deflection) <= 0.0
                && w(&pair[0]) != w(&pair[1])
        })?;
        Some(
            pair[0].factor
                + (pair[1].factor - pair[0].factor) * (deflection - w(&pair[0]))
                    / (w(&pair[1]) - w(&pair[0])),
        )
    }
}
