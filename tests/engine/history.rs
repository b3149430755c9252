//! Deflection through time, the rule for cracking, and measured tables.

use crate::common::*;
use serde_json::{Value, json};
use soffit::{Day, End, History};

const SPAN: f64 = 5000.0;

/// A strip 200 mm thick with 800 mm²/m at a depth of 170 mm, under its weight and 2 kPa.
fn strip(long_term: Value) -> Value {
    let bars = vec![layer("bottom", "x", 800.0, 170.0)];
    let changes = json!({
        "concrete": {"poisson": 0}, "self_weight": true, "loads": [{"type": "area", "value": 2}],
        "gauges": [[SPAN / 2.0, 500]], "long_term": long_term, "analysis": {"mesh_size": 500}
    });
    with(slab(&rectangle(SPAN, 1000.0), 200.0, cross_walls(&[0.0, SPAN]), bars), changes)
}

/// The same of plain concrete that neither cracks nor shrinks.
fn whole(long_term: Value) -> Value {
    let changes = json!({"concrete": {"ft": 100}, "rebar": [layer("bottom", "x", 1e-3, 170.0)]});
    with(strip(with(json!({"shrinkage": 0}), long_term)), changes)
}

/// Its deflection under 1 kPa at the modulus of 30,000 MPa: 5qL⁴/384EI.
const UNIT: f64 = 5e-3 * SPAN * SPAN * SPAN * SPAN / (384.0 * 30e3 * 8e6 / 12.0);

#[track_caller]
fn history(model: &Value) -> History {
    let history = read(model).history().unwrap();
    assert_eq!(history.end, End::FullLoad, "{:?}", history.warnings);
    history
}

fn last(model: &Value) -> f64 {
    history(model).history.last().unwrap().deflections[0]
}

fn after<'a>(history: &'a History, stage: &str) -> &'a Day {
    history.history.iter().find(|day| day.stage.as_deref() == Some(stage)).unwrap()
}

#[test]
fn one_stage_creeps_to_one_plus_phi() {
    let found = history(&whole(
        json!({"age_at_loading": 28, "age_at_finishes": 28, "creep": 2.5, "life": 1000}),
    ));
    let (first, end) = (&found.history[0], found.history.last().unwrap());
    assert_eq!((first.age, end.age), (28.0, 1000.0));
    assert_near(first.deflections[0], 7.0 * UNIT, 0.005);
    assert_near(end.deflections[0], 3.5 * 7.0 * UNIT, 0.005);
}

#[test]
fn each_load_creeps_from_its_own_day() {
    // φ is 2.8 and 2.2 for loading at 7 and 28 days (EN 1992-1-1:2023, Table 5.2), on 1.05·Ecm.
    let model = whole(json!({"age_at_loading": 7, "age_at_finishes": 28}));
    let expected = UNIT * (5.0 * (1.0 / 0.9277 + 2.8 / 1.05) + 2.0 * (1.0 + 2.2 / 1.05));
    assert_near(last(&with(model, json!({"concrete": {"fc": 35}}))), expected, 0.01);
}

#[test]
fn a_cracked_strip_in_pure_bending_follows_clause_7_4_3() {
    let ends = [0.0, SPAN]
        .map(|x| json!({"type": "edge_moment", "from": [x, 0], "to": [x, 1000], "value": 35}));
    let model =
        strip(json!({"age_at_loading": 28, "age_at_finishes": 28, "creep": 2, "shrinkage": 4e-4}));
    let model = with(model, json!({"self_weight": false, "loads": ends, "concrete": {"ft": 3}}));
    // By hand, with n = 20: uncracked x = 104.94 and I = 735,890; cracked x = 59.47 and I = 265,580.
    // At n = 6.67, Mcr = 3 × 688,390/98.45 = 20.98 kNm/m.
    let zeta = 1.0 - 0.5 * (20.98f64 / 35.0).powi(2);
    let curvature = |x: f64, i: f64| (35e3 / 10e3 + 4e-4 * 20.0 * 0.8 * (170.0 - x)) / i;
    let mean = zeta * curvature(59.47, 265_580.0) + (1.0 - zeta) * curvature(104.94, 735_890.0);
    assert_near(last(&model), mean * SPAN * SPAN / 8.0, 0.01);
}

