//! `Expr` as a scalar of `nalgebra`, whose traits are those of `simba` and `approx`.

use approx::{AbsDiffEq, RelativeEq, UlpsEq};
use num_traits::Float;

use super::expr::Expr;
use super::float::{constants, forward};

impl AbsDiffEq for Expr {
    type Epsilon = Self;

    constants!(AbsDiffEq: default_epsilon);

    #[track_caller]
    fn abs_diff_eq(&self, other: &Self, epsilon: Self) -> bool {
        (self - other).abs() <= epsilon
    }
}

impl RelativeEq for Expr {
    constants!(RelativeEq: default_max_relative);

    #[track_caller]
    fn relative_eq(&self, other: &Self, epsilon: Self, relative: Self) -> bool {
        match [*self, *other, epsilon, relative].map(Expr::plain) {
            [Some(a), Some(b), Some(epsilon), Some(relative)] => {
                a.relative_eq(&b, epsilon, relative)
            }
            _ => self.abs_diff_eq(other, epsilon.max(self.abs().max(other.abs()) * relative)),
        }
    }
}

impl UlpsEq for Expr {
    fn default_max_ulps() -> u32 {
        f64::default_max_ulps()
    }

    /// A real number has no last place, so for a variable one counts as `f64::EPSILON` times its size.
    #[track_caller]
    fn ulps_eq(&self, other: &Self, epsilon: Self, ulps: u32) -> bool {
        match [*self, *other, epsilon].map(Expr::plain) {
            [Some(a), Some(b), Some(epsilon)] => a.ulps_eq(&b, epsilon, ulps),
            _ => self.relative_eq(other, epsilon, (f64::EPSILON * f64::from(ulps)).into()),
        }
    }
}

/// Methods that a real number answers with a formula.
macro_rules! formulas {
    ($($name:ident($x:ident $($arg:ident)*) $result:expr;)*) => {$(
        #[track_caller]
        fn $name(self $(, $arg: Self)*) -> Self {
            let $x = self;
            $result
        }
    )*};
}

macro_rules! subsets {
    ($($plain:ty)*) => {$(
        impl SubsetOf<Expr> for $plain {
            fn to_superset(&self) -> Expr {
                f64::from(*self).into()
            }

            #[track_caller]
            fn from_superset_unchecked(element: &Expr) -> Self {
                element.to_plain() as Self
            }

            fn is_in_subset(_: &Expr) -> bool {
                true
            }
        }
    )*};
}

macro_rules! real_field {
    ($($simba:ident)*) => {$(
        const _: () = {
            use $simba::scalar::{ComplexField, Field, RealField, SubsetOf};
            use $simba::simd::{PrimitiveSimdValue, SimdValue};

            subsets!(f32 f64);

            impl SubsetOf<Expr> for Expr {
                fn to_superset(&self) -> Self {
                    *self
                }

                fn from_superset_unchecked(element: &Self) -> Self {
                    *element
                }

                fn is_in_subset(_: &Self) -> bool {
                    true
                }
            }

            #[allow(unsafe_code, reason = "the trait declares two such methods, and ours need no care")]
            impl SimdValue for Expr {
                const LANES: usize = 1;
                type Element = Self;
                type SimdBool = bool;

                fn splat(value: Self) -> Self {
                    value
                }

                fn extract(&self, _: usize) -> Self {
                    *self
                }

                unsafe fn extract_unchecked(&self, _: usize) -> Self {
                    *self
                }

                fn replace(&mut self, _: usize, value: Self) {
                    *self = value;
                }

                unsafe fn replace_unchecked(&mut self, _: usize, value: Self) {
                    *self = value;
                }

                fn select(self, is_chosen: bool, other: Self) -> Self {
                    if is_chosen { self } else { other }
                }
            }

            impl PrimitiveSimdValue for Expr {}

            impl Field for Expr {}

            impl ComplexField for Expr {
                type RealField = Self;

                forward! {
                    abs() sqrt() cbrt() recip() exp() exp2() exp_m1() ln() ln_1p() log2() log10()
                    sin() cos() tan() asin() acos() atan() sinh() cosh() tanh() asinh() acosh()
                    atanh() floor() ceil() round() trunc() fract() signum()
                    log(base) powf(exponent) hypot(other)
                }

                formulas! {
                    real(x) x;
                    conjugate(x) x;
                    imaginary(_x) 0.0.into();
                    modulus(x) x.abs();
                    norm1(x) x.abs();
                    modulus_squared(x) x * x;
                    argument(x) if x >= 0.0 { 0.0.into() } else { Self::pi() };
                    scale(x factor) x * factor;
                    unscale(x factor) x / factor;
                    powc(x exponent) x.powf(exponent);
                    mul_add(x factor term) Float::mul_add(x, factor, term);
                }

                fn from_real(real: Self) -> Self {
                    real
                }

                #[track_caller]
                fn powi(self, n: i32) -> Self {
                    Expr::powi(self, n)
                }

                #[track_caller]
                fn sin_cos(self) -> (Self, Self) {
                    Float::sin_cos(self)
                }

                #[track_caller]
                fn is_finite(&self) -> bool {
                    self.is_real()
                }

                #[track_caller]
                fn try_sqrt(self) -> Option<Self> {
                    if self >= 0.0 { Some(self.sqrt()) } else { None }
                }
            }

            impl RealField for Expr {
                constants!(RealField: pi two_pi frac_pi_2 frac_pi_3 frac_pi_4 frac_pi_6 frac_pi_8);
                constants!(RealField: frac_1_pi frac_2_pi frac_2_sqrt_pi e log2_e log10_e ln_2 ln_10);

                forward!(copysign(sign) atan2(other) min(other) max(other) clamp(least most));

                #[track_caller]
                fn is_sign_positive(&self) -> bool {
                    Float::is_sign_positive(*self)
                }

                #[track_caller]
                fn is_sign_negative(&self) -> bool {
                    Float::is_sign_negative(*self)
                }

                fn min_value() -> Option<Self> {
                    Some(f64::MIN.into())
                }

                fn max_value() -> Option<Self> {
                    Some(f64::MAX.into())
                }
            }
        };
    )*};
}

real_field!(simba simba_older);
