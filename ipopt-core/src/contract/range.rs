//! The cut-off test: a box is dropped if the objective's range on it lies above the cutoff.

use crate::batch::Batch;
use crate::step::{Step, Workspace};

pub struct Range;

impl Step for Range {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        if !work.is_served() {
            work.ranges(batch);
        }
    }
}
