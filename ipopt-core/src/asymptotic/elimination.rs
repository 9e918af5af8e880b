//! Solves the linear equalities for some variables. No ray of doubles stays on an equality with decimal
//! coefficients, but one whose other variables are doubles does.

use ipopt_interval::Interval;

use super::growth::FIRST;
use crate::instance::Instance;
use crate::terms::Sum;

/// The most coefficients of the dense system.
const MOST_ENTRIES: usize = 100_000;

/// Gaussian elimination in interval arithmetic. The exact system goes through the same steps, so each of its
/// numbers lies in the interval that stands for it.
#[derive(Default)]
pub struct Elimination {
    pub rows: Vec<usize>,
    /// For each of those: its variable, and the coefficients of all variables and then of 1, which add up to 0.
    pivots: Vec<(usize, Vec<Interval>)>,
}

impl Elimination {
    /// Variables that lie far from their bounds at `point` are preferred.
    pub fn of(instance: &Instance, point: &[f64]) -> Self {
        let (n, mut found) = (instance.dimension(), Self::default());
        let equalities = instance.rows.iter().enumerate().filter(|(_, row)| row.is_equality());
        for (k, row) in equalities.take(MOST_ENTRIES / (n + 1)) {
            let (sum, mut line) =
                (Sum::under(&instance.tape, row.slot), vec![Interval::ZERO; n + 1]);
            if sum.summands().any(|(slot, _)| slot >= n) {
                continue;
            }
            sum.summands().chain([(n, sum.constant)]).for_each(|(i, weight)| line[i] = weight);
            for (pivot, other) in &found.pivots {
                let factor = line[*pivot] / other[*pivot];
                line.iter_mut().zip(other).for_each(|(own, &other)| *own -= factor * other);
                line[*pivot] = Interval::ZERO;
            }
            let room = |i: usize| {
                let [lo, hi] = instance.domains[i].inner;
                line[i].mig() * (point[i] - lo).min(hi - point[i]).min(1.0 + point[i].abs())
            };
            let movable = (0..n).filter(|&i| instance.domains[i].is_unknown() && room(i) > 0.0);
            if let Some(pivot) = movable.max_by(|&a, &b| room(a).total_cmp(&room(b))) {
                found.rows.push(k);
                found.pivots.push((pivot, line));
            }
        }
        found
    }

    /// Replaces the start and the rate of each solved variable. Returns whether those stay within their bounds.
    pub fn solve(&self, instance: &Instance, ray: &mut [[Interval; 2]]) -> bool {
        !self.pivots.is_empty()
            && self.pivots.iter().rev().all(|(pivot, line)| {
                let others = |part: usize| -> Interval {
                    (0..ray.len()).filter(|i| i != pivot).map(|i| line[i] * ray[i][part]).sum()
                };
                let [start, rate] =
                    [others(0) + line[ray.len()], others(1)].map(|it| -it / line[*pivot]);
                let ([lo, hi], values) = (
                    instance.domains[*pivot].inner,
                    start + rate * Interval::new(FIRST, f64::INFINITY),
                );
                ray[*pivot] = [start, rate];
                start.is_bounded() && rate.is_bounded() && lo <= values.lo() && values.hi() <= hi
            })
    }
}
