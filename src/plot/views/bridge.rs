//! The bridge from the best estimate of deflection to the code's figure, as a waterfall chart.

use crate::base::geometry::Point;
use crate::base::units::{Kind, Units};
use crate::checks::bridge::BridgeStep;
use crate::plot::canvas::sheet::{Align, Sheet, width_of};

/// The height of one row, in pixels, where the sheet has room.
pub const ROW: f64 = 26.0;

/// A bar for the best estimate, one for the change in each step, and one for the code's figure.
pub fn draw(sheet: &mut Sheet, steps: &[BridgeStep], units: Units) {
    let (theme, Some(last)) = (sheet.theme, steps.last()) else { return };
    let (unit, size) = units.unit(Kind::Length);
    let decimals = if units == Units::Us { 2 } else { 1 };
    // Changes are taken between rounded deflections, so that the figures shown add up.
    let rounded =
        |length: f64| (length / size * 10f64.powi(decimals)).round() / 10f64.powi(decimals);
    let number = |value: f64| format!("{:.*} {unit}", decimals as usize, value.abs());
    let total =
        |name: &str, to: f64, colour| (name.to_owned(), [0.0, to], number(rounded(to)), colour);
    let changes = steps.windows(2).map(|pair| {
        let ends = [pair[0].deflection, pair[1].deflection];
        let change = rounded(ends[1]) - rounded(ends[0]);
        let sign = if change < 0.0 { "−" } else { "+" };
        (pair[1].step.clone(), ends, sign.to_owned() + &number(change), theme.muted)
    });
    let rows: Vec<_> = std::iter::once(total(&steps[0].step, steps[0].deflection, theme.accent))
        .chain(changes)
        .chain([total("The code's figure", last.deflection, theme.second)])
        .collect();

    let left = 12.0 + rows.iter().map(|row| width_of(&row.0)).fold(0.0, f64::max);
    let right = sheet.size.x - 12.0 - rows.iter().map(|row| width_of(&row.2)).fold(0.0, f64::max);
    let greatest = steps.iter().map(|step| step.deflection).fold(1e-9, f64::max);
    let x = |deflection: f64| left + (right - left).max(20.0) * deflection.max(0.0) / greatest;
    let (height, count) = ((sheet.size.y / rows.len() as f64).min(1.3 * ROW), rows.len());
    for (i, (name, [from, to], text, colour)) in rows.into_iter().enumerate() {
        let y = height * (i as f64 + 0.5);
        sheet.text(Point::new(2.0, y), name, theme.ink, Align::Left);
        sheet.text(Point::new(sheet.size.x - 2.0, y), text, theme.ink, Align::Right);
        let (start, end) = (x(from.min(to)), x(from.max(to)));
        sheet.block(Point::new(start, y - 7.0), Point::new(end.max(start + 1.0), y + 7.0), colour);
        if i + 1 < count {
            sheet.line(
                [Point::new(x(to), y + 7.0), Point::new(x(to), y + height - 7.0)],
                theme.muted,
                1.0,
            );
        }
    }
}
