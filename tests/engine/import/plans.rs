//! What is made of a plan's lines.

use super::*;
use serde_json::json;

fn lines(layer: &str, all: &[[i32; 4]]) -> String {
    all.iter().map(|ends| line(layer, ends.map(f64::from))).collect()
}

#[test]
fn double_lines_become_walls_that_meet_and_leave_doorways_open() {
    let corner = [[1000, 1000, 9000, 1000], [1000, 1000, 1000, 6000], [1200, 1200, 1200, 6000]];
    let tee = [
        [1200, 1200, 4000, 1200],
        [4150, 1200, 9000, 1200],
        [4000, 1200, 4000, 3000],
        [4150, 1200, 4150, 3000],
    ];
    // Beyond a door 700 wide, whose jambs face each other; and across a passage 600 wide.
    let door = [
        [4000, 3000, 4150, 3000],
        [4000, 3700, 4150, 3700],
        [4000, 3700, 4000, 6000],
        [4150, 3700, 4150, 6000],
    ];
    let passage = [[4750, 3700, 4750, 6000], [4950, 3700, 4950, 6000]];
    let walls = lines("A-WALL", &[&corner[..], &tee, &door, &passage, &corner].concat());
    let found = import(dxf(4, "", &(floor() + &walls)));
    let expected = [
        [1100, 1100, 1100, 6000, 200],
        [1100, 1100, 9000, 1100, 200],
        [4075, 1100, 4075, 3000, 150],
        [4075, 3700, 4075, 6000, 150],
        [4850, 3700, 4850, 6000, 200],
    ];
    assert_eq!(members(&found, "line"), expected);
}

#[test]
fn leaves_and_centre_lines_make_one_wall_and_single_lines_are_axes() {
    let across = |layer, xs: &[i32]| {
        lines(layer, &xs.iter().map(|&x| [x, 1000, x, 7000]).collect::<Vec<_>>())
    };
    let walls =
        across("A-WALL", &[2000, 2100, 2150, 2300, 4000, 4125, 4250]) + &across("S-WALL", &[9000]);
    let found = import(dxf(4, "", &(floor() + &walls)));
    let expected =
        [[2150, 300], [4125, 250], [9000, 200]].map(|[x, width]| [x, 1000, x, 7000, width]);
    assert_eq!(members(&found, "line"), expected);
    assert!(warns(&found, "single_lines"));
}

#[test]
fn a_round_core_is_a_ring_of_walls() {
    let circle = |radius| format!("0\nCIRCLE\n8\nWALL\n10\n6000\n20\n4000\n40\n{radius}\n");
    let found = import(dxf(4, "", &(floor() + &circle(1900) + &circle(2100))));
    let length = |w: &[i64; 5]| (((w[2] - w[0]).pow(2) + (w[3] - w[1]).pow(2)) as f64).sqrt();
    let girth: f64 = members(&found, "line").iter().map(length).sum();
    assert!((girth / (4000.0 * std::f64::consts::PI) - 1.0).abs() < 0.01, "{girth}");
    assert!(soffit::Model::from_json(&found.text()).is_ok());
}

#[test]
fn a_beam_drawn_between_faces_runs_to_the_columns_centres() {
    let beam = lines("S-BEAM", &[[700, 350, 5800, 350], [700, 650, 5800, 650]]);
    assert_eq!(
        members(&import(dxf(4, "", &(floor() + &beam))), "beam"),
        [[500, 500, 6000, 500, 300]]
    );
}

#[test]
fn a_slab_drawn_inside_its_walls_still_bears_on_them() {
    let walls = rectangle("WALL", [-300.0, -300.0, 5300.0, 4300.0])
        + &rectangle("WALL", [0.0, 0.0, 5e3, 4e3]);
    let found = import(dxf(4, "", &(rectangle("SLAB", [0.0, 0.0, 5e3, 4e3]) + &walls)));
    let expected = [
        [0, 0, 0, 4000, 300],
        [0, 0, 5000, 0, 300],
        [0, 4000, 5000, 4000, 300],
        [5000, 0, 5000, 4000, 300],
    ];
    assert_eq!(members(&found, "line"), expected);
    assert!(warns(&found, "support_moved"));
}

#[test]
fn lines_that_overshoot_or_stop_short_close_with_square_corners() {
    let edge = lines(
        "SLAB",
        &[[-300, 0, 11970, 0], [12000, 20, 12000, 8400], [12300, 8000, 0, 8000], [0, 8000, 0, 30]],
    );
    let found = import(dxf(4, "", &(edge + &columns("COLS", 0.0, 1.0))));
    assert_eq!(
        found.model["slab"]["outline"],
        json!([[0, 0], [12000, 0], [12000, 8000], [0, 8000]])
    );
    assert!(warns(&found, "gap_closed"));
}

