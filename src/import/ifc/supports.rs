//! What carries a floor. A support is whatever touches the soffit, and its shape is its section just
//! below the soffit. A column or a wall may also carry the floor through a concrete beam.

use super::Element;
use super::body::{Body, CLEARANCE};
use super::slabs::CONTACT;
use super::storeys::Level;
use crate::base::geometry::{self, Point};
use crate::base::numeric::largest;
use crate::import::area::Area;
use crate::import::shapes::Rectangle;
use crate::import::sheet::Role;
use crate::mesh::SpatialIndex;

/// In mm: the widest bearing pad or grout joint on a column or a beam. A wall must be in contact,
/// because a gap over it is usually left for the slab to deflect into.
const BEARING: f64 = 25.0;
/// In mm: a support this far outside the slab in plan still meets its edge.
const BESIDE: f64 = 50.0;
/// In mm: how far below a storey with no slab a support may end.
const UNKNOWN_SOFFIT: f64 = 300.0;
/// In mm: a strip of wall over an opening carries nothing if it is shallower than this.
const SHALLOWEST_LINTEL: f64 = 100.0;
/// In mm: a longer opening under a lintel is reported.
const WIDEST_DOOR: f64 = 2500.0;
/// In mm: what reaches less far below the soffit is a kerb or a step, and no column or wall.
const SHORTEST: f64 = 600.0;
/// In mm: how far below the soffit a column's head is examined, and the least clear height of a storey.
const HEAD: f64 = 1500.0;
const HEADROOM: f64 = 1200.0;

/// Something about a support that the slab file cannot describe.
#[derive(Clone, Copy, PartialEq)]
pub enum Doubt {
    Head,
    Raking,
    Lintel,
    BeamOpening,
}

/// A column, wall or beam near a floor.
pub struct Support<'a> {
    pub element: &'a Element,
    pub area: Area,
    /// A beam's overall depth, or the height of a column or a wall.
    pub depth: f64,
    /// The height of the column above, or zero.
    pub above: f64,
    pub contact: Contact,
    pub doubt: Option<Doubt>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Contact {
    Carries,
    /// It stops short of the soffit, by this many mm.
    Short(f64),
    /// It is an upstand, a kerb or a beam within the slab's depth.
    NotBelow,
    /// It is beyond the slab in plan.
    Outside,
}

/// The underside of part of the floor.
struct Soffit {
    /// `None` for a storey with no slab, whose soffit is everywhere.
    area: Option<Area>,
    /// The same, enlarged to include what stands against its edges.
    reach: Option<Area>,
    level: f64,
    /// The level of the top of the slab there.
    top: f64,
}

impl Soffit {
    fn new(area: Area, level: f64, top: f64) -> Self {
        Self { reach: Some(area.offset(BESIDE)), area: Some(area), level, top }
    }

    /// The level of the section through a body that reaches this soffit from below.
    fn section_level(&self, body: &Body, gap: f64) -> Option<f64> {
        let gap = if self.area.is_some() { gap } else { UNKNOWN_SOFFIT };
        let z = body.top().min(self.level) - CLEARANCE;
        (body.top() >= self.level - gap && body.bottom() < z).then_some(z)
    }

    /// How much of a section is under it or against it, in mm².
    fn overlap(&self, section: &Area) -> f64 {
        self.reach.as_ref().map_or(section.size(), |reach| section.common(reach).size())
    }
}

/// The columns, walls and beams of the whole building, indexed in plan.
pub struct Framing<'a> {
    elements: Vec<&'a Element>,
    index: SpatialIndex,
}

impl<'a> Framing<'a> {
    pub fn new(elements: &'a [Element]) -> Self {
        let elements: Vec<&Element> = elements.iter().filter(|it| it.role != Role::Slab).collect();
        Self { index: SpatialIndex::of_boxes(elements.iter().map(|it| it.body.bounds())), elements }
    }

    fn at(&self, p: Point) -> impl Iterator<Item = &'a Element> + '_ {
        self.index.within(p, p).into_iter().map(|i| self.elements[i])
    }

