//! The control perimeters of a floor's joints, and how the shear on each is found.

use super::{Place, Source};
use crate::base::geometry::{self, Point, Segment};
use crate::base::{Face, parallel};
use crate::floor::Structure;
use crate::floor::thresholds::WALL_END;
use crate::punching::perimeter::{Site, Uncovered, length};
use crate::standards::DesignCode;

/// How the shear on a control perimeter is found.
pub enum ShearSource {
    /// It is a concentrated load, which is known without analysis.
    Load,
    /// It is the support's reaction, less the load within this polygon.
    Reaction(Vec<Point>),
    /// It is what crosses these pieces of a perimeter that ends at other supports.
    OpenPerimeter(Vec<Segment>),
}

/// A joint, or the slab outside its drop, where it has a control perimeter.
pub struct ControlPerimeter {
    pub place: Place,
    /// The joint's index among the floor's joints.
    pub joint: usize,
    pub shear_source: ShearSource,
    /// A moment M stresses the perimeter about as much as a shear of M over this lever arm does.
    pub arm: f64,
}

impl Structure<'_> {
    /// `None` where one-way shear is checked instead: across a narrow strip, or close to walls and beams.
    fn shear_source(&self, code: &dyn DesignCode, place: &Place) -> Option<ShearSource> {
        let section = |p, h| self.section_at_joint(p, h);
        let joint = place
            .joint(self.file, Face::Top, &section)
            .or_else(|_| place.joint(self.file, Face::Bottom, &section));
        let rule = joint.map(|joint| code.control_perimeter(&joint));
        let perimeter = rule.and_then(|rule| place.site.perimeter(&rule));
        // A lone column that no clause covers is kept, so that its check is reported as incomplete.
        let is_lone_column =
            matches!(place.source, Source::Column(_) | Source::Prop) && !place.is_framed;
        let is_uncovered_alone =
            |rule| Site { others: Vec::new(), ..place.site.clone() }.perimeter(&rule).is_err();
        if matches!(perimeter, Err(Uncovered::BetweenOppositeEdges))
            && !(is_lone_column && rule.ok().is_none_or(is_uncovered_alone))
        {
            return None;
        }
        match perimeter {
            _ if place.is_load() => Some(ShearSource::Load),
            Ok(found) if found.is_open => (length(&found.pieces)
                >= WALL_END * self.file.slab.thickness)
                .then_some(ShearSource::OpenPerimeter(found.pieces)),
            Ok(found) => {
                let ends = found.whole.iter().flat_map(|&(a, b)| [a, b]);
                let inside = ends.chain(place.site.loaded.iter().copied()).collect();
                Some(ShearSource::Reaction(geometry::hull(inside)))
            }
            Err(_) => Some(ShearSource::Reaction(place.site.loaded.clone())),
        }
    }

    /// One for each joint that can punch, and one more outside each of its drops.
    pub fn control_perimeters(&self, code: &dyn DesignCode) -> Vec<ControlPerimeter> {
        let of_joint = |&(joint, place): &(usize, &Place)| {
            let with_drops = [place.clone()].into_iter().chain(place.drop_panels(self.file, code));
            let perimeter = |place: Place| {
                let arm = (place.site.girth() / 4.0 + 2.0 * self.file.slab.thickness) / 2.0;
                let shear_source = self.shear_source(code, &place)?;
                Some(ControlPerimeter { shear_source, place, joint, arm })
            };
            with_drops.filter_map(perimeter).collect::<Vec<_>>()
        };
        let joints = Vec::from_iter(self.joints.iter().enumerate());
        parallel::map(&joints, of_joint).into_iter().flatten().collect()
    }
}
