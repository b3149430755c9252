//! Seeded random floors: skew, notched and holed, with nearly coincident features.

use crate::common::*;
use fastrand::Rng;
use serde_json::{Value, json};

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

fn square(centre: Xy, half: f64) -> Vec<Xy> {
    [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
        .iter()
        .map(|d| [centre[0] + d[0] * half, centre[1] + d[1] * half])
        .collect()
}

/// A floor of one to six bays, reinforced well enough to carry its service load.
pub fn random_floor(seed: u64) -> Value {
    let rng = &mut Rng::with_seed(seed);
    let (nx, ny, bay) = (rng.usize(1..=3), rng.usize(1..=2), between(rng, 3500.0, 7500.0));
    let mut jitter = || between(rng, -0.1, 0.1) * bay;
    let grid: Vec<Vec<Xy>> = (0..=nx)
        .map(|i| {
            (0..=ny)
                .map(|j| [i as f64 * bay + jitter(), j as f64 * bay * 0.85 + jitter()])
                .collect()
        })
        .collect();
    let is_notched = nx > 1 && ny > 1 && rng.bool();
    let mut ring: Vec<(usize, usize)> =
        (0..nx).map(|i| (i, 0)).chain((0..ny).map(|j| (nx, j))).collect();
    ring.push(if is_notched { (nx - 1, ny - 1) } else { (nx, ny) });
    ring.extend((0..nx).rev().map(|i| (i, ny)).chain((1..ny).rev().map(|j| (0, j))));
    let corners: Vec<Xy> = ring.iter().map(|&(i, j)| grid[i][j]).collect();
    let mut outline = corners.clone();
    if rng.bool() {
        let (a, b, t) = (outline[0], outline[1], 10f64.powf(between(rng, -5.0, -2.0)));
        outline.insert(1, [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]) - rng.f64()]);
    }

    let h = (bay / between(rng, 22.0, 30.0)).round();
    let (mut supports, mut zones) = (Vec::new(), Vec::new());
    let area = h * between(rng, 4.5, 7.0);
    let mut rebar = vec![
        layer("bottom", "x", area, h - 30.0),
        layer("bottom", "y", area * between(rng, 0.7, 1.2), h - 42.0),
    ];
    let top = area * between(rng, 0.4, 1.0);
    rebar.extend([layer("top", "x", top, 30.0), layer("top", "y", top, 42.0)]);
    let on_walls = rng.u8(0..3);
    for (k, &from) in corners.iter().enumerate() {
        let to = corners[(k + 1) % corners.len()];
        if on_walls == 2 || (on_walls == 1 && rng.bool()) {
            supports.push(wall(from, to, ["simple", "simple", "fixed", "bearing"][rng.usize(..4)]));
        } else if rng.u8(0..3) == 0 {
            supports.push(
                json!({"type": "beam", "from": from, "to": to, "width": 300, "depth": h + 300.0}),
            );
        }
    }
    for (i, j) in (0..=nx)
        .flat_map(|i| (0..=ny).map(move |j| (i, j)))
        .filter(|&node| !(is_notched && node == (nx, ny)))
    {
        let at = grid[i][j];
        if on_walls == 2 && ring.contains(&(i, j)) {
            continue;
        }
        let size = between(rng, 250.0, 600.0);
        let shape = if rng.bool() {
            json!({"diameter": size})
        } else {
            json!({"size": [size, 400], "angle": between(rng, 0.0, 90.0)})
        };
        supports.push(with(
            json!({"type": "column", "at": at, "height_below": if rng.bool() { 3000 } else { 0 }}),
            shape,
        ));
        let patch = square(at, bay * between(rng, 0.2, 0.3));
        rebar.extend(
            [("x", 30.0), ("y", 42.0)]
                .map(|(d, depth)| with(layer("top", d, area, depth), json!({"polygon": patch}))),
        );
        if rng.u8(0..6) == 0 {
            zones.push(json!({"polygon": square(at, bay * between(rng, 0.12, 0.21)), "thickness": h + 80.0}));
        }
    }
    let middle =
        [0, 1].map(|k| (grid[0][0][k] + grid[1][0][k] + grid[0][1][k] + grid[1][1][k]) / 4.0);
    let hole = bay * between(rng, 0.02, 0.14);
    let openings = if rng.bool() { vec![square(middle, hole)] } else { Vec::new() };
    let beside = [middle[0] + hole + 10f64.powf(between(rng, -1.0, 2.5)), middle[1]];
    let loads = json!([
        {"type": "area", "value": between(rng, 0.5, 2.5)},
        {"type": "area", "value": between(rng, 1.5, 5.0), "case": "live"},
        {"type": "point", "at": beside, "value": between(rng, 0.0, 20.0)},
        {"type": "line", "from": beside, "to": [beside[0] + 0.1 * bay, beside[1] + 0.2 * bay], "value": between(rng, 0.0, 6.0)},
    ]);
    json!({
        "version": 1, "code": (["ec2", "aci318-19", "aci318-14"][rng.usize(..3)]),
        "slab": {"outline": outline, "thickness": h, "openings": openings, "zones": zones},
        "concrete": {"fc": between(rng, 25.0, 45.0)}, "steel": {"fy": 500}, "rebar": rebar,
        "rebar_angle": if rng.bool() { 0.0 } else { between(rng, -45.0, 45.0) },
        "supports": supports, "loads": loads
    })
}
