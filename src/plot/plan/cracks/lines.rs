//! Lays out cracks as evenly spaced lines along the field, the most open first.

use super::field::{Bars, Field, Place};
use crate::base::geometry::{Point, heading, left_of};
use crate::base::numeric::sorted;
use crate::mesh::Mesh;
use std::collections::HashMap;
use std::f64::consts::FRAC_PI_2;

/// In spacings: the length of a step, and how near to a parallel crack another may start and run.
const STEP: f64 = 0.5;
const START: f64 = 0.85;
const RUN: f64 = 0.5;
/// Cracks are parallel if the cosine of the angle between them is above this.
const PARALLEL: f64 = 0.75;

/// A corner of a crack.
#[derive(Clone, Copy)]
pub struct Vertex {
    pub place: Place,
    /// The unit vector along the crack.
    pub along: Point,
    /// Where it is drawn, a little to one side, as concrete does not crack straight.
    pub drawn: Point,
}

struct Layout<'a> {
    mesh: &'a Mesh,
    field: &'a Field<'a>,
    bars: &'a [Bars],
    /// One crack in this many is laid out.
    every: f64,
    /// The side of a cell, and the vertices in each.
    side: f64,
    cells: HashMap<[i64; 2], Vec<(Point, Point)>>,
}

/// A number from −0.5 to 0.5 that depends only on a place, so that a drawing comes out the same again.
fn noise(at: Point, salt: f64) -> f64 {
    ((at.x * 0.012_989_8 + at.y * 0.078_233 + salt).sin() * 43_758.545).rem_euclid(1.0) - 0.5
}

/// `typical` is a usual spacing.
pub fn lay_out(
    mesh: &Mesh,
    field: &Field,
    bars: &[Bars],
    typical: f64,
    every: f64,
) -> Vec<Vec<Vertex>> {
    let side = typical * every;
    let mut layout = Layout { mesh, field, bars, every, side, cells: HashMap::new() };
    let mut seeds = Vec::new();
    for element in mesh.flexible() {
        let (origin, jacobian) = mesh.frame(element);
        let count = (jacobian.amax() / (0.4 * side)).ceil().clamp(1.0, 40.0) as u32;
        for i in 0..count * count {
            let local = Point::new(f64::from(i % count), f64::from(i / count)).add_scalar(0.3)
                / f64::from(count);
            let place = Some(origin + jacobian * local).filter(|_| mesh.shape.holds(local));
            let Some(place) = place.and_then(|at| Place::find(mesh, at, element)) else { continue };
            let sample = field.at(&place);
            let normal = sample.principal().2;
            for along in [heading(normal + FRAC_PI_2), heading(normal)] {
                seeds.extend(sample.opening(along).map(|opening| (opening, place, along)));
            }
        }
    }
    let seeds = sorted(&seeds, |seed| -seed.0);
    seeds.into_iter().filter_map(|(_, place, along)| layout.crack(place, along)).collect()
}

impl Layout<'_> {
    fn spacing(&self, place: &Place, along: Point) -> f64 {
        self.every * self.bars[place.element].spacing(along)
    }

    fn cell(&self, at: Point) -> [i64; 2] {
        [at.x, at.y].map(|x| (x / self.side).floor() as i64)
    }

    fn is_crowded(&self, at: Point, along: Point, room: f64) -> bool {
        let [low, high] = [-room, room].map(|shift| self.cell(at.add_scalar(shift)));
        let cells = (low[0]..=high[0]).flat_map(|i| (low[1]..=high[1]).map(move |j| [i, j]));
        let mut near = cells.filter_map(|cell| self.cells.get(&cell)).flatten();
        near.any(|(other, its)| (other - at).norm() < room && its.dot(&along).abs() > PARALLEL)
    }

    /// The principal direction nearest to the present one. Where both open alike, a crack runs on.
    fn turned(&self, place: &Place, along: Point) -> Point {
        let (first, second, normal) = self.field.at(place).principal();
        let axis = heading(normal);
        let axis = if axis.dot(&along).abs() > 0.5f64.sqrt() { axis } else { left_of(axis) };
        let pull = (3.0 * (first - second) / first.max(1e-300)).min(1.0);
        along.lerp(&(axis * axis.dot(&along).signum()), pull).normalize()
    }

    /// Half of a crack, from just beyond its seed.
    fn run(&self, seed: Place, start: Point) -> Vec<(Place, Point)> {
        let (mut place, mut along, mut half) = (seed, start, Vec::new());
        let most = 45.0 + 50.0 * noise(seed.at, start.x);
        while (half.len() as f64) < most {
            let spacing = self.spacing(&place, along);
            let ahead = |along: Point, share: f64| {
                Place::find(self.mesh, place.at + along * (share * STEP * spacing), place.element)
            };
            let midway = ahead(along, 0.5).map_or(along, |middle| self.turned(&middle, along));
            // Shorter steps take it up to an edge.
            let Some(next) = [1.0, 0.5, 0.2].into_iter().find_map(|share| ahead(midway, share))
            else {
                break;
            };
            let turned = self.turned(&next, midway);
            let has_come_round = half.len() > 4 && (next.at - seed.at).norm() < spacing;
            if self.field.at(&next).opening(turned).is_none()
                || has_come_round
                || self.is_crowded(next.at, turned, RUN * spacing)
            {
                break;
            }
            (place, along) = (next, turned);
            half.push((place, along));
        }
        half
    }

    fn crack(&mut self, seed: Place, along: Point) -> Option<Vec<Vertex>> {
        let room = self.spacing(&seed, along) * START * (1.0 + 0.4 * noise(seed.at, 0.0));
        if self.is_crowded(seed.at, along, room) {
            return None;
        }
        let back = self.run(seed, -along).into_iter().rev();
        let whole: Vec<(Place, Point)> =
            back.chain([(seed, along)]).chain(self.run(seed, along)).collect();
        if whole.len() < 3 {
            return None;
        }
        let mut drift = 0.0;
        let vertices = whole.into_iter().map(|(place, along)| {
            self.cells.entry(self.cell(place.at)).or_default().push((place.at, along));
            drift = 0.7 * drift + 0.24 * noise(place.at, 1.0);
            let aside = place.at + left_of(along) * drift * self.spacing(&place, along);
            let drawn = Place::find(self.mesh, aside, place.element).map_or(place.at, |_| aside);
            Vertex { place, along, drawn }
        });
        Some(vertices.collect())
    }
}
