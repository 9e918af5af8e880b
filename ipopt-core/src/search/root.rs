//! The first box. It goes through the same steps as any other, but again whenever the incumbent has
//! improved, since every other box inherits what it gains.

use super::{Search, first_guess};
use crate::batch::{Batch, Notes};
use crate::method::LocalSearch;
use crate::point::ordinary_point;
use crate::settings::Question;
use crate::step::Workspace;
use crate::symmetry;

/// The most passes of the costly steps.
const PASSES: usize = 3;

impl Search<'_> {
    /// Bounds the whole domain, after trying the user's starting point.
    pub fn begin(&mut self, start: Option<&[f64]>) {
        let Self { instance, schedule, batch, buffers, incumbent, improver, counts, .. } = self;
        let domain = Vec::from_iter(instance.domains.iter().map(|domain| domain.outer));
        if domain.iter().any(|x| x.is_empty()) {
            return;
        }
        if let Some(start) = start.filter(|_| instance.settings.question != Question::Solutions) {
            improver.start_from(start, incumbent);
        }
        batch.clear();
        batch.push(&domain, f64::NEG_INFINITY, 0);
        batch.notes[0] = Notes::NONE;
        let work = &mut Workspace::new(buffers, incumbent, improver, counts);
        work.is_root = true;
        work.ranges(batch);
        self.proved = batch.value.lo[0];
        let spread = batch.value.hi[0] - batch.value.lo[0];
        if 0.0 < spread && spread < instance.settings.abs_tol {
            instance.evidence().spread = Some(spread);
        }

        let descends = instance.settings.methods.local_search == LocalSearch::Auto;
        schedule.cheap.apply(batch, work);
        if !descends {
            work.improver.improve(batch, work.incumbent, f64::INFINITY);
        } else if !instance.is_late() && find_incumbent(batch, work) && !instance.is_late() {
            work.forget();
            schedule.cheap.apply(batch, work);
        }
        for _ in 0..PASSES {
            let cutoff = work.cutoff();
            schedule.costly.apply(batch, work);
            if work.incumbent.value >= cutoff {
                break;
            }
        }
        self.proved = self.proved.max(work.proved);
        self.settle();
        self.review();
    }

    /// Begins anew with interchangeable variables in order, if there are any. It must hold all open boxes.
    /// The old ones may have kept just one minimizer, which need not be in order.
    #[cold]
    pub fn break_symmetry(&mut self) {
        let (instance, lower) = (self.instance, self.floor.min(self.open.lower()));
        let orders = symmetry::orders(instance);
        if !orders.is_empty() && instance.orders.set(orders).is_ok() {
            self.open.clear();
            self.add(lower, instance.domains.iter().map(|domain| domain.outer));
        }
    }
}

/// Looks for a first good point. Returns whether the box still matters afterward.
fn find_incumbent(batch: &mut Batch, work: &mut Workspace) -> bool {
    let instance = work.instance;
    let (evaluator, incumbent, improver) = work.scratch();
    if batch.cut_off(incumbent.cutoff(instance.settings)) == 0 {
        return false;
    }
    let guess = first_guess::try_lower_bound(instance, evaluator, batch, incumbent);
    if batch.cut_off(incumbent.cutoff(instance.settings)) == 0 {
        return false;
    }
    match guess {
        _ if instance.is_large_and_discrete() => {}
        Some(point) => improver.descend(point, incumbent),
        None if incumbent.value.is_finite() => improver.polish(incumbent),
        None => improver.descend(batch.lane(0).map(ordinary_point), incumbent),
    }
    batch.cut_off(incumbent.cutoff(instance.settings)) != 0
}
