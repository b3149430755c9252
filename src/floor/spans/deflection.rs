//! The span against which a deflection is judged: the shortest chord through its place that lies in the
//! slab and ends on supports, or else a cantilever's projection.

use crate::base::geometry::{Point, Segment, crossing, distance_to, heading, nearest_on};
use crate::base::numeric::{largest, smallest, sorted};
use crate::floor::supports::{Kind, SupportLine, Supports};
use crate::floor::thresholds::{BESIDE, FACING, PIER, SLIVER};
use crate::model::Restraint;

/// How a span was found.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Rule {
    /// The shortest straight line from support to support.
    Chord,
    /// No two supports face each other across the place.
    Bent,
    Cantilever,
    PartlyCantilever,
    ColumnLine,
    Beam {
        span: usize,
    },
}

#[derive(Debug, Clone, Copy)]
pub struct Span {
    /// A cantilever's runs from its root.
    pub line: Segment,
    pub length: f64,
    pub is_cantilever: bool,
    /// Whether it rests on something that itself sags, so that only the sag beyond that counts.
    pub is_relative: bool,
    pub rule: Rule,
}

/// A place on a support that another place can reach.
#[derive(Clone, Copy)]
struct SupportPoint {
    at: Point,
    /// An index into the lines searched.
    line: usize,
}

impl Rule {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Chord => "the shortest line through the place from support to support",
            Self::Bent => "from the place to the supports on either side",
            Self::Cantilever => "the cantilever's projection",
            Self::PartlyCantilever => {
                "between a cantilever's projection and a span, as the supports beside it are far off"
            }
            Self::ColumnLine => "between adjacent columns",
            Self::Beam { .. } => "the beam's own span",
        }
    }
}

impl Span {
    pub fn between(line: Segment, rule: Rule) -> Self {
        let is_cantilever = rule == Rule::Cantilever;
        Self { line, length: (line.1 - line.0).norm(), is_cantilever, is_relative: false, rule }
    }
}

/// The search for the span of one place among some supporting lines and points.
struct Search<'a> {
    supports: &'a Supports<'a>,
    lines: &'a [Segment],
    p: Point,
}

impl Search<'_> {
    fn ray(&self, way: Point) -> Option<SupportPoint> {
        let (length, line) = self.supports.to_first(self.p, way, self.lines.iter().copied())?;
        Some(SupportPoint { at: self.p + way * length, line })
    }

    fn is_in_sight(&self, point: &SupportPoint) -> bool {
        let short = point.at + (self.p - point.at).cap_magnitude(self.supports.file.slab.thickness);
        let hides = |&line: &Segment| crossing((self.p, short), line).is_some();
        !self.lines.iter().any(hides) && self.supports.is_joined((self.p, point.at))
    }

    /// The nearest place on each of the twelve closest supports that no other hides, nearest first.
    fn nearest_points(&self) -> Vec<SupportPoint> {
        let nearest_point = |(line, &segment): (usize, &Segment)| SupportPoint {
            at: nearest_on(self.p, segment),
            line,
        };
        let all = sorted(
            &self.lines.iter().enumerate().map(nearest_point).collect::<Vec<_>>(),
            |nearest_point| self.gap(nearest_point),
        );
        all.into_iter().filter(|nearest_point| self.is_in_sight(nearest_point)).take(12).collect()
    }

    fn gap(&self, point: &SupportPoint) -> f64 {
        (point.at - self.p).norm()
    }

    fn angle(&self, a: &SupportPoint, b: &SupportPoint) -> f64 {
        (a.at - self.p).angle(&(b.at - self.p)).to_degrees()
    }

    fn shortest_chord(&self, nearest_points: &[SupportPoint]) -> Option<Span> {
        let ends = nearest_points.iter().flat_map(|nearest_point| {
            let (a, b) = self.lines[nearest_point.line];
            [a, b]
                .map(|at| SupportPoint { at, ..*nearest_point })
                .into_iter()
                .filter(move |_| a != b)
        });
        let mut points: Vec<SupportPoint> = nearest_points
            .iter()
            .copied()
            .chain(ends.filter(|end| self.is_in_sight(end)))
            .collect();
        let opposite: Vec<Point> =
            points.iter().filter_map(|a| (self.p - a.at).try_normalize(1e-9)).collect();
        let x = self.supports.file.rebar_angle;
        let around = (0..72).map(|i| heading(x + f64::from(i) * std::f64::consts::TAU / 72.0));
        points.extend(around.chain(opposite).filter_map(|way| self.ray(way)));
        let pairs =
            points.iter().enumerate().flat_map(|(i, a)| points[..i].iter().map(move |b| (a, b)));
        let facing = pairs.filter(|(a, b)| a.line != b.line && self.angle(a, b) >= FACING);
        smallest(facing.map(|(a, b)| Span::between((a.at, b.at), Rule::Chord)), |span| span.length)
    }

    /// The span from the nearest support to the one that most nearly faces it, and how nearly it does.
    fn bent(&self, nearest_points: &[SupportPoint]) -> Option<(Span, f64)> {
        let near = nearest_points.iter().skip(1).filter(|nearest_point| {
            self.gap(nearest_point) <= BESIDE[1] * self.gap(&nearest_points[0])
        });
        let far = largest(near, |nearest_point| self.angle(&nearest_points[0], nearest_point))?;
        let length = self.gap(&nearest_points[0]) + self.gap(far);
        Some((
            Span { length, ..Span::between((nearest_points[0].at, far.at), Rule::Bent) },
            self.angle(&nearest_points[0], far),
        ))
    }

    /// `can_hold` says whether a line can hold a cantilever up.
    fn span(&self, can_hold: impl Fn(&SupportPoint) -> bool) -> Option<Span> {
        let nearest_points = self.nearest_points();
        let (root, gap) = (nearest_points.first()?, self.gap(nearest_points.first()?));
        let (chord, bent) = (self.shortest_chord(&nearest_points), self.bent(&nearest_points));
        let onward = (self.p - root.at).try_normalize(1e-9)?;
        let is_at_edge = self.supports.to_edge(self.p, onward) < gap / 2.0;
        let cantilever = Span::between((root.at, self.p), Rule::Cantilever);
        let spanning =
            smallest(chord.into_iter().chain(bent.map(|x| x.0).filter(|_| chord.is_none())), |s| {
                s.length
            });
        let Some(spanning) = spanning else {
            // Slab that runs on beyond the place is no cantilever's tip.
            return Some(if is_at_edge {
                cantilever
            } else {
                Span { length: 2.0 * gap, ..Span::between((root.at, self.p), Rule::Bent) }
            });
        };
        if !(is_at_edge && can_hold(root)) {
            return Some(spanning);
        }
        // From 0 for a cantilever to 1 for a span. It falls as the side supports get farther away, or lie
        // more behind the place than beside it.
        let is_near = (BESIDE[1] - spanning.length / 2.0 / gap) / (BESIDE[1] - BESIDE[0]);
        let is_beside =
            bent.filter(|_| chord.is_none()).map_or(1.0, |(_, angle)| (angle - 90.0) / 30.0);
        let share = is_near.clamp(0.0, 1.0) * is_beside.clamp(0.0, 1.0);
        let length = gap + share * (spanning.length.min(2.0 * BESIDE[0] * gap) - gap);
        Some(match share {
            0.0 => cantilever,
            1.0 => spanning,
            _ => Span {
                length,
                rule: Rule::PartlyCantilever,
                is_cantilever: share < 0.5,
                ..cantilever
            },
        })
    }
}

