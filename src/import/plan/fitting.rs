//! Fits the supports that were found to the slab: each once, under its edges, and cut to them.

use super::members::{self, Member, along, length, local};
use super::supports::{BEAM, Column, LONGEST_COLUMN, MOST_MEMBERS, Supports, THINNEST};
use super::{Adjustment, Interpreter};
use crate::base::geometry::{self, Point, Segment, left_of, nearest_on, signed_distance};
use crate::base::numeric::{largest, smallest, sorted};
use crate::import::shapes::area;
use crate::import::sheet::{Role, RoleHint};
use crate::model::Slab;

impl Interpreter<'_> {
    /// The supports that are under a slab, each once, and cut to its edges.
    pub(super) fn fit_to_slab(&mut self, found: Supports, slab: &Slab) -> Supports {
        let columns = self.fit_columns(found.columns, slab);
        let mut walls = self.under_edges(found.walls, slab);
        let count = walls.len();
        members::join(&mut walls, count, self.gap);
        let mut beams = found.beams;
        for lone in found.lone_beam_faces.iter().take(MOST_MEMBERS + 1) {
            beams.extend(self.edge_beam(lone, slab, &columns).or_else(|| self.axis(lone, BEAM)));
        }
        let beams = self.merged(beams, &self.strokes(RoleHint::Is(Role::Beam)));
        let mut beams = self.under_edges(beams, slab);
        let count = beams.len();
        beams.extend(walls.iter().cloned());
        members::join(&mut beams, count, self.gap);
        beams.truncate(count);
        for beam in &mut beams {
            let line = beam.line;
            let centred = |end: Point| {
                let reaches =
                    |column: &&Column| signed_distance(end, &column.footprint()) <= self.gap + 0.5;
                let column = columns
                    .iter()
                    .filter(|c| (c.shape.centre - end).norm() < LONGEST_COLUMN)
                    .find(reaches);
                column.map_or(end, |c| line.0 + along(line) * local(line, c.shape.centre).x)
            };
            beam.line = Some((centred(line.0), centred(line.1)))
                .filter(|&to| length(to) > beam.width)
                .unwrap_or(line);
        }
        Supports {
            columns,
            walls: self.cut_to(walls, slab, Role::Wall),
            beams: self.cut_to(beams, slab, Role::Beam),
            ..Supports::default()
        }
    }

    fn fit_columns(&mut self, columns: Vec<Column>, slab: &Slab) -> Vec<Column> {
        let (mut kept, window): (Vec<Column>, _) = (Vec::new(), Vicinity::around(slab));
        for mut column in sorted(&columns, |column| -column.shape.size.product()) {
            let (centre, size) = (column.shape.centre, column.shape.size);
            let edge = || {
                smallest(slab.edges().map(|edge| nearest_on(centre, edge)), |p| (p - centre).norm())
            };
            let position = match window.meets((centre, centre)) {
                true if slab.contains(centre) => Some(centre),
                true => edge().filter(|&p| signed_distance(p, &column.footprint()) < -1.0),
                false => None,
            };
            let Some(position) = position.filter(|_| kept.len() < MOST_MEMBERS / 4) else {
                self.leave(&column.strokes, super::OFF_SLAB);
                continue;
            };
            column.shape.centre = position;
            let overlaps = |other: &Column| {
                (other.shape.centre - position).norm()
                    < (other.shape.size.norm() + size.norm()) / 2.0
                    && area(&geometry::clip(&column.footprint(), &other.footprint())) > 1.0
            };
            if let Some(twin) = kept.iter().position(overlaps) {
                // The larger of two on different layers is the casing of the smaller. One far larger,
                // about the same centre, is its head or its base.
                let layer = |column: &Column| self.sheet.strokes[column.strokes[0]].layer;
                let outer = kept[twin].shape;
                let share = size.product() / outer.size.product();
                let is_cased = layer(&column) != layer(&kept[twin]) && (0.4..0.99).contains(&share);
                let is_headed = share < 0.4
                    && !column.is_reshaped
                    && size.min() >= 2.0 * THINNEST
                    && (outer.centre - position).norm() < size.min() / 2.0;
                if (is_cased || is_headed) && column.solid.is_none() {
                    std::mem::swap(&mut column, &mut kept[twin]);
                }
                self.leave(&column.strokes, super::TWICE);
                self.note(Adjustment::Duplicate, position, 0.0);
                continue;
            }
            if (position - centre).norm() > 1.0 {
                self.note(Adjustment::Moved, position, (position - centre).norm());
            }
            if column.is_reshaped {
                self.note(Adjustment::Reshaped, position, 0.0);
            }
            kept.push(column);
        }
        kept.iter().for_each(|column| self.take(&column.strokes, Role::Column));
        sorted(&sorted(&kept, |c| c.shape.centre.y), |c| (c.shape.centre.x / 10.0).round())
    }

    /// A slab that is drawn to the near face of a wall still bears on it, so the axis moves to its edge.
    fn under_edges(&mut self, mut members: Vec<Member>, slab: &Slab) -> Vec<Member> {
        let window = Vicinity::around(slab);
        members.iter().for_each(|member| self.leave(&member.strokes, super::OFF_SLAB));
        members.retain(|member| window.meets(member.line));
        for member in &mut members {
            let line = member.line;
            let beside = |(a, b): Segment| {
                let (p, q) = (local(line, a), local(line, b));
                let (start, end) = (p.x.min(q.x).max(0.0), p.x.max(q.x).min(length(line)));
                let is_along = (p.y - q.y).abs() < 0.002 * (p.x - q.x).abs()
                    && end - start > 0.3 * length(line).min((b - a).norm());
                let is_near = p.y.abs() <= member.width / 2.0 + self.gap;
                let is_off = || !slab.contains(line.0 + along(line) * (start + end) / 2.0);
                (is_along && is_near && is_off()).then_some(((a, b), end - start))
            };
            if let Some((edge, _)) = largest(slab.edges().filter_map(beside), |found| found.1) {
                let on_edge = |p: Point| p - left_of(along(edge)) * local(edge, p).y;
                member.line = (on_edge(line.0), on_edge(line.1));
                let moved = (member.line.0 - line.0).norm();
                if moved > 1.0 {
                    self.note(Adjustment::Moved, member.line.0, moved);
                }
            }
        }
        members
    }

    fn cut_to(&mut self, members: Vec<Member>, slab: &Slab, role: Role) -> Vec<Member> {
        let mut kept = Vec::new();
        for member in members {
            let mut lines: Vec<Segment> = Vec::new();
            for (a, b) in geometry::cut(member.line, slab.edges()) {
                match lines.last_mut() {
                    _ if slab.signed_distance((a + b) / 2.0) > 0.5 => {}
                    Some(last) if last.1 == a => last.1 = b,
                    _ => lines.push((a, b)),
                }
            }
            lines.retain(|&line| length(line) >= member.width.min(length(member.line)) - 1.0);
            let lost = length(member.line) - lines.iter().copied().map(length).sum::<f64>();
            if let Some(first) = lines.first() {
                self.take(&member.strokes, role);
                if lost > member.width {
                    self.note(Adjustment::Trimmed, first.0, lost);
                }
            }
            kept.extend(lines.into_iter().map(|line| Member { line, ..member.clone() }));
        }
        kept
    }
}

/// A slab's bounding box with a margin, outside which no support can touch it.
pub struct Vicinity(Point, Point);

impl Vicinity {
    pub fn around(slab: &Slab) -> Self {
        let (low, high) = geometry::bounds(slab.outline.iter().copied());
        Self(low.add_scalar(-LONGEST_COLUMN / 2.0), high.add_scalar(LONGEST_COLUMN / 2.0))
    }

    pub fn meets(&self, (a, b): Segment) -> bool {
        (a.inf(&b) - self.1).max() <= 0.0 && (self.0 - a.sup(&b)).max() <= 0.0
    }
}
