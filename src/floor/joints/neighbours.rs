//! How a joint stands among the other supports: its spans, and what carries the slab beside it.

use super::{Place, Source};
use crate::base::geometry::{self, Point, left_of};
use crate::floor::Structure;
use crate::floor::supports::Kind;
use crate::floor::thresholds::SQUARE;

impl Structure<'_> {
    /// Whether a joint has column strips. A pier has them as a whole, and not at its ends as well.
    pub fn is_strip_centre(&self, place: &Place) -> bool {
        match place.source {
            Source::Load { .. } => false,
            Source::Wall { .. } => !place.is_column_like,
            Source::Column(_) | Source::Pier | Source::Prop => true,
        }
    }

    /// The span from a joint's centre to the next support that lies within 45° of a unit vector.
    pub fn span_from(&self, place: &Place, way: Point) -> Option<f64> {
        let (supports, from) = (&self.supports, place.site.centre);
        let own = geometry::diameter(&place.site.loaded);
        let apart = supports
            .support_lines
            .iter()
            .filter(|support| geometry::distance_to(from, support.line) > own);
        let lines: Vec<_> = apart.map(|support| support.line).collect();
        // The margin takes in the diagonal neighbours of a square grid, however it is rounded.
        let ahead = |p: Point| (p - from).dot(&way);
        let ends = lines
            .iter()
            .flat_map(|&(a, b)| [a, b])
            .filter(|&p| 1.05 * ahead(p) > (p - from).perp(&way).abs());
        let ends = crate::base::numeric::sorted(&ends.collect::<Vec<_>>(), |&p| (p - from).norm());
        let to_end = ends.into_iter().take(8).find(|&p| supports.is_joined((from, p))).map(ahead);
        let to_line =
            supports.to_first(place.site.abreast(way), way, lines.into_iter()).map(|hit| hit.0);
        to_end.into_iter().chain(to_line).reduce(f64::min)
    }

    /// Whether it is a pier or a blade whose ends are joints of their own.
    pub fn has_ends(&self, place: &Place) -> bool {
        let is_end = |other: &Place| {
            matches!(other.source, Source::Wall { .. }) && other.members == place.members
        };
        !is_end(place) && self.joints.iter().any(is_end)
    }

    /// Whether a wall or a beam leaves a joint along a unit vector, and so carries it that way.
    pub fn is_carried_along(&self, place: &Place, way: Point) -> bool {
        let beyond = place.site.centre + way * (place.site.side(way) / 2.0 + 2.0 * self.supports.h);
        self.supports.bodies.iter().any(|body| {
            (body.kind == Kind::Beam || !matches!(place.source, Source::Wall { .. }))
                && body.is_line()
                && body.along().dot(&way).abs() > SQUARE.cos()
                && geometry::distance_to(beyond, body.axis)
                    <= (body.width + place.site.side(left_of(way))) / 2.0
                && !body.members.iter().any(|member| place.members.contains(member))
        })
    }
}
