//! One face's cracking as a smooth field, and the spacing that its bars give the cracks.

use crate::base::geometry::{self, Point};
use crate::base::numeric::{in_axes, principal, smallest};
use crate::laws::Stage;
use crate::mesh::Mesh;
use crate::model::ModelFile;
use crate::plot::plan::Result;
use crate::section::Section;
use crate::standards::basis::Basis;
use crate::standards::{CrackedBars, Working};
use nalgebra::Vector6;

/// The codes' crack spacing is a characteristic one, about this many times the mean.
const OVER_MEAN: f64 = 1.7;
/// Where a face has no bars, cracks are drawn this many thicknesses apart.
const BARE: f64 = 4.0;

/// A place in an element, by the shape functions of its nodes there.
#[derive(Clone, Copy)]
pub struct Place {
    pub at: Point,
    pub element: usize,
    local: Point,
}

impl Place {
    /// `None` off the slab, and inside a column. `near` is tried first.
    pub fn find(mesh: &Mesh, at: Point, near: usize) -> Option<Self> {
        let is_free = |element: usize| mesh.elements[element].column.is_none();
        let is_near = is_free(near) && mesh.shape.holds(mesh.local(near, at));
        let element = if is_near { near } else { mesh.holder(at, is_free)? };
        Some(Self { at, element, local: mesh.local(element, at) })
    }
}

/// What the bars of an element's face make of a crack.
#[derive(Clone, Copy)]
pub struct Bars {
    /// The mean spacing of cracks across the bars' x and y.
    spacings: [f64; 2],
    /// From the neutral axis to the bars.
    arm: f64,
    angle: f64,
}

impl Bars {
    fn new(section: &Section, face: usize, basis: &Basis, angle: f64) -> Self {
        let [x, y] = [0, 1].map(|direction| {
            let strip = section.strip(2 * face + direction);
            let Some(d) = strip.effective_depth() else { return (BARE * strip.h, strip.h) };
            let (h, area, x) =
                (strip.h, strip.area(), strip.cracked(basis.materials.modular_ratio()).x);
            let given = strip.own_bars().find_map(|bars| bars.diameter);
            let diameter = given.unwrap_or((h / 10.0).min(12.0));
            let (spacing, cover) =
                (crate::base::units::bar_area(diameter) / area, h - d - diameter / 2.0);
            let (cover, stress) = (cover.max(0.0), basis.materials.steel.fy / 2.0);
            let bars = CrackedBars { h, d, x, area, diameter, spacing, cover, stress };
            let widest = basis.design.crack(&bars, &mut Working::default()).0;
            ((widest / OVER_MEAN).clamp(h / 4.0, BARE * h), d - x)
        });
        Self { spacings: [x.0, y.0], arm: x.1.min(y.1), angle }
    }

    /// For each element.
    pub fn all(file: &ModelFile, mesh: &Mesh, face: usize, basis: &Basis) -> Vec<Self> {
        let centre = |element| geometry::mean(&mesh.corners_of(element));
        let sections: crate::section::Sections =
            (0..mesh.elements.len()).map(|element| Section::at(file, centre(element))).collect();
        let distinct: Vec<Self> =
            sections.distinct.iter().map(|s| Self::new(s, face, basis, file.rebar_angle)).collect();
        sections.index.iter().map(|&index| distinct[index]).collect()
    }

    /// The mean spacing of cracks that run along a unit vector.
    pub fn spacing(&self, along: Point) -> f64 {
        crate::codes::ec2::sr_max_skew(normal_of(along) - self.angle, self.spacings)
    }

    /// The characteristic width of such a crack, from the curvature that it adds.
    pub fn width(&self, along: Point, opening: f64) -> f64 {
        OVER_MEAN * self.spacing(along) * opening * self.arm
    }
}

pub fn normal_of(along: Point) -> f64 {
    along.y.atan2(along.x) + std::f64::consts::FRAC_PI_2
}

/// At each node: the tensor of the curvature that cracks add, the share of the points around that
/// have cracked, and the shares in which the bars' x and y have yielded.
pub struct Field<'a> {
    mesh: &'a Mesh,
    nodes: Vec<Vector6<f64>>,
}

/// The field at a place.
pub struct Sample(Vector6<f64>);

impl<'a> Field<'a> {
    pub fn new(&Result { mesh, state, widths, .. }: &Result<'a>, face: usize) -> Self {
        let value = |element: usize, point: usize| {
            let condition = &state.points[point];
            let has_width = widths.is_some_and(|widths| widths[face][element] > 0.0);
            let mut opening = condition.opening[face].map(f64::from);
            // Another pattern of load, or an earlier stage, has cracked it.
            if opening[0] + opening[1] <= 0.0 {
                let (.., angle) =
                    principal(condition.moment().map(|m| if face == 0 { m } else { -m }));
                opening = in_axes([1e-12, 0.0, 0.0], -angle);
            }
            let is_cracked = has_width || condition.face_stage(face) > Stage::Uncracked;
            let [x, y] = [0, 1].map(|i| f64::from(condition.stage[2 * face + i] == Stage::Yielded));
            Vector6::new(opening[0], opening[1], opening[2], f64::from(is_cracked), x, y)
        };
        let mut sums = vec![(Vector6::zeros(), 0.0f64); mesh.nodes.len()];
        for element in mesh.flexible() {
            for &node in mesh.rim_of(element) {
                let distance =
                    |&point: &usize| (mesh.point(point).0 - mesh.nodes[node]).norm_squared();
                if let Some(point) = smallest(mesh.points_of(element), distance) {
                    sums[node] = (sums[node].0 + value(element, point), sums[node].1 + 1.0);
                }
            }
        }
        Self { mesh, nodes: sums.iter().map(|(sum, count)| sum / count.max(1.0)).collect() }
    }

    pub fn at(&self, place: &Place) -> Sample {
        let shares = self.mesh.shape.values(place.local);
        let nodes = self.mesh.rim_of(place.element).iter().zip(shares);
        // Without their negative lobes, the shape functions invent no peak and no reversal.
        let (sum, total) = nodes.fold((Vector6::zeros(), 0.0), |(sum, total), (&node, share)| {
            (sum + self.nodes[node] * share.max(0.0), total + share.max(0.0))
        });
        Sample(sum / total)
    }
}

impl Sample {
    /// The two openings, larger first, and the angle across the larger.
    pub fn principal(&self) -> (f64, f64, f64) {
        principal([self.0[0], self.0[1], self.0[2]])
    }

    /// The opening of a crack that runs along a unit vector, if there is such a crack.
    pub fn opening(&self, along: Point) -> Option<f64> {
        let opening = in_axes([self.0[0], self.0[1], self.0[2]], normal_of(along))[0];
        // Cracks cross the widest only where the face has opened well in both directions.
        (self.0[3] > 0.45 && opening > 0.3 * self.principal().0).then_some(opening)
    }

    /// Whether the bars that cross such a crack have yielded. `angle` is that of the bars' x.
    pub fn has_yielded(&self, along: Point, angle: f64) -> bool {
        let share = (normal_of(along) - angle).cos().powi(2);
        (share > 0.25 && self.0[4] > 0.5) || (share < 0.75 && self.0[5] > 0.5)
    }
}
