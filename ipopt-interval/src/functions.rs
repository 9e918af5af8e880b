//! The usual functions of an interval.

use crate::Interval;
use crate::arithmetic::Arithmetic;
use crate::operation::{Binary, Unary};
use crate::scalar::elementary;

macro_rules! unary_methods {
    ($($(#[$doc:meta])* $name:ident => $op:ident,)*) => {$(
        $(#[$doc])*
        pub fn $name(self) -> Self {
            Unary::$op.range(self)
        }
    )*};
}

impl Interval {
    /// The absolute value.
    #[inline]
    pub fn abs(self) -> Self {
        Self::new(self.mig(), self.mag())
    }

    /// The square. Unlike `x * x`, it is never negative.
    #[inline]
    pub fn sqr(self) -> Self {
        if self.is_empty() { self } else { Arithmetic::sqr(self) }
    }

    /// The reciprocal.
    pub fn recip(self) -> Self {
        Self::ONE / self
    }

    /// A whole power. The zeroth power is 1, also at 0.
    pub fn powi(self, n: i32) -> Self {
        Unary::Powi(n).range(self)
    }

    /// A real power. A negative base counts with whole exponents only, and `0^0` is 1.
    pub fn powf(self, exponent: Self) -> Self {
        elementary::pow(self, exponent)
    }

    /// The smaller of two numbers.
    pub fn min(self, other: Self) -> Self {
        Binary::Min.range(self, other)
    }

    /// The larger of two numbers.
    pub fn max(self, other: Self) -> Self {
        Binary::Max.range(self, other)
    }

    /// The length of the vector with these two components.
    pub fn hypot(self, other: Self) -> Self {
        // The second enclosure takes over where the squares overflow or underflow.
        let (a, b) = (self.abs(), other.abs());
        (a.sqr() + b.sqr()).sqrt().intersect(a.max(b).hull(a + b))
    }

    /// The angle in (−π, π] of the point with this ordinate.
    pub fn atan2(self, abscissa: Self) -> Self {
        elementary::atan2(self, abscissa)
    }

    unary_methods! {
        /// The square root.
        sqrt => Sqrt,
        /// The cube root.
        cbrt => Cbrt,
        /// The exponential.
        exp => Exp,
        /// `exp(x) - 1`, accurate near 0.
        exp_m1 => ExpM1,
        /// The natural logarithm.
        ln => Ln,
        /// `ln(1 + x)`, accurate near 0.
        ln_1p => Ln1p,
        /// The logarithm to base 2.
        log2 => Log2,
        /// The logarithm to base 10.
        log10 => Log10,
        /// The sine.
        sin => Sin,
        /// The cosine.
        cos => Cos,
        /// The tangent.
        tan => Tan,
        /// The inverse sine.
        asin => Asin,
        /// The inverse cosine.
        acos => Acos,
        /// The inverse tangent.
        atan => Atan,
        /// The hyperbolic sine.
        sinh => Sinh,
        /// The hyperbolic cosine.
        cosh => Cosh,
        /// The hyperbolic tangent.
        tanh => Tanh,
        /// The inverse hyperbolic sine.
        asinh => Asinh,
        /// The inverse hyperbolic cosine.
        acosh => Acosh,
        /// The inverse hyperbolic tangent.
        atanh => Atanh,
        /// The largest whole number that is not above.
        floor => Floor,
        /// The smallest whole number that is not below.
        ceil => Ceil,
    }
}
