//! Supports and loads, which must lie on the slab.

use super::{Findings, mm, sample_points};
use crate::base::geometry::{self, Point, Segment, signed_area, signed_distance};
use crate::base::numeric::largest;
use crate::model::format::{Column, Load, ModelFile, Support};
use crate::model::geometry::joints::Edges;

impl Findings {
    /// Refuses a line or a point unless all of it is on the slab.
    pub(super) fn on_slab(&mut self, model: &ModelFile, line: Segment, field: &str, what: &str) {
        let slab = &model.slab;
        let off = |p: &Point| slab.signed_distance(*p);
        let worst = largest(sample_points(line, slab.edges()), off);
        let Some(at) = worst.filter(|p| off(p) > slab.tolerance()) else { return };
        let (message, hint) = if geometry::contains(&slab.outline, at) {
            (format!("{what} is inside an opening"), "move it onto the slab, or change the opening")
        } else {
            let message = format!("{what} is {} outside the slab", mm(off(&at)));
            (message, "move it inside the outline, or extend the edge")
        };
        self.error_at(at, "off_slab", field, message, hint);
    }

    fn has_length(&mut self, model: &ModelFile, line: Segment, field: &str, what: &str) -> bool {
        let is_long = (line.1 - line.0).norm() > model.slab.tolerance();
        if !is_long {
            let (field, message) = (format!("{field}.to"), format!("{what} has no length"));
            self.error_at(line.0, "no_length", &field, message, "move its ends apart");
        }
        is_long
    }

    fn line(&mut self, model: &ModelFile, line: Segment, field: &str, what: &str) {
        if self.has_length(model, line, field, what) {
            self.on_slab(model, line, field, what);
        }
    }

    /// Refuses a line that ends outside the outline, or that lies wholly over openings. `kept` holds
    /// its lengths on the slab.
    fn line_partly_on_slab(
        &mut self,
        edges: &Edges,
        line: Segment,
        kept: &[Segment],
        field: &str,
        what: &str,
    ) {
        let is_outside = |end: Point| {
            let is_kept = |stretch: &Segment| {
                let foot = geometry::nearest_on(geometry::nearest_on(end, *stretch), line);
                (foot - end).norm() <= edges.tolerance
            };
            signed_distance(end, &edges.slab.outline) > edges.tolerance && !kept.iter().any(is_kept)
        };
        if let Some(end) = [line.0, line.1].into_iter().find(|&end| is_outside(end)) {
            self.off_slab(edges, end, field, what);
        } else if kept.is_empty() {
            self.off_slab(edges, (line.0 + line.1) / 2.0, field, what);
        }
    }

    fn off_slab(&mut self, edges: &Edges, at: Point, field: &str, what: &str) {
        let beyond = signed_distance(at, &edges.slab.outline);
        let (message, hint) = if edges.is_in_joint(at) {
            let hint = "move it onto one side; only a wall thick enough to reach both carries both";
            (format!("{what} is in a joint or a narrow opening"), hint)
        } else if beyond <= edges.tolerance {
            (format!("{what} is inside an opening"), "move it onto the slab, or change the opening")
        } else {
            let message = format!("{what} is {} outside the slab", mm(beyond));
            (message, "move it inside the outline, or extend the edge")
        };
        self.error_at(at, "off_slab", field, message, hint);
    }

    /// Refuses a prop or a column that is not on one piece of the slab.
    fn point_support(&mut self, edges: &Edges, at: Point, field: &str, what: &str) {
        if !edges.holds(at) || edges.is_in_joint(at) {
            self.off_slab(edges, at, field, what);
        }
    }

    pub(super) fn supports(&mut self, model: &ModelFile, edges: &Edges) {
        if !model.supports.iter().any(Support::is_grounded) {
            let hint = "add a wall, a column or a point support; beams need something to rest on";
            self.error("no_supports", "supports", "nothing holds the slab up", hint);
        }
        let names: Vec<String> = (0..model.supports.len()).map(|i| model.support_name(i)).collect();
        for (i, support) in model.supports.iter().enumerate() {
            let (field, name, line) = (format!("supports[{i}]"), &names[i], support.line());
            let what = format!("support {name}");
            match support {
                Support::Line(wall) => {
                    self.wall(wall, &field);
                    if self.has_length(model, line, &field, &what) {
                        let kept: Vec<_> = edges.seats(wall).iter().map(|seat| seat.line).collect();
                        self.line_partly_on_slab(edges, line, &kept, &field, &what);
                    }
                }
                Support::Point(prop) => {
                    self.point_support(edges, prop.at, &format!("{field}.at"), &what)
                }
                Support::Column(column) => self.column(model, edges, i, column, &names),
                Support::Beam(beam) => {
                    self.beam_on_slab(model, edges, line, &field, &format!("beam {name}"));
                    self.beam(beam, &model.slab, &field, name);
                }
            }
        }
    }

