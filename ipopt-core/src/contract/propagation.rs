//! [Constraint propagation](crate::propagate) as a step.

use crate::batch::Batch;
use crate::propagate::repeat;
use crate::step::{Step, Workspace};

/// Narrows the boxes by up to so many rounds, while they shrink.
pub struct Propagation {
    pub rounds: usize,
}

impl Step for Propagation {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        if !work.is_served() {
            let (instance, cutoff) = (work.instance, work.cutoff());
            repeat(instance, work.take_ranges(batch), batch, cutoff, self.rounds);
        }
    }
}
