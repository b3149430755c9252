//! The `soffit` command.

mod check;
mod design;
mod footfall;
mod history;
mod import;
mod report;
mod studies;
mod summary;

use clap::{Args, Parser, Subcommand};
use serde::Serialize;
use serde_json::json;
use soffit::{Connection, CrossSection, Diagnostic, End, Model, Refusal};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Where `cargo xtask serve` serves the page.
const BASE: &str = "http://localhost:5173/";

/// Nonlinear analysis of reinforced concrete slabs.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 done, 1 a check fails or is incomplete, \
    2 input refused, 3 the analysis did not converge or could not reach the load."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object in place of the summary
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Args)]
struct Input {
    /// A model file, or - for standard input. It may also hold a link
    file: PathBuf,
}

#[derive(Subcommand)]
enum Command {
    /// All loads at their full value, short term
    Solve {
        #[command(flatten)]
        input: Input,
        /// Solve again with elements of half the size, and report the change
        #[arg(long)]
        refine: bool,
    },
    /// The load-deflection curve, with all loads scaled together from zero
    Curve {
        #[command(flatten)]
        input: Input,
        /// A CSV file of measured deflections and loads, to compare the curve with
        #[arg(long, value_name = "FILE")]
        measured: Option<PathBuf>,
    },
    /// The best estimate of deflection, from striking to the end of life
    History(Input),
    /// The natural modes, and the response factor under one person walking
    Footfall(Input),
    /// The code's checks: serviceability, strength and detailing
    Check(check::Options),
    /// Chooses the bars, links and studs, and checks the result
    Design(design::Options),
    /// A slab file from a DXF or DWG drawing, or from an IFC model
    Import(import::Options),
    /// One slab-column connection's punching capacity, by each method
    Punch(Input),
    /// A section's moment-curvature, P-M diagram and envelopes. From a slab, a strip at its first gauge
    Section {
        #[command(flatten)]
        input: Input,
        /// The axial force in kN, compression positive, in place of the file's
        #[arg(long, allow_negative_numbers = true)]
        axial: Option<f64>,
    },
    /// A connection, or a tied section, as a solid in three dimensions
    Solid {
        #[command(flatten)]
        input: Input,
        /// Write a connection's last state as VTK
        #[arg(long, value_name = "FILE")]
        vtk: Option<PathBuf>,
    },
    /// A link that opens the model in the page
    Link {
        #[command(flatten)]
        input: Input,
        /// The address at which the page is served
        #[arg(long, default_value = BASE)]
        base: String,
    },
    /// The calculation report of a slab, a connection or a section, as HTML
    Report(report::Options),
    /// A new model file from a template
    New {
        #[arg(value_parser = [soffit::template_names(), vec!["connection", "section"]].concat())]
        template: String,
        /// Dimensions, such as x=6m
        settings: Vec<String>,
    },
    /// The JSON Schema of a kind of file
    Schema {
        #[arg(default_value = "slab", value_parser = ["slab", "connection", "section"])]
        kind: String,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done = 0,
    NotPassed = 1,
    Refused = 2,
    NotConverged = 3,
}

/// A command's result, as JSON and as text.
struct Output {
    json: serde_json::Value,
    summary: String,
    warnings: Vec<Diagnostic>,
    status: Status,
}

impl Output {
    fn new(
        result: &impl Serialize,
        summary: String,
        warnings: &[Diagnostic],
        status: Status,
    ) -> Self {
        Self { json: json!(result), summary, warnings: warnings.to_vec(), status }
    }
}

fn main() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    let (text, status) = match run(command) {
        Ok(output) if json => (format!("{:#}", output.json), output.status),
        Ok(output) => {
            output.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
            (output.summary, output.status)
        }
        Err(refusal) => {
            eprintln!("{refusal}");
            if !json {
                return ExitCode::from(Status::Refused as u8);
            }
            (format!("{:#}", json!({"errors": refusal.errors, "warnings": []})), Status::Refused)
        }
    };
    // A reader that has stopped listening, such as `head`, is no failure.
    match writeln!(std::io::stdout(), "{}", text.trim_end()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            eprintln!("error: the result could not be written: {error}");
            ExitCode::from(Status::Refused as u8)
        }
        _ => ExitCode::from(status as u8),
    }
}

