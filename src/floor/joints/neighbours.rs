//! How a joint stands among the other supports: its spans, and what carries the slab beside it.

use super::{Place, Source};
use crate::base::geometry::{self, Point, left_of};
use crate::floor::Structure;
use crate::floor::supports::Kind;
use crate::floor::thresholds::{JUST_SHORT, SQUARE, STRIP_WIDTHS};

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

    /// The span from a joint's face along a unit vector, to that of a next support of the same size.
    pub fn clear_span_from(&self, place: &Place, way: Point) -> Option<f64> {
        let to_face = (place.site.face(way) - place.site.centre).dot(&way);
        Some(self.span_from(place, way)? - 2.0 * to_face)
    }

    /// Whether the slab runs on beyond a joint's face along a unit vector, so that it is no edge column there.
    pub fn runs_on_from(&self, place: &Place, way: Point) -> bool {
        let (middle, face) = (place.site.middle(), place.site.face(way));
        self.supports.to_edge(middle, way)
            > (face - middle).norm() + STRIP_WIDTHS[0] * self.file.slab.thickness
    }

    /// Whether a joint has a drop that reaches a sixth of the span along a unit vector: ACI 318, 8.2.4. Anything
    /// smaller is a cap.
    pub fn has_drop_panel(&self, place: &Place, way: Point) -> bool {
        self.span_from(place, way).is_some_and(|span| {
            let at_sixth = place.site.abreast(way) + way * JUST_SHORT * span / 6.0;
            let mut drops =
                self.file.slab.zones.iter().filter(|zone| place.is_under(self.file, zone));
            drops.any(|zone| geometry::contains(&zone.polygon, at_sixth))
        })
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
        let beyond = place.site.face(way) + way * 2.0 * self.supports.h;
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
