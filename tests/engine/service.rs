//! Long-term deflection and cracking, against calculations by hand.

use crate::common::*;
use proptest::prelude::*;
use serde_json::{Value, json};

const H: f64 = 200.0;
const D: f64 = 169.0;
const EC: f64 = 30000.0;
const FT: f64 = 2.9;

/// A determinate strip. Loads are in kPa, and its bars are 12 mm ones in the tension face.
#[derive(Debug, Clone, Copy)]
struct Strip {
    is_cantilever: bool,
    span: f64,
    dead: f64,
    live: f64,
    area: f64,
    creep: f64,
    shrinkage: f64,
}

const SIMPLE: Strip = Strip {
    is_cantilever: false,
    span: 5000.0,
    dead: 7.0,
    live: 4.0,
    area: 0.9,
    creep: 2.5,
    shrinkage: 5e-4,
};

impl Strip {
    fn model(&self) -> Value {
        let (face, supports) = match self.is_cantilever {
            true => ("top", vec![wall([0.0; 2], [0.0, 1000.0], "fixed")]),
            false => ("bottom", cross_walls(&[0.0, self.span])),
        };
        let bars = json!({"face": face, "direction": "x", "diameter": 12, "spacing": 36.0 * std::f64::consts::PI / self.area, "cover": 25});
        with(
            slab(&rectangle(self.span, 1000.0), H, supports, vec![bars]),
            json!({
                "concrete": {"ft": FT, "poisson": 0},
                "loads": [{"type": "area", "value": self.dead}, {"type": "area", "value": self.live, "case": "live"}],
                "long_term": {"creep": self.creep, "shrinkage": self.shrinkage}
            }),
        )
    }

    /// The neutral axis and second moment, uncracked and cracked.
    fn sections(&self, creep: f64) -> [(f64, f64); 2] {
        let na = 200e3 / EC * (1.0 + creep) * self.area;
        let x = (na * na + 2.0 * na * D).sqrt() - na;
        let y = (H * H / 2.0 + (na - self.area) * D) / (H + na - self.area);
        [
            (y, H.powi(3) / 12.0 + H * (y - H / 2.0).powi(2) + (na - self.area) * (D - y).powi(2)),
            (x, x.powi(3) / 3.0 + na * (D - x).powi(2)),
        ]
    }

    /// EN 1992-1-1 Eqs. (7.18), (7.19) and (7.21), integrated against the moment of a unit load.
    fn integral(&self, load: f64, creep: f64, shrinkage: f64) -> f64 {
        let (l, (y, i)) = (self.span, self.sections(0.0)[0]);
        let term = |x: f64| {
            let (unit, arm) = if self.is_cantilever {
                (x * x / 2.0, x)
            } else {
                (x * (l - x) / 2.0, x.min(l - x) / 2.0)
            };
            let over_cracking = unit * (self.dead + self.live) / 1e3 / (FT * i / (H - y));
            let zeta = if over_cracking > 1.0 { 1.0 - 0.5 / over_cracking.powi(2) } else { 0.0 };
            let [whole, open] = self.sections(creep).map(|(x, i)| {
                (unit * load / 1e3 + shrinkage * 200e3 * self.area * (D - x)) * (1.0 + creep)
                    / (EC * i)
            });
            arm * (zeta * open + (1.0 - zeta) * whole)
        };
        (0..2000).map(|k| term((f64::from(k) + 0.5) * l / 2000.0) * l / 2000.0).sum()
    }

    /// The same strip under dead load alone, whose greatest moment is this multiple of its cracking moment.
    fn at_cracking(self, multiple: f64) -> Self {
        let (y, i) = self.sections(0.0)[0];
        let per_kpa = self.span.powi(2) / if self.is_cantilever { 2e3 } else { 8e3 };
        Self { dead: multiple * FT * i / (H - y) / per_kpa, live: 0.0, ..self }
    }

    fn total(&self) -> f64 {
        value(&check(&self.model()), "deflection_total")
    }
}

#[test]
fn strips_match_the_integral_of_curvature() {
    for (is_cantilever, span) in [(false, 5000.0), (true, 2500.0)] {
        for (dead, live) in [(2.0, 1.0), (7.0, 4.0)] {
            let strip = Strip { is_cantilever, span, dead, live, ..SIMPLE };
            let found = check(&strip.model());
            assert_near(
                figure(&found, "Cracked deflection"),
                strip.integral(dead + live, 0.0, 0.0),
                0.02,
            );
            assert_near(
                value(&found, "deflection_total"),
                strip.integral(dead + 0.3 * live, 2.5, 5e-4),
                0.02,
            );
            assert_near(row(&found, "deflection_total").limit.unwrap(), span / 250.0, 0.002);
        }
    }
}

#[test]
fn strips_just_below_and_above_their_cracking_moment_match_the_integral() {
    for multiple in [0.9, 0.98, 1.05, 1.1] {
        let strip = SIMPLE.at_cracking(multiple);
        let found = check(&strip.model());
        assert_near(value(&found, "deflection_total"), strip.integral(strip.dead, 2.5, 5e-4), 0.02);
        assert_eq!(value(&found, "crack_width_bottom") > 0.0, multiple > 1.0);
    }
}

