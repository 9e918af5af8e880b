//! The choice of the active row that leaves: the dual ratio test, and primal pricing.

use std::array::from_fn;

use ipopt_interval::lanes::Pack;

use super::Simplex;
use crate::block::ArgMax;

/// Scaled multipliers may be this far below zero, which leaves a choice of larger pivots.
const DUAL_FEASIBLE: f64 = 1e-12;
/// Smaller pivots are taken for rounding errors.
const LEAST_PIVOT: f64 = 1e-10;
/// A primal pivot must gain this share of the column's scale for each unit of slack.
const LEAST_GAIN: f64 = 1e-7;

impl Simplex {
    /// The two-pass ratio test of Harris (1973). The first pass finds the longest step that keeps all
    /// multipliers above `−DUAL_FEASIBLE`. The second takes the largest pivot among the rows whose
    /// multiplier reaches zero within that step. A loose row may move either way.
    #[inline(always)]
    pub(super) fn dual_ratio_test(&self) -> Option<usize> {
        let pivots = |c: usize| -> [f64; 8] {
            let (rate, loose) = (&self.direction[c].0, &self.loose[c].0);
            from_fn(|k| if rate[k] * loose[k] > rate[k] { -rate[k] } else { rate[k] })
        };
        let mut limits = [f64::INFINITY; 8];
        for (c, multipliers) in self.multipliers.iter().enumerate() {
            let (pivots, multipliers) = (pivots(c), multipliers.0);
            let ratios: [f64; 8] =
                from_fn(|k| (Pack::max(multipliers[k], 0.0) + DUAL_FEASIBLE) / pivots[k]);
            // In this form the compiler vectorizes the comparison; with a named condition it does not.
            limits = from_fn(|k| {
                if (pivots[k] > LEAST_PIVOT) & (ratios[k] < limits[k]) {
                    ratios[k]
                } else {
                    limits[k]
                }
            });
        }
        let limit = limits.into_iter().fold(f64::INFINITY, |a, b| if a < b { a } else { b });
        self.greatest(LEAST_PIVOT, |c| {
            let pivots = pivots(c);
            from_fn(|k| if self.multipliers[c].0[k] <= limit * pivots[k] { pivots[k] } else { 0.0 })
        })
    }

    /// Dantzig's rule: the active row whose multiplier has the wrong sign by the most.
    #[inline(always)]
    pub(super) fn steepest(&self) -> Option<usize> {
        self.greatest(LEAST_GAIN, |c| {
            let (multipliers, loose) = (&self.multipliers[c].0, &self.loose[c].0);
            from_fn(|k| if loose[k] < 0.0 { multipliers[k].abs() } else { -multipliers[k] })
        })
    }

    /// The active row of the greatest score above `least`, given the scores eight at a time.
    #[inline(always)]
    fn greatest(&self, least: f64, scores: impl Fn(usize) -> [f64; 8]) -> Option<usize> {
        let mut best = ArgMax([least; 8], [0; 8]);
        for c in 0..self.stride {
            best.note(c, scores(c));
        }
        best.position(least).filter(|&j| j < self.active.len())
    }
}
