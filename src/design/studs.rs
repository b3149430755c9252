//! Adopts the studs that the punching check proposes, and gives similar columns the same layout.

use super::rounds::Attempt;
use super::zones::SIMILAR;
use crate::base::geometry::Point;
use crate::base::numeric::{largest, sorted};
use crate::checks::results::{Check, Verdict};
use crate::model::{Column, Studs};
use serde_json::Value;

/// Columns are similar only if their control perimeters are within this ratio.
const SAME_PERIMETER: f64 = 1.03;

/// The length of a punching check's control perimeter.
pub fn perimeter(check: &Check) -> f64 {
    check.lines.iter().map(|&[a, b]| (Point::from(b) - Point::from(a)).norm()).sum()
}

/// A column for which the check proposes studs.
#[derive(Clone, Copy)]
struct Proposed<'a> {
    column: &'a Column,
    studs: &'a Studs,
    utilisation: f64,
    perimeter: f64,
}

impl Proposed<'_> {
    /// Whether this column's studs also suit another, which is similar and slightly less utilised.
    fn also_suits(&self, other: &Self) -> bool {
        let lengths = self.perimeter / other.perimeter;
        self.column.sides() == other.column.sides()
            && lengths.max(1.0 / lengths) <= SAME_PERIMETER
            && (1.0..=SIMILAR).contains(&(self.utilisation / other.utilisation))
    }
}

/// Writes the proposed studs into a file. `images` gives a point with its mirror images.
pub fn adopt(attempt: &Attempt, images: &dyn Fn(Point) -> Vec<Point>, document: &mut Value) {
    let (file, checked) = (&attempt.model.file, &attempt.checked);
    let mut proposed = Vec::new();
    for (index, column) in file.columns() {
        let name = file.support_name(index);
        let Some(check) = checked.assessment.checks.iter().find(|it| it.is_punching_at(&name))
        else {
            continue;
        };
        // Studs that no longer suit the depth of the bars leave their check incomplete. They are dropped,
        // so that the next one proposes others.
        if check.status == Verdict::Incomplete {
            document["supports"][index].as_object_mut().map(|keys| keys.shift_remove("studs"));
        }
        let studs =
            checked.columns.iter().find(|it| it.support == index).and_then(|it| it.studs.as_ref());
        let (utilisation, perimeter) = (check.utilisation.unwrap_or(1.0), perimeter(check));
        proposed.extend(studs.map(|studs| Proposed { column, studs, utilisation, perimeter }));
    }
    // Each column takes the heaviest proposal among its mirror images. It then shares the layout of the first similar
    // column with a higher utilisation.
    let worst = |(index, column): (usize, &Column)| {
        let places = images(column.at);
        let is_image = |it: &&Proposed| {
            places.iter().any(|p| (p - it.column.at).norm() <= 2.0 * file.slab.tolerance())
        };
        Some((index, *largest(proposed.iter().filter(is_image), |it| it.utilisation)?))
    };
    let mut typical_columns: Vec<Proposed> = Vec::new();
    for (index, own) in
        sorted(&Vec::from_iter(file.columns().filter_map(worst)), |it| -it.1.utilisation)
    {
        let typical = typical_columns.iter().copied().find(|typical| typical.also_suits(&own));
        typical_columns.extend(typical.is_none().then_some(own));
        document["supports"][index]["studs"] = typical.unwrap_or(own).studs.to_json();
    }
}
