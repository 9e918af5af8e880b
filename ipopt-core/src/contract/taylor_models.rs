//! Bounds a function of a few variables by its [Taylor model](crate::taylor), while that pays.

use crate::batch::Batch;
use crate::instance::Instance;
use crate::pace::Pace;
use crate::step::{Step, Workspace};
use crate::taylor::{Models, order_for};

/// The batches before the first try. A sweep costs several batches, and most searches end before then.
const FIRST_WAIT: f32 = 300.0;

/// It pays if it closes this share of the gaps that the other steps left, and otherwise pauses for up to so
/// many batches.
const PAYING: f64 = 0.6;
const LONGEST_PAUSE: f32 = 200.0;

pub struct TaylorModels {
    order: usize,
    /// Made at first use: many problems close without them.
    models: Option<Box<Models>>,
    pace: Pace,
}

impl TaylorModels {
    /// One variable has a series of its own, and constraints have the relaxation.
    pub fn new(instance: &Instance) -> Option<Self> {
        let (n, pace) =
            (instance.dimension(), Pace::after(instance.settings.threshold(FIRST_WAIT)));
        (n > 1 && !instance.is_led_by_constraints()).then_some(())?;
        Some(Self { order: order_for(n)?, models: None, pace })
    }
}

impl Step for TaylorModels {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let (instance, cutoff) = (work.instance, work.cutoff());
        let alive = batch.cut_off(cutoff);
        if alive == 0 || work.is_served() || !self.pace.is_due() {
            return;
        }
        let models =
            self.models.get_or_insert_with(|| Box::new(Models::new(&instance.tape, self.order)));
        let (before, lower) = (batch.value.lo, models.lower(instance.settings.form, &batch.bounds));
        batch.raise(alive, &lower, cutoff);
        self.pace.note(batch.share_closed(alive, &before, cutoff) >= PAYING, LONGEST_PAUSE);
    }
}
