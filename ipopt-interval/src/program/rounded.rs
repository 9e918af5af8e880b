//! Encloses what a function gives when Rust evaluates it in floating point.
//!
//! This is running error analysis by intervals. Every value, the inputs included, is widened by far
//! more than a rounding error before it is used. So the result holds whatever the order of a sum,
//! and however a method of `f64` is made from the operations here. No bound on an optimum rests on
//! it: it only shows when a template is not the function that it was read from.

use super::unroll::{Machine, unroll};
use super::{Binary, Data, Op, Regularity, Template, Unary};
use crate::Interval;

/// The relative error allowed to arithmetic, 64 ulps: false alarms against the size of a mistake
/// that goes unseen.
const ARITHMETIC_ERROR: f64 = 64.0 * f64::EPSILON;
/// The same for the system's `libm`, which promises nothing: 4096 ulps.
const LIBRARY_ERROR: f64 = 4096.0 * f64::EPSILON;
/// The absolute error allowed to every value. It covers underflow and the sign of zero.
const UNDERFLOW: f64 = 1e-290;
/// Beyond this size a square overflows, as one inside `asinh` or `powi` might.
const LARGEST: f64 = 1e150;

/// Where Rust's evaluation of a function departs from its template, beyond rounding.
#[derive(Debug)]
pub struct Rounding {
    /// Constants are folded exactly, and Rust folds them in `f64`. This is the largest relative
    /// difference between the two, and the largest absolute one where the exact value may be 0.
    pub drift: [f64; 2],
    /// The slots of integer results, each with the range of its type. Outside it Rust overflows.
    pub integers: &'static [(u32, [f64; 2])],
}

impl Rounding {
    /// Intervals that hold Rust's values at `point`: of the objective, and of each constraint in each
    /// row. There are none where Rust might panic, overflow or meet a NaN.
    pub fn enclose(
        &self,
        template: &Template,
        data: &Data,
        point: &[f64],
    ) -> Option<(Interval, Vec<Interval>)> {
        let mut machine =
            Rounded { drift: self.drift, constants: &template.constants, point, is_sure: true };
        let constraints = template.constraints.iter().map(|constraint| constraint.slot);
        let watch = self.integers.iter().map(|it| it.0).chain(constraints.clone());
        let unrolled = unroll(&mut machine, &template.nodes, &template.loops, data, watch);
        let fits = self.integers.iter().all(|&(slot, [least, most])| {
            let fits = |it: Value| least - 0.5 < it.rounded.lo() && it.rounded.hi() < most + 0.5;
            unrolled.values(slot).all(fits)
        });
        let objective = unrolled.last[template.objective as usize].rounded;
        let constraints = constraints.flat_map(|slot| unrolled.values(slot)).map(|it| it.rounded);
        let constraints: Vec<_> = constraints.collect();
        let is_finite = constraints.iter().chain([&objective]).all(|it| it.mag() < LARGEST);
        (machine.is_sure && fits && is_finite).then_some((objective, constraints))
    }
}

#[derive(Clone, Copy)]
struct Value {
    rounded: Interval,
    /// What a tape holds for it, if it depends on no variable.
    exact: Option<Interval>,
}

impl Default for Value {
    fn default() -> Self {
        Self { rounded: Interval::ZERO, exact: Some(Interval::ZERO) }
    }
}

struct Rounded<'a> {
    drift: [f64; 2],
    constants: &'a [Interval],
    point: &'a [f64],
    /// Whether every operation so far is surely defined and far from overflow.
    is_sure: bool,
}

impl Rounded<'_> {
    fn widened(&mut self, range: Interval, error: f64, exact: Option<Interval>) -> Value {
        let [relative, absolute] = self.drift;
        let margin = |end: f64| end.abs().min(LARGEST) * (error + relative) + absolute + UNDERFLOW;
        let (lo, hi) = (range.lo(), range.hi());
        let rounded = Interval::new(lo - margin(lo), hi + margin(hi));
        self.is_sure &= !rounded.is_empty();
        Value { rounded, exact }
    }
}

impl Machine for Rounded<'_> {
    type Value = Value;

    fn variable(&mut self, index: usize) -> Value {
        self.widened(Interval::point(self.point[index]), ARITHMETIC_ERROR, None)
    }

    fn constant(&mut self, index: u32) -> Value {
        self.datum(self.constants[index as usize])
    }

    fn datum(&mut self, value: Interval) -> Value {
        self.widened(value, ARITHMETIC_ERROR, Some(value))
    }

    #[inline(always)]
    fn operation(&mut self, op: Op, operands: [Value; 3]) -> Value {
        if !self.is_sure {
            return Value::default();
        }
        let used = &operands[..op.arity()];
        let exact = (used.iter().all(|it| it.exact.is_some()))
            .then(|| op.range(operands.map(|it| it.exact.unwrap_or(Interval::ZERO))));
        let mut ranges = operands.map(|it| it.rounded);
        match op {
            Op::Select | Op::Guard(_) => ranges[op.arity() - 1] = truth(ranges[op.arity() - 1]),
            // These pass on the start of a minimum or a maximum, which lies past every double.
            Op::Binary(Binary::Min | Binary::Max) | Op::Unary(Unary::Neg) => {}
            _ => self.is_sure &= used.iter().all(|it| it.rounded.mag() < LARGEST),
        }
        // An exponent that is given as a whole number is one in Rust too.
        if let (Op::Binary(Binary::Pow), Some(exponent)) = (op, operands[1].exact)
            && exponent.lo() == exponent.hi()
        {
            ranges[1] = exponent;
        }
        self.is_sure &= op.regularity(ranges) >= Regularity::Defined;
        let is_jump = matches!(op, Op::Unary(op) if op.breaks().is_step());
        // A jump that the data decides is the same at every point, so Rust must agree with the tape.
        let range = exact.filter(|_| is_jump).unwrap_or_else(|| op.range(ranges));
        let is_library =
            matches!(op, Op::Binary(Binary::Pow | Binary::Atan2) | Op::Unary(Unary::Powi(_)))
                || matches!(op, Op::Unary(op) if op.in_f64(1.0).is_none());
        let error = if is_library { LIBRARY_ERROR } else { ARITHMETIC_ERROR };
        self.widened(range, error, exact)
    }
}

/// A widened truth value as 0, 1 or both.
fn truth(widened: Interval) -> Interval {
    Interval::new(f64::from(widened.lo() > 0.75), f64::from(widened.hi() >= 0.25))
}
