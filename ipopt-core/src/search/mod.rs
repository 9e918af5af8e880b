//! Branch and bound.
//!
//! A [`Search`] is one thread's share of the work. Each [`step`](Search::step) selects open boxes,
//! splits them into a [`Batch`], contracts that, improves the incumbent, and puts the survivors
//! back. [`run`](crate::run) steps until the gap closes or a limit is reached.
//!
//! The invariant: if the infimum is below `floor` and the incumbent's value, then the open and the
//! finished boxes come as close to it as the whole domain does.

mod chosen;
mod outcome;

use ipopt_interval::Interval;
use ipopt_interval::lanes::LANES;

use crate::batch::{Batch, lanes};
use crate::contract::Contractor;
use crate::improve::{Improver, Incumbent};
use crate::instance::Instance;
use crate::method::{Counts, Device};
use crate::select::{Header, Open};
use crate::split::{self, Plan};
use chosen::Chosen;
pub use outcome::{Finished, Outcome};

/// A box's values count as falling with the incumbent's if they come within this share of it:
/// `unbounded` said too seldom against said of a problem that is not.
const FALLING: f64 = 1e-2;

/// Minimizes another instance on the calling thread, from a starting point if there is one.
pub type Nested = fn(&Instance, Option<&[f64]>) -> Outcome;

pub struct Search<'i> {
    pub instance: &'i Instance<'i>,
    pub open: Open,
    pub incumbent: Incumbent,
    /// Kept only when all minimizers are asked for.
    pub finished: Vec<Finished>,
    /// A lower bound on all that was cut off or finished.
    pub floor: f64,
    /// A lower bound on the optimum that was proved for the domain as a whole.
    pub proved: f64,
    /// The least lower bound of a box given up for lack of precision. It is −∞ only if such a box
    /// also has values as low as any known.
    pub stuck: f64,
    /// How many boxes were bounded.
    pub boxes: u64,
    /// How to solve a part of the problem by itself.
    pub nested: Nested,
    batch: Batch,
    contractor: Contractor<'i>,
    pub improver: Improver<'i>,
    /// What other methods than the default ones need.
    chosen: Option<Box<Chosen<'i>>>,
}

impl<'i> Search<'i> {
    /// A search without open boxes.
    pub fn new(instance: &'i Instance<'i>, nested: Nested) -> Self {
        Self {
            instance,
            open: Open::ordered(instance.dimension(), &instance.settings.methods),
            incumbent: Incumbent::default(),
            finished: Vec::new(),
            floor: f64::INFINITY,
            proved: f64::NEG_INFINITY,
            stuck: f64::INFINITY,
            boxes: 0,
            nested,
            batch: Batch::new(instance.dimension()),
            contractor: Contractor::new(instance),
            improver: Improver::new(instance),
            chosen: Chosen::new(instance),
        }
    }

    /// Adds an open box. It is contracted before it is split.
    pub fn add(&mut self, lower: f64, bounds: impl IntoIterator<Item = Interval>) {
        self.open.push(Header { lower, depth: 0, plan: Plan::default() }, bounds);
    }

    /// Bounds the whole domain, after trying the user's starting point.
    pub fn begin(&mut self, start: Option<&[f64]>) {
        let instance = self.instance;
        if instance.domains.iter().any(|domain| domain.outer.is_empty()) {
            return;
        }
        if let Some(start) = start {
            self.improver.start_from(start, &mut self.incumbent);
        }
        self.add(f64::NEG_INFINITY, instance.domains.iter().map(|domain| domain.outer));
        self.step();
        self.proved = self.batch.whole_lower;
    }

    /// A lower bound on the optimum over this search's share of the domain.
    pub fn lower(&self) -> f64 {
        self.floor.min(self.open.lower()).max(self.proved).min(self.incumbent.value)
    }

    /// The work so far.
    pub fn counts(&self) -> Counts {
        self.batch
            .counts
            .merge(Counts { local_searches: self.improver.searches, ..Counts::default() })
    }

    /// Adds the work of a search that served this one.
    pub fn count(&mut self, counts: Counts) {
        self.batch.counts = self.batch.counts.merge(counts);
    }

