//! Bricks are stepped several at a time, one in each lane of a SIMD register. No lane affects
//! another and no operation is approximate, so the result does not depend on their number.

use nalgebra::Vector3;
use wide::bytemuck::{cast, cast_mut, cast_ref};
use wide::f32x4;

#[cfg(target_feature = "avx512f")]
pub type Lanes = wide::f32x16;
#[cfg(not(target_feature = "avx512f"))]
pub type Lanes = wide::f32x8;

pub const LANES: usize = size_of::<Lanes>() / size_of::<f32>();
pub const ZERO: Lanes = Lanes::ZERO;
pub const ONE: Lanes = Lanes::ONE;

#[inline(always)]
pub fn all(value: f32) -> Lanes {
    Lanes::splat(value)
}

pub fn each(of: impl FnMut(usize) -> f32) -> Lanes {
    cast(std::array::from_fn::<f32, LANES, _>(of))
}

/// The x, y and z of one node for each lane.
#[inline(always)]
pub fn gather(vectors: &[f32x4], nodes: &[u32; LANES]) -> [Lanes; 3] {
    let mut axes = [ZERO; 3];
    for group in 0..LANES / 4 {
        let node = |i: usize| vectors[nodes[4 * group + i] as usize];
        let rows = f32x4::transpose([node(0), node(1), node(2), node(3)]);
        for axis in 0..3 {
            cast_mut::<_, [f32x4; LANES / 4]>(&mut axes[axis])[group] = rows[axis];
        }
    }
    axes
}

/// Each lane's x, y and z as one vector.
#[inline(always)]
pub fn by_lane(axes: &[Lanes; 3], vectors: &mut [f32x4; LANES]) {
    for group in 0..LANES / 4 {
        let row = |axis: usize| cast_ref::<_, [f32x4; LANES / 4]>(&axes[axis])[group];
        vectors[4 * group..][..4].copy_from_slice(&f32x4::transpose([
            row(0),
            row(1),
            row(2),
            f32x4::ZERO,
        ]));
    }
}

/// Packs a node's three components into one register.
pub fn packed(v: Vector3<f64>) -> f32x4 {
    f32x4::from_array([v.x as f32, v.y as f32, v.z as f32, 0.0])
}

pub fn unpacked(v: f32x4) -> Vector3<f64> {
    Vector3::from_fn(|i, _| v.to_array()[i].into())
}
