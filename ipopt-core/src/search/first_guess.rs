//! A guess that the lower bound is attained.
//!
//! Sums of squares and the like often reach the bound that intervals give them. Propagating a cut
//! just above it then leaves a tiny box around a global minimizer. Nothing is concluded from this:
//! it only proposes points.

use ipopt_interval::lanes::{Evaluator, LANES};

use crate::batch::{Batch, lanes};
use crate::improve::{Incumbent, probe};
use crate::instance::Instance;
use crate::point::ordinary_point;
use crate::propagate;

/// The cut lies this share of the tolerance above the bound: a box that survives rounding against a
/// point that closes the gap.
const TOLERANCE_SHARE: f64 = 0.25;

/// Rounds of propagation: so many, and so many more for each variable, since a chain passes the cut
/// on one link a round.
const ROUNDS: usize = 4;
const ROUNDS_PER_VARIABLE: usize = 2;

/// Probes what is left of the first box under such a cut. Returns a start for a local search, if
/// the cut narrowed the box and left something.
pub fn try_lower_bound(
    instance: &Instance,
    evaluator: &mut Evaluator,
    batch: &mut Batch,
    incumbent: &mut Incumbent,
) -> Option<Vec<f64>> {
    let (value, bounds): (_, Vec<_>) = (batch.value, batch.lane(0).collect());
    let target = value.lo[0] + TOLERANCE_SHARE * instance.settings.tolerance(value.lo[0]);
    if !target.is_finite() {
        return None;
    }
    let rounds = ROUNDS + ROUNDS_PER_VARIABLE * instance.dimension();
    let narrowed = propagate::settle(instance, evaluator, batch, target, rounds);
    let mut start = None;
    if narrowed && batch.alive != 0 {
        let points = |i: usize| -> [f64; LANES] {
            let x = batch.bounds[i].get(0);
            let middle = ordinary_point(x);
            let [lo, hi] = [x.lo(), x.hi()].map(|end| if end.is_finite() { end } else { middle });
            let round = middle.round().max(lo).min(hi);
            [
                middle,
                round,
                0f64.max(lo).min(hi),
                lo,
                hi,
                lo.midpoint(middle),
                hi.midpoint(middle),
                0.25 * hi + 0.75 * middle,
            ]
        };
        evaluator.set_count(LANES);
        let defined = probe(instance, evaluator, u8::MAX, points, incumbent).defined;
        let values = &evaluator.values()[instance.tape.objective()].hi;
        let best = lanes(defined).min_by(|&a, &b| values[a].total_cmp(&values[b]));
        let lane = best.filter(|_| instance.rows.is_empty()).unwrap_or(0);
        start = Some((0..bounds.len()).map(|i| points(i)[lane]).collect());
    }
    batch.write(0, &bounds);
    (batch.value, batch.alive) = (value, 1);
    start
}
