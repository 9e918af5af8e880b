//! The kinds of domain, shape and spelling that an entry in the table of operations chooses from.

use super::branch::GuardRegion;
use crate::Interval;
use crate::arithmetic::{Arithmetic, MaskOf};
use crate::rules::label::{self, Label, monotone};
use crate::rules::regularity::Verdict;
use crate::simd::{Mask, Pack};

/// How Rust code calls an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InRust {
    /// As the method of `f64` that has its name.
    Method,
    /// As the function of `ipopt_core::special` that has its name. Its entry needs `in_f64`.
    Special,
    /// By an operator or a pattern, which the macro's interpreter knows on its own.
    Syntax,
}

/// How an `.nl` file calls an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InNl {
    /// By this operation code.
    Code(usize),
    /// As the imported function of this name, in AMPL's binding of the GNU Scientific Library.
    Imported(&'static str),
    /// It has no operator of its own.
    NoCode,
}

/// The domain of a function of one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefinedOn {
    /// Every number.
    Reals,
    /// `x != 0`.
    NonZero,
    /// `x > 0`.
    Positive,
    /// `x >= 0`.
    NonNegative,
    /// `x > -1`.
    AboveMinusOne,
    /// `x >= 1`.
    FromOne,
    /// `|x| < 1`.
    OpenUnit,
    /// `|x| <= 1`.
    ClosedUnit,
    /// All but the odd multiples of π/2, where the range is unbounded.
    CosineNonZero,
    /// All but the whole numbers from 0 down.
    OffGammaPoles,
}

impl DefinedOn {
    /// The region by which a guard keeps an operand inside it, unless every number is.
    pub fn guard(self) -> Option<GuardRegion> {
        Some(match self {
            Self::Reals => return None,
            Self::NonZero
            | Self::Positive
            | Self::NonNegative
            | Self::CosineNonZero
            | Self::OffGammaPoles => GuardRegion::Positive,
            Self::AboveMinusOne => GuardRegion::AboveMinusOne,
            Self::FromOne => GuardRegion::AboveOne,
            Self::OpenUnit | Self::ClosedUnit => GuardRegion::Unit,
        })
    }

    /// Whether it holds every double but 0.
    pub(crate) fn takes_either_sign(self) -> bool {
        matches!(self, Self::Reals | Self::NonZero | Self::CosineNonZero)
    }

    /// The verdict on `y = f(x)`, for a function that is smooth in the interior of this domain.
    #[inline(always)]
    pub(crate) fn verdict<A: Arithmetic>(self, x: A, y: A) -> Verdict<MaskOf<A>> {
        let (lo, hi) = (x.lo(), x.hi());
        let (zero, one) = (A::Pack::splat(0.0), A::Pack::splat(1.0));
        match self {
            Self::Reals => Verdict::total(),
            Self::NonZero => Verdict::open(x.is_zero(), !x.holds_zero()),
            Self::Positive => Verdict::open(hi.le(zero), lo.gt(zero)),
            Self::NonNegative => Verdict::closed(hi.lt(zero), lo.ge(zero), lo.gt(zero)),
            Self::AboveMinusOne => Verdict::open(hi.le(-one), lo.gt(-one)),
            Self::FromOne => Verdict::closed(hi.lt(one), lo.ge(one), lo.gt(one)),
            Self::OpenUnit => Verdict::open(x.mig().ge(one), x.mag().lt(one)),
            Self::ClosedUnit => Verdict::closed(x.mig().gt(one), x.mag().le(one), x.mag().lt(one)),
            Self::CosineNonZero => Verdict::open(Mask::splat(false), is_bounded_above(y)),
            Self::OffGammaPoles => {
                let holds_pole = lo.le(zero) & lo.ceil().le(hi);
                Verdict::open(holds_pole & lo.eq(hi), !holds_pole)
            }
        }
    }
}

#[inline(always)]
fn is_bounded_above<A: Arithmetic>(y: A) -> MaskOf<A> {
    y.hi().lt(Pack::splat(f64::INFINITY))
}

/// The points inside its domain where a function is not smooth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breaks {
    /// There are none.
    Smooth,
    /// It is continuous, with a corner or a vertical tangent at 0.
    KinkAtZero,
    /// It takes whole values, and is constant on either side of 0.
    StepAtZero,
    /// It takes whole values, and is constant between whole numbers.
    StepsAtWholes,
}

impl Breaks {
    /// Whether the function takes whole values only, and jumps between them.
    pub fn is_step(self) -> bool {
        matches!(self, Self::StepAtZero | Self::StepsAtWholes)
    }

    /// Lowers the verdict on `y = f(x)` where `x` meets one of these points.
    #[inline(always)]
    pub(crate) fn lower<A: Arithmetic>(self, verdict: &mut Verdict<MaskOf<A>>, x: A, y: A) {
        let (continuous, smooth) = match self {
            Self::Smooth => return,
            Self::KinkAtZero => (Mask::splat(true), !x.holds_zero()),
            Self::StepAtZero => (y.lo().eq(y.hi()), !x.holds_zero()),
            Self::StepsAtWholes => (y.lo().eq(y.hi()), x.lo().ceil().gt(x.hi())),
        };
        verdict.continuous = verdict.continuous & continuous;
        verdict.smooth = verdict.smooth & smooth;
    }
}

/// Where a function rises and falls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// It never falls.
    Rising,
    /// It never rises.
    Falling,
    /// It is even, and rises with the magnitude of its operand.
    Even,
    /// It is this whole power.
    Power(i32),
    /// On the positive numbers, it falls up to a point in this interval and rises from there.
    Valley(Interval),
    /// It is the sine or the cosine.
    Wave,
    /// It rises between poles.
    Branches,
}

impl Shape {
    /// SIR's label of `x` in `y = f(x)`. `slope` is read for a wave only.
    #[inline(always)]
    pub(crate) fn label<A: Arithmetic>(self, x: A, y: A, slope: A) -> Label<A> {
        let rising = monotone(Mask::splat(true));
        // At a peak, a trough or a pole, the rule is to take the bound of larger magnitude.
        let larger = [label::upper_is_larger(x); 2];
        match self {
            Self::Rising => rising,
            Self::Falling => monotone(Mask::splat(false)),
            Self::Even => label::even(x),
            Self::Power(n) => label::powi(x, n),
            Self::Valley(least) => label::even(x - A::splat(least)),
            Self::Wave => {
                label::blend(slope.holds_zero(), larger, monotone(slope.lo().gt(Pack::splat(0.0))))
            }
            Self::Branches => label::blend(is_bounded_above(y), rising, larger),
        }
    }
}

/// Where a function is convex or concave. Relaxations rest on this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bend {
    /// Its domain is an interval, and it is convex on all of it.
    Convex,
    /// Its domain is an interval, and it is concave on all of it.
    Concave,
    /// It is convex on the positive numbers, and undefined at 0.
    ConvexAboveZero,
    /// Only its second derivative on the operand can tell.
    Varying,
}

impl Bend {
    /// The sign that makes the function convex on the part of `x` where it is defined, if this
    /// gives one. That part is then an interval.
    #[inline]
    pub fn sign_on(self, x: Interval) -> Option<f64> {
        match self {
            Self::Convex => Some(1.0),
            Self::Concave => Some(-1.0),
            Self::ConvexAboveZero => (x.lo() >= 0.0).then_some(1.0),
            Self::Varying => None,
        }
    }
}
