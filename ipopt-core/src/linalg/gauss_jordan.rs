//! Gauss–Jordan elimination on a *tableau*: a matrix with further columns beside it, which record
//! the row operations. Its rows are `width` long.

use super::vector::add_multiple;

/// Makes a column a unit vector, with its 1 in `row`.
pub fn eliminate(tableau: &mut [f64], width: usize, row: usize, column: usize) {
    let (above, rest) = tableau.split_at_mut(row * width);
    let (own, below) = rest.split_at_mut(width);
    let pivot = own[column];
    own.iter_mut().for_each(|entry| *entry /= pivot);
    let others = above.chunks_exact_mut(width).chain(below.chunks_exact_mut(width));
    others.filter(|other| other[column] != 0.0).for_each(|it| add_multiple(it, -it[column], own));
}

/// Inverts a matrix of order `n` by partial pivoting, unless it is singular. The tableau has the
/// matrix in its left half and zeros in its right half, which becomes the inverse.
pub fn invert(tableau: &mut [f64], n: usize) -> bool {
    let width = 2 * n;
    (0..n).for_each(|i| tableau[i * width + n + i] = 1.0);
    for k in 0..n {
        let size = |i: usize| tableau[i * width + k].abs();
        let best = (k..n).max_by(|&a, &b| size(a).total_cmp(&size(b)));
        let Some(best) = best.filter(|&best| size(best).is_normal()) else { return false };
        if best != k {
            let (above, below) = tableau.split_at_mut(best * width);
            above[k * width..][..width].swap_with_slice(&mut below[..width]);
        }
        eliminate(tableau, width, k, k);
    }
    true
}

/// The rows of the inverse of a matrix of order `n`.
pub fn inverse(n: usize, entry: impl Fn(usize, usize) -> f64) -> Option<Vec<Vec<f64>>> {
    let width = 2 * n;
    let mut tableau = vec![0.0; n * width];
    (0..n * n).for_each(|k| tableau[k / n * width + k % n] = entry(k / n, k % n));
    invert(&mut tableau, n)
        .then(|| (0..n).map(|i| tableau[i * width + n..][..n].to_vec()).collect())
}
