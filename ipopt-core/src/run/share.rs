//! One thread's search, kept within its memory.
//!
//! When the open list is full it is parked, and the search *dives*: it finishes the best few boxes
//! with a shorter list of their own, which may fill in turn. So a search is best-first while memory
//! lasts, and depth-first in the limit. No box is dropped for lack of room.

use ipopt_interval::Interval;

use super::memory::Budget;
use super::{Tally, coarse};
use crate::improve::Incumbent;
use crate::instance::Instance;
use crate::search::{Finished, Search};
use crate::select::{Header, Kind, Notes, Open};
use crate::structure::Structure;

/// How many boxes start a dive: their children fill a batch.
const DIVERS: usize = 4;

/// An open list that is not in use.
struct List {
    open: Open,
    /// The most boxes that it has held. It keeps their storage.
    peak: usize,
    /// While it is parked, of it and all lower levels: the least lower bound, and the number of boxes.
    waiting: (f64, usize),
}

/// What waits where no list is parked.
const NOTHING: (f64, usize) = (f64::INFINITY, 0);

/// Aligned so that no two threads write to one cache line.
#[repr(align(128))]
pub struct Share<'i> {
    pub search: Search<'i>,
    /// Only the share that began the search has it.
    structure: Option<Structure>,
    /// Once other shares hold boxes too: the lower bound that all boxes gave at the last pause.
    pub shared_lower: Option<f64>,
    /// The lists that wait for a dive to end. A list's position is its *level*.
    parked: Vec<List>,
    /// Empty lists from earlier dives, the next level's last.
    spare: Vec<List>,
    /// The peak of the list in use, and the sum of all others.
    peaks: (usize, usize),
    /// The length at which the list in use is full.
    full_at: usize,
    budget: Budget,
    /// The bytes that it may use. Among threads, each round sets it anew.
    pub allowance: usize,
    /// The incumbent's value when the finished boxes were last sifted.
    sifted_at: f64,
}

