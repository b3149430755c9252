//! Loads, beams, steps and materials that a simpler check would wrongly pass.

use crate::common::*;
use crate::verdict::{bottom_only, strip};
use serde_json::{Value, json};
use soffit::Verdict;

pub fn area(value: f64, case: &str) -> Value {
    json!({"type": "area", "value": value, "case": case})
}

fn and(mut model: Value, key: &str, item: Value) -> Value {
    model[key].as_array_mut().unwrap().push(item);
    model
}

/// A 10 m square on walls with a 400 mm column at its middle, to ACI 318-14, with d = h − 50.
fn on_one_column(thickness: f64, zones: Value) -> Value {
    let outline = rectangle(1e4, 1e4);
    let column = json!({"type": "column", "at": [5000, 5000], "size": 400});
    let rebar = [("bottom", "x"), ("bottom", "y"), ("top", "x"), ("top", "y")].map(|(face, direction)| {
        json!({"face": face, "direction": direction, "diameter": 20, "spacing": 100, "cover": 40})
    });
    let model = slab(&outline, thickness, walls(&outline, "simple"), rebar.into());
    let changes =
        json!({"code": "aci318-14", "slab": {"zones": zones}, "loads": [area(20.0, "dead")]});
    and(with(model, changes), "supports", column)
}

fn zone([x0, y0, x1, y1]: [f64; 4], thickness: f64) -> Value {
    json!({"polygon": [[x0, y0], [x1, y0], [x1, y1], [x0, y1]], "thickness": thickness})
}

#[test]
fn weight_takes_its_lower_factor_against_uplift() {
    for (code, case, load) in [
        ("ec2", "dead", 1.35 * 15.0 - 6.0),
        ("ec2", "live", 1.5 * 15.0 - 6.0),
        ("aci318-19", "dead", 1.6 * 15.0 - 0.9 * 6.0),
        ("aci318-19", "live", 1.6 * 15.0 - 0.9 * 6.0),
    ] {
        let model = and(strip(&[0.0, 4e3], 6.0, 0.0), "loads", area(-15.0, case));
        let found = check(&with(model, json!({"code": code})));
        assert_near(value(&found, "flexure"), load * 2.0, 0.005);
        assert_near(found.reactions[0].least, -load * 2.0, 1e-6);
    }
}

#[test]
fn an_upward_live_load_relieves_nothing() {
    let down = strip(&[0.0, 4e3], 6.0, 7.5);
    let [alone, both] =
        [down.clone(), and(down, "loads", area(-2.5, "live"))].map(|model| check(&model));
    assert_near(value(&both, "flexure"), (1.35 * 6.0 + 1.5 * 7.5) * 2.0, 0.005);
    assert_near(value(&both, "deflection_total"), value(&alone, "deflection_total"), 1e-3);
}

#[test]
fn a_slab_turned_over_creeps_as_much() {
    let sag = |face: &str, load: f64| {
        let mut model =
            with(bottom_only(strip(&[0.0, 4e3], load, 0.0)), json!({"code": "aci318-19"}));
        model["rebar"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|layer| layer["face"] = json!(face));
        value(&check(&model), "deflection_after_finishes")
    };
    assert_near(sag("top", -9.0), sag("bottom", 9.0), 1e-3);
}

#[test]
fn a_beam_may_not_rely_on_uncracked_concrete() {
    // 1.35 × 5 × 2²/2 = 13.5 kNm, against a cracking moment of 71.
    let beam = json!({"type": "beam", "from": [0, 500], "to": [2000, 500], "width": 300, "depth": 700, "bottom_area": 600, "top_area": 0, "links": 400});
    let root = wall([0.0, 0.0], [0.0, 1e3], "fixed");
    let found = check(&with(strip(&[0.0, 2e3], 5.0, 0.0), json!({"supports": [root, beam]})));
    let found = row(&found, "flexure");
    assert!(found.status == Verdict::Fail && found.note.contains("no hogging steel"), "{found:?}");
}

