//! `soffit history`: the best estimate of deflection through time, beside the code's figures.

use crate::summary::{heading, plain};
use crate::{Output, Status, read};
use soffit::{BridgeStep, Check, End, History, Model, Refusal};
use std::path::Path;

pub fn run(path: &Path) -> Result<Output, Refusal> {
    let model = Model::from_json(&read(path)?)?;
    let history = model.history()?;
    // A slab that the code cannot check, such as one with no bars, still has a history.
    let mut checks = model.check().map_or_else(|_| Vec::new(), |assessment| assessment.checks);
    checks.retain(|check| check.id.starts_with("deflection") && check.value.is_some());
    let status = if history.end == End::FullLoad { Status::Done } else { Status::NotConverged };
    let bridge = model.bridge(&history).unwrap_or_default();
    let text = [summary(&model, &history, &checks), bridge_table(&bridge)].join("\n\n");
    let mut output = Output::new(&history, text, &history.warnings, status);
    output.json["code"] = serde_json::json!(checks);
    output.json["bridge"] = serde_json::json!(bridge);
    Ok(output)
}

fn bridge_table(steps: &[BridgeStep]) -> String {
    let Some((first, rest)) = steps.split_first() else { return String::new() };
    let mut lines = vec![
        format!("{:<26}{:>8}{:>8}", "From estimate to code, mm", "change", "total"),
        format!("{:<26}{:>8}{:>8.1}", first.step, "", first.deflection),
    ];
    lines.extend(rest.iter().map(|BridgeStep { step, basis, deflection, change, .. }| {
        format!("{step:<26}{change:>+8.1}{deflection:>8.1}  {basis}")
    }));
    lines.join("\n")
}

fn summary(model: &Model, history: &History, checks: &[Check]) -> String {
    let mut lines = heading(model.title());
    lines.push(format!("{:>10}{:>12}  gauges, mm", "age, days", "max, mm"));
    for day in &history.history {
        let gauges: String = day.deflections.iter().map(|w| format!("{w:>10.2}")).collect();
        let stage = day.stage.as_deref().unwrap_or_default();
        let line = format!("{:>10.1}{:>12.2}{gauges}  {stage}", day.age, day.max_deflection);
        lines.push(line.trim_end().into());
    }
    lines.push(format!(
        "\nCreep {:.2} and shrinkage {:.0} microstrain, by {}",
        history.creep,
        1e6 * history.shrinkage,
        history.time_model
    ));
    if let Some((last, after)) = history.history.last().zip(history.after_finishes) {
        let [low, high] = history.band.map(|share| share * last.max_deflection);
        lines.push(format!(
            "Best estimate {:.1} mm, and {after:.1} mm after the finishes",
            last.max_deflection
        ));
        lines.push(format!("Nine in ten tests would lie between {low:.1} and {high:.1} mm"));
    }
    lines.extend(checks.iter().filter_map(|check| {
        Some(format!("By the code: {} {:.1} mm", plain(&check.title).to_lowercase(), check.value?))
    }));
    lines.join("\n")
}
