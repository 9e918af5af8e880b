//! Walking a sequence: unrolled if its length is known, else as a loop over run-time rows.

use super::operator::Operator;
use super::stop::IN_ITERATOR;
use super::value::Sequence;
use super::{Interpreter, Outcome, Stop, Value, refuse};

/// What is done with each element. It may be called for a trial, so it keeps its state in bindings.
pub type Sink<'s, 'a> = &'s mut dyn FnMut(&mut Interpreter<'a>, Value<'a>) -> Outcome<()>;

impl<'a> Interpreter<'a> {
    pub(super) fn for_each(&mut self, items: &Value<'a>, sink: Sink<'_, 'a>) -> Outcome<()> {
        let sequence = match self.load(items.clone())? {
            Value::Sequence(sequence) => sequence,
            Value::Partly(partly) => {
                let item = self.borrowed_like(items, partly.value.clone());
                let some = |this: &mut Self| this.for_each(&item, sink).map(|()| Value::unit());
                return self.branch(partly.holds.clone(), some, |_| Ok(Value::unit())).map(drop);
            }
            _ => return self.by_position(items, sink),
        };
        self.nested(|this| match &*sequence {
            Sequence::All(items) => this.for_each(items, sink),
            Sequence::Map(items, function) => this.for_each(items, &mut |this, item| {
                let item = this.call(function, vec![item])?;
                sink(this, item)
            }),
            Sequence::Filter(items, function) => this.for_each(items, &mut |this, item| {
                let keep = this.call(function, vec![item.clone()])?;
                let kept = |this: &mut Self| sink(this, item).map(|()| Value::unit());
                this.branch(keep, kept, |_| Ok(Value::unit())).map(drop)
            }),
            Sequence::Flatten(items) => {
                this.for_each(items, &mut |it, inner| it.for_each(&inner, sink))
            }
            Sequence::Chain(a, b) => this.for_each(a, sink).and_then(|()| this.for_each(b, sink)),
            _ => this.by_position(items, sink),
        })
    }

    fn by_position(&mut self, items: &Value<'a>, sink: Sink<'_, 'a>) -> Outcome<()> {
        match self.finite_length(items)? {
            Value::Count(count, _) => self.for_rows(items, count, sink),
            Value::Integer(..) => refuse(
                "the length of a loop cannot depend on a variable; loop up to the variable's bound \
                 and put the body under `if`",
            ),
            length => (0..self.size(length)?).try_for_each(|k| {
                self.spend(1)?;
                let item = self.element(items, Value::size(k))?;
                sink(self, item)
            }),
        }
    }

