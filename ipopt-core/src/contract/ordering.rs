//! Keeps interchangeable variables in the [order](crate::symmetry) that was chosen for them.

use ipopt_interval::Interval;
use ipopt_interval::lanes::Lanes;

use crate::batch::Batch;
use crate::propagate::narrow;
use crate::step::{Step, Workspace};

pub struct Ordering;

impl Step for Ordering {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let (instance, any) = (work.instance, Lanes::splat(Interval::ENTIRE));
        let Some(pairs) = instance.orders.get() else { return };
        for &(less, more) in pairs {
            narrow(instance, batch, more, &Lanes { lo: batch.bounds[less].lo, ..any });
        }
        for &(less, more) in pairs.iter().rev() {
            narrow(instance, batch, less, &Lanes { hi: batch.bounds[more].hi, ..any });
        }
    }
}