#[test]
fn with_no_names_a_frame_is_not_the_slab_and_a_wall_is_not_a_hole() {
    let shapes = [
        [-4e3, -4e3, 20e3, 12e3],
        [0.0, 0.0, 12e3, 8e3],
        [2e3, 2e3, 4e3, 5e3],
        [8e3, 2e3, 8.2e3, 6e3],
    ];
    let drawing =
        dxf(4, "", &(shapes.map(|shape| rectangle("0", shape)).concat() + &columns("0", 0.0, 1.0)));
    let found = import(drawing);
    assert_eq!((found.size, found.contents()), ([12e3, 8e3], "6 columns, 1 opening".into()));
    assert_eq!(found.left_out.iter().map(|left| left.count).sum::<usize>(), 2);
}

#[test]
fn beside_named_columns_only_their_like_on_layer_0_is_a_column() {
    let circle = |x, radius| format!("0\nCIRCLE\n8\n0\n10\n{x}\n20\n4000\n40\n{radius}\n");
    let found = import(dxf(4, "", &(floor() + &circle(3000, 200) + &circle(9000, 400))));
    assert!(found.contents() == "7 columns" && warns(&found, "guessed"));
    assert_eq!((found.left_out[0].layer.as_str(), found.left_out[0].count), ("0", 1));
}

#[test]
fn beside_named_walls_only_shapes_that_repeat_at_spans_are_columns() {
    let walled =
        rectangle("S-SLAB", [0.0, 0.0, 12e3, 8e3]) + &rectangle("WALL", [2e3, 2e3, 2200.0, 5e3]);
    let chairs =
        [7e3, 7800.0, 8600.0].map(|x| rectangle("0", [x, 3e3, x + 450.0, 3450.0])).concat();
    let found = import(dxf(4, "", &(walled + &chairs + &columns("0", 0.0, 1.0))));
    assert!(found.contents() == "6 columns, 1 wall" && warns(&found, "guessed"));
    assert_eq!((found.left_out[0].layer.as_str(), found.left_out[0].count), ("0", 3));
}

#[test]
fn an_outline_that_lacks_its_last_side_is_closed_and_a_layer_that_is_off_is_ignored() {
    let table = "0\nSECTION\n2\nTABLES\n0\nLAYER\n2\ncols-2\n70\n0\n62\n-7\n0\nENDSEC\n";
    let entities = floor().replacen("70\n1\n", "70\n0\n", 1) + &columns("COLS-2", 0.0, 2.0);
    let found = import(table.to_owned() + &dxf(4, "", &entities));
    assert_eq!((found.size, found.contents()), ([12e3, 8e3], "6 columns".into()));
    assert!(warns(&found, "gap_closed") && found.left_out[0].reason == "frozen or turned off");
}

#[test]
fn walls_alone_give_the_outline_of_their_outer_faces() {
    let ell = |by: f64| {
        [
            [by, by],
            [14e3 - by, by],
            [14e3 - by, 6e3 - by],
            [7e3 - by, 6e3 - by],
            [7e3 - by, 13e3 - by],
            [by, 13e3 - by],
        ]
    };
    let site = rectangle("Layer1", [-9e3, -9e3, 30e3, 25e3]);
    let found =
        import(dxf(4, "", &(polygon("WALLS", &ell(0.0)) + &polygon("WALLS", &ell(250.0)) + &site)));
    assert!((area(&found.model["slab"]["outline"]) / 133e6 - 1.0).abs() < 1e-3);
    assert!(found.contents() == "6 walls" && warns(&found, "outline_assumed"));
}

#[test]
fn one_floor_of_a_sheet_is_taken_and_layers_can_be_overruled() {
    let second = rectangle("S-SLAB", [20e3, 0.0, 33e3, 8e3]) + &columns("S-COLS", 20e3, 1.0);
    let drawing = dxf(4, "", &(floor() + &second + &rectangle("X=1", [2e3, 2e3, 3e3, 4e3])));
    let found = import(&drawing);
    assert_eq!(
        (found.floors, found.floor, found.size, found.contents()),
        (2, 2, [13e3, 8e3], "6 columns".into())
    );
    let with = |floor, layer: &str, role: &str| {
        attempt(drawing.as_bytes(), |o| {
            (o.floor, o.layers) = (Some(floor), vec![(layer.into(), role.into())])
        })
    };
    assert_eq!(with(1, "x=1", "Opening").unwrap().contents(), "6 columns, 1 opening");
    for (refused, field) in [
        (with(3, "X=1", "drop"), "floor"),
        (with(1, "Y", "drop"), "layer"),
        (with(1, "X=1", "hole"), "role"),
    ] {
        assert_eq!(refused.unwrap_err().errors[0].field, field);
    }
}

