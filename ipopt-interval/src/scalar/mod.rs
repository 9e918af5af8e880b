//! The operations on one [`Interval`](crate::Interval), which is also the portable form.

mod elementary;
mod functions;
mod meaning;
mod operators;

pub use meaning::Regularity;