#[test]
fn the_working_gives_the_cracking_moment_and_the_load_that_cracked_the_section() {
    let line = |model: &Value, id: &str, name: &str| {
        row(&check(model), id).working.iter().find(|line| line.name == name).unwrap().clone()
    };
    let light = Strip { dead: 2.0, live: 1.0, ..SIMPLE }.model();
    let built = with(light.clone(), json!({"long_term": {"construction_load": 11}}));
    for (model, cause) in
        [(&light, "uncracked"), (&SIMPLE.model(), "characteristic"), (&built, "construction")]
    {
        assert!(
            line(model, "deflection_total", "Distribution coefficient ζ there")
                .basis
                .contains(cause)
        );
        // With n = 6.67: y = 101.72 mm and I = 690,340 mm⁴/mm, so Mcr = 2.9 × 690,340/98.28.
        for id in ["deflection_total", "crack_width_bottom"] {
            assert_near(line(model, id, "Cracking moment Mcr").value, 20.37, 0.002);
        }
    }
    assert!(line(&built, "crack_width_bottom", "Greatest moment").basis.contains("construction"));
}

#[test]
fn a_slab_just_short_of_cracking_is_warned_of_with_the_softer_figure() {
    let warnings = |model: &Value| {
        let codes = check(model).warnings.into_iter().map(|warning| warning.code);
        codes
            .filter(|code| ["near_cracking", "on_the_brink"].contains(&code.as_str()))
            .collect::<Vec<_>>()
    };
    let strip = SIMPLE.at_cracking(0.95);
    let near = with(strip.model(), json!({"limits": {"brittle_finishes": false}}));
    let softer = with(near.clone(), json!({"long_term": {"soften_below_cracking": true}}));
    let (found, expected) = (check(&near), value(&check(&softer), "deflection_total"));
    let working = &row(&found, "deflection_total").working;
    assert_near(
        working.iter().find(|it| it.name == "If it softens below Mcr").unwrap().value,
        expected,
        0.005,
    );
    assert!(expected > 1.4 * strip.total());
    // It sags by about 10 mm, or 16 mm if it softens.
    assert_eq!(warnings(&near), ["near_cracking"]);
    assert_eq!(warnings(&with(near, json!({"limits": {"total": 400}}))), ["on_the_brink"]);
    assert!(warnings(&softer).is_empty() && warnings(&SIMPLE.at_cracking(0.6).model()).is_empty());
}

#[test]
fn nonlinear_creep_follows_the_sustained_stress_and_is_bounded() {
    // Pure bending stresses every section alike, so the result is that of linear creep with a raised φ.
    let strip = |moment: f64, creep: Value| {
        let ends = [0.0, 5e3].map(
            |x| json!({"type": "edge_moment", "from": [x, 0], "to": [x, 1000], "value": moment}),
        );
        let changes = json!({"loads": ends, "concrete": {"fc": 20}, "long_term": {"creep": creep}});
        check(&with(Strip { area: 3.0, ..SIMPLE }.model(), changes))
    };
    let settings = strip(1.0, Value::Null).settings;
    let creep = settings.iter().find(|it| it.name.starts_with("Creep coefficient")).unwrap().value;
    let (x, i) = Strip { area: 3.0, ..SIMPLE }.sections(creep)[1];
    for (k_sigma, factor) in [(0.4, 1.0), (0.55, 1.162), (0.7, 1.252)] {
        let moment = k_sigma * 20.0 * i / x / 1e3;
        let [found, linear] = [Value::Null, json!(factor * creep)]
            .map(|it| value(&strip(moment, it), "deflection_total"));
        assert_near(found, linear, 0.015);
    }
}

#[test]
fn concrete_outside_the_codes_range_gets_no_deflection() {
    for (code, fc) in [("ec2", 10), ("ec2", 100), ("aci318-19", 15)] {
        let model = with(SIMPLE.model(), json!({"code": code, "concrete": {"fc": fc}}));
        let found = check(&model);
        let after = row(&found, "deflection_after_finishes");
        assert_eq!((after.status, after.value), (soffit::Verdict::Incomplete, None));
        assert!(read(&model).study().unwrap().history.is_empty());
    }
}

#[test]
fn after_finishes_takes_off_the_early_deflection_under_self_weight() {
    // With the finishes on the day of first loading, nothing has yet crept or dried.
    let model = with(
        Strip { dead: 2.0, shrinkage: 0.0, ..SIMPLE }.model(),
        json!({"self_weight": true, "long_term": {"age_at_finishes": 7}}),
    );
    let early = Strip { dead: 5.0, live: 0.0, ..SIMPLE }.integral(5.0, 0.0, 0.0);
    assert_near(
        value(&check(&model), "deflection_after_finishes"),
        SIMPLE.integral(8.2, 2.5, 0.0) - early,
        0.02,
    );
}

