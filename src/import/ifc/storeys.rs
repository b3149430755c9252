//! Each level of a building as a sheet: its slab, what carries it, and notes on what is in doubt.
//!
//! Programs differ on which storey holds a slab or a column, so elements go by their levels alone.

use super::materials::Material;
use super::slabs::{CONTACT, Deck, MOST_PRISMS, Slab};
use super::supports::{self, Contact, Doubt, Finder, Framing, Support};
use super::{Element, Unread};
use crate::base::Diagnostic;
use crate::base::numeric::{largest, smallest, sorted};
use crate::base::units::figures;
use crate::import::area::Area;
use crate::import::shapes::{self, Polygon, Rectangle};
use crate::import::sheet::{
    ElementBody, Layer, LeftOut, Role, RoleHint, Sheet, Solid, Stroke, too_large,
};

/// In mm: slabs whose tops differ by less are one floor, and so is a storey that is this near.
const STEP: f64 = 600.0;
const SAME_STOREY: f64 = 1200.0;
/// In mm: a support that stops less far short of the slab may have been meant to reach it.
const NEAR_MISS: f64 = 300.0;
const MOST_LEVELS: usize = 300;

pub struct Level<'a> {
    name: String,
    /// The top of its main slab, including any finishes.
    pub top: f64,
    pub deck: Deck<'a>,
}

impl Level<'_> {
    /// The top of the structural concrete.
    pub fn slab_top(&self) -> f64 {
        self.deck.prisms.first().map_or(self.top, |main| main.top)
    }

    /// The nearest level below that has a floor, and not just a landing or a mezzanine.
    pub fn floor_below<'b, 'c>(&self, levels: &'b [Level<'c>]) -> Option<&'b Level<'c>> {
        let is_floor = |other: &&Level| other.deck.plan.size() > self.deck.plan.size() / 2.0;
        levels.iter().rev().filter(|other| other.top < self.top).find(is_floor)
    }
}

/// Groups the slabs by level, with the main one of each level first.
fn slabs_by_level(elements: &[Element]) -> Result<Vec<Vec<Slab<'_>>>, Diagnostic> {
    let mut slabs: Vec<Slab> =
        elements.iter().filter(|it| it.role == Role::Slab).filter_map(Slab::new).collect();
    // Concrete comes first. A thin finish or a deep footing does not outrank the floor.
    slabs.sort_by_cached_key(|slab| {
        let Element { material, is_bearing, .. } = *slab.element;
        let weight =
            slab.plan.size() * slab.depth().min(200.0) * if is_bearing { 1.0 } else { 0.5 };
        (!material.may_be_concrete(), material == Material::Finish, -weight as i64)
    });
    let mut groups: Vec<Vec<Slab>> = Vec::new();
    for slab in slabs {
        let is_same = |main: &Slab| {
            (main.top - slab.top).abs() < STEP || (main.bottom - slab.top).abs() <= CONTACT
        };
        match groups.iter().position(|group| is_same(&group[0])) {
            Some(index) => groups[index].push(slab),
            None if groups.len() == MOST_LEVELS => return Err(too_large("300 levels")),
            None => groups.push(vec![slab]),
        }
    }
    Ok(groups)
}

