//! A measured load-deflection curve, from a table as people save or paste one.

mod headings;

use super::quantity;
use crate::base::numeric::largest;
use crate::base::units::{Kind, Units};
use crate::base::{Diagnostic, Refusal};
use headings::{DEFLECTION, LOAD, Names, bracketed, is_factor, unit_in};

const MOST_ROWS: usize = 2000;

/// One row of a measured curve.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// With the sign of the computed curve's, mm.
    pub deflection: f64,
    /// The multiple of the model's loads.
    pub factor: f64,
}

fn refuse(message: impl Into<String>, hint: &str) -> Refusal {
    Diagnostic::new("bad_table", "measured", message, hint).into()
}

/// A cell with its minus sign in front, however a logger or a spreadsheet wrote it.
fn signed(cell: String) -> String {
    let cell = cell.replace(['−', '–'], "-");
    let digits = cell.strip_suffix('-').or_else(|| cell.strip_prefix('(')?.strip_suffix(')'));
    digits
        .filter(|digits| number(digits).is_some())
        .map_or(cell.clone(), |digits| format!("-{digits}"))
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
                .map(|cell| signed(cell.trim().to_lowercase()))
                .filter(|cell| separator != b' ' || !cell.is_empty())
                .collect()
        };
        reader.records().flatten().map(cells).collect()
    };
    let numeric =
        |rows: &Vec<Vec<String>>| rows.iter().filter(|row| numbers(row) >= 2).count() as f64;
    // On a tie the last separator is chosen, so a comma is used only if no other works as well.
    largest([b',', b' ', b';', b'\t'].map(split), numeric).unwrap_or_default()
}

/// A cell's number, whether its comma is in doubt, and any unit after it.
fn number(cell: &str) -> Option<(f64, bool, &str)> {
    let digits = cell.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let (value, in_doubt) = quantity::number(digits)?;
    Some((value, in_doubt, &cell[digits.len()..]))
}

fn numbers(row: &[String]) -> usize {
    row.iter().filter(|cell| number(cell).is_some()).count()
}

/// The columns of deflection and load. Without headings, those are the first and the second.
fn find(columns: &[usize], heading: &dyn Fn(usize) -> String) -> Result<(usize, usize), Refusal> {
    let named = |names: &Names, rival: &Names| {
        let advantage =
            |&c: &usize| f64::from(names.score(&heading(c))) - f64::from(rival.score(&heading(c)));
        // On a tie the first column is chosen.
        largest(columns.iter().rev().copied().filter(|c| advantage(c) > 0.0), advantage)
    };
    let other = |than: usize| columns[usize::from(columns[0] == than)];
    let has_no_headings = columns.iter().all(|&column| heading(column).trim().is_empty());
    match (named(&DEFLECTION, &LOAD), named(&LOAD, &DEFLECTION), columns.len()) {
        (Some(x), Some(y), _) => Ok((x, y)),
        (Some(x), None, 2) => Ok((x, other(x))),
        (None, Some(y), 2) => Ok((other(y), y)),
        (None, None, 2) if has_no_headings => Ok((columns[0], columns[1])),
        _ => Err(refuse(
            "it is not clear which columns hold the deflection and the load",
            "head them \"deflection\" and \"load\"",
        )),
    }
}

/// Gauges and load cells may count either sign as positive. This flips each column so that its largest
/// value has the same sign as the computed curve.
fn match_signs(readings: &mut [Reading], deflection: f64) {
    let sign = |value: fn(&Reading) -> f64| {
        largest(readings.iter().map(value), |value| value.abs()).map_or(1.0, f64::signum)
    };
    let signs = [sign(|r| r.deflection) * deflection.signum(), sign(|r| r.factor)];
    for reading in readings {
        reading.deflection = reading.deflection * signs[0] + 0.0;
        reading.factor = reading.factor * signs[1] + 0.0;
    }
}

