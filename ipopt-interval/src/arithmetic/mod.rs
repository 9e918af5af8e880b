//! Interval operations, written once for every width.
//!
//! An [`Arithmetic`] value is one interval for each double of a [`Pack`]. Operands must not be
//! empty, no lower bound may be +∞ and no upper bound −∞. An operation encloses its values on the
//! part of its operands where it is defined. If there is no such part, or an operand breaks the
//! rules, that lane's result is garbage, but nothing panics or hangs.

pub(crate) mod basic;
pub(crate) mod bisection;
pub(crate) mod periodic;
mod storage;

use std::ops::{Add, Div, Mul, Neg, Sub};

pub use storage::Lanes;

use crate::Interval;
use crate::simd::Pack;

/// Compiles the body once for the pack `$pack`, as a [`Pack::unit`].
macro_rules! unit {
    ($pack:ty, $body:expr) => {
        <$pack>::unit(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use unit;

/// The result of comparing in the arithmetic `A`.
pub type MaskOf<A> = <<A as Arithmetic>::Pack as Pack>::Mask;

/// A function that is computed for one interval at a time.
pub struct Elementary {
    /// Its values on the part of an interval, which is not empty, where it is defined.
    pub(crate) range: fn(Interval) -> Interval,
    /// The same by `inari` or MPFR.
    #[cfg(feature = "inari")]
    pub(crate) reference: fn(Interval) -> Interval,
}

/// Intervals side by side, with outward rounding. 0 × ∞ is 0.
pub trait Arithmetic:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// One bound of every interval.
    type Pack: Pack;
    /// How many intervals a value holds.
    const WIDTH: usize = <Self::Pack as Pack>::WIDTH;

    /// The intervals with these bounds.
    fn new(lo: Self::Pack, hi: Self::Pack) -> Self;
    /// The lower bounds.
    fn lo(self) -> Self::Pack;
    /// The upper bounds.
    fn hi(self) -> Self::Pack;
    /// The exponential.
    fn exp(self) -> Self;
    /// The natural logarithm.
    fn ln(self) -> Self;
    /// The sine and the cosine.
    fn sin_cos(self) -> (Self, Self);
    /// A real power, as [`Binary::Pow`](crate::program::Binary::Pow) defines it.
    fn pow(self, exponent: Self) -> Self;
    /// The angle of the point with this ordinate.
    fn atan2(self, abscissa: Self) -> Self;
    /// The inverse cosine.
    fn acos(self) -> Self;
    /// A function that has no method here, such as `tan` or `asinh`.
    fn elementary(self, function: &Elementary) -> Self;
    /// Narrows the operands of such a function to those that can give a member of `y`.
    fn preimage(self, function: &Elementary, y: Self) -> Self;

    /// Reads the lanes from `first`, a multiple of the width.
    #[inline(always)]
    fn load(from: &Lanes, first: usize) -> Self {
        unit!(Self::Pack, Self::new(Pack::load(&from.lo, first), Pack::load(&from.hi, first)))
    }

    /// Writes the lanes from `first`, a multiple of the width.
    #[inline(always)]
    fn store(self, to: &mut Lanes, first: usize) {
        unit!(Self::Pack, {
            self.lo().store(&mut to.lo, first);
            self.hi().store(&mut to.hi, first);
        })
    }

    /// The same interval everywhere.
    #[inline(always)]
    fn splat(x: Interval) -> Self {
        Self::between(x.lo(), x.hi())
    }

    /// The interval from `lo` to `hi` everywhere.
    #[inline(always)]
    fn between(lo: f64, hi: f64) -> Self {
        unit!(Self::Pack, Self::new(Pack::splat(lo), Pack::splat(hi)))
    }

    /// The finite number `x` everywhere.
    #[inline(always)]
    fn number(x: f64) -> Self {
        Self::between(x, x)
    }

    /// Intervals of one finite number each. For any other, some forms give the empty interval.
    #[inline(always)]
    fn point(x: Self::Pack) -> Self {
        Self::new(x, x)
    }

    /// `yes` where the mask is true and `no` elsewhere.
    #[inline(always)]
    fn select(mask: MaskOf<Self>, yes: Self, no: Self) -> Self {
        unit!(
            Self::Pack,
            Self::new(Pack::select(mask, yes.lo(), no.lo()), Pack::select(mask, yes.hi(), no.hi()))
        )
    }

    /// The common part. Ask [`is_empty`](Self::is_empty) before computing with it. A NaN bound of
    /// `other` is ignored.
    #[inline(always)]
    fn intersect(self, other: Self) -> Self {
        unit!(Self::Pack, Self::new(other.lo().max(self.lo()), other.hi().min(self.hi())))
    }

    /// The smallest intervals that hold both.
    #[inline(always)]
    fn hull(self, other: Self) -> Self {
        unit!(Self::Pack, Self::new(other.lo().min(self.lo()), other.hi().max(self.hi())))
    }

    /// Where the bounds are out of order.
    #[inline(always)]
    fn is_empty(self) -> MaskOf<Self> {
        self.hi().lt(self.lo())
    }

    /// Where zero is a member.
    #[inline(always)]
    fn holds_zero(self) -> MaskOf<Self> {
        unit!(Self::Pack, self.lo().le(Pack::splat(0.0)) & self.hi().ge(Pack::splat(0.0)))
    }

    /// Where zero is the only member.
    #[inline(always)]
    fn is_zero(self) -> MaskOf<Self> {
        unit!(Self::Pack, self.lo().ge(Pack::splat(0.0)) & self.hi().le(Pack::splat(0.0)))
    }

    /// The widths, rounded up.
    #[inline(always)]
    fn width(self) -> Self::Pack {
        unit!(Self::Pack, self.hi().sub_up(self.lo()))
    }

    /// The largest magnitudes.
    #[inline(always)]
    fn mag(self) -> Self::Pack {
        unit!(Self::Pack, (-self.lo()).max(self.hi()))
    }

    /// The smallest magnitudes.
    #[inline(always)]
    fn mig(self) -> Self::Pack {
        unit!(Self::Pack, self.lo().max(-self.hi()).max(Pack::splat(0.0)))
    }

    /// The absolute value.
    #[inline(always)]
    fn abs(self) -> Self {
        unit!(Self::Pack, Self::new(self.mig(), self.mag()))
    }

    /// The smaller of two numbers.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        unit!(Self::Pack, Self::new(self.lo().min(other.lo()), self.hi().min(other.hi())))
    }

    /// The larger of two numbers.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        unit!(Self::Pack, Self::new(self.lo().max(other.lo()), self.hi().max(other.hi())))
    }

    /// The product with a `factor` that holds no negative number, at half the cost.
    #[inline(always)]
    fn scale(self, factor: Self) -> Self {
        unit!(Self::Pack, basic::scale(self, factor))
    }

    /// The square.
    #[inline(always)]
    fn sqr(self) -> Self {
        unit!(Self::Pack, {
            let (near, far) = (self.mig(), self.mag());
            Self::new(near.mul_down(near), far.mul_up(far))
        })
    }

    /// A whole power.
    #[inline(always)]
    fn powi(self, n: i64) -> Self {
        unit!(Self::Pack, basic::powi(self, n))
    }

    /// The hull of the members that give a member of `product` when multiplied by one of `other`.
    /// It may be empty.
    #[inline(always)]
    fn factor(self, product: Self, other: Self) -> Self {
        unit!(Self::Pack, basic::factor(self, product, other))
    }

    /// The square root.
    #[inline(always)]
    fn sqrt(self) -> Self {
        unit!(
            Self::Pack,
            Self::new(self.lo().max(Pack::splat(0.0)).sqrt_down(), self.hi().abs().sqrt_up())
        )
    }
}
