//! Doubles side by side, with directed rounding.
//!
//! A [`Pack`] is one register of doubles and a [`Mask`] is one truth value for each. The processor's
//! rounding mode is never changed. AVX-512 names the direction in each instruction. The other forms
//! round to nearest, find the sign of the error exactly, and step to the next double if they must,
//! so all forms give the same bounds.

#[cfg(target_arch = "x86_64")]
pub mod avx2;
#[cfg(target_arch = "x86_64")]
pub mod avx512;
mod compensated;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

#[cfg(target_arch = "x86_64")]
pub use x86::{Job, Vector};

/// How many boxes a sweep handles at once.
pub const LANES: usize = 8;

/// One truth value for each double of a pack.
pub trait Mask: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    /// The same value everywhere.
    fn splat(value: bool) -> Self;
    /// Element `k` is bit `k`. Bits past the width are ignored.
    fn from_bits(bits: u8) -> Self;
    /// Bit `k` is element `k`. Bits past the width are 0.
    fn bits(self) -> u8;

    /// Whether some element is true.
    #[inline(always)]
    fn any(self) -> bool {
        self.bits() != 0
    }

    /// Whether every element is true.
    #[inline(always)]
    fn all(self) -> bool {
        !(!self).any()
    }
}

/// One register of doubles. The operators round to nearest, and comparisons with NaN are false.
pub trait Pack:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// The result of a comparison.
    type Mask: Mask;
    /// How many doubles it holds. It divides [`LANES`].
    const WIDTH: usize;

    /// Runs `work` in a function of its own that may use this form's instructions. Mark the
    /// closure `#[inline(always)]`.
    fn outlined<R>(work: impl FnOnce() -> R) -> R;

    /// Like [`outlined`](Self::outlined), but the compiler may inline the function afterward.
    ///
    /// An instruction can be inlined only into a function that has its features. So without this,
    /// each use of an interval operation is dozens of calls until it reaches such a function, and
    /// compiles many times more slowly.
    fn unit<R>(work: impl FnOnce() -> R) -> R;

    /// The same number everywhere.
    fn splat(x: f64) -> Self;
    /// Reads the lanes from `first`, a multiple of the width.
    fn load(from: &[f64; LANES], first: usize) -> Self;
    /// Writes the lanes from `first`, a multiple of the width.
    fn store(self, to: &mut [f64; LANES], first: usize);

    /// `self < other`.
    fn lt(self, other: Self) -> Self::Mask;
    /// `self <= other`.
    fn le(self, other: Self) -> Self::Mask;
    /// `self == other`.
    fn eq(self, other: Self) -> Self::Mask;
    /// `yes` where the mask is true and `no` elsewhere.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;

    /// The smaller, or `other` if either is NaN.
    fn min(self, other: Self) -> Self;
    /// The larger, or `other` if either is NaN.
    fn max(self, other: Self) -> Self;
    /// The magnitude.
    fn abs(self) -> Self;
    /// The largest whole number that is not above.
    fn floor(self) -> Self;
    /// The square root, rounded to nearest.
    fn sqrt(self) -> Self;
    /// `self * factor + term`, rounded once.
    fn mul_add(self, factor: Self, term: Self) -> Self;

    /// The sum, rounded up.
    fn add_up(self, other: Self) -> Self;
    /// The sum, rounded down.
    fn add_down(self, other: Self) -> Self;
    /// The difference, rounded up.
    fn sub_up(self, other: Self) -> Self;
    /// The difference, rounded down.
    fn sub_down(self, other: Self) -> Self;
    /// The product, rounded up. 0 × ∞ is NaN.
    fn mul_up(self, other: Self) -> Self;
    /// The product, rounded down. 0 × ∞ is NaN.
    fn mul_down(self, other: Self) -> Self;
    /// The quotient, rounded up. The divisor must be +0 or above.
    fn div_up(self, divisor: Self) -> Self;
    /// The quotient, rounded down. The divisor must be +0 or above.
    fn div_down(self, divisor: Self) -> Self;
    /// The square root of +0 or more, rounded up.
    fn sqrt_up(self) -> Self;
    /// The square root of +0 or more, rounded down.
    fn sqrt_down(self) -> Self;

    /// `self > other`.
    #[inline(always)]
    fn gt(self, other: Self) -> Self::Mask {
        other.lt(self)
    }

    /// `self >= other`.
    #[inline(always)]
    fn ge(self, other: Self) -> Self::Mask {
        other.le(self)
    }

    /// The smallest whole number that is not below.
    #[inline(always)]
    fn ceil(self) -> Self {
        -(-self).floor()
    }

    /// Zero in place of NaN.
    #[inline(always)]
    fn nan_to_zero(self) -> Self {
        Self::select(self.eq(self), self, Self::splat(0.0))
    }
}
