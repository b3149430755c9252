//! The steel that a floor's factored moments and least-steel rules call for, whatever bars it has.

use super::requests::{self, SteelRequest};
use crate::base::geometry::{self, Point};
use crate::base::numeric::root;
use crate::base::{Direction, Face, Refusal, Way};
use crate::checks::case::beams::BeamSection;
use crate::checks::case::{Case, Factored, with_case};
use crate::checks::detailing::{curtailment, main_bars};
use crate::checks::results::CheckResults;
use crate::checks::strength::flexure::{self, DesignMoments, SectionDemand};
use crate::checks::strength::{beams, concentrated, transfer};
use crate::floor::sections::{DesignSection, Role};
use crate::floor::thresholds::{DEPTH, SHORT_SECTION, STRAY_MOMENT};
use crate::model::Model;
use crate::standards::{Web, Working};
use std::collections::{BTreeMap, BTreeSet};

/// Steel that must be developed across a section, mm²/mm.
pub struct Required {
    pub way: Way,
    /// None for the bars that punching counts on.
    pub section: Option<usize>,
    pub places: Vec<Point>,
    pub bay: usize,
    pub strength: f64,
    pub least: f64,
    /// Whether bending alone, and not just twist, is beyond plain concrete there.
    pub is_bent: bool,
    /// Shares of it, each with a place that it must reach.
    pub extensions: Vec<(f64, Point)>,
}

/// The most that a beam needs anywhere along it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct BeamSteel {
    /// In each face, mm².
    pub areas: [f64; 2],
    /// In the top, where bars added over the supports are not developed.
    pub top_in_span: f64,
    /// All legs, mm²/mm.
    pub links: f64,
}

#[derive(Default)]
pub struct Survey {
    pub slab: Vec<Required>,
    /// What columns' moments, bars at supports and concentrated loads need beyond the bars given.
    pub needs: Vec<SteelRequest>,
    /// By support.
    pub beams: BTreeMap<usize, BeamSteel>,
}

/// How far the code runs a flat slab's top bars from a column's face.
fn extensions(case: &Case, section: &DesignSection) -> Option<Vec<(f64, Point)>> {
    let (Role::ColumnStrip(joint), Some(face)) = (section.role, section.at_face) else {
        return None;
    };
    let place = Some(&case.structure.joints[joint]).filter(|place| !place.is_framed)?;
    let clear = case.structure.span_from(place, face.normal)? - place.site.side(face.normal);
    let has_drop = case.file.slab.zones.iter().any(|zone| place.is_under(case.file, zone));
    let end = |(share, reach): (f64, f64)| (share, section.centre() + face.normal * reach * clear);
    Some(case.code.least_extensions(has_drop).into_iter().map(end).collect())
}

/// The faces that need main bars, that would crack with none, or that a held-down corner twists.
pub(super) fn on_sections(case: &Case, demands: &[SectionDemand]) -> Vec<Required> {
    let main: BTreeSet<(usize, Way)> =
        main_bars::find(case, demands).iter().map(|bars| (bars.index, bars.way)).collect();
    let one = |(index, section, way): (usize, &DesignSection, Way)| {
        let (capacity, width) = (case.capacities.bending(index), section.width());
        let DesignMoments { design: moment, bending, .. } =
            demands[index].moments[way.face as usize];
        let is_needed = main.contains(&(index, way))
            || moment > capacity.total(way, |c| c.cracking_moment)
            || (way.face == Face::Top
                && moment > case.plain_moment(index, way, 0.0)
                && case.supports().is_in_held_corner(section.centre()));
        is_needed.then(|| Required {
            way,
            section: Some(index),
            places: vec![section.line.0, section.line.1],
            bay: demands[index].bay,
            is_bent: bending > case.plain_moment(index, way, bending),
            // Over the mean depth, where part of the section is in a drop.
            strength: capacity.required(case.basis, way, moment) * capacity.main_piece(way).d
                / capacity.total(way, |c| c.d),
            least: capacity
                .total(way, |c| case.code.least_steel(c.h, c.d, &mut Working::default()))
                / width,
            extensions: extensions(case, section)
                .filter(|_| way.face == Face::Top)
                .unwrap_or_default(),
        })
    };
    case.strength_faces().filter_map(one).collect()
}

