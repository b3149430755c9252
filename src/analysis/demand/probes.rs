//! Reading a solved slab's forces at every section, beam and joint. Only these totals are kept, and never
//! the whole field.

use super::{BeamForces, FloorForces, JointForces, SectionForces};
use crate::analysis::Floor;
use crate::base::geometry::{self, Point, Segment, left_of};
use crate::base::numeric::in_axes;
use crate::floor::joints::Source;
use crate::floor::joints::perimeters::{ControlPerimeter, ShearSource};
use crate::floor::sections::stations::Station;
use crate::floor::sections::{DesignSection, Sections};
use crate::plate::cut::Cut;
use crate::plate::loads::{Loading, carried};
use crate::plate::tractions::{Topology, Tractions};
use crate::plate::{Plate, State};
use crate::punching::perimeter::length;
use nalgebra::Vector3;

struct SectionProbe {
    cut: Cut,
    /// From the cut's normal to the axes in which its moments are wanted.
    angle: f64,
}

struct BeamProbe {
    cut: Cut,
    /// Across a canopy that the beam holds by torsion, centred on the beam's axis.
    canopy: Option<Cut>,
}

enum JointProbe {
    /// A concentrated load is known without analysis.
    Load,
    /// `scale` is the whole perimeter over the part of it on this side of any lines of symmetry.
    OpenPerimeter {
        cuts: Vec<Cut>,
        scale: f64,
    },
    Reaction(ReactionProbe),
}

/// A column's or a pier's reaction, less the load that never crosses its perimeter.
struct ReactionProbe {
    /// The support's index, if it is a column.
    column: Option<usize>,
    /// A pier's nodes: each an element, the node's number in it, and its offset from the pier's centre.
    pier_nodes: Vec<(usize, usize, Point)>,
    /// Elements, each with its area inside the perimeter.
    inside: Vec<(usize, f64)>,
}

pub struct Probes {
    topology: Topology,
    bending: Vec<SectionProbe>,
    shear: Vec<SectionProbe>,
    beams: Vec<BeamProbe>,
    joints: Vec<JointProbe>,
}

impl SectionProbe {
    fn square_to(plate: &Plate, line: Segment) -> Self {
        Self { cut: Cut::new(plate, line, |_| false), angle: 0.0 }
    }

    fn along_bars(floor: &Floor, section: &DesignSection) -> Self {
        let normal = -left_of(section.line.1 - section.line.0);
        let bars = section.direction.axis(floor.file.rebar_angle);
        let angle = normal.perp(&bars).atan2(normal.dot(&bars));
        Self { angle, ..Self::square_to(&floor.plate, section.line) }
    }

    fn read(&self, plate: &Plate, tractions: &Tractions) -> SectionForces {
        let totals = self.cut.totals(plate, tractions);
        let [moment, moment_across, twist] =
            in_axes([totals.moment, totals.along, totals.twist], self.angle);
        SectionForces { moment, moment_across, twist, shear: totals.shear, axial: 0.0 }
    }
}

impl BeamProbe {
    fn new(floor: &Floor, station: &Station) -> Self {
        let span = &floor.structure.beams.spans[station.span];
        let body = &floor.structure.supports.bodies[span.body];
        let cut = |line| Cut::new(&floor.plate, line, |support| body.members.contains(&support));
        let canopy = span.canopy.map(|reach| cut((station.at - reach, station.at + reach)));
        Self { cut: cut(station.line), canopy }
    }

    fn read(&self, plate: &Plate, tractions: &Tractions) -> BeamForces {
        let totals = self.cut.totals(plate, tractions);
        // By statics, the beam takes the whole torque of a canopy.
        let of_canopy = self.canopy.as_ref().map(|cut| cut.totals(plate, tractions).torque);
        let torque = of_canopy.unwrap_or(totals.beam_torque);
        BeamForces { moment: totals.moment, torque, shear: totals.shear }
    }
}

impl ReactionProbe {
    fn new(floor: &Floor, perimeter: &ControlPerimeter, inside: &[Point]) -> Self {
        let (mesh, place) = (floor.mesh(), &perimeter.place);
        let column = if let Source::Column(index) = place.source { Some(index) } else { None };
        let (low, high) = geometry::bounds(inside.iter().copied());
        let near = mesh.elements_in(low, high);
        let seats = if column.is_none() { floor.plate.seats() } else { Vec::new() };
        let is_on_pier = |node: &usize| place.members.iter().any(|&i| seats[i].contains(node));
        let pier_nodes = near.iter().filter(|_| column.is_none()).flat_map(|&e| {
            let own = mesh.rim_of(e).iter().enumerate().filter(|(_, node)| is_on_pier(node));
            own.map(move |(i, &node)| (e, i, mesh.nodes[node] - place.site.centre))
        });
        let area = |e: usize| geometry::signed_area(&geometry::clip(inside, &mesh.corners_of(e)));
        let inside = near.iter().map(|&e| (e, area(e))).filter(|&(_, area)| area > 0.0).collect();
        Self { column, pier_nodes: pier_nodes.collect(), inside }
    }

