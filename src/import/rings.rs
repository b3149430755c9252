//! The closed shapes that lines enclose, however they were drawn: in pieces, twice over, past their
//! corners or just short of them.

use super::shapes::{Polygon, anticlockwise, area};
use super::sheet::Sheet;
use crate::base::geometry::{
    Point, Segment, bounds, crossing, distance_to, fraction_along, girth, nearest_on, sides,
    signed_area,
};
use crate::base::numeric::{smallest, sorted};
use crate::mesh::SpatialIndex;
use std::collections::{BTreeMap, HashMap, HashSet};

/// Pairs of lines that may be compared, and crossings found, before the tracing is abandoned.
const MOST_TRIALS: usize = 15_000_000;
const MOST_NODES: usize = 1_000_000;

#[derive(Debug, Clone)]
pub struct Ring {
    /// Anticlockwise.
    pub points: Polygon,
    pub strokes: Vec<usize>,
    /// The widest gap that was closed in it.
    pub gap: f64,
}

#[derive(Clone, Copy)]
struct Piece {
    line: Segment,
    stroke: usize,
    /// The width of the gap that it closes, if it was not drawn.
    gap: f64,
}

/// Whether a closed stroke must be traced line by line: a rectangle and its cross drawn as one polyline,
/// or a stroke so long that its intersections must be limited. The polygon library handles the others.
pub fn may_cross_itself(polygon: &[Point]) -> bool {
    let count = polygon.len();
    let apart = |i: usize| sides(polygon).take(count - usize::from(i == 0)).skip(i + 2);
    let (low, high) = bounds(polygon.iter().copied());
    count > 1000
        || girth(polygon) > 10.0 * (high - low).norm()
        || count <= 20
            && sides(polygon)
                .enumerate()
                .any(|(i, side)| apart(i).any(|o| crossing(side, o).is_some()))
}

/// The shapes that some strokes enclose, at a scale, and whether all their lines could be followed.
pub fn rings(sheet: &Sheet, strokes: &[usize], scale: f64, gap: f64) -> (Vec<Ring>, bool) {
    let touching = gap / 100.0;
    let (mut found, mut pieces, mut ends) = (Vec::new(), Vec::new(), Vec::new());
    let mut seen = HashSet::new();
    for &id in strokes {
        let stroke = &sheet.strokes[id];
        if stroke.is_closed && !may_cross_itself(&stroke.points) {
            let points = anticlockwise(stroke.points.iter().map(|p| p * scale).collect());
            found.push(Ring { points, strokes: vec![id], gap: 0.0 });
            continue;
        }
        let first = pieces.len();
        for line in stroke.segments().map(|(a, b)| (a * scale, b * scale)) {
            let [a, b] = [line.0, line.1].map(|p| cell(p, touching));
            if a != b && seen.insert((a.min(b), a.max(b))) {
                pieces.push(Piece { line, stroke: id, gap: 0.0 });
            }
        }
        if !stroke.is_closed && pieces.len() > first {
            let last = pieces.len() - 1;
            ends.extend([(pieces[first].line.0, first), (pieces[last].line.1, last)]);
        }
    }
    let traced = bridges(&pieces, &ends, gap).and_then(|bridges| {
        pieces.extend(bridges);
        Some(Network::new(&pieces, touching)?.outlines(&pieces))
    });
    let is_complete = traced.is_some();
    found.extend(traced.into_iter().flatten());
    found.retain(|ring| area(&ring.points) > touching * touching);
    (found, is_complete)
}

fn cell(p: Point, side: f64) -> [i64; 2] {
    [(p.x / side).round() as i64, (p.y / side).round() as i64]
}

/// Where two lines meet if they are extended.
pub fn meeting((a, b): Segment, (c, d): Segment) -> Option<Point> {
    let at = a + (b - a) * (c - a).perp(&(d - c)) / (b - a).perp(&(d - c));
    (at.x.is_finite() && at.y.is_finite()).then_some(at)
}

/// Lines that close gaps, by joining each free end to another end or a line within `gap` of it.
fn bridges(pieces: &[Piece], ends: &[(Point, usize)], gap: f64) -> Option<Vec<Piece>> {
    let index = SpatialIndex::of_lines(&pieces.iter().map(|piece| piece.line).collect::<Vec<_>>());
    let mut trials = 0;
    let mut loose = Vec::new();
    for &(end, own) in ends {
        let near = index.along((end, end), gap);
        trials += near.len();
        (trials < MOST_TRIALS).then_some(())?;
        let reach = |&i: &usize| distance_to(end, pieces[i].line);
        if !near.iter().any(|i| *i != own && reach(i) <= gap / 100.0) {
            let others = near.into_iter().filter(|&i| pieces[i].stroke != pieces[own].stroke);
            loose.push((end, own, smallest(others, reach).filter(|i| reach(i) <= gap)));
        }
    }
    let spots =
        SpatialIndex::of_lines(&loose.iter().map(|&(end, ..)| (end, end)).collect::<Vec<_>>());
    let mut bridges = Vec::new();
    for &(end, own, host) in &loose {
        let Piece { line, stroke, .. } = pieces[own];
        let apart = |&i: &usize| (loose[i].0 - end).norm();
        let near = spots.along((end, end), gap);
        trials += near.len();
        (trials < MOST_TRIALS).then_some(())?;
        let mate = smallest(near.into_iter().filter(|&i| loose[i].1 != own), apart);
        let (target, other) = match (mate.filter(|i| apart(i) <= gap), host) {
            (Some(mate), _) => (loose[mate].0, pieces[loose[mate].1].line),
            (None, Some(host)) => (nearest_on(end, pieces[host].line), pieces[host].line),
            (None, None) => continue,
        };
        if crossing(line, other).is_none() {
            // Extending both lines keeps a corner square.
            let is_near = |at: &Point| (at - end).norm().max((at - target).norm()) <= 1.5 * gap;
            let corner = meeting(line, other).filter(is_near).unwrap_or(target);
            let gap = (target - end).norm();
            bridges.extend([(end, corner), (corner, target)].map(|line| Piece {
                line,
                stroke,
                gap,
            }));
        }
    }
    Some(bridges)
}

