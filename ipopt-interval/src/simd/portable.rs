//! One double as a pack, for any processor.

use super::compensated::{Compensated, directed_operations};
use super::{LANES, Mask, Pack};

/// Whether `mul_add` is one instruction. Otherwise it calls the system's `fma`, which is slow, and
/// in some C libraries gives the wrong sign when it underflows.
const FUSED: bool = cfg!(any(target_feature = "fma", target_arch = "aarch64"));
/// Between these magnitudes, no step of Dekker's product overflows or underflows.
const SPLITTABLE: std::ops::Range<f64> = 1e-140..1e140;

impl Mask for bool {
    #[inline]
    fn splat(value: bool) -> Self {
        value
    }

    #[inline]
    fn from_bits(bits: u8) -> Self {
        bits & 1 == 1
    }

    #[inline]
    fn bits(self) -> u8 {
        u8::from(self)
    }
}

/// Two halves of 26 bits that add up to `x` (Veltkamp).
#[inline]
fn split(x: f64) -> (f64, f64) {
    let scaled = x * 134_217_729.0;
    let high = scaled - (scaled - x);
    (high, x - high)
}

/// A fused `level - a * b` keeps its sign even when it underflows, and an exact zero is +0.
#[inline]
fn fused_exceeds(a: f64, b: f64, level: f64) -> bool {
    let slack = (-a).mul_add(b, level);
    slack.is_sign_negative() && !slack.is_nan()
}

/// Dekker's product, for operands that are [`SPLITTABLE`].
#[inline]
fn split_exceeds(a: f64, b: f64, level: f64) -> bool {
    let product = a * b;
    let ((a, a_low), (b, b_low)) = (split(a), split(b));
    let error = (a * b - product) + a * b_low + a_low * b + a_low * b_low;
    error > level - product
}

/// `(m, e)` with `x = m * 2^e`, for a finite `x`.
fn decode(x: f64) -> (i128, i32) {
    let (field, fraction) = ((x.abs().to_bits() >> 52) as i32, x.to_bits() & ((1 << 52) - 1));
    let size = i128::from(fraction) + (i128::from(field != 0) << 52);
    (if x < 0.0 { -size } else { size }, field.max(1) - 1075)
}

/// The comparison in whole numbers, for any operands.
#[inline(never)]
fn whole_exceeds(a: f64, b: f64, level: f64) -> bool {
    if !a.is_finite() || !b.is_finite() {
        return a * b > level;
    } else if !level.is_finite() {
        return level < 0.0;
    }
    let [(a, i), (b, j), (level, k)] = [a, b, level].map(decode);
    // A shift rounds down, which keeps `>` on its right side and `<` on its left.
    let shift = (i + j - k).unsigned_abs().min(i128::BITS - 1);
    if i + j >= k { a * b > level >> shift } else { (-a * b) >> shift < -level }
}

impl Pack for f64 {
    type Mask = bool;
    const WIDTH: usize = 1;

    #[inline(never)]
    fn outlined<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline]
    fn unit<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline]
    fn splat(x: f64) -> Self {
        x
    }

    #[inline]
    fn load(from: &[f64; LANES], first: usize) -> Self {
        from[first % LANES]
    }

    #[inline]
    fn store(self, to: &mut [f64; LANES], first: usize) {
        to[first % LANES] = self;
    }

    #[inline]
    fn lt(self, other: Self) -> bool {
        self < other
    }

    #[inline]
    fn le(self, other: Self) -> bool {
        self <= other
    }

    #[inline]
    fn eq(self, other: Self) -> bool {
        self == other
    }

    #[inline]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }

    #[inline]
    fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    #[inline]
    fn max(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    #[inline]
    fn abs(self) -> Self {
        f64::abs(self)
    }

    #[inline]
    fn floor(self) -> Self {
        f64::floor(self)
    }

    #[inline]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    #[inline]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        f64::mul_add(self, factor, term)
    }

    directed_operations!();
}

impl Compensated for f64 {
    #[inline]
    fn product_exceeds(self, factor: Self, level: Self) -> bool {
        if FUSED {
            fused_exceeds(self, factor, level)
        } else if SPLITTABLE.contains(&self.abs()) & SPLITTABLE.contains(&factor.abs()) {
            split_exceeds(self, factor, level)
        } else if self == 0.0 || factor == 0.0 {
            self * factor > level
        } else {
            whole_exceeds(self, factor, level)
        }
    }

    #[inline]
    fn step_up(self, mask: bool) -> Self {
        let bits = self.to_bits() as i64;
        f64::from_bits(bits.wrapping_add((bits >> 63 | 1) & -i64::from(mask)) as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A build uses either the fused test or the other two, so they meet only here.
    #[test]
    fn the_three_tests_of_a_product_agree() {
        let (max, infinity) = (f64::MAX, f64::INFINITY);
        let sizes = [0.0, 5e-324, 1e-310, 1e-200, 1e-154, 1e-140, 1e-9, 1.0, 9e139, 1e200, max];
        let digits = [1.0, 1.0_f64.next_down(), 1.0_f64.next_up(), 0.7, 1.5, 1.9, infinity];
        let numbers = sizes.iter().flat_map(|size| digits.map(|digits| size * digits));
        let numbers: Vec<_> = numbers.flat_map(|x| [x, -x]).collect();
        for (&a, &b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
            // An exact product of +0 is not above a level of −0, which no caller asks.
            for level in [a * b, (a * b).next_down(), (a * b).next_up() + 0.0] {
                let whole = whole_exceeds(a, b, level);
                assert_eq!(whole, fused_exceeds(a, b, level), "{a:e} {b:e} {level:e}");
                if SPLITTABLE.contains(&a.abs()) && SPLITTABLE.contains(&b.abs()) {
                    assert_eq!(whole, split_exceeds(a, b, level), "{a:e} {b:e} {level:e}");
                }
            }
        }
        assert!(whole_exceeds(1e-200, 1e-200, 0.0) && !whole_exceeds(-1e-200, 1e-200, -0.0));
    }
}
