//! What a model's parts look like on the plan.

use crate::base::geometry::{self, IN_LINE, Point, Segment, contains, sides, signed_distance};
use crate::base::units::bar_area;
use crate::base::{Face, numeric};
use crate::model::format::{
    Beam, BeamBars, Column, Layer, Load, ModelFile, Restraint, Slab, Support, Wall,
};
use std::f64::consts::PI;

/// A pressure in MPa, above that of any ordinary floor.
const HEAVY: f64 = 0.02;

impl Slab {
    /// The outline and then each opening.
    pub fn rings(&self) -> impl Iterator<Item = &Vec<Point>> + Clone {
        std::iter::once(&self.outline).chain(&self.openings)
    }

    /// The sides of the outline and of the openings.
    pub fn edges(&self) -> impl Iterator<Item = Segment> + Clone {
        self.rings().flat_map(|ring| sides(ring))
    }

    pub fn contains(&self, p: Point) -> bool {
        contains(&self.outline, p) && !self.openings.iter().any(|opening| contains(opening, p))
    }

    /// The distance to the nearest edge, negative on the slab.
    pub fn signed_distance(&self, p: Point) -> f64 {
        let beyond_openings = self.openings.iter().map(|opening| -signed_distance(p, opening));
        beyond_openings.fold(signed_distance(p, &self.outline), f64::max)
    }

    pub fn thickness_at(&self, p: Point) -> f64 {
        let zone = self.zones.iter().rfind(|zone| contains(&zone.polygon, p));
        zone.map_or(self.thickness, |zone| zone.thickness)
    }

    /// The side of a square with the outline's area.
    pub fn size(&self) -> f64 {
        geometry::signed_area(&self.outline).abs().sqrt()
    }

    /// How far off the slab a support or load may be drawn and still count as on it.
    pub fn tolerance(&self) -> f64 {
        (self.size() / 1000.0).min(5.0)
    }
}

impl Layer {
    /// Bars of no given size all over the slab, whose centres lie `offset` from their face.
    pub fn of_area(way: crate::base::Way, area: f64, offset: f64) -> Self {
        Self {
            face: way.face,
            direction: way.direction,
            area: Some(area),
            cover: Some(offset),
            diameter: None,
            spacing: None,
            count: None,
            depth: None,
            polygon: None,
            over: None,
            reach: None,
            spread: None,
            fabric: None,
            locked: false,
        }
    }

    pub fn covers(&self, p: Point) -> bool {
        self.polygon.as_ref().is_none_or(|polygon| contains(polygon, p))
    }

    /// Steel area in mm²/mm.
    pub fn area_per_width(&self) -> f64 {
        match (self.area, self.diameter, self.spacing) {
            (Some(area), ..) => area,
            (_, Some(diameter), Some(spacing)) => bar_area(diameter) / spacing,
            _ => 0.0,
        }
    }

    /// From the top face to the bars' centre, where the slab has this thickness.
    pub fn depth_in(&self, thickness: f64) -> f64 {
        let offset = self.cover.unwrap_or(0.0) + self.diameter.unwrap_or(0.0) / 2.0;
        self.depth.unwrap_or(match self.face {
            Face::Top => offset,
            Face::Bottom => thickness - offset,
        })
    }
}

impl Column {
    /// The sides of the box around the column, in its own axes.
    pub fn sides(&self) -> Point {
        self.size.unwrap_or(Point::repeat(self.diameter.unwrap_or(0.0)))
    }

    pub fn footprint(&self) -> Vec<Point> {
        match self.diameter {
            Some(diameter) => geometry::circle(self.at, diameter, 12),
            None => geometry::rectangle(self.at, self.sides(), self.angle),
        }
    }

    /// Second moments of area for a slope along the column's own x and y.
    pub fn inertias(&self) -> Point {
        let side = self.sides();
        let shape = if self.diameter.is_some() { PI / 64.0 } else { 1.0 / 12.0 };
        side.component_mul(&side) * side.x * side.y * shape
    }
}

/// The width in mm assumed for a wall or a prop of no given size, unless the slab is thinner.
const NOMINAL_WIDTH: f64 = 200.0;

impl Slab {
    /// Supports of no given size that are closer than this are taken to touch.
    pub fn nominal_width(&self) -> f64 {
        self.thickness.min(NOMINAL_WIDTH)
    }
}

impl Wall {
    /// Its thickness, or a nominal one, for judging what it touches.
    pub fn width(&self, slab: &Slab) -> f64 {
        self.thickness.unwrap_or(slab.nominal_width())
    }
}

