//! Loops over run-time data in general: any value may pass from row to row, loops may nest, and
//! they may end early.
//!
//! Trials of the body, each on a copy of the interpreter, find the [`Form`] of every mutable binding:
//! which of its numbers change. Those become carried nodes, until a trial changes no others. An early
//! exit is one more carried value, an `Option` that stops the later rows once it is `Some`.

use std::rc::Rc;

use ipopt_model::{Id, LoopId};

use super::context::Target;
use super::iterate::Sink;
use super::value::{Absent, Place, kind_of};
use super::{Interpreter, Kind, Outcome, Value};
use crate::rust::plan::Step;

const GROWS: &str = "a list cannot grow inside a loop over run-time data; write \
                     `data.iter().map(..)`, and sum that or collect it";

const NOT_CARRIED: &str = "this was set in a loop over run-time data, which can hand on only \
    numbers, conditions, and arrays, tuples, structs and `Option`s of them that had a value before it";

/// Which parts of a value change from row to row, and what they are.
#[derive(Clone)]
enum Form<'a> {
    Fixed,
    Neutral,
    Integer(Option<Kind>),
    Truth,
    Real,
    /// A list, tuple or struct like this one.
    Parts(Value<'a>, Vec<Form<'a>>),
    Present(Box<Form<'a>>),
    Partly(Box<Form<'a>>, Absent),
    /// It changes in a way that cannot be carried, so it has a value only once the row assigns one.
    Lost(Rc<str>),
}

impl Form<'_> {
    /// A number that grows whenever more of the value is found to change.
    fn weight(&self) -> usize {
        match self {
            Self::Fixed => 0,
            Self::Neutral => 1,
            Self::Integer(_) | Self::Truth => 2,
            Self::Real => 3,
            Self::Parts(_, parts) => parts.iter().map(Self::weight).sum(),
            Self::Present(inner) => inner.weight(),
            Self::Partly(inner, _) => 1 + inner.weight(),
            Self::Lost(_) => 4 * super::interpreter::MAX_WORK,
        }
    }
}

/// Gives the node for one changing number, from its node if the value has that part.
type Leaf<'l, 'a> = &'l mut dyn FnMut(&mut Interpreter<'a>, Option<Id>) -> Id;

impl<'a> Interpreter<'a> {
    /// Hands `sink` the element of `items` in each of `count` rows.
    pub(super) fn carry_through_rows(
        &mut self,
        items: &Value<'a>,
        count: Step,
        sink: Sink<'_, 'a>,
    ) -> Outcome<()> {
        let ends = self.scoped(|this| {
            let exits = this.temporary(Value::list(vec![Value::Maybe(None); this.frames.len()]));
            let mut forms = vec![Form::Fixed; this.live.len()];
            let restricts = loop {
                let mut trial = this.trial()?;
                let (rows, _, before) = trial.carried_row(items, count, &forms, &exits, sink)?;
                let both = before.iter().zip(trial.state());
                let found = forms.iter().zip(both).map(|(form, (a, b))| trial.form(form, a, &b));
                let found = found.collect::<Outcome<Vec<_>>>()?;
                this.work = trial.work;
                if found.iter().zip(&forms).all(|(found, known)| found.weight() <= known.weight()) {
                    break trial.restricts_without_rows(this, rows);
                }
                forms = found;
            };
            let entry = this.path.clone();
            this.require_rows(count, restricts)?;
            let (_, carried, _) = this.carried_row(items, count, &forms, &exits, sink)?;
            let mut carried = carried.into_iter();
            this.rebuild_all(&forms, &mut |this, next| {
                let previous = carried.next().expect("a form has the same numbers each time");
                this.graph.carry(next.unwrap_or(previous), previous)
            })?;
            this.set_path(entry);
            this.fetch(&exits)
        })?;
        for (frame, exit) in ends.parts().into_iter().flat_map(|all| all.iter().enumerate()) {
            if let (holds, Some(Value::Maybe(Some(value))), _) = self.load(exit.clone())?.cases() {
                let leave = |this: &mut Self| this.leave_frame(frame, (*value).clone());
                self.branch(holds, leave, |_| Ok(Value::unit()))?;
            }
        }
        Ok(())
    }

