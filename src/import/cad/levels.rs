//! Separates the storeys of a drawing in which they are stacked in z.

use crate::base::Diagnostic;
use crate::base::geometry::{Point, bounds};
use crate::base::numeric::{smallest, sorted};
use crate::import::MOST_POINTS;
use crate::import::sheet::{LeftOut, Role, RoleHint, Sheet, Stroke, too_large};

/// In mm: lines that are closer than this in z belong to one storey.
const HEADROOM: f64 = 1500.0;
/// In mm: a wall or a column that ends this far below a slab's lines still reaches the slab.
const SLAB_DEPTH: f64 = 600.0;
const MOST_LEVELS: usize = 300;

fn is_support(stroke: &Stroke) -> bool {
    matches!(stroke.role_hint, RoleHint::Is(Role::Column | Role::Wall))
}

fn bounding_box(strokes: &[&Stroke]) -> (Point, Point) {
    bounds(strokes.iter().flat_map(|stroke| stroke.points.iter().copied()))
}

/// The strokes that show where the floors are: the slabs, or else shapes that could be slabs, or else
/// the supports.
fn markers(sheet: &Sheet) -> Vec<&Stroke> {
    let all = |is_so: &dyn Fn(&Stroke) -> bool| {
        sheet.strokes.iter().filter(|it| is_so(it)).collect::<Vec<_>>()
    };
    let supports = all(&is_support);
    let (low, high) = bounding_box(&supports);
    let is_large = |stroke: &Stroke| {
        let own = bounding_box(&[stroke]);
        stroke.is_closed
            && stroke.role_hint.is_vague()
            && (own.1 - own.0).product() > (high - low).product() / 2.0
    };
    let slabs = all(&|it| it.role_hint == RoleHint::Is(Role::Slab));
    let candidates = [slabs, all(&|it| it.role_hint == RoleHint::Outline), all(&is_large)];
    candidates.into_iter().find(|found| !found.is_empty()).unwrap_or(supports)
}

/// The levels of the floors, from the lowest, in the drawing's unit. Floors that lie side by side on
/// the sheet have one level, whatever their z.
fn floor_levels(sheet: &Sheet, headroom: f64) -> Vec<f64> {
    let markers = sorted(&markers(sheet), |stroke| stroke.top);
    let groups: Vec<&[&Stroke]> =
        markers.chunk_by(|a, b| b.top - a.top < headroom).take(MOST_LEVELS + 1).collect();
    let boxes: Vec<_> = groups.iter().map(|group| bounding_box(group)).collect();
    let size = |(low, high): (Point, Point)| (high - low).sup(&Point::zeros()).product();
    let largest = boxes.iter().copied().map(size).fold(0.0, f64::max);
    // Stray lines at an odd level do not make a storey.
    let floors: Vec<usize> =
        (0..groups.len()).filter(|&i| size(boxes[i]) >= largest / 4.0).collect();
    let overlap =
        |i: usize, j: usize| size((boxes[i].0.sup(&boxes[j].0), boxes[i].1.inf(&boxes[j].1)));
    let is_stacked =
        floors.iter().any(|&i| floors.iter().any(|&j| i < j && overlap(i, j) > largest / 8.0));
    let level = |&i: &usize| groups[i][groups[i].len() / 2].top;
    if is_stacked || floors.len() == 1 { floors.iter().map(level).collect() } else { Vec::new() }
}

struct Stack {
    levels: Vec<f64>,
    /// The mm in the drawing's unit.
    scale: f64,
    /// Supports that have no height are drawn at their feet, and not in the plan of the slab that they carry.
    are_drawn_at_feet: bool,
    /// Some support has a height, and rises to a slab.
    has_risers: bool,
}

impl Stack {
    fn new(sheet: &Sheet, scale: f64) -> Self {
        let levels = floor_levels(sheet, HEADROOM / scale);
        let mut stack = Self { levels, scale, are_drawn_at_feet: false, has_risers: false };
        let supports = || sheet.strokes.iter().filter(|it| is_support(it));
        if let (Some(&lowest), Some(&highest)) = (stack.levels.first(), stack.levels.last()) {
            let flat = || supports().filter(|it| !stack.is_tall(it)).map(|it| it.top * scale);
            stack.are_drawn_at_feet = flat().any(|z| z < lowest * scale - HEADROOM)
                && flat().all(|z| z < highest * scale - HEADROOM);
            stack.has_risers =
                supports().any(|it| stack.levels.iter().any(|&level| stack.rises_to(it, level)));
        }
        stack
    }

