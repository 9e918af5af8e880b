//! The functions of two numbers.

use super::branch::GuardRegion;
use crate::Interval;
use crate::arithmetic::{Arithmetic, MaskOf, basic};
use crate::rules::derivative::{positive_part, share};
use crate::rules::inverse::{only_where, unless, with_magnitude};
use crate::rules::label::{Label, bound, monotone, product, quotient, upper_is_larger};
use crate::rules::regularity::Verdict;
use crate::simd::{Mask, Pack};

const INF: f64 = f64::INFINITY;

/// A function of two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs, reason = "the rest are the `f64` operations of the same name")]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    /// `x^y`, defined where `x > 0`, where `x = 0` and `y >= 0` (`0^0` is 1), and where `x < 0` and
    /// `y` is whole.
    Pow,
    Min,
    Max,
    /// The angle in (−π, π] of the point with ordinate `a` and abscissa `b`; undefined at (0, 0).
    Atan2,
}

impl Binary {
    /// Its name in a fingerprint, which never changes.
    pub(crate) fn stored_name(self) -> &'static str {
        match self {
            Self::Add => "Add",
            Self::Sub => "Sub",
            Self::Mul => "Mul",
            Self::Div => "Div",
            Self::Pow => "Pow",
            Self::Min => "Min",
            Self::Max => "Max",
            Self::Atan2 => "Atan2",
        }
    }

    /// The operand that a guard must keep inside a region, if `a` × `b` may leave the domain.
    pub fn guard(self, a: Interval, b: Interval) -> Option<(usize, GuardRegion)> {
        match self {
            Self::Add | Self::Sub | Self::Mul | Self::Min | Self::Max => None,
            Self::Div | Self::Atan2 => b.contains(0.0).then_some((1, GuardRegion::Positive)),
            Self::Pow => (a.lo() <= 0.0).then_some((0, GuardRegion::Positive)),
        }
    }

    /// Its values on the part of `a` × `b` where it is defined.
    #[inline(always)]
    pub(crate) fn range_in<A: Arithmetic>(self, a: A, b: A) -> A {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Pow => a.pow(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Atan2 => a.atan2(b),
        }
    }

    /// Where it is defined, continuous and smooth.
    #[inline(always)]
    pub(crate) fn verdict<A: Arithmetic>(self, a: A, b: A) -> Verdict<MaskOf<A>> {
        let zero = A::Pack::splat(0.0);
        match self {
            Self::Add | Self::Sub | Self::Mul => Verdict::total(),
            Self::Div => Verdict::open(b.is_zero(), !b.holds_zero()),
            Self::Min | Self::Max => Verdict::kinked(a.hi().lt(b.lo()) | b.hi().lt(a.lo())),
            Self::Pow => {
                let (positive, non_negative) = (a.lo().gt(zero), a.lo().ge(zero));
                let holds_whole = b.lo().ceil().le(b.hi());
                let whole = holds_whole & b.lo().eq(b.hi()) & (b.lo().ge(zero) | a.hi().lt(zero));
                let somewhere = a.hi().gt(zero)
                    | a.hi().ge(zero) & b.hi().ge(zero)
                    | a.lo().lt(zero) & holds_whole;
                Verdict {
                    empty: !somewhere,
                    defined: positive | non_negative & b.lo().ge(zero) | whole,
                    continuous: positive | non_negative & b.lo().gt(zero) | whole,
                    smooth: positive,
                }
            }
            Self::Atan2 => {
                let defined = !(a.holds_zero() & b.holds_zero());
                let jumps = b.lo().lt(zero) & a.lo().lt(zero) & a.hi().ge(zero);
                Verdict {
                    empty: a.is_zero() & b.is_zero(),
                    defined,
                    continuous: defined & !jumps,
                    smooth: b.lo().gt(zero) | !a.holds_zero(),
                }
            }
        }
    }

    /// The derivatives of `y = op(a, b)` by `a` and by `b`. One that is not `wanted` may be wrong.
    #[inline(always)]
    pub(crate) fn slopes<A: Arithmetic>(self, [a, b]: [A; 2], y: A, wanted: [bool; 2]) -> [A; 2] {
        let one = A::number(1.0);
        match self {
            Self::Add | Self::Sub | Self::Mul | Self::Div => {
                unreachable!("the sweeps differentiate {self:?} themselves")
            }
            Self::Pow => [
                if wanted[0] { b * base(a).pow(b - one) } else { one },
                if wanted[1] { y * positive_part(a).ln() } else { one },
            ],
            Self::Min | Self::Max => {
                let (below, above) = (a.hi().le(b.lo()), b.hi().le(a.lo()));
                let (lower, upper) = (share(below, above), share(above, below));
                if self == Self::Min { [lower, upper] } else { [upper, lower] }
            }
            Self::Atan2 => {
                let square = positive_part(a.sqr() + b.sqr());
                [basic::div_by_positive(b, square), basic::div_by_positive(-a, square)]
            }
        }
    }

    /// The second derivatives of `y = op(a, b)` by `aa`, `ab` and `bb`, given the first ones.
    #[inline(always)]
    pub(crate) fn curvatures<A: Arithmetic>(
        self,
        [a, b]: [A; 2],
        [da, db]: [A; 2],
        wanted: [bool; 2],
    ) -> [A; 3] {
        let (zero, one) = (A::number(0.0), A::number(1.0));
        match self {
            Self::Pow => {
                let log = if wanted[1] { positive_part(a).ln() } else { zero };
                let (a, less) = (base(a), b - one);
                [
                    if wanted[0] { b * less * a.pow(less - one) } else { zero },
                    if wanted[0] && wanted[1] { a.pow(less) * (one + b * log) } else { zero },
                    db * log,
                ]
            }
            Self::Atan2 => {
                let twice = (da + da) * db;
                [twice, db.sqr() - da.sqr(), -twice]
            }
            Self::Min | Self::Max => [zero; 3],
            Self::Add | Self::Sub | Self::Mul | Self::Div => {
                unreachable!("the sweeps differentiate {self:?} themselves")
            }
        }
    }

    /// Narrows `a` and `b` in `y = op(a, b)`.
    #[inline(always)]
    pub(crate) fn narrow<A: Arithmetic>(self, a: A, b: A, y: A) -> [A; 2] {
        match self {
            Self::Add | Self::Sub | Self::Mul | Self::Div => {
                unreachable!("the sweep inverts {self:?} itself")
            }
            Self::Min => minimum(a, b, y),
            Self::Max => {
                let [a, b] = minimum(-a, -b, -y);
                [-a, -b]
            }
            Self::Pow => {
                // ln |y| = b ln |a|. A zero base is the limit −∞, which an unbounded enclosure keeps.
                let fractional = b.hi().lt(b.lo().ceil());
                let a = a.intersect(only_where(fractional, A::between(0.0, INF)));
                let (log_a, log_y) = (positive_part(a.abs()).ln(), positive_part(y.abs()).ln());
                let log_base = log_a.factor(log_y, b);
                let base = with_magnitude(a, log_base.exp());
                [unless(a.is_empty() | log_base.is_empty(), base), b.factor(log_y, log_a)]
            }
            Self::Atan2 => {
                // (b, a) is a positive multiple of (cos y, sin y).
                let (sin, cos) = y.sin_cos();
                let radius = A::between(0.0, INF);
                let ordinate = a.factor(b * sin, cos).intersect(sin.scale(radius));
                [ordinate, b.factor(a * cos, sin).intersect(cos.scale(radius))]
            }
        }
    }

    /// SIR's labels of `a` and `b` in `op(a, b)`.
    #[inline(always)]
    pub(crate) fn labels<A: Arithmetic>(self, a: A, b: A) -> [Label<A>; 2] {
        let (zero, one) = (Pack::splat(0.0), Pack::splat(1.0));
        let rising = monotone(Mask::splat(true));
        match self {
            Self::Sub => [rising, monotone(Mask::splat(false))],
            Self::Mul => product(a, b),
            Self::Div => quotient(a, b),
            Self::Add | Self::Min | Self::Max => [rising, rising],
            Self::Pow => {
                let base = monotone(upper_is_larger(b));
                [base, [bound(a, base[0]).lt(one), bound(a, base[1]).ge(one)]]
            }
            Self::Atan2 => [monotone(b.hi().gt(zero)), monotone(a.lo().lt(zero))],
        }
    }
}

/// A base whose powers hold those of `a`, and exist for negative exponents too.
#[inline(always)]
fn base<A: Arithmetic>(a: A) -> A {
    let touches = a.hi().eq(Pack::splat(0.0));
    A::new(a.lo(), Pack::select(touches, Pack::splat(f64::MIN_POSITIVE), a.hi()))
}

#[inline(always)]
fn minimum<A: Arithmetic>(a: A, b: A, y: A) -> [A; 2] {
    let at_least = A::new(y.lo(), Pack::splat(INF));
    [
        a.intersect(A::select(b.lo().gt(y.hi()), y, at_least)),
        b.intersect(A::select(a.lo().gt(y.hi()), y, at_least)),
    ]
}
