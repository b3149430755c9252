//! Walls and beams: from the lines of their faces to axes that meet.

use crate::base::geometry::{Point, Segment, bounds, left_of};
use crate::base::numeric::{pieces, smallest, sorted};
use crate::import::rings::meeting;
use crate::import::sheet::Solid;
use crate::mesh::SpatialIndex;

/// Lines nearer than this, in mm, are one face with its finishes.
const FINISH: f64 = 35.0;
/// The widest cavity between two leaves of one wall, and the widest break at a junction.
const CAVITY: f64 = 150.0;
const JUNCTION: f64 = 350.0;
/// The sines of 5°, within which two faces run together, and of 1°, within which members are in line.
const PARALLEL: f64 = 0.087;
const IN_LINE: f64 = 0.017;
const MOST_TRIALS: usize = 5_000_000;
const MOST_NEIGHBOURS: usize = 500;

#[derive(Debug, Clone)]
pub struct Member {
    pub line: Segment,
    pub width: f64,
    pub strokes: Vec<usize>,
    pub solid: Option<Solid>,
}

pub fn length((a, b): Segment) -> f64 {
    (b - a).norm()
}

pub fn along((a, b): Segment) -> Point {
    (b - a).normalize()
}

/// A point as its distance along a line and its offset to the left.
pub fn local(line: Segment, p: Point) -> Point {
    Point::new((p - line.0).dot(&along(line)), (p - line.0).dot(&left_of(along(line))))
}

fn at(line: Segment, station: f64, offset: f64) -> Point {
    line.0 + along(line) * station + left_of(along(line)) * offset
}

fn sine(a: Segment, b: Segment) -> f64 {
    along(a).perp(&along(b)).abs()
}

type Interval = (f64, f64);

/// The interval along a line on to which another line projects.
fn interval(line: Segment, other: Segment) -> Interval {
    let [a, b] = [other.0, other.1].map(|p| local(line, p).x);
    (a.min(b), a.max(b))
}

fn subtract(intervals: Vec<Interval>, (start, end): Interval) -> Vec<Interval> {
    let parts = intervals.into_iter().flat_map(|(a, b)| [(a, b.min(start)), (a.max(end), b)]);
    parts.filter(|(a, b)| b - a > 1.0).collect()
}

/// One side of a wall or a beam, as drawn.
pub struct Face {
    pub line: Segment,
    pub stroke: usize,
    /// A chord of a curve, which may be shorter than the wall is thick.
    pub is_chord: bool,
}

/// The offset from a line to another that is nearly parallel, at a station.
fn offset_at(line: Segment, other: Segment, station: f64) -> f64 {
    let [p, q] = [other.0, other.1].map(|end| local(line, end));
    p.y + (q.y - p.y) * (station - p.x) / (q.x - p.x)
}

