//! One interval.

mod set;

use std::fmt;

use crate::decimal;

/// A closed set of real numbers: bounded, unbounded or empty.
///
/// An operation returns an interval that holds its value at every point of its operands where it
/// is defined, with bounds rounded outward. An `f64` means that double, so `Interval::point(0.1)`
/// does not hold one tenth.
///
/// ```
/// # use ipopt_interval::Interval;
/// let x = Interval::new(-1.0, 4.0);
/// assert_eq!(x.sqrt(), Interval::new(0.0, 2.0));
/// assert_eq!(format!("{:.3}", Interval::ONE / Interval::point(3.0)), "[0.333, 0.334]");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    lo: f64,
    hi: f64,
}

impl From<f64> for Interval {
    #[inline]
    fn from(x: f64) -> Self {
        Self::point(x)
    }
}

/// Prints `[lo, hi]`, rounded outward. The precision counts significant digits, 17 by default.
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("[empty]");
        }
        let digits = f.precision().unwrap_or(17);
        write!(f, "[{}, {}]", decimal::down(self.lo, digits), decimal::up(self.hi, digits))
    }
}
