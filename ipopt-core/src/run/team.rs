//! The threads of one process.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::balance::{self, Load};
use super::memory::Budget;
use super::{Share, Tally};
use crate::improve::Incumbent;
use crate::instance::Instance;

/// A round lasts at least this long even if a thread is idle: less waiting against more pauses.
pub const SHORTEST_ROUND: Duration = Duration::from_micros(200);

/// A thread works on for at most this long after its round: less idling against a longer wait for
/// what the others have found.
const OVERTIME: Duration = Duration::from_secs(1);

/// More threads for each core than this only delay the end of a round.
const THREADS_PER_CORE: usize = 4;

pub struct Team<'i> {
    instance: &'i Instance<'i>,
    /// One for each thread. The calling thread works too.
    pub shares: Vec<Share<'i>>,
    pub budget: Budget,
    pool: Option<ThreadPool>,
    may_grow: bool,
}

impl<'i> Team<'i> {
    pub fn new(share: Share<'i>) -> Self {
        let instance = share.search.instance;
        Self {
            instance,
            shares: vec![share],
            budget: Budget::new(instance),
            pool: None,
            may_grow: instance.settings.threads != 1,
        }
    }

    pub fn set_budget(&mut self, budget: Budget) {
        self.budget = budget;
        let each = budget.divided(self.shares.len());
        self.shares.iter_mut().for_each(|share| share.set_budget(each));
    }

    /// Starts the threads, once, and deals the boxes among them. If the system refuses threads,
    /// the search goes on without.
    pub fn grow(&mut self) {
        if !std::mem::take(&mut self.may_grow) {
            return;
        }
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        let threads = match self.instance.settings.threads {
            0 => cores.min(self.budget.most_threads(self.instance)),
            asked => asked.min(THREADS_PER_CORE * cores),
        };
        if threads > 1 {
            self.pool = ThreadPoolBuilder::new()
                .num_threads(threads - 1)
                .thread_name(|k| format!("ipopt-{k}"))
                .build()
                .ok();
        }
        if self.pool.is_none() {
            return;
        }
        let lists = self.shares[0].take_lists();
        self.shares.resize_with(threads, || Share::new(self.instance));
        for (level, open) in lists.iter().enumerate() {
            for (k, (header, bounds)) in open.iter().enumerate() {
                self.shares[k % threads].insert(level, header, bounds.iter().copied());
            }
        }
        self.set_budget(self.budget);
        self.confer();
    }

    /// Gives every share the best that any of them knows.
    pub fn confer(&mut self) {
        let tally = self.tally();
        let best = self
            .shares
            .iter()
            .map(|share| &share.search.incumbent)
            .find(|incumbent| incumbent.value == tally.upper);
        let mut best = best.cloned().unwrap_or_default();
        best.unproved = tally.unproved;
        self.learn(&best, tally.proved);
    }

    pub fn learn(&mut self, incumbent: &Incumbent, proved: f64) {
        self.shares.iter_mut().for_each(|share| share.learn(incumbent, proved));
    }

    /// The incumbent, after [`confer`](Self::confer).
    pub fn incumbent(&self) -> &Incumbent {
        &self.shares[0].search.incumbent
    }

    pub fn tally(&self) -> Tally {
        self.shares.iter().map(Share::tally).reduce(Tally::merge).expect("a team has a share")
    }

    /// The memory that is not yet used, unless the limit is passed.
    pub fn free_bytes(&self) -> Option<usize> {
        self.budget.bytes.checked_sub(self.shares.iter().map(Share::bytes).sum())
    }

    /// The share that is best placed to give boxes to another process.
    pub fn richest(&mut self) -> &mut Share<'i> {
        let key =
            |share: &Share| if share.is_busy() { share.tally().open_lower } else { f64::INFINITY };
        self.shares.iter_mut().min_by(|a, b| key(a).total_cmp(&key(b))).expect("a team has a share")
    }

    /// The share that is best placed to take boxes from another process.
    pub fn roomiest(&mut self) -> &mut Share<'i> {
        self.shares.iter_mut().max_by_key(|share| share.room()).expect("a team has a share")
    }

    pub fn balance(&mut self) {
        let loads: Vec<_> =
            self.shares.iter().map(|share| Load::new(&share.tally(), share.room())).collect();
        for gift in balance::gifts(&loads, self.instance.dimension()) {
            let [giver, taker] = self
                .shares
                .get_disjoint_mut([gift.from, gift.to])
                .expect("a gift joins two shares");
            if !taker.is_busy() {
                taker.drop_open();
            }
            giver.give(gift.most, |header, bounds| taker.insert(0, header, bounds.iter().copied()));
            taker.settle();
        }
    }

    /// Works until the solve is `until` old, or about `quota` boxes are bounded. The round ends
    /// early when a thread runs out of boxes or memory.
    ///
    /// A thread that is ready to end works on until all are. So one that is held up, by a slow step
    /// or by other programs, does not hold up the rest.
    pub fn round(&mut self, until: Duration, quota: u64) {
        let (instance, threads) = (self.instance, self.shares.len());
        let (quota, free) =
            (quota.div_ceil(threads as u64), self.free_bytes().unwrap_or(0) / threads);
        let earliest = instance.started.elapsed() + SHORTEST_ROUND;
        let working = self.shares.iter().filter(|share| share.is_busy()).count();
        let (wanting, unready) = (AtomicBool::new(working < threads), AtomicUsize::new(working));
        let work = |share: &mut Share| {
            let (last, mut ready) = (share.search.boxes.saturating_add(quota), false);
            share.allowance = share.bytes() + free;
            loop {
                share.step();
                let now = instance.started.elapsed();
                let spent = !share.is_busy() || share.is_full() || share.search.boxes >= last;
                let ends = spent || instance.settings.stop(now).is_some();
                if ends {
                    wanting.store(true, Ordering::Relaxed);
                }
                if !ready
                    && (ends || now >= until || now >= earliest && wanting.load(Ordering::Relaxed))
                {
                    ready = true;
                    unready.fetch_sub(1, Ordering::Relaxed);
                }
                if ends
                    || ready && (unready.load(Ordering::Relaxed) == 0 || now >= until + OVERTIME)
                {
                    return;
                }
            }
        };
        let mut busy = self.shares.iter_mut().filter(|share| share.is_busy());
        let Some(own) = busy.next() else { return };
        match &self.pool {
            Some(pool) => pool.in_place_scope(|scope| {
                busy.for_each(|share| scope.spawn(|_| work(share)));
                work(own);
            }),
            None => work(own),
        }
    }
}
