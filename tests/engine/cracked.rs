//! The effective method between cracking and yield.

use crate::common::*;
use serde_json::{Value, json};
use soffit::Stage;

const SPAN: f64 = 5000.0;
const H: f64 = 200.0;
const D: f64 = 170.0;
const AREA: f64 = 0.9;
const EC: f64 = 30000.0;

fn strip(load: f64, law: &str) -> Value {
    let model = slab(
        &rectangle(SPAN, 1000.0),
        H,
        cross_walls(&[0.0, SPAN]),
        vec![layer("bottom", "x", AREA * 1e3, D)],
    );
    let changes = json!({"concrete": {"ft": 3}, "loads": [{"type": "area", "value": load}], "gauges": [[2500, 500]], "analysis": {"law": law}});
    with(model, changes)
}

/// Neutral axis and second moment of the cracked strip, and the same for the uncracked one.
fn sections() -> [(f64, f64); 2] {
    let na = 200e3 / EC * AREA;
    let x = (na * na + 2.0 * na * D).sqrt() - na;
    let y = (H * H / 2.0 + (na - AREA) * D) / (H + na - AREA);
    [
        (x, x.powi(3) / 3.0 + na * (D - x).powi(2)),
        (y, H.powi(3) / 12.0 + H * (y - H / 2.0).powi(2) + (na - AREA) * (D - y).powi(2)),
    ]
}

/// Each code's curvature, written from its own equation.
fn curvature(law: &str, m: f64) -> f64 {
    let ([(_, icr), (y, iu)], ig) = (sections(), H.powi(3) / 12.0);
    let gross_cracking = 3.0 * H * H / 6.0;
    let inertia = match law {
        "ec2" => {
            let zeta = (1.0 - (3.0 * iu / (H - y) / m).powi(2)).max(0.0);
            1.0 / (zeta / icr + (1.0 - zeta) / iu)
        }
        "bischoff" if m > gross_cracking * 2.0 / 3.0 => {
            icr / (1.0 - (gross_cracking * 2.0 / 3.0 / m).powi(2) * (1.0 - icr / ig))
        }
        "branson" if m > gross_cracking => icr + (ig - icr) * (gross_cracking / m).powi(3),
        _ => ig,
    };
    m / (EC * inertia)
}

#[test]
fn a_strip_follows_the_integral_of_each_law() {
    for law in ["ec2", "bischoff", "branson"] {
        for load in [3.0, 9.0, 18.0] {
            let places = (0..1000).map(|i| (f64::from(i) + 0.5) * SPAN / 2000.0);
            let expected: f64 = places
                .map(|x| curvature(law, load * 1e-3 * x * (SPAN - x) / 2.0) * x * SPAN / 2000.0)
                .sum();
            assert_near(solve(&strip(load, law)).deflections[0], expected, 0.015);
        }
    }
}

#[test]
fn a_gauge_reports_the_crack_and_its_steel_stress() {
    let gauge = &solve(&strip(15.0, "ec2")).gauges[0];
    assert_eq!((gauge.bottom.state, gauge.top.state), (Stage::Cracked, Stage::Uncracked));
    assert_near(gauge.bottom.crack_angle.unwrap(), 90.0, 0.02);
    assert_near(
        gauge.bottom.steel_stress[0],
        15e-3 * SPAN * SPAN / 8.0 / (AREA * (D - sections()[0].0 / 3.0)),
        0.02,
    );
}

#[test]
fn the_curve_marks_cracking_and_yield_and_agrees_with_solve_between_rows() {
    let (curve, [(x, _), (y, iu)]) = (curve(&strip(1.0, "ec2")), sections());
    let per_moment = 8e3 / (SPAN * SPAN);
    assert_near(curve.first_crack.as_ref().unwrap().factor, 3.0 * iu / (H - y) * per_moment, 0.01);
    assert_near(
        curve.first_yield.as_ref().unwrap().factor,
        AREA * 500.0 * (D - x / 3.0) * per_moment,
        0.015,
    );
    for pair in curve.curve.windows(2).filter(|pair| pair[1].factor < 21.0) {
        let between = solve(&strip((pair[0].factor + pair[1].factor) / 2.0, "ec2")).deflections[0];
        assert_near((pair[0].deflections[0] + pair[1].deflections[0]) / 2.0, between, 0.01);
    }
}

#[test]
fn held_self_weight_starts_the_curve() {
    let curve = curve(&with(
        strip(1.0, "ec2"),
        json!({"self_weight": true, "analysis": {"hold_self_weight": true}}),
    ));
    assert_eq!((curve.curve[0].factor, curve.curve[0].load), (0.0, 0.0));
    assert_near(curve.curve[0].deflections[0], solve(&strip(5.0, "ec2")).deflections[0], 1e-6);
    assert_near(factor_at(&curve, solve(&strip(15.0, "ec2")).deflections[0]).unwrap(), 10.0, 0.01);
}

#[test]
fn bars_at_45_degrees_to_the_cracks_are_half_as_stiff() {
    let moment =
        |x: f64| json!({"type": "edge_moment", "from": [x, 0], "to": [x, 1000], "value": 40});
    let bent = |angle: f64| {
        let model = slab(
            &rectangle(SPAN, 1000.0),
            H,
            cross_walls(&[0.0, SPAN]),
            four_layers(H, 900.0, 30.0),
        );
        let changes = json!({"loads": [moment(0.0), moment(SPAN)], "rebar_angle": angle, "gauges": [[2500, 500]]});
        let [cracked, whole] = [2.0, 8.0].map(|ft| {
            solve(&with(with(model.clone(), changes.clone()), json!({"concrete": {"ft": ft}})))
                .deflections[0]
        });
        cracked - whole
    };
    assert_near(bent(45.0) / bent(0.0), 2.0, 0.01);
}

#[test]
fn twist_cracks_the_two_faces_of_a_corner_at_right_angles() {
    let changes = json!({"loads": [{"type": "area", "value": 16}], "gauges": [[400, 400]]});
    let square = rectangle(SPAN, SPAN);
    let gauge = &solve(&with(
        with(
            slab(&square, 150.0, walls(&square, "simple"), four_layers(150.0, 600.0, 30.0)),
            changes,
        ),
        json!({"concrete": {"ft": 2}}),
    ))
    .gauges[0];
    assert_near(gauge.bottom.crack_angle.unwrap(), 45.0, 0.1);
    assert_near(gauge.top.crack_angle.unwrap(), 135.0, 0.04);
}

#[test]
fn a_small_load_matches_the_linear_method() {
    let model = with(example("two-way-panel"), json!({"analysis": {"law": "branson"}}));
    assert_near(
        sag(&model),
        sag(&with(model.clone(), json!({"analysis": {"method": "linear"}}))),
        1e-5,
    );
}

#[test]
fn mcneices_slab_follows_its_test() {
    // Three readings of McNeice (1967); `cargo xtask validate` compares the whole curve.
    let curve = curve(&example("mcneice"));
    for (deflection, load) in [(0.75, 4.7), (2.5, 8.34), (5.0, 10.83)] {
        assert_near(factor_at(&curve, deflection).unwrap(), load, 0.07);
    }
}