#[test]
fn a_beam_within_the_slab_adds_no_concrete() {
    let beam = json!({"type": "beam", "from": [0, 500], "to": [4000, 500], "width": 1000, "depth": 200, "bottom_area": 500, "top_area": 500, "links": 0});
    let model = and(strip(&[0.0, 4e3], 6.0, 0.0), "supports", beam);
    let elastic = sag(&with(model.clone(), json!({"analysis": {"method": "linear"}})));
    assert_near(elastic, 5.0 * 6e-3 * 4e3f64.powi(4) / (384.0 * rigidity(200.0, 0.0)), 0.05);
    let found = check(&model);
    assert_near(value(&found, "shear"), 1.35 * 6.0 * 2.0, 0.02);
    assert!(found.warnings.iter().any(|warning| warning.code == "hidden_beam"));
}

#[test]
fn a_hidden_beam_or_a_wide_band_does_not_excuse_punching() {
    for (width, depth) in [(400, 300), (2400, 450)] {
        let beam = json!({"type": "beam", "from": [0, 5000], "to": [10000, 5000], "width": width, "depth": depth});
        let found = check(&and(on_one_column(300.0, json!([])), "supports", beam));
        assert_eq!(row(&found, "punching:C1").status, Verdict::Incomplete);
    }
}

#[test]
fn a_recess_at_a_column_leaves_the_thinner_slab() {
    let found =
        check(&on_one_column(300.0, json!([zone([5200.0, 4900.0, 5400.0, 5100.0], 230.0)])));
    let plain = 0.75 * 0.33 * 30f64.sqrt() * 4.0 * 580.0 * 180.0 / 1e3;
    assert_near(row(&found, "punching:C1").limit.unwrap(), plain, 0.01);
}

#[test]
fn the_thin_slab_around_a_drop_is_checked_however_it_is_drawn() {
    let (low, high) = (4000.0, 6000.0);
    let head = zone([4500.0, 4500.0, 5500.0, 5500.0], 900.0);
    let nested = check(&on_one_column(150.0, json!([zone([low, low, high, high], 600.0), head])));
    let girth = 4.0 * 2100.0;
    let outside = 0.75 * 0.083 * (2.0 + 40.0 * 100.0 / girth) * 30f64.sqrt() * girth * 100.0 / 1e3;
    assert_near(row(&nested, "punching:C1").limit.unwrap(), outside, 0.01);
    let around = [
        [0.0, 0.0, 1e4, low],
        [0.0, high, 1e4, 1e4],
        [0.0, low, low, high],
        [high, low, 1e4, high],
    ];
    let inverse = check(&on_one_column(600.0, around.map(|sides| zone(sides, 150.0)).into()));
    let place = row(&inverse, "shear").at.unwrap().map(|x| (x - 5000.0).abs());
    assert!(row(&inverse, "shear").status == Verdict::Fail && place[0].max(place[1]) < 1500.0);
}

#[test]
fn materials_beyond_the_codes_never_pass() {
    for (changes, verdict) in [
        (json!({"steel": {"fy": 600}}), Verdict::Pass),
        (json!({"steel": {"fy": 700}}), Verdict::Incomplete),
        (json!({"steel": {"fy": "80 ksi"}, "code": "aci318-14"}), Verdict::Pass),
        (json!({"steel": {"fy": "100 ksi"}, "code": "aci318-14"}), Verdict::Incomplete),
        (json!({"steel": {"fy": "100 ksi"}, "code": "aci318-19"}), Verdict::Pass),
        (json!({"concrete": {"fc": 100}}), Verdict::Incomplete),
        (json!({"concrete": {"unit_weight": 18}}), Verdict::Incomplete),
    ] {
        assert_eq!(
            check(&with(strip(&[0.0, 3e3], 6.0, 2.0), changes.clone())).verdict,
            verdict,
            "{changes}"
        );
    }
}

