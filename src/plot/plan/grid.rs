//! A floor's named grid lines, with their bubbles and the dimensions between them.

use crate::base::geometry::{self, Point};
use crate::base::numeric::sorted;
use crate::base::units::{Kind, Units, figures};
use crate::model::Grid;
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::sheet::{Align, Sheet, faded, width_of};

/// In pixels: a bubble's least radius, and how far its centre stands from the floor.
const RADIUS: f64 = 9.0;
const STAND_OFF: f64 = 28.0;
/// The nearest that bubbles come to the sheet's left and top. A dimension at the left needs the room.
const MARGIN: Point = Point::new(20.0, 12.0);

pub struct GridLines<'a> {
    grid: &'a Grid,
    camera: &'a Camera,
    /// Where the column of bubbles meets the row. They stay on the sheet as the plan is panned.
    head: Point,
    /// Where the lines end, to the right and below.
    foot: Point,
}

impl<'a> GridLines<'a> {
    pub fn new(grid: &'a Grid, camera: &'a Camera, outline: &[Point]) -> Self {
        let (mut low, mut high) = geometry::bounds(camera.all(outline));
        for (axis, lines) in grid.axes().into_iter().enumerate() {
            for at in lines.iter().map(|line| camera.place(Point::repeat(line.at))[axis]) {
                (low[axis], high[axis]) = (low[axis].min(at), high[axis].max(at));
            }
            if lines.is_empty() && outline.is_empty() {
                (low[axis], high[axis]) = (0.0, 1e4);
            }
        }
        let head = low.add_scalar(-STAND_OFF).sup(&MARGIN);
        Self { grid, camera, head, foot: high.add_scalar(RADIUS).sup(&head) }
    }

    /// The centre of the bubble of the line at a place along an axis.
    fn bubble(&self, axis: usize, at: f64) -> Point {
        let mut centre = self.head;
        centre[axis] = self.camera.place(Point::repeat(at))[axis];
        centre
    }

    pub fn lines(&self, sheet: &mut Sheet) {
        for (axis, lines) in self.grid.axes().into_iter().enumerate() {
            for from in lines.iter().map(|line| self.bubble(axis, line.at)) {
                let mut to = self.foot;
                to[axis] = from[axis];
                sheet.line([from, to], faded(sheet.theme.muted, 0.6), 0.5);
            }
        }
    }

    /// Draws the bubbles and, if `units` is given, the dimensions. One that has no room is left out.
    pub fn bubbles(&self, sheet: &mut Sheet, units: Option<Units>) {
        let theme = sheet.theme;
        for (axis, lines) in self.grid.axes().into_iter().enumerate() {
            let in_order = sorted(lines, |line| line.at);
            let mut shown: Vec<(Point, f64, &str, f64)> = Vec::new();
            for line in &in_order {
                let centre = self.bubble(axis, line.at);
                let radius = (width_of(&line.name) / 2.0 + 2.0).clamp(RADIUS, 2.0 * RADIUS);
                if shown.last().is_none_or(|last| (centre - last.0).norm() > radius + last.1) {
                    shown.push((centre, radius, &line.name, line.at));
                }
            }
            let end = sheet.size[axis];
            let is_in_view = |at: Point| at[axis] > self.head[axis] + RADIUS && at[axis] < end;
            for (pair, units) in shown.windows(2).filter_map(|pair| Some((pair, units?))) {
                let (a, b) = (pair[0], pair[1]);
                let (middle, room) = ((a.0 + b.0) / 2.0, (b.0 - a.0).norm() - a.1 - b.1 - 6.0);
                let number = figures(units.value(Kind::Span, b.3 - a.3), 5);
                let with_unit = format!("{number} {}", units.unit(Kind::Span).0);
                let fits = |text: &&String| match axis {
                    0 => width_of(text) < room,
                    _ => room > 14.0 && width_of(text) < 2.0 * self.head.x,
                };
                sheet.line([a.0, b.0], theme.muted, 0.5);
                let text = [&with_unit, &number].into_iter().find(fits);
                if let Some(text) = text.filter(|_| is_in_view(middle)) {
                    sheet.label(middle, text, theme.muted);
                }
            }
            for (centre, radius, name, _) in shown.into_iter().filter(|it| is_in_view(it.0)) {
                sheet.dot(centre, radius + 0.5, theme.muted);
                sheet.dot(centre, radius - 0.5, theme.paper);
                sheet.text(centre + Point::y(), name, theme.ink, Align::Centre);
            }
        }
    }
}