/// The levels from the lowest. `storeys` has the name and the level of each storey of the file.
fn levels<'a>(
    elements: &'a [Element],
    storeys: &[(String, f64)],
) -> Result<Vec<Level<'a>>, Diagnostic> {
    let level = |slabs: Vec<Slab<'a>>| Level {
        name: String::new(),
        top: slabs[0].top,
        deck: Deck::new(slabs),
    };
    let mut levels: Vec<Level> = slabs_by_level(elements)?.into_iter().map(level).collect();
    if levels.iter().any(|level| level.deck.prisms.len() > MOST_PRISMS) {
        return Err(too_large("200 thicknesses in one floor"));
    }
    // A storey with no slab is still a level, and so is the top of a frame that has no slabs at all.
    let roof =
        largest(elements.iter().map(|it| it.body.top()), |&top| top).filter(|_| levels.is_empty());
    for top in storeys.iter().map(|storey| storey.1).take(MOST_LEVELS).chain(roof) {
        if levels.iter().all(|level| (level.top - top).abs() > SAME_STOREY) {
            levels.push(Level { name: String::new(), top, deck: Deck::default() });
        }
    }
    if levels.len() > MOST_LEVELS {
        return Err(too_large("300 levels"));
    }
    // The largest slab near a storey takes its name, and any other is named by its level.
    for index in 0..levels.len() {
        let top = levels[index].top;
        let is_free = |storey: &&(String, f64)| {
            (storey.1 - top).abs() <= SAME_STOREY
                && levels.iter().all(|level| level.name != storey.0)
        };
        let name = smallest(storeys, |storey| (storey.1 - top).abs())
            .filter(is_free)
            .map(|it| it.0.clone());
        levels[index].name = name.unwrap_or_else(|| Sheet::name_at(top));
    }
    levels.sort_by(|a, b| a.top.total_cmp(&b.top));
    Ok(levels)
}

