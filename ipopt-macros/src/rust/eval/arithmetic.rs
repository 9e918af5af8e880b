//! The arithmetic operators.

use ipopt_interval::program::{Binary, Unary};
use syn::BinOp;

use super::compare::Comparison;
use super::whole::{Whole, kind_of};
use super::{Interpreter, Outcome, Value, refuse};
use crate::graph::Id;
use crate::rust::plan::Reading;

/// An operation on two numbers that both reals and integers have.
#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Min,
    Max,
}

impl Operator {
    pub const ALL: [Self; 7] =
        [Self::Add, Self::Sub, Self::Mul, Self::Div, Self::Rem, Self::Min, Self::Max];

    /// The name of its method, and of its function in a plan.
    pub fn name(self) -> &'static str {
        ["add", "sub", "mul", "div", "rem", "min", "max"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|op| op.name() == name)
    }
}

impl<'a> Interpreter<'a> {
    /// A binary operator that evaluates both sides, or its assigning form.
    pub(super) fn operate(&mut self, op: &BinOp, a: Value<'a>, b: Value<'a>) -> Outcome<Value<'a>> {
        use BinOp::*;
        match op {
            Add(_) | AddAssign(_) => self.arithmetic(Operator::Add, a, b),
            Sub(_) | SubAssign(_) => self.arithmetic(Operator::Sub, a, b),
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
        let (kind, a, b) = (kind_of(&a), self.known(a)?, self.known(b)?);
        let shift = u32::try_from(b).ok().filter(|&shift| shift < 127);
        let value = match op {
            BitAnd(_) | BitAndAssign(_) => Some(a & b),
            BitOr(_) | BitOrAssign(_) => Some(a | b),
            BitXor(_) | BitXorAssign(_) => Some(a ^ b),
            Shr(_) | ShrAssign(_) => shift.map(|shift| a >> shift),
            _ => shift.and_then(|shift| a.checked_mul(1 << shift)),
        };
        // A shift drops bits without a panic, so the result would depend on the type.
        let is_left = matches!(op, Shl(_) | ShlAssign(_));
        if is_left
            && kind.is_none()
            && b < i32::BITS.into()
            && value.is_some_and(|it| i32::try_from(it).is_err())
        {
            return refuse("this overflows an `i32`; write the type, as in `1_u64 << 31`");
        }
        Whole::checked(value, kind)
    }

    pub(super) fn arithmetic(
        &mut self,
        op: Operator,
        a: Value<'a>,
        b: Value<'a>,
    ) -> Outcome<Value<'a>> {
        let (a, b) = (self.scalar(a)?, self.scalar(b)?);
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
            (a, b) if a.is_untyped() && b.is_untyped() => self.defer(op, a, b),
            (Value::Real(_), Value::Whole(_)) | (Value::Whole(_), Value::Real(_))
                if self.unchecked =>
            {
                refuse(
                    "an integer and a real number do not mix; write `2.0` for `2`, or `n as f64`",
                )
            }
            // Else the two kinds meet only where an empty sum of integers was taken for a real 0.
            (a, b) if a.is_whole() || b.is_whole() => self.whole_arithmetic(op, a, b),
            (a, b) => {
                let (a, b) = (self.real(a)?, self.real(b)?);
                Ok(Value::Real(self.real_arithmetic(op, a, b)))
            }
        }
    }

    pub(super) fn real_arithmetic(&mut self, op: Operator, a: Id, b: Id) -> Id {
        let starts_as = |value: f64| self.graph.value(a).is_some_and(|number| number.is(value));
        let op = match op {
            // The start of an accumulator is no part of the formula.
            Operator::Add if starts_as(0.0) => return b,
            Operator::Mul if starts_as(1.0) => return b,
            Operator::Add => Binary::Add,
            Operator::Sub => Binary::Sub,
            Operator::Mul => Binary::Mul,
            Operator::Div => Binary::Div,
            Operator::Min => Binary::Min,
            Operator::Max => Binary::Max,
            Operator::Rem => {
                let ratio = self.graph.binary(Binary::Div, a, b);
                let times = self.truncate(ratio);
                let multiple = self.graph.binary(Binary::Mul, b, times);
                return self.graph.binary(Binary::Sub, a, multiple);
            }
        };
        self.graph.binary(op, a, b)
    }

    /// `x` rounded towards zero.
    pub(super) fn truncate(&mut self, x: Id) -> Id {
        let negative = self.graph.unary(Unary::IsNegative, x);
        let (up, down) = (self.graph.unary(Unary::Ceil, x), self.graph.unary(Unary::Floor, x));
        self.graph.select(negative, up, down)
    }

    pub(super) fn negate(&mut self, value: Value<'a>) -> Outcome<Value<'a>> {
        match self.scalar(value)? {
            Value::Infinite { negative } => Ok(Value::Infinite { negative: !negative }),
            Value::Integer(id) => Ok(Value::Integer(self.graph.unary(Unary::Neg, id))),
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
            Value::Real(id) | Value::Integer(id) => Ok(id),
            Value::Whole(whole) => Ok(self.whole_node(whole.value)),
            Value::Count(step, _) => Ok(self.cell(step, Reading::Any)),
            value @ Value::Outside(step, _) if value.is_untyped() => {
                Ok(self.untyped_node(step, Reading::Real))
            }
            Value::Infinite { .. } => refuse(
                "infinity is not a real number, and can only start a minimum or a maximum; rule \
                 points out with `subject_to!`",
            ),
            Value::Running(_) => refuse(super::rows::ONLY_ACCUMULATES),
            other => refuse(format!("expected a number, found {}", other.noun())),
        }
    }
}
