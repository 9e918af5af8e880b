//! `Expr` as a `num_traits::Float`, with the traits that go with it.

use std::num::FpCategory;

use num_traits::{
    Bounded, Float, FloatConst, FromPrimitive, Inv, MulAdd, Num, NumCast, One, Pow, Signed,
    ToPrimitive, Zero,
};

use super::expr::Expr;

/// Methods of a trait that `Expr` has under the same name.
macro_rules! forward {
    ($($name:ident($($arg:ident)*))*) => {$(
        #[track_caller]
        fn $name(self $(, $arg: Self)*) -> Self {
            Expr::$name(self $(, $arg)*)
        }
    )*};
}

/// Constants of a trait, with the values that it gives for `f64`.
macro_rules! constants {
    ($source:path: $($name:ident)*) => {$(
        fn $name() -> Self {
            <f64 as $source>::$name().into()
        }
    )*};
}

#[cfg(feature = "nalgebra")]
pub(super) use {constants, forward};

impl Zero for Expr {
    constants!(Zero: zero);

    #[track_caller]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }
}

impl One for Expr {
    constants!(One: one);
}

impl Bounded for Expr {
    constants!(Bounded: min_value max_value);
}

impl FloatConst for Expr {
    constants!(FloatConst: E FRAC_1_PI FRAC_1_SQRT_2 FRAC_2_PI FRAC_2_SQRT_PI FRAC_PI_2 FRAC_PI_3);
    constants!(FloatConst: FRAC_PI_4 FRAC_PI_6 FRAC_PI_8 LN_10 LN_2 LOG10_E LOG2_E PI SQRT_2 TAU);
    constants!(FloatConst: LOG10_2 LOG2_10);
}

impl Num for Expr {
    type FromStrRadixErr = <f64 as Num>::FromStrRadixErr;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        f64::from_str_radix(text, radix).map(Into::into)
    }
}

macro_rules! conversions {
    ($($to:ident $from:ident $plain:ty),*) => {
        impl ToPrimitive for Expr {$(
            #[track_caller]
            fn $to(&self) -> Option<$plain> {
                self.to_plain().$to()
            }
        )*}

        impl FromPrimitive for Expr {$(
            fn $from(value: $plain) -> Option<Self> {
                f64::$from(value).map(Into::into)
            }
        )*}
    };
}

conversions! {
    to_i32 from_i32 i32, to_i64 from_i64 i64, to_i128 from_i128 i128, to_isize from_isize isize,
    to_u32 from_u32 u32, to_u64 from_u64 u64, to_u128 from_u128 u128, to_usize from_usize usize,
    to_f32 from_f32 f32, to_f64 from_f64 f64
}

impl NumCast for Expr {
    fn from<N: ToPrimitive>(value: N) -> Option<Self> {
        value.to_f64().map(Into::into)
    }
}

impl Signed for Expr {
    #[track_caller]
    fn abs(&self) -> Self {
        Expr::abs(*self)
    }

    #[track_caller]
    fn abs_sub(&self, other: &Self) -> Self {
        Float::abs_sub(*self, *other)
    }

    #[track_caller]
    fn signum(&self) -> Self {
        Expr::signum(*self)
    }

    #[track_caller]
    fn is_positive(&self) -> bool {
        Float::is_sign_positive(*self)
    }

    #[track_caller]
    fn is_negative(&self) -> bool {
        Float::is_sign_negative(*self)
    }
}

impl Inv for Expr {
    type Output = Self;

    #[track_caller]
    fn inv(self) -> Self {
        self.recip()
    }
}

impl MulAdd for Expr {
    type Output = Self;

    #[track_caller]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Float::mul_add(self, factor, term)
    }
}

impl<N: Into<Expr>> Pow<N> for Expr {
    type Output = Self;

    #[track_caller]
    fn pow(self, exponent: N) -> Self {
        self.powf(exponent)
    }
}

impl Float for Expr {
    constants!(Float: nan infinity neg_infinity neg_zero epsilon);
    constants!(Float: min_value min_positive_value max_value);

    forward! {
        abs() sqrt() cbrt() recip() exp() exp2() exp_m1() ln() ln_1p() log2() log10() log(base)
        sin() cos() tan() asin() acos() atan() sinh() cosh() tanh() asinh() acosh() atanh()
        to_degrees() to_radians() floor() ceil() round() trunc() fract() signum() copysign(sign)
        powf(exponent) atan2(other) hypot(other) min(other) max(other) clamp(least most)
    }

    #[track_caller]
    fn powi(self, n: i32) -> Self {
        Expr::powi(self, n)
    }

    #[track_caller]
    fn sin_cos(self) -> (Self, Self) {
        (self.sin(), self.cos())
    }

    #[track_caller]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        match [self, factor, term].map(Expr::plain) {
            [Some(a), Some(b), Some(c)] => a.mul_add(b, c).into(),
            _ => self * factor + term,
        }
    }

    #[track_caller]
    fn abs_sub(self, other: Self) -> Self {
        Expr::clamp(self - other, 0.0, f64::INFINITY)
    }

    #[track_caller]
    fn is_nan(self) -> bool {
        !self.is_real() && self.plain().is_some_and(f64::is_nan)
    }

    #[track_caller]
    fn is_infinite(self) -> bool {
        !self.is_real() && self.plain().is_some_and(f64::is_infinite)
    }

    #[track_caller]
    fn is_finite(self) -> bool {
        self.is_real()
    }

    #[track_caller]
    fn is_normal(self) -> bool {
        self.is_real() && self.abs() >= f64::MIN_POSITIVE
    }

    #[track_caller]
    fn classify(self) -> FpCategory {
        self.to_plain().classify()
    }

    #[track_caller]
    fn is_sign_positive(self) -> bool {
        !Float::is_sign_negative(self)
    }

    /// A zero that depends on a variable has no sign.
    #[track_caller]
    fn is_sign_negative(self) -> bool {
        match self.plain() {
            Some(plain) => plain.is_sign_negative(),
            None => self < 0.0,
        }
    }

    #[track_caller]
    fn integer_decode(self) -> (u64, i16, i8) {
        self.to_plain().integer_decode()
    }
}
