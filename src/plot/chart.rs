//! Line charts: axes, series, marked points and limits.

use crate::base::geometry::{self, Point};
use crate::base::units::{Kind, Units, figures};
use crate::plot::canvas::sheet::{Align, Colour, Sheet, faded, round_step, width_of};

/// The opacity of a band.
const SHADE: f64 = 0.14;

#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    Solid,
    Dashed,
    Dots,
}

pub struct Series {
    /// For the key; empty for none.
    pub name: String,
    pub points: Vec<Point>,
    pub colour: Colour,
    pub stroke: Stroke,
}

/// Values are in the engine's units.
#[derive(Default)]
pub struct Chart {
    pub titles: [String; 2],
    /// The size of each axis's unit.
    units: [f64; 2],
    pub series: Vec<Series>,
    /// A shaded outline behind the series, with its name for the key.
    pub band: Option<(Vec<Point>, String)>,
    pub marks: Vec<(Point, String)>,
    /// Lines at a value of x (0) or y (1).
    pub limits: Vec<(usize, f64, String)>,
    pub cursor: Option<Point>,
    pub x_start: f64,
    /// Where the x axis stops, if before the data do.
    pub x_end: Option<f64>,
    /// For deflection and depth, which grow downwards.
    pub is_downward: bool,
    /// x holds the logarithms of its values.
    pub is_logarithmic: bool,
}

/// Maps a chart's values to pixels on the sheet.
#[derive(Clone, Copy)]
pub struct Frame {
    origin: Point,
    scale: Point,
}

impl Frame {
    pub fn place(&self, value: Point) -> Point {
        self.origin + value.component_mul(&self.scale)
    }
}

impl Chart {
    pub fn new(units: Units, x: (&str, Kind), y: (&str, Kind)) -> Self {
        Self {
            titles: [x, y].map(|(name, kind)| units.title(name, kind)),
            units: [x, y].map(|axis| units.unit(axis.1).1),
            ..Self::default()
        }
    }

    pub fn add(
        &mut self,
        name: &str,
        points: impl IntoIterator<Item = Point>,
        colour: Colour,
        stroke: Stroke,
    ) {
        let points: Vec<Point> =
            points.into_iter().filter(|p| p.x.is_finite() && p.y.is_finite()).collect();
        if !points.is_empty() {
            self.series.push(Series { name: name.into(), points, colour, stroke });
        }
    }

    /// Each series as far as the x axis goes.
    fn shown(&self) -> Vec<Vec<Point>> {
        let end = self.x_end.unwrap_or(f64::INFINITY);
        let trim = |series: &Series| {
            let mut points: Vec<Point> =
                series.points.iter().copied().take_while(|p| p.x.abs() <= end).collect();
            if let (Some(&last), Some(next), true) =
                (points.last(), series.points.get(points.len()), series.stroke != Stroke::Dots)
            {
                points.push(last.lerp(next, (end.copysign(next.x) - last.x) / (next.x - last.x)));
            }
            points
        };
        self.series.iter().map(trim).collect()
    }

    /// Draws the key along the top, and returns the height that it takes.
    fn key(&self, sheet: &mut Sheet) -> f64 {
        let mut at = Point::new(width_of(&self.titles[1]) + 28.0, 12.0);
        sheet.text(Point::new(6.0, at.y), &self.titles[1], sheet.theme.muted, Align::Left);
        for series in self.series.iter().filter(|series| !series.name.is_empty()) {
            let width = 36.0 + width_of(&series.name);
            if at.x + width > sheet.size.x + 8.0 {
                at = Point::new(8.0, at.y + 16.0);
            }
            let sample = if series.stroke == Stroke::Dots {
                vec![at + Point::x() * 12.0]
            } else {
                vec![at, at + Point::x() * 18.0]
            };
            stroke(sheet, series, sample);
            sheet.text(at + Point::x() * 23.0, &series.name, sheet.theme.ink, Align::Left);
            at.x += width;
        }
        if let Some((_, name)) = &self.band {
            if at.x + 28.0 + width_of(name) > sheet.size.x {
                at = Point::new(8.0, at.y + 16.0);
            }
            let colour = faded(sheet.theme.accent, 1.5 * SHADE);
            sheet.block(at - Point::y() * 5.0, at + Point::new(18.0, 5.0), colour);
            sheet.text(at + Point::x() * 23.0, name, sheet.theme.ink, Align::Left);
        }
        at.y + 18.0
    }

