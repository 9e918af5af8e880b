//! Bounds the whole domain by one [tangent](crate::convex) of the Lagrangian at the incumbent. That ends a
//! convex problem of any size. The objective need only be a function of a convex node or of a quotient.

mod inner;
mod lagrangian;

use ipopt_interval::Interval;
use ipopt_interval::lanes::LANES;

use crate::batch::{Batch, lanes};
use crate::instance::Instance;
use crate::propagate;
use crate::step::{Step, Workspace};
use inner::Inner;

/// The first try comes after so many batches or so many nodes in all, without and with constraints. Each
/// later one waits so many times as long, and for a better incumbent.
const FIRST_WAITS: [(u64, u64); 2] = [(400, 50_000), (12, 1000)];
const WAIT_GROWTH: u64 = 4;
/// Rounds of propagation, which keep the operands of the nodes where those are convex.
const ROUNDS: usize = 4;

pub struct Convexity {
    batches: u64,
    due: u64,
    /// The incumbent's value at the last try.
    tried: f64,
    /// A quotient's bound needs a divisor that keeps away from 0, as it may on smaller boxes.
    quotient: Option<Box<Inner>>,
}

impl Convexity {
    pub fn new(instance: &Instance) -> Option<Self> {
        let is_real = instance.domains.iter().all(|it| !it.integer || it.outer.is_point());
        let (batches, nodes) = FIRST_WAITS[usize::from(!instance.rows.is_empty())];
        let due =
            instance.settings.threshold(batches).min(nodes / instance.tape.size().max(1) as u64);
        (is_real && !instance.settings.all_minimizers).then_some(Self {
            batches: 0,
            due,
            tried: f64::INFINITY,
            quotient: None,
        })
    }

    /// A lower bound on the objective over the points that are no worse than the incumbent.
    #[cold]
    fn bound(&mut self, work: &mut Workspace) -> f64 {
        let (instance, best) = (work.instance, work.incumbent.value);
        let (tape, mut domain) = (&instance.tape, Batch::new(instance.dimension()));
        domain.push(
            &Vec::from_iter(instance.domains.iter().map(|it| it.outer)),
            f64::NEG_INFINITY,
            0,
        );
        propagate::settle(instance, work.scratch().0, &mut domain, best, ROUNDS);
        let bounds = Vec::from_iter(domain.lane(0));
        let lower = lagrangian::lower(None, (tape.objective(), Interval::ONE), 1.0, &bounds, work);
        if lower > work.cutoff() || !tape.streams().is_empty() {
            return lower;
        }
        let Some(inner) = Inner::of(&bounds, work) else { return lower };
        let lower = lower.max(inner.lower(bounds.into_iter()));
        self.quotient = inner.is_tight_quotient.then(|| Box::new(inner));
        lower
    }
}

impl Step for Convexity {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        self.batches += 1;
        if self.batches > self.due
            && work.incumbent.value < self.tried
            && batch.cut_off(work.cutoff()) != 0
        {
            let lower = self.bound(work).min(work.incumbent.value);
            (self.due, self.tried) = (WAIT_GROWTH * self.batches, work.incumbent.value);
            work.proved = work.proved.max(lower);
            batch.raise(batch.alive, &[lower; LANES], work.cutoff());
        }
        if let Some(quotient) = &self.quotient {
            for lane in lanes(batch.alive) {
                let lower = quotient.lower(batch.lane(lane)).min(work.incumbent.value);
                batch.raise(1 << lane, &[lower; LANES], work.cutoff());
            }
        }
    }
}
