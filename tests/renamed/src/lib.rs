//! Helpers and an objective that another crate uses, with `ipopt-core` known as `solver`.

#![deny(warnings, clippy::pedantic)]

/// Where the well is.
#[solver::helper]
pub const CENTRE: f64 = 0.5;

/// How deep it is.
pub const DEPTH: f64 = 2.0;

/// Least at 1.4616, where it is ln 0.8856.
#[solver::helper]
#[must_use]
pub fn log_factorial(x: f64) -> f64 {
    solver::special::ln_gamma(x)
}

/// A parabola, which is both an objective and a helper.
#[solver::helper]
#[solver::objective(x = -1.0..=1.0)]
#[must_use]
pub fn well(x: f64) -> f64 {
    (x - CENTRE).powi(2) - crate::DEPTH
}
