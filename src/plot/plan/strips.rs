//! Design strips: on the plan with their sections, and one strip's moments against its resistance.

use crate::base::geometry::Point;
use crate::base::numeric::sorted;
use crate::base::units::{Kind, Units};
use crate::base::{Direction, Face};
use crate::checks::StripResult;
use crate::checks::results::{SectionResult, ratio_text};
use crate::model::ModelFile;
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::sheet::{Align, Colour, Sheet, Theme, faded, width_of};
use crate::plot::chart::{Chart, Stroke};

/// One direction's strips and sections.
pub struct Strips<'a> {
    pub direction: Direction,
    pub strips: &'a [StripResult],
    pub sections: &'a [SectionResult],
    /// The name of the strip that is picked.
    pub picked: Option<&'a str>,
}

fn colour_of(face: Face, theme: &Theme) -> Colour {
    if face == Face::Top { theme.accent } else { theme.third }
}

/// A strip's outline, through the ends of its sections.
fn outline(strip: &StripResult, across: Point) -> Vec<Point> {
    let ends = strip.stations.iter().map(|station| {
        let (a, b) = station.line;
        if (b - a).dot(&across) > 0.0 { (a, b) } else { (b, a) }
    });
    ends.clone().map(|end| end.0).chain(ends.rev().map(|end| end.1)).collect()
}

impl Strips<'_> {
    fn shown(&self) -> impl Iterator<Item = &StripResult> {
        self.strips.iter().filter(|strip| strip.direction == self.direction)
    }

    fn has_columns(&self) -> bool {
        self.shown().any(|strip| strip.is_column_strip)
    }

    /// Shades the strips. This is drawn before the supports.
    pub fn areas(&self, sheet: &mut Sheet, camera: &Camera, file: &ModelFile) {
        let (theme, across) = (sheet.theme, self.direction.across().axis(file.rebar_angle));
        for strip in self.shown() {
            let outline = camera.all(&outline(strip, across));
            let shade = if strip.is_column_strip { 0.22 } else { 0.0 };
            sheet.fill(outline.clone(), faded(theme.muted, shade));
            sheet.ring(&outline, faded(theme.muted, 0.5), 0.7);
            if self.picked == Some(&strip.name) {
                sheet.fill(outline.clone(), faded(theme.accent, 0.18));
                sheet.ring(&outline, theme.accent, 1.0);
            }
        }
    }

    /// The sections with their utilisations, and the strips' names.
    pub fn marks(&self, sheet: &mut Sheet, camera: &Camera, file: &ModelFile) {
        let theme = sheet.theme;
        for own in &file.sections {
            let ends = camera.all(&[own.from, own.to]);
            if own.omit {
                sheet.dashed(ends, theme.second, 2.0)
            } else {
                sheet.line(ends, theme.ink, 1.0)
            }
        }
        let shown: Vec<_> =
            self.sections.iter().filter(|it| it.direction == self.direction).collect();
        let rising = sorted(&shown, |section| section.utilisation.unwrap_or(f64::MAX));
        let ends =
            |section: &SectionResult| [section.from, section.to].map(|p| camera.place(p.into()));
        let colour = |section: &SectionResult| {
            if section.fails() { theme.alarm } else { colour_of(section.face, &theme) }
        };
        for section in &rising {
            // A little short, so that those of neighbouring strips stand apart.
            let [a, b] = ends(section);
            let width = if section.is_users || section.fails() { 3.5 } else { 2.0 };
            sheet.line([a.lerp(&b, 0.04), a.lerp(&b, 0.96)], colour(section), width);
        }
        // In a flat slab the label is moved off the middle of the section, where the column is.
        let share = if self.has_columns() { 0.78 } else { 0.5 };
        let label = |sheet: &mut Sheet, section: &SectionResult, sign: &str| {
            let ([a, b], text) =
                (ends(section), format!("{sign}{}", ratio_text(section.utilisation)));
            sheet.label_if_clear(a.lerp(&b, share), &text, colour(section));
        };
        rising.iter().rev().filter(|it| it.fails()).for_each(|it| label(sheet, it, "! "));
        self.names(sheet, camera, file);
        let has_room = |[a, b]: [Point; 2]| (b - a).norm() > 34.0;
        let passing = rising.iter().rev().filter(|it| !it.fails() && has_room(ends(it)));
        passing.for_each(|it| label(sheet, it, ""));
    }

    fn names(&self, sheet: &mut Sheet, camera: &Camera, file: &ModelFile) {
        let theme = sheet.theme;
        let axis = self.direction.axis(file.rebar_angle);
        for (strip, last) in self.shown().filter_map(|strip| Some((strip, strip.stations.last()?)))
        {
            let at = (last.line.0 + last.line.1) / 2.0
                + axis * (20.0 + 12.0 * axis.x.abs()) / camera.scale;
            let colour = if self.picked == Some(&strip.name) { theme.accent } else { theme.muted };
            sheet.label_if_clear(camera.place(at), &strip.name, colour);
        }
    }

    /// Draws the key along the foot of the sheet.
    pub fn key(&self, sheet: &mut Sheet) {
        let (theme, mut at) = (sheet.theme, Point::new(22.0, sheet.size.y - 39.0));
        let title = format!("Bars in {}: moment over resistance", self.direction.name());
        sheet.text(at, title, theme.ink, Align::Left);
        at.y += 20.0;
        let mut entries = vec![
            ("Bottom", colour_of(Face::Bottom, &theme), 1.0),
            ("Top", colour_of(Face::Top, &theme), 1.0),
            ("Fails", theme.alarm, 1.75),
        ];
        if self.has_columns() {
            entries.push(("Column strip", faded(theme.muted, 0.3), 5.0));
        }
        for (name, colour, half) in entries {
            sheet.block(at - Point::y() * half, at + Point::new(16.0, half), colour);
            sheet.text(at + Point::x() * 21.0, name, theme.muted, Align::Left);
            at.x += 34.0 + width_of(name);
        }
    }
}

/// The envelope of a strip's factored moments, drawn on the side in tension, and what it resists.
pub fn diagram(sheet: &mut Sheet, strip: &StripResult, units: Units) {
    let (theme, start) = (sheet.theme, strip.stations.first().map_or(0.0, |first| first.along));
    let mut chart = Chart::new(units, ("Along the strip", Kind::Span), ("Moment", Kind::Moment));
    let (mut failing, mut resisted) = (Vec::new(), Vec::new());
    for (face, name) in [(Face::Top, "Hogging"), (Face::Bottom, "Sagging")] {
        let pairs = strip.stations.iter().map(|station| {
            let point = |moments: [f64; 2]| {
                Point::new(station.along - start, face.sign() * moments[face as usize])
            };
            (point(station.moments), point(station.resistances))
        });
        failing.extend(pairs.clone().filter(|(m, r)| m.y.abs() > r.y.abs()).map(|pair| pair.0));
        chart.add(name, pairs.clone().map(|pair| pair.0), colour_of(face, &theme), Stroke::Solid);
        resisted.push(pairs.map(|pair| pair.1).collect::<Vec<_>>());
    }
    for (points, name) in resisted.into_iter().zip(["Resistance", ""]) {
        chart.add(name, points, theme.muted, Stroke::Dashed);
    }
    chart.add("Fails", failing, theme.alarm, Stroke::Dots);
    chart.is_downward = true;
    chart.draw(sheet);
}
