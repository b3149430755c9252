//! Footfall, against the exact modes of thin plates and against Autodesk Robot.

use crate::common::*;
use serde_json::{Value, json};
use soffit::{Footfall, Verdict};
use std::f64::consts::{FRAC_PI_2, PI};

/// A simply supported panel with E = 38 GPa, a mass in kg/m², a walk of 12 m and a gauge at its centre.
fn panel([a, b]: Xy, thickness: f64, mass: f64) -> Value {
    let outline = rectangle(a, b);
    let changes = json!({
        "self_weight": true, "loads": [{"type": "area", "value": mass * 9.81e-3 - 0.025 * thickness}],
        "gauges": [[a / 2.0, b / 2.0]], "vibration": {"modulus": "38 GPa", "path": "12 m"}
    });
    with(plate(&outline, thickness, 0.2, walls(&outline, "simple")), changes)
}

/// The frequency of that panel's mode with `m` by `n` half waves, by thin-plate theory.
fn frequency([a, b]: Xy, thickness: f64, mass: f64, [m, n]: Xy) -> f64 {
    let rigidity = 38e3 * thickness.powi(3) / 12.0 / 0.96;
    FRAC_PI_2 * ((m / a).powi(2) + (n / b).powi(2)) * (rigidity / (mass * 1e-9)).sqrt()
}

fn footfall(model: &Value) -> Footfall {
    read(model).footfall().unwrap()
}

#[test]
fn a_long_panel_resonates_with_the_fourth_harmonic() {
    let found = footfall(&panel([10e3, 12e3], 250.0, 750.0));
    assert_eq!(found.modes.len(), 1);
    assert_near(found.modes[0].frequency, 6.977, 0.005);
    assert_near(found.modes[0].modal_mass, 22_500.0, 0.005);
    assert_near(found.mass, 90e3, 1e-9);
    // The method applied to the exact mode.
    assert_near(found.gauges[0].resonant, 6.33, 0.01);
    assert_near(found.gauges[0].pace, 1.745, 0.005);
    assert_near(found.gauges[0].impulsive, 2.62, 0.01);
    assert_near(found.response, 6.33, 0.01);
}

#[test]
fn a_stiff_panel_responds_to_each_impulse() {
    let found = footfall(&panel([6e3, 7e3], 220.0, 650.0));
    assert_near(found.modes[0].frequency, 17.59, 0.01);
    assert_near(found.modes[0].modal_mass, 6825.0, 0.005);
    assert_near(found.gauges[0].velocity, 0.230, 0.015);
    assert_near(found.response, 2.30, 0.015);
}

/// Robot's results are as recorded by apeGmsh. EI is 70,000 kNm², and the mass is 500 kg/m.
#[test]
fn a_beam_matches_robot() {
    let changes = json!({
        "self_weight": true, "loads": [], "concrete": {"unit_weight": 24.525}, "gauges": [[3000, 500]],
        "vibration": {"modulus": 105e3, "damping": 0.03, "walker": 0.747, "pace": 2.2}
    });
    let found =
        footfall(&with(plate(&rectangle(6e3, 1e3), 200.0, 0.0, cross_walls(&[0.0, 6e3])), changes));
    assert_near(found.modes[0].frequency, 16.326, 0.005);
    assert_near(found.gauges[0].velocity, 1.199, 0.015);
    assert_near(found.gauges[0].response, 11.99, 0.015);
}

#[test]
fn a_square_panel_has_all_its_repeated_modes() {
    let (sides, found) = ([20e3; 2], footfall(&panel([20e3; 2], 250.0, 750.0)));
    let waves = (1..6).flat_map(|m| (1..6).map(move |n| [f64::from(m), f64::from(n)]));
    let mut exact: Vec<f64> = waves.map(|waves| frequency(sides, 250.0, 750.0, waves)).collect();
    exact.retain(|&f| f < 15.0);
    exact.sort_by(f64::total_cmp);
    assert_eq!(found.modes.len(), exact.len());
    found.modes.iter().zip(exact).for_each(|(mode, f)| assert_near(mode.frequency, f, 0.015));
    assert!(found.warnings.iter().any(|warning| warning.code == "low_frequency"));
}

