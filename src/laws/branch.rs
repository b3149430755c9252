//! The moment-curvature law of one face and direction, from cracking to failure.
//!
//! Curvature is split into that of the uncracked section and the *opening* that cracks add. The
//! law is a table of moment against opening, which rises without a break.

use crate::model::Stiffening;
pub use crate::section::Rules;
use crate::section::{Cracked, Materials, Strip};

/// The relative rise in moment along a plateau. A slight slope keeps the solution unique.
const PLATEAU_RISE: f64 = 5e-4;
/// The share of its cracking moment that an unreinforced face keeps, so that the plate stays solvable.
const RESIDUAL_SHARE: f64 = 2e-3;

/// Where ζ steps up at the cracking moment, the moment rises by this share along the step. The slope lets
/// Newton's method find a point that has partly cracked.
const STEP_RISE: f64 = 0.002;

#[derive(Debug, Clone, Copy, Default)]
struct Row {
    opening: f64,
    moment: f64,
    /// Up to the next row, and without end after the last.
    slope: f64,
    energy: f64,
}

#[derive(Debug, Clone)]
pub struct Branch {
    rows: Vec<Row>,
    /// For each [`band`] of openings from `first_band` on, the row in which it starts.
    starts: Vec<u16>,
    first_band: usize,
    /// The flexural stiffness before cracking.
    pub ei: f64,
    pub cracking_moment: f64,
    /// The moment at which the law leaves its uncracked line.
    pub onset: f64,
    /// The moment at which the formula for ζ gives zero. It is below the onset if the law has a step.
    zero_zeta: f64,
    pub cracked: Option<Cracked>,
    /// Whether the bars cannot take over the moment that cracks the concrete.
    pub is_brittle: bool,
    /// Whether the face has bars of its own.
    pub is_reinforced: bool,
    pub yield_opening: f64,
    pub failure_opening: f64,
    /// Stress in the outermost bars for a unit moment, before cracking.
    pub uncracked_stress: f64,
}

/// The unloading and reloading line of a cracked section: from the origin to its greatest earlier moment.
#[derive(Debug, Clone, Copy)]
pub struct Secant {
    opening: f64,
    slope: f64,
    /// The energy lost to that earlier cracking.
    lost: f64,
}

impl Secant {
    /// For a section that has not cracked before.
    pub const NONE: Self = Self { opening: 0.0, slope: 0.0, lost: 0.0 };

    pub fn or_softer(self, other: Self) -> Self {
        if other.opening > self.opening { other } else { self }
    }
}

/// A logarithmic index of an opening, eight to each doubling, read from the float's leading bits. It
/// finds a row of the table without a search.
#[inline]
fn band(opening: f64) -> usize {
    (opening.to_bits() >> 49) as usize
}

impl Branch {
    /// With `released`, a brittle face has only the strength of its bars; else it holds its
    /// cracking moment. Either way the law never falls.
    pub fn new(strip: &Strip, rules: &Rules, released: bool) -> Self {
        let (now, later) = (rules.materials, rules.materials.crept(rules.creep));
        let uncracked = |materials: &Materials| rules.uncracked(strip, materials);
        let ft = if rules.design { now.concrete.ft } else { now.cracking_stress(strip) };
        // A tiny tensile strength keeps the table's first row apart from the origin.
        let cracking_moment = strip.cracking_moment(uncracked(&now), ft.max(1e-3));
        let zero_zeta = cracking_moment * rules.zero_zeta_share();
        let (section, cracked) = (uncracked(&later), Cracked::new(strip, &later));
        let strength = cracked.as_ref().map_or(0.0, |cracked| cracked.ultimate().moment);
        let is_brittle = strength <= zero_zeta * (1.0 + PLATEAU_RISE);
        let mut onset = cracking_moment * rules.onset_share();
        if let Some(cracked) = cracked.as_ref().filter(|_| !is_brittle) {
            // Bars that yield just below the cracking moment cannot carry a step there, so it comes earlier.
            let yielding = cracked.yielded.unwrap_or(cracked.ultimate()).moment;
            onset = onset.min(yielding / (1.0 + 2.0 * STEP_RISE)).max(zero_zeta);
        }
        let arm = strip.outermost().map_or(0.0, |d| d - section.x);
        let mut branch = Self {
            rows: Vec::new(),
            starts: Vec::new(),
            first_band: 0,
            ei: later.concrete.ec * section.i,
            cracking_moment,
            onset,
            zero_zeta,
            cracked: None,
            is_brittle,
            is_reinforced: strip.area() > 0.0,
            yield_opening: f64::INFINITY,
            failure_opening: f64::INFINITY,
            uncracked_stress: later.modular_ratio() * arm / section.i,
        };
        let mut points = match &cracked {
            Some(cracked) if !branch.is_brittle => {
                // Cracking also adds the difference between the two states' shrinkage curvatures.
                let n = now.modular_ratio();
                let [uncracked, fully_cracked] = [strip.uncracked(n), strip.cracked(n)]
                    .map(|state| rules.shrunk * n * strip.first_moment(state.x) / state.i);
                branch.ductile(cracked, rules.law, (fully_cracked - uncracked).max(0.0))
            }
            _ => {
                let level = if released { strength.max(RESIDUAL_SHARE * onset) } else { onset };
                let end = cracked.as_ref().map_or(0.1 / strip.h, |c| c.ultimate().curvature);
                if branch.is_reinforced {
                    branch.yield_opening = 0.0;
                }
                vec![(0.0, level), (end, level * (1.0 + PLATEAU_RISE))]
            }
        };
        let (end, last) = points[points.len() - 1];
        if branch.is_reinforced {
            branch.failure_opening = end;
        }
        points.push((2.0 * end, last * (1.0 + PLATEAU_RISE)));
        branch.tabulate(&points);
        Self { cracked, ..branch }
    }

