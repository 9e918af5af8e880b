//! Keeps a worker's open boxes within its memory.
//!
//! When the open list is full it is parked, and the search *dives*: it finishes the best few boxes
//! with a shorter list of their own, which may fill in turn. So a search is best-first while memory
//! lasts, and depth-first in the limit. No box is dropped for lack of room.

use ipopt_interval::Interval;

use super::Worker;
use crate::run::memory::Budget;
use crate::select::{Header, Kind, Notes, Open};

/// How many boxes start a dive: their children fill a batch.
const DIVERS: usize = 4;

/// An open list that is not in use.
struct List {
    open: Open,
    /// The most boxes that it has held. It keeps their storage.
    peak: usize,
    /// The least lower bound and the number of the boxes at its level and below, while it is parked.
    waiting: (f64, usize),
}

/// The least lower bound and the number of no boxes.
pub const NOTHING: (f64, usize) = (f64::INFINITY, 0);

/// A worker's open lists, but for the one that its search is using.
pub struct Lists {
    /// The lists that wait for a dive to end. A list's position is its *level*.
    parked: Vec<List>,
    /// Empty lists from earlier dives, the next level's last.
    spare: Vec<List>,
    /// The peak of the list in use, and the sum of all others.
    peaks: (usize, usize),
    /// The length at which the list in use is full.
    full_at: usize,
    budget: Budget,
}

impl Lists {
    pub fn new(budget: Budget) -> Self {
        let full_at = budget.list_length(0);
        Self { parked: Vec::new(), spare: Vec::new(), peaks: (0, 0), full_at, budget }
    }

    /// The least lower bound of the parked boxes, and their number, if any list is parked.
    pub fn waiting(&self) -> Option<(f64, usize)> {
        self.parked.last().map(|list| list.waiting)
    }
}

impl Worker<'_> {
    pub fn set_budget(&mut self, budget: Budget) {
        (self.lists.budget, self.allowance) = (budget, budget.bytes);
        self.recount();
    }

    /// Ends the dives that are done.
    pub(super) fn end_dives(&mut self) {
        self.lists.peaks.0 = self.lists.peaks.0.max(self.search.open.len());
        while !self.lists.parked.is_empty() && self.search.is_done() {
            self.drop_done();
            let list = self.lists.parked.pop().expect("a list is parked");
            let list = self.swap(list);
            self.lists.spare.push(list);
            self.recount_from(self.lists.parked.len());
        }
    }

    /// Empties the list in use if its boxes no longer matter.
    pub fn drop_done(&mut self) {
        if self.search.is_done() {
            self.search.floor = self.search.floor.min(self.search.open.lower());
            self.search.open.clear();
        }
    }

    /// Starts a dive if the list in use is full.
    pub(super) fn dive_if_full(&mut self) {
        if self.search.open.len() >= self.lists.full_at {
            self.dive();
        }
    }

    #[cold]
    fn dive(&mut self) {
        self.park();
        let from = &mut self.lists.parked.last_mut().expect("a list was just parked").open;
        for _ in 0..DIVERS.min(from.len()) {
            let (header, notes, bounds) = take_next(from);
            self.search.open.push_noted(header, &notes, bounds.iter().copied());
        }
        self.recount_from(self.lists.parked.len() - 1);
    }

    fn park(&mut self) {
        let instance = self.search.instance;
        let list = self.lists.spare.pop().unwrap_or_else(|| List {
            open: Open::ordered(instance.dimension(), &instance.settings.methods),
            peak: 0,
            waiting: NOTHING,
        });
        let list = self.swap(list);
        self.lists.parked.push(list);
    }

    /// Puts a list in use, and returns the one that was.
    fn swap(&mut self, list: List) -> List {
        let peak = std::mem::replace(&mut self.lists.peaks.0, list.peak);
        self.lists.peaks.1 = self.lists.peaks.1 + peak - list.peak;
        List { open: std::mem::replace(&mut self.search.open, list.open), peak, waiting: NOTHING }
    }

    /// Updates the counts. It must follow every change to the parked lists.
    pub fn recount(&mut self) {
        self.recount_from(0);
    }

    /// The same, where the lists below `level` are unchanged. So a dive costs no more for being deep.
    fn recount_from(&mut self, level: usize) {
        let (below, changed) = self.lists.parked.split_at_mut(level);
        let (mut lower, mut len) = below.last().map_or(NOTHING, |list| list.waiting);
        for list in changed {
            (lower, len) = (lower.min(list.open.lower()), len + list.open.len());
            list.waiting = (lower, len);
        }
        self.lists.full_at = self.lists.budget.list_length(self.lists.parked.len());
    }

    /// Adds an open box at a level. [`recount`](Self::recount) and [`settle`](Self::settle) follow
    /// the last one.
    pub fn insert(
        &mut self,
        level: usize,
        header: Header,
        bounds: impl IntoIterator<Item = Interval>,
    ) {
        while self.lists.parked.len() < level {
            self.park();
        }
        if let Some(list) = self.lists.parked.get_mut(level) {
            list.open.push(header, bounds);
            let growth = list.open.len().saturating_sub(list.peak);
            list.peak += growth;
            self.lists.peaks.1 += growth;
        } else {
            self.search.open.push(header, bounds);
            self.lists.peaks.0 = self.lists.peaks.0.max(self.search.open.len());
        }
    }

    /// Gives away every second of its best boxes, `most` at the most. They come from the lowest
    /// level that has any, where a box stands for the most work.
    pub fn give(&mut self, most: usize, mut take: impl FnMut(Header, &[Interval])) {
        let cutoff = self.search.incumbent.cutoff(self.search.instance.settings);
        let mut parked = self.lists.parked.iter_mut().map(|list| &mut list.open);
        let parked = parked.find(|open| !open.is_empty() && open.lower() <= cutoff);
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

    /// Every open box, with its level.
    pub fn open_boxes(&self) -> impl Iterator<Item = (usize, Header, &[Interval])> {
        let lists = self.lists.parked.iter().map(|list| &list.open).chain([&self.search.open]);
        lists.enumerate().flat_map(|(level, open)| {
            open.iter().map(move |(header, bounds)| (level, header, bounds))
        })
    }

    /// Takes all open boxes away, level by level.
    pub fn take_lists(&mut self) -> Vec<Open> {
        self.park();
        let lists = self.lists.parked.drain(..).map(|list| list.open).collect();
        self.lists.peaks.1 = self.lists.spare.iter().map(|list| list.peak).sum();
        self.recount();
        lists
    }

    /// How many more boxes it can take without a dive.
    pub fn room(&self) -> usize {
        match (self.is_busy(), self.lists.parked.is_empty()) {
            (false, _) => self.lists.full_at,
            (true, true) => self.lists.full_at.saturating_sub(self.search.open.len()),
            (true, false) => 0,
        }
    }

    /// The memory that its boxes take.
    pub fn bytes(&self) -> usize {
        self.lists.budget.cost(self.lists.peaks.0 + self.lists.peaks.1, self.search.finished.len())
    }
}

/// The next box, to be put into a list of the same search. A hull of rejected boxes forgets which
/// they were, and becomes an ordinary box. A parent whose children are under way comes first, so it
/// never stays behind in a parked list, and is never given away.
fn take_next(open: &mut Open) -> (Header, Notes, &[Interval]) {
    let (header, notes, bounds) = open.pop_noted();
    (header, if matches!(notes.kind, Kind::Rejected(_)) { Notes::NONE } else { notes }, bounds)
}
