//! The operands that can give a value: the steps of backward propagation.
//!
//! Each function narrows operands to those of their members at which the operation is defined and
//! has its value in `y`. A result may be empty. `y` must lie within the operation's range.

use std::f64::consts::{E, FRAC_PI_2};

use super::derivative::positive_part;
use super::range::{self, INVERSE_E, decided};
use crate::Interval;
use crate::arithmetic::{Arithmetic, MaskOf, basic, unit};
use crate::scalar::elementary::{ATAN, TAN};
use crate::simd::{Mask, Pack};

const INF: f64 = f64::INFINITY;
pub const RIGHT_ANGLE: Interval = Interval::new(FRAC_PI_2, FRAC_PI_2.next_up());
const TURN: Interval = Interval::new(2.0 * Interval::PI.lo(), 2.0 * Interval::PI.hi());
/// Newton steps toward a root of `x ln x`. Fewer are faster, but more often fail to be verified.
const NEWTON_STEPS: usize = 6;
/// How far short of its level such a root is aimed, so that rounding does not spoil the proof.
const NEWTON_MARGIN: f64 = 1e-14;

/// `x`, but empty where the mask is true.
#[inline(always)]
pub fn unless<A: Arithmetic>(impossible: MaskOf<A>, x: A) -> A {
    A::select(impossible, A::splat(Interval::EMPTY), x)
}

/// `x` where the mask is true, and every number elsewhere.
#[inline(always)]
pub fn only_where<A: Arithmetic>(mask: MaskOf<A>, x: A) -> A {
    A::select(mask, x, A::splat(Interval::ENTIRE))
}

/// The members of `x` whose magnitude is in `size`: the hull of two pieces.
#[inline(always)]
pub fn with_magnitude<A: Arithmetic>(x: A, size: A) -> A {
    unit!(A::Pack, {
        let lo = Pack::select(x.lo().gt(-size.lo()), size.lo(), -size.hi());
        let hi = Pack::select(x.hi().lt(size.lo()), -size.lo(), size.hi());
        A::new(lo.max(x.lo()), hi.min(x.hi()))
    })
}

/// Narrows `x` in `y = tan(x)`. Each half turn has one gap.
#[inline(always)]
pub fn tan<A: Arithmetic>(x: A, y: A) -> A {
    let angle = y.elementary(&ATAN);
    let next = angle + A::splat(Interval::PI);
    outside_gaps(x, angle.hi(), next.lo(), Interval::PI)
}

/// The numbers whose inverse tangent is in `y`.
#[inline(always)]
pub fn atan<A: Arithmetic>(y: A) -> A {
    let (edge, far) = (A::Pack::splat(FRAC_PI_2), A::Pack::splat(INF));
    let inner = y.max(A::point(-edge)).min(A::point(edge)).elementary(&TAN);
    A::new(
        Pack::select(y.lo().lt(-edge), -far, inner.lo()),
        Pack::select(y.hi().gt(edge), far, inner.hi()),
    )
}

/// The numbers that are at most `below` under a whole member of `y`, or `above` over one.
#[inline(always)]
pub fn rounded<A: Arithmetic>(y: A, below: f64, above: f64) -> A {
    let (lo, hi) = (y.lo().ceil(), y.hi().floor());
    unless(hi.lt(lo), A::new(lo.sub_down(Pack::splat(below)), hi.add_up(Pack::splat(above))))
}

/// The numbers for which `x < 0`, or `x <= 0`, can have this truth value.
#[inline(always)]
pub fn below_zero<A: Arithmetic>(truth: A) -> A {
    let (yes, no) = decided(truth);
    let side = A::select(yes, A::between(-INF, 0.0), A::between(0.0, INF));
    unless(yes & no, only_where(yes | no, side))
}

/// The `n`th roots of the members of `y` from 0 up, or 0 if there are none.
#[inline(always)]
fn root<A: Arithmetic>(y: A, n: u32) -> A {
    let size = positive_part(y);
    let root = match n {
        1 => size,
        2 => size.sqrt(),
        4 => size.sqrt().sqrt(),
        _ => basic::div_by_positive(size.ln(), A::number(n.into())).exp(),
    };
    A::select(y.hi().gt(Pack::splat(0.0)), root, A::number(0.0))
}