#[test]
fn crack_width_and_steel_stress_follow_the_clauses() {
    let (found, (x, i)) = (check(&SIMPLE.model()), SIMPLE.sections(2.5)[1]);
    let stress = |load: f64| 200e3 / EC * 3.5 * load / 1e3 * 25e6 / 8.0 * (D - x) / i;
    let rho = 0.9 / (2.5 * (H - D)).min((H - x) / 3.0);
    let strain = (stress(8.2) - 0.4 * FT / rho * (1.0 + 200e3 / EC * rho)) / 200e3;
    assert_near(
        value(&found, "crack_width_bottom"),
        (3.4 * 25.0 + 0.17 * 12.0 / rho) * strain,
        0.015,
    );
    assert_near(value(&found, "steel_stress"), stress(11.0), 0.01);
    assert_eq!(value(&found, "crack_width_top"), 0.0);
}

#[test]
fn aci_multiplies_the_sustained_deflection() {
    let strip = Strip { dead: 2.0, live: 1.0, ..SIMPLE };
    let found = check(&with(strip.model(), json!({"code": "aci318-19"})));
    let per_kpa = 5e-3 * 5000f64.powi(4) / 384.0 / (EC * H.powi(3) / 12.0);
    assert_near(value(&found, "deflection_live"), per_kpa, 0.01);
    assert_near(value(&found, "deflection_after_finishes"), per_kpa * (1.0 + 2.0 * 2.3), 0.01);
    assert_near(row(&found, "deflection_after_finishes").limit.unwrap(), 5000.0 / 480.0, 0.002);
}

#[test]
fn live_load_on_one_of_two_spans_governs_deflection() {
    let model = slab(
        &rectangle(10e3, 1000.0),
        H,
        cross_walls(&[0.0, 5e3, 10e3]),
        four_layers(H, 600.0, 30.0),
    );
    let changes = json!({"code": "aci318-14", "concrete": {"poisson": 0}, "loads": [{"type": "area", "value": 2, "case": "live"}]});
    // One loaded span of two sags by 0.00915 qL⁴/EI; both, by only 0.0054.
    assert_near(
        value(&check(&with(model, changes)), "deflection_live"),
        0.00915 * 2e-3 * 5000f64.powi(4) / (EC * H.powi(3) / 12.0),
        0.015,
    );
}

#[test]
fn a_construction_load_leaves_its_cracks() {
    let light = Strip { dead: 2.0, live: 1.0, ..SIMPLE };
    let built = check(&with(light.model(), json!({"long_term": {"construction_load": 11}})));
    assert_near(value(&built, "deflection_total"), SIMPLE.integral(2.3, 2.5, 5e-4), 0.02);
}

#[test]
fn the_first_frequency_is_that_of_a_simple_span() {
    let mass = (25e-6 * H + 8.2e-3) / 9810.0;
    let expected = std::f64::consts::FRAC_PI_2 / 25e6 * (EC * H.powi(3) / 12.0 / mass).sqrt();
    assert_near(figure(&check(&SIMPLE.model()), "First natural frequency"), expected, 0.01);
    // Two such spans have the same lowest mode, though their load deflects them symmetrically.
    let two = json!({"slab": {"outline": rectangle(10e3, 1000.0)}, "supports": cross_walls(&[0.0, 5e3, 10e3]), "rebar": four_layers(H, 900.0, 30.0), "loads": [{"type": "area", "value": 8.2}]});
    assert_near(
        figure(&check(&with(SIMPLE.model(), two)), "First natural frequency"),
        expected,
        0.015,
    );
}

#[test]
fn the_study_ends_at_the_total_and_its_spread_brackets_it() {
    let (study, total) = (read(&SIMPLE.model()).study().unwrap(), SIMPLE.total());
    assert_near(study.history.last().unwrap()[1], total, 1e-3);
    assert!(study.history.is_sorted_by_key(|point| point[1]));
    assert_eq!(
        study.spread.iter().map(|figure| figure.value > total).collect::<Vec<_>>(),
        [true, false, false, true]
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn deflection_moves_the_right_way(
        is_cantilever: bool, span in 3000.0..5000.0, dead in 1.0..7.0, live in 0.0..4.0, area in 0.9..1.6, creep in 0.0..3.0, more in 1.05..1.2
    ) {
        let strip = Strip { is_cantilever, span: if is_cantilever { span / 2.0 } else { span }, dead, live, area, creep, ..SIMPLE };
        for worse in [Strip { dead: dead * more, ..strip }, Strip { live: live * more, ..strip }, Strip { creep: creep * more, ..strip }, Strip { span: strip.span * more, ..strip }] {
            prop_assert!(worse.total() >= 0.9999 * strip.total(), "{worse:?}");
        }
        let unshrunk = Strip { shrinkage: 0.0, ..strip };
        let heavier = Strip { area: area * more, ..unshrunk };
        prop_assert!(heavier.total() <= unshrunk.total());
    }
}
