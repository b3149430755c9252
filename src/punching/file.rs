//! One connection by every method, from its file and back to one.

use super::crack_theory::{self, Theory};
use super::perimeter::{Rule, Site, extent};
use super::{Eccentricity, Factors, Joint};
use crate::geometry::{self, Point, left_of};
use crate::model::json::tidy;
use crate::model::units::Kind;
use crate::model::{
    Code, Connection, ConnectionFile, Diagnostic, Figure, ModelFile, Position, Slab, Studs,
};
use crate::section::{Concrete, Materials, Steel};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// What one method finds.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Capacity {
    /// Its key in [`Punching::capacities`].
    pub id: String,
    /// Its name.
    pub title: String,
    /// kN; none if the method does not cover the connection.
    pub capacity: Option<f64>,
    /// The file's `shear` over that.
    pub utilisation: Option<f64>,
    /// The way of failing, or why there is no capacity.
    pub mode: String,
    /// The load at each way of failing, kN.
    pub modes: BTreeMap<String, f64>,
    /// Its perimeters, mm from the column's centre.
    pub lines: Vec<[[f64; 2]; 2]>,
    /// The calculation, line by line.
    pub working: Vec<Figure>,
}

/// A connection's punching capacity by each method.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Punching {
    /// kN, by `ec2`, `aci318-14`, `aci318-19`, `mc2010` (level III), `csct` and the other levels.
    pub capacities: BTreeMap<String, Option<f64>>,
    /// The same, with their working.
    pub methods: Vec<Capacity>,
    /// What the reader should know.
    pub warnings: Vec<Diagnostic>,
}

impl Joint {
    pub fn of(file: &ConnectionFile) -> Self {
        let junction = &file.connection;
        let (half, far) = (junction.sides() / 2.0, 1e5 + 10.0 * junction.sides().max());
        let edges = junction.position as usize;
        let low =
            Point::from([0, 1].map(|i| {
                if i < edges { -half[i] - junction.overhang.unwrap_or(0.0) } else { -far }
            }));
        let outline = vec![low, Point::new(far, low.y), Point::repeat(far), Point::new(low.x, far)];
        let slab = Slab {
            outline,
            thickness: junction.thickness,
            openings: junction.openings.clone(),
            zones: Vec::new(),
        };
        let loaded = junction.diameter.map_or_else(
            || geometry::rectangle(Point::zeros(), half * 2.0, 0.0),
            |diameter| Site::round(Point::zeros(), diameter),
        );
        Self {
            site: Site {
                loaded,
                centre: Point::zeros(),
                axis: Point::x(),
                slab,
                mirrors: Vec::new(),
                held: Vec::new(),
                wall: None,
            },
            h: junction.thickness,
            d: junction.d,
            rho: junction.rho,
            r_s: junction.rs,
            rho_farther: Vec::new(),
            slab_size: junction.slab_size.filter(|_| junction.position == Position::Interior),
            materials: Materials {
                concrete: Concrete::new(&file.concrete, Code::Ec2),
                steel: Steel::new(&file.steel),
            },
            factors: Factors::new(&file.national, junction.nominal),
            studs: junction.studs.clone(),
            eccentricity: junction
                .beta
                .map(Eccentricity::Beta)
                .or(junction.eccentricity.map(Eccentricity::Offset))
                .unwrap_or(Eccentricity::None),
        }
    }
}

impl Connection {
    /// The punching capacity by each method.
    pub fn punch(&self) -> Punching {
        let (joint, junction) = (Joint::of(&self.file), &self.file.connection);
        let level = |level| crack_theory::resistance(&joint, Theory::ModelCode(level));
        let outcomes = [
            ("ec2", Code::Ec2.title(), joint.by_code(Code::Ec2)),
            ("aci318-14", Code::Aci14.title(), joint.by_code(Code::Aci14)),
            ("aci318-19", Code::Aci19.title(), joint.by_code(Code::Aci19)),
            ("mc2010-1", "Model Code 2010, level I", level(1)),
            ("mc2010-2", "Model Code 2010, level II", level(2)),
            ("mc2010", "Model Code 2010, level III", level(3)),
            ("mc2010-4", "Model Code 2010, level IV", level(4)),
            (
                "csct",
                "Critical shear crack theory (mean)",
                crack_theory::resistance(&joint, Theory::Mean),
            ),
        ];
        let methods = outcomes.map(|(id, title, outcome)| {
            let governing = outcome.as_ref().map(|found| found.governing()).map_err(String::clone);
            let found = outcome.unwrap_or_default();
            Capacity {
                id: id.into(),
                title: title.into(),
                capacity: governing.as_ref().ok().map(|mode| Kind::Force.to_file(mode.1)),
                utilisation: junction
                    .shear
                    .zip(governing.as_ref().ok())
                    .map(|(shear, mode)| shear / mode.1),
                mode: governing.map_or_else(|reason| reason, |mode| mode.0.into()),
                modes: found
                    .modes
                    .iter()
                    .map(|mode| (mode.0.into(), Kind::Force.to_file(mode.1)))
                    .collect(),
                lines: found.lines.iter().map(|&(a, b)| [a.into(), b.into()]).collect(),
                working: found.working,
            }
        });
        let mut warnings = Vec::new();
        let mut warn = |code, field: &str, message: String, hint| {
            warnings.push(Diagnostic::new(code, field, message, hint))
        };
        for method in methods.iter().filter(|method| method.capacity.is_none()) {
            warn(
                "not_covered",
                "connection",
                format!("{}: {}", method.title, method.mode),
                "change the connection, or rely on another method",
            );
        }
        if joint.eccentricity == Eccentricity::None && !junction.nominal {
            warn(
                "no_moment",
                "connection.eccentricity",
                "no unbalanced moment is allowed for".into(),
                "give the eccentricity, or beta",
            );
        }
        if junction.position != Position::Interior || junction.studs.is_some() || junction.d > 250.0
        {
            let message = "corner columns, β at edges, detailing rules and ACI 318-19's changes are not confirmed by any worked example";
            warn(
                "unconfirmed",
                "connection",
                message.into(),
                "check those clauses against the standard",
            );
        }
        let capacities =
            methods.iter().map(|method| (method.id.clone(), method.capacity)).collect();
        Punching { capacities, methods: methods.into(), warnings }
    }
}

