//! Checks across a model's fields: what cannot be analysed, and what looks like a slip.

use super::diagnostic::Diagnostic;
use super::format::{Concrete, Face, Layer, Load, Method, ModelFile, Steel, Support};
use super::units::{Kind, figures};
use crate::geometry::{self, Point, Segment, crossing, sides, signed_area, signed_distance};
use crate::numeric::largest;

/// The most polygon corners in a whole model. The checks on them take quadratic time.
const MOST_CORNERS: usize = 5000;

#[derive(Default)]
pub struct Findings {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

/// Checks a model, first dropping repeated corners from its polygons.
pub fn validate(model: &mut ModelFile) -> Findings {
    let mut found = Findings::default();
    found.materials(&model.concrete, model.steel.as_ref());
    let before = found.errors.len();
    found.polygons(model);
    // The rest asks what lies on the slab, which needs sound polygons.
    if found.errors.len() == before {
        found.openings(model);
        found.rebar(model);
        found.supports(model);
        found.loads(model);
        for (i, &gauge) in model.gauges.iter().enumerate() {
            found.on_slab(model, (gauge, gauge), &format!("gauges[{i}]"), "the gauge");
        }
        found.slips(model);
    }
    found.design(model);
    found
}

fn mm(length: f64) -> String {
    format!("{} mm", figures(length, 3))
}

impl Findings {
    pub fn error(&mut self, code: &str, field: &str, message: impl Into<String>, hint: &str) {
        self.errors.push(Diagnostic::new(code, field, message, hint));
    }

    fn error_at(
        &mut self,
        at: Point,
        code: &str,
        field: &str,
        message: impl Into<String>,
        hint: &str,
    ) {
        self.errors.push(Diagnostic::new(code, field, message, hint).at(at));
    }

    fn warn(&mut self, code: &str, field: &str, message: impl Into<String>, hint: &str) {
        self.warnings.push(Diagnostic::new(code, field, message, hint));
    }

    pub fn materials(&mut self, concrete: &Concrete, steel: Option<&Steel>) {
        let hint = "give fc for a design, or fcm for a test";
        match (concrete.fc, concrete.fcm) {
            (None, None) => {
                self.error("missing", "concrete.fc", "the concrete has no strength", hint)
            }
            (Some(_), Some(_)) => {
                self.error("conflict", "concrete.fcm", "fc and fcm are both given", hint)
            }
            _ => {}
        }
        let Some(steel) = steel else { return };
        if steel.fu.is_some_and(|fu| fu < steel.fy) {
            self.error("conflict", "steel.fu", "fu is below fy", "raise fu, or leave it out");
        }
        let law = crate::section::Steel::new(steel);
        if (steel.eu.is_some() || steel.fu.is_some()) && law.eu <= law.yield_strain() {
            let message = "the strain at fu is not beyond the yield strain";
            self.error("conflict", "steel.eu", message, "give it as a ratio, such as 0.05");
        }
    }

    pub fn studs(&mut self, studs: Option<&super::Studs>, field: &str) {
        for (key, count) in studs
            .into_iter()
            .flat_map(|studs| [("per_ring", studs.per_ring), ("rings", studs.rings)])
        {
            if count.fract() != 0.0 {
                self.error(
                    "wrong_type",
                    &format!("{field}.{key}"),
                    "this is not a whole number",
                    "give a count",
                );
            }
        }
    }

