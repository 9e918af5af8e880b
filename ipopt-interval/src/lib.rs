//! Interval arithmetic, and the contract that generated code implements.
//!
//! Depend on `ipopt-core`, which re-exports [`Interval`]. All else here may change in any release.

mod arithmetic;
#[doc(hidden)]
pub mod decimal;
mod evaluator;
mod form;
mod interval;
#[cfg(target_arch = "x86_64")]
mod kernel;
#[doc(hidden)]
pub mod lanes;
mod node;
#[doc(hidden)]
pub mod program;
mod rules;
mod scalar;
mod simd;
mod sweep;

pub use interval::Interval;
