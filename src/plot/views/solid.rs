//! A solid model's curve and cracks.

use crate::base::geometry::Point;
use crate::base::units::{Kind, Units};
use crate::model::{ConnectionFile, Measured};
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::contour::Scale;
use crate::plot::canvas::sheet::{Align, Sheet};
use crate::plot::chart::{Chart, Stroke};
use crate::plot::plan::KEY;
use crate::studies::solid::punch::{Cracks, SolidRow};

pub fn curve(sheet: &mut Sheet, rows: &[SolidRow], measured: &[Measured], units: Units) {
    let mut chart = Chart::new(units, ("Deflection", Kind::Length), ("Load", Kind::Force));
    let point = |deflection: f64, load: f64| Point::new(deflection, Kind::Force.to_engine(load));
    chart.add(
        "Solid model",
        rows.iter().map(|row| point(row.max_deflection, row.load)),
        sheet.theme.accent,
        Stroke::Solid,
    );
    chart.add(
        "Measured",
        measured.iter().filter_map(|test| Some(point(test.deflection?, test.factor))),
        sheet.theme.second,
        Stroke::Dots,
    );
    chart.draw(sheet);
}

/// The tension face from above, and below it a cut through the column along x.
pub fn cracks(sheet: &mut Sheet, cracks: &Cracks, file: &ConnectionFile, units: Units) {
    let ([xs, ys, zs], theme) = (&cracks.lines, sheet.theme);
    let senses = |axis: usize| if cracks.mirrored[axis] { &[1.0, -1.0][..] } else { &[1.0][..] };
    let ends =
        |axis: usize| (cracks.lines[axis][cracks.lines[axis].len() - 1], cracks.lines[axis][0]);
    let [(right, left), (back, front)] = [0, 1]
        .map(|axis| if cracks.mirrored[axis] { (ends(axis).0, -ends(axis).0) } else { ends(axis) });
    let h = file.connection.thickness;
    let base = front - 0.09 * (back - front) - h;
    let camera = Camera::fit(
        [Point::new(left, base), Point::new(right, back)],
        Point::new(8.0, 22.0),
        sheet.size - Point::new(8.0, KEY),
    );
    // The widest few are left off the scale, so that the finer cracks show too.
    let mut open: Vec<f32> =
        cracks.widths.iter().map(|cell| cell.1).filter(|&width| width > 0.01).collect();
    open.sort_by(f32::total_cmp);
    let scale = Scale::new(
        (0.0, open.get(open.len() * 97 / 100).map_or(0.1, |&width| width.into())),
        units.unit(Kind::Length).1,
        false,
        &theme,
    );
    let cut = ys.partition_point(|&y| y <= 0.0).max(1) - 1;
    for &([i, j, k], width) in &cracks.widths {
        let colour = if width > 0.01 { scale.colour(width.into()) } else { theme.concrete };
        for &sense in senses(0) {
            let mut block = |low: f64, high: f64| {
                sheet.block(
                    camera.place(Point::new(sense * xs[i], low)),
                    camera.place(Point::new(sense * xs[i + 1], high)),
                    colour,
                )
            };
            senses(1)
                .iter()
                .filter(|_| k + 2 == zs.len())
                .for_each(|side| block(side * ys[j], side * ys[j + 1]));
            if j == cut {
                block(base + zs[k], base + zs[k + 1]);
            }
        }
    }
    let half = file.connection.sides() / 2.0;
    sheet.ring(
        &camera.all(&crate::base::geometry::rectangle(Point::zeros(), half * 2.0, 0.0)),
        theme.ink,
        1.2,
    );
    [-half.x, half.x].into_iter().for_each(|x| {
        sheet.line(
            camera.all(&[Point::new(x, base - 0.2 * h), Point::new(x, base + h)]),
            theme.ink,
            1.2,
        )
    });
    for (y, name) in [(back, "Tension face"), (base + h, "Cut through the column")] {
        sheet.text(
            camera.place(Point::new(left, y)) - Point::y() * 9.0,
            name,
            theme.muted,
            Align::Left,
        );
    }
    scale.key(sheet, "Crack opening in each brick", Kind::Length, units);
}
