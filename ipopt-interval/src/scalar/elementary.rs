//! Elementary functions of one interval, from `pxfm`'s values at its ends.
//!
//! `pxfm` states an error of half a unit in the last place for the functions used here. Each value
//! is stepped outward by a whole unit, except where it is known to be exact.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::Interval;
use crate::arithmetic::basic;
use crate::arithmetic::periodic::{self, Arc, Phase};
use crate::node::Unary;

const INF: f64 = f64::INFINITY;
const NON_NEGATIVE: Interval = Interval::new(0.0, INF);
const UNIT: Interval = Interval::new(-1.0, 1.0);
const RIGHT_ANGLES: Interval = Interval::new(-FRAC_PI_2.next_up(), FRAC_PI_2.next_up());

/// The doubles on both sides of a computed value, which may have overflowed.
fn around(y: f64) -> (f64, f64) {
    (y.next_down(), y.next_up())
}

/// Bounds on `op(x)`, or on its limit, for `x` in the closure of the domain.
fn at(op: Unary, x: f64) -> (f64, f64) {
    use Unary::*;
    let y = match op {
        Cbrt => pxfm::f_cbrt(x),
        Exp => pxfm::f_exp(x),
        ExpM1 => pxfm::f_expm1(x),
        Ln => pxfm::f_log(x),
        Ln1p => pxfm::f_log1p(x),
        Log2 => pxfm::f_log2(x),
        Log10 => pxfm::f_log10(x),
        Tan => pxfm::f_tan(x),
        Asin => pxfm::f_asin(x),
        Acos => pxfm::f_acos(x),
        Atan => pxfm::f_atan(x),
        Sinh => pxfm::f_sinh(x),
        Cosh => pxfm::f_cosh(x),
        Tanh => pxfm::f_tanh(x),
        Asinh => pxfm::f_asinh(x),
        Acosh => pxfm::f_acosh(x),
        Atanh => pxfm::f_atanh(x),
        _ => unreachable!("{op:?} is built from other operations"),
    };
    let exact = match op {
        Ln | Acos | Acosh => x == 1.0,
        Cbrt => y.is_finite() && is_power(y, 3, x),
        Log2 => y.abs() < 1024.0 && y == y.floor() && is_power(2.0, y as i64, x),
        Log10 => y.abs() < 23.0 && y == y.floor() && is_power(10.0, y as i64, x),
        _ => x == 0.0,
    };
    if exact { (y, y) } else { around(y) }
}

fn is_power(base: f64, n: i64, x: f64) -> bool {
    x.is_finite() && basic::powi(Interval::point(base), n) == Interval::point(x)
}

/// The range of `op`, which rises on `domain` and has its values in `image`.
fn rising(op: Unary, x: Interval, domain: Interval, image: Interval) -> Interval {
    let x = x.intersect(domain);
    if x.is_empty() {
        return x;
    }
    let start = at(op, x.lo());
    let end = if x.is_point() { start } else { at(op, x.hi()) };
    Interval::new(start.0, end.1).intersect(image)
}

/// The range of a function that `pxfm` computes, other than the sine and cosine.
pub fn range(op: Unary, x: Interval) -> Interval {
    use Unary::*;
    let (all, from_one) = (Interval::ENTIRE, Interval::new(1.0, INF));
    match op {
        _ if x.is_empty() => x,
        Exp => rising(op, x, all, NON_NEGATIVE),
        ExpM1 => rising(op, x, all, Interval::new(-1.0, INF)),
        Ln | Log2 | Log10 if x.hi() <= 0.0 => Interval::EMPTY,
        Ln | Log2 | Log10 => rising(op, x, NON_NEGATIVE, all),
        Ln1p if x.hi() <= -1.0 => Interval::EMPTY,
        Ln1p => rising(op, x, Interval::new(-1.0, INF), all),
        Tan => {
            let arc = Arc::new(x, phase(x.lo()), phase(x.hi()));
            if arc.passes(1.0) || arc.passes(3.0) { all } else { rising(op, x, all, all) }
        }
        Asin => rising(op, x, UNIT, RIGHT_ANGLES),
        Acos if x.hi() < -1.0 || x.lo() > 1.0 => Interval::EMPTY,
        Acos => Interval::new(at(op, x.hi().min(1.0)).0, at(op, x.lo().max(-1.0)).1),
        Atan => rising(op, x, all, RIGHT_ANGLES),
        Cosh => rising(op, x.abs(), all, from_one),
        Tanh => rising(op, x, all, UNIT),
        Acosh => rising(op, x, from_one, NON_NEGATIVE),
        Atanh if x.hi() <= -1.0 || x.lo() >= 1.0 => Interval::EMPTY,
        Atanh => rising(op, x, UNIT, all),
        _ => rising(op, x, all, all),
    }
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
