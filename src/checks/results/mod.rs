//! What the code checks return. These names are the command line's JSON keys, in the file's units.

mod check;
mod findings;
mod id;

pub use check::Check;
pub(crate) use check::ratio_text;
pub(super) use findings::{
    CheckResults, Comparison, Finding, Governing, Lack, Location, Shortfall,
};
pub use id::CheckId;

use crate::analysis::results::End;
use crate::base::units::{Kind, Units};
use crate::base::{Diagnostic, Direction, Face, Figure};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The outcome of one check or of all. The worst is the greatest.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// Within the limit.
    Pass,
    /// A check is needed that could not be made.
    Incomplete,
    /// Beyond the limit.
    Fail,
}

impl Verdict {
    /// The verdict as the JSON writes it.
    pub fn word(self) -> &'static str {
        ["pass", "incomplete", "fail"][self as usize]
    }
}

/// The three parts of a verdict.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Group {
    /// Deflection, cracking and stresses in service.
    Serviceability,
    /// Under factored load.
    Strength,
    /// The code's rules for bars.
    Detailing,
}

/// The worst outcome in each part of a verdict.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Groups {
    /// Of [`Group::Serviceability`].
    pub serviceability: Verdict,
    /// Of [`Group::Strength`].
    pub strength: Verdict,
    /// Of [`Group::Detailing`].
    pub detailing: Verdict,
}

impl Group {
    /// Its name in words.
    pub fn title(self) -> &'static str {
        ["Serviceability", "Strength", "Detailing"][self as usize]
    }
}

impl Groups {
    /// Each part with its verdict, in the order in which they are reported.
    pub fn each(&self) -> [(Group, Verdict); 3] {
        [
            (Group::Serviceability, self.serviceability),
            (Group::Strength, self.strength),
            (Group::Detailing, self.detailing),
        ]
    }

    pub(crate) fn of(checks: &[Check]) -> Self {
        let worst = |group: Group| {
            let own = checks.iter().filter(|check| check.group == group);
            own.map(|check| check.status).max().unwrap_or(Verdict::Incomplete)
        };
        Self {
            serviceability: worst(Group::Serviceability),
            strength: worst(Group::Strength),
            detailing: worst(Group::Detailing),
        }
    }
}

/// The upward force of a wall or a column on the elastic slab, kN.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct DesignReaction {
    /// The support's name.
    pub name: String,
    /// Under dead load with self-weight; none if an edge can lift.
    pub dead: Option<f64>,
    /// Under live load everywhere; none if an edge can lift.
    pub live: Option<f64>,
    /// The least under factored load, in any pattern.
    pub least: f64,
    /// The greatest under factored load, in any pattern.
    pub greatest: f64,
}

impl DesignReaction {
    pub(crate) const HEADS: [&str; 5] =
        ["Support", "Dead", "Live", "Least factored", "Most factored"];

    pub(crate) fn cells(&self, units: Units) -> Vec<String> {
        let forces = [self.dead, self.live, Some(self.least), Some(self.greatest)];
        let show = |force: f64| units.show(Kind::Force, Kind::Force.to_engine(force).round());
        [self.name.clone()]
            .into_iter()
            .chain(forces.map(|force| force.map_or("–".into(), show)))
            .collect()
    }
}

/// One face of a design section under factored load.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SectionResult {
    /// Its strip and its number along it, or the name that the file gives.
    pub name: String,
    /// The strip that it lies in.
    pub strip: String,
    /// One end, mm.
    pub from: [f64; 2],
    /// The other end, mm.
    pub to: [f64; 2],
    /// The face in tension.
    pub(crate) face: Face,
    /// The bars that it checks.
    pub(crate) direction: Direction,
    /// The total across it with twist, by Wood and Armer's rule, kNm.
    pub moment: f64,
    /// The same without twist, kNm.
    pub bending: f64,
    /// The design resistance, kNm.
    pub resistance: f64,
    /// The steel that `moment` needs, mm².
    pub required_area: f64,
    /// The steel across the section, mm².
    pub provided_area: f64,
    /// The part of that steel which is developed here, mm². It is zero if plain concrete resists the moment.
    pub(crate) developed_area: f64,
    /// The effective depth of the developed steel, or else the thickness of the plain concrete, mm.
    pub(crate) depth: f64,
    /// `moment` over `resistance`; none if that is zero.
    pub utilisation: Option<f64>,
    /// Whether the file gives it.
    pub is_users: bool,
}

impl SectionResult {
    pub(crate) fn fails(&self) -> bool {
        self.moment > self.resistance * (1.0 + 1e-9)
    }
}

/// The code's checks on a slab.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Assessment {
    /// The worst outcome among the checks.
    pub verdict: Verdict,
    /// The same for each part.
    pub groups: Groups,
    /// [`End::FullLoad`], or [`End::NotConverged`] if a service state could not be found.
    pub end: End,
    /// Each check, where it governs.
    pub checks: Vec<Check>,
    /// The critical design sections of each strip, and the file's own.
    pub sections: Vec<SectionResult>,
    /// Results that are not checked against a limit.
    pub information: Vec<Figure>,
    /// For the design of what lies below.
    pub reactions: Vec<DesignReaction>,
    /// Every setting used, and whether it was given or is a default.
    pub settings: Vec<Figure>,
    /// What the reader should know.
    pub warnings: Vec<Diagnostic>,
}

impl Assessment {
    /// With no checks yet.
    pub(crate) fn new(settings: Vec<Figure>) -> Self {
        Self {
            verdict: Verdict::Incomplete,
            groups: Groups::of(&[]),
            end: End::FullLoad,
            checks: Vec::new(),
            sections: Vec::new(),
            information: Vec::new(),
            reactions: Vec::new(),
            settings,
            warnings: Vec::new(),
        }
    }

    /// The check that decides the verdict.
    pub fn governing(&self) -> Option<&Check> {
        crate::base::numeric::largest(&self.checks, |check| check.severity())
    }
}
