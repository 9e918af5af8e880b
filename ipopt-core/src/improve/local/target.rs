//! The values that a local search aims a row at.

use ipopt_interval::lanes::{Lanes, Pack};

use crate::instance::Row;

/// The share of an equality's band that is left unused at first. The lower bound holds for the whole band,
/// so this part, times the multiplier, stays in the gap; but it lets a point verify at the first try.
pub const BAND_SPARED: f64 = 5e-4;

/// The range for the middle of a row's enclosure that keeps `margin` from the ends of what is allowed, and
/// leaves the share `spared` of a band. A band too narrow for that shrinks to its centre.
pub fn target(row: &Row, margin: f64, spared: f64) -> [f64; 2] {
    if row.is_equality() {
        let reach = ((1.0 - spared) * row.allowed.hi() - margin).max(0.0);
        [-reach, reach]
    } else {
        [row.allowed.lo() + margin, row.allowed.hi() - margin]
    }
}

/// How far `value` lies outside `range`.
#[inline]
pub fn violation(value: f64, range: [f64; 2]) -> f64 {
    let (below, above) = (range[0] - value, value - range[1]);
    if below > 0.0 { below } else { Pack::max(above, 0.0) }
}

/// How far the middle of one lane lies outside `range`; +∞ if the enclosure is not bounded.
#[inline]
pub fn lane_violation(values: &Lanes, lane: usize, range: [f64; 2]) -> f64 {
    let middle = 0.5 * (values.lo[lane] + values.hi[lane]);
    if middle.is_finite() { violation(middle, range) } else { f64::INFINITY }
}
