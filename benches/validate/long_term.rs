//! Members that were left under load for months or years.

use crate::common::*;
use crate::page::{Page, Series};
use serde_json::{Value, json};
use soffit::End;
use std::collections::HashMap;
use std::path::Path;

/// A row of the data file.
struct Member(HashMap<String, String>);

impl Member {
    /// Zero where the cell is blank.
    fn get(&self, key: &str) -> f64 {
        self.0[key].parse().unwrap_or(0.0)
    }

    fn is_flanged(&self) -> bool {
        self.0["shape"] != "R"
    }

    fn is_slab(&self) -> bool {
        !self.is_flanged() && self.get("b_mm") >= 3.0 * self.get("h_mm")
    }

    /// The first and the last deflection. Two of the first are evident misprints.
    fn measured(&self) -> [Option<f64>; 2] {
        let first = Some(self.get("initial_deflection_mm"));
        [first.filter(|_| !self.0["flag"].contains("typo")), Some(self.get("total_deflection_mm"))]
    }

    /// The loads that give the two moments, placed as their deflection coefficients K say.
    fn loads(&self) -> Vec<Value> {
        let (span, b) = (self.get("span_mm"), self.get("b_mm"));
        let mut loads = Vec::new();
        for (moment, k) in
            [("Md_Nm", "Kd"), ("Mq_Nm", "Kq")].map(|(m, k)| (1e3 * self.get(m), self.get(k)))
        {
            if k == 0.104 {
                loads.push(json!({"type": "area", "value": 8e3 * moment / (span * span * b)}));
            } else if moment > 0.0 {
                let arm = span * ((3.0 - 24.0 * k) / 4.0).sqrt().min(0.5);
                let line = |x| json!({"type": "line", "from": [x, 0], "to": [x, b], "value": moment / arm / b});
                loads.extend([arm, span - arm].map(line));
            }
        }
        loads
    }

    /// A narrow slab or, if it is flanged, a beam under one. It dries on every face.
    fn model(&self) -> Value {
        let [span, b, h, d] = ["span_mm", "b_mm", "h_mm", "d_mm"].map(|key| self.get(key));
        let [area, top_area] = ["As_mm2", "As2_mm2"].map(|key| self.get(key));
        let mut supports: Vec<Value> = [0.0, span].map(|x| wall([x, 0.0], [x, b], "simple")).into();
        let (mut thickness, mut concrete) = (h, b * h);
        let mut bars = vec![layer("bottom", "x", 1e3 * area / b, d)];
        let mut mesh_size = None;
        if self.is_flanged() {
            let web = self.get("bw_mm");
            thickness = self.get("hf_mm");
            concrete = b * thickness + web * (h - thickness);
            // The flange's bars are not recorded. These keep it from losing all its stiffness at a crack.
            bars =
                ["x", "y"].map(|way| layer("bottom", way, 5.0 * thickness, thickness / 2.0)).into();
            mesh_size = Some(span / 12.0);
            supports.push(json!({
                "type": "beam", "from": [0.0, b / 2.0], "to": [span, b / 2.0], "width": web, "depth": h,
                "bottom_area": area, "top_area": top_area, "bar_offset": h - d, "flange": b
            }));
        } else if top_area > 0.0 {
            bars.push(layer("top", "x", 1e3 * top_area / b, h - self.get("d2_from_bottom_mm")));
        }
        // The strength at 28 days, by EN 1992-1-1 Eq. (3.2).
        let grown = (0.25 * (1.0 - (28.0 / self.get("age_of_fc_days")).sqrt())).exp();
        let age = self.get("age_at_loading_days");
        let changes = json!({
            "concrete": {"fc": null, "Ec": null, "fcm": self.get("fc_MPa") / grown}, "steel": {"fy": 600},
            "loads": self.loads(), "gauges": [[span / 2.0, b / 2.0]], "limits": {"total": 250},
            "analysis": {"mesh_size": mesh_size},
            "long_term": {
                "age_at_loading": age, "age_at_finishes": age, "life": self.get("age_at_end_days"),
                "humidity": self.get("RH_pct"), "notional_size": concrete / (b + h)
            }
        });
        with(slab(&rectangle(span, b), thickness, supports, bars), changes)
    }
}

/// The first and the last deflection, where a method gives them.
type Found = [Option<f64>; 2];

fn by_history(member: &Member, time_model: &str) -> Found {
    let model = with(member.model(), json!({"long_term": {"time_model": time_model}}));
    let history = read(&model).history().unwrap();
    let last = history.history.last().filter(|_| history.end == End::FullLoad);
    [history.history.first(), last].map(|day| Some(day?.deflections[0]))
}

fn by_code(member: &Member, code: &str) -> Found {
    // The yield strength is not in the data, and ACI 318-14 covers none above 550 MPa.
    let assessment =
        read(&with(member.model(), json!({"code": code, "steel": {"fy": 550}}))).check().ok();
    // Such as concrete weaker than the code covers, which the verdict calls incomplete.
    let assessment =
        assessment.filter(|found| found.checks.iter().all(|check| check.id != "materials"));
    let checks = assessment.iter().flat_map(|assessment| &assessment.checks);
    [None, checks.filter(|check| check.id == "deflection_total").find_map(|check| check.value)]
}

