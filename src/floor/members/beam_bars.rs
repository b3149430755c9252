//! Beams' bars where they act with the slab's: over a column that stands in a wide band.

use crate::base::geometry::{self, Point};
use crate::base::{Direction, Face};
use crate::floor::Structure;
use crate::floor::thresholds::SQUARE;
use crate::model::Layer;
use crate::section::Section;
use crate::standards::Development;

impl Structure<'_> {
    /// The bars of any beam that a place lies in, as layers spread over its web. Their cover is kept.
    fn beam_layers(&self, p: Point) -> Vec<Layer> {
        let mut layers = Vec::new();
        for (support, beam) in
            self.file.beams().filter(|(_, it)| geometry::contains(&it.footprint(), p))
        {
            let Some(span) = self.beams.span_at(&self.supports, support, p) else { continue };
            let along = (beam.to - beam.from).normalize();
            let is_along = |bars: &Direction| {
                bars.axis(self.file.rebar_angle).dot(&along).abs() > SQUARE.cos()
            };
            let Some(direction) = Direction::BOTH.into_iter().find(is_along) else { continue };
            layers.extend(Face::BOTH.into_iter().filter_map(|face| {
                let area = span.steel(beam, face, p, Development::default())? / beam.width;
                Some(Layer::of_area(face.along(direction), area, beam.bar_centre()))
            }));
        }
        layers
    }

    /// The section beside a joint, `h` thick: the slab's developed bars, and those of a band that is drawn as a
    /// beam.
    pub fn section_at_joint(&self, p: Point, h: f64) -> Section {
        let mut layers = self.bars.developed_layers(&self.bars.stack(p, h));
        if h > self.file.slab.thickness_at(p) {
            layers.extend(self.beam_layers(p));
        }
        Section::new(h, &layers)
    }
}
