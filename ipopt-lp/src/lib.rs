//! Linear programs whose bounds are rigorous. This crate serves `ipopt-core`, and may change in any
//! release.
//!
//! The unknowns are *columns*, and [`Lines`] are affine functions of them. [`Rows`] is the program:
//! a range for each line, and any number of [`Cut`]s. [`Simplex`] minimizes a line in floating point,
//! and [`Certificate`] turns its multipliers into a bound that holds whatever the rounding errors.
//! [`round_rows`] finds cutting planes where some lines are whole.
//!
//! The inner loops are `#[inline(always)]`, so that a caller within an
//! [`ipopt_interval::lanes::Kernel`] compiles them for the widest vectors of the processor.

#![forbid(unsafe_code)]

mod block;
mod certificate;
mod exact;
mod factors;
mod lines;
mod rows;
mod separation;
mod simplex;

pub use certificate::Certificate;
pub use lines::{Entry, Lines};
pub use rows::{Cut, Rows, Side};
pub use separation::{Combination, Inequality, round_rows, select};
pub use simplex::{Basis, Mark, Simplex};