impl Studs {
    /// As a file writes them.
    pub fn to_json(&self) -> Value {
        let mut value = json!({
            "kind": self.kind, "layout": self.layout, "diameter": self.diameter, "per_ring": self.per_ring,
            "rings": self.rings, "first": self.first, "spacing": self.spacing
        });
        if let Some(fy) = self.fy {
            value["fy"] = tidy(fy);
        }
        value
    }
}

/// The connection file nearest to a floor's joint: its edges are taken square to the column.
pub fn describe(file: &ModelFile, name: &str, joint: &Joint, shear: f64) -> String {
    let site = &joint.site;
    let rule = Rule { offset: 2.0 * joint.d, square_corners: false, reach: 0.0, widen: false };
    let edges = site.perimeter(&rule).map_or(Vec::new(), |perimeter| perimeter.edges);
    let x = edges.first().map_or(site.axis, |&normal| -normal);
    let y = left_of(x) * edges.get(1).map_or(1.0, |normal| -normal.dot(&left_of(x)).signum());
    let local = |v: Point| [x, y].map(|axis| tidy(v.dot(&axis)));
    let position = [Position::Interior, Position::Edge, Position::Corner][edges.len()];
    let mut connection = json!({"thickness": tidy(joint.h), "d": tidy(joint.d), "rho": tidy(joint.rho), "position": position, "rs": tidy(joint.r_s)});
    if site.loaded.len() > 4 {
        connection["diameter"] = tidy(site.side(x));
    } else {
        connection["size"] = json!([x, y].map(|axis| tidy(site.side(axis))));
    }
    let overhang = |&normal: &Point| {
        let ray = (site.centre, site.centre + normal * 1e5);
        let reach = geometry::sides(&site.slab.outline)
            .filter_map(|side| geometry::crossing(ray, side))
            .fold(1.0, f64::min)
            * 1e5;
        reach + site.centre.dot(&normal) - extent(site.loaded.iter().copied(), normal).1
    };
    if let Some(gap) = edges.iter().map(overhang).reduce(f64::min).filter(|&gap| gap > 0.5) {
        connection["overhang"] = tidy(gap);
    }
    connection["shear"] = tidy(Kind::Force.to_file(shear));
    if let Eccentricity::Offset(offset) = joint.eccentricity {
        connection["eccentricity"] = json!(local(offset));
    }
    let near = site
        .slab
        .openings
        .iter()
        .filter(|opening| geometry::sides(opening).any(|side| site.gap(side) < 10.0 * joint.h));
    connection["openings"] = near
        .map(|opening| opening.iter().map(|p| json!(local(p - site.centre))).collect::<Value>())
        .collect();
    if let Some(studs) = &joint.studs {
        connection["studs"] = studs.to_json();
    }
    let Materials { concrete, steel } = joint.materials;
    let national: serde_json::Map<String, Value> = serde_json::to_value(&file.national)
        .ok()
        .and_then(|value| value.as_object().cloned())
        .map(|all| all.into_iter().filter(|entry| !entry.1.is_null()).collect())
        .unwrap_or_default();
    let title = if file.title.is_empty() {
        format!("Column {name}")
    } else {
        format!("{}: column {name}", file.title)
    };
    crate::model::json::pretty(&json!({
        "version": 1, "title": title,
        "concrete": {if file.concrete.fcm.is_some() { "fcm" } else { "fc" }: tidy(concrete.fc), "aggregate": tidy(concrete.aggregate)},
        "steel": {"fy": tidy(steel.fy), "Es": tidy(steel.es)},
        "connection": connection, "national": national
    }))
}