/// The first few of some labels, and a count of the rest.
fn listed(labels: &[String]) -> String {
    let shown = labels[..labels.len().min(3)].join(", ");
    if labels.len() > 3 { format!("{shown} and {} more", labels.len() - 3) } else { shown }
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
        let solid = solid.map(|solid| solid.scaled(1.0 / self.scale));
        for ring in rings {
            let points = ring.iter().map(|p| p / self.scale).collect();
            self.sheet.strokes.push(Stroke { solid, ..Stroke::closed(layer, points, role_hint) });
        }
    }

    /// Adds a warning that names some elements, if there are any.
    fn note<'a>(
        &mut self,
        code: &str,
        what: &str,
        hint: &str,
        elements: impl Iterator<Item = &'a Element>,
    ) {
        let labels: Vec<String> = elements.map(|element| element.label.clone()).collect();
        if !labels.is_empty() {
            self.sheet.notes.push(Diagnostic::new(
                code,
                "",
                format!("{what}: {}", listed(&labels)),
                hint,
            ));
        }
    }

    fn show(&mut self, element: &Element, is_slab: bool) {
        self.sheet.bodies.push(ElementBody {
            element: element.id,
            is_slab,
            body: element.body.clone(),
        });
    }

    fn outline(&mut self, layer: &str, plan: &Area, solid: Option<Solid>) {
        for region in shapes::fused(&plan.rings(), 5.0) {
            self.add(layer, Role::Slab, &region[..1], solid);
            self.add("Openings", Role::Opening, &region[1..], None);
        }
    }

    /// `infill` is the concrete of beams and columns between panels of slab.
    fn slabs(&mut self, deck: &Deck, infill: &Area) {
        let others = [
            ("Finishes", &deck.finishes),
            ("Footings", &deck.footings),
            ("Slabs not of concrete", &deck.other),
        ];
        for (layer, slabs) in others {
            for slab in slabs {
                self.add(
                    layer,
                    Role::Ignore,
                    &slab.plan.rings(),
                    Some(Solid::new(slab.element.id, slab.depth())),
                );
                self.show(slab.element, false);
            }
        }
        deck.structural.iter().for_each(|slab| self.show(slab.element, true));
        let (Some(main), Some(first)) = (deck.prisms.first(), deck.structural.first()) else {
            return;
        };
        let plan = Area::union([&deck.plan, infill]);
        // The depth of a floor of another material says nothing about a concrete one.
        if deck.other_material().is_some() {
            return self.outline("Slabs", &plan, None);
        }
        let solid = |depth: f64| Some(Solid::new(first.element.id, depth));
        self.outline("Slabs", &plan, solid(main.depth()));
        let (usual, others): (Vec<_>, Vec<_>) =
            deck.prisms.iter().partition(|it| (it.depth() - main.depth()).abs() <= 5.0);
        let usual = Area::union(usual.iter().map(|prism| &prism.area));
        for prism in others {
            // A strip under 50 mm wide is a chamfer, a drip or a joint.
            for region in
                prism.area.regions().iter().filter(|it| !shapes::offset(it, -25.0).is_empty())
            {
                self.add("Other thicknesses", Role::Drop, &region[..1], solid(prism.depth()));
                // A zone cannot have a hole, so the usual thickness is laid over it there.
                for hole in
                    region[1..].iter().map(|hole| Area::even_odd(std::slice::from_ref(hole)))
                {
                    if hole.common(&usual).size() > 0.02 * hole.size() {
                        self.add(
                            "Other thicknesses",
                            Role::Drop,
                            &hole.rings(),
                            solid(main.depth()),
                        );
                    }
                }
            }
        }
    }

    fn note_slabs(&mut self, deck: &Deck) {
        let slabs = |is_so: fn(&Slab) -> bool| {
            deck.structural.iter().filter(move |it| is_so(it)).map(|it| it.element)
        };
        if let Some(material) = deck.other_material() {
            let what = format!(
                "this floor is of {} and not of concrete, so only its plan is taken",
                material.word()
            );
            self.note(
                "not_concrete",
                &what,
                "use it only to design a concrete slab in its place",
                slabs(|_| true),
            );
            return;
        }
        let (what, hint) = (
            "slabs that are not of concrete are left out",
            "add the loads that they put on this slab",
        );
        self.note("not_concrete", what, hint, deck.other.iter().map(|slab| slab.element));
        let finishes = deck
            .structural
            .iter()
            .map(|slab| slab.finishes)
            .chain(deck.finishes.iter().map(Slab::depth));
        let what = format!(
            "finishes up to {} mm thick do not count in the slab's depth",
            figures(finishes.fold(0.0, f64::max), 3)
        );
        let layered =
            slabs(|slab| slab.finishes > 0.5).chain(deck.finishes.iter().map(|slab| slab.element));
        self.note(
            "finishes",
            &what,
            "check that the load for finishes covers their weight",
            layered,
        );
        let what = "slabs with sloping faces are taken at their least depth";
        self.note(
            "tapered",
            what,
            "add the weight of the rest as a load",
            slabs(|slab| slab.is_tapered),
        );
        let what = "hollow slabs are taken as solid, which overstates their strength in shear";
        self.note("hollow", what, "check them by the maker's method", slabs(|slab| slab.is_hollow));
        let Some(main) = deck.prisms.first() else { return };
        if deck
            .prisms
            .iter()
            .any(|it| (it.top - main.top).abs().min((it.bottom - main.bottom).abs()) > CONTACT)
        {
            let message = "slabs at different levels are joined as if flush on top";
            self.sheet.notes.push(Diagnostic::new("step", "", message, "check the steps apart"));
        }
    }

    fn support(&mut self, support: &Support, layer: &str, role: Role) {
        let Support { element, area, depth, above, .. } = support;
        let is_pinned = element.role == Role::Column
            && (element.is_pinned || !element.material.may_be_concrete());
        let (depth, above) = if is_pinned { (0.0, 0.0) } else { (*depth, *above) };
        let widest = element.layers.map_or(f64::INFINITY, |layers| layers.structural);
        let solid = Some(Solid { above, widest, ..Solid::new(element.id, depth) });
        self.show(element, false);
        if element.role == Role::Column && element.material == Material::Steel {
            let hull = crate::base::geometry::hull(area.points().collect());
            let outline = if shapes::circle(&hull).is_some() {
                hull
            } else {
                Rectangle::around(&hull).corners()
            };
            return self.add(layer, role, &[outline][..usize::from(!area.is_empty())], solid);
        }
        for region in area.regions() {
            let first = self.sheet.strokes.len();
            self.add(
                layer,
                role,
                if element.role == Role::Column { &region[..1] } else { region },
                solid,
            );
            // The rings of a shaft are the faces of its walls, and neither is a wall by itself.
            if element.role != Role::Column && region.len() > 1 {
                self.sheet.strokes[first..].iter_mut().for_each(Stroke::open);
            }
        }
    }

    fn supports(&mut self, found: &[Support], deck: &Deck) {
        let is_light = |it: &Element| match it.material {
            Material::Finish => true,
            Material::Steel | Material::Timber => deck.other_material().is_none(),
            _ => false,
        };
        let is_partition = |it: &Element| it.role == Role::Wall && (!it.is_bearing || is_light(it));
        let carrying =
            || found.iter().filter(|it| it.contact == Contact::Carries).map(|it| it.element);
        // Architects' models often call nothing load-bearing, and then the flag says nothing.
        let is_flagged =
            carrying().any(|it| it.role != Role::Beam && it.is_bearing && !is_partition(it));
        let place = |support: &Support| {
            let element = support.element;
            let is_concrete = element.material.may_be_concrete();
            match (element.role, support.contact) {
                (Role::Beam, _) if !is_concrete => ("Steel or timber beams", Role::Ignore),
                (_, Contact::Outside) => ("Beyond the slab", Role::Ignore),
                (Role::Beam, Contact::NotBelow) => ("Beams in or above the slab", Role::Ignore),
                (Role::Beam, Contact::Short(_)) => ("Beams clear of the slab", Role::Ignore),
                (Role::Beam, _) => ("Beams", Role::Beam),
                (_, Contact::NotBelow) => ("Kerbs and upstands", Role::Ignore),
                (_, Contact::Short(_)) => ("Short of the slab", Role::Ignore),
                (Role::Wall, _) if is_light(element) || is_flagged && !element.is_bearing => {
                    ("Non-bearing walls", Role::Ignore)
                }
                (Role::Wall, _) => ("Walls", Role::Wall),
                _ if element.material == Material::Finish || is_flagged && !element.is_bearing => {
                    ("Non-bearing columns", Role::Ignore)
                }
                _ if is_concrete || element.material == Material::Masonry => {
                    ("Columns", Role::Column)
                }
                _ => ("Steel or timber columns", Role::Column),
            }
        };
        for support in found {
            let (layer, role) = place(support);
            self.support(support, layer, role);
        }
        let (used, unused): (Vec<&Support>, Vec<&Support>) =
            found.iter().partition(|it| place(it).1 != Role::Ignore);
        self.note_used(&used);
        self.note_unused(&unused);
    }

    fn note_used(&mut self, used: &[&Support]) {
        let elements =
            |role: Role| used.iter().map(|it| it.element).filter(move |it| it.role == role);
        let other = |role: Role| elements(role).filter(|it| !it.material.may_be_concrete());
        let what =
            "columns that are not of concrete are taken as pinned, bearing over their overall size";
        self.note("framing", what, "give each the size of its head plate", other(Role::Column));
        let what = "walls that are not of concrete are taken to carry the slab";
        self.note("not_concrete", what, "check that they can, or ignore them", other(Role::Wall));
        let what =
            "nothing under this floor is marked as load-bearing, so all that reaches it is taken";
        let unmarked =
            elements(Role::Wall).chain(elements(Role::Column)).filter(|it| !it.is_bearing);
        self.note("not_bearing", what, "ignore the partitions", unmarked);
        let doubts = [
            (
                Doubt::Head,
                "column_head",
                "columns are given the size of their heads, within 45° of the shaft",
                "their stiffness is then overstated, so check them at the shaft's size too",
            ),
            (
                Doubt::Raking,
                "raking_column",
                "raking columns are taken as vertical, where they meet the slab",
                "design the slab for their horizontal thrust",
            ),
            (
                Doubt::Lintel,
                "lintel",
                "walls are taken as rigid over openings more than 2.5 m wide",
                "model each such lintel as a beam",
            ),
            (
                Doubt::BeamOpening,
                "beam_opening",
                "beams with openings through them are taken as solid",
                "check them at the openings",
            ),
        ];
        for (doubt, code, what, hint) in doubts {
            self.note(
                code,
                what,
                hint,
                used.iter().filter(|it| it.doubt == Some(doubt)).map(|it| it.element),
            );
        }
    }

    fn note_unused(&mut self, unused: &[&Support]) {
        let touching =
            unused.iter().filter(|it| it.contact == Contact::Carries).map(|it| it.element);
        let other = touching.filter(|it| matches!(it.material, Material::Steel | Material::Timber));
        let what = "beams and walls of steel or timber are not taken as supports";
        self.note("not_concrete", what, "add a support for any that carries the slab", other);
        let is_near_miss = |it: &&&Support| {
            it.element.is_bearing
                && it.element.material.may_be_concrete()
                && matches!(it.contact, Contact::Short(gap) if gap < NEAR_MISS)
        };
        let what =
            "members that come near the soffit but do not touch it are not taken as supports";
        let hint = "give a role to any that does carry the slab";
        self.note(
            "short_of_slab",
            what,
            hint,
            unused.iter().filter(is_near_miss).map(|it| it.element),
        );
    }

    fn borrow_outline(&mut self, below: &Level) {
        self.outline("Slab below", &below.deck.plan, None);
        let message =
            format!("this storey has no slab, so the outline of that at {} is taken", below.name);
        let hint = "check its edges, or ignore its layer to draw one around the supports";
        self.sheet.notes.push(Diagnostic::new("outline_assumed", "", message, hint));
    }
}

