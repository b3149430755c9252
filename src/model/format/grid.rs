//! The named grid lines by which a floor is set out. They take no part in the analysis.

use super::records;
use crate::base::geometry::Point;
use crate::model::text::schema::coordinate;
use schemars::JsonSchema;
use serde::Deserialize;

records! {
    /// Named lines to draw on the plan and to snap to.
    #[derive(Default)]
    pub struct Grid {
        /// Lines that run up the plan, each at its x.
        #[serde(default)]
        pub x: Vec<GridLine>,
        /// Lines that run across the plan, each at its y.
        #[serde(default)]
        pub y: Vec<GridLine>,
    }

    pub struct GridLine {
        pub name: String,
        #[schemars(transform = coordinate())]
        pub at: f64,
    }
}

/// Places within this many mm are on the same line.
pub const ON_LINE: f64 = 1.0;

impl Grid {
    /// The lines at places in x, and those at places in y.
    pub fn axes(&self) -> [&[GridLine]; 2] {
        [&self.x, &self.y]
    }

    /// Whether `name` is that of the crossing at a place, as B2 is where B crosses 2.
    pub fn names(&self, place: Point, name: &str) -> bool {
        let through = |axis: usize| {
            self.axes()[axis].iter().find(|line| (line.at - place[axis]).abs() < ON_LINE)
        };
        let Some((x, y)) = through(0).zip(through(1)) else { return false };
        [(x, y), (y, x)].into_iter().any(|(first, second)| {
            let rest = name.strip_prefix(&first.name);
            rest.is_some_and(|rest| rest.trim_start_matches('/') == second.name)
        })
    }
}
