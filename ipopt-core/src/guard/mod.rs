//! Checks that the macro has read a function as rustc does.
//!
//! The macro sees tokens, not types, so it only proposes what a function means. [`twin`] holds the
//! type checks by which rustc confirms its assumptions. `crate::compare` calls the compiled function
//! and holds each value against the template, with [`call`] to build the arguments, and `listen` to keep
//! it quiet and hear its constraints.

pub mod call;
mod listen;
mod native;
pub mod twin;
mod vector;

pub use listen::listen;
pub use native::{Call, Native, Reading};
