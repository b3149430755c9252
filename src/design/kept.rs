//! The file's bars that a design leaves in place. New bars are laid beside them.

use super::arrangement::Rect;
use super::stock::Bars;
use super::zones::BarAxes;
use crate::base::geometry::{self, Point};
use crate::base::{Face, Way};
use crate::floor::members::bars::ASSUMED_DIAMETER;
use crate::model::{Layer, ModelFile};

/// Bars that give only their area are taken to be this far apart, mm.
const ASSUMED_SPACING: f64 = 200.0;

pub struct KeptBars<'a> {
    file: &'a ModelFile,
    layers: Vec<&'a Layer>,
}

impl<'a> KeptBars<'a> {
    pub fn new(file: &'a ModelFile, is_kept: impl Fn(&Layer) -> bool) -> Self {
        let layers = file.rebar.iter().filter(|it| is_kept(it) && it.area_per_width() > 0.0);
        Self { file, layers: layers.collect() }
    }

    fn of(&self, way: Way) -> impl Iterator<Item = &'a Layer> {
        self.layers.iter().copied().filter(move |layer| layer.face.along(layer.direction) == way)
    }

    /// The kept mat of one face and direction, whose spacing new bars must match.
    pub fn mat(&self, way: Way) -> Option<Bars> {
        let layer = self.of(way).find(|layer| layer.polygon.is_none())?;
        let diameter = layer.diameter.unwrap_or(ASSUMED_DIAMETER);
        Some(Bars { diameter, spacing: layer.spacing.unwrap_or(ASSUMED_SPACING) })
    }

    /// The area of fully anchored steel per unit width, averaged across a rectangle.
    pub fn provides(&self, axes: &BarAxes, rect: Rect) -> f64 {
        let share = |layer: &Layer| {
            if layer.polygon.is_none() {
                return 1.0;
            }
            let beyond = axes.development(layer.diameter.unwrap_or(ASSUMED_DIAMETER), rect)
                - self.file.slab.thickness / 2.0;
            let is_developed = |p: &Point| {
                let ends = [rect.low.x - beyond, rect.high.x + beyond]
                    .map(|x| axes.on_plan(Point::new(x, p.y)));
                layer.covers(axes.on_plan(*p))
                    && ends.iter().all(|&end| layer.covers(end) || !self.file.slab.contains(end))
            };
            let across = [rect.low.y, rect.high.y].map(|y| Point::new(rect.centre().x, y));
            let places: Vec<Point> = geometry::spread(across.into(), rect.size().y / 9.5).collect();
            places.iter().filter(|p| is_developed(p)).count() as f64 / places.len() as f64
        };
        self.of(axes.way).map(|layer| layer.area_per_width() * share(layer)).sum()
    }

    /// The distances from the slab's face to the near side and the far side of the kept bars in one direction.
    pub fn levels(&self, way: Way) -> Option<(f64, f64)> {
        let h = self.file.slab.thickness;
        let level = |layer: &Layer| {
            let (depth, size) = (layer.depth_in(h), layer.diameter.unwrap_or(ASSUMED_DIAMETER));
            let centre = if way.face == Face::Top { depth } else { h - depth };
            (centre - size / 2.0, centre + size / 2.0)
        };
        self.of(way).map(level).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }
}
