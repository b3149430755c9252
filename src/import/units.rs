//! The unit of a drawing: what its header says, checked against the sizes of what it shows.

use super::rings::rings;
use super::shapes::Rectangle;
use super::sheet::{Role, RoleHint, Sheet};
use crate::base::Diagnostic;
use crate::base::geometry::{Segment, bounds, fraction_along, left_of};
use crate::base::numeric::{smallest, sorted};
use crate::base::units::{FOOT, INCH, Unit, figures};

const SURVEY_FOOT: f64 = 1_200_000.0 / 3937.0;

/// In the order of DXF's codes for them, from 1.
const UNITS: [Unit; 24] = [
    ("in", INCH),
    ("ft", FOOT),
    ("mi", 5280.0 * FOOT),
    ("mm", 1.0),
    ("cm", 10.0),
    ("m", 1e3),
    ("km", 1e6),
    ("microinch", 1e-6 * INCH),
    ("mil", 1e-3 * INCH),
    ("yd", 3.0 * FOOT),
    ("angstrom", 1e-7),
    ("nm", 1e-6),
    ("micron", 1e-3),
    ("dm", 100.0),
    ("dam", 1e4),
    ("hm", 1e5),
    ("gigametre", 1e12),
    ("au", 1.495_978_707e14),
    ("light-year", 9.460_730_472_580_8e18),
    ("parsec", 3.085_677_581_491_367e19),
    ("us-ft", SURVEY_FOOT),
    ("us-in", SURVEY_FOOT / 12.0),
    ("us-yd", 3.0 * SURVEY_FOOT),
    ("us-mi", 5280.0 * SURVEY_FOOT),
];

/// The units that floors are drawn in, each with a penalty for being the less usual.
pub const USUAL: [(Unit, f64); 5] =
    [(UNITS[3], 0.0), (UNITS[4], 1.0), (UNITS[5], 0.0), (UNITS[0], 1.5), (UNITS[1], 3.0)];

/// A unit's name in a sentence.
pub fn in_words(name: &str) -> &str {
    match name {
        "in" => "inches",
        "ft" => "feet",
        "m" => "metres",
        other => other,
    }
}

pub fn by_code(code: i16) -> Option<Unit> {
    UNITS.get(usize::try_from(code).ok()?.checked_sub(1)?).copied()
}

pub fn by_size(size: f64) -> Option<Unit> {
    UNITS.into_iter().find(|unit| (unit.1 / size - 1.0).abs() < 1e-6)
}

pub fn by_name(name: &str) -> Result<Unit, Diagnostic> {
    let spelled = name.trim().to_lowercase().replace("meter", "metre");
    let short = match spelled.trim_end_matches('s') {
        "millimetre" => "mm",
        "centimetre" => "cm",
        "metre" => "m",
        "inch" | "inche" => "in",
        "foot" | "feet" => "ft",
        other => other,
    };
    UNITS.into_iter().find(|unit| unit.0 == short).ok_or_else(|| {
        let hint = "give mm, cm, dm, m, in, ft, yd or us-ft";
        Diagnostic::new("unknown_value", "unit", format!("{name:?} is not a known unit"), hint)
    })
}

/// A length in the drawing, with what it usually is in mm and the factor by which that scatters.
struct SizeEvidence {
    length: f64,
    usual: f64,
    scatter: f64,
}

impl SizeEvidence {
    /// The square of its distance from the usual length, in standard deviations, if it is read in `unit`.
    fn deviation_squared(&self, unit: Unit) -> f64 {
        ((self.length * unit.1 / self.usual).ln() / self.scatter.ln()).powi(2)
    }
}

/// The squares of three standard deviations and of two.
const UNLIKELY: f64 = 9.0;
const ORDINARY: f64 = 4.0;

/// The sizes that tell a drawing's unit.
pub struct UnitEvidence {
    floor: SizeEvidence,
    /// Columns, walls and doors.
    parts: Vec<SizeEvidence>,
}

fn median(values: Vec<f64>) -> Option<f64> {
    sorted(&values, |&value| value).get(values.len() / 2).copied()
}

/// The usual distance from a long line to the nearest that runs beside it.
fn spacing(lines: Vec<Segment>) -> Option<f64> {
    let lines = sorted(&lines, |(a, b)| -(b - a).norm());
    let nearest = |&(a, b): &Segment| {
        let across = left_of(b - a).try_normalize(0.0)?;
        let beside = lines.iter().take(5000).filter(|&&(c, d)| {
            across.dot(&(d - c)).abs() < 0.01 * (d - c).norm()
                && fraction_along(c, (a, b)) != fraction_along(d, (a, b))
        });
        let distances = beside.map(|(c, _)| across.dot(&(c - a)).abs());
        smallest(distances.filter(|&distance| distance > 1e-3 * (b - a).norm()), |&d| d)
    };
    median(lines.iter().take(lines.len().div_ceil(2).min(200)).filter_map(nearest).collect())
}

