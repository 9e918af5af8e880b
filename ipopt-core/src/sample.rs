//! Arbitrary points within the bounds, the same on every run.

use ipopt_interval::program::Variable;

/// How far from 0, or from the nearest bound, every other point lies. Most functions overflow or
/// go flat in the greater part of a very wide range.
const NEARBY: f64 = 8.0;

/// The next number in (0, 1) of a fixed sequence: Knuth's linear congruential generator of MMIX.
pub fn fraction(state: &mut u64) -> f64 {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    (f64::from((*state >> 32) as u32) + 0.5) / 2f64.powi(32)
}

/// A value of the variable, at `fraction` of its range or of the part of that near 0.
pub fn sample(variable: &Variable, is_wide: bool, fraction: f64) -> f64 {
    let (mut lower, mut upper) = (variable.lower[1], variable.upper[0]);
    if variable.integer {
        (lower, upper) = (lower.ceil(), upper.floor());
    }
    if !is_wide || !(upper - lower).is_finite() {
        let centre = 0f64.max(lower).min(upper);
        (lower, upper) = (lower.max(centre - NEARBY), upper.min(centre + NEARBY));
    }
    if variable.integer {
        (lower + fraction * (upper - lower + 1.0)).floor().min(upper)
    } else {
        lower + fraction * (upper - lower)
    }
}
