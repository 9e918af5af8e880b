//! Loops over run-time data, which stay loops.
//!
//! The body runs once for all rows, after trials on copies of the interpreter. A function is first
//! read with the loops of `totals`, and if that is refused, with the general ones of `carry`.

use ipopt_model::{LoopId, Rows};

use super::context::OpenLoop;
use super::iterate::Sink;
use super::operator::Comparison;
use super::stop::reached;
use super::value::Place;
use super::{Interpreter, Kind, Outcome, Value, refuse};
use crate::rust::plan::{Action, Step};

/// How many bindings and nodes are copied in the time of one step of work.
const COPIES_PER_STEP: usize = 8;

impl<'a> Interpreter<'a> {
    /// Hands `sink` the element of `items` in each of `count` rows.
    pub(super) fn for_rows(
        &mut self,
        items: &Value<'a>,
        count: Step,
        sink: Sink<'_, 'a>,
    ) -> Outcome<()> {
        self.has_rows = true;
        if self.carries {
            self.carry_through_rows(items, count, sink)
        } else {
            self.total_over_rows(items, count, sink)
        }
    }

    pub(super) fn trial(&mut self) -> Outcome<Self> {
        self.spend((self.bindings.len() + self.graph.len()) / COPIES_PER_STEP)?;
        Ok(self.clone())
    }

    /// Opens a loop of `count` rows, and returns it and the number of its row. A loop has the number
    /// of its table.
    pub(super) fn open_rows(&mut self, count: Step, exits: Option<Place>) -> (LoopId, Value<'a>) {
        let count = match self.path.test {
            Some(test) => self.plan.call("and", &[test, count]),
            None => count,
        };
        let outer = self.rows.last().map(|open| open.rows);
        let table = self.plan.table(count, outer.map(|outer| outer.0 as usize));
        let rows = self.graph.open_loop(Rows { table: table as u32, outer });
        self.rows.push(OpenLoop { rows, frames: self.frames.len(), exits });
        (rows, Value::Count(self.plan.step(Action::Row(table)), Some(Kind::USIZE)))
    }

    /// Closes the innermost loop, whose body ended with `outcome`.
    pub(super) fn close_rows<T>(&mut self, outcome: Outcome<T>) -> Outcome<()> {
        self.rows.pop();
        reached(outcome)?.map_or_else(|| refuse("no round of this loop ends"), |_| Ok(()))
    }

    /// Whether this trial of the loop `rows` has restricted the points that count in a way that reads
    /// no row of it. Such a restriction must be lifted when there are no rows.
    pub(super) fn restricts_without_rows(&self, before: &Self, rows: LoopId) -> bool {
        let partial = self.graph.partial_since(before.graph.len());
        let constraints = self.constraints[before.constraints.len()..].iter().map(|&(id, _)| id);
        partial.chain(constraints).any(|id| self.graph.row_of(id) < Some(rows))
    }

    /// Puts what follows under the condition that there are rows, if it `restricts`.
    pub(super) fn require_rows(&mut self, count: Step, restricts: bool) -> Outcome<()> {
        if !restricts {
            return Ok(());
        }
        let some = self.compare(Comparison::Less, Value::whole(0), Value::Count(count, None))?;
        self.narrow_path(&some)
    }
}