#[test]
fn chlorides_limit_the_concretes_stress() {
    let found = check(&with(bottom_only(strip(&[0.0, 4e3], 9.0, 6.0)), json!({"exposure": "XD1"})));
    let (n_rho, d) = (200.0 / 30.0 * 0.754 / 169.0f64, 169.0);
    let k = (n_rho * n_rho + 2.0 * n_rho).sqrt() - n_rho;
    assert_near(value(&found, "concrete_stress"), 2.0 * 30e3 / (k * (1.0 - k / 3.0) * d * d), 0.01);
    assert_eq!(row(&found, "concrete_stress").limit, Some(18.0));
}

#[test]
fn class_a_steel_sheds_a_fifth_at_most() {
    let changes = json!({"steel": {"eu": 0.025}, "limits": {"redistribution": 0.3}});
    let found = check(&with(strip(&[0.0, 4e3, 8e3], 6.0, 3.0), changes));
    assert_near(figure(&found, "Hogging moment redistributed"), 20.0, 1e-6);
}

#[test]
fn a_cure_does_not_hide_a_failure_as_incomplete() {
    // A thicker slab would put the first ring too near the column for the studs to count.
    let mut model = with(
        on_one_column(200.0, json!([])),
        json!({"code": "ec2", "loads": [area(16.0, "dead")]}),
    );
    model["supports"][4]["studs"] =
        json!({"diameter": 8, "per_ring": 12, "rings": 2, "first": 46, "spacing": 110});
    assert_eq!(row(&check(&model), "punching:C1").status, Verdict::Fail);
    assert_eq!(read(&model).suggest().unwrap()[0].verdict, Some(Verdict::Pass));
}

#[test]
fn new_bars_lie_behind_those_that_cross_them() {
    let mut model = bottom_only(strip(&[0.0, 4e3, 8e3], 9.0, 3.0));
    let top_y =
        json!({"face": "top", "direction": "y", "diameter": 12, "spacing": 150, "cover": 25});
    model = and(model, "rebar", top_y);
    let all = read(&model).suggest().unwrap();
    let steel = all.iter().find(|found| found.kind == "steel").unwrap();
    let cured: Value = serde_json::from_str(steel.model.as_ref().unwrap()).unwrap();
    let is_new = |layer: &&Value| layer["face"] == "top" && layer["direction"] == "x";
    assert_eq!(cured["rebar"].as_array().unwrap().iter().find(is_new).unwrap()["cover"], 37);
}

#[test]
fn a_load_within_d_of_a_wall_counts_in_shear() {
    for x in [80.0, 150.0, 180.0, 600.0] {
        let line = json!({"type": "line", "value": 100, "from": [x, 0], "to": [x, 1000]});
        let mut patch = zone([x - 50.0, 0.0, x + 50.0, 1000.0], 0.0);
        patch = json!({"type": "area", "value": 1000, "polygon": patch["polygon"].take()});
        let point = json!({"type": "point", "value": 100, "at": [x, 500], "size": [100, 1000]});
        for load in [line, patch, point] {
            let load = with(load, json!({"case": "dead"}));
            let found = check(&and(strip(&[0.0, 3e3], 0.0, 0.0), "loads", load));
            // The thin elements beside the wall err high.
            let over_statics = value(&found, "shear") / (135.0 * (1.0 - x / 3e3));
            assert!((0.99..1.3).contains(&over_statics), "{over_statics} at {x}");
            assert!(found.checks.iter().all(|check| check.status != Verdict::Incomplete));
        }
    }
}

#[test]
fn a_small_patch_or_a_short_line_punches_like_a_point_load() {
    let patch = zone([6000.0, 4900.0, 6200.0, 5100.0], 0.0)["polygon"].take();
    for (load, girth) in [
        (json!({"type": "area", "value": 1e4, "polygon": patch}), 800.0),
        (json!({"type": "line", "value": 4e3, "from": [6100, 4950], "to": [6100, 5050]}), 300.0),
    ] {
        let load = with(load, json!({"case": "dead"}));
        let found = check(&and(on_one_column(250.0, json!([])), "loads", load));
        assert_near(value(&found, "punching:load 2"), 1.4 * 400.0, 1e-6);
        let plain = 0.75 * 0.33 * 30f64.sqrt() * (girth + 800.0) * 200.0 / 1e3;
        assert_near(row(&found, "punching:load 2").limit.unwrap(), plain, 0.01);
    }
}

