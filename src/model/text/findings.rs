//! The errors and warnings collected while a file is read.

use crate::base::Diagnostic;
use crate::base::geometry::Point;
use crate::base::units::figures;

#[derive(Default)]
pub struct Findings {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

pub fn mm(length: f64) -> String {
    format!("{} mm", figures(length, 3))
}

impl Findings {
    pub fn error(&mut self, code: &str, field: &str, message: impl Into<String>, hint: &str) {
        self.errors.push(Diagnostic::new(code, field, message, hint));
    }

    pub fn error_at(
        &mut self,
        at: Point,
        code: &str,
        field: &str,
        message: impl Into<String>,
        hint: &str,
    ) {
        self.errors.push(Diagnostic::new(code, field, message, hint).at(at));
    }

    pub fn warn(&mut self, code: &str, field: &str, message: impl Into<String>, hint: &str) {
        self.warnings.push(Diagnostic::new(code, field, message, hint));
    }
}
