//! Merits from a relaxation's errors, weighted by pseudocosts (Bénichou and others 1971): what
//! earlier cuts of each variable gained.

use super::point::can_cut;
use crate::batch::Batch;
use crate::instance::Instance;

/// What is assumed of a variable before it is cut: high enough that each gets a try.
const FIRST_GAIN: f64 = 0.5;

/// The weight of the latest cut in a variable's pseudocost: quick to adapt against steady.
const LATEST: f64 = 0.2;

/// The least that a cut counts for, so that no variable is ruled out.
const LEAST_GAIN: f64 = 0.01;

/// How far a cut moves from the midpoint toward the relaxation's solution.
const TOWARD_SOLUTION: f64 = 0.5;

/// An integer this far from whole at that solution is fractional.
const FRACTIONAL: f64 = 1e-6;

/// For each variable, the share of its gap that a box has lately lost by a cut there.
pub struct Pseudocosts(Vec<f64>);

impl Pseudocosts {
    pub fn new(dimension: usize) -> Self {
        Self(vec![FIRST_GAIN; dimension])
    }

    /// Notes what the cuts that made these boxes have gained.
    pub fn learn(&mut self, batch: &Batch, cutoff: f64) {
        for (lane, &(variable, inherited)) in batch.origin[..batch.count].iter().enumerate() {
            let gap = (cutoff - inherited).min(1.0 + inherited.abs());
            let gain = if batch.alive >> lane & 1 == 0 {
                1.0
            } else {
                (batch.value.lo[lane] - inherited) / gap
            };
            if let Some(cost) = self.0.get_mut(variable as usize).filter(|_| gain >= 0.0) {
                *cost += LATEST * (gain.min(1.0) + LEAST_GAIN - *cost);
            }
        }
    }

    /// Sets the merits in one lane from each variable's `blame` for the error at `solution`. It
    /// keeps the old ones if no variable that can be cut is to blame.
    pub fn weigh(
        &self,
        instance: &Instance,
        blame: &mut [f64],
        solution: &[f64],
        batch: &mut Batch,
        lane: usize,
    ) {
        let mut most = f64::MIN_POSITIVE.sqrt();
        for ((blame, domain), x) in blame.iter_mut().zip(&instance.domains).zip(batch.lane(lane)) {
            let width = if can_cut(domain, x) { domain.relative_width(x) } else { 0.0 };
            *blame *= width.sqrt();
            most = most.max(*blame);
        }
        let mut best = 0f64;
        for (i, domain) in instance.domains.iter().enumerate() {
            let distance = (solution[i] - solution[i].round()).abs();
            if domain.integer && distance > FRACTIONAL && can_cut(domain, batch.bounds[i].get(lane))
            {
                blame[i] += (1.0 + 2.0 * distance) * most;
            }
            blame[i] *= self.0[i] * self.0[i];
            best = best.max(blame[i]);
        }
        if best > 0.0 && best.is_finite() {
            for (i, domain) in instance.domains.iter().enumerate() {
                // A variable that had a merit keeps a trace of it, for when the others run out.
                batch.merit[i][lane] =
                    (blame[i] / best).max(batch.merit[i][lane].min(f64::MIN_POSITIVE));
                let share = if domain.integer { 1.0 } else { TOWARD_SOLUTION };
                batch.cut_at[i][lane] =
                    share * solution[i] + (1.0 - share) * batch.bounds[i].get(lane).mid();
            }
        }
    }
}