#[test]
fn an_edge_column_bends_the_bars_beside_it() {
    // Pinned at their centres, the columns leave a moment of V·e about the critical section's centroid.
    let column = |x: f64, y: f64| json!({"type": "column", "at": [x, y], "size": [1200, 300]});
    let model = slab(
        &rectangle(8200.0, 1e4),
        220.0,
        [600.0, 7600.0].into_iter().flat_map(|x| [column(x, 2500.0), column(x, 7500.0)]).collect(),
        four_layers(220.0, 1000.0, 40.0),
    );
    let found = check(&with(model, json!({"code": "aci318-14", "loads": [area(5.0, "dead")]})));
    let (b_1, b_2) = (1290.0, 480.0);
    let e = b_1 - b_1 * b_1 / (2.0 * b_1 + b_2) - 600.0;
    let gamma_f = 1.0 / (1.0 + 2.0 / 3.0 * f64::sqrt(b_1 / b_2));
    assert_near(value(&found, "moment_transfer"), gamma_f * 1.4 * 5.0 * 20.5 * e / 1e3, 0.01);
    // The block, with the top bars left out.
    let resistance = 0.9 * 500.0 * (180.0 - 500.0 / (1.7 * 30.0)) * 960.0 / 1e6;
    assert_near(row(&found, "moment_transfer").limit.unwrap(), resistance, 0.06);
}

fn perimeter(found: &soffit::Assessment, id: &str) -> f64 {
    row(found, id).working.iter().find(|line| line.name == "Basic perimeter u1").unwrap().value
}

#[test]
fn a_short_head_has_the_eurocodes_round_perimeter() {
    let head = json!([zone([4500.0, 4500.0, 5500.0, 5500.0], 500.0)]);
    let found = check(&with(on_one_column(200.0, head), json!({"code": "ec2"})));
    let radius = 2.0 * 150.0 + 0.56 * 1000.0;
    assert_near(perimeter(&found, "punching:C1"), std::f64::consts::TAU * radius, 0.002);
}

#[test]
fn a_cap_counts_at_an_edge_column() {
    let cap = json!([zone([0.0, 4500.0, 700.0, 5500.0], 400.0)]);
    let mut model = with(on_one_column(200.0, cap), json!({"code": "ec2"}));
    let column = json!({"type": "column", "at": [200, 5000], "size": 400});
    model["supports"] = json!([column, wall([6e3, 0.0], [6e3, 1e4], "simple")]);
    let outside = 2.0 * 700.0 + 1000.0 + std::f64::consts::PI * 300.0;
    assert_near(perimeter(&check(&model), "punching:C1"), outside, 0.002);
}

#[test]
fn a_live_edge_moment_relieves_nothing() {
    let root = wall([0.0, 0.0], [0.0, 1e3], "fixed");
    let balcony = with(strip(&[0.0, 2e3], 5.0, 5.0), json!({"supports": [root]}));
    for (moment, counted) in [(3.0, 0.0), (-3.0, 3.0)] {
        let rail = json!({"type": "edge_moment", "from": [2000, 0], "to": [2000, 1000], "value": moment, "case": "live"});
        let found = check(&and(balcony.clone(), "loads", rail));
        assert_near(value(&found, "flexure"), (1.35 + 1.5) * 10.0 + 1.5 * counted, 0.01);
    }
}

#[test]
fn a_beam_that_holds_a_canopy_by_torsion_never_passes() {
    let column =
        |x: f64| json!({"type": "column", "at": [x, 200], "size": 400, "height_below": 3000});
    let beam = json!({"type": "beam", "from": [200, 200], "to": [6200, 200], "width": 400, "depth": 600, "bottom_area": 1500, "top_area": 1500, "links": 480});
    let model = slab(
        &rectangle(6400.0, 1700.0),
        180.0,
        vec![column(200.0), column(6200.0), beam],
        four_layers(180.0, 1500.0, 35.0),
    );
    let found = check(&with(model, json!({"loads": [area(6.0, "dead")]})));
    let found = row(&found, "shear");
    assert!(found.status == Verdict::Incomplete && found.note.contains("torque"), "{found:?}");
}