    /// A beam is analysed only where it has slab, so it must have slab all along.
    fn beam_on_slab(
        &mut self,
        model: &ModelFile,
        edges: &Edges,
        line: Segment,
        field: &str,
        what: &str,
    ) {
        let before = self.errors.len();
        self.line(model, line, field, what);
        let middle = (line.0 + line.1) / 2.0;
        let is_broken = || {
            let kept: f64 = edges.stretches(line).iter().map(|(a, b)| (b - a).norm()).sum();
            (line.1 - line.0).norm() - kept > edges.tolerance
                || edges.is_in_joint(middle)
                || edges.part(line.0, line.1)
                    && sample_points(line, model.slab.edges())
                        .into_iter()
                        .any(|p| edges.is_in_joint(p))
        };
        if self.errors.len() == before && is_broken() {
            let message = format!("{what} crosses a joint or an opening");
            self.error_at(middle, "off_slab", field, message, "draw a beam on each side of it");
        }
    }

    fn column(
        &mut self,
        model: &ModelFile,
        edges: &Edges,
        i: usize,
        column: &Column,
        names: &[String],
    ) {
        let (key, name) = (|key: &str| format!("supports[{i}].{key}"), &names[i]);
        if column.size.is_some() == column.diameter.is_some() {
            let message = format!("column {name} needs a size or a diameter");
            return self.error("conflict", &key("size"), message, "give one, and not both");
        }
        self.point_support(edges, column.at, &key("at"), &format!("column {name}"));
        self.studs(column.studs.as_ref(), &key("studs"));
        let earlier = || model.columns().take_while(|other| other.0 < i);
        let touches = |other: &Column| {
            other.sides().x > 0.0
                && (other.at - column.at).norm() < other.sides().norm() + column.sides().norm()
                && signed_area(&geometry::clip(&column.footprint(), &other.footprint())) > 0.0
        };
        if let Some((j, _)) = earlier().find(|other| touches(other.1)) {
            let message = format!("column {name} overlaps {}", names[j]);
            let hint = "move it, or make the two one column";
            self.error_at(column.at, "conflict", &key("at"), message, hint);
        } else if earlier().any(|other| names[other.0] == *name) {
            let message = format!("two columns are named {name}");
            self.error_at(column.at, "repeated", &key("name"), message, "rename one");
        }
    }

    /// Cuts and design sections need only cross the slab somewhere.
    pub(super) fn cuts(&mut self, model: &ModelFile) {
        let slab = &model.slab;
        let cuts = model.cuts.iter().enumerate().map(|(i, c)| ("cut", i, (c.from, c.to)));
        let sections =
            model.sections.iter().enumerate().map(|(i, s)| ("section", i, (s.from, s.to)));
        for (what, i, line) in cuts.chain(sections) {
            let (field, what) = (format!("{what}s[{i}]"), format!("the {what}"));
            let is_on = |(a, b): Segment| {
                (b - a).norm() > slab.tolerance()
                    && slab.signed_distance((a + b) / 2.0) <= slab.tolerance()
            };
            if self.has_length(model, line, &field, &what)
                && !geometry::cut(line, slab.edges()).into_iter().any(is_on)
            {
                let message = format!("{what} does not cross the slab");
                let middle = (line.0 + line.1) / 2.0;
                self.error_at(middle, "off_slab", &field, message, "move it, or remove it");
            }
        }
    }

    pub(super) fn loads(&mut self, model: &ModelFile, edges: &Edges) {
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
                Load::Line { from, to, .. } => {
                    let line = (*from, *to);
                    if self.has_length(model, line, &field, "the load") {
                        self.line_partly_on_slab(
                            edges,
                            line,
                            &edges.stretches(line),
                            &field,
                            "the load",
                        );
                    }
                }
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
                        sample_points((*from, *to), model.slab.edges()).into_iter().find(inside)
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
}
