//! One connection: its plan with a method's perimeters, and load against rotation.

use crate::analysis::punch::Rotations;
use crate::base::geometry::{self, Point};
use crate::base::units::{Kind, Units};
use crate::model::Measured;
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::sheet::{Sheet, faded};
use crate::plot::chart::{Chart, Stroke};
use crate::punching::crack_theory::{Criterion, Theory};
use crate::punching::{Eccentricity, Joint};

pub fn plan(sheet: &mut Sheet, joint: &Joint, lines: &[[[f64; 2]; 2]]) {
    let (site, theme) = (&joint.site, sheet.theme);
    let reach = site.side(Point::x()).max(site.side(Point::y())) / 2.0
        + (3.0 * joint.d)
            .max(joint.studs.as_ref().map_or(0.0, |studs| studs.reach() + 2.0 * joint.d));
    let camera =
        Camera::fit([Point::repeat(-reach), Point::repeat(reach)], Point::zeros(), sheet.size);
    let window =
        geometry::rectangle(Point::zeros(), sheet.size.add_scalar(8.0) / camera.scale, 0.0);
    let slab = camera.all(&geometry::clip(&site.slab.outline, &window));
    sheet.fill(slab.clone(), theme.concrete);
    sheet.ring(&slab, theme.ink, 1.2);
    for opening in site.slab.openings.iter().map(|opening| camera.all(opening)) {
        sheet.fill(opening.clone(), theme.paper);
        sheet.ring(&opening, theme.ink, 1.2);
    }
    sheet.fill(camera.all(&site.loaded), faded(theme.ink, 0.85));
    joint.legs().into_iter().for_each(|leg| {
        sheet.dot(camera.place(leg), (sheet.size.y / 110.0).clamp(1.5, 3.5), theme.third)
    });
    lines
        .iter()
        .for_each(|line| sheet.line(line.map(|p| camera.place(p.into())), theme.accent, 2.0));
    if let (Eccentricity::Offset(offset), true) = (joint.eccentricity, sheet.size.y > 200.0) {
        sheet.dot(camera.place(offset), 4.0, theme.second);
        sheet.label(camera.place(offset) - Point::y() * 15.0, "Load", theme.second);
    }
}

fn chart(units: Units) -> Chart {
    Chart::new(
        units,
        ("Slab rotation, thousandths of a radian", Kind::Ratio),
        ("Shear", Kind::Force),
    )
}

/// The rotation of a ring of sectors, against the two failure criteria.
pub fn rotation(sheet: &mut Sheet, joint: &Joint, measured: &[Measured], units: Units) {
    let (Ok(mean), Ok(code)) =
        (Criterion::new(joint, Theory::Mean), Criterion::new(joint, Theory::ModelCode(4)))
    else {
        return sheet.notice("The crack theory does not cover this connection");
    };
    let (mut chart, theme, rotation) = (chart(units), sheet.theme, mean.rotation(Theory::Mean));
    let failure = crate::base::numeric::root(0.0, 4.0 * mean.at(0.0), |shear| {
        shear - mean.at(rotation(shear))
    });
    let end = (2.0 * rotation(failure)).min(0.15);
    let loads = (0..=80).map(|i| f64::from(i) / 80.0 * 1.6 * failure);
    chart.add(
        "Slab",
        loads.map(|shear| Point::new(1e3 * rotation(shear), shear)),
        theme.accent,
        Stroke::Solid,
    );
    for (name, criterion, colour) in
        [("Mean criterion", &mean, theme.alarm), ("Model Code", &code, theme.third)]
    {
        chart.add(
            name,
            (0..=60)
                .map(|i| f64::from(i) / 60.0 * end)
                .map(|psi| Point::new(1e3 * psi, criterion.at(psi))),
            colour,
            Stroke::Dashed,
        );
    }
    chart
        .marks
        .push((Point::new(1e3 * rotation(failure), failure), units.show(Kind::Force, failure)));
    chart.limits.extend(
        measured.iter().map(|test| (1, Kind::Force.to_engine(test.factor), test.label.clone())),
    );
    chart.x_end = Some(1e3 * end);
    chart.draw(sheet);
}

/// A column's rotation in the plate analysis, against the same criteria.
pub fn plate_rotation(sheet: &mut Sheet, rotations: &Rotations, units: Units) {
    let (mut chart, theme) = (chart(units), sheet.theme);
    for (name, column, colour, stroke) in [
        ("Slab", 1, theme.accent, Stroke::Solid),
        ("Mean criterion", 2, theme.alarm, Stroke::Dashed),
        ("Model Code IV", 3, theme.third, Stroke::Dashed),
    ] {
        chart.add(
            name,
            rotations
                .rows
                .iter()
                .skip(usize::from(column > 1))
                .map(|row| Point::new(1e3 * row[0], Kind::Force.to_engine(row[column]))),
            colour,
            stroke,
        );
    }
    chart.draw(sheet);
}