    /// The element of the same kind that one stands on, where a column or a wall is made in lifts.
    fn below(&self, element: &Element, p: Point) -> Option<&'a Element> {
        let bottom = element.body.bottom();
        self.at(p).find(|other| {
            let body = &other.body;
            other.role == element.role
                && body.bottom() < bottom - CONTACT
                && body.top() >= bottom - BEARING
                && body.section(body.top().min(bottom) - CLEARANCE).distance_to(p) <= BESIDE
        })
    }
}

/// Finds the supports of one level.
pub struct Finder<'a, 'b> {
    framing: &'b Framing<'a>,
    levels: &'b [Level<'a>],
    level: &'b Level<'a>,
    slab: Vec<Soffit>,
    beams: Vec<Soffit>,
}

/// The length of an area along a direction.
fn length_along(area: &Area, direction: Point) -> f64 {
    let (start, end) = geometry::extent(area.points(), direction);
    (end - start).max(0.0)
}

impl<'a, 'b> Finder<'a, 'b> {
    pub fn new(framing: &'b Framing<'a>, levels: &'b [Level<'a>], level: &'b Level<'a>) -> Self {
        let prisms = level.deck.prisms.iter();
        let mut slab: Vec<Soffit> =
            prisms.map(|it| Soffit::new(it.area.clone(), it.bottom, it.top)).collect();
        if slab.is_empty() {
            slab.push(Soffit { area: None, reach: None, level: level.top, top: level.top });
        }
        Self { framing, levels, level, slab, beams: Vec::new() }
    }

    /// Every column, wall and beam that is under the floor or in it.
    pub fn supports(mut self) -> Vec<Support<'a>> {
        let lowest = self.slab.iter().map(|soffit| soffit.level).fold(f64::INFINITY, f64::min);
        let floor_below =
            self.level.floor_below(self.levels).map_or(lowest - 3000.0, |floor| floor.top);
        let reach = (lowest - HEAD).min((lowest + 3.0 * floor_below) / 4.0);
        let near = self.framing.elements.iter().copied().filter(|element| {
            // Columns and walls that stand on the floor belong to the next one, but an upstand beam does not.
            let highest =
                self.level.slab_top() + if element.role == Role::Beam { CONTACT } else { -CONTACT };
            element.body.top() > reach && element.body.bottom() < highest
        });
        let (beams, upright): (Vec<_>, Vec<_>) =
            near.partition(|element| element.role == Role::Beam);
        let mut found: Vec<Support> = beams.into_iter().map(|beam| self.beam(beam)).collect();
        let is_concrete = |beam: &&Support| {
            beam.contact == Contact::Carries && beam.element.material.may_be_concrete()
        };
        let underside = |beam: &Support| {
            Soffit::new(
                beam.area.clone(),
                self.level.slab_top() - beam.depth,
                self.level.slab_top(),
            )
        };
        self.beams = found.iter().filter(is_concrete).map(underside).collect();
        found.extend(upright.into_iter().map(|element| match element.role {
            Role::Column => self.column(element),
            _ => self.wall(element),
        }));
        found
    }

    /// An element that does not carry the floor, with its plan to show.
    fn unused(&self, element: &'a Element) -> Support<'a> {
        let (body, soffit) = (&element.body, self.slab[0].level);
        let top = body.top().min(soffit);
        let sections = [top - CLEARANCE, (body.bottom() + top) / 2.0, body.bottom() + CLEARANCE];
        let area = sections
            .map(|z| body.section(z))
            .into_iter()
            .find(|it| !it.is_empty())
            .unwrap_or_default();
        let contact = match largest(&self.slab, |soffit| soffit.overlap(&area)) {
            Some(over) if over.overlap(&area) == 0.0 => Contact::Outside,
            Some(over) if body.bottom() >= over.level - CONTACT => Contact::NotBelow,
            over => Contact::Short(over.map_or(soffit, |it| it.level) - body.top()),
        };
        let depth = (self.level.slab_top() - body.bottom()).max(0.0);
        Support { element, area, depth, above: 0.0, contact, doubt: None }
    }

    /// The section of a body under the soffit that it meets most, with the level of that section.
    fn seat<'s>(body: &Body, soffits: &'s [Soffit]) -> Option<(Area, f64, &'s Soffit)> {
        let (low, high) = body.bounds();
        let seat = |soffit: &'s Soffit| {
            soffit.reach.as_ref().is_none_or(|reach| reach.is_near((low, high))).then_some(())?;
            let z = soffit.section_level(body, BEARING)?;
            let section = body.section(z);
            Some((soffit.overlap(&section), (section, z, soffit)))
        };
        largest(soffits.iter().filter_map(seat), |seat| seat.0)
            .filter(|seat| seat.0 > 0.0)
            .map(|seat| seat.1)
    }

    /// A beam is as deep as it is all along its length, and as wide as its web.
    fn beam(&self, element: &'a Element) -> Support<'a> {
        let body = &element.body;
        let Some((mut area, z, soffit)) = Self::seat(body, &self.slab) else {
            return self.unused(element);
        };
        let (start, end) = Rectangle::around(&geometry::hull(area.points().collect())).axis();
        let direction = (end - start).normalize();
        let (length, mut bottom, mut doubt) = (length_along(&area, direction), z, None);
        for next in body.levels().into_iter().rev().filter(|&level| level < z) {
            let web = area.common(&body.section((bottom + next) / 2.0));
            if length_along(&web, direction) < 0.9 * length {
                break;
            }
            if web.regions().len() > area.regions().len() {
                doubt = Some(Doubt::BeamOpening);
            } else if bottom - next > BESIDE {
                // A shallower slice is only a chamfer.
                area = web;
            }
            bottom = next;
        }
        if bottom > soffit.level - CONTACT {
            return Support { contact: Contact::NotBelow, ..self.unused(element) };
        }
        Support {
            element,
            area,
            depth: soffit.top - bottom,
            above: 0.0,
            contact: Contact::Carries,
            doubt,
        }
    }

    /// The level at which a column or a wall is next held: its base, or a floor that it passes through.
    fn base(&self, element: &Element, p: Point) -> f64 {
        let is_floor = |other: &&Level| {
            other.top < self.level.top - HEADROOM && other.deck.plan.outlines_reach(p, 400.0)
        };
        let floor =
            self.levels.iter().rev().find(is_floor).map_or(f64::NEG_INFINITY, Level::slab_top);
        let mut lowest = element;
        while let Some(next) = (lowest.body.bottom() > floor + BEARING)
            .then(|| self.framing.below(lowest, p))
            .flatten()
        {
            lowest = next;
        }
        lowest.body.bottom().max(floor)
    }

    fn standing(&self, element: &'a Element, area: Area, soffit: &Soffit) -> Support<'a> {
        let base = self.base(element, area.inner_point());
        let contact =
            if base < soffit.level - SHORTEST { Contact::Carries } else { Contact::NotBelow };
        Support { element, area, depth: soffit.top - base, above: 0.0, contact, doubt: None }
    }

    /// The height of the concrete column that stands on a point of the floor, or zero.
    fn height_above(&self, p: Point) -> f64 {
        let top = self.level.top;
        let stands_here = |other: &&Element| {
            let body = &other.body;
            other.role == Role::Column
                && other.material.may_be_concrete()
                && !other.is_pinned
                && body.bottom() < top + UNKNOWN_SOFFIT
                && body.top() > top + HEADROOM
                && body.section(body.bottom().max(top) + CLEARANCE).distance_to(p) == 0.0
        };
        let Some(head) = self.framing.at(p).find(stands_here).map(|above| above.body.top()) else {
            return 0.0;
        };
        let is_floor =
            |other: &&Level| other.top > top + HEADROOM && other.deck.plan.outlines_reach(p, 400.0);
        let next = self.levels.iter().find(is_floor).map(Level::slab_top);
        next.filter(|&next| next < head + HEADROOM).unwrap_or(head) - self.level.slab_top()
    }

    /// A head counts only within 45° of the shaft below it (ACI 318-19, 8.4.1.4).
    fn column(&self, element: &'a Element) -> Support<'a> {
        let seat = Self::seat(&element.body, &self.slab)
            .or_else(|| Self::seat(&element.body, &self.beams));
        let Some((mut area, z, soffit)) = seat else { return self.unused(element) };
        let (centre, mut doubt) = (area.inner_point(), None);
        let lifts = [Some(element), self.framing.below(element, centre)];
        for body in lifts.iter().flatten().map(|lift| &lift.body) {
            for level in body.levels().into_iter().filter(|level| (z - HEAD..z).contains(level)) {
                let shaft = body.section(level - CLEARANCE);
                if !shaft.is_empty() && shaft.size() < 0.8 * area.size() {
                    let within_cone = area.common(&shaft.offset(z + CLEARANCE - level));
                    area = if within_cone.size() < 0.98 * area.size() { within_cone } else { area };
                    doubt = Some(Doubt::Head);
                }
            }
        }
        let drop = HEAD.min(z - element.body.bottom() - CLEARANCE);
        let lower = element.body.section(z - drop);
        if doubt.is_none()
            && !lower.is_empty()
            && (lower.centre() - area.centre()).norm() > 0.05 * drop.max(HEAD)
        {
            doubt = Some(Doubt::Raking);
        }
        if area.is_empty() {
            return self.unused(element);
        }
        let above = self.height_above(area.centre());
        Support { above, doubt, ..self.standing(element, area, soffit) }
    }

    /// A wall may meet several soffits, and carries the floor only along those that it touches.
    fn wall(&self, element: &'a Element) -> Support<'a> {
        let (body, bounds) = (&element.body, element.body.bounds());
        let is_near =
            |soffit: &&Soffit| soffit.reach.as_ref().is_none_or(|reach| reach.is_near(bounds));
        let section = |soffit: &Soffit| {
            let z = soffit.section_level(body, CONTACT)?;
            let lower = (z - SHALLOWEST_LINTEL).max(body.bottom() + CLEARANCE);
            Some(body.section(z).common(&body.section(lower))).filter(|it| soffit.overlap(it) > 0.0)
        };
        let (mut parts, mut touched) = (Vec::new(), None);
        let slab: Vec<&Soffit> = self.slab.iter().filter(is_near).collect();
        for &soffit in &slab {
            let Some(section) = section(soffit) else { continue };
            let elsewhere = slab.iter().filter(|other| other.level != soffit.level);
            parts.push(
                section.without(&Area::union(elsewhere.filter_map(|other| other.area.as_ref()))),
            );
            touched.get_or_insert(soffit);
        }
        for soffit in self.beams.iter().filter(is_near) {
            let Some((section, beam)) = section(soffit).zip(soffit.area.as_ref()) else { continue };
            // The margin keeps the whole thickness of a wall that is wider than its beam.
            let under = section.common(&beam.offset(4.0 * BESIDE));
            if section.common(beam).size() > 0.25 * section.size() {
                parts.push(under);
                touched.get_or_insert(soffit);
            }
        }
        let area = Area::union(&parts);
        let Some(soffit) = touched.filter(|_| !area.is_empty()) else {
            return self.unused(element);
        };
        let middle =
            (body.bottom().max(soffit.level - 2.0 * HEAD) + body.top().min(soffit.level)) / 2.0;
        let openings = area.without(&body.section(middle));
        let is_wide =
            |opening: &Vec<Vec<Point>>| Rectangle::around(&opening[0]).size.max() > WIDEST_DOOR;
        let has_lintel = !body.voids.is_empty() && openings.regions().iter().any(is_wide);
        Support {
            doubt: has_lintel.then_some(Doubt::Lintel),
            ..self.standing(element, area, soffit)
        }
    }
}

/// The concrete of beams and columns that is in the slab's own depth, where the slab is modelled as
/// panels that stop at their faces.
pub fn infill(level: &Level, supports: &[Support]) -> Area {
    let Some(main) = level.deck.prisms.first() else { return Area::default() };
    let (mut plan, mut added) = (level.deck.plan.clone(), Vec::new());
    for role in [Role::Beam, Role::Column] {
        let (touching, panels) = (plan.offset(2.0 * CONTACT), plan.regions().len());
        let is_concrete =
            |it: &&Support| it.element.role == role && it.element.material.may_be_concrete();
        for support in supports.iter().filter(is_concrete) {
            let section = support.element.body.section((main.bottom + main.top) / 2.0);
            let (against, within) = (section.common(&touching), section.common(&plan).size());
            // It must meet the slab along a side, and not only at one end.
            let is_beside = within < 0.05 * section.size()
                && against.size() > 0.4 * CONTACT * section.perimeter();
            let joins_panels = panels > 1 && role == Role::Beam && against.regions().len() > 1;
            if is_beside || joins_panels {
                added.push(section);
            }
        }
        plan = Area::union([&level.deck.plan].into_iter().chain(&added));
    }
    Area::union(&added)
}
