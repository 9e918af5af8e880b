//! What the operations give on single intervals.

use super::binary::Binary;
use super::branch;
use super::node::Op;
use super::unary::Unary;
use crate::Interval;
use crate::arithmetic::{Arithmetic, MaskOf};
use crate::rules::regularity::Verdict;
use crate::simd::Pack;

/// How well an operation is proved to behave on its operands. Each level implies those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Regularity {
    /// It may be undefined somewhere, or an operand is empty.
    Partial,
    /// It is defined everywhere. Overflow does not count against this.
    Defined,
    /// Its derivative's enclosure holds every difference quotient, so the mean-value form is valid.
    Continuous,
    /// It is twice differentiable on an open set around the operands.
    Smooth,
}

impl Regularity {
    fn of(verdict: Verdict<bool>, operands: &[Interval]) -> Self {
        match verdict {
            _ if operands.iter().any(|x| x.is_empty()) => Self::Partial,
            Verdict { smooth: true, .. } => Self::Smooth,
            Verdict { continuous: true, .. } => Self::Continuous,
            Verdict { defined: true, .. } => Self::Defined,
            _ => Self::Partial,
        }
    }
}

impl Unary {
    /// Where `y = op(x)` is defined, continuous and smooth.
    #[inline(always)]
    pub(crate) fn verdict<A: Arithmetic>(self, x: A, y: A) -> Verdict<MaskOf<A>> {
        let mut verdict = self.defined_on().verdict(x, y);
        self.breaks().lower(&mut verdict, x, y);
        verdict
    }

    /// Its values on the part of `x` where it is defined.
    pub fn range(self, x: Interval) -> Interval {
        if x.is_empty() {
            return x;
        }
        let y = self.range_in(x);
        if self.verdict(x, y).empty { Interval::EMPTY } else { y }
    }

    /// Its first derivative on `x`. This is empty only if the range is.
    pub fn slope(self, x: Interval) -> Interval {
        let y = self.range(x);
        if y.is_empty() { y } else { self.slope_in(x, y) }
    }

    /// Its second derivative on the part of `x` where it is smooth. This is empty only if the
    /// range is.
    pub fn curvature(self, x: Interval) -> Interval {
        let y = self.range(x);
        if y.is_empty() {
            return y;
        }
        let curvature = self.curvature_in(x, y, self.slope(x));
        if curvature.is_empty() { Interval::ENTIRE } else { curvature }
    }

    /// Its range and its first two derivatives in each lane, and where it is smooth.
    #[inline(always)]
    pub fn jet<A: Arithmetic>(self, x: A) -> ([A; 3], MaskOf<A>) {
        A::Pack::outlined(
            #[inline(always)]
            move || {
                let y = self.range_in(x);
                let slope = self.slope_in(x, y);
                ([y, slope, self.curvature_in(x, y, slope)], self.verdict(x, y).smooth)
            },
        )
    }

    /// How well it behaves on `x`.
    pub fn regularity(self, x: Interval) -> Regularity {
        Regularity::of(self.verdict(x, self.range(x)), &[x])
    }
}

impl Binary {
    /// Its values on the part of `a` × `b` where it is defined.
    pub fn range(self, a: Interval, b: Interval) -> Interval {
        if a.is_empty() || b.is_empty() { Interval::EMPTY } else { self.range_in(a, b) }
    }

    /// How well it behaves on `a` × `b`.
    pub fn regularity(self, a: Interval, b: Interval) -> Regularity {
        Regularity::of(self.verdict(a, b), &[a, b])
    }
}

impl Op {
    /// Its values on the operands. Those past the arity are ignored, a leaf or a carried value
    /// may be any number, and a fold takes one step, with `b` as the total so far.
    pub fn range(self, operands: [Interval; 3]) -> Interval {
        let [a, b, c] = operands;
        match self {
            _ if operands[..self.arity()].iter().any(|x| x.is_empty()) => Interval::EMPTY,
            Self::Unary(op) => op.range(a),
            Self::Binary(op) => op.range(a, b),
            Self::Fold(op) => op.range(b, a),
            Self::Select => branch::select(a, b, c),
            Self::Guard(domain) => branch::guard(domain, false, a, b),
            Self::Carried(_) | Self::Carry => Interval::ENTIRE,
            Self::Variable | Self::Constant(_) | Self::Parameter(_) | Self::Column(_) => {
                Interval::ENTIRE
            }
        }
    }

    /// How well it behaves on the operands, read as by [`range`](Self::range).
    pub fn regularity(self, operands: [Interval; 3]) -> Regularity {
        let [a, b, c] = operands;
        match self {
            Self::Unary(op) => op.regularity(a),
            Self::Binary(op) => op.regularity(a, b),
            Self::Fold(op) => op.regularity(b, a),
            Self::Select => Regularity::of(branch::verdict(c), &operands),
            Self::Guard(_) => Regularity::of(branch::verdict(b), &[a, b]),
            Self::Carried(_) | Self::Carry => Regularity::Smooth,
            Self::Variable | Self::Constant(_) | Self::Parameter(_) | Self::Column(_) => {
                Regularity::Smooth
            }
        }
    }
}
