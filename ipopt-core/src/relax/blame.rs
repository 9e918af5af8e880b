//! Violation transfer (Tawarmalani and Sahinidis 2004): scores for branching from the LP's errors.

use super::Relaxation;

/// A term without a multiplier still scores up to this share of the costliest term's score.
const IDLE_ERROR: f64 = 0.01;

/// An unbounded column counts as this wide, so that shares of a sum of widths are numbers.
const WIDEST: f64 = 1e30;

impl Relaxation<'_> {
    /// Sets each variable's merit. A term's score is its error times its multiplier. From the last
    /// term to the first, it is divided among the columns that the term reads, by their widths.
    pub(super) fn assign_blame(&mut self) {
        let Self { instance, lifted, lp, errors, pulls, merit, .. } = self;
        let (dimension, lines) = (instance.dimension(), &lp.rows.lines);
        let cost = |k: usize| errors[k].abs() * pulls[k];
        let worst = (dimension..merit.len()).map(cost).fold(0.0, f64::max);
        let idle = if worst > 0.0 { IDLE_ERROR * worst } else { 1.0 };
        let width = |k: usize| (lp.rows.hi[k] - lp.rows.lo[k]).min(WIDEST);
        merit.fill(0.0);
        for term in lifted.terms.iter().rev() {
            let k = term.column as usize;
            let blame = merit[k] + cost(k) + idle * (errors[k].abs() * lp.rows.unit[k]).min(1.0);
            for line in term.lines().iter().map(|&line| line as usize) {
                let mut total = f64::MIN_POSITIVE;
                lines.for_each(line, |j, a| total += a.abs() * width(j));
                lines.for_each(line, |j, a| merit[j] += blame * (a.abs() * width(j) / total));
            }
        }
    }
}
