//! Numbers that arrive at run time.
//!
//! The macro cannot see the type of an outside constant, and `A / B` means one thing for reals and
//! another for integers. So arithmetic on two such values is put off until a use tells the type.
//! The generated code then reads them through a trait that only that kind of number has.

use ipopt_model::{Id, LoopId};
use syn::Member;

use super::operator::Operator;
use super::value::Turn;
use super::{Interpreter, Outcome, Shape, Value, refuse};
use crate::rust::plan::{Action, Cell, Reading, Step};
use crate::rust::syntax::is_capital;

/// How many operations may be put off before they are taken as real: generality against recursion.
const MAX_FORMULA: usize = 64;

impl<'a> Interpreter<'a> {
    /// `value` seen through references, and read if it is outside data of a known scalar type.
    pub(super) fn scalar(&mut self, value: Value<'a>) -> Outcome<Value<'a>> {
        Ok(match self.load(value)? {
            Value::Picked(picked) => self.look_up_rows(&picked)?,
            Value::Outside(step, Shape::Real) => Value::Real(self.cell(step, Reading::Real)),
            Value::Outside(step, Shape::Named) => Value::Real(self.cell(step, Reading::Named)),
            Value::Outside(step, Shape::Bool) => Value::Test(self.plan.step(Action::Flag(step))),
            Value::Outside(step, Shape::Whole(kind)) => {
                Value::Count(self.plan.step(Action::Whole(step)), Some(kind))
            }
            other => other,
        })
    }

    /// The node that reads `step`.
    pub(super) fn cell(&mut self, step: Step, reading: Reading) -> Id {
        match self.plan.place(Cell { step, reading, test: self.path.test }) {
            (Some(table), column) => self.graph.column(LoopId(table as u32), column),
            (None, index) => self.graph.parameter(index),
        }
    }

    /// Data that is a tuple, a struct or a short array, as one of its parts. Its type shows that, or
    /// else `like`, a value of the same type. Any other value stays as it is.
    pub(super) fn spelled_out(&mut self, value: Value<'a>, like: &Value<'a>) -> Outcome<Value<'a>> {
        let Value::Outside(_, shape) = &value else { return Ok(value) };
        let mut tuple = |length: usize| {
            let fields = (0..length).map(|k| self.field(value.clone(), &k.into()));
            fields.collect::<Outcome<_>>().map(Value::tuple)
        };
        match (shape, like) {
            (Shape::Tuple(shapes), _) => tuple(shapes.len()),
            (Shape::Unknown, Value::Tuple(parts)) => tuple(parts.len()),
            (Shape::Unknown, Value::Record(names, _)) => {
                let fields = names.iter().map(|name| self.field(value.clone(), name));
                Ok(like.with_parts(fields.collect::<Outcome<_>>()?))
            }
            (Shape::List(_, Some(_)), _) => self.collect(&value).map(Value::list),
            _ => Ok(value),
        }
    }

    /// The step of a whole number or a truth value, unless only the graph knows it.
    pub(super) fn count(&mut self, value: &Value<'a>) -> Option<Step> {
        Some(match *value {
            Value::Whole(whole) => self.plan.step(Action::Known(whole.value)),
            Value::Bool(known) => self.plan.step(Action::Known(known.into())),
            Value::Count(step, _) | Value::Test(step) => step,
            Value::Outside(step, Shape::Formula { .. }) => step,
            Value::Outside(step, Shape::Unknown) => self.plan.step(Action::Whole(step)),
            _ => return None,
        })
    }

    /// Puts off `a op b` until its type is known.
    pub(super) fn defer(&mut self, op: Operator, a: Value<'a>, b: Value<'a>) -> Outcome<Value<'a>> {
        let (mut size, mut divides) = (1, matches!(op, Operator::Div | Operator::Rem));
        for operand in [&a, &b] {
            if let Value::Outside(_, Shape::Formula { size: more, divides: also }) = operand {
                (size, divides) = (size + more, divides || *also);
            }
        }
        if let (Some(a), Some(b), ..MAX_FORMULA) = (self.count(&a), self.count(&b), size) {
            let step = self.plan.call(op.name(), &[a, b]);
            return Ok(Value::Outside(step, Shape::Formula { size, divides }));
        }
        let (a, b) = (self.real(a)?, self.real(b)?);
        Ok(Value::Real(self.real_arithmetic(op, a, b)))
    }

    /// The node of untyped data, with the arithmetic that was put off done on real numbers.
    pub(super) fn untyped_node(&mut self, step: Step, reading: Reading) -> Id {
        match self.plan.action(step).clone() {
            Action::Known(value) => self.whole_node(value),
            Action::Whole(inner) => self.cell(inner, reading),
            Action::Call(name, inputs) => {
                let op = Operator::named(name).expect("only operators are put off");
                let [a, b] = [0, 1].map(|k| self.untyped_node(inputs[k], reading));
                self.real_arithmetic(op, a, b)
            }
            _ => self.cell(step, reading),
        }
    }

    pub(super) fn field(&mut self, base: Value<'a>, member: &Member) -> Outcome<Value<'a>> {
        let base = self.load(base)?;
        if let Value::Picked(row) = base {
            return Ok(row.part(Turn::Field(member.clone())));
        }
        if let Value::Outside(step, shape) = base {
            let shape = match (&shape, member) {
                (Shape::Tuple(shapes), Member::Unnamed(k)) => shapes.get(k.index as usize).cloned(),
                _ => None,
            };
            let step = self.plan.step(Action::Field(step, member.clone()));
            return Ok(Value::Outside(step, shape.unwrap_or(Shape::Unknown)));
        }
        match position(&base, member).and_then(|k| base.parts()?.get(k)) {
            Some(part) => Ok(part.clone()),
            None if matches!(base, Value::List(_)) => {
                refuse("`collect` can make only one list; collect each part on its own")
            }
            None => refuse(format!("{} has no such field", base.noun())),
        }
    }

    /// Why `step` is not known at build time, and what to do about it.
    pub(super) fn blame(&self, step: Step) -> String {
        match self.plan.source(step) {
            Some(name) if name.rsplit("::").next().is_some_and(is_capital) => {
                format!(
                    "the macro cannot see the value of `{name}`; put `#[ipopt_core::helper]` on that \
                 constant, or define it inside the function"
                )
            }
            Some(name) => format!("`{name}` arrives at run time; use a constant or a fixed array"),
            None => "it depends on run-time data".to_owned(),
        }
    }
}

/// Where a tuple or a struct keeps a field.
pub fn position(base: &Value, member: &Member) -> Option<usize> {
    match (base, member) {
        (Value::Record(names, _), _) => names.iter().position(|name| *name == member),
        (Value::Tuple(_), Member::Unnamed(k)) => Some(k.index as usize),
        _ => None,
    }
}
