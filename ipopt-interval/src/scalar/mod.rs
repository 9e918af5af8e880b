//! The functions of one [`Interval`](crate::Interval), which is also the portable form.

pub mod elementary;
pub mod gamma;
#[cfg(feature = "inari")]
mod mpfr;
mod operators;
pub mod special;
