//! Finding good feasible points. Guesses are made in floating point, and proved in intervals.

mod incumbent;
mod local;
mod probe;

use ipopt_interval::Interval;

use crate::instance::Instance;
use crate::method::LocalSearch;
pub use incumbent::Incumbent;
use local::Local;
pub use probe::{holding, probe};

/// Decides when a local search is worth its cost.
pub struct Improver<'i> {
    instance: &'i Instance<'i>,
    /// Made at first use: many problems close without it.
    local: Option<Local<'i>>,
    domain: Vec<Interval>,
    start: Vec<f64>,
    /// Work that local searches may still use, in sweeps over the tape.
    credit: f64,
    /// Searches since the last one that improved the incumbent.
    failures: u32,
    /// How many searches were made.
    pub searches: u64,
    /// Whether no box has been bounded yet.
    fresh: bool,
}

/// Local searches may use as much work as the search, over one more than their failures in a row.
/// At most this many failures count: less wasted work against a later better point.
const MOST_FAILURES: u32 = 40;

/// The sweeps that searches from promising points may borrow.
const OVERDRAFT: f64 = 2000.0;

impl<'i> Improver<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        Self {
            instance,
            local: None,
            domain: Vec::new(),
            start: Vec::new(),
            credit: 0.0,
            failures: 0,
            searches: 0,
            fresh: true,
        }
    }

    /// Accounts for work done on boxes, which pays for local searches.
    pub fn earn(&mut self, sweeps: f64) {
        self.fresh = false;
        self.credit += sweeps / f64::from(1 + self.failures.min(MOST_FAILURES));
    }

    /// Whether no box has been bounded yet.
    pub fn is_fresh(&self) -> bool {
        self.fresh
    }

    /// Whether a local search from a promising point can be afforded.
    pub fn is_solvent(&self) -> bool {
        self.failures < 2 || self.credit >= -OVERDRAFT / f64::from(self.failures)
    }

    /// Descends from the incumbent.
    pub fn polish(&mut self, incumbent: &mut Incumbent) {
        self.start.clone_from(&incumbent.point);
        self.run(incumbent);
    }

    /// Whether a local search from an ordinary point is due.
    pub fn is_due(&self) -> bool {
        self.credit >= 0.0
    }

    /// Tries the user's point as it is, then descends from it.
    pub fn start_from(&mut self, start: &[f64], incumbent: &mut Incumbent) {
        probe(self.instance, &mut self.instance.evaluator(), 1, |i| [start[i]; _], incumbent);
        self.descend(start.iter().copied(), incumbent);
    }

    /// Runs a local search within one box, whether or not it is due.
    pub fn descend_within(
        &mut self,
        start: impl IntoIterator<Item = f64>,
        bounds: &[Interval],
        incumbent: &mut Incumbent,
    ) {
        self.searches += 1;
        self.start.clear();
        self.start.extend(start);
        let local = self.local.get_or_insert_with(|| Local::new(self.instance));
        local.search(&self.start, bounds, incumbent);
    }

    /// Runs a local search over the whole domain.
    pub fn descend(&mut self, start: impl IntoIterator<Item = f64>, incumbent: &mut Incumbent) {
        self.start.clear();
        self.start.extend(start);
        self.run(incumbent);
    }

    fn run(&mut self, incumbent: &mut Incumbent) {
        let instance = self.instance;
        if instance.settings.methods.local_search != LocalSearch::Auto {
            return;
        }
        self.searches += 1;
        if self.domain.is_empty() {
            self.domain.extend(instance.domains.iter().map(|domain| domain.outer));
        }

        let before = incumbent.cutoff(instance.settings);
        let local = self.local.get_or_insert_with(|| Local::new(instance));
        self.credit =
            self.credit.min(0.0) - local.search(&self.start, &self.domain, incumbent) as f64;
        self.failures = if incumbent.value < before { 0 } else { self.failures + 1 };
    }
}
