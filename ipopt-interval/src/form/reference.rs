//! The IEEE 1788 arithmetic of `inari`, as a cross-check on the other forms.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::Interval;
use crate::arithmetic::{Arithmetic, Elementary, basic, bisection};

impl From<Interval> for inari::Interval {
    fn from(x: Interval) -> Self {
        Reference::new(x.lo(), x.hi()).0
    }
}

impl From<inari::Interval> for Interval {
    fn from(x: inari::Interval) -> Self {
        Self::new(x.inf(), x.sup())
    }
}

/// One interval, with every operation done by `inari`.
#[derive(Clone, Copy)]
pub struct Reference(inari::Interval);

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Reference {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Reference {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Arithmetic for Reference {
    type Pack = f64;

    #[inline]
    fn new(lo: f64, hi: f64) -> Self {
        Self((lo, hi).try_into().unwrap_or(inari::Interval::EMPTY))
    }

    #[inline]
    fn lo(self) -> f64 {
        self.0.inf()
    }

    #[inline]
    fn hi(self) -> f64 {
        self.0.sup()
    }

    #[inline]
    fn scale(self, factor: Self) -> Self {
        self * factor
    }

    #[inline]
    fn sqr(self) -> Self {
        Self(self.0.sqr())
    }

    fn powi(self, n: i64) -> Self {
        i32::try_from(n).map_or_else(|_| basic::powi(self, n), |n| Self(self.0.powi(n)))
    }

    fn factor(self, product: Self, other: Self) -> Self {
        let [left, right] = other.0.mul_rev_to_pair(product.0).map(|x| x.intersection(self.0));
        Self(left.convex_hull(right))
    }

    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    fn exp(self) -> Self {
        Self(self.0.exp())
    }

    fn ln(self) -> Self {
        Self(self.0.ln())
    }

    fn sin_cos(self) -> (Self, Self) {
        (Self(self.0.sin()), Self(self.0.cos()))
    }

    /// The standard's power leaves out `0^0` and negative bases, so they are added here.
    fn pow(self, exponent: Self) -> Self {
        let mut power = self.0.pow(exponent.0);
        if self.0.contains(0.0) && exponent.0.contains(0.0) {
            power = power.convex_hull(Self::number(1.0).0);
        }
        let whole = Self::new(exponent.lo().ceil(), exponent.hi().floor()).0;
        let size = (-self.0).pow(whole);
        if self.lo() < 0.0 && (!whole.is_singleton() || whole.inf() % 2.0 == 0.0) {
            power = power.convex_hull(size);
        }
        if self.lo() < 0.0 && (!whole.is_singleton() || whole.inf() % 2.0 != 0.0) {
            power = power.convex_hull(-size);
        }
        Self(power)
    }

    fn atan2(self, abscissa: Self) -> Self {
        Self(self.0.atan2(abscissa.0))
    }

    fn acos(self) -> Self {
        Self(self.0.acos())
    }

    fn elementary(self, function: &Elementary) -> Self {
        if self.0.is_empty() { self } else { Self((function.reference)(self.0.into()).into()) }
    }

    fn preimage(self, function: &Elementary, y: Self) -> Self {
        Self(bisection::preimage(function.reference, self.0.into(), y.0.into()).into())
    }
}
