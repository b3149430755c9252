//! The section laboratory's charts, and strain and stress through a layered slab.

use crate::base::geometry::{self, Point};
use crate::base::units::{Kind, Units};
use crate::laws::layers::{Stack, at_depth};
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::sheet::Sheet;
use crate::plot::chart::{Chart, Stroke};
use crate::studies::laboratory::{Laboratory, SectionState};
use nalgebra::Vector6;

/// The section to scale, with each row of bars as a line.
pub fn outline(sheet: &mut Sheet, file: &crate::model::SectionFile) {
    let (shape, theme) = (&file.section, sheet.theme);
    let width = shape.width.unwrap_or(1e3);
    let inset = |depth: f64| match shape.radius {
        Some(radius) => geometry::circle(Point::zeros(), 2.0 * (radius + shape.depth - depth), 64),
        None => [-0.45, 0.45].map(|x| Point::new(x * width, shape.depth / 2.0 - depth)).into(),
    };
    let outer = if shape.radius.is_some() {
        inset(0.0)
    } else {
        geometry::rectangle(Point::zeros(), Point::new(width, shape.depth), 0.0)
    };
    let camera = Camera::fit(outer.clone(), Point::repeat(10.0), sheet.size.add_scalar(-10.0));
    for (ring, colour) in [(outer, theme.concrete), (inset(shape.depth), theme.paper)]
        .into_iter()
        .filter(|ring| ring.0.len() > 2)
    {
        sheet.fill(camera.all(&ring), colour);
        sheet.ring(&camera.all(&ring), theme.muted, 1.0);
    }
    for row in shape.bars.iter().map(|row| inset(row.depth)) {
        sheet.dashed(
            if row.len() > 2 { camera.closed(&row) } else { camera.all(&row) },
            theme.accent,
            if row.len() > 2 { 1.0 } else { 3.0 },
        );
    }
}

pub fn moment_curvature(sheet: &mut Sheet, found: &Laboratory, units: Units) {
    let mut chart = Chart::new(units, ("Curvature", Kind::Curvature), ("Moment", Kind::Moment));
    let point = |state: &SectionState| {
        Point::new(Kind::Curvature.to_engine(state.curvature), Kind::Moment.to_engine(state.moment))
    };
    chart.add("", found.moment_curvature.iter().map(point), sheet.theme.accent, Stroke::Solid);
    let events = [
        (found.first_crack.as_ref(), "Cracking"),
        (found.first_yield.as_ref(), "Yield"),
        (found.moment_curvature.last(), "Ultimate"),
    ];
    chart
        .marks
        .extend(events.into_iter().filter_map(|(state, name)| Some((point(state?), name.into()))));
    chart.draw(sheet);
}

pub fn interaction(sheet: &mut Sheet, found: &Laboratory, units: Units) {
    let mut chart = Chart::new(units, ("Moment", Kind::Moment), ("Compression", Kind::Force));
    let point = |state: &SectionState| {
        Point::new(Kind::Moment.to_engine(state.moment), Kind::Force.to_engine(state.axial))
    };
    chart.add(
        "Ultimate",
        found.ultimate_envelope.iter().map(point),
        sheet.theme.accent,
        Stroke::Solid,
    );
    chart.add("Yield", found.yield_envelope.iter().map(point), sheet.theme.third, Stroke::Dashed);
    chart.marks.push((point(&found.balanced), "Balanced".into()));
    chart.cursor = found.moment_curvature.last().map(point);
    chart.draw(sheet);
}

/// `confined` holds the strain and curvature at which the solid model fails, in the file's units.
pub fn envelopes(sheet: &mut Sheet, found: &Laboratory, confined: &[[f64; 2]], units: Units) {
    let mut chart = Chart::new(
        units,
        ("Shortening at the centroid", Kind::Percent),
        ("Curvature", Kind::Curvature),
    );
    let point = |[strain, curvature]: [f64; 2]| {
        Point::new(100.0 * strain, Kind::Curvature.to_engine(curvature))
    };
    let sagging = |states: &[SectionState]| {
        states[..=states.len() / 2]
            .iter()
            .map(|state| point([state.strain, state.curvature]))
            .collect::<Vec<_>>()
    };
    chart.add("Ultimate", sagging(&found.ultimate_envelope), sheet.theme.accent, Stroke::Solid);
    chart.add("Yield", sagging(&found.yield_envelope), sheet.theme.third, Stroke::Dashed);
    chart.add("Solid model", confined.iter().copied().map(point), sheet.theme.second, Stroke::Dots);
    chart.add("", confined.iter().copied().map(point), sheet.theme.second, Stroke::Dashed);
    chart.draw(sheet);
}

pub fn biaxial(sheet: &mut Sheet, found: &Laboratory, units: Units) {
    let mut chart =
        Chart::new(units, ("Compression over fc", Kind::Ratio), ("Across it", Kind::Ratio));
    for (name, points, colour, stroke) in [
        ("Kupfer", &found.kupfer, sheet.theme.accent, Stroke::Solid),
        ("Chen and Chen", &found.chen, sheet.theme.third, Stroke::Dashed),
    ] {
        chart.add(name, points.iter().map(|&p| -Point::from(p)), colour, stroke);
    }
    chart.draw(sheet);
}

/// Strain, or the concrete's stress, along the plan's x and y from the top face down.
pub fn through_depth(
    sheet: &mut Sheet,
    stack: &Stack,
    strain: Vector6<f64>,
    is_stress: bool,
    units: Units,
) {
    let x = if is_stress {
        ("Concrete stress, tension positive", Kind::Stress)
    } else {
        ("Strain, tension positive", Kind::Percent)
    };
    let (mut chart, [bottom, top]) = (Chart::new(units, x, ("Depth", Kind::Length)), stack.faces);
    let value = |z: f64| {
        if is_stress {
            stack.smeared(&at_depth(&strain, z), z)
        } else {
            at_depth(&strain, z) * 100.0
        }
    };
    for (i, name, colour, stroke) in
        [(0, "x", sheet.theme.accent, Stroke::Solid), (1, "y", sheet.theme.third, Stroke::Dashed)]
    {
        let depths = (0..=100).map(|k| (bottom - top) * f64::from(k) / 100.0);
        chart.add(
            name,
            depths.map(|depth| Point::new(value(top + depth)[i], depth)),
            colour,
            stroke,
        );
    }
    chart.is_downward = true;
    chart.draw(sheet);
}
