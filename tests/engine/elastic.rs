//! Closed forms for elastic plates. Coefficients are from Timoshenko and Woinowsky-Krieger (1959)
//! unless a test names another source.

use crate::common::*;
use serde_json::{Value, json};

const A: f64 = 1000.0;
const THIN: f64 = 5.0;

/// Each plate on both elements: triangles, and Roberts's rectangles while they are uncracked.
fn both_elements(model: Value) -> [Value; 2] {
    let bars = vec![layer("bottom", "x", 50.0, 4.0), layer("bottom", "y", 50.0, 4.0)];
    let strong = json!({
        "rebar": bars, "concrete": {"fc": 200, "ft": 1e4}, "steel": {"fy": 1e5, "Es": 1e6},
        "analysis": {"method": "roberts", "mesh_size": A / 20.0}
    });
    [model.clone(), with(model, strong)]
}

/// Checks deflection coefficients within 1 % and moment coefficients within 2 %, under 1 kPa.
#[track_caller]
fn check(model: Value, deflections: &[(Xy, f64)], moments: &[(Xy, usize, f64)]) {
    let d = rigidity(THIN, model["concrete"]["poisson"].as_f64().unwrap());
    let gauges: Vec<Xy> =
        deflections.iter().map(|x| x.0).chain(moments.iter().map(|x| x.0)).collect();
    for model in both_elements(with(model, json!({"gauges": gauges}))) {
        let solution = solve(&model);
        for (found, expected) in solution.deflections.iter().zip(deflections) {
            assert_near(found * d / (1e-3 * A.powi(4)), expected.1, 0.01);
        }
        for (found, expected) in solution.moments[deflections.len()..].iter().zip(moments) {
            assert_near(found[expected.1], expected.2, 0.02);
        }
    }
}

fn central_load(model: Value) -> Value {
    with(model, json!({"loads": [{"type": "point", "at": [A / 2.0, A / 2.0], "value": 1}]}))
}

#[test]
fn simply_supported_rectangles() {
    for (b, w, mx, my) in [
        (1.0, 0.00406, 0.0479, 0.0479),
        (1.5, 0.00772, 0.0812, 0.0498),
        (2.0, 0.01013, 0.1017, 0.0464),
    ] {
        let (outline, centre) = (rectangle(A, b * A), [A / 2.0, b * A / 2.0]);
        check(
            plate(&outline, THIN, 0.3, walls(&outline, "simple")),
            &[(centre, w)],
            &[(centre, 0, mx), (centre, 1, my)],
        );
    }
    let square = rectangle(A, A);
    check(
        central_load(plate(&square, THIN, 0.3, walls(&square, "simple"))),
        &[([500.0, 500.0], 0.0116)],
        &[],
    );
}

#[test]
fn clamped_rectangles() {
    for (b, w, long, short, mx) in
        [(1.0, 0.00126, -0.0513, -0.0513, 0.0231), (2.0, 0.00254, -0.0829, -0.0571, 0.0412)]
    {
        let (outline, centre) = (rectangle(A, b * A), [A / 2.0, b * A / 2.0]);
        let moments = [([0.0, centre[1]], 0, long), ([centre[0], 0.0], 1, short), (centre, 0, mx)];
        check(plate(&outline, THIN, 0.3, walls(&outline, "fixed")), &[(centre, w)], &moments);
    }
}

#[test]
fn a_bay_of_a_flat_slab_between_lines_of_symmetry() {
    let square = rectangle(A, A);
    check(
        plate(&square, THIN, 0.3, [props(&square), walls(&square, "symmetry")].concat()),
        &[([500.0, 500.0], 0.00581)],
        &[],
    );
}

#[test]
fn morleys_rhombus() {
    let (c, s) = (A * 0.75f64.sqrt(), A / 2.0);
    let outline = [[0.0, 0.0], [A, 0.0], [A + c, s], [c, s]];
    assert_near(
        sag(&plate(&outline, 1.0, 0.3, walls(&outline, "simple"))) * rigidity(1.0, 0.3) / 1e9,
        0.000408,
        0.03,
    );
}

#[test]
fn circles_drawn_as_polygons() {
    for sides in [48, 120] {
        let corner = |i: u32| (f64::from(i) * std::f64::consts::TAU / f64::from(sides)).sin_cos();
        let outline: Vec<Xy> =
            (0..sides).map(corner).map(|(sin, cos)| [A * cos, A * sin]).collect();
        for (kind, expected) in
            [("simple", 5.3 / 1.3 / 64.0), ("bearing", 5.3 / 1.3 / 64.0), ("fixed", 1.0 / 64.0)]
        {
            assert_near(
                sag(&plate(&outline, THIN, 0.3, walls(&outline, kind))) * rigidity(THIN, 0.3) / 1e9,
                expected,
                0.01,
            );
        }
    }
}

