//! Filled contours of a value given at the mesh's nodes, and their key.

use super::sheet::{Align, Colour, Sheet, Theme, blend, round_step, width_of};
use crate::base::geometry::Point;
use crate::base::units::{Kind, Units, figures};
use crate::mesh::Mesh;
use plotters::style::RGBAColor;
use std::collections::BTreeMap;

/// Bands of equal width in a round number of the unit shown.
pub struct Scale {
    /// The bands' edges, in the engine's units.
    pub levels: Vec<f64>,
    pub colours: Vec<Colour>,
}

impl Scale {
    /// `is_signed` gives each sign a hue of its own, as moments need.
    pub fn new((low, high): (f64, f64), unit: f64, is_signed: bool, theme: &Theme) -> Self {
        let step = round_step(((high - low) / unit).max(1e-6) / 12.0) * unit;
        let (first, last) =
            ((low / step + 0.02).floor() as i32, (high / step - 0.02).ceil() as i32);
        let last = last.max(first + 1);
        let colour = |band: i32| {
            let middle = f64::from(band) + 0.5;
            let rgb = if is_signed {
                colorous::RED_BLUE
                    .eval_continuous(0.5 + 0.42 * middle / f64::from(first.abs().max(last)))
            } else {
                let t = (middle - f64::from(first)) / f64::from(last - first);
                colorous::VIRIDIS.eval_continuous(if theme.is_dark { t } else { 1.0 - t })
            };
            blend(
                RGBAColor(rgb.r, rgb.g, rgb.b, 1.0),
                theme.paper,
                if is_signed && !theme.is_dark { 0.0 } else { 0.22 },
            )
        };
        Self {
            levels: (first..=last).map(|i| f64::from(i) * step).collect(),
            colours: (first..last).map(colour).collect(),
        }
    }

    /// The index of the band that holds a value, or of the nearest band.
    pub fn band(&self, value: f64) -> usize {
        self.levels.partition_point(|&level| level <= value).clamp(1, self.colours.len()) - 1
    }

    pub fn colour(&self, value: f64) -> Colour {
        self.colours[self.band(value)]
    }

    /// Draws the key along the foot of the sheet.
    pub fn key(&self, sheet: &mut Sheet, name: &str, kind: Kind, units: Units) {
        let (theme, count) = (sheet.theme, self.colours.len());
        let width = (sheet.size.x - 48.0).min(400.0) / count as f64;
        let top = sheet.size.y - 28.0;
        let at = |i: usize| Point::new(22.0 + width * i as f64, top);
        sheet.text(at(0) - Point::y() * 11.0, units.title(name, kind), theme.ink, Align::Left);
        for (i, &colour) in self.colours.iter().enumerate() {
            sheet.block(at(i), at(i + 1) + Point::y() * 9.0, colour);
        }
        let closed = self.levels.iter().filter(|level| level.is_finite());
        let texts: Vec<String> =
            closed.map(|&level| figures(units.value(kind, level), 4)).collect();
        let every = (texts.iter().map(|text| width_of(text) + 8.0).fold(0.0, f64::max) / width)
            .ceil() as usize;
        let zero = texts.iter().position(|text| text == "0").unwrap_or(0);
        for (i, text) in texts.iter().enumerate().filter(|(i, _)| i % every == zero % every) {
            sheet.text(at(i) + Point::y() * 18.0, text, theme.muted, Align::Centre);
        }
    }
}

/// The anticlockwise loops around where a value is at least `level`, with holes clockwise.
pub fn region(mesh: &Mesh, facets: &[[usize; 3]], values: &[f64], level: f64) -> Vec<Vec<Point>> {
    // A place on a loop is a node, or the crossing between two.
    let key = |a: usize, b: usize| (a.min(b), a.max(b));
    let is_in = |node: usize| values[node] >= level;
    let mut next: BTreeMap<(usize, usize), Vec<(usize, usize)>> = BTreeMap::new();
    for &[a, b, c] in facets {
        let sides = [(a, b), (b, c), (c, a)];
        let [leaves, enters] = [true, false]
            .map(|from| sides.iter().find(|&&(p, q)| is_in(p) == from && is_in(q) != from));
        if let Some((leaves, enters)) = leaves.zip(enters) {
            next.entry(key(leaves.0, leaves.1)).or_default().push(key(enters.0, enters.1));
        }
    }
    for (a, b) in mesh
        .boundary
        .iter()
        .flat_map(|side| [(side[0], side[1]), (side[1], side[2])])
        .filter(|&(a, b)| is_in(a) || is_in(b))
    {
        let [from, to] = [a, b].map(|end| if is_in(end) { (end, end) } else { key(a, b) });
        next.entry(from).or_default().push(to);
    }
    let place = |(a, b): (usize, usize)| {
        mesh.nodes[a].lerp(
            &mesh.nodes[b],
            if a == b { 0.0 } else { (level - values[a]) / (values[b] - values[a]) },
        )
    };
    let mut loops = Vec::new();
    while let Some(mut at) = next.keys().next().copied() {
        let mut ring = Vec::new();
        while let Some(onward) = next.get_mut(&at) {
            ring.push(place(at));
            let to = onward.pop();
            if onward.is_empty() {
                next.remove(&at);
            }
            at = to.unwrap_or(at);
        }
        loops.push(ring);
    }
    loops
}
