//! The sine and cosine.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};

use super::{U, bound, inverse_factorials, polynomial};
use crate::simd::Vector;

/// The largest magnitude for which [`phase`] is valid.
pub const LARGEST_ANGLE: f64 = 1_073_741_824.0;
/// With `FRAC_PI_2`, these add up to π/2 to within 6e-50.
const RIGHT_ANGLE_REST: [f64; 2] = [6.123_233_995_736_766e-17, -1.497_384_904_859_169_8e-33];
/// (r − sin r) / r³ in powers of r², up to the term r¹⁷ of the sine.
const SINE: [f64; 8] = inverse_factorials(3, 2, -1.0);
/// (1 − cos r) / r² in powers of r², up to the term r¹⁶ of the cosine.
const COSINE: [f64; 8] = inverse_factorials(2, 2, -1.0);

/// A number k of quarter turns, modulo 4, and bounds on the sine and the cosine of x − kπ/2, for |x|
/// up to [`LARGEST_ANGLE`].
///
/// Write x = kπ/2 + r + ρ with |r| < 0.786. The first step of the reduction is exact, because for
/// k ≠ 0 its terms are multiples of 2⁻⁵³ and its result is below 1. The second step's errors are
/// recovered exactly. So |ρ| ≤ u|r| + 9e-33|k|, and ρ is off by at most 2u²|r| + 3e-48|k|.
///
/// With z = r², the sine is r + t where t = ρ(1 − z/2) − rz·`SINE`(z), and the cosine is 1 + t
/// where t = −rρ − z·`COSINE`(z). The errors in t are:
///
/// | Source | Sine | Cosine |
/// |---|---|---|
/// | roundings of z, rz, t, and t ± slack | 4 u rz/6 | 3 u z/2 |
/// | rounding in the series | 1.6 u rz/6 | 0.32 u z |
/// | terms left out of the series | 0.01 u rz | 0.03 u z |
/// | terms left out of ρ's factor | 0.04 u rz | 0.11 u z |
/// | ρ's own error, roundings in its term, and ρ² | 8u²r + 1e-46 k | the same |
///
/// The slacks are 1.25 u|r|z and 2.25 u z, each plus 64u²|r| + 1e-45|k|. The term 64u²|r| is rounded
/// up, so it also covers underflow. No double is within 2⁻⁶¹ of a multiple of π/2 other than 0, as a
/// test computes. That is far above the slack, so the enclosures have the right signs.
#[inline(always)]
pub fn phase<P: Vector>(x: P) -> (P, [[P; 2]; 2]) {
    let one = P::splat(1.0);
    let k = (x * P::splat(FRAC_2_PI)).round();
    let (r, rest) = reduce(x, k);
    let z = r * r;
    let least = k.abs().mul_add(P::splat(1e-45), r.abs().mul_up(P::splat(64.0 * U * U)));

    let cube = r * z;
    let tail = (-cube).mul_add(polynomial(z, &SINE), rest * z.mul_add(P::splat(-0.5), one));
    let sin = enclose(r, tail, cube.abs().mul_add(P::splat(1.25 * U), least));
    let tail = (-z).mul_add(polynomial(z, &COSINE), -(r * rest));
    let cos = enclose(one, tail, z.mul_add(P::splat(2.25 * U), least));

    ((k * P::splat(0.25)).floor().mul_add(P::splat(-4.0), k), [sin, cos])
}

/// x − kπ/2 as a sum of two doubles.
#[inline(always)]
fn reduce<P: Vector>(x: P, k: P) -> (P, P) {
    let [second, third] = RIGHT_ANGLE_REST;
    let head = k.mul_add(P::splat(-FRAC_PI_2), x);
    let product = k * P::splat(-second);
    let product_error = k.mul_add(P::splat(-second), -product);
    // Knuth's error-free sum.
    let r = head + product;
    let taken = r - head;
    let sum_error = (head - (r - taken)) + (product - taken);
    (r, k.mul_add(P::splat(-third), sum_error + product_error))
}

#[inline(always)]
fn enclose<P: Vector>(head: P, tail: P, slack: P) -> [P; 2] {
    [bound::<P, false>(head, tail, slack), bound::<P, true>(head, tail, slack)]
}
