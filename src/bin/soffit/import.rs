//! `soffit import`.

use crate::{Output, Status, read};
use indicatif::{ProgressBar, ProgressStyle};
use soffit::{Drawing, Import, ImportOptions, Refusal};
use std::io::Read;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Options {
    /// A DXF, DWG or IFC file, which may be zipped, or - for standard input
    file: PathBuf,
    /// The drawing's unit, such as mm, cm, m, in or ft, in place of the one proposed
    #[arg(long)]
    unit: Option<String>,
    /// Give a layer, or a block as block:NAME, the role of slab, opening, column, wall, beam, drop or ignore
    #[arg(long, value_name = "NAME=ROLE", value_parser = role)]
    layer: Vec<(String, String)>,
    /// The storey of an IFC model, or of a drawing in 3D
    #[arg(long, value_name = "NAME")]
    storey: Option<String>,
    /// Which of several floors on a sheet, from 1 on the left
    #[arg(long, value_name = "N")]
    floor: Option<usize>,
    /// An earlier slab file, whose loads and materials are kept
    #[arg(long, value_name = "FILE")]
    keep: Option<PathBuf>,
    /// Write the slab file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn role(text: &str) -> Result<(String, String), &'static str> {
    let (name, role) = text.rsplit_once('=').ok_or("write it as NAME=ROLE, such as A-WALL=wall")?;
    Ok((name.into(), role.into()))
}

/// Reading one byte past the limit lets a huge file be refused without loading it.
fn bytes(path: &Path) -> std::io::Result<Vec<u8>> {
    let (mut bytes, enough) = (Vec::new(), Drawing::MOST_BYTES as u64 + 1);
    if path == Path::new("-") {
        std::io::stdin().take(enough).read_to_end(&mut bytes)?;
    } else {
        let file = std::fs::File::open(path)?;
        bytes.reserve_exact(file.metadata()?.len().min(enough) as usize);
        file.take(enough).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

fn summary(import: &Import, is_written: bool) -> String {
    let [x, y] = import.size;
    let mut lines = vec![format!(
        "A slab {x:.0} by {y:.0} mm, with the unit \"{}\": {}.",
        import.unit,
        import.contents()
    )];
    if let Some(storey) = &import.storey {
        lines.push(format!("Storey: {storey}. The model has: {}.", import.storeys.join(", ")));
    }
    lines.push(format!("\n{:<9}{:>8}{:>8}  layer", "role", "entities", "used"));
    let layers = import.layers.iter();
    lines.extend(layers.map(|l| format!("{:<9}{:>8}{:>8}  {}", l.role, l.count, l.used, l.name)));
    if !import.left_out.is_empty() {
        lines.push("\nLeft out".into());
    }
    for left in &import.left_out {
        let layer = if left.layer.is_empty() { String::new() } else { format!("{}: ", left.layer) };
        lines.push(format!("{:>8}  {layer}{}", left.count, left.reason));
    }
    lines.extend((!is_written).then(|| "\nAdd --output FILE to keep the slab file.".into()));
    lines.join("\n")
}

pub fn run(options: &Options) -> Result<Output, Refusal> {
    let path = &options.file;
    let mut chosen = ImportOptions::default();
    let stem = path.file_stem().filter(|stem| *stem != "-").unwrap_or_default();
    chosen.title = stem.to_string_lossy().into();
    (chosen.unit, chosen.layers) = (options.unit.clone(), options.layer.clone());
    (chosen.storey, chosen.floor) = (options.storey.clone(), options.floor);
    chosen.earlier = options.keep.as_deref().map(read).transpose()?;
    let bytes = bytes(path).map_err(|error| Refusal::from_io(path, &error))?;
    let style = ProgressStyle::with_template("Reading {wide_bar} {elapsed}");
    let bar =
        ProgressBar::new(1000).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let shown = bar.clone();
    let drawing = Drawing::read(&bytes, move |done| shown.set_position((1000.0 * done) as u64));
    bar.finish_and_clear();
    let import = drawing?.import(&chosen)?;
    if let Some(path) = &options.output {
        std::fs::write(path, import.text()).map_err(|error| Refusal::from_io(path, &error))?;
    }
    Ok(Output::new(
        &import,
        summary(&import, options.output.is_some()),
        &import.warnings,
        Status::Done,
    ))
}