    /// Points of (opening, moment) from the onset of cracking to failure.
    fn ductile(
        &mut self,
        cracked: &Cracked,
        law: Stiffening,
        shrinkage_curvature: f64,
    ) -> Vec<(f64, f64)> {
        let (ei, onset, zero_zeta) = (self.ei, self.onset, self.zero_zeta);
        let stiffened = |m: f64| {
            let uncracked = m / ei;
            // With much steel, the cracked section can be stiffer than the gross one.
            let fully_cracked =
                cracked.under(m).curvature.max(1.001 * uncracked) + shrinkage_curvature;
            match law {
                // EN 1992-1-1 Eq. (7.18) and (7.19); ACI 318-19 Table 24.2.3.5 has the same form.
                Stiffening::Ec2 | Stiffening::Bischoff => {
                    (1.0 - (zero_zeta / m).powi(2)) * (fully_cracked - uncracked)
                }
                // ACI 318-14 Eq. (24.2.3.5a).
                Stiffening::Branson => {
                    let share = (onset / m).powi(3);
                    1.0 / (share / uncracked + (1.0 - share) / fully_cracked) - uncracked
                }
            }
        };
        let knee = cracked.under(cracked.yielded.unwrap_or(cracked.ultimate()).moment.max(onset));
        let mut points = vec![(0.0, onset)];
        let (mut m, mut step) = (self.end_of_step(), 0.015f64);
        points.extend((m > onset).then(|| (stiffened(m), m)));
        while m < knee.moment * (1.0 - 1e-9) {
            m = if m * (1.0 + 1.3 * step) < knee.moment { m * (1.0 + step) } else { knee.moment };
            step = (step * 1.25).min(if m < 20.0 * onset { 0.12 } else { 0.5 });
            points.push((stiffened(m), m));
        }
        let at_knee = points[points.len() - 1].0;
        if cracked.yielded.is_some() && self.is_reinforced {
            self.yield_opening = at_knee;
        }
        // Past yield, tension stiffening reduces the curvature by the same amount as at yield.
        for row in cracked.rows.iter().filter(|row| row.moment > knee.moment * (1.0 + 1e-9)) {
            let added = row.curvature - knee.curvature;
            let opening = at_knee + (added - (row.moment - knee.moment) / ei).max(1e-3 * added);
            points.push((opening.max(points[points.len() - 1].0 * (1.0 + 1e-6)), row.moment));
        }
        points
    }

    fn tabulate(&mut self, points: &[(f64, f64)]) {
        let mut energy = 0.0;
        for pair in points.windows(2) {
            let ((opening, moment), (next, next_moment)) = (pair[0], pair[1]);
            let slope = (next_moment - moment) / (next - opening);
            self.rows.push(Row { opening, moment, slope, energy });
            energy += (moment + next_moment) / 2.0 * (next - opening);
        }
        self.first_band = band(points[1].0);
        for (index, row) in self.rows.iter().enumerate().skip(1) {
            let count = (band(row.opening) + 1).saturating_sub(self.first_band);
            self.starts.resize(count.max(self.starts.len()), index as u16 - 1);
        }
    }

