//! Strength during construction.

use crate::common::*;
use crate::labels::load;
use serde_json::json;
use soffit::Verdict;

#[test]
fn a_floor_above_overloads_a_young_slab() {
    // 1.35 × 2 × 5 + 1.5 × 9 = 27 kPa on 3 m. At 14 days fck = 0.902 × 38 − 8 = 26.3 MPa, so 136.6 kN acts on a
    // block 7.8 mm deep and resists 22.7 kNm/m.
    let found = check(&load("models/construction-overload"));
    let own = row(&found, "construction");
    assert_near(own.utilisation.unwrap(), 27.0 * 9.0 / 8.0 / 22.7, 0.01);
    assert_near(own.working[0].value, 26.3, 0.005);
    assert_eq!((found.verdict, row(&found, "flexure").status), (Verdict::Fail, Verdict::Pass));
}

#[test]
fn a_stage_that_needs_its_props_is_incomplete() {
    let mut floor = load("models/construction-overload");
    let props = json!({"type": "props", "age": 10, "until": 25, "at": [[1500, 500]]});
    floor["long_term"]["stages"].as_array_mut().unwrap().insert(1, props);
    assert_eq!(row(&check(&floor), "construction").status, Verdict::Incomplete);
}
