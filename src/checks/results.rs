//! What the code checks return. These names are the command line's JSON keys, in the file's units.

use super::CheckId;
use crate::analysis::results::End;
use crate::base::geometry::{Point, Segment};
use crate::base::units::{Kind, Units};
use crate::base::{Diagnostic, Figure};
use crate::base::{Direction, Face};
use crate::standards::Clause;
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

/// One check, at the place where it governs.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Check {
    /// A stable name, such as `deflection_total` or `punching:B2`.
    pub id: String,
    /// Its name in words.
    pub title: String,
    /// The part of the verdict that it belongs to.
    pub group: Group,
    /// Its outcome.
    pub status: Verdict,
    /// The demand, in `unit`; none if it could not be found.
    pub value: Option<f64>,
    /// What the demand may reach, in `unit`.
    pub limit: Option<f64>,
    /// `value` over `limit`; none if either is missing or the limit is zero.
    pub utilisation: Option<f64>,
    /// The unit of `value` and `limit`.
    pub unit: String,
    /// The standard and its clause.
    pub clause: String,
    /// Whether a publication or another program confirms every clause that it used.
    pub confirmed: bool,
    /// Where it governs, mm.
    pub at: Option<[f64; 2]>,
    /// Why it is incomplete, or what else the reader should know.
    pub note: String,
    /// The span, section or perimeter used, as lines on the plan, mm.
    pub lines: Vec<[[f64; 2]; 2]>,
    /// The calculation, line by line.
    pub working: Vec<Figure>,
    /// Whether some part of it could not be checked, which a failure's status would otherwise hide.
    #[serde(skip)]
    pub(crate) is_partly_unchecked: bool,
    pub(crate) kind: Kind,
    #[schemars(with = "String")]
    pub(crate) topic: CheckId,
}

impl Check {
    /// A check with no numbers yet, which is incomplete until it has them.
    pub(crate) fn new(topic: CheckId, clause: Clause) -> Self {
        let kind = topic.kind();
        Self {
            id: topic.id().into(),
            title: topic.title().into(),
            group: topic.group(),
            topic,
            status: Verdict::Incomplete,
            value: None,
            limit: None,
            utilisation: None,
            unit: kind.units()[0].0.into(),
            clause: clause.text,
            confirmed: clause.is_confirmed,
            at: None,
            note: String::new(),
            lines: Vec::new(),
            working: Vec::new(),
            is_partly_unchecked: false,
            kind,
        }
    }

    /// The same check, measured in another kind of quantity.
    pub(crate) fn of_kind(self, kind: Kind) -> Self {
        Self { kind, unit: kind.units()[0].0.into(), ..self }
    }

    /// Compares a demand with its limit, both in the engine's units.
    pub(crate) fn compare(self, value: f64, limit: f64, at: Option<Point>) -> Self {
        if !(value.is_finite() && limit.is_finite()) {
            return self.marked(Verdict::Incomplete, "the calculation gave no number", at);
        }
        Self {
            status: if value <= limit * (1.0 + 1e-9) { Verdict::Pass } else { Verdict::Fail },
            value: Some(self.kind.to_file(value)),
            limit: Some(self.kind.to_file(limit)),
            utilisation: (limit > 0.0).then(|| value / limit),
            at: at.map(Into::into),
            ..self
        }
    }

    /// Adds a finding, which can only make the outcome worse. Numbers keep their own place, unless
    /// the finding turns them into a failure.
    pub(crate) fn marked(mut self, status: Verdict, note: &str, at: Option<Point>) -> Self {
        let is_decisive = status == Verdict::Fail && self.status != Verdict::Fail;
        if (is_decisive || self.at.is_none()) && status != Verdict::Pass && at.is_some() {
            (self.at, self.lines) = (at.map(Into::into), Vec::new());
        }
        self.status = self.status.max(status);
        self.is_partly_unchecked |= status == Verdict::Incomplete;
        self.with_note(note)
    }

    pub(crate) fn with_note(mut self, note: &str) -> Self {
        self.note = [self.note.as_str(), note].join("; ").trim_matches([';', ' ']).into();
        self
    }

    pub(crate) fn shown(
        self,
        lines: impl IntoIterator<Item = Segment>,
        working: Vec<Figure>,
    ) -> Self {
        let lines = lines.into_iter().map(|(a, b)| [a.into(), b.into()]).collect();
        Self { lines, working, ..self }
    }

    /// The value and the limit in a unit of some size. They have three figures of the limit, or two of one
    /// below 1 or below 10 mm, and more only to tell a failing pair apart.
    fn pair(&self, unit: f64) -> [String; 2] {
        let shown = |x: f64| self.kind.to_engine(x) / unit;
        let numbers = [self.value, self.limit].map(|number| number.map(shown));
        let scale = numbers.into_iter().flatten().rfind(|&x| x != 0.0).map_or(1.0, f64::abs);
        let is_few_mm = self.kind == Kind::Length && scale * unit < 10.0;
        let figures = if scale < 1.0 || is_few_mm { 2.0 } else { 3.0 };
        let is_whole = numbers.iter().flatten().all(|x| (x - x.round()).abs() < 1e-9);
        let usual = if is_whole { 0 } else { (figures - 1.0 - scale.log10().floor()) as usize };
        let text = |decimals: usize| {
            numbers.map(|x| x.map_or("–".into(), |x| format!("{x:.decimals$}")))
        };
        let is_clear = |pair: &[String; 2]| self.value <= self.limit || pair[0] != pair[1];
        (usual..usual + 4).map(text).find(is_clear).unwrap_or_else(|| text(usual))
    }

    /// The same with their unit.
    pub(crate) fn shown_pair(&self, units: Units) -> [String; 2] {
        let (unit, size) = units.unit(self.kind);
        self.pair(size).map(|x| if x == "–" { x } else { format!("{x} {unit}").trim_end().into() })
    }

    /// The value and the limit in `unit`, to the digits that mean something.
    pub fn numbers_text(&self) -> [String; 2] {
        self.pair(self.kind.units()[0].1)
    }

    /// The utilisation to two decimals, rounded so that a failure never reads 1.00.
    pub fn utilisation_text(&self) -> String {
        ratio_text(self.utilisation)
    }

    pub(crate) fn is_punching_at(&self, place: &str) -> bool {
        self.topic == CheckId::Punching && self.id.split_once(':').is_some_and(|id| id.1 == place)
    }

    /// For putting the worst first.
    pub(crate) fn severity(&self) -> f64 {
        1e6 * f64::from(self.status as u8) + self.utilisation.unwrap_or(1e5).min(1e5)
    }
}

/// A utilisation to two decimals, rounded so that a failure never reads 1.00.
pub(crate) fn ratio_text(utilisation: Option<f64>) -> String {
    let shown = |u: f64| if u > 1.0 + 1e-9 { u.max(1.01) } else { u };
    utilisation.map_or_else(|| "–".into(), |u| format!("{:.2}", shown(u)))
}

/// The upward force of a wall or a column on the elastic slab, kN.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct DesignReaction {
    /// The support's.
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
    /// kNm.
    pub resistance: f64,
    /// For that moment, mm².
    pub required_area: f64,
    /// mm².
    pub provided_area: f64,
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
