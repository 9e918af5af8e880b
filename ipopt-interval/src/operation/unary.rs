//! The table of the functions of one number.
//!
//! | Line of an entry | Holds |
//! |---|---|
//! | `names` | Its name, its name in a fingerprint, and its spelling in Rust, Minibex and `.nl` |
//! | `is` | Its domain, its kinks and jumps, where it rises, and where it is convex |
//! | `in_f64` | Rust's value at the double `v`. It is left out where the system's `libm` decides |
//! | `range` | Its values `y` on the interval `x` |
//! | `slope`, `curvature` | Its first derivative `d`, and its second |
//! | `preimage` | An interval that holds every member of `x` whose value is in `y` |
//!
//! Stored checkpoints depend on the names in a fingerprint, so those never change.

use super::properties::{Bend::*, Breaks::*, DefinedOn::*, InNl::*, InRust::*, Shape::*, *};
use super::table::unary_operations;
use crate::Interval;
use crate::arithmetic::Arithmetic;
use crate::rules::derivative::{self, LN_TEN, LN_TWO, one_minus_square, over, over_root, zero_or};
use crate::rules::inverse::{self, unless, with_magnitude};
use crate::rules::range::{self, cube, truth};
use crate::scalar::elementary::*;
use crate::scalar::gamma::LEAST_AT;
use crate::scalar::special::*;
use crate::simd::Pack;

const INF: f64 = f64::INFINITY;

