//! The steps of a search whose methods are not the default ones. A default search has no
//! [`Chosen`], and pays nothing for them.

use ipopt_interval::Interval;
use ipopt_interval::lanes::LANES;

use super::Search;
use crate::batch::{Batch, lanes};
use crate::contract::{Assessor, Effect, Newton, middle, peeling, point_newton};
use crate::improve::Incumbent;
use crate::instance::Instance;
use crate::method::{Device, Directions, LocalSearch, Select, Split};
use crate::select::{Header, Kind, Notes, Open, Stages};
use crate::split::{self, Chooser, Multisection};

/// A step takes another parent only while this many lanes are free. Peeling needs three.
const LANES_FOR_A_PARENT: usize = 4;

pub struct Chosen<'i> {
    instance: &'i Instance<'i>,
    assessor: Assessor<'i>,
    newton: Newton<'i>,
    chooser: Chooser<'i>,
    children: Multisection,
    stages: Stages,
    /// The selected box.
    parent: Vec<Interval>,
    /// Whether the batch holds the last children of a split.
    split_ends: bool,
    /// The share of the domain that the dropped children of that split made up.
    deleted: f64,
    /// Whether the latest split stalled the search.
    stalled: bool,
}

impl<'i> Chosen<'i> {
    pub fn new(instance: &'i Instance<'i>) -> Option<Box<Self>> {
        (!instance.settings.methods.is_standard()).then(|| {
            Box::new(Self {
                instance,
                assessor: Assessor::new(instance),
                newton: Newton::new(instance),
                chooser: Chooser::new(instance),
                children: Multisection::default(),
                stages: Stages::default(),
                parent: Vec::new(),
                split_ends: false,
                deleted: 0.0,
                stalled: false,
            })
        })
    }

    /// Takes the next box, and adds to the batch what comes of it: itself, its faces, its
    /// contraction or its children.
    fn expand(&mut self, open: &mut Open, batch: &mut Batch, incumbent: &mut Incumbent) {
        let (header, mut notes, bounds) = open.pop_noted();
        bounds.clone_into(&mut self.parent);
        self.stages.enter(notes.stage);
        let kind = std::mem::replace(&mut notes.kind, Kind::Waiting);
        notes.stage = self.stages.future;
        let first = batch.count;
        match kind {
            Kind::Parent => self.bear(header, notes, open, batch),
            Kind::Rejected(page) if open.restore(page, self.stages.current) => {}
            _ if header.plan.is_empty() => _ = batch.push(&self.parent, header.lower, header.depth),
            _ if self.peel(header, &mut notes, batch) => {}
            _ => match self.contract(notes.peeled, batch, incumbent) {
                Effect::Dropped => {}
                Effect::Shrunk => _ = batch.push(&self.parent, header.lower, header.depth),
                Effect::Little => self.split(header, notes, open, batch),
            },
        }
        batch.notes[first..batch.count].fill(notes);
    }

    /// Adds the box and its faces in one more variable. Returns whether there was one to peel.
    fn peel(&mut self, header: Header, notes: &mut Notes, batch: &mut Batch) -> bool {
        let (domains, used) = (&self.instance.domains, &self.newton.derivatives.used);
        // While a constraint is undecided, minimizers need not be stationary, and faces gain nothing.
        if !self.instance.settings.methods.has(Device::Peeling) || notes.infeasibility > 0.0 {
            return false;
        }
        let Some(i) = peeling::next(domains, used, &self.parent, notes.peeled) else {
            return false;
        };
        notes.peeled = i as u32 + 1;
        let whole = batch.push(&self.parent, header.lower, header.depth);
        for face in peeling::faces(&domains[i], self.parent[i]).into_iter().flatten() {
            let lane = batch.duplicate(whole);
            batch.bounds[i].set(lane, face);
        }
        true
    }

    /// The devices that are applied to a box once it is selected.
    fn contract(&mut self, peeled: u32, batch: &mut Batch, incumbent: &mut Incumbent) -> Effect {
        let (domains, methods) = (&self.instance.domains, &self.instance.settings.methods);
        if methods.has(Device::Midpoint) {
            self.assessor.try_point(|i| middle(&domains[i], self.parent[i]), incumbent);
        }
        if methods.has(Device::Newton) || methods.has(Device::Concavity) {
            return self.newton.contract(&mut self.parent, peeled, &mut batch.counts);
        }
        Effect::Little
    }

    fn split(&mut self, header: Header, notes: Notes, open: &mut Open, batch: &mut Batch) {
        let (instance, methods) = (self.instance, &self.instance.settings.methods);
        batch.counts.splits += 1;
        self.deleted = 0.0;
        if methods.splits_by_plan() {
            self.split_ends = true;
            // As in the default search, a constrained box costs too much for a second cut.
            let share = if instance.rows.is_empty() { 2 } else { 0 };
            return split::apply(instance, &header, &self.parent, share, batch);
        }
        let (wanted, parts) = match methods.directions {
            Directions::Auto => (None, methods.parts),
            Directions::Best(count) => (Some(count as usize), methods.parts),
            Directions::All => (Some(usize::MAX), methods.parts),
            Directions::Adaptive => match open.index(header.lower, &notes) {
                index if index < methods.thresholds[0] => (Some(1), methods.parts),
                index if index <= methods.thresholds[1] => (Some(2), methods.parts),
                _ => (Some(2), methods.parts + 1),
            },
        };
        // A gradient that a test has already taken on this box counts once, as if it were stored.
        let taken = methods.needs_contractor()
            || methods.has(Device::Monotonicity)
            || methods.has(Device::Peeling);
        let needed = matches!(methods.split, Split::Auto | Split::RuleB | Split::RuleC);
        batch.counts.gradients += u64::from(needed && !taken);
        let chosen = self.chooser.choose(&self.parent, wanted);
        self.children.begin(&instance.domains, &self.parent, chosen, parts);
        self.bear(header, notes, open, batch);
    }

