//! Elementary functions of one interval, from `pxfm`'s values at its ends.
//!
//! `pxfm` states an error of half a unit in the last place for the functions used here. Each value
//! is stepped outward by a whole unit, except where it is known to be exact.

use std::f64::consts::{FRAC_PI_2, PI};

#[cfg(feature = "inari")]
use {super::mpfr, inari::Interval as Inari, rug::Float};

use crate::Interval;
use crate::arithmetic::periodic::{self, Arc, Phase};
use crate::arithmetic::{Elementary, basic};

const INF: f64 = f64::INFINITY;
const ALL: Interval = Interval::ENTIRE;
const FROM_MINUS_ONE: Interval = Interval::new(-1.0, INF);
const FROM_ONE: Interval = Interval::new(1.0, INF);
const NON_NEGATIVE: Interval = Interval::new(0.0, INF);
const UNIT: Interval = Interval::new(-1.0, 1.0);
const RIGHT_ANGLES: Interval = Interval::new(-FRAC_PI_2.next_up(), FRAC_PI_2.next_up());

/// The doubles on both sides of a computed value, which may have overflowed. A NaN bounds nothing,
/// and must not pass for an empty range.
pub fn around(y: f64) -> (f64, f64) {
    if y.is_nan() { (-INF, INF) } else { (y.next_down(), y.next_up()) }
}

/// The range of `f`, which rises on `domain` and has its values in `image`. At an end of the domain
/// `f` gives its limit. `is_exact` tells the arguments and values that have no rounding error.
fn rising(
    x: Interval,
    f: fn(f64) -> f64,
    is_exact: fn(f64, f64) -> bool,
    [domain, image]: [Interval; 2],
) -> Interval {
    let x = x.intersect(domain);
    if x.is_empty() {
        return x;
    }
    let at = |x: f64| {
        let y = f(x);
        if is_exact(x, y) { (y, y) } else { around(y) }
    };
    let start = at(x.lo());
    let end = if x.is_point() { start } else { at(x.hi()) };
    Interval::new(start.0, end.1).intersect(image)
}

fn at_zero(x: f64, _: f64) -> bool {
    x == 0.0
}

fn at_one(x: f64, _: f64) -> bool {
    x == 1.0
}

/// Whether `base^n` is exactly `x`, for a whole `n`.
fn is_power(base: f64, n: f64, x: f64) -> bool {
    let is_whole = n.abs() < 1024.0 && n == n.floor() && base.is_finite() && x.is_finite();
    is_whole && basic::powi(Interval::point(base), n as i64) == Interval::point(x)
}

/// `x`, unless it lies outside the open interval from `lo` to `hi`.
fn meeting(x: Interval, lo: f64, hi: f64) -> Interval {
    if x.hi() <= lo || x.lo() >= hi { Interval::EMPTY } else { x }
}

fn logarithm(x: Interval, f: fn(f64) -> f64, is_exact: fn(f64, f64) -> bool) -> Interval {
    rising(meeting(x, 0.0, INF), f, is_exact, [NON_NEGATIVE, ALL])
}

pub fn exp(x: Interval) -> Interval {
    rising(x, pxfm::f_exp, at_zero, [ALL, NON_NEGATIVE])
}

pub fn ln(x: Interval) -> Interval {
    logarithm(x, pxfm::f_log, at_one)
}

pub fn acos(x: Interval) -> Interval {
    -rising(x, |x| -pxfm::f_acos(x), at_one, [UNIT, ALL])
}

fn tan(x: Interval) -> Interval {
    let arc = Arc::new(x, phase(x.lo()), phase(x.hi()));
    if arc.passes(1.0) || arc.passes(3.0) { ALL } else { rising(x, pxfm::f_tan, at_zero, [ALL; 2]) }
}

/// Each line gives a function's range on `x`, and the same in the reference arithmetic.
macro_rules! functions {
    (|$x:ident| $($name:ident: $range:expr, $reference:expr;)*) => {$(
        pub static $name: Elementary = Elementary {
            range: |$x| $range,
            #[cfg(feature = "inari")]
            reference: |$x| $reference.into(),
        };
    )*};
}
pub(super) use functions;

functions! {
    |x|
    CBRT: rising(x, pxfm::f_cbrt, |x, y| is_power(y, 3.0, x), [ALL; 2]),
        mpfr::monotone(x, Float::cbrt_round);
    EXP_M1: rising(x, pxfm::f_expm1, at_zero, [ALL, FROM_MINUS_ONE]),
        mpfr::monotone(x, Float::exp_m1_round);
    LN_1P: rising(meeting(x, -1.0, INF), pxfm::f_log1p, at_zero, [FROM_MINUS_ONE, ALL]),
        mpfr::monotone(x.intersect(FROM_MINUS_ONE), Float::ln_1p_round);
    LOG2: logarithm(x, pxfm::f_log2, |x, y| is_power(2.0, y, x)), Inari::from(x).log2();
    LOG10: logarithm(x, pxfm::f_log10, |x, y| is_power(10.0, y, x)), Inari::from(x).log10();
    TAN: tan(x), Inari::from(x).tan();
    ASIN: rising(x, pxfm::f_asin, at_zero, [UNIT, RIGHT_ANGLES]), Inari::from(x).asin();
    ATAN: rising(x, pxfm::f_atan, at_zero, [ALL, RIGHT_ANGLES]), Inari::from(x).atan();
    SINH: rising(x, pxfm::f_sinh, at_zero, [ALL; 2]), Inari::from(x).sinh();
    COSH: rising(x.abs(), pxfm::f_cosh, at_zero, [ALL, FROM_ONE]), Inari::from(x).cosh();
    TANH: rising(x, pxfm::f_tanh, at_zero, [ALL, UNIT]), Inari::from(x).tanh();
    ASINH: rising(x, pxfm::f_asinh, at_zero, [ALL; 2]), Inari::from(x).asinh();
    ACOSH: rising(x, pxfm::f_acosh, at_one, [FROM_ONE, NON_NEGATIVE]), Inari::from(x).acosh();
    ATANH: rising(meeting(x, -1.0, 1.0), pxfm::f_atanh, at_zero, [UNIT, ALL]),
        Inari::from(x).atanh();
}

