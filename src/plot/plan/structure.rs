//! The model itself on the plan: its edges, supports, loads and bars.

use crate::base::geometry::{self, Point, left_of};
use crate::base::units::{Kind, Units};
use crate::model::{Face, Load, ModelFile, Restraint, Support, Wall};
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::sheet::{Sheet, blend, faded};
use crate::section::WAY_NAMES;

/// The slab as a plain shape, with its thicker parts darker.
pub fn slab(sheet: &mut Sheet, camera: &Camera, file: &ModelFile) {
    sheet.fill(camera.all(&file.slab.outline), sheet.theme.concrete);
    for zone in &file.slab.zones {
        sheet.fill(camera.all(&zone.polygon), faded(sheet.theme.muted, 0.18));
    }
}

pub fn edges(sheet: &mut Sheet, camera: &Camera, file: &ModelFile) {
    let theme = sheet.theme;
    for zone in &file.slab.zones {
        sheet.dashed(camera.closed(&zone.polygon), theme.ink, 1.0);
    }
    for opening in file.slab.openings.iter().map(|opening| camera.all(opening)) {
        sheet.fill(opening.clone(), theme.paper);
        if let [a, b, c, d] = opening[..] {
            [[a, c], [b, d]].into_iter().for_each(|diagonal| sheet.line(diagonal, theme.rule, 1.0));
        }
        sheet.ring(&opening, theme.ink, 1.2);
    }
    sheet.ring(&camera.all(&file.slab.outline), theme.ink, 1.2);
}

/// Short strokes along a wall's face, on the side away from the slab if there is one.
fn hatch(sheet: &mut Sheet, camera: &Camera, file: &ModelFile, wall: &Wall) {
    let (a, b, is_fixed) = (wall.from, wall.to, wall.kind == Restraint::Fixed);
    let Some(along) = (b - a).try_normalize(1e-9) else { return };
    let inside = file.slab.contains((a + b) / 2.0 + left_of(along) * 2.0 / camera.scale);
    let out = left_of(along) * if inside { -1.0 } else { 1.0 } / camera.scale;
    let face = out.normalize() * wall.thickness.unwrap_or(0.0) / 2.0;
    for p in
        geometry::spread((a + face, b + face), if is_fixed { 7.0 } else { 16.0 } / camera.scale)
    {
        if is_fixed {
            sheet.line(
                [p, p + out * 8.0 + along * 6.0 / camera.scale].map(|end| camera.place(end)),
                sheet.theme.ink,
                1.0,
            );
        } else {
            sheet.dot(camera.place(p + out * 5.0), 2.0, sheet.theme.ink);
        }
    }
}

/// A wall's outline, if it has a thickness. An end that meets another wall runs on to close the corner.
fn wall_outline(wall: &Wall, walls: &[&Wall]) -> Option<Vec<Point>> {
    let (half, along) = (wall.thickness? / 2.0, (wall.to - wall.from).try_normalize(1e-9)?);
    let run_on = |end: Point| {
        let met = walls.iter().filter(|other| {
            !std::ptr::eq(**other, wall) && geometry::distance_to(end, (other.from, other.to)) < 1.0
        });
        along * met.filter_map(|other| other.thickness).fold(0.0, f64::max) / 2.0
    };
    let (a, b, side) =
        (wall.from - run_on(wall.from), wall.to + run_on(wall.to), left_of(along) * half);
    Some(vec![a - side, b - side, b + side, a + side])
}

fn walls(sheet: &mut Sheet, camera: &Camera, file: &ModelFile) {
    let theme = sheet.theme;
    let walls = file.supports.iter().filter_map(|support| match support {
        Support::Line(wall) if wall.kind != Restraint::Symmetry => Some(wall),
        _ => None,
    });
    let walls: Vec<&Wall> = walls.collect();
    let mut outlines = Vec::new();
    for wall in &walls {
        let is_wide = wall.thickness.is_some_and(|thickness| thickness * camera.scale > 3.0);
        match wall_outline(wall, &walls).filter(|_| is_wide) {
            Some(outline) => outlines.push(camera.all(&outline)),
            None => sheet.line(camera.all(&[wall.from, wall.to]), theme.ink, 3.5),
        }
        if wall.kind != Restraint::Simple {
            hatch(sheet, camera, file, wall);
        }
    }
    // Filled last, so that walls that meet read as one.
    outlines.iter().for_each(|outline| sheet.ring(outline, theme.ink, 2.4));
    outlines
        .into_iter()
        .for_each(|outline| sheet.fill(outline, blend(theme.muted, theme.paper, 0.3)));
}

