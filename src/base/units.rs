//! Kinds of quantity and their units. Inside the engine everything is in N, mm, radians and days.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub const INCH: f64 = 25.4;
pub const FOOT: f64 = 12.0 * INCH;
pub const POUND: f64 = 4.448_221_615_260_5;
pub const KIP: f64 = 1000.0 * POUND;
pub const PSI: f64 = POUND / (INCH * INCH);
pub const PSF: f64 = POUND / (FOOT * FOOT);
pub const YEAR: f64 = 365.25;

/// US bars: number, nominal diameter in inches and nominal area in in² (ASTM A615, Table 1).
pub const US_BARS: [(&str, f64, f64); 11] = [
    ("3", 0.375, 0.11),
    ("4", 0.5, 0.20),
    ("5", 0.625, 0.31),
    ("6", 0.75, 0.44),
    ("7", 0.875, 0.60),
    ("8", 1.0, 0.79),
    ("9", 1.128, 1.00),
    ("10", 1.27, 1.27),
    ("11", 1.41, 1.56),
    ("14", 1.693, 2.25),
    ("18", 2.257, 4.00),
];

/// The area of one bar in mm². A bar with the diameter of a US size has that size's nominal area.
pub fn bar_area(diameter: f64) -> f64 {
    let us = US_BARS.iter().find(|bar| (bar.1 * INCH - diameter).abs() < 0.01);
    us.map_or(std::f64::consts::FRAC_PI_4 * diameter * diameter, |bar| bar.2 * INCH * INCH)
}

/// A unit's name, and its size in the engine's units.
pub type Unit = (&'static str, f64);

/// The system in which results are shown.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Units {
    #[default]
    Si,
    Us,
}

/// What a number measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    // Sections and deflections.
    Length,
    // Plan dimensions: like `Length` in a file, but shown in m or ft.
    Span,
    // A length that may also be a bar's name.
    Bar,
    Area,
    AreaPerWidth,
    Stress,
    // A stress that may also be a concrete grade.
    Strength,
    Pressure,
    Force,
    LineLoad,
    Moment,
    MomentPerWidth,
    Curvature,
    UnitWeight,
    Angle,
    Days,
    Percent,
    Ratio,
    Frequency,
}

const LENGTHS: &[Unit] = &[("mm", 1.0), ("cm", 10.0), ("m", 1e3), ("in", INCH), ("ft", FOOT)];
const STRESSES: &[Unit] = &[
    ("MPa", 1.0),
    ("N/mm²", 1.0),
    ("GPa", 1e3),
    ("kN/mm²", 1e3),
    ("psi", PSI),
    ("ksi", 1e3 * PSI),
];
const PRESSURES: &[Unit] = &[
    ("kPa", 1e-3),
    ("kN/m²", 1e-3),
    ("Pa", 1e-6),
    ("N/m²", 1e-6),
    ("MPa", 1.0),
    ("psf", PSF),
    ("lb/ft²", PSF),
    ("ksf", 1e3 * PSF),
    ("psi", PSI),
];
const FORCES: &[Unit] = &[
    ("kN", 1e3),
    ("N", 1.0),
    ("MN", 1e6),
    ("kip", KIP),
    ("kips", KIP),
    ("lb", POUND),
    ("lbf", POUND),
];
const LINE_LOADS: &[Unit] = &[
    ("kN/m", 1.0),
    ("N/mm", 1.0),
    ("N/m", 1e-3),
    ("kip/ft", KIP / FOOT),
    ("klf", KIP / FOOT),
    ("lb/ft", POUND / FOOT),
    ("plf", POUND / FOOT),
];
const MOMENTS: &[Unit] =
    &[("kNm", 1e6), ("Nm", 1e3), ("Nmm", 1.0), ("kip·ft", KIP * FOOT), ("kip·in", KIP * INCH)];
const MOMENTS_PER_WIDTH: &[Unit] = &[
    ("kNm/m", 1e3),
    ("Nmm/mm", 1.0),
    ("kip·ft/ft", KIP),
    ("kip·in/ft", KIP / 12.0),
    ("lb·ft/ft", POUND),
];
const PCF: f64 = PSF / FOOT;
const DEGREE: f64 = std::f64::consts::PI / 180.0;

impl Kind {
    /// The units that may be written. The first is that of a bare number in a file.
    pub fn units(self) -> &'static [Unit] {
        match self {
            Self::Length | Self::Span | Self::Bar => LENGTHS,
            Self::Area => &[("mm²", 1.0), ("cm²", 100.0), ("in²", INCH * INCH)],
            Self::AreaPerWidth => &[("mm²/m", 1e-3), ("cm²/m", 0.1), ("in²/ft", INCH / 12.0)],
            Self::Stress | Self::Strength => STRESSES,
            Self::Pressure => PRESSURES,
            Self::Force => FORCES,
            Self::LineLoad => LINE_LOADS,
            Self::Moment => MOMENTS,
            Self::MomentPerWidth => MOMENTS_PER_WIDTH,
            Self::Curvature => &[("10⁻⁶/mm", 1e-6), ("10⁻⁶/in", 1e-6 / INCH)],
            Self::UnitWeight => &[("kN/m³", 1e-6), ("pcf", PCF), ("lb/ft³", PCF)],
            Self::Angle => &[("°", DEGREE), ("deg", DEGREE), ("degrees", DEGREE), ("rad", 1.0)],
            Self::Days => &[
                ("days", 1.0),
                ("day", 1.0),
                ("d", 1.0),
                ("weeks", 7.0),
                ("months", YEAR / 12.0),
                ("years", YEAR),
                ("year", YEAR),
            ],
            Self::Percent => &[("%", 1.0)],
            Self::Frequency => &[("Hz", 1.0)],
            Self::Ratio => &[("", 1.0), ("%", 1e-2), ("‰", 1e-3), ("microstrain", 1e-6)],
        }
    }

    /// A value in the engine's units as a file or the command line gives it.
    pub fn to_file(self, value: f64) -> f64 {
        value / self.units()[0].1
    }

    /// The reverse of [`Kind::to_file`].
    pub fn to_engine(self, value: f64) -> f64 {
        value * self.units()[0].1
    }
}

