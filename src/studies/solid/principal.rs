//! A stress's principal values and directions, without a branch or an iteration.

use super::lanes::{Lanes, ONE, all};
use super::material::{Tensor, cosine, determinant, join, split};

/// The principal value that lies farthest from the other two, called the lone value, is found first. The remaining
/// pair is found from what is left, so that nearly equal values lose no digits.
pub struct Principal {
    /// Largest first.
    pub values: [Lanes; 3],
    /// Whether the lone value is the largest, and not the least.
    is_first: Lanes,
    /// The projection tensor of the lone value's direction.
    lone: Tensor,
    /// The projection tensor of the greater of the pair, minus that of the lesser.
    pair: Tensor,
}

impl Principal {
    #[inline(always)]
    pub fn new(stress: &Tensor) -> Self {
        let (mean, s, q) = split(stress);
        let cos_3 = determinant(&s) * 13.5 / (q * q * q);
        let is_first = cos_3.simd_ge(all(0.0));
        let value = (q * cosine(cos_3.abs()) * (2.0 / 3.0)).copysign(cos_3);
        let j_2 = q * q * (1.0 / 3.0);
        let (diagonal, scale) = (value * value - j_2, ONE / (value * value * 3.0 - j_2));
        let lone = [
            (s[0] * (s[0] + value) + s[3] * s[3] + s[5] * s[5] + diagonal) * scale,
            (s[1] * (s[1] + value) + s[3] * s[3] + s[4] * s[4] + diagonal) * scale,
            (s[2] * (s[2] + value) + s[4] * s[4] + s[5] * s[5] + diagonal) * scale,
            (s[3] * (value - s[2]) + s[4] * s[5]) * scale,
            (s[4] * (value - s[0]) + s[3] * s[5]) * scale,
            (s[5] * (value - s[1]) + s[3] * s[4]) * scale,
        ];
        let mut rest = join(value * 0.5, &lone, value * -1.5);
        for i in 0..6 {
            rest[i] += s[i];
        }
        let normal = rest[0] * rest[0] + rest[1] * rest[1] + rest[2] * rest[2];
        let shear = rest[3] * rest[3] + rest[4] * rest[4] + rest[5] * rest[5];
        let gap = (normal * 0.5 + shear + 1e-12).sqrt();
        let (own, middle) = (mean + value, mean - value * 0.5);
        let (high, low) = (middle + gap, middle - gap);
        Self {
            values: [
                is_first.select(own, high),
                is_first.select(high, low),
                is_first.select(low, own),
            ],
            is_first,
            lone,
            pair: join(all(0.0), &rest, ONE / gap),
        }
    }

    /// The tensor with these directions and other values.
    #[inline(always)]
    pub fn with(&self, [a, b, c]: [Lanes; 3]) -> Tensor {
        let is_first = self.is_first;
        let (own, high, low) =
            (is_first.select(a, c), is_first.select(b, a), is_first.select(c, b));
        let middle = (high + low) * 0.5;
        let mut tensor = join(middle, &self.lone, own - middle);
        for (sum, part) in tensor.iter_mut().zip(&self.pair) {
            *sum += *part * (high - middle);
        }
        tensor
    }

    /// A box's length along each direction: its sides, weighted by the squares of the cosines.
    #[inline(always)]
    pub fn lengths(&self, [x, y, z]: [Lanes; 3]) -> [Lanes; 3] {
        let along = |t: &Tensor| t[0] * x + t[1] * y + t[2] * z;
        let (own, gap, is_first) = (along(&self.lone), along(&self.pair), self.is_first);
        let (high, low) = ((x + y + z - own + gap) * 0.5, (x + y + z - own - gap) * 0.5);
        [is_first.select(own, high), is_first.select(high, low), is_first.select(low, own)]
    }
}
