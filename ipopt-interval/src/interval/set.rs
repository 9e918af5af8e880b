//! An interval as a set of numbers.

use super::Interval;
use crate::simd::Pack;

impl Interval {
    /// No number.
    pub const EMPTY: Self = Self { lo: f64::INFINITY, hi: f64::NEG_INFINITY };
    /// Every real number.
    pub const ENTIRE: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY };
    /// Zero alone.
    pub const ZERO: Self = Self::point(0.0);
    /// One alone.
    pub const ONE: Self = Self::point(1.0);
    /// The two doubles around π.
    pub const PI: Self = Self::new(std::f64::consts::PI, std::f64::consts::PI.next_up());

    /// The real numbers from `lo` to `hi`. It is empty if there are none, or if a bound is NaN.
    #[inline]
    pub const fn new(lo: f64, hi: f64) -> Self {
        if lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY {
            Self { lo, hi }
        } else {
            Self::EMPTY
        }
    }

    /// The number `x` alone. It is empty if `x` is not finite.
    #[inline]
    pub const fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    /// The lower bound, +∞ if the interval is empty.
    #[inline]
    pub const fn lo(self) -> f64 {
        self.lo
    }

    /// The upper bound, −∞ if the interval is empty.
    #[inline]
    pub const fn hi(self) -> f64 {
        self.hi
    }

    /// Whether it holds no number.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    /// Whether it is not empty and both bounds are finite.
    #[inline]
    pub const fn is_bounded(self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    /// Whether it holds exactly one number.
    #[inline]
    pub const fn is_point(self) -> bool {
        self.lo == self.hi
    }

    /// Whether it holds the real number `x`.
    #[inline]
    pub const fn contains(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi && x.is_finite()
    }

    /// Whether `other` holds every number that this does.
    #[inline]
    pub const fn is_subset(self, other: Self) -> bool {
        other.lo <= self.lo && self.hi <= other.hi
    }

    /// A finite member: the midpoint if there is one, 0 for the whole line, and the double of
    /// largest magnitude for a half-line. NaN if the interval is empty.
    #[inline]
    pub const fn mid(self) -> f64 {
        let mid = 0.5 * (self.lo + self.hi);
        if mid.is_finite() {
            mid
        } else if self.lo == f64::NEG_INFINITY && self.hi == f64::INFINITY {
            0.0
        } else {
            (0.5 * self.lo + 0.5 * self.hi).clamp(f64::MIN, f64::MAX)
        }
    }

    /// The distance between the bounds, rounded up. It is 0 if the interval is empty.
    #[inline]
    pub fn width(self) -> f64 {
        if self.is_empty() { 0.0 } else { self.hi.sub_up(self.lo).abs() }
    }

    /// The largest magnitude of a member, 0 if there is none.
    #[inline]
    pub const fn mag(self) -> f64 {
        (-self.lo).max(self.hi).max(0.0)
    }

    /// The smallest magnitude of a member, +∞ if there is none.
    #[inline]
    pub const fn mig(self) -> f64 {
        self.lo.max(-self.hi).max(0.0)
    }

    /// The work of `-self`, which needs no check of the bounds.
    #[inline]
    pub(crate) const fn negated(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }

    /// The numbers that are in both.
    #[inline]
    pub fn intersect(self, other: Self) -> Self {
        Self::new(Pack::max(self.lo, other.lo), Pack::min(self.hi, other.hi))
    }

    /// The smallest interval that holds both.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Self { lo: Pack::min(self.lo, other.lo), hi: Pack::max(self.hi, other.hi) }
    }
}
