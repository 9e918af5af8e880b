//! What the macros emit, and the run-time data that completes it.

use std::borrow::Cow;

use super::{AmbiguityKind, Node, Op, Shared};
use crate::Interval;
use crate::sweep::Code;

/// A compiled problem.
#[derive(Debug)]
pub struct Model {
    /// The name of the function or module.
    pub name: &'static str,
    /// Whether the user asked for the maximum. The templates then hold the negated objective, so
    /// the search always minimizes.
    pub maximize: bool,
    /// The variables, with arrays flattened.
    pub variables: Cow<'static, [Variable]>,
    /// The expression with the shape that the user gave it. SIR is defined on this.
    pub written: Shared<Template>,
    /// The same functions on the same domain, with less overestimation, if every table has a row.
    pub tuned: Shared<Template>,
    /// The slots of `written` where SIR's label may be ambiguous within the declared bounds.
    pub ambiguities: Cow<'static, [(u32, AmbiguityKind)]>,
    /// A hash of the exact value of each constant of `written`. Two numbers may have one enclosure,
    /// and `tuned` is derived from the exact ones. It is empty if the enclosures are all there is.
    pub constant_digests: Cow<'static, [u64]>,
    /// The source line of the objective, of the partial operations and of the totals, by their slots in
    /// `written` and in order. A model may lack any of them.
    pub lines: Cow<'static, [(u32, u32)]>,
    /// What to call each constraint. Several may have one name.
    pub constraint_names: Cow<'static, [Cow<'static, str>]>,
    /// The variables whose type has a least or a greatest value, in order, each with those two. No
    /// new bound reaches beyond them.
    pub type_ranges: Cow<'static, [(usize, [f64; 2])]>,
}

impl Model {
    /// The tightest template that is valid for this data.
    ///
    /// Tuning may move a constraint or a restriction of the domain out of a loop, as from
    /// `y / (row * x)` to `x ≠ 0`. A loop without rows must not impose it.
    pub fn tuned_for(&self, data: &Data) -> &Template {
        let has_rows = |table: &Table| table.rows > 0 && !table.runs.contains(&0);
        if data.tables.iter().all(has_rows) { &self.tuned } else { &self.written }
    }
}

/// One scalar variable.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// Its name as the user would write it: `y`, `x[2]`.
    pub name: &'static str,
    /// Two doubles around the exact lower bound, both −∞ if there is none.
    pub lower: [f64; 2],
    /// Two doubles around the exact upper bound, both +∞ if there is none.
    pub upper: [f64; 2],
    /// Whether it takes whole values only.
    pub integer: bool,
}

/// How a constraint's value compares with its right-hand side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// At most.
    AtMost,
    /// At least.
    AtLeast,
    /// Equal, to within the tolerance for equalities.
    Equal,
}

/// The value of a node, compared with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constraint {
    /// The node. One inside a loop stands for a constraint on each row.
    pub slot: u32,
    /// How it compares with zero.
    pub relation: Relation,
    /// The node is this multiple of the constraint as it was written.
    pub scale: u32,
    /// Its place among the constraints as they were written.
    pub origin: u32,
}

/// A run of a template's nodes that is repeated for each row of a table. A loop may lie
/// inside another.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    /// The first node of the body.
    pub start: u32,
    /// One past its last node.
    pub end: u32,
    /// The position in [`Data::tables`].
    pub table: u32,
}

/// A function and its constraints, before run-time data is known.
#[derive(Debug)]
pub struct Template {
    /// How many of the first nodes are variables.
    pub variables: usize,
    /// Operands come before their users. A point counts only where every node is defined, those
    /// that nothing reads included.
    pub nodes: Cow<'static, [Node]>,
    /// Enclosures of the constants. An empty one is undefined, so no point counts.
    pub constants: Cow<'static, [Interval]>,
    /// For each constant, the double nearest to its distance from the lower end of its enclosure, or
    /// NaN. There are none if the template has too many constants for that to be of use.
    pub tails: Cow<'static, [f64]>,
    /// The loops, in the order of their first nodes, and an outer one before those inside it.
    pub loops: Cow<'static, [Loop]>,
    /// The node to minimize.
    pub objective: u32,
    /// The constraints.
    pub constraints: Cow<'static, [Constraint]>,
    /// The sweeps that were compiled for these nodes.
    pub code: &'static Code,
}

impl Loop {
    /// Whether each loop has one slot for each node and row, so that a slot's place is a formula of
    /// the numbers of rows. Compiled sweeps need that.
    pub fn are_regular(loops: &[Self], nodes: &[Node]) -> bool {
        loops.is_empty()
            || loops.windows(2).all(|pair| pair[0].end <= pair[1].start)
                && nodes.iter().all(|node| node.op != Op::Carry)
    }
}

/// Rows of run-time numbers.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// How many rows there are.
    pub rows: usize,
    /// The cells, row by row. Every row has as many.
    pub cells: Vec<Interval>,
    /// For a loop inside another: how many of the rows it takes in each round of the outer one.
    pub runs: Vec<usize>,
}

/// The numbers that arrive at run time.
#[derive(Clone, Debug, Default)]
pub struct Data {
    /// What [`Op::Parameter`] reads.
    pub parameters: Vec<Interval>,
    /// What loops run over.
    pub tables: Vec<Table>,
}
