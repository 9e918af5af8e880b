//! What a forward sweep proves about a batch of boxes.

use crate::rules::regularity::Verdict;
use crate::simd::Mask;

/// What a forward sweep proved about all the nodes together. Each field has a bit for each lane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Findings {
    /// Some node is defined nowhere on the box. The lane's values are then garbage.
    pub empty: u8,
    /// Every node is defined everywhere on the box.
    pub defined: u8,
    /// Also, the gradient holds every difference quotient within the box.
    pub continuous: u8,
    /// Every node is twice differentiable on an open set around the box.
    pub smooth: u8,
}

impl Findings {
    /// Nothing is amiss in any lane.
    pub const SMOOTH: Self = Self { empty: 0, defined: !0, continuous: !0, smooth: !0 };

    /// What holds for the nodes of both together.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self {
            empty: self.empty | other.empty,
            defined: self.defined & other.defined,
            continuous: self.continuous & other.continuous,
            smooth: self.smooth & other.smooth,
        }
    }

    #[inline(always)]
    pub(super) fn record<M: Mask>(&mut self, verdict: Verdict<M>, first: usize) {
        self.empty |= verdict.empty.bits() << first;
        self.defined &= !((!verdict.defined).bits() << first);
        self.continuous &= !((!verdict.continuous).bits() << first);
        self.smooth &= !((!verdict.smooth).bits() << first);
    }
}
