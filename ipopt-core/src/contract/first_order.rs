//! The steps that every batch goes through: propagation, monotonicity and the mean-value form.

use ipopt_interval::lanes::Arithmetic;

use super::dispatch::in_form;
use super::{Contractor, mean_value, monotonicity, propagation};
use crate::batch::{Batch, mask};
use crate::improve::{Incumbent, probe};
use crate::method::Device;
use crate::split::Merits;

/// Rounds of propagation before the gradient is taken, where there are constraints.
const CONSTRAINED_ROUNDS: usize = 4;

/// A bound is resolved within this share of the noise at a point: a narrower result against more boxes.
const NOISE_SHARE: f64 = 1.0 / 256.0;

/// Relative differences below this are rounding errors.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

impl Contractor<'_> {
    pub(super) fn first_order(&mut self, batch: &mut Batch, incumbent: &mut Incumbent) {
        let (form, this) = (self.instance.settings.form, self);
        in_form!(form, |this: &mut Contractor<'_>,
                        batch: &mut Batch,
                        incumbent: &mut Incumbent| {
            this.sweep::<A>(batch, incumbent)
        });
    }

    #[inline(always)]
    fn sweep<A: Arithmetic>(&mut self, batch: &mut Batch, incumbent: &mut Incumbent) {
        let Self { instance, evaluator, lagrangian, merits, .. } = self;
        let cutoff = incumbent.cutoff(instance.settings);
        let methods = &instance.settings.methods;
        let mut status = propagation::forward(instance, evaluator, batch, cutoff);
        batch.whole_lower = batch.value.lo[0];
        if !instance.rows.is_empty() && batch.alive != 0 && methods.has(Device::Propagation) {
            propagation::repeat(instance, evaluator, batch, cutoff, CONSTRAINED_ROUNDS);
            status = propagation::forward(instance, evaluator, batch, cutoff);
        }
        if batch.alive == 0 {
            return;
        }
        lagrangian.weigh(instance, evaluator, &incumbent.multipliers);
        lagrangian.differentiate(evaluator);
        batch.counts.gradients += u64::from(batch.alive.count_ones());
        if methods.has(Device::Monotonicity) {
            monotonicity::contract(instance, lagrangian, status, batch);
        }
        if batch.alive == 0 {
            return;
        }
        let by_slope = Merits::finite_smear(
            &lagrangian.gradient,
            status.continuous & lagrangian.feasible,
            batch,
        );
        merits.by_sources(instance, evaluator, batch.alive & !by_slope, batch);
        if methods.has(Device::Propagation) {
            propagation::backward(instance, evaluator, batch, cutoff);
        }
        if batch.alive == 0 {
            return;
        }
        let centre =
            |i| mean_value::centre(&batch.bounds[i], &lagrangian.gradient[i], status.continuous);
        let at_centre = probe(instance, evaluator, batch.alive, centre, incumbent);
        let cutoff = incumbent.cutoff(instance.settings);
        let valid = batch.alive & status.continuous & !at_centre.empty;
        if methods.has(Device::MeanValue) {
            let values = evaluator.values();
            mean_value::contract::<A>(instance, lagrangian, values, valid, batch, cutoff);
        }
        if batch.alive != 0 && by_slope != 0 {
            Merits::by_smear(&lagrangian.gradient, by_slope, batch);
        }
        self.note_resolved(batch, at_centre.defined);
    }

    /// Marks the boxes whose bound is about as high as the enclosure at one of their points, where
    /// that enclosure is itself too wide for the tolerance.
    #[inline(always)]
    pub(super) fn note_resolved(&self, batch: &mut Batch, defined: u8) {
        let value = &self.evaluator.values()[self.instance.tape.objective()];
        let settings = self.instance.settings;
        batch.resolved = defined
            & self.lagrangian.feasible
            & mask(|lane| {
                let (noise, tolerance) =
                    (value.hi[lane] - value.lo[lane], settings.tolerance(value.lo[lane]));
                let rounding = ROUNDING * value.lo[lane].abs();
                let near =
                    value.lo[lane] - batch.value.lo[lane] <= (NOISE_SHARE * noise).max(rounding);
                near & (noise.max(rounding) > tolerance) & noise.is_finite()
            });
    }
}