    /// Opens the loop and runs its body once. It returns the carried nodes, and the state with them.
    fn carried_row(
        &mut self,
        items: &Value<'a>,
        count: Step,
        forms: &[Form<'a>],
        exits: &Place,
        sink: Sink<'_, 'a>,
    ) -> Outcome<(LoopId, Vec<Id>, Vec<Value<'a>>)> {
        let (rows, index) = self.open_rows(count, Some(exits.clone()));
        let mut carried = Vec::new();
        self.rebuild_all(forms, &mut |this, start| {
            let start = start.unwrap_or_else(|| this.graph.whole(0));
            carried.push(this.graph.carried(rows, carried.len() as u32, start));
            carried[carried.len() - 1]
        })?;
        let (before, mut ended) = (self.state(), Value::Bool(false));
        for exit in self.fetch(exits)?.parts().into_iter().flat_map(|all| all.iter()) {
            ended = self.merge(&self.load(exit.clone())?.cases().0, Value::Bool(true), ended)?;
        }
        let row = |this: &mut Self| {
            this.store(exits, Value::list(vec![Value::Maybe(None); this.frames.len()]))?;
            this.frame(Target::Row, None, |this| {
                let item = this.element(items, index)?;
                sink(this, item).map(|()| Value::unit())
            })
        };
        let outcome = self.branch(ended, |_| Ok(Value::unit()), row);
        self.close_rows(outcome).map(|()| (rows, carried, before))
    }

    /// The form that has room for `known`, and for the change from `before` to `after`.
    fn form(
        &mut self,
        known: &Form<'a>,
        before: &Value<'a>,
        after: &Value<'a>,
    ) -> Outcome<Form<'a>> {
        if before.same(after) || matches!(known, Form::Lost(_)) {
            return Ok(known.clone());
        }
        let before = self.spelled_out(before.clone(), after)?;
        let after = self.spelled_out(after.clone(), &before)?;
        let inner = match known {
            Form::Partly(inner, _) | Form::Present(inner) => inner,
            other => other,
        };
        let ((_, a, absent), (_, b, other)) = (before.cases(), after.cases());
        if let Some(absent) = absent.or(other) {
            let inner = if matches!(known, Form::Partly(..)) { inner } else { known };
            let inner = match (a, b) {
                _ if other.is_some_and(|it| it != absent) => {
                    return Ok(Form::Lost(NOT_CARRIED.into()));
                }
                (Some(a), Some(b)) => self.form(inner, &a, &b)?,
                (Some(only), None) | (None, Some(only)) => self.whole_form(only)?,
                (None, None) => Form::Fixed,
            };
            return Ok(Form::Partly(Box::new(inner), absent));
        }
        Ok(match (&before, &after, before.parts().zip(after.parts())) {
            (.., Some((a, b))) if a.len() != b.len() => Form::Lost(GROWS.into()),
            (.., Some((a, b))) => {
                self.spend(a.len())?;
                let parts = a.iter().zip(&**b).enumerate().map(|(k, (a, b))| match known {
                    Form::Parts(_, known) => self.form(&known[k], a, b),
                    _ => self.form(&Form::Fixed, a, b),
                });
                Form::Parts(before.clone(), parts.collect::<Outcome<_>>()?)
            }
            (Value::Maybe(Some(a)), Value::Maybe(Some(b)), _) => {
                Form::Present(Box::new(self.form(inner, a, b)?))
            }
            _ => match [self.scalar_form(before)?, self.scalar_form(after)?] {
                [None, None] => Form::Real,
                both => both.into_iter().flatten().max_by_key(Form::weight).unwrap_or(Form::Real),
            },
        })
    }

