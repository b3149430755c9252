//! An area of the plan, which may have holes and several parts.

use super::shapes::{self, Polygon, Region};
use crate::base::geometry::{self, Point, bounds, girth, signed_area, signed_distance};
use crate::base::numeric::largest;

/// In mm: corners that are this close to a straight side are dropped, and so are thinner slivers.
const STRAIGHT: f64 = 0.05;
const SLIVER: f64 = 0.5;

#[derive(Debug, Clone, Default)]
pub struct Area {
    regions: Vec<Region>,
    /// The corners of its bounding box.
    bounds: (Point, Point),
}

impl Area {
    fn new(regions: Vec<Region>) -> Self {
        let is_real =
            |ring: &Polygon| ring.len() > 2 && 2.0 * shapes::area(ring) > SLIVER * girth(ring);
        let cleaned = |region: Region| {
            let mut rings: Region =
                region.iter().map(|ring| shapes::simplified(ring, STRAIGHT)).collect();
            let size: f64 = rings.iter().map(|ring| signed_area(ring)).sum();
            (is_real(rings.first()?) && size > SLIVER * girth(&rings[0])).then_some(())?;
            rings.retain(is_real);
            Some(rings)
        };
        let regions: Vec<Region> = regions.into_iter().filter_map(cleaned).collect();
        Self {
            bounds: bounds(regions.iter().flat_map(|region| region[0].iter().copied())),
            regions,
        }
    }

    /// What is inside an odd number of some loops, whichever way they run.
    pub fn even_odd(loops: &[Polygon]) -> Self {
        Self::new(shapes::even_odd(loops))
    }

    pub fn union<'a>(areas: impl IntoIterator<Item = &'a Self>) -> Self {
        let areas: Vec<&Self> = areas.into_iter().filter(|area| !area.is_empty()).collect();
        match areas[..] {
            [] => Self::default(),
            [only] => only.clone(),
            _ => Self::new(shapes::union(
                &areas.iter().flat_map(|area| area.rings()).collect::<Vec<_>>(),
            )),
        }
    }

    /// Whether its bounding box meets another box.
    pub fn is_near(&self, (low, high): (Point, Point)) -> bool {
        !self.is_empty()
            && (self.bounds.0 - high).max() <= 0.0
            && (low - self.bounds.1).max() <= 0.0
    }

    pub fn common(&self, other: &Self) -> Self {
        match !other.is_empty() && self.is_near(other.bounds) {
            true => Self::new(shapes::common(&self.rings(), &other.rings())),
            false => Self::default(),
        }
    }

    pub fn without(&self, other: &Self) -> Self {
        match !other.is_empty() && self.is_near(other.bounds) {
            true => Self::new(shapes::without(&self.rings(), &other.rings())),
            false => self.clone(),
        }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        !self.common(other).is_empty()
    }

    /// Enlarged all round, with square corners.
    pub fn offset(&self, by: f64) -> Self {
        if self.is_empty() { Self::default() } else { Self::new(shapes::offset(&self.rings(), by)) }
    }

    pub fn is_empty(&self) -> bool {
        self.regions.is_empty()
    }

    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// Its outlines anticlockwise and its holes clockwise.
    pub fn rings(&self) -> Vec<Polygon> {
        self.regions.concat()
    }

    pub fn points(&self) -> impl Iterator<Item = Point> + '_ {
        self.regions.iter().flatten().flatten().copied()
    }

    /// In mm².
    pub fn size(&self) -> f64 {
        self.regions.iter().flatten().map(|ring| signed_area(ring)).sum()
    }

    pub fn perimeter(&self) -> f64 {
        self.regions.iter().flatten().map(|ring| girth(ring)).sum()
    }

    /// The middle of its bounding box.
    pub fn centre(&self) -> Point {
        (self.bounds.0 + self.bounds.1) / 2.0
    }

    /// The centroid of its largest part, or the nearest point of that part if the centroid is outside it.
    pub fn inner_point(&self) -> Point {
        let Some(region) = largest(&self.regions, |region| shapes::area(&region[0])) else {
            return Point::zeros();
        };
        let centroid = geometry::area_and_centroid(&region[0]).1;
        let on_sides = region
            .iter()
            .flat_map(|ring| geometry::sides(ring))
            .map(|it| geometry::nearest_on(centroid, it));
        let nearest = || largest(on_sides, |p| -(p - centroid).norm());
        (self.distance_to(centroid) > 0.0).then(nearest).flatten().unwrap_or(centroid)
    }

    /// Zero for a point that is inside it.
    pub fn distance_to(&self, p: Point) -> f64 {
        let distance = |region: &Region| {
            let holes = region[1..].iter().map(|hole| -signed_distance(p, hole));
            holes.fold(signed_distance(p, &region[0]), f64::max).max(0.0)
        };
        self.regions.iter().map(distance).fold(f64::INFINITY, f64::min)
    }

    /// Whether a point is inside one of its outlines or within `margin` of it, whatever holes it has.
    pub fn outlines_reach(&self, p: Point, margin: f64) -> bool {
        self.is_near((p.add_scalar(-margin), p.add_scalar(margin)))
            && self.regions.iter().any(|region| signed_distance(p, &region[0]) <= margin)
    }
}
