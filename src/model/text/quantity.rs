//! Reading quantities as people write them: `6.5 m`, `6,5`, `20'-6"`, `#5`, `C30/37`.

use crate::base::units::{FOOT, INCH, Kind, US_BARS, Unit};

/// A quantity read from text.
#[derive(Debug, PartialEq)]
pub struct Reading {
    /// In the engine's units.
    pub value: f64,
    /// The text, like `1,200`, has a comma that might have been a decimal one.
    pub in_doubt: bool,
}

/// Reads `text`, taking a bare number to be in the unit `bare`.
pub fn parse(text: &str, kind: Kind, bare: Unit) -> Option<Reading> {
    let text = normalised(text);
    let named = match kind {
        Kind::Length | Kind::Span => feet_and_inches(&text),
        Kind::Bar => bar(&text).or_else(|| feet_and_inches(&text)),
        Kind::Strength => grade(&text),
        _ => None,
    };
    if let Some(value) = named {
        return value.is_finite().then_some(Reading { value, in_doubt: false });
    }
    let units = kind.units().iter().map(|&(name, size)| (bare_name(&normalised(name)), size));
    let units: Vec<(String, f64)> = units.chain([(String::new(), bare.1)]).collect();
    text.char_indices().map(|(i, _)| i).chain([text.len()]).take(64).find_map(|split| {
        let name = bare_name(&text[split..]);
        let size = units.iter().rev().find(|unit| unit.0 == name)?.1;
        let (number, in_doubt) = number(&text[..split])?;
        (number * size).is_finite().then_some(Reading { value: number * size, in_doubt })
    })
}

/// Lower case, with typographic marks replaced by those on a keyboard.
fn normalised(text: &str) -> String {
    let plain = |c: char| match c {
        '−' | '–' => '-',
        '’' | '′' => '\'',
        '”' | '″' | '“' => '"',
        'Ø' | 'Φ' => 'ø',
        '²' => '2',
        '³' => '3',
        c if c.is_whitespace() => ' ',
        c => c,
    };
    text.chars().map(plain).collect::<String>().trim().to_ascii_lowercase()
}

/// A unit's name without the punctuation that writers vary. A leading point belongs to the number.
fn bare_name(name: &str) -> String {
    let name = name.trim_start();
    let kept = |&(i, c): &(usize, char)| i == 0 || !matches!(c, ' ' | '·' | '.' | '-' | '*' | '^');
    name.char_indices().filter(kept).map(|(_, c)| c).collect()
}

/// A number with a decimal point or comma, grouped thousands or a fraction, and whether its comma
/// could be read either way.
pub fn number(text: &str) -> Option<(f64, bool)> {
    let text = text.trim();
    let (sign, digits) = text.strip_prefix('-').map_or((1.0, text), |rest| (-1.0, rest));
    let digits = digits.strip_prefix('+').unwrap_or(digits);
    if !digits.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',') {
        return None;
    }
    if let Some((above, below)) = digits.split_once('/') {
        let (whole, above) = above.rsplit_once([' ', '-']).unwrap_or(("0", above));
        let [whole, above, below] = [whole, above, below].map(|x| x.trim().parse::<u32>().ok());
        let fraction = f64::from(above?) / f64::from(below.filter(|&x| x > 0)?);
        return Some((sign * (f64::from(whole?) + fraction), false));
    }
    let grouped = |whole: &str, mark: char| {
        let mut groups = whole.split(mark);
        let first = groups.next().unwrap_or("");
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        leads && whole.contains(mark) && groups.all(|group| group.len() == 3)
    };
    let before = |mark: char| digits.split(mark).next().unwrap_or("");
    let (plain, in_doubt) = if grouped(before('.'), ',') {
        (digits.replace(',', ""), !digits.contains('.') && digits.matches(',').count() == 1)
    } else if digits.contains(',') && grouped(before(','), '.') {
        (digits.replace('.', "").replace(',', "."), false)
    } else if grouped(digits.split(['.', ',']).next().unwrap_or(""), ' ') {
        (digits.replace(' ', "").replace(',', "."), false)
    } else {
        (digits.replace(',', "."), false)
    };
    plain.parse::<f64>().ok().filter(|x| x.is_finite()).map(|x| (sign * x, in_doubt))
}

/// `20'-6"`, `20 ft 6 in`, `20'` or `7 1/2"`.
fn feet_and_inches(text: &str) -> Option<f64> {
    let text = text.replace("''", "\"");
    let (sign, text) = text.strip_prefix('-').map_or((1.0, &*text), |rest| (-1.0, rest));
    let unambiguous =
        |text: &str| number(text).filter(|&(x, doubt)| !doubt && x >= 0.0).map(|x| x.0);
    let Some((feet, rest)) = text.split_once('\'').or_else(|| text.split_once("ft")) else {
        return Some(sign * unambiguous(text.strip_suffix('"')?)? * INCH);
    };
    let inches = rest.trim_start_matches([' ', '-']).trim_end_matches('"').trim_end_matches("in");
    let inches = if inches.is_empty() { 0.0 } else { unambiguous(inches)? };
    Some(sign * (unambiguous(feet)? * FOOT + inches * INCH))
}

