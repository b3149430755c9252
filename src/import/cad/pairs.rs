//! Filters a DXF file before the parser sees it.
//!
//! The parser trusts the counts in a file, steps silently over a number that it cannot read, and
//! knows one spelling of each keyword. So it is given only the records that hold geometry, checked
//! and spelled in one way. That also keeps its memory in proportion to the entities that matter.

use crate::base::Diagnostic;
use crate::import::names;
use crate::import::sheet::{RoleHint, damaged, printable, too_large};
use acadrust::io::dxf::GroupCodeValueType as Type;
use acadrust::io::dxf::code_page::{decode_legacy_escapes, encoding_from_code_page};
use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Write;

pub const BINARY: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
pub const PAPER_SPACE: &str = "in paper space";
const MOST_ENTITIES: usize = 500_000;
const MOST_PAIRS: usize = 2_000_000;
const READ: &str = "LINE ARC CIRCLE ELLIPSE LWPOLYLINE POLYLINE SPLINE HATCH SOLID TRACE 3DFACE INSERT MLINE POINT";

type Pair<'a> = (i32, Cow<'a, [u8]>);

enum Form {
    /// With the byte that ends a line.
    Text(u8),
    /// With the number of bytes in a group code.
    Binary(usize),
}

struct Pairs<'a> {
    rest: &'a [u8],
    form: Form,
    lines: usize,
}

impl<'a> Pairs<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        let (rest, form) = match bytes.strip_prefix(BINARY) {
            Some(rest) => (rest, Form::Binary(if rest.get(1) == Some(&0) { 2 } else { 1 })),
            None => (bytes, Form::Text(if bytes.contains(&b'\n') { b'\n' } else { b'\r' })),
        };
        Self { rest, form, lines: 0 }
    }

    fn until(&mut self, end: u8) -> Option<&'a [u8]> {
        let length = self.rest.iter().position(|&byte| byte == end).unwrap_or(self.rest.len());
        let found = (!self.rest.is_empty()).then(|| self.rest[..length].trim_ascii());
        self.rest = self.rest.get(length + 1..).unwrap_or_default();
        self.lines += 1;
        found
    }

    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (first, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*first)
    }

    /// `None` at the end of the file, or if what follows is not a group code and a value.
    fn next(&mut self) -> Option<Pair<'a>> {
        let width = match self.form {
            Form::Binary(width) => width,
            Form::Text(end) => {
                let code = std::iter::from_fn(|| self.until(end)).find(|line| !line.is_empty())?;
                return Some((str::from_utf8(code).ok()?.parse().ok()?, self.until(end)?.into()));
            }
        };
        let code = match if width == 1 { self.take::<1>()?[0] } else { 255 } {
            255 => i32::from(i16::from_le_bytes(self.take()?)),
            short => i32::from(short),
        };
        let text = match Type::from_raw_code(code) {
            Type::Double => format!("{:?}", f64::from_le_bytes(self.take()?)),
            Type::Int16 | Type::Byte => i16::from_le_bytes(self.take()?).to_string(),
            Type::Int32 => i32::from_le_bytes(self.take()?).to_string(),
            Type::Int64 => i64::from_le_bytes(self.take()?).to_string(),
            Type::Bool => self.take::<1>()?[0].to_string(),
            Type::BinaryData => {
                let [length] = self.take()?;
                self.rest = self.rest.get(length.into()..)?;
                String::new()
            }
            _ => return Some((code, self.until(0)?.into())),
        };
        Some((code, text.into_bytes().into()))
    }

    fn place(&self) -> String {
        match self.form {
            Form::Text(_) => format!("line {}", self.lines),
            Form::Binary(_) => format!("{} bytes from its end", self.rest.len()),
        }
    }
}

/// The entities that are not passed on, counted by layer and reason.
pub type Skipped = BTreeMap<(String, String), usize>;

/// Why entities of a kind are not read.
pub fn reason_for(kind: &str) -> String {
    let is_note = ["TEXT", "DIMENSION", "LEADER", "ATT", "TABLE"].iter().any(|k| kind.contains(k));
    match kind {
        "VIEWPORT" => PAPER_SPACE.into(),
        _ if is_note => "text or dimensions".into(),
        _ => format!("{kind} entities are not read"),
    }
}

