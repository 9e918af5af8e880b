//! Branching: selects open boxes, and fills a batch with what comes of them.

use ipopt_interval::Interval;
use ipopt_interval::lanes::LANES;

use crate::batch::{Batch, Kind, Notes};
use crate::instance::Instance;
use crate::method::{Device, LocalSearch, Select};
use crate::select::{Open, Stages};
use crate::split::{self, Header, Parent, Splitter, peeling};
use crate::step::{Steps, Workspace};

/// A selected box is bounded again, and not split, if a step leaves some side less than this share
/// of its width. Kearfott counts any change, which need never end: fewer splits against more Hessians.
const PROGRESS: f64 = 0.99;

pub struct Brancher<'i> {
    pub splitter: Box<dyn Splitter + 'i>,
    /// Kept only for the methods that judge each split by the volume that it deletes.
    pub stages: Option<Stages>,
    /// The most boxes that are selected for one batch, and the lanes that each may need.
    parents: usize,
    room: usize,
    /// The selected box.
    bounds: Vec<Interval>,
    /// That box as a batch of one, for the steps that come before its split.
    selected: Option<Box<Batch>>,
}

impl<'i> Brancher<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Self {
        let (methods, splitter) = (&instance.settings.methods, split::splitter(instance));
        let staged =
            methods.select == Select::StageTree || methods.local_search == LocalSearch::Stalled;
        Self {
            stages: staged.then_some(Stages::FIRST),
            parents: if methods.has(Device::Batching) && !staged { LANES } else { 1 },
            room: splitter.room().max(if methods.has(Device::Peeling) { peeling::ROOM } else { 0 }),
            splitter,
            bounds: Vec::new(),
            selected: None,
        }
    }

    /// Replaces the batch with the offspring of the next open boxes.
    pub fn branch(
        &mut self,
        open: &mut Open,
        steps: &mut Steps,
        batch: &mut Batch,
        work: &mut Workspace,
    ) {
        batch.clear();
        let cutoff = work.cutoff();
        for _ in 0..self.parents {
            if batch.count + self.room > LANES || open.is_empty() || open.lower() > cutoff {
                break;
            }
            self.expand(open, steps, batch, work);
        }
    }

    /// Takes the next box, and adds to the batch itself, its faces, its contraction or its children.
    fn expand(
        &mut self,
        open: &mut Open,
        steps: &mut Steps,
        batch: &mut Batch,
        work: &mut Workspace,
    ) {
        let (header, mut notes, bounds) = open.pop_noted();
        bounds.clone_into(&mut self.bounds);
        if let Some(stages) = &mut self.stages {
            stages.enter(notes.stage);
            notes.stage = stages.future;
        }
        let (instance, first) = (work.instance, batch.count);
        let peels = instance.settings.methods.has(Device::Peeling);
        let kind = notes.kind;
        match kind {
            Kind::Parent => self.split(header, notes, open, batch, work),
            Kind::Rejected(page) if open.restore(page, self.stage()) => {}
            _ if header.plan.is_empty() => _ = batch.push(&self.bounds, header.lower, header.depth),
            _ if peels && peeling::peel(instance, &header, &mut notes, &self.bounds, batch) => {}
            _ if !steps.0.is_empty() && self.contract(&header, notes, steps, batch, work) => {}
            _ => {
                work.counts.splits += 1;
                self.split(header, notes, open, batch, work);
            }
        }
        batch.notes[first..batch.count].fill(Notes { kind: Kind::Waiting, ..notes });
    }

    /// Applies the steps to the selected box. Returns whether that takes the place of a split: the
    /// box was dropped, or shrank enough to join the batch as it is.
    #[cold]
    fn contract(
        &mut self,
        header: &Header,
        notes: Notes,
        steps: &mut Steps,
        batch: &mut Batch,
        work: &mut Workspace,
    ) -> bool {
        let selected = self.selected.get_or_insert_with(|| Box::new(Batch::new(self.bounds.len())));
        selected.clear();
        selected.push(&self.bounds, header.lower, header.depth);
        selected.notes[0] = notes;
        steps.apply(selected, work);
        work.forget();
        if selected.alive == 0 {
            return true;
        }
        let mut shrunk = false;
        for (old, new) in self.bounds.iter_mut().zip(selected.lane(0)) {
            shrunk |= new.width() < PROGRESS * old.width();
            *old = new;
        }
        if shrunk {
            batch.push(&self.bounds, selected.value.lo[0], header.depth);
        }
        shrunk
    }

    /// Adds as many children as fit. If some remain, the parent stays open in their stead, and is
    /// selected next.
    fn split(
        &mut self,
        header: Header,
        notes: Notes,
        open: &mut Open,
        batch: &mut Batch,
        work: &mut Workspace,
    ) {
        let (index, waiting) = (open.index(header.lower, &notes), open.len());
        let parent = Parent { header, notes, bounds: &self.bounds, index, waiting };
        if !self.splitter.split(&parent, batch, work.counts) {
            let notes = Notes { kind: Kind::Parent, stage: self.stage(), ..notes };
            open.push_noted(header, &notes, self.bounds.iter().copied());
        } else if let Some(stages) = &mut self.stages {
            stages.split_ends = true;
        }
    }

    fn stage(&self) -> u32 {
        self.stages.as_ref().unwrap_or(&Stages::FIRST).current
    }
}