#[test]
fn no_locking_from_thick_to_thin() {
    let square = rectangle(A, A);
    for slenderness in [5.0, 10.0, 50.0, 500.0] {
        // A simply supported Mindlin plate adds the Marcus moment over κGh (Wang, Reddy and Lee 2000).
        let h = A / slenderness;
        let expected =
            0.004062 * 1e9 / rigidity(h, 0.3) + 0.07367 * 1e3 / (5.0 / 6.0 * 30000.0 / 2.6 * h);
        let coarse = json!({"analysis": {"mesh_size": A / 5.0}});
        assert_near(
            sag(&with(plate(&square, h, 0.3, walls(&square, "simple")), coarse)),
            expected,
            0.005,
        );
    }
}

#[test]
fn error_falls_fast_as_the_mesh_is_refined() {
    let square = rectangle(A, A);
    let error = |size: f64| {
        let model = with(
            plate(&square, 0.5, 0.3, walls(&square, "simple")),
            json!({"gauges": [[500, 500]], "analysis": {"mesh_size": size}}),
        );
        (solve(&model).deflections[0] * rigidity(0.5, 0.3) / 1e9 / 0.004_062_353 - 1.0).abs()
    };
    assert!(error(A / 12.0) < error(A / 3.0) / 16.0);
}

#[test]
fn loads_anywhere_on_a_strip_follow_beam_theory() {
    let (span, ei) = (6000.0f64, rigidity(40.0, 0.0) * 1000.0);
    let strip = with(
        plate(&rectangle(span, 1000.0), 40.0, 0.0, cross_walls(&[0.0, span])),
        json!({"gauges": [[3000, 500], [1000, 500]]}),
    );
    let under = |loads: Value| solve(&with(strip.clone(), json!({"loads": loads})));
    let at_midspan =
        |force: f64, a: f64| force * a * (3.0 * span * span - 4.0 * a * a) / (48.0 * ei);

    let line = under(json!([{"type": "line", "from": [1777, 0], "to": [1777, 1000], "value": 2}]));
    assert_near(line.deflections[0], at_midspan(2000.0, 1777.0), 0.002);
    assert_near(line.reactions[1].force, 2.0 * 1777.0 / span, 1e-6);
    assert_near(line.gauges[1].shears[0], 2.0 * (1.0 - 1777.0 / span), 0.01);

    let patch = under(
        json!([{"type": "area", "value": 3, "polygon": [[0, 1000], [3000, 1000], [3000, 0], [0, 0]]}]),
    );
    assert_near(patch.deflections[0], 2.5 * 3.0 * span.powi(4) / (384.0 * ei), 0.002);

    let point =
        under(json!([{"type": "point", "at": [2100, 500], "size": [200, 300], "value": 5}]));
    assert_near(point.total_load, 5.0, 1e-12);
    assert_near(point.deflections[0], at_midspan(5000.0, 2100.0), 0.005);

    let moment =
        |x: f64| json!({"type": "edge_moment", "from": [x, 0], "to": [x, 1000], "value": 4});
    let bent = under(json!([moment(0.0), moment(span)]));
    assert_near(bent.deflections[0], 4e6 * span * span / (8.0 * ei), 1e-6);
    assert_near(bent.moments[1][0], 4.0, 1e-5);
}

#[test]
fn weight_follows_openings_and_thickness_zones() {
    let outline = rectangle(6000.0, 5000.0);
    let slab = json!({
        "openings": [[[1000, 1000], [2000, 1000], [2000, 2500], [1000, 2500]]],
        "zones": [{"polygon": [[4000, -500], [5000, -500], [5000, 5500], [4000, 5500]], "thickness": 350}]
    });
    let model = with(
        plate(&outline, 200.0, 0.2, walls(&outline, "simple")),
        json!({"slab": slab, "self_weight": true}),
    );
    assert_near(solve(&model).total_load, 28.5 * (1.0 + 5.0) + 5.0 * 0.15 * 25.0, 1e-9);
}

#[test]
fn a_thicker_half_stiffens_a_cantilever_as_beam_theory_says() {
    let zone =
        json!({"slab": {"zones": [{"polygon": rectangle(1500.0, 1000.0), "thickness": 80}]}});
    let model = with(
        plate(
            &rectangle(3000.0, 1000.0),
            40.0,
            0.0,
            vec![wall([0.0, 0.0], [0.0, 1000.0], "fixed")],
        ),
        zone,
    );
    let part = |length: f64| 1e-3 * length.powi(4) / 8.0;
    assert_near(
        sag(&model),
        part(1500.0) / rigidity(40.0, 0.0) + (part(3000.0) - part(1500.0)) / rigidity(80.0, 0.0),
        0.003,
    );
}
