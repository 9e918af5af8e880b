//! The random problems that take run-time data, which a bare model cannot.

#![allow(unused, clippy::all, reason = "the functions are random")]

use ipopt_core::{Interval, Problem, objective, special};

/// Takes the parameter and the rows.
pub type Constructor = fn(Interval, &[[f64; 2]]) -> Problem;

include!(concat!(env!("OUT_DIR"), "/with_data.rs"));
