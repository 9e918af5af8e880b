//! The methods of arrays, iterators and options.

use std::rc::Rc;

use super::arithmetic::Operator;
use super::branch::Target;
use super::compare::Comparison;
use super::sequence::{Sequence, in_bounds};
use super::value::{Place, Range};
use super::{Interpreter, Outcome, Value, refuse};

type Found<'a> = Outcome<Option<Value<'a>>>;

/// The methods that change their receiver.
pub const MUTATING: [&str; 7] =
    ["iter_mut", "push", "extend", "swap", "fill", "reverse", "copy_from_slice"];

impl<'a> Interpreter<'a> {
    /// A method that makes one sequence from another.
    pub(super) fn adapter(
        &mut self,
        name: &str,
        items: &Value<'a>,
        args: &[Value<'a>],
    ) -> Found<'a> {
        // Only `into_iter` hands a `&mut` on to the elements.
        let items = if name == "into_iter" { items.clone() } else { self.load(items.clone())? };
        Ok(Some(match (name, args) {
            ("as_slice", []) => items,
            ("to_vec", []) => self.owned(items)?,
            ("iter" | "into_iter", []) => Sequence::All(items).into(),
            ("copied" | "cloned", []) => items,
            ("collect", []) => self.stored(items)?,
            ("map", [f]) => Sequence::Map(items, f.clone()).into(),
            ("filter", [f]) => Sequence::Filter(items, f.clone()).into(),
            ("flatten", []) => Sequence::Flatten(items).into(),
            ("flat_map" | "filter_map", [f]) => {
                Sequence::Flatten(Sequence::Map(items, f.clone()).into()).into()
            }
            ("chain", [other]) => Sequence::Chain(items, other.clone()).into(),
            ("zip", [other]) => {
                Sequence::Zip(self.indexed(items)?, self.indexed(other.clone())?).into()
            }
            ("enumerate", []) => {
                let counter = Range { start: Some(Value::size(0)), end: None, inclusive: false };
                Sequence::Zip(Value::Range(Rc::new(counter)), self.indexed(items)?).into()
            }
            ("rev", []) | ("skip" | "take" | "step_by", [_]) => {
                let items = self.indexed(items)?;
                self.reindex(name, items, args.first().cloned())?
            }
            ("windows" | "chunks" | "chunks_exact", [size]) => {
                self.runs(name, items, size.clone())?
            }
            ("split_at", [middle]) => {
                let length = self.finite_length(&items)?;
                let fits = self.compare(Comparison::AtMost, middle.clone(), length.clone())?;
                self.assert(fits, "an index is out of bounds")?;
                let rest = self.excess(length, middle.clone())?;
                let head = self.view(items.clone(), Value::size(0), 1, Some(middle.clone()));
                Value::tuple(vec![head, self.view(items, middle.clone(), 1, Some(rest))])
            }
            _ => return Ok(None),
        }))
    }

