//! Starting points: common floors from a few dimensions, with a first guess at thickness and bars.

mod floors;
mod sizes;
mod studies;

use crate::base::units::{FOOT, Kind};
use crate::base::{Diagnostic, Refusal};
use crate::model::text::quantity;
use floors::{Given, Parts, balcony, flat_slab, l_shape, panels, strip};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;
use sizes::{in_us_sizes, set_covers};

/// Which values a parameter takes.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Range {
    Length,
    /// One length, or several joined by `+`.
    Lengths,
    Overhang,
    Thickness,
    /// A whole number, up to this.
    Count(u8),
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Parameter {
    pub key: &'static str,
    pub label: &'static str,
    pub kind: Kind,
    /// In SI and in US sizes. Zero leaves the choice to the template.
    pub defaults: [f64; 2],
    /// What applies if it is zero or left empty.
    pub if_empty: &'static str,
    #[serde(skip)]
    range: Range,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Template {
    pub name: &'static str,
    pub title: &'static str,
    pub parameters: &'static [Parameter],
    #[serde(skip)]
    build: fn(&Given) -> Parts,
}

/// `metres` and `feet` are its two defaults.
const fn span(key: &'static str, label: &'static str, metres: f64, feet: f64) -> Parameter {
    let defaults = [1e3 * metres, FOOT * feet];
    Parameter { key, label, kind: Kind::Span, defaults, if_empty: "", range: Range::Length }
}

const fn count(key: &'static str, label: &'static str, default: f64, most: u8) -> Parameter {
    Parameter {
        key,
        label,
        kind: Kind::Ratio,
        defaults: [default; 2],
        if_empty: "",
        range: Range::Count(most),
    }
}

const fn overhang(key: &'static str, label: &'static str, if_empty: &'static str) -> Parameter {
    Parameter { key, label, kind: Kind::Span, defaults: [0.0; 2], if_empty, range: Range::Overhang }
}

const THICKNESS: Parameter = Parameter {
    key: "thickness",
    label: "Slab thickness",
    kind: Kind::Length,
    defaults: [0.0; 2],
    if_empty: "automatic",
    range: Range::Thickness,
};

const MOST_SPANS: u8 = 30;

pub const TEMPLATES: [Template; 6] = [
    Template {
        name: "one-way-strip",
        title: "One-way slab",
        parameters: &[
            Parameter { range: Range::Lengths, ..span("span", "Span", 4.5, 15.0) },
            count("spans", "Number of spans", 1.0, MOST_SPANS),
            overhang("left", "Overhang on the left", "none"),
            overhang("right", "Overhang on the right", "none"),
            THICKNESS,
            span("width", "Width of the strip", 1.0, 3.0),
        ],
        build: strip,
    },
    Template {
        name: "two-way-panel",
        title: "Two-way panel",
        parameters: &[
            span("x", "Span in x", 6.0, 20.0),
            span("y", "Span in y", 5.0, 16.0),
            THICKNESS,
        ],
        build: |given| panels(given, [1.0; 2]),
    },
    Template {
        name: "continuous-panels",
        title: "Continuous panels",
        parameters: &[
            span("x", "Span in x", 6.0, 20.0),
            span("y", "Span in y", 5.0, 16.0),
            count("nx", "Bays in x", 2.0, 8),
            count("ny", "Bays in y", 2.0, 8),
            THICKNESS,
        ],
        build: |given| panels(given, [given.get("nx"), given.get("ny")]),
    },
    Template {
        name: "balcony",
        title: "Cantilever balcony",
        parameters: &[
            span("projection", "Projection", 1.8, 6.0),
            span("width", "Width", 4.0, 12.0),
            THICKNESS,
        ],
        build: balcony,
    },
    Template {
        name: "flat-slab",
        title: "Flat slab on a grid",
        parameters: &[
            span("x", "Span in x", 7.0, 24.0),
            span("y", "Span in y", 6.5, 20.0),
            count("nx", "Bays in x", 2.0, 8),
            count("ny", "Bays in y", 2.0, 8),
            overhang("overhang", "Edge beyond the grid", "flush"),
            THICKNESS,
        ],
        build: flat_slab,
    },
    Template {
        name: "l-shaped-floor",
        title: "L-shaped floor",
        parameters: &[
            span("x", "Length in x", 10.0, 32.0),
            span("y", "Length in y", 9.0, 30.0),
            span("wing", "Width of the wings", 5.0, 16.0),
            THICKNESS,
        ],
        build: l_shape,
    },
];

/// The names of the slab templates that [`template`] knows.
pub fn template_names() -> Vec<&'static str> {
    TEMPLATES.iter().map(|template| template.name).collect()
}

