//! Starting files for a punching check and for a cross-section.

use serde_json::{Value, json};

fn file(title: &str, is_us: bool) -> Value {
    let (fc, fy) =
        if is_us { (json!("4000 psi"), json!("60 ksi")) } else { (json!(30), json!(500)) };
    json!({"version": 1, "title": title, "concrete": {"fc": fc}, "steel": {"fy": fy}})
}

/// An inner column of an ordinary flat slab, with the Eurocode's usual allowance for unbalanced moment.
pub fn connection(is_us: bool) -> Value {
    let mut file = file("Punching at an inner column", is_us);
    file["connection"] = match is_us {
        false => json!({
            "thickness": 250, "d": 210, "rho": 0.009, "size": [400, 400], "rs": 1500, "shear": 450, "beta": 1.15
        }),
        true => json!({
            "thickness": "10 in", "d": "8.5 in", "rho": 0.009, "size": ["16 in", "16 in"], "rs": "60 in",
            "shear": "100 kip", "beta": 1.15
        }),
    };
    file
}

/// A strip of slab with bottom bars: a metre with Ø12 @ 150, or a foot with #4 @ 6.
pub fn section(is_us: bool) -> Value {
    let mut file = file("Slab section", is_us);
    file["section"] = match is_us {
        false => json!({"width": 1000, "depth": 200, "bars": [{"area": 754, "depth": 169}]}),
        true => {
            json!({"width": "12 in", "depth": "8 in", "bars": [{"area": "0.4 in²", "depth": "7 in"}]})
        }
    };
    file
}
