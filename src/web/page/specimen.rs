//! The headline of a laboratory test: computed against measured.

use super::desk::Desk;
use super::summary::Line;
use crate::analysis::results::{Curve, Row};
use crate::base::numeric::largest;
use crate::base::units::{Kind, Units, figures};
use crate::model::{Connection, Measured};

/// Two loads, as multiples of `unit` N or else as bare factors, with their ratio as the basis.
fn line(name: &str, [computed, measured]: [f64; 2], unit: Option<f64>, units: Units) -> Line {
    let show = |factor: f64| {
        unit.map_or(figures(factor, 3), |unit| units.show(Kind::Force, factor * unit))
    };
    let ratio = format!("ratio {:.2}", computed / measured);
    Line::new(name, ratio, format!("{} computed, {} measured", show(computed), show(measured)))
}

/// The load at the test's last deflection within the curve, and the greatest load if the test
/// went beyond that.
fn of_slab(curve: &Curve, tests: &[Measured], units: Units) -> Vec<Line> {
    let unit = curve.curve.last().and_then(Row::unit_load);
    let loaded = || tests.iter().filter(|test| test.factor > 0.0);
    let on_curve = loaded()
        .filter_map(|test| Some((test, test.deflection?, curve.factor_at(test.deflection?)?)));
    let last = largest(on_curve, |(_, deflection, _)| deflection.abs());
    let at_deflection = last.map(|(test, deflection, computed)| {
        let name = format!("Load at a deflection of {}", units.show(Kind::Length, deflection));
        line(&name, [computed, test.factor], unit, units)
    });
    let greatest = largest(loaded(), |test| test.factor);
    let greatest = greatest.filter(|test| last.is_none_or(|(last, ..)| test.factor > last.factor));
    let reached = curve.curve.iter().map(|row| row.factor).fold(0.0, f64::max);
    let name = format!("Greatest load (the curve's end: {})", curve.end.title().to_lowercase());
    let peak = greatest.map(|test| line(&name, [reached, test.factor], unit, units));
    at_deflection.into_iter().chain(peak).collect()
}

fn of_connection(connection: &Connection, units: Units) -> Option<Line> {
    let test =
        largest(&connection.file.measured, |test| test.factor).filter(|test| test.factor > 0.0)?;
    let computed = (*connection.punch().capacities.get("csct")?)?;
    let name = "Failure load, by the critical shear crack theory";
    Some(line(name, [computed, test.factor], Some(Kind::Force.to_engine(1.0)), units))
}

impl Desk {
    pub(super) fn against_test(&self, units: Units) -> Vec<Line> {
        if let Some(connection) = &self.connection {
            return Vec::from_iter(of_connection(connection, units));
        }
        let curve = self
            .trace
            .as_ref()
            .filter(|trace| !trace.is_stale)
            .and_then(|trace| trace.curve.as_ref());
        let found = curve.zip(self.file.as_ref());
        found.map_or(Vec::new(), |(curve, file)| of_slab(curve, &file.measured, units))
    }
}
