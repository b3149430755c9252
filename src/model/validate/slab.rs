//! The outline, the openings, the zones and the bars in them.

use super::{Findings, mm, sample_points};
use crate::base::Face;
use crate::base::geometry::{self, Point, Segment, sides, signed_distance};
use crate::base::numeric::largest;
use crate::model::format::{Layer, Load, Method, ModelFile};

/// The most polygon corners in a whole model. The checks on them take quadratic time.
const MOST_CORNERS: usize = 5000;

impl Findings {
    pub(super) fn polygons(&mut self, model: &mut ModelFile) {
        let slab = &mut model.slab;
        let mut all = vec![("slab.outline".to_owned(), &mut slab.outline)];
        all.extend(
            slab.openings.iter_mut().enumerate().map(|(i, p)| (format!("slab.openings[{i}]"), p)),
        );
        for (i, zone) in slab.zones.iter_mut().enumerate() {
            all.push((format!("slab.zones[{i}].polygon"), &mut zone.polygon));
        }
        for (i, layer) in model.rebar.iter_mut().enumerate() {
            all.extend(layer.polygon.as_mut().map(|p| (format!("rebar[{i}].polygon"), p)));
        }
        for (i, load) in model.loads.iter_mut().enumerate() {
            if let Load::Area { polygon: Some(polygon), .. } = load {
                all.push((format!("loads[{i}].polygon"), polygon));
            }
        }
        let corners: usize = all.iter().map(|(_, polygon)| polygon.len()).sum();
        if corners > MOST_CORNERS {
            let message =
                format!("the model has {corners} corners, and the limit is {MOST_CORNERS}");
            return self.error("too_large", "slab", message, "draw curves with fewer sides");
        }
        for (field, polygon) in all {
            self.polygon(polygon, &field);
        }
    }

    pub(super) fn openings(&mut self, model: &ModelFile) {
        let slab = &model.slab;
        for (i, opening) in slab.openings.iter().enumerate() {
            let sample_points =
                sides(opening).flat_map(|side| sample_points(side, sides(&slab.outline)));
            let beyond = |p: &Point| signed_distance(*p, &slab.outline);
            if let Some(at) =
                largest(sample_points, beyond).filter(|p| beyond(p) > slab.tolerance())
            {
                let message = format!("the opening reaches {} outside the slab", mm(beyond(&at)));
                let hint = "move it inside the outline; draw a notch as part of the outline";
                self.error_at(at, "off_slab", &format!("slab.openings[{i}]"), message, hint);
            }
        }
        for (i, zone) in slab.zones.iter().enumerate() {
            self.overlaps_slab(
                model,
                &zone.polygon,
                &format!("slab.zones[{i}].polygon"),
                "the zone",
            );
        }
    }

    pub(super) fn overlaps_slab(
        &mut self,
        model: &ModelFile,
        polygon: &[Point],
        field: &str,
        what: &str,
    ) {
        // Any common part is bounded by pieces of the two shapes' sides, so look beside each piece.
        let slab = &model.slab;
        let own = sides(polygon).flat_map(|side| geometry::cut(side, slab.edges()));
        let mut pieces =
            own.chain(slab.edges().flat_map(|edge| geometry::cut(edge, sides(polygon))));
        let shared = |(a, b): Segment| {
            [1e-4, -1e-4].iter().any(|aside| {
                let p = (a + b) / 2.0 + geometry::left_of(b - a) * *aside;
                geometry::contains(polygon, p) && slab.contains(p)
            })
        };
        if !pieces.any(shared) {
            let message = format!("{what} lies wholly outside the slab");
            self.error_at(
                geometry::mean(polygon),
                "off_slab",
                field,
                message,
                "move it onto the slab, or remove it",
            );
        }
    }