#[test]
fn twelve_equal_bays_have_twelve_equal_modes_and_the_response_of_one() {
    // Fixed walls isolate the bays, so the first mode is repeated more often than the solver's block is wide.
    let bays = |count: u32| {
        let across = |i: u32| wall([9e3 * f64::from(i), 0.0], [9e3 * f64::from(i), 1e3], "fixed");
        let strip = plate(
            &rectangle(9e3 * f64::from(count), 1e3),
            150.0,
            0.0,
            (0..=count).map(across).collect(),
        );
        footfall(&with(
            strip,
            json!({"self_weight": true, "loads": [], "vibration": {"modulus": 30e3}}),
        ))
    };
    let (one, all) = (bays(1), bays(12));
    let exact =
        22.373 / (2.0 * PI * 81e6) * (rigidity(150.0, 0.0) / (25e-6 * 150.0 / 9810.0)).sqrt();
    assert_eq!(all.modes.len(), 12);
    all.modes.iter().for_each(|mode| assert_near(mode.frequency, exact, 0.01));
    assert_near(all.response, one.response, 0.01);
}

#[test]
fn a_tenth_of_the_imposed_load_is_mass_and_snow_is_not() {
    let loads = json!([
        {"type": "area", "value": 5, "case": "live"}, {"type": "area", "value": 2, "case": "snow"},
        {"type": "line", "value": 3, "from": [1000, 1000], "to": [5000, 1000]}
    ]);
    let changes = json!({"loads": loads, "cases": [{"name": "snow", "category": "snow"}]});
    let found = footfall(&with(panel([6e3, 7e3], 220.0, 650.0), changes));
    assert_near(found.mass, (42.0 * (5.5 + 0.5) + 12.0) / 9.81e-3, 1e-9);
}

#[test]
fn cracking_lowers_the_frequency_but_not_below_that_of_the_cracked_section() {
    let bars = vec![layer("bottom", "x", 900.0, 169.0)];
    let strip = slab(&rectangle(5e3, 1e3), 200.0, cross_walls(&[0.0, 5e3]), bars);
    let first = |cracked: bool| {
        let changes = json!({
            "self_weight": true, "loads": [{"type": "area", "value": 6}], "concrete": {"poisson": 0},
            "vibration": {"modulus": 30e3, "cracked": cracked}
        });
        footfall(&with(strip.clone(), changes)).modes[0].frequency
    };
    // Ig = 667,000 and Icr = 120,100 mm⁴/mm. At mid-span M = 34.4 and Mcr = 20.6 kNm/m, so ζ = 0.82 and the
    // effective I is 141,000 there. The ends are uncracked.
    let ratio = (first(true) / first(false)).powi(2);
    assert!((141.0 / 667.0..1.25 * 141.0 / 667.0).contains(&ratio), "{ratio}");
}

#[test]
fn footfall_is_checked_only_against_a_limit() {
    let floor = |vibration: Value| {
        let changes = json!({"rebar": four_layers(250.0, 1500.0, 35.0), "vibration": vibration});
        check(&with(panel([10e3, 12e3], 250.0, 750.0), changes))
    };
    let unchecked = floor(json!({}));
    assert!(unchecked.checks.iter().all(|check| check.id != "footfall"));
    assert_near(figure(&unchecked, "Footfall response factor"), 6.33, 0.01);
    assert_eq!(row(&floor(json!({"use": "office"})), "footfall").status, Verdict::Pass);
    let quiet = floor(json!({"use": "office", "limit": 4}));
    assert_eq!(row(&quiet, "footfall").status, Verdict::Fail);
    assert_near(row(&quiet, "footfall").utilisation.unwrap(), 6.33 / 4.0, 0.01);
}

#[test]
fn a_line_of_symmetry_is_refused_and_leaves_the_check_incomplete() {
    let mut half = with(
        panel([5e3, 6e3], 220.0, 650.0),
        json!({"rebar": four_layers(220.0, 800.0, 35.0), "vibration": {"limit": 8}}),
    );
    half["supports"][1]["kind"] = "symmetry".into();
    assert_eq!(read(&half).footfall().unwrap_err().errors[0].field, "supports[1]");
    assert_eq!(row(&check(&half), "footfall").status, Verdict::Incomplete);
}