pub fn supports(sheet: &mut Sheet, camera: &Camera, file: &ModelFile) {
    let theme = sheet.theme;
    for (_, beam) in file.beams() {
        sheet.fill(camera.all(&beam.footprint()), faded(theme.muted, 0.45));
        sheet.dashed(camera.closed(&beam.footprint()), theme.ink, 1.0);
    }
    walls(sheet, camera, file);
    for support in &file.supports {
        let (line, at) = (support.line(), camera.place(support.line().0));
        let ends = [at, camera.place(line.1)];
        match support {
            Support::Line(wall) if wall.kind == Restraint::Symmetry => {
                sheet.dashed(ends, theme.third, 3.0)
            }
            Support::Point(_) => {
                sheet.dot(at, 6.5, theme.ink);
                sheet.dot(at, 2.5, theme.paper);
            }
            Support::Column(column) => {
                sheet.fill(camera.all(&column.footprint()), theme.ink);
                sheet.dot(at, 2.5, theme.ink);
            }
            Support::Line(_) | Support::Beam(_) => {}
        }
    }
}

/// Loads that do not cover the whole slab, with their values if `units` is given.
pub fn loads(sheet: &mut Sheet, camera: &Camera, file: &ModelFile, units: Option<Units>) {
    let colour = sheet.theme.second;
    for load in &file.loads {
        let (at, kind, value) = match *load {
            Load::Area { polygon: None, .. } => continue,
            Load::Area { polygon: Some(ref polygon), value, .. } => {
                sheet.dashed(camera.closed(polygon), colour, 1.5);
                (geometry::mean(polygon), Kind::Pressure, value)
            }
            Load::Point { at, size, value, .. } => {
                let side = size.unwrap_or_default().sup(&Point::repeat(9.0 / camera.scale));
                let corners = camera.all(&geometry::rectangle(at, side, 0.0));
                sheet.fill(corners.clone(), sheet.theme.paper);
                sheet.line([0, 1, 2, 3, 0, 2, 1, 3].map(|i| corners[i]), colour, 1.5);
                (at, Kind::Force, value)
            }
            Load::Line { from, to, value, .. } => {
                sheet.line(camera.all(&[from, to]), colour, 2.5);
                ((from + to) / 2.0, Kind::LineLoad, value)
            }
            Load::EdgeForce { from, to, value, .. } => {
                sheet.dashed(camera.all(&[from, to]), colour, 7.0);
                ((from + to) / 2.0, Kind::LineLoad, value)
            }
            Load::EdgeMoment { from, to, value, .. } => {
                sheet.dashed(camera.all(&[from, to]), colour, 4.0);
                ((from + to) / 2.0, Kind::MomentPerWidth, value)
            }
        };
        if let Some(units) = units {
            sheet.label(camera.place(at) + Point::y() * 16.0, &units.show(kind, value), colour);
        }
    }
}

/// Zones of bars, each with a line in its bars' direction, and the supports' names.
pub fn layout(sheet: &mut Sheet, camera: &Camera, file: &ModelFile) {
    let theme = sheet.theme;
    for layer in &file.rebar {
        let Some(polygon) = &layer.polygon else { continue };
        let colour = if layer.face == Face::Top { theme.accent } else { theme.third };
        sheet.fill(camera.all(polygon), faded(colour, 0.07));
        sheet.dashed(camera.closed(polygon), colour, 1.0);
        let along = geometry::heading(
            file.rebar_angle + std::f64::consts::FRAC_PI_2 * f64::from(layer.direction as u8),
        );
        let (low, high) = geometry::bounds(polygon.iter().copied());
        let centre = geometry::mean(polygon)
            + left_of(along)
                * 0.3
                * (high - low).min()
                * if layer.face == Face::Top { 1.0 } else { -1.0 };
        let chord = (centre - along * (high - low).norm(), centre + along * (high - low).norm());
        for (a, b) in geometry::cut(chord, geometry::sides(polygon))
            .into_iter()
            .filter(|(a, b)| geometry::contains(polygon, (a + b) / 2.0))
        {
            sheet.line(camera.all(&[a, b]), colour, 2.0);
        }
        if (high - low).min() * camera.scale > 110.0 {
            sheet.label(
                camera.place(centre),
                WAY_NAMES[2 * layer.face as usize + layer.direction as usize],
                colour,
            );
        }
    }
    for (index, support) in file.supports.iter().enumerate() {
        let ((a, b), name) = (support.line(), file.support_name(index));
        // The bubbles already name a column that is called after its crossing.
        if (a == b && !file.grid.names(a, &name)) || (b - a).norm() * camera.scale > 50.0 {
            let lift = if let Support::Column(column) = support {
                column.sides().y / 2.0 * camera.scale
            } else {
                2.0
            };
            sheet.label_if_clear(
                camera.place(a.lerp(&b, 0.4)) - Point::y() * (lift + 11.0),
                &name,
                theme.ink,
            );
        }
    }
}
