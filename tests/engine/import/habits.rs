//! Ways in which drawing offices draw a floor, other than one closed shape for each member on its own layer.

use super::*;
use serde_json::json;

fn slab() -> String {
    rectangle("S-SLAB", [0.0, 0.0, 12e3, 8e3])
}

#[test]
fn a_layer_of_concrete_holds_the_slab_its_walls_and_its_columns() {
    let core = rectangle("S-CONC", [2e3, 2e3, 5e3, 5e3])
        + &rectangle("S-CONC", [2200.0, 2200.0, 4800.0, 4800.0]);
    let faces = line("S-CONC", [7e3, 2e3, 7e3, 6e3]) + &line("S-CONC", [7250.0, 2e3, 7250.0, 6e3]);
    let rest = core
        + &faces
        + &rectangle("S-CONC", [9e3, 2e3, 9200.0, 6e3])
        + &columns("S-CONC", 0.0, 1.0);
    for outline in [slab(), slab().replace("S-SLAB", "S-CONC")] {
        let found = import(dxf(4, "", &(outline + &rest)));
        assert_eq!((found.size, found.contents()), ([12e3, 8e3], "6 columns, 6 walls".into()));
        assert!(warns(&found, "guessed"));
    }
}

#[test]
fn a_shape_around_a_column_on_the_slabs_layer_is_a_drop() {
    let column = rectangle("S-COLS", [5800.0, 3800.0, 6200.0, 4200.0]);
    let shapes = rectangle("S-SLAB", [4800.0, 2800.0, 7200.0, 5200.0])
        + &rectangle("S-SLAB", [1e3, 3e3, 2e3, 5e3]);
    let found = import(dxf(4, "", &(floor() + &column + &shapes)));
    assert!(found.contents() == "7 columns, 1 opening, 1 drop" && warns(&found, "guessed"));
}

#[test]
fn a_duct_through_the_slab_is_an_opening_and_one_under_it_is_not() {
    let ducts =
        rectangle("DUCTS", [2e3, 2e3, 2600.0, 3e3]) + &rectangle("DUCTS", [3e3, 6e3, 9e3, 6400.0]);
    let found =
        import(dxf(4, "", &(floor() + &ducts + &rectangle("M-DUCT", [4e3, 2e3, 4600.0, 3e3]))));
    assert_eq!(found.contents(), "6 columns, 1 opening");
    let walled = rectangle("WALL", [7e3, 3e3, 7900.0, 3900.0])
        + &rectangle("WALL", [7150.0, 3150.0, 7750.0, 3750.0]);
    assert_eq!(
        import(dxf(4, "", &(floor() + &walled))).contents(),
        "6 columns, 4 walls, 1 opening"
    );
}

#[test]
fn a_point_is_a_column_unless_it_marks_one() {
    let point = |x: u32, y: u32| format!("0\nPOINT\n8\nS-COLS\n10\n{x}\n20\n{y}\n");
    let found = import(dxf(4, "", &(floor() + &point(500, 500) + &point(6000, 4000))));
    let sizes: Vec<_> =
        supports(&found, "column").iter().map(|column| column["size"][0].clone()).collect();
    assert_eq!(sizes, [400, 400, 400, 300, 400, 400, 400]);
    assert!(warns(&found, "column_size"));
}

#[test]
fn a_single_line_by_the_edge_is_a_beams_face_unless_it_joins_the_columns_centres() {
    let beam = |y: f64| {
        members(&import(dxf(4, "", &(floor() + &line("S-BEAM", [700.0, y, 5800.0, y])))), "beam")
    };
    assert_eq!(beam(500.0), [[500, 500, 6000, 500, 300]]);
    assert_eq!(beam(700.0), [[500, 350, 6000, 350, 700]]);
}

#[test]
fn blocks_that_look_like_columns_are_offered_and_taken_only_when_asked() {
    let shape = rectangle("0", [0.0, 0.0, 400.0, 400.0]);
    let block = format!("0\nBLOCK\n2\nK7\n10\n0\n20\n0\n{shape}0\nENDBLK\n");
    let places = [[5000, 500], [11000, 500], [5000, 7000], [11000, 7000]];
    let inserts =
        places.map(|[x, y]| format!("0\nINSERT\n8\nA-GENM\n2\nK7\n10\n{x}\n20\n{y}\n")).concat();
    let drawing = dxf(4, &block, &(slab() + &rectangle("WALL", [0.0, 0.0, 200.0, 8e3]) + &inserts));
    let found = import(&drawing);
    assert!(found.contents() == "1 wall" && warns(&found, "unused_blocks"));
    let taken =
        attempt(drawing.as_bytes(), |o| o.layers = vec![("block:k7".into(), "column".into())])
            .unwrap();
    assert!(taken.contents() == "4 columns, 1 wall" && !warns(&taken, "unused_blocks"));
}

