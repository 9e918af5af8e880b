//! Arithmetic on whole numbers, with Rust's meaning.

use ipopt_interval::program::{Binary, Unary};
use ipopt_model::{Fraction, Id, Number};
use syn::Expr;

use super::interpreter::too_large;
use super::kind::{Kind, Whole};
use super::operator::Operator;
use super::value::kind_of;
use super::{Interpreter, MAX_SIZE, Outcome, Value, refuse};
use crate::rust::plan::Action;

impl Whole {
    /// The result of an operation that panics on overflow, on operands that were [`shifted`](Self::shifted)
    /// so far.
    pub fn checked<'a>(
        value: Option<i128>,
        kind: Option<Kind>,
        shifted: i128,
    ) -> Outcome<Value<'a>> {
        match value.filter(|&value| kind.is_none_or(|kind| kind.wrap(value) == value)) {
            Some(_) if kind.is_some_and(|kind| shifted > kind.max()) => {
                refuse("a shift on the way to this number drops bits that its type has no room for")
            }
            Some(value) => {
                let shifted = if kind.is_none() { shifted } else { 0 };
                Ok(Value::Whole(Self { value, kind, shifted }))
            }
            None => refuse("this integer arithmetic overflows or divides by zero"),
        }
    }
}

impl<'a> Interpreter<'a> {
    /// `a op b`, where at least one is known to be whole.
    pub(super) fn whole_arithmetic(
        &mut self,
        op: Operator,
        a: Value<'a>,
        b: Value<'a>,
    ) -> Outcome<Value<'a>> {
        let kind = kind_of(&a).or(kind_of(&b));
        if let (Value::Whole(a), Value::Whole(b)) = (&a, &b) {
            let (shifted, a, b) = (a.shifted.max(b.shifted), &a.value, &b.value);
            let value = match op {
                Operator::Add => a.checked_add(*b),
                Operator::Sub => a.checked_sub(*b),
                Operator::Mul => a.checked_mul(*b),
                Operator::Div => a.checked_div(*b),
                Operator::Rem => a.checked_rem(*b),
                Operator::Min => Some(*a.min(b)),
                Operator::Max => Some(*a.max(b)),
            };
            return Whole::checked(value, kind, shifted);
        }
        if let (Some(a), Some(b)) = (self.count(&a), self.count(&b)) {
            return Ok(Value::Count(self.plan.call(op.name(), &[a, b]), kind));
        }
        let is_huge = |it: &Value| matches!(it, Value::Whole(it) if it.value >= 1 << 62);
        let is_huge = is_huge(&a) || is_huge(&b);
        let (a, b) = (self.integer(a)?, self.integer(b)?);
        let id = match op {
            Operator::Div => self.quotient(a, b),
            Operator::Rem => {
                let quotient = self.quotient(a, b);
                let multiple = self.graph.binary(Binary::Mul, b, quotient);
                self.graph.binary(Binary::Sub, a, multiple)
            }
            _ => self.real_arithmetic(op, a, b),
        };
        self.huge_integers.extend((is_huge && kind.is_some_and(|it| !it.signed)).then_some(id));
        Ok(self.computed_integer(id, kind))
    }

    /// Notes a difference of unsigned data that may be negative. Rust panics or wraps there, and may
    /// then loop for ever, so the solver must not call the function.
    pub(super) fn note_underflow(&mut self, difference: &Value<'a>) {
        if let Value::Count(step, Some(Kind { signed: false, .. })) = *difference {
            let zero = self.plan.step(Action::Known(0));
            let negative = Value::Test(self.plan.call("less", &[step, zero]));
            let test = self.narrowed_test(&negative);
            self.plan.underflows.extend(test);
        }
    }

    /// A result that may overflow in Rust. Where nothing gives its type, that is `i32`.
    pub(super) fn computed_integer(&mut self, id: Id, kind: Option<Kind>) -> Value<'a> {
        let assumed = kind.unwrap_or(Kind::I32);
        // Two results of different types may be one node, which must then fit both.
        let known = self.integers.entry(id).or_insert(assumed);
        *known =
            Kind { signed: known.signed && assumed.signed, bits: known.bits.min(assumed.bits) };
        Value::Integer(id, kind)
    }

    /// The node of a value that rustc knows to be whole.
    pub(super) fn integer(&mut self, value: Value<'a>) -> Outcome<Id> {
        let value = self
            .count(&value)
            .filter(|_| value.is_untyped())
            .map_or(value, |step| Value::Count(step, None));
        self.real(value)
    }

    /// `a / b` rounded towards zero. Its size is ⌊(|a| + ½) / |b|⌋: the half changes nothing on
    /// whole numbers, and keeps them away from the jumps, where rounding would blur the result.
    fn quotient(&mut self, a: Id, b: Id) -> Id {
        let (half, top, bottom) =
            (self.half(), self.graph.unary(Unary::Abs, a), self.graph.unary(Unary::Abs, b));
        let top = self.graph.binary(Binary::Add, top, half);
        let ratio = self.graph.binary(Binary::Div, top, bottom);
        let size = self.graph.unary(Unary::Floor, ratio);
        [a, b].into_iter().fold(size, |size, operand| {
            let shifted = self.graph.binary(Binary::Add, operand, half);
            let negative = self.graph.unary(Unary::IsNegative, shifted);
            let negated = self.graph.unary(Unary::Neg, size);
            self.graph.select(negative, negated, size)
        })
    }

    /// Makes the function undefined where the whole number `value` is negative.
    pub(super) fn require_natural(&mut self, value: Id) {
        let half = self.half();
        let shifted = self.graph.binary(Binary::Add, value, half);
        let root = self.graph.unary(Unary::Sqrt, shifted);
        self.implicit.push(root);
    }

    pub(super) fn half(&mut self) -> Id {
        self.graph.number(Number::half())
    }

    pub(super) fn whole_node(&mut self, value: i128) -> Id {
        self.graph.number(Number::fraction(Fraction::whole(value)))
    }

    /// The value of a whole number that must be known at build time.
    pub(super) fn known(&mut self, value: Value<'a>) -> Outcome<i128> {
        match self.scalar(value)? {
            Value::Whole(whole) => Ok(whole.value),
            Value::Count(step, _) | Value::Outside(step, _) => {
                refuse(format!("this must be known at build time, but {}", self.blame(step)))
            }
            Value::Integer(..) | Value::Running(_) => {
                refuse("this must be known at build time, but it depends on a variable or on data")
            }
            other => refuse(format!("expected an integer, found {}", other.noun())),
        }
    }

    /// The length of something that will be unrolled.
    pub(super) fn size(&mut self, value: Value<'a>) -> Outcome<usize> {
        match self.known(value)? {
            ..0 => refuse("a length cannot be negative"),
            size if size > MAX_SIZE as i128 => too_large(),
            size => Ok(size as usize),
        }
    }

    pub fn known_size(&mut self, expr: &'a Expr) -> Outcome<usize> {
        self.at(expr, |this| this.read(expr).and_then(|value| this.size(value)))
    }
}
