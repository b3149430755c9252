//! The results printed in Roberts (2015), chapter 7.

use crate::common::*;
use serde_json::json;
use soffit::{Curve, End};

fn landmarks(curve: &Curve) -> [f64; 3] {
    [&curve.first_crack, &curve.first_yield, &curve.peak].map(|row| row.as_ref().unwrap().factor)
}

fn warns(curve: &Curve, code: &str) -> bool {
    curve.warnings.iter().any(|warning| warning.code == code)
}

#[test]
fn sm1_cracks_yields_and_fails_as_reported() {
    for (found, printed) in
        landmarks(&curve(&example("roberts-sm1"))).into_iter().zip([77.0, 425.0, 457.0])
    {
        assert_near(found, printed, 0.02);
    }
}

#[test]
fn mcneice_ends_as_reported_and_says_that_is_no_capacity() {
    let curve = curve(&example("roberts-mcneice"));
    assert_near(curve.peak.as_ref().unwrap().load, 22.4, 0.05);
    assert!(curve.end == End::Collapse && warns(&curve, "roberts_end_load"));
}

#[test]
fn c1_and_a3_yield_and_end_as_reported() {
    for (name, first_yield, capped, ultimate) in
        [("roberts-c1", 28.26, 40.95, 49.5), ("roberts-a3", 27.65, 41.10, 51.0)]
    {
        let [_, found, end] = landmarks(&curve(&example(name)));
        assert_near(found, first_yield, 0.05);
        assert_near(end, ultimate, 0.05);
        assert_near(
            landmarks(&curve(&with(example(name), json!({"analysis": {"cap": "yield"}}))))[2],
            capped,
            0.05,
        );
    }
}

#[test]
fn solve_stops_on_the_curve_or_says_that_it_cannot() {
    let moments = |value: f64| {
        let mut model = example("roberts-sm1");
        (0..2).for_each(|i| model["loads"][i]["value"] = json!(value));
        model
    };
    assert_near(
        factor_at(&curve(&example("roberts-sm1")), solve(&moments(300.0)).deflections[0]).unwrap(),
        300.0,
        1e-6,
    );
    let beyond = read(&moments(600.0)).solve().unwrap();
    assert!(beyond.end == End::Collapse && beyond.deflections.is_empty());
}

#[test]
fn light_steel_never_makes_the_curve_fall() {
    for (area, is_under_minimum) in [(1000.0, false), (300.0, true)] {
        let rebar = vec![layer("bottom", "x", area, 281.0), layer("bottom", "y", 1327.0, 261.0)];
        let curve = curve(&with(example("roberts-sm1"), json!({"rebar": rebar})));
        assert!(curve.curve.windows(2).all(|pair| pair[1].factor > pair[0].factor));
        assert_eq!(warns(&curve, "under_minimum_steel"), is_under_minimum);
    }
}

#[test]
fn a_clamped_slab_is_warned_that_it_relies_on_hogging() {
    let supports = walls(&rectangle(1830.0, 1830.0), "fixed");
    assert!(warns(&curve(&with(example("roberts-c1"), json!({"supports": supports}))), "hogging"));
}