    fn reindex(
        &mut self,
        name: &str,
        items: Value<'a>,
        count: Option<Value<'a>>,
    ) -> Outcome<Value<'a>> {
        let (length, zero) = (self.length(&items)?, Value::size(0));
        let Some(count) = count else {
            let length = self.finite_length(&items)?;
            let last = self.offset(length.clone(), -1)?;
            return Ok(self.view(items, last, -1, Some(length)));
        };
        let count = self.offset(count, 0)?;
        let (start, stride, length) = match (name, length) {
            ("take", None) => (zero, 1, Some(count)),
            ("take", Some(length)) => {
                (zero, 1, Some(self.arithmetic(Operator::Min, length, count)?))
            }
            ("skip", length) => {
                (count.clone(), 1, length.map(|length| self.excess(length, count)).transpose()?)
            }
            (_, length) => {
                let stride = self.positive(count)?;
                (
                    zero,
                    stride as i128,
                    length.map(|it| self.groups(it, stride - 1, stride)).transpose()?,
                )
            }
        };
        Ok(self.view(items, start, stride, length))
    }

    fn runs(&mut self, name: &str, items: Value<'a>, size: Value<'a>) -> Outcome<Value<'a>> {
        let (size, total) = (self.positive(size)?, self.finite_length(&items)?);
        let (stride, length) = match name {
            "windows" => (1, self.excess(total, Value::size(size - 1))?),
            "chunks_exact" => (size, self.groups(total, 0, size)?),
            _ if matches!(total, Value::Whole(_)) => (size, self.groups(total, size - 1, size)?),
            _ => return refuse("the last chunk of run-time data may be short; use `chunks_exact`"),
        };
        Ok(Sequence::Runs { items, size, stride, length }.into())
    }

    /// `(length + spare) / size`.
    fn groups(&mut self, length: Value<'a>, spare: usize, size: usize) -> Outcome<Value<'a>> {
        let length = self.offset(length, spare as i128)?;
        self.arithmetic(Operator::Div, length, Value::size(size))
    }

    fn positive(&mut self, value: Value<'a>) -> Outcome<usize> {
        match self.size(value)? {
            0 => refuse("a step or a size of 0 panics"),
            size => Ok(size),
        }
    }

    /// A method that makes one value of a sequence. `whole` tells that it is to be an integer.
    pub(super) fn consumer(
        &mut self,
        name: &str,
        items: &Value<'a>,
        args: &[Value<'a>],
        whole: bool,
    ) -> Found<'a> {
        Ok(Some(match (name, args) {
            ("len", []) => self.finite_length(items)?,
            ("is_empty", []) => {
                let length = self.finite_length(items)?;
                self.compare(Comparison::Equal, length, Value::size(0))?
            }
            ("contains", [value]) if matches!(items, Value::Range(_)) => {
                self.in_range(items, value)?
            }
            ("contains", [value]) if !items.is_untyped() => {
                self.search(items, true, |this, item| {
                    this.compare(Comparison::Equal, item, value.clone())
                })?
            }
            ("sum", []) => self.total(items, Operator::Add, whole)?,
            ("product", []) => self.total(items, Operator::Mul, whole)?,
            ("count", []) => self.fold(items, Value::size(0), |this, count, _| {
                this.arithmetic(Operator::Add, count, Value::size(1))
            })?,
            ("fold", [start, f]) => self
                .fold(items, start.clone(), |this, total, item| this.call(f, vec![total, item]))?,
            ("for_each", [f]) => {
                self.for_each(items, &mut |this, item| this.call(f, vec![item]).map(drop))?;
                Value::unit()
            }
            ("any" | "all", [f]) => {
                self.search(items, name == "any", |this, item| this.call(f, vec![item]))?
            }
            ("reduce", [f]) => self.reduce(items, |this, a, b| this.call(f, vec![a, b]))?,
            ("min", []) => self.reduce(items, |this, a, b| this.arithmetic(Operator::Min, a, b))?,
            ("max", []) => self.reduce(items, |this, a, b| this.arithmetic(Operator::Max, a, b))?,
            ("min_by", [f]) => {
                self.reduce(items, |this, a, b| this.extreme(Operator::Min, f, a, b))?
            }
            ("max_by", [f]) => {
                self.reduce(items, |this, a, b| this.extreme(Operator::Max, f, a, b))?
            }
            ("unzip", []) => {
                let pairs = self.collect(items)?;
                let mut side = |k: usize| {
                    let parts = pairs.iter().map(|pair| self.field(pair.clone(), &k.into()));
                    parts.collect::<Outcome<_>>().map(Value::list)
                };
                Value::tuple(vec![side(0)?, side(1)?])
            }
            ("first", []) => Value::maybe(self.get(items, Value::size(0))?),
            ("get", [index]) => Value::maybe(self.get(items, index.clone())?),
            ("last", []) => {
                let items = self.indexed(items.clone())?;
                let backwards = self.reindex("rev", items, None)?;
                Value::maybe(self.get(&backwards, Value::size(0))?)
            }
            _ => return Ok(None),
        }))
    }

    /// The first element, combined with each of the others in turn.
    fn reduce(
        &mut self,
        items: &Value<'a>,
        combine: impl FnMut(&mut Self, Value<'a>, Value<'a>) -> Outcome<Value<'a>>,
    ) -> Outcome<Value<'a>> {
        let items = self.listed(items.clone())?;
        let Some(first) = self.get(&items, Value::size(0))? else { return Ok(Value::Maybe(None)) };
        let rest = self.reindex("skip", items, Some(Value::size(1)))?;
        self.fold(&rest, first, combine).map(|total| Value::maybe(Some(total)))
    }

    /// The smaller or the larger of two elements, as the function `order` ranks them. On a tie the
    /// minimum is the first, and the maximum the second.
    fn extreme(
        &mut self,
        op: Operator,
        order: &Value<'a>,
        a: Value<'a>,
        b: Value<'a>,
    ) -> Outcome<Value<'a>> {
        let Value::Order(keys) = self.call(order, vec![a.clone(), b.clone()])? else {
            return refuse("compare two numbers here, with `total_cmp`, `partial_cmp` or `cmp`");
        };
        let [p, q] = (*keys).clone();
        if p.same(&self.scalar(a.clone())?) && q.same(&self.scalar(b.clone())?) {
            return self.arithmetic(op, p, q);
        }
        let ordered = self.compare(Comparison::AtMost, p, q)?;
        if op == Operator::Min { self.merge(&ordered, a, b) } else { self.merge(&ordered, b, a) }
    }

    /// `any` or `all`, which stop at the first element whose test gives `decisive`.
    fn search(
        &mut self,
        items: &Value<'a>,
        decisive: bool,
        mut test: impl FnMut(&mut Self, Value<'a>) -> Outcome<Value<'a>>,
    ) -> Outcome<Value<'a>> {
        self.frame(Target::Loop, None, |this| {
            this.for_each(items, &mut |this, item| {
                let holds = test(this, item)?;
                let found = if decisive { holds } else { this.not(holds)? };
                let stop = |it: &mut Self| it.leave_with(Target::Loop, None, Value::Bool(decisive));
                this.branch(found, stop, |_| Ok(Value::unit())).map(drop)
            })?;
            Ok(Value::Bool(!decisive))
        })
    }

    /// An element that may be missing. Run-time data must have it.
    fn get(&mut self, items: &Value<'a>, index: Value<'a>) -> Found<'a> {
        let length = self.finite_length(items)?;
        match self.compare(Comparison::Less, index.clone(), length)? {
            Value::Bool(false) => Ok(None),
            Value::Truth(_) => {
                refuse("`get` cannot take a variable; index with `[..]` under an `if`")
            }
            present => {
                self.demand(
                    present,
                    "it is too short for `first`, `last`, `get`, `reduce` or a minimum or maximum",
                )?;
                self.element(items, index).map(Some)
            }
        }
    }

    pub(super) fn option_method(
        &mut self,
        name: &str,
        item: Option<Value<'a>>,
        args: &[Value<'a>],
    ) -> Found<'a> {
        Ok(Some(match (name, args, item) {
            ("unwrap" | "expect" | "unwrap_or", _, Some(item)) => item,
            ("unwrap" | "expect", _, None) => self.panic("an `Option` is `None`")?,
            ("unwrap_or", [default], None) | ("map_or", [default, _], None) => default.clone(),
            ("map_or", [_, f], Some(item)) => self.call(f, vec![item])?,
            ("map", [f], item) => Value::maybe(item.map(|it| self.call(f, vec![it])).transpose()?),
            ("is_some" | "is_none", [], item) => Value::Bool(item.is_some() == (name == "is_some")),
            _ => return Ok(None),
        }))
    }

    /// One of [`MUTATING`].
    pub(super) fn mutate(
        &mut self,
        name: &str,
        place: Place,
        args: &[Value<'a>],
    ) -> Outcome<Value<'a>> {
        let mut items = match (name, args) {
            ("iter_mut", []) => return Ok(Sequence::All(Value::Mutable(place)).into()),
            ("push", [item]) => return self.push_to(&place, item.clone()).map(|()| Value::unit()),
            _ => self.collect(&self.fetch(&place)?)?,
        };
        match (name, args) {
            ("extend", [more]) => items.extend(self.collect(more)?),
            ("copy_from_slice", [source]) => {
                let source = self.collect(&self.load(source.clone())?)?;
                if source.len() != items.len() {
                    return self.panic("the slices of `copy_from_slice` differ in length");
                }
                items = source;
            }
            ("fill", [item]) => items.fill(item.clone()),
            ("reverse", []) => items.reverse(),
            ("swap", [a, b]) => {
                let (a, b) = (self.known(a.clone())?, self.known(b.clone())?);
                let (a, b) = (in_bounds(a, items.len())?, in_bounds(b, items.len())?);
                items.swap(a, b);
            }
            _ => return refuse(format!("`{name}` takes other arguments")),
        }
        self.store(&place, Value::list(items)).map(|()| Value::unit())
    }
}