#[derive(Default)]
struct Filter {
    section: String,
    code_page: String,
    /// Files from AutoCAD 2007 on are in UTF-8, whatever code page they name.
    is_unicode: bool,
    /// The file has text that is not valid UTF-8.
    has_legacy_text: bool,
    legacy_names: RefCell<BTreeMap<Vec<u8>, bool>>,
    header: String,
    layers: String,
    blocks: String,
    entities: String,
    skipped: Skipped,
    count: usize,
    is_in_polyline: bool,
    is_in_block: bool,
    is_whole: bool,
}

fn keyword(value: &[u8]) -> String {
    printable(&String::from_utf8_lossy(value)).to_ascii_uppercase()
}

fn number(value: &[u8]) -> Option<f64> {
    let text = str::from_utf8(value).ok()?;
    let number = text.parse().ok().or_else(|| text.replacen(',', ".", 1).parse().ok());
    number.filter(|number: &f64| number.is_finite())
}

impl Filter {
    /// Editors save UTF-8 under any header, but a short name in an East Asian code page can be valid
    /// UTF-8 too. The rest of the file decides, or else the reading that is a known word.
    fn name(&self, value: &[u8]) -> String {
        let page = || encoding_from_code_page(&self.code_page);
        let legacy = || page().map_or(String::from_utf8_lossy(value), |page| page.decode(value).0);
        let is_known = |name: &str| names::role_hint(name) != RoleHint::Unknown;
        let is_legacy = |name: &str| {
            !self.is_unicode && !is_known(name) && (self.has_legacy_text || is_known(&legacy()))
        };
        let name =
            str::from_utf8(value).ok().filter(|name| !self.is_legacy(value, || is_legacy(name)));
        printable(&decode_legacy_escapes(&name.map_or_else(legacy, Cow::from)))
    }

    /// Every entity names its layer, so the decision for each name is remembered.
    fn is_legacy(&self, value: &[u8], decide: impl FnOnce() -> bool) -> bool {
        !value.is_ascii()
            && *self.legacy_names.borrow_mut().entry(value.into()).or_insert_with(decide)
    }

    fn read_header(&mut self, pairs: &[Pair]) {
        for pair in pairs.windows(2).filter(|pair| pair[0].0 == 9) {
            match (keyword(&pair[0].1).as_str(), number(&pair[1].1)) {
                ("$ACADVER", _) => self.is_unicode = keyword(&pair[1].1).as_str() >= "AC1021",
                ("$DWGCODEPAGE", _) => self.code_page = keyword(&pair[1].1),
                (name @ ("$INSUNITS" | "$LUNITS"), Some(value)) => {
                    self.header += &format!("9\n{name}\n70\n{}\n", value as i16);
                }
                _ => {}
            }
        }
    }

    /// A record with only its names and its numbers, or what is wrong with it.
    fn cleaned(&self, kind: &str, pairs: &[Pair]) -> Result<String, String> {
        let mut text = format!("0\n{kind}\n");
        let is_hatch = kind == "HATCH";
        // Extended data, an embedded object and a hatch's pattern come last.
        let is_own = |pair: &&Pair| !(matches!(pair.0, 101 | 1001) || is_hatch && pair.0 == 75);
        for (code, value) in pairs.iter().take_while(is_own) {
            let unreadable = || format!("\"{}\" is not a number", keyword(value));
            let _ = match *code {
                2 | 8 => writeln!(text, "{code}\n{}", self.name(value)),
                66 | 97 => continue,
                10..=59 | 210..=239 => {
                    writeln!(text, "{code}\n{:?}", number(value).ok_or_else(unreadable)?)
                }
                60..=99 => {
                    let whole = number(value).ok_or_else(unreadable)?;
                    let is_count = is_hatch && matches!(code, 93 | 95 | 96);
                    if is_count && !(0.0..=pairs.len() as f64).contains(&whole) {
                        return Err("a hatch has fewer points than it says".into());
                    }
                    if *code < 90 && whole.abs() > f64::from(i16::MAX) {
                        return Err(format!("{whole} is beyond what group {code} can hold"));
                    }
                    writeln!(text, "{code}\n{}", whole as i32)
                }
                _ => continue,
            };
        }
        Ok(text)
    }

