//! Collapse loads against plastic theory, and the other ways in which a curve ends.

use crate::common::*;
use serde_json::{Value, json};
use soffit::End;

const A: f64 = 6000.0;

/// The collapse factor of a square slab over its section's ultimate moment.
fn collapse(supports: Vec<Value>, loads: Value, elements: f64) -> f64 {
    let model = slab(&rectangle(A, A), 200.0, supports, four_layers(200.0, 800.0, 30.0));
    let curve =
        curve(&with(model, json!({"loads": loads, "analysis": {"mesh_size": A / elements}})));
    assert_eq!(curve.end, End::Collapse);
    curve.peak.unwrap().factor / ultimate_moment(&[(800.0, 170.0), (800.0, 30.0)])
}

#[test]
fn simply_supported_square() {
    assert_near(
        collapse(walls(&rectangle(A, A), "simple"), json!([{"type": "area", "value": 1}]), 24.0)
            * 36.0,
        24.0,
        0.03,
    );
}

#[test]
fn clamped_square() {
    // Fox (1974).
    assert_near(
        collapse(walls(&rectangle(A, A), "fixed"), json!([{"type": "area", "value": 1}]), 24.0)
            * 36.0,
        42.85,
        0.06,
    );
}

#[test]
fn light_steel_that_is_still_gaining_at_a_fifth_of_the_span_has_collapsed() {
    let square = rectangle(A, A);
    let model = slab(&square, 180.0, walls(&square, "fixed"), four_layers(180.0, 500.0, 30.0));
    assert_eq!(curve(&with(model, json!({"analysis": {"mesh_size": 750}}))).end, End::Collapse);
}

#[test]
fn square_on_its_corners() {
    assert_near(
        collapse(
            props(&rectangle(A, A)),
            json!([{"type": "point", "at": [3000, 3000], "value": 1}]),
            24.0,
        ),
        4.0,
        0.05,
    );
}

#[test]
fn unequal_bars_follow_johansen() {
    // With equal faces, the affinity theorem makes a panel of b = a·√(my/mx) act as a square.
    let (strong, weak) = ([(1200.0, 170.0), (1200.0, 30.0)], [(600.0, 170.0), (600.0, 30.0)]);
    let (mx, my) = (ultimate_moment(&strong), ultimate_moment(&weak));
    let outline = rectangle(A, A * (my / mx).sqrt());
    let rebar = vec![
        layer("bottom", "x", 1200.0, 170.0),
        layer("top", "x", 1200.0, 30.0),
        layer("bottom", "y", 600.0, 170.0),
        layer("top", "y", 600.0, 30.0),
    ];
    assert_near(
        curve(&slab(&outline, 200.0, walls(&outline, "simple"), rebar)).peak.unwrap().factor * 36.0
            / mx,
        24.0,
        0.04,
    );
}

#[test]
fn a_two_span_strip_redistributes() {
    let model = slab(
        &rectangle(2.0 * A, 1000.0),
        200.0,
        cross_walls(&[0.0, A, 2.0 * A]),
        four_layers(200.0, 800.0, 30.0),
    );
    let curve = curve(&model);
    let (peak, m) = (curve.peak.unwrap().factor, ultimate_moment(&[(800.0, 170.0), (800.0, 30.0)]));
    assert_near(peak * 36.0 / m, 6.0 + 4.0 * 2f64.sqrt(), 0.03);
    assert!(curve.first_yield.unwrap().factor < 0.8 * peak);
}

fn strip(area: f64) -> Value {
    slab(
        &rectangle(A, 1000.0),
        200.0,
        cross_walls(&[0.0, A]),
        vec![layer("bottom", "x", area, 170.0)],
    )
}

#[test]
fn heavy_steel_ends_in_crushing() {
    let curve = curve(&strip(5000.0));
    assert_eq!(curve.end, End::Crushing);
    assert_near(curve.peak.unwrap().factor * 4.5, ultimate_moment(&[(5000.0, 170.0)]), 0.04);
}

#[test]
fn brittle_bars_end_in_rupture_near_their_tensile_strength() {
    let curve = curve(&with(strip(500.0), json!({"steel": {"fu": 600, "eu": 0.015}})));
    assert_eq!(curve.end, End::Rupture);
    assert_near(curve.peak.unwrap().factor * 4.5, 0.5 * 600.0 * (170.0 - 8.0) / 1e3, 0.03);
}

#[test]
fn a_deflection_limit_is_no_peak() {
    let curve = curve(&with(strip(800.0), json!({"analysis": {"max_deflection": 20}})));
    assert!(curve.end == End::DeflectionLimit && curve.peak.is_none());
    assert_near(curve.curve.last().unwrap().max_deflection, 20.0, 1e-3);
}

#[test]
fn steel_under_the_minimum_gives_only_its_own_strength() {
    let curve = curve(&strip(150.0));
    assert_near(curve.peak.unwrap().factor * 4.5, ultimate_moment(&[(150.0, 170.0)]), 0.03);
    assert!(curve.curve.windows(2).all(|pair| pair[1].factor >= pair[0].factor));
    assert!(curve.warnings.iter().any(|warning| warning.code == "under_minimum_steel"));
}

#[test]
fn an_overloaded_slab_has_no_deflection_and_says_how_far_it_got() {
    let solution = read(&with(strip(800.0), json!({"loads": [{"type": "area", "value": 30}]})))
        .solve()
        .unwrap();
    assert!(solution.end.is_failure() && solution.max_deflection.is_none());
    assert_near(solution.factor * 30.0 * 4.5, ultimate_moment(&[(800.0, 170.0)]), 0.02);
}

#[test]
fn a_slab_too_weak_for_its_held_weight_says_so() {
    let curve = curve(&with(
        strip(100.0),
        json!({"slab": {"thickness": 175}, "concrete": {"ft": 1}, "self_weight": true, "analysis": {"hold_self_weight": true}}),
    ));
    assert!(curve.end.is_failure() && curve.peak.unwrap().factor == 0.0);
}