/// Punching counts on top bars both ways over a column, however small its moments are.
fn over_columns<'a>(case: &'a Case) -> impl Iterator<Item = Required> + 'a {
    let alone =
        case.structure.joints.iter().filter(|place| place.is_column_like && !place.is_framed);
    alone.flat_map(move |place| {
        Direction::BOTH.map(|direction| {
            let along = direction.axis(case.file.rebar_angle);
            let (site, h) = (&place.site, place.h);
            let half = along * site.side(along) / 2.0;
            let aside = (site.side(geometry::left_of(along)) + SHORT_SECTION * h) / 2.0;
            Required {
                way: Face::Top.along(direction),
                section: None,
                places: geometry::band((site.centre - half, site.centre + half), [aside; 2]),
                bay: case.bay_at(site.centre),
                strength: 0.0,
                is_bent: true,
                least: case.code.least_steel(h, DEPTH * h, &mut Working::default()),
                extensions: Vec::new(),
            }
        })
    })
}

/// The slab's bars in the flange are left out, since they are not yet chosen.
fn at_station(factored: &Factored, section: &BeamSection) -> BeamSteel {
    let (case, forces, b) = (factored.case, beams::demand(factored, section), section.beam.width);
    let web = beams::web(case, section, &forces);
    let with = |links: f64| case.code.beam_shear(&Web { links, ..web }, &mut Working::default());
    let spare = |links: f64| {
        let found = with(links);
        (found.shear - web.shear).min(found.torque - web.torque).min(links - found.least_links)
    };
    let links = root(0.0, 0.02 * b, spare);
    let areas = Face::BOTH.map(|face| {
        let (capacity, moment) =
            (&section.capacities[face as usize], forces.moments[face as usize] / b);
        let least = case.code.least_beam_steel(capacity.h, capacity.d, &mut Working::default());
        match moment > STRAY_MOMENT * capacity.cracking_moment {
            true => {
                b * least.max(capacity.required(case.basis, moment) + with(links).torsion_steel / b)
            }
            false => with(links).torsion_steel,
        }
    });
    BeamSteel {
        areas,
        top_in_span: if case.is_beyond_support_bars(section.station) {
            areas[Face::Top as usize]
        } else {
            0.0
        },
        links: if section.station.counts_in_shear { links } else { 0.0 },
    }
}

fn under(factored: &Factored) -> Survey {
    let (case, mut results) = (factored.case, CheckResults::default());
    let mut demands = flexure::demands(factored);
    // Bars are found for the moments both before and after columns shed some to the spans.
    let mut shed = flexure::demands(factored);
    transfer::check(factored, &demands, &mut results)
        .iter()
        .for_each(|it| it.apply(case, &mut shed));
    for (demand, after) in demands.iter_mut().zip(shed) {
        for (own, other) in demand.moments.iter_mut().zip(after.moments) {
            *own = if other.design > own.design { other } else { *own };
        }
    }
    concentrated::check(factored, &mut results);
    curtailment::check(factored, &demands, &mut results);
    let mut beams = BTreeMap::<usize, BeamSteel>::new();
    for section in case.beam_sections() {
        let (most, here) =
            (beams.entry(section.station.support).or_default(), at_station(factored, &section));
        *most = BeamSteel {
            areas: [0, 1].map(|face| most.areas[face].max(here.areas[face])),
            top_in_span: most.top_in_span.max(here.top_in_span),
            links: most.links.max(here.links),
        };
    }
    let slab = on_sections(case, &demands).into_iter().chain(over_columns(case)).collect();
    Survey { slab, needs: requests::of_slab(case, &results.findings), beams }
}

/// The model's bars give only the depths. Empty if no state is found under factored load.
pub fn survey(model: &Model) -> Result<Survey, Refusal> {
    with_case(model, &mut |_| (), |case, elastic| {
        let found = elastic.envelopes.as_ref().map(|forces| under(&Factored { case, forces }));
        found.unwrap_or_default()
    })
}
