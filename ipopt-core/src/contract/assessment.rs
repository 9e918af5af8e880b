//! The tests of plain branch and bound, and the measures by which the papers rank boxes.
//!
//! They follow the default contractor if any of its devices is on, and otherwise replace it.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, LANES, Status};

use super::lagrangian::Lagrangian;
use super::{monotonicity, peeling, propagation};
use crate::batch::{Batch, lanes};
use crate::improve::{Incumbent, probe};
use crate::instance::{Domain, Instance};
use crate::method::Device;
use crate::select::feasibility;

/// The midpoint of `x`, or its member nearest to zero if it is unbounded.
#[inline(always)]
pub fn centre(x: Interval) -> f64 {
    if x.is_bounded() { x.mid() } else { 0.0 }.max(x.lo()).min(x.hi())
}

/// The allowed value nearest to the [`centre`].
pub fn middle(domain: &Domain, x: Interval) -> f64 {
    domain.nearest(centre(x))
}

pub struct Assessor<'i> {
    instance: &'i Instance<'i>,
    evaluator: Evaluator<'i>,
    lagrangian: Lagrangian,
}

impl<'i> Assessor<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        Self { instance, evaluator: instance.evaluator(), lagrangian: Lagrangian::new(instance) }
    }

    /// Offers the point with these coordinates to the incumbent.
    pub fn try_point(&mut self, coordinate: impl Fn(usize) -> f64, incumbent: &mut Incumbent) {
        self.evaluator.set_count(1);
        probe(self.instance, &mut self.evaluator, 1, |i| [coordinate(i); LANES], incumbent);
    }

    /// Applies the feasibility, cut-off and derivative tests, and writes each survivor's notes.
    pub fn assess(&mut self, batch: &mut Batch, incumbent: &mut Incumbent) {
        let instance = self.instance;
        let methods = &instance.settings.methods;
        let status = self.bound(batch, incumbent);
        let alone = !methods.needs_contractor();
        let monotonicity = alone && methods.has(Device::Monotonicity);
        if batch.alive != 0 && (monotonicity || methods.has(Device::Peeling)) {
            batch.counts.gradients += u64::from(if alone { batch.alive.count_ones() } else { 0 });
            self.lagrangian.weigh(instance, &self.evaluator, &[]);
            self.lagrangian.differentiate(&mut self.evaluator);
            if methods.has(Device::Peeling) {
                peeling::keep_stationary(instance, &self.lagrangian, status, batch);
            }
            // A box that shrank to a face is a new one, and may be a point that is never split.
            if monotonicity
                && let shrunk @ 1.. =
                    monotonicity::contract(instance, &self.lagrangian, status, batch)
            {
                batch.counts.functions += u64::from(shrunk.count_ones());
                self.bound(batch, incumbent);
            }
        }
    }

    fn bound(&mut self, batch: &mut Batch, incumbent: &mut Incumbent) -> Status {
        let cutoff = incumbent.cutoff(self.instance.settings);
        let status = propagation::forward(self.instance, &mut self.evaluator, batch, cutoff);
        for lane in lanes(batch.alive) {
            self.measure(batch, lane, status, incumbent);
        }
        batch.cut_off(incumbent.cutoff(self.instance.settings));
        status
    }

    /// The feasibility test. On a box that is feasible throughout, the objective's upper bound
    /// holds at any point, which gives an incumbent for free.
    fn measure(&self, batch: &mut Batch, lane: usize, status: Status, incumbent: &mut Incumbent) {
        let (instance, values) = (self.instance, self.evaluator.values());
        let notes = &mut batch.notes[lane];
        (notes.upper, notes.feasibility, notes.infeasibility) = (batch.value.hi[lane], 1.0, 0.0);
        let mut feasible = status.defined >> lane & 1 == 1;
        for row in &instance.rows {
            let range = values[row.slot].get(lane);
            if range.intersect(row.allowed).is_empty() {
                batch.alive &= !(1 << lane);
                return;
            }
            feasible &= row.holds_on(range);
            notes.feasibility *= feasibility(range, row.allowed);
            notes.infeasibility += row.violation(range);
        }
        if feasible {
            let point = instance.domains.iter().zip(batch.lane(lane)).map(|(d, x)| middle(d, x));
            incumbent.offer(values[instance.tape.objective()].hi[lane], point);
        }
    }
}
