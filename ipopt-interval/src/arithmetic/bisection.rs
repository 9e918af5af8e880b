//! The inverse of a function that has none in closed form, by bisection on its range.

use crate::Interval;

/// Bisections at each end: how near a bound comes to a solution, against time.
const STEPS: usize = 20;

/// Cuts off a piece at each end of `x` on which the function, whose range is given, misses `y`.
pub fn preimage(range: fn(Interval) -> Interval, x: Interval, y: Interval) -> Interval {
    let misses = |a: f64, b: f64| range(Interval::new(a.min(b), a.max(b))).intersect(y).is_empty();
    if x.is_empty() || misses(x.lo(), x.hi()) {
        return Interval::EMPTY;
    }
    let advance = |mut end: f64, mut limit: f64| {
        if end.is_infinite() || misses(end, end) {
            for _ in 0..STEPS {
                let cut = between(end, limit);
                *(if misses(end, cut) { &mut end } else { &mut limit }) = cut;
            }
        }
        end
    };
    Interval::new(advance(x.lo(), x.hi()), advance(x.hi(), x.lo()))
}

/// A finite number from `a` to `b`. It halves a narrow interval, and the logarithm of a wide one.
fn between(a: f64, b: f64) -> f64 {
    let [a, b] = [a, b].map(|end| end.clamp(f64::MIN, f64::MAX));
    pxfm::f_sinh(0.5 * (pxfm::f_asinh(a) + pxfm::f_asinh(b))).clamp(a.min(b), a.max(b))
}