/// The sine and cosine of `x`, or of 0 if `x` is not finite.
fn phase(x: f64) -> Phase<Interval> {
    if x == 0.0 || !x.is_finite() {
        return Phase { sin: Interval::ZERO, cos: Interval::ONE };
    }
    let (sin, cos) = pxfm::f_sincos(x);
    let enclose = |y: f64| Interval::new(y.next_down(), y.next_up());
    Phase { sin: enclose(sin), cos: enclose(cos) }
}

pub fn sin_cos(x: Interval) -> (Interval, Interval) {
    if x.is_empty() {
        return (x, x);
    }
    if x.hi() - x.lo() > 2.0 * PI {
        return (UNIT, UNIT);
    }
    let start = phase(x.lo());
    periodic::sin_cos(x, start, if x.is_point() { start } else { phase(x.hi()) })
}

/// Bounds on `x^y`, or on its limit, for `x >= 0`.
fn power_at(x: f64, y: f64) -> (f64, f64) {
    if x == 1.0 || y == 0.0 {
        (1.0, 1.0)
    } else if x == 0.0 || x == INF || y.is_infinite() {
        if (x > 1.0) == (y > 0.0) { (f64::MAX, INF) } else { (0.0, 0.0) }
    } else {
        // This is the one function for which `pxfm` states no error, so it gets a second step.
        let (lo, hi) = around(pxfm::f_pow(x, y));
        let (lo, hi) = (lo.next_down(), hi.next_up());
        // Repeated multiplication finds the powers that are exact.
        let whole = y == y.floor() && y.abs() <= 64.0;
        let product = if whole { Interval::point(x).powi(y as i32) } else { NON_NEGATIVE };
        (lo.max(product.lo()), hi.min(product.hi()))
    }
}

/// `x^y` for `x` within [0, ∞). It is monotone in each operand, so the corners bound it.
fn power_of_non_negative(x: Interval, y: Interval) -> Interval {
    let y = if x.hi() == 0.0 { y.intersect(NON_NEGATIVE) } else { y };
    if x.is_empty() || y.is_empty() {
        return Interval::EMPTY;
    }
    let (mut lo, mut hi) = (INF, 0.0_f64);
    for &base in &[x.lo(), x.hi()][..if x.is_point() { 1 } else { 2 }] {
        for &exponent in &[y.lo(), y.hi()][..if y.is_point() { 1 } else { 2 }] {
            let corner = power_at(base, exponent);
            (lo, hi) = (lo.min(corner.0), hi.max(corner.1));
        }
    }
    Interval::new(lo, hi)
}

pub fn pow(x: Interval, y: Interval) -> Interval {
    let right = power_of_non_negative(x.intersect(NON_NEGATIVE), y);
    if x.lo() >= 0.0 {
        return right;
    }
    let whole = Interval::new(y.lo().ceil(), y.hi().floor());
    let size = power_of_non_negative((-x).intersect(NON_NEGATIVE), whole);
    right.hull(if !whole.is_point() {
        size.hull(-size)
    } else if whole.lo() % 2.0 == 0.0 {
        size
    } else {
        -size
    })
}

/// The angles of the points with `y` within [0, ∞). Off the origin the extremes are at corners.
fn upper_angles(y: Interval, x: Interval) -> Interval {
    let mut angles = Interval::EMPTY;
    if y.is_empty() {
        return angles;
    }
    for (y, x) in [(y.lo(), x.lo()), (y.lo(), x.hi()), (y.hi(), x.lo()), (y.hi(), x.hi())] {
        angles = angles.hull(match (y == 0.0, x) {
            (true, 0.0) => Interval::EMPTY,
            (true, _) if x > 0.0 => Interval::ZERO,
            (true, _) => Interval::PI,
            (false, _) => {
                let (lo, hi) = around(pxfm::f_atan2(y, x));
                Interval::new(lo.max(0.0), hi)
            }
        });
    }
    angles
}

pub fn atan2(y: Interval, x: Interval) -> Interval {
    if x.is_empty() {
        return x;
    }
    let upper = upper_angles(y.intersect(NON_NEGATIVE), x);
    if y.lo() < 0.0 { upper.hull(-upper_angles((-y).intersect(NON_NEGATIVE), x)) } else { upper }
}