    /// Whether no open box matters any more.
    pub fn is_done(&self) -> bool {
        let settings = self.instance.settings;
        self.open.is_empty()
            || self.proved == f64::INFINITY
            || self.open.lower() > self.incumbent.cutoff(settings)
            || !settings.all_minimizers
                && settings.closes(self.lower(), self.incumbent.value)
                && (settings.methods.has(Device::GapTest) || self.floor <= self.open.lower())
    }

    /// Handles one batch of boxes.
    pub fn step(&mut self) {
        if self.chosen.is_some() {
            self.select_as_chosen();
            self.bound_as_chosen();
        } else {
            self.select();
            if self.batch.count == 0 {
                return;
            }
            self.contractor.contract(&mut self.batch, &mut self.incumbent, &mut self.improver);
        }
        self.boxes += self.batch.count as u64;
        self.floor = self.floor.min(self.incumbent.cutoff(self.instance.settings));
        self.keep_survivors();
        if self.chosen.is_some() {
            self.review_as_chosen();
        }
        self.batch.counts.note_step(self.batch.count, self.open.in_memory());
    }

    /// Fills the batch with the children of the best open boxes.
    fn select(&mut self) {
        self.batch.clear();
        let cutoff = self.incumbent.cutoff(self.instance.settings);
        while self.batch.count + 2 <= LANES && !self.open.is_empty() && self.open.lower() <= cutoff
        {
            // With few boxes open, each is cut more often, so that no lane idles.
            let share = (LANES - self.batch.count) / self.open.len().min(LANES / 2);
            let share = if self.contractor.is_cheap() { share } else { 0 };
            let (header, bounds) = self.open.pop();
            self.batch.counts.splits += u64::from(!header.plan.is_empty());
            split::apply(self.instance, &header, bounds, share, &mut self.batch);
        }
    }

    fn keep_survivors(&mut self) {
        let settings = self.instance.settings;
        let cutoff = self.incumbent.cutoff(settings);
        for lane in lanes(self.batch.alive) {
            let lower = self.batch.value.lo[lane];
            if lower > cutoff {
                continue;
            }
            let plan = split::plan(self.instance, &self.batch, lane);
            let narrow = match self.chosen {
                None => settings.all_minimizers && self.is_narrow(lane),
                Some(_) => self.is_finished_as_chosen(lane),
            };
            // A box that has shrunk too far to cut is bounded once more, as it now is.
            let depth = self.batch.depth[lane];
            let again = plan.is_empty() && (depth == 0 || self.batch.origin[lane].0 != u32::MAX);
            if !narrow && (again || !plan.is_empty() && self.batch.resolved >> lane & 1 == 0) {
                self.open.push_noted(
                    Header { lower, depth: depth + u32::from(again), plan },
                    &self.batch.notes[lane],
                    self.batch.lane(lane),
                );
                continue;
            }
            self.floor = self.floor.min(lower);
            if !narrow {
                self.note_stuck(lower, self.values_fall(self.batch.value.hi[lane]));
            }
            if settings.all_minimizers {
                self.finished.push(Finished { lower, bounds: self.batch.lane(lane).collect() });
            }
        }
    }

    /// Notes a part of the domain that is given up with this bound. Where that is infinite, it
    /// matters whether the values fall or only their enclosure does.
    pub fn note_stuck(&mut self, lower: f64, falls: bool) {
        let falls = falls && self.incumbent.value.is_finite();
        self.stuck = self.stuck.min(if falls { lower } else { lower.max(f64::MIN) });
    }

    /// Whether a box whose values are at most `upper` shows how low the objective gets. Under
    /// constraints it may hold no feasible point, so the incumbent must have followed it down.
    fn values_fall(&self, upper: f64) -> bool {
        let best = self.incumbent.value;
        let slack = FALLING * best.abs();
        let followed = self.instance.rows.is_empty() || upper >= best - slack;
        upper <= best + slack && followed
    }

    /// Whether every feasible point of a box is optimal to within the tolerance.
    fn is_narrow(&self, lane: usize) -> bool {
        let (lower, upper) = (self.batch.value.lo[lane], self.batch.value.hi[lane]);
        self.instance.settings.closes(lower, upper.max(self.incumbent.value))
    }
}
