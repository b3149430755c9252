//! The deflected shape in three dimensions.

use crate::base::geometry::{self, Point};
use crate::base::units::{Kind, Units, figures};
use crate::model::{ModelFile, Support};
use crate::plot::canvas::contour::Scale;
use crate::plot::canvas::sheet::{Align, Sheet, blend};
use crate::plot::plan::{KEY, Result};
use nalgebra::{Rotation3, Vector3};
use plotters::style::RGBAColor;

/// The part of a triangle in which a value, given at its corners, is at least `level`.
fn at_least(corners: &[(Point, f64); 3], level: f64) -> Vec<Point> {
    let mut part = Vec::new();
    for i in 0..3 {
        let ((p, at_p), (q, at_q)) = (corners[i], corners[(i + 1) % 3]);
        part.extend((at_p >= level).then_some(p));
        if (at_p >= level) != (at_q >= level) {
            part.push(p.lerp(&q, (level - at_p) / (at_q - at_p)));
        }
    }
    part
}

/// `turn` holds the angle about the upright and that above the horizon, in radians.
pub fn draw(
    sheet: &mut Sheet,
    file: &ModelFile,
    Result { mesh, state, .. }: Result,
    turn: [f64; 2],
    units: Units,
) {
    let (low, high) = geometry::bounds(mesh.nodes.iter().copied());
    let (size, theme, facets) = ((high - low).norm(), sheet.theme, mesh.facets());
    let w = |node: usize| state.movements[node].x;
    let range = facets
        .iter()
        .flatten()
        .fold((0.0f64, 0.0f64), |(low, high), &node| (low.min(w(node)), high.max(w(node))));
    let depth = (0.35 * crate::mesh::reach(file)).min(0.12 * size);
    let gain = depth / range.1.max(-range.0).max(1e-9);
    let rotation =
        Rotation3::from_axis_angle(&Vector3::x_axis(), turn[1] - std::f64::consts::FRAC_PI_2)
            * Rotation3::from_axis_angle(&Vector3::z_axis(), turn[0]);
    let seen = |p: Point, height: f64| rotation * (p - (low + high) / 2.0).push(height);
    let (middle, zoom) = (
        Point::new(sheet.size.x, sheet.size.y - KEY) / 2.0,
        (sheet.size.x.min(1.45 * (sheet.size.y - KEY)) - 20.0) / size,
    );
    let place = |p: &Vector3<f64>| middle + Point::new(p.x, -p.y) * zoom;

    for support in file.supports.iter().filter(|support| support.is_grounded()) {
        let (a, b) = support.line();
        let corners = [seen(a, 0.0), seen(b, 0.0), seen(b, -1.3 * depth), seen(a, -1.3 * depth)]
            .map(|p| place(&p));
        sheet.fill(corners, theme.concrete);
        sheet.ring(
            &corners,
            theme.muted,
            if matches!(support, Support::Line(_)) { 0.7 } else { 5.0 },
        );
    }
    let nodes: Vec<Vector3<f64>> =
        (0..mesh.nodes.len()).map(|node| seen(mesh.nodes[node], -gain * w(node))).collect();
    let scale = Scale::new(range, units.unit(Kind::Length).1, false, &theme);
    let mut order: Vec<(f64, [usize; 3])> = facets
        .iter()
        .map(|&facet| (facet.iter().map(|&node| nodes[node].z).sum(), facet))
        .collect();
    order = crate::base::numeric::sorted(&order, |facet| facet.0);
    for (_, facet) in order {
        let [a, b, c] = facet.map(|node| nodes[node]);
        let light = (b - a).cross(&(c - a)).normalize().dot(&Vector3::new(-0.3, 0.7, 0.65)).abs();
        // Each facet is drawn a little large, so that no paper shows between them.
        let centre = place(&((a + b + c) / 3.0));
        let corners = facet.map(|node| {
            let p = place(&nodes[node]);
            (p + (p - centre).cap_magnitude(0.9), w(node))
        });
        // The facet takes the colour of its lowest band, and each higher band is painted over it.
        let lowest = corners.iter().map(|corner| corner.1).fold(f64::MAX, f64::min);
        let first = scale.band(lowest);
        for band in first..scale.colours.len() {
            let part = at_least(&corners, if band == first { lowest } else { scale.levels[band] });
            if !part.is_empty() {
                sheet.fill(
                    part,
                    blend(scale.colours[band], RGBAColor(0, 0, 0, 1.0), 0.4 * (1.0 - light)),
                );
            }
        }
    }
    for side in &mesh.boundary {
        sheet.line(side.map(|node| place(&nodes[node])), theme.ink, 1.0);
    }
    sheet.text(
        Point::new(sheet.size.x - 10.0, 14.0),
        format!("Deflection × {}", figures(gain, 2)),
        theme.muted,
        Align::Right,
    );
    scale.key(sheet, "Deflection", Kind::Length, units);
}
