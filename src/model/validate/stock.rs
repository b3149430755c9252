//! Refuses fabrics that a design could not use.

use super::Findings;
use crate::model::format::stock::{Choices, FABRICS, wires};

impl Findings {
    pub(super) fn fabrics(&mut self, choices: &Choices) {
        for (index, _) in choices.fabrics.iter().enumerate().filter(|it| wires(it.1).is_none()) {
            let names = FABRICS.map(|it| it.0).join(", ");
            let hint = format!("give a square one as 8@150, or one of: {names}");
            let field = format!("design.fabrics[{index}]");
            self.error("unknown_value", &field, "this fabric is not known", &hint);
        }
    }
}
