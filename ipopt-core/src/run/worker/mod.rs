//! One thread's part of a solve: the plain search, in turns with the structured one.

mod dive;

use super::memory::Budget;
use super::{Tally, coarse};
use crate::improve::Incumbent;
use crate::instance::Instance;
use crate::search::{Finished, Search};
use crate::select::{Header, Open};
use crate::settings::Question;
use crate::structure::Structure;
use dive::{Lists, NOTHING};

/// Aligned so that no two threads write to one cache line.
#[repr(align(128))]
pub struct Worker<'i> {
    pub search: Search<'i>,
    /// Only the worker that began the search has it.
    structure: Option<Structure>,
    /// The count of boxes at which it looks for symmetry, if it is still to.
    symmetry_due: Option<u64>,
    /// The least lower bound of all boxes at the last pause, once other workers hold boxes too.
    pub shared_lower: Option<f64>,
    lists: Lists,
    /// The bytes that it may use. Among threads, each round sets it anew.
    pub allowance: usize,
    /// The incumbent's value when the finished boxes above it were last dropped.
    sifted_at: f64,
}

impl<'i> Worker<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        let budget = Budget::new(instance);
        Self {
            search: Search::new(instance, super::nested),
            structure: None,
            symmetry_due: None,
            shared_lower: None,
            lists: Lists::new(budget),
            allowance: budget.bytes,
            sifted_at: f64::INFINITY,
        }
    }

    /// Takes on the whole domain.
    pub fn begin(&mut self, start: Option<&[f64]>) {
        self.search.begin(start);
        self.structure = Some(Structure::new(&self.search));
        self.symmetry_due = crate::symmetry::first_turn(self.search.instance);
    }

    /// Handles one batch of boxes, or gives the structured search a turn.
    pub fn step(&mut self) {
        if self.structure.as_ref().is_some_and(|structure| structure.is_due(&self.search)) {
            self.structured_turn();
        } else if self.symmetry_due.take_if(|due| self.search.boxes >= *due).is_some() {
            let has_program = self.structure.as_ref().is_some_and(Structure::has_program);
            if self.holds_all_boxes() && !has_program {
                self.search.break_symmetry();
            }
        } else {
            self.dive_if_full();
            self.search.step();
        }
        self.settle();
    }

    /// The structured search reasons about the whole problem. Where the list in use is only a
    /// part of it, one box that covers the domain stands in for all boxes.
    #[cold]
    fn structured_turn(&mut self) {
        let is_whole = self.holds_all_boxes();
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

    fn holds_all_boxes(&self) -> bool {
        self.shared_lower.is_none() && self.lists.waiting().is_none()
    }

    /// Whether it is yet to look for structure or symmetry, for which it must hold all boxes.
    pub fn awaits_structure(&self) -> bool {
        self.symmetry_due.is_some() || self.structure.as_ref().is_some_and(Structure::is_waiting)
    }

    /// Follows any change. Afterwards the search is done only if no parked box matters either.
    pub fn settle(&mut self) {
        self.end_dives();
        if self.is_full() && self.search.incumbent.value < self.sifted_at {
            let upper = self.search.incumbent.value;
            self.search.finished.retain(|finished| finished.lower <= upper);
            self.sifted_at = upper;
        }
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

    /// Replaces all its boxes with a few thousand finished ones that cover them.
    #[cold]
    pub fn coarsen(&mut self) {
        // Finished solutions are the answer so far, and must not drown in the hulls.
        let keeps = self.search.instance.settings.question == Question::Solutions
            && self.search.finished.len() as u64 <= coarse::MOST_CANDIDATES;
        let kept = if keeps { std::mem::take(&mut self.search.finished) } else { Vec::new() };
        let hulls = coarse::hulls(self.search.instance.dimension(), || {
            let open = self.open_boxes().map(|(_, header, bounds)| (header.lower, bounds));
            let finished = self.search.finished.iter().map(|one| (one.lower, &one.bounds[..]));
            open.chain(finished).filter(|&(lower, _)| lower <= self.search.incumbent.value)
        });
        self.take_lists();
        self.search.finished = [kept, hulls].concat();
    }

    /// With all minimizers asked for, the boxes that may hold one.
    pub fn take_candidates(&mut self) -> Vec<Finished> {
        let mut candidates = std::mem::take(&mut self.search.finished);
        if self.search.instance.settings.all_minimizers {
            let upper = self.search.incumbent.value;
            candidates.retain(|candidate| candidate.lower <= upper);
            let open = self.open_boxes().filter(|(_, header, _)| header.lower <= upper);
            let finished =
                |(_, Header { lower, .. }, x): (_, _, &[_])| Finished { lower, bounds: x.to_vec() };
            candidates.extend(open.map(finished));
        }
        candidates
    }

    pub fn is_busy(&self) -> bool {
        !self.search.is_done()
    }

    pub fn is_full(&self) -> bool {
        self.bytes() > self.allowance
    }

    pub fn tally(&self) -> Tally {
        let search = &self.search;
        let (waiting_lower, waiting) = self.lists.waiting().unwrap_or(NOTHING);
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
