//! Links: a whole file in a URL fragment, as `#v1=` and the base64url of its zlib-compressed JSON.
//! zlib's checksum is what catches a link that was cut off or altered.

use super::read::{self, MOST_BYTES};
use crate::base::{Diagnostic, Refusal};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

/// The fragment, starting with `#`, that opens a file in the page.
///
/// # Errors
/// If the text is not a JSON object. A model with other faults can still be shared.
pub fn to_link(text: &str) -> Result<String, Refusal> {
    let json = read::document(text)?.to_string();
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(json.as_bytes(), 9);
    Ok(format!("#v1={}", URL_SAFE_NO_PAD.encode(packed)))
}

/// The text of the file in a link or its fragment.
///
/// # Errors
/// If the link is cut off, damaged, too large or from a newer version.
pub fn from_link(link: &str) -> Result<String, Refusal> {
    let refuse = |code, message: &str, hint: &str| Diagnostic::new(code, "link", message, hint);
    let damaged = || {
        let hint = "copy the whole link again, or ask for the model as a file";
        refuse("bad_link", "the link is cut off or damaged", hint)
    };
    let fragment = link.trim().rsplit('#').next().unwrap_or("");
    let (key, data) =
        fragment.split('&').next().and_then(|x| x.split_once('=')).ok_or_else(damaged)?;
    match key.strip_prefix('v').and_then(|version| version.parse::<u32>().ok()) {
        Some(1) => {}
        Some(2..) => {
            let message = "the link was made by a newer Soffit";
            return Err(refuse("newer_version", message, "reload the page to update it").into());
        }
        None if key == "example" => {
            let (message, hint) = (
                "this short link names an example, and holds no model",
                "open it in the page and save the model",
            );
            return Err(refuse("bad_link", message, hint).into());
        }
        _ => return Err(damaged().into()),
    }
    let too_large =
        || refuse("too_large", "the link holds more than a model can", "ask for a new link");
    if data.len() > MOST_BYTES {
        return Err(too_large().into());
    }
    let packed = URL_SAFE_NO_PAD.decode(data).map_err(|_| damaged())?;
    let bytes = decompress_to_vec_zlib_with_limit(&packed, MOST_BYTES).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { too_large() } else { damaged() }
    })?;
    let text = String::from_utf8(bytes).map_err(|_| damaged())?;
    read::document(&text)?;
    Ok(text)
}