/// `unit_load` is the curve's total load at a factor of one, and `deflection` its last.
pub fn read(
    text: &str,
    unit_load: Option<f64>,
    deflection: f64,
    units: Units,
) -> Result<Vec<Reading>, Refusal> {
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
            .filter(|row| {
                numbers(row) == 0 && row.iter().filter(|cell| !cell.is_empty()).count() > 1
            })
            .take(2);
        above.filter_map(|row| row.get(column).cloned()).collect::<Vec<_>>().join(" ")
    };
    let columns: Vec<usize> =
        (0..rows[first].len()).filter(|&column| number(&rows[first][column]).is_some()).collect();
    // One column of decimal commas splits into two of whole numbers, under a single heading.
    if let Some([only]) = first.checked_sub(1).map(|above| &rows[above][..])
        && (DEFLECTION.score(only) > 1) != (LOAD.score(only) > 1)
        && !text.contains(['.', ';', '\t'])
        && text.contains(',')
    {
        let hint = "give a column of deflections and one of loads, with a heading each";
        return Err(refuse("the table seems to have only one column", hint));
    }
    let (x, y) = find(&columns, &heading)?;
    let unit = |column: usize, kind: Kind, hint: &str| match (
        unit_in(&heading(column), kind),
        bracketed(&heading(column)),
    ) {
        (None, Some(name)) => Err(refuse(
            format!("the unit \"{name}\" of column {} cannot be used", column + 1),
            hint,
        )),
        (size, _) => Ok(size.unwrap_or(units.unit(kind).1)),
    };
    let length = unit(x, Kind::Length, "give deflection in mm or in")?;
    let unit_load = unit_load.filter(|_| !is_factor(&heading(y)));
    let hint = "give the total load in kN or kip, or head the column \"factor\" for multiples of the model's loads";
    let force = unit_load.map_or(Ok(1.0), |_| unit(y, Kind::Force, hint))?;
    // A first data row with one unreadable cell is reported, and not mistaken for a heading.
    let has_number = |row: &[String]| {
        [x, y].iter().any(|&column| row.get(column).is_some_and(|cell| number(cell).is_some()))
    };
    let is_headed = rows[..first].iter().any(|row| numbers(row) == 0 && row.len() > 1);
    let first =
        first - rows[..first].iter().rev().take_while(|row| is_headed && has_number(row)).count();

    // "1,200" is a decimal if any other number in the table has a decimal comma.
    let cells = || rows[first..].iter().flat_map(|row| [row.get(x), row.get(y)]).flatten();
    let is_sure = |cell: &&String| number(cell).is_some_and(|number| !number.1);
    let has_commas = cells().filter(is_sure).any(|cell| cell.rfind(',') > cell.rfind('.'));
    let has_points = cells().filter(is_sure).any(|cell| cell.contains('.'));
    let mut readings = Vec::new();
    for (index, row) in rows.iter().enumerate().skip(first).filter(|(_, row)| numbers(row) > 0) {
        let value = |column: usize, kind: Kind, usual: f64| {
            let missing = || {
                refuse(
                    format!("row {} has no number in column {}", index + 1, column + 1),
                    "complete that row, or remove it",
                )
            };
            let (value, in_doubt, own) =
                row.get(column).and_then(|cell| number(cell)).ok_or_else(missing)?;
            let size =
                if own.is_empty() { usual } else { unit_in(own, kind).ok_or_else(missing)? };
            match in_doubt {
                true if has_commas => Ok(value * size / 1e3),
                true if !has_points => Err(refuse(
                    format!("the comma in \"{}\" could mark decimals or thousands", row[column]),
                    "use a point, or no comma",
                )),
                _ => Ok(value * size),
            }
        };
        let load_kind = if unit_load.is_some() { Kind::Force } else { Kind::Ratio };
        readings.push(Reading {
            deflection: value(x, Kind::Length, length)?,
            factor: value(y, load_kind, force)? / unit_load.unwrap_or(1.0),
        });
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
    match_signs(&mut readings, deflection);
    Ok(readings)
}
