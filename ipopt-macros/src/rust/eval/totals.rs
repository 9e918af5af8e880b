//! Loops over run-time data that only gather sums, products, minima and maxima.
//!
//! These are the common case, and the only one whose sweeps can be compiled. A trial shows which
//! mutable numbers the body changes. In the real run each of those is a [`Running`] total, which
//! gathers one row's term.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Unary};
use ipopt_model::{Id, LoopId, Number};

use super::iterate::Sink;
use super::operator::Operator;
use super::stop::ONLY_ACCUMULATES;
use super::value::{Place, Running};
use super::{Interpreter, Outcome, Value, refuse};
use crate::rust::plan::Step;

impl<'a> Interpreter<'a> {
    /// Hands `sink` the element of `items` in each of `count` rows.
    pub(super) fn total_over_rows(
        &mut self,
        items: &Value<'a>,
        count: Step,
        sink: Sink<'_, 'a>,
    ) -> Outcome<()> {
        if !self.rows.is_empty() {
            return refuse(ONLY_ACCUMULATES);
        }
        let mut trial = self.trial()?;
        let rows = trial.run_row(items, count, sink)?;
        self.work = trial.work;
        let (changed, restricts) =
            (self.changes(&trial.state()), trial.restricts_without_rows(self, rows));
        for (slot, place) in changed.iter().enumerate() {
            let total = self.start_total(slot, self.fetch(place)?)?;
            self.store(place, total)?;
        }
        let (before, entry) = (self.state(), self.path.clone());
        self.require_rows(count, restricts)?;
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
                    if total.integer { self.computed_integer(id, None) } else { Value::Real(id) }
                }
                _ => Value::Unusable(ONLY_ACCUMULATES.into()),
            };
            self.store(place, value)?;
        }
        Ok(())
    }

    fn run_row(&mut self, items: &Value<'a>, count: Step, sink: Sink<'_, 'a>) -> Outcome<LoopId> {
        let (rows, index) = self.open_rows(count, None);
        let outcome = self.element(items, index).and_then(|item| sink(self, item));
        self.close_rows(outcome).map(|()| rows)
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
        let integer = value.is_whole() || matches!(value, Value::Neutral(_));
        let start = match value {
            // Past every double. A minimum that starts there encloses the minimum of the rows.
            Value::Infinite { negative } => {
                let huge = Number::within(Interval::new(f64::MAX, f64::INFINITY));
                let start = self.graph.number(if negative { huge.negated() } else { huge });
                self.infinite_starts.push(start);
                start
            }
            Value::Real(_) | Value::Neutral(_) | Value::Outside(..) => self.real(value)?,
            _ if integer => self.real(value)?,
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