fn run(command: Command) -> Result<Output, Refusal> {
    Ok(match command {
        Command::Solve { input, refine } => solve(&input.file, refine)?,
        Command::Curve { input, measured } => curve(&input.file, measured)?,
        Command::History(input) => history::run(&input.file)?,
        Command::Footfall(input) => footfall::run(&input.file)?,
        Command::Check(options) => check::run(&options)?,
        Command::Design(options) => design::run(&options)?,
        Command::Import(options) => import::run(&options)?,
        Command::Section { input, axial } => studies::section(&input.file, axial)?,
        Command::Solid { input, vtk } => studies::solid(&input.file, vtk.as_deref())?,
        Command::Punch(input) => {
            let connection = Connection::from_json(&read(&input.file)?)?;
            let punching = connection.punch();
            Output::new(
                &punching,
                summary::punching(&connection, &punching),
                &punching.warnings,
                Status::Done,
            )
        }
        Command::Link { input, base } => report::link(&input.file, base)?,
        Command::Report(options) => report::run(&options)?,
        Command::New { template, settings } => {
            let settings: Vec<_> =
                settings.iter().map(|s| s.split_once('=').unwrap_or((s, ""))).collect();
            let text = soffit::template(&template, &settings)?;
            Output::new(
                &serde_json::from_str::<serde_json::Value>(&text).unwrap_or_default(),
                text,
                &[],
                Status::Done,
            )
        }
        Command::Schema { kind } => {
            let schema = match kind.as_str() {
                "connection" => Connection::schema(),
                "section" => CrossSection::schema(),
                _ => Model::schema(),
            };
            Output::new(&schema, format!("{schema:#}"), &[], Status::Done)
        }
    })
}

fn solve(path: &Path, refine: bool) -> Result<Output, Refusal> {
    let model = Model::from_json(&read(path)?)?;
    let solution = model.solve()?;
    let status = if solution.end == End::FullLoad { Status::Done } else { Status::NotConverged };
    let mut output =
        Output::new(&solution, summary::solution(&model, &solution), &solution.warnings, status);
    if refine {
        let check = model.check_mesh()?;
        output.summary += &summary::mesh_check(&check);
        output.json["mesh_check"] = json!(check);
    }
    Ok(output)
}

fn curve(path: &Path, measured: Option<PathBuf>) -> Result<Output, Refusal> {
    let model = Model::from_json(&read(path)?)?;
    let spinner = indicatif::ProgressBar::new_spinner();
    let curve = model.curve(|row| {
        spinner.set_message(format!("factor {:.3}, {:.1} mm", row.factor, row.max_deflection))
    });
    spinner.finish_and_clear();
    let curve = curve?;
    let status = if curve.end == End::NotConverged { Status::NotConverged } else { Status::Done };
    let mut output = Output::new(&curve, summary::curve(&model, &curve), &curve.warnings, status);
    if let Some(path) = measured {
        let readings = curve.read_measured(&read(&path)?)?;
        output.summary += &summary::measured(&curve, &readings);
        output.json["measured"] = json!(readings);
    }
    Ok(output)
}

/// The text of a file, or of the model in the link that it holds.
fn read(path: &Path) -> Result<String, Refusal> {
    // Reading a little past the engine's limit lets it refuse a huge file without loading it.
    const ENOUGH: u64 = 5 << 20;
    let mut bytes = Vec::new();
    let outcome = if path == Path::new("-") {
        std::io::stdin().take(ENOUGH).read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|file| file.take(ENOUGH).read_to_end(&mut bytes))
    };
    outcome.map_err(|error| Refusal::from_io(path, &error))?;
    let text = soffit::decode_text(&bytes)?;
    if !text.trim_start().starts_with('{') && (text.contains("#v") || text.contains("#example=")) {
        soffit::from_link(&text)
    } else {
        Ok(text)
    }
}
