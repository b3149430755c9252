//! Takes the drawing out of a zip file, such as an `.ifczip`.

use super::Drawing;
use super::sheet::{damaged, printable, too_large};
use crate::base::Diagnostic;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use rawzip::{CompressionMethod, ZipArchive};

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

fn is_drawing(name: &str) -> bool {
    // macOS adds a file of attributes for each file, whose name starts with "._".
    let name = name.rsplit(['/', '\\']).next().unwrap_or(name).to_lowercase();
    !name.starts_with("._") && [".ifc", ".dxf", ".dwg"].iter().any(|ending| name.ends_with(ending))
}

/// The contents of the one DXF, DWG or IFC file in an archive.
pub fn unzipped(bytes: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    let broken = |why| damaged("zip", why);
    let archive = ZipArchive::from_slice(bytes).map_err(broken)?;
    let (mut entries, mut drawings) = (archive.entries(), Vec::new());
    while let Some(entry) = entries.next_entry().map_err(broken)? {
        let name = String::from_utf8_lossy(entry.file_path().as_ref()).into_owned();
        if is_drawing(&name) {
            drawings.push((printable(&name), entry));
        }
    }
    let [(_, entry)] = &drawings[..] else {
        let names: Vec<&str> = drawings.iter().take(5).map(|drawing| drawing.0.as_str()).collect();
        let message = match names.is_empty() {
            true => "the zip file holds no DXF, DWG or IFC file".into(),
            false => format!("the zip file holds several drawings: {}", names.join(", ")),
        };
        return Err(Diagnostic::new("wrong_file", "", message, "unzip it, and open one drawing"));
    };
    let packed = archive.get_entry(entry.wayfinder()).map_err(broken)?.data();
    let contents = match entry.compression_method() {
        CompressionMethod::STORE => Some(packed.to_vec()),
        CompressionMethod::DEFLATE => {
            match decompress_to_vec_with_limit(packed, Drawing::MOST_BYTES) {
                Err(error) if error.status == TINFLStatus::HasMoreOutput => {
                    return Err(too_large("200 MB"));
                }
                result => result.ok(),
            }
        }
        _ => None,
    };
    contents.filter(|contents| rawzip::crc32(contents) == entry.crc32()).ok_or_else(|| {
        let message =
            "the drawing in the zip file is damaged, encrypted or compressed in an unusual way";
        Diagnostic::new("damaged", "", message, "unzip it, and open the drawing itself")
    })
}
