//! Mends the shapes that a slab file cannot have: an outline that crosses or touches itself, and a
//! piece of slab that nothing holds up.

use super::supports::Supports;
use super::{Adjustment, Interpreter};
use crate::base::geometry::{self, Point, crossing, sides};
use crate::base::numeric::largest;
use crate::import::area::Area;
use crate::import::rings::Ring;
use crate::import::shapes::{self, Polygon, area};

/// The most corners in a shape that is uncrossed, and the most crossings that are undone.
const MOST_CORNERS: usize = 1000;
const MOST_CROSSINGS: usize = 50;

/// Two sides that are not neighbours and that meet, and how far along each they do.
fn meetings(polygon: &[Point]) -> impl Iterator<Item = ([usize; 2], [f64; 2])> + '_ {
    let count = polygon.len();
    let side = move |i: usize| (polygon[i], polygon[(i + 1) % count]);
    let pairs =
        (0..count).flat_map(move |i| (i + 2..count - usize::from(i == 0)).map(move |j| (i, j)));
    pairs.filter_map(move |(i, j)| {
        Some(([i, j], [crossing(side(i), side(j))?, crossing(side(j), side(i))?]))
    })
}

/// A polygon that crossed itself, without its crossings. A small loop, where a corner was overshot, is
/// cut off. Otherwise the corners were listed out of order, and those between the two sides are reversed.
fn uncrossed(mut polygon: Polygon) -> Option<Polygon> {
    let is_through = |at: &[f64; 2]| at.iter().all(|t| (1e-6..1.0 - 1e-6).contains(t));
    // A shape that returns to a corner is a rectangle with its cross, which is traced as lines.
    let revisits = |i: usize| polygon[..i].contains(&polygon[i]);
    (polygon.len() <= MOST_CORNERS && !(0..polygon.len()).any(revisits)).then_some(())?;
    for round in 0..MOST_CROSSINGS {
        let Some(([i, j], [t, _])) = meetings(&polygon).find(|meeting| is_through(&meeting.1))
        else {
            return (round > 0).then_some(polygon);
        };
        let at = [polygon[i].lerp(&polygon[i + 1], t)];
        let inner = [&at[..], &polygon[i + 1..=j]].concat();
        let outer = [&polygon[..=i], &at[..], &polygon[j + 1..]].concat();
        match area(&inner) / area(&outer) {
            ..0.05 => polygon = outer,
            20.0.. => polygon = inner,
            _ => polygon[i + 1..=j].reverse(),
        }
    }
    None
}

/// To the tenth of a millimetre that the slab file has, counting from its origin.
fn as_written(polygon: &[Point], origin: Point) -> Polygon {
    let mut rounded: Polygon =
        polygon.iter().map(|p| origin + ((p - origin) * 10.0).map(f64::round) / 10.0).collect();
    rounded.dedup();
    rounded
}

impl Interpreter<'_> {
    /// Takes out of a list the closed strokes that cross themselves, and returns them mended.
    pub(super) fn uncross(&mut self, strokes: &mut Vec<usize>) -> Vec<Ring> {
        let mut mended = Vec::new();
        let mut trials = 0;
        strokes.retain(|&id| {
            let stroke = &self.sheet.strokes[id];
            trials += stroke.points.len().min(MOST_CORNERS).pow(2);
            let points = (stroke.is_closed && trials < 20 * MOST_CORNERS.pow(2))
                .then(|| uncrossed(self.points(id)));
            let Some(points) = points.flatten() else { return true };
            mended.push(Ring {
                points: shapes::anticlockwise(points),
                strokes: vec![id],
                gap: 0.0,
            });
            false
        });
        mended
            .iter()
            .for_each(|ring| self.note(Adjustment::Uncrossed, geometry::mean(&ring.points), 0.0));
        mended
    }

    /// A shape that touches itself is enlarged until it does not, or else loses its smaller parts.
    pub(super) fn untouched(&mut self, polygon: Polygon, origin: Point) -> Polygon {
        let is_simple = |polygon: &Polygon| {
            polygon.len() > 5 * MOST_CORNERS
                || meetings(&as_written(polygon, origin)).next().is_none()
        };
        if is_simple(&polygon) {
            return polygon;
        }
        self.note(Adjustment::Uncrossed, polygon[0], 0.0);
        let whole = shapes::union(std::slice::from_ref(&polygon)).concat();
        let tidied = |by: f64| {
            let closed = shapes::offset(&shapes::offset(&whole, by).concat(), -by).concat();
            let opened = shapes::offset(&shapes::offset(&closed, -by).concat(), by);
            let outlines = opened.into_iter().map(|region| shapes::simplified(&region[0], 0.2));
            largest(outlines, |outline| area(outline)).filter(is_simple)
        };
        [1.0, 5.0, 25.0].into_iter().find_map(tidied).unwrap_or(polygon)
    }

    /// Turns into an opening any piece that openings cut off from every support.
    pub(super) fn drop_islands(
        &mut self,
        outline: &Polygon,
        openings: &mut Vec<Polygon>,
        supports: &Supports,
    ) {
        let pieces = shapes::without(std::slice::from_ref(outline), openings);
        if pieces.len() < 2 {
            return;
        }
        let members = supports.walls.iter().chain(&supports.beams);
        let bands = members.map(|member| geometry::band(member.line, [member.width / 2.0; 2]));
        let seats: Vec<Polygon> =
            supports.columns.iter().map(|column| column.footprint()).chain(bands).collect();
        let seats = Area::even_odd(&shapes::union(&seats).concat());
        let (held, islands): (Vec<_>, Vec<_>) =
            pieces.into_iter().partition(|it| Area::even_odd(it).overlaps(&seats));
        if held.is_empty() || islands.is_empty() {
            return;
        }
        for island in islands {
            let middle = sides(&island[0]).next().map_or(outline[0], |(a, b)| (a + b) / 2.0);
            self.note(Adjustment::Island, middle, 0.0);
            openings.extend(island);
        }
        *openings =
            shapes::union(openings).into_iter().map(|mut region| region.swap_remove(0)).collect();
    }
}
