//! Comparisons and truth values.

use ipopt_interval::program::{Binary, Unary};
use ipopt_model::{Id, Number};

use super::operator::Comparison;
use super::{Interpreter, Outcome, Shape, Value, refuse};
use crate::rust::plan::{Action, Reading};

impl<'a> Interpreter<'a> {
    pub(super) fn compare(
        &mut self,
        how: Comparison,
        a: Value<'a>,
        b: Value<'a>,
    ) -> Outcome<Value<'a>> {
        let (a, b) = (self.scalar(a)?, self.scalar(b)?);
        if let Some(outcome) = self.in_each_pair(&a, &b, &|this, a, b| this.compare(how, a, b)) {
            return outcome;
        }
        let rank = |value: &Value| match value {
            Value::Infinite { negative } => 1 - 2 * i8::from(*negative),
            _ => 0,
        };
        match (&a, &b) {
            (Value::Whole(a), Value::Whole(b)) => {
                return Ok(Value::Bool(how.holds(a.value, b.value)));
            }
            (Value::Running(_), _) | (_, Value::Running(_)) => {
                return refuse(super::stop::ONLY_ACCUMULATES);
            }
            _ if rank(&a) != 0 || rank(&b) != 0 => {
                self.require_finite(&a).and_then(|()| self.require_finite(&b))?;
                return Ok(Value::Bool(how.holds(rank(&a), rank(&b))));
            }
            _ if (a.is_truth() || b.is_truth()) && how == Comparison::Equal => {
                let a = self.condition(a)?;
                let (b, opposite) = (self.condition(b.clone())?, self.not(b)?);
                return self.merge(&a, b, opposite);
            }
            _ => {}
        }
        let whole = a.is_whole() || b.is_whole();
        if let Some((a, b)) = whole.then(|| self.count(&a).zip(self.count(&b))).flatten() {
            let name = ["less", "at_most", "equal"][how as usize];
            return Ok(Value::Test(self.plan.call(name, &[a, b])));
        }
        let mut difference = self.difference(a, b)?;
        if how == Comparison::Equal {
            difference = self.graph.unary(Unary::Abs, difference);
        }
        if whole {
            // Halfway between whole numbers, the jump is at no point that counts.
            let half = self.half();
            let shift = if how == Comparison::Less { Binary::Add } else { Binary::Sub };
            difference = self.graph.binary(shift, difference, half);
        }
        let test = if how == Comparison::Less { Unary::IsNegative } else { Unary::IsNonPositive };
        let truth = self.graph.unary(test, difference);
        self.truth(truth)
    }

    /// Refuses a real number that may stand for the infinite start of a total.
    pub(super) fn require_finite(&self, value: &Value<'a>) -> Outcome<()> {
        match *value {
            Value::Real(id) if self.graph.depends_on(id, &self.infinite_starts) => {
                refuse(super::stop::ONLY_ACCUMULATES)
            }
            _ => Ok(()),
        }
    }

    /// The node of `a - b`.
    pub(super) fn difference(&mut self, a: Value<'a>, b: Value<'a>) -> Outcome<Id> {
        let (a, b) = (self.scalar(a)?, self.scalar(b)?);
        let whole = a.is_whole() || b.is_whole();
        let mut node = |value| match value {
            Value::Outside(step, Shape::Unknown | Shape::Formula { divides: false, .. }) => {
                Ok(self.untyped_node(step, Reading::Any))
            }
            _ if whole => self.integer(value),
            _ => self.real(value),
        };
        let (a, b) = (node(a)?, node(b)?);
        let is_zero = self.graph.value(b).is_some_and(|number| number.is(0.0));
        if is_zero && self.graph.value(a).is_none() {
            self.graph.note_drift(b);
            return Ok(a);
        }
        Ok(self.graph.binary(Binary::Sub, a, b))
    }

    /// The truth value that a node holds.
    pub(super) fn truth(&self, id: Id) -> Outcome<Value<'a>> {
        Ok(match self.graph.value(self.as_in_rust(id)?).and_then(Number::as_whole) {
            Some(known) => Value::Bool(known != 0),
            None => Value::Truth(id),
        })
    }

    /// The result of a comparison or of rounding to a whole number, unless it is a constant that
    /// Rust's `f64` arithmetic puts on the other side of the jump.
    pub(super) fn as_in_rust(&self, id: Id) -> Outcome<Id> {
        let Some((number, double)) = self.graph.value(id).zip(self.graph.double(id)) else {
            return Ok(id);
        };
        let is_small = double.abs() < 2f64.powi(f64::MANTISSA_DIGITS as i32);
        if number.exact().is_none() || !is_small || number.range().contains(double) {
            return Ok(id);
        }
        refuse(
            "this comes out one way for exact decimals and the other way in `f64`; count with an \
             integer, as in `for k in 0..10 { let t = k as f64 / 10.0; .. }`, or leave a margin",
        )
    }

    /// `value` as a `Bool`, a `Test` or a `Truth`.
    pub(super) fn condition(&mut self, value: Value<'a>) -> Outcome<Value<'a>> {
        match self.scalar(value)? {
            Value::Outside(step, Shape::Unknown) => {
                Ok(Value::Test(self.plan.step(Action::Flag(step))))
            }
            value if value.is_truth() => Ok(value),
            Value::Running(_) => refuse(super::stop::ONLY_ACCUMULATES),
            other => refuse(format!("expected a condition, found {}", other.noun())),
        }
    }

    /// The node that is 1 where the condition holds and 0 elsewhere.
    pub(super) fn truth_node(&mut self, value: &Value<'a>) -> Outcome<Id> {
        Ok(match self.condition(value.clone())? {
            Value::Test(step) => self.cell(step, Reading::Any),
            Value::Truth(id) => id,
            known => self.graph.whole(matches!(known, Value::Bool(true)).into()),
        })
    }

    pub(super) fn not(&mut self, value: Value<'a>) -> Outcome<Value<'a>> {
        Ok(match self.condition(value)? {
            Value::Test(step) => Value::Test(self.plan.call("not", &[step])),
            Value::Truth(id) => Value::Truth(self.graph.not(id)),
            known => Value::Bool(matches!(known, Value::Bool(false))),
        })
    }

    pub(super) fn and(&mut self, a: &Value<'a>, b: Value<'a>) -> Outcome<Value<'a>> {
        self.merge(a, b, Value::Bool(false))
    }

    /// Whether `value` lies in a range.
    pub(super) fn in_range(&mut self, range: &Value<'a>, value: &Value<'a>) -> Outcome<Value<'a>> {
        let Value::Range(range) = range else { return refuse("expected a range") };
        let mut inside = Value::Bool(true);
        if let Some(start) = range.start.clone() {
            inside = self.compare(Comparison::AtMost, start, value.clone())?;
        }
        let Some(end) = range.end.clone() else { return Ok(inside) };
        let how = if range.inclusive { Comparison::AtMost } else { Comparison::Less };
        let below = self.compare(how, value.clone(), end)?;
        self.and(&inside, below)
    }
}
