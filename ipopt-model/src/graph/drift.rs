//! How far Rust's `f64` arithmetic on constants drifts from the exact arithmetic of the graph.
//!
//! Each folded constant is computed in doubles too. A front end can then refuse a decision on which
//! the two disagree, and say how far apart the constants are that it keeps.

use std::num::NonZeroU32;

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op};

use super::{Graph, Id, Number};

impl Graph {
    /// The double that Rust has for a constant.
    pub fn double(&self, id: Id) -> Option<f64> {
        let drifted = id.double.map(|k| self.drift.doubles[k.get() as usize - 1]);
        drifted.or_else(|| self.value(id).map(Number::nearest))
    }

    /// The largest relative drift of a constant in use, and the largest absolute one of a zero.
    pub fn drift(&self) -> [f64; 2] {
        self.drift.largest
    }

    /// Counts `id` as in use, though no node may read it.
    pub fn note_drift(&mut self, id: Id) {
        let drifted = id.double.and_then(|_| self.value(id).zip(self.double(id)));
        let Some((number, double)) = drifted else {
            return;
        };
        let range = number.range();
        if range.contains(double) {
            return;
        }
        let distance = (range.lo() - double).max(double - range.hi());
        let is_zero = range.contains(0.0);
        let drift = if is_zero { distance } else { distance / range.mig() };
        let largest = &mut self.drift.largest[usize::from(is_zero)];
        *largest = largest.max(if drift.is_nan() { f64::INFINITY } else { drift });
    }

    /// The constant `id`, for which Rust has `double`.
    pub fn rounded_to(&mut self, mut id: Id, double: f64) -> Id {
        id.double = None;
        if self.double(id) != Some(double) {
            self.drift.doubles.push(double);
            id.double = NonZeroU32::new(self.drift.doubles.len() as u32);
        }
        id
    }

    /// The constant `id`, as Rust gets it by `op` from constant operands.
    pub(super) fn rounded_as(&mut self, id: Id, op: Op, operands: &[Id]) -> Id {
        let double = |k: usize| operands.get(k).and_then(|&it| self.double(it)).unwrap_or(0.0);
        let doubles @ [a, b, _] = [0, 1, 2].map(double);
        let plain = match op {
            Op::Binary(Binary::Add) => Some(a + b),
            Op::Binary(Binary::Sub) => Some(a - b),
            Op::Binary(Binary::Mul) => Some(a * b),
            Op::Binary(Binary::Div) => Some(a / b),
            Op::Unary(op) => op.in_f64(a),
            _ => None,
        };
        // The rest are exact or come from `libm`, whose last digit depends on the target.
        if plain.is_none() && operands.iter().all(|it| it.double.is_none()) {
            return id;
        }
        let enclosed = || Number::within(op.range(doubles.map(Interval::point))).nearest();
        self.rounded_to(id, plain.unwrap_or_else(enclosed))
    }

    /// `exact`, which the constant `truth` chooses, as the double that Rust's choice gives.
    pub(super) fn chosen(&mut self, exact: Id, truth: Id, yes: Id, no: Id) -> Id {
        let in_rust = if self.double(truth) == Some(0.0) { no } else { yes };
        match (self.value(exact), self.double(in_rust)) {
            (Some(_), Some(double)) => self.rounded_to(exact, double),
            _ => exact,
        }
    }
}
