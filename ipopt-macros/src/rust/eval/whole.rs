//! Arithmetic on whole numbers, with Rust's meaning.

use ipopt_interval::program::{Binary, Unary};
use num_rational::BigRational;
use syn::Expr;

use super::arithmetic::Operator;
use super::{Interpreter, MAX_SIZE, Outcome, Value, refuse, too_large};
use crate::graph::{Id, Number};

/// An integer type.
#[derive(Clone, Copy, PartialEq)]
pub struct Kind {
    pub signed: bool,
    pub bits: u32,
}

impl Kind {
    pub const USIZE: Self = Self { signed: false, bits: 64 };

    /// Whole numbers are held as `i128`, so `u128` is left out.
    pub fn named(name: &str) -> Option<Self> {
        let bits = match name.strip_prefix(['i', 'u'])? {
            _ if name == "u128" => return None,
            "size" => 64,
            bits => bits.parse().ok().filter(|bits| [8, 16, 32, 64, 128].contains(bits))?,
        };
        Some(Self { signed: name.starts_with('i'), bits })
    }

    pub fn min(self) -> i128 {
        if self.signed { i128::MIN >> (128 - self.bits) } else { 0 }
    }

    pub fn max(self) -> i128 {
        i128::MAX >> (128 - self.bits - u32::from(!self.signed))
    }

    /// `value as Self`.
    pub fn wrap(self, value: i128) -> i128 {
        let spare = 128 - self.bits;
        if self.signed { value << spare >> spare } else { value & self.max() }
    }
}

/// A whole number, and its type if the text shows it.
#[derive(Clone, Copy)]
pub struct Whole {
    pub value: i128,
    pub kind: Option<Kind>,
}

impl Whole {
    /// The result of an operation that panics on overflow.
    pub fn checked<'a>(value: Option<i128>, kind: Option<Kind>) -> Outcome<Value<'a>> {
        match value.filter(|&value| kind.is_none_or(|kind| kind.wrap(value) == value)) {
            Some(value) => Ok(Value::Whole(Self { value, kind })),
            None => refuse("this integer arithmetic overflows or divides by zero"),
        }
    }
}

pub fn kind_of(value: &Value) -> Option<Kind> {
    match value {
        Value::Whole(Whole { kind, .. }) | Value::Count(_, kind) => *kind,
        _ => None,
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
        if let (Value::Whole(Whole { value: a, .. }), Value::Whole(Whole { value: b, .. })) =
            (&a, &b)
        {
            let value = match op {
                Operator::Add => a.checked_add(*b),
                Operator::Sub => a.checked_sub(*b),
                Operator::Mul => a.checked_mul(*b),
                Operator::Div => a.checked_div(*b),
                Operator::Rem => a.checked_rem(*b),
                Operator::Min => Some(*a.min(b)),
                Operator::Max => Some(*a.max(b)),
            };
            return Whole::checked(value, kind);
        }
        if let (Some(a), Some(b)) = (self.count(&a), self.count(&b)) {
            return Ok(Value::Count(self.plan.call(op.name(), &[a, b]), kind));
        }
        let (a, b) = (self.integer(a)?, self.integer(b)?);
        Ok(Value::Integer(match op {
            Operator::Div => self.quotient(a, b),
            Operator::Rem => {
                let quotient = self.quotient(a, b);
                let multiple = self.graph.binary(Binary::Mul, b, quotient);
                self.graph.binary(Binary::Sub, a, multiple)
            }
            _ => self.real_arithmetic(op, a, b),
        }))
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
        self.graph.number(Number::fraction(BigRational::new(1.into(), 2.into())))
    }

    pub(super) fn whole_node(&mut self, value: i128) -> Id {
        self.graph.number(Number::fraction(BigRational::from_integer(value.into())))
    }

    /// The value of a whole number that must be known at build time.
    pub(super) fn known(&mut self, value: Value<'a>) -> Outcome<i128> {
        match self.scalar(value)? {
            Value::Whole(whole) => Ok(whole.value),
            Value::Count(step, _) | Value::Outside(step, _) => {
                refuse(format!("this must be known at build time, but {}", self.blame(step)))
            }
            Value::Integer(_) | Value::Running(_) => {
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
