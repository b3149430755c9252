//! Fire resistance by the tables.

use crate::common::*;
use serde_json::{Value, json};
use soffit::{Model, Verdict};

fn for_minutes(floor: &Value, minutes: f64) -> Value {
    with(floor.clone(), json!({"fire": {"resistance": minutes}}))
}

#[test]
fn a_flat_slab_of_190_mm_resists_for_60_minutes() {
    let column = |at: &Xy| json!({"type": "column", "at": at, "size": 400, "height_below": 3000});
    let rebar = [mesh_of_bars("bottom", 12.0, 150.0), mesh_of_bars("top", 12.0, 150.0)].concat();
    let outline = rectangle(4500.0, 4500.0);
    let floor = loaded_floor(&outline, 190.0, outline.iter().map(column).collect(), rebar);
    assert!(check(&floor).checks.iter().all(|check| check.id != "fire"));
    // Table 5.9 asks for 180 mm at 60 minutes and 200 at 90. The axis distance of 31 mm is enough for both.
    assert_near(
        row(&check(&for_minutes(&floor, 60.0)), "fire").utilisation.unwrap(),
        180.0 / 190.0,
        1e-9,
    );
    assert_near(
        row(&check(&for_minutes(&floor, 90.0)), "fire").utilisation.unwrap(),
        200.0 / 190.0,
        1e-9,
    );
}

#[test]
fn a_design_gives_a_simple_span_the_cover_that_fire_needs() {
    let strip = loaded_floor(
        &rectangle(4000.0, 1000.0),
        200.0,
        cross_walls(&[0.0, 4000.0]),
        mesh_of_bars("bottom", 12.0, 150.0),
    );
    // Table 5.8 asks for an axis distance of 40 mm at 120 minutes.
    let floor = for_minutes(&strip, 120.0);
    assert_near(row(&check(&floor), "fire").utilisation.unwrap(), 40.0 / 31.0, 1e-9);
    let designed = Model::design(&floor.to_string(), |_| ()).unwrap();
    assert_eq!(check(&designed.model).verdict, Verdict::Pass);
}
