//! Finding good feasible points. Guesses are made in floating point, and proved in intervals.

mod incumbent;
mod local;
mod point_newton;
mod probe;
pub mod stationary;

use ipopt_interval::Interval;

use crate::batch::{Batch, lanes};
use crate::derivatives::Derivatives;
use crate::instance::Instance;
use crate::method::LocalSearch;
pub use incumbent::Incumbent;
use local::Local;
pub use probe::{holding, probe};

/// Decides when a local search is worth its cost.
pub struct Improver<'i> {
    instance: &'i Instance<'i>,
    /// Made at first use: many problems close without them.
    local: Option<Box<Local<'i>>>,
    derivatives: Option<Box<Derivatives<'i>>>,
    domain: Vec<Interval>,
    start: Vec<f64>,
    /// Work that local searches may still use, in sweeps over the tape.
    credit: f64,
    /// Searches since the last one that improved the incumbent.
    failures: u32,
    /// How many searches were made.
    pub searches: u64,
}

/// Local searches may use as much work as the search, over one more than their failures in a row.
/// At most this many failures count: less wasted work against a later better point.
const MOST_FAILURES: u32 = 40;

/// The same while no point is known, since a search without one cannot end.
const MOST_FAILURES_WITHOUT_POINT: u32 = 3;
/// The sweeps that searches from promising points may borrow.
const OVERDRAFT: f64 = 2000.0;

/// What the cheap steps cost for a batch, in sweeps.
const SWEEPS_PER_BATCH: f64 = 4.0;

impl<'i> Improver<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        Self {
            instance,
            local: None,
            derivatives: None,
            domain: Vec::new(),
            start: Vec::new(),
            credit: 0.0,
            failures: 0,
            searches: 0,
        }
    }

    /// Looks for good points in the boxes of a batch. `cutoff` is the one from before they were
    /// bounded, so an incumbent below it was found in them.
    pub fn improve(&mut self, batch: &Batch, incumbent: &mut Incumbent, cutoff: f64) {
        match self.instance.settings.methods.local_search {
            _ if batch.alive == 0 => {}
            LocalSearch::Auto if self.instance.is_large_and_discrete() => {}
            LocalSearch::Auto => {
                self.earn(SWEEPS_PER_BATCH);
                if incumbent.value < cutoff {
                    self.polish(incumbent);
                } else if !self.instance.is_led_by_constraints() && self.is_due() {
                    // With constraints, the relaxation gives better starts.
                    let lower = &batch.value.lo;
                    let best = lanes(batch.alive).min_by(|&a, &b| lower[a].total_cmp(&lower[b]));
                    self.descend(batch.lane(best.unwrap_or(0)).map(|x| x.mid()), incumbent);
                }
            }
            LocalSearch::PointNewton => self.by_point_newton(batch, incumbent),
            LocalSearch::Off | LocalSearch::Stalled => {}
        }
    }

    #[cold]
    fn by_point_newton(&mut self, batch: &Batch, incumbent: &mut Incumbent) {
        let instance = self.instance;
        let derivatives =
            self.derivatives.get_or_insert_with(|| Box::new(Derivatives::new(instance)));
        for lane in lanes(batch.alive) {
            self.searches += 1;
            let bounds = Vec::from_iter(batch.lane(lane));
            let point = point_newton::point_newton(derivatives, &instance.domains, &bounds);
            probe(instance, &mut derivatives.evaluator, 1, |i| [point[i]; _], incumbent);
        }
    }

    /// Accounts for work done on boxes, which pays for local searches.
    pub fn earn(&mut self, sweeps: f64) {
        self.credit += sweeps / f64::from(1 + self.failures.min(MOST_FAILURES));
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
        let local = self.local.get_or_insert_with(|| Local::boxed(self.instance));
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
        if self.domain.is_empty() {
            self.domain.extend(instance.domains.iter().map(|domain| domain.outer));
        }
        let (start, domain) = (std::mem::take(&mut self.start), std::mem::take(&mut self.domain));
        self.descend_paid(&start, &domain, incumbent);
        (self.start, self.domain) = (start, domain);
    }

    /// Runs a local search within `bounds`, and pays for it.
    pub fn descend_paid(&mut self, start: &[f64], bounds: &[Interval], incumbent: &mut Incumbent) {
        let instance = self.instance;
        if instance.settings.methods.local_search != LocalSearch::Auto {
            return;
        }
        self.searches += 1;
        let before = incumbent.cutoff(instance.settings);
        let local = self.local.get_or_insert_with(|| Local::boxed(instance));
        self.credit = self.credit.min(0.0) - local.search(start, bounds, incumbent) as f64;
        let most = if incumbent.value.is_finite() { u32::MAX } else { MOST_FAILURES_WITHOUT_POINT };
        self.failures = if incumbent.value < before { 0 } else { most.min(self.failures + 1) };
    }
}