impl BeamBars {
    pub fn area(&self) -> f64 {
        self.count * bar_area(self.diameter)
    }
}

impl Beam {
    /// From a face to the centre of its bars.
    pub fn bar_centre(&self) -> f64 {
        self.bar_offset.unwrap_or(50.0f64.min(self.depth / 4.0))
    }

    /// All of a face's bars, if they are given by count and size.
    pub fn bars(&self, face: Face) -> Option<&BeamBars> {
        match face {
            Face::Bottom => self.bottom_bars.as_ref(),
            Face::Top => self.top_bars.as_ref(),
        }
    }

    /// The area of all of a face's bars, however it is given.
    pub fn steel(&self, face: Face) -> Option<f64> {
        let area = if face == Face::Bottom { self.bottom_area } else { self.top_area };
        area.or(self.bars(face).map(BeamBars::area))
    }

    pub fn line(&self) -> Segment {
        (self.from, self.to)
    }

    pub fn footprint(&self) -> Vec<Point> {
        let along = self.to - self.from;
        let size = Point::new(along.norm(), self.width);
        geometry::rectangle((self.from + self.to) / 2.0, size, along.y.atan2(along.x))
    }
}

impl Support {
    fn name(&self) -> Option<&String> {
        match self {
            Self::Line(wall) => wall.name.as_ref(),
            Self::Point(prop) => prop.name.as_ref(),
            Self::Column(column) => column.name.as_ref(),
            Self::Beam(beam) => beam.name.as_ref(),
        }
    }

    /// The line along which it meets the slab; of no length for a point or a column.
    pub fn line(&self) -> Segment {
        match self {
            Self::Line(wall) => (wall.from, wall.to),
            Self::Beam(beam) => beam.line(),
            Self::Point(prop) => (prop.at, prop.at),
            Self::Column(column) => (column.at, column.at),
        }
    }

    pub fn restraint(&self) -> Option<Restraint> {
        if let Self::Line(wall) = self { Some(wall.kind) } else { None }
    }

    /// Whether the user confirms that it can hold the slab down.
    pub fn is_tied(&self) -> bool {
        match self {
            Self::Line(wall) => wall.tied,
            Self::Point(prop) => prop.tied,
            Self::Column(column) => column.tied,
            Self::Beam(_) => false,
        }
    }

    /// Whether it carries load to the ground: beams and lines of symmetry do not.
    pub fn is_grounded(&self) -> bool {
        !matches!(self, Self::Beam(_)) && self.restraint() != Some(Restraint::Symmetry)
    }
}

impl Load {
    /// The area that a load acts on and its total force, unless it is spread more thinly than
    /// [`HEAVY`]. A point or a line is `least` wide.
    pub fn concentrated(&self, least: f64) -> Option<(Vec<Point>, f64)> {
        match *self {
            Self::Point { value, at, size, .. } => {
                Some((geometry::rectangle(at, size.unwrap_or(Point::repeat(least)), 0.0), value))
            }
            Self::Line { value, from, to, .. } => {
                let along = to - from;
                let size = Point::new(along.norm(), least);
                let area = geometry::rectangle((from + to) / 2.0, size, along.y.atan2(along.x));
                Some((area, value * size.x))
            }
            Self::Area { value, polygon: Some(ref polygon), .. } if value.abs() >= HEAVY => {
                Some((polygon.clone(), value * geometry::signed_area(polygon).abs()))
            }
            _ => None,
        }
    }

    /// Whether it pushes the slab up.
    pub fn is_upward(&self) -> bool {
        matches!(self, Self::Area { value, .. } | Self::Point { value, .. } | Self::Line { value, .. } if *value < 0.0)
    }
}

impl ModelFile {
    /// Whether the loads of one case, acting together, push the slab up anywhere.
    pub fn case_lifts(&self, case: usize) -> bool {
        let loads = || self.loads.iter().filter(move |load| load.case_index() == case);
        let pressure = |p: Point| -> f64 {
            let of = |load: &Load| match load {
                Load::Area { value, polygon, .. }
                    if polygon.as_ref().is_none_or(|it| geometry::contains(it, p)) =>
                {
                    *value
                }
                _ => 0.0,
            };
            loads().map(of).sum()
        };
        // Areas of uniform pressure meet at the corners of the loads and of the slab, so it is enough to look round those.
        let outlines = loads().filter_map(|load| match load {
            Load::Area { polygon, .. } => polygon.as_ref(),
            _ => None,
        });
        let corners = outlines.chain([&self.slab.outline]).flatten();
        let around = |&corner: &Point| {
            (0..16).map(move |i| corner + geometry::heading(0.1 + 0.39 * f64::from(i)))
        };
        loads().any(|load| load.is_upward() && !matches!(load, Load::Area { .. }))
            || corners.flat_map(around).any(|p| self.slab.contains(p) && pressure(p) < -1e-12)
    }

