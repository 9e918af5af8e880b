//! Linear least squares for eight matrices at once, in floating point. A matrix is stored column by column.

use std::array::from_fn;

use ipopt_interval::lanes::LANES;

use super::vector::reset;

type Numbers = [f64; LANES];

/// A column that keeps less than this share of its squared length depends on those before it.
const DEPENDENT: f64 = 1e-27;
/// The most changes of the active set, for each unknown.
const CHANGES_PER_UNKNOWN: usize = 3;

/// Keeps the compiler from vectorizing a loop across its items, by gathering, in place of across the lanes.
#[inline(always)]
pub fn by_lanes() {
    std::hint::black_box(());
}

#[inline(always)]
pub fn add_product(sum: &mut Numbers, a: &Numbers, b: &Numbers) {
    by_lanes();
    *sum = from_fn(|k| sum[k] + a[k] * b[k]);
}

#[inline(always)]
pub fn dot(a: &[Numbers], b: &[Numbers]) -> Numbers {
    let (mut even, mut odd) = ([0.0; LANES], [0.0; LANES]);
    for (a, b) in a.iter().zip(b) {
        add_product(&mut even, a, b);
        (even, odd) = (odd, even);
    }
    from_fn(|k| even[k] + odd[k])
}

#[inline(always)]
pub fn add_multiple(sum: &mut [Numbers], factor: Numbers, terms: &[Numbers]) {
    for (sum, term) in sum.iter_mut().zip(terms) {
        add_product(sum, term, &factor);
    }
}

/// The modified Gram–Schmidt method on `n` columns of length `rows`, and a right side after them. The columns
/// become `Q` and the right side its part outside them. `triangle` gets `R` and then `Qᵀ` times the right
/// side. A column that depends on the others becomes zero, and so does its entry on the diagonal.
#[inline(always)]
pub fn orthogonalize(matrix: &mut [Numbers], rows: usize, n: usize, triangle: &mut Vec<Numbers>) {
    reset(triangle, n * (n + 1), [0.0; LANES]);
    for j in 0..n {
        let (own, later) = matrix[j * rows..].split_at_mut(rows);
        let (left, taken) = (dot(own, own), dot(&triangle[j * n..][..j], &triangle[j * n..][..j]));
        let length: Numbers =
            from_fn(|k| if left[k] > DEPENDENT * taken[k] { left[k].sqrt() } else { 0.0 });
        let factor = length.map(|it| if it > 0.0 { it.recip() } else { 0.0 });
        for entry in own.iter_mut() {
            by_lanes();
            *entry = from_fn(|k| entry[k] * factor[k]);
        }
        triangle[j * n + j] = length;
        for (l, other) in (j + 1..=n).zip(later.chunks_exact_mut(rows)) {
            triangle[l * n + j] = dot(own, other);
            add_multiple(other, triangle[l * n + j].map(|it| -it), own);
        }
    }
}

/// Divides by a diagonal entry, or gives 0 for a dependent column.
#[inline(always)]
pub fn over_pivot(x: Numbers, pivot: &Numbers) -> Numbers {
    from_fn(|k| if pivot[k] > 0.0 { x[k] / pivot[k] } else { 0.0 })
}

/// Minimizes `|A·x + c|` within bounds, by an active set (Stark and Parker 1995). The lanes go in step.
#[derive(Default)]
pub struct Bounded {
    pub solution: Vec<Numbers>,
    /// `A·x + c` there.
    pub residual: Vec<Numbers>,
    /// 1 for a variable that no bound holds, and else 0.
    free: Vec<Numbers>,
    matrix: Vec<Numbers>,
    triangle: Vec<Numbers>,
    step: Vec<Numbers>,
}

