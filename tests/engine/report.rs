//! The calculation report: what the short and the full one hold, and that their figures can be reproduced.

use crate::common::*;
use serde_json::{Value, json};
use soffit::{Connection, CrossSection};

/// The cells of every row of the report's inner tables.
fn rows(html: &str) -> Vec<Vec<String>> {
    let cell = |cell: &str| cell.split("</td>").next().unwrap().to_owned();
    html.split("<tr>").map(|row| row.split("<td>").skip(1).map(cell).collect()).collect()
}

fn short(model: &Value) -> String {
    read(model).report("", false).unwrap().0
}

#[test]
fn the_inputs_come_first_under_the_title_block() {
    let project = json!({"name": "Mill <Lane>", "number": 2417, "by": "AB", "checked": "CD", "date": "3 May"});
    let html = short(&with(example("two-way-panel"), json!({"project": project})));
    let place = |text: &str| html.find(text).unwrap_or_else(|| panic!("{text} is missing"));
    let order = [
        "2417 · Mill &lt;Lane&gt;",
        ">AB<",
        ">CD<",
        ">3 May<",
        "PASS.",
        "180 mm",
        "2.5 kPa",
        "Ø10 @ 150",
        "<h2>Working",
    ];
    assert!(order.map(place).is_sorted());
    // 0.18 m × 25 kN/m³.
    assert!(
        rows(&html).iter().any(|row| row.starts_with(&["self-weight".into(), "4.5 kPa".into()]))
    );
    assert!(!html.contains("Design strips"));
}

#[test]
fn a_cover_of_exactly_the_least_is_not_the_headline() {
    // Bond needs a cover of the bar's size, 10 mm.
    let mut model = example("two-way-panel");
    model["rebar"][0]["cover"] = json!(10);
    let (html, found) = read(&model).report("", false).unwrap();
    assert_eq!(found.governing().unwrap().id, "cover");
    assert!(html.contains("PASS. Governed by: Flexure"));
    model["rebar"][0]["cover"] = json!(8);
    assert!(short(&model).contains("FAIL. Governed by: Cover"));
}

#[test]
fn a_connection_and_a_section_have_reports() {
    let text = soffit::template("connection", &[]).unwrap();
    let html = Connection::from_json(&text).unwrap().report("", false, false);
    // 0.12 × 1.976 × (100 × 0.009 × 30)^⅓ × (1600 + 4π × 210) × 210/1.15 = 551 kN, against 450 kN.
    let eurocode = ["EN 1992-1-1:2004", "551 kN", "0.82", "PASS"].map(String::from);
    assert!(rows(&html).iter().any(|row| row.starts_with(&eurocode)));

    let text = soffit::template("section", &[("code", "aci318-19")]).unwrap();
    let html = CrossSection::from_json(&text).unwrap().report("", true).unwrap();
    let ultimate =
        rows(&html).into_iter().find(|row| row.first().is_some_and(|it| it == "Ultimate"));
    // 0.4 in² × 60 ksi × (7 − 0.29) in = 13.4 kip·ft.
    let moment: f64 = ultimate.unwrap()[1].strip_suffix(" kip·ft").unwrap().parse().unwrap();
    assert!((moment - 13.4).abs() < 0.2, "{moment}");
}

#[test]
fn each_row_of_the_strips_table_gives_its_own_resistance() {
    let mut model = example("two-way-panel");
    model["rebar"].as_array_mut().unwrap().truncate(3);
    model["supports"][1]["kind"] = json!("fixed");
    let (html, found) = read(&model).full_report("", false).unwrap();
    let listed =
        |row: &Vec<String>| row.len() > 8 && found.sections.iter().any(|it| it.name == row[0]);
    let mut counts = [0, 0];
    for row in rows(&html).into_iter().filter(listed) {
        let numbers: Vec<f64> =
            row[3..row.len() - 1].iter().map(|cell| cell.parse().unwrap()).collect();
        let (by_hand, printed) = match numbers[..] {
            [b, d, _, _, area, z, resistance, _] => {
                // The rectangular stress block: fyd = 500/1.15 and fcd = 30/1.5.
                let arm = d - area * 434.8 / (2.0 * 20.0 * 1e3 * b);
                assert!((z / arm - 1.0).abs() < 0.02, "{row:?}");
                (area * 434.8 * z / 1e6, resistance)
            }
            [b, h, f, resistance, _] => (f * b * h * h / 6e3, resistance),
            _ => panic!("{row:?}"),
        };
        assert!((by_hand / printed - 1.0).abs() < 0.015, "{row:?}");
        counts[usize::from(numbers.len() == 5)] += 1;
    }
    assert!(
        counts[0] > 0 && counts[1] > 0 && counts[0] + counts[1] == found.sections.len(),
        "{counts:?}"
    );
}

#[test]
fn a_us_report_works_in_psi_and_inches() {
    let text = soffit::template("flat-slab", &[("code", "aci318-19")]).unwrap();
    let (html, found) = soffit::Model::from_json(&text).unwrap().full_report("", true).unwrap();
    // √4000 = 63.25, and Table 22.6.5.2 starts with 4 and with 2 + 4/1.
    for text in [
        "min(4, 6, ",
        "√f′c = 63.25",
        "× 60000 psi ×",
        " in/480",
        "150 pcf",
        "#4 @ ",
        " lb of steel",
    ] {
        assert!(html.contains(text), "{text} is missing");
    }
    let working = found.checks.iter().flat_map(|check| &check.working);
    assert!(working.clone().any(|line| line.basis.contains("× 413.7 ×")));
    // A quantity in SI may stand only in a message, with its US value after it.
    for cell in rows(&html).concat() {
        let is_si = [" mm", " MPa", " kN", " kPa", " kg"].iter().any(|unit| cell.contains(unit));
        assert!(!is_si || cell.contains(" ("), "{cell}");
    }
    let is_marker = |c: char| ('\u{E000}'..='\u{E002}').contains(&c);
    assert!(!html.contains(is_marker) && !json!(found).to_string().contains(is_marker));
}
