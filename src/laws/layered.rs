//! The layered plate's law: a stack of layers at each point, free to stretch or held by its neighbours.

use super::concrete::Plane;
use super::effective::Effective;
use super::layers::{Fixed, Stack, at_depth};
use super::{Condition, Law, Stage};
use crate::base::numeric::{in_axes, positive, principal};
use crate::model::{Membrane, ModelFile};
use crate::section::{Materials, Sections};
use nalgebra::{Matrix3, Matrix6, Vector3, Vector6};

/// The share of its elastic stiffness that a tangent keeps in any direction.
const MIN_STIFFNESS_SHARE: f64 = 2e-5;

/// A point's last strain, and the rate at which its mid-plane strain then changed with curvature.
#[derive(Clone, Copy, Default)]
struct LastState {
    strain: Vector6<f64>,
    follows: Matrix3<f64>,
}

pub struct Layered<'a> {
    sections: &'a Sections,
    /// None for a beam's section.
    stacks: Vec<Option<Stack>>,
    /// Beams keep their one-way law.
    beams: Effective<'a>,
    materials: Materials,
    angle: f64,
    membrane: Membrane,
    last: Vec<LastState>,
    /// Each point's brittle cracks, layer by layer.
    cracks: Vec<Vec<Fixed>>,
    /// Both, as of the last state that was kept.
    kept: (Vec<LastState>, Vec<Vec<Fixed>>),
}

/// A tangent plus a small share of the elastic one, made positive definite if it is not.
#[inline]
fn positive_block(tangent: Matrix3<f64>, elastic: &Matrix3<f64>) -> Matrix3<f64> {
    let [[a, b, c], [_, d, e], [_, _, f]] =
        (tangent + elastic * (MIN_STIFFNESS_SHARE / 2.0)).data.0;
    let minor = a * d - b * b;
    let holds = a > 0.0 && minor > 0.0 && f * minor > a * e * e + d * c * c - 2.0 * b * c * e;
    let raised = tangent + elastic * MIN_STIFFNESS_SHARE;
    if holds { raised } else { positive(raised, elastic.diagonal().into()) }
}

#[inline(always)]
fn block(matrix: &Matrix6<f64>, i: usize, j: usize) -> Matrix3<f64> {
    let column = |k: usize| {
        let own = &matrix.data.0[3 * j + k][3 * i..];
        [own[0], own[1], own[2]]
    };
    [column(0), column(1), column(2)].into()
}

impl<'a> Layered<'a> {
    pub fn new(file: &ModelFile, sections: &'a Sections) -> Self {
        let (last, cracks) = (
            vec![LastState::default(); sections.index.len()],
            vec![Vec::new(); sections.index.len()],
        );
        Self {
            sections,
            stacks: sections
                .distinct
                .iter()
                .map(|section| (!section.is_beam).then(|| Stack::new(file, section)))
                .collect(),
            beams: Effective::new(sections, crate::laws::rules(file), file.rebar_angle),
            materials: crate::laws::rules(file).materials,
            angle: file.rebar_angle,
            membrane: file.analysis.membrane,
            kept: (last.clone(), cracks.clone()),
            last,
            cracks,
        }
    }

    fn stack(&self, point: usize) -> Option<&Stack> {
        self.stacks[self.sections.index[point]].as_ref()
    }
}

/// Finds the mid-plane strain that leaves no in-plane force, by Newton's method going downhill.
fn respond_without_axial_force(
    stack: &Stack,
    cracks: &[Fixed],
    last: &mut LastState,
    curvature: Vector3<f64>,
) -> (Vector3<f64>, Matrix3<f64>) {
    let membrane = block(&stack.elastic, 0, 0) * 0.05;
    let (h, mut strain) = (stack.faces[0] - stack.faces[1], last.strain);
    let start = strain.fixed_rows::<3>(0) + last.follows * (curvature - strain.fixed_rows::<3>(3));
    strain = Vector6::from_fn(|i, _| if i < 3 { start[i] } else { curvature[i - 3] });
    // The last step is still taken along the tangent, so the error left is about its square.
    let negligible = 3e-4 * h * curvature.abs().sum() + 1e-16;
    let (mut forces, mut tangent) = stack.respond(&strain, cracks);
    for tries in (0..40).rev() {
        let (n, coupling): (Vector3<f64>, _) =
            (forces.fixed_rows::<3>(0).into(), block(&tangent, 0, 1));
        let inverse =
            positive_block(block(&tangent, 0, 0), &membrane).try_inverse().unwrap_or_default();
        let step = (-inverse * n)
            .cap_magnitude(h * curvature.abs().sum() + strain.fixed_rows::<3>(0).norm());
        let moved = |length: f64| {
            strain + Vector6::from_fn(|i, _| if i < 3 { length * step[i] } else { 0.0 })
        };
        if step.amax() <= negligible || tries == 0 {
            *last = LastState { strain: moved(1.0), follows: -inverse * coupling };
            let bending = block(&stack.elastic, 1, 1);
            return (
                forces.fixed_rows::<3>(3) + coupling * step,
                positive_block(block(&tangent, 1, 1) + coupling * last.follows, &bending),
            );
        }
        let (first, mut length) = (-n.dot(&step), 1.0);
        for _ in 0..8 {
            (forces, tangent) = stack.respond(&moved(length), cracks);
            let rise = forces.fixed_rows::<3>(0).dot(&step);
            if rise <= 0.5 * first {
                break;
            }
            length *= (first / (first + rise)).clamp(0.1, 0.7);
        }
        strain = moved(length);
    }
    unreachable!("the last try returns")
}

