//! Everything that has a length and elements: arrays, data, ranges, and iterators over them.
//!
//! An index is a [`Value`], so the same code serves a known position and a run-time row.

use std::rc::Rc;

use syn::ExprIndex;

use super::kind::Whole;
use super::operator::{Comparison, Operator};
use super::stop::IN_ITERATOR;
use super::value::{Sequence, kind_of};
use super::{Interpreter, Kind, Outcome, Shape, Value, refuse};
use crate::rust::plan::Action;

impl<'a> From<Sequence<'a>> for Value<'a> {
    fn from(sequence: Sequence<'a>) -> Self {
        Self::Sequence(Rc::new(sequence))
    }
}

pub fn in_bounds(index: i128, length: usize) -> Outcome<usize> {
    match usize::try_from(index) {
        Ok(index) if index < length => Ok(index),
        _ => {
            refuse(format!("index out of bounds: the length is {length} but the index is {index}"))
        }
    }
}

impl<'a> Interpreter<'a> {
    pub(super) fn index_expr(&mut self, expr: &'a ExprIndex) -> Outcome<Value<'a>> {
        let (items, index) = (self.read(&expr.expr)?, self.read(&expr.index)?);
        if let (Value::Outside(matrix, _), Some(position)) = (&items, index.parts()) {
            return self.matrix_entry(*matrix, position, matches!(index, Value::Tuple(_)));
        }
        let Value::Range(range) = index else {
            if let Value::Sequence(_) = items {
                let length = self.finite_length(&items)?;
                self.require_within(&index, length)?;
            }
            return self.element(&items, index);
        };
        let length = self.finite_length(&items)?;
        let start = range.start.clone().unwrap_or(Value::size(0));
        let end = match range.end.clone() {
            Some(end) => {
                self.arithmetic(Operator::Add, end, Value::size(range.inclusive.into()))?
            }
            None => length.clone(),
        };
        self.require(Comparison::AtMost, Value::size(0), start.clone())?;
        self.require(Comparison::AtMost, start.clone(), end.clone())?;
        self.require(Comparison::AtMost, end.clone(), length)?;
        let length = self.arithmetic(Operator::Sub, end, start.clone())?;
        Ok(self.view(items, start, 1, Some(length)))
    }

    /// Checks an index as Rust would. Here `n - 1` can be negative, where Rust has already panicked.
    pub(super) fn require_within(&mut self, index: &Value<'a>, length: Value<'a>) -> Outcome<()> {
        self.require(Comparison::AtMost, Value::size(0), index.clone())?;
        self.require(Comparison::Less, index.clone(), length)
    }

    fn require(&mut self, how: Comparison, a: Value<'a>, b: Value<'a>) -> Outcome<()> {
        let holds = self.compare(how, a, b)?;
        self.assert(holds, "an index is out of bounds")
    }

    pub(super) fn view(
        &self,
        items: Value<'a>,
        start: Value<'a>,
        stride: i128,
        length: Option<Value<'a>>,
    ) -> Value<'a> {
        Sequence::View { items, start, stride, length }.into()
    }

