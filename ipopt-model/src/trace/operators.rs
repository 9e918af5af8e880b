//! The operators, sums and comparisons of `Expr`.

use std::cmp::Ordering;
use std::iter::{Product, Sum};
use std::ops::{self, Neg};

use ipopt_interval::program::{Binary, Unary};

use super::expr::Expr;
use super::facts::Comparison;

impl Neg for Expr {
    type Output = Self;

    #[track_caller]
    fn neg(self) -> Self {
        self.unary(Unary::Neg)
    }
}

impl Neg for &Expr {
    type Output = Expr;

    #[track_caller]
    fn neg(self) -> Expr {
        -*self
    }
}

impl Expr {
    #[track_caller]
    fn remainder(self, divisor: Self) -> Self {
        match self.plain().zip(divisor.plain()) {
            Some((a, b)) => (a % b).into(),
            None => self - divisor * (self / divisor).trunc(),
        }
    }
}

/// An operator for `Expr`, `&Expr` and `f64` on either side, and its assigning form.
macro_rules! operator {
    ($name:ident $method:ident, $assign_name:ident $assign:ident, |$a:ident, $b:ident| $result:expr) => {
        operator!(@pairs $name $method, |$a, $b| $result;
            Expr, Expr; Expr, &Expr; &Expr, Expr; &Expr, &Expr;
            Expr, f64; &Expr, f64; f64, Expr; f64, &Expr);
        operator!(@assign $name $method $assign_name $assign; Expr, &Expr, f64);
    };
    (@pairs $name:ident $method:ident, |$a:ident, $b:ident| $result:expr; $($left:ty, $right:ty);*) => {$(
        impl ops::$name<$right> for $left {
            type Output = Expr;

            #[track_caller]
            fn $method(self, other: $right) -> Expr {
                let ($a, $b) = (Expr::from(self.to_owned()), Expr::from(other.to_owned()));
                $result
            }
        }
    )*};
    (@assign $name:ident $method:ident $assign_name:ident $assign:ident; $($right:ty),*) => {$(
        impl ops::$assign_name<$right> for Expr {
            #[track_caller]
            fn $assign(&mut self, other: $right) {
                *self = ops::$name::$method(*self, other);
            }
        }
    )*};
}

operator!(Add add, AddAssign add_assign, |a, b| a.binary(Binary::Add, b, ops::Add::add));
operator!(Sub sub, SubAssign sub_assign, |a, b| a.binary(Binary::Sub, b, ops::Sub::sub));
operator!(Mul mul, MulAssign mul_assign, |a, b| a.binary(Binary::Mul, b, ops::Mul::mul));
operator!(Div div, DivAssign div_assign, |a, b| a.binary(Binary::Div, b, ops::Div::div));
operator!(Rem rem, RemAssign rem_assign, |a, b| a.remainder(b));

macro_rules! totals {
    ($($item:ty),*) => {$(
        impl<'a> Sum<$item> for Expr {
            fn sum<I: Iterator<Item = $item>>(terms: I) -> Self {
                terms.fold(0.0.into(), ops::Add::add)
            }
        }

        impl<'a> Product<$item> for Expr {
            fn product<I: Iterator<Item = $item>>(factors: I) -> Self {
                factors.fold(1.0.into(), ops::Mul::mul)
            }
        }
    )*};
}

totals!(Expr, &'a Expr);

macro_rules! comparisons {
    ($($left:ty, $right:ty);*) => {$(
        impl PartialEq<$right> for $left {
            comparisons!(@tests $right: eq Equal);
        }

        impl PartialOrd<$right> for $left {
            comparisons!(@tests $right: lt Less le AtMost gt Greater ge AtLeast);

            #[track_caller]
            fn partial_cmp(&self, other: &$right) -> Option<Ordering> {
                if self.lt(other) {
                    Some(Ordering::Less)
                } else if self.gt(other) {
                    Some(Ordering::Greater)
                } else {
                    self.eq(other).then_some(Ordering::Equal)
                }
            }
        }
    )*};
    (@tests $right:ty: $($method:ident $test:ident)*) => {$(
        #[track_caller]
        fn $method(&self, other: &$right) -> bool {
            Expr::from(*self).decide(Comparison::$test, Expr::from(*other))
        }
    )*};
}

// With `f64` on the left as well, rustc could no longer infer `x <= values.sum()` in any program.
comparisons!(Expr, Expr; Expr, f64);
