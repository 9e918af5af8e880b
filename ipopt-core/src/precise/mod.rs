//! Arithmetic with about twice the digits of a double, for values that cancel to below an ulp.
//!
//! A `Ball` is a double-double number with a radius, and `functions` encloses the elementary
//! functions of one. `series` is the arithmetic of Taylor series, and [`Expansion`] applies it to a tape.

mod ball;
mod functions;

mod series;

mod expansion;

pub use expansion::Expansion;
