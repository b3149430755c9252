//! Starting points: common floors from a few dimensions, with a first guess at thickness and bars.

mod floors;
mod sizes;

use crate::base::units::Kind;
use crate::base::{Diagnostic, Refusal};
use crate::model::text::quantity;
use floors::{Parts, balcony, flat_slab, l_shape, panels, strip};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;
use sizes::{in_us_sizes, set_covers};

#[derive(Debug, Serialize, JsonSchema)]
pub struct Parameter {
    pub key: &'static str,
    pub label: &'static str,
    pub kind: Kind,
    pub default: f64,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Template {
    pub name: &'static str,
    pub title: &'static str,
    pub parameters: &'static [Parameter],
    #[serde(skip)]
    build: fn(&[f64]) -> Parts,
}

const fn span(key: &'static str, label: &'static str, default: f64) -> Parameter {
    Parameter { key, label, kind: Kind::Span, default }
}

const fn count(key: &'static str, label: &'static str, default: f64) -> Parameter {
    Parameter { key, label, kind: Kind::Ratio, default }
}

pub const TEMPLATES: [Template; 6] = [
    Template {
        name: "one-way-strip",
        title: "One-way strip",
        parameters: &[
            span("span", "Span", 4500.0),
            span("width", "Width", 1000.0),
            count("spans", "Spans", 1.0),
        ],
        build: strip,
    },
    Template {
        name: "two-way-panel",
        title: "Two-way panel",
        parameters: &[span("x", "Span in x", 6000.0), span("y", "Span in y", 5000.0)],
        build: |v| panels(&[v[0], v[1], 1.0, 1.0]),
    },
    Template {
        name: "continuous-panels",
        title: "Continuous panels",
        parameters: &[
            span("x", "Span in x", 6000.0),
            span("y", "Span in y", 5000.0),
            count("nx", "Bays in x", 2.0),
            count("ny", "Bays in y", 2.0),
        ],
        build: panels,
    },
    Template {
        name: "balcony",
        title: "Cantilever balcony",
        parameters: &[span("projection", "Projection", 1800.0), span("width", "Width", 4000.0)],
        build: balcony,
    },
    Template {
        name: "flat-slab",
        title: "Flat slab on a grid",
        parameters: &[
            span("x", "Span in x", 7000.0),
            span("y", "Span in y", 6500.0),
            count("nx", "Bays in x", 2.0),
            count("ny", "Bays in y", 2.0),
        ],
        build: flat_slab,
    },
    Template {
        name: "l-shaped-floor",
        title: "L-shaped floor",
        parameters: &[
            span("x", "Length in x", 10000.0),
            span("y", "Length in y", 9000.0),
            span("wing", "Width of the wings", 5000.0),
        ],
        build: l_shape,
    },
];

/// The names of the templates that [`template`] knows.
pub fn template_names() -> Vec<&'static str> {
    TEMPLATES.iter().map(|template| template.name).collect()
}

/// The text of a model file made from a template. Dimensions that are not set keep their defaults.
/// Setting `code` to an ACI edition gives US sizes.
///
/// # Errors
/// If the name or a dimension is unknown, or a value is unreadable or out of range.
pub fn template(name: &str, settings: &[(&str, &str)]) -> Result<String, Refusal> {
    let unknown = |field: &str, known: Vec<&str>| {
        Diagnostic::new(
            "unknown_value",
            field,
            "this is not known",
            format!("the choices are: {}", known.join(", ")),
        )
    };
    let template =
        TEMPLATES.iter().find(|t| t.name == name).ok_or_else(|| unknown(name, template_names()))?;
    let mut values: Vec<f64> =
        template.parameters.iter().map(|parameter| parameter.default).collect();
    let mut code = "ec2";
    for &(key, text) in settings {
        if key == "code" {
            code = CODES
                .into_iter()
                .find(|&code| code == text)
                .ok_or_else(|| unknown(key, CODES.into()))?;
            continue;
        }
        let keys = || template.parameters.iter().map(|parameter| parameter.key);
        let index =
            keys().position(|known| known == key).ok_or_else(|| unknown(key, keys().collect()))?;
        let kind = template.parameters[index].kind;
        let value = quantity::parse(text, kind, kind.units()[0])
            .filter(|reading| !reading.in_doubt)
            .map(|r| r.value);
        let (fits, hint): (fn(&f64) -> bool, _) = match kind {
            Kind::Span => (|x| (500.0..=30e3).contains(x), "give a length from 0.5 to 30 m"),
            _ => {
                (|x| (1.0..=8.0).contains(x) && x.fract() == 0.0, "give a whole number from 1 to 8")
            }
        };
        let refusal =
            || Diagnostic::new("out_of_range", key, format!("{text:?} cannot be used"), hint);
        values[index] = value.filter(fits).ok_or_else(refusal)?;
    }
    Ok(crate::model::text::json::pretty(&file((template.build)(&values), template.title, code)))
}

/// A file with no outline or supports yet, whose bars suit a span; and its thickness, which does too
/// unless it is given.
#[cfg(feature = "import")]
pub fn first_guess(span: f64, given: Option<f64>, is_us: bool) -> (serde_json::Value, f64) {
    let thickness = given.unwrap_or(sizes::thickness(span, 26.0));
    let rebar = [("bottom", 0.09), ("top", 0.14)]
        .map(|(face, share)| sizes::bars(face, thickness, span, [share; 2]))
        .concat();
    let parts = Parts { outline: Vec::new(), thickness, rebar, supports: Vec::new() };
    (file(parts, "", CODES[usize::from(is_us)]), thickness)
}

fn file(parts: Parts, title: &str, code: &str) -> serde_json::Value {
    let Parts { outline, thickness, rebar, supports } = parts;
    let mut model = json!({
        "version": 1, "title": title, "code": code,
        "slab": {"outline": outline, "thickness": thickness},
        "concrete": {"fc": 30}, "steel": {"fy": 500},
        "rebar": rebar, "supports": supports,
        "loads": [{"type": "area", "value": DEAD, "case": "dead"}, {"type": "area", "value": LIVE, "case": "live"}],
    });
    if code != "ec2" {
        in_us_sizes(&mut model);
    }
    set_covers(&mut model, code != "ec2");
    model
}

const CODES: [&str; 3] = ["ec2", "aci318-19", "aci318-14"];

/// Finishes and imposed load, kPa.
const DEAD: f64 = 1.5;
const LIVE: f64 = 2.5;
