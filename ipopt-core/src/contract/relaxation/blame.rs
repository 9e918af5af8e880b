//! Which variables the relaxation's error comes from.

use super::Relaxation;

/// What a term's error counts for when the bound does not lean on it, beside the worst that it does.
const IDLE_ERROR: f64 = 0.01;

/// An unbounded column counts as this wide, so that shares of a sum of widths are numbers.
const WIDEST: f64 = 1e30;

impl Relaxation<'_> {
    /// Sets each variable's merit: the errors of the terms that read it, weighted by what they cost
    /// the bound.
    pub(super) fn assign_blame(&mut self) {
        let Self { instance, lifted, lp, errors, pulls, merit, .. } = self;
        let dimension = instance.dimension();
        let cost = |k: usize| errors[k].abs() * pulls[k];
        let worst = (dimension..merit.len()).map(cost).fold(0.0, f64::max);
        let idle = if worst > 0.0 { IDLE_ERROR * worst } else { 1.0 };
        let width = |k: usize| (lp.rows.hi[k] - lp.rows.lo[k]).min(WIDEST);
        merit.fill(0.0);
        for term in lifted.terms.iter().rev() {
            let k = term.column as usize;
            let blame = merit[k] + cost(k) + idle * (errors[k].abs() * lp.rows.unit[k]).min(1.0);
            for &line in term.lines() {
                let mut total = f64::MIN_POSITIVE;
                lp.rows.lines.for_each(line as usize, |column, coefficient| {
                    total += coefficient.abs() * width(column)
                });
                lp.rows.lines.for_each(line as usize, |column, coefficient| {
                    merit[column] += blame * (coefficient.abs() * width(column) / total);
                });
            }
        }
    }
}
