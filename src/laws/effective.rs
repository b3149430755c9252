//! The default law, of effective stiffness: a code's tension stiffening for each face and direction, then yield and failure.

use super::branch::{Branch, Rules, Secant};
use super::cracking::{Roots, SectionAtPoint};
use super::{Condition, Law, Stage, elastic, turning, wood_armer};
use crate::base::numeric::{greater, in_axes};
use crate::section::{Section, Sections};
use nalgebra::{Matrix3, Vector3};

/// A section whose ζ is under this is reported as uncracked.
const SLIGHT_ZETA: f64 = 0.04;

struct SectionLaw {
    rigidity: Matrix3<f64>,
    branches: [Branch; 4],
}

/// The effects of earlier load at a point.
#[derive(Debug, Clone, Copy)]
struct LoadHistory {
    secants: [Secant; 4],
    /// Curvature from shrinkage and earlier creep, in the bars' axes.
    imposed: Vector3<f64>,
}

/// For each point and way, the largest moment that has cracked it, or zero.
#[derive(Debug, Clone, Default)]
pub struct Cracking {
    pub moments: Vec<[f64; 4]>,
    /// The ways in which under-reinforced faces have cracked, and so lost their concrete tension.
    pub released: [bool; 4],
    /// For each point and way, the ζ from cracking at an earlier age, when the concrete was weaker.
    /// Empty if there is none.
    zetas: Vec<[f64; 4]>,
}

impl Cracking {
    /// The same, with an entry for each of `points`.
    pub fn over(mut self, points: usize) -> Self {
        self.moments.resize(points, [0.0; 4]);
        self
    }

    /// The envelope of two crack patterns: the worse at each point.
    pub fn with(self, other: Self) -> Self {
        let own = self.over(other.moments.len());
        let worse = |(a, b): (&[f64; 4], &[f64; 4])| std::array::from_fn(|way| a[way].max(b[way]));
        let zetas = match (own.zetas.is_empty(), other.zetas.is_empty()) {
            (false, false) => own.zetas.iter().zip(&other.zetas).map(worse).collect(),
            _ => [own.zetas, other.zetas].concat(),
        };
        Self {
            zetas,
            moments: own.moments.iter().zip(&other.moments).map(worse).collect(),
            released: std::array::from_fn(|way| own.released[way] || other.released[way]),
        }
    }

    /// The ζ of one way at a point, whose law is `branch`.
    pub fn zeta_of(&self, point: usize, way: usize, branch: &Branch) -> f64 {
        let moment = self.moments.get(point).map_or(0.0, |moments| moments[way]);
        branch.zeta(moment).max(self.zeta(point, way))
    }

    fn zeta(&self, point: usize, way: usize) -> f64 {
        self.zetas.get(point).map_or(0.0, |zetas| zetas[way])
    }
}

pub struct Effective<'a> {
    sections: &'a Sections,
    rules: Rules,
    laws: Vec<SectionLaw>,
    /// The bars' angle, and its transformation if it is not zero.
    angle: f64,
    turn: Option<Matrix3<f64>>,
    /// Empty on first loading.
    past: Vec<LoadHistory>,
    earlier: Cracking,
    /// Square roots of each point's openings, which also start its next search.
    roots: Vec<Roots>,
}

impl<'a> Effective<'a> {
    pub fn new(sections: &'a Sections, rules: Rules, angle: f64) -> Self {
        Self::after(sections, rules, angle, Cracking::default(), 0.0)
    }

    /// The law of a slab that earlier load has cracked, and that has shrunk by `shrinkage`.
    pub fn after(
        sections: &'a Sections,
        rules: Rules,
        angle: f64,
        earlier: Cracking,
        shrinkage: f64,
    ) -> Self {
        let shrinkage_curvatures = shrinkage_curvatures(
            sections,
            rules.materials.crept(rules.creep).modular_ratio(),
            shrinkage,
        );
        Self::with_shrinkage_curvatures(sections, rules, angle, earlier, &shrinkage_curvatures)
    }