/// Lists the elements that could not be read. Their levels are not known, so every sheet has them all.
pub fn list_unread(sheet: &mut Sheet, unread: &[Unread]) {
    for Unread { role, reason, .. } in unread {
        let layer = format!("All {}s of the model", role.word());
        match sheet.unread.iter_mut().find(|it| it.layer == layer && it.reason == *reason) {
            Some(same) => same.count += 1,
            None => sheet.unread.push(LeftOut { layer, count: 1, reason: (*reason).into() }),
        }
    }
    if !unread.is_empty() {
        let labels: Vec<String> = sorted(&Vec::from_iter(unread), |it| it.role as u8 as f64)
            .iter()
            .map(|it| format!("{} {}", it.role.word(), it.label))
            .collect();
        let message =
            format!("elements of the model that are on no storey's plan: {}", listed(&labels));
        let hint = "see what is left out, and check that none belongs here";
        sheet.notes.push(Diagnostic::new("unread", "", message, hint));
    }
}

/// The sheets from the lowest, and the index of the likeliest: the largest concrete slab that has supports.
pub fn sheets(
    elements: &[Element],
    storeys: &[(String, f64)],
    scale: f64,
) -> Result<(Vec<Sheet>, usize), Diagnostic> {
    let (levels, framing) = (levels(elements, storeys)?, Framing::new(elements));
    let (mut sheets, mut ranks) = (Vec::new(), Vec::new());
    for level in &levels {
        let mut builder =
            Builder { sheet: Sheet { name: level.name.clone(), ..Sheet::default() }, scale };
        let (deck, found) = (&level.deck, Finder::new(&framing, &levels, level).supports());
        builder.supports(&found, deck);
        let is_support =
            |it: &Stroke| matches!(it.role_hint, RoleHint::Is(Role::Column | Role::Wall));
        let (is_carried, has_slab) =
            (builder.sheet.strokes.iter().any(is_support), !deck.prisms.is_empty());
        builder.slabs(deck, &supports::infill(level, &found));
        builder.note_slabs(deck);
        let below = level.floor_below(&levels).filter(|_| !has_slab && is_carried);
        below.inspect(|below| builder.borrow_outline(below));
        if !builder.sheet.strokes.is_empty()
            && (has_slab || found.iter().any(|it| it.contact == Contact::Carries))
        {
            let outlines = below.map_or(deck, |below| &below.deck).plan.regions().iter();
            let area: f64 = outlines.map(|region| shapes::area(&region[0])).sum();
            ranks.push((
                is_carried,
                has_slab,
                deck.other_material().is_none(),
                (area / 1e6).round() as u64,
            ));
            sheets.push(builder.sheet);
        }
    }
    Ok((sheets, (0..ranks.len()).rev().max_by_key(|&index| ranks[index]).unwrap_or(0)))
}
