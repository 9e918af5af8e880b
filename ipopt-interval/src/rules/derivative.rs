//! First and second derivatives of each operation.
//!
//! Where an operation is continuous on its operands, a first derivative here holds every difference
//! quotient, so it is never empty: at a vertical tangent it is unbounded.

use std::f64::consts::{LN_2, LN_10};

use super::range;
use crate::Interval;
use crate::arithmetic::{Arithmetic, MaskOf, basic};
use crate::node::{Binary, Unary};
use crate::simd::Pack;

const INF: f64 = f64::INFINITY;
pub const LN_TWO: Interval = Interval::new(LN_2, LN_2.next_up());
pub const LN_TEN: Interval = Interval::new(LN_10.next_down(), LN_10);

/// The part of `x` from 0 up, widened so that it holds a positive number.
#[inline(always)]
pub fn positive_part<A: Arithmetic>(x: A) -> A {
    let zero = Pack::splat(0.0);
    A::new(x.lo().max(zero), Pack::select(x.hi().gt(zero), x.hi(), Pack::splat(f64::MIN_POSITIVE)))
}

/// `k / x` for the positive members of `x`.
#[inline(always)]
fn over<A: Arithmetic>(k: f64, x: A) -> A {
    basic::div_by_positive(A::number(k), positive_part(x))
}

/// `1 - x²`, without cancellation near ±1.
#[inline(always)]
fn one_minus_square<A: Arithmetic>(x: A) -> A {
    let (one, size) = (A::number(1.0), x.abs());
    (one - size).scale(one + size).intersect(one - size.sqr())
}

/// The derivative of `xⁿ`.
#[inline(always)]
pub fn power_slope<A: Arithmetic>(x: A, n: i32) -> A {
    if n == 0 {
        return A::number(0.0);
    }
    let slope = (x.powi(i64::from(n) - 1)).scale(A::number(f64::from(n).abs()));
    if n > 0 { slope } else { -slope }
}

/// The second derivative of `xⁿ`.
#[inline(always)]
pub fn power_curvature<A: Arithmetic>(x: A, n: i32) -> A {
    let n = i64::from(n);
    let count = n * (n - 1);
    if count == 0 {
        return A::number(0.0);
    }
    let near = count as f64;
    let exact = near as i64 == count;
    let count = if exact { A::number(near) } else { A::between(near.next_down(), near.next_up()) };
    (x.powi(n - 2)).scale(count)
}

/// The derivative of `y = op(x)`.
#[inline(always)]
pub fn slope<A: Arithmetic>(op: Unary, x: A, y: A) -> A {
    use Unary::*;
    let (zero, one) = (A::Pack::splat(0.0), A::number(1.0));
    match op {
        Neg => -one,
        Abs => {
            let (above, below) = (x.hi().gt(zero), x.lo().lt(zero));
            A::select(above & !below, one, A::select(below & !above, -one, A::between(-1.0, 1.0)))
        }
        Sqr => x + x,
        Powi(n) => power_slope(x, n),
        Sqrt => over(0.5, y),
        Cbrt => over(1.0, y.sqr().scale(A::number(3.0))),
        Exp => y,
        ExpM1 => x.exp(),
        Ln => over(1.0, x),
        Ln1p => over(1.0, x + one),
        Log2 => over(1.0, x.scale(A::splat(LN_TWO))),
        Log10 => over(1.0, x.scale(A::splat(LN_TEN))),
        XLnX => x.ln() + one,
        Sin => x.sin_cos().1,
        Cos => -x.sin_cos().0,
        Tan => y.sqr() + one,
        Asin => over(1.0, positive_part(one_minus_square(x)).sqrt()),
        Acos => over(-1.0, positive_part(one_minus_square(x)).sqrt()),
        Atan => over(1.0, x.sqr() + one),
        Sinh => x.elementary(Cosh),
        Cosh => x.elementary(Sinh),
        Tanh => over(1.0, x.elementary(Cosh).sqr()),
        Asinh => over(1.0, (x.sqr() + one).sqrt()),
        Acosh => over(1.0, positive_part(-one_minus_square(x.max(one))).sqrt()),
        Atanh => over(1.0, one_minus_square(x)),
        Floor | Ceil => A::select(y.lo().eq(y.hi()), A::point(zero), A::between(0.0, INF)),
        IsNegative | IsNonPositive => {
            A::select(y.lo().eq(y.hi()), A::point(zero), A::between(-INF, 0.0))
        }
    }
}