    fn entity(&mut self, kind: &str, pairs: &[Pair]) -> Result<(), String> {
        let is_part = matches!(kind, "VERTEX" | "SEQEND");
        let is_marker = matches!(kind, "BLOCK" | "ENDBLK") && self.section == "BLOCKS";
        if is_marker
            && std::mem::replace(&mut self.is_in_block, kind == "BLOCK") == (kind == "BLOCK")
        {
            return Err("a block does not end".into());
        }
        let is_read =
            is_marker || is_part && self.is_in_polyline || READ.split(' ').any(|k| k == kind);
        self.is_in_polyline = kind == "POLYLINE" || kind == "VERTEX" && self.is_in_polyline;
        self.count += usize::from(is_read && !is_part);
        let value = |code: i32| pairs.iter().find(|pair| pair.0 == code).map(|pair| &pair.1[..]);
        if is_read {
            let text = self.cleaned(kind, pairs)?;
            *(if self.section == "BLOCKS" { &mut self.blocks } else { &mut self.entities }) +=
                &text;
        } else if !is_part && self.section == "ENTITIES" && self.skipped.len() < 10_000 {
            let layer = self.name(value(8).unwrap_or(b"0"));
            *self.skipped.entry((layer, reason_for(kind))).or_default() += 1;
        }
        Ok(())
    }

    fn record(&mut self, kind: &str, pairs: &[Pair]) -> Result<(), String> {
        match (kind, self.section.as_str()) {
            ("SECTION", _) => {
                let name = pairs.iter().find(|pair| pair.0 == 2);
                self.section = name.map(|pair| keyword(&pair.1)).unwrap_or_default();
                self.read_header(pairs);
            }
            ("ENDSEC", _) if self.is_in_block => return Err("a block does not end".into()),
            ("ENDSEC", _) => self.is_whole |= std::mem::take(&mut self.section) == "ENTITIES",
            ("LAYER", "TABLES") => {
                self.count += 1;
                self.layers += &self.cleaned(kind, pairs)?;
            }
            (_, "BLOCKS" | "ENTITIES") => self.entity(kind, pairs)?,
            _ => {}
        }
        Ok(())
    }
}

/// A text DXF in UTF-8 with the file's geometry, and a count of what it lacks.
pub fn filtered(bytes: &[u8], progress: &dyn Fn(f64)) -> Result<(String, Skipped), Diagnostic> {
    let has_legacy_text = !bytes.starts_with(BINARY) && str::from_utf8(bytes).is_err();
    let mut filter = Filter { code_page: "ANSI_1252".into(), has_legacy_text, ..Filter::default() };
    let (mut source, mut kind, mut pairs) = (Pairs::new(bytes), String::new(), Vec::new());
    for records in 0usize.. {
        let next = loop {
            match source.next() {
                Some((0, next)) => break Some(keyword(&next)),
                Some(_) if pairs.len() >= MOST_PAIRS => {
                    return Err(too_large("2,000,000 values in one entity"));
                }
                Some((999, _)) => {}
                Some(pair) => pairs.push(pair),
                None => break None,
            }
        };
        let fault =
            |what| damaged("DXF", format!("{what}, in the {kind} before {}", source.place()));
        filter.record(&kind, &pairs).map_err(fault)?;
        if filter.count > MOST_ENTITIES {
            return Err(too_large("500,000 entities"));
        }
        if records % 4096 == 0 {
            progress(1.0 - source.rest.len() as f64 / bytes.len().max(1) as f64);
        }
        let Some(next) = next.filter(|next| next != "EOF") else { break };
        kind = next;
        pairs.clear();
    }
    if !filter.is_whole || filter.is_in_block {
        return Err(damaged("DXF", format!("it breaks off at {}", source.place())));
    }
    let Filter { header, layers, blocks, mut entities, skipped, .. } = filter;
    let sections = [
        format!("HEADER\n9\n$ACADVER\n1\nAC1032\n{header}"),
        format!("TABLES\n0\nTABLE\n2\nLAYER\n{layers}0\nENDTAB\n"),
        format!("BLOCKS\n{blocks}"),
        "ENTITIES\n".into(),
    ];
    entities
        .insert_str(0, &format!("0\nSECTION\n2\n{}", sections.join("0\nENDSEC\n0\nSECTION\n2\n")));
    Ok((entities + "0\nENDSEC\n0\nEOF\n", skipped))
}