/// The bar and the spacing in `H12-150`, `#5@12`, `12 at 150 c/c` or `Ø12/150`.
pub fn split_bars(text: &str) -> Option<(String, String)> {
    let text = normalised(text);
    let text = ["c/c", "o.c.", "oc", "ctrs", "crs"]
        .iter()
        .fold(text.as_str(), |text, ending| text.trim_end_matches(ending));
    let (bar, spacing) =
        ["@", " at ", "-", "/", " "].iter().find_map(|mark| text.trim().split_once(mark))?;
    Some((bar.trim().into(), spacing.trim().into()))
        .filter(|_| !bar.is_empty() && !spacing.trim().is_empty())
}

/// The number and the size in `11 #4`, `11H16` or `11 x 16`.
pub fn split_count(text: &str) -> Option<(u32, String)> {
    let text = normalised(text);
    let (count, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let rest = rest.trim_start_matches([' ', '-']);
    let size = match rest.strip_prefix(['x', '×']) {
        Some(size) => size.trim(),
        None => bar(rest).map(|_| rest)?,
    };
    Some((count.parse().ok()?, size.into())).filter(|_| !size.is_empty())
}

/// `#5`, or a metric bar with a type letter: `H12`, `T16`, `N12`, `Ø10`.
fn bar(text: &str) -> Option<f64> {
    if let Some(number) = text.strip_prefix('#') {
        return US_BARS.iter().find(|bar| bar.0 == number.trim()).map(|bar| bar.1 * INCH);
    }
    let diameter = text.strip_prefix(['h', 't', 'n', 'y', 'b', 'r', 'd', 'ø', 'φ', '⌀'])?;
    diameter.trim().parse::<u8>().ok().map(f64::from)
}

/// `C30/37`: the cylinder strength comes first. `C30` alone is a cube strength in some countries.
fn grade(text: &str) -> Option<f64> {
    let (cylinder, cube) = text.strip_prefix('c').unwrap_or(text).split_once('/')?;
    let [cylinder, cube] = [cylinder, cube].map(|x| x.trim().parse::<u8>().ok());
    (cylinder? < cube?).then_some(f64::from(cylinder?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;

    fn read(text: &str, kind: Kind) -> Option<Reading> {
        parse(text, kind, kind.units()[0])
    }

    #[test]
    fn reads_what_people_write() {
        // Conversion factors from NIST SP 811.
        for (text, kind, expected) in [
            ("6.5 m", Kind::Span, 6500.0),
            ("6,5m", Kind::Span, 6500.0),
            ("0,125 m", Kind::Length, 125.0),
            ("6 000", Kind::Span, 6000.0),
            ("1,200.5", Kind::Span, 1200.5),
            ("1.200,5", Kind::Span, 1200.5),
            ("2e3", Kind::Span, 2000.0),
            ("20 ft", Kind::Span, 6096.0),
            ("20'-6\"", Kind::Span, 6248.4),
            ("20′ 6 1/2″", Kind::Span, 6261.1),
            ("-1'-6\"", Kind::Span, -457.2),
            ("3/4 in", Kind::Length, 19.05),
            ("7-1/2\"", Kind::Length, 190.5),
            ("#5", Kind::Bar, 15.875),
            ("H12", Kind::Bar, 12.0),
            ("C30/37", Kind::Strength, 30.0),
            ("30/37", Kind::Strength, 30.0),
            ("4000 psi", Kind::Strength, 27.579_03),
            ("30 N/mm2", Kind::Strength, 30.0),
            ("50 PSF", Kind::Pressure, 2.394_013e-3),
            ("2.5 kN/m²", Kind::Pressure, 2.5e-3),
            ("150 pcf", Kind::UnitWeight, 23.563_12e-6),
            ("1 kip-ft/ft", Kind::MomentPerWidth, 4448.222),
            ("3 kN.m/m", Kind::MomentPerWidth, 3000.0),
            ("0.31 in^2/ft", Kind::AreaPerWidth, 0.656_167),
            ("5 %", Kind::Ratio, 0.05),
        ] {
            let reading = read(text, kind).unwrap_or_else(|| panic!("{text} was refused"));
            assert_near(reading.value, expected, 1e-6);
            assert!(!reading.in_doubt, "{text}");
        }
    }

    #[test]
    fn flags_a_comma_that_reads_two_ways() {
        assert_eq!(read("1,200", Kind::Span), Some(Reading { value: 1200.0, in_doubt: true }));
    }

    #[test]
    fn refuses_what_is_no_quantity_of_the_kind() {
        for text in ["", "m", "6 kN", "NaN", "inf", "1e999", "6 5", "1.2.3", "--4", "1/0", "6m 5"] {
            assert_eq!(read(text, Kind::Span), None, "{text}");
        }
        assert_eq!(read("C30", Kind::Strength), None);
        assert_eq!(read("#2", Kind::Bar), None);
    }
}
