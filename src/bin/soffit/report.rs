//! `soffit report` and `soffit link`, which take any of the three kinds of file.

use crate::{BASE, Output, Status, check, read};
use serde_json::json;
use soffit::{Connection, CrossSection, Model, Refusal};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Options {
    /// A model file, or - for standard input. It may also hold a link
    file: PathBuf,
    /// The address at which the page is served, for the report's link
    #[arg(long, default_value = BASE)]
    base: String,
    /// Show results in US units
    #[arg(long)]
    us: bool,
    /// Add the working of every check, the design strips and the reinforcement plans
    #[arg(long)]
    full: bool,
}

enum AnyFile {
    Slab(Box<Model>),
    Connection(Box<Connection>),
    Section(Box<CrossSection>),
}

impl AnyFile {
    fn from_json(text: &str) -> Result<Self, Refusal> {
        // A file of another kind is refused as a slab at the key that tells its kind.
        Ok(match Model::from_json(text) {
            Err(refusal) if refusal.errors[0].field == "section" => {
                Self::Section(CrossSection::from_json(text)?.into())
            }
            Err(refusal) if refusal.errors[0].field == "connection" => {
                Self::Connection(Connection::from_json(text)?.into())
            }
            model => Self::Slab(model?.into()),
        })
    }
}

pub fn link(path: &Path, base: String) -> Result<Output, Refusal> {
    let text = read(path)?;
    let warnings = match AnyFile::from_json(&text)? {
        AnyFile::Slab(model) => model.warnings().to_vec(),
        _ => Vec::new(),
    };
    let link = base + &soffit::to_link(&text)?;
    Ok(Output::new(&json!({"link": link, "warnings": warnings}), link, &warnings, Status::Done))
}

pub fn run(Options { file, base, us, full }: &Options) -> Result<Output, Refusal> {
    let text = read(file)?;
    let (file, link) = (AnyFile::from_json(&text)?, base.clone() + &soffit::to_link(&text)?);
    let (html, warnings) = match file {
        AnyFile::Connection(it) => (it.report(&link, *us, *full), it.punch().warnings),
        AnyFile::Section(it) => (it.report(&link, *us)?, it.analyse()?.warnings),
        AnyFile::Slab(model) => {
            let write = if *full { Model::full_report } else { Model::report };
            let (html, found) = write(&model, &link, *us)?;
            let result =
                json!({"html": html, "verdict": found.verdict, "warnings": found.warnings});
            return Ok(Output::new(&result, html, &found.warnings, check::status(&found)));
        }
    };
    Ok(Output::new(&json!({"html": html, "warnings": warnings}), html, &warnings, Status::Done))
}