#[test]
fn splitting_a_stage_changes_little() {
    let finishes = |age: f64| json!({"type": "finishes", "age": age});
    let above = |age, until| json!({"type": "floor_above", "age": age, "until": until});
    let pairs = [
        (json!([finishes(60.0)]), json!([finishes(60.0), finishes(60.5)])),
        (json!([above(14, 28)]), json!([above(14, 20), above(20, 28)])),
    ];
    for (one, two) in pairs {
        let [one, two] = [one, two].map(|stages| {
            let model =
                with(from_template("continuous-panels"), json!({"long_term": {"stages": stages}}));
            history(&model).history.last().unwrap().max_deflection
        });
        assert_near(two, one, 0.01);
    }
}

#[test]
fn cracks_from_the_floor_above_outlast_its_load() {
    let cycle = strip(json!({"construction": "multi_storey"}));
    // Its own weight leaves the strip all but whole, so the cracks show by the day of the finishes.
    let [cycle, alone] = [cycle, strip(json!({}))].map(|model| history(&model));
    assert!(
        after(&cycle, "Finishes").deflections[0] > 1.5 * after(&alone, "Finishes").deflections[0]
    );
    // Concrete that does not crack keeps only a little creep from it.
    let [plain, loaded] =
        ["single_storey", "multi_storey"].map(|c| last(&whole(json!({"construction": c}))));
    assert!(loaded > plain && loaded < 1.15 * plain, "{loaded} against {plain}");
}

#[test]
fn props_hold_the_slab_until_they_are_removed() {
    let at = [100, 300, 500, 700, 900].map(|y| [2500, y]);
    let stages = json!([
        {"type": "striking", "age": 28}, {"type": "props", "age": 28, "until": 40, "at": at, "stiffness": 2000},
        {"type": "finishes", "age": 30}
    ]);
    let found = history(&whole(json!({"creep": 0, "stages": stages})));
    // The strip takes 2 kPa as a spring of 48EI/L³ beside the props' 10 kN/mm.
    let own = 48.0 * 30e3 * 8e9 / 12.0 / SPAN.powi(3);
    assert_near(
        after(&found, "Finishes").deflections[0],
        UNIT * (5.0 + 2.0 * own / (own + 1e4)),
        0.01,
    );
    assert_near(after(&found, "Props out").deflections[0], 7.0 * UNIT, 0.01);
}

#[test]
fn a_propped_span_creeps_on_to_its_props() {
    // Set on the day of loading, a rigid prop comes to take most of a continuous beam's 5qL/8, and
    // the quarter point then hardly moves: far less than the free span's φ times its deflection.
    let at = [100, 500, 900].map(|y| [2500, y]);
    let props = json!({"type": "props", "age": 28, "until": 999, "at": at, "stiffness": 1e8});
    let model = whole(
        json!({"age_at_loading": 28, "age_at_finishes": 28, "life": 1000, "creep": 2, "stages": [props]}),
    );
    let found = history(&with(model, json!({"loads": []})));
    let held = found.history.iter().rfind(|day| day.age == 999.0 && day.stage.is_none()).unwrap();
    assert_near(held.deflections[0], 5.0 * UNIT, 0.01);
    assert!(after(&found, "Props out").deflections[0] > 1.5 * held.deflections[0]);
}

#[test]
fn named_cases_go_on_with_their_stages_and_live_load_by_its_sustained_share() {
    let stages = json!([
        {"type": "striking", "age": 28}, {"type": "partitions", "age": 29, "case": "walls"},
        {"type": "finishes", "age": 30}, {"type": "occupation", "age": 31, "share": 1}
    ]);
    let load = |value, case| json!({"type": "area", "value": value, "case": case});
    let changes = json!({
        "cases": [{"name": "walls", "category": "permanent"}, {"name": "files", "category": "storage"}],
        "loads": [load(1, "walls"), load(2, "dead"), load(5, "files")]
    });
    let found = history(&with(whole(json!({"creep": 0, "stages": stages})), changes));
    for (stage, kpa) in
        [("Partitions", 6.0), ("Finishes", 8.0), ("Occupation", 12.0), ("Live load", 13.0)]
    {
        assert_near(after(&found, stage).deflections[0], kpa * UNIT, 0.006);
    }
    assert_near(found.after_finishes.unwrap(), 7.0 * UNIT, 0.01);
}

