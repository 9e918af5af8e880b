//! Nonserial dynamic programming (Bertelè and Brioschi 1972) over a tree of terms that each read few
//! variables, with interval bounds in place of exact values.
//!
//! Each [`Bag`] of the tree has a table of [tuples](Tuple): boxes in its own variables, whose sides
//! are cells that come from halving. A round passes bounds along the [`Link`]s, takes an incumbent
//! from the best path, drops the tuples that cannot beat it, and cuts the best of the others.
//!
//! The invariant: a point of the first box that is feasible and not above the cutoff has a chain of
//! cells in each variable such that every table has a tuple of cells from those chains.

mod bags;
mod link;
mod minorant;
mod partition;
mod passes;
mod refine;
mod table;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, LANES};
use ipopt_interval::program::Tape;

use super::scope::{Scope, WIDEST};
use crate::improve::probe;
use crate::instance::{Domain, Instance, Row};
use crate::point::centre;
use crate::search::Search;
use crate::terms::{Excerpts, Role, Sum};
use bags::Bag;
use link::{End, Link, Message};
use partition::Partition;
use refine::Limit;
use table::{Restriction, Tuple};

/// How many times longer than the problem's tape the bags' tapes may be in all. They repeat what
/// their terms share.
const LONGEST: usize = 8;

/// What the passes cost for each tuple, counted in nodes swept for one box.
const PASS_WORK: u64 = 8;

/// Within a round, a table with fewer new tuples than this is built without a look at the limits.
const UNTIMED_TUPLES: u64 = 256;

/// Each bag can add up to this rounding error, relative to the size of the terms. A gap within that
/// gets so many rounds to shrink.
const NOISE: f64 = 256.0 * f64::EPSILON;
const IDLE_ROUNDS: u32 = 6;

/// A search by dynamic programming, which can pause between rounds.
pub struct DynamicProgram {
    /// One for each bag.
    tapes: Vec<Tape>,
    tree: Box<dyn Rounds + Send>,
    /// The nodes swept so far, once for each tuple.
    pub work: u64,
    /// The bound that the tables have proved.
    pub lower: f64,
}

impl DynamicProgram {
    /// Plans the search of a sum that has one component, if its bags are small next to the problem.
    pub fn new(
        search: &Search,
        source: &Tape,
        sum: &Sum,
        scopes: &[Scope],
        variables: usize,
    ) -> Option<Self> {
        let instance = search.instance;
        let width = variables.div_ceil(2).min(WIDEST);
        let bags = bags::decompose(instance.dimension(), &sum.terms, scopes, width)?;
        let mut excerpts = Excerpts::new(source);
        let (mut tapes, mut length) = (Vec::with_capacity(bags.len()), 0);
        for bag in &bags {
            let offset = if bag.shared.is_empty() { sum.constant } else { Interval::ZERO };
            let tape = excerpts.tape(&bag.variables, &bag.terms, offset);
            length += tape.nodes().len();
            if length > LONGEST * source.nodes().len() {
                return None;
            }
            tapes.push(tape);
        }
        let ranges = super::open_hull(search);
        let tree: Box<dyn Rounds + Send> = match bags.iter().map(|bag| bag.variables.len()).max()? {
            ..=2 => Box::new(Tree::<2>::new(instance, bags, &tapes, ranges)),
            3 => Box::new(Tree::<3>::new(instance, bags, &tapes, ranges)),
            _ => Box::new(Tree::<WIDEST>::new(instance, bags, &tapes, ranges)),
        };
        Some(Self { tapes, tree, work: 0, lower: f64::NEG_INFINITY })
    }

    /// Runs rounds until the work reaches `allowance`. Returns whether more rounds may help.
    pub fn advance(&mut self, search: &mut Search, allowance: u64) -> bool {
        let instance = search.instance;
        let form = instance.settings.form;
        let mut evaluators: Vec<_> =
            self.tapes.iter().map(|tape| Evaluator::new(tape, form)).collect();
        let mut whole = instance.evaluator();
        while self.work < allowance {
            let round = self.tree.round(search, &mut evaluators, &mut whole);
            self.work += round.work;
            self.lower = self.lower.max(round.lower);
            if round.last {
                return false;
            }
        }
        true
    }
}

