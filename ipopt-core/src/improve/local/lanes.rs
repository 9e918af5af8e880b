//! Plain numbers in the lanes of an interval sweep.

use ipopt_interval::lanes::{LANES, Lanes};

/// Larger numbers are of no use to a search: their squares overflow.
const LARGEST: f64 = 1e150;

/// The middle of one lane, or 0 if that is not a usable number.
pub fn middle(x: &Lanes, lane: usize) -> f64 {
    let middle = 0.5 * (x.lo[lane] + x.hi[lane]);
    if middle.abs() < LARGEST { middle } else { 0.0 }
}

/// One number in each lane.
pub fn points(x: [f64; LANES]) -> Lanes {
    Lanes { lo: x, hi: x }
}
