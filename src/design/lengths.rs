//! Lengthens added bars to what the code asks of all the bars in a strip, whatever they were added for.

use super::arrangement::{Arrangement, Zone};
use super::zones::BarAxes;
use crate::checks::survey::LeastLength;

/// Half of a lap, over the development length: ACI 318, 25.5.2.1, Class B.
const HALF_LAP: f64 = 0.65;

/// Whether two zones are the same bars in the same band, and meet end to end.
fn is_one_set(a: &Zone, b: &Zone) -> bool {
    let is_in_line =
        (a.rect.low.y - b.rect.low.y).abs() + (a.rect.high.y - b.rect.high.y).abs() < 1.0;
    a.bars == b.bars && is_in_line && a.rect.touches(b.rect) && !a.anchored.touches(b.anchored)
}

impl BarAxes<'_> {
    pub fn lengthen(&self, arrangement: &mut Arrangement, lengths: &[LeastLength]) {
        let slack = self.h / 2.0;
        for least in lengths.iter().filter(|least| least.way == self.way) {
            let (area, to) = (self.around(&least.area), self.local(least.to).x);
            for Zone { anchored, rect, bars, .. } in &mut arrangement.zones {
                let overlap = anchored.high.inf(&area.high) - anchored.low.sup(&area.low);
                if overlap.x > -slack && overlap.y > slack {
                    let lap = if least.is_lapped {
                        HALF_LAP * self.development(bars.diameter, *anchored)
                    } else {
                        0.0
                    };
                    let end = (to + lap.copysign(to - area.centre().x))
                        .clamp(self.bounds.low.x, self.bounds.high.x);
                    (rect.low.x, rect.high.x) = (rect.low.x.min(end), rect.high.x.max(end));
                }
            }
        }
        if lengths.iter().any(|least| least.way == self.way && least.is_lapped) {
            join_lapped(&mut arrangement.zones);
        }
    }
}

/// Makes like bars that lap each other continuous.
fn join_lapped(zones: &mut Vec<Zone>) {
    let pair = |zones: &[Zone]| {
        let pairs = (1..zones.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        pairs.into_iter().find(|&(i, j)| is_one_set(&zones[i], &zones[j]))
    };
    while let Some((i, j)) = pair(zones) {
        let (other, own) = (zones.remove(j), &mut zones[i]);
        own.anchored = own.anchored.union(other.anchored);
        own.rect = own.rect.union(other.rect);
        own.required_area = own.required_area.max(other.required_area);
    }
}