#[test]
fn a_frozen_layer_hides_its_blocks_and_one_that_is_off_hides_only_their_layer_0() {
    let shapes =
        rectangle("S-COLS", [0.0, 0.0, 400.0, 400.0]) + &rectangle("0", [3e3, 0.0, 3400.0, 400.0]);
    let block = format!("0\nBLOCK\n2\nB\n10\n0\n20\n0\n{shapes}0\nENDBLK\n");
    let drawing = dxf(4, &block, &(floor() + "0\nINSERT\n8\nCOLS-2\n2\nB\n10\n4000\n20\n4000\n"));
    for (state, expected) in [
        ("70\n1\n62\n7", "6 columns"),
        ("70\n0\n62\n-7", "7 columns"),
        ("70\n0\n62\n7", "8 columns"),
    ] {
        let table = format!("0\nSECTION\n2\nTABLES\n0\nLAYER\n2\nCOLS-2\n{state}\n0\nENDSEC\n");
        assert_eq!(import(table + &drawing).contents(), expected);
    }
}

#[test]
fn each_storey_of_a_stack_has_the_supports_under_it() {
    let stacked = file("storeys-stacked-in-z.dxf");
    let walls =
        |storey: &str| attempt(&stacked, |o| o.storey = Some(storey.into())).unwrap().contents();
    assert_eq!([walls("At +3.00 m"), walls("At +6.00 m")], ["2 walls", "3 walls"]);

    let at = |z: u32, entities: String| entities.replace("\n90\n", &format!("\n38\n{z}\n90\n"));
    let extra = rectangle("S-COLS", [5800.0, 3800.0, 6200.0, 4200.0]);
    let plans = import(dxf(4, "", &(at(0, floor()) + &at(3500, floor() + &extra))));
    assert_eq!((plans.contents(), plans.storeys.len()), ("6 columns".into(), 2));
    // Lines at odd levels do not make a second storey.
    let untidy =
        import(dxf(4, "", &(at(9000, slab()) + &columns("S-COLS", 0.0, 1.0) + &at(40, extra))));
    assert_eq!((untidy.contents(), untidy.storeys.len()), ("7 columns".into(), 0));
}

#[test]
fn an_outline_that_crosses_itself_is_mended_with_a_notice() {
    let out_of_order = [[0.0, 0.0], [12e3, 0.0], [0.0, 8e3], [12e3, 8e3]];
    let overshot = [[0.0, 0.0], [12200.0, 0.0], [12e3, -200.0], [12e3, 8e3], [0.0, 8e3]];
    for outline in [&out_of_order[..], &overshot] {
        for layer in ["S-SLAB", "0"] {
            let found =
                import(dxf(4, "", &(polygon(layer, outline) + &columns("S-COLS", 0.0, 1.0))));
            assert_eq!(
                found.model["slab"]["outline"],
                json!([[0, 0], [12000, 0], [12000, 8000], [0, 8000]])
            );
            assert!(warns(&found, "self_crossing"));
        }
    }
}

#[test]
fn a_piece_that_openings_cut_off_from_the_supports_is_left_out() {
    let slab = rectangle("S-SLAB", [0.0, 0.0, 15e3, 8e3])
        + &rectangle("VOID", [12e3, -100.0, 13e3, 8100.0]);
    let found = import(dxf(4, "", &(slab + &columns("S-COLS", 0.0, 1.0))));
    let openings: Vec<f64> =
        found.model["slab"]["openings"].as_array().unwrap().iter().map(area).collect();
    assert!(openings == [24e6] && warns(&found, "island"), "{openings:?}");
}

#[test]
fn a_short_name_in_an_east_asian_code_page_is_not_taken_for_utf8() {
    // In GBK the character for a wall is C7 BD, which is also valid UTF-8.
    let text = dxf(4, "", &(floor() + &rectangle("\u{1fd}", [7e3, 2e3, 7200.0, 6e3])));
    let found = import(text.replace("9\n$INS", "9\n$DWGCODEPAGE\n3\nANSI_936\n9\n$INS"));
    assert_eq!(
        (found.contents(), found.layers[2].name.as_str()),
        ("6 columns, 1 wall".into(), "墙")
    );
}
