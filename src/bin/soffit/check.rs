//! `soffit check`, on one file or many.

use crate::summary::plain;
use crate::{Output, Status, read};
use serde_json::json;
use soffit::{Assessment, End, Figure, Model, Refusal, Verdict};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Options {
    /// Model files, or - for standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Also write every check of every file to one CSV file
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// For a slab that fails, search for changes that would pass
    #[arg(long)]
    suggest: bool,
    /// Add deflection against time, and its spread with tensile strength and creep
    #[arg(long)]
    study: bool,
}

pub fn status(assessment: &Assessment) -> Status {
    match (assessment.verdict, assessment.end) {
        (Verdict::Pass, _) => Status::Done,
        (Verdict::Incomplete, End::NotConverged) => Status::NotConverged,
        _ => Status::NotPassed,
    }
}

fn number(value: Option<f64>) -> String {
    value.map_or_else(
        || "-".into(),
        |x| {
            format!(
                "{x:.*}",
                if x.abs() < 0.01 && x != 0.0 {
                    6
                } else if x.abs() < 100.0 {
                    2
                } else {
                    0
                }
            )
        },
    )
}

fn figures(list: &[Figure]) -> impl Iterator<Item = String> {
    list.iter().map(|figure| {
        format!("{:<48}{:>10} {}", figure.name, number(Some(figure.value)), figure.unit)
            .trim_end()
            .into()
    })
}

fn one(path: &Path, options: &Options) -> Result<(Output, Assessment), Refusal> {
    let model = Model::from_json(&read(path)?)?;
    let assessment = model.check()?;
    let mut lines = crate::summary::heading(model.title());
    lines.push(format!("{}\n", assessment.verdict.word().to_ascii_uppercase()));
    lines.push(format!(
        "{:<28}{:>9}{:>9} {:<7}{:>6}  {:<11}clause",
        "check", "value", "limit", "", "ratio", "status"
    ));
    for check in &assessment.checks {
        let [value, limit] = [check.value, check.limit].map(number);
        let (ratio, status) = (check.utilisation_text(), check.status.word());
        lines.push(format!(
            "{:<28}{value:>9}{limit:>9} {:<7}{ratio:>6}  {status:<11}{}",
            plain(&check.title),
            check.unit,
            check.clause
        ));
        if check.status != Verdict::Pass {
            let place = check.at.map(|[x, y]| format!("at ({x:.0}, {y:.0}) mm"));
            let parts: Vec<String> = place
                .into_iter()
                .chain([plain(&check.note)])
                .filter(|part| !part.is_empty())
                .collect();
            lines.push(format!("    {}", parts.join(": ")));
        }
    }
    lines.push(String::new());
    lines.extend(figures(&assessment.information));
    let mut output =
        Output::new(&assessment, String::new(), &assessment.warnings, status(&assessment));
    if options.study {
        let study = model.study()?;
        lines.extend(figures(&study.spread));
        lines.extend(
            study.history.iter().map(|[age, w]| {
                format!("{:<48}{w:>10.2} mm", format!("Deflection at {age:.0} days"))
            }),
        );
        output.json["study"] = json!(study);
    }
    if options.suggest {
        let suggestions = model.suggest()?;
        lines.extend(suggestions.iter().map(|suggestion| format!("\n{}", plain(&suggestion.text))));
        output.json["suggestions"] = json!(suggestions);
    }
    Ok((Output { summary: lines.join("\n"), ..output }, assessment))
}

type Outcome = Result<(Output, Assessment), Refusal>;

pub fn run(options: &Options) -> Result<Output, Refusal> {
    let files = &options.files;
    // Many files may be a folder's worth, and `--csv *.json` would otherwise write over the first.
    if let Some(path) = options
        .csv
        .as_ref()
        .filter(|path| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json")))
    {
        return Err(Refusal::from_io(
            path,
            &std::io::Error::other("--csv names the table to write, not a model"),
        ));
    }
    let mut outcomes: Vec<Outcome> = files.iter().map(|path| one(path, options)).collect();
    if let Some(path) = &options.csv {
        let named = files.iter().zip(&outcomes).map(|(file, outcome)| {
            (file.display().to_string(), outcome.as_ref().map(|found| &found.1))
        });
        std::fs::write(path, soffit::checks_csv(&named.collect::<Vec<_>>()))
            .map_err(|error| Refusal::from_io(path, &error))?;
    }
    if files.len() == 1 {
        return outcomes.remove(0).map(|found| found.0);
    }
    let (mut results, mut summaries, mut status, mut verdict) =
        (Vec::new(), Vec::new(), Status::Done, Verdict::Pass);
    for (file, outcome) in files.iter().zip(outcomes) {
        let (mut result, summary, own) = match outcome {
            Ok((output, assessment)) => {
                let warnings: String =
                    output.warnings.iter().map(|warning| format!("\nwarning: {warning}")).collect();
                (output.json, output.summary + &warnings, (output.status, assessment.verdict))
            }
            Err(refusal) => (
                json!({"errors": refusal.errors, "warnings": []}),
                refusal.to_string(),
                (Status::Refused, Verdict::Incomplete),
            ),
        };
        result["file"] = file.display().to_string().into();
        results.push(result);
        summaries.push(format!("== {} ==\n{summary}\n", file.display()));
        (status, verdict) = (status.max(own.0), verdict.max(own.1));
    }
    Ok(Output::new(
        &json!({"verdict": verdict, "files": results, "warnings": []}),
        summaries.join("\n"),
        &[],
        status,
    ))
}
