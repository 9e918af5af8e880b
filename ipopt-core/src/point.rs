//! Representative points of an interval.

use ipopt_interval::Interval;

use crate::instance::Domain;

/// An interval this many times wider than its least magnitude (or than 1) is vast, and is treated
/// by order of magnitude: optima of ordinary size are reached sooner, huge ones later.
const VAST: f64 = 4096.0;

/// Whether an interval spans many orders of magnitude.
#[inline]
pub fn is_vast(lo: f64, hi: f64) -> bool {
    hi - lo >= VAST * lo.max(-hi).max(1.0)
}

/// The midpoint, or in a vast interval a point of modest size.
pub fn ordinary_point(x: Interval) -> f64 {
    let near = 0f64.max(x.lo()).min(x.hi());
    if is_vast(x.lo(), x.hi()) {
        near + if x.hi() - near >= near - x.lo() { 1.0 } else { -1.0 }
    } else {
        x.mid()
    }
}

/// The midpoint of `x`, or its member nearest to zero if it is unbounded.
#[inline]
pub fn centre(x: Interval) -> f64 {
    if x.is_bounded() { x.mid() } else { 0.0 }.max(x.lo()).min(x.hi())
}

/// The allowed value nearest to the [`centre`].
pub fn middle(domain: &Domain, x: Interval) -> f64 {
    domain.nearest(centre(x))
}
