//! What rustc's code does at a point.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    static IS_FEASIBLE: Cell<bool> = const { Cell::new(true) };
}

/// Records whether a constraint holds, and returns true.
///
/// A direct call ignores `subject_to!`, and the macro ignores `debug_assert!`. So each constraint
/// is repeated as `debug_assert!(note(..))`, which only rustc's code runs.
pub fn note(holds: bool) -> bool {
    IS_FEASIBLE.set(IS_FEASIBLE.get() && holds);
    true
}

/// The types that an objective may return.
pub trait Returned {
    /// The number, or infinity if there is none.
    fn or_infinity(self) -> f64;
}

impl Returned for f64 {
    fn or_infinity(self) -> f64 {
        self
    }
}

impl Returned for Option<f64> {
    fn or_infinity(self) -> f64 {
        self.unwrap_or(f64::INFINITY)
    }
}

impl<E> Returned for Result<f64, E> {
    fn or_infinity(self) -> f64 {
        self.unwrap_or(f64::INFINITY)
    }
}

/// The end of a direct call.
#[derive(Debug)]
pub enum Native {
    /// It gave a finite number.
    Value { value: f64, is_feasible: bool },
    /// The point does not count, for this reason.
    Excluded(String),
    /// An integer overflowed, where the language is exact instead.
    Overflow,
}

impl Native {
    pub fn of(call: impl FnOnce() -> f64) -> Self {
        IS_FEASIBLE.set(true);
        match catch(call) {
            Ok(value) if value.is_finite() => Self::Value { value, is_feasible: IS_FEASIBLE.get() },
            Ok(value) => Self::Excluded(format!("gives {value}, `Err` or `None`")),
            Err(message) if message.contains("with overflow") => Self::Overflow,
            Err(message) => Self::Excluded(format!("panics ({message})")),
        }
    }
}

/// The result of `call`, or the message of its panic.
pub fn catch<T>(call: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(call)).map_err(|payload| {
        let text = payload.downcast_ref::<&str>().map(|it| it.to_string());
        text.or_else(|| payload.downcast_ref::<String>().cloned()).unwrap_or_default()
    })
}
