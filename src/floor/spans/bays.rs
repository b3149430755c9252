//! Bays: the parts of a floor that are loaded independently in a pattern of live load.

use crate::base::geometry::{self, Point, Segment, crossing, distance_to};
use crate::base::numeric::{largest, sorted};
use crate::floor::supports::Supports;
use crate::floor::thresholds::{NECK, SLIVER};
use crate::mesh::Mesh;
use std::collections::{BTreeSet, VecDeque};

/// Bays that are this many or more apart are loaded together. A load's effect falls to about a quarter
/// with each span, so at any place the farther bays of a set add under a tenth, and with the same sign.
const APART: usize = 4;

pub struct Bays {
    pub count: usize,
    /// Each element's bay.
    pub of: Vec<usize>,
    pub centroids: Vec<Point>,
    /// For each bay, the number of the set of bays that is loaded together with it.
    pub sets: Vec<usize>,
    /// For each bay, whether a line of symmetry gives it a mirror image, which is then always loaded with it.
    pub has_image: Vec<bool>,
    /// For each bay, whether it spans two ways.
    pub is_two_way: Vec<bool>,
    /// For each bay, whether it spans between parallel walls or beams, whatever columns those stand on.
    pub is_one_way: Vec<bool>,
}

/// The bay of each element, by the watershed method. `level` is its distance from the nearest bay edge, and
/// each peak of that distance gathers the elements that slope up to it.
fn basins(mesh: &Mesh, meeting: &[Vec<usize>], level: &[f64], bay_edges: &[Segment]) -> Vec<usize> {
    let count = mesh.elements.len();
    // A centre right on a bay edge would be cut off from both sides.
    let nudge = geometry::heading(1.0) * 1e-3 * mesh.size;
    let centres: Vec<_> = (0..count).map(|e| geometry::mean(&mesh.corners_of(e)) + nudge).collect();
    // Each element points towards the highest one of its basin.
    let mut summit: Vec<Option<usize>> = vec![None; count];
    let top = |summit: &[Option<usize>], mut e: usize| {
        while summit[e]? != e {
            e = summit[e]?;
        }
        Some(e)
    };
    for element in sorted(&Vec::from_iter(0..count), |&e| -level[e]) {
        let around = mesh.nodes_of(element)[..3].iter().flat_map(|&node| &meeting[node]).copied();
        let near: Vec<Segment> = bay_edges
            .iter()
            .copied()
            .filter(|&line| distance_to(centres[element], line) < 3.0 * mesh.size)
            .collect();
        let is_open = |&other: &usize| {
            summit[other].is_some()
                && near
                    .iter()
                    .all(|&line| crossing((centres[element], centres[other]), line).is_none())
        };
        let open: Vec<usize> = around.filter(is_open).collect();
        let tops: Vec<usize> = open.iter().filter_map(|&other| top(&summit, other)).collect();
        if let Some(&highest) = largest(&tops, |&&e| level[e]) {
            for &lower in
                tops.iter().filter(|&&e| level[element] >= NECK * level[e] || level[e] < mesh.size)
            {
                summit[lower] = Some(highest);
            }
        }
        let uphill = largest(open, |&other| level[other]).and_then(|other| top(&summit, other));
        summit[element] = uphill.or(Some(element));
    }
    let mut summits = Vec::new();
    let number = |element: usize| {
        let own = top(&summit, element);
        summits.iter().position(|&known| known == own).unwrap_or_else(|| {
            summits.push(own);
            summits.len() - 1
        })
    };
    (0..count).map(number).collect()
}

/// Gives each bay whose `level` nowhere exceeds `least` to the bays beside it, and numbers the rest anew.
fn without_slivers(
    mesh: &Mesh,
    meeting: &[Vec<usize>],
    (of, level): (&[usize], &[f64]),
    least: f64,
) -> Vec<usize> {
    let wide: BTreeSet<usize> =
        of.iter().zip(level).filter(|x| *x.1 > least).map(|x| *x.0).collect();
    let mut own: Vec<Option<usize>> = of.iter().map(|bay| wide.get(bay).copied()).collect();
    let mut front: VecDeque<usize> = (0..of.len()).filter(|&e| own[e].is_some()).collect();
    while let Some(element) = front.pop_front() {
        // By the middles of its sides, so that a bay does not spread round a corner first.
        for &other in mesh.rim_of(element)[3..].iter().flat_map(|&node| &meeting[node]) {
            if own[other].is_none() {
                own[other] = own[element];
                front.push_back(other);
            }
        }
    }
    let merged: Vec<usize> = own.iter().zip(of).map(|(own, &bay)| own.unwrap_or(bay)).collect();
    let kept = Vec::from_iter(BTreeSet::from_iter(&merged));
    merged.iter().map(|bay| kept.partition_point(|&other| other < bay)).collect()
}

