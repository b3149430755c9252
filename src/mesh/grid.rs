//! The rectangular grid that Roberts's method runs on.

use super::Cells;
use crate::base::geometry::{self, Point};
use crate::base::{Diagnostic, Refusal};
use crate::model::{ModelFile, Restraint, Support};

/// The method solves once for each event at each point, so its time grows with the cube of this.
const MOST_ELEMENTS: usize = 1024;

/// Six elements across the slab, as in Roberts's report.
pub fn default_size(model: &ModelFile) -> f64 {
    let (low, high) = geometry::bounds(model.slab.outline.iter().copied());
    ((high - low).min() / 6.0).max((high - low).max() / 16.0)
}

pub fn cells(model: &ModelFile, size: f64) -> Result<Cells, Refusal> {
    let (low, high) = geometry::bounds(model.slab.outline.iter().copied());
    check_scope(model, low, high)?;
    let tolerance = 2.0 * model.slab.tolerance();
    // Grid lines pass through every support, and divide what lies between evenly.
    let gaps = [0, 1].map(|axis| {
        let ends = model.supports.iter().map(Support::line).flat_map(|(a, b)| [a[axis], b[axis]]);
        let mut grid_lines: Vec<f64> =
            ends.filter(|&x| x > low[axis] + tolerance && x < high[axis] - tolerance).collect();
        grid_lines.extend([low[axis], high[axis]]);
        grid_lines = crate::base::numeric::sorted(&grid_lines, |&x| x);
        grid_lines.dedup_by(|a, b| *a - *b < tolerance);
        let gap =
            |pair: &[f64]| (pair[0], pair[1], ((pair[1] - pair[0]) / size - 1e-3).ceil().max(1.0));
        grid_lines.windows(2).map(gap).collect::<Vec<_>>()
    });
    let count: f64 = gaps.iter().map(|gaps| gaps.iter().map(|gap| gap.2).sum::<f64>()).product();
    if count > MOST_ELEMENTS as f64 {
        return Err(super::too_fine(size, count, MOST_ELEMENTS));
    }
    let [xs, ys] = [0, 1].map(|axis| {
        let divide = |&(a, b, count): &(f64, f64, f64)| {
            (0..count as u32).map(move |i| a + (b - a) * f64::from(i) / count)
        };
        gaps[axis].iter().flat_map(divide).chain([high[axis]]).collect::<Vec<f64>>()
    });

    let corners: Vec<Point> =
        ys.iter().flat_map(|&y| xs.iter().map(move |&x| Point::new(x, y))).collect();
    let n = xs.len();
    let cell = |first: usize| vec![first, first + 1, first + n + 1, first + n];
    let cells = (0..ys.len() - 1).flat_map(|j| (0..n - 1).map(move |i| cell(j * n + i))).collect();
    let along = |support: &Support| {
        let on = |&i: &usize| geometry::distance_to(corners[i], support.line()) < 1.5 * tolerance;
        let nodes: Vec<usize> = (0..corners.len()).filter(on).collect();
        nodes.windows(2).map(|pair| [pair[0], pair[1]]).collect()
    };
    let lines = model.supports.iter().map(along).collect();
    Ok(Cells { corners, cells, lines, load_lines: Vec::new() })
}

fn check_scope(model: &ModelFile, low: Point, high: Point) -> Result<(), Refusal> {
    let slab = &model.slab;
    let mut errors = Vec::new();
    let mut require = |allowed: bool, field: String, what: &str| {
        let message = format!("Roberts's method, as published, does not cover {what}");
        errors.extend((!allowed).then(|| {
            Diagnostic::new("out_of_scope", field, message, "choose the effective method")
        }));
    };
    // A joint has almost no area, so it is detected by its corners, which lie inside the bounding box.
    let is_on_box = |p: &Point| (p - low).inf(&(high - p)).min() <= slab.tolerance();
    let is_rectangle = slab.size().powi(2) > (1.0 - 1e-4) * (high - low).product()
        && slab.outline.iter().all(is_on_box);
    require(is_rectangle, "slab.outline".into(), "shapes other than a rectangle along x and y");
    require(slab.openings.is_empty(), "slab.openings".into(), "openings");
    require(slab.zones.is_empty(), "slab.zones".into(), "changes of thickness");
    require(model.rebar_angle == 0.0, "rebar_angle".into(), "turned bars");
    for (i, support) in model.supports.iter().enumerate() {
        let (field, (a, b)) = (format!("supports[{i}]"), support.line());
        match support {
            Support::Column(_) | Support::Beam(_) => require(false, field, "columns or beams"),
            _ if support.restraint() == Some(Restraint::Bearing) => {
                require(false, field, "edges that lift off")
            }
            Support::Line(wall) if wall.height.is_some() => {
                require(false, field + ".height", "walls with a height, which act as springs")
            }
            _ => require((a - b).abs().min() <= slab.tolerance(), field, "skew supports"),
        }
    }
    Refusal::if_any(errors)
}
