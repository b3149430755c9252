//! Walls, or beams, that overlap or nearly line up become pieces of one straight member.

use super::{Member, Tidier, mm};
use crate::base::geometry::{Point, Segment, left_of, nearest_on};
use crate::base::numeric::{groups, largest, sorted};
use crate::model::format::{Support, Wall};

/// The sine of 10°. Members at a wider angle do not run side by side.
const PARALLEL: f64 = 0.17;

/// How a member lies against one that is at least as long.
struct Contact {
    /// Their common length, negative for a gap.
    overlap: f64,
    /// The offset from the longer one's axis, where they are nearest along it.
    offset: f64,
    /// The shorter lies wholly alongside the longer.
    is_within: bool,
    is_parallel: bool,
}

impl Tidier<'_> {
    pub(super) fn align(&mut self) {
        let members = self.members();
        let contact = |i: usize, j: usize| self.contact(&members[i], &members[j]);
        let is_in_line = |i, j| i != j && contact(i, j).is_some_and(|found| found.is_parallel);
        // A stub that lies across a wall, but within its thickness, joins the longest such wall.
        let host = |stub: usize| {
            let all = || (0..members.len()).filter(|&i| i != stub);
            let is_longer = |&i: &usize| members[i].length() > members[stub].length();
            let hosts = all().filter(is_longer).filter(|&i| contact(i, stub).is_some());
            largest(hosts, |&i| members[i].length()).filter(|_| !all().any(|i| is_in_line(i, stub)))
        };
        let hosts: Vec<_> = (0..members.len()).map(host).collect();
        let is_linked = |i, j| is_in_line(i, j) || hosts[i] == Some(j) || hosts[j] == Some(i);
        for group in groups(members.len(), is_linked).into_iter().filter(|group| group.len() > 1) {
            self.merge(&group.iter().map(|&i| members[i]).collect::<Vec<_>>());
        }
    }

    /// Warns of walls that overlap at a slight angle. They may be meant, so they are not merged.
    pub(super) fn warn_of_wedges(&mut self) {
        let walls: Vec<Member> = self.members().into_iter().filter(|m| !m.is_beam).collect();
        for (j, b) in walls.iter().enumerate() {
            for a in walls[..j].iter().filter(|a| a.along().perp(&b.along()).abs() <= PARALLEL) {
                let [p, q] = [b.line.0, b.line.1].map(|end| a.local(end));
                let (start, end) = (p.x.min(q.x).max(0.0), p.x.max(q.x).min(a.length()));
                let touching = self.touching(a, b) - self.edges.tolerance;
                let [first, last] =
                    [start, end].map(|x| p.y + (q.y - p.y) * (x - p.x) / (q.x - p.x));
                let at = a.line.0 + a.along() * (start + end) / 2.0;
                if end - start > touching
                    && (first * last < 0.0 || first.abs().min(last.abs()) < touching)
                    && !self.edges.part(at, nearest_on(at, b.line))
                {
                    let names = self.names(&[a.index, b.index]);
                    let message =
                        format!("{names} overlap at a slight angle, and clamp the slab there");
                    let (field, hint) =
                        (format!("supports[{}]", b.index), "if they are one wall, remove one");
                    self.warn("walls_overlap", field, at, message, hint);
                    break;
                }
            }
        }
    }

    /// The distance between axes within which two members touch.
    fn touching(&self, a: &Member, b: &Member) -> f64 {
        let least = if a.is_beam { 0.0 } else { self.model.slab.nominal_width() };
        ((a.width + b.width) / 2.0).max(least)
    }

    fn contact(&self, a: &Member, b: &Member) -> Option<Contact> {
        let (long, short) = if a.length() >= b.length() { (a, b) } else { (b, a) };
        let (tolerance, touching) = (self.edges.tolerance, self.touching(a, b));
        let [p, q] = [short.line.0, short.line.1].map(|end| long.local(end));
        let is_parallel = (q.y - p.y).abs() <= PARALLEL * short.length();
        let limit = if is_parallel { touching - tolerance } else { long.width / 2.0 };
        let (start, end) = (p.x.min(q.x).max(0.0), p.x.max(q.x).min(long.length()));
        let overlap = end - start;
        if a.is_beam != b.is_beam || p.y.abs().max(q.y.abs()) >= limit || overlap < -touching / 2.0
        {
            return None;
        }
        let on_long = nearest_on(long.line.0 + long.along() * (start + end) / 2.0, long.line);
        let on_short = nearest_on(on_long, short.line);
        let offset = long.local(on_short).y.abs();
        let is_within = overlap >= (q.x - p.x).abs() - tolerance;
        // Two members that meet end to end form a real corner if the change of direction moves the far
        // end by more than the offset between them.
        let is_corner =
            !is_within && overlap <= touching && (q.y - p.y).abs() > offset.max(tolerance);
        let counts = if is_parallel { !is_corner } else { is_within && !a.is_beam };
        (counts && !self.edges.part(on_long, on_short)).then_some(Contact {
            overlap,
            offset,
            is_within,
            is_parallel,
        })
    }

    fn merge(&mut self, group: &[Member]) {
        let (tolerance, mut meet_exactly) = (self.edges.tolerance, true);
        for (j, b) in group.iter().enumerate() {
            for a in &group[..j] {
                let Some(contact) = self.contact(a, b) else { continue };
                meet_exactly &= contact.overlap.abs().max(contact.offset) <= tolerance;
                let is_doubled = contact.is_within || contact.overlap > self.touching(a, b);
                if is_doubled && !self.are_alike(a.index, b.index) {
                    let [first, second] = [a, b].map(|m| self.model.support_name(m.index));
                    let what = if a.is_beam { "beam" } else { "the different wall" };
                    let hint = "remove one, or end each where the other starts";
                    return self.refuse(b.index, format!("{second} lies on {what} {first}"), hint);
                }
            }
        }
        let most = group.iter().map(|m| self.touching(m, m)).fold(0.0, f64::max);
        let lines = self.common_lines(group, if meet_exactly { tolerance } else { most });
        let indices: Vec<usize> = group.iter().map(|member| member.index).collect();
        let (names, last) = (self.names(&indices), indices[indices.len() - 1]);
        let Some(lines) = lines else {
            // Pieces that meet end to end but are not collinear form a curved wall, and are left as
            // drawn.
            if !meet_exactly {
                let message = format!("{names} touch, but cannot be put on one line");
                self.refuse(last, message, "draw each length once, with the ends meeting");
            }
            return;
        };
        let moves = indices.iter().zip(&lines).map(|(&index, &line)| self.place(index, line));
        let moved = moves.fold(0.0, f64::max);
        if moved > tolerance {
            let what = if group[0].is_beam { "beam" } else { "wall" };
            let common = Member { line: lines[0], ..group[0] };
            let ends = group.iter().flat_map(|m| [m.line.0, m.line.1]);
            let aside = ends.map(|end| common.local(end).y.abs()).fold(0.0, f64::max);
            let message = format!(
                "{names} overlap or nearly line up, and share the length of one straight {what}, \
                 within {} of where they were drawn",
                mm(aside.ceil().max(1.0))
            );
            let (field, at) = (format!("supports[{last}]"), lines[lines.len() - 1].0);
            self.warn("supports_merged", field, at, message, "draw each length once, on one line");
        }
    }

    /// Whether two walls have the same properties, so that one may replace the other. Beams never may,
    /// as their bars might be meant to add up.
    fn are_alike(&self, a: usize, b: usize) -> bool {
        let (Support::Line(a), Support::Line(b)) =
            (&self.model.supports[a], &self.model.supports[b])
        else {
            return false;
        };
        *a == Wall { from: a.from, to: a.to, name: a.name.clone(), ..b.clone() }
    }

    /// Places the members along their mean axis or, if that would leave the slab, along one of their
    /// own axes. Returns each member's new line.
    fn common_lines(&self, group: &[Member], most_offset: f64) -> Option<Vec<Segment>> {
        let longest = sorted(group, |member| -member.length());
        let is_stub = |m: &Member| m.along().perp(&longest[0].along()).abs() > PARALLEL;
        let axes: Vec<Member> = longest.iter().filter(|m| !is_stub(m)).copied().collect();
        let forward = |m: &Member| m.along() * m.along().dot(&longest[0].along()).signum();
        let total: f64 = axes.iter().map(Member::length).sum();
        let along = axes.iter().map(|m| forward(m) * m.length()).sum::<Point>().normalize();
        let middle = |m: &Member| (m.line.0 + m.line.1) / 2.0;
        let mean = axes.iter().map(|m| middle(m) * (m.length() / total)).sum::<Point>();
        let supported_length = |member: &Member, (from, to): Segment| -> f64 {
            let length = |(a, b): Segment| (b - a).norm();
            match &self.model.supports[member.index] {
                Support::Line(wall) => {
                    let seats = self.edges.seats(&Wall { from, to, ..wall.clone() });
                    seats.iter().map(|seat| length(seat.line) * seat.share).sum()
                }
                _ => self.edges.stretches((from, to)).into_iter().map(length).sum(),
            }
        };
        let on = |(origin, along): (Point, Point)| {
            let across = left_of(along);
            let shifted = |p: Point| p - across * across.dot(&(p - origin));
            let fits = |m: &Member| {
                let line = (shifted(m.line.0), shifted(m.line.1));
                (line.0 - m.line.0).norm().max((line.1 - m.line.1).norm()) <= most_offset
                    && !self.edges.part(middle(m), shifted(middle(m)))
                    && supported_length(m, line)
                        >= supported_length(m, m.line) - 2.0 * self.edges.tolerance
            };
            let lines = axes.iter().all(fits).then(|| divide_line(group, origin, along))?;
            lines.iter().all(|(a, b)| (b - a).norm() > self.edges.tolerance).then_some(lines)
        };
        [(mean, along)].into_iter().chain(axes.iter().map(|m| (middle(m), forward(m)))).find_map(on)
    }
}

