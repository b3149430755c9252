//! Checks that involve several of a model's fields: errors for what cannot be analysed, and warnings
//! for likely mistakes.

mod connection;
mod cross_section;
mod grid;
mod members;
mod placed;
mod slab;
mod stages;
mod stock;
mod unit_slips;

pub use connection::Connection;
pub use cross_section::CrossSection;

use crate::base::geometry::{self, Point, Segment, crossing, sides, signed_area};
use crate::model::format::{Concrete, ModelFile, Steel, Studs};
use crate::model::geometry::joints::{Edges, HAIR};
use crate::model::text::findings::{Findings, mm};

/// The widest gap, in mm, that is treated as a movement joint, unless the model has a thicker wall.
const WIDEST_JOINT: f64 = 200.0;

/// Checks a model, first dropping repeated corners from its polygons, tidies its supports
/// and places its bars.
pub fn validate(model: &mut ModelFile, needs_bars: bool) -> Findings {
    let mut found = Findings::default();
    found.materials(&model.concrete, model.steel.as_ref());
    found.cases(model);
    model.grid.validate(&mut found);
    if model.annex() != model.national.annex() {
        let message = "a national annex belongs to the Eurocodes, so it is not used";
        found.warn("unused", "national.annex", message, "remove it, or check to the Eurocode");
    }
    let before = found.errors.len();
    found.polygons(model);
    // The remaining checks test what lies on the slab, so they need valid polygons.
    if found.errors.len() == before {
        found.openings(model);
        found.rebar(model);
        let slab = model.slab.clone();
        let widest = model.walls().map(|(_, wall)| wall.width(&slab)).fold(WIDEST_JOINT, f64::max);
        let edges = Edges::new(&slab, widest);
        found.supports(model, &edges);
        found.loads(model, &edges);
        for (i, &gauge) in model.gauges.iter().enumerate() {
            found.on_slab(model, (gauge, gauge), &format!("gauges[{i}]"), "the gauge");
        }
        found.cuts(model);
        found.unit_slips(model);
        if found.errors.len() == before {
            crate::model::resolve::tidy::tidy(model, &edges, &mut found);
            crate::model::resolve::bars::place(model, &mut found);
        }
        if needs_bars {
            found.has_bars(model);
        }
    }
    found.fabrics(&model.design);
    found.whole(model.analysis.layers.unwrap_or(0.0), "analysis.layers");
    found.stages(model);
    found.occupancy(model);
    found
}

impl Findings {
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
        if steel.eu.is_some_and(|eu| eu <= steel.fy / steel.modulus()) {
            let message = "the strain at fu is not beyond the yield strain";
            self.error("conflict", "steel.eu", message, "give it as a ratio, such as 0.05");
        }
    }

    pub fn studs(&mut self, studs: Option<&Studs>, field: &str) {
        let Some(studs) = studs else { return };
        self.whole(studs.per_ring, &format!("{field}.per_ring"));
        self.whole(studs.rings, &format!("{field}.rings"));
    }

    fn whole(&mut self, count: f64, field: &str) {
        if count.fract() != 0.0 {
            self.error("wrong_type", field, "this is not a whole number", "give a count");
        }
    }

    pub fn polygon(&mut self, polygon: &mut Vec<Point>, field: &str) {
        let (low, high) = geometry::bounds(polygon.iter().copied());
        let size = (high - low).norm();
        // However long the shape, it may hold a joint a fraction of a millimetre wide.
        let least = (1e-5 * size).min(10.0 * HAIR);
        let same = |a: &Point, b: &Point| (a - b).norm() <= least;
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
        if signed_area(polygon).abs() <= least * size {
            let hint = "give at least three corners that are not in line";
            self.error_at(low, "no_area", field, "the shape has no area", hint);
        }
    }
}

/// Points at which to test a line: the ends and the middle of each piece that the edges cut it into.
fn sample_points(line: Segment, edges: impl Iterator<Item = Segment>) -> Vec<Point> {
    geometry::cut(line, edges).into_iter().flat_map(|(a, b)| [a, (a + b) / 2.0, b]).collect()
}
