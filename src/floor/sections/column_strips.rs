//! The parts of a floor that need sections of their own: column strips, and the slab beside openings
//! and under concentrated loads.

use super::ranges::{Axes, Range, widened};
use crate::floor::Structure;
use crate::floor::joints::Source;
use crate::floor::thresholds::{COLUMN_STRIP, SHORT_SECTION, SQUARE, STRIP_WIDTHS};

use crate::base::geometry::{self, Point};

/// A column strip from its joint to the middle of one span.
pub struct ColumnStrip {
    pub joint: usize,
    pub strip: Vec<Point>,
    /// Its middle half beside the joint, where cracks are widest: EN 1992-1-1, 9.4.1(2).
    pub core: Vec<Point>,
    /// Out to the middle of the panels on either side, for one-way shear.
    pub tributary: Vec<Point>,
}

/// A rectangle across which short sections are added.
pub struct ShortZone {
    pub along: Range,
    pub across: Range,
    /// The places along the bars that need one.
    pub stations: Vec<f64>,
    /// Under a load that runs on along the bars, as a wall does.
    pub is_long_load: bool,
}

impl Structure<'_> {
    pub fn column_strips(&self, axes: Axes) -> Vec<ColumnStrip> {
        let mut strips = Vec::new();
        for (joint, place) in
            self.joints.iter().enumerate().filter(|(_, place)| self.is_strip_centre(place))
        {
            let (centre, h) = (place.site.centre, self.supports.h);
            let (u, v) = (centre.dot(&axes.u), centre.dot(&axes.v));
            let [along, across] =
                [axes.u, axes.v].map(|axis| [-axis, axis].map(|way| self.span_from(place, way)));
            let least =
                (place.site.side(axes.v) + STRIP_WIDTHS[0] * h).max(SHORT_SECTION * h) / 2.0;
            for (side, sense) in [(0, -1.0), (1, 1.0)]
                .into_iter()
                .filter(|x| !self.is_carried_along(place, axes.u * x.1))
            {
                let to_edge = self.supports.to_edge(place.site.abreast(axes.u), axes.u * sense);
                let span = along[side].or(along[1 - side]).unwrap_or(2.0 * to_edge);
                let length = along[side].map_or(to_edge + h, |span| span / 2.0);
                // The strip of a wall's end reaches no farther than half a span.
                let length = if matches!(place.source, Source::Wall { .. }) {
                    length.min(span / 2.0)
                } else {
                    length
                };
                let half = |k: usize| {
                    let width = COLUMN_STRIP
                        * across[k].or(across[1 - k]).map_or(span, |beside| beside.min(span));
                    self.file.limits.averaging_width.map_or(width.max(least), |given| given / 2.0)
                };
                let tributary = |k: usize| {
                    across[k].map_or(2.0 * half(k), |beside| beside / 2.0).max(2.0 * least)
                };
                let part = |length: f64, half: &dyn Fn(usize) -> f64| {
                    let far = u + sense * length;
                    axes.rectangle((u.min(far), u.max(far)), (v - half(0), v + half(1)))
                };
                strips.push(ColumnStrip {
                    joint,
                    strip: part(length, &half),
                    core: part(length.min(half(0).max(half(1))), &|k| {
                        (half(k) / 2.0).max(least.min(half(k)))
                    }),
                    tributary: part(length, &tributary),
                });
            }
        }
        strips
    }

    /// The corners at which the slab's edge turns away from it.
    pub fn inner_corners(&self) -> Vec<Point> {
        let mut corners = Vec::new();
        for (index, ring) in self.file.slab.rings().enumerate() {
            let sense = geometry::signed_area(ring).signum() * if index == 0 { 1.0 } else { -1.0 };
            for (i, (corner, next)) in geometry::sides(ring).enumerate() {
                let (before, after) =
                    (corner - ring[(i + ring.len() - 1) % ring.len()], next - corner);
                if sense * before.perp(&after).atan2(before.dot(&after)) < -2.0 * SQUARE {
                    corners.push(corner);
                }
            }
        }
        corners
    }

    pub fn short_zones(&self, axes: Axes) -> Vec<ShortZone> {
        let (slab, mut zones) = (&self.file.slab, Vec::new());
        let width = SHORT_SECTION * self.supports.h;
        let zone =
            |along, across, stations| ShortZone { along, across, stations, is_long_load: false };
        for opening in &slab.openings {
            let (u, v) = axes.bounds(opening);
            zones.push(zone(u, widened(v, width), vec![u.0 + 2.0, (u.0 + u.1) / 2.0, u.1 - 2.0]));
        }
        // A wall's corner has a column strip instead.
        let is_free = |p: &Point| {
            let mut walls =
                self.joints.iter().filter(|place| matches!(place.source, Source::Wall { .. }));
            !walls.any(|place| geometry::signed_distance(*p, &place.site.loaded) < self.supports.h)
        };
        for corner in self.inner_corners().into_iter().filter(is_free) {
            let (u, v) = axes.bounds(&[corner]);
            // Just to the side on which the edge cuts the section short.
            let beside = [u.0 - 2.0, u.0 + 2.0].into_iter().filter(|&u| {
                [-1.0, 1.0]
                    .iter()
                    .any(|side| !slab.contains(axes.at(u, v.0 + side * self.supports.h / 10.0)))
            });
            zones.extend(beside.map(|u| zone((u - 1.0, u + 1.0), widened(v, width), vec![u])));
        }
        for (area, _) in self.file.loads.iter().filter_map(|load| load.concentrated(1.0)) {
            let (u, v) = axes.bounds(&area);
            let stations = vec![u.0, (u.0 + u.1) / 2.0, u.1];
            // A long load across the bars needs stations under it, but no narrower strip.
            let is_narrow = v.1 - v.0 < STRIP_WIDTHS[1] * self.supports.h;
            let is_long_load = u.1 - u.0 > STRIP_WIDTHS[1] * self.supports.h;
            let along = if is_narrow { widened(u, 1.0) } else { (0.0, 0.0) };
            let across = widened(v, (width - (v.1 - v.0)).max(self.supports.h) / 2.0);
            zones.push(ShortZone { along, across, stations, is_long_load });
        }
        zones
    }
}