/// Sorts bays into as few sets as it readily can, with no two of a set nearer than [`APART`].
fn sets(neighbours: &[BTreeSet<usize>], order: &[usize]) -> Vec<usize> {
    let mut sets = vec![usize::MAX; neighbours.len()];
    for &bay in order {
        let mut near = BTreeSet::from([bay]);
        for _ in 1..APART {
            near = near.iter().flat_map(|&bay| neighbours[bay].iter().copied()).collect();
        }
        sets[bay] = (0..).find(|&set| near.iter().all(|&other| sets[other] != set)).unwrap_or(0);
    }
    sets
}

impl Bays {
    /// Each peak of the distance to the nearest support or grid line is a bay, so that two rooms joined
    /// by a doorway are still two.
    pub fn new(supports: &Supports, mesh: &Mesh) -> Self {
        let to_bay_edge = |p: Point| {
            supports
                .bay_edges
                .iter()
                .map(|&line| distance_to(p, line))
                .fold(f64::INFINITY, f64::min)
        };
        let mut meeting = vec![Vec::new(); mesh.nodes.len()];
        for element in 0..mesh.elements.len() {
            mesh.rim_of(element).iter().for_each(|&node| meeting[node].push(element));
        }
        let gaps: Vec<f64> = mesh
            .nodes
            .iter()
            .zip(&meeting)
            .map(|(&p, around)| if around.is_empty() { 0.0 } else { to_bay_edge(p) })
            .collect();
        let widest = |e: usize, counts: &dyn Fn(usize) -> bool| {
            mesh.rim_of(e)
                .iter()
                .filter(|&&node| counts(node))
                .map(|&node| gaps[node])
                .fold(0.0, f64::max)
        };
        let level: Vec<f64> = (0..mesh.elements.len()).map(|e| widest(e, &|_| true)).collect();
        let of = basins(mesh, &meeting, &level, &supports.bay_edges);
        // The slab between a line of supports and their outer faces is no overhang. Its elements
        // straddle that line, so their centres are what count.
        let central: Vec<f64> =
            (0..of.len()).map(|e| to_bay_edge(geometry::mean(&mesh.corners_of(e)))).collect();
        let width = supports.bodies.iter().map(|body| body.width).fold(0.0, f64::max);
        let of = without_slivers(
            mesh,
            &meeting,
            (&of, &central),
            ((width + supports.h) / 2.0).min(SLIVER * supports.h),
        );
        let count = of.iter().max().map_or(0, |last| last + 1);

        let (mut moments, mut neighbours) =
            (vec![(0.0, Point::zeros()); count], vec![BTreeSet::new(); count]);
        for (element, &bay) in of.iter().enumerate() {
            let (area, centroid) = geometry::area_and_centroid(&mesh.corners_of(element));
            moments[bay] = (moments[bay].0 + area, moments[bay].1 + centroid * area);
            neighbours[bay].extend(
                mesh.nodes_of(element)[..3].iter().flat_map(|&node| &meeting[node]).map(|&e| of[e]),
            );
        }
        // Bays that meet only at a column touch too, whichever way its head was shared out.
        for body in supports.bodies.iter().filter(|body| body.is_column_like) {
            let (low, high) = geometry::bounds(body.footprint.iter().copied());
            let around: BTreeSet<usize> =
                mesh.elements_in(low, high).into_iter().map(|e| of[e]).collect();
            around.iter().for_each(|&bay| neighbours[bay].extend(&around));
        }
        let centroids: Vec<Point> = moments.iter().map(|(area, moment)| moment / *area).collect();
        // Row by row, a regular grid needs the fewest sets.
        let x = geometry::heading(supports.file.rebar_angle);
        let across = |bay: usize| centroids[bay].perp(&x);
        let by_rows: Vec<usize> = sorted(&Vec::from_iter(0..count), |&bay| across(bay))
            .chunk_by(|&a, &b| across(b) - across(a) < mesh.size)
            .flat_map(|row| sorted(row, |&bay| centroids[bay].dot(&x)))
            .collect();

        // A bay is its own image if the line of symmetry runs through it at about its widest.
        let has_image = |bay: usize| {
            let in_bay = |counts: &dyn Fn(usize) -> bool| {
                (0..of.len())
                    .filter(|&e| of[e] == bay)
                    .map(|e| widest(e, counts))
                    .fold(0.0, f64::max)
            };
            supports.mirrors.iter().any(|&mirror| {
                let is_on = |node: usize| {
                    distance_to(mesh.nodes[node], mirror) <= supports.file.slab.tolerance()
                };
                in_bay(&is_on) < NECK * in_bay(&|_| true)
            })
        };
        Self {
            count,
            has_image: (0..count).map(has_image).collect(),
            sets: sets(&neighbours, &by_rows),
            is_two_way: centroids.iter().map(|&p| supports.spans_two_ways(p)).collect(),
            is_one_way: centroids.iter().map(|&p| supports.spans_one_way(p)).collect(),
            of,
            centroids,
        }
    }

    pub fn set_count(&self) -> usize {
        self.sets.iter().max().map_or(0, |last| last + 1)
    }
}