/// The second derivative of `y = op(x)`, whose first is `d`.
#[inline(always)]
pub fn curvature<A: Arithmetic>(op: Unary, x: A, y: A, d: A) -> A {
    use Unary::*;
    let zero = A::number(0.0);
    // Every case is a product of two factors, which keeps the code for this function short.
    let (first, second) = match op {
        Neg => return zero,
        Powi(n) => return power_curvature(x, n),
        Abs => return A::select(x.holds_zero(), A::between(0.0, INF), zero),
        Sqr => return A::number(2.0),
        Exp | Sinh | Cosh => return y,
        ExpM1 => return d,
        Ln | Ln1p => return -d.sqr(),
        XLnX => return over(1.0, x),
        Sin | Cos => return -y,
        Floor | Ceil | IsNegative | IsNonPositive => {
            return A::select(d.is_zero(), zero, A::between(-INF, INF));
        }
        Sqrt => (A::number(-2.0), d.powi(3)),
        Cbrt => (A::number(-2.0) / y, d.sqr()),
        Log2 => (A::splat(-LN_TWO), d.sqr()),
        Log10 => (A::splat(-LN_TEN), d.sqr()),
        Tan => (y + y, d),
        Tanh => (-(y + y), d),
        Asin | Acos => (x, d.powi(3)),
        Asinh | Acosh => (-x, d.powi(3)),
        Atan => (-(x + x), d.sqr()),
        Atanh => (x + x, d.sqr()),
    };
    first * second
}

/// A weight that is 1 where `all`, 0 where `none`, and anything between elsewhere.
#[inline(always)]
pub fn share<A: Arithmetic>(all: MaskOf<A>, none: MaskOf<A>) -> A {
    range::truth(all & !none, all | !none)
}

/// A base whose powers hold those of `a`, and exist for negative exponents too.
#[inline(always)]
fn base<A: Arithmetic>(a: A) -> A {
    let touches = a.hi().eq(Pack::splat(0.0));
    A::new(a.lo(), Pack::select(touches, Pack::splat(f64::MIN_POSITIVE), a.hi()))
}

/// The derivatives of `y = op(a, b)` by `a` and by `b`. One that is not `wanted` may be wrong.
#[inline(always)]
pub fn slopes<A: Arithmetic>(op: Binary, [a, b]: [A; 2], y: A, wanted: [bool; 2]) -> [A; 2] {
    let one = A::number(1.0);
    match op {
        Binary::Add | Binary::Sub | Binary::Mul | Binary::Div => {
            unreachable!("the sweeps differentiate {op:?} themselves")
        }
        Binary::Pow => [
            if wanted[0] { b * base(a).pow(b - one) } else { one },
            if wanted[1] { y * positive_part(a).ln() } else { one },
        ],
        Binary::Min | Binary::Max => {
            let (below, above) = (a.hi().le(b.lo()), b.hi().le(a.lo()));
            let (lower, upper) = (share(below, above), share(above, below));
            if op == Binary::Min { [lower, upper] } else { [upper, lower] }
        }
        Binary::Atan2 => {
            let square = positive_part(a.sqr() + b.sqr());
            [basic::div_by_positive(b, square), basic::div_by_positive(-a, square)]
        }
    }
}

/// The second derivatives of `y = op(a, b)` by `aa`, `ab` and `bb`, given the first ones.
#[inline(always)]
pub fn curvatures<A: Arithmetic>(
    op: Binary,
    [a, b]: [A; 2],
    [da, db]: [A; 2],
    wanted: [bool; 2],
) -> [A; 3] {
    let (zero, one) = (A::number(0.0), A::number(1.0));
    match op {
        Binary::Pow => {
            let log = if wanted[1] { positive_part(a).ln() } else { zero };
            let (a, less) = (base(a), b - one);
            [
                if wanted[0] { b * less * a.pow(less - one) } else { zero },
                if wanted[0] && wanted[1] { a.pow(less) * (one + b * log) } else { zero },
                db * log,
            ]
        }
        Binary::Atan2 => {
            let twice = (da + da) * db;
            [twice, db.sqr() - da.sqr(), -twice]
        }
        _ => [zero; 3],
    }
}
