//! What every other folder uses: geometry, numerics, units, diagnostics and figures.

mod diagnostic;
pub mod figure;
pub mod geometry;
pub mod numeric;
pub mod parallel;
pub mod units;
pub mod vtk;
mod way;

pub use diagnostic::{Diagnostic, Refusal};
pub use figure::Figure;
pub use way::{Direction, Face, Way};

/// Declares choices of the file format, written in lower case.
macro_rules! choices {
    ($($item:item)*) => {$(
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
        #[serde(rename_all = "snake_case")]
        $item
    )*};
}

pub(crate) use choices;
