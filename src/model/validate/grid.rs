//! Warns of grid lines that repeat a name or a position.

use super::Findings;
use crate::model::format::grid::{Grid, GridLine, ON_LINE};

impl Grid {
    pub(super) fn validate(&self, found: &mut Findings) {
        for (axis, lines) in ["x", "y"].into_iter().zip(self.axes()) {
            let repeats = |&(i, line): &(usize, &GridLine)| {
                lines[..i]
                    .iter()
                    .any(|it| it.name == line.name || (it.at - line.at).abs() < ON_LINE)
            };
            if let Some((i, line)) = lines.iter().enumerate().find(repeats) {
                let message =
                    format!("grid line {} has the name or the place of another", line.name);
                let hint = "rename it, move it or remove it";
                found.warn("repeated", &format!("grid.{axis}[{i}]"), message, hint);
            }
        }
    }
}