    /// Checks the order of the ages, and adds the imposed load that the occupancy sets.
    fn design(&mut self, model: &mut ModelFile) {
        let long = &model.long_term;
        if model.analysis.layers.is_some_and(|count| count.fract() != 0.0) {
            self.error(
                "wrong_type",
                "analysis.layers",
                "this is not a whole number",
                "give a count",
            );
        }
        let loaded = long.age_at_loading.unwrap_or(7.0);
        if long.age_at_finishes.is_some_and(|age| age < loaded) {
            self.error(
                "conflict",
                "long_term.age_at_finishes",
                "the finishes come before first loading",
                "give a later age, in days",
            );
        }
        if long.life.is_some_and(|life| life <= long.age_at_finishes.unwrap_or(loaded.max(60.0))) {
            self.error(
                "conflict",
                "long_term.life",
                "the life ends before the finishes go on",
                "give it in days, or write \"50 years\"",
            );
        }
        let Some(imposed) = model
            .occupancy
            .map(|occupancy| crate::codes::actions::imposed_load(occupancy, model.code))
        else {
            return;
        };
        let everywhere = model.loads.iter().filter_map(|load| match load {
            Load::Area { value, polygon: None, case: super::Case::Live } => Some(*value),
            _ => None,
        });
        match everywhere.reduce(|a, b| a + b) {
            None => model.loads.push(Load::Area {
                value: imposed,
                polygon: None,
                case: super::Case::Live,
            }),
            Some(given) if given < 0.999 * imposed => {
                let message = format!(
                    "the live load is less than the {} kPa usual for this occupancy",
                    figures(Kind::Pressure.to_file(imposed), 3)
                );
                self.warn(
                    "light_load",
                    "occupancy",
                    message,
                    "raise it, or remove it so that the occupancy sets it",
                );
            }
            Some(_) => {}
        }
    }

