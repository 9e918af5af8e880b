//! The two operations of a branch: the selection of a value, and the guard of a partial operation.

use crate::arithmetic::{Arithmetic, MaskOf};
use crate::rules::inverse::only_where;
use crate::rules::range::{decided, truth};
use crate::rules::regularity::Verdict;
use crate::simd::Pack;

/// An open interval inside the domain of a partial operation, in which a guard keeps its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum GuardRegion {
    /// Above 0.
    Positive,
    /// Above −1.
    AboveMinusOne,
    /// Between −1 and 1.
    Unit,
    /// Above 1.
    AboveOne,
}

impl GuardRegion {
    /// Its name in a fingerprint, which never changes.
    pub(crate) fn stored_name(self) -> &'static str {
        match self {
            Self::Positive => "Positive",
            Self::AboveMinusOne => "AboveMinusOne",
            Self::Unit => "Unit",
            Self::AboveOne => "AboveOne",
        }
    }
}

/// The range of a selection.
#[inline(always)]
pub fn select<A: Arithmetic>(a: A, b: A, condition: A) -> A {
    let (yes, no) = decided(condition);
    A::select(yes, a, A::select(no, b, a.hull(b)))
}

/// Where the branch is not taken, a guard stands for any one number inside the domain. While the
/// branch is undecided, a member of `a` serves if there is one, and then nothing is lost.
///
/// `signed` says that every reader accepts negative numbers too, as a divisor does.
#[inline(always)]
pub fn guard<A: Arithmetic>(region: GuardRegion, signed: bool, a: A, taken: A) -> A {
    let (safe, reaches_inside) = match region {
        GuardRegion::Positive if signed => (1.0, !a.is_zero()),
        GuardRegion::Positive => (1.0, a.hi().gt(Pack::splat(0.0))),
        GuardRegion::AboveMinusOne => (0.0, a.hi().gt(Pack::splat(-1.0))),
        GuardRegion::Unit => (0.0, a.mig().lt(Pack::splat(1.0))),
        GuardRegion::AboveOne => (2.0, a.hi().gt(Pack::splat(1.0))),
    };
    let (safe, (yes, no)) = (A::number(safe), decided(taken));
    A::select(no, safe, A::select(yes | reaches_inside, a, a.hull(safe)))
}

/// The verdict on a selection or a guard. The comparison behind `condition` has its own.
#[inline(always)]
pub fn verdict<A: Arithmetic>(condition: A) -> Verdict<MaskOf<A>> {
    let (yes, no) = decided(condition);
    Verdict::stepped(yes | no, yes | no)
}

/// Narrows the branches and the condition. A branch that cannot give `y` decides for the other.
#[inline(always)]
pub fn narrow_selection<A: Arithmetic>([a, b, condition]: [A; 3], y: A) -> [A; 3] {
    let (yes, no) = decided(condition);
    let (yes, no) = (yes | b.intersect(y).is_empty(), no | a.intersect(y).is_empty());
    [
        a.intersect(only_where(yes, y)),
        b.intersect(only_where(no, y)),
        condition.intersect(truth(yes, !no)),
    ]
}

/// Narrows what a guard passes on, where its branch is certainly taken.
#[inline(always)]
pub fn narrow_guard<A: Arithmetic>(a: A, taken: A, y: A) -> A {
    a.intersect(only_where(decided(taken).0, y))
}
