//! Recognises the deflection and load columns of a table from their headings, given in lower case.

use crate::base::units::Kind;

/// The names of a quantity in several languages.
pub struct Names {
    /// Found anywhere in a heading.
    stems: &'static str,
    /// Found only as a word, or as the end of a compound one.
    endings: &'static str,
    /// The whole name, without its unit.
    symbols: &'static str,
    pub kind: Kind,
}

pub const DEFLECTION: Names = Names {
    stems: "defl disp deform lvdt durchbieg verform verschieb flèche fleche déplace déform flecha \
        despla desloca freccia sposta abbassa doorbuig verplaats zakking nedböj nedbøy nedbøj \
        taipuma ugięc przemieszcz průhyb sehim deplasman прогиб перемещ βέλος 挠度 位移 たわみ 変位 처짐",
    endings: "sag weg",
    symbols: "w u d δ δ1 delta x",
    kind: Kind::Length,
};

pub const LOAD: Names = Names {
    stems: "load force factor faktor facteur fattore kraft belast charge carga carico fuerza força \
        forza kracht kuorma voima obciąż siła zatížení síla yük kuvvet нагрузк сила φορτίο 荷载 荷重 하중",
    endings: "last",
    symbols: "p f q y λ",
    kind: Kind::Force,
};

/// Words of columns that count or time the readings, such as "load step".
const COUNTERS: &str = "step stage time rate no nr stufe schritt zeit";
const FACTORS: [&str; 4] = ["factor", "faktor", "facteur", "fattore"];

fn words(heading: &str) -> impl DoubleEndedIterator<Item = &str> {
    heading.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

impl Names {
    /// How surely a heading names this quantity; zero if it does not.
    pub fn score(&self, heading: &str) -> u8 {
        let ends =
            |list: &str| words(heading).any(|word| list.split(' ').any(|e| word.ends_with(e)));
        let has_unit = unit_in(heading, self.kind).is_some();
        let is_named =
            self.stems.split(' ').any(|stem| heading.contains(stem)) || ends(self.endings);
        let is_symbol = words(heading).any(|word| self.symbols.split(' ').any(|s| s == word));
        let counts = |word: &str| {
            COUNTERS.split(' ').any(|c| word == c || (c.len() > 4 && word.ends_with(c)))
        };
        if !has_unit && words(heading).any(counts) {
            return 0;
        }
        4 * u8::from(is_named) + 2 * u8::from(has_unit) + u8::from(is_symbol)
    }
}

/// Whether a column holds multiples of the model's loads.
pub fn is_factor(heading: &str) -> bool {
    FACTORS.iter().any(|word| heading.contains(word)) || words(heading).eq(["λ"])
}

/// The size of the unit that a heading names, if it names one of this kind.
pub fn unit_in(heading: &str, kind: Kind) -> Option<f64> {
    let size = |word: &str| {
        let word = [("мм", "mm"), ("кн", "kn")].iter().find(|x| x.0 == word).map_or(word, |x| x.1);
        kind.units().iter().find(|unit| unit.0.eq_ignore_ascii_case(word)).map(|unit| unit.1)
    };
    match bracketed(heading) {
        Some(name) => size(&name),
        None => words(heading).rev().find_map(size),
    }
}

/// The word in a heading's brackets.
pub fn bracketed(heading: &str) -> Option<String> {
    let inside = heading.rsplit_once(['(', '[', '（'])?.1.split([')', ']', '）']).next()?;
    Some(inside.replace([' ', '.'], "")).filter(|word| word.contains(char::is_alphabetic))
}
