//! Damaged input, from seeds. Nothing may panic, hang or give a NaN. `SOFFIT_FUZZ` multiplies the rounds.

use crate::common::*;
use fastrand::Rng;
use serde_json::{Value, json};
use soffit::{Connection, CrossSection, Model};

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("SOFFIT_FUZZ").map_or(1, |factor| factor.parse().unwrap())
}

/// Changes one value somewhere in a document.
fn damage(value: &mut Value, rng: &mut Rng) {
    let count = value
        .as_array()
        .map(Vec::len)
        .or(value.as_object().map(|object| object.len()))
        .unwrap_or(0);
    match value {
        Value::Array(items) if count > 0 && rng.u8(..12) == 0 => {
            items.push(items[rng.usize(..count)].clone())
        }
        Value::Array(items) if count > 0 && rng.u8(..12) == 0 => {
            drop(items.remove(rng.usize(..count)))
        }
        Value::Array(items) if count > 0 => damage(&mut items[rng.usize(..count)], rng),
        Value::Object(object) if count > 0 && rng.u8(..30) > 0 => {
            damage(object.values_mut().nth(rng.usize(..count)).unwrap(), rng)
        }
        Value::Number(number) if rng.u8(..6) > 0 => {
            let x = number.as_f64().unwrap();
            *value = json!(
                rng.choice([
                    0.0,
                    -x,
                    x / 1e3,
                    x / 7.0,
                    x * 0.9,
                    x * 3.0,
                    x * 1e3,
                    x + 1e-7,
                    x + 2.0,
                    x + 700.0
                ])
                .unwrap()
            );
        }
        _ => {
            *value = rng
                .choice([
                    Value::Null,
                    json!(1e308),
                    json!("1,200"),
                    json!("20'-"),
                    json!([]),
                    json!({}),
                    json!(true),
                    json!("fixed"),
                ])
                .unwrap()
        }
    }
}

fn damaged(names: &[&str], seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut file = example(rng.choice(names).unwrap());
    if file.get("slab").is_some() && file.get("analysis").is_none() {
        file["analysis"] = json!({"mesh_size": 1500});
    }
    (0..rng.u8(1..4)).for_each(|_| damage(&mut file, &mut rng));
    file.to_string()
}

/// Runs one case, naming its input if it panics or gives a number that is not finite.
fn survive<T: std::fmt::Debug>(input: &str, run: impl FnOnce() -> T + std::panic::UnwindSafe) {
    let output = format!(
        "{:?}",
        std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("panicked on {input}"))
    );
    assert!(
        ![" NaN", "(NaN", "[NaN", " inf,", "(inf)", "-inf"]
            .iter()
            .any(|word| output.contains(word)),
        "not finite for {input}"
    );
}

#[test]
fn damaged_slabs_are_solved_or_refused() {
    for seed in seeds(80) {
        let text = damaged(
            &["two-way-panel", "balcony", "beams-and-columns", "drop-panel", "one-way-strip"],
            seed,
        );
        survive(&text, || Model::from_json(&text).map(|model| (model.solve(), model.check())));
    }
}

#[test]
fn damaged_connections_and_sections_are_worked_out_or_refused() {
    for seed in seeds(300) {
        let text = damaged(&["sb1", "sb3", "edge-sf1", "crs3", "ccs2"], seed);
        survive(&text, || {
            (
                Connection::from_json(&text).map(|found| found.punch()),
                CrossSection::from_json(&text).map(|found| found.analyse()),
            )
        });
    }
}

#[test]
fn damaged_bytes_links_quantities_and_tables_are_read_or_refused() {
    let (file, curve) = (example("drop-panel").to_string(), curve(&example("roberts-sm1")));
    let samples = [
        file.clone(),
        soffit::to_link(&file).unwrap(),
        "Test\ndeflection (mm);load (kN)\n0,5;1,200\n1;\"2\"\n".into(),
    ];
    for seed in seeds(3000) {
        let mut rng = Rng::with_seed(seed);
        let mut bytes = rng.choice(&samples).unwrap().clone().into_bytes();
        for _ in 0..rng.u8(1..4) {
            let at = rng.usize(..bytes.len());
            let (end, noise) = (
                (at + rng.usize(..3)).min(bytes.len() - 1),
                ["", ",", "'", "\"", "e9", "/0", "-", "\n", "²", "\0", "[[[[", "#"],
            );
            bytes.splice(at..end, rng.choice(noise).unwrap().bytes());
        }
        let Ok(text) = soffit::decode_text(&bytes) else { continue };
        survive(&text, || {
            (
                Model::from_json(&text).map(drop),
                soffit::from_link(&text).map(drop),
                curve.read_measured(&text),
            )
        });
    }
}

#[test]
fn tangled_plans_are_meshed_or_refused() {
    for seed in seeds(200) {
        // Places on a coarse grid with a little noise meet in every degenerate way.
        let mut rng = Rng::with_seed(seed);
        let mut place = || {
            [0, 1].map(|_| {
                f64::from(rng.u8(..7)) * 1000.0
                    + rng.choice([0.0, 0.0, 1e-6, 0.5, 6.0, 40.0]).unwrap()
            })
        };
        let mut polygon = || [place(), place(), place()];
        let (outline, [a, b, c]) = (rectangle(6040.0, 6040.0), polygon());
        let supports = [
            walls(&outline, "simple"),
            vec![wall(a, b, "fixed"), json!({"type": "column", "at": c, "size": 300})],
        ]
        .concat();
        let features = json!({"slab": {"openings": [polygon()], "zones": [{"polygon": polygon(), "thickness": 300}]}, "analysis": {"mesh_size": 1500}});
        let text = with(plate(&outline, 200.0, 0.2, supports), features).to_string();
        survive(&text, || Model::from_json(&text).and_then(|model| model.solve()));
    }
}

#[test]
fn a_measured_table_reads_the_same_however_it_was_saved() {
    let curve = curve(&example("mcneice"));
    for table in [
        "0.5,1.25\n2,6\n",
        "\u{feff}Slab 1\r\n\r\nLoad (kN);Deflection (mm)\r\n1,250;0,5\r\n6;2\r\n",
        "time\tFORCE\tdisplacement\ns\tN\tcm\n1\t1250\t0.05\n2\t6000\t0.2\n",
        "  0.5   1.25\n  2   6",
        "w,Load (K N)\n0.05 cm,1.25\n2 mm,6000 N",
    ] {
        let readings: Vec<_> = curve
            .read_measured(table)
            .unwrap()
            .iter()
            .map(|r| [r.deflection, r.factor].map(|x| (x * 1e6).round() / 1e6))
            .collect();
        assert_eq!(readings, [[0.5, 1.25], [2.0, 6.0]], "{table}");
    }
    for (table, cause) in [
        ("1;1,200\n2;2,400", "comma"),
        ("1,2,3\n4,5,6", "which columns"),
        ("no numbers", "two numbers"),
        ("w (mm),load (kPa)\n1,2", "unit \"kpa\""),
        ("w,load\n#DIV/0!,2\n3,4", "row 2 has no number"),
    ] {
        assert!(
            curve.read_measured(table).unwrap_err().errors[0].message.contains(cause),
            "{table}"
        );
    }
}
