//! The midpoint test: the value at a box's midpoint may be a better incumbent.

use ipopt_interval::lanes::LANES;

use crate::batch::{Batch, lanes};
use crate::improve::probe;
use crate::point::middle;
use crate::split::is_small;
use crate::step::{Step, Workspace};

/// The boxes whose midpoint is tried.
pub enum Midpoint {
    OfAll,
    /// Those that will not be split, and so would otherwise end without a point.
    OfSmall,
}

impl Step for Midpoint {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let instance = work.instance;
        for lane in lanes(batch.alive) {
            if matches!(self, Self::OfAll) || is_small(instance, batch.lane(lane)) {
                let point =
                    |i: usize| [middle(&instance.domains[i], batch.bounds[i].get(lane)); LANES];
                let (evaluator, incumbent, _) = work.scratch();
                evaluator.set_count(1);
                probe(instance, evaluator, 1, point, incumbent);
            }
        }
    }
}
