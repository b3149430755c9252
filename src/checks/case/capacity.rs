//! What the bars across each design section provide.

use crate::analysis::Floor;
use crate::base::geometry::Segment;
use crate::base::units::Kind;
use crate::base::{Face, Figure, Way};
use crate::floor::members::bars::BarStack;
use crate::floor::sections::Sections;
use crate::floor::thresholds::{DEPTH, DEVELOPED};
use crate::section::{self, Section, Strip};
use crate::standards::basis::Basis;
use crate::standards::{DesignCode, Flexure, LongTermMethod, Working};
use std::collections::HashMap;

/// The bars of a face, as one size at one spacing.
#[derive(Debug, Clone, Copy)]
pub struct BarLayout {
    /// The equivalent diameter of bars of mixed sizes: EN 1992-1-1 Eq. (7.12).
    pub diameter: f64,
    pub spacing: f64,
    pub cover: f64,
}

/// What a unit width of slab, or of a beam's web, resists with one face in tension along one direction.
#[derive(Debug, Clone)]
pub struct Capacity {
    pub h: f64,
    /// Zero for a bare face.
    pub area: f64,
    pub d: f64,
    /// `None` for a bare face, or if a layer gives no bar size.
    pub layout: Option<BarLayout>,
    /// With the whole area of its bars.
    pub whole: Strip,
    /// With only the steel that is developed.
    pub anchored: Strip,
    /// By the bars of the tension face.
    pub flexure: Flexure,
    /// That, or what the bars of the other face resist at their small depth if it is more.
    pub resistance: f64,
    /// Of the gross section.
    pub cracking_moment: f64,
    /// The moment at which the cracked analysis starts to open cracks.
    pub softening_moment: f64,
    /// The neutral axis of the cracked section in service.
    pub x: f64,
    /// The stress in the outermost bars for a unit moment, uncracked and cracked.
    pub steel_stress: [f64; 2],
    /// The same for the concrete's compressed face, short term.
    pub concrete_stress: [f64; 2],
}

/// The moment that a slab resists with the bars of its compression face alone, in tension.
fn by_other_face(strip: &Strip, basis: &Basis) -> f64 {
    let others = strip.bars.iter().filter(|bars| !bars.own);
    let bars = others.map(|bars| section::Bars { own: true, ..*bars }).collect();
    let strip = Strip { bars, ..strip.clone() };
    match strip.area() {
        0.0 => 0.0,
        _ => basis.design.flexure(&strip, &mut Working::default()).resistance,
    }
}

impl Capacity {
    pub fn new(whole: &Strip, anchored: Strip, basis: &Basis) -> Self {
        let (h, area, ft) = (whole.h, whole.area(), basis.rules.materials.concrete.ft);
        let fresh = basis.materials.modular_ratio();
        let is_crept = basis.design.long_term() == LongTermMethod::Crept;
        let ratio = basis.materials.crept(if is_crept { basis.creep } else { 0.0 }).modular_ratio();
        let states = |ratio: f64| {
            [whole.uncracked(ratio), if area > 0.0 { whole.cracked(ratio) } else { whole.gross() }]
        };
        let (crept, outermost) = (states(ratio), whole.outermost().filter(|_| area > 0.0));
        let flexure = match anchored.area() {
            0.0 => Flexure { is_ductile: true, ..Flexure::default() },
            _ => basis.design.flexure(&anchored, &mut Working::default()),
        };
        Self {
            resistance: flexure.resistance.max(by_other_face(&anchored, basis)),
            h,
            area,
            d: whole.effective_depth().unwrap_or(DEPTH * h),
            layout: layout(whole),
            whole: whole.clone(),
            anchored,
            flexure,
            cracking_moment: whole.cracking_moment(whole.gross(), ft),
            softening_moment: whole
                .cracking_moment(basis.rules.uncracked(whole, &basis.materials), ft)
                * basis.rules.onset_share(),
            x: crept[1].x,
            steel_stress: crept
                .map(|state| outermost.map_or(0.0, |d| ratio * (d - state.x) / state.i)),
            concrete_stress: states(fresh).map(|state| state.x / state.i),
        }
    }

    pub fn is_bare(&self) -> bool {
        self.area == 0.0
    }

    /// The code's least main steel, for the depth that counts in bending.
    pub fn least_steel(&self, code: &dyn DesignCode, working: &mut Working) -> f64 {
        code.least_steel(self.anchored.h, self.d - (self.h - self.anchored.h), working)
    }

