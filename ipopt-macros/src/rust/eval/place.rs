//! Assignment and `&mut` references.

use std::rc::Rc;

use syn::{Expr, ExprAssign, ExprBinary, UnOp};

use super::value::Place;
use super::{Interpreter, Outcome, Value, outside, refuse};

const NOT_ASSIGNABLE: &str = "this cannot be changed here; index a `let mut` variable or array \
                              directly, outside any `move` closure that has taken it";

const PARTLY_USED: &str =
    "an iterator cannot be used in parts; make a new one with `skip` or `take`";

impl Place {
    pub fn part(&self, position: usize) -> Self {
        let mut place = self.clone();
        place.parts.push(position);
        place
    }
}

impl<'a> Interpreter<'a> {
    /// `value` seen through references.
    pub(super) fn load(&self, mut value: Value<'a>) -> Outcome<Value<'a>> {
        loop {
            value = match value {
                Value::Mutable(place) => self.fetch(&place)?,
                Value::Unusable(reason) => return refuse(&*reason),
                Value::Unsized(_) => {
                    return refuse(
                        "write this array's type, as in `let a: [f64; 3] = from_fn(..)`",
                    );
                }
                _ => return Ok(value),
            };
        }
    }

    pub(super) fn fetch(&self, place: &Place) -> Outcome<Value<'a>> {
        let mut value = &self.bindings[place.binding].value;
        for &part in &place.parts {
            value = match (value, value.parts().and_then(|parts| parts.get(part))) {
                (_, Some(part)) => part,
                (Value::Unusable(reason), _) => return refuse(&**reason),
                _ => return refuse(NOT_ASSIGNABLE),
            };
        }
        Ok(value.clone())
    }

    pub(super) fn store(&mut self, place: &Place, value: Value<'a>) -> Outcome<()> {
        *self.slot(place)? = value;
        Ok(())
    }

