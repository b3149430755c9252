//! Each level of a building as a plan: its slab, and what reaches that from below.
//!
//! Programs differ on which storey holds a slab or a column, so elements go by their levels alone.

use super::Element;
use crate::base::Diagnostic;
use crate::base::geometry::{contains, mean};
use crate::base::numeric::{largest, smallest, sorted};
use crate::import::shapes::{self, Polygon, area};
use crate::import::sheet::{Layer, LeftOut, Role, RoleHint, Sheet, Solid, Stroke, too_large};

/// In mm: slabs whose tops differ by less are one floor, and so is a storey that is this near.
const STEP: f64 = 600.0;
const SAME_STOREY: f64 = 1200.0;
/// A support that stops this far under a slab still carries it, through a beam or a capital if need be.
const BEARING: f64 = 300.0;
const DOWNSTAND: f64 = 1200.0;
const MOST_LEVELS: usize = 300;

struct Level<'a> {
    name: String,
    top: f64,
    soffit: f64,
    /// The main slab first.
    slabs: Vec<&'a Element>,
}

fn levels<'a>(elements: &'a [Element], storeys: &[(String, f64)]) -> Vec<Level<'a>> {
    let slabs: Vec<&Element> =
        elements.iter().filter(|element| element.role == Role::Slab).collect();
    // A thin finish or a deep footing does not outrank the floor.
    let rank = |slab: &&Element| {
        -slab.area() * (slab.top - slab.bottom).min(200.0) * if slab.is_bearing { 1.0 } else { 0.5 }
    };
    let mut levels: Vec<Level> = Vec::new();
    for slab in sorted(&slabs, rank) {
        match levels.iter().take(MOST_LEVELS).position(|level| (level.top - slab.top).abs() < STEP)
        {
            Some(index) => levels[index].slabs.push(slab),
            None => levels.push(Level {
                name: String::new(),
                top: slab.top,
                soffit: slab.bottom,
                slabs: vec![slab],
            }),
        }
    }
    let tops =
        elements.iter().filter(|element| element.role != Role::Slab).map(|element| element.top);
    let roof = largest(tops, |&top| top).filter(|_| levels.is_empty());
    for top in storeys.iter().map(|storey| storey.1).take(MOST_LEVELS).chain(roof) {
        if levels.iter().all(|level| (level.top - top).abs() > SAME_STOREY) {
            levels.push(Level { name: String::new(), top, soffit: top, slabs: Vec::new() });
        }
    }
    // The largest slab near a storey takes its name, and any other is named by its level.
    for index in 0..levels.len().min(MOST_LEVELS) {
        let top = levels[index].top;
        let nearest = smallest(storeys, |storey| (storey.1 - top).abs());
        let is_free = |storey: &&(String, f64)| {
            (storey.1 - top).abs() <= SAME_STOREY
                && levels.iter().all(|level| level.name != storey.0)
        };
        let name = nearest.filter(is_free).map(|storey| storey.0.clone());
        levels[index].name = name.unwrap_or_else(|| format!("At {:+.2} m", top / 1e3));
    }
    levels.sort_by(|a, b| a.top.total_cmp(&b.top));
    levels
}

struct Builder {
    sheet: Sheet,
    /// The mm in the file's unit, which the sheet is in.
    scale: f64,
}

impl Builder {
    fn add(&mut self, layer: &str, role: Role, rings: &[Polygon], solid: Option<Solid>) {
        let (layers, role_hint) = (&mut self.sheet.layers, RoleHint::Is(role));
        let layer = layers.iter().position(|own| own.name == layer).unwrap_or_else(|| {
            layers.push(Layer { name: layer.into(), role_hint, is_hidden: false });
            layers.len() - 1
        });
        let solid =
            solid.map(|s| Solid { depth: s.depth / self.scale, above: s.above / self.scale, ..s });
        for ring in rings {
            let points = ring.iter().map(|p| p / self.scale).collect();
            self.sheet.strokes.push(Stroke {
                layer,
                points,
                is_closed: true,
                width: 0.0,
                role_hint,
                solid,
            });
        }
    }

