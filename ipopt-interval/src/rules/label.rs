//! Which bounds of its operands give each bound of an operation (Pedamallu et al. 2007, 2008).
//!
//! These only steer splitting, so they compute to nearest and settle ties freely.

use crate::arithmetic::{Arithmetic, MaskOf, unit};
use crate::simd::{Mask, Pack};

/// For the lower and for the upper bound of a result: where it comes from an operand's upper bound.
pub type Label<A> = [MaskOf<A>; 2];

/// The label of an operand that the result rises with where the mask is true, and falls with
/// elsewhere.
#[inline(always)]
pub fn monotone<M: Mask>(rising: M) -> [M; 2] {
    [!rising, rising]
}

#[inline(always)]
pub fn blend<M: Mask>(mask: M, yes: [M; 2], no: [M; 2]) -> [M; 2] {
    [mask & yes[0] | !mask & no[0], mask & yes[1] | !mask & no[1]]
}

#[inline(always)]
pub fn upper_is_larger<A: Arithmetic>(x: A) -> MaskOf<A> {
    x.hi().ge(-x.lo())
}

/// An even function that rises with the magnitude. Across zero, its least value is no bound's, and
/// the rule is to take the lower one.
#[inline(always)]
pub fn even<A: Arithmetic>(x: A) -> Label<A> {
    unit!(A::Pack, [x.hi().le(Pack::splat(0.0)), upper_is_larger(x)])
}

#[inline(always)]
pub fn powi<A: Arithmetic>(x: A, n: i32) -> Label<A> {
    let [lower, upper] = if n % 2 == 0 { even(x) } else { monotone(Mask::splat(true)) };
    if n < 0 { [upper, lower] } else { [lower, upper] }
}

/// The labels of both factors of a product.
#[inline(always)]
pub fn product<A: Arithmetic>(a: A, b: A) -> [Label<A>; 2] {
    unit!(A::Pack, {
        let zero = Pack::splat(0.0);
        let (lo_negative, hi_negative) = (a.lo().lt(zero), a.hi().lt(zero));
        let (with_lo, with_hi) = (
            [Pack::select(lo_negative, b.hi(), b.lo()), Pack::select(lo_negative, b.lo(), b.hi())],
            [Pack::select(hi_negative, b.hi(), b.lo()), Pack::select(hi_negative, b.lo(), b.hi())],
        );
        let least = (a.hi() * with_hi[0]).lt(a.lo() * with_lo[0]);
        let greatest = !(a.hi() * with_hi[1]).lt(a.lo() * with_lo[1]);
        let negative = [
            least & hi_negative | !least & lo_negative,
            greatest & hi_negative | !greatest & lo_negative,
        ];
        [[least, greatest], [negative[0], !negative[1]]]
    })
}

/// The labels of the dividend and the divisor.
#[inline(always)]
pub fn quotient<A: Arithmetic>(a: A, b: A) -> [Label<A>; 2] {
    unit!(A::Pack, {
        let zero = Pack::splat(0.0);
        let dividend = monotone(b.hi().gt(zero));
        let (least, greatest) = (bound(a, dividend[0]), bound(a, dividend[1]));
        [dividend, [least.ge(zero), greatest.lt(zero)]]
    })
}

/// The upper bound of `x` where the mask is true, and the lower one elsewhere.
#[inline(always)]
pub fn bound<A: Arithmetic>(x: A, upper: MaskOf<A>) -> A::Pack {
    Pack::select(upper, x.hi(), x.lo())
}