    /// The same, given each distinct section's shrinkage curvatures.
    pub(super) fn with_shrinkage_curvatures(
        sections: &'a Sections,
        rules: Rules,
        angle: f64,
        earlier: Cracking,
        shrinkage_curvatures: &[ShrinkageCurvatures],
    ) -> Self {
        let laws = section_laws(sections, &rules, earlier.released);
        let past = |(point, (&index, moments)): (usize, (&usize, &[f64; 4]))| {
            let (branches, shrinkage) = (&laws[index].branches, &shrinkage_curvatures[index]);
            let zeta = |way: usize| branches[way].zeta(moments[way]).max(earlier.zeta(point, way));
            // Where patterns of load have cracked both faces, they share the section.
            let [x, y] = [0, 1].map(|i| {
                let shared = (zeta(i) + zeta(i + 2)).max(1.0);
                let added = |way: usize| zeta(way) / shared * (shrinkage[way].1 - shrinkage[way].0);
                shrinkage[i].0 + added(i) - added(i + 2)
            });
            let secant = |way: usize| {
                let older = branches[way].secant_of(earlier.zeta(point, way));
                branches[way].secant(moments[way]).or_softer(older)
            };
            LoadHistory { secants: std::array::from_fn(secant), imposed: Vector3::new(x, y, 0.0) }
        };
        Self {
            past: sections.index.iter().zip(&earlier.moments).enumerate().map(past).collect(),
            turn: (angle != 0.0).then(|| turning(angle)),
            roots: vec![[0.0; 4]; sections.index.len()],
            sections,
            rules,
            laws,
            angle,
            earlier,
        }
    }

    /// With these uncracked rigidities for the distinct sections, and at each point the curvature
    /// that earlier moments have added by creep.
    pub(super) fn crept(mut self, rigidities: Vec<Matrix3<f64>>, crept: &[Vector3<f64>]) -> Self {
        self.laws.iter_mut().zip(rigidities).for_each(|(law, rigidity)| law.rigidity = rigidity);
        self.impose(crept);
        self
    }

    /// Adds a stress-free curvature at each point, in the bars' axes, to a law made by [`Effective::after`].
    pub fn impose(&mut self, curvatures: &[Vector3<f64>]) {
        self.past.iter_mut().zip(curvatures).for_each(|(past, added)| past.imposed += added);
    }

    /// The ζ that earlier load has left at a point.
    pub fn earlier_zeta(&self, point: usize, way: usize) -> f64 {
        self.earlier.zeta_of(point, way, &self.branches(point)[way])
    }

    /// The cracking so far as values of ζ, which stay valid when the concrete's strength changes.
    pub fn cracking_for_later(&self) -> Cracking {
        let now = self.cracking();
        let zetas = |(point, moments): (usize, &[f64; 4])| {
            let branches = self.branches(point);
            std::array::from_fn(|way| branches[way].zeta(moments[way]).max(now.zeta(point, way)))
        };
        Cracking {
            zetas: now.moments.iter().enumerate().map(zetas).collect(),
            moments: vec![[0.0; 4]; now.moments.len()],
            released: now.released,
        }
    }

    /// The cracking so far, as of the last state solved.
    pub fn cracking(&self) -> Cracking {
        let moments = (0..self.roots.len()).map(|point| {
            std::array::from_fn(|way| {
                let opening = self.roots[point][way].powi(2);
                let (branch, secant) =
                    (&self.law(point).branches[way], &self.past(point).secants[way]);
                let now = if opening > 0.0 { branch.at(opening, secant).0 } else { 0.0 };
                // A skew crack always has a small component in the other direction, which is ignored.
                let counts = !branch.is_brittle
                    || (self.earlier.released[way] && opening * branch.ei > branch.onset);
                let before = self.earlier.moments.get(point).map_or(0.0, |moments| moments[way]);
                if counts { now.max(before) } else { before }
            })
        });
        let Cracking { released, zetas, .. } = &self.earlier;
        Cracking { moments: moments.collect(), released: *released, zetas: zetas.clone() }
    }

    pub fn branches(&self, point: usize) -> &[Branch; 4] {
        &self.law(point).branches
    }