    /// Whether the analysis has unknowns in the slab's plane.
    pub fn has_membrane(&self) -> bool {
        self.analysis.method == crate::model::format::Method::Layered
            && self.analysis.membrane != crate::model::format::Membrane::None
    }

    /// A support's own name, or one made from its type and its number among those of that type.
    pub fn support_name(&self, index: usize) -> String {
        let support = &self.supports[index];
        let letter = match support {
            Support::Line(_) => "W",
            Support::Point(_) => "P",
            Support::Column(_) => "C",
            Support::Beam(_) => "B",
        };
        let alike =
            |other: &&Support| std::mem::discriminant(*other) == std::mem::discriminant(support);
        let name = support.name().cloned().filter(|name| !name.trim().is_empty());
        name.unwrap_or_else(|| {
            let usual = format!("{letter}{}", self.supports[..=index].iter().filter(alike).count());
            // A grid of columns has a B1 and a C1 of its own.
            let is_taken = self.supports.iter().any(|other| other.name() == Some(&usual));
            if is_taken { usual + "a" } else { usual }
        })
    }

    /// The walls and lines of symmetry, each with its index among the supports.
    pub fn walls(&self) -> impl Iterator<Item = (usize, &Wall)> {
        self.supports.iter().enumerate().filter_map(|(index, support)| match support {
            Support::Line(wall) => Some((index, wall)),
            _ => None,
        })
    }

    /// Each support's line. For a wall, the line is extended through any collinear walls of the same
    /// kind that it meets end to end.
    pub fn straight_runs(&self) -> Vec<Segment> {
        let mut runs: Vec<Segment> = self.supports.iter().map(Support::line).collect();
        let (walls, tolerance): (Vec<_>, _) = (self.walls().collect(), self.slab.tolerance());
        let along = |wall: &Wall| (wall.to - wall.from).normalize();
        let continues = |a: &Wall, b: &Wall| {
            let meets = |p: Point| (p - b.from).norm().min((p - b.to).norm()) <= tolerance;
            a.kind == b.kind
                && (meets(a.from) || meets(a.to))
                && along(a).perp(&along(b)).abs() < IN_LINE
        };
        for group in numeric::groups(walls.len(), |i, j| continues(walls[i].1, walls[j].1)) {
            let ends = || group.iter().flat_map(|&i| [walls[i].1.from, walls[i].1.to]);
            let first = walls[group[0]].1;
            let station = |p: &Point| (p - first.from).dot(&along(first));
            let run = numeric::smallest(ends(), station).zip(numeric::largest(ends(), station));
            group.iter().for_each(|&i| runs[walls[i].0] = run.unwrap_or_default());
        }
        runs
    }

    /// The columns, each with its index among the supports.
    pub fn columns(&self) -> impl Iterator<Item = (usize, &Column)> {
        self.supports.iter().enumerate().filter_map(|(index, support)| match support {
            Support::Column(column) => Some((index, column)),
            _ => None,
        })
    }

    /// The beams, each with its index among the supports.
    pub fn beams(&self) -> impl Iterator<Item = (usize, &Beam)> {
        self.supports.iter().enumerate().filter_map(|(index, support)| match support {
            Support::Beam(beam) => Some((index, beam)),
            _ => None,
        })
    }

    /// The places where moments grow without limit as the mesh is refined: loads and supports of
    /// no size, and the corners of columns.
    pub fn singular_points(&self) -> Vec<Point> {
        let props = self.supports.iter().filter_map(|support| match support {
            Support::Point(prop) => Some(prop.at),
            _ => None,
        });
        let loads = self.loads.iter().filter_map(|load| match load {
            Load::Point { at, size: None, .. } => Some(*at),
            _ => None,
        });
        let corners = self
            .columns()
            .filter(|(_, column)| column.size.is_some())
            .flat_map(|(_, column)| column.footprint());
        props.chain(loads).chain(corners).collect()
    }
}