impl UnitEvidence {
    pub fn new(sheet: &Sheet, role_hints: &[RoleHint]) -> Self {
        let with = |wanted: &[RoleHint]| -> Vec<usize> {
            (0..role_hints.len()).filter(|&i| wanted.contains(&role_hints[i])).collect()
        };
        let extent = |ids: &[usize]| {
            let (low, high) =
                bounds(ids.iter().flat_map(|&i| sheet.strokes[i].points.iter().copied()));
            (high - low).max().max(0.0)
        };
        let shapes = |ids: &[usize]| -> Vec<f64> {
            let ids = &ids[..ids.len().min(5000)];
            let found = rings(sheet, ids, 1.0, 1e-5 * extent(ids)).0;
            found.iter().map(|ring| Rectangle::around(&ring.points).size.max()).collect()
        };
        let widest = |ids: &[usize]| {
            let shape = shapes(ids).into_iter().reduce(f64::max).filter(|_| ids.len() <= 5000);
            shape.unwrap_or_else(|| extent(ids))
        };
        let [columns, walls] = [Role::Column, Role::Wall].map(|role| with(&[RoleHint::Is(role)]));
        let sizes = shapes(&columns);
        let spread = extent(&[&columns[..], &walls].concat());
        let slab = widest(&with(&[RoleHint::Is(Role::Slab), RoleHint::Outline]));
        let length = match slab {
            _ if slab > spread / 5.0 => slab,
            _ if sizes.len() >= 4 || walls.len() >= 4 => spread,
            _ => spread.max(widest(&with(&[RoleHint::Unknown, RoleHint::Concrete]))),
        };
        let length =
            if length > 0.0 { length } else { extent(&Vec::from_iter(0..role_hints.len())) };
        let faces = walls.iter().flat_map(|&i| sheet.strokes[i].segments()).collect();
        let parts = [
            (median(sizes), 400.0, 1.5),
            (spacing(faces), 200.0, 1.7),
            (median(doors(sheet).into_iter().map(|door| door.1).collect()), 800.0, 1.25),
        ];
        let evidence = |(length, usual, scatter): (Option<f64>, _, _)| {
            Some(SizeEvidence { length: length?, usual, scatter })
        };
        let floor = SizeEvidence { length, usual: 20e3, scatter: 2.2 };
        Self { floor, parts: parts.into_iter().filter_map(evidence).collect() }
    }

    /// About how long the floor is, in the drawing's unit.
    pub fn size(&self) -> f64 {
        self.floor.length
    }

    /// A column, wall or door may have been misidentified, so the weight of each is capped.
    fn deviation_squared(&self, unit: Unit) -> f64 {
        self.floor.deviation_squared(unit)
            + self.parts.iter().map(|c| c.deviation_squared(unit).min(UNLIKELY)).sum::<f64>()
    }

    /// The unit to read the drawing in, and any doubt about it.
    pub fn choose(&self, stated: Option<Unit>) -> (Unit, Option<Diagnostic>) {
        let likely = smallest(USUAL, |&(unit, penalty)| self.deviation_squared(unit) + penalty);
        let likely = likely.map_or(UNITS[3], |found| found.0);
        let across = |unit: Unit| format!("{} m across", figures(self.size() * unit.1 / 1e3, 3));
        let note = |code: &str, message: String| {
            Some(Diagnostic::new(
                code,
                "unit",
                message,
                "check the size, and set the unit if it is wrong",
            ))
        };
        let Some(stated) = stated else {
            let message =
                format!("the drawing states no unit, so it is read in {}", in_words(likely.0));
            return (likely, note("unit_assumed", format!("{message}: about {}", across(likely))));
        };
        if self.deviation_squared(stated) - self.deviation_squared(likely) < UNLIKELY {
            return (stated, None);
        }
        let agreeing =
            |unit: Unit| self.parts.iter().filter(|c| c.deviation_squared(unit) < ORDINARY).count();
        // With nothing but its size to go by, a small shape may be just that.
        let is_absurd = !(100.0..=300e3).contains(&(self.size() * stated.1));
        let says = format!(
            "the drawing says {}, which makes it about {}",
            in_words(stated.0),
            across(stated)
        );
        if agreeing(likely) > agreeing(stated) || is_absurd && agreeing(stated) == 0 {
            let message =
                format!("{says}, so it is read in {}: {}", in_words(likely.0), across(likely));
            (likely, note("unit_changed", message))
        } else {
            let message =
                format!("{says}; in {} it would be {}", in_words(likely.0), across(likely));
            (stated, note("unit_doubted", message))
        }
    }
}

/// The layer and width of each door: a quarter circle with a leaf that starts at its centre.
pub fn doors(sheet: &Sheet) -> Vec<(usize, f64)> {
    let strokes = || sheet.strokes.iter().enumerate();
    let door = |(i, (centre, radius)): (usize, (crate::base::geometry::Point, f64))| {
        let layer = sheet.strokes[i].layer;
        // A door's lines are drawn, and so listed, together.
        let near = &sheet.strokes[i.saturating_sub(30)..(i + 30).min(sheet.strokes.len())];
        let is_leaf = |(a, b): Segment| {
            (a - centre).norm().min((b - centre).norm()) < 0.08 * radius
                && ((b - a).norm() / radius - 1.0).abs() < 0.08
        };
        let mut leaves = near.iter().filter(|s| s.layer == layer && s.points.len() <= 5);
        leaves.any(|leaf| leaf.segments().any(is_leaf)).then_some((layer, radius))
    };
    strokes()
        .filter_map(|(i, stroke)| Some((i, stroke.swing()?)))
        .take(2000)
        .filter_map(door)
        .collect()
}
