//! Bounds the objective by its affine form, and narrows the box to where that is below the cutoff.
//!
//! The mean-value form needs the gradient's range, which is as overestimated as any other, and is
//! infinite once an operand of a root or a quotient seems to reach 0. Affine forms keep those operands
//! tight too.

use ipopt_interval::Interval;

use crate::affine::{Forms, MOST_VARIABLES, opened};
use crate::batch::{Batch, lanes};
use crate::instance::Instance;
use crate::method::Device;
use crate::pace::Pace;
use crate::step::{Step, Workspace};

/// Larger problems go without: a sweep costs the variables times the nodes.
const MOST_COEFFICIENTS: usize = 100_000;

/// The batches before the first try. Easy problems end before then, by the mean-value form.
const FIRST_WAIT: f32 = 40.0;

/// It pays if it closes this share of the gaps that the cheap steps left, and otherwise pauses for up
/// to so many batches.
const PAYING: f64 = 0.3;
const LONGEST_PAUSE: f32 = 200.0;

pub struct Affine {
    /// Made at first use: many problems close without it.
    forms: Option<Box<Forms>>,
    pace: Pace,
}

impl Affine {
    pub fn new(instance: &Instance) -> Option<Self> {
        let has = |device| instance.settings.methods.has(device);
        // The linear relaxation is tighter, and runs on every box where there are constraints.
        let is_needed = !instance.is_led_by_constraints() || !has(Device::Relaxation);
        let n = instance.dimension();
        let fits = n <= MOST_VARIABLES && n * instance.tape.nodes().len() <= MOST_COEFFICIENTS;
        let wait =
            if has(Device::MeanValue) { instance.settings.threshold(FIRST_WAIT) } else { 0.0 };
        (is_needed && fits).then(|| Self { forms: None, pace: Pace::after(wait) })
    }
}

impl Step for Affine {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let (instance, cutoff) = (work.instance, work.cutoff());
        let alive = batch.cut_off(cutoff);
        if alive == 0 || work.is_served() || !self.pace.is_due() {
            return;
        }
        let (tape, form) = (&instance.tape, instance.settings.form);
        let forms = self.forms.get_or_insert_with(|| {
            let opened = opened(tape, instance.domains.iter().map(|domain| domain.outer));
            let tape = opened.as_ref().unwrap_or(tape);
            Box::new(Forms::new(tape, &[tape.objective()], false))
        });
        forms.sweep(form, &batch.bounds);
        let (objective, before) = (forms.outputs[0], batch.value.lo);
        let head = forms.head(objective);
        for lane in lanes(alive) {
            batch.raise(1 << lane, &head.range.lo, cutoff);
            let least = Interval::point(head.centre[lane])
                - head.reach[lane].into()
                - head.error[lane].into();
            let room = (Interval::point(cutoff) - least).hi().max(0.0);
            for i in objective.variables().filter(|_| !least.is_empty() && cutoff.is_finite()) {
                // The form is least at one end of the side, and rises by `|slope|` for each unit of `ε`.
                let slope = forms.slope(objective, i)[lane];
                let units = (room / slope.abs()).next_up();
                if units < 2.0 && batch.alive >> lane & 1 == 1 {
                    let from_low_end = Interval::new(0.0, units) - Interval::ONE;
                    let allowed =
                        forms.side(i, lane, if slope > 0.0 { from_low_end } else { -from_low_end });
                    match instance.domains[i].narrowed(batch.bounds[i].get(lane), allowed) {
                        side if side.is_empty() => batch.discard(lane),
                        side => batch.bounds[i].set(lane, side),
                    }
                }
            }
        }
        self.pace.note(batch.share_closed(alive, &before, cutoff) >= PAYING, LONGEST_PAUSE);
    }
}
