//! The monotonicity test. Minima on the boundary of the domain are kept.
//!
//! If the objective never falls as a variable rises, and no undecided constraint reads that
//! variable, the box's least value is on its lower face. If it rises strictly, is smooth beyond the
//! face, and the domain goes on there, then every point of the box has a better one outside it.

use ipopt_interval::lanes::{Findings, LANES};

use crate::batch::{Batch, mask};
use crate::derivatives::Lagrangian;
use crate::dispatch::in_form;
use crate::instance::Instance;
use crate::propagate::narrow;
use crate::step::{Step, Workspace};

/// Shrinks boxes to a face, or drops them.
pub struct Monotonicity;

impl Step for Monotonicity {
    fn apply(&mut self, batch: &mut Batch, work: &mut Workspace) {
        let instance = work.instance;
        let (status, lagrangian) = work.slopes(batch);
        in_form!(
            instance.settings.form,
            |instance: &Instance<'_>,
             lagrangian: &Lagrangian,
             status: Findings,
             batch: &mut Batch| { contract(instance, lagrangian, status, batch) }
        );
    }
}

#[inline(always)]
fn contract(instance: &Instance, lagrangian: &Lagrangian, status: Findings, batch: &mut Batch) {
    // On an unbounded box the infimum need not be attained, so "a better point outside" proves nothing.
    let mut compact = status.smooth;
    for x in &batch.bounds {
        compact &= mask(|lane| x.hi[lane] - x.lo[lane] < f64::INFINITY);
    }
    for (i, (domain, slope)) in instance.domains.iter().zip(&lagrangian.gradient).enumerate() {
        let tested = status.continuous & lagrangian.free(i) & batch.alive;
        let (rises, falls) = (mask(|lane| slope.lo[lane] > 0.0), mask(|lane| slope.hi[lane] < 0.0));
        let (mut down, mut up) = (rises, falls);
        // A face that is only as good might be out of order.
        if !instance.settings.all_minimizers && instance.orders.get().is_none() {
            down = mask(|lane| slope.lo[lane] >= 0.0);
            up = mask(|lane| slope.hi[lane] <= 0.0) & !down;
        }
        if tested & (down | up) == 0 {
            continue;
        }
        let mut x = batch.bounds[i];
        if !domain.integer {
            let goes_on = rises & mask(|lane| x.lo[lane] > domain.inner[0])
                | falls & mask(|lane| x.hi[lane] < domain.inner[1]);
            batch.alive &= !(tested & compact & goes_on);
        }
        for lane in 0..LANES {
            let (lo, hi) = (x.lo[lane], x.hi[lane]);
            x.hi[lane] = if ((tested & down) >> lane & 1 == 1) & lo.is_finite() { lo } else { hi };
            x.lo[lane] = if ((tested & up) >> lane & 1 == 1) & hi.is_finite() { hi } else { lo };
        }
        narrow(instance, batch, i, &x);
    }
}