    /// Adds as many children as fit. If some remain, the parent stays open in their stead, and is
    /// selected next.
    fn bear(&mut self, header: Header, notes: Notes, open: &mut Open, batch: &mut Batch) {
        while batch.count < LANES {
            let depth = header.depth.saturating_add(self.children.depth());
            batch.push(self.children.child(), header.lower, depth);
            if !self.children.advance() {
                self.split_ends = true;
                return;
            }
        }
        let notes = Notes { kind: Kind::Parent, stage: self.stages.current, ..notes };
        open.push_noted(header, &notes, self.parent.iter().copied());
    }

    /// Whether no variable of a box is still to be split.
    fn is_small(&self, batch: &Batch, lane: usize) -> bool {
        !batch.lane(lane).enumerate().any(|(i, x)| self.chooser.is_open(i, x))
    }

    /// Looks for good points in the boxes that survived.
    fn improve(&mut self, batch: &mut Batch, incumbent: &mut Incumbent) {
        let (domains, methods) = (&self.instance.domains, &self.instance.settings.methods);
        for lane in lanes(batch.alive) {
            if methods.local_search == LocalSearch::PointNewton {
                batch.counts.local_searches += 1;
                self.parent.clear();
                self.parent.extend(batch.lane(lane));
                let point = point_newton(&mut self.newton.derivatives, domains, &self.parent);
                self.assessor.try_point(|i| point[i], incumbent);
            } else if self.is_small(batch, lane) {
                let coordinate = |i: usize| middle(&domains[i], batch.bounds[i].get(lane));
                self.assessor.try_point(coordinate, incumbent);
            }
        }
    }
}

impl Search<'_> {
    /// Fills the batch by the chosen methods.
    pub(super) fn select_as_chosen(&mut self) {
        let Some(chosen) = &mut self.chosen else { return };
        let methods = &self.instance.settings.methods;
        // The stage tree judges each split by itself.
        let batching = methods.has(Device::Batching)
            && methods.select != Select::StageTree
            && methods.local_search != LocalSearch::Stalled;
        self.batch.clear();
        self.batch.notes = [Notes::NONE; LANES];
        chosen.split_ends = false;
        for _ in 0..if batching { LANES } else { 1 } {
            if self.open.is_empty() || LANES - self.batch.count < LANES_FOR_A_PARENT {
                break;
            }
            chosen.expand(&mut self.open, &mut self.batch, &mut self.incumbent);
        }
        if methods.select == Select::StageTree {
            self.batch.counts.stages = chosen.stages.current.into();
        }
    }

    /// Bounds the batch by the chosen methods.
    pub(super) fn bound_as_chosen(&mut self) {
        let Self { instance, batch, incumbent, chosen: Some(chosen), .. } = self else { return };
        if batch.count == 0 {
            return;
        } else if instance.settings.methods.needs_contractor() {
            self.contractor.contract(batch, incumbent, &mut self.improver);
        } else {
            // Any variable that is read may be split; the rule chooses when the box is selected.
            for (merit, &used) in batch.merit.iter_mut().zip(&chosen.newton.derivatives.used) {
                *merit = [f64::from(u8::from(used)); LANES];
            }
        }
        if batch.alive != 0 {
            chosen.assessor.assess(batch, incumbent);
            chosen.improve(batch, incumbent);
        }
        let cutoff = incumbent.cutoff(instance.settings);
        let is_kept = |lane: usize| batch.alive >> lane & 1 == 1 && batch.value.lo[lane] <= cutoff;
        for lane in (0..batch.count).filter(|&lane| !is_kept(lane)) {
            let sides =
                instance.domains.iter().zip(batch.lane(lane)).filter(|(_, x)| x.lo() < x.hi());
            chosen.deleted += sides.map(|(domain, x)| domain.relative_width(x)).product::<f64>();
        }
        chosen.stalled = chosen.split_ends && chosen.stages.record(chosen.deleted);
    }

    /// Whether a box is as small as the chosen methods want it.
    pub(super) fn is_finished_as_chosen(&self, lane: usize) -> bool {
        let (settings, methods) = (self.instance.settings, &self.instance.settings.methods);
        match &self.chosen {
            Some(chosen) if methods.box_width.is_some() => chosen.is_small(&self.batch, lane),
            _ if settings.all_minimizers => self.is_narrow(lane),
            _ => !methods.has(Device::ToleranceCutoff) && self.is_narrow(lane),
        }
    }

    /// Ends a step: searches the open boxes after a stall, and keeps up the list.
    pub(super) fn review_as_chosen(&mut self) {
        let Self { instance, open, incumbent, chosen: Some(chosen), .. } = self else { return };
        let stalled = std::mem::take(&mut chosen.stalled);
        while stalled && !instance.out_of_time() {
            let Some((header, bounds)) = open.next_unsearched() else { break };
            if header.lower <= incumbent.cutoff(instance.settings) {
                let start = instance.domains.iter().zip(bounds).map(|(d, &x)| middle(d, x));
                self.improver.descend_within(start, bounds, incumbent);
            }
        }
        let cutoff = incumbent.cutoff(instance.settings);
        self.floor = self.floor.min(cutoff);
        open.review(cutoff, incumbent.value, &mut self.batch.counts);
    }
}
