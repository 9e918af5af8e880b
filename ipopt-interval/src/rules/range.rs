//! The range of each operation.

use crate::Interval;
use crate::arithmetic::{Arithmetic, MaskOf};
use crate::node::{Binary, Domain, Unary};
use crate::simd::Pack;

/// The doubles around 1/e, where `x ln x` is least.
pub const INVERSE_E: Interval = Interval::new(0.367_879_441_171_442_3, 0.367_879_441_171_442_33);

#[inline(always)]
pub fn unary<A: Arithmetic>(op: Unary, x: A) -> A {
    let zero = Pack::splat(0.0);
    match op {
        Unary::Neg => -x,
        Unary::Abs => x.abs(),
        Unary::Sqr => x.sqr(),
        Unary::Powi(n) => x.powi(n.into()),
        Unary::Sqrt => x.sqrt(),
        Unary::Exp => x.exp(),
        Unary::Ln => x.ln(),
        Unary::XLnX => x_ln_x(x),
        Unary::Sin => x.sin_cos().0,
        Unary::Cos => x.sin_cos().1,
        Unary::Floor => A::new(x.lo().floor(), x.hi().floor()),
        Unary::Ceil => A::new(x.lo().ceil(), x.hi().ceil()),
        Unary::IsNegative => truth(x.hi().lt(zero), x.lo().lt(zero)),
        Unary::IsNonPositive => truth(x.hi().le(zero), x.lo().le(zero)),
        _ => x.elementary(op),
    }
}

#[inline(always)]
pub fn binary<A: Arithmetic>(op: Binary, a: A, b: A) -> A {
    match op {
        Binary::Add => a + b,
        Binary::Sub => a - b,
        Binary::Mul => a * b,
        Binary::Div => a / b,
        Binary::Pow => a.pow(b),
        Binary::Min => a.min(b),
        Binary::Max => a.max(b),
        Binary::Atan2 => a.atan2(b),
    }
}

/// 1 where `certain`, 0 where not `possible`, and both elsewhere.
#[inline(always)]
pub fn truth<A: Arithmetic>(certain: MaskOf<A>, possible: MaskOf<A>) -> A {
    let (zero, one) = (Pack::splat(0.0), Pack::splat(1.0));
    A::new(Pack::select(certain, one, zero), Pack::select(possible, one, zero))
}

/// Where a truth value is certainly 1, and where it is certainly 0.
#[inline(always)]
pub fn decided<A: Arithmetic>(truth: A) -> (MaskOf<A>, MaskOf<A>) {
    (truth.lo().gt(Pack::splat(0.0)), truth.hi().lt(Pack::splat(1.0)))
}

/// The function is convex, so it is greatest at an end. Its limit at 0 is its value at 1.
#[inline(always)]
fn x_ln_x<A: Arithmetic>(x: A) -> A {
    let start = A::point(Pack::select(x.lo().gt(Pack::splat(0.0)), x.lo(), Pack::splat(1.0)));
    let end = A::point(x.hi().min(Pack::splat(f64::MAX)));
    let ends = start.ln().scale(start).hull(end.ln().scale(end));
    let misses_least = x.intersect(A::splat(INVERSE_E)).is_empty();
    A::new(Pack::select(misses_least, ends.lo(), Pack::splat(-INVERSE_E.hi())), ends.hi())
}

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
pub fn guard<A: Arithmetic>(domain: Domain, signed: bool, a: A, taken: A) -> A {
    let (safe, reaches_inside) = match domain {
        Domain::Positive if signed => (1.0, !a.is_zero()),
        Domain::Positive => (1.0, a.hi().gt(Pack::splat(0.0))),
        Domain::AboveMinusOne => (0.0, a.hi().gt(Pack::splat(-1.0))),
        Domain::Unit => (0.0, a.mig().lt(Pack::splat(1.0))),
        Domain::AboveOne => (2.0, a.hi().gt(Pack::splat(1.0))),
    };
    let (safe, (yes, no)) = (A::number(safe), decided(taken));
    A::select(no, safe, A::select(yes | reaches_inside, a, a.hull(safe)))
}
