//! Small numerical helpers.

use nalgebra::SMatrix;

/// Where an increasing function passes through zero, by bisection between two bounds.
pub fn root(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..48 {
        let middle = (low + high) / 2.0;
        if f(middle) < 0.0 { low = middle } else { high = middle }
    }
    (low + high) / 2.0
}

/// Linear interpolation in a table sorted by x. Beyond either end, the end value is used.
pub fn interpolate(rows: &[(f64, f64)], x: f64) -> f64 {
    match rows.partition_point(|row| row.0 <= x) {
        0 => rows[0].1,
        i if i == rows.len() => rows[i - 1].1,
        i => {
            let (a, b) = (rows[i - 1], rows[i]);
            a.1 + (b.1 - a.1) * (x - a.0) / (b.0 - a.0)
        }
    }
}

/// The arithmetic mean, or zero if there are no values.
pub fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    if count > 0.0 { sum / count } else { 0.0 }
}

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four separate sums let the compiler use vector instructions.
    let count = a.len().min(b.len());
    let ((fours, a), (others, b)) = (a[..count].as_chunks::<4>(), b[..count].as_chunks::<4>());
    let mut sums = [0.0; 4];
    fours.iter().zip(others).for_each(|(a, b)| (0..4).for_each(|i| sums[i] += a[i] * b[i]));
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>()
}

/// `a + scale·b`.
pub fn add_scaled(a: &[f64], scale: f64, b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + scale * b).collect()
}

/// The item with the largest key.
pub fn largest<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> f64) -> Option<T> {
    items.into_iter().map(|item| (key(&item), item)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|x| x.1)
}

/// The item with the smallest key.
pub fn smallest<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> f64) -> Option<T> {
    largest(items, |item| -key(item))
}

/// A stable sort by a numeric key. Prefer it to the standard sorts, each use of which adds 3 KB to
/// the page's download.
pub fn sorted<T: Clone>(items: &[T], key: impl Fn(&T) -> f64) -> Vec<T> {
    let mut pairs: Vec<(f64, usize)> = items.iter().map(|item| key(item) + 0.0).zip(0..).collect();
    sort_by_first(&mut pairs);
    pairs.iter().map(|pair| items[pair.1].clone()).collect()
}

/// Is not generic, so that the sort is compiled once and not for each caller of [`sorted`].
#[inline(never)]
fn sort_by_first(pairs: &mut [(f64, usize)]) {
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
}

/// Makes a symmetric matrix positive definite by adding to its diagonal, with a modified Cholesky
/// factorisation \[Gill 1974\]. `scale` is the diagonal of a typical matrix of its kind.
pub fn positive<const N: usize>(
    mut matrix: SMatrix<f64, N, N>,
    scale: [f64; N],
) -> SMatrix<f64, N, N> {
    const LEAST: f64 = 1e-5;
    let (mut a, inverse_scale) = (matrix.data.0, scale.map(f64::recip));
    let size = (0..N).fold(LEAST, |size, k| size.max(a[k][k].abs() * inverse_scale[k]));
    for k in 0..N {
        // The bound on the pivot keeps the elimination from making later pivots very negative.
        let bound = (k + 1..N)
            .fold(0.0f64, |most, i| most.max(a[k][i] * a[k][i] * inverse_scale[i]))
            / size;
        let pivot = a[k][k].max(bound).max(LEAST * scale[k]);
        matrix.data.0[k][k] += pivot - a[k][k];
        for i in k + 1..N {
            let share = a[k][i] / pivot;
            (i..N).for_each(|j| a[i][j] -= share * a[k][j]);
        }
    }
    matrix
}

