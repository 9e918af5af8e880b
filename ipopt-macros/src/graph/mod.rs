//! The deduplicated expression graph that every front end lowers to.
//!
//! A [`Graph`] hands out an [`Id`] for each distinct expression, operands before their users. It
//! folds operations on [`Number`]s and otherwise keeps the shape that it is given. Every partial
//! operation added to it restricts the domain, whether or not its result is used.

mod live;
mod number;

use std::collections::HashMap;

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Domain, Op, Unary};
use num_rational::BigRational;

pub use number::Number;

/// Whole exponents from here on stay real ones, so that those of derivatives fit an `i32`.
const LARGEST_POWER: u32 = 1 << 30;

/// A node of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

impl Id {
    /// Its position among the graph's nodes.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A loop over run-time rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LoopId(pub u32);

/// An operation and its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub op: Op,
    /// The operands. A variable holds its own index in the first.
    args: [Id; 3],
    /// The loop that computes it once for each row.
    pub within: Option<LoopId>,
}

impl Entry {
    pub fn operands(&self) -> &[Id] {
        &self.args[..self.op.arity()]
    }

    /// Which variable it is, if it is one.
    pub fn variable(&self) -> Option<usize> {
        (self.op == Op::Variable).then(|| self.args[0].index())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    entries: Vec<Entry>,
    varies: Vec<bool>,
    known: HashMap<Entry, Id>,
    numbers: Vec<Number>,
    fractions: HashMap<BigRational, Id>,
    /// The table that each loop runs over.
    loops: Vec<u32>,
    /// The truth value under which new operations are reached.
    path: Option<Id>,
    pi: Option<Id>,
    /// The [`Number::cost`] of all folding so far.
    effort: usize,
}

impl Graph {
    /// Every node, operands first.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = Id> + use<> {
        (0..self.entries.len() as u32).map(Id)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// What folding long fractions has cost, in plain operations.
    pub fn effort(&self) -> usize {
        self.effort
    }

    pub fn entry(&self, id: Id) -> Entry {
        self.entries[id.index()]
    }

    /// Whether `id` depends on a variable.
    pub fn varies(&self, id: Id) -> bool {
        self.varies[id.index()]
    }

    /// The loop whose current row `id` depends on. A fold's total depends on none.
    pub fn row_of(&self, id: Id) -> Option<LoopId> {
        let entry = self.entry(id);
        entry.within.filter(|_| !matches!(entry.op, Op::Fold(_)))
    }

    /// The table of each loop.
    pub fn loops(&self) -> &[u32] {
        &self.loops
    }

    /// The value of `id`, if it is known at build time.
    pub fn value(&self, id: Id) -> Option<&Number> {
        match self.entry(id).op {
            Op::Constant(k) => Some(&self.numbers[k as usize]),
            _ => None,
        }
    }

    /// Whether `id` may be undefined where its operands are defined.
    pub fn is_partial(&self, id: Id) -> bool {
        let entry = self.entry(id);
        match self.value(id) {
            Some(number) => number.range().is_empty(),
            None => self.restriction(entry.op, entry.operands()).is_some(),
        }
    }

    /// The partial nodes made since the graph had `len` nodes.
    pub fn partial_since(&self, len: usize) -> impl Iterator<Item = Id> {
        (len as u32..self.len() as u32).map(Id).filter(|&id| self.is_partial(id))
    }

    /// The node of a unary operation, if it was made.
    pub fn find(&self, op: Op, a: Id) -> Option<Id> {
        self.known.get(&Entry { op, args: [a, Id(0), Id(0)], within: self.row_of(a) }).copied()
    }

    pub fn variable(&mut self, index: usize) -> Id {
        self.intern(Entry {
            op: Op::Variable,
            args: [Id(index as u32), Id(0), Id(0)],
            within: None,
        })
    }

    /// A constant. Equal fractions are one node. Equal enclosures are not: the numbers may differ.
    pub fn number(&mut self, number: Number) -> Id {
        if let Some(&id) = number.exact().and_then(|exact| self.fractions.get(exact)) {
            return id;
        }
        let id = self.leaf(Op::Constant(self.numbers.len() as u32), None);
        if let Some(exact) = number.exact() {
            self.fractions.insert(exact.clone(), id);
        }
        self.numbers.push(number);
        id
    }

    pub fn whole(&mut self, value: i64) -> Id {
        self.number(Number::whole(value))
    }

    pub fn pi(&mut self) -> Id {
        let id = self.pi.unwrap_or_else(|| self.number(Number::within(Interval::PI)));
        *self.pi.insert(id)
    }

    /// Entry `index` of the run-time parameters.
    pub fn parameter(&mut self, index: usize) -> Id {
        self.leaf(Op::Parameter(index as u32), None)
    }

    /// Opens a loop over run-time table `table`. Its body may use the totals of earlier loops, and
    /// no other loop's rows.
    pub fn open_loop(&mut self, table: usize) -> LoopId {
        self.loops.push(table as u32);
        LoopId(self.loops.len() as u32 - 1)
    }

    /// A column of the loop's current row.
    pub fn column(&mut self, rows: LoopId, column: usize) -> Id {
        self.leaf(Op::Column(column as u32), Some(rows))
    }

