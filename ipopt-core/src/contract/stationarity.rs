//! The gradient test that goes with peeling (Kearfott 1992).
//!
//! If a box need keep only minimizers that lie strictly within a variable's bounds, and no undecided
//! constraint reads that variable, the derivative by it is zero at each of them.

use ipopt_interval::Interval;

use crate::batch::{Batch, lanes};
use crate::step::{Step, Workspace};

/// Drops the boxes whose reduced gradient cannot be zero.
pub struct Stationarity;

impl Step for Stationarity {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let domains = &work.instance.domains;
        let (status, lagrangian) = work.slopes(batch);
        for lane in lanes(batch.alive & status.smooth) {
            let sloped =
                batch.lane(lane).zip(&lagrangian.gradient).enumerate().any(|(i, (x, slope))| {
                    lagrangian.free(i) >> lane & 1 == 1
                        && (slope.lo[lane] > 0.0 || slope.hi[lane] < 0.0)
                        && domains[i].is_interior(x, i < batch.notes[lane].peeled as usize)
                });
            // On an unbounded box the infimum need not be attained, so it needs no stationary point.
            if sloped && batch.lane(lane).all(Interval::is_bounded) {
                batch.discard(lane);
            }
        }
    }
}