impl Units {
    /// The unit in which a kind of quantity is shown.
    pub fn unit(self, kind: Kind) -> Unit {
        let name = match (self, kind) {
            (Self::Si, Kind::Span) => "m",
            (Self::Si, _) => return kind.units()[0],
            (Self::Us, Kind::Length | Kind::Bar) => "in",
            (Self::Us, Kind::Span) => "ft",
            (Self::Us, Kind::Area) => "in²",
            (Self::Us, Kind::AreaPerWidth) => "in²/ft",
            (Self::Us, Kind::Stress | Kind::Strength) => "psi",
            (Self::Us, Kind::Pressure) => "psf",
            (Self::Us, Kind::Force) => "kip",
            (Self::Us, Kind::LineLoad) => "kip/ft",
            (Self::Us, Kind::Moment) => "kip·ft",
            (Self::Us, Kind::MomentPerWidth) => "kip·ft/ft",
            (Self::Us, Kind::Curvature) => "10⁻⁶/in",
            (Self::Us, Kind::UnitWeight) => "pcf",
            (Self::Us, _) => return kind.units()[0],
        };
        kind.units().iter().copied().find(|unit| unit.0 == name).unwrap_or(kind.units()[0])
    }

    /// A value in the engine's units, in the unit shown.
    pub fn value(self, kind: Kind, value: f64) -> f64 {
        value / self.unit(kind).1
    }

    /// A value to three figures or more, with its unit: `18.2 mm`.
    pub fn show(self, kind: Kind, value: f64) -> String {
        self.show_to(kind, value, 3)
    }

    /// As [`Units::show`], to `count` significant figures.
    pub fn show_to(self, kind: Kind, value: f64, count: i32) -> String {
        let (name, size) = self.unit(kind);
        let gap = match name {
            "" | "°" => "",
            _ if name.starts_with("10") => " × ",
            _ => " ",
        };
        format!("{}{gap}{name}", figures(value / size, count))
    }

    /// A position on the plan: `(3, 2.5) m`.
    pub fn place(self, at: crate::base::geometry::Point) -> String {
        let (name, size) = self.unit(Kind::Span);
        let round = |x: f64| figures((x / size * 100.0).round() / 100.0, 6);
        format!("({}, {}) {name}", round(at.x), round(at.y))
    }

    /// A length on a drawing: `6.5 m` or `21'-4"`.
    pub fn dimension(self, length: f64) -> String {
        if self == Self::Si {
            return format!("{} m", figures(length.round() / 1e3, 6));
        }
        let inches = (4.0 * length / INCH).round() / 4.0;
        format!("{}'-{}\"", (inches / 12.0).floor(), figures(inches % 12.0, 4))
    }

    /// A bar's size as a drawing names it: `Ø12`, or `#4` if it has a US size.
    pub fn bar(self, diameter: f64) -> String {
        match US_BARS.iter().find(|bar| (bar.1 * INCH - diameter).abs() < 0.01) {
            Some(bar) => format!("#{}", bar.0),
            None if self == Self::Us => format!("Ø{} mm", figures(diameter, 3)),
            None => format!("Ø{}", figures(diameter, 3)),
        }
    }

    /// Bars at a spacing in mm or inches: `Ø12 @ 150` or `#4 @ 9`.
    pub fn bars(self, diameter: f64, spacing: f64) -> String {
        let (bar, spacing) = (self.bar(diameter), figures(self.value(Kind::Length, spacing), 3));
        // The unit is needed only where the bar's name would suggest the other one.
        match (self, bar.starts_with('#')) {
            (Self::Si, false) | (Self::Us, true) => format!("{bar} @ {spacing}"),
            _ => format!("{bar} @ {spacing} {}", self.unit(Kind::Length).0),
        }
    }

    /// A mass that is given in kg.
    pub fn mass(self, kg: f64) -> String {
        match self {
            Self::Us => format!("{} lb", figures(kg * 9.806_65 / POUND, 3)),
            Self::Si if kg.abs() < 1e3 => format!("{} kg", figures(kg.round(), 3)),
            Self::Si => format!("{} t", figures(kg / 1e3, 3)),
        }
    }

    /// An axis title: `Deflection (mm)`.
    pub fn title(self, name: &str, kind: Kind) -> String {
        match self.unit(kind).0 {
            "" => name.to_owned(),
            unit => format!("{name} ({unit})"),
        }
    }
}

/// A number to some significant figures, keeping whole digits and dropping trailing zeros.
pub fn figures(value: f64, count: i32) -> String {
    if !value.is_finite() {
        return "–".into();
    }
    if value.abs() < 1e-9 {
        return "0".into();
    }
    let decimals = (count - 1 - value.abs().log10().floor() as i32).max(0) as usize;
    let text = format!("{value:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
}

/// A number as it is written in the working of a formula, to four significant figures.
pub fn n(value: f64) -> String {
    figures(value, 4)
}