impl Law for Layered<'_> {
    fn respond(&mut self, point: usize, curvature: Vector3<f64>) -> (Vector3<f64>, Matrix3<f64>) {
        match &self.stacks[self.sections.index[point]] {
            Some(stack) => respond_without_axial_force(
                stack,
                &self.cracks[point],
                &mut self.last[point],
                curvature,
            ),
            None => self.beams.respond(point, curvature),
        }
    }

    fn stretch(
        &mut self,
        point: usize,
        strain: Vector6<f64>,
    ) -> Option<(Vector6<f64>, Matrix6<f64>, f64)> {
        self.last[point].strain = strain;
        let stack = self.stack(point)?;
        let (forces, tangent) = stack.respond(&strain, &self.cracks[point]);
        let tangent = positive(
            tangent + stack.elastic * MIN_STIFFNESS_SHARE,
            stack.elastic.diagonal().into(),
        );
        Some((forces, tangent, stack.middle()))
    }

    fn strains(&self) -> Vec<[f32; 6]> {
        self.last.iter().map(|last| last.strain.cast().into()).collect()
    }

    fn condition(&self, point: usize, moment: Vector3<f64>) -> Condition {
        let Some(stack) = self.stack(point) else { return self.beams.condition(point, moment) };
        let (strain, h, Plane { poisson, .. }) =
            (self.last[point].strain, stack.faces[0] - stack.faces[1], stack.plane);
        let mut condition = Condition { moment: moment.cast().into(), ..Condition::default() };
        let (mut progress, mut shortening, mut stretching) = ([0.0f64; 2], 0.0f64, 0.0f64);
        for face in 0..2 {
            let at_face = at_depth(&strain, stack.faces[face]);
            let (first, second, angle) = principal([at_face.x, at_face.y, at_face.z / 2.0]);
            let cracking = stack.tension[face].cracking;
            // A compressed face expands sideways without any tensile stress.
            let tensile_strain = first
                + poisson * second.min(0.0)
                + 0.43 * (second + stack.plane.yield_strain).min(0.0);
            let open = [tensile_strain, second].map(|e| (e - cracking).max(0.0) / h);
            (progress[0], shortening, stretching) = (
                progress[0].max(tensile_strain / cracking),
                shortening.max(-second),
                stretching.max(first),
            );
            condition.opening[face] = in_axes([open[0], open[1], 0.0], -angle).map(|x| x as f32);
            let across = in_axes([open[0], open[1], 0.0], self.angle - angle);
            for i in
                (0..2).filter(|&i| across[i] > 0.25 * open[0] || across[i] * h > 0.1 * cracking)
            {
                condition.stage[2 * face + i] = Stage::Cracked;
            }
        }
        let (mut rupture_ratio, mut way) = (0.0f64, 0);
        for sheet in &stack.sheets {
            let e = sheet.row.dot(&at_depth(&strain, sheet.z));
            if condition.steel_stress[sheet.way].abs() < sheet.steel.stress(e).abs() as f32 {
                condition.steel_stress[sheet.way] = sheet.steel.stress(e) as f32;
            }
            if e >= stack.steel.yield_strain() {
                condition.stage[sheet.way] = Stage::Yielded;
            }
            if e / stack.steel.eu > rupture_ratio {
                way = sheet.way;
            }
            (progress[1], rupture_ratio) = (
                progress[1].max(e / stack.steel.yield_strain()),
                rupture_ratio.max(e / stack.steel.eu),
            );
        }
        let crushing_ratio = shortening / self.materials.concrete.ecu;
        // In a tensile membrane the bars carry the load alone, so only their rupture ends it.
        let is_tensile_membrane = self.membrane == Membrane::LargeDeflection;
        condition.ruptures = is_tensile_membrane || rupture_ratio > crushing_ratio;
        condition.is_ductile = if condition.ruptures {
            !stack.steel.breaks
        } else {
            // The effective method's rule. In-plane force moves the neutral axis, which must still
            // lie within about a quarter of the effective depth.
            let is_shallow = shortening <= 0.21 * (shortening + stretching);
            stack.is_ductile[way] && (is_shallow || self.membrane == Membrane::None)
        };
        Condition {
            progress: progress.map(|x| x as f32),
            rotation_used: rupture_ratio.max(crushing_ratio) as f32,
            failure_used: if is_tensile_membrane {
                rupture_ratio
            } else {
                rupture_ratio.max(crushing_ratio)
            } as f32,
            ..condition
        }
    }

    fn modulus(&self) -> f64 {
        self.materials.concrete.ec
    }

    fn torsional_strength(&self) -> Option<f64> {
        self.beams.torsional_strength()
    }

    fn softens(&self) -> bool {
        true
    }

    fn crack_brittle_layers(&mut self) -> bool {
        let mut any = false;
        for (point, (last, cracks)) in self.last.iter().zip(&mut self.cracks).enumerate() {
            let Some((stack, cracking)) = self.stacks[self.sections.index[point]]
                .as_ref()
                .and_then(|stack| Some((stack, stack.brittle?)))
            else {
                continue;
            };
            cracks.resize(stack.layers.len(), None);
            for (fixed, &(z, _)) in cracks
                .iter_mut()
                .zip(&stack.layers)
                .filter(|(fixed, _)| !matches!(fixed, Some((_, true))))
            {
                if let Some(crack) = stack.plane.new_crack(
                    &at_depth(&last.strain, z),
                    fixed.as_ref().map(|fixed| &fixed.0),
                    cracking,
                ) {
                    (*fixed, any) = (Some((crack, fixed.is_some())), true);
                }
            }
        }
        any
    }

    fn keep(&mut self) {
        self.kept = (self.last.clone(), self.cracks.clone());
    }

    fn roll_back(&mut self) {
        self.last.clone_from(&self.kept.0);
        self.cracks.clone_from(&self.kept.1);
    }
}
