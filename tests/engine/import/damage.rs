//! Files that are broken, or built to exhaust the reader.

use super::*;

#[track_caller]
fn refused(bytes: impl AsRef<[u8]>, words: &str) {
    let refusal = attempt(bytes.as_ref(), |_| {}).unwrap_err().to_string();
    assert!(refusal.contains(words), "{refusal}");
}

fn block(name: &str, entities: &str) -> String {
    format!("0\nBLOCK\n2\n{name}\n10\n0\n20\n0\n{entities}0\nENDBLK\n")
}

fn insert(name: &str, copies: u32) -> String {
    format!("0\nINSERT\n2\n{name}\n10\n0\n20\n0\n70\n{copies}\n71\n{copies}\n")
}

#[test]
fn blocks_that_nest_or_multiply_without_end_are_refused() {
    let circle = block("A", &insert("b", 1)) + &block("B", &insert("A", 1));
    refused(dxf(4, &circle, &insert("A", 1)), "nested in itself");
    let doubling: String = (0..30)
        .map(|i| block(&format!("N{i}"), &insert(&format!("N{}", i + 1), 1).repeat(2)))
        .collect();
    refused(dxf(4, &doubling, &insert("N0", 1)), "1,000,000 entities");
    refused(dxf(4, &block("E", ""), &insert("E", 32767)), "1,000,000 entities");
    refused(dxf(4, "", &"0\nLINE\n".repeat(500_001)), "500,000 entities");
}

#[test]
fn what_the_parser_would_misread_is_refused_with_its_place() {
    let whole = dxf(4, "", &floor());
    refused(
        whole.replacen("12000", "12O00", 1),
        "\"12O00\" is not a number, in the LWPOLYLINE before line",
    );
    refused(&whole[..whole.len() - 40], "breaks off");
    refused(dxf(4, "", "0\nHATCH\n91\n1\n92\n2\n72\n0\n73\n1\n93\n2000000000\n"), "fewer points");
    let model = String::from_utf8(file("made/ifc4.ifc")).unwrap();
    refused(model.replacen("'Roof'", "'Roof", 1), "does not end");
    let mut zipped = file("made/ifc4.ifczip");
    zipped[500] ^= 1;
    refused(zipped, "in the zip file is damaged");
    refused("nonsense", "not a DXF, DWG or IFC");
    refused(&file("made/ifc4.ifc")[..5000], "breaks off");
    refused(dxf(4, "", &line("0", [0.0, 0.0, 1.0, 1.0])), "no closed outline");
}

#[test]
fn names_stay_text_and_a_missing_block_is_named() {
    let name = "<img src=x>\u{1b}[2J";
    let found =
        import(dxf(4, "", &(floor() + &line(name, [0.0, 0.0, 1.0, 1.0]) + &insert("Core", 1))));
    assert_eq!(found.layers[0].name, "<img src=x>[2J");
    assert!(found.left_out.iter().any(|left| left.reason == "block \"Core\" is not in the file"));
}

/// Changes a few bytes, or a whole number or line, or cuts a piece out.
fn damaged(whole: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    const NOISE: [&str; 9] =
        ["", "0", "-1", "1e300", "1e-300", "NaN", "99999999999", "7", "INSERT"];
    let mut bytes = whole.to_vec();
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..bytes.len());
        let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b".-".contains(byte);
        let start = at - bytes[..at].iter().rev().take_while(|byte| is_part(byte)).count();
        let end = at + bytes[at..].iter().take_while(|byte| is_part(byte)).count();
        match random.u8(..6) {
            0 | 1 => bytes[at] = random.u8(..),
            2 => drop(bytes.drain(at..(at + random.usize(..40)).min(bytes.len()))),
            3 => drop(bytes.splice(start..end, random.u32(..200).to_string().into_bytes())),
            _ => drop(bytes.splice(start..end, NOISE[random.usize(..NOISE.len())].bytes())),
        }
    }
    bytes
}

#[test]
fn seeded_damage_gives_a_reading_or_a_refusal() {
    let rounds: u64 = std::env::var("SOFFIT_FUZZ").map_or(1, |times| times.parse().unwrap());
    let names = [
        "perimeter-wall.dxf",
        "hatched-columns.dxf",
        "made/curves.dxf",
        "made/curves-binary.dxf",
        "made/ifc2x3.ifc",
        "made/ifc4.ifc",
        "made/office-revised.dwg",
        "made/ifc4.ifczip",
        "polyface-slab.dxf",
        "analysis-model.ifc",
        "brep-trimmed-edges.ifc",
        "clipped-wall.ifc",
    ];
    for (index, whole) in names.map(file).into_iter().enumerate() {
        for seed in 0..25 * rounds {
            let bytes = damaged(&whole, &mut fastrand::Rng::with_seed(seed));
            match attempt(&bytes, |_| {}) {
                Ok(found) => {
                    assert!(!found.text().contains("null"), "file {index}, seed {seed}");
                    // A slab may be left for the user to add supports to. Any other opens.
                    if let Err(refusal) = soffit::Model::from_json(&found.text()) {
                        let is_unsupported =
                            refusal.errors.iter().all(|it| it.code == "no_supports");
                        assert!(
                            is_unsupported && warns(&found, "no_supports"),
                            "file {index}, seed {seed}"
                        );
                    }
                }
                Err(refusal) => assert!(!refusal.errors[0].hint.is_empty()),
            }
        }
    }
}