    fn note(&mut self, code: &str, message: &str, hint: &str) {
        if self.sheet.notes.iter().all(|note| note.message != message) {
            self.sheet.notes.push(Diagnostic::new(code, "", message, hint));
        }
    }

    fn slabs(&mut self, level: &Level, is_borrowed: bool) {
        let Some(&main) = level.slabs.first() else { return };
        let solid = |depth: f64| {
            Some(Solid { element: main.id, depth, above: 0.0 }).filter(|_| !is_borrowed)
        };
        let (thickness, mut plans) = (main.top - main.bottom, Vec::new());
        for &slab in &level.slabs {
            let (plan, own) = (slab.plan.concat(), slab.top - slab.bottom);
            let is_finish =
                slab.bottom > main.top - 10.0 && own < 150.0 || main.is_bearing && !slab.is_bearing;
            if is_finish || slab.id != main.id && slab.is_on_ground {
                if !is_borrowed {
                    self.add(
                        if is_finish { "Finishes" } else { "Footings" },
                        Role::Ignore,
                        &plan,
                        None,
                    );
                }
                continue;
            }
            plans.extend(plan);
            let is_under = slab.top < main.bottom + 10.0 && slab.top > main.bottom - 10.0;
            let depth = if is_under { main.top - slab.bottom } else { own };
            if !is_under && (slab.top - main.top).abs() > 10.0 && !is_borrowed {
                self.note(
                    "step",
                    "slabs at different levels are joined as if flush on top",
                    "check the steps apart",
                );
            }
            let whole = slab
                .plan
                .iter()
                .map(|region| (region[0].clone(), depth))
                .filter(|_| (depth - thickness).abs() > 5.0);
            for (zone, depth) in whole.chain(slab.zones.iter().cloned()).filter(|_| !is_borrowed) {
                self.add("Other thicknesses", Role::Drop, &[zone], solid(depth));
            }
        }
        for region in shapes::fused(&plans, 5.0) {
            self.add(
                if is_borrowed { "Slab below" } else { "Slabs" },
                Role::Slab,
                &region[..1],
                solid(thickness),
            );
            self.add("Openings", Role::Opening, &region[1..], None);
        }
    }

    /// The height of the column that stands on one, up to the next floor.
    fn height_above(column: &Element, level: &Level, next: f64, all: &[&Element]) -> f64 {
        let centre = mean(&column.plan[0][0]);
        let stands_on = |other: &&&Element| {
            other.role == Role::Column
                && !other.is_framing
                && other.bottom < level.top + BEARING
                && other.top > level.top + DOWNSTAND
                && contains(&other.plan[0][0], centre)
        };
        all.iter()
            .find(stands_on)
            .map_or(0.0, |above| above.top.min(next) - above.bottom.max(level.top))
    }