/// The greatest eigenvalue of a symmetric, positive definite operator, by Lanczos's method. The
/// starting vector must not be orthogonal to its eigenvector. The estimate converges from below.
pub fn greatest_eigenvalue(mut next: Vec<f64>, mut apply: impl FnMut(&[f64]) -> Vec<f64>) -> f64 {
    // Each row of the tridiagonal matrix has its off-diagonal term and its diagonal term.
    let (mut rows, mut last, mut greatest) = (Vec::new(), vec![0.0; next.len()], 0.0);
    while rows.len() < 40 {
        let size = dot(&next, &next).sqrt();
        if size <= 1e-9 * greatest {
            break;
        }
        let now: Vec<f64> = next.iter().map(|x| x / size).collect();
        let off_diagonal = if rows.is_empty() { 0.0 } else { size };
        next = add_scaled(&apply(&now), -off_diagonal, &last);
        let diagonal = dot(&next, &now);
        (next, last) = (add_scaled(&next, -diagonal, &now), now);
        rows.push((off_diagonal, diagonal));
        // The pivots of xI − T are all positive only if x is greater than every eigenvalue of T.
        let pivot = |x: f64| {
            let step = |pivot: f64, (off_diagonal, diagonal): &(f64, f64)| {
                if pivot > 0.0 { x - diagonal - off_diagonal * off_diagonal / pivot } else { -1.0 }
            };
            rows.iter().fold(1.0, step)
        };
        let before = greatest;
        greatest = root(before, before + off_diagonal + diagonal, pivot);
        if greatest < 1.001 * before {
            break;
        }
    }
    greatest
}

/// The index of the connected component of each vertex of a graph, given its neighbours.
pub fn pieces(neighbours: &[Vec<usize>]) -> Vec<usize> {
    let mut piece = vec![usize::MAX; neighbours.len()];
    let mut count = 0;
    for start in 0..neighbours.len() {
        if piece[start] != usize::MAX {
            continue;
        }
        let mut pending = vec![start];
        while let Some(next) = pending.pop() {
            if piece[next] == usize::MAX {
                piece[next] = count;
                pending.extend(&neighbours[next]);
            }
        }
        count += 1;
    }
    piece
}

/// Sorts `count` items into groups that are linked, directly or through others.
pub fn groups(count: usize, is_linked: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); count];
    for (i, j) in (0..count).flat_map(|j| (0..j).map(move |i| (i, j))) {
        if is_linked(i, j) {
            neighbours[i].push(j);
            neighbours[j].push(i);
        }
    }
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (item, piece) in pieces(&neighbours).into_iter().enumerate() {
        groups.resize(groups.len().max(piece + 1), Vec::new());
        groups[piece].push(item);
    }
    groups
}

/// Principal values of the tensor `[xx, yy, xy]`, larger first, and the angle of the larger.
pub fn principal([xx, yy, xy]: [f64; 3]) -> (f64, f64, f64) {
    let (centre, radius) = ((xx + yy) / 2.0, ((xx - yy) / 2.0).hypot(xy));
    (centre + radius, centre - radius, xy.atan2((xx - yy) / 2.0) / 2.0)
}

/// The larger principal value only, which is much quicker to find than [`principal`].
pub fn greater([xx, yy, xy]: [f64; 3]) -> f64 {
    (xx + yy) / 2.0 + ((xx - yy) * (xx - yy) / 4.0 + xy * xy).sqrt()
}

/// The components of the tensor `[xx, yy, xy]` in axes rotated anticlockwise by `angle`.
pub fn in_axes([xx, yy, xy]: [f64; 3], angle: f64) -> [f64; 3] {
    if angle == 0.0 {
        return [xx, yy, xy];
    }
    let (sin, cos) = (2.0 * angle).sin_cos();
    let (centre, half) = ((xx + yy) / 2.0, (xx - yy) / 2.0);
    [centre + half * cos + xy * sin, centre - half * cos - xy * sin, xy * cos - half * sin]
}

/// Asserts that a value is within a fraction of the expected one.
#[cfg(test)]
#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    let error = (value - expected).abs();
    assert!(error <= tolerance * expected.abs(), "{value} is not within {tolerance} of {expected}");
}

#[test]
fn lanczos_finds_the_greatest_of_close_eigenvalues() {
    let values: Vec<f64> = (0..200).map(|i| 1.0 / (1.0 + 0.02 * f64::from(i))).collect();
    let scale = |x: &[f64]| x.iter().zip(&values).map(|(x, value)| x * value).collect();
    assert_near(greatest_eigenvalue(vec![1.0; 200], scale), 1.0, 2e-3);
    // A starting vector that is an eigenvector ends the iteration at once.
    assert_near(greatest_eigenvalue(vec![2.0], scale), 1.0, 1e-9);
}
