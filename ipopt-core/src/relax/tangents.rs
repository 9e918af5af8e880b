//! Rounds of tangents at the LP's solution, for the terms whose errors cost the bound most.

use ipopt_lp::Side;

use super::lift::Term;
use super::{Relaxation, cuts};

/// Rounds of tangents on one box, at most.
const MOST_ROUNDS: usize = 24;

/// Tangents are added while they could close at least this share of the box's gap.
const WORTH_A_ROUND: f64 = 0.1;

/// A term whose error is this share of its range gets a tangent, whatever its multiplier.
const LARGE_ERROR: f64 = 1e-3;

/// A term also gets one if its error times its multiplier is this share of what a round must gain.
const COSTLY_ERROR: f64 = 0.01;

/// An error below this share of a term's range is rounding, and no tangent removes it.
const LEAST_ERROR: f64 = 1e-9;

impl Relaxation<'_> {
    /// Kelley's (1960) cutting-plane method, until the value passes `enough` or tangents promise little of the
    /// `gap` that is left at that value. Returns a row that cannot be met.
    #[inline(always)]
    pub(super) fn add_tangents(&mut self, enough: f64, gap: impl Fn(f64) -> f64) -> Option<Side> {
        let objective = self.lifted.objective;
        for round in 1..=MOST_ROUNDS {
            let violated = self.restore(enough).err();
            let value = self.lp.value(objective);
            if value <= enough {
                self.measure_errors();
            }
            let is_last = violated.is_some()
                || value > enough
                || round == MOST_ROUNDS
                || self.instance.out_of_time();
            if is_last || !self.separate(WORTH_A_ROUND * gap(value)) {
                return violated;
            }
        }
        None
    }

    #[inline(always)]
    pub(super) fn measure_errors(&mut self) {
        let lp = &self.lp;
        self.pulls.fill(0.0);
        for (side, multiplier) in lp.multipliers() {
            let pull = (multiplier * side.weight).abs();
            if let Some(cut) = lp.rows.cut(side.row) {
                self.pulls[cut.owner as usize] +=
                    pull * cut.weights[usize::from(cut.lines[0] != cut.owner)].abs();
            } else if let Some(total) = self.pulls.get_mut(side.row as usize) {
                *total += pull;
            }
        }
        for term in &self.lifted.terms {
            let error =
                lp.value(term.column) - term.target(&lp.values, lp.rows.range(term.lines()[0]));
            self.errors[term.column as usize] =
                if error.is_finite() { error } else { lp.rows.scale[term.column as usize] };
        }
    }

    /// Adds tangents at the LP's solution, if they promise at least `gain` together.
    #[inline(always)]
    pub(super) fn separate(&mut self, gain: f64) -> bool {
        let Self { lifted, lp, errors, pulls, separable, .. } = self;
        let cost = |term: &Term| errors[term.column as usize].abs() * pulls[term.column as usize];
        separable.clear();
        separable.extend(lifted.terms.iter().filter(|term| {
            let k = term.column as usize;
            let (size, scale) = (errors[k].abs(), lp.rows.scale[k]);
            let matters = cost(term) > COSTLY_ERROR * gain || size > LARGE_ERROR * scale;
            matters && size > LEAST_ERROR * scale && cuts::is_separable(&lp.rows, term, errors[k])
        }));
        let worthwhile = separable.iter().map(cost).sum::<f64>() >= gain;
        if worthwhile {
            separable.iter().for_each(|term| {
                cuts::separate(&mut lp.rows, term, errors[term.column as usize], &lp.values)
            });
        }
        worthwhile
    }
}
