//! The loads that could punch a floor.

use super::Source;
use crate::base::geometry::{self, Point};
use crate::floor::supports::{Kind, Supports};
use crate::floor::thresholds::{CLUSTERS, HEAVY_PATCH, STRIP_WIDTHS};
use crate::model::{Load, ModelFile};

/// The side of the square under a point load that gives no size: EN 1991-1-1, 6.3.1.2(5).
pub const POINT_SIDE: f64 = 50.0;

#[derive(Clone, PartialEq)]
struct PointLoad {
    index: usize,
    value: f64,
    case: usize,
    area: Vec<Point>,
    is_sized: bool,
}

/// A patch or a line load, if it could stress the slab around it to about a tenth of its strength.
pub fn heavy(load: &Load, h: f64) -> Option<(Vec<Point>, f64)> {
    load.concentrated(POINT_SIDE).filter(|(area, force)| {
        !matches!(load, Load::Point { .. })
            && force.abs() >= HEAVY_PATCH * h * (geometry::girth(area) + 2.0 * h)
    })
}

/// The point loads and the small, heavy patches and lines that the slab itself must carry.
fn carried(supports: &Supports) -> Vec<PointLoad> {
    let file = supports.file;
    let one = |(index, load): (usize, &Load)| {
        let h = file.slab.thickness;
        let (area, value) = match load {
            Load::Point { .. } => load.concentrated(POINT_SIDE)?,
            _ => heavy(load, h)?,
        };
        let (low, high) = geometry::bounds(area.iter().copied());
        let at = (low + high) / 2.0;
        if !matches!(load, Load::Point { .. })
            && ((high - low).max() > STRIP_WIDTHS[1] * h || !file.slab.contains(at))
        {
            return None;
        }
        let mut bodies = supports.bodies.iter().filter(|body| body.kind != Kind::Prop);
        let is_supported = bodies
            .any(|body| geometry::signed_distance(at, &body.footprint) <= file.slab.tolerance());
        (value != 0.0 && !is_supported).then_some(PointLoad {
            index,
            value,
            case: load.case_index(),
            area,
            is_sized: matches!(load, Load::Point { size: Some(_), .. }),
        })
    };
    file.loads.iter().enumerate().filter_map(one).collect()
}

/// Chains of loads of one sense, no more than `gap` apart.
fn groups(loads: &[PointLoad], gap: f64) -> Vec<Vec<PointLoad>> {
    let is_near = |a: &PointLoad, b: &PointLoad| {
        let [p, q] = [a, b].map(|load| geometry::bounds(load.area.iter().copied()));
        a.value * b.value > 0.0 && (p.0 - q.1).sup(&(q.0 - p.1)).max() <= gap
    };
    let neighbours: Vec<Vec<usize>> = loads
        .iter()
        .map(|a| (0..loads.len()).filter(|&b| is_near(a, &loads[b])).collect())
        .collect();
    let mut groups = Vec::new();
    for (load, group) in loads.iter().cloned().zip(crate::base::numeric::pieces(&neighbours)) {
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(load);
    }
    groups
}

/// A load, or several together, that has a perimeter of its own.
pub struct PunchingLoad {
    pub name: String,
    pub source: Source,
    /// Convex and anticlockwise.
    pub area: Vec<Point>,
    pub axis: Point,
}

impl PunchingLoad {
    fn force(&self) -> f64 {
        if let Source::Load { forces, .. } = &self.source { forces.iter().sum() } else { 0.0 }
    }
}

/// What acts within the hull of some loads: all of them, and the share of `beside` that lies there.
fn punch(
    file: &ModelFile,
    own: &[PointLoad],
    beside: &[PointLoad],
    is_single: bool,
) -> PunchingLoad {
    let area = geometry::hull(own.iter().flat_map(|load| load.area.clone()).collect());
    let share = |load: &PointLoad| geometry::share_within(&load.area, &area);
    let sum = |case: usize| {
        let of = |load: &PointLoad| load.value * if own.contains(load) { 1.0 } else { share(load) };
        beside.iter().filter(|load| load.case == case).map(of).sum()
    };
    let source = Source::Load {
        forces: (0..file.load_cases().len()).map(sum).collect(),
        is_followed: is_single && own.iter().all(|load| load.is_sized),
    };
    let numbers: Vec<String> = own.iter().map(|load| (load.index + 1).to_string()).collect();
    let axis = (own[0].area[1] - own[0].area[0]).try_normalize(1e-9).filter(|_| own.len() == 1);
    PunchingLoad {
        name: format!("load {}", numbers.join("+")),
        source,
        area,
        axis: axis.unwrap_or(Point::x()),
    }
}

/// Loads that overlap are one load, though each could also punch by itself. Those near each other may
/// punch together, with or without the light ones among them.
pub fn all(supports: &Supports) -> Vec<PunchingLoad> {
    let file = supports.file;
    let (loads, h) = (carried(supports), file.slab.thickness);
    let mut all: Vec<PunchingLoad> = Vec::new();
    let mut add = |new: PunchingLoad| {
        if all
            .iter()
            .all(|known| known.area != new.area || known.force().signum() != new.force().signum())
        {
            all.push(new);
        }
    };
    for group in groups(&loads, 0.0) {
        add(punch(file, &group, &group, true));
        group.chunks(1).for_each(|load| add(punch(file, load, &group, true)));
    }
    for chain in groups(&loads, CLUSTERS[2] * h) {
        let most = chain.iter().map(|load| load.value.abs()).fold(0.0, f64::max);
        let heavy: Vec<PointLoad> =
            chain.iter().filter(|load| load.value.abs() >= most / 5.0).cloned().collect();
        for (members, gap) in
            [&chain, &heavy].into_iter().flat_map(|some| CLUSTERS.map(|gap| (some, gap)))
        {
            groups(members, gap * h)
                .iter()
                .for_each(|group| add(punch(file, group, &chain, false)));
        }
    }
    all
}