    /// The ways in which a brittle face has cracked anywhere, now or earlier.
    fn cracked_brittle_ways(&self, moments: &[Vector3<f64>]) -> [bool; 4] {
        let mut broken = self.earlier.released;
        for (point, moment) in
            moments.iter().enumerate().filter(|(i, _)| self.roots[*i] != [0.0; 4])
        {
            let design = wood_armer(in_axes((*moment).into(), self.angle_at(point)));
            for (way, branch) in self.branches(point).iter().enumerate() {
                broken[way] |= branch.is_brittle
                    && self.roots[point][way] > 0.0
                    && design[way] >= branch.onset;
            }
        }
        broken
    }

    /// The stress in one way's outermost bars under a moment. In a cracked section it is that at a crack.
    fn steel_stress(&self, point: usize, way: usize, stage: Stage, moment: f64) -> f64 {
        let branch = &self.branches(point)[way];
        match (&branch.cracked, stage) {
            _ if !branch.is_reinforced => 0.0,
            (Some(section), Stage::Yielded) => {
                let opening = self.roots[point][way].powi(2);
                section.under(branch.at(opening, &self.past(point).secants[way]).0).steel_stress
            }
            (Some(section), Stage::Cracked) => {
                let elastic_limit = section.yielded.unwrap_or(section.ultimate()).moment;
                section.under(moment.min(elastic_limit)).steel_stress
            }
            _ => branch.uncracked_stress * moment,
        }
    }

    fn law(&self, point: usize) -> &SectionLaw {
        &self.laws[self.sections.index[point]]
    }

    fn past(&self, point: usize) -> &LoadHistory {
        const NONE: &LoadHistory =
            &LoadHistory { secants: [Secant::NONE; 4], imposed: Vector3::new(0.0, 0.0, 0.0) };
        self.past.get(point).unwrap_or(NONE)
    }

    fn angle_at(&self, point: usize) -> f64 {
        if self.sections.at(point).is_beam { 0.0 } else { self.angle }
    }
}

fn section_laws(sections: &Sections, rules: &Rules, released: [bool; 4]) -> Vec<SectionLaw> {
    let concrete = rules.materials.crept(rules.creep).concrete;
    let law = |section: &Section| {
        let branches: [Branch; 4] =
            std::array::from_fn(|way| Branch::new(&section.strip(way), rules, released[way]));
        let gross = concrete.ec * section.thickness().powi(3) / 12.0;
        let poisson = if section.is_beam { 0.0 } else { concrete.poisson };
        let rigidity = elastic::rigidity([branches[0].ei, branches[1].ei], gross, poisson);
        SectionLaw { rigidity, branches }
    };
    sections.distinct.iter().map(law).collect()
}

/// Each way's shrinkage curvature, uncracked and cracked.
type ShrinkageCurvatures = [(f64, f64); 4];

/// For each distinct section, with the modular ratio `n`.
pub(super) fn shrinkage_curvatures(
    sections: &Sections,
    n: f64,
    shrinkage: f64,
) -> Vec<ShrinkageCurvatures> {
    sections
        .distinct
        .iter()
        .map(|section| section_shrinkage_curvatures(section, n, shrinkage))
        .collect()
}

/// EN 1992-1-1 Eq. (7.21).
fn section_shrinkage_curvatures(section: &Section, n: f64, shrinkage: f64) -> ShrinkageCurvatures {
    std::array::from_fn(|way| {
        let strip = section.strip(way);
        if shrinkage == 0.0 || strip.bars.is_empty() || (section.is_beam && way % 2 == 1) {
            return (0.0, 0.0);
        }
        let [uncracked, cracked] = [strip.uncracked(n), strip.cracked(n)]
            .map(|state| shrinkage * n * strip.first_moment(state.x) / state.i);
        // A cracked face with no bars of its own adds no shrinkage curvature.
        (uncracked, if strip.area() > 0.0 { cracked } else { uncracked })
    })
}