impl Bounded {
    /// `given` is the square `A` and then `c`. Each of the `limits` holds 0, from which it starts.
    #[inline(always)]
    pub fn solve(&mut self, given: &[Numbers], limits: &[[Numbers; 2]], mut wanted: u8) {
        let n = limits.len();
        reset(&mut self.solution, n, [0.0; LANES]);
        reset(&mut self.step, n, [0.0; LANES]);
        given[n * n..].clone_into(&mut self.residual);
        self.free.clear();
        self.free.extend(
            limits.iter().map(|[lo, hi]| from_fn(|k| f64::from(lo[k] < 0.0 && 0.0 < hi[k]))),
        );
        for _ in 0..=CHANGES_PER_UNKNOWN * n {
            self.matrix.clear();
            for (column, free) in given.chunks_exact(n).zip(&self.free) {
                let start = self.matrix.len();
                self.matrix.resize(start + n, [0.0; LANES]);
                add_multiple(&mut self.matrix[start..], *free, column);
            }
            self.matrix.extend_from_slice(&self.residual);
            orthogonalize(&mut self.matrix, n, n, &mut self.triangle);
            for j in (0..n).rev() {
                let mut rest = self.triangle[n * n + j];
                for l in j + 1..n {
                    add_product(&mut rest, &self.triangle[l * n + j], &self.step[l]);
                }
                self.step[j] = over_pivot(rest.map(|it| -it), &self.triangle[j * n + j]);
            }
            let blocked = self.advance(given, limits, wanted);
            wanted = blocked | self.release(given, limits, wanted & !blocked);
            if wanted == 0 {
                break;
            }
        }
    }

    /// Goes along the step as far as the bounds allow, and returns the lanes in which one stopped it.
    #[inline(always)]
    fn advance(&mut self, given: &[Numbers], limits: &[[Numbers; 2]], wanted: u8) -> u8 {
        let mut length: Numbers = from_fn(|k| f64::from(wanted >> k & 1));
        let mut blocker = [usize::MAX; LANES];
        for (j, ([lo, hi], (x, step))) in
            limits.iter().zip(self.solution.iter().zip(&self.step)).enumerate()
        {
            by_lanes();
            let room: Numbers =
                from_fn(|k| ((if step[k] > 0.0 { hi[k] } else { lo[k] } - x[k]) / step[k]).abs());
            blocker = from_fn(|k| if room[k] < length[k] { j } else { blocker[k] });
            length = from_fn(|k| if room[k] < length[k] { room[k] } else { length[k] });
        }
        for (j, column) in given.chunks_exact(limits.len()).take(limits.len()).enumerate() {
            let change: Numbers = from_fn(|k| length[k] * self.step[j][k]);
            self.solution[j] = from_fn(|k| self.solution[j][k] + change[k]);
            add_multiple(&mut self.residual, change, column);
        }
        let mut blocked = 0;
        for (lane, j) in blocker.into_iter().enumerate().filter(|it| it.1 != usize::MAX) {
            self.solution[j][lane] = limits[j][usize::from(self.step[j][lane] > 0.0)][lane];
            self.free[j][lane] = 0.0;
            blocked |= 1 << lane;
        }
        blocked
    }

    /// Frees the variable that its bound holds back most, and returns the lanes that have one.
    #[inline(always)]
    fn release(&mut self, given: &[Numbers], limits: &[[Numbers; 2]], wanted: u8) -> u8 {
        let (n, mut chosen) = (limits.len(), [usize::MAX; LANES]);
        let mut best = dot(&self.residual, &self.residual).map(|square| DEPENDENT * square);
        for (j, ([lo, hi], column)) in limits.iter().zip(given.chunks_exact(n)).enumerate() {
            let (slope, square, x) =
                (dot(column, &self.residual), dot(column, column), self.solution[j]);
            let gain: Numbers = from_fn(|k| {
                let can_move = if slope[k] < 0.0 { x[k] < hi[k] } else { x[k] > lo[k] };
                if can_move {
                    (1.0 - self.free[j][k]) * slope[k] * slope[k] / square[k]
                } else {
                    0.0
                }
            });
            chosen = from_fn(|k| if gain[k] > best[k] { j } else { chosen[k] });
            best = from_fn(|k| if gain[k] > best[k] { gain[k] } else { best[k] });
        }
        let found = chosen
            .into_iter()
            .enumerate()
            .filter(|&(lane, j)| j != usize::MAX && wanted >> lane & 1 == 1);
        found.fold(0, |all, (lane, j)| {
            self.free[j][lane] = 1.0;
            all | 1 << lane
        })
    }
}
