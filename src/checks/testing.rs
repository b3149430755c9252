//! Sections for the checks' hand-worked tests.

use super::case::capacity::{Capacity, SectionCapacity};
use crate::base::{Direction, Face, Way};
use crate::model::Model;
use crate::section::Section;
use crate::standards::basis::Basis;
use serde_json::{Value, json};

pub const BOTTOM_X: Way = Way { face: Face::Bottom, direction: Direction::X };
pub const TOP_X: Way = Way { face: Face::Top, direction: Direction::X };

/// A section 1 m wide through a slab 200 mm thick, of 30 MPa concrete with 500 MPa bars.
pub struct TestSection {
    pub basis: Basis,
    stacks: Vec<[Capacity; 4]>,
}

/// 12 mm bars in x with 24 mm of cover, so that d = 170 mm. At 150 mm they give 754 mm²/m.
pub fn bars(face: &str, spacing: f64) -> Value {
    json!({"face": face, "direction": "x", "diameter": 12, "spacing": spacing, "cover": 24})
}

impl TestSection {
    pub fn new(code: &str, rebar: &[Value]) -> Self {
        let file = json!({
            "version": 1, "code": code, "concrete": {"fc": 30}, "steel": {"fy": 500},
            "slab": {"outline": [[0, 0], [2000, 0], [2000, 2000], [0, 2000]], "thickness": 200},
            "supports": [{"type": "line", "from": [0, 0], "to": [0, 2000], "kind": "fixed"}],
            "rebar": rebar, "analysis": {"method": "linear"}
        });
        let file = Model::from_document(file).unwrap().file;
        let (basis, section) = (Basis::of(&file), Section::new(200.0, &file.rebar));
        Self { stacks: vec![Capacity::of_slab([section.clone(), section], &basis)], basis }
    }

    /// With 754 mm²/m in the bottom alone.
    pub fn sagging(code: &str) -> Self {
        Self::new(code, &[bars("bottom", 150.0)])
    }

    pub fn capacity(&self) -> SectionCapacity<'_> {
        SectionCapacity::new(&self.stacks, &[(1000.0, 0)])
    }
}