    fn polygons(&mut self, model: &mut ModelFile) {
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

    pub fn polygon(&mut self, polygon: &mut Vec<Point>, field: &str) {
        let (low, high) = geometry::bounds(polygon.iter().copied());
        let size = (high - low).norm();
        let same = |a: &Point, b: &Point| (a - b).norm() <= 1e-5 * size;
        polygon.dedup_by(|a, b| same(a, b));
        if polygon.len() > 1 && same(&polygon[0], &polygon[polygon.len() - 1]) {
            polygon.pop();
        }
        let all: Vec<Segment> = sides(polygon).collect();
        for (i, &side) in all.iter().enumerate() {
            let apart = all.iter().take(all.len() - usize::from(i == 0)).skip(i + 2);
            if let Some(t) = apart.into_iter().find_map(|&other| crossing(side, other)) {
                let hint = "list the corners in order around the shape";
                let at = side.0.lerp(&side.1, t);
                return self.error_at(at, "self_crossing", field, "the shape crosses itself", hint);
            }
        }
        if signed_area(polygon).abs() <= 1e-5 * size * size {
            let hint = "give at least three corners that are not in line";
            self.error_at(low, "no_area", field, "the shape has no area", hint);
        }
    }

    fn openings(&mut self, model: &ModelFile) {
        let slab = &model.slab;
        for (i, opening) in slab.openings.iter().enumerate() {
            let probes = sides(opening).flat_map(|side| probes(side, sides(&slab.outline)));
            let beyond = |p: &Point| signed_distance(*p, &slab.outline);
            if let Some(at) = largest(probes, beyond).filter(|p| beyond(p) > slab.tolerance()) {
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

    fn overlaps_slab(&mut self, model: &ModelFile, polygon: &[Point], field: &str, what: &str) {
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

    fn rebar(&mut self, model: &ModelFile) {
        if model.analysis.method != Method::Linear {
            let hint = "add it, or choose the linear method";
            if model.steel.is_none() {
                self.error(
                    "missing",
                    "steel",
                    "a cracked analysis needs the steel's strength",
                    hint,
                );
            }
            if model.rebar.iter().all(|layer| layer.area == Some(0.0)) {
                self.error("missing", "rebar", "a cracked analysis needs reinforcement", hint);
            }
        }
        for (i, layer) in model.rebar.iter().enumerate() {
            self.layer(model, layer, &format!("rebar[{i}]"));
        }
    }

    fn layer(&mut self, model: &ModelFile, layer: &Layer, field: &str) {
        let key = |name: &str| format!("{field}.{name}");
        let hint = "give diameter, spacing and cover, or area and depth";
        let missing = match (layer.area, layer.diameter, layer.spacing, layer.cover, layer.depth) {
            (Some(_), Some(_), Some(_), ..) => {
                return self.error("conflict", &key("area"), "the area is given twice over", hint);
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

    /// Refuses a line or a point unless all of it is on the slab.
    fn on_slab(&mut self, model: &ModelFile, line: Segment, field: &str, what: &str) {
        let slab = &model.slab;
        let off = |p: &Point| slab.signed_distance(*p);
        let worst = largest(probes(line, slab.edges()), off);
        let Some(at) = worst.filter(|p| off(p) > slab.tolerance()) else { return };
        let (message, hint) = if geometry::contains(&slab.outline, at) {
            (format!("{what} is inside an opening"), "move it onto the slab, or change the opening")
        } else {
            let message = format!("{what} is {} outside the slab", mm(off(&at)));
            (message, "move it inside the outline, or extend the edge")
        };
        self.error_at(at, "off_slab", field, message, hint);
    }

    fn line(&mut self, model: &ModelFile, line: Segment, field: &str, what: &str) {
        if (line.1 - line.0).norm() <= model.slab.tolerance() {
            let message = format!("{what} has no length");
            self.error_at(
                line.0,
                "no_length",
                &format!("{field}.to"),
                message,
                "move its ends apart",
            );
        } else {
            self.on_slab(model, line, field, what);
        }
    }

    fn supports(&mut self, model: &ModelFile) {
        if !model.supports.iter().any(Support::is_grounded) {
            let hint = "add a wall, a column or a point support; beams need something to rest on";
            self.error("no_supports", "supports", "nothing holds the slab up", hint);
        }
        for (i, support) in model.supports.iter().enumerate() {
            let (field, name) = (format!("supports[{i}]"), model.support_name(i));
            let at = format!("{field}.at");
            match support {
                Support::Line(_) => {
                    self.line(model, support.line(), &field, &format!("support {name}"))
                }
                Support::Point(_) => {
                    self.on_slab(model, support.line(), &at, &format!("support {name}"))
                }
                Support::Column(column) if column.size.is_some() == column.diameter.is_some() => {
                    let message = format!("column {name} needs a size or a diameter");
                    self.error(
                        "conflict",
                        &format!("{field}.size"),
                        message,
                        "give one, and not both",
                    );
                }
                Support::Column(column) => {
                    self.on_slab(model, support.line(), &at, &format!("column {name}"));
                    self.studs(column.studs.as_ref(), &format!("{field}.studs"));
                    let earlier = || model.columns().take_while(|other| other.0 < i);
                    let touches = |other: &super::Column| {
                        let (a, b) = (column.footprint(), other.footprint());
                        other.sides().x > 0.0 && signed_area(&geometry::clip(&a, &b)) > 0.0
                    };
                    if let Some((j, _)) = earlier().find(|other| touches(other.1)) {
                        let message = format!("column {name} overlaps {}", model.support_name(j));
                        self.error_at(
                            column.at,
                            "conflict",
                            &at,
                            message,
                            "move it, or make the two one column",
                        );
                    } else if earlier().any(|other| model.support_name(other.0) == name) {
                        let message = format!("two columns are named {name}");
                        self.error_at(
                            column.at,
                            "repeated",
                            &format!("{field}.name"),
                            message,
                            "rename one",
                        );
                    }
                }
                Support::Beam(beam) => {
                    self.line(model, beam.line(), &field, &format!("beam {name}"));
                    if beam.depth < model.slab.thickness {
                        let message = format!("beam {name} is shallower than the slab");
                        self.error(
                            "conflict",
                            &format!("{field}.depth"),
                            message,
                            "give its overall depth, slab included",
                        );
                    } else if beam.bar_offset.is_some_and(|offset| offset >= beam.depth / 2.0) {
                        let hint = "give the distance from a face to the centre of its bars";
                        self.error(
                            "bars_outside",
                            &format!("{field}.bar_offset"),
                            "the bars pass mid-depth",
                            hint,
                        );
                    }
                }
            }
        }
    }

    fn loads(&mut self, model: &ModelFile) {
        for (i, load) in model.loads.iter().enumerate() {
            let field = format!("loads[{i}]");
            match load {
                Load::Area { polygon: None, .. } => {}
                Load::Area { polygon: Some(polygon), .. } => {
                    let field = format!("{field}.polygon");
                    self.overlaps_slab(model, polygon, &field, "the load");
                    let slab = &model.slab;
                    if polygon.iter().any(|&p| signed_distance(p, &slab.outline) > slab.tolerance())
                    {
                        let message = "the load reaches past the slab's edge, and only the part on the slab acts";
                        self.warn("load_clipped", &field, message, "trim it to the outline");
                    }
                }
                Load::Point { at, .. } => {
                    self.on_slab(model, (*at, *at), &format!("{field}.at"), "the load")
                }
                Load::Line { from, to, .. } => self.line(model, (*from, *to), &field, "the load"),
                Load::EdgeForce { .. } if !model.has_membrane() => {
                    let hint = "choose the layered method with membrane action, or remove the load";
                    self.error(
                        "conflict",
                        &field,
                        "this method takes no load in the slab's plane",
                        hint,
                    );
                }
                Load::EdgeMoment { from, to, .. } | Load::EdgeForce { from, to, .. } => {
                    self.line(model, (*from, *to), &field, "the load");
                    let inside =
                        |p: &Point| -model.slab.signed_distance(*p) > model.slab.tolerance();
                    if let Some(at) =
                        probes((*from, *to), model.slab.edges()).into_iter().find(inside)
                    {
                        let hint = "put both ends on one side of the outline or of an opening";
                        self.error_at(
                            at,
                            "off_edge",
                            &field,
                            "the load is not along an edge",
                            hint,
                        );
                    }
                }
            }
        }
    }

    /// Values that can be analysed, but were probably meant in another unit.
    fn slips(&mut self, model: &ModelFile) {
        let mut slip = |is_odd: bool, field: &str, found: String, unit: &str| {
            if is_odd {
                let hint = format!(
                    "a bare number in a file is in {unit}; write the unit if you meant another"
                );
                self.warn("unit_slip", field, format!("{found} is unusual"), &hint);
            }
        };
        let (slab, concrete) = (&model.slab, &model.concrete);
        let (low, high) = geometry::bounds(slab.outline.iter().copied());
        let size = (high - low).max();
        slip(
            slab.thickness < 20.0,
            "slab.thickness",
            format!("a thickness of {}", mm(slab.thickness)),
            "mm",
        );
        slip(
            !(200.0..=3e5).contains(&size),
            "slab.outline",
            format!("a slab about {} across", mm(size)),
            "mm",
        );
        if let Some(weight) = concrete.unit_weight.map(|w| Kind::UnitWeight.to_file(w)) {
            let found = format!("a unit weight of {} kN/m³", figures(weight, 3));
            slip(
                weight > 0.0 && !(12.0..=40.0).contains(&weight),
                "concrete.unit_weight",
                found,
                "kN/m³",
            );
        }
        if let Some(ec) = concrete.ec {
            slip(
                !(8e3..=7e4).contains(&ec),
                "concrete.Ec",
                format!("a modulus of {ec:.0} MPa"),
                "MPa",
            );
        }
        if let Some(ft) = concrete.ft {
            slip(ft > 12.0, "concrete.ft", format!("a cracking stress of {ft:.0} MPa"), "MPa");
        }
        if let Some(steel) = &model.steel {
            slip(
                steel.fy > 2e3,
                "steel.fy",
                format!("a yield strength of {:.0} MPa", steel.fy),
                "MPa",
            );
        }
        for (i, load) in model.loads.iter().enumerate() {
            if let Load::Area { value, polygon: None, .. } = load {
                let found = format!("a load of {} kPa", figures(Kind::Pressure.to_file(*value), 3));
                slip(value.abs() > 0.1, &format!("loads[{i}].value"), found, "kPa");
            }
        }
    }
}

/// Places that stand for a line: the ends and middle of each piece that the edges cut it into.
fn probes(line: Segment, edges: impl Iterator<Item = Segment>) -> Vec<Point> {
    geometry::cut(line, edges).into_iter().flat_map(|(a, b)| [a, (a + b) / 2.0, b]).collect()
}