/// What a round did.
struct Round {
    work: u64,
    lower: f64,
    last: bool,
}

/// A [`Tree`] of any width.
trait Rounds {
    /// `bags` has an evaluator for each bag, and `all` is for the problem's tape.
    fn round(&mut self, search: &mut Search, bags: &mut [Evaluator], all: &mut Evaluator) -> Round;
}

/// What the passes found out about one tuple.
#[derive(Clone, Copy)]
struct Prospect {
    /// Roughly the least bound on the objective over the paths through it; +∞ if it no longer matters.
    lower: f64,
    /// A bit for each cell to halve.
    cuts: u8,
}

impl Prospect {
    fn is_live(&self) -> bool {
        self.lower < f64::INFINITY
    }
}

/// A bag with its table.
struct Branch<const W: usize> {
    bag: Bag,
    domains: Vec<Domain>,
    restrictions: Vec<Restriction>,
    table: Vec<Tuple<W>>,
    /// One for each tuple.
    prospects: Vec<Prospect>,
}

/// The state of the search, for bags of at most `W` variables.
struct Tree<const W: usize> {
    /// The first box.
    ranges: Vec<Interval>,
    /// Children first.
    branches: Vec<Branch<W>>,
    /// From each bag but the root to its parent.
    links: Vec<Link<W>>,
    scratch: [Vec<Message<W>>; 3],
    /// A lower bound on the points outside the tuples.
    floor: f64,
    begun: bool,
    /// The gap when it last shrank, and the rounds since.
    progress: (f64, u32),
}

/// The ranges of some variables, and then zeros.
fn cells<const W: usize>(ranges: &[Interval], variables: &[usize]) -> [Interval; W] {
    std::array::from_fn(|k| variables.get(k).map_or(Interval::ZERO, |&variable| ranges[variable]))
}

impl<const W: usize> Tree<W> {
    fn new(instance: &Instance, bags: Vec<Bag>, tapes: &[Tape], ranges: Vec<Interval>) -> Self {
        let domains =
            |variables: &[usize]| variables.iter().map(|&k| instance.domains[k]).collect();
        let mut parents = vec![0; bags.len() - 1];
        for (k, bag) in bags.iter().enumerate() {
            bag.children.iter().for_each(|&child| parents[child] = k);
        }
        let links = bags.iter().zip(parents).map(|(child, parent)| {
            let end = |bag: &Bag| {
                let position =
                    |shared| bag.variables.iter().position(|variable| variable == shared);
                End::new(child.shared.iter().filter_map(position).collect())
            };
            let partition = Partition::new(cells(&ranges, &child.shared), domains(&child.shared));
            Link { partition, child: end(child), parent: end(&bags[parent]) }
        });
        let links = links.collect();
        let branches = bags.into_iter().zip(tapes).map(|(bag, tape)| {
            let indices = bag.terms.iter().filter_map(|term| match term.role {
                Role::Row(index) => Some(index),
                Role::Summand(_) => None,
            });
            let scopes = if tape.constraints().is_empty() { Vec::new() } else { Scope::all(tape) };
            let restrictions = indices.zip(tape.constraints()).map(|(index, constraint)| {
                let row = Row { slot: constraint.slot as usize, ..instance.rows[index] };
                let read = scopes[row.slot].get().unwrap_or_default();
                Restriction { row, index, reads: read.iter().fold(0, |reads, k| reads | 1 << k) }
            });
            let (restrictions, domains) = (restrictions.collect(), domains(&bag.variables));
            Branch { bag, domains, restrictions, table: Vec::new(), prospects: Vec::new() }
        });
        let (branches, scratch) = (branches.collect(), Default::default());
        let (floor, progress) = (f64::INFINITY, (f64::INFINITY, 0));
        Self { ranges, branches, links, scratch, floor, begun: false, progress }
    }

    /// Gives each bag the one tuple that covers the first box.
    fn begin(&mut self, search: &mut Search, evaluators: &mut [Evaluator]) {
        (self.floor, self.begun) = (search.floor, true);
        for (k, evaluator) in evaluators.iter_mut().enumerate() {
            let (branch, mut origins) = (&mut self.branches[k], Vec::new());
            let whole = cells(&self.ranges, &branch.bag.variables);
            branch.tabulate(&[(whole, 0)], &mut origins, evaluator, search);
            self.follow(k, &origins);
            search.boxes += 1;
        }
    }

