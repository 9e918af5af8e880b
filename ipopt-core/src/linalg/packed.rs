//! Cholesky factorizations of eight matrices at once, with a proved bound on their rounding errors.
//! The matrices are symmetric, one in each lane, and only their lower triangles are stored.

use ipopt_interval::lanes::{Arithmetic, LANES, Lanes, Pack};

/// Smaller pivots are raised to this, which keeps underflow out of the error bound.
const LEAST_PIVOT: f64 = 1e-140;

/// The place of entry `(i, j)`, `j <= i`, in a packed triangle.
#[inline(always)]
pub fn at(i: usize, j: usize) -> usize {
    i * (i + 1) / 2 + j
}

/// Factors the lanes from `first` of `A + diag(weights)`, where `A` is the lower ends of `matrix`.
/// The diagonal of the factor `R` is stored as its reciprocal.
///
/// A pivot that is not positive is raised until it dominates its column, for variables of the
/// size `scale`. The weights are then set so that `A + diag(weights) − R·Rᵀ` is positive semidefinite
/// in exact arithmetic, with the [`margin`] that a triangular solve needs (compare Rump 2006).
#[inline(always)]
pub fn factor<A: Arithmetic>(
    matrix: &[Lanes],
    scale: &[[f64; LANES]],
    weights: &mut [[f64; LANES]],
    factor: &mut [[f64; LANES]],
    first: usize,
) {
    let n = scale.len();
    let (zero, one, margin) = (A::Pack::splat(0.0), A::Pack::splat(1.0), A::Pack::splat(margin(n)));
    for j in 0..n {
        let (mut squares, mut column) = (zero, zero);
        for entry in &factor[at(j, 0)..at(j, j)] {
            let entry = A::Pack::load(entry, first);
            squares = entry.mul_add(entry, squares);
        }
        for i in j + 1..n {
            let mut entry = A::load(&matrix[at(i, j)], first).lo();
            for (a, b) in factor[at(i, 0)..at(i, j)].iter().zip(&factor[at(j, 0)..at(j, j)]) {
                entry = (-A::Pack::load(a, first)).mul_add(Pack::load(b, first), entry);
            }
            entry.store(&mut factor[at(i, j)], first);
            column = entry.abs().mul_add(Pack::load(&scale[i], first), column);
        }
        let diagonal = A::load(&matrix[at(j, j)], first).lo();
        let given = (diagonal + Pack::load(&weights[j], first)) * (one - margin - margin) - squares;
        let safe = (column / Pack::load(&scale[j], first)).max(Pack::splat(LEAST_PIVOT));
        let pivot = Pack::select(given.gt(Pack::splat(LEAST_PIVOT)), given, safe);
        let needed = (pivot + squares).mul_up(one + margin).sub_up(diagonal);
        Pack::select(needed.lt(zero), zero, needed).store(&mut weights[j], first);
        let reciprocal = one / pivot.sqrt();
        reciprocal.store(&mut factor[at(j, j)], first);
        for i in j + 1..n {
            (A::Pack::load(&factor[at(i, j)], first) * reciprocal)
                .store(&mut factor[at(i, j)], first);
        }
    }
}

/// The share of the diagonal that covers the rounding errors of Cholesky's method.
///
/// With the solve as a last row there are `n + 1` rows. Entry `(i, j)` of `R·Rᵀ` is off by at most
/// `(n + 5)·ε/2` times the root of diagonal entries `i` and `j` (Higham 2002, section 10.1, plus the
/// reciprocal's roundings), and by Cauchy and Schwarz such a matrix is below `n + 1` times that
/// share of the diagonal. This is more than twice as much.
#[inline(always)]
pub fn margin(n: usize) -> f64 {
    ((n + 5) * (n + 5)) as f64 * f64::EPSILON
}