#[test]
fn bars_that_stop_do_not_count_outside_the_studs() {
    let mut model = with(
        on_one_column(300.0, json!([])),
        json!({"code": "ec2", "loads": [area(30.0, "dead")]}),
    );
    model["supports"][4]["studs"] =
        json!({"diameter": 16, "per_ring": 16, "rings": 4, "first": 100, "spacing": 180});
    let square = zone([3800.0, 3800.0, 6200.0, 6200.0], 0.0)["polygon"].take();
    let outside = |model: &Value| {
        let found = check(model);
        let lines = &row(&found, "punching:C1").working;
        lines.iter().find(|line| line.basis.starts_with("Eq. 6.54")).unwrap().value
    };
    let plain = outside(&model);
    for direction in ["x", "y"] {
        let bars = json!({"face": "top", "direction": direction, "diameter": 20, "spacing": 200, "cover": 40, "polygon": square});
        model = and(model, "rebar", bars);
    }
    assert_near(outside(&model), plain, 0.005);
}

#[test]
fn a_bare_corner_that_is_held_down_is_warned_of() {
    let outline = rectangle(6e3, 6e3);
    let is_warned = |kind: &str| {
        let model = slab(&outline, 220.0, walls(&outline, kind), four_layers(220.0, 750.0, 35.0));
        let found = check(&with(bottom_only(model), json!({"loads": [area(9.0, "dead")]})));
        found.warnings.iter().any(|warning| warning.code == "bare_corner")
    };
    assert!(is_warned("simple") && !is_warned("bearing"));
}

#[test]
fn another_law_does_not_stiffen_the_verdict() {
    let model = with(strip(&[0.0, 5e3], 7.0, 0.5), json!({"code": "aci318-19"}));
    let other = with(model.clone(), json!({"analysis": {"law": "branson"}}));
    let [own, other] = [model, other].map(|model| check(&model));
    assert_eq!(
        value(&own, "deflection_after_finishes"),
        value(&other, "deflection_after_finishes")
    );
    assert!(other.warnings.iter().any(|warning| warning.field == "analysis.law"));
}

#[test]
fn a_band_counts_as_deep_as_its_width_allows() {
    let band = json!([zone([0.0, 4120.0, 1e4, 5880.0], 450.0)]);
    let found = check(&with(on_one_column(200.0, band), json!({"code": "ec2"})));
    // It reaches 680 mm beyond the column, which is 1.7 × 400.
    assert_near(perimeter(&found, "punching:C1"), 1600.0 + std::f64::consts::TAU * 700.0, 0.01);
}

fn post(value: f64, at: Xy, side: f64) -> Value {
    json!({"type": "point", "value": value, "at": at, "size": side, "case": "dead"})
}

#[test]
fn a_light_plinth_does_not_spread_the_post_on_it() {
    let model = and(on_one_column(200.0, json!([])), "loads", post(200.0, [2500.0; 2], 150.0));
    let found = check(&and(model, "loads", post(16.0, [2500.0; 2], 600.0)));
    assert_near(value(&found, "punching:load 2"), 1.4 * 201.0, 1e-6);
    let plain = 0.75 * 0.33 * 30f64.sqrt() * 4.0 * 300.0 * 150.0 / 1e3;
    assert_near(row(&found, "punching:load 2").limit.unwrap(), plain, 0.01);
}

#[test]
fn an_edge_on_a_wall_is_not_free_for_a_load() {
    let model = and(on_one_column(200.0, json!([])), "loads", post(130.0, [700.0; 2], 200.0));
    let found = check(&with(model, json!({"code": "ec2"})));
    assert_near(perimeter(&found, "punching:load 2"), 800.0 + std::f64::consts::TAU * 300.0, 0.002);
}