impl<'i> Share<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        let budget = Budget::new(instance);
        Self {
            search: Search::new(instance, super::nested),
            structure: None,
            shared_lower: None,
            parked: Vec::new(),
            spare: Vec::new(),
            peaks: (0, 0),
            full_at: budget.list_length(0),
            budget,
            allowance: budget.bytes,
            sifted_at: f64::INFINITY,
        }
    }

    pub fn set_budget(&mut self, budget: Budget) {
        (self.budget, self.allowance) = (budget, budget.bytes);
        self.recount();
    }

    /// Takes on the whole domain.
    pub fn begin(&mut self, start: Option<&[f64]>) {
        self.search.begin(start);
        self.structure = Some(Structure::new(&self.search));
    }

    /// Handles one batch of boxes, or gives the structured search a turn.
    pub fn step(&mut self) {
        if self.structure.as_ref().is_some_and(|structure| structure.is_due(&self.search)) {
            self.structured_turn();
        } else {
            if self.search.open.len() >= self.full_at {
                self.dive();
            }
            self.search.step();
        }
        self.settle();
    }

    /// The structured search reasons about the whole problem. Where the list in use is only a
    /// part of it, one box that covers the domain stands in for all boxes.
    #[cold]
    fn structured_turn(&mut self) {
        let is_whole = self.shared_lower.is_none() && self.parked.is_empty();
        let lower = self.shared_lower.unwrap_or(self.tally().plain_lower());
        let (search, Some(structure)) = (&mut self.search, &mut self.structure) else { return };
        if is_whole {
            return structure.take_turn(search);
        }
        let instance = search.instance;
        let own = std::mem::replace(&mut search.open, Open::new(instance.dimension()));
        search.add(lower, instance.domains.iter().map(|domain| domain.outer));
        structure.take_turn(search);
        search.open = own;
    }

    /// Whether the structured search is yet to have its first turn, which may end the solve.
    pub fn awaits_structure(&self) -> bool {
        self.structure.as_ref().is_some_and(Structure::is_waiting)
    }

    /// Ends the dives that are done. Afterwards the search is done only if the whole share is.
    pub fn settle(&mut self) {
        self.peaks.0 = self.peaks.0.max(self.search.open.len());
        while !self.parked.is_empty() && self.search.is_done() {
            self.drop_open();
            let list = self.parked.pop().expect("a list is parked");
            let list = self.swap(list);
            self.spare.push(list);
            self.recount_from(self.parked.len());
        }
        if self.is_full() && self.search.incumbent.value < self.sifted_at {
            let upper = self.search.incumbent.value;
            self.search.finished.retain(|finished| finished.lower <= upper);
            self.sifted_at = upper;
        }
    }

    /// Empties the list in use, whose boxes no longer matter.
    pub fn drop_open(&mut self) {
        self.search.floor = self.search.floor.min(self.search.open.lower());
        self.search.open.clear();
    }

    fn dive(&mut self) {
        self.park();
        let from = &mut self.parked.last_mut().expect("a list was just parked").open;
        for _ in 0..DIVERS.min(from.len()) {
            let (header, notes, bounds) = take_next(from);
            self.search.open.push_noted(header, &notes, bounds.iter().copied());
        }
        self.recount_from(self.parked.len() - 1);
    }

    fn park(&mut self) {
        let instance = self.search.instance;
        let list = self.spare.pop().unwrap_or_else(|| List {
            open: Open::ordered(instance.dimension(), &instance.settings.methods),
            peak: 0,
            waiting: NOTHING,
        });
        let list = self.swap(list);
        self.parked.push(list);
    }

    /// Puts a list in use, and returns the one that was.
    fn swap(&mut self, list: List) -> List {
        let peak = std::mem::replace(&mut self.peaks.0, list.peak);
        self.peaks.1 = self.peaks.1 + peak - list.peak;
        List { open: std::mem::replace(&mut self.search.open, list.open), peak, waiting: NOTHING }
    }

    /// Follows every change to the parked lists.
    pub fn recount(&mut self) {
        self.recount_from(0);
    }

    /// The same, where the lists below `level` are unchanged. So a dive costs no more for being deep.
    fn recount_from(&mut self, level: usize) {
        let (below, changed) = self.parked.split_at_mut(level);
        let (mut lower, mut len) = below.last().map_or(NOTHING, |list| list.waiting);
        for list in changed {
            (lower, len) = (lower.min(list.open.lower()), len + list.open.len());
            list.waiting = (lower, len);
        }
        self.full_at = self.budget.list_length(self.parked.len());
    }

    /// Adds an open box at a level. [`recount`](Self::recount) and [`settle`](Self::settle) follow
    /// the last one.
    pub fn insert(
        &mut self,
        level: usize,
        header: Header,
        bounds: impl IntoIterator<Item = Interval>,
    ) {
        while self.parked.len() < level {
            self.park();
        }
        if let Some(list) = self.parked.get_mut(level) {
            list.open.push(header, bounds);
            let growth = list.open.len().saturating_sub(list.peak);
            list.peak += growth;
            self.peaks.1 += growth;
        } else {
            self.search.open.push(header, bounds);
            self.peaks.0 = self.peaks.0.max(self.search.open.len());
        }
    }

    /// Gives away every second of its best boxes, `most` at the most. They come from the lowest
    /// level that has any, where a box stands for the most work.
    pub fn give(&mut self, most: usize, mut take: impl FnMut(Header, &[Interval])) {
        let cutoff = self.search.incumbent.cutoff(self.search.instance.settings);
        let parked = self
            .parked
            .iter_mut()
            .map(|list| &mut list.open)
            .find(|open| !open.is_empty() && open.lower() <= cutoff);
        // Of the list in use it keeps the first box, so that it stays busy.
        let (open, skip) = parked.map_or((&mut self.search.open, 1), |open| (open, 0));
        let (mut headers, mut kept) = (Vec::new(), Vec::new());
        for k in skip..2 * most + skip {
            if open.is_empty() || open.lower() > cutoff {
                break;
            }
            let (header, notes, bounds) = take_next(open);
            if k % 2 == 0 {
                take(header, bounds);
            } else {
                headers.push((header, notes));
                kept.extend_from_slice(bounds);
            }
        }
        let dimension = self.search.instance.dimension();
        for (k, (header, notes)) in headers.into_iter().enumerate() {
            open.push_noted(header, &notes, kept[k * dimension..][..dimension].iter().copied());
        }
        self.recount();
        self.settle();
    }

    /// Takes a better incumbent, and a better bound on the whole domain.
    pub fn learn(&mut self, incumbent: &Incumbent, proved: f64) {
        let own = &mut self.search.incumbent;
        let unproved = own.unproved.min(incumbent.unproved);
        if incumbent.value < own.value {
            own.clone_from(incumbent);
        }
        own.unproved = unproved;
        self.search.proved = self.search.proved.max(proved);
        self.settle();
    }

    /// Every open box, with its level.
    pub fn open_boxes(&self) -> impl Iterator<Item = (usize, Header, &[Interval])> {
        let lists = self.parked.iter().map(|list| &list.open).chain([&self.search.open]);
        lists.enumerate().flat_map(|(level, open)| {
            open.iter().map(move |(header, bounds)| (level, header, bounds))
        })
    }

    /// Takes all open boxes away, level by level.
    pub fn take_lists(&mut self) -> Vec<Open> {
        self.park();
        let lists = self.parked.drain(..).map(|list| list.open).collect();
        self.peaks.1 = self.spare.iter().map(|list| list.peak).sum();
        self.recount();
        lists
    }

    /// Replaces all its boxes with a few thousand finished ones that cover them.
    pub fn coarsen(&mut self) {
        let hulls = coarse::hulls(self.search.instance.dimension(), || {
            let open = self.open_boxes().map(|(_, header, bounds)| (header.lower, bounds));
            let finished = self.search.finished.iter().map(|one| (one.lower, &one.bounds[..]));
            open.chain(finished).filter(|&(lower, _)| lower <= self.search.incumbent.value)
        });
        self.take_lists();
        self.search.finished = hulls;
    }

    /// With all minimizers asked for, the boxes that may hold one.
    pub fn take_candidates(&mut self) -> Vec<Finished> {
        let mut candidates = std::mem::take(&mut self.search.finished);
        if self.search.instance.settings.all_minimizers {
            let upper = self.search.incumbent.value;
            candidates.retain(|candidate| candidate.lower <= upper);
            let open = self.open_boxes().filter(|(_, header, _)| header.lower <= upper);
            candidates.extend(open.map(|(_, header, bounds)| Finished {
                lower: header.lower,
                bounds: bounds.to_vec(),
            }));
        }
        candidates
    }

    pub fn is_busy(&self) -> bool {
        !self.search.is_done()
    }

    /// How many more boxes it can take without a dive.
    pub fn room(&self) -> usize {
        match (self.is_busy(), self.parked.is_empty()) {
            (false, _) => self.full_at,
            (true, true) => self.full_at.saturating_sub(self.search.open.len()),
            (true, false) => 0,
        }
    }

    /// The memory that its boxes take.
    pub fn bytes(&self) -> usize {
        self.budget.cost(self.peaks.0 + self.peaks.1, self.search.finished.len())
    }

    pub fn is_full(&self) -> bool {
        self.bytes() > self.allowance
    }

    pub fn tally(&self) -> Tally {
        let search = &self.search;
        let (waiting_lower, waiting) = self.parked.last().map_or(NOTHING, |list| list.waiting);
        Tally {
            floor: search.floor,
            proved: search.proved,
            stuck: search.stuck,
            open_lower: search.open.lower().min(waiting_lower),
            upper: search.incumbent.value,
            unproved: search.incumbent.unproved,
            boxes: search.boxes,
            open: (search.open.len() + waiting) as u64,
            finished: search.finished.len() as u64,
            busy: self.is_busy().into(),
        }
    }
}

/// The next box, to be put into a list of the same search. A hull of rejected boxes loses its page
/// and becomes an ordinary box. A parent whose children are under way comes first, so it never
/// stays behind in a parked list, and is never given away.
fn take_next(open: &mut Open) -> (Header, Notes, &[Interval]) {
    let (header, notes, bounds) = open.pop_noted();
    (header, if matches!(notes.kind, Kind::Rejected(_)) { Notes::NONE } else { notes }, bounds)
}
