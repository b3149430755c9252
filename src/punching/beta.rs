//! β of EN 1992-1-1:2004, 6.4.3: the greatest shear stress on a perimeter over the mean.
//!
//! The standard changes formula where an eccentricity changes sign or vanishes. Each such step is
//! bridged by a straight line, so that β follows the load continuously.

use super::perimeter::{Perimeter, centroid, extent, integral, length, short_of};
use super::{Eccentricity, Joint};
use crate::base::geometry::{Point, left_of};
use crate::base::units::n;
use crate::codes::ec2;

/// Eq. (6.43) holds in full once the lesser eccentricity is this share of the greater.
const BIAXIAL: f64 = 0.1;

pub struct Beta {
    pub value: f64,
    /// The equation that gave it.
    pub source: String,
    /// Whether a test holds that equation to another program.
    pub is_confirmed: bool,
}

impl Beta {
    fn new(value: f64, source: String, is_confirmed: bool) -> Self {
        Self { value, source, is_confirmed }
    }

    /// A share `t` of the way to another.
    fn towards(self, other: Self, t: f64) -> Self {
        match t {
            ..=0.0 => self,
            1.0.. => other,
            _ => {
                let source = format!(
                    "{} of the way from {} by {} to {} by {}",
                    n(t),
                    n(self.value),
                    self.source,
                    n(other.value),
                    other.source
                );
                Self::new(self.value + t * (other.value - self.value), source, false)
            }
        }
    }
}

/// A perimeter with the load's eccentricity from its centroid.
struct Loaded<'a> {
    joint: &'a Joint,
    perimeter: &'a Perimeter,
    middle: Point,
    e: Point,
}

pub fn of(joint: &Joint, perimeter: &Perimeter) -> Beta {
    let (site, middle) = (&joint.site, centroid(&perimeter.pieces));
    let offset = match joint.eccentricity {
        Eccentricity::Beta(beta, basis) => return Beta::new(beta, basis.into(), true),
        Eccentricity::Offset(offset) => Some(offset),
        Eccentricity::None => None,
    };
    let e = offset.map_or(Point::zeros(), |offset| site.centre + offset - middle);
    let loaded = Loaded { joint, perimeter, middle, e };
    if perimeter.edges.is_empty() {
        return loaded.inner();
    }
    // The reduced perimeter is for a column, and not for the slab outside its drop.
    if site.is_drop {
        return loaded.general();
    }
    let (reduced, Some(offset)) = (loaded.reduced(), offset) else { return loaded.reduced() };
    let greatest = |of: &dyn Fn(Point) -> f64| {
        perimeter.edges.iter().map(|&normal| of(normal)).fold(0.0, f64::max)
    };
    // Fig. 6.20 is for a flush column, and would give an overhang no credit.
    let credit = match loaded.general().value < reduced.value {
        true => greatest(&|normal| joint.overhang(normal) / joint.d),
        false => 0.0,
    };
    // It is also for a load that leans inward. Eq. (6.39) has taken over when the load reaches the outer face.
    let outward = greatest(&|normal| 2.0 * offset.dot(&normal) / site.side(normal));
    reduced.towards(loaded.general(), credit.max(outward))
}

impl Loaded<'_> {
    /// The second term of Eq. (6.39), with W1 from Eq. (6.40).
    fn term(&self, along: Point, aspect: f64) -> f64 {
        let pieces = &self.perimeter.pieces;
        let ahead = short_of(pieces, -along, -self.middle.dot(&along));
        let w_1 = 2.0 * integral(&ahead, |p| (p - self.middle).dot(&along));
        ec2::k_moment(aspect) * self.e.dot(&along).abs() * length(pieces) / w_1
    }

    fn terms(&self) -> [f64; 2] {
        let (site, [x, y]) = (&self.joint.site, self.joint.axes(self.perimeter));
        [(x, y), (y, x)]
            .map(|(along, across)| self.term(along, site.side(along) / site.side(across)))
    }

    fn eccentricities(&self) -> [f64; 2] {
        self.joint.axes(self.perimeter).map(|axis| self.e.dot(&axis))
    }

    fn cite(&self, equation: &str) -> String {
        let [x, y] = self.eccentricities().map(n);
        format!("{equation}, with e = {x}, {y}")
    }

    fn general(&self) -> Beta {
        let [x, y] = self.terms();
        let source = self.cite("Eq. 6.39 about both axes of the perimeter's centroid");
        Beta::new(1.0 + x.hypot(y), source, x.hypot(y) < 0.01)
    }

    fn inner(&self) -> Beta {
        let (general, whole) = (self.general(), &self.perimeter.whole);
        if length(&self.perimeter.pieces) < length(whole) - 1e-3 {
            return general;
        }
        if self.joint.is_round() {
            return Beta::new(general.value, self.cite("Eq. 6.42: 1 + 0.6π·e/(D + 4d)"), true);
        }
        let sizes = self.joint.site.axes().map(|along| {
            let (low, high) = extent(whole.iter().map(|piece| piece.0), along);
            high - low
        });
        let ([x, y], e) = (self.terms(), self.eccentricities().map(f64::abs));
        let one = Beta::new(1.0 + x.max(y), self.cite("Eq. 6.39: 1 + k·e·u1/W1"), true);
        let both = Beta::new(ec2::beta_biaxial(e, sizes), self.cite("Eq. 6.43"), true);
        // An eccentricity of rounding errors is none.
        let share = (e[0].min(e[1]) - 1e-6) / (BIAXIAL * e[0].max(e[1]) + 1e-9);
        if both.value > one.value {
            Beta { is_confirmed: true, ..one.towards(both, share) }
        } else {
            one
        }
    }

    /// Fig. 6.20: the legs stop short of each free edge.
    fn reduced(&self) -> Beta {
        let (site, Perimeter { pieces, edges, .. }) = (&self.joint.site, self.perimeter);
        let reduced = edges.iter().fold(pieces.clone(), |pieces, &normal| {
            let (inner, outer) = extent(site.loaded.iter().copied(), normal);
            short_of(&pieces, normal, inner + (1.5 * self.joint.d).min((outer - inner) / 2.0))
        });
        let (u_1, u_star) = (length(pieces), length(&reduced));
        let shown = format!("{}/{}", n(u_1), n(u_star));
        let &[normal] = &edges[..] else {
            return Beta::new(u_1 / u_star, format!("Eq. 6.46: u1/u1* = {shown}"), false);
        };
        let along =
            self.term(left_of(normal), site.side(normal) / site.side(left_of(normal)) / 2.0);
        let source = format!("Eq. 6.44: u1/u1* + k·e·u1/W1 = {shown} + {}", n(along));
        Beta::new(u_1 / u_star + along, source, false)
    }
}
