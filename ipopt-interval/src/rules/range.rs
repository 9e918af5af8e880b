//! Formulas for ranges.

use crate::Interval;
use crate::arithmetic::{Arithmetic, MaskOf};
use crate::simd::Pack;

/// The doubles around 1/e, where `x ln x` is least.
pub const INVERSE_E: Interval = Interval::new(0.367_879_441_171_442_3, 0.367_879_441_171_442_33);

#[inline(always)]
pub fn cube<A: Arithmetic>(x: A) -> A {
    x.powi(3)
}

/// 1 where `certain`, 0 where not `possible`, and both elsewhere.
#[inline(always)]
pub fn truth<A: Arithmetic>(certain: MaskOf<A>, possible: MaskOf<A>) -> A {
    let (zero, one) = (Pack::splat(0.0), Pack::splat(1.0));
    A::new(Pack::select(certain, one, zero), Pack::select(possible, one, zero))
}

/// Where a truth value is certainly 1, and where it is certainly 0.
#[inline(always)]
pub fn decided<A: Arithmetic>(truth: A) -> (MaskOf<A>, MaskOf<A>) {
    (truth.lo().gt(Pack::splat(0.0)), truth.hi().lt(Pack::splat(1.0)))
}

/// The function is convex, so it is greatest at an end. Its limit at 0 is its value at 1.
#[inline(always)]
pub fn x_ln_x<A: Arithmetic>(x: A) -> A {
    let start = A::point(Pack::select(x.lo().gt(Pack::splat(0.0)), x.lo(), Pack::splat(1.0)));
    let end = A::point(x.hi().min(Pack::splat(f64::MAX)));
    let ends = start.ln().scale(start).hull(end.ln().scale(end));
    let misses_least = x.intersect(A::splat(INVERSE_E)).is_empty();
    A::new(Pack::select(misses_least, ends.lo(), Pack::splat(-INVERSE_E.hi())), ends.hi())
}