    /// `start` combined by `op` (a sum, product, minimum or maximum) with every row's `term`.
    pub fn fold(&mut self, rows: LoopId, op: Binary, term: Id, start: Id) -> Id {
        self.intern(Entry { op: Op::Fold(op), args: [term, start, Id(0)], within: Some(rows) })
    }

    /// Sets the truth value under which the next operations are reached, and returns the last one.
    /// Where it is 0, they need not be defined. Nested branches pass the conjunction.
    pub fn set_path(&mut self, path: Option<Id>) -> Option<Id> {
        std::mem::replace(&mut self.path, path)
    }

    pub fn path(&self) -> Option<Id> {
        self.path
    }

    /// The path of a branch that is taken where `truth` is 1.
    pub fn narrowed_path(&mut self, truth: Id) -> Id {
        self.path.map_or(truth, |outer| self.binary(Binary::Min, outer, truth))
    }

    /// The opposite of a truth value.
    pub fn not(&mut self, truth: Id) -> Id {
        let one = self.whole(1);
        self.binary(Binary::Sub, one, truth)
    }

    pub fn unary(&mut self, op: Unary, a: Id) -> Id {
        self.apply(Op::Unary(if op == Unary::Powi(2) { Unary::Sqr } else { op }), &[a])
    }

    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        let whole = || {
            i32::try_from(self.value(b)?.as_whole()?)
                .ok()
                .filter(|n| n.unsigned_abs() < LARGEST_POWER)
        };
        match (op == Binary::Pow).then(whole).flatten() {
            Some(n) => self.unary(Unary::Powi(n), a),
            None => self.apply(Op::Binary(op), &[a, b]),
        }
    }

    /// `yes` where the truth value is 1, and `no` where it is 0. Truth values come from
    /// `IsNegative` and `IsNonPositive`, and combine by `Min` (and), `Max` (or) and [`Self::not`].
    pub fn select(&mut self, truth: Id, yes: Id, no: Id) -> Id {
        match self.value(truth).and_then(Number::as_whole) {
            Some(0) => no,
            Some(_) => yes,
            None if yes == no => yes,
            None => self.apply(Op::Select, &[yes, no, truth]),
        }
    }

    /// Any operation that has operands, except a fold.
    pub fn apply(&mut self, op: Op, operands: &[Id]) -> Id {
        let mut args = [Id(0); 3];
        args[..operands.len()].copy_from_slice(operands);
        if let Some(id) = self.folded(Entry { op, args, within: None }) {
            return id;
        }
        if let (Some(path), Some((k, domain))) = (self.path, self.restriction(op, operands)) {
            args[k] = self.link(Op::Guard(domain), [args[k], path, Id(0)]);
        }
        self.link(op, args)
    }

    /// The constant that an operation on constants gives. In a branch, which may be untaken, an
    /// undefined one stays an operation.
    fn folded(&mut self, entry: Entry) -> Option<Id> {
        let counts = |number: &Number| self.path.is_none() || !number.range().is_empty();
        if let Some(&id) = self.known.get(&entry) {
            return self.value(id).is_some_and(counts).then_some(id);
        }
        let numbers: Vec<_> =
            entry.operands().iter().map(|&id| self.value(id)).collect::<Option<_>>()?;
        let number = Number::fold(entry.op, &numbers).filter(counts)?;
        self.effort +=
            numbers.iter().copied().chain([&number]).map(Number::cost).max().unwrap_or(0);
        let id = self.number(number);
        self.known.insert(entry, id);
        Some(id)
    }

    /// The operand of `op` that may lie outside its domain.
    fn restriction(&self, op: Op, operands: &[Id]) -> Option<(usize, Domain)> {
        use Unary::{Acos, Acosh, Asin, Atanh, Ln, Ln1p, Log2, Log10, Powi, Sqrt, Tan, XLnX};
        let known = |k: usize| self.value(operands[k]).map_or(Interval::ENTIRE, Number::range);
        match op {
            Op::Unary(Sqrt | Ln | Log2 | Log10 | XLnX | Tan | Powi(..0)) => {
                Some((0, Domain::Positive))
            }
            Op::Unary(Ln1p) => Some((0, Domain::AboveMinusOne)),
            Op::Unary(Asin | Acos | Atanh) => Some((0, Domain::Unit)),
            Op::Unary(Acosh) => Some((0, Domain::AboveOne)),
            Op::Binary(Binary::Div | Binary::Atan2) if known(1).contains(0.0) => {
                Some((1, Domain::Positive))
            }
            Op::Binary(Binary::Pow) if known(0).lo() <= 0.0 => Some((0, Domain::Positive)),
            _ => None,
        }
    }

    fn leaf(&mut self, op: Op, within: Option<LoopId>) -> Id {
        self.intern(Entry { op, args: [Id(0); 3], within })
    }

    fn link(&mut self, op: Op, args: [Id; 3]) -> Id {
        let within = args[..op.arity()].iter().find_map(|&operand| self.row_of(operand));
        self.intern(Entry { op, args, within })
    }

    fn intern(&mut self, entry: Entry) -> Id {
        *self.known.entry(entry).or_insert_with(|| {
            let varies = entry.op == Op::Variable
                || entry.operands().iter().any(|operand| self.varies[operand.index()]);
            self.entries.push(entry);
            self.varies.push(varies);
            Id(self.entries.len() as u32 - 1)
        })
    }
}
