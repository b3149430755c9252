//! Punching in a floor at steps, beams and groups of loads, where a simpler check would go wrong.

use crate::adverse::{and, area, zone};
use crate::common::*;
use serde_json::{Value, json};
use soffit::Verdict;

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

#[test]
fn a_hidden_beam_or_a_wide_band_does_not_excuse_punching() {
    for (width, depth) in [(400.0, 300.0), (2400.0, 450.0)] {
        let beam = json!({"type": "beam", "from": [0, 5000], "to": [10000, 5000], "width": width, "depth": depth});
        let found = check(&and(on_one_column(300.0, json!([])), "supports", beam));
        let band = zone([0.0, 5000.0 - width / 2.0, 1e4, 5000.0 + width / 2.0], depth);
        let as_zone = check(&on_one_column(300.0, json!([band])));
        let [as_beam, as_zone] = [&found, &as_zone].map(|it| row(it, "punching:C1"));
        match as_beam.status {
            Verdict::Incomplete => assert_eq!(width, 400.0),
            _ => assert_near(as_beam.utilisation.unwrap(), as_zone.utilisation.unwrap(), 0.15),
        }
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
    // Pinned at their centres, the columns leave a moment of the slab's V·e about the critical section's centroid.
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
    assert_near(
        value(&found, "moment_transfer"),
        gamma_f * 1.4 * 5.0 * (20.5 - 0.36) * e / 1e3,
        0.01,
    );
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

#[test]
fn light_loads_do_not_hide_a_heavy_pair() {
    let posts = [(250.0, 2350.0), (250.0, 2650.0), (2.0, 1550.0), (2.0, 3450.0)];
    let model = with(on_one_column(250.0, json!([])), json!({"code": "ec2"}));
    let model = posts
        .iter()
        .fold(model, |model, &(value, x)| and(model, "loads", post(value, [x, 2500.0], 150.0)));
    assert_near(
        perimeter(&check(&model), "punching:load 2+3"),
        1200.0 + std::f64::consts::TAU * 400.0,
        0.002,
    );
}

#[test]
fn a_stub_of_beam_does_not_excuse_punching() {
    let stub = json!({"type": "beam", "from": [5000, 5000], "to": [5600, 5000], "width": 300, "depth": 400});
    let found = check(&and(on_one_column(250.0, json!([])), "supports", stub));
    assert_eq!(row(&found, "punching:C1").status, Verdict::Incomplete);
}

#[test]
fn a_load_on_a_narrow_link_between_columns_shears_it() {
    let half =
        [[0.0, 0.0], [6e3, 0.0], [6e3, 2700.0], [7400.0, 2700.0], [7400.0, 0.0], [13400.0, 0.0]];
    let outline: Vec<Xy> =
        half.into_iter().chain(half.map(|[x, y]| [13400.0 - x, 6e3 - y])).collect();
    let column =
        |x: f64| json!({"type": "column", "at": [x, 3000], "size": 400, "height_below": 3000});
    let ends = [0.0, 13400.0].map(|x| wall([x, 0.0], [x, 6e3], "simple"));
    let supports = [vec![column(5e3), column(8400.0)], ends.into()].concat();
    let model = slab(&outline, 250.0, supports, four_layers(250.0, 1600.0, 35.0));
    let found = check(&with(model, json!({"loads": [post(150.0, [6700.0, 3e3], 150.0)]})));
    assert_near(value(&found, "shear"), 1.35 * 75.0 / 0.6, 0.1);
}

#[test]
fn a_pier_or_a_blade_punches_alike_as_a_wall_and_as_a_column() {
    let worst = |support: Value| {
        let mut model = with(on_one_column(250.0, json!([])), json!({"code": "ec2"}));
        model["supports"][4] = support;
        let found = check(&model);
        let joints = found.checks.iter().filter(|check| check.id.starts_with("punching"));
        joints.map(|check| check.utilisation.unwrap()).fold(0.0, f64::max)
    };
    for length in [600.0, 1200.0, 2400.0] {
        let [from, to] = [-0.5, 0.5].map(|side| [5e3 + side * length, 5e3]);
        let column = json!({"type": "column", "at": [5000, 5000], "size": [length, 200]});
        assert_near(
            worst(with(wall(from, to, "simple"), json!({"thickness": 200}))),
            worst(column),
            0.1,
        );
    }
}
