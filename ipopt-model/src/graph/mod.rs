//! The deduplicated expression graph that every front end lowers to.
//!
//! A [`Graph`] hands out an [`Id`] for each distinct expression, operands before their users. It
//! folds operations on [`Number`]s and otherwise keeps the shape that it is given. Every partial
//! operation added to it restricts the domain, whether or not its result is used.

mod digest;
mod drift;
mod formulas;
mod fraction;
mod id;
mod index;
mod live;
mod loops;
mod number;

use hashbrown::{HashMap, HashSet};
use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, GuardRegion, Op, Unary};

use digest::Digest;
pub use fraction::Fraction;
pub use id::Id;
use index::Index;
pub use loops::{LoopId, Rows};
pub use number::Number;

/// Whole exponents from here on stay real ones, so that those of derivatives fit an `i32`.
const LARGEST_POWER: u32 = 1 << 30;

/// An operation and its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    /// The operation.
    pub op: Op,
    /// The operands. A variable holds its own index in the first.
    args: [Id; 3],
    /// The innermost loop that computes it once for each row.
    pub within: Option<LoopId>,
}

impl Entry {
    /// The nodes that it reads.
    pub fn operands(&self) -> &[Id] {
        &self.args[..self.op.arity()]
    }

    /// Which variable it is, if it is one.
    pub fn variable(&self) -> Option<usize> {
        (self.op == Op::Variable).then(|| self.args[0].index())
    }
}

/// Expressions, each stored once.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    entries: Vec<Entry>,
    varies: Vec<bool>,
    /// Every node but the constants.
    known: Index,
    /// The constants that operations on constants gave.
    folds: HashMap<Entry, Id>,
    numbers: Vec<Number>,
    fractions: HashMap<Fraction, Id>,
    /// For the first unknown constant in each range, the digest of the latest one in that range.
    unknowns: HashMap<Digest, Digest>,
    loops: Vec<Rows>,
    /// For each value that is carried from row to row, the node that hands it on.
    carries: HashMap<Id, Id>,
    drift: Drift,
    /// The truth value under which new operations are reached.
    path: Option<Id>,
    pi: Option<Id>,
    /// The [`Number::cost`] of all folding so far.
    effort: usize,
    /// The source lines of some nodes, for the notes of a result. The first for a node counts.
    pub lines: Vec<(Id, u32)>,
}

/// How the doubles that Rust has differ from the constants. The module `drift` keeps it.
#[derive(Clone, Debug, Default)]
struct Drift {
    /// The doubles that are not the nearest to their constants.
    doubles: Vec<f64>,
    /// The largest relative drift of a constant in use, and the largest absolute one of a zero.
    largest: [f64; 2],
}

