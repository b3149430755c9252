//! Walls and line loads keep only the lengths that have slab over or under them.

use super::{Tidier, mm};
use crate::base::geometry::{Point, Segment, fraction_along};
use crate::model::format::{Load, Support};
use crate::model::geometry::joints::HAIR;

fn length((a, b): Segment) -> f64 {
    (b - a).norm()
}

/// A place in the first part of a line that its stretches leave out.
fn first_gap(line: Segment, stretches: &[Segment]) -> Point {
    let starts = [line.0].into_iter().chain(stretches.iter().map(|stretch| stretch.1));
    let ends = stretches.iter().map(|stretch| stretch.0).chain([line.1]);
    starts.zip(ends).find(|&gap| length(gap) > HAIR).map_or(line.0, |(a, b)| (a + b) / 2.0)
}

impl Tidier<'_> {
    pub(super) fn trim_walls(&mut self) {
        for index in 0..self.model.supports.len() {
            let Support::Line(wall) = &mut self.model.supports[index] else { continue };
            let (axis, seats) = ((wall.from, wall.to), self.edges.seats(wall));
            let lost = length(axis) - seats.iter().map(|s| length(s.line) * s.share).sum::<f64>();
            let lines: Vec<Segment> = seats.iter().map(|seat| seat.line).collect();
            let in_joint = seats.iter().find(|seat| seat.share < 1.0).map(|seat| seat.line);
            let is_trimmed = lost > self.edges.tolerance && !seats.is_empty();
            if is_trimmed {
                let ends =
                    || lines.iter().flat_map(|&(a, b)| [a, b]).map(|p| fraction_along(p, axis));
                [wall.from, wall.to] = [ends().fold(1.0, f64::min), ends().fold(0.0, f64::max)]
                    .map(|t| axis.0.lerp(&axis.1, t));
            }
            if seats.len() > 1 {
                wall.seats = seats;
            }
            let (field, name) = (format!("supports[{index}]"), self.model.support_name(index));
            if is_trimmed {
                let message = format!("{} of {name} has no slab on it, and is left out", mm(lost));
                let at = first_gap(axis, &lines);
                self.warn(
                    "wall_trimmed",
                    field.clone(),
                    at,
                    message,
                    "end the wall at the opening",
                );
            }
            if let Some((a, b)) = in_joint {
                let message =
                    format!("{name} stands in a joint, and carries the slab on both sides");
                let hint = "if it carries one side only, move its axis onto that side";
                self.warn("wall_in_joint", field, (a + b) / 2.0, message, hint);
            }
        }
    }

    /// Removes the parts of line loads that lie over openings. The first piece keeps the load's index,
    /// and the others are added at the end.
    pub(super) fn trim_line_loads(&mut self) {
        for index in 0..self.model.loads.len() {
            let Load::Line { value, from, to, case } = self.model.loads[index].clone() else {
                continue;
            };
            let stretches = self.edges.stretches((from, to));
            let lost = length((from, to)) - stretches.iter().copied().map(length).sum::<f64>();
            let mut pieces = stretches.iter().map(|&(from, to)| Load::Line {
                value,
                from,
                to,
                case: case.clone(),
            });
            let Some(first) = pieces.next().filter(|_| lost > self.edges.tolerance) else {
                continue;
            };
            self.model.loads[index] = first;
            self.model.loads.extend(pieces);
            let message = format!("{} of the load is over an opening, and is left out", mm(lost));
            let hint = "if something spans the opening, add its reactions as point loads";
            let (field, at) = (format!("loads[{index}]"), first_gap((from, to), &stretches));
            self.warn("load_trimmed", field, at, message, hint);
        }
    }
}
