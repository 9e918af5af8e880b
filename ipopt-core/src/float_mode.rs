//! The mode of the processor's floating-point unit, on which every bound depends.
//!
//! Rust never changes it, but foreign code may: a library built with `-ffast-math` can turn on
//! flush-to-zero as it is loaded. Each thread has its own mode.

use std::hint::black_box;
use std::sync::OnceLock;

use crate::Error;

/// Fails unless this thread rounds to nearest and keeps subnormal numbers.
pub fn check() -> Result<(), Error> {
    // The sums are done at run time, and compared as bits, which no mode affects.
    let sum = |a: f64, b: f64| black_box(black_box(a) + black_box(b)).to_bits();
    let (least, one) = (f64::from_bits(1), 1f64.to_bits());
    let value = if sum(least, least) != 2 {
        "flush-to-zero or denormals-are-zero"
    } else if sum(1.0, const { 0.25 * f64::EPSILON }) != one {
        "rounding upward"
    } else if sum(1.0, const { 0.75 * f64::EPSILON }) != one + 1 {
        "rounding downward or toward zero"
    } else {
        return Ok(());
    };
    Err(refusal(value))
}

/// The error for a mode that is described by `value`.
pub fn refusal(value: &str) -> Error {
    Error::Setting {
        name: "floating-point mode",
        value: value.into(),
        expected: "the default, or no bound can be proved; look for a library that changes it, \
                   such as one built with -ffast-math",
    }
}

/// Remembers the first wrong mode that any thread has seen.
#[derive(Default)]
pub struct Monitor(OnceLock<Error>);

impl Monitor {
    /// Checks this thread, and returns whether its mode is right.
    pub fn admits_this_thread(&self) -> bool {
        check().map_err(|error| self.0.set(error)).is_ok()
    }

    pub fn verdict(&self) -> Result<(), Error> {
        self.0.get().cloned().map_or(Ok(()), Err)
    }
}
