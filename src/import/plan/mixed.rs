//! Layers whose names give a material or a service, such as S-CONC or DUCTS, and so hold shapes of
//! several roles. Each shape's role is told from its proportions.

use super::members::{self, Face, length};
use super::supports::{Column, THINNEST};
use super::{Adjustment, Interpreter};
use crate::base::geometry::{girth, mean};
use crate::import::shapes::{Rectangle, area};
use crate::import::sheet::{Role, RoleHint};
use std::collections::BTreeMap;

/// In mm: the thickest wall that is recognised by its shape alone, and the longest side of a duct.
const THICKEST_WALL: f64 = 450.0;
const LARGEST_DUCT: f64 = 3000.0;

impl Interpreter<'_> {
    pub(super) fn sort_mixed_layers(&mut self) {
        self.sort_concrete();
        self.sort_ducts();
    }

    /// A compact shape is a column, and a narrow one or a pair of lines is a wall. The rest may be
    /// the slab's outline or its openings.
    fn sort_concrete(&mut self) {
        let strokes = self.strokes(RoleHint::Concrete);
        let has_columns = !self.strokes(RoleHint::Is(Role::Column)).is_empty();
        let rings = self.rings(&strokes, self.gap);
        for ring in &rings {
            let (column, width) =
                (Column::new(ring, None), 2.0 * area(&ring.points) / girth(&ring.points));
            if column.is_usual() && !has_columns {
                self.note(Adjustment::GuessedColumn, column.shape.centre, 0.0);
                self.assign(&ring.strokes, RoleHint::Is(Role::Column));
            } else if column.is_usual() {
                self.assign(&ring.strokes, RoleHint::Unknown);
            } else if (THINNEST / 2.0..=THICKEST_WALL).contains(&width)
                && column.shape.size.max() > 6.0 * width
            {
                self.note(Adjustment::GuessedWall, mean(&ring.points), 0.0);
                self.assign(&ring.strokes, RoleHint::Is(Role::Wall));
            }
        }
        let rest = self.strokes(RoleHint::Concrete);
        let faces: Vec<Face> = rest.iter().flat_map(|&id| self.faces(id)).collect();
        // For each stroke, the length that is paired with another line less half of its whole length.
        let mut surplus = BTreeMap::<usize, f64>::new();
        faces
            .iter()
            .for_each(|face| *surplus.entry(face.stroke).or_default() -= length(face.line) / 2.0);
        let pairs = members::paired(&faces, THICKEST_WALL).unwrap_or_default();
        for wall in pairs.iter().filter(|wall| wall.width >= THINNEST) {
            wall.strokes
                .iter()
                .for_each(|id| *surplus.entry(*id).or_default() += length(wall.line));
        }
        let walls: Vec<usize> =
            surplus.into_iter().filter(|stroke| stroke.1 > 0.0).map(|stroke| stroke.0).collect();
        self.assign(&rest, RoleHint::Unknown);
        self.assign(&walls, RoleHint::Is(Role::Wall));
        walls.iter().for_each(|&id| self.note(Adjustment::GuessedWall, self.points(id)[0], 0.0));
    }

    /// A compact shape is a duct that passes through the slab. A long one runs under it.
    fn sort_ducts(&mut self) {
        let strokes = self.strokes(RoleHint::Duct);
        let rings = self.rings(&strokes, self.gap);
        self.assign(&strokes, RoleHint::Is(Role::Ignore));
        for ring in rings {
            let size = Rectangle::around(&ring.points).size;
            if size.max() <= LARGEST_DUCT.min(6.0 * size.min()) {
                self.assign(&ring.strokes, RoleHint::Is(Role::Opening));
            }
        }
    }
}