/// Lines that meet only at their ends.
#[derive(Default)]
struct Network {
    nodes: Vec<Point>,
    cells: HashMap<[i64; 2], usize>,
    /// The piece that each link, from a node to a later one, is part of.
    links: BTreeMap<(usize, usize), usize>,
}

impl Network {
    fn new(pieces: &[Piece], touching: f64) -> Option<Self> {
        let lines: Vec<Segment> = pieces.iter().map(|piece| piece.line).collect();
        let (index, mut network, mut trials) = (SpatialIndex::of_lines(&lines), Self::default(), 0);
        // Drawn ends come first, so that they and not the crossings near them are the corners.
        for &(a, b) in &lines {
            network.node(a, touching);
            network.node(b, touching);
        }
        for (i, &line) in lines.iter().enumerate() {
            let near = index.along(line, touching);
            trials += near.len();
            (trials < MOST_TRIALS && network.nodes.len() < MOST_NODES).then_some(())?;
            let mut cuts = vec![0.0, 1.0];
            for other in near.into_iter().filter(|&j| j != i).map(|j| lines[j]) {
                let ends =
                    [other.0, other.1].into_iter().filter(|&p| distance_to(p, line) <= touching);
                cuts.extend(ends.map(|p| fraction_along(p, line)).chain(crossing(line, other)));
            }
            let along = sorted(&cuts, |&t| t).into_iter().map(|t| line.0.lerp(&line.1, t));
            let nodes: Vec<usize> = along.map(|p| network.node(p, touching)).collect();
            for pair in nodes.windows(2).filter(|pair| pair[0] != pair[1]) {
                network.links.entry((pair[0].min(pair[1]), pair[0].max(pair[1]))).or_insert(i);
            }
        }
        Some(network)
    }

    fn node(&mut self, p: Point, touching: f64) -> usize {
        let own = cell(p, 2.0 * touching);
        let shifts = [[0.0, 0.0], [1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]];
        let mut around =
            shifts.iter().map(|&by| cell(p + Point::from(by) * touching, 2.0 * touching));
        around.find_map(|cell| self.cells.get(&cell).copied()).unwrap_or_else(|| {
            self.cells.insert(own, self.nodes.len());
            self.nodes.push(p);
            self.nodes.len() - 1
        })
    }

    /// The outside of each group of faces. A walk that keeps a face on its left passes clockwise
    /// around every such group, and goes out and back along a line that encloses nothing.
    fn outlines(&self, pieces: &[Piece]) -> Vec<Ring> {
        let mut around = vec![Vec::new(); self.nodes.len()];
        for &(a, b) in self.links.keys() {
            around[a].push(b);
            around[b].push(a);
        }
        for (from, list) in self.nodes.iter().zip(&mut around) {
            *list =
                sorted(list, |&to| (self.nodes[to].y - from.y).atan2(self.nodes[to].x - from.x));
        }
        let mut is_walked: Vec<_> = around.iter().map(|list| vec![false; list.len()]).collect();
        let (mut found, mut step_of) = (Vec::new(), vec![None; self.nodes.len()]);
        for (start, first) in
            (0..around.len()).flat_map(|n| (0..around[n].len()).map(move |k| (n, k)))
        {
            let (mut node, mut exit, mut path) = (start, first, vec![start]);
            step_of[start] = Some(0);
            while !std::mem::replace(&mut is_walked[node][exit], true) {
                let next = around[node][exit];
                let back = around[next].iter().position(|&other| other == node).unwrap_or(0);
                (node, exit) = (next, (back + around[next].len() - 1) % around[next].len());
                if let Some(step) = step_of[node] {
                    found.extend(self.ring(&path[step..], pieces));
                    path.drain(step + 1..).for_each(|passed| step_of[passed] = None);
                } else {
                    step_of[node] = Some(path.len());
                    path.push(node);
                }
            }
            path.iter().for_each(|&passed| step_of[passed] = None);
        }
        found
    }

    fn ring(&self, nodes: &[usize], pieces: &[Piece]) -> Option<Ring> {
        let points: Polygon = nodes.iter().rev().map(|&node| self.nodes[node]).collect();
        (nodes.len() > 2 && signed_area(&points) > 0.0).then_some(())?;
        let pairs = nodes.iter().zip(nodes.iter().cycle().skip(1));
        let used = pairs.map(|(&a, &b)| pieces[self.links[&(a.min(b), a.max(b))]]);
        let gap = used.clone().map(|piece| piece.gap).fold(0.0, f64::max);
        let mut strokes: Vec<usize> = used.map(|piece| piece.stroke).collect();
        strokes.sort_unstable();
        strokes.dedup();
        Some(Ring { points, strokes, gap })
    }
}