    pub fn draw(&self, sheet: &mut Sheet) -> Frame {
        let (theme, shown) = (sheet.theme, self.shown());
        let levels = self.limits.iter().filter(|limit| limit.0 == 1).map(|limit| limit.1);
        let start = if self.is_logarithmic {
            shown.iter().flatten().map(|p| p.x).fold(9.0, f64::min)
        } else {
            self.x_start
        };
        let (mut low, mut high) = geometry::bounds(
            shown
                .iter()
                .flatten()
                .chain(self.band.iter().flat_map(|band| &band.0))
                .copied()
                .chain(levels.chain([0.0]).map(|y| Point::new(start, y))),
        );
        let (top, bottom) = (self.key(sheet), sheet.size.y - 38.0);
        let counts = [sheet.size.x / 75.0, (bottom - top) / 34.0].map(|count| count.max(2.0));
        let steps = [0, 1].map(|i| {
            let range = if high[i] - low[i] > 1e-9 * self.units[i] {
                high[i] - low[i]
            } else {
                self.units[i]
            };
            let step = if self.is_logarithmic && i == 0 {
                1.0
            } else {
                round_step(range / self.units[i] / counts[i]) * self.units[i]
            };
            // A value only just below zero does not add a whole division to the axis.
            (low[i], high[i]) = (
                low[i].min((low[i] / step + 0.05).floor() * step),
                (high[i].max(low[i] + range) + 0.03 * range),
            );
            if i == 1 && high[i] > 0.05 * range {
                high[i] = (high[i] / step).ceil() * step;
            }
            step
        });
        let ticks = |i: usize| {
            ((low[i] / steps[i] - 1e-6).ceil() as i64..=(high[i] / steps[i] + 1e-6).floor() as i64)
                .take(40)
                .map(move |k| k as f64 * steps[i])
        };
        let text = |i: usize, value: f64| {
            figures(
                if self.is_logarithmic && i == 0 {
                    10f64.powf(value)
                } else {
                    value / self.units[i]
                },
                4,
            )
        };
        let (left, right) = (
            12.0 + ticks(1).map(|y| width_of(&text(1, y))).fold(12.0, f64::max),
            sheet.size.x - 14.0,
        );
        let (from, to) = if self.is_downward { (top, bottom) } else { (bottom, top) };
        let scale = Point::new(right - left, to - from).component_div(&(high - low));
        let frame = Frame { origin: Point::new(left, from) - low.component_mul(&scale), scale };

        let across = |axis: usize, value: f64| match frame.place(Point::repeat(value)) {
            p if axis == 0 => [Point::new(p.x, top), Point::new(p.x, bottom)],
            p => [Point::new(left, p.y), Point::new(right, p.y)],
        };
        for (axis, value) in
            [0, 1].into_iter().flat_map(|axis| ticks(axis).map(move |value| (axis, value)))
        {
            let ends = across(axis, value);
            sheet.line(ends, if value == 0.0 { theme.muted } else { theme.rule }, 1.0);
            match axis {
                0 => sheet.text(
                    ends[1] + Point::y() * 12.0,
                    text(0, value),
                    theme.muted,
                    Align::Centre,
                ),
                _ => sheet.text(
                    ends[0] - Point::x() * 6.0,
                    text(1, value),
                    theme.muted,
                    Align::Right,
                ),
            }
        }
        sheet.text(
            Point::new(right, sheet.size.y - 9.0),
            &self.titles[0],
            theme.muted,
            Align::Right,
        );

        let mut labels = Labels {
            taken: Vec::new(),
            low: Point::new(left, top - 6.0),
            high: Point::new(sheet.size.x, bottom),
        };
        for (outline, _) in self.band.iter() {
            sheet.fill(outline.iter().map(|&p| frame.place(p)), faded(theme.accent, SHADE));
        }
        let limits =
            || self.limits.iter().filter(|limit| (low[limit.0]..=high[limit.0]).contains(&limit.1));
        limits().for_each(|&(axis, value, _)| sheet.dashed(across(axis, value), theme.muted, 1.0));
        for (series, points) in self.series.iter().zip(shown).rev() {
            stroke(sheet, series, points.into_iter().map(|p| frame.place(p)).collect());
        }
        let is_shown = |p: &Point| p.x <= high.x && p.x >= low.x;
        for (value, name) in self.marks.iter().filter(|mark| is_shown(&mark.0)) {
            sheet.dot(frame.place(*value), 3.5, theme.ink);
            labels.place(sheet, frame.place(*value) + Point::new(4.0, 11.0), name, 15.0, theme.ink);
        }
        for (axis, value, name) in limits() {
            let end = across(*axis, *value)[1];
            labels.place(
                sheet,
                end + Point::new(if *axis == 0 { 2.0 } else { 0.0 }, -10.0),
                name,
                -15.0,
                theme.muted,
            );
        }
        if let Some(at) = self.cursor.filter(is_shown).map(|value| frame.place(value)) {
            for (radius, colour) in [(7.5, theme.accent), (5.5, theme.paper), (3.0, theme.accent)] {
                sheet.dot(at, radius, colour);
            }
        }
        frame
    }
}

fn stroke(sheet: &mut Sheet, series: &Series, points: Vec<Point>) {
    match series.stroke {
        Stroke::Solid => sheet.line(points, series.colour, 2.0),
        Stroke::Dashed => sheet.dashed(points, series.colour, 2.0),
        Stroke::Dots => {
            for p in points {
                sheet.fill(
                    [(4.5, 0.0), (0.0, 4.5), (-4.5, 0.0), (0.0, -4.5)]
                        .map(|(x, y)| p + Point::new(x, y)),
                    series.colour,
                );
            }
        }
    }
}

/// Keeps labels inside the axes and off each other.
struct Labels {
    taken: Vec<(Point, Point)>,
    low: Point,
    high: Point,
}

impl Labels {
    /// Writes to the right of `at`, moving by `shift` in y until there is room.
    fn place(&mut self, sheet: &mut Sheet, at: Point, text: &str, shift: f64, colour: Colour) {
        if text.is_empty() {
            return;
        }
        let half = Point::new(width_of(text) / 2.0 + 3.0, 7.4);
        let centre = |i: i32| {
            (at + Point::new(half.x, shift * f64::from(i)))
                .inf(&(self.high - half))
                .sup(&(self.low + half))
        };
        let is_free = |p: &Point| {
            self.taken.iter().all(|(other, size)| ((p - other).abs() - half - size).max() > 0.0)
        };
        let centre =
            [0, 1, 2, -1, 3, -2, 4, -3].into_iter().map(centre).find(is_free).unwrap_or(centre(0));
        self.taken.push((centre, half));
        sheet.label(centre, text, colour);
    }
}
