//! The threads of one process.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::balance::{self, Load, Transfer};
use super::memory::Budget;
use super::{Tally, Worker};
use crate::float_mode::Monitor;
use crate::improve::Incumbent;
use crate::instance::Instance;

/// A round lasts at least this long even if a thread is idle, which limits the cost of the pauses.
pub const SHORTEST_ROUND: Duration = Duration::from_micros(200);

/// A thread works on for at most this long after its round, while it waits for the others.
const OVERTIME: Duration = Duration::from_secs(1);

/// More threads for each core than this only delay the end of a round.
const THREADS_PER_CORE: usize = 4;

pub struct Team<'i> {
    instance: &'i Instance<'i>,
    /// One for each thread. The calling thread works too.
    pub workers: Vec<Worker<'i>>,
    pub budget: Budget,
    /// A thread in a wrong floating-point mode does no work, and is noted here.
    pub modes: Monitor,
    pool: Option<ThreadPool>,
    may_grow: bool,
}

impl<'i> Team<'i> {
    pub fn new(worker: Worker<'i>) -> Self {
        let instance = worker.search.instance;
        Self {
            instance,
            workers: vec![worker],
            budget: Budget::new(instance),
            modes: Monitor::default(),
            pool: None,
            may_grow: instance.settings.threads != 1,
        }
    }

    pub fn set_budget(&mut self, budget: Budget) {
        self.budget = budget;
        let each = budget.divided(self.workers.len());
        self.workers.iter_mut().for_each(|worker| worker.set_budget(each));
    }

    /// Starts the threads, once, and deals the boxes among them. If the system refuses threads,
    /// the search goes on without.
    pub fn grow(&mut self) {
        if !std::mem::take(&mut self.may_grow) {
            return;
        }
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        let threads = match self.instance.settings.threads {
            0 => cores.min(self.budget.most_threads(self.instance)),
            asked => asked.min(THREADS_PER_CORE * cores),
        };
        if threads > 1 {
            let builder = ThreadPoolBuilder::new().thread_name(|k| format!("ipopt-{k}"));
            self.pool = builder.num_threads(threads - 1).build().ok();
        }
        if self.pool.is_none() {
            return;
        }
        let lists = self.workers[0].take_lists();
        self.workers.resize_with(threads, || Worker::new(self.instance));
        for (level, open) in lists.iter().enumerate() {
            for (k, (header, bounds)) in open.iter().enumerate() {
                self.workers[k % threads].insert(level, header, bounds.iter().copied());
            }
        }
        self.set_budget(self.budget);
        self.synchronize();
    }

    /// Gives every worker the best that any of them knows.
    pub fn synchronize(&mut self) {
        let tally = self.tally();
        let mut incumbents = self.workers.iter().map(|worker| &worker.search.incumbent);
        let best = incumbents.find(|incumbent| incumbent.value == tally.upper);
        let mut best = best.cloned().unwrap_or_default();
        best.unproved = tally.unproved;
        self.learn(&best, tally.proved);
    }

    pub fn learn(&mut self, incumbent: &Incumbent, proved: f64) {
        self.workers.iter_mut().for_each(|worker| worker.learn(incumbent, proved));
    }

    /// The incumbent, after [`synchronize`](Self::synchronize).
    pub fn incumbent(&self) -> &Incumbent {
        &self.workers[0].search.incumbent
    }

    pub fn tally(&self) -> Tally {
        self.workers.iter().map(Worker::tally).reduce(Tally::merge).expect("a team has a worker")
    }

    /// The memory that is not yet used, unless the limit is passed.
    pub fn free_bytes(&self) -> Option<usize> {
        self.budget.bytes.checked_sub(self.workers.iter().map(Worker::bytes).sum())
    }

