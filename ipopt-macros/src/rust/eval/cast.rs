//! Casts, and what a written type says about a value.

use std::rc::Rc;

use ipopt_interval::program::{Binary, Unary};
use ipopt_model::{Id, Number};
use syn::Type;

use super::kind::{Kind, Whole};
use super::stop::IN_ITERATOR;
use super::{Interpreter, Outcome, Shape, Value, refuse};
use crate::rust::plan::{Action, Reading};
use crate::rust::syntax::{bare_type, type_name, vector_element};

/// Longer arrays of data are looped over as slices are: freedom to nest loops against compile time.
const MAX_UNROLLED_DATA: usize = 256;

impl<'a> Interpreter<'a> {
    pub(super) fn cast(&mut self, value: Value<'a>, ty: &Type) -> Outcome<Value<'a>> {
        match type_name(ty).as_str() {
            "f64" => self.widen(value),
            "f32" => refuse("rounding to `f32` is not supported; keep the value as `f64`"),
            name => match Kind::named(name) {
                Some(kind) => self.narrow(value, kind),
                None => refuse(
                    "write the type of this cast as `f64` or as an integer type other than `u128`",
                ),
            },
        }
    }

    /// The node of a number of any type.
    pub fn number(&mut self, value: Value<'a>) -> Outcome<Id> {
        match self.scalar(value)? {
            Value::Outside(step, Shape::Unknown) => Ok(self.untyped_node(step, Reading::Any)),
            other => self.real(other),
        }
    }

    /// `value as f64`.
    pub(super) fn widen(&mut self, value: Value<'a>) -> Outcome<Value<'a>> {
        Ok(Value::Real(match self.scalar(value)? {
            value @ (Value::Infinite { .. } | Value::Real(_) | Value::Partly(_)) => {
                return Ok(value);
            }
            Value::Outside(step, Shape::Unknown | Shape::Formula { divides: false, .. }) => {
                self.untyped_node(step, Reading::Any)
            }
            value if value.is_truth() => self.truth_node(&value)?,
            value => self.integer(value)?,
        }))
    }

    /// `value as` an integer type. Run-time data that this would wrap is an error.
    pub(super) fn narrow(&mut self, value: Value<'a>, kind: Kind) -> Outcome<Value<'a>> {
        let known = |value| Ok(Value::Whole(Whole::new(value, Some(kind))));
        let value = self.scalar(value)?;
        match value {
            Value::Whole(whole) => return known(kind.wrap(whole.value)),
            Value::Bool(truth) => return known(truth.into()),
            Value::Truth(id) => return Ok(Value::Integer(id, Some(kind))),
            _ => {}
        }
        if let Some(step) = self.count(&value) {
            let [min, max] = [kind.min(), kind.max()].map(|it| self.plan.step(Action::Known(it)));
            return Ok(Value::Count(self.plan.call("within", &[step, min, max]), Some(kind)));
        }
        let [min, max] = [kind.min(), kind.max()].map(|end| self.whole_node(end));
        if let Value::Integer(id, _) = value {
            return Ok(Value::Integer(self.rewrap(id, kind, min, max), Some(kind)));
        }
        let id = self.real(value)?;
        let id = self.graph.truncate(id);
        let id = self.graph.binary(Binary::Max, id, min);
        let id = self.graph.binary(Binary::Min, id, max);
        match self.graph.value(self.as_in_rust(id)?).and_then(Number::as_whole) {
            Some(value) => known(value.into()),
            None => Ok(Value::Integer(id, Some(kind))),
        }
    }

    /// The whole number `id` as `kind`, whose ends are `min` and `max`. An integer of 64 bits is taken
    /// to fit `i64`, unless it was wrapped into `u64` or computed from a number that does not.
    fn rewrap(&mut self, mut id: Id, kind: Kind, min: Id, max: Id) -> Id {
        // No double holds 2⁶⁴ − 1, but wrapping again to 64 bits or fewer undoes the first time.
        if let Some(&inner) = self.wrapped.get(&id).filter(|_| kind.bits <= 64) {
            id = inner;
        }
        let may_not_fit = kind.bits == 64 && self.graph.depends_on(id, &self.huge_integers);
        if kind.signed && kind.bits >= 64 && !may_not_fit {
            return id;
        }
        let wrapped = self.wrap(id, min, max);
        if kind == Kind::USIZE && wrapped != id {
            self.wrapped.insert(wrapped, id);
            self.huge_integers.push(wrapped);
        }
        wrapped
    }

    /// The whole number `id`, wrapped into `min..=max`. The half keeps it off the jumps.
    fn wrap(&mut self, id: Id, min: Id, max: Id) -> Id {
        let (half, one, graph) = (self.half(), self.graph.whole(1), &mut self.graph);
        let span = graph.binary(Binary::Sub, max, min);
        let modulus = graph.binary(Binary::Add, span, one);
        let below = graph.binary(Binary::Sub, min, half);
        let shifted = graph.binary(Binary::Sub, id, below);
        let ratio = graph.binary(Binary::Div, shifted, modulus);
        let turns = graph.unary(Unary::Floor, ratio);
        let excess = graph.binary(Binary::Mul, modulus, turns);
        graph.binary(Binary::Sub, id, excess)
    }

    /// `value`, with what its declared type adds to what is known of it.
    pub(super) fn ascribe(&mut self, value: Value<'a>, ty: &'a Type) -> Outcome<Value<'a>> {
        let kind = Kind::named(&type_name(ty));
        // A shared borrow of a `&mut` is implicit, and must not stay a way to see it change.
        let value = match (ty, value) {
            (Type::Reference(it), value @ Value::Mutable(_)) if it.mutability.is_none() => {
                self.load(value)?
            }
            (Type::Reference(it), value) if it.mutability.is_some() => {
                return self.as_mutable(value, &it.elem);
            }
            (_, value) => value,
        };
        Ok(match (value, bare_type(ty)) {
            (Value::Whole(whole), _) if kind.is_some() => {
                Whole::checked(Some(whole.value), kind, whole.shifted)?
            }
            (Value::Integer(id, None), _) if kind.is_some() => self.computed_integer(id, kind),
            (value @ (Value::Whole(_) | Value::Neutral(_)), _) if type_name(ty) == "f64" => {
                self.widen(value)?
            }
            (value @ (Value::Real(_) | Value::Neutral(_)), _) if kind.is_some() => {
                self.cast(value, ty)?
            }
            (Value::Outside(step, Shape::Unknown), _) => Value::Outside(step, self.shape(ty)?),
            (Value::Unsized(call), Type::Array(array)) => {
                let is_now = std::mem::take(&mut self.is_waiting);
                let length = self.known_size(&array.len)?;
                let fill = |this: &mut Self| {
                    let items = (0..length).map(|k| {
                        let item = this.call(&call.0, vec![Value::size(k)])?;
                        this.ascribe(item, &array.elem)
                    });
                    items.collect::<Outcome<_>>().map(Value::list)
                };
                let is_unchanged =
                    call.1.iter().all(|(k, then)| self.bindings[*k].value.same(then));
                if is_now || is_unchanged {
                    return fill(self);
                }
                self.as_then(&call.1, |this| this.without_effects(IN_ITERATOR, fill))?
            }
            (Value::List(items), Type::Array(array)) if holds_integers(&array.elem) => {
                self.spend(items.len())?;
                let items = items.iter().map(|item| self.ascribe(item.clone(), &array.elem));
                Value::list(items.collect::<Outcome<_>>()?)
            }
            (value, _) => value,
        })
    }

    /// `value` as a `&mut` to `pointee`. Rust reborrows through a reference to a reference.
    fn as_mutable(&mut self, value: Value<'a>, pointee: &'a Type) -> Outcome<Value<'a>> {
        let may_be_reference = matches!(pointee, Type::Reference(_) | Type::Infer(_))
            || self.is_type_parameter(&type_name(pointee));
        match value {
            Value::Mutable(place) if !may_be_reference => Ok(Value::Mutable(self.pointee(place)?)),
            Value::Mutable(_) | Value::Function(_) => Ok(value),
            copy => self.ascribe(copy, pointee).map(|copy| self.read_only(copy)),
        }
    }

    /// What a type says about outside data.
    pub fn shape(&mut self, ty: &'a Type) -> Outcome<Shape> {
        let (element, length) = match bare_type(ty) {
            Type::Slice(slice) => (&*slice.elem, None),
            Type::Array(array) => {
                let length = match self.read(&array.len) {
                    Ok(Value::Whole(whole)) => {
                        usize::try_from(whole.value).ok().filter(|&n| n <= MAX_UNROLLED_DATA)
                    }
                    Ok(_) => None,
                    Err(stop) => return Err(stop),
                };
                (&*array.elem, length)
            }
            Type::Tuple(tuple) => {
                let shapes = tuple.elems.iter().map(|ty| self.shape(ty));
                return Ok(Shape::Tuple(shapes.collect::<Outcome<_>>()?));
            }
            _ => match (type_name(ty).as_str(), vector_element(ty)) {
                ("f64" | "f32", _) => return Ok(Shape::Real),
                ("bool", _) => return Ok(Shape::Bool),
                (_, Some(element)) => (element, None),
                (name, _) => return Ok(Kind::named(name).map_or(Shape::Unknown, Shape::Whole)),
            },
        };
        Ok(Shape::List(Rc::new(self.shape(element)?), length))
    }
}

/// Whether a type is an integer's, or that of arrays of them.
fn holds_integers(ty: &Type) -> bool {
    match bare_type(ty) {
        Type::Array(array) => holds_integers(&array.elem),
        _ => Kind::named(&type_name(ty)).is_some(),
    }
}