    /// The moment up to which the cracks stay closed.
    #[inline]
    pub fn closed(&self, secant: &Secant) -> f64 {
        if secant.opening > 0.0 { 0.0 } else { self.rows[0].moment }
    }

    /// The moment, its slope and the energy at an opening.
    #[inline(always)]
    pub fn at(&self, opening: f64, secant: &Secant) -> (f64, f64, f64) {
        if opening < secant.opening {
            return (secant.slope * opening, secant.slope, secant.slope * opening * opening / 2.0);
        }
        let start = self.starts.get(band(opening).saturating_sub(self.first_band));
        let mut i = start.map_or(self.rows.len() - 1, |&start| start.into());
        while self.rows.get(i + 1).is_some_and(|next| next.opening <= opening) {
            i += 1;
        }
        let row = &self.rows[i];
        let beyond = opening - row.opening;
        let moment = row.moment + row.slope * beyond;
        (moment, row.slope, row.energy + (row.moment + moment) / 2.0 * beyond - secant.lost)
    }

    /// The opening under a moment.
    pub fn opening_under(&self, moment: f64) -> f64 {
        let row = &self.rows[self.rows.partition_point(|row| row.moment <= moment).max(1) - 1];
        (row.opening + (moment - row.moment) / row.slope).max(0.0)
    }

    /// The reloading line of a section that the moment `earlier` has cracked.
    pub fn secant(&self, earlier: f64) -> Secant {
        let opening = match &self.cracked {
            _ if earlier <= 0.0 => 0.0,
            // An under-reinforced face forms one wide crack, with no tension stiffening.
            Some(cracked) if self.is_brittle => {
                cracked.yielded.unwrap_or(cracked.ultimate()).curvature
            }
            _ if self.is_brittle => 0.0,
            _ => self.opening_under(earlier).min(self.yield_opening).min(self.failure_opening),
        };
        self.secant_to(opening)
    }

    /// The distribution coefficient ζ of a section that has carried the moment `earlier`.
    pub fn zeta(&self, earlier: f64) -> f64 {
        match earlier {
            m if m > 0.0 && self.is_brittle => 1.0,
            m if m <= self.onset => 0.0,
            m if m < self.end_of_step() => {
                self.zeta(self.end_of_step()) * (m - self.onset) / (self.end_of_step() - self.onset)
            }
            m => 1.0 - (self.zero_zeta / m).powi(2),
        }
    }

    /// The moment at which a reinforced section reaches some ζ.
    pub fn moment_at_zeta(&self, zeta: f64) -> f64 {
        let end = self.end_of_step();
        let at_end = 1.0 - (self.zero_zeta / end).powi(2);
        if zeta < at_end {
            self.onset + (end - self.onset) * zeta / at_end
        } else {
            self.zero_zeta / (1.0 - zeta).sqrt()
        }
    }

    /// The moment at the top of the law's step, or its onset if it has no step.
    fn end_of_step(&self) -> f64 {
        if self.onset > self.zero_zeta { self.onset * (1.0 + STEP_RISE) } else { self.onset }
    }

    /// The reloading line of a section that cracked to `zeta` at an earlier age. It may meet the
    /// law only past yield, since strength gained later closes no crack.
    pub fn secant_of(&self, zeta: f64) -> Secant {
        let Some(cracked) = self.cracked.as_ref().filter(|_| zeta > 0.0) else {
            return Secant::NONE;
        };
        let knee = match self.is_brittle {
            true => self.rows[0].moment,
            false => cracked.yielded.unwrap_or(cracked.ultimate()).moment,
        };
        let moment = self.moment_at_zeta(zeta).min(knee);
        let elastic = cracked.rows[1].curvature / cracked.rows[1].moment - 1.0 / self.ei;
        self.secant_to(self.opening_under(moment).max(zeta * elastic * moment))
    }

    fn secant_to(&self, opening: f64) -> Secant {
        // Slighter cracks change no result, and their steep secants would slow the solver.
        if opening * self.ei < 1e-3 * self.onset {
            return Secant::NONE;
        }
        let (moment, _, energy) = self.at(opening, &Secant::NONE);
        Secant { opening, slope: moment / opening, lost: energy - moment * opening / 2.0 }
    }

    /// Points of (curvature, moment) from the origin to failure.
    pub fn curve(&self) -> Vec<(f64, f64)> {
        let rows = self.rows.iter().map(|row| (row.opening + row.moment / self.ei, row.moment));
        std::iter::once((0.0, 0.0)).chain(rows).collect()
    }
}
