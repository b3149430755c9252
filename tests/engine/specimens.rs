//! Punching tests and the code values for them, from Genikomsou (2015), recomputed from its inputs.

use crate::common::{example, with};
use serde_json::{Value, json};

/// The 37 values that follow from the standards alone: name, connection, method and capacity in kN.
pub fn class_a() -> Vec<(String, Value, &'static str, f64)> {
    let mut all = Vec::new();
    let mut add = |name: &str, file: Value, fck: f64, [aci, eurocode]: [f64; 2]| {
        all.push((
            name.to_owned(),
            with(file.clone(), json!({"concrete": {"fcm": fck}})),
            "ec2",
            eurocode,
        ));
        all.push((name.to_owned(), file, "aci318-14", aci));
    };
    add("SB1", example("sb1"), 42.4, [189.1, 202.6]);
    let openings = [
        (
            70.0,
            [
                [145.0, 147.7],
                [169.1, 177.2],
                [176.1, 186.2],
                [179.5, 190.4],
                [181.5, 193.0],
                [182.8, 194.6],
            ],
        ),
        (
            150.0,
            [
                [94.6, 101.3],
                [146.1, 149.1],
                [161.3, 167.4],
                [168.6, 176.6],
                [172.8, 182.0],
                [175.6, 185.5],
            ],
        ),
    ];
    for (side, rows) in openings {
        for (depths, expected) in (0..).zip(rows) {
            let near = 75.0 + 90.0 * f64::from(depths);
            let opening = |sense: f64| {
                [(0.0, -0.5), (1.0, -0.5), (1.0, 0.5), (0.0, 0.5)]
                    .map(|(x, y)| [sense * (near + x * side), y * side])
            };
            let file = with(
                example("sb1"),
                json!({"connection": {"openings": [opening(1.0), opening(-1.0)]}}),
            );
            add(&format!("SB1, {side} mm openings at {depths}d"), file, 42.4, expected);
        }
    }
    for (name, fc, d, side, rho, expected) in [
        ("isolated", 40.3, 200, 300, 0.0079, [838.0, 847.4]),
        ("continuous", 26.8, 210, 400, 0.0086, [875.4, 901.0]),
    ] {
        let connection = json!({"thickness": 250, "d": d, "size": side, "rho": rho, "rs": 1200, "slab_size": null});
        add(
            &format!("Chana and Desai, {name}"),
            with(example("sb1"), json!({"concrete": {"fcm": fc}, "connection": connection})),
            fc,
            expected,
        );
    }
    all.push(("SB1".into(), example("sb1"), "mc2010", 197.9));
    for (name, expected) in
        [("xxx", 88.4), ("sf0", 55.6), ("sf1", 70.4), ("sf2", 72.2), ("cf0", 32.5)]
    {
        all.push((name.to_uppercase(), example(&format!("edge-{name}")), "aci318-14", expected));
    }
    let hsf0 = with(
        example("edge-sf0"),
        json!({"concrete": {"fcm": 36}, "connection": {"eccentricity": [660, 0]}}),
    );
    all.push(("HSF0".into(), hsf0, "aci318-14", 33.4));
    assert_eq!(all.len(), 37);
    all
}
