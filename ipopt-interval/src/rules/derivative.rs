//! Formulas for first and second derivatives.

use std::f64::consts::{FRAC_2_SQRT_PI, LN_2, LN_10};

use super::range;
use crate::Interval;
use crate::arithmetic::{Arithmetic, MaskOf, basic, unit};
use crate::simd::Pack;

pub const LN_TWO: Interval = Interval::new(LN_2, LN_2.next_up());
pub const LN_TEN: Interval = Interval::new(LN_10.next_down(), LN_10);

/// The part of `x` from 0 up, widened so that it holds a positive number.
#[inline(always)]
pub fn positive_part<A: Arithmetic>(x: A) -> A {
    let zero = Pack::splat(0.0);
    A::new(x.lo().max(zero), Pack::select(x.hi().gt(zero), x.hi(), Pack::splat(f64::MIN_POSITIVE)))
}

/// `k / x` for the positive members of `x`.
#[inline(always)]
pub fn over<A: Arithmetic>(k: f64, x: A) -> A {
    unit!(A::Pack, basic::div_by_positive(A::number(k), positive_part(x)))
}

/// `k / √x` for the positive members of `x`.
#[inline(always)]
pub fn over_root<A: Arithmetic>(k: f64, x: A) -> A {
    unit!(A::Pack, over(k, positive_part(x).sqrt()))
}

/// `1 - x²`, without cancellation near ±1.
#[inline(always)]
pub fn one_minus_square<A: Arithmetic>(x: A) -> A {
    let (one, size) = (A::number(1.0), x.abs());
    unit!(A::Pack, (one - size).scale(one + size).intersect(one - size.sqr()))
}

/// The derivative of `xⁿ`.
#[inline(always)]
pub fn power_slope<A: Arithmetic>(x: A, n: i32) -> A {
    if n == 0 {
        return A::number(0.0);
    }
    let slope = (x.powi(i64::from(n) - 1)).scale(A::number(f64::from(n).abs()));
    if n > 0 { slope } else { -slope }
}

/// The second derivative of `xⁿ`.
#[inline(always)]
pub fn power_curvature<A: Arithmetic>(x: A, n: i32) -> A {
    let n = i64::from(n);
    let count = n * (n - 1);
    if count == 0 {
        return A::number(0.0);
    }
    let near = count as f64;
    let exact = near as i64 == count;
    let count = if exact { A::number(near) } else { A::between(near.next_down(), near.next_up()) };
    (x.powi(n - 2)).scale(count)
}

/// The derivative of the error function, 2/√π · exp(−x²).
#[inline(always)]
pub fn erf_slope<A: Arithmetic>(x: A) -> A {
    (-x.sqr()).exp().scale(A::between(FRAC_2_SQRT_PI.next_down(), FRAC_2_SQRT_PI.next_up()))
}

/// The derivative of `|x|`.
#[inline(always)]
pub fn sign<A: Arithmetic>(x: A) -> A {
    let (zero, one) = (Pack::splat(0.0), A::number(1.0));
    let (above, below) = (x.hi().gt(zero), x.lo().lt(zero));
    A::select(above & !below, one, A::select(below & !above, -one, A::between(-1.0, 1.0)))
}

/// A derivative of a step function: 0 where it is `level`, and from `lo` to `hi` across a jump.
#[inline(always)]
pub fn zero_or<A: Arithmetic>(level: MaskOf<A>, lo: f64, hi: f64) -> A {
    A::select(level, A::number(0.0), A::between(lo, hi))
}

/// A weight that is 1 where `all`, 0 where `none`, and anything between elsewhere.
#[inline(always)]
pub fn share<A: Arithmetic>(all: MaskOf<A>, none: MaskOf<A>) -> A {
    range::truth(all & !none, all | !none)
}
