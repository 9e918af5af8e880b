//! Where to cut one variable.

use ipopt_interval::Interval;

use crate::instance::{Domain, Instance};
use crate::point::is_vast;

/// A requested cut keeps this share of the width from either end, so that every box shrinks.
const MARGIN: f64 = 0.1;

/// The part of `x` whose doubles are all within the variable's bounds.
fn core(domain: &Domain, x: Interval) -> (f64, f64) {
    (x.lo().max(domain.inner[0]), x.hi().min(domain.inner[1]))
}

/// Whether `x` has two parts that each hold fewer allowed values.
pub fn can_cut(domain: &Domain, x: Interval) -> bool {
    let (lo, hi) = core(domain, x);
    if domain.integer && x.mag() < WHOLE { lo < hi } else { lo.next_up() < hi }
}

/// Whether variable `i`, with bounds `x`, is still to be split: something reads it, and it is wider
/// than the `box_width` that was asked for.
pub fn is_splittable(instance: &Instance, i: usize, x: Interval) -> bool {
    let domain = &instance.domains[i];
    let wide = instance.settings.methods.box_width.is_none_or(|least| x.width() > least);
    instance.is_used(i) && can_cut(domain, x) && (wide || domain.integer)
}

/// Whether no variable of a box is still to be split.
pub fn is_small(instance: &Instance, bounds: impl Iterator<Item = Interval>) -> bool {
    !bounds.enumerate().any(|(i, x)| is_splittable(instance, i, x))
}

/// Below this magnitude, neighbouring integers are both doubles.
const WHOLE: f64 = (1u64 << 53) as f64;

/// Two parts that together hold every allowed value of `x`, cut near `wish` unless that is NaN.
pub fn halves(domain: &Domain, x: Interval, wish: f64) -> Option<[Interval; 2]> {
    if !can_cut(domain, x) {
        return None;
    }
    let (lo, hi) = core(domain, x);
    let mut at = natural(lo, hi);
    if wish.is_finite() && domain.integer {
        at = wish.clamp(lo, hi);
    } else if wish.is_finite() && !is_vast(lo, hi) {
        at = wish.max(lo + MARGIN * (hi - lo)).min(hi - MARGIN * (hi - lo));
    }
    let (below, above) = if domain.integer && at.abs() < WHOLE {
        let below = at.floor().min(hi - 1.0).max(lo);
        (below, below + 1.0)
    } else {
        let at = at.max(lo.next_up()).min(hi.next_down());
        (at, at)
    };
    Some([Interval::new(x.lo(), below), Interval::new(above, x.hi())])
}

/// The midpoint, or for a vast interval a point that halves its orders of magnitude.
fn natural(lo: f64, hi: f64) -> f64 {
    let outward = |near: f64, far: f64| {
        let near = near.max(1.0);
        if far.is_finite() {
            near.sqrt() * far.sqrt()
        } else {
            (near * near.max(16.0)).min(f64::MAX)
        }
    };
    if !is_vast(lo, hi) {
        0.5 * lo + 0.5 * hi
    } else if lo < -1.0 && hi > 1.0 {
        0.0
    } else if hi > -lo {
        outward(lo, hi)
    } else {
        -outward(-hi, -lo)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_cover_and_shrink() {
        let ends = [
            f64::NEG_INFINITY,
            f64::MIN,
            -1e300,
            -WHOLE,
            -3.0,
            0.0,
            1.0,
            2.0,
            1e8,
            WHOLE,
            1e200,
            f64::INFINITY,
        ];
        for integer in [false, true] {
            for (k, &lo) in ends.iter().enumerate() {
                for &hi in &ends[k + 1..] {
                    let x = Interval::new(lo, hi);
                    let domain = Domain { outer: x, inner: [lo, hi], integer, is_slack: false };
                    for wish in [f64::NAN, lo, hi, 0.5] {
                        let Some([low, high]) = halves(&domain, x, wish) else {
                            assert_eq!(hi, f64::MIN);
                            continue;
                        };
                        assert_eq!((low.lo(), high.hi()), (lo, hi));
                        assert!(low.hi() < hi && high.lo() > lo, "{x:?} gave {low:?} and {high:?}");
                        assert!(high.lo() - low.hi() <= f64::from(u8::from(integer)));
                    }
                }
            }
        }
    }
}