    pub(super) fn finite_length(&mut self, items: &Value<'a>) -> Outcome<Value<'a>> {
        self.length(items)?.map_or_else(|| refuse("this never ends; give the range an end"), Ok)
    }

    /// The number of elements, or `None` if they never end.
    pub(super) fn length(&mut self, items: &Value<'a>) -> Outcome<Option<Value<'a>>> {
        Ok(Some(match self.load(items.clone())? {
            Value::List(items) => Value::size(items.len()),
            Value::Maybe(item) => Value::size(item.iter().len()),
            Value::Outside(_, Shape::List(_, Some(length))) => Value::size(length),
            Value::Outside(step, Shape::List(..) | Shape::Unknown) => {
                let slice = self.plan.step(Action::Slice(step));
                Value::Count(self.plan.step(Action::Length(slice)), Some(Kind::USIZE))
            }
            Value::Range(range) => {
                let (Some(start), Some(end)) = (range.start.clone(), range.end.clone()) else {
                    return Ok(None);
                };
                let end = self.offset(end, range.inclusive.into())?;
                self.excess(end, start)?
            }
            Value::Sequence(sequence) => {
                return self.nested(|this| this.sequence_length(&sequence));
            }
            other => {
                return refuse(format!("expected an array or an iterator, found {}", other.noun()));
            }
        }))
    }

    fn sequence_length(&mut self, sequence: &Sequence<'a>) -> Outcome<Option<Value<'a>>> {
        match sequence {
            Sequence::View { length, .. } => Ok(length.clone()),
            Sequence::Runs { length, .. } => Ok(Some(length.clone())),
            Sequence::All(items) | Sequence::Map(items, _) | Sequence::Collected(items, _) => {
                self.length(items)
            }
            Sequence::Zip(a, b) => Ok(match (self.length(a)?, self.length(b)?) {
                (None, only) | (only, None) => only,
                // Data that is paired with a fixed array must be as long, so that this unrolls.
                (Some(known @ Value::Whole(_)), Some(data @ Value::Count(..)))
                | (Some(data @ Value::Count(..)), Some(known @ Value::Whole(_))) => {
                    let enough = self.compare(Comparison::AtMost, known.clone(), data)?;
                    self.demand(enough, "it is shorter than the array that it is zipped with")?;
                    Some(known)
                }
                (Some(a), Some(b)) => Some(self.arithmetic(Operator::Min, a, b)?),
            }),
            _ => refuse(
                "positions are not known after `filter`, `chain` or `flat_map` on run-time data; \
                 call `enumerate`, `zip`, `skip` and `take` before them, and `count` for `len`",
            ),
        }
    }

    /// `value + by`, free of its type's limits.
    pub(super) fn offset(&mut self, value: Value<'a>, by: i128) -> Outcome<Value<'a>> {
        let value = match self.scalar(value)? {
            Value::Whole(whole) => Value::whole(whole.value),
            Value::Integer(id, _) => Value::Integer(id, None),
            value @ Value::Neutral(_) => {
                let whole = self.narrow(value, Kind { signed: true, bits: 64 })?;
                return self.offset(whole, by);
            }
            Value::Real(_) => return refuse("expected an integer, found a real number"),
            other => other,
        };
        self.arithmetic(Operator::Add, value, Value::whole(by))
    }

    /// By how much `a` exceeds `b`, as a length.
    pub(super) fn excess(&mut self, a: Value<'a>, b: Value<'a>) -> Outcome<Value<'a>> {
        let (a, b) = (self.offset(a, 0)?, self.offset(b, 0)?);
        let difference = self.arithmetic(Operator::Sub, a, b)?;
        Ok(match self.arithmetic(Operator::Max, difference, Value::whole(0))? {
            Value::Whole(whole) => Value::Whole(Whole { kind: Some(Kind::USIZE), ..whole }),
            other => other,
        })
    }

    /// The element at `index`. That of a `&mut` array is a `&mut` too.
    pub(super) fn element(&mut self, items: &Value<'a>, index: Value<'a>) -> Outcome<Value<'a>> {
        let index = match self.scalar(index)? {
            index @ Value::Neutral(_) => self.narrow(index, Kind::USIZE)?,
            index => index,
        };
        match (self.load(items.clone())?, &index) {
            (Value::List(list), Value::Whole(whole)) => {
                let position = in_bounds(whole.value, list.len())?;
                Ok(match items {
                    Value::Mutable(place) => {
                        Value::Mutable(self.pointee(place.clone())?.part(position))
                    }
                    _ => list[position].clone(),
                })
            }
            (Value::Maybe(Some(item)), _) => Ok(self.borrowed_like(items, (*item).clone())),
            (Value::Range(range), _) => {
                let Some(start) = range.start.clone() else { return refuse("this has no start") };
                let start = self.scalar(start)?;
                let kind = kind_of(&start).or(range.end.as_ref().and_then(kind_of));
                let index = self.offset(index, 0)?;
                Ok(match self.arithmetic(Operator::Add, start, index)? {
                    Value::Whole(whole) => Value::Whole(Whole { kind, ..whole }),
                    Value::Count(step, _) => Value::Count(step, kind),
                    other => other,
                })
            }
            (Value::Picked(row), _) => self.element_of_picked(&row, index),
            (Value::Sequence(sequence), _) => {
                self.nested(|this| this.sequence_element(&sequence, index))
            }
            (Value::Outside(step, shape), _) if !matches!(index, Value::Integer(..)) => {
                let Some(position) = self.count(&index) else { return self.choose(items, index) };
                let shape = match shape {
                    Shape::List(element, _) => (*element).clone(),
                    _ => Shape::Unknown,
                };
                let slice = self.plan.step(Action::Slice(step));
                Ok(Value::Outside(self.plan.step(Action::Element(slice, position)), shape))
            }
            (items, _) => self.choose(&items, index),
        }
    }

    /// An element whose position is not known at build time, as a choice among all of them.
    fn choose(&mut self, items: &Value<'a>, index: Value<'a>) -> Outcome<Value<'a>> {
        match &index {
            Value::Running(_) => return refuse(super::stop::ONLY_ACCUMULATES),
            _ if index.is_whole() || index.is_untyped() => {}
            _ => return refuse(format!("expected an index, found {}", index.noun())),
        }
        let length = self.finite_length(items)?;
        if let Value::Count(..) = length {
            self.require_within(&index, length)?;
            return self.pick(items.clone(), index);
        }
        let Some(last) = self.size(length.clone())?.checked_sub(1) else {
            return refuse("this array is empty");
        };
        self.require_within(&index, length)?;
        let mut chosen = self.element(items, Value::size(last))?;
        for k in (0..last).rev() {
            let here = self.compare(Comparison::AtMost, index.clone(), Value::size(k))?;
            let item = self.element(items, Value::size(k))?;
            chosen = self.merge(&here, item, chosen)?;
        }
        Ok(chosen)
    }

    fn sequence_element(
        &mut self,
        sequence: &Sequence<'a>,
        index: Value<'a>,
    ) -> Outcome<Value<'a>> {
        match sequence {
            Sequence::All(items) => self.element(items, index),
            Sequence::View { items, start, stride, .. } => {
                let index = self.offset(index, 0)?;
                let distance = self.arithmetic(Operator::Mul, index, Value::whole(*stride))?;
                let start = self.offset(start.clone(), 0)?;
                let index = self.arithmetic(Operator::Add, start.clone(), distance)?;
                if *stride == 1 && start.same(&Value::whole(0)) {
                    return self.element(items, index);
                }
                self.without_effects(IN_ITERATOR, |this| this.element(items, index))
            }
            Sequence::Runs { items, size, stride, .. } => {
                let start = self.arithmetic(Operator::Mul, index, Value::size(*stride))?;
                let mut size = Value::size(*size);
                if let (total @ Value::Whole(_), Value::Whole(_)) =
                    (self.finite_length(items)?, &start)
                {
                    let left = self.excess(total, start.clone())?;
                    size = self.arithmetic(Operator::Min, size, left)?;
                }
                Ok(self.view(items.clone(), start, 1, Some(size)))
            }
            Sequence::Zip(a, b) => {
                Ok(Value::tuple(vec![self.element(a, index.clone())?, self.element(b, index)?]))
            }
            Sequence::Map(items, function) => {
                let item = self.element(items, index)?;
                self.call(function, vec![item])
            }
            Sequence::Collected(items, state) => self.as_then(state, |it| it.element(items, index)),
            _ => self.sequence_length(sequence).map(|_| Value::unit()),
        }
    }
}
