//! The loads that could punch a floor.

use super::floor::is_framed;
use crate::geometry::{self, Point};
use crate::model::{Case, Load, ModelFile};

/// The side of the square under a point load that gives no size: EN 1991-1-1, 6.3.1.2(5).
pub const POINT_SIDE: f64 = 50.0;

#[derive(Clone, PartialEq)]
pub struct PointLoad {
    pub index: usize,
    pub value: f64,
    pub case: Case,
    pub area: Vec<Point>,
    pub is_sized: bool,
}

/// A patch or a line load, if it could stress the slab around it to about a tenth of its strength.
pub fn heavy(load: &Load, h: f64) -> Option<(Vec<Point>, f64)> {
    let girth = |area: &[Point]| geometry::sides(area).map(|(a, b)| (b - a).norm()).sum::<f64>();
    load.concentrated(POINT_SIDE).filter(|(area, force)| {
        !matches!(load, Load::Point { .. }) && force.abs() >= 0.04 * h * (girth(area) + 2.0 * h)
    })
}

/// The point loads and the small, heavy patches and lines that the slab itself must carry, in groups
/// of one sense no more than `gap` apart.
pub fn groups(file: &ModelFile, gap: f64) -> Vec<Vec<PointLoad>> {
    let carried = |(index, load): (usize, &Load)| {
        let h = file.slab.thickness;
        let (area, value) = match load {
            Load::Point { .. } => load.concentrated(POINT_SIDE)?,
            _ => heavy(load, h)?,
        };
        let (low, high) = geometry::bounds(area.iter().copied());
        let at = (low + high) / 2.0;
        if !matches!(load, Load::Point { .. })
            && ((high - low).max() > 12.0 * h || !file.slab.contains(at))
        {
            return None;
        }
        let on_column =
            file.columns().any(|(_, column)| geometry::contains(&column.footprint(), at));
        (value != 0.0 && !on_column && !is_framed(file, at, 0.0)).then_some(PointLoad {
            index,
            value,
            case: load.case(),
            area,
            is_sized: matches!(load, Load::Point { size: Some(_), .. }),
        })
    };
    let loads: Vec<PointLoad> = file.loads.iter().enumerate().filter_map(carried).collect();
    let is_near = |a: &PointLoad, b: &PointLoad| {
        let [p, q] = [a, b].map(|load| geometry::bounds(load.area.iter().copied()));
        a.value * b.value > 0.0 && (p.0 - q.1).sup(&(q.0 - p.1)).max() <= gap
    };
    let neighbours: Vec<Vec<usize>> = loads
        .iter()
        .map(|a| (0..loads.len()).filter(|&b| is_near(a, &loads[b])).collect())
        .collect();
    let mut groups = Vec::new();
    for (load, group) in loads.into_iter().zip(crate::mesh::pieces(&neighbours)) {
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(load);
    }
    groups
}
