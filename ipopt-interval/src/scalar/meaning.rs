//! What the operations give on single intervals.

use crate::Interval;
use crate::node::{Binary, Op, Unary};
use crate::rules::regularity::Verdict;
use crate::rules::{derivative, range, regularity};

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
    /// Its values on the part of `x` where it is defined.
    pub fn range(self, x: Interval) -> Interval {
        if x.is_empty() {
            return x;
        }
        let y = range::unary(self, x);
        if regularity::unary(self, x, y).empty { Interval::EMPTY } else { y }
    }

    /// Its first derivative on `x`. This is empty only if the range is.
    pub fn slope(self, x: Interval) -> Interval {
        let y = self.range(x);
        if y.is_empty() { y } else { derivative::slope(self, x, y) }
    }

    /// Its second derivative on the part of `x` where it is smooth. This is empty only if the
    /// range is.
    pub fn curvature(self, x: Interval) -> Interval {
        let y = self.range(x);
        if y.is_empty() {
            return y;
        }
        let curvature = derivative::curvature(self, x, y, self.slope(x));
        if curvature.is_empty() { Interval::ENTIRE } else { curvature }
    }

    /// How well it behaves on `x`.
    pub fn regularity(self, x: Interval) -> Regularity {
        Regularity::of(regularity::unary(self, x, self.range(x)), &[x])
    }
}

impl Binary {
    /// Its values on the part of `a` × `b` where it is defined.
    pub fn range(self, a: Interval, b: Interval) -> Interval {
        if a.is_empty() || b.is_empty() { Interval::EMPTY } else { range::binary(self, a, b) }
    }

    /// How well it behaves on `a` × `b`.
    pub fn regularity(self, a: Interval, b: Interval) -> Regularity {
        Regularity::of(regularity::binary(self, a, b), &[a, b])
    }
}

impl Op {
    /// Its values on the operands. Those past the arity are ignored, a leaf may be any number, and
    /// a fold takes one step, with `b` as the total so far.
    pub fn range(self, operands: [Interval; 3]) -> Interval {
        let [a, b, c] = operands;
        match self {
            _ if operands[..self.arity()].iter().any(|x| x.is_empty()) => Interval::EMPTY,
            Self::Unary(op) => op.range(a),
            Self::Binary(op) => op.range(a, b),
            Self::Fold(op) => op.range(b, a),
            Self::Select => range::select(a, b, c),
            Self::Guard(domain) => range::guard(domain, false, a, b),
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
            Self::Select => Regularity::of(regularity::branch(c), &operands),
            Self::Guard(_) => Regularity::of(regularity::branch(b), &[a, b]),
            Self::Variable | Self::Constant(_) | Self::Parameter(_) | Self::Column(_) => {
                Regularity::Smooth
            }
        }
    }
}
