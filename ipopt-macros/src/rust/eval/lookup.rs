//! Run-time tables that a variable indexes.
//!
//! The element is found by a loop that keeps the last row whose position is at most the index. Over
//! a range of indices that gives the hull of just those rows. Only numbers can be kept, so a row of
//! unknown type stays [`Picked`] until a number is taken from it.

use std::rc::Rc;

use super::operator::Comparison;
use super::value::{Picked, Range, Turn};
use super::{Interpreter, Outcome, Shape, Value};

impl<'a> Picked<'a> {
    pub fn part(&self, turn: Turn<'a>) -> Value<'a> {
        let mut part = self.clone();
        part.turns.push(turn);
        Value::Picked(Rc::new(part))
    }
}

impl<'a> Interpreter<'a> {
    /// The element at `index`, which the caller has required to lie within `items`.
    pub(super) fn pick(&mut self, items: Value<'a>, index: Value<'a>) -> Outcome<Value<'a>> {
        let first = self.with_rows(&items, |this| this.element(&items, Value::size(0)))?;
        let picked = Picked { items, index, turns: Vec::new() };
        match first {
            Value::Outside(_, Shape::Unknown | Shape::List(_, None)) => {
                Ok(Value::Picked(Rc::new(picked)))
            }
            _ => self.look_up_rows(&picked),
        }
    }

    pub(super) fn element_of_picked(
        &mut self,
        row: &Picked<'a>,
        index: Value<'a>,
    ) -> Outcome<Value<'a>> {
        // Rows may differ in length, and only that of the chosen one counts.
        if let Value::Integer(..) = index {
            let length = self.scalar(row.part(Turn::Length))?;
            self.require_within(&index, length)?;
        }
        Ok(row.part(Turn::Element(index)))
    }

    pub(super) fn look_up_rows(&mut self, picked: &Picked<'a>) -> Outcome<Value<'a>> {
        self.with_rows(&picked.items, |this| {
            let first = this.part_of_row(picked, Value::size(0))?;
            let (start, end) = (Some(Value::size(1)), this.length(&picked.items)?);
            let rows = Value::Range(Rc::new(Range { start, end, inclusive: false }));
            this.fold(&rows, first, |this, earlier, row| {
                let is_reached =
                    this.compare(Comparison::AtMost, row.clone(), picked.index.clone())?;
                let item = this.part_of_row(picked, row)?;
                this.merge(&is_reached, item, earlier)
            })
        })
    }

    /// Runs `work`, which reads no data if `items` is empty. No index lies within it then.
    fn with_rows(
        &mut self,
        items: &Value<'a>,
        work: impl FnOnce(&mut Self) -> Outcome<Value<'a>>,
    ) -> Outcome<Value<'a>> {
        let (entry, length) = (self.path.clone(), self.finite_length(items)?);
        let has_rows = self.compare(Comparison::Less, Value::size(0), length)?;
        self.narrow_path(&has_rows)?;
        work(self).inspect(|_| self.set_path(entry))
    }

    fn part_of_row(&mut self, picked: &Picked<'a>, row: Value<'a>) -> Outcome<Value<'a>> {
        let mut part = self.element(&picked.items, row)?;
        for turn in &picked.turns {
            part = match (&part, turn) {
                (Value::Picked(inner), _) => inner.part(turn.clone()),
                (_, Turn::Field(member)) => self.field(part, member)?,
                (_, Turn::Element(index @ Value::Integer(..))) => self.pick(part, index.clone())?,
                (_, Turn::Element(index)) => self.element(&part, index.clone())?,
                (_, Turn::Length) => self.finite_length(&part)?,
            };
        }
        if matches!(part, Value::Picked(_)) { self.scalar(part) } else { Ok(part) }
    }
}