    /// The steel that a moment needs at this depth.
    pub fn required(&self, basis: &Basis, moment: f64) -> f64 {
        let d = self.anchored.effective_depth().map_or(self.d, |d| d.min(self.d));
        let mut area = moment / (basis.materials.steel.fy * d);
        for _ in (0..8).take_while(|_| moment > 0.0) {
            let bars = vec![section::Bars { area, depth: d, diameter: None, own: true }];
            let strip = Strip { bars, ..self.anchored.clone() };
            area = (area * moment
                / basis.design.flexure(&strip, &mut Working::default()).resistance)
                .min(0.1 * self.h);
        }
        area.max(0.0)
    }
}

fn layout(strip: &Strip) -> Option<BarLayout> {
    let (mut count, mut squares, mut girth, mut cover) = (0.0, 0.0, 0.0, 0.0f64);
    for bars in strip.own_bars() {
        let diameter = bars.diameter?;
        let per_width = bars.area / crate::base::units::bar_area(diameter);
        (count, girth, squares) = (
            count + per_width,
            girth + per_width * diameter,
            squares + per_width * diameter * diameter,
        );
        cover += (strip.h - bars.depth - diameter / 2.0) * bars.area / strip.area();
    }
    (count > 0.0).then(|| BarLayout { diameter: squares / girth, spacing: 1.0 / count, cover })
}

/// What every section resists. Each distinct stack of bars is worked out once.
pub struct Capacities {
    stacks: Vec<[Capacity; 4]>,
    bending: Vec<Vec<(f64, usize)>>,
    shear: Vec<Vec<(f64, usize)>>,
}

/// One section, as pieces side by side. Each is a width, and an index into the distinct stacks of bars.
#[derive(Clone, Copy)]
pub struct SectionCapacity<'a> {
    stacks: &'a [[Capacity; 4]],
    pieces: &'a [(f64, usize)],
}

impl Capacities {
    pub fn new(floor: &Floor, sections: &Sections) -> Self {
        let bars = &floor.structure.bars;
        let lines = sections
            .bending
            .iter()
            .map(|section| section.line)
            .chain(sections.shear.iter().map(|section| section.line));
        let found = crate::base::parallel::map(&lines.collect::<Vec<Segment>>(), |&line| {
            let stack =
                |(a, b): Segment| ((b - a).norm(), floor.structure.bending_stack((a + b) / 2.0));
            bars.pieces(line).into_iter().map(stack).collect::<Vec<_>>()
        });
        let (mut numbers, mut stacks) = (HashMap::<BarStack, usize>::new(), Vec::new());
        let mut number = |(width, stack): (f64, BarStack)| {
            let new = |stack: &BarStack| {
                stacks.push(stack.clone());
                stacks.len() - 1
            };
            (width, *numbers.entry(stack).or_insert_with_key(new))
        };
        let mut bending: Vec<Vec<_>> =
            found.into_iter().map(|pieces| pieces.into_iter().map(&mut number).collect()).collect();
        let shear = bending.split_off(sections.bending.len());
        let stacks = crate::base::parallel::map(&stacks, |stack| {
            Capacity::of_slab(bars.sections(stack), &floor.basis)
        });
        Self { stacks, bending, shear }
    }

    pub fn bending(&self, section: usize) -> SectionCapacity<'_> {
        SectionCapacity::new(&self.stacks, &self.bending[section])
    }

    pub fn shear(&self, section: usize) -> SectionCapacity<'_> {
        SectionCapacity::new(&self.stacks, &self.shear[section])
    }
}

impl Capacity {
    /// A slab's four ways of bending, from its sections with all of its bars and with those that are developed.
    pub fn of_slab([whole, anchored]: [Section; 2], basis: &Basis) -> [Self; 4] {
        std::array::from_fn(|way| Self::new(&whole.strip(way), anchored.strip(way), basis))
    }
}

impl<'a> SectionCapacity<'a> {
    pub fn new(stacks: &'a [[Capacity; 4]], pieces: &'a [(f64, usize)]) -> Self {
        Self { stacks, pieces }
    }

    pub fn width(self) -> f64 {
        self.pieces.iter().map(|&(width, _)| width).sum()
    }

    /// Whether a face's bars stop so near that they are short of their full strength.
    pub fn is_undeveloped(self, way: Way) -> bool {
        self.total(way, |c| c.anchored.area() - DEVELOPED * c.area) < 0.0
    }

    /// Each piece's width, and its capacity in all four ways.
    pub fn stacks(self) -> impl Iterator<Item = (f64, &'a [Capacity; 4])> + Clone {
        self.pieces.iter().map(move |&(width, stack)| (width, &self.stacks[stack]))
    }

    pub fn pieces(self, way: Way) -> impl Iterator<Item = (f64, &'a Capacity)> + Clone {
        self.stacks().map(move |(width, all)| (width, &all[way.index()]))
    }