    pub(super) fn has_bars(&mut self, model: &ModelFile) {
        let has_no_bars = model.rebar.iter().all(|layer| layer.area == Some(0.0));
        if has_no_bars && model.analysis.method != Method::Linear {
            let hint = "add it, let Soffit choose the bars, or choose the linear method";
            self.error("missing", "rebar", "a cracked analysis needs reinforcement", hint);
        }
    }

    pub(super) fn rebar(&mut self, model: &ModelFile) {
        if model.steel.is_none() && model.analysis.method != Method::Linear {
            let hint = "add it, or choose the linear method";
            self.error("missing", "steel", "a cracked analysis needs the steel's strength", hint);
        }
        for (i, layer) in model.rebar.iter().enumerate() {
            self.rule(layer, &format!("rebar[{i}]"));
            self.layer(model, layer, &format!("rebar[{i}]"));
        }
    }

    fn rule(&mut self, layer: &Layer, field: &str) {
        let (key, has_rule) = (|name: &str| format!("{field}.{name}"), layer.over.is_some());
        self.whole(layer.count.unwrap_or(0.0), &key("count"));
        if layer.count.is_some() && layer.spacing.is_some() {
            self.error("conflict", &key("count"), "a spacing is given too", "keep one");
        }
        if has_rule && layer.polygon.is_some() {
            self.error("conflict", &key("over"), "a polygon is given too", "keep one");
        }
        if !has_rule && layer.reach.or(layer.spread).is_some() {
            let hint = "name the supports that the bars lie over, or remove reach and spread";
            self.error("missing", &key("over"), "this is missing", hint);
        }
    }

    fn layer(&mut self, model: &ModelFile, layer: &Layer, field: &str) {
        let key = |name: &str| format!("{field}.{name}");
        let hint = "give diameter, spacing and cover, or area and depth";
        let pitch = layer.spacing.or(layer.count);
        let missing = match (layer.area, layer.diameter, pitch, layer.cover, layer.depth) {
            (Some(_), Some(_), Some(_), ..) => {
                return self.error(
                    "conflict",
                    &key("area"),
                    "the area is given as well as a diameter and a spacing",
                    hint,
                );
            }
            (.., Some(_), Some(_)) => {
                return self.error(
                    "conflict",
                    &key("depth"),
                    "cover and depth are both given",
                    hint,
                );
            }
            (None, None, ..) => Some("diameter"),
            (None, _, None, ..) => Some("spacing"),
            (_, None, _, _, None) => Some("depth"),
            (.., None, None) => Some("cover"),
            _ => None,
        };
        if let Some(name) = missing {
            return self.error("missing", &key(name), "this is missing", hint);
        }
        if layer.diameter.zip(layer.spacing).is_some_and(|(bar, spacing)| spacing < bar) {
            self.error(
                "conflict",
                &key("spacing"),
                "the bars overlap",
                "space them wider than their diameter",
            );
        }
        if let Some(polygon) = &layer.polygon {
            self.overlaps_slab(model, polygon, &key("polygon"), "the bar zone");
        }

        let slab = &model.slab;
        let thickness = match &layer.polygon {
            Some(polygon) => slab.thickness_at(geometry::mean(polygon)),
            None => slab.zones.iter().map(|zone| zone.thickness).fold(slab.thickness, f64::min),
        };
        let (depth, radius) = (layer.depth_in(thickness), layer.diameter.unwrap_or(0.0) / 2.0);
        let place = key(if layer.depth.is_some() { "depth" } else { "cover" });
        if depth - radius < 0.0 || depth + radius > thickness || depth <= 0.0 || depth >= thickness
        {
            let message =
                format!("the bars lie outside the slab, which is {} thick", mm(thickness));
            self.error("bars_outside", &place, message, "reduce this, or thicken the slab");
        } else if (layer.face == Face::Bottom) == (depth < thickness / 2.0)
            && depth != thickness / 2.0
        {
            let hint = "depth is measured from the top face, and cover from the bars' own face";
            self.warn("bars_far", &place, "these bars lie nearer the opposite face", hint);
        }
    }
}