/// Computed over measured for the members that count, at loading (0) or at the end (1).
fn ratios(
    members: &[Member],
    found: &[Found],
    when: usize,
    counts: impl Fn(&Member) -> bool,
) -> Vec<f64> {
    let counted = members.iter().zip(found).filter(|(member, _)| counts(member));
    counted.filter_map(|(member, found)| Some(found[when]? / member.measured()[when]?)).collect()
}

/// The mean and, in brackets, the coefficient of variation.
fn statistics(ratios: &[f64]) -> String {
    let count = ratios.len() as f64;
    let mean = ratios.iter().sum::<f64>() / count;
    let variance = ratios.iter().map(|ratio| (ratio - mean).powi(2)).sum::<f64>() / (count - 1.0);
    match ratios.len() {
        0 => String::new(),
        1 => format!("{mean:.2}"),
        _ => format!("{mean:.2} ({:.3})", variance.sqrt() / mean),
    }
}

pub fn members(page: &mut Page, data: &Path) {
    let rows =
        csv::Reader::from_path(data.join("long-term-deflection.csv")).unwrap().into_deserialize();
    let mut members: Vec<Member> = rows.map(|row| Member(row.unwrap())).collect();
    members.retain(|member| member.0["shape"] != "IT");
    members.sort_by_key(Member::is_flanged);
    let plain = members.partition_point(|member| !member.is_flanged());
    let each = |method: fn(&Member, &str) -> Found, name: &str| -> Vec<Found> {
        // Flanged members are slow to solve, so only the default history takes them.
        let taken = members.iter().take(if name == "ec2-2023" { usize::MAX } else { plain });
        taken.map(|member| method(member, name)).collect()
    };
    let runs = [
        ("**History**, with the 2023 creep and shrinkage", each(by_history, "ec2-2023")),
        ("History, with 2004's", each(by_history, "ec2-2004")),
        ("History, with ACI 209's", each(by_history, "aci209")),
        ("Check to EN 1992-1-1:2004", each(by_code, "ec2")),
        ("Check to ACI 318-19", each(by_code, "aci318-19")),
        ("Check to ACI 318-14", each(by_code, "aci318-14")),
    ];
    let groups: [fn(&Member) -> bool; 3] =
        [|m| !m.is_flanged(), Member::is_slab, Member::is_flanged];
    let [_, slabs, flanged] = groups.map(|counts| members.iter().filter(|m| counts(m)).count());
    page.heading("Long-term deflection");
    page.text(&format!(
        "Simply supported members under sustained load for two months to six years, from a compilation that appears to be Espion's (1988): \
         {plain} rectangular ones, of which {slabs} are slabs at least three depths wide, and {flanged} with a flange in compression, run as a \
         beam under a slab with 0.5 % of steel at its middle. The \
         figures are computed over measured, as a mean and its coefficient of variation. Modulus, tensile strength, creep, shrinkage and \
         curing are not in the data, and take their defaults. One set of constants serves all, and none is fitted to a series; but the \
         cracking rule, its day of curing and the default time model were chosen among published forms with the rectangular members in \
         view. A check \
         gives no result for concrete that is weaker than its code covers, or for a load that the member cannot carry. \
         The Eurocode's raises creep at sustained stresses above 0.45 fck, by at most a quarter."
    ));
    page.table(
        "Method | At loading: rectangular | slabs | flanged | At the end: rectangular | slabs | flanged | No result",
        runs.iter().map(|(name, found)| {
            let cells = [0, 1].map(|when| groups.map(|g| statistics(&ratios(&members, found, when, g))));
            let lost = found.iter().filter(|found| found[1].is_none()).count();
            format!("{name} | {} | {lost}", cells.concat().join(" | "))
        }),
    );
    scatter(page, &members, &runs[0].1);
    let plotted = [(0, "History"), (3, "EN 1992-1-1"), (5, "ACI 318-14")].map(|(run, name)| {
        let pairs = members.iter().zip(&runs[run].1);
        let points = pairs.filter_map(|(member, found)| member.measured()[1].zip(found[1]));
        Series::dots(name, points.filter(|point| point.0 < 110.0))
    });
    let series: Vec<Series> =
        plotted.into_iter().chain([Series::line("Equal", [(0.0, 0.0), (110.0, 110.0)])]).collect();
    page.plot(
        "long-term",
        "Final deflections up to 110 mm",
        ["Measured (mm)", "Computed (mm)"],
        &series,
    );
}

/// The band that the history shows, and its error series by series.
fn scatter(page: &mut Page, members: &[Member], found: &[Found]) {
    let mut all = ratios(members, found, 1, |member| !member.is_flanged());
    all.sort_by(f64::total_cmp);
    let [high, low] = [all.len() / 20, all.len() - 1 - all.len() / 20].map(|i| 1.0 / all[i]);
    page.text(&format!(
        "Nine in ten of the rectangular members' final deflections lie between {low:.2} and {high:.2} times the history's. That is its band."
    ));
    let mut names: Vec<&String> = members.iter().map(|member| &member.0["series"]).collect();
    names.sort();
    names.dedup();
    let row = |name: &&String| {
        let [first, last] =
            [0, 1].map(|when| ratios(members, found, when, |m| m.0["series"] == **name));
        format!("{name} | {} | {} | {}", last.len(), statistics(&first), statistics(&last))
    };
    page.table("Series | Members | History at loading | At the end", names.iter().map(row));
}