    /// The form of a value in which every number changes.
    fn whole_form(&mut self, value: Value<'a>) -> Outcome<Form<'a>> {
        let value = self.spelled_out(value, &Value::Unset)?;
        Ok(match (value.cases(), value.parts()) {
            ((_, Some(inner), Some(absent)), _) => {
                Form::Partly(Box::new(self.whole_form(inner)?), absent)
            }
            ((_, None, Some(absent)), _) => Form::Partly(Box::new(Form::Fixed), absent),
            ((_, Some(Value::Maybe(Some(inner))), _), _) => {
                Form::Present(Box::new(self.whole_form((*inner).clone())?))
            }
            (_, Some(parts)) => {
                let parts = parts.iter().map(|part| self.whole_form(part.clone()));
                Form::Parts(value.clone(), parts.collect::<Outcome<_>>()?)
            }
            _ => self.scalar_form(value)?.unwrap_or(Form::Real),
        })
    }

    /// The form of a number or a condition, unless its type is not known.
    fn scalar_form(&mut self, value: Value<'a>) -> Outcome<Option<Form<'a>>> {
        let value = if matches!(value, Value::Outside(..)) { self.scalar(value)? } else { value };
        Ok(Some(match value {
            Value::Real(_) => Form::Real,
            Value::Neutral(_) => Form::Neutral,
            Value::Unusable(reason) => Form::Lost(reason),
            _ if value.is_whole() => Form::Integer(kind_of(&value)),
            _ if value.is_truth() => Form::Truth,
            _ if value.is_untyped() || matches!(value, Value::Picked(_)) => return Ok(None),
            _ => Form::Lost(NOT_CARRIED.into()),
        }))
    }

    /// Replaces each changing number of the mutable bindings by what `leaf` makes of it.
    fn rebuild_all(&mut self, forms: &[Form<'a>], leaf: Leaf<'_, 'a>) -> Outcome<()> {
        for (binding, form) in self.live.clone().into_iter().zip(forms) {
            let value = self.bindings[binding].value.clone();
            self.bindings[binding].value = self.rebuild(form, Some(value), leaf)?;
        }
        Ok(())
    }

    /// `value` in that form. It is `None` where it lies inside something that is absent.
    fn rebuild(
        &mut self,
        form: &Form<'a>,
        value: Option<Value<'a>>,
        leaf: Leaf<'_, 'a>,
    ) -> Outcome<Value<'a>> {
        let mut number = |this: &mut Self, value: Option<Value<'a>>| {
            let node = value.map(|value| match form {
                Form::Integer(_) => this.integer(value),
                Form::Truth => this.truth_node(&value),
                _ => this.real(value),
            });
            node.transpose().map(|node| leaf(this, node))
        };
        Ok(match form {
            Form::Fixed => value.unwrap_or(Value::Unset),
            Form::Lost(reason) => Value::Unusable(reason.clone()),
            Form::Neutral => Value::Neutral(number(self, value)?),
            Form::Integer(kind) => Value::Integer(number(self, value)?, *kind),
            Form::Truth => Value::Truth(number(self, value)?),
            Form::Real => Value::Real(number(self, value)?),
            Form::Parts(like, forms) => {
                let value = value.map(|value| self.spelled_out(value, like)).transpose()?;
                let parts = forms.iter().enumerate().map(|(k, form)| {
                    let part = value.as_ref().and_then(|it| it.parts()?.get(k).cloned());
                    self.rebuild(form, part, leaf)
                });
                like.with_parts(parts.collect::<Outcome<_>>()?)
            }
            Form::Present(form) => {
                let inner = match value {
                    Some(Value::Maybe(inner)) => inner.as_deref().cloned(),
                    _ => None,
                };
                Value::maybe(Some(self.rebuild(form, inner, leaf)?))
            }
            Form::Partly(form, absent) => {
                let (holds, inner) = value.map(|it| it.cases()).map(|it| (it.0, it.1)).unzip();
                let holds = self.rebuild(&Form::Truth, holds, leaf)?;
                Value::partly(holds, self.rebuild(form, inner.flatten(), leaf)?, *absent)
            }
        })
    }
}
