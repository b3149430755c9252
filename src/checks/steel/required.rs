//! The steel that each design section needs, and what sets it.

use super::requests::SpanUtilisation;
use super::survey::{Required, on_sections};
use crate::base::geometry;
use crate::base::units::Kind;
use crate::base::{Direction, Face, Way};
use crate::checks::case::Case;
use crate::checks::case::capacity::Capacity;
use crate::checks::service::cracks;
use crate::checks::service::stresses::Stresses;
use crate::checks::strength::flexure::SectionDemand;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What sets the steel of a section.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Governs {
    /// The factored moment, with twist.
    Strength,
    /// The code's least steel.
    MinimumSteel,
    /// With bars of the size that is there.
    CrackWidth,
    /// The limit on stress in service.
    SteelStress,
    /// An estimate.
    Deflection,
}

impl Governs {
    /// Its name in words.
    pub fn title(self) -> &'static str {
        ["strength", "minimum steel", "crack width", "steel stress", "deflection"][self as usize]
    }
}

/// One face of one design section.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RequiredSteel {
    /// The strip that it lies in.
    pub strip: String,
    /// One end, mm.
    pub from: [f64; 2],
    /// The other end, mm.
    pub to: [f64; 2],
    pub(crate) face: Face,
    pub(crate) direction: Direction,
    /// As a mean across the section, mm²/m.
    pub required: f64,
    /// The same. For strength, only the steel that is developed there counts.
    pub provided: f64,
    /// What sets `required`.
    pub governs: Governs,
}

impl RequiredSteel {
    pub(crate) fn way(&self) -> Way {
        self.face.along(self.direction)
    }

    pub(crate) fn is_short(&self) -> bool {
        self.required > 1.005 * self.provided
    }

    /// Its face and direction, as in `top x`.
    pub fn bars(&self) -> String {
        self.way().to_string()
    }

    /// For each strip and face: the section that is shortest of steel or, if none is short, that needs most.
    pub fn by_strip(all: &[Self]) -> Vec<&Self> {
        let rank =
            |it: &Self| (if it.is_short() { it.required - it.provided } else { 0.0 }, it.required);
        let mut found: Vec<&Self> = Vec::new();
        for own in all {
            match found
                .iter_mut()
                .find(|known| known.way() == own.way() && known.strip == own.strip)
            {
                Some(known) if rank(own) > rank(known) => *known = own,
                Some(_) => {}
                None => found.push(own),
            }
        }
        found
    }
}

/// The factor on steel for a deflection at this utilisation. A partly cracked span's deflection goes
/// roughly as the inverse cube root of its steel.
pub fn stiffer(utilisation: f64) -> f64 {
    utilisation.powi(3).min(2.0)
}

/// For each section that has at least half of the peak moment in a span or over its supports, the greatest
/// utilisation in deflection of such a span. Zero for the rest.
pub fn sagging(required: &[Required], sags: &[SpanUtilisation]) -> Vec<f64> {
    let centres: Vec<_> = required.iter().map(|it| geometry::mean(&it.places)).collect();
    let mut used = vec![0.0f64; required.len()];
    for (sag, face) in sags.iter().flat_map(|sag| Face::BOTH.map(|face| (sag, face))) {
        let near = required.iter().enumerate().filter(|&(index, it)| {
            it.way.face == face
                && (it.bay == sag.bay || (centres[index] - sag.at).norm() < sag.reach)
        });
        let peak = near.clone().map(|(_, it)| it.strength).fold(0.0, f64::max);
        for (index, _) in near.filter(|(_, it)| it.strength > peak / 2.0) {
            used[index] = used[index].max(sag.utilisation);
        }
    }
    used
}

/// `stresses` are those in service, if that state was found.
pub(in crate::checks) fn find(
    case: &Case,
    demands: &[SectionDemand],
    stresses: Option<&Stresses>,
    sags: &[SpanUtilisation],
) -> Vec<RequiredSteel> {
    let sections = &case.sections.bending;
    let provided = |index: usize, way: Way, governs: Governs| {
        let area = |c: &Capacity| match governs {
            Governs::Strength => c.anchored.area(),
            _ => c.area,
        };
        case.capacities.bending(index).total(way, area) / sections[index].width()
    };
    let mut most = BTreeMap::<(usize, Way), (f64, Governs)>::new();
    let mut offer = |index: usize, way: Way, area: f64, governs: Governs| {
        let known = most.entry((index, way)).or_insert((0.0, governs));
        *known = if area > known.0 { (area, governs) } else { *known };
    };
    let factored = on_sections(case, demands);
    for (it, used) in factored.iter().zip(sagging(&factored, sags)) {
        let Some(index) = it.section else { continue };
        offer(index, it.way, it.strength, Governs::Strength);
        offer(index, it.way, it.least, Governs::MinimumSteel);
        let stiff = stiffer(used) * provided(index, it.way, Governs::Deflection);
        offer(index, it.way, stiff, Governs::Deflection);
    }
    for ((index, _, way), stresses) in case.service_faces().zip(stresses.iter().cycle()) {
        let Some(factor) = cracks::factor_on_steel(case, stresses, index, way)
            .or_else(|| stresses.has_cracked(case, index, way, 0).then_some(0.0))
        else {
            continue;
        };
        let (area, stress) =
            (provided(index, way, Governs::CrackWidth), stresses.in_steel(case, index, way));
        offer(index, way, factor * area, Governs::CrackWidth);
        offer(index, way, stress / case.basis.stress_limit * area, Governs::SteelStress);
    }

    let mut strips = vec![None; sections.len()];
    for (number, strip) in case.strips.iter().enumerate() {
        strip.sections.iter().for_each(|&index| strips[index] = Some(number));
    }
    let mut found: Vec<_> = most.into_iter().filter(|(_, (area, _))| *area > 0.0).collect();
    found = crate::base::numeric::sorted(&found, |it| strips[it.0.0].unwrap_or(usize::MAX) as f64);
    let row = |((index, way), (area, governs)): ((usize, Way), (f64, Governs))| RequiredSteel {
        strip: strips[index]
            .map_or_else(|| case.strip_near(index), |strip| case.strips[strip].name.clone()),
        from: sections[index].line.0.into(),
        to: sections[index].line.1.into(),
        face: way.face,
        direction: way.direction,
        required: Kind::AreaPerWidth.to_file(area),
        provided: Kind::AreaPerWidth.to_file(provided(index, way, governs)),
        governs,
    };
    found.into_iter().map(row).collect()
}
