//! A template's first guess is a sound floor.

use crate::common::*;
use serde_json::{Value, json};
use soffit::{Model, Verdict};

fn made(name: &str, code: &str, sizes: &[(&str, &str)]) -> Model {
    let text = soffit::template(name, &[&[("code", code)], sizes].concat()).unwrap();
    Model::from_json(&text).unwrap()
}

#[test]
fn templates_pass_under_each_code() {
    let usual = soffit::template_names().into_iter().map(|name| (name, vec![]));
    let others = [
        ("one-way-strip", vec![("span", "7 m")]),
        ("one-way-strip", vec![("span", "6.5 m"), ("right", "2 m")]),
        ("one-way-strip", vec![("span", "6 m + 4.5 m + 6 m"), ("left", "1.5 m")]),
        ("flat-slab", vec![("overhang", "1.5 m")]),
        ("balcony", vec![("projection", "3 m")]),
        ("flat-slab", vec![("x", "4.5 m"), ("y", "4.5 m")]),
        ("flat-slab", vec![("x", "9 m"), ("y", "9 m")]),
    ];
    for (name, sizes) in usual.chain(others) {
        for code in ["ec2", "aci318-19", "aci318-14"] {
            let found = made(name, code, &sizes).check().unwrap();
            let failed: Vec<_> =
                found.checks.iter().filter(|c| c.status != Verdict::Pass).collect();
            assert_eq!(found.verdict, Verdict::Pass, "{name} {sizes:?} to {code}: {failed:?}");
        }
    }
}

#[test]
fn the_least_and_the_greatest_dimensions_give_valid_files() {
    for (size, code) in
        [("0.5 m", "ec2"), ("30 m", "ec2"), ("0.5 m", "aci318-19"), ("30 m", "aci318-19")]
    {
        made("one-way-strip", code, &[("span", size)]);
        made("balcony", code, &[("projection", size)]);
        for name in ["continuous-panels", "flat-slab", "l-shaped-floor"] {
            made(name, code, &[("x", size), ("y", size)]);
        }
    }
    assert_eq!(from_template("two-way-panel")["supports"][0]["height"], 3000);
}

fn file(name: &str, settings: &[(&str, &str)]) -> Value {
    serde_json::from_str(&soffit::template(name, settings).unwrap()).unwrap()
}

#[test]
fn a_one_way_slab_takes_its_spans_overhangs_and_thickness() {
    let walls = |model: &Value| -> Vec<Value> {
        model["supports"].as_array().unwrap().iter().map(|wall| wall["from"][0].clone()).collect()
    };
    let settings =
        [("span", "6 m + 4.5 m"), ("left", "1 m"), ("right", "2 m"), ("thickness", "200")];
    let model = file("one-way-strip", &settings);
    assert_eq!(walls(&model), [1000, 7000, 11500]);
    assert_eq!(model["slab"]["outline"][2], json!([13500, 1000]));
    assert_eq!(model["slab"]["thickness"], 200);
    assert_eq!(walls(&file("one-way-strip", &[("spans", "12")])).len(), 13);
    assert!(
        file("one-way-strip", &[("span", "6.5 m")])["slab"]["thickness"].as_f64() <= Some(300.0)
    );
    let refusal = soffit::template("one-way-strip", &[("span", "6 m + 4 m"), ("spans", "3")]);
    assert_eq!(refusal.unwrap_err().errors[0].field, "spans");
}

#[test]
fn a_flat_slab_makes_its_grid_and_us_templates_are_in_round_feet() {
    let model = file("flat-slab", &[("code", "aci318-19"), ("overhang", "3 ft")]);
    assert_eq!(model["grid"]["x"][1], json!({"name": "B", "at": "27 ft"}));
    assert_eq!(model["slab"]["outline"][2], json!(["54 ft", "46 ft"]));
    assert_eq!(model["concrete"]["unit_weight"], "150 pcf");
}
