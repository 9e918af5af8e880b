//! Where each operation is defined, continuous and smooth.

use super::range::decided;
use crate::arithmetic::{Arithmetic, MaskOf};
use crate::node::{Binary, Unary};
use crate::simd::{Mask, Pack};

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
    fn kinked(smooth: M) -> Self {
        Self::stepped(M::splat(true), smooth)
    }

    /// Defined everywhere.
    #[inline(always)]
    fn stepped(continuous: M, smooth: M) -> Self {
        Self { empty: M::splat(false), defined: M::splat(true), continuous, smooth }
    }

    /// Smooth on an open domain.
    #[inline(always)]
    fn open(empty: M, inside: M) -> Self {
        Self::closed(empty, inside, inside)
    }

    /// Continuous on a closed domain, and smooth in its interior.
    #[inline(always)]
    fn closed(empty: M, inside: M, interior: M) -> Self {
        Self { empty, defined: inside, continuous: inside, smooth: interior }
    }
}

/// The verdict on `y = op(x)`.
#[inline(always)]
pub fn unary<A: Arithmetic>(op: Unary, x: A, y: A) -> Verdict<MaskOf<A>> {
    use Unary::*;
    let (lo, hi) = (x.lo(), x.hi());
    let (zero, one) = (A::Pack::splat(0.0), A::Pack::splat(1.0));
    let constant = y.lo().eq(y.hi());
    match op {
        Powi(..0) => Verdict::open(x.is_zero(), !x.holds_zero()),
        Neg | Sqr | Powi(_) | Exp | ExpM1 | Sin | Cos | Atan | Sinh | Cosh | Tanh | Asinh => {
            Verdict::total()
        }
        Abs | Cbrt => Verdict::kinked(!x.holds_zero()),
        Sqrt => Verdict::closed(hi.lt(zero), lo.ge(zero), lo.gt(zero)),
        Ln | Log2 | Log10 | XLnX => Verdict::open(hi.le(zero), lo.gt(zero)),
        Ln1p => Verdict::open(hi.le(-one), lo.gt(-one)),
        Tan => Verdict::open(Mask::splat(false), y.hi().lt(Pack::splat(f64::INFINITY))),
        Asin | Acos => Verdict::closed(x.mig().gt(one), x.mag().le(one), x.mag().lt(one)),
        Acosh => Verdict::closed(hi.lt(one), lo.ge(one), lo.gt(one)),
        Atanh => Verdict::open(x.mig().ge(one), x.mag().lt(one)),
        Floor => Verdict::stepped(constant, constant & lo.gt(y.lo())),
        Ceil => Verdict::stepped(constant, constant & hi.lt(y.hi())),
        IsNegative | IsNonPositive => Verdict::stepped(constant, !x.holds_zero()),
    }
}

/// The verdict on `op(a, b)`.
#[inline(always)]
pub fn binary<A: Arithmetic>(op: Binary, a: A, b: A) -> Verdict<MaskOf<A>> {
    let zero = A::Pack::splat(0.0);
    match op {
        Binary::Add | Binary::Sub | Binary::Mul => Verdict::total(),
        Binary::Div => Verdict::open(b.is_zero(), !b.holds_zero()),
        Binary::Min | Binary::Max => Verdict::kinked(a.hi().lt(b.lo()) | b.hi().lt(a.lo())),
        Binary::Pow => {
            let (positive, non_negative) = (a.lo().gt(zero), a.lo().ge(zero));
            let holds_whole = b.lo().ceil().le(b.hi());
            let whole = holds_whole & b.lo().eq(b.hi()) & (b.lo().ge(zero) | a.hi().lt(zero));
            let somewhere =
                a.hi().gt(zero) | a.hi().ge(zero) & b.hi().ge(zero) | a.lo().lt(zero) & holds_whole;
            Verdict {
                empty: !somewhere,
                defined: positive | non_negative & b.lo().ge(zero) | whole,
                continuous: positive | non_negative & b.lo().gt(zero) | whole,
                smooth: positive,
            }
        }
        Binary::Atan2 => {
            let defined = !(a.holds_zero() & b.holds_zero());
            let jumps = b.lo().lt(zero) & a.lo().lt(zero) & a.hi().ge(zero);
            Verdict {
                empty: a.is_zero() & b.is_zero(),
                defined,
                continuous: defined & !jumps,
                smooth: b.lo().gt(zero) | !a.holds_zero(),
            }
        }
    }
}

/// The verdict on a selection or a guard. The comparison behind `condition` has its own.
#[inline(always)]
pub fn branch<A: Arithmetic>(condition: A) -> Verdict<MaskOf<A>> {
    let (yes, no) = decided(condition);
    Verdict::stepped(yes | no, yes | no)
}
