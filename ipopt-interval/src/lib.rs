//! Interval arithmetic, and the contract that generated code implements.
//!
//! Depend on `ipopt-core`, which re-exports [`Interval`]. All else here may change in any release.

// A module imports only from the groups above its own.
#[doc(hidden)]
pub mod decimal;
mod simd;

mod interval;
#[cfg(target_arch = "x86_64")]
mod kernel;

mod arithmetic;

mod scalar;

mod form;
mod rules;

mod operation;

mod functions;
mod sweep;

#[doc(hidden)]
pub mod program;

mod evaluator;

#[doc(hidden)]
pub mod lanes;

pub use interval::Interval;
