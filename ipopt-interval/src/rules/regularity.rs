//! Whether an operation is defined, continuous and smooth on its operands.

use crate::simd::Mask;

/// What is proved in each lane. See [`Regularity`](crate::program::Regularity) for the meanings.
#[derive(Clone, Copy)]
pub struct Verdict<M> {
    /// Defined nowhere.
    pub empty: M,
    pub defined: M,
    pub continuous: M,
    pub smooth: M,
}

impl<M: Mask> Verdict<M> {
    /// Smooth everywhere.
    #[inline(always)]
    pub fn total() -> Self {
        Self::kinked(M::splat(true))
    }

    /// Continuous everywhere.
    #[inline(always)]
    pub fn kinked(smooth: M) -> Self {
        Self::stepped(M::splat(true), smooth)
    }

    /// Defined everywhere.
    #[inline(always)]
    pub fn stepped(continuous: M, smooth: M) -> Self {
        Self { empty: M::splat(false), defined: M::splat(true), continuous, smooth }
    }

    /// Smooth on an open domain.
    #[inline(always)]
    pub fn open(empty: M, inside: M) -> Self {
        Self::closed(empty, inside, inside)
    }

    /// Continuous on a closed domain, and smooth in its interior.
    #[inline(always)]
    pub fn closed(empty: M, inside: M, interior: M) -> Self {
        Self { empty, defined: inside, continuous: inside, smooth: interior }
    }
}