/// Divides the length that members cover along a line among them, with no gap and no overlap.
fn divide_line(group: &[Member], origin: Point, along: Point) -> Vec<Segment> {
    let station = |p: Point| along.dot(&(p - origin));
    let ends = || group.iter().flat_map(|m| [m.line.0, m.line.1]).map(station);
    let (first, last) = (ends().fold(f64::MAX, f64::min), ends().fold(f64::MIN, f64::max));
    let centre = |&i: &usize| station((group[i].line.0 + group[i].line.1) / 2.0);
    let order = sorted(&(0..group.len()).collect::<Vec<_>>(), centre);
    // Each member keeps its own length about its centre, so that a short stub across the line also gets
    // a length.
    let reach = |i: &usize, sense: f64| centre(i) + sense * group[*i].length() / 2.0;
    let boundary = |k: usize| {
        let behind = order[..k].iter().map(|i| reach(i, 1.0)).fold(first, f64::max).min(last);
        let ahead = order[k..].iter().map(|i| reach(i, -1.0)).fold(last, f64::min).max(first);
        origin + along * (behind + ahead) / 2.0
    };
    let mut lines = vec![Segment::default(); group.len()];
    for (k, &i) in order.iter().enumerate() {
        let (a, b) = (boundary(k), boundary(k + 1));
        lines[i] = if group[i].along().dot(&along) >= 0.0 { (a, b) } else { (b, a) };
    }
    lines
}