/// The members between faces that run together, up to a width. A face has a member on one side
/// only, and the nearest faces pair first, so the room between two walls is not taken for a third.
/// `None` if the lines are too many to compare.
pub fn paired(faces: &[Face], widest: f64) -> Option<Vec<Member>> {
    let lines: Vec<Segment> = faces.iter().map(|face| face.line).collect();
    let (index, mut pairs, mut trials) = (SpatialIndex::of_lines(&lines), Vec::new(), 0);
    for (i, &line) in lines.iter().enumerate() {
        let near = index.along(line, widest);
        trials += near.len();
        (trials < MOST_TRIALS && pairs.len() < MOST_TRIALS / 20).then_some(())?;
        for j in near.into_iter().filter(|&j| j > i && sine(line, lines[j]) < PARALLEL) {
            let (start, end) = interval(line, lines[j]);
            let shared = (start.max(0.0), end.min(length(line)));
            let [first, last] = [shared.0, shared.1].map(|x| offset_at(line, lines[j], x));
            let width = (first + last).abs() / 2.0;
            let is_even = (first - last).abs() < width / 2.0;
            if shared.1 > shared.0 && is_even && (FINISH..=widest + 1.0).contains(&width) {
                pairs.push((width, i, j, shared));
            }
        }
    }
    let pairs = sorted(&pairs, |pair| pair.0);
    let mut members: Vec<Member> = Vec::new();
    let mut bounded: Vec<Vec<usize>> = vec![Vec::new(); faces.len()];
    // The second pass pairs an unused face with a used one. That gives the other half of a wall whose
    // centre line is also drawn.
    for (is_second, &(width, i, j, shared)) in
        [false, true].into_iter().flat_map(|round| pairs.iter().map(move |pair| (round, pair)))
    {
        let taken =
            |face: usize| bounded[face].iter().map(|&m| interval(lines[i], members[m].line));
        let free = match is_second {
            false => taken(i).chain(taken(j)).fold(vec![shared], subtract),
            true if width > JUNCTION => continue,
            true => [i, j].map(|face| taken(face).fold(vec![shared], subtract)).concat(),
        };
        let least = if faces[i].is_chord && faces[j].is_chord { FINISH } else { width - 1.0 };
        for (start, end) in free.into_iter().filter(|(start, end)| end - start >= least) {
            let [from, to] =
                [start, end].map(|x| at(lines[i], x, offset_at(lines[i], lines[j], x) / 2.0));
            let line = (from, to);
            let is_face = |&k: &usize| {
                let (first, last) = interval(line, lines[k]);
                let middle = (first.max(0.0) + last.min(length(line))) / 2.0;
                sine(line, lines[k]) < PARALLEL
                    && first < length(line) - 1.0
                    && last > 1.0
                    && offset_at(line, lines[k], middle).abs() < width / 2.0 + FINISH
            };
            let own: Vec<usize> =
                index.along(line, width / 2.0 + FINISH).into_iter().filter(is_face).collect();
            own.iter().for_each(|&k| bounded[k].push(members.len()));
            let strokes = own.iter().map(|&k| faces[k].stroke).collect();
            members.push(Member { line, width, strokes, solid: None });
        }
    }
    Some(members)
}

/// For each member, the others that may be within `reach` of its faces.
fn neighbours(members: &[Member], reach: f64) -> Vec<Vec<usize>> {
    let index =
        SpatialIndex::of_lines(&members.iter().map(|member| member.line).collect::<Vec<_>>());
    let widest = members.iter().map(|member| member.width).fold(0.0, f64::max);
    let near = |(i, member): (usize, &Member)| {
        let (low, high) = bounds([member.line.0, member.line.1]);
        let is_near = |&j: &usize| {
            let (a, b) = members[j].line;
            j != i && (a.inf(&b) - high).max().max((low - a.sup(&b)).max()) <= widest + reach
        };
        let near = index.along(member.line, widest + reach).into_iter();
        near.filter(is_near).take(MOST_NEIGHBOURS).collect()
    };
    members.iter().enumerate().map(near).collect()
}

/// Collinear members of the same size become one, across junctions but not across doorways.
fn run_together(members: Vec<Member>) -> Vec<Member> {
    let continues = |a: &Member, b: &Member| {
        let (start, end) = interval(a.line, b.line);
        let depth = |member: &Member| member.solid.map_or(0.0, |solid| solid.depth);
        sine(a.line, b.line) < IN_LINE
            && [(a, b), (b, a)]
                .iter()
                .any(|(a, b)| [b.line.0, b.line.1].iter().all(|&p| local(a.line, p).y.abs() < 15.0))
            && (a.width - b.width).abs() < 15.0
            && (depth(a) - depth(b)).abs() <= 0.05 * depth(a).max(depth(b))
            && start < length(a.line) + JUNCTION
            && end > -JUNCTION
    };
    let mut linked = neighbours(&members, JUNCTION);
    for (i, near) in linked.iter_mut().enumerate() {
        near.retain(|&j| continues(&members[i], &members[j]));
    }
    let (run_of, mut runs) = (pieces(&linked), Vec::<Member>::new());
    let mut first_of = vec![None; members.len()];
    for i in sorted(&Vec::from_iter(0..members.len()), |&i| -length(members[i].line)) {
        let next = &members[i];
        let is_straight = |&k: &usize| local(runs[k].line, next.line.0).y.abs() < next.width / 4.0;
        if let Some(k) = first_of[run_of[i]].filter(is_straight) {
            let (run, line) = (&mut runs[k], next.line);
            let (start, end) = interval(run.line, line);
            run.line =
                (at(run.line, start.min(0.0), 0.0), at(run.line, end.max(length(run.line)), 0.0));
            run.strokes.extend(&next.strokes);
        } else {
            first_of[run_of[i]].get_or_insert(runs.len());
            runs.push(next.clone());
        }
    }
    runs
}

