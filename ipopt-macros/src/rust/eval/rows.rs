//! Loops over run-time data, which stay loops.
//!
//! The body runs twice. A trial on a copy of the interpreter shows which mutable numbers it changes.
//! In the real run each of those is a [`Running`] total, which gathers one row's term.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Unary};

use super::arithmetic::Operator;
use super::compare::Comparison;
use super::iterate::Sink;
use super::stop::reached;
use super::value::{Place, Running};
use super::{Interpreter, Kind, Outcome, Value, refuse};
use crate::graph::{Id, LoopId, Number};
use crate::rust::plan::{Action, Step};

pub const ONLY_ACCUMULATES: &str = "inside a loop over run-time data, a value carried from row to row can only be a running sum, \
     product, minimum or maximum (`s += e`, `p *= e`, `m = m.max(e)`), and is read after the loop";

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
        if self.rows.is_some() {
            return refuse(format!(
                "loops over run-time data cannot nest, so the length of this one must be known at \
                 build time, but {}",
                self.blame(count)
            ));
        }
        self.spend((self.bindings.len() + self.graph.len()) / COPIES_PER_STEP)?;
        let mut trial = self.clone();
        trial.run_row(items, count, sink)?;
        self.work = trial.work;
        let (changed, restricts) =
            (self.changes(&trial.state()), trial.restricts_without_rows(self));
        for (slot, place) in changed.iter().enumerate() {
            let total = self.start_total(slot, self.fetch(place)?)?;
            self.store(place, total)?;
        }
        let (before, entry) = (self.state(), self.path.clone());
        if restricts {
            let some =
                self.compare(Comparison::Less, Value::whole(0), Value::Count(count, None))?;
            self.narrow_path(&some)?;
        }
        let rows = self.run_row(items, count, sink)?;
        self.set_path(entry);
        // A copy of a total looks unchanged in the trial, and may have been read as if it were.
        if self.changes(&before).iter().any(|place| !changed.contains(place)) {
            return refuse(ONLY_ACCUMULATES);
        }
        for (slot, place) in changed.iter().enumerate() {
            let value = match self.fetch(place) {
                Ok(Value::Running(total)) if total.slot == slot => {
                    let fold = |(op, term)| self.graph.fold(rows, op, term, total.start);
                    let id = total.term.map_or(total.start, fold);
                    if total.integer { Value::Integer(id) } else { Value::Real(id) }
                }
                _ => Value::Unusable(ONLY_ACCUMULATES.into()),
            };
            self.store(place, value)?;
        }
        Ok(())
    }

    fn run_row(&mut self, items: &Value<'a>, count: Step, sink: Sink<'_, 'a>) -> Outcome<LoopId> {
        let count = match self.path.test {
            Some(test) => self.plan.call("and", &[test, count]),
            None => count,
        };
        let table = self.plan.table(count);
        let rows = self.graph.open_loop(table);
        self.rows = Some((rows, self.frames.len()));
        let index = Value::Count(self.plan.step(Action::Row(table)), Some(Kind::USIZE));
        let outcome = self.element(items, index).and_then(|item| sink(self, item));
        self.rows = None;
        match reached(outcome)? {
            Some(()) => Ok(rows),
            None => refuse("every round of this loop panics"),
        }
    }

    /// Whether this trial has restricted the points that count in a way that reads no row. Such a
    /// restriction must be lifted when there are no rows.
    fn restricts_without_rows(&self, before: &Self) -> bool {
        let partial = self.graph.partial_since(before.graph.len());
        let constraints = self.constraints[before.constraints.len()..].iter().map(|&(id, _)| id);
        partial.chain(constraints).any(|id| self.graph.row_of(id).is_none())
    }

    /// The smallest parts of the mutable bindings that differ from `other`.
    fn changes(&self, other: &[Value<'a>]) -> Vec<Place> {
        let places = self.live.iter().map(|&binding| Place { binding, parts: Vec::new() });
        let mut open: Vec<_> =
            places.zip(other).map(|(it, b)| (&self.bindings[it.binding].value, b, it)).collect();
        let mut changed = Vec::new();
        while let Some((a, b, place)) = open.pop() {
            match (a.parts(), b.parts()) {
                _ if a.same(b) => {}
                (Some(a), Some(b)) if a.len() == b.len() => {
                    open.extend(
                        a.iter().zip(&**b).enumerate().map(|(k, (a, b))| (a, b, place.part(k))),
                    );
                }
                _ => changed.push(place),
            }
        }
        changed
    }

    fn start_total(&mut self, slot: usize, value: Value<'a>) -> Outcome<Value<'a>> {
        let value = if matches!(value, Value::Outside(..)) { self.scalar(value)? } else { value };
        let integer = value.is_whole();
        let start = match value {
            // Past every double. A minimum that starts there encloses the minimum of the rows.
            Value::Infinite { negative } => {
                let huge = Number::within(Interval::new(f64::MAX, f64::INFINITY));
                self.graph.number(if negative { huge.negated() } else { huge })
            }
            Value::Real(_) | Value::Outside(..) => self.real(value)?,
            _ if integer => self.real(value)?,
            Value::List(_) => {
                let reason = "a list cannot grow inside a loop over run-time data; write \
                              `data.iter().map(..)`, and sum that or collect it";
                return Ok(Value::Unusable(reason.into()));
            }
            _ => return Ok(Value::Unusable(ONLY_ACCUMULATES.into())),
        };
        Ok(Value::Running(Running { slot, start, term: None, integer }))
    }

    /// `total op value`.
    pub(super) fn accumulate(
        &mut self,
        op: Operator,
        total: Running,
        value: Value<'a>,
    ) -> Outcome<Value<'a>> {
        let integer = total.integer && !matches!(value, Value::Real(_));
        let id = if integer { self.integer(value)? } else { self.real(value)? };
        // The trial divided the same term, and so saw whether the division reads a row.
        if let (Operator::Div, false, Some((Binary::Mul, term))) = (op, integer, total.term) {
            let term = Some((Binary::Mul, self.graph.binary(Binary::Div, term, id)));
            return Ok(Value::Running(Running { term, integer, ..total }));
        }
        let (op, id) = match op {
            Operator::Add => (Binary::Add, id),
            Operator::Sub => (Binary::Add, self.graph.unary(Unary::Neg, id)),
            Operator::Mul => (Binary::Mul, id),
            Operator::Div if !integer => (Binary::Mul, self.graph.unary(Unary::Powi(-1), id)),
            Operator::Min => (Binary::Min, id),
            Operator::Max => (Binary::Max, id),
            Operator::Div | Operator::Rem => return refuse(ONLY_ACCUMULATES),
        };
        let term = match total.term {
            None => id,
            Some((earlier, term)) if earlier == op => self.graph.binary(op, term, id),
            Some(_) => return refuse(ONLY_ACCUMULATES),
        };
        Ok(Value::Running(Running { term: Some((op, term)), integer, ..total }))
    }

    /// One of two states of a total.
    pub(super) fn merge_totals(
        &mut self,
        condition: &Value<'a>,
        yes: Running,
        no: Running,
    ) -> Outcome<Value<'a>> {
        let ops = [yes, no].map(|total| total.term.map(|(op, _)| op));
        let op = match ops {
            _ if yes.slot != no.slot => return refuse(ONLY_ACCUMULATES),
            [Some(a), Some(b)] if a != b => return refuse(ONLY_ACCUMULATES),
            [Some(op), _] | [_, Some(op)] => op,
            [None, None] => return Ok(Value::Running(yes)),
        };
        let neutral: Id = match op {
            Binary::Add => self.graph.whole(0),
            Binary::Mul => self.graph.whole(1),
            _ => yes.start,
        };
        let [a, b] = [yes, no].map(|total| total.term.map_or(neutral, |(_, term)| term));
        let truth = self.truth_node(condition)?;
        let term = Some((op, self.graph.select(truth, a, b)));
        Ok(Value::Running(Running { term, integer: yes.integer && no.integer, ..yes }))
    }
}
