//! The drawings of footfall: the response against pace, and a mode shape.

use crate::analysis::footfall::FootfallMap;
use crate::base::geometry::{self, Point, Segment};
use crate::base::units::{Kind, Units, figures};
use crate::model::{ModelFile, Support};
use crate::plot::canvas::camera::Camera;
use crate::plot::canvas::sheet::{Align, Sheet, faded};
use crate::plot::chart::{Chart, Stroke};
use nalgebra::Rotation3;

/// A mode shape is drawn as a net with about this many lines across the slab's diagonal.
const NET_LINES: f64 = 36.0;

/// The resonant response at a place against the pace, with the impulsive response at the fastest pace.
pub fn against_pace(sheet: &mut Sheet, found: &FootfallMap, at: Point) {
    let mut chart =
        Chart::new(Units::Si, ("Pace", Kind::Frequency), ("Response factor", Kind::Ratio));
    let (points, response) = (found.modal.against_pace(at), &found.modal.responses_at(&[at])[0]);
    let [slowest, fastest] = [points[0].x, points[points.len() - 1].x];
    chart.add("Resonant", points, sheet.theme.accent, Stroke::Solid);
    chart.add(
        "Impulsive",
        [Point::new(fastest, response.impulsive)],
        sheet.theme.second,
        Stroke::Dots,
    );
    // A limit far above would flatten the curve against the axis.
    let limit = found.result.limit.filter(|&limit| limit < 4.0 * response.response);
    chart.limits.extend(limit.map(|limit| (1, limit, "Limit".into())));
    chart.x_start = slowest;
    chart.draw(sheet);
}

/// The lines of a square net, cut to the slab.
fn net(file: &ModelFile) -> Vec<Segment> {
    let (low, high) = geometry::bounds(file.slab.outline.iter().copied());
    let mut lines = Vec::new();
    for axis in 0..2 {
        let count = (NET_LINES * (high - low)[axis] / (high - low).norm()).round().max(2.0);
        for i in 1..count as u32 {
            let (mut from, mut to) = (low, high);
            from[axis] += (high - low)[axis] * f64::from(i) / count;
            to[axis] = from[axis];
            lines.extend(geometry::cut((from, to), file.slab.edges()));
        }
    }
    lines.retain(|(a, b)| file.slab.contains((a + b) / 2.0));
    lines
}

/// One mode in three dimensions, at a share `swing` of its amplitude, from −1 to 1.
pub fn mode_shape(
    sheet: &mut Sheet,
    file: &ModelFile,
    found: &FootfallMap,
    mode: usize,
    swing: f64,
) {
    let (modal, theme) = (&found.modal, sheet.theme);
    let (low, high) = geometry::bounds(file.slab.outline.iter().copied());
    let size = (high - low).norm();
    let height = (0.35 * crate::mesh::reach(file)).clamp(0.04 * size, 0.1 * size);
    let shape = |p: Point| modal.shapes_at(mode..mode + 1, p)[0];
    let gain = swing * height / shape(found.result.modes[mode].at.into());
    let rotation = Rotation3::from_euler_angles(-1.05, 0.0, 0.0)
        * Rotation3::from_euler_angles(0.0, 0.0, -0.5);
    let seen = |p: Point, z: f64| (rotation * p.push(z)).xy();
    let extremes = file.slab.outline.iter().flat_map(|&p| [seen(p, height), seen(p, -height)]);
    let camera = Camera::fit(extremes, Point::new(8.0, 22.0), sheet.size.add_scalar(-8.0));
    let place = |p: Point, z: f64| camera.place(seen(p, z));
    for support in file.supports.iter().filter(|support| support.is_grounded()) {
        let (a, b) = support.line();
        let corners = [place(a, 0.0), place(b, 0.0), place(b, -height), place(a, -height)];
        sheet.fill(corners, theme.concrete);
        sheet.ring(
            &corners,
            theme.muted,
            if matches!(support, Support::Line(_)) { 0.7 } else { 3.0 },
        );
    }
    let deflected = |(a, b): Segment| {
        let count = (2.0 * NET_LINES * (b - a).norm() / size).ceil().max(1.0);
        let points = (0..=count as u32).map(move |i| a.lerp(&b, f64::from(i) / count));
        points.map(|p| place(p, -gain * shape(p))).collect::<Vec<_>>()
    };
    net(file)
        .into_iter()
        .for_each(|line| sheet.line(deflected(line), faded(theme.accent, 0.75), 1.0));
    file.slab.edges().for_each(|edge| sheet.line(deflected(edge), theme.ink, 1.5));
    let title = format!("Mode {}: {} Hz", mode + 1, figures(modal.frequencies[mode], 3));
    sheet.text(Point::new(6.0, 12.0), title, theme.ink, Align::Left);
}