/// Removes overlaps. The leaves of a cavity wall become one wall, and otherwise the shorter of two
/// overlapping members is trimmed.
pub fn merged(members: Vec<Member>) -> Vec<Member> {
    let mut members = sorted(&run_together(members), |member| -length(member.line));
    let near = neighbours(&members, CAVITY);
    let mut kept: Vec<Vec<Interval>> =
        members.iter().map(|m| vec![(0.0, length(m.line))]).collect();
    for (j, i) in (0..members.len()).flat_map(|j| near[j].iter().map(move |&i| (j, i))) {
        let (long, short) = (&members[i], &members[j]);
        if i > j || kept[i].is_empty() || sine(long.line, short.line) > PARALLEL {
            continue;
        }
        let (start, end) = interval(long.line, short.line);
        let shared = end.min(length(long.line)) - start.max(0.0);
        let offset = offset_at(long.line, short.line, start.max(0.0) + shared / 2.0);
        if shared < FINISH || offset.abs() > (long.width + short.width) / 2.0 + CAVITY {
            continue;
        }
        kept[j] = subtract(std::mem::take(&mut kept[j]), interval(short.line, long.line));
        kept[j].retain(|(start, end)| end - start > short.width + CAVITY);
        let left = (long.width / 2.0).max(offset + short.width / 2.0);
        let right = (-long.width / 2.0).min(offset - short.width / 2.0);
        let (strokes, long) = (short.strokes.clone(), &mut members[i]);
        long.strokes.extend(strokes);
        if shared > 0.8 * length(long.line) {
            let shift = left_of(along(long.line)) * (left + right) / 2.0;
            (long.line, long.width) = ((long.line.0 + shift, long.line.1 + shift), left - right);
        }
    }
    let parts = members.iter().zip(kept).flat_map(|(member, kept)| {
        kept.into_iter().map(|(start, end)| Member {
            line: (at(member.line, start, 0.0), at(member.line, end, 0.0)),
            ..member.clone()
        })
    });
    run_together(parts.collect())
}

/// Where an end meets the axis of a member at whose face, or in whose thickness, it stops.
fn junction(own: &Member, end: Point, host: &Member, slack: f64) -> Option<Point> {
    let sine = sine(own.line, host.line);
    let at = meeting(own.line, host.line).filter(|_| sine > IN_LINE)?;
    let reach = |a: &Member, b: &Member| {
        (b.width + a.width * (1.0 - sine * sine).max(0.0).sqrt()) / 2.0 / sine.max(0.5) + slack
    };
    let station = local(host.line, at).x;
    let beyond = (-station).max(station - length(host.line));
    let is_nearer = (at - end).norm() <= (at - (own.line.0 + own.line.1 - end)).norm();
    ((at - end).norm() <= reach(own, host) && beyond <= reach(host, own) && is_nearer).then_some(at)
}

/// Extends the ends of the first `count` members to the axes of those that they meet.
pub fn join(members: &mut [Member], count: usize, slack: f64) {
    let near = neighbours(members, JUNCTION);
    let joined = |i: usize, end: Point| {
        let junctions =
            near[i].iter().filter_map(|&j| junction(&members[i], end, &members[j], slack));
        smallest(junctions, |at| (at - end).norm()).unwrap_or(end)
    };
    let ends = |i: usize| (joined(i, members[i].line.0), joined(i, members[i].line.1));
    let lines: Vec<Segment> = (0..count).map(ends).collect();
    for (member, line) in members.iter_mut().zip(lines) {
        if (line.1 - line.0).dot(&along(member.line)) > length(member.line) / 2.0 {
            member.line = line;
        }
    }
}