    /// `start`, combined with each element in turn.
    pub(super) fn fold(
        &mut self,
        items: &Value<'a>,
        start: Value<'a>,
        mut combine: impl FnMut(&mut Self, Value<'a>, Value<'a>) -> Outcome<Value<'a>>,
    ) -> Outcome<Value<'a>> {
        self.scoped(|this| {
            let total = this.temporary(start);
            this.for_each(items, &mut |this, item| {
                let value = combine(this, this.fetch(&total)?, item)?;
                this.store(&total, value)
            })?;
            match this.fetch(&total)? {
                reference @ Value::Mutable(_) => Ok(reference),
                value => this.load(value),
            }
        })
    }

    /// A sum or a product. Untyped data is real unless `whole` is set.
    pub(super) fn total(
        &mut self,
        items: &Value<'a>,
        op: Operator,
        whole: bool,
    ) -> Outcome<Value<'a>> {
        let (start, mut is_typed) = (Value::whole((op == Operator::Mul).into()), false);
        let total = self.fold(items, start, |this, total, item| {
            let item = this.scalar(item)?;
            is_typed |= !matches!(item, Value::Neutral(_));
            let item =
                if item.is_untyped() && !whole { Value::Real(this.real(item)?) } else { item };
            let turns_real = !whole
                && total.is_whole()
                && !item.is_whole()
                && !matches!(item, Value::Neutral(_));
            let total = if turns_real { this.widen(total)? } else { total };
            this.arithmetic(op, total, item)
        })?;
        if is_typed || whole { Ok(total) } else { self.real(total).map(Value::Neutral) }
    }

    /// The elements, which must be known in number.
    pub(super) fn collect(&mut self, items: &Value<'a>) -> Outcome<Vec<Value<'a>>> {
        let list = self.scoped(|this| {
            let list = this.temporary(Value::unit());
            this.for_each(items, &mut |this, item| this.push_to(&list, item))?;
            this.load(this.fetch(&list)?)
        })?;
        Ok(list.parts().map_or(Vec::new(), |parts| parts.to_vec()))
    }

    pub(super) fn push_to(&mut self, list: &super::value::Place, item: Value<'a>) -> Outcome<()> {
        self.spend(1)?;
        match self.slot(list)? {
            Value::Unusable(reason) => refuse(&**reason),
            list => list.parts_mut().map(|parts| parts.push(item)).ok_or_else(|| {
                Stop::Refusal("run-time data cannot grow; use `iter().chain(..)`".to_owned())
            }),
        }
    }

    /// `collect()`. A list as long as run-time data stays a recipe, which each use runs again.
    pub(super) fn stored(&mut self, items: Value<'a>) -> Outcome<Value<'a>> {
        if !is_indexed(&items) || !matches!(self.length(&items)?, Some(Value::Count(..))) {
            return self.collect(&items).map(Value::list);
        }
        // Its domain and its constraints count even if the list is never read.
        self.without_effects(IN_ITERATOR, |this| this.for_each(&items, &mut |_, _| Ok(())))?;
        Ok(Sequence::Collected(items, self.snapshot()).into())
    }

    /// A slice as a list of its own, which can be changed, if its length is known.
    pub(super) fn owned(&mut self, items: Value<'a>) -> Outcome<Value<'a>> {
        match (&items, self.length(&items)?) {
            (Value::Sequence(_), Some(Value::Whole(_))) => self.collect(&items).map(Value::list),
            _ => Ok(items),
        }
    }

    /// `items` in a form that has positions. Rust may never reach some of the elements, so those
    /// that must be computed now may not restrict the domain or change a variable.
    pub(super) fn indexed(&mut self, items: Value<'a>) -> Outcome<Value<'a>> {
        if is_indexed(&items) {
            return Ok(items);
        }
        if let Value::Sequence(sequence) = &items
            && let Sequence::Map(inner, function) = &**sequence
        {
            let inner = self.nested(|this| this.indexed(inner.clone()))?;
            return Ok(Sequence::Map(inner, function.clone()).into());
        }
        let (nodes, constraints) = (self.graph.len(), self.constraints.len());
        let list = self.without_effects(IN_ITERATOR, |this| this.listed(items))?;
        if self.graph.partial_since(nodes).next().is_some() || self.constraints.len() > constraints
        {
            return refuse(
                "an element before this may be undefined or constrained, and the macro cannot tell whether it is reached; `collect` the elements first",
            );
        }
        Ok(list)
    }

    /// `items` in a form that has positions, for a use that reaches every element.
    pub(super) fn listed(&mut self, items: Value<'a>) -> Outcome<Value<'a>> {
        if is_indexed(&items) {
            return Ok(items);
        }
        self.collect(&items).map(Value::list).map_err(|stop| match stop {
            Stop::Refusal(_) => Stop::Refusal(
                "positions are not known after a `filter`, `chain` or `flat_map` that depends on \
                 a variable or on data; call this method before it"
                    .to_owned(),
            ),
            other => other,
        })
    }
}

fn is_indexed(mut items: &Value) -> bool {
    while let Value::Sequence(sequence) = items {
        match &**sequence {
            Sequence::All(inner) | Sequence::Map(inner, _) => items = inner,
            Sequence::Filter(..) | Sequence::Flatten(_) | Sequence::Chain(..) => return false,
            _ => break,
        }
    }
    true
}