unary_operations! {
    |x, y, d, v|
    /// `-x`.
    Neg {
        names: "neg", "Neg", Syntax, [], Code(16);
        is: Reals, Smooth, Falling, Varying;
        in_f64: -v;
        range: -x;
        slope: A::number(-1.0);
        curvature: A::number(0.0);
        preimage: -y;
    }
    /// `|x|`.
    Abs {
        names: "abs", "Abs", Method, ["abs"], Code(15);
        is: Reals, KinkAtZero, Even, Convex;
        in_f64: v.abs();
        range: x.abs();
        slope: derivative::sign(x);
        curvature: A::select(x.holds_zero(), A::between(0.0, INF), A::number(0.0));
        preimage: with_magnitude(x, y);
    }
    /// `x²`.
    Sqr {
        names: "sqr", "Sqr", Syntax, ["sqr"], Code(77);
        is: Reals, Smooth, Even, Convex;
        in_f64: v * v;
        range: x.sqr();
        slope: x + x;
        curvature: A::number(2.0);
        preimage: with_magnitude(x, y.sqrt());
    }
    /// A whole power. The zeroth power is 1 everywhere.
    Powi(n: i32) {
        names: "powi", "Powi", Syntax, [], NoCode;
        is: if n < 0 { NonZero } else { Reals }, Smooth, Power(n), Varying;
        in_f64: v.powi(n);
        range: x.powi(n.into());
        slope: derivative::power_slope(x, n);
        curvature: derivative::power_curvature(x, n);
        preimage: inverse::power(x, y, n);
    }
    /// The square root.
    Sqrt {
        names: "sqrt", "Sqrt", Method, ["sqrt"], Code(39);
        is: NonNegative, Smooth, Rising, Concave;
        in_f64: v.sqrt();
        range: x.sqrt();
        slope: over(0.5, y);
        curvature: A::number(-2.0) * cube(d);
        preimage: y.sqr();
    }
    /// The cube root.
    Cbrt {
        names: "cbrt", "Cbrt", Method, [], NoCode;
        is: Reals, KinkAtZero, Rising, Varying;
        range: x.elementary(&CBRT);
        slope: over(1.0, y.sqr().scale(A::number(3.0)));
        curvature: A::number(-2.0) / y * d.sqr();
        preimage: cube(y);
    }
    /// The exponential.
    Exp {
        names: "exp", "Exp", Method, ["exp"], Code(44);
        is: Reals, Smooth, Rising, Convex;
        range: x.exp();
        slope: y;
        curvature: y;
        preimage: unless(y.hi().le(Pack::splat(0.0)), y.ln());
    }
    /// `exp(x) - 1`.
    ExpM1 {
        names: "exp_m1", "ExpM1", Method, [], NoCode;
        is: Reals, Smooth, Rising, Convex;
        range: x.elementary(&EXP_M1);
        slope: x.exp();
        curvature: d;
        preimage: y.elementary(&LN_1P);
    }
    /// The natural logarithm.
    Ln {
        names: "ln", "Ln", Method, ["ln"], Code(43);
        is: Positive, Smooth, Rising, Concave;
        range: x.ln();
        slope: over(1.0, x);
        curvature: -d.sqr();
        preimage: y.exp();
    }
    /// `ln(1 + x)`.
    Ln1p {
        names: "ln_1p", "Ln1p", Method, [], NoCode;
        is: AboveMinusOne, Smooth, Rising, Concave;
        range: x.elementary(&LN_1P);
        slope: over(1.0, x + A::number(1.0));
        curvature: -d.sqr();
        preimage: y.elementary(&EXP_M1);
    }
    /// The logarithm to base 2.
    Log2 {
        names: "log2", "Log2", Method, [], NoCode;
        is: Positive, Smooth, Rising, Concave;
        range: x.elementary(&LOG2);
        slope: over(1.0, x.scale(A::splat(LN_TWO)));
        curvature: A::splat(-LN_TWO) * d.sqr();
        preimage: y.scale(A::splat(LN_TWO)).exp();
    }
    /// The logarithm to base 10.
    Log10 {
        names: "log10", "Log10", Method, [], Code(42);
        is: Positive, Smooth, Rising, Concave;
        range: x.elementary(&LOG10);
        slope: over(1.0, x.scale(A::splat(LN_TEN)));
        curvature: A::splat(-LN_TEN) * d.sqr();
        preimage: y.scale(A::splat(LN_TEN)).exp();
    }
    /// `x * ln(x)`, undefined at 0 as the product is.
    XLnX {
        names: "xlnx", "XLnX", Syntax, [], NoCode;
        is: Positive, Smooth, Valley(range::INVERSE_E), Convex;
        range: range::x_ln_x(x);
        slope: x.ln() + A::number(1.0);
        curvature: over(1.0, x);
        preimage: inverse::x_ln_x(x, y);
    }
    /// The sine.
    Sin {
        names: "sin", "Sin", Method, ["sin"], Code(41);
        is: Reals, Smooth, Wave, Varying;
        range: x.sin_cos().0;
        slope: x.sin_cos().1;
        curvature: -y;
        preimage: inverse::wave(x, y, inverse::RIGHT_ANGLE);
    }
    /// The cosine.
    Cos {
        names: "cos", "Cos", Method, ["cos"], Code(46);
        is: Reals, Smooth, Wave, Varying;
        range: x.sin_cos().1;
        slope: -x.sin_cos().0;
        curvature: -y;
        preimage: inverse::wave(x, y, Interval::ZERO);
    }
    /// The tangent.
    Tan {
        names: "tan", "Tan", Method, ["tan"], Code(38);
        is: CosineNonZero, Smooth, Branches, Varying;
        range: x.elementary(&TAN);
        slope: y.sqr() + A::number(1.0);
        curvature: (y + y) * d;
        preimage: inverse::tan(x, y);
    }
    /// The inverse sine.
    Asin {
        names: "asin", "Asin", Method, ["asin", "arcsin"], Code(51);
        is: ClosedUnit, Smooth, Rising, Varying;
        range: x.elementary(&ASIN);
        slope: over_root(1.0, one_minus_square(x));
        curvature: x * cube(d);
        preimage: y.sin_cos().0;
    }
    /// The inverse cosine.
    Acos {
        names: "acos", "Acos", Method, ["acos", "arccos"], Code(53);
        is: ClosedUnit, Smooth, Falling, Varying;
        range: x.acos();
        slope: over_root(-1.0, one_minus_square(x));
        curvature: x * cube(d);
        preimage: y.sin_cos().1;
    }
    /// The inverse tangent.
    Atan {
        names: "atan", "Atan", Method, ["atan", "arctan"], Code(49);
        is: Reals, Smooth, Rising, Varying;
        range: x.elementary(&ATAN);
        slope: over(1.0, x.sqr() + A::number(1.0));
        curvature: -(x + x) * d.sqr();
        preimage: inverse::atan(y);
    }
    /// The hyperbolic sine.
    Sinh {
        names: "sinh", "Sinh", Method, ["sinh"], Code(40);
        is: Reals, Smooth, Rising, Varying;
        range: x.elementary(&SINH);
        slope: x.elementary(&COSH);
        curvature: y;
        preimage: y.elementary(&ASINH);
    }
    /// The hyperbolic cosine.
    Cosh {
        names: "cosh", "Cosh", Method, ["cosh"], Code(45);
        is: Reals, Smooth, Even, Convex;
        range: x.elementary(&COSH);
        slope: x.elementary(&SINH);
        curvature: y;
        preimage: with_magnitude(x, y.elementary(&ACOSH));
    }
    /// The hyperbolic tangent.
    Tanh {
        names: "tanh", "Tanh", Method, ["tanh"], Code(37);
        is: Reals, Smooth, Rising, Varying;
        range: x.elementary(&TANH);
        slope: over(1.0, x.elementary(&COSH).sqr());
        curvature: -(y + y) * d;
        preimage: y.elementary(&ATANH);
    }
    /// The inverse hyperbolic sine.
    Asinh {
        names: "asinh", "Asinh", Method, ["asinh", "arcsinh"], Code(50);
        is: Reals, Smooth, Rising, Varying;
        range: x.elementary(&ASINH);
        slope: over_root(1.0, x.sqr() + A::number(1.0));
        curvature: -x * cube(d);
        preimage: y.elementary(&SINH);
    }
    /// The inverse hyperbolic cosine.
    Acosh {
        names: "acosh", "Acosh", Method, ["acosh", "arccosh"], Code(52);
        is: FromOne, Smooth, Rising, Concave;
        range: x.elementary(&ACOSH);
        slope: over_root(1.0, -one_minus_square(x.max(A::number(1.0))));
        curvature: -x * cube(d);
        preimage: y.elementary(&COSH);
    }
    /// The inverse hyperbolic tangent.
    Atanh {
        names: "atanh", "Atanh", Method, ["atanh", "arctanh"], Code(47);
        is: OpenUnit, Smooth, Rising, Varying;
        range: x.elementary(&ATANH);
        slope: over(1.0, one_minus_square(x));
        curvature: (x + x) * d.sqr();
        preimage: y.elementary(&TANH);
    }
    /// The largest whole number that is not above.
    Floor {
        names: "floor", "Floor", Method, ["floor"], Code(13);
        is: Reals, StepsAtWholes, Rising, Varying;
        in_f64: v.floor();
        range: A::new(x.lo().floor(), x.hi().floor());
        slope: zero_or(y.lo().eq(y.hi()), 0.0, INF);
        curvature: zero_or(d.is_zero(), -INF, INF);
        preimage: inverse::rounded(y, 0.0, 1.0);
    }
    /// The smallest whole number that is not below.
    Ceil {
        names: "ceil", "Ceil", Method, ["ceil"], Code(14);
        is: Reals, StepsAtWholes, Rising, Varying;
        in_f64: v.ceil();
        range: A::new(x.lo().ceil(), x.hi().ceil());
        slope: zero_or(y.lo().eq(y.hi()), 0.0, INF);
        curvature: zero_or(d.is_zero(), -INF, INF);
        preimage: inverse::rounded(y, 1.0, 0.0);
    }
    /// 1 where `x < 0`, else 0.
    IsNegative {
        names: "is_negative", "IsNegative", Syntax, [], NoCode;
        is: Reals, StepAtZero, Falling, Varying;
        in_f64: f64::from(v < 0.0);
        range: truth(x.hi().lt(Pack::splat(0.0)), x.lo().lt(Pack::splat(0.0)));
        slope: zero_or(y.lo().eq(y.hi()), -INF, 0.0);
        curvature: zero_or(d.is_zero(), -INF, INF);
        preimage: inverse::below_zero(y);
    }
    /// 1 where `x <= 0`, else 0.
    IsNonPositive {
        names: "is_non_positive", "IsNonPositive", Syntax, [], NoCode;
        is: Reals, StepAtZero, Falling, Varying;
        in_f64: f64::from(v <= 0.0);
        range: truth(x.hi().le(Pack::splat(0.0)), x.lo().le(Pack::splat(0.0)));
        slope: zero_or(y.lo().eq(y.hi()), -INF, 0.0);
        curvature: zero_or(d.is_zero(), -INF, INF);
        preimage: inverse::below_zero(y);
    }
    /// The error function: 2/√π times the integral of `exp(-t²)` from 0 to `x`.
    Erf {
        names: "erf", "Erf", Special, [], Imported("gsl_sf_erf");
        is: Reals, Smooth, Rising, Varying;
        in_f64: pxfm::f_erf(v);
        range: x.elementary(&ERF);
        slope: derivative::erf_slope(x);
        curvature: -(x + x) * d;
        preimage: x.preimage(&ERF, y);
    }
    /// The complementary error function `1 - erf(x)`, which keeps its digits for large `x`.
    Erfc {
        names: "erfc", "Erfc", Special, [], Imported("gsl_sf_erfc");
        is: Reals, Smooth, Falling, Varying;
        in_f64: pxfm::f_erfc(v);
        range: x.elementary(&ERFC);
        slope: -derivative::erf_slope(x);
        curvature: -(x + x) * d;
        preimage: x.preimage(&ERFC, y);
    }
    /// `ln |Γ(x)|`, which is finite far beyond where `gamma` overflows. It is undefined at 0 and at
    /// the negative whole numbers.
    LnGamma {
        names: "ln_gamma", "LnGamma", Special, [], Imported("gsl_sf_lngamma");
        is: OffGammaPoles, Smooth, Valley(Interval::point(LEAST_AT)), ConvexAboveZero;
        in_f64: ln_gamma(v);
        range: x.elementary(&LN_GAMMA);
        slope: x.elementary(&DIGAMMA);
        curvature: x.elementary(&TRIGAMMA);
        preimage: x.preimage(&LN_GAMMA, y);
    }
    /// The gamma function Γ, for which Γ(n + 1) = n!. It is undefined at 0 and at the negative whole
    /// numbers, and exceeds every double from 171.63 on.
    Gamma {
        names: "gamma", "Gamma", Special, [], Imported("gsl_sf_gamma");
        is: OffGammaPoles, Smooth, Valley(Interval::point(LEAST_AT)), ConvexAboveZero;
        in_f64: pxfm::f_tgamma(v);
        range: x.elementary(&GAMMA);
        slope: y * x.elementary(&DIGAMMA);
        curvature: y * (x.elementary(&DIGAMMA).sqr() + x.elementary(&TRIGAMMA));
        preimage: x.preimage(&GAMMA, y);
    }
}