    /// The worker that is best placed to give boxes to another process.
    pub fn richest(&mut self) -> &mut Worker<'i> {
        let key = |it: &Worker| if it.is_busy() { it.tally().open_lower } else { f64::INFINITY };
        let richest = self.workers.iter_mut().min_by(|a, b| key(a).total_cmp(&key(b)));
        richest.expect("a team has a worker")
    }

    /// The worker that is best placed to take boxes from another process.
    pub fn roomiest(&mut self) -> &mut Worker<'i> {
        self.workers.iter_mut().max_by_key(|worker| worker.room()).expect("a team has a worker")
    }

    pub fn balance(&mut self) {
        let loads: Vec<_> =
            self.workers.iter().map(|worker| Load::new(&worker.tally(), worker.room())).collect();
        for Transfer { from, to, most } in balance::transfers(&loads, self.instance.dimension()) {
            let [giver, taker] = self.workers.get_disjoint_mut([from, to]).expect("they differ");
            taker.drop_done();
            giver.give(most, |header, bounds| taker.insert(0, header, bounds.iter().copied()));
            taker.settle();
        }
    }

    /// Works until the solve is `until` old, or about `quota` boxes are bounded. The round ends
    /// early when a thread runs out of boxes or memory.
    ///
    /// A thread that is ready to end works on until all are. So one that is held up, by a slow step
    /// or by other programs, does not hold up the rest.
    pub fn round(&mut self, until: Duration, quota: u64) {
        let (instance, threads) = (self.instance, self.workers.len());
        let (quota, free) =
            (quota.div_ceil(threads as u64), self.free_bytes().unwrap_or(0) / threads);
        let earliest = instance.started.elapsed() + SHORTEST_ROUND;
        let working = self.workers.iter().filter(|worker| worker.is_busy()).count();
        let (wanting, unready) = (AtomicBool::new(working < threads), AtomicUsize::new(working));
        let work = |worker: &mut Worker| {
            if !self.modes.admits_this_thread() {
                wanting.store(true, Ordering::Relaxed);
                unready.fetch_sub(1, Ordering::Relaxed);
                return;
            }
            let (last, mut ready) = (worker.search.boxes.saturating_add(quota), false);
            worker.allowance = worker.bytes() + free;
            loop {
                worker.step();
                let now = instance.started.elapsed();
                let spent = !worker.is_busy() || worker.is_full() || worker.search.boxes >= last;
                let ends = spent || instance.settings.stop(now).is_some();
                if ends {
                    wanting.store(true, Ordering::Relaxed);
                }
                let is_due = now >= until || now >= earliest && wanting.load(Ordering::Relaxed);
                if !ready && (ends || is_due) {
                    ready = true;
                    unready.fetch_sub(1, Ordering::Relaxed);
                }
                let all_ready = || unready.load(Ordering::Relaxed) == 0;
                if ends || ready && (all_ready() || now >= until + OVERTIME) {
                    return;
                }
            }
        };
        let mut busy: Vec<_> = self.workers.iter_mut().filter(|worker| worker.is_busy()).collect();
        match (&self.pool, &mut busy[..]) {
            (Some(pool), [own, others @ ..]) if !others.is_empty() => {
                side_by_side(pool, own, others, |worker| work(worker));
            }
            (_, workers) => workers.iter_mut().for_each(|worker| work(worker)),
        }
    }
}

/// Works on `own` on this thread, and on the others in the pool.
///
/// A thread of the user's rayon pool that waits for ours would run the user's other jobs meanwhile,
/// which may take any time, or need a lock that it holds. So a plain thread waits in its place.
fn side_by_side<T: Send>(
    pool: &ThreadPool,
    own: &mut T,
    others: &mut [T],
    work: impl Fn(&mut T) + Sync,
) {
    let mut run_others = |meanwhile: &mut dyn FnMut()| {
        pool.in_place_scope(|scope| {
            others.iter_mut().for_each(|other| scope.spawn(|_| work(other)));
            meanwhile();
        });
    };
    if rayon::current_thread_index().is_none() {
        return run_others(&mut || work(own));
    }
    let waited = thread::scope(|scope| {
        let waiter = thread::Builder::new().spawn_scoped(scope, || run_others(&mut || {}));
        work(own);
        waiter.map(|waiter| waiter.join())
    });
    match waited {
        Ok(ended) => ended.unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => others.iter_mut().for_each(work),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The other thread holds on until the caller has had every chance to take the waiting job.
    #[test]
    fn a_thread_of_the_users_pool_runs_none_of_its_jobs_while_it_waits() {
        let [users, ours] =
            [(); 2].map(|()| ThreadPoolBuilder::new().num_threads(1).build().unwrap());
        let (job_ran, mut counts) = (AtomicBool::new(false), [0, 100]);
        users.scope(|scope| {
            scope.spawn(|_| job_ran.store(true, Ordering::SeqCst));
            let (own, others) = counts.split_first_mut().unwrap();
            side_by_side(&ours, own, others, |count| {
                thread::sleep(Duration::from_millis(*count));
                *count += 1;
            });
            assert!(!job_ran.load(Ordering::SeqCst));
        });
        assert_eq!(counts, [1, 101]);
    }
}
