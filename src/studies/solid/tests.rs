//! Single bricks and small prisms, against beam theory and the strengths and energies that they were given.

use super::brick::{Brick, USUAL_HOURGLASS};
use super::chen::Chen;
use super::explicit::{Body, Stepper, ramped, time_step};
use super::fracture::Fracture;
use super::lanes::{Lanes, ONE, ZERO, all};
use super::material::{Band, Material, PointState};
use super::plasticity::Plasticity;
use super::principal::Principal;
use super::strengths::{Crushing, Softening};
use crate::base::numeric::assert_near;
use crate::model::Concrete;
use nalgebra::{Matrix3, Rotation3, Vector3};

const STEPS: usize = 20_000;

fn concrete() -> Concrete {
    serde_json::from_str(r#"{"fcm": 44, "Ec": 36000, "ft": 2.2, "Gf": 0.082}"#).unwrap()
}

fn fracture() -> Fracture {
    Fracture::new(Softening::of_model_code(&concrete()), Crushing::in_bands(&concrete()), 0.0)
}

fn plasticity(has_damage: bool) -> Plasticity {
    let (softening, crushing) =
        (Softening::of_thesis(&concrete()), Crushing::in_bands(&concrete()));
    Plasticity { softening, crushing, has_damage }
}

fn first(lanes: Lanes) -> f64 {
    lanes.as_array()[0].into()
}

/// A row of bricks along x. Node `4 i + corner` lies in the `i`th plane.
fn prism(count: u32, sides: [f64; 3], is_elastic: bool) -> Body {
    let place = |node: u32| Vector3::new(node / 4, node & 1, node >> 1 & 1).cast::<f64>();
    let positions: Vec<_> =
        (0..4 * count + 4).map(|node| place(node).component_mul(&Vector3::from(sides))).collect();
    let nodes = |i: u32| std::array::from_fn(|c| 4 * (i + (c as u32 & 1)) + (c as u32 >> 1));
    let bricks = (0..count).map(|i| Brick::new(nodes(i), &positions, is_elastic)).collect();
    Body { bricks, positions, ..Body::default() }
}

fn part(i: usize, travel: f64) -> f64 {
    ramped(i, STEPS / 5, travel / (0.9 * STEPS as f64))
}

/// Drives a body through some travel, and returns the load in each step.
fn drive(material: &impl Material, body: Body, side: f64, travel: f64) -> (Vec<f64>, Stepper) {
    let elastic = material.elastic();
    let mut stepper = Stepper::new(body, elastic, time_step(side, elastic), USUAL_HOURGLASS);
    ((0..STEPS).map(|i| stepper.step(material, part(i, travel))).collect(), stepper)
}

/// Stretches a brick along x, and along y if `both`. Returns its stress in each step.
fn stretched(material: &impl Material, sides: [f64; 3], travel: f64, both: bool) -> Vec<f64> {
    let mut body = prism(1, sides, false);
    for (node, axis) in (0..8).flat_map(|node| (0..=usize::from(both)).map(move |a| (node, a))) {
        body.prescribed.push((node, axis, body.positions[node as usize][axis] / sides[0]));
    }
    let area = sides[1] * sides[2] * if both { 2.0 } else { 1.0 };
    drive(material, body, sides[1], travel).0.iter().map(|load| load.abs() / area).collect()
}

fn greatest(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max)
}

/// The work from step `from` until the stress has fallen to `floor`.
fn work(stresses: &[f64], travel: f64, from: usize, floor: f64) -> f64 {
    let most = greatest(stresses);
    let top = stresses.iter().position(|&stress| stress == most).unwrap();
    let end = top + stresses[top..].iter().position(|&stress| stress < floor).unwrap();
    (from..end).map(|i| stresses[i] * part(i, travel)).sum()
}

#[test]
fn one_brick_has_its_three_strengths() {
    fn check(material: &impl Material) {
        let strength = |travel, both| greatest(&stretched(material, [20.0; 3], travel, both));
        assert_near(strength(-0.08, false), 44.0, 0.01);
        assert_near(strength(-0.1, true), 1.16 * 44.0, 0.01);
        assert_near(strength(0.004, false), 2.2, 0.01);
    }
    check(&fracture());
    check(&plasticity(false));
    check(&plasticity(true));
}

#[test]
fn a_crack_dissipates_the_fracture_energy_in_a_brick_of_any_size_and_shape() {
    fn energy(material: &impl Material, sides: [f64; 3]) -> f64 {
        work(&stretched(material, sides, 0.2, false), 0.2, 0, 0.024)
    }
    for sides in [[10.0; 3], [80.0; 3], [200.0; 3], [60.0, 20.0, 20.0]] {
        assert_near(energy(&fracture(), sides), 0.082, 0.01);
        assert_near(energy(&plasticity(false), sides), 0.082, 0.01);
    }
    assert_near(energy(&plasticity(true), [20.0; 3]), 0.082, 0.05);
}

#[test]
fn crushing_dissipates_its_energy_at_any_size() {
    // The parabola has 98.4 % of its area before it falls to a fifth.
    for side in [20.0, 40.0, 80.0] {
        let stresses = stretched(&fracture(), [side; 3], -2.5, false);
        let top = stresses.iter().position(|&stress| stress > 0.999 * 44.0).unwrap();
        assert_near(work(&stresses, 2.5, top, 0.22 * 44.0), 0.984 * 8.8 * 44f64.sqrt(), 0.05);
    }
}