/// Narrows `x` in `y = xⁿ`.
#[inline(always)]
pub fn power<A: Arithmetic>(x: A, y: A, n: i32) -> A {
    if n == 0 {
        return x;
    }
    let degree = n.unsigned_abs();
    let y = if n > 0 { y } else { x.powi(degree.into()).factor(A::number(1.0), y) };
    let (zero, right) = (Pack::splat(0.0), root(y, degree));
    if degree.is_multiple_of(2) {
        return unless(y.is_empty(), with_magnitude(x, right));
    }
    let left = -root(-y, degree);
    let roots =
        A::select(y.lo().ge(zero), right, A::select(y.hi().le(zero), left, left.hull(right)));
    unless(y.is_empty(), x.intersect(roots))
}

/// Raises `x` to the end of the gap that it is in, if any. The gaps are the open intervals from
/// `start` to `end`, shifted by whole periods. A poor guess of the shift only loses the step.
#[inline(always)]
fn past_gap<A: Arithmetic>(x: A::Pack, start: A::Pack, end: A::Pack, period: Interval) -> A::Pack {
    unit!(A::Pack, {
        let turns = ((x - start) * Pack::splat(1.0 / period.lo())).floor();
        let finite = turns.abs().lt(Pack::splat(INF));
        let shift = A::point(Pack::select(finite, turns, Pack::splat(0.0))).scale(A::splat(period));
        Pack::select(start.add_up(shift.hi()).lt(x), end.add_down(shift.lo()).max(x), x)
    })
}

#[inline(always)]
fn outside_gaps<A: Arithmetic>(x: A, start: A::Pack, end: A::Pack, period: Interval) -> A {
    A::new(past_gap::<A>(x.lo(), start, end, period), -past_gap::<A>(-x.hi(), -end, -start, period))
}

/// Narrows `x` in `y = cos(x - peak)`. Each turn has a gap around its peak and one around its trough.
#[inline(always)]
pub fn wave<A: Arithmetic>(x: A, y: A, peak: Interval) -> A {
    unit!(A::Pack, {
        let (angle, peak) = (y.acos(), A::splat(peak));
        let (rising, falling) = (peak - angle, peak + angle);
        let x = outside_gaps(x, rising.hi(), falling.lo(), TURN);
        let rising_again = rising + A::splat(TURN);
        unless(x.is_empty(), outside_gaps(x, falling.hi(), rising_again.lo(), TURN))
    })
}

/// A guess at the root of `x ln x = level` that is right of 1/e, or left of it.
#[inline(always)]
fn guess_root<A: Arithmetic>(level: A::Pack, right: MaskOf<A>) -> A::Pack {
    let one = A::Pack::splat(1.0);
    let spread = ((level * Pack::splat(E) + one) * Pack::splat(2.0)).abs().sqrt();
    let least = Pack::splat(INVERSE_E.lo());
    let left = ((one - spread) * least).max(level * level).max(Pack::splat(f64::MIN_POSITIVE));
    let mut x = Pack::select(right, (one + spread) * least, left);
    for _ in 0..NEWTON_STEPS {
        x = (x + level) / (one + A::point(x).ln().lo());
    }
    x
}

/// Narrows `x` in `y = x ln x`. The inverse has no closed form, so Newton's method proposes a piece
/// to cut off at each end, and that piece goes if its range misses `y`.
#[inline(always)]
pub fn x_ln_x<A: Arithmetic>(x: A, y: A) -> A {
    let zero = A::Pack::splat(0.0);
    let mut x = x.intersect(A::between(0.0, INF));
    let mut gone = x.is_empty();
    for upper in [false, true] {
        let end = if upper { x.hi() } else { x.lo() };
        let value = (end * A::point(end.min(Pack::splat(f64::MAX))).ln().lo()).nan_to_zero();
        let (above, below) = (value.gt(y.hi()), value.lt(y.lo()));
        if !(above | below).any() {
            continue;
        }
        let level = Pack::select(above, y.hi(), y.lo());
        let margin = (level.abs() + Pack::splat(1.0)) * Pack::splat(NEWTON_MARGIN);
        let level = level + Pack::select(above, margin, -margin);
        let guess = guess_root::<A>(level, if upper { above } else { below });
        let cut = guess.max(x.lo()).min(x.hi());
        let (left, right) = (A::new(x.lo(), cut), A::new(cut, x.hi()));
        let (piece, rest) = if upper { (right, left) } else { (left, right) };
        let proper = cut.gt(zero) & cut.lt(Pack::splat(INF));
        let misses = proper & range::x_ln_x(piece).intersect(y).is_empty();
        gone = gone | misses & rest.lo().eq(rest.hi());
        x = A::select(misses, rest, x);
    }
    unless(gone, x)
}