impl Parameter {
    fn read(&self, text: &str) -> Result<Vec<f64>, Diagnostic> {
        let (low, high, hint) = match self.range {
            Range::Length | Range::Lengths => {
                (500.0, 30e3, "give a length from 0.5 to 30 m".into())
            }
            Range::Overhang => (100.0, 10e3, "give a length from 0.1 to 10 m, or none".into()),
            Range::Thickness => (100.0, 2e3, "give a thickness from 100 to 2000 mm".into()),
            Range::Count(most) => {
                (1.0, most.into(), format!("give a whole number from 1 to {most}"))
            }
        };
        let fits = |&value: &f64| match self.range {
            Range::Count(_) if value.fract() != 0.0 => false,
            _ => (low..=high).contains(&value) || (value == 0.0 && self.range == Range::Overhang),
        };
        let one = |text: &str| {
            let reading = quantity::parse(text, self.kind, self.kind.units()[0])?;
            (!reading.in_doubt).then_some(reading.value).filter(fits)
        };
        let most = if self.range == Range::Lengths { MOST_SPANS.into() } else { 1 };
        let values: Option<Vec<f64>> = text.splitn(most, '+').map(one).collect();
        values.ok_or_else(|| {
            Diagnostic::new("out_of_range", self.key, format!("{text:?} cannot be used"), hint)
        })
    }
}

fn unknown(field: &str, known: &[&str]) -> Diagnostic {
    let hint = format!("the choices are: {}", known.join(", "));
    Diagnostic::new("unknown_value", field, "this is not known", hint)
}

/// The value of each parameter: that in `settings`, or else its default.
fn given(
    parameters: &[Parameter],
    settings: &[(&str, &str)],
    is_us: bool,
) -> Result<Given, Diagnostic> {
    let default = |it: &Parameter| (it.key, vec![it.defaults[usize::from(is_us)]]);
    let mut given = Given { values: parameters.iter().map(default).collect(), is_us };
    for &(key, text) in settings.iter().filter(|(key, _)| *key != "code") {
        let keys: Vec<&str> = parameters.iter().map(|it| it.key).chain(["code"]).collect();
        let parameter =
            parameters.iter().find(|it| it.key == key).ok_or_else(|| unknown(key, &keys))?;
        given.values.insert(parameter.key, parameter.read(text)?);
    }
    let listed = given.all("span").len() as f64;
    if listed > 1.0 && ![1.0, listed].contains(&given.get("spans")) {
        let message = format!("{listed} spans are listed");
        let hint = "give one span and their number, or list them all and leave this at 1";
        return Err(Diagnostic::new("conflict", "spans", message, hint));
    }
    Ok(given)
}

/// The text of a model file made from a template. Dimensions that are not set keep their defaults.
/// Setting `code` to an ACI edition gives US sizes. Besides the slabs of [`template_names`], `name`
/// may be `connection` or `section`, for a file of that kind.
///
/// # Errors
/// If the name or a dimension is unknown, or a value is unreadable or out of range.
pub fn template(name: &str, settings: &[(&str, &str)]) -> Result<String, Refusal> {
    let code = settings.iter().rfind(|(key, _)| *key == "code").map_or(CODES[0], |(_, code)| code);
    if !CODES.contains(&code) {
        return Err(unknown("code", &CODES).into());
    }
    let is_us = code != CODES[0];
    let document = match (name, TEMPLATES.iter().find(|template| template.name == name)) {
        (_, Some(it)) => file((it.build)(&given(it.parameters, settings, is_us)?), it.title, code),
        ("connection", _) => given(&[], settings, is_us).map(|_| studies::connection(is_us))?,
        ("section", _) => given(&[], settings, is_us).map(|_| studies::section(is_us))?,
        _ => return Err(unknown(name, &template_names()).into()),
    };
    Ok(crate::model::text::json::pretty(&document))
}

/// A file with no outline or supports yet, whose bars suit a span; and its thickness, which does too
/// unless it is given.
#[cfg(feature = "import")]
pub fn first_guess(span: f64, given: Option<f64>, is_us: bool) -> (serde_json::Value, f64) {
    let thickness = given.unwrap_or(sizes::thickness(span, 26.0));
    let rebar = [("bottom", 0.09), ("top", 0.14)]
        .map(|(face, share)| sizes::bars(face, thickness, span, [share; 2]))
        .concat();
    let rounded = if is_us { sizes::next_half_inch(thickness) } else { thickness };
    let parts =
        Parts { outline: Vec::new(), thickness: rounded, rebar, supports: Vec::new(), grid: None };
    (file(parts, "", CODES[usize::from(is_us)]), thickness)
}

fn file(parts: Parts, title: &str, code: &str) -> serde_json::Value {
    let Parts { outline, thickness, rebar, supports, grid } = parts;
    let mut model = json!({
        "version": 1, "title": title, "code": code,
        "slab": {"outline": outline, "thickness": thickness},
        "concrete": {"fc": 30}, "steel": {"fy": 500},
        "rebar": rebar, "supports": supports,
        "loads": [{"type": "area", "value": DEAD, "case": "dead"}, {"type": "area", "value": LIVE, "case": "live"}],
    });
    if let Some(grid) = grid {
        model["grid"] = grid;
    }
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
