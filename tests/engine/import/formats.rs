//! Files that other programs wrote, and the same file saved in other ways.

use super::*;
use serde_json::json;

fn numbers(value: &Value) -> Vec<f64> {
    let items = value.as_array().cloned().unwrap_or(vec![value.clone()]);
    items.iter().map(|item| item.as_f64().unwrap()).collect()
}

fn is_near(value: &Value, fact: &Value, tolerance: f64) -> bool {
    numbers(value)
        .iter()
        .zip(numbers(fact))
        .all(|(own, fact)| (own - fact).abs() <= tolerance * fact)
}

/// The distance from a point to the axis of a wall or a beam.
fn distance(point: &Value, member: &Value) -> f64 {
    let [p, a, b] =
        [point, &member["from"], &member["to"]].map(|it| nalgebra::Vector2::from_vec(numbers(it)));
    (p - a.lerp(&b, ((p - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0))).norm()
}

fn punching_is_checked(text: &str) -> bool {
    let output = crate::command::soffit(&["check", "-", "--json"], text).1;
    let output: Value = serde_json::from_str(&output).unwrap();
    let checks = output["checks"].as_array().unwrap().iter();
    let mut punching =
        checks.filter(|check| check["id"].as_str().unwrap().starts_with("punching")).peekable();
    punching.peek().is_some() && punching.all(|check| check["status"] != "incomplete")
}

/// Whether an import agrees with one of the facts that expected.json gives for its drawing.
fn holds(found: &Import, facts: &Value, key: &str) -> bool {
    let (fact, slab) = (&facts[key], &found.model["slab"]);
    let [columns, walls, beams] = ["column", "line", "beam"].map(|kind| supports(found, kind));
    let [openings, zones] = ["openings", "zones"].map(|key| slab[key].as_array().unwrap());
    match key {
        "size" => is_near(&json!(found.size), fact, 1e-4),
        // Curves become chords, which lose a little area.
        "area" => is_near(&json!(area(&slab["outline"])), fact, 0.004),
        "opening_area" => is_near(&json!(openings.iter().map(area).sum::<f64>()), fact, 0.004),
        "thickness" => slab["thickness"] == *fact,
        "columns" => columns.len() == *fact,
        "walls" => walls.len() == *fact,
        "beams" => beams.len() == *fact,
        "openings" => openings.len() == *fact,
        "zones" => zones.len() == *fact,
        "floors" => found.floors == *fact,
        "storey" => found.storey.as_deref() == fact.as_str(),
        "column_at" => columns.iter().any(|column| is_near(&column["at"], fact, 1e-3)),
        "column_size" => columns.iter().all(|column| is_near(&column["size"], fact, 1e-3)),
        "beam_at" | "beam_width" => beams.iter().any(|beam| {
            distance(&facts["beam_at"], beam) < 1.0 && beam["width"] == facts["beam_width"]
        }),
        "unsupported_at" => walls.iter().all(|wall| distance(fact, wall) > 100.0),
        "wall_height_at_least" => walls.iter().all(|wall| wall["height"].as_f64() >= fact.as_f64()),
        "warns" => warns(found, fact.as_str().unwrap()),
        "checks" => punching_is_checked(&found.text()),
        _ => panic!("{key} is not a known fact"),
    }
}

#[test]
fn each_drawing_gives_what_it_was_drawn_with() {
    for folder in ["", "made/"] {
        let expected: Value =
            serde_json::from_slice(&file(&format!("{folder}expected.json"))).unwrap();
        for (name, facts) in expected.as_object().unwrap() {
            let paths = ["", ".dxf", ".ifc"].map(|ending| path(&format!("{folder}{name}{ending}")));
            let bytes = paths.iter().find_map(|path| std::fs::read(path).ok()).unwrap();
            let found =
                attempt(&bytes, |o| o.storey = facts["storey"].as_str().map(String::from)).unwrap();
            for key in facts.as_object().unwrap().keys() {
                assert!(holds(&found, facts, key), "{name}: {key} in {}", found.text());
            }
            let opens = soffit::Model::from_json(&found.text()).is_ok();
            assert_eq!(opens, !warns(&found, "no_supports"), "{name}");
        }
    }
}

#[test]
fn nested_and_mirrored_blocks_solids_splines_and_multilines_keep_their_sizes() {
    let found = import(file("made/curves.dxf"));
    let columns = supports(&found, "column");
    assert_eq!(
        (&columns[1]["at"], &columns[1]["size"]),
        (&json!([2500, 7500]), &json!([500, 300]))
    );
    assert!((columns[2]["diameter"].as_f64().unwrap() - 400.0).abs() < 0.5);
    let walls: Vec<_> = supports(&found, "line").iter().map(|wall| &wall["thickness"]).collect();
    assert_eq!(walls, [200, 250]);
}

#[test]
fn a_storey_has_its_own_thickness_heights_and_depths() {
    for name in ["made/ifc2x3.ifc", "made/ifc4.ifc"] {
        let first = import(file(name));
        assert_eq!(first.storeys, ["Étage 1", "Roof"]);
        assert_eq!(first.model["slab"]["thickness"], 250);
        // The building is turned a quarter, so its y runs along −x.
        let column = json!({"type": "column", "at": [500, 500], "size": [300, 400], "height_below": 3200, "height_above": 3200});
        assert_eq!(supports(&first, "column")[0], &column);
        assert_eq!(supports(&first, "column")[1]["diameter"], 450);
        let (wall, beam) = (supports(&first, "line")[0], supports(&first, "beam")[0]);
        assert_eq!([&wall["thickness"], &wall["height"], &wall["from"][1]], [200, 3200, 11900]);
        assert_eq!([&beam["width"], &beam["depth"]], [300, 550]);
        let ends = [&beam["from"][0], &beam["to"][0]];
        assert!(ends == [500, 7500] || ends == [7500, 500], "{beam}");
        assert!(first.left_out.iter().any(|left| left.layer == "Non-bearing walls"));

        let roof = attempt(&file(name), |o| o.storey = Some("ROOF".into())).unwrap();
        assert_eq!(
            (roof.model["slab"]["thickness"].as_f64(), roof.contents()),
            (Some(200.0), "4 columns, 1 wall".into())
        );
        assert!(supports(&roof, "column")[0]["height_above"].is_null());
    }
}

/// The parser's own writer made this file from the DXF, so it shows only that DWG takes the same path.
#[test]
fn a_dwg_file_reads_as_its_dxf_does() {
    let [text, binary] =
        ["made/office-revised.dxf", "made/office-revised.dwg"].map(|name| import(file(name)));
    assert_eq!(text.size, [19600.0, 11600.0]);
    assert_eq!(binary.model, text.model);
}

#[test]
fn a_zipped_file_reads_as_its_contents_do() {
    assert_eq!(import(file("made/ifc4.ifczip")).model, import(file("made/ifc4.ifc")).model);
}

#[test]
fn code_pages_line_endings_and_letter_case_change_nothing() {
    let plain =
        dxf(4, "", &(rectangle("Плита", [0.0, 0.0, 12e3, 8e3]) + &columns("Колонны", 0.0, 1.0)));
    let paged = plain.replace("9\n$INS", "9\n$DWGCODEPAGE\n3\nANSI_1251\n9\n$INS");
    // Windows-1251 has the Russian alphabet in order from 0xC0.
    let legacy =
        paged.chars().map(|c| if c.is_ascii() { c as u8 } else { (c as u32 - 0x350) as u8 });
    let escape = |c: char| if c.is_ascii() { c.into() } else { format!("\\U+{:04X}", c as u32) };
    let wide = format!("\u{feff}{plain}").encode_utf16().collect::<Vec<_>>();
    let forms: [Vec<u8>; 9] = [
        legacy.collect(),
        paged.clone().into(),
        plain.chars().map(escape).collect::<String>().into(),
        wide.iter().flat_map(|unit| unit.to_le_bytes()).collect(),
        wide.iter().flat_map(|unit| unit.to_be_bytes()).collect(),
        format!("\u{feff}\r\n{}", plain.replace('\n', " \r\n")).into(),
        plain.replace('\n', "\r").into(),
        plain.to_lowercase().into(),
        plain.to_uppercase().into(),
    ];
    let expected = import(&plain);
    for (index, form) in forms.iter().enumerate() {
        let found = import(form);
        assert_eq!(found.model, expected.model, "form {index}");
        let layers: Vec<_> =
            found.layers.iter().map(|l| format!("{}={}", l.name.to_lowercase(), l.role)).collect();
        assert_eq!(layers, ["колонны=column", "плита=slab"], "form {index}");
    }
    let model = String::from_utf8(file("made/ifc4.ifc")).unwrap();
    let lower = model.replace("\\X2\\00C9\\X0\\", "E").to_lowercase().replace('\n', "\r\n");
    assert_eq!(import(lower).model["supports"], import(model).model["supports"]);
}

#[test]
fn a_header_is_believed_unless_sizes_tell_against_it() {
    let drawn = |code: u8, unit: f64| {
        let slab = rectangle("SLAB", [0.0, 0.0, 12e3 / unit, 8e3 / unit]);
        import(dxf(code, "", &(slab + &columns("COLS", 0.0, unit))))
    };
    let usual = [(4, 1.0), (5, 10.0), (6, 1e3), (1, 25.4), (2, 304.8)];
    for (code, unit) in usual.into_iter().chain([(7, 1e6), (9, 0.0254), (10, 914.4), (14, 100.0)]) {
        let found = drawn(code, unit);
        assert!(found.size == [12e3, 8e3] && !warns(&found, "unit_changed"), "code {code}");
    }
    for (code, unit) in
        [(4, 1e3), (4, 10.0), (4, 25.4), (6, 1.0), (1, 1.0), (1, 1e3), (1, 304.8), (5, 1.0)]
    {
        let found = drawn(code, unit);
        assert!(
            found.size == [12e3, 8e3] && warns(&found, "unit_changed"),
            "code {code} for {unit}"
        );
    }
    for (_, unit) in usual {
        let found = drawn(0, unit);
        assert!(found.size == [12e3, 8e3] && warns(&found, "unit_assumed"), "{unit}");
    }
    // A test specimen is small, and is not made a floor.
    let specimen = rectangle("SLAB", [0.0, 0.0, 1800.0, 1800.0])
        + &rectangle("COL", [825.0, 825.0, 975.0, 975.0]);
    assert_eq!(import(dxf(4, "", &specimen)).size, [1800.0; 2]);
    let told = attempt(&file("units-header-wrong.dxf"), |o| o.unit = Some("Feet".into())).unwrap();
    assert_eq!((told.size, told.unit.as_str()), ([3657.6, 2438.4], "ft"));
}