#[test]
fn a_test_at_a_given_age_starts_its_history_where_solve_finds_it() {
    let model = strip(json!({"age_at_loading": 90, "age_at_finishes": 90, "notional_size": 100}));
    let model = with(model, json!({"concrete": {"fc": null, "fcm": 25}}));
    assert_near(history(&model).history[0].deflections[0], solve(&model).deflections[0], 1e-3);
}

#[test]
fn drying_lowers_the_first_crack_in_both_methods() {
    // fctm,fl = 1.4 × 2.896, and the uncracked section's modulus is 6,992 mm³/mm: M = 28.35 kNm/m.
    let cracking = |model: &Value| curve(model).first_crack.unwrap().factor * 7.0 * 25.0 / 8.0;
    let test = with(
        strip(json!({})),
        json!({"concrete": {"fc": null, "fcm": 38}, "analysis": {"max_deflection": 8}}),
    );
    assert_near(cracking(&test), 28.35, 0.02);
    // A design floor has shrunk by 612 µε (Model Code 2010), which its bars turn into 1.44 MPa.
    let floor = with(test.clone(), json!({"concrete": {"fc": 30, "fcm": null}}));
    let expected = 0.5f64.sqrt() * 6.992 * (4.055 - 1.44);
    assert_near(cracking(&floor), expected, 0.02);
    let [dried, moist] = [&floor, &test].map(|model| cracking(&layered(model.clone(), json!({}))));
    assert_near(dried / moist, expected / 28.35, 0.02);
    assert!(cracking(&with(floor, json!({"long_term": {"restraint": 0.2}}))) < 0.8 * expected);
}

#[test]
fn a_wall_end_is_not_first_yield_and_strength_is_read_at_a_usable_sag() {
    let supports = [
        cross_walls(&[0.0]),
        vec![
            wall([4000.0, 0.0], [4000.0, 2000.0], "simple"),
            wall([8000.0, 0.0], [8000.0, 4000.0], "simple"),
        ],
    ];
    let model =
        slab(&rectangle(8000.0, 4000.0), 200.0, supports.concat(), four_layers(200.0, 500.0, 30.0));
    let [coarse, fine] = [800, 400].map(|size| {
        curve(&with(model.clone(), json!({"analysis": {"mesh_size": size, "max_deflection": 40}})))
    });
    assert_near(fine.first_yield.unwrap().factor, coarse.first_yield.unwrap().factor, 0.1);
    assert_eq!(fine.usable, None);
    let usable = curve(&with(strip(json!({})), json!({"steel": {"fu": 600}}))).usable.unwrap();
    assert_near(usable.max_deflection, SPAN / 50.0, 0.03);
}

#[test]
fn a_slab_that_cannot_carry_a_stage_says_when() {
    let stages = json!([{"type": "floor_above", "age": 14, "until": 21, "share": 5}]);
    let found = read(&strip(json!({"stages": stages}))).history().unwrap();
    assert_eq!((found.end, found.after_finishes), (End::Collapse, None));
    assert!(found.warnings[0].message.contains("14 days"), "{:?}", found.warnings);
}

#[test]
fn stages_that_make_no_sense_name_their_field() {
    let stage = |kind: &str, age: u32| json!({"type": kind, "age": age});
    let more = |kind, age, more| with(stage(kind, age), more);
    for (stages, field, words) in [
        (
            json!([stage("finishes", 60), stage("partitions", 30)]),
            "stages[1].age",
            "earlier than the stage",
        ),
        (json!([stage("finishes", 3)]), "stages[0].age", "before striking"),
        (json!([stage("finishes", 10), stage("striking", 14)]), "stages[0].age", "before striking"),
        (json!([more("floor_above", 14, json!({"until": 10}))]), "stages[0].until", "no later"),
        (json!([stage("occupation", 90000)]), "stages[0].age", "within the life"),
        (json!([stage("striking", 5), stage("striking", 6)]), "stages[1].type", "only once"),
        (json!([more("finishes", 60, json!({"case": "live"}))]), "stages[0].case", "not permanent"),
        (
            json!([more("finishes", 60, json!({"case": "tiles"}))]),
            "stages[0].case",
            "not a load case",
        ),
        (
            json!([more("props", 9, json!({"until": 20, "at": [[9000, 0]]}))]),
            "stages[0].at[0]",
            "prop",
        ),
    ] {
        let error = refusal(&strip(json!({"stages": stages}))).errors.remove(0);
        assert_eq!(error.field, format!("long_term.{field}"));
        assert!(error.message.contains(words), "{error}");
    }
}

