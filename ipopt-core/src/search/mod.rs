//! Branch and bound.
//!
//! A [`Search`] is one thread's share of the work, and [`Search::step`] is the body of its loop.
//! [`run`](crate::run) steps until the gap closes or a limit is reached.
//!
//! The invariant: if the infimum is below `floor` and the incumbent's value, then the open and the
//! finished boxes come as close to it as the whole domain does.

mod branch;
mod first_guess;
mod goal;
mod outcome;
mod root;
mod schedule;

use ipopt_interval::Interval;

use crate::batch::Batch;
use crate::improve::{Improver, Incumbent};
use crate::instance::Instance;
use crate::method::{Counts, Select};
use crate::point::middle;
use crate::select::{Header, Open};
use crate::step::{Buffers, Workspace};
use branch::Brancher;
pub use outcome::{Finished, Outcome};
use schedule::Schedule;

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
    pub improver: Improver<'i>,
    counts: Counts,
    brancher: Brancher<'i>,
    schedule: Schedule<'i>,
    batch: Batch,
    buffers: Buffers<'i>,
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
            improver: Improver::new(instance),
            counts: Counts::default(),
            brancher: Brancher::new(instance),
            schedule: Schedule::new(instance),
            batch: Batch::new(instance.dimension()),
            buffers: Buffers::new(instance),
        }
    }

    /// One turn of the loop, which handles up to eight boxes.
    pub fn step(&mut self) {
        let Self { open, brancher, schedule, batch, buffers, incumbent, improver, counts, .. } =
            self;
        let work = &mut Workspace::new(buffers, incumbent, improver, counts);
        let cutoff = work.cutoff();

        // Select the best open boxes, and split them.
        brancher.branch(open, &mut schedule.before_split, batch, work);
        // Bound, narrow or drop each child.
        schedule.cheap.apply(batch, work);
        // Look for a better incumbent, which makes the costly steps stronger.
        work.improver.improve(batch, work.incumbent, cutoff);
        schedule.costly.apply(batch, work);
        self.proved = self.proved.max(work.proved);
        // Finish the boxes that need no more work, and put the others back.
        self.settle();
        self.review();
    }

    /// Adds an open box. It is contracted before it is split.
    pub fn add(&mut self, lower: f64, bounds: impl IntoIterator<Item = Interval>) {
        self.open.push(Header::unplanned(lower, 0), bounds);
    }

    /// A lower bound on the optimum over this search's share of the domain.
    pub fn lower(&self) -> f64 {
        self.floor.min(self.open.lower()).max(self.proved).min(self.incumbent.value)
    }

    /// The work so far.
    pub fn counts(&self) -> Counts {
        self.counts.merge(Counts { local_searches: self.improver.searches, ..Counts::default() })
    }

    /// Adds the work of a search that served this one.
    pub fn count(&mut self, counts: Counts) {
        self.counts = self.counts.merge(counts);
    }

    /// Ends a step: searches the open boxes after a stall, keeps up the list, and counts the work.
    fn review(&mut self) {
        let Self { instance, open, incumbent, .. } = self;
        if let Some(stages) = &mut self.brancher.stages {
            let stalled = stages.judge(instance, &self.batch);
            while stalled
                && !instance.out_of_time()
                && let Some((header, bounds)) = open.next_unsearched()
            {
                if header.lower <= incumbent.cutoff(instance.settings) {
                    let start = instance.domains.iter().zip(bounds).map(|(d, &x)| middle(d, x));
                    self.improver.descend_within(start, bounds, incumbent);
                }
            }
            if instance.settings.methods.select == Select::StageTree {
                self.counts.stages = stages.current.into();
            }
        }
        let cutoff = incumbent.cutoff(instance.settings);
        self.floor = self.floor.min(cutoff);
        open.review(cutoff, incumbent.value, &mut self.counts);
        self.boxes += self.batch.count as u64;
        self.counts.note_step(self.batch.count, open.in_memory());
    }
}