    /// Whether the gap has stopped shrinking at about the size of the passes' rounding errors.
    fn is_lost_in_rounding(&mut self, gap: f64) -> bool {
        let (least, idle) = self.progress;
        self.progress = if gap < super::PROGRESS * least { (gap, 0) } else { (least, idle + 1) };
        let tuples = self.branches.iter().filter_map(|branch| branch.table.first());
        let size: f64 = tuples.map(|tuple| tuple.bound.flat.abs() + tuple.bound.level.abs()).sum();
        idle >= IDLE_ROUNDS && size.is_finite() && gap <= NOISE * size * self.branches.len() as f64
    }

    /// Tries the centres along the best path, and some of its corners. Descends from a new best.
    fn improve(&self, root: usize, search: &mut Search, whole: &mut Evaluator, sweeps: f64) {
        let (instance, path) = (search.instance, self.path(root));
        let coordinate = |i: usize| {
            let (domain, (range, slope)) = (&instance.domains[i], path[i]);
            let centre = centre(range);
            let finite = |x: f64| if x.is_finite() { x } else { centre };
            let (lo, hi) = (finite(range.lo()), finite(range.hi()));
            let end = if slope > 0.0 { lo } else { hi };
            let downhill = if slope == 0.0 { centre } else { end };
            let on_edge =
                domain.integer || downhill <= domain.inner[0] || downhill >= domain.inner[1];
            let mut lanes = [centre; LANES];
            lanes[1..5].copy_from_slice(&[
                if on_edge { downhill } else { centre },
                downhill,
                lo,
                hi,
            ]);
            lanes
        };
        let before = search.incumbent.cutoff(instance.settings);
        probe(instance, whole, u8::MAX, coordinate, &mut search.incumbent);
        search.improver.earn(sweeps);
        if search.incumbent.value < before {
            search.improver.descend(search.incumbent.point.clone(), &mut search.incumbent);
        } else if search.improver.is_due() {
            let centres = path.iter().map(|&(range, _)| centre(range));
            search.improver.descend(centres, &mut search.incumbent);
        }
    }
}

impl<const W: usize> Rounds for Tree<W> {
    fn round(&mut self, search: &mut Search, bags: &mut [Evaluator], all: &mut Evaluator) -> Round {
        let instance = search.instance;
        let mut round = Round { work: 0, lower: f64::NEG_INFINITY, last: true };
        if !self.begun {
            self.begin(search, bags);
        }
        let (lower, root) = self.ascend();
        round.lower = lower.min(self.floor);
        search.proved = search.proved.max(round.lower);
        let tuples: usize = self.branches.iter().map(|branch| branch.table.len()).sum();
        round.work = PASS_WORK * tuples as u64;
        let Some(root) = root.filter(|_| !super::is_over(search)) else { return round };
        self.improve(root, search, all, tuples as f64 / (LANES * self.branches.len()) as f64);
        if super::is_over(search) {
            return round;
        }
        let cutoff = search.incumbent.cutoff(instance.settings);
        self.floor = self.floor.min(cutoff);
        self.descend(cutoff);
        if self.branches.iter().any(|branch| !branch.prospects.iter().any(Prospect::is_live)) {
            search.proved = search.proved.max(self.floor);
            return round;
        }
        let gap = search.incumbent.value - lower;
        match if self.is_lost_in_rounding(gap) { Err(Limit::Precision) } else { self.choose(gap) } {
            Ok(()) => {}
            Err(Limit::Memory) => return round,
            Err(Limit::Precision) => {
                super::give_up(search, false);
                return round;
            }
        }
        for (k, evaluator) in bags.iter_mut().enumerate() {
            let bounded = self.rebuild(k, evaluator, search) as u64;
            search.boxes += bounded;
            round.work += bounded * evaluator.tape().nodes().len() as u64;
            let last = k + 1 == self.branches.len();
            if (last || bounded >= UNTIMED_TUPLES) && super::is_stopped(search) {
                return round;
            }
        }
        Round { last: false, ..round }
    }
}
