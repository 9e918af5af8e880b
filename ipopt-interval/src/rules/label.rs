//! Which bounds of its operands give each bound of an operation (Pedamallu et al. 2007, 2008).
//!
//! These only steer splitting, so they compute to nearest and settle ties freely.

use crate::arithmetic::{Arithmetic, MaskOf, unit};
use crate::node::{Binary, Unary};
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
fn blend<M: Mask>(mask: M, yes: [M; 2], no: [M; 2]) -> [M; 2] {
    [mask & yes[0] | !mask & no[0], mask & yes[1] | !mask & no[1]]
}

#[inline(always)]
fn upper_is_larger<A: Arithmetic>(x: A) -> MaskOf<A> {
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

/// The label of `x` in `y = op(x)`. `slope` is read for the sine and cosine only.
#[inline(always)]
pub fn unary<A: Arithmetic>(op: Unary, x: A, y: A, slope: A) -> Label<A> {
    use Unary::*;
    let rising = monotone(Mask::splat(true));
    // At a peak, a trough or a pole, the rule is to take the bound of larger magnitude.
    let larger = [upper_is_larger(x); 2];
    match op {
        Neg | Acos | IsNegative | IsNonPositive => monotone(Mask::splat(false)),
        Abs | Sqr | Cosh => even(x),
        Powi(n) => powi(x, n),
        XLnX => even(x - A::splat(super::range::INVERSE_E)),
        Sin | Cos => blend(slope.holds_zero(), larger, monotone(slope.lo().gt(Pack::splat(0.0)))),
        Tan => blend(y.hi().lt(Pack::splat(f64::INFINITY)), rising, larger),
        _ => rising,
    }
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

/// The labels of `a` and `b` in `op(a, b)`.
#[inline(always)]
pub fn binary<A: Arithmetic>(op: Binary, a: A, b: A) -> [Label<A>; 2] {
    let (zero, one) = (Pack::splat(0.0), Pack::splat(1.0));
    let rising = monotone(Mask::splat(true));
    match op {
        Binary::Sub => [rising, monotone(Mask::splat(false))],
        Binary::Mul => product(a, b),
        Binary::Div => quotient(a, b),
        Binary::Add | Binary::Min | Binary::Max => [rising, rising],
        Binary::Pow => {
            let base = monotone(upper_is_larger(b));
            [base, [bound(a, base[0]).lt(one), bound(a, base[1]).ge(one)]]
        }
        Binary::Atan2 => [monotone(b.hi().gt(zero)), monotone(a.lo().lt(zero))],
    }
}

/// The upper bound of `x` where the mask is true, and the lower one elsewhere.
#[inline(always)]
pub fn bound<A: Arithmetic>(x: A, upper: MaskOf<A>) -> A::Pack {
    Pack::select(upper, x.hi(), x.lo())
}
