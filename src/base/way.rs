//! The faces of a slab, the directions of its bars, and their four combinations.

use super::geometry::{Point, heading, left_of};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
#[allow(missing_docs, reason = "doc comments would change the file schema's shape")]
pub enum Face {
    Bottom,
    Top,
}

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    X,
    Y,
}

/// One of the four layers of bars (bottom x, bottom y, top x, top y), or the bending that puts that
/// layer in tension.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Way {
    pub face: Face,
    pub direction: Direction,
}

impl Face {
    pub(crate) const BOTH: [Self; 2] = [Self::Bottom, Self::Top];

    pub(crate) fn opposite(self) -> Self {
        if self == Self::Bottom { Self::Top } else { Self::Bottom }
    }

    /// The sign of the moments that put this face in tension. Sagging is positive.
    pub(crate) fn sign(self) -> f64 {
        if self == Self::Bottom { 1.0 } else { -1.0 }
    }

    pub(crate) fn name(self) -> &'static str {
        if self == Self::Bottom { "bottom" } else { "top" }
    }

    pub(crate) fn along(self, direction: Direction) -> Way {
        Way { face: self, direction }
    }
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::X, Self::Y];

    pub fn across(self) -> Self {
        if self == Self::X { Self::Y } else { Self::X }
    }

    /// The unit vector on the plan, for bars rotated by `rebar_angle`.
    pub fn axis(self, rebar_angle: f64) -> Point {
        if self == Self::X { heading(rebar_angle) } else { left_of(heading(rebar_angle)) }
    }

    pub fn name(self) -> &'static str {
        if self == Self::X { "x" } else { "y" }
    }
}

impl Way {
    /// In the order of [`Way::index`].
    pub fn all() -> [Self; 4] {
        [0, 1, 2, 3].map(|index| Face::BOTH[index / 2].along(Direction::BOTH[index % 2]))
    }

    /// The index in the engine's arrays of four: bottom x, bottom y, top x, top y.
    pub fn index(self) -> usize {
        2 * self.face as usize + self.direction as usize
    }

    /// The bars in the other direction on the same face.
    pub fn across(self) -> Self {
        self.face.along(self.direction.across())
    }

    /// The bars in the same direction on the other face.
    pub fn opposite(self) -> Self {
        self.face.opposite().along(self.direction)
    }
}

impl std::fmt::Display for Way {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.face.name(), self.direction.name())
    }
}
