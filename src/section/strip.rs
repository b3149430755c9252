//! Elastic properties of a strip of unit width.

use crate::base::numeric::{largest, root};

/// A layer of bars.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bars {
    /// mm²/mm.
    pub area: f64,
    /// From the compression face.
    pub depth: f64,
    pub diameter: Option<f64>,
    /// Whether the layer belongs to the tension face.
    pub own: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Strip {
    pub h: f64,
    pub bars: Vec<Bars>,
    pub flange: Option<Flange>,
}

/// The slab that acts with a beam.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Flange {
    /// The flange's width outside the web, over the width of the web.
    pub width: f64,
    pub depth: f64,
    /// Whether it lies at the compression face.
    pub is_compressed: bool,
}

/// A transformed section, with its steel replaced by equivalent concrete.
#[derive(Debug, Clone, Copy)]
pub struct Transformed {
    /// Depth of the neutral axis.
    pub x: f64,
    /// Second moment of area, mm⁴/mm.
    pub i: f64,
}

impl Strip {
    pub fn upside_down(&self) -> Self {
        let turn = |bars: &Bars| Bars { depth: self.h - bars.depth, own: !bars.own, ..*bars };
        let flange =
            self.flange.map(|flange| Flange { is_compressed: !flange.is_compressed, ..flange });
        Self { h: self.h, bars: self.bars.iter().map(turn).collect(), flange }
    }

    /// The concrete above a depth, as rectangles: each a width, and the depths of its top and bottom.
    pub fn concrete_above(&self, x: f64) -> impl Iterator<Item = (f64, f64, f64)> {
        let flange = self.flange.map(|Flange { width, depth, is_compressed }| {
            if is_compressed { (width, 0.0, depth) } else { (width, self.h - depth, self.h) }
        });
        let all = std::iter::once((1.0, 0.0, self.h)).chain(flange);
        all.map(move |(width, top, bottom)| (width, top.min(x), bottom.min(x)))
    }

    /// The integral of (`about` − depth) to a power, over the concrete above the depth `x`.
    fn concrete_moment(&self, x: f64, about: f64, power: i32) -> f64 {
        let part = |(width, top, bottom): (f64, f64, f64)| {
            width * ((about - top).powi(power + 1) - (about - bottom).powi(power + 1))
        };
        self.concrete_above(x).map(part).sum::<f64>() / f64::from(power + 1)
    }

    pub fn concrete_area(&self) -> f64 {
        self.concrete_moment(self.h, 0.0, 0)
    }

    /// The layers of the tension face.
    pub fn own_bars(&self) -> impl Iterator<Item = &Bars> + Clone {
        self.bars.iter().filter(|bars| bars.own)
    }

    /// The steel area of the tension face.
    pub fn area(&self) -> f64 {
        self.own_bars().map(|bars| bars.area).sum::<f64>() + 0.0
    }

    /// The depth to the centroid of the tension face's steel, if it has any.
    pub fn effective_depth(&self) -> Option<f64> {
        let moment: f64 = self.own_bars().map(|bars| bars.area * bars.depth).sum();
        (moment > 0.0).then(|| moment / self.area())
    }

    /// The depth of the layer that strains most.
    pub fn outermost(&self) -> Option<f64> {
        largest(self.bars.iter().map(|bars| bars.depth), |depth| *depth)
    }

    /// The steel's first moment of area about a depth.
    pub fn first_moment(&self, x: f64) -> f64 {
        self.bars.iter().map(|bars| bars.area * (bars.depth - x)).sum()
    }

    fn second_moment(&self, x: f64) -> f64 {
        self.bars.iter().map(|bars| bars.area * (bars.depth - x).powi(2)).sum()
    }

    pub fn gross(&self) -> Transformed {
        let x = -self.concrete_moment(self.h, 0.0, 1) / self.concrete_area();
        Transformed { x, i: self.concrete_moment(self.h, x, 2) }
    }

    /// With modular ratio `n`, less the concrete that the bars displace.
    pub fn uncracked(&self, n: f64) -> Transformed {
        let (gross, extra) = (self.gross(), (n - 1.0).max(0.0));
        let steel: f64 = self.bars.iter().map(|bars| bars.area).sum();
        let shift = extra * self.first_moment(gross.x) / (self.concrete_area() + extra * steel);
        let x = gross.x + shift;
        Transformed {
            x,
            i: gross.i + self.concrete_area() * shift * shift + extra * self.second_moment(x),
        }
    }

    /// With modular ratio `n` on every layer, and no concrete in tension.
    pub fn cracked(&self, n: f64) -> Transformed {
        let x = root(0.0, self.h, |x| self.concrete_moment(x, x, 1) - n * self.first_moment(x));
        Transformed { x, i: self.concrete_moment(x, x, 2) + n * self.second_moment(x) }
    }

    /// The moment that brings the tension face of a section to the stress `ft`.
    pub fn cracking_moment(&self, section: Transformed, ft: f64) -> f64 {
        ft * section.i / (self.h - section.x)
    }

    /// The neutral axis and moment when the compression face reaches the strain `ecu`, under a
    /// stress block of `stress` over the share `beta` of the compressed depth.
    pub fn stress_block(
        &self,
        stress: f64,
        beta: f64,
        ecu: f64,
        steel: impl Fn(f64) -> f64,
    ) -> (f64, f64) {
        let force = |bars: &Bars, x: f64| bars.area * steel(ecu * (bars.depth - x) / x);
        let tension = |x: f64| self.bars.iter().map(|bars| force(bars, x)).sum::<f64>();
        let x = root(0.0, self.h, |x| stress * self.concrete_moment(beta * x, 0.0, 0) - tension(x));
        let of_bars: f64 = self.bars.iter().map(|bars| force(bars, x) * bars.depth).sum();
        (x, of_bars + stress * self.concrete_moment(beta * x, 0.0, 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::assert_near;
    use crate::base::units::{FOOT, INCH, KIP, PSI, YEAR};
    use crate::codes::aci318::{e_c, f_r, lambda_delta, xi};

    #[test]
    fn the_terms_of_example_6_1_of_mccormac_and_brown() {
        let b = 12.0 * INCH;
        let bars =
            Bars { area: 3.0 * INCH * INCH / b, depth: 17.0 * INCH, diameter: None, own: true };
        let strip = Strip { h: 20.0 * INCH, bars: vec![bars], flange: None };
        let cracked = strip.cracked(9.0);
        assert_near(e_c(3000.0 * PSI) / PSI, 3.122e6, 0.01);
        assert_near(strip.gross().i * b / INCH.powi(4), 8000.0, 1e-9);
        assert_near(
            strip.cracking_moment(strip.gross(), f_r(3000.0 * PSI)) * b / (KIP * FOOT),
            27.4,
            0.01,
        );
        assert_near(cracked.x / INCH, 6.78, 0.001);
        assert_near(cracked.i * b / INCH.powi(4), 4067.0, 0.001);
        assert_near(lambda_delta(xi(50.0 * YEAR), 0.0), 2.0, 1e-9);
        assert_near(lambda_delta(xi(3.0 * YEAR), 0.0), 1.8, 1e-9);
    }
}