    /// `range` has the levels of the floors below and above.
    fn supports(&mut self, level: &Level, range: (f64, f64), elements: &[Element]) {
        let near: Vec<&Element> = (elements.iter())
            .filter(|e| {
                e.role != Role::Slab
                    && e.top > level.soffit - DOWNSTAND
                    && e.bottom < level.top + BEARING
            })
            .collect();
        let is_under =
            |e: &Element| e.bottom < level.soffit - if e.role == Role::Beam { 10.0 } else { STEP };
        // Architects' models often call nothing load-bearing, and then the flag says nothing.
        let is_flagged = near.iter().any(|e| e.is_bearing && e.role != Role::Beam && is_under(e));
        let beams = || {
            near.iter()
                .filter(|e| e.role == Role::Beam && !e.is_framing && e.top > level.soffit - 50.0)
        };
        let lowest = beams()
            .map(|beam| beam.bottom)
            .chain(level.slabs.iter().map(|s| s.bottom))
            .fold(level.soffit, f64::min);
        for &element in near.iter().filter(|e| is_under(e) || e.role == Role::Beam) {
            let height = element.top.min(level.top) - element.bottom.max(range.0);
            let (mut depth, mut above) = (height, 0.0);
            let (layer, role) = match element.role {
                Role::Beam if element.is_framing => ("Steel or timber beams", Role::Ignore),
                Role::Beam if !is_under(element) => ("Beams in or above the slab", Role::Ignore),
                Role::Beam if element.top < level.soffit - 50.0 => {
                    ("Beams clear of the slab", Role::Ignore)
                }
                Role::Beam => ("Beams", Role::Beam),
                _ if element.top < lowest - BEARING => ("Short of the slab", Role::Ignore),
                Role::Wall if is_flagged && !element.is_bearing => {
                    ("Non-bearing walls", Role::Ignore)
                }
                Role::Wall => ("Walls", Role::Wall),
                _ if element.is_framing => ("Steel or timber columns", Role::Column),
                _ => ("Columns", Role::Column),
            };
            match element.role {
                Role::Beam => depth = level.top - element.bottom,
                Role::Column if element.is_framing => {
                    depth = 0.0;
                    let message = "steel or timber columns are taken as pinned, bearing over their overall size";
                    self.note("framing", message, "give each the size of its head plate");
                }
                Role::Column => above = Self::height_above(element, level, range.1, &near),
                _ => {}
            }
            let outlines: Vec<Polygon> = match element.role {
                Role::Column => element.plan.iter().map(|region| region[0].clone()).collect(),
                _ => element.plan.concat(),
            };
            self.add(layer, role, &outlines, Some(Solid { element: element.id, depth, above }));
        }
    }
}

/// The sheets from the lowest, and the index of the likeliest: the largest slab that has supports.
pub fn sheets(
    elements: &[Element],
    storeys: &[(String, f64)],
    unread: &[(Role, &str)],
    scale: f64,
) -> Result<(Vec<Sheet>, usize), Diagnostic> {
    let levels = levels(elements, storeys);
    if levels.len() > MOST_LEVELS {
        return Err(too_large("300 levels"));
    }
    let (mut sheets, mut ranks) = (Vec::new(), Vec::new());
    let extent = |level: &Level| level.slabs.iter().map(|slab| slab.area()).sum::<f64>();
    for (index, level) in levels.iter().enumerate() {
        let mut builder =
            Builder { sheet: Sheet { name: level.name.clone(), ..Sheet::default() }, scale };
        // A landing or a mezzanine does not brace the whole floor's columns.
        let is_floor = |other: &&Level| extent(other) > extent(level) / 2.0;
        let below = levels[..index].iter().rev().find(is_floor);
        let above =
            levels[index + 1..].iter().find(is_floor).map_or(f64::INFINITY, |next| next.top);
        builder.supports(
            level,
            (below.map_or(f64::NEG_INFINITY, |floor| floor.top), above),
            elements,
        );
        let is_support =
            |s: &Stroke| matches!(s.role_hint, RoleHint::Is(Role::Column | Role::Wall));
        let is_carried = builder.sheet.strokes.iter().any(is_support);
        builder.slabs(level, false);
        if let Some(below) = below.filter(|_| level.slabs.is_empty() && is_carried) {
            builder.slabs(below, true);
            let message = format!(
                "this storey has no slab, so the outline of that at {} is taken",
                below.name
            );
            builder.note(
                "outline_assumed",
                &message,
                "check its edges, or ignore its layer to draw one around the supports",
            );
        }
        for &(role, why) in unread {
            let (layer, reason) = (format!("All {}s of the model", role.word()), why.into());
            builder.sheet.unread.push(LeftOut { layer, count: 1, reason });
        }
        if !unread.is_empty() {
            let message =
                format!("elements of the model that are on no storey's plan: {}", unread.len());
            builder.note(
                "unread",
                &message,
                "see what is left out, and check that none belongs here",
            );
        }
        if !builder.sheet.strokes.is_empty() {
            let plan: f64 =
                builder.sheet.strokes.iter().map(|s| area(&s.points)).fold(0.0, f64::max);
            ranks.push((is_carried, !level.slabs.is_empty(), (plan * scale * scale / 1e6) as u64));
            sheets.push(builder.sheet);
        }
    }
    Ok((sheets, (0..ranks.len()).rev().max_by_key(|&index| ranks[index]).unwrap_or(0)))
}
