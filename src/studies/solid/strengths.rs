//! How concrete's strengths change as it cracks and crushes, for both of the models that soften.

use super::lanes::{Lanes, ONE, ZERO, all};
use super::material::Elastic;
use crate::base::numeric::interpolate;
use crate::codes::ec2;
use crate::model::Concrete;

/// Lubliner's surface, from an equal-biaxial strength of 1.16 fc and Kc = 2/3, and the tangent of the
/// dilation angle, 40°: \[Genikomsou 2015\], Eqs. 4.2 and 4.4, and section 4.4.5.
pub const ALPHA: f32 = 0.16 / 1.32;
pub const GAMMA: f32 = 3.0;
pub const DILATION: f32 = 0.839_099_6;
/// The fractions of fc at first yield and after crushing.
const FIRST_YIELD: f32 = 0.4;
const CRUSHED: f32 = 0.2;

/// Tensile stress against crack width, as two straight lines whose area is the fracture energy.
#[derive(Clone, Copy)]
pub struct Softening {
    pub f_t: f32,
    /// Each line's stress at zero width, and its drop per mm of width.
    pub lines: [(f32, f32); 2],
    /// The widths where the lines meet, and where no stress is left.
    pub knee: f32,
    pub end: f32,
}

impl Softening {
    /// The knee is at a share of `f_t`, and the widths are in units of Gf/ft.
    fn new(f_t: f64, g_f: f64, share: f64, [knee, end]: [f64; 2]) -> Self {
        let f_t = f_t.max(0.01);
        let (knee, end) = (knee * g_f / f_t, end * g_f / f_t);
        let tail = share * f_t / (end - knee);
        let lines = [(f_t, (1.0 - share) * f_t / knee), (tail * end, tail)];
        let lines = lines.map(|(start, fall)| (start as f32, fall as f32));
        Self { f_t: f_t as f32, lines, knee: knee as f32, end: end as f32 }
    }

    /// As in \[Genikomsou 2015\]: ft = 0.33√fc, and Gf by its Eq. 4.16, from the Model Code of 1990.
    pub fn of_thesis(given: &Concrete) -> Self {
        let (f_c, aggregate) = (strength(given), given.aggregate.unwrap_or(20.0));
        let base = interpolate(&[(8.0, 0.025), (16.0, 0.03), (32.0, 0.058)], aggregate);
        let g_f = given.gf.unwrap_or(base * ((f_c + 8.0) / 10.0).powf(0.7));
        Self::new(given.ft.unwrap_or(0.33 * f_c.sqrt()), g_f, 1.0 / 3.0, [0.8, 3.6])
    }

    /// Model Code 2010, Eqs. 5.1-3, 5.1-9 and 5.1-10. Its fctm is the Eurocode's.
    pub fn of_model_code(given: &Concrete) -> Self {
        let f_cm = strength(given);
        // The margin of 8 MPa would leave a very weak concrete nothing.
        let f_t = given.ft.unwrap_or(ec2::f_ctm((f_cm - 8.0).max(f_cm / 2.0)));
        Self::new(f_t, given.gf.unwrap_or(0.073 * f_cm.powf(0.18)), 0.2, [1.0, 5.0])
    }

    #[inline(always)]
    pub fn stress(&self, width: Lanes) -> Lanes {
        let [first, second] = self.lines;
        (all(first.0) - width * first.1).fast_max(all(second.0) - width * second.1).fast_max(ZERO)
    }
}

/// Whichever strength is given is taken as the concrete's actual one.
fn strength(given: &Concrete) -> f64 {
    given.fc.or(given.fcm).unwrap_or_default()
}

/// Compression against plastic strain: elastic to 0.4 fc, then Hognestad's parabola.
#[derive(Clone, Copy)]
pub struct Crushing {
    pub elastic: Elastic,
    f_c: f32,
    /// The strain at the top of the parabola, and its elastic part.
    peak: f32,
    recoverable: f32,
    /// One over the length of a band that would dissipate the crushing energy along the parabola.
    per_band: Option<f32>,
}

impl Crushing {
    /// The falling branch is stretched so that a brick of any size dissipates 8.8√fc N/mm
    /// \[Nakamura 2001\].
    pub fn in_bands(given: &Concrete) -> Self {
        let curve = Self::along_member(given);
        let area = curve.f_c * (2.0 * curve.peak / 3.0 + curve.recoverable / 2.0);
        Self { per_band: Some(area / (8.8 * curve.f_c.sqrt())), ..curve }
    }

    /// For a section, whose strains are means along a member, the parabola is followed as it is.
    pub fn along_member(given: &Concrete) -> Self {
        let f_c = strength(given);
        let modulus = given.ec.unwrap_or(5500.0 * f_c.sqrt());
        Self {
            elastic: Elastic::new(modulus, given.poisson.unwrap_or(0.2)),
            f_c: f_c as f32,
            peak: (2.0 * f_c.sqrt() / 5000.0).max(1.2 * f_c / modulus) as f32,
            recoverable: (f_c / modulus) as f32,
            per_band: None,
        }
    }

    /// The strength in a brick of some size, and the strain past the peak over that at the peak.
    #[inline(always)]
    pub fn strength(&self, plastic: Lanes, size: Lanes) -> (Lanes, Lanes) {
        let mut beyond = plastic - (self.peak - self.recoverable);
        let is_past = beyond.simd_gt(ZERO);
        if let Some(per_band) = self.per_band {
            beyond = is_past.select(beyond * size * per_band, beyond);
        }
        // On the parabola σ = fc (1 − u²), so that `beyond` is `peak` u + `recoverable` u².
        let square = beyond * (4.0 * self.recoverable) + self.peak * self.peak;
        let u = (square.fast_max(ZERO).sqrt() - self.peak) * (0.5 / self.recoverable);
        let least = is_past.select(all(CRUSHED), all(FIRST_YIELD));
        ((ONE - u * u).fast_max(least) * self.f_c, u)
    }
}
