//! The Cholesky factorization `A = L·Lᵀ`, in which `L` replaces the lower triangle of `A`.

use super::vector::{add_multiple, dot, largest};

/// A pivot below this share of its diagonal entry is rounding noise.
const LEAST_SHARE: f64 = 1e-13;

/// The least pivot of a modified factorization. It suits a matrix scaled to a unit diagonal.
const LEAST_PIVOT: f64 = 1e-14;

/// Factors a matrix of order `n`. Fails unless it is safely positive definite.
pub fn factor(matrix: &mut [f64], n: usize) -> bool {
    factor_with(matrix, n, |_, diagonal, pivot, _| {
        (pivot > LEAST_SHARE * diagonal && pivot > 0.0 && pivot.is_finite()).then_some(pivot)
    })
}

/// The modified factorization of Gill, Murray and Wright (1981). It factors `A + E`, where the
/// diagonal `E` is zero if `A` is safely positive definite, and otherwise keeps `L` bounded.
/// Returns whether `E` is about zero, and the position of the lowest pivot.
pub fn factor_modified(matrix: &mut [f64], n: usize) -> (bool, usize) {
    let bound = (largest(matrix.iter().copied()) / n as f64).max(1.0);
    let (mut lowest, mut definite) = ((f64::INFINITY, 0), true);
    factor_with(matrix, n, |j, _, pivot, below| {
        let column = largest(below.chunks_exact(n).map(|row| row[j]));
        let used = pivot.abs().max(column * column / bound).max(LEAST_PIVOT);
        lowest = if pivot < lowest.0 { (pivot, j) } else { lowest };
        definite &= used - pivot <= LEAST_PIVOT.sqrt();
        Some(used)
    });
    (definite, lowest.1)
}

/// Factors column by column. `choose` gets the column's position, its diagonal entry, its pivot and
/// the rows below it. It returns the pivot to use, or nothing to give up.
fn factor_with(
    matrix: &mut [f64],
    n: usize,
    mut choose: impl FnMut(usize, f64, f64, &[f64]) -> Option<f64>,
) -> bool {
    for j in 0..n {
        let (row, below) = matrix[j * n..].split_at_mut(n);
        let pivot = row[j] - dot(&row[..j], &row[..j]);
        below.chunks_exact_mut(n).for_each(|other| other[j] -= dot(&other[..j], &row[..j]));
        let Some(pivot) = choose(j, row[j], pivot, below) else { return false };
        row[j] = pivot.sqrt();
        below.chunks_exact_mut(n).for_each(|other| other[j] /= row[j]);
    }
    true
}

/// Solves `L·y = x` in place, for the lower triangle `L` whose rows start `stride` apart.
pub fn solve_lower(factor: &[f64], stride: usize, x: &mut [f64]) {
    for i in 0..x.len() {
        x[i] = (x[i] - dot(&factor[i * stride..][..i], &x[..i])) / factor[i * stride + i];
    }
}

/// Solves `Lᵀ·y = x` in the same way.
pub fn solve_transposed(factor: &[f64], stride: usize, x: &mut [f64]) {
    for i in (0..x.len()).rev() {
        let y = x[i] / factor[i * stride + i];
        x[i] = y;
        add_multiple(&mut x[..i], -y, &factor[i * stride..][..i]);
    }
}
