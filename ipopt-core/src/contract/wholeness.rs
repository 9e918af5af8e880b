//! Rounds the bounds up where the least value of the objective is a constant plus a whole multiple of a step.

use ipopt_interval::Interval;

use crate::batch::Batch;
use crate::instance::Instance;
use crate::presolve::Epigraph;
use crate::step::{Step, Workspace};
use crate::terms::{Sum, whole_nodes};

pub struct Wholeness {
    offset: Interval,
    step: Interval,
}

/// The greatest common divisor of two doubles, which is exact.
fn common_divisor(a: f64, b: f64) -> f64 {
    if b == 0.0 { a } else { common_divisor(b, a % b) }
}

impl Wholeness {
    pub fn new(instance: &Instance) -> Option<Self> {
        instance.domains.iter().any(|domain| domain.integer).then_some(())?;
        let reduced = Epigraph::of(instance).map(|epigraph| epigraph.reduced());
        let instance = reduced.as_ref().unwrap_or(instance);
        let (whole, sum) =
            (whole_nodes(instance), Sum::under(&instance.tape, instance.tape.objective()));
        let step = sum.summands().try_fold(0.0, |step, (slot, weight)| {
            (whole[slot] && weight.is_point()).then(|| common_divisor(weight.mag(), step))
        })?;
        (step.is_normal() && sum.constant.is_bounded())
            .then(|| Self { offset: sum.constant, step: step.into() })
    }

    fn rounded(&self, lower: f64) -> f64 {
        let steps = ((Interval::point(lower) - self.offset) / self.step).lo().ceil();
        if steps.is_finite() { (self.offset + self.step * steps.into()).lo() } else { lower }
    }
}

impl Step for Wholeness {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        // A bound that stays below the cutoff is left as it is, since it ranks the boxes more finely.
        let cutoff = work.cutoff();
        let rounded = batch.value.lo.map(|lower| {
            let whole = if lower.is_finite() { self.rounded(lower) } else { lower };
            if whole > cutoff { whole.max(lower) } else { lower }
        });
        batch.raise(batch.alive, &rounded, cutoff);
    }
}
