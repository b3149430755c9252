//! Finds what lies near a point, a box or a line, with an R-tree.

use crate::base::geometry::{self, Point, Segment, left_of};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, SelectionFunction};

/// An item's bounding box, and its index in the caller's list.
type Entry = GeomWithData<Rectangle<[f64; 2]>, usize>;

/// Boxes are enlarged by this fraction of their size, so that rounding cannot hide what only touches.
const PADDING: f64 = 1e-6;

/// The bounding boxes of some items. A search returns candidates, which the caller then tests exactly.
#[derive(Debug, Clone, Default)]
pub struct SpatialIndex(RTree<Entry>);

fn entry(item: usize, (low, high): (Point, Point), margin: f64) -> Entry {
    let margin = margin + PADDING * (high - low).max();
    let [low, high] = [low.add_scalar(-margin), high.add_scalar(margin)];
    Entry::new(Rectangle::from_corners(low.into(), high.into()), item)
}

/// Selects the boxes that a line passes through, or within `margin` of.
struct Corridor {
    line: Segment,
    margin: f64,
}

impl SelectionFunction<Entry> for Corridor {
    /// A line misses a box only if x, y or its own normal separates them.
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 2]>) -> bool {
        let (low, high) = (Point::from(envelope.lower()), Point::from(envelope.upper()));
        let (half_box, half_line) =
            (((high - low) / 2.0).add_scalar(self.margin), (self.line.1 - self.line.0) / 2.0);
        let (offset, normal) = (self.line.0 + half_line - (low + high) / 2.0, left_of(half_line));
        (offset.abs() - half_box - half_line.abs()).max() <= 0.0
            && offset.dot(&normal).abs() <= half_box.dot(&normal.abs())
    }

    fn should_unpack_leaf(&self, leaf: &Entry) -> bool {
        self.should_unpack_parent(&AABB::from_corners(leaf.geom().lower(), leaf.geom().upper()))
    }
}

fn in_order(found: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut found: Vec<usize> = found.collect();
    found.sort_unstable();
    found.dedup();
    found
}

impl SpatialIndex {
    /// Each item has the lower left and upper right corners of its box. An empty box is never found.
    pub fn of_boxes(boxes: impl IntoIterator<Item = (Point, Point)>) -> Self {
        let boxes = boxes.into_iter().enumerate().filter(|(_, (low, high))| low.x <= high.x);
        Self(RTree::bulk_load(boxes.map(|(item, bounds)| entry(item, bounds, 0.0)).collect()))
    }

    /// A long skew line is divided into several boxes, because a single one would cover many other lines.
    pub fn of_lines(lines: &[Segment]) -> Self {
        let (low, high) = geometry::bounds(lines.iter().flat_map(|&(a, b)| [a, b]));
        let count = lines.len() as f64;
        let mean_length = lines.iter().map(|(a, b)| (b - a).norm()).sum::<f64>() / count;
        let step = ((high - low).max() / count.sqrt()).max(mean_length / 4.0);
        let boxes = |(item, &(a, b)): (usize, &Segment)| {
            let parts = ((b - a).abs().min() / step).ceil().max(1.0);
            let ends = move |i: f64| [i, i + 1.0].map(|i| a.lerp(&b, i / parts));
            (0..parts as u32).map(move |i| entry(item, geometry::bounds(ends(i.into())), 0.0))
        };
        Self(RTree::bulk_load(lines.iter().enumerate().flat_map(boxes).collect()))
    }

    /// Adds an item that covers a line and everything within `margin` of it.
    pub fn insert(&mut self, item: usize, (a, b): Segment, margin: f64) {
        self.0.insert(entry(item, geometry::bounds([a, b]), margin));
    }

    /// The items whose boxes contain a point, in no particular order.
    pub fn at(&self, p: Point) -> impl Iterator<Item = usize> + '_ {
        self.0.locate_all_at_point(p.into()).map(|entry| entry.data)
    }

    /// The items whose boxes overlap a box, in order.
    pub fn within(&self, low: Point, high: Point) -> Vec<usize> {
        let envelope = AABB::from_corners(low.into(), high.into());
        in_order(self.0.locate_in_envelope_intersecting(envelope).map(|entry| entry.data))
    }

    /// The items whose boxes are within `margin` of a line, in order.
    pub fn along(&self, line: Segment, margin: f64) -> Vec<usize> {
        let margin = margin + PADDING * (margin + (line.1 - line.0).amax());
        let found = self.0.locate_with_selection_function(Corridor { line, margin });
        in_order(found.map(|entry| entry.data))
    }
}

/// Polygons, indexed for finding those that contain a point.
pub struct Regions {
    polygons: Vec<Vec<Point>>,
    index: SpatialIndex,
}

impl Regions {
    pub fn new(polygons: impl IntoIterator<Item = Vec<Point>>) -> Self {
        let polygons: Vec<Vec<Point>> = polygons.into_iter().collect();
        let boxes = polygons.iter().map(|polygon| geometry::bounds(polygon.iter().copied()));
        Self { index: SpatialIndex::of_boxes(boxes), polygons }
    }

    /// The indices of the polygons that contain a point, in order.
    pub fn holding(&self, p: Point) -> impl DoubleEndedIterator<Item = usize> + Clone {
        in_order(self.index.at(p).filter(|&i| geometry::contains(&self.polygons[i], p))).into_iter()
    }
}

#[test]
fn a_search_along_a_line_misses_nothing_that_is_near_it() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut point = || Point::new(random.f64(), random.f64()) * 1e4;
    let lines: Vec<Segment> =
        (0..200).map(|_| (point(), point() / 8.0)).map(|(a, d)| (a, a + d)).collect();
    let index = SpatialIndex::of_lines(&lines);
    for (a, b) in (0..50).map(|_| (point(), point())) {
        let found = index.along((a, b), 100.0);
        let is_near = |&i: &usize| geometry::gap(&[a, b], &[lines[i].0, lines[i].1]) <= 100.0;
        assert!((0..lines.len()).filter(is_near).all(|i| found.contains(&i)));
        assert!(found.len() < lines.len() / 2);
    }
}
