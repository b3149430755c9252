//! `soffit section` and `soffit solid`.

use crate::summary::heading;
use crate::{Output, Status, read};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;
use soffit::{Connection, CrossSection, End, Refusal, SectionState};
use std::path::Path;

pub fn section(path: &Path, axial: Option<f64>) -> Result<Output, Refusal> {
    let section = CrossSection::from_json(&read(path)?)?;
    let section = axial.map_or(Ok(section.clone()), |force| section.with_axial(force))?;
    let found = section.analyse()?;
    let mut lines = heading(section.title());
    lines.push(format!(
        "{:<22}{:>12}{:>12}{:>14}{:>12}",
        "", "axial, kN", "moment, kNm", "1e-6/mm", "strain"
    ));
    let line = |name: &str, state: &SectionState| {
        format!(
            "{name:<22}{:>12.1}{:>12.2}{:>14.3}{:>12.6}",
            state.axial, state.moment, state.curvature, state.strain
        )
    };
    let events = [
        ("Cracking", found.first_crack),
        ("Yield", found.first_yield),
        ("Ultimate", found.moment_curvature.last().copied()),
        ("Balanced", Some(found.balanced)),
    ];
    lines.extend(events.iter().filter_map(|(name, state)| Some(line(name, state.as_ref()?))));
    lines.push("\nUltimate states, by the neutral axis's height above the centroid".into());
    for ratio in &found.ratios {
        let name = ratio.neutral_axis.map_or_else(
            || if ratio.ultimate.strain > 0.0 { "Compression" } else { "Tension" }.into(),
            |y| format!("{y:.0} mm"),
        );
        lines.push(format!("{}  ductility {:.1}", line(&name, &ratio.ultimate), ratio.ductility));
    }
    Ok(Output::new(&found, lines.join("\n"), &found.warnings, Status::Done))
}

fn confined(section: &CrossSection, bar: &ProgressBar) -> Output {
    let envelope = section.confined(|_| bar.inc(1000 / 7));
    let mut lines = heading(section.title());
    lines.push(format!("{:>12}{:>12}  end", "strain", "1e-6/mm"));
    lines.extend(envelope.iter().map(|failure| {
        format!("{:>12.5}{:>12.2}  {}", failure.strain, failure.curvature, failure.end.describe())
    }));
    let status = if envelope.iter().any(|failure| failure.end == End::NotConverged) {
        Status::NotConverged
    } else {
        Status::Done
    };
    Output::new(&json!({"envelope": envelope, "warnings": []}), lines.join("\n"), &[], status)
}

pub fn solid(path: &Path, vtk: Option<&Path>) -> Result<Output, Refusal> {
    let text = read(path)?;
    let style = ProgressStyle::with_template("{wide_bar} at most {eta} left  {msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar =
        ProgressBar::new(1000).with_style(style).with_finish(indicatif::ProgressFinish::AndClear);
    let connection = match Connection::from_json(&text) {
        Err(refusal) if refusal.errors[0].field == "section" => {
            return Ok(confined(&CrossSection::from_json(&text)?, &bar));
        }
        connection => connection?,
    };
    // A path that cannot be written is better found before the run than after.
    let write = |content: &str| {
        vtk.map_or(Ok(()), |path| {
            std::fs::write(path, content).map_err(|error| Refusal::from_io(path, &error))
        })
    };
    vtk.map_or(Ok(()), |path| {
        std::fs::File::options()
            .append(true)
            .create(true)
            .open(path)
            .map(drop)
            .map_err(|error| Refusal::from_io(path, &error))
    })?;
    let found = connection.solid(|row| {
        bar.set_position((1000.0 * row.progress) as u64);
        bar.set_message(format!("{:.0} kN at {:.1} mm", row.load, row.max_deflection));
    })?;
    write(found.vtk())?;
    let mut lines = heading(connection.title());
    lines.push(format!("{:>10}{:>10}{:>12}{:>14}", "mm", "kN", "kinetic, %", "hourglass, %"));
    let rows = found.curve.iter().step_by(3).skip(1);
    lines.extend(rows.map(|row| {
        format!(
            "{:>10.2}{:>10.1}{:>12.2}{:>14.2}",
            row.max_deflection,
            row.load,
            100.0 * row.kinetic,
            100.0 * row.hourglass
        )
    }));
    lines.extend(found.peak.map(|peak| {
        format!(
            "\nGreatest load {:.1} kN at {:.1} mm, with {} bricks",
            peak.load, peak.max_deflection, found.bricks
        )
    }));
    lines.push(format!("End: {}", found.end.describe()));
    let status = if found.end == End::NotConverged { Status::NotConverged } else { Status::Done };
    Ok(Output::new(&found, lines.join("\n"), &found.warnings, status))
}
