//! The rules for the length of bars, each just met and just broken.

use crate::common::*;
use crate::labels::load;
use serde_json::{Value, json};
use soffit::Verdict;

fn warns(floor: &Value, code: &str) -> bool {
    check(floor).warnings.iter().any(|warning| warning.code == code)
}

#[test]
fn aci_s_bars_run_d_past_where_they_are_needed() {
    // Half of the bars resist 56.5 kNm/m, which 30.6 kPa reaches 900 mm from the support. With d = 269 they may stop at 630.
    // Twist beside the free edges adds a tenth to the moment, which asks for about 100 mm more.
    let stopping_at = |x: f64| {
        let mut floor = load("aci-bad-cut-off");
        floor["rebar"][1]["polygon"] =
            json!([[x, 0], [5000.0 - x, 0], [5000.0 - x, 3000], [x, 3000]]);
        row(&check(&floor), "flexure").status
    };
    assert_eq!([500.0, 670.0].map(stopping_at), [Verdict::Pass, Verdict::Fail]);
}

#[test]
fn aci_s_top_bars_pass_the_point_of_inflection() {
    // With the balcony alone loaded, the back span hogs for 90 in behind the wall, and ln/16 is 11.3 in.
    let stopping_at = |inches: f64| {
        let (mut floor, x) = (load("aci-bad-balcony-back-span"), format!("{} in", 192.0 - inches));
        floor["rebar"][2]["polygon"] =
            json!([[x, "0 in"], ["288 in", "0 in"], ["288 in", "144 in"], [x, "144 in"]]);
        row(&check(&floor), "curtailment").status
    };
    assert_eq!([96.0, 106.0].map(stopping_at), [Verdict::Fail, Verdict::Pass]);
}

fn room(code: &str, kind: &str) -> Value {
    let outline = rectangle(4000.0, 5000.0);
    with(
        loaded_floor(&outline, 180.0, walls(&outline, kind), mesh_of_bars("bottom", 10.0, 200.0)),
        json!({"code": code}),
    )
}

#[test]
fn aci_s_corners_need_top_bars_only_if_they_are_held_down() {
    let status = |floor: Value| row(&check(&floor), "curtailment").status;
    assert_eq!(status(room("aci318-19", "simple")), Verdict::Fail);
    assert_eq!(status(room("aci318-19", "bearing")), Verdict::Pass);
    let both = [mesh_of_bars("bottom", 10.0, 200.0), mesh_of_bars("top", 10.0, 200.0)].concat();
    assert_eq!(status(with(room("aci318-19", "simple"), json!({"rebar": both}))), Verdict::Pass);
}

#[test]
fn the_eurocode_s_advice_is_a_warning() {
    assert_eq!(check(&room("ec2", "simple")).verdict, Verdict::Pass);
    assert!(
        warns(&room("ec2", "simple"), "unintended_fixity")
            && !warns(&room("ec2", "simple"), "free_edge")
    );
    assert!(!warns(&room("ec2", "bearing"), "unintended_fixity"));
    let strip = loaded_floor(
        &rectangle(4000.0, 1000.0),
        180.0,
        cross_walls(&[0.0, 4000.0]),
        mesh_of_bars("bottom", 10.0, 200.0),
    );
    assert!(warns(&strip, "free_edge") && !warns(&strip, "deep_slab"));
    let deep = with(strip, json!({"slab": {"thickness": 550}}));
    assert!(
        warns(&deep, "deep_slab") && !warns(&with(deep, json!({"code": "aci318-19"})), "deep_slab")
    );
}
