//! Cracks, as lines at their calculated direction, spacing and width. Their positions are illustrative.
//!
//! The lines are laid out once, on the furthest state of a curve or a history. Each earlier state
//! shows the parts of them that have opened, so that they grow as the cursor moves.

mod field;
mod lines;

use crate::base::geometry::{Point, signed_area};
use crate::base::numeric::sorted;
use crate::base::units::{Kind, Units, figures};
use crate::model::{Direction, ModelFile};
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::sheet::{Align, Colour, Sheet, Theme, blend, width_of};
use crate::plot::plan::Result;
use crate::standards::basis::Basis;
use field::{Bars, Field, normal_of};
use lines::Vertex;
use plotters::style::RGBAColor;
use std::cell::RefCell;
use std::rc::Rc;

/// The least pixels between cracks, and the most squares of their spacing that are laid out.
const LEAST_PITCH: f64 = 4.0;
const MOST_CELLS: f64 = 40e3;
/// Widths are coloured against this, in mm, where the code has no limit of its own (ACI 224R).
const USUAL_LIMIT: f64 = 0.4;
/// The tops of the bands of colour, as shares of the limit. One more band lies above.
const BANDS: [f64; 3] = [1.0 / 3.0, 2.0 / 3.0, 1.0];

/// What the key must say.
pub struct Key {
    face: usize,
    limit: Option<f64>,
    every: f64,
    has_cracks: bool,
    has_yielded: bool,
}

/// The cracks of one face, with what they were laid out for.
struct Pattern {
    fingerprint: (usize, f64, ModelFile),
    bars: Vec<Bars>,
    typical: f64,
    limit: Option<f64>,
    every: f64,
    lines: Vec<Vec<Vertex>>,
}

thread_local! {
    /// The last pattern, which a moving cursor or a panning view asks for again and again.
    static LAST: RefCell<Option<Rc<Pattern>>> = const { RefCell::new(None) };
}

fn pattern(file: &ModelFile, result: &Result, face: usize, camera: &Camera) -> Rc<Pattern> {
    let guide = Result { state: result.furthest, ..*result };
    let sum: f64 = guide.state.movements.iter().map(|u| u.x).sum();
    let every = |typical: f64| {
        let crowded = (signed_area(&file.slab.outline).abs() / MOST_CELLS).sqrt();
        2f64.powf((crowded.max(LEAST_PITCH / camera.scale) / typical).log2().ceil().max(0.0))
    };
    let is_same = |last: &Rc<Pattern>| {
        let (its_face, its_sum, its_file) = &last.fingerprint;
        (*its_face, *its_sum, last.every) == (face, sum, every(last.typical))
            && last.bars.len() == result.mesh.elements.len()
            && its_file == file
    };
    let pattern = LAST.take().filter(is_same).unwrap_or_else(|| {
        let basis = Basis::of(file);
        let bars = Bars::all(file, result.mesh, face, &basis);
        let spacings: Vec<f64> =
            bars.iter().map(|bars| bars.spacing(Point::new(0.6, 0.8))).collect();
        let typical = sorted(&spacings, |spacing| *spacing)[spacings.len() / 10];
        let field = Field::new(&guide, face);
        Rc::new(Pattern {
            lines: lines::lay_out(result.mesh, &field, &bars, typical, every(typical)),
            fingerprint: (face, sum, file.clone()),
            limit: basis.crack_limit,
            every: every(typical),
            bars,
            typical,
        })
    });
    LAST.set(Some(pattern.clone()));
    pattern
}

/// The colour and weight of each band of width, and then of yielded cracks by how far they have opened.
fn pens(theme: &Theme) -> [(Colour, f64); 7] {
    let yielded =
        if theme.is_dark { RGBAColor(214, 160, 255, 1.0) } else { RGBAColor(106, 27, 154, 1.0) };
    [
        (blend(theme.muted, theme.ink, 0.3), 0.9),
        (blend(theme.accent, theme.ink, 0.1), 1.4),
        (theme.second, 1.9),
        (theme.alarm, 2.4),
        (blend(yielded, theme.concrete, 0.35), 1.0),
        (yielded, 2.0),
        (yielded, 3.5),
    ]
}

