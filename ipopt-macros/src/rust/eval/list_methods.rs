//! The methods of arrays and iterators.

use std::rc::Rc;

use super::context::Target;
use super::operator::{Comparison, Operator};
use super::value::{Range, Sequence};
use super::{Interpreter, Outcome, Value, refuse};

type Found<'a> = Outcome<Option<Value<'a>>>;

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
                let (items, other) = (self.indexed(items)?, self.indexed(other.clone())?);
                // Rust takes one more element from the first if the second is the shorter.
                match (self.length(&items)?, self.length(&other)?) {
                    (_, None) => {}
                    (Some(Value::Whole(a)), Some(Value::Whole(b))) if a.value <= b.value => {}
                    (Some(a), Some(b)) if a.same(&b) => {}
                    _ => self.pass_over(&items)?,
                }
                Sequence::Zip(items, other).into()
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
        if name != "take"
            && !count.as_ref().is_some_and(|it| it.same(&Value::size((name == "step_by").into())))
        {
            self.pass_over(&items)?;
        }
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
                self.search(items, Value::Bool(false), |this, item| {
                    Ok((this.compare(Comparison::Equal, item, value.clone())?, Value::Bool(true)))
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
                self.search(items, Value::Bool(name == "all"), |this, item| {
                    let holds = this.call(f, vec![item])?;
                    let found = if name == "any" { holds } else { this.not(holds)? };
                    Ok((found, Value::Bool(name == "any")))
                })?
            }
            ("find", [f]) => self.search(items, Value::Maybe(None), |this, item| {
                Ok((this.call(f, vec![item.clone()])?, Value::maybe(Some(item))))
            })?,
            ("position", [f]) => {
                let Some(numbered) = self.adapter("enumerate", items, &[])? else {
                    return Ok(None);
                };
                self.search(&numbered, Value::Maybe(None), |this, pair| {
                    let item = this.field(pair.clone(), &1.into())?;
                    let position = this.field(pair, &0.into())?;
                    Ok((this.call(f, vec![item])?, Value::maybe(Some(position))))
                })?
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
        let [p, q] = self.keys(order, &a, &b)?;
        if p.same(&self.scalar(a.clone())?) && q.same(&self.scalar(b.clone())?) {
            return self.arithmetic(op, p, q);
        }
        let ordered = self.compare(Comparison::AtMost, p, q)?;
        if op == Operator::Min { self.merge(&ordered, a, b) } else { self.merge(&ordered, b, a) }
    }

    /// The two numbers that the function `order` compares for two elements.
    pub(super) fn keys(
        &mut self,
        order: &Value<'a>,
        a: &Value<'a>,
        b: &Value<'a>,
    ) -> Outcome<[Value<'a>; 2]> {
        match self.call(order, vec![a.clone(), b.clone()])? {
            Value::Order(keys) => Ok((*keys).clone()),
            _ => refuse("compare two numbers here, with `total_cmp`, `partial_cmp` or `cmp`"),
        }
    }

    /// Stops at the first element for which `test` gives a true condition, with the value that it
    /// gives beside that. If there is none, the result is `otherwise`.
    fn search(
        &mut self,
        items: &Value<'a>,
        otherwise: Value<'a>,
        mut test: impl FnMut(&mut Self, Value<'a>) -> Outcome<(Value<'a>, Value<'a>)>,
    ) -> Outcome<Value<'a>> {
        self.frame(Target::Loop, None, |this| {
            this.for_each(items, &mut |this, item| {
                let (found, result) = test(this, item)?;
                let stop = |it: &mut Self| it.leave_with(Target::Loop, None, result);
                this.branch(found, stop, |_| Ok(Value::unit())).map(drop)
            })?;
            Ok(otherwise)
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
}