    fn read(&self, plate: &Plate, tractions: &Tractions, state: &State) -> JointForces {
        let of_node = |&(element, i, offset): &(usize, usize, Point)| {
            -carried(tractions.on_node(element, i), offset)
        };
        let reaction: Vector3<f64> = match self.column {
            Some(index) => state.reactions[index],
            None => self.pier_nodes.iter().map(of_node).sum(),
        };
        let is_on_column = |element: usize| plate.mesh.elements[element].column.is_some();
        let load = |&(element, area): &(usize, f64)| match is_on_column(element) {
            true => tractions.loading.total_on(&plate.mesh, element),
            false => tractions.loading.pressure(element) * area,
        };
        // A load on the column itself goes straight down it.
        let on_column = self.inside.iter().filter(|&&(element, _)| is_on_column(element));
        let [force, moment_x, moment_y] = reaction.into();
        JointForces {
            shear: force - self.inside.iter().map(load).sum::<f64>(),
            moment: Point::new(moment_x, moment_y),
            reaction: force - on_column.map(load).sum::<f64>(),
        }
    }
}

impl JointProbe {
    fn new(floor: &Floor, perimeter: &ControlPerimeter) -> Self {
        match &perimeter.shear_source {
            ShearSource::Load => Self::Load,
            ShearSource::Reaction(inside) => {
                Self::Reaction(ReactionProbe::new(floor, perimeter, inside))
            }
            ShearSource::OpenPerimeter(pieces) => {
                let is_modelled =
                    |(a, b): &Segment| perimeter.place.site.folded((a + b) / 2.0) == (a + b) / 2.0;
                let modelled: Vec<Segment> = pieces.iter().copied().filter(is_modelled).collect();
                let cut = |&piece: &Segment| Cut::new(&floor.plate, piece, |_| false);
                Self::OpenPerimeter {
                    cuts: modelled.iter().map(cut).collect(),
                    scale: length(pieces) / length(&modelled).max(1.0),
                }
            }
        }
    }

    fn read(&self, plate: &Plate, tractions: &Tractions, state: &State) -> JointForces {
        match self {
            Self::Load => JointForces::default(),
            Self::OpenPerimeter { cuts, scale } => {
                let shear: f64 = cuts.iter().map(|cut| cut.totals(plate, tractions).shear).sum();
                JointForces::concentric(scale * shear)
            }
            Self::Reaction(probe) => probe.read(plate, tractions, state),
        }
    }
}

impl Probes {
    pub fn new(
        floor: &Floor,
        sections: &Sections,
        beam_stations: &[Station],
        perimeters: &[ControlPerimeter],
    ) -> Self {
        let plate = &floor.plate;
        Self {
            topology: Topology::new(plate),
            bending: sections
                .bending
                .iter()
                .map(|it| SectionProbe::along_bars(floor, it))
                .collect(),
            shear: sections
                .shear
                .iter()
                .map(|it| SectionProbe::square_to(plate, it.line))
                .collect(),
            beams: beam_stations.iter().map(|it| BeamProbe::new(floor, it)).collect(),
            joints: perimeters.iter().map(|it| JointProbe::new(floor, it)).collect(),
        }
    }

    /// All the forces of a state, which has these `moments` at its integration points under this loading.
    pub fn read(
        &self,
        plate: &Plate,
        state: &State,
        moments: &[Vector3<f64>],
        loading: &Loading,
    ) -> FloorForces {
        let tractions =
            self.topology.tractions(plate, [&state.movements, moments], &state.beams, loading);
        FloorForces {
            shear: self.shear.iter().map(|probe| probe.read(plate, &tractions)).collect(),
            joints: self.joints.iter().map(|probe| probe.read(plate, &tractions, state)).collect(),
            reactions: state.reactions.iter().map(|reaction| reaction.x).collect(),
            ..self.in_bending(plate, &tractions)
        }
    }

    /// The forces of a cracked state on the bending sections and in the beams alone.
    pub fn read_bending(&self, plate: &Plate, state: &State, loading: &Loading) -> FloorForces {
        let fields = [&state.movements[..], &state.moments()];
        self.in_bending(plate, &self.topology.tractions(plate, fields, &state.beams, loading))
    }

    fn in_bending(&self, plate: &Plate, tractions: &Tractions) -> FloorForces {
        FloorForces {
            bending: self.bending.iter().map(|probe| probe.read(plate, tractions)).collect(),
            beams: self.beams.iter().map(|probe| probe.read(plate, tractions)).collect(),
            ..FloorForces::default()
        }
    }
}
