//! What the macros emit, and the run-time data that completes it.

use super::{AmbiguityKind, Node};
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
    pub variables: &'static [Variable],
    /// The expression with the shape that the user gave it. SIR is defined on this.
    pub written: &'static Template,
    /// The same functions on the same domain, with less overestimation, if every table has a row.
    pub tuned: &'static Template,
    /// The slots of `written` where SIR's label may be ambiguous within the declared bounds.
    pub ambiguities: &'static [(u32, AmbiguityKind)],
}

impl Model {
    /// The tightest template that is valid for this data.
    ///
    /// Tuning may move a constraint or a restriction of the domain out of a loop, as from
    /// `y / (row * x)` to `x ≠ 0`. A loop without rows must not impose it.
    pub fn tuned_for(&self, data: &Data) -> &'static Template {
        if data.tables.iter().all(|table| table.rows > 0) { self.tuned } else { self.written }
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
}

/// A run of a template's nodes that is repeated for each row of a table. Loops do not nest.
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
    pub nodes: &'static [Node],
    /// Enclosures of the constants. An empty one is undefined, so no point counts.
    pub constants: &'static [Interval],
    /// The loops, in the order of their nodes.
    pub loops: &'static [Loop],
    /// The node to minimize.
    pub objective: u32,
    /// The constraints.
    pub constraints: &'static [Constraint],
    /// The sweeps that were compiled for these nodes.
    pub code: Code,
}

/// Rows of run-time numbers.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// How many rows there are.
    pub rows: usize,
    /// The cells, row by row. Every row has as many.
    pub cells: Vec<Interval>,
}

/// The numbers that arrive at run time.
#[derive(Clone, Debug, Default)]
pub struct Data {
    /// What [`Op::Parameter`](super::Op::Parameter) reads.
    pub parameters: Vec<Interval>,
    /// What loops run over.
    pub tables: Vec<Table>,
}