impl Supports<'_> {
    /// The spans of a place: first that between the supports on the ground, and then any from a beam or,
    /// for an overhang, a line of columns.
    pub fn spans_of(&self, p: Point) -> Vec<Span> {
        let supports = self;
        let is_beam = |support: &SupportLine| supports.bodies[support.body].kind == Kind::Beam;
        let (beams, grounded): (Vec<SupportLine>, Vec<SupportLine>) =
            supports.support_lines.iter().copied().partition(is_beam);
        let mut lines: Vec<Segment> = grounded.iter().map(|support| support.line).collect();
        // A wall that lets the slab turn holds a cantilever only by the slab behind it.
        let can_hold = |root: &SupportPoint| {
            let body = grounded.get(root.line).map(|support| &supports.bodies[support.body]);
            let Some(body) =
                body.filter(|b| matches!(b.kind, Kind::Wall(kind) if kind != Restraint::Fixed))
            else {
                return true;
            };
            supports.to_edge(root.at, (root.at - p).normalize())
                > body.width / 2.0 + self.file.slab.thickness
        };
        // An edge that a beam carries is no cantilever's tip. The beam's own span is judged there.
        let is_on_beam = beams.iter().any(|beam| {
            distance_to(p, beam.line)
                <= supports.bodies[beam.body].width / 2.0 + SLIVER * supports.h
        });
        let whole = Search { supports, lines: &lines, p }.span(can_hold).filter(|span| {
            !(is_on_beam && matches!(span.rule, Rule::Cantilever | Rule::PartlyCantilever))
        });
        let overhangs = supports
            .column_lines
            .iter()
            .filter(|_| whole.is_some_and(|span| span.rule != Rule::Chord));
        lines.extend(beams.iter().map(|beam| &beam.line).chain(overhangs));
        let nearest = smallest(0..lines.len(), |&i| {
            distance_to(p, lines[i]) + if i < grounded.len() { 0.0 } else { 1.0 }
        });
        let is_beside = nearest.is_some_and(|i| i >= grounded.len());
        let local = (is_beside || !beams.is_empty())
            .then(|| Search { supports, lines: &lines, p }.span(can_hold))
            .flatten()
            .filter(|span| {
                is_beside || whole.is_some_and(|whole| span.length + supports.h < whole.length)
            })
            // A short nib bends too little to matter, and its limit would be almost zero.
            .filter(|span| span.length > PIER / 2.5 * self.file.slab.thickness);
        whole.into_iter().chain(local.map(|span| Span { is_relative: true, ..span })).collect()
    }
}