#[test]
fn a_revised_drawing_keeps_loads_where_they_were_on_the_building() {
    let mut earlier = import(dxf(4, "", &floor())).model;
    earlier["concrete"]["fc"] = json!("C40/50");
    earlier["slab"]["thickness"] = json!(310);
    earlier["supports"][0]["height_above"] = json!(3500);
    earlier["loads"] = json!([{"type": "point", "at": ["3 m", 4000], "value": 20}, {"type": "point", "at": [11900, 4000], "value": 5}]);
    // It now reaches a metre farther left, and stops short of the second load.
    let revised =
        dxf(4, "", &(rectangle("S-SLAB", [-1e3, 0.0, 11.8e3, 8e3]) + &columns("S-COLS", 0.0, 1.0)));
    let found = attempt(revised.as_bytes(), |o| o.earlier = Some(earlier.to_string())).unwrap();
    assert_eq!(found.model["loads"], json!([{"type": "point", "at": [4000, 4000], "value": 20}]));
    assert!(found.left_out[0].reason.contains("the load is 100 mm outside"));
    let kept = [
        &found.model["concrete"]["fc"],
        &found.model["slab"]["thickness"],
        &found.model["supports"][0]["height_above"],
    ];
    assert_eq!(kept, [&json!("C40/50"), &json!(310), &json!(3500)]);
}

#[test]
fn a_drawing_of_many_lines_reads_with_progress() {
    let places = (0..20_000).map(|i| (f64::from(i % 200) * 55.0, f64::from(i / 200) * 70.0));
    let clutter: String = places.map(|(x, y)| line("0", [x, y, x + 2.0, y + 9.0])).collect();
    let (sender, shares) = std::sync::mpsc::channel();
    let drawing = Drawing::read(dxf(4, "", &(floor() + &clutter)).as_bytes(), move |done| {
        sender.send(done).unwrap()
    });
    assert_eq!(drawing.unwrap().import(&ImportOptions::default()).unwrap().contents(), "6 columns");
    let shares: Vec<f64> = shares.iter().collect();
    assert!(shares.len() > 10 && shares.is_sorted() && shares[shares.len() - 1] > 0.8);
}

#[test]
fn what_is_drawn_round_or_on_a_floor_does_not_change_it() {
    let (plain, patch) = (import(dxf(4, "", &floor())).model, [2000.0, 2000.0, 5000.0, 4500.0]);
    let (sheet, base) = ([-4e3, -3e3, 17e3, 12e3], [5500.0, 0.0, 6500.0, 1000.0]);
    for (layer, corners) in [
        ("SLAB PLAN FRAME", sheet),
        ("S-SLAB", sheet),
        ("ROOF SLAB OVER", [-1e3, -1e3, 13e3, 9e3]),
        ("SLAB SETDOWN", patch),
        ("S-SLAB-HATCH", patch),
        ("COLUMN BASES", base),
        ("S-COLS", base),
    ] {
        let found = import(dxf(4, "", &(floor() + &rectangle(layer, corners))));
        assert_eq!(
            (&found.model["slab"], &found.model["supports"]),
            (&plain["slab"], &plain["supports"]),
            "{layer}"
        );
        assert!(found.left_out.iter().any(|it| it.layer == layer), "{layer}");
    }
}

#[test]
fn a_cross_a_lift_and_an_odd_shape_among_columns_are_openings() {
    let hole = [2000.0, 3000.0, 2800.0, 3600.0];
    let cross = line("S-OPNG", hole) + &line("S-OPNG", [2000.0, 3600.0, 2800.0, 3000.0]);
    let unnamed = rectangle("0", [0.0, 0.0, 12e3, 8e3]) + &columns("0", 0.0, 1.0);
    for drawn in
        [floor() + &cross, floor() + &rectangle("LIFT", hole), unnamed + &rectangle("0", hole)]
    {
        let found = import(dxf(4, "", &drawn));
        let areas: Vec<f64> =
            found.model["slab"]["openings"].as_array().unwrap().iter().map(area).collect();
        assert_eq!((areas, supports(&found, "column").len()), (vec![800.0 * 600.0], 6));
    }
}

#[test]
fn a_filled_disc_is_a_column_of_its_outer_size() {
    let disc = "0\nLWPOLYLINE\n8\nS-COLS\n90\n2\n70\n1\n43\n200\n10\n2900\n20\n4000\n42\n1\n10\n3100\n20\n4000\n42\n1\n";
    let found = import(dxf(4, "", &(floor() + disc)));
    let sizes = supports(&found, "column").into_iter().filter_map(|it| it["diameter"].as_f64());
    assert_eq!(sizes.collect::<Vec<_>>(), [400.0]);
}