#[test]
fn measured_tables_are_read_in_any_language_order_and_sign() {
    let curve = curve(&example("mcneice"));
    for table in [
        "Last;Durchbiegung\n4,7;0,75\n8,34;2,5\n",
        "deflection (mm),load (kN)\n-0.75,-4.7\n-2.5,-8.34\n",
        "Charge\tFlèche\n4.7\t−0.75\n8.34\t−2.5\n",
        "Laststufe;Prüfkraft;Weg\n1;4,7;0,75\n2;8,34;2,5\n",
        "Нагрузка (кН);Прогиб (мм)\n4,7;0,75\n8,34;2,5\n",
        "w,F\n(0.75),4.7-\n(2.5),8.34-\n",
        "P,δ\n4.7,0.75\n8.34,2.5\n",
    ] {
        let readings = curve.read_measured(table).unwrap();
        assert_near(readings[1].deflection, 2.5, 1e-9);
        assert_near(readings[1].factor, 8.34, 1e-9);
    }
    for (table, cause) in
        [("A;B\n4,7;0,75\n", "not clear which"), ("Last\n4,7\n8,34\n", "one column")]
    {
        assert!(
            curve.read_measured(table).unwrap_err().errors[0].message.contains(cause),
            "{table}"
        );
    }
}

/// A strip whose bars have a size, so that the code can check it.
fn checked(span: f64, long_term: Value) -> Value {
    let bars =
        json!({"face": "bottom", "direction": "x", "diameter": 12, "spacing": 150, "cover": 24});
    let changes = json!({
        "slab": {"outline": rectangle(span, 1000.0)}, "supports": cross_walls(&[0.0, span]),
        "rebar": [bars], "gauges": [[span / 2.0, 500]]
    });
    with(strip(long_term), changes)
}

#[test]
fn the_eurocode_check_cracks_the_slab_at_the_strength_of_each_stage() {
    let total = |long_term| value(&check(&checked(SPAN, long_term)), "deflection_total");
    let above = |age: u32| json!({"stages": [{"type": "floor_above", "age": age, "until": age + 5, "share": 0.6, "load": 0}]});
    // ζ depends on M/Mcr alone. At 28 days the floor above is 3 kPa; at 7, fctm is 0.779 of its own.
    assert_near(total(above(28)), total(json!({"construction_load": 3})), 0.005);
    assert_near(total(above(7)), total(json!({"construction_load": 8.0 / 0.779 - 5.0})), 0.01);
    assert!(total(above(28)) > 1.1 * total(json!({})));
}

#[test]
fn finishes_on_a_propped_slab_take_all_of_its_sag() {
    let stages = json!([{"type": "props", "age": 7, "until": 90, "at": [[2500, 500]]}]);
    let found = check(&checked(SPAN, json!({"stages": stages})));
    assert_near(
        value(&found, "deflection_after_finishes"),
        value(&found, "deflection_total"),
        1e-3,
    );
}

#[test]
fn a_design_floor_has_seen_its_frequent_load_and_a_test_has_not() {
    let floor = |long_term: Value, concrete: Value| {
        let loads = json!([{"type": "area", "value": 5, "case": "live"}]);
        last(&with(strip(long_term), json!({"loads": loads, "concrete": concrete})))
    };
    let occupied =
        |share: f64| json!({"stages": [{"type": "occupation", "age": 60, "share": share}]});
    // ψ1 is 0.5 by default.
    assert_near(floor(json!({}), json!({})), floor(occupied(0.5), json!({})), 1e-3);
    assert!(floor(json!({}), json!({})) > 1.03 * floor(occupied(0.0), json!({})));
    let test = || json!({"fc": null, "fcm": 38});
    assert_near(floor(json!({}), test()), floor(occupied(0.0), test()), 1e-3);
}

