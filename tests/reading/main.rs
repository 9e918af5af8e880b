//! The macro reads a function as rustc does, and is caught where it does not.

#![deny(warnings)]

mod absent;
#[path = "../language/agreement.rs"]
mod agreement;
mod carried;
mod compared;
mod methods;
mod misleading;
mod twin;

use ipopt_core::{Problem, Settings, Solution, Status};

/// Solves a problem whose optimum is known to about nine digits.
#[track_caller]
fn solves_to(problem: &Problem, optimum: f64) -> Solution {
    let solution = problem.solve(&Settings::default().box_limit(1_000_000)).unwrap();
    let slack = 1e-9 * optimum.abs().max(1.0);
    assert_eq!(solution.status(), Status::Optimal, "{solution}");
    assert!(
        solution.lower() <= optimum + slack && optimum - slack <= solution.upper(),
        "expected {optimum}: {solution}"
    );
    solution
}
