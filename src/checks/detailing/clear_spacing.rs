//! The clear gap between the bars of one face.

use crate::base::Figure;
use crate::base::numeric::smallest;
use crate::base::units::{Kind, bar_area};
use crate::checks::case::Case;
use crate::checks::results::{CheckId, CheckResults, Comparison, Finding, Governing, Location};
use crate::section::{Bars, Strip};
use crate::standards::DesignCode;

/// The least clear spacing against that of the most crowded level of a face's bars. Layers at one level
/// are taken to alternate. `None` if no bars give their size.
fn clear_spacing(strip: &Strip, code: &dyn DesignCode) -> Option<Comparison> {
    let layers = || strip.own_bars().filter_map(|bars| Some((bars, bars.diameter?)));
    let at_level = |(bars, diameter): (&Bars, f64)| {
        let (mut count, mut filled) = (0.0, 0.0);
        for (other, size) in layers() {
            if (other.depth - bars.depth).abs() < (size + diameter) / 2.0 {
                count += other.area / bar_area(size);
                filled += other.area / bar_area(size) * size;
            }
        }
        (diameter, (1.0 - filled) / count)
    };
    let (diameter, gap) = smallest(layers().map(at_level), |(diameter, gap)| gap - diameter)?;
    Some(Comparison { demand: code.least_clear_spacing(diameter), limit: gap.max(0.0) })
}

pub fn check(case: &Case, results: &mut CheckResults) {
    let mut governing = Governing::new();
    for (index, section, way) in case.strength_faces() {
        // Where two zones overlap by less than the slab's thickness, the fixer leaves a bar out.
        let pieces = case.capacities.bending(index).pieces(way);
        let wide = pieces.filter(|(width, piece)| *width > piece.h.min(section.width() / 2.0));
        for found in wide.filter_map(|(_, piece)| clear_spacing(&piece.whole, case.code)) {
            if found.excess() > 0.0 {
                let location = Location::Section(section.line);
                results.record(Finding::new(CheckId::ClearSpacing, location, found.utilisation()));
            }
            governing.offer(found.utilisation(), (found, way, section.centre()));
        }
    }
    let Some((Comparison { demand: least, limit: gap }, way, at)) = governing.item() else {
        return;
    };
    let working = vec![
        Figure::new(
            "Least clear spacing",
            "for the bars' size and the aggregate",
            Kind::Length,
            least,
        ),
        Figure::new(
            format!("Clear spacing, {way}"),
            "layers at one depth are taken to alternate",
            Kind::Length,
            gap,
        ),
    ];
    let check = case.new_check(CheckId::ClearSpacing).compare(least, gap, Some(at));
    results.add(check.with_working([], working));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;
    use crate::checks::testing::{BOTTOM_X, TestSection, bars};

    #[test]
    fn two_layers_at_one_level_alternate() {
        let section = TestSection::new("ec2", &[bars("bottom", 150.0), bars("bottom", 150.0)]);
        let strip = &section.capacity().main_piece(BOTTOM_X).whole;
        let found = clear_spacing(strip, &*section.basis.design).unwrap();
        // 20 mm of aggregate and 5 more, against 75 − 12.
        assert_eq!(found.demand, 25.0);
        assert_near(found.limit, 63.0, 1e-9);
    }
}
