//! A drawing, as a list of lines, fills, dots and text in CSS pixels, and its colours.

use crate::base::geometry::Point;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters_backend::DrawingErrorKind;

pub type Colour = RGBAColor;

/// The height of lettering, in pixels.
pub const TEXT: f64 = 12.0;

/// These match the page's style sheet.
#[derive(Clone, Copy)]
pub struct Theme {
    pub is_dark: bool,
    pub paper: Colour,
    pub ink: Colour,
    pub muted: Colour,
    pub rule: Colour,
    pub concrete: Colour,
    pub accent: Colour,
    pub second: Colour,
    pub third: Colour,
    pub alarm: Colour,
}

impl Theme {
    pub fn new(is_dark: bool) -> Self {
        let colours: [u32; 9] = match is_dark {
            false => [
                0xffffff, 0x1b2430, 0x5a6675, 0xe1e5ea, 0xf0efec, 0x1d5fbf, 0xb05a00, 0x14795a,
                0xc22525,
            ],
            true => [
                0x161b22, 0xe6eaf0, 0x9ba7b6, 0x2c343f, 0x262d37, 0x79b0ff, 0xf0a750, 0x5ccfa5,
                0xff8078,
            ],
        };
        let [paper, ink, muted, rule, concrete, accent, second, third, alarm] =
            colours.map(|rgb| RGBAColor((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8, 1.0));
        Self { is_dark, paper, ink, muted, rule, concrete, accent, second, third, alarm }
    }
}

/// A colour a share `t` of the way to another.
pub fn blend(a: Colour, b: Colour, t: f64) -> Colour {
    let mix = |a: u8, b: u8| (f64::from(a) + t * (f64::from(b) - f64::from(a))).round() as u8;
    RGBAColor(mix(a.0, b.0), mix(a.1, b.1), mix(a.2, b.2), 1.0)
}

pub fn faded(colour: Colour, opacity: f64) -> Colour {
    RGBAColor(colour.0, colour.1, colour.2, opacity)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

enum Mark {
    Line(Vec<Point>, f64),
    Fill(Vec<Point>),
    Dot(Point, f64),
    Text(Point, String, Align),
}

pub struct Sheet {
    pub size: Point,
    pub theme: Theme,
    marks: Vec<(Mark, Colour)>,
    /// Each label's centre and half its size.
    labels: Vec<(Point, Point)>,
}

/// About how wide some text is. The back ends cannot all measure it.
pub fn width_of(text: &str) -> f64 {
    let share = |c: char| match c {
        ' ' | '.' | ',' | ':' | 'i' | 'l' | '(' | ')' | '/' => 0.32,
        'm' | 'M' | 'W' | '%' => 0.95,
        _ => 0.6,
    };
    text.chars().map(share).sum::<f64>() * TEXT
}

fn label_half(text: &str) -> Point {
    Point::new(width_of(text) / 2.0 + 3.0, 8.0)
}

impl Sheet {
    pub fn new(size: Point, theme: Theme) -> Self {
        Self { size, theme, marks: Vec::new(), labels: Vec::new() }
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, colour: Colour, width: f64) {
        self.marks.push((Mark::Line(points.into_iter().collect(), width), colour));
    }

    pub fn ring(&mut self, points: &[Point], colour: Colour, width: f64) {
        self.line(points.iter().chain(points.iter().take(2)).copied(), colour, width);
    }

    pub fn dashed(&mut self, points: impl IntoIterator<Item = Point>, colour: Colour, width: f64) {
        const PERIOD: f64 = 8.0;
        let points: Vec<Point> = points.into_iter().collect();
        let mut travelled = 0.0;
        for pair in points.windows(2) {
            let length = (pair[1] - pair[0]).norm();
            let (first, last) =
                ((travelled / PERIOD) as u32, ((travelled + length) / PERIOD) as u32);
            // The number of dashes is limited, since a line can be very long when zoomed in.
            for dash in (first..=last).take(2000) {
                let [from, to] = [0.0, 0.6].map(|x| {
                    (((f64::from(dash) + x) * PERIOD - travelled) / length).clamp(0.0, 1.0)
                });
                if to > from {
                    self.line([from, to].map(|t| pair[0].lerp(&pair[1], t)), colour, width);
                }
            }
            travelled += length;
        }
    }

    pub fn fill(&mut self, points: impl IntoIterator<Item = Point>, colour: Colour) {
        self.marks.push((Mark::Fill(points.into_iter().collect()), colour));
    }

    /// Fills loops as one shape, in which those that run the other way are holes.
    pub fn fill_loops(&mut self, loops: &[Vec<Point>], colour: Colour) {
        let starts = loops.iter().rev().filter_map(|ring| ring.first());
        let closed = loops.iter().flat_map(|ring| ring.iter().chain(ring.first()));
        self.fill(closed.chain(starts).copied(), colour);
    }

    pub fn block(&mut self, low: Point, high: Point, colour: Colour) {
        self.fill([low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)], colour);
    }

    pub fn dot(&mut self, centre: Point, radius: f64, colour: Colour) {
        self.marks.push((Mark::Dot(centre, radius), colour));
    }

    /// `at` is the middle of the text's height.
    pub fn text(&mut self, at: Point, text: impl Into<String>, colour: Colour, align: Align) {
        let text: String = text.into().chars().filter(|c| !c.is_control()).take(90).collect();
        self.marks.push((Mark::Text(at, text, align), colour));
    }

    /// Text on a patch of paper, kept within the sheet.
    pub fn label(&mut self, at: Point, text: &str, colour: Colour) {
        let half = label_half(text);
        if at.x > -half.x
            && at.y > -30.0
            && at.x < self.size.x + half.x
            && at.y < self.size.y + 30.0
        {
            let at = at.inf(&(self.size - half)).sup(&half);
            self.block(at - half, at + half, faded(self.theme.paper, 0.85));
            self.text(at, text, colour, Align::Centre);
            self.labels.push((at, half));
        }
    }

    /// Draws a label unless it would overlap another.
    pub fn label_if_clear(&mut self, at: Point, text: &str, colour: Colour) {
        let half = label_half(text);
        if self.labels.iter().all(|(other, size)| ((at - other).abs() - half - size).max() > 0.0) {
            self.label(at, text, colour);
        }
    }

    /// A message in place of a drawing.
    pub fn notice(&mut self, text: &str) {
        self.text(self.size / 2.0, text, self.theme.muted, Align::Centre);
    }

    /// Draws on a back end with `scale` of its pixels to each of ours. Back ends differ in what a
    /// font's size means, which `lettering` makes up for.
    pub fn draw<B: DrawingBackend>(
        &self,
        backend: &mut B,
        scale: f64,
        lettering: f64,
    ) -> Result<(), DrawingErrorKind<B::ErrorType>> {
        let pixel = |p: &Point| {
            (
                (p.x * scale).clamp(-1e7, 1e7).round() as i32,
                (p.y * scale).clamp(-1e7, 1e7).round() as i32,
            )
        };
        backend.draw_rect((0, 0), pixel(&self.size), &self.theme.paper.filled(), true)?;
        for (mark, colour) in &self.marks {
            match mark {
                Mark::Line(points, width) => backend.draw_path(
                    points.iter().map(pixel),
                    &colour.stroke_width((width * scale).round().max(1.0) as u32),
                )?,
                Mark::Fill(points) => {
                    backend.fill_polygon(points.iter().map(pixel), &colour.filled())?
                }
                Mark::Dot(centre, radius) => backend.draw_circle(
                    pixel(centre),
                    (radius * scale).round() as u32,
                    &colour.filled(),
                    true,
                )?,
                Mark::Text(at, text, align) => {
                    let across = [HPos::Left, HPos::Center, HPos::Right][*align as usize];
                    let font = FontDesc::new(
                        FontFamily::Name("Inter, system-ui, sans-serif"),
                        TEXT * scale * lettering,
                        FontStyle::Normal,
                    );
                    backend.draw_text(
                        text,
                        &font.color(colour).pos(Pos::new(across, VPos::Center)),
                        pixel(at),
                    )?;
                }
            }
        }
        backend.present()
    }

    #[cfg(feature = "canvas")]
    pub fn paint(&self, canvas: web_sys::HtmlCanvasElement) -> Result<(), wasm_bindgen::JsError> {
        use wasm_bindgen::JsError;
        let scale = f64::from(canvas.width()) / self.size.x;
        let mut backend = plotters_canvas::CanvasBackend::with_canvas_object(canvas)
            .ok_or_else(|| JsError::new("the canvas has no 2D context"))?;
        self.draw(&mut backend, scale, 1.0).map_err(|error| JsError::new(&error.to_string()))
    }

    pub fn to_svg(&self) -> String {
        // plotters places marks on whole pixels, so the drawing is made large and shown small.
        const FINE: f64 = 4.0;
        let (mut svg, [width, height]) =
            (String::new(), [self.size.x, self.size.y].map(|x| (x * FINE) as u32));
        let drawn = self.draw(&mut SVGBackend::with_string(&mut svg, (width, height)), FINE, 1.24);
        debug_assert!(drawn.is_ok(), "writing to a string cannot fail");
        svg.replacen(
            &format!("width=\"{width}\" height=\"{height}\""),
            &format!("width=\"{:.0}\" height=\"{:.0}\"", self.size.x, self.size.y),
            1,
        )
    }
}

/// A step of 1, 2 or 5 times a power of ten, at least `rough`.
pub fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|x| x * power)
        .find(|&step| step >= rough)
        .unwrap_or(10.0 * power)
}
