//! Files, a link and results as version 1 wrote them. Every later version must honour them, so never edit them.

use crate::command::soffit;
use crate::common::{assert_near, example};
use serde_json::Value;
use soffit::{Connection, CrossSection, Model};
use std::collections::BTreeSet;

#[test]
fn version_1_files_and_links_still_open() {
    let slab = include_str!("../frozen/v1-slab.json");
    for text in [slab.to_owned(), soffit::from_link(include_str!("../frozen/v1-link.txt")).unwrap()]
    {
        // 41 ft square and 8 in thick, with a drop of 7 ft and 3 in, at 150 pcf; and 20 + 50 psf.
        let kips = (41.0 * 41.0 * (100.0 + 70.0) + 49.0 * 37.5) / 1e3;
        assert_near(
            Model::from_json(&text).unwrap().solve().unwrap().total_load,
            kips * 4.448_221_6,
            1e-6,
        );
    }
    assert_near(
        Connection::from_json(include_str!("../frozen/v1-connection.json"))
            .unwrap()
            .punch()
            .capacities["aci318-14"]
            .unwrap(),
        244.4,
        0.005,
    );
    assert_near(
        CrossSection::from_json(include_str!("../frozen/v1-section.json"))
            .unwrap()
            .analyse()
            .unwrap()
            .balanced
            .axial,
        6841.0,
        0.002,
    );
}

fn paths(value: &Value, prefix: &str, found: &mut BTreeSet<String>) {
    match value {
        Value::Object(entries) => entries.iter().for_each(|(key, inner)| {
            found.insert(format!("{prefix}{key}"));
            paths(inner, &format!("{prefix}{key}."), found);
        }),
        Value::Array(items) => items.iter().for_each(|item| paths(item, prefix, found)),
        _ => {}
    }
}

#[test]
fn every_example_keeps_its_json_keys_and_check_ids() {
    let released: Value = serde_json::from_str(include_str!("../frozen/v1-results.json")).unwrap();
    for (command, results) in released.as_object().unwrap() {
        let mut keys = BTreeSet::new();
        for (name, ids) in results["examples"].as_object().unwrap() {
            let output = soffit(&[command, "-", "--json"], &example(name).to_string()).1;
            let output: Value = serde_json::from_str(&output).unwrap();
            paths(&output, "", &mut keys);
            for id in ids.as_array().unwrap() {
                let checks = output["checks"].as_array().unwrap();
                assert!(checks.iter().any(|check| check["id"] == *id), "{name} has no {id}");
            }
        }
        for key in results["keys"].as_array().unwrap() {
            assert!(keys.contains(key.as_str().unwrap()), "{command} has no {key}");
        }
    }
}

#[test]
fn history_design_and_import_keep_their_json_keys() {
    let released = include_str!("../frozen/v1-history-design-import.json");
    let released: Value = serde_json::from_str(released).unwrap();
    for (command, results) in released.as_object().unwrap() {
        let mut keys = BTreeSet::new();
        for file in results["files"].as_array().unwrap() {
            let file = format!("{}/{}", env!("CARGO_MANIFEST_DIR"), file.as_str().unwrap());
            let arguments: Vec<&str> = command.split(' ').chain([&file, "--json"]).collect();
            let output = soffit(&arguments, "").1;
            paths(&serde_json::from_str(&output).unwrap(), "", &mut keys);
        }
        for key in results["keys"].as_array().unwrap() {
            assert!(keys.contains(key.as_str().unwrap()), "{command} has no {key}");
        }
    }
}
