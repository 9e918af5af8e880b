//! SIR's labels on single intervals, and the operations where they are ambiguous.

use std::fmt;

use super::{Binary, Op, Shape};
use crate::Interval;
use crate::sweep::Side;

/// Why no bound of an operand need give the labeled bound of a result (Pedamallu, Özdamar, Csendes
/// and Vinkó 2008, Lemmas 1 to 3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AmbiguityKind {
    /// An even power, `abs` or `cosh` of an operand that straddles 0.
    Even,
    /// A trigonometric function over a peak, a trough or a pole.
    Trigonometric,
    /// A product of two factors that straddle 0.
    Product,
}

impl fmt::Display for AmbiguityKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Even => "the operand may straddle 0, and then neither of its bounds gives the least value",
            Self::Trigonometric => "the argument may span a peak, a trough or a pole, which neither of its bounds gives",
            Self::Product => "both factors may straddle 0, and then two pairs of bounds may tie",
        })
    }
}

impl Op {
    /// Whether its label may be ambiguous on some part of the operands. Pass `None` for an operand
    /// that depends on no variable.
    pub fn ambiguity(self, [a, b]: [Option<Interval>; 2]) -> Option<AmbiguityKind> {
        let straddles = |x: Interval| x.lo() < 0.0 && 0.0 < x.hi();
        let (reason, holds) = match self {
            Self::Unary(op) => match op.shape() {
                Shape::Rising | Shape::Falling | Shape::Valley(_) => return None,
                Shape::Even => (AmbiguityKind::Even, straddles(a?)),
                Shape::Power(n) => (AmbiguityKind::Even, n != 0 && n % 2 == 0 && straddles(a?)),
                Shape::Wave => (AmbiguityKind::Trigonometric, straddles(op.slope(a?))),
                Shape::Branches => (AmbiguityKind::Trigonometric, op.range(a?) == Interval::ENTIRE),
            },
            Self::Binary(Binary::Mul) => (AmbiguityKind::Product, straddles(a?) && straddles(b?)),
            _ => return None,
        };
        holds.then_some(reason)
    }

    /// The bounds of its first two operands that give one bound of its result.
    pub fn labels(self, [a, b]: [Interval; 2], side: Side) -> [Side; 2] {
        let labels = match self {
            Self::Unary(op) => [op.shape().label(a, op.range(a), op.slope(a)); 2],
            Self::Binary(op) => op.labels(a, b),
            _ => return [side; 2],
        };
        labels.map(|label| if label[side as usize] { Side::Upper } else { Side::Lower })
    }
}
