//! One row of a verdict.

use super::{CheckId, Group, Verdict};
use crate::base::Figure;
use crate::base::geometry::{Point, Segment};
use crate::base::units::{Kind, Units};
use crate::standards::Clause;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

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
            return self.with_status(Verdict::Incomplete, "the calculation gave no number", at);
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

    /// Adds a status and its reason, which can only make the outcome worse. The check moves to `at` only if it
    /// has no place yet, or if this is what makes it fail.
    pub(crate) fn with_status(mut self, status: Verdict, note: &str, at: Option<Point>) -> Self {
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

    /// Adds the lines to draw on the plan, and the calculation.
    pub(crate) fn with_working(
        self,
        lines: impl IntoIterator<Item = Segment>,
        working: Vec<Figure>,
    ) -> Self {
        let lines = lines.into_iter().map(|(a, b)| [a.into(), b.into()]).collect();
        Self { lines, working, ..self }
    }

    /// The value and the limit as text, in a unit of this size. The limit gets three significant figures, or
    /// two if it is below 1 or below 10 mm. More are added only if a failing pair would otherwise read alike.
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
