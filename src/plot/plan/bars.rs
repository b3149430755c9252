//! A face's reinforcement plan, in the model's own coordinates so that it can also be written as DXF.

use crate::base::geometry::{self, Point, heading, left_of};
use crate::base::numeric::{smallest, sorted};
use crate::base::units::Kind;
use crate::base::{Direction, Face};
use crate::design::changes::studded;
use crate::design::schedule::BarSet;
use crate::model::{ModelFile, Support};

#[derive(Clone, Copy, PartialEq)]
pub enum Pen {
    Slab,
    Supports,
    Zones,
    Bars(Direction),
    Studs,
    Notes,
}

#[derive(Clone)]
pub enum Item {
    Line(Vec<Point>),
    /// `start` is the left end of its baseline.
    Text {
        start: Point,
        angle: f64,
        words: String,
    },
}

pub struct Plan {
    pub items: Vec<(Pen, Item)>,
    /// The size of its text.
    pub text: f64,
    pub low: Point,
    pub high: Point,
    /// The boxes of the call-outs so far.
    taken: Vec<Vec<Point>>,
    /// The same round the bars.
    drawn: Vec<Vec<Point>>,
}

/// How many of some shapes another one touches.
fn hits(shapes: &[Vec<Point>], shape: &[Point]) -> usize {
    let (low, high) = geometry::bounds(shape.iter().copied());
    let touches = |other: &&Vec<Point>| {
        let (from, to) = geometry::bounds(other.iter().copied());
        from <= high && to >= low && geometry::gap(other, shape) <= 0.0
    };
    shapes.iter().filter(touches).count()
}

impl Plan {
    /// Unless the bars are known to pass, the title says that they do not.
    pub fn new(
        file: &ModelFile,
        schedule: &[BarSet],
        face: Face,
        passes: bool,
        least_text: f64,
    ) -> Self {
        let slab = &file.slab;
        let (low, high) = geometry::bounds(slab.outline.iter().copied());
        let text = (slab.size() / 70.0).min(0.8 * slab.thickness).max(least_text);
        let (low, high) = (low.add_scalar(-4.0 * text), high.add_scalar(4.0 * text));
        let mut plan =
            Self { items: Vec::new(), text, low, high, taken: Vec::new(), drawn: Vec::new() };
        plan.structure(file, face);
        let own =
            schedule.iter().filter(|set| set.zone.as_ref().is_some_and(|it| it.0.face == face));
        own.clone().for_each(|set| plan.zone(file, set));
        let title: String = file.title.chars().filter(|c| !c.is_control()).take(70).collect();
        let state = if passes { "" } else { ". THIS DESIGN DOES NOT PASS" };
        let title = format!("{} BARS{state}. {title}", face.name().to_ascii_uppercase());
        let has_more = schedule.iter().any(|set| set.zone.is_none());
        plan.notes(file, face, (title, has_more), own.collect());
        // Zones are drawn first, and text last.
        let rank = |it: &(Pen, Item)| {
            f64::from(matches!(it.1, Item::Text { .. })) - f64::from(it.0 == Pen::Zones)
        };
        plan.items = sorted(&plan.items, rank);
        plan
    }

    fn ring(&mut self, pen: Pen, corners: &[Point]) {
        self.items
            .push((pen, Item::Line(corners.iter().chain(corners.first()).copied().collect())));
    }

    fn width_of(&self, words: &str) -> f64 {
        0.62 * self.text * words.chars().count() as f64
    }

    fn structure(&mut self, file: &ModelFile, face: Face) {
        file.slab.rings().for_each(|ring| self.ring(Pen::Slab, ring));
        file.slab.zones.iter().for_each(|zone| self.ring(Pen::Supports, &zone.polygon));
        for support in &file.supports {
            let outline = match support {
                Support::Line(wall) => {
                    geometry::band((wall.from, wall.to), [wall.width(&file.slab) / 2.0; 2])
                }
                Support::Point(prop) => geometry::circle(prop.at, self.text, 12),
                Support::Column(column) => column.footprint(),
                Support::Beam(beam) => beam.footprint(),
            };
            self.ring(Pen::Supports, &outline);
        }
        for (_, column) in file.columns().filter(|_| face == Face::Top) {
            studded(file, column).iter().for_each(|area| self.ring(Pen::Studs, area));
        }
    }