    pub(super) fn slot(&mut self, place: &Place) -> Outcome<&mut Value<'a>> {
        if !self.live.contains(&place.binding) {
            return refuse(NOT_ASSIGNABLE);
        }
        let mut slot = &mut self.bindings[place.binding].value;
        for &part in &place.parts {
            // A list that is shared gets copied.
            let shared = slot.parts().filter(|parts| Rc::strong_count(parts) > 1);
            self.work += shared.map_or(0, |parts| parts.len());
            match slot.parts_mut().and_then(|parts| parts.get_mut(part)) {
                Some(part) => slot = part,
                None => return refuse(NOT_ASSIGNABLE),
            }
        }
        Ok(slot)
    }

    /// A nameless mutable binding.
    pub(super) fn temporary(&mut self, value: Value<'a>) -> Place {
        Place { binding: self.declare(None, value, true), parts: Vec::new() }
    }

    /// `&mut expr`.
    pub(super) fn borrow(&mut self, expr: &'a Expr) -> Outcome<Value<'a>> {
        let place = self.place(expr)?;
        let end = self.follow(place.clone())?;
        if matches!(self.fetch(&end)?, Value::Sequence(_) | Value::Range(_)) {
            return refuse(PARTLY_USED);
        }
        Ok(Value::Mutable(place))
    }

    /// Stands for a `&mut` to `value` whose place the interpreter does not track. It can be read,
    /// and a write through it is refused.
    pub(super) fn read_only(&mut self, value: Value<'a>) -> Value<'a> {
        Value::Mutable(Place { binding: self.hold(value), parts: Vec::new() })
    }

    /// A copy of a `part` of `whole`, which must not be changed if `whole` is a `&mut`.
    pub(super) fn borrowed_like(&mut self, whole: &Value<'a>, part: Value<'a>) -> Value<'a> {
        if matches!(whole, Value::Mutable(_)) { self.read_only(part) } else { part }
    }

    /// Where the references at `place` lead.
    pub(super) fn pointee(&self, mut place: Place) -> Outcome<Place> {
        while let Value::Mutable(inner) = self.fetch(&place)? {
            place = inner;
        }
        Ok(place)
    }

    /// Where `value` goes when it is assigned to `place`. Rust may have reborrowed through a
    /// reference there, which only another reference can replace.
    fn destination(&self, place: Place, value: &Value<'a>) -> Outcome<Place> {
        if matches!(value, Value::Mutable(_)) { Ok(place) } else { self.pointee(place) }
    }

    /// `mem::swap`.
    pub(super) fn exchange(&mut self, a: &Place, b: &Place) -> Outcome<()> {
        let (first, second) = (self.fetch(a)?, self.fetch(b)?);
        let (a, b) = (self.destination(a.clone(), &second)?, self.destination(b.clone(), &first)?);
        let (first, second) = (self.fetch(&a)?, self.fetch(&b)?);
        self.store(&a, second).and_then(|()| self.store(&b, first))
    }

    /// Notes that a method has advanced the iterator `expr`, if that has a name.
    pub(super) fn use_up(&mut self, mut expr: &'a Expr) -> Outcome<()> {
        while let Expr::Paren(syn::ExprParen { expr: inner, .. }) = expr {
            expr = inner;
        }
        if matches!(expr, Expr::Path(_) | Expr::Field(_) | Expr::Index(_)) {
            let place = self.target(expr)?;
            self.store(&place, Value::Unusable(PARTLY_USED.into()))?;
        }
        Ok(())
    }

    /// The place that `expr` names, after following references.
    pub(super) fn target(&mut self, expr: &'a Expr) -> Outcome<Place> {
        self.place(expr).and_then(|place| self.follow(place))
    }

    /// Where the references at `place` lead. A run-time array there is spelled out, so that its
    /// elements can change.
    fn follow(&mut self, mut place: Place) -> Outcome<Place> {
        loop {
            match self.fetch(&place)? {
                Value::Mutable(inner) => place = inner,
                data @ Value::Outside(_, super::Shape::List(_, Some(_))) => {
                    let items = self.collect(&data)?;
                    self.store(&place, Value::list(items))?;
                }
                _ => return Ok(place),
            }
        }
    }

    fn place(&mut self, expr: &'a Expr) -> Outcome<Place> {
        self.at(expr, |this| match expr {
            Expr::Paren(inner) => this.place(&inner.expr),
            Expr::Group(inner) => this.place(&inner.expr),
            Expr::Unary(inner) if matches!(inner.op, UnOp::Deref(_)) => {
                let holder = this.place(&inner.expr)?;
                match this.fetch(&holder)? {
                    Value::Mutable(pointee) => Ok(pointee),
                    // A type may have made one level of `**r`. Elsewhere a plain value is a copy.
                    _ if matches!(*inner.expr, Expr::Unary(_)) => Ok(holder),
                    _ => refuse(NOT_ASSIGNABLE),
                }
            }
            Expr::Path(name) => match this.find_local(&name.path)? {
                Some(binding) => Ok(Place { binding, parts: Vec::new() }),
                None => refuse(NOT_ASSIGNABLE),
            },
            Expr::Field(field) => {
                let base = this.target(&field.base)?;
                let position = outside::position(&this.load(this.fetch(&base)?)?, &field.member);
                position.map_or_else(|| refuse(NOT_ASSIGNABLE), |k| Ok(base.part(k)))
            }
            Expr::Index(index) => {
                let base = this.target(&index.expr)?;
                let position = match this.read(&index.index)? {
                    Value::Range(_) => {
                        return refuse(
                            "a part of an array cannot be borrowed to change it; write \
                                       `iter_mut().skip(a).take(n)`, or index the whole array",
                        );
                    }
                    position => this.known(position).map_err(|stop| stop.at(&index.index))?,
                };
                let Value::List(items) = this.load(this.fetch(&base)?)? else {
                    return refuse(NOT_ASSIGNABLE);
                };
                Ok(base.part(super::sequence::in_bounds(position, items.len())?))
            }
            _ => this.eval(expr).map(|value| this.temporary(value)),
        })
    }

    pub(super) fn assign(&mut self, expr: &'a ExprAssign) -> Outcome<Value<'a>> {
        let value = self.eval(&expr.right)?;
        self.assign_to(&expr.left, value).map(|()| Value::unit())
    }

    fn assign_to(&mut self, target: &'a Expr, value: Value<'a>) -> Outcome<()> {
        let parts = match target {
            Expr::Infer(_) => return Ok(()),
            Expr::Tuple(tuple) => &tuple.elems,
            Expr::Array(array) => &array.elems,
            Expr::Struct(_) | Expr::Call(_) | Expr::Range(_) => {
                return refuse("take this value apart with `let`, then assign the parts");
            }
            _ => {
                let place = self.place(target).and_then(|it| self.destination(it, &value))?;
                return self.store(&place, value);
            }
        };
        parts.iter().enumerate().try_for_each(|(k, part)| {
            let value = match target {
                Expr::Tuple(_) => self.field(value.clone(), &k.into())?,
                _ => self.element(&value, Value::size(k))?,
            };
            self.assign_to(part, value)
        })
    }

    /// `a += b` and its kin.
    pub(super) fn update(&mut self, expr: &'a ExprBinary) -> Outcome<Value<'a>> {
        let (right, place) = (self.read(&expr.right)?, self.target(&expr.left)?);
        let value = self.operate(&expr.op, self.fetch(&place)?, right)?;
        self.store(&place, value).map(|()| Value::unit())
    }
}
