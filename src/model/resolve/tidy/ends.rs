//! Moves wall ends, beam ends, props and columns that lie within another member on to its axis.

use super::{Member, Tidier};
use crate::base::geometry::{self, IN_LINE, Point, distance_to, nearest_on};
use crate::base::numeric::smallest;
use crate::model::format::Support;

/// The sine of 30°. At a flatter angle the crossing of two axes is far from where the members meet.
const CROSSING: f64 = 0.5;

impl Tidier<'_> {
    /// Extends or shortens a member whose end lies within the thickness of another, so that it ends on
    /// that one's axis.
    pub(super) fn join_ends(&mut self) {
        let members = self.members();
        let joined = |own: &Member| {
            let (a, b) = own.line;
            let [from, to] = [(a, b), (b, a)]
                .map(|(end, other)| self.crossing_near(own, end, other, &members).unwrap_or(end));
            // A pier that is hardly longer than the walls are thick keeps its length.
            let is_kept = (to - from).dot(&own.along()) > own.length() / 2.0;
            is_kept.then_some((own.index, (from, to)))
        };
        let moves = members.iter().filter_map(joined).collect();
        self.move_all(moves, "to end on the axis of a wall or beam");
    }

    fn crossing_near(
        &self,
        own: &Member,
        end: Point,
        other: Point,
        all: &[Member],
    ) -> Option<Point> {
        let (tolerance, outward) = (self.edges.tolerance, (end - other).normalize());
        let others = || all.iter().filter(|m| m.index != own.index && (own.is_beam || !m.is_beam));
        let is_continuation = |next: &Member| {
            next.is_beam == own.is_beam
                && next.along().perp(&outward).abs() < IN_LINE
                && distance_to(end, next.line) <= tolerance
        };
        let crossing = |host: &Member| {
            let (sine, offset) = (host.along().perp(&outward), host.local(end).y);
            if sine.abs() < CROSSING || offset.abs() > host.width / 2.0 + tolerance {
                return None;
            }
            let at = end - outward * offset / sine;
            let on_host = nearest_on(at, host.line);
            let is_met = (on_host - at).norm() <= own.width / 2.0 + tolerance;
            (is_met && !self.edges.part(end, on_host) && self.edges.holds(at)).then_some(at)
        };
        // A beam that overshoots its support is not shortened.
        smallest(others().filter_map(crossing), |at| (at - end).norm())
            .filter(|at| !own.is_beam || (at - end).dot(&outward) > 0.0)
            .filter(|_| !others().any(is_continuation))
    }

    /// Joins two unconnected ends that nearly meet at a shallow angle.
    pub(super) fn close_gaps(&mut self) {
        let (members, tolerance) = (self.members(), self.edges.tolerance);
        let is_unconnected = |&(own, end): &(&Member, Point)| {
            let mut others = members.iter().filter(|m| m.index != own.index);
            !others.any(|m| (own.is_beam || !m.is_beam) && distance_to(end, m.line) <= tolerance)
        };
        let ends = members.iter().flat_map(|m| [(m, m.line.0), (m, m.line.1)]);
        let unconnected: Vec<(&Member, Point)> = ends.filter(is_unconnected).collect();
        let joined = |own: &Member, end: Point| {
            let is_near = |&&(m, p): &&(&Member, Point)| {
                let reach = own.width.max(m.width).min(own.length()).min(m.length()) / 2.0;
                m.is_beam == own.is_beam
                    && m.along().perp(&own.along()).abs() < CROSSING
                    && (p - end).norm() < reach
                    && !self.edges.part(end, p)
            };
            let near: Vec<Point> = unconnected.iter().filter(is_near).map(|x| x.1).collect();
            let at = (near.len() == 2 && near.contains(&end)).then(|| geometry::mean(&near));
            at.filter(|&at| self.edges.holds(at)).unwrap_or(end)
        };
        let moves = members.iter().map(|m| (m.index, (joined(m, m.line.0), joined(m, m.line.1))));
        self.move_all(moves.collect(), "so that their ends meet");
    }

    /// Moves a prop within a wall, or a column in the middle half of one, on to the wall's axis.
    /// A column farther out stays where it is drawn, since its faces matter.
    pub(super) fn centre_on_walls(&mut self) {
        let walls: Vec<Member> = self.members().into_iter().filter(|m| !m.is_beam).collect();
        let centred = |(index, support): (usize, &Support)| {
            let share = match support {
                Support::Point(_) => 0.5,
                Support::Column(_) => 0.25,
                _ => return None,
            };
            let at = walls.iter().fold(support.line().0, |at, wall| {
                let foot = at - geometry::left_of(wall.along()) * wall.local(at).y;
                let is_within = distance_to(at, wall.line) <= share * wall.width;
                let is_clear = || !self.edges.part(at, foot) && !self.edges.is_in_joint(foot);
                if is_within && is_clear() && self.edges.holds(foot) { foot } else { at }
            });
            Some((index, (at, at)))
        };
        let moves = self.model.supports.iter().enumerate().filter_map(centred).collect();
        self.move_all(moves, "to stand on a wall's axis");
    }

    /// A prop on another, or in a column, would halve its reaction or clamp the slab.
    pub(super) fn refuse_coincident_props(&mut self) {
        let reach = self.model.slab.nominal_width() / 2.0;
        for index in 0..self.model.supports.len() {
            let Support::Point(prop) = &self.model.supports[index] else { continue };
            let touches = |(i, other): (usize, &Support)| {
                let gap = (other.line().0 - prop.at).norm();
                let is_near = match other {
                    Support::Point(_) => i < index && gap < reach,
                    Support::Column(column) => {
                        gap < column.sides().norm() + reach
                            && geometry::signed_distance(prop.at, &column.footprint()) < reach
                    }
                    _ => false,
                };
                is_near && !self.edges.part(prop.at, other.line().0)
            };
            if let Some(other) = self.model.supports.iter().enumerate().position(touches) {
                let [own, other] = [index, other].map(|i| self.model.support_name(i));
                let message = format!("support {own} stands on {other}");
                self.refuse(index, message, "remove it, or move it well apart");
            }
        }
    }
}
