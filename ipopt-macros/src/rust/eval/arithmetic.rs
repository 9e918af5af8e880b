//! The arithmetic operators.

use ipopt_interval::program::{Binary, Unary};
use ipopt_model::Id;
use syn::BinOp;

use super::kind::Whole;
use super::operator::{Comparison, Operator};
use super::stop::ONLY_GUARDS;
use super::value::{Absent, kind_of};
use super::{Interpreter, Outcome, Value, refuse};
use crate::rust::plan::Reading;

impl<'a> Interpreter<'a> {
    /// A binary operator that evaluates both sides, or its assigning form.
    pub(super) fn operate(&mut self, op: &BinOp, a: Value<'a>, b: Value<'a>) -> Outcome<Value<'a>> {
        use BinOp::*;
        match op {
            Add(_) | AddAssign(_) => self.arithmetic(Operator::Add, a, b),
            Sub(_) | SubAssign(_) => {
                self.arithmetic(Operator::Sub, a, b).inspect(|it| self.note_underflow(it))
            }
            Mul(_) | MulAssign(_) => self.arithmetic(Operator::Mul, a, b),
            Div(_) | DivAssign(_) => self.arithmetic(Operator::Div, a, b),
            Rem(_) | RemAssign(_) => self.arithmetic(Operator::Rem, a, b),
            Lt(_) => self.compare(Comparison::Less, a, b),
            Gt(_) => self.compare(Comparison::Less, b, a),
            Le(_) => self.compare(Comparison::AtMost, a, b),
            Ge(_) => self.compare(Comparison::AtMost, b, a),
            Eq(_) => self.compare(Comparison::Equal, a, b),
            Ne(_) => self.compare(Comparison::Equal, a, b).and_then(|equal| self.not(equal)),
            _ => self.bitwise(op, a, b),
        }
    }

    fn bitwise(&mut self, op: &BinOp, a: Value<'a>, b: Value<'a>) -> Outcome<Value<'a>> {
        use BinOp::*;
        let (a, b) = (self.scalar(a)?, self.scalar(b)?);
        if a.is_truth() {
            return match op {
                BitAnd(_) | BitAndAssign(_) => self.merge(&a, b, Value::Bool(false)),
                BitOr(_) | BitOrAssign(_) => self.merge(&a, Value::Bool(true), b),
                _ => self.not(b.clone()).and_then(|opposite| self.merge(&a, opposite, b)),
            };
        }
        let is_left = matches!(op, Shl(_) | ShlAssign(_));
        // The count of a shift has a type of its own.
        let typed_alike = if is_left || matches!(op, Shr(_) | ShrAssign(_)) { &a } else { &b };
        let shifted = |it: &Value| if let Value::Whole(it) = it { it.shifted } else { 0 };
        let (kind, shifted) =
            (kind_of(&a).or(kind_of(typed_alike)), shifted(&a).max(shifted(typed_alike)));
        let (a, b) = (self.known(a)?, self.known(b)?);
        let shift = u32::try_from(b).ok().filter(|&shift| shift < 127);
        let value = match op {
            BitAnd(_) | BitAndAssign(_) => Some(a & b),
            BitOr(_) | BitOrAssign(_) => Some(a | b),
            BitXor(_) | BitXorAssign(_) => Some(a ^ b),
            Shr(_) | ShrAssign(_) => shift.map(|shift| a >> shift),
            _ => shift.and_then(|shift| a.checked_mul(1 << shift)),
        };
        // A shift drops bits without a panic, so the result would depend on the type.
        if is_left
            && kind.is_none()
            && b < i32::BITS.into()
            && value.is_some_and(|it| i32::try_from(it).is_err())
        {
            return refuse("this overflows an `i32`; write the type, as in `1_u64 << 31`");
        }
        let size = value.filter(|_| is_left).map_or(0, |value| Whole::new(value, kind).size());
        Whole::checked(value, kind, shifted.max(size))
    }

    pub(super) fn arithmetic(
        &mut self,
        op: Operator,
        a: Value<'a>,
        b: Value<'a>,
    ) -> Outcome<Value<'a>> {
        let (a, b) = (self.scalar(a)?, self.scalar(b)?);
        if let Some(outcome) = self.in_each_pair(&a, &b, &|this, a, b| this.arithmetic(op, a, b)) {
            return outcome;
        }
        match (a, b) {
            (Value::Running(total), term) => self.accumulate(op, total, term),
            (term, Value::Running(total))
                if !matches!(op, Operator::Sub | Operator::Div | Operator::Rem) =>
            {
                self.accumulate(op, total, term)
            }
            (Value::Infinite { negative }, other) | (other, Value::Infinite { negative })
                if matches!(op, Operator::Min | Operator::Max) =>
            {
                Ok(if negative == (op == Operator::Max) {
                    other
                } else {
                    Value::Infinite { negative }
                })
            }
            (a @ Value::Infinite { .. }, b) | (a, b @ Value::Infinite { .. }) => {
                self.with_infinity(op, a, b)
            }
            (Value::Neutral(a), Value::Neutral(b)) => {
                let by_one = self.graph.value(b).is_some_and(|number| number.is(1.0));
                if op == Operator::Div && !by_one {
                    return refuse(
                        "the macro cannot see whether this divides integers; write the type, as in \
                         `sum::<f64>()`, or a decimal, as in `T::from(2.0)`",
                    );
                }
                Ok(Value::Neutral(self.real_arithmetic(op, a, b)))
            }
            (a, b) if a.is_untyped() && b.is_untyped() => self.defer(op, a, b),
            (Value::Real(_), Value::Whole(_)) | (Value::Whole(_), Value::Real(_))
                if self.unchecked =>
            {
                refuse(
                    "an integer and a real number do not mix; write `2.0` for `2`, or `n as f64`",
                )
            }
            (a, b) if a.is_whole() || b.is_whole() => self.whole_arithmetic(op, a, b),
            (a, b) => {
                let (a, b) = (self.real(a)?, self.real(b)?);
                if op == Operator::Rem {
                    self.wraps_as_in_rust(a, b)?;
                }
                Ok(Value::Real(self.real_arithmetic(op, a, b)))
            }
        }
    }

    pub(super) fn real_arithmetic(&mut self, op: Operator, a: Id, b: Id) -> Id {
        let starts_as = |value: f64| self.graph.value(a).is_some_and(|number| number.is(value));
        let op = match op {
            // The start of an accumulator is no part of the formula.
            Operator::Add | Operator::Mul if starts_as(f64::from(op == Operator::Mul)) => {
                return self.without_neutral(op, a, b);
            }
            Operator::Add => Binary::Add,
            Operator::Sub => Binary::Sub,
            Operator::Mul => Binary::Mul,
            Operator::Div => Binary::Div,
            Operator::Min => Binary::Min,
            Operator::Max => Binary::Max,
            Operator::Rem => {
                let ratio = self.graph.binary(Binary::Div, a, b);
                let times = self.graph.truncate(ratio);
                let multiple = self.graph.binary(Binary::Mul, b, times);
                return self.graph.binary(Binary::Sub, a, multiple);
            }
        };
        self.graph.binary(op, a, b)
    }

    /// Refuses a remainder of constants for which Rust takes away another multiple of `b`.
    pub(super) fn wraps_as_in_rust(&mut self, a: Id, b: Id) -> Outcome<()> {
        let Some((x, y)) = self.graph.double(a).zip(self.graph.double(b)) else { return Ok(()) };
        let ratio = self.graph.binary(Binary::Div, a, b);
        let times = self.graph.truncate(ratio);
        let times = self.graph.rounded_to(times, ((x - x % y) / y).round());
        self.as_in_rust(times).map(drop)
    }

    /// `b`, for `a op b` where `a` is exactly neutral. Rust's double for `a` need not be.
    fn without_neutral(&mut self, op: Operator, a: Id, b: Id) -> Id {
        let Some((x, y)) = self.graph.double(a).zip(self.graph.double(b)) else {
            self.graph.note_drift(a);
            return b;
        };
        self.graph.rounded_to(b, if op == Operator::Mul { x * y } else { x + y })
    }

    /// `x` rounded towards zero.
    pub(super) fn negate(&mut self, value: Value<'a>) -> Outcome<Value<'a>> {
        match self.scalar(value)? {
            Value::Infinite { negative } => Ok(Value::Infinite { negative: !negative }),
            Value::Partly(partly) => self.in_each_case(&partly, &Self::negate),
            Value::Neutral(id) => Ok(Value::Neutral(self.graph.unary(Unary::Neg, id))),
            Value::Integer(id, kind) => {
                let negated = self.graph.unary(Unary::Neg, id);
                Ok(self.computed_integer(negated, kind))
            }
            value if value.is_untyped() => self.defer(Operator::Sub, Value::whole(0), value),
            value if value.is_whole() => {
                self.whole_arithmetic(Operator::Sub, Value::whole(0), value)
            }
            value => self.real(value).map(|id| Value::Real(self.graph.unary(Unary::Neg, id))),
        }
    }

    /// The node of a number.
    pub(super) fn real(&mut self, value: Value<'a>) -> Outcome<Id> {
        match self.scalar(value)? {
            Value::Real(id) | Value::Neutral(id) | Value::Integer(id, _) => Ok(id),
            Value::Whole(whole) => Ok(self.whole_node(whole.value)),
            Value::Count(step, _) => Ok(self.cell(step, Reading::Any)),
            value @ Value::Outside(step, _) if value.is_untyped() => {
                Ok(self.untyped_node(step, Reading::Real))
            }
            value if matches!(value.cases().2, Some(Absent::Infinite { .. })) => {
                refuse(ONLY_GUARDS)
            }
            Value::Running(_) => refuse(super::stop::ONLY_ACCUMULATES),
            other => refuse(format!("expected a number, found {}", other.noun())),
        }
    }
}
