//! Loops over run-time rows, and the values that leave them.

use ipopt_interval::program::{Binary, Op};

use super::{Entry, Graph, Id};

/// A loop over run-time rows. They are numbered in the order in which they are opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LoopId(pub u32);

/// What a loop runs over, and where.
#[derive(Clone, Copy, Debug)]
pub struct Rows {
    /// The position of its table in the run-time data.
    pub table: u32,
    /// The loop that it lies in.
    pub outer: Option<LoopId>,
}

impl Graph {
    /// The loops, in the order in which they were opened.
    pub fn loops(&self) -> &[Rows] {
        &self.loops
    }

    /// `rows`, then the loop around it, and so on.
    pub(crate) fn nest(&self, rows: Option<LoopId>) -> impl Iterator<Item = LoopId> {
        std::iter::successors(rows, |rows| self.loops[rows.0 as usize].outer)
    }

    /// The innermost loop whose current row `id` depends on. A total does not depend on a row of its
    /// own loop.
    pub fn row_of(&self, id: Id) -> Option<LoopId> {
        let entry = self.entry(id);
        self.nest(entry.within).nth(entry.op.is_total().into())
    }

    /// Opens a loop. Its body may use the totals of earlier loops, and the rows of those around it.
    pub fn open_loop(&mut self, rows: Rows) -> LoopId {
        self.loops.push(rows);
        LoopId(self.loops.len() as u32 - 1)
    }

    /// A column of the loop's current row.
    pub fn column(&mut self, rows: LoopId, column: usize) -> Id {
        self.leaf(Op::Column(column as u32), Some(rows))
    }

    /// `start` combined by `op` (a sum, product, minimum or maximum) with every row's `term`.
    pub fn fold(&mut self, rows: LoopId, op: Binary, term: Id, start: Id) -> Id {
        let args = [term, start, Id::new(0)];
        self.intern(Entry { op: Op::Fold(op), args, within: Some(rows) })
    }

    /// The loop's `k`th value from the row before, which is `start` in the first row.
    pub fn carried(&mut self, rows: LoopId, k: u32, start: Id) -> Id {
        let args = [start, Id::new(0), Id::new(0)];
        self.intern(Entry { op: Op::Carried(k), args, within: Some(rows) })
    }

    /// Hands `next` to the following row's `carried`, and gives its value after the loop.
    pub fn carry(&mut self, next: Id, carried: Id) -> Id {
        let (args, within) = ([next, carried, Id::new(0)], self.entry(carried).within);
        let id = self.intern(Entry { op: Op::Carry, args, within });
        self.carries.insert(carried, id);
        id
    }
}