impl Graph {
    /// Every node, operands first.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = Id> + use<> {
        self.ids_since(0)
    }

    /// The nodes made since the graph had `len` nodes.
    pub(crate) fn ids_since(&self, len: usize) -> impl DoubleEndedIterator<Item = Id> + use<> {
        (len as u32..self.len() as u32).map(Id::new)
    }

    /// How many nodes it has.
    #[allow(clippy::len_without_is_empty, reason = "no caller has an empty graph")]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// What folding long fractions has cost, in plain operations.
    pub fn effort(&self) -> usize {
        self.effort
    }

    /// The operation and the operands of `id`.
    pub fn entry(&self, id: Id) -> Entry {
        self.entries[id.index()]
    }

    /// Whether `id` depends on a variable. A value that is carried from row to row may.
    pub fn varies(&self, id: Id) -> bool {
        self.varies[id.index()]
    }

    /// The value of `id`, if it is known at build time.
    #[inline]
    pub fn value(&self, id: Id) -> Option<&Number> {
        if self.varies(id) {
            return None;
        }
        match self.entry(id).op {
            Op::Constant(k) => Some(&self.numbers[k as usize]),
            _ => None,
        }
    }

    /// Whether `id` is one of `sources`, or is computed from one.
    pub fn depends_on(&self, id: Id, sources: &[Id]) -> bool {
        let Some(&oldest) = sources.iter().min() else { return false };
        let (mut open, mut seen) = (vec![id], HashSet::new());
        while let Some(id) = open.pop() {
            if sources.contains(&id) {
                return true;
            }
            if id > oldest && seen.insert(id) {
                open.extend(self.entry(id).operands());
            }
        }
        false
    }

    /// Whether `id` may be undefined where its operands are defined.
    pub(crate) fn is_partial(&self, id: Id) -> bool {
        let entry = self.entry(id);
        match self.value(id) {
            Some(number) => number.range().is_empty(),
            None => self.restriction(entry.op, entry.operands()).is_some(),
        }
    }

    /// Whether a note may point at `id`, so that a front end should give its line.
    pub fn needs_line(&self, id: Id) -> bool {
        let op = self.entry(id).op;
        op.is_total() || self.is_partial(id) || matches!(op, Op::Unary(op) if op.breaks().is_step())
    }

    /// The partial nodes made since the graph had `len` nodes.
    pub fn partial_since(&self, len: usize) -> impl Iterator<Item = Id> {
        self.ids_since(len).filter(|&id| self.is_partial(id))
    }

    /// The node of a unary operation, if it was made.
    pub fn find(&self, op: Op, a: Id) -> Option<Id> {
        let entry = Entry { op, args: [a, Id::new(0), Id::new(0)], within: self.row_of(a) };
        self.folds.get(&entry).copied().or_else(|| self.known.find(&self.entries, &entry))
    }

    /// Frees the tables by which equal expressions are found. Later nodes are not merged with them.
    pub(crate) fn forget_duplicates(&mut self) {
        (self.known, self.folds, self.fractions) = Default::default();
    }

    /// The variable with this number.
    pub fn variable(&mut self, index: usize) -> Id {
        self.intern(Entry {
            op: Op::Variable,
            args: [Id::new(index as u32), Id::new(0), Id::new(0)],
            within: None,
        })
    }

    /// A constant. Equal fractions are one node. Equal enclosures are not: the numbers may differ.
    pub fn number(&mut self, mut number: Number) -> Id {
        if let Some(&id) = number.exact().and_then(|exact| self.fractions.get(exact)) {
            return id;
        }
        let op = Op::Constant(self.numbers.len() as u32);
        let id = self.push(Entry { op, args: [Id::new(0); 3], within: None });
        if let Some(exact) = number.exact() {
            self.fractions.insert(exact.clone(), id);
        }
        if number.is_anonymous() {
            let first = number.digest();
            let latest = self.unknowns.entry(first).and_modify(|it| *it = it.next());
            number = number.known_as(*latest.or_insert(first));
        }
        self.numbers.push(number);
        id
    }

    /// A whole constant.
    pub fn whole(&mut self, value: i64) -> Id {
        self.number(Number::whole(value))
    }

    /// The constant π.
    pub fn pi(&mut self) -> Id {
        let id = self
            .pi
            .unwrap_or_else(|| self.number(Number::within(Interval::PI).known_as(Digest::of_pi())));
        *self.pi.insert(id)
    }

    /// Entry `index` of the run-time parameters.
    pub fn parameter(&mut self, index: usize) -> Id {
        self.leaf(Op::Parameter(index as u32), None)
    }

    /// Sets the truth value under which the next operations are reached, and returns the last one.
    /// Where it is 0, they need not be defined. Nested branches pass the conjunction.
    pub fn set_path(&mut self, path: Option<Id>) -> Option<Id> {
        std::mem::replace(&mut self.path, path)
    }

    /// The truth value under which new operations are reached.
    pub fn path(&self) -> Option<Id> {
        self.path
    }

    /// The path of a branch that is taken where `truth` is 1.
    pub(crate) fn narrowed_path(&mut self, truth: Id) -> Id {
        self.path.map_or(truth, |outer| self.binary(Binary::Min, outer, truth))
    }

    /// The opposite of a truth value.
    pub fn not(&mut self, truth: Id) -> Id {
        let one = self.whole(1);
        self.binary(Binary::Sub, one, truth)
    }

    /// `op(a)`.
    pub fn unary(&mut self, op: Unary, a: Id) -> Id {
        self.apply(Op::Unary(if op == Unary::Powi(2) { Unary::Sqr } else { op }), &[a])
    }

    /// `op(a, b)`. A power with a whole exponent becomes [`Unary::Powi`].
    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        let whole = || {
            i32::try_from(self.value(b)?.as_whole()?)
                .ok()
                .filter(|n| n.unsigned_abs() < LARGEST_POWER)
        };
        match (op == Binary::Pow).then(whole).flatten() {
            Some(n) => {
                self.note_drift(b);
                self.unary(Unary::Powi(n), a)
            }
            None => self.apply(Op::Binary(op), &[a, b]),
        }
    }

    /// `yes` where the truth value is 1, and `no` where it is 0. Truth values come from
    /// `IsNegative` and `IsNonPositive`, and combine by `Min` (and), `Max` (or) and [`Self::not`].
    pub fn select(&mut self, truth: Id, yes: Id, no: Id) -> Id {
        match self.value(truth).and_then(Number::as_whole) {
            Some(0) => self.chosen(no, truth, yes, no),
            Some(_) => self.chosen(yes, truth, yes, no),
            None if yes == no => yes,
            None => self.apply(Op::Select, &[yes, no, truth]),
        }
    }

    /// Any operation that has operands, except a fold.
    pub(crate) fn apply(&mut self, op: Op, operands: &[Id]) -> Id {
        let mut args = [Id::new(0); 3];
        args[..operands.len()].copy_from_slice(operands);
        if let Some(id) = self.folded(Entry { op, args, within: None }) {
            return self.rounded_as(id, op, operands);
        }
        if let Some(path) = self.path
            && let Some((k, region)) = self.restriction(op, operands)
        {
            args[k] = self.link(Op::Guard(region), [args[k], path, Id::new(0)]);
        }
        self.link(op, args)
    }

    /// The constant that an operation on constants gives. In a branch, which may be untaken, an
    /// undefined one stays an operation.
    fn folded(&mut self, entry: Entry) -> Option<Id> {
        let counts = |number: &Number| self.path.is_none() || !number.range().is_empty();
        if entry.operands().iter().any(|&id| self.value(id).is_none()) {
            return None;
        }
        if let Some(&id) = self.folds.get(&entry) {
            return self.value(id).is_some_and(counts).then_some(id);
        }
        if self.known.find(&self.entries, &entry).is_some() {
            return None;
        }
        let numbers: Vec<_> =
            entry.operands().iter().map(|&id| self.value(id)).collect::<Option<_>>()?;
        let number = Number::fold(entry.op, &numbers).filter(counts)?;
        self.effort +=
            numbers.iter().copied().chain([&number]).map(Number::cost).max().unwrap_or(0);
        let id = self.number(number);
        self.folds.insert(entry, id);
        Some(id)
    }

    /// The operand of `op` that may lie outside its domain.
    fn restriction(&self, op: Op, operands: &[Id]) -> Option<(usize, GuardRegion)> {
        let known = |k: usize| self.value(operands[k]).map_or(Interval::ENTIRE, Number::range);
        match op {
            Op::Unary(op) => op.defined_on().guard().map(|region| (0, region)),
            Op::Binary(op) => op.guard(known(0), known(1)),
            Op::Variable | Op::Constant(_) | Op::Parameter(_) | Op::Column(_) => None,
            Op::Fold(_) | Op::Carried(_) | Op::Carry | Op::Select | Op::Guard(_) => None,
        }
    }

    fn leaf(&mut self, op: Op, within: Option<LoopId>) -> Id {
        self.intern(Entry { op, args: [Id::new(0); 3], within })
    }

    fn link(&mut self, op: Op, args: [Id; 3]) -> Id {
        // An inner loop is opened after those around it.
        let operands = if self.loops.is_empty() { &[] } else { &args[..op.arity()] };
        let within = operands.iter().filter_map(|&operand| self.row_of(operand)).max();
        self.intern(Entry { op, args, within })
    }

    fn intern(&mut self, entry: Entry) -> Id {
        entry.operands().iter().for_each(|&operand| self.note_drift(operand));
        let is_folded = !entry.operands().iter().any(|&operand| self.varies(operand));
        let folded = is_folded.then(|| self.folds.get(&entry)).flatten();
        folded.copied().or_else(|| self.known.find(&self.entries, &entry)).unwrap_or_else(|| {
            let id = self.push(entry);
            self.known.insert(&entry, id);
            id
        })
    }

    fn push(&mut self, entry: Entry) -> Id {
        let varies = matches!(entry.op, Op::Variable | Op::Carried(_))
            || entry.operands().iter().any(|&operand| self.varies(operand));
        self.entries.push(entry);
        self.varies.push(varies);
        Id::new(self.entries.len() as u32 - 1)
    }
}