#[test]
fn a_crack_leaves_the_strength_across_it_whole() {
    let (material, mut state) = (fracture(), PointState::default());
    let band = Band { sides: [all(20.0); 3], size: all(20.0) };
    let mut pull = |axis: usize, strain: f32| {
        let mut step = [ZERO; 6];
        step[axis] = all(strain / 2000.0);
        let stresses = (0..2000).map(|_| {
            material.elastic().load(&mut state.stress, &step);
            first(material.update_stress(&mut state, &band)[axis])
        });
        stresses.collect::<Vec<_>>()
    };
    assert!(pull(0, 0.02)[1999].abs() < 0.01);
    assert_near(greatest(&pull(1, 2e-4)), 2.2, 0.01);
}

#[test]
fn hourglass_forces_hold_no_crack_shut() {
    // One face opens by 1 to 3 mm, in a warped shape that has every higher term in it.
    let mut body = prism(1, [20.0; 3], false);
    let openings = [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 3.0];
    body.prescribed.extend((0..8).map(|node| (node, 0, openings[node as usize])));
    let (loads, stepper) = drive(&fracture(), body, 20.0, 1.0);
    let energy = stepper.energy();
    assert!(energy.hourglass < 0.05 * energy.internal, "{energy:?}");
    assert!(loads[STEPS - 1].abs() < 0.01 * greatest(&loads));
}

#[test]
fn one_brick_through_the_depth_bends_as_a_beam() {
    // A square bar's ends are turned against each other. With ν = 0, M = EIθ/L.
    let given = Concrete { poisson: Some(0.0), ..concrete() };
    let material = Fracture::new(Softening::of_model_code(&given), Crushing::in_bands(&given), 0.0);
    let mut body = prism(3, [40.0, 20.0, 20.0], true);
    for corner in 0..4 {
        let lever = (body.positions[corner as usize].z - 10.0) / 2.0;
        body.prescribed.extend([(corner, 0, -lever), (12 + corner, 0, lever)]);
    }
    let moment = drive(&material, body, 20.0, 1e-3).0[STEPS - 1];
    assert_near(moment, 36_000.0 * 20f64.powi(4) / 12.0 * 1e-3 / 120.0, 0.002);
}

#[test]
fn a_turned_and_tapered_brick_takes_a_uniform_strain_exactly() {
    let mut body = prism(1, [20.0; 3], true);
    let turn = Rotation3::from_euler_angles(0.3, 0.5, 0.7);
    for place in &mut body.positions {
        place.y = (place.y - 10.0) * (1.0 + (place.z - 10.0) / 50.0);
        *place = turn * *place;
    }
    body.bricks = vec![Brick::new(body.bricks[0].nodes, &body.positions, true)];
    for (node, axis) in (0..8).flat_map(|node| (0..3).map(move |axis| (node, axis))) {
        body.prescribed.push((node, axis, body.positions[node as usize][axis]));
    }
    // Its energy is 9Kε²V/2, and K is 20,000 MPa.
    let force = drive(&fracture(), body, 20.0, 1e-4).0[STEPS - 1];
    assert_near(force, 9.0 * 20_000.0 * 1e-4 * 8000.0, 0.001);
}

#[test]
fn principal_directions_rebuild_a_tensor_of_known_axes() {
    let mut rng = fastrand::Rng::with_seed(5);
    for i in 0..500 {
        // A wide crack makes one value dwarf the others.
        let mut values = [(); 3].map(|()| 40.0 * (rng.f64() - 0.5));
        values[0] += f64::from(i % 2) * 1000.0;
        let turn = Rotation3::from_euler_angles(6.0 * rng.f64(), 6.0 * rng.f64(), 6.0 * rng.f64());
        let tensor = |values: [f64; 3]| {
            let m = turn * Matrix3::from_diagonal(&Vector3::from(values)) * turn.transpose();
            [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0)].map(|at| m[at])
        };
        let found = Principal::new(&tensor(values).map(|part| all(part as f32)));
        let pushed = found.with(found.values.map(|value| value.fast_min(ZERO)));
        for (found, exact) in pushed.into_iter().zip(tensor(values.map(|value| value.min(0.0)))) {
            assert!((first(found) - exact).abs() < 5e-3, "{values:?}");
        }
        assert!(found.values.map(first).is_sorted_by(|a, b| a >= b));
    }
}

#[test]
fn chen_and_chen_peaks_at_the_tabulated_strengths() {
    // Solved from the equations of Litton and Gidwani (1979), for σ1 : σ2 = −1 : ratio.
    let material = Chen::new(&concrete());
    let elastic = material.elastic();
    let compliance = (Matrix3::repeat(elastic.lame()) + Matrix3::identity() * 2.0 * elastic.shear)
        .try_inverse()
        .unwrap();
    for (ratio, strength) in [
        (-1.0, 1.15),
        (-0.522, 1.2836),
        (-1e-4, 1.0001),
        (0.0, 1.0),
        (0.052, 0.8112),
        (0.103, 0.6791),
        (0.204, 0.505),
    ] {
        let (mut state, mut greatest) = (PointState::default(), 0.0f64);
        for step in 1..=4000 {
            // Each strain is the one that would elastically reach the next stress on the path.
            let target = Vector3::new(-1.0, ratio, 0.0) * 44.0 * 1.4 * f64::from(step) / 4000.0;
            let is_reached = (0..400).any(|_| {
                let stress = |state: &PointState| Vector3::from_fn(|i, _| first(state.stress[i]));
                let strain = compliance * (target - stress(&state));
                let strain = [strain.x, strain.y, strain.z, 0.0, 0.0, 0.0].map(|e| all(e as f32));
                elastic.load(&mut state.stress, &strain);
                material.update_stress(&mut state, &Band { sides: [ONE; 3], size: ONE });
                (stress(&state) - target).norm() < 1e-3
            });
            if !is_reached {
                break;
            }
            greatest = -target.x;
        }
        assert_near(greatest / 44.0, strength, 0.005);
        assert_near(crate::laws::chen::strength([-1.0, ratio]), strength, 0.001);
    }
}