/// Draws the cracks of the bottom (0) or the top (1), across one set of bars or both.
pub fn draw(
    sheet: &mut Sheet,
    camera: &Camera,
    file: &ModelFile,
    result: &Result,
    face: usize,
    only: Option<Direction>,
) -> Key {
    let (pattern, field) = (pattern(file, result, face, camera), Field::new(result, face));
    let limit = pattern.limit.unwrap_or(USUAL_LIMIT);
    // Each vertex's width, and whether its bars have yielded.
    let read = |&Vertex { place, along, .. }: &Vertex| {
        let is_across_x = (normal_of(along) - file.rebar_angle).cos().powi(2) >= 0.5;
        let sample = field.at(&place);
        let opening = sample
            .opening(along)
            .filter(|_| only.is_none_or(|only| (only == Direction::X) == is_across_x))?;
        let width = match result.widths {
            Some(checked) => {
                f64::from(checked[face][place.element]) * opening / sample.principal().0
            }
            None => pattern.bars[place.element].width(along, opening),
        };
        Some((width, sample.has_yielded(along, file.rebar_angle)))
    };
    let found: Vec<Vec<_>> =
        pattern.lines.iter().map(|line| line.iter().map(read).collect()).collect();
    let yielded = found.iter().flatten().flatten().filter(|found| found.1);
    let widths = sorted(&yielded.map(|found| found.0).collect::<Vec<_>>(), |width| *width);
    // Yield lines are where rotation gathers. The very widest cracks lie at singular points.
    let wide = widths.get(widths.len() * 19 / 20).copied().unwrap_or(0.0);
    let pen_of = |&(width, has_yielded): &(f64, bool)| match has_yielded {
        true => 4 + usize::from(width > 0.3 * wide) + usize::from(width > 0.65 * wide),
        false => BANDS.partition_point(|top| top * limit < width),
    };
    let mut strokes = Vec::new();
    for (line, found) in pattern.lines.iter().zip(&found) {
        let pen = |i: usize| Some(pen_of(&found[i]?).max(pen_of(&found[i + 1]?)));
        let steps: Vec<usize> = (0..line.len() - 1).collect();
        for run in steps.chunk_by(|&a, &b| pen(a) == pen(b)) {
            strokes.extend(pen(run[0]).map(|pen| (pen, &line[run[0]..=run[0] + run.len()])));
        }
    }
    let pens = pens(&sheet.theme);
    for (pen, vertices) in sorted(&strokes, |stroke| stroke.0 as f64) {
        sheet.line(
            vertices.iter().map(|vertex| camera.place(vertex.drawn)),
            pens[pen].0,
            pens[pen].1,
        );
    }
    let (has_cracks, has_yielded) = (!strokes.is_empty(), !widths.is_empty());
    Key { face, limit: pattern.limit, every: pattern.every, has_cracks, has_yielded }
}

impl Key {
    /// Draws it along the foot of the sheet.
    pub fn draw(&self, sheet: &mut Sheet, units: Units) {
        let (theme, left, foot) = (sheet.theme, 14.0, sheet.size.y);
        if !self.has_cracks {
            let text = format!("No cracks show in the {} face", ["bottom", "top"][self.face]);
            return sheet.text(Point::new(left, foot - 20.0), text, theme.ink, Align::Left);
        }
        let limit = self.limit.unwrap_or(USUAL_LIMIT);
        let [a, b, c] = BANDS.map(|top| figures(units.value(Kind::Length, top * limit), 2));
        let names = [format!("to {a}"), b, c.clone(), format!("over {c}"), "yielded".into()];
        let (pens, mut at) = (pens(&theme), Point::new(left, foot - 27.0));
        let shown = names.iter().zip([0, 1, 2, 3, 6]).take(4 + usize::from(self.has_yielded));
        for (name, pen) in shown {
            sheet.line([at, at + Point::x() * 14.0], pens[pen].0, pens[pen].1);
            sheet.text(at + Point::x() * 18.0, name, theme.ink, Align::Left);
            at.x += width_of(name) + 28.0;
        }
        let against = if self.limit.is_some() { format!(", limit {c}") } else { String::new() };
        let title = units.title("Crack width", Kind::Length) + &against;
        sheet.text(Point::new(left, foot - 43.0), title, theme.ink, Align::Left);
        let thinned = if self.every > 1.0 {
            format!("; one in {} is drawn", self.every)
        } else {
            String::new()
        };
        let note = format!("Positions are illustrative{thinned}");
        sheet.text(Point::new(left, foot - 10.0), note, theme.muted, Align::Left);
    }
}
