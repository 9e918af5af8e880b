//! A second-order bound: Taylor's theorem on the Lagrangian, with an interval Hessian.
//!
//! A box near the incumbent is expanded around it. There the gradient vanishes, so the box is
//! dropped as soon as the Lagrangian is proved convex along the active constraints. That ends a
//! convex problem at its first box, and keeps boxes from piling up round any regular minimizer.
//! Other boxes are expanded around their midpoints.

mod penalty;
mod quadratic;
mod taylor;

use ipopt_interval::lanes::Evaluator;

use crate::batch::Batch;
use crate::dispatch::in_form;
use crate::improve::Incumbent;
use crate::instance::Instance;
use crate::pace::Pace;
use crate::step::{Step, Workspace};
pub use quadratic::{Quadratic, at};
use taylor::{Taylor, near};

/// Larger problems go without: the work grows with the cube of the dimension.
const MOST_VARIABLES: usize = 64;

/// The batches before the bound is first tried far from the incumbent.
const FIRST_FAR: f32 = 4.0;

/// It pays there if it drops this many boxes for each batch's worth of work.
const PAYING: f32 = 0.25;

/// What it costs in batches: for each sweep beside the cheap steps, and in all beside a relaxation.
const SWEEP_COST: f32 = 0.5;
const CONSTRAINED_COST: f32 = 0.3;

/// Its longest pause in multiples of that cost, near the incumbent and far from it.
const LONGEST_PAUSES: [f32; 2] = [2.0, 16.0];

/// Raises the bounds of the boxes, as often as that pays.
pub struct Curvature {
    /// Made at first use: many problems close without it.
    taylor: Option<Box<Taylor>>,
    /// For batches near the incumbent, and for the rest.
    paces: [Pace; 2],
}

impl Curvature {
    pub fn new() -> Self {
        Self { taylor: None, paces: [Pace::default(), Pace::after(FIRST_FAR)] }
    }
}

impl Step for Curvature {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let (instance, alive) = (work.instance, batch.cut_off(work.cutoff()));
        let applies = instance.dimension() <= MOST_VARIABLES && work.incumbent.value.is_finite();
        if alive == 0 || !applies || work.is_served() {
            return;
        }
        let is_far = near(batch, work.incumbent) == 0;
        let pace = &mut self.paces[usize::from(is_far)];
        if !pace.is_due() && !work.is_root {
            return;
        }
        let feasible = work.feasible();
        let (evaluator, incumbent, _) = work.scratch();
        let taylor = &mut **self.taylor.get_or_insert_with(|| Box::new(Taylor::new(instance)));
        {
            let batch = &mut *batch;
            in_form!(
                instance.settings.form,
                |taylor: &mut Taylor,
                 instance: &Instance<'_>,
                 evaluator: &mut Evaluator<'_>,
                 batch: &mut Batch,
                 incumbent: &mut Incumbent,
                 feasible: u8| {
                    taylor.bound::<A>(instance, evaluator, batch, incumbent, feasible)
                }
            );
        }
        let cost = match !instance.is_led_by_constraints() {
            true => SWEEP_COST * (1 + instance.dimension()) as f32,
            false => CONSTRAINED_COST,
        };
        let dropped = (alive & !batch.alive).count_ones() as f32;
        let paid = dropped > 0.0 && (!is_far || dropped >= PAYING * cost);
        pace.note(paid, cost * LONGEST_PAUSES[usize::from(is_far)]);
    }
}
