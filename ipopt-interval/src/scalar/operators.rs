//! The operators of [`Interval`], which is also the portable [`Arithmetic`].

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::elementary;
use crate::Interval;
use crate::arithmetic::{Arithmetic, Elementary, basic, bisection};

impl Neg for Interval {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self.negated()
    }
}

// An empty operand makes the lower bound of a sum +∞ or NaN, which `new` takes as empty.
impl Add for Interval {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        basic::add(self, other)
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        basic::sub(self, other)
    }
}

impl Mul for Interval {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        let (a, factor) = if other.lo() >= 0.0 {
            (self, other)
        } else if other.hi() <= 0.0 {
            (-self, -other)
        } else if self.lo() >= 0.0 {
            (other, self)
        } else if self.hi() <= 0.0 {
            (-other, -self)
        } else {
            return product_across_zero(self, other);
        };
        a.scale(factor)
    }
}

#[inline(never)]
fn product_across_zero(a: Interval, b: Interval) -> Interval {
    basic::mul(a, b)
}

/// The hull of the quotients: `1 / [0, 1]` is `[1, ∞]`, and division by zero alone is empty.
impl Div for Interval {
    type Output = Self;

    #[inline(never)]
    fn div(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() || other == Self::ZERO {
            return Self::EMPTY;
        }
        basic::div(self, other)
    }
}

macro_rules! assignments {
    ($($trait:ident $method:ident $op:tt,)*) => {$(
        impl $trait for Interval {
            #[inline]
            fn $method(&mut self, other: Self) {
                *self = *self $op other;
            }
        }
    )*};
}

assignments! {
    AddAssign add_assign +,
    SubAssign sub_assign -,
    MulAssign mul_assign *,
    DivAssign div_assign /,
}

impl Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

#[doc(hidden)]
impl Arithmetic for Interval {
    type Pack = f64;

    #[inline]
    fn new(lo: f64, hi: f64) -> Self {
        Self::new(lo, hi)
    }

    #[inline]
    fn lo(self) -> f64 {
        self.lo()
    }

    #[inline]
    fn hi(self) -> f64 {
        self.hi()
    }

    // An exact product takes some twenty instructions here, so inlining these would gain little.
    #[inline(never)]
    fn scale(self, factor: Self) -> Self {
        basic::scale(self, factor)
    }

    #[inline(never)]
    fn powi(self, n: i64) -> Self {
        basic::powi(self, n)
    }

    #[inline(never)]
    fn factor(self, product: Self, other: Self) -> Self {
        basic::factor(self, product, other)
    }

    fn exp(self) -> Self {
        elementary::exp(self)
    }

    fn ln(self) -> Self {
        elementary::ln(self)
    }

    fn sin_cos(self) -> (Self, Self) {
        elementary::sin_cos(self)
    }

    fn pow(self, exponent: Self) -> Self {
        elementary::pow(self, exponent)
    }

    fn atan2(self, abscissa: Self) -> Self {
        elementary::atan2(self, abscissa)
    }

    fn acos(self) -> Self {
        elementary::acos(self)
    }

    fn elementary(self, function: &Elementary) -> Self {
        if self.is_empty() { self } else { (function.range)(self) }
    }

    fn preimage(self, function: &Elementary, y: Self) -> Self {
        bisection::preimage(function.range, self, y)
    }
}