#[test]
fn the_bridge_runs_from_the_best_estimate_to_the_codes_figure() {
    for (code, id) in [("ec2", "deflection_total"), ("aci318-19", "deflection_after_finishes")] {
        for name in ["two-way-panel", "continuous-panels", "balcony"] {
            let model = with(example(name), json!({"code": code, "limits": {"precamber": 0.5}}));
            let estimate = history(&model);
            let steps = read(&model).bridge(&estimate).unwrap();
            assert_eq!(steps[0].deflection, estimate.history.last().unwrap().max_deflection.abs());
            let sum = steps[0].deflection + steps.iter().map(|step| step.change).sum::<f64>();
            assert_near(sum, value(&check(&model), id), 1e-6);
        }
    }
}

#[test]
fn each_step_of_the_bridge_is_the_effect_of_its_own_assumption() {
    let loads = json!([{"type": "area", "value": 5, "case": "live"}]);
    let model = with(checked(SPAN, json!({})), json!({"loads": loads}));
    let change = |model: &Value, name: &str| {
        let steps = read(model).bridge(&history(model)).unwrap();
        steps.iter().find(|step| step.step == name).unwrap().change
    };
    let frequent = with(model.clone(), json!({"long_term": {"cracking_load": "frequent"}}));
    let [full, less] = [&model, &frequent].map(|model| value(&check(model), "deflection_total"));
    assert_near(change(&model, "The load that cracks"), full - less, 0.01);
    // One span has no patterns, and concrete that cannot crack leaves only creep and shrinkage to differ.
    assert!(change(&model, "Load patterns").abs() < 0.01);
    let uncracked = with(model, json!({"concrete": {"ft": 20}}));
    assert!(
        ["Tensile strength", "The load that cracks"]
            .iter()
            .all(|name| change(&uncracked, name).abs() < 0.01)
    );
}

#[test]
fn shrinkage_widens_a_crack_by_its_strain_over_the_spacing() {
    let found = check(&checked(5500.0, json!({"shrinkage": 5e-4})));
    let width = row(&found, "crack_width_bottom");
    let spacing = width.working.iter().find(|line| line.name.starts_with("Crack spacing")).unwrap();
    let estimate = figure(&found, &format!("{}, with shrinkage", width.title));
    assert_near(estimate - width.value.unwrap(), 5e-4 * spacing.value, 0.01);
}

#[test]
fn aci_318_14_is_warned_of_only_where_it_lies_far_below_the_history() {
    let warns = |changes: Value| {
        let model = with(with(checked(SPAN, json!({})), json!({"code": "aci318-14"})), changes);
        check(&model).warnings.iter().any(|warning| warning.code == "far_below_history")
    };
    assert!(warns(json!({})));
    assert!(!warns(json!({"long_term": {"creep": 1.5, "shrinkage": 0}})));
}

#[test]
fn the_long_term_curve_passes_through_the_verdict() {
    let model = checked(SPAN, json!({}));
    let rows = read(&model).study().unwrap().long_term;
    let at_one = rows.iter().find(|row| row[0] == 1.0).unwrap();
    assert_near(at_one[1], value(&check(&model), "deflection_total"), 1e-3);
    assert!(rows.len() > 4 && rows.windows(2).all(|pair| pair[1][1] > pair[0][1]));
}

#[test]
fn the_report_draws_cracks_that_run_across_a_strip() {
    let (html, _) = read(&checked(5500.0, json!({}))).report("", false).unwrap();
    let plot = html.split("<svg").find(|svg| svg.contains("Positions are illustrative")).unwrap();
    let corners = |line: &str| -> Vec<Xy> {
        let list = line.split('"').next().unwrap().split_whitespace();
        list.map(|pair| pair.split_once(',').unwrap())
            .map(|(x, y)| [x, y].map(|v| v.parse().unwrap()))
            .collect()
    };
    let lines: Vec<Vec<Xy>> = plot
        .split("<polyline")
        .skip(1)
        .map(|tag| corners(tag.split("points=\"").nth(1).unwrap()))
        .collect();
    let is_across = |line: &&Vec<Xy>| {
        let (a, b) = (line[0], line[line.len() - 1]);
        line.len() > 6 && (b[1] - a[1]).abs() > 5.0 * (b[0] - a[0]).abs()
    };
    // About 3.7 m is cracked, at a mean spacing near 150 mm.
    let count = lines.iter().filter(is_across).count();
    assert!((12..=60).contains(&count), "{count} cracks");
}
