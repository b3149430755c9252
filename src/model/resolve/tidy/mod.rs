//! Cleans up supports that were drawn imprecisely.
//!
//! Two rigid lines a few centimetres apart would clamp the slab, and a member drawn twice would count
//! twice. So supports that touch are made to meet exactly, or are refused. Every support keeps its
//! index in the list, and any move beyond the slab's tolerance gives a warning.

mod align;
mod ends;
mod trim;

use crate::base::Diagnostic;
use crate::base::geometry::{Point, Segment, left_of};
use crate::model::format::{ModelFile, Restraint, Support};
use crate::model::geometry::joints::Edges;
use crate::model::text::findings::{Findings, mm};

/// A wall or a beam.
#[derive(Clone, Copy)]
struct Member {
    index: usize,
    line: Segment,
    width: f64,
    is_beam: bool,
}

impl Member {
    fn length(&self) -> f64 {
        (self.line.1 - self.line.0).norm()
    }

    fn along(&self) -> Point {
        (self.line.1 - self.line.0).normalize()
    }

    /// A place as its distance along the axis and its offset to the left.
    fn local(&self, p: Point) -> Point {
        let from = p - self.line.0;
        Point::new(from.dot(&self.along()), from.dot(&left_of(self.along())))
    }
}

struct Tidier<'a> {
    model: &'a mut ModelFile,
    edges: &'a Edges<'a>,
    found: &'a mut Findings,
}

/// Tidies a model whose supports and loads have each been found valid.
pub fn tidy(model: &mut ModelFile, edges: &Edges, found: &mut Findings) {
    let mut tidier = Tidier { model, edges, found };
    tidier.align();
    tidier.join_ends();
    tidier.close_gaps();
    tidier.warn_of_wedges();
    tidier.trim_walls();
    tidier.centre_on_walls();
    tidier.refuse_coincident_props();
    tidier.trim_line_loads();
}

impl Tidier<'_> {
    fn members(&self) -> Vec<Member> {
        let member = |(index, support): (usize, &Support)| {
            let (width, is_beam) = match support {
                Support::Line(wall) if wall.kind != Restraint::Symmetry => {
                    (wall.width(&self.model.slab), false)
                }
                Support::Beam(beam) => (beam.width, true),
                _ => return None,
            };
            Some(Member { index, line: support.line(), width, is_beam })
        };
        self.model.supports.iter().enumerate().filter_map(member).collect()
    }

    /// Moves a support to a line, and returns how far either end moved.
    fn place(&mut self, index: usize, (from, to): Segment) -> f64 {
        let support = &mut self.model.supports[index];
        let old = support.line();
        let moved = (from - old.0).norm().max((to - old.1).norm());
        // A support that is already in place keeps its coordinates exactly.
        if moved > 1e-6 {
            match support {
                Support::Line(wall) => (wall.from, wall.to) = (from, to),
                Support::Beam(beam) => (beam.from, beam.to) = (from, to),
                Support::Point(prop) => prop.at = from,
                Support::Column(column) => column.at = from,
            }
        }
        moved
    }

    /// The names of some supports, for a message.
    fn names(&self, indices: &[usize]) -> String {
        let name = |&index: &usize| self.model.support_name(index);
        let mut names: Vec<String> = indices.iter().take(8).map(name).collect();
        if indices.len() > names.len() {
            names.push(format!("{} more", indices.len() - names.len()));
        }
        match names.split_last() {
            Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
            _ => names.concat(),
        }
    }

    fn warn(&mut self, code: &str, field: String, at: Point, message: String, hint: &str) {
        self.found.warnings.push(Diagnostic::new(code, field, message, hint).at(at));
    }

    fn refuse(&mut self, index: usize, message: String, hint: &str) {
        let (from, to) = self.model.supports[index].line();
        let field = format!("supports[{index}]");
        self.found.error_at((from + to) / 2.0, "conflict", &field, message, hint);
    }

    /// Puts supports on new lines, with one warning for all that move beyond the tolerance.
    fn move_all(&mut self, moves: Vec<(usize, Segment)>, why: &str) {
        let (mut moved, mut most, mut at) = (Vec::new(), 0f64, None);
        for (index, line) in moves {
            let start = self.model.supports[index].line().0;
            let distance = self.place(index, line);
            if distance > self.edges.tolerance {
                moved.push(index);
                most = most.max(distance);
                at.get_or_insert(if (line.0 - start).norm() >= distance { line.0 } else { line.1 });
            }
        }
        if let Some(at) = at {
            let message = format!("{} moved by up to {}, {why}", self.names(&moved), mm(most));
            let hint = "draw supports to meet on their axes, or move them well apart";
            self.warn("support_moved", format!("supports[{}]", moved[0]), at, message, hint);
        }
    }
}