    /// A zone's outline, and one bar of it with the call-out, which moves about to miss the others.
    fn zone(&mut self, file: &ModelFile, set: &BarSet) {
        let Some((way, Some(corners))) = &set.zone else { return };
        let axis = way.direction.axis(file.rebar_angle);
        // Text reads from the bottom or from the right.
        let along = if axis.x < -1e-6 || (axis.x < 1e-6 && axis.y < 0.0) { -axis } else { axis };
        let hull = geometry::hull(corners.clone());
        let is_convex = geometry::signed_area(&hull) < 1.001 * geometry::signed_area(corners).abs();
        let covered =
            if is_convex { geometry::clip(&file.slab.outline, &hull) } else { corners.clone() };
        let [(first, last), (near, far)] =
            [along, left_of(along)].map(|axis| geometry::extent(covered.iter().copied(), axis));
        let at = |u: f64, v: f64| along * u + left_of(along) * v;
        let full = format!("{}: {}", set.mark, set.call_out);
        let sides = [0.2, 0.8, 0.35, 0.65, 0.05, 0.95, 0.5].map(|t| near + t * (far - near));
        let places = [&full, &set.mark].into_iter().flat_map(|words| {
            sides.into_iter().flat_map(move |v| [0.5, 0.0, 1.0].map(|t| (words, t, v)))
        });
        let boxed = places.map(|(words, t, v)| {
            let (width, base) = (self.width_of(words), v + 0.3 * self.text);
            let u = first + t * (last - first - width);
            let outline =
                geometry::band((at(u, base), at(u + width, base)), [self.text, 0.3 * self.text]);
            (words, at(u, base), v, outline, width > last - first + 2.0 * self.text)
        });
        let boxed: Vec<_> = boxed.enumerate().collect();
        let bar_at = |v: f64| geometry::band((at(first, v), at(last, v)), [1.0; 2]);
        let Some((_, (words, start, v, outline, _))) = smallest(boxed, |(rank, it)| {
            let crossed = hits(&self.drawn, &it.3) + hits(&self.taken, &bar_at(it.2));
            (1000 * hits(&self.taken, &it.3) + 100 * usize::from(it.4) + 20 * crossed + rank) as f64
        }) else {
            return;
        };
        self.ring(Pen::Zones, &covered);
        let pen = Pen::Bars(way.direction);
        let bar = geometry::cut(
            (at(first, v), at(last, v)),
            file.slab.edges().chain(geometry::sides(corners)),
        );
        let is_in = |p: Point| file.slab.contains(p) && geometry::contains(corners, p);
        let on_slab = bar.into_iter().filter(|(a, b)| is_in((a + b) / 2.0));
        self.items.extend(on_slab.map(|(a, b)| (pen, Item::Line(vec![a, b]))));
        self.items
            .push((pen, Item::Text { start, angle: along.y.atan2(along.x), words: words.clone() }));
        self.taken.push(outline);
        self.drawn.push(bar_at(v));
    }

    /// The title and a line for each mark: below the bottom's plan and above the top's, so that both can
    /// be shown at once.
    fn notes(
        &mut self,
        file: &ModelFile,
        face: Face,
        (title, has_more): (String, bool),
        sets: Vec<&BarSet>,
    ) {
        let (units, mut lines) = (file.concrete.units, vec![(Pen::Notes, title)]);
        for (index, set) in sets.iter().enumerate() {
            let Some((way, zone)) =
                set.zone.as_ref().filter(|_| sets[..index].iter().all(|it| it.mark != set.mark))
            else {
                continue;
            };
            let extent = match sets.iter().filter(|other| other.mark == set.mark).count() {
                _ if zone.is_none() => "throughout".into(),
                count => format!("{} long, {count} off", units.show_to(Kind::Span, set.length, 4)),
            };
            let words = format!(
                "{}: {} along {}, {extent}, {}",
                set.mark,
                set.call_out,
                way.direction.name(),
                set.level
            );
            lines.push((Pen::Bars(way.direction), words));
        }
        if file.rebar_angle != 0.0 {
            let x = heading(file.rebar_angle);
            lines.push((
                Pen::Notes,
                format!("The bars' x is turned {:.1}° anticlockwise.", x.y.atan2(x.x).to_degrees()),
            ));
        }
        if has_more {
            lines.push((Pen::Notes, "Beams' bars, links and studs are in the schedule.".into()));
        }
        lines
            .push((Pen::Notes, "Laps, bends at edges and chairs are left to the detailer.".into()));
        let (pitch, left) = (1.5 * self.text, self.low.x + 4.0 * self.text);
        let height = pitch * (lines.len() + 1) as f64;
        let top = if face == Face::Top { self.high.y + height } else { self.low.y };
        (self.low.y, self.high.y) = (self.low.y.min(top - height), self.high.y.max(top));
        for (row, (pen, words)) in lines.into_iter().enumerate() {
            self.high.x = self.high.x.max(left + self.width_of(&words));
            let start = Point::new(left, top - pitch * (row + 1) as f64);
            self.items.push((pen, Item::Text { start, angle: 0.0, words }));
        }
    }
}