    fn is_tall(&self, stroke: &Stroke) -> bool {
        (stroke.top - stroke.bottom) * self.scale > SLAB_DEPTH
    }

    fn rises_to(&self, stroke: &Stroke, level: f64) -> bool {
        let soffit = level - SLAB_DEPTH / self.scale;
        stroke.bottom < soffit && stroke.top >= soffit
    }

    fn belongs(&self, stroke: &Stroke, level: f64) -> bool {
        match is_support(stroke) {
            true if self.is_tall(stroke) && self.has_risers => self.rises_to(stroke, level),
            true if self.are_drawn_at_feet => {
                self.levels.iter().find(|&&above| (above - stroke.top) * self.scale > HEADROOM)
                    == Some(&level)
            }
            _ => smallest(&self.levels, |&other| (other - stroke.top).abs()) == Some(&level),
        }
    }

    fn storey(&self, whole: &Sheet, level: f64) -> Sheet {
        let (own, others): (Vec<&Stroke>, Vec<&Stroke>) =
            whole.strokes.iter().partition(|it| self.belongs(it, level));
        let mut counts = vec![0; whole.layers.len()];
        others.iter().for_each(|stroke| counts[stroke.layer] += 1);
        let elsewhere =
            whole.layers.iter().zip(counts).filter(|layer| layer.1 > 0).map(|(layer, count)| {
                LeftOut { layer: layer.name.clone(), count, reason: "at another level".into() }
            });
        let name = Sheet::name_at(level * self.scale);
        let message = format!(
            "the drawing has lines at several levels, and only those of the floor {} are taken",
            name.to_lowercase()
        );
        let notice = Diagnostic::new(
            "several_levels",
            "storey",
            message,
            "check that this is the storey that you want",
        );
        Sheet {
            name,
            layers: whole.layers.clone(),
            blocks: whole.blocks.clone(),
            strokes: own.into_iter().cloned().collect(),
            unread: whole.unread.iter().cloned().chain(elsewhere).collect(),
            notes: whole.notes.iter().cloned().chain([notice]).collect(),
            bodies: Vec::new(),
        }
    }
}

/// Whether any line is at another level than the first.
pub fn has_depth(sheet: &Sheet) -> bool {
    let first = sheet.strokes.first().map_or(0.0, |stroke| stroke.top);
    sheet.strokes.iter().any(|stroke| stroke.top != first || stroke.bottom != first)
}

/// A sheet for each storey from the lowest, and the index of the lowest that has supports. `scale` is
/// the mm in the drawing's unit.
pub fn storeys(mut sheet: Sheet, scale: f64) -> Result<(Vec<Sheet>, usize), Diagnostic> {
    let stack = Stack::new(&sheet, scale);
    if stack.levels.len() > MOST_LEVELS {
        return Err(too_large("300 levels"));
    }
    let supports = || sheet.strokes.iter().filter(|it| is_support(it));
    let is_one_floor = match stack.levels[..] {
        [] => true,
        [level] => supports().all(|it| stack.belongs(it, level)),
        _ => false,
    };
    if is_one_floor {
        let tops = sorted(&supports().map(|it| it.top * scale).collect::<Vec<_>>(), |&z| z);
        if tops.windows(2).any(|pair| pair[1] - pair[0] > HEADROOM) {
            let message = "the walls and columns are drawn at several levels, and all are taken to carry this floor";
            sheet.notes.push(Diagnostic::new(
                "several_levels",
                "",
                message,
                "ignore any that belong to another storey",
            ));
        }
        return Ok((vec![sheet], 0));
    }
    let (mut sheets, mut points) = (Vec::new(), 0);
    for &level in &stack.levels {
        let storey = stack.storey(&sheet, level);
        points += storey.strokes.iter().map(|stroke| stroke.points.len() + 4).sum::<usize>();
        if points > MOST_POINTS {
            return Err(too_large("12,000,000 points"));
        }
        sheets.push(storey);
    }
    let lowest = sheets.iter().position(|storey| storey.strokes.iter().any(is_support));
    Ok((sheets, lowest.unwrap_or(0)))
}
