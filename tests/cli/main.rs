//! The command line of a native solver.

#[path = "../solver/launch.rs"]
mod launch;
#[path = "../solver/problems.rs"]
mod problems;

mod flags;
#[cfg(not(feature = "mpi"))]
mod launcher;
mod names;
mod output;
mod report;
#[cfg(unix)]
mod signals;

use launch::{Ran, solver};

/// The minimum of `camel`, to the nearest double.
const CAMEL: f64 = -1.031_628_453_489_877_4;

/// Runs the solver in a folder of its own.
fn run(problem: &str, flags: &str) -> Ran {
    Ran::of(solver(problem, flags, tempfile::tempdir().unwrap().path()))
}