impl Law for Effective<'_> {
    fn respond(&mut self, point: usize, curvature: Vector3<f64>) -> (Vector3<f64>, Matrix3<f64>) {
        let (law, past) = (self.law(point), self.past(point));
        let section = SectionAtPoint {
            rigidity: &law.rigidity,
            branches: &law.branches,
            secants: &past.secants,
        };
        let imposed = past.imposed;
        let mut roots = self.roots[point];
        let response = match self.turn.filter(|_| !self.sections.at(point).is_beam) {
            None => section.respond(curvature - imposed, &mut roots),
            Some(turn) => {
                let (moment, tangent) = section.respond(turn * curvature - imposed, &mut roots);
                (turn.tr_mul(&moment), turn.tr_mul(&tangent) * turn)
            }
        };
        self.roots[point] = roots;
        response
    }

    fn condition(&self, point: usize, moment: Vector3<f64>) -> Condition {
        let (branches, angle, z) = (self.branches(point), self.angle_at(point), self.roots[point]);
        let m = in_axes(moment.into(), angle);
        let design = wood_armer(m);
        let mut condition = Condition { moment: moment.cast().into(), ..Condition::default() };
        let mut progress = [0.0f64; 2];
        for (face, sign) in [(0, 1.0), (1, -1.0)] {
            let [i, j] = [2 * face, 2 * face + 1];
            // With no twisting moment, a face cracked both ways is drawn as cracked along its bars.
            let shear = if m[2].abs() > 1e-6 * branches[i].onset {
                z[i] * z[j] * sign * m[2].signum()
            } else {
                0.0
            };
            let opening = [z[i] * z[i], z[j] * z[j], shear];
            condition.opening[face] = in_axes(opening, -angle).map(|x| x as f32);
            let (a, b) = (branches[i].onset, branches[j].onset);
            let strained = greater([sign * m[0] / a, sign * m[1] / b, m[2] / (a * b).sqrt()]);
            let is_open = opening[0] + opening[1] > 0.0 && strained > 0.0;
            progress[0] =
                progress[0].max(strained + (opening[0] + opening[1]) * branches[i].ei / a);

            for way in [i, j] {
                let (branch, p) = (&branches[way], z[way] * z[way]);
                let elastic = branch.onset / branch.ei;
                let earlier = self.earlier.moments.get(point).map_or(0.0, |moments| moments[way]);
                // A crack counts for bars that cross it at 30° or more, or that it strains enough.
                let crosses = p > 0.25 * (opening[0] + opening[1]) || p > 0.1 * elastic;
                let was_cracked = earlier > branch.moment_at_zeta(SLIGHT_ZETA)
                    || self.earlier.zeta(point, way) > SLIGHT_ZETA;
                let cracked = (is_open && crosses) || (was_cracked && design[way] > 0.0);
                let towards_yield =
                    if cracked { (p + elastic) / (branch.yield_opening + elastic) } else { 0.0 };
                condition.stage[way] = match cracked {
                    true if towards_yield >= 1.0 => Stage::Yielded,
                    true => Stage::Cracked,
                    false => Stage::Uncracked,
                };
                let applied = if cracked { design[way] } else { sign * m[way % 2] };
                condition.steel_stress[way] =
                    self.steel_stress(point, way, condition.stage[way], applied) as f32;
                progress[1] = progress[1].max(towards_yield);
                let used = (p / branch.failure_opening) as f32;
                if let Some(section) =
                    branch.cracked.as_ref().filter(|_| used > condition.rotation_used)
                {
                    (condition.rotation_used, condition.failure_used) = (used, used);
                    (condition.ruptures, condition.is_ductile) =
                        (section.ruptures, section.is_ductile);
                }
            }
        }
        Condition { progress: progress.map(|x| x as f32), ..condition }
    }

    fn modulus(&self) -> f64 {
        self.rules.materials.crept(self.rules.creep).concrete.ec
    }

    fn torsional_strength(&self) -> Option<f64> {
        // ACI 318-19 Table 22.7.5.1.
        Some(0.33 * self.rules.materials.concrete.fc.sqrt())
    }

    fn has_new_brittle_cracks(&self, moments: &[Vector3<f64>]) -> bool {
        self.cracked_brittle_ways(moments) != self.earlier.released
    }

    fn release(&mut self, moments: &[Vector3<f64>]) {
        self.earlier.released = self.cracked_brittle_ways(moments);
        let released = section_laws(self.sections, &self.rules, self.earlier.released);
        self.laws.iter_mut().zip(released).for_each(|(law, new)| law.branches = new.branches);
    }
}