    /// The total across the section of something that is given for a unit width.
    pub fn total(self, way: Way, value: impl Fn(&Capacity) -> f64) -> f64 {
        self.pieces(way).map(|(width, capacity)| width * value(capacity)).sum()
    }

    pub fn is_bare(self, way: Way) -> bool {
        self.pieces(way).all(|piece| piece.1.is_bare())
    }

    /// The piece with the most steel or, if there is none, the widest.
    pub fn main_piece(self, way: Way) -> &'a Capacity {
        let main_piece = crate::base::numeric::largest(self.pieces(way), |(width, capacity)| {
            width * (capacity.area + 1e-9)
        });
        main_piece.map_or(&self.stacks[0][way.index()], |piece| piece.1)
    }

    /// A hogging section through a drop as one: all its top bars act with a stress block in the drop's soffit.
    /// Returns the drop's width, and the strip for a unit of that width.
    fn through_drop(self, way: Way) -> Option<(f64, Strip)> {
        let h = self.pieces(way).map(|(_, piece)| piece.anchored.h).fold(0.0, f64::max);
        let deep_width = self.total(way, |piece| f64::from(piece.anchored.h == h));
        (way.face == Face::Top && deep_width < self.width() - 1.0).then_some(())?;
        let bars = self.pieces(way).flat_map(|(width, piece)| {
            piece.anchored.own_bars().map(move |bars| section::Bars {
                area: bars.area * width / deep_width,
                depth: bars.depth + h - piece.anchored.h,
                ..*bars
            })
        });
        Some((deep_width, Strip { h, bars: bars.collect(), flange: None }))
    }

    /// The total moment that the bars resist, with no concrete in tension.
    pub fn resistance(self, basis: &Basis, way: Way) -> f64 {
        self.as_one_section(basis, way)
            .map_or_else(|| self.total(way, |c| c.resistance), |found| found.0)
    }

    /// The resistance of [`Self::through_drop`] with its width and strip, if it is ductile and more than that of
    /// the pieces.
    fn as_one_section(self, basis: &Basis, way: Way) -> Option<(f64, f64, Strip)> {
        let (width, strip) = self.through_drop(way)?;
        let flexure = basis.design.flexure(&strip, &mut Working::default());
        let resistance = width * flexure.resistance;
        (flexure.is_ductile && resistance > self.total(way, |c| c.resistance))
            .then_some((resistance, width, strip))
    }

    /// The steel that a total moment needs across the section.
    pub fn required(self, basis: &Basis, way: Way, moment: f64) -> f64 {
        let width = self.width();
        width * self.main_piece(way).required(basis, moment / width)
    }

    /// The bars' resistance as a sum of widths times their resistances, if that has only a few terms.
    pub fn sum_formula(self, way: Way) -> String {
        const MOST_TERMS: usize = 4;
        let mut parts: Vec<(f64, f64)> = Vec::new();
        for (width, capacity) in self.pieces(way) {
            let resistance = capacity.flexure.resistance;
            match parts.iter_mut().find(|part| (part.1 - resistance).abs() <= 1e-4 * resistance) {
                Some(part) => part.0 += width,
                None => parts.push((width, resistance)),
            }
        }
        if parts.len() > MOST_TERMS {
            return format!(
                "summed across the section, whose bars differ in {} parts",
                parts.len()
            );
        }
        let term = |&(width, resistance): &(f64, f64)| {
            format!("{} × {}", Kind::Span.quoted(width), Kind::MomentPerWidth.quoted(resistance))
        };
        format!("across the section: {}", parts.iter().map(term).collect::<Vec<_>>().join(" + "))
    }

    /// How the bars' resistance is found.
    pub fn working(self, basis: &Basis, way: Way) -> Vec<Figure> {
        let (whole, anchored) =
            (self.total(way, |c| c.area), self.total(way, |c| c.anchored.area()));
        let share = if anchored < 0.999 * whole {
            format!("developed here, of {}", Kind::Area.quoted(whole))
        } else {
            String::new()
        };
        let mut working = Working::kept();
        working.line(|| Figure::new("Steel across the section", share, Kind::Area, anchored));
        let main_piece = self.main_piece(way);
        if let Some((_, width, strip)) = self.as_one_section(basis, way) {
            let how = "all the strip's bars act with the drop, so what follows is for a unit of its width";
            working.line(|| Figure::new("Width of the drop", how, Kind::Span, width));
            basis.design.flexure(&strip, &mut working);
        } else if main_piece.anchored.area() > 0.0 {
            basis.design.flexure(&main_piece.anchored, &mut working);
        }
        working.lines()
    }
}
