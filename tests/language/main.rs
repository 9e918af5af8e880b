//! The Rust that `#[objective]` and `interval_fn!` accept. Generated code must pass these lints.

#![deny(warnings, clippy::pedantic)]
#![allow(clippy::cast_precision_loss, reason = "the objectives cast their indices")]
#![allow(clippy::many_single_char_names, reason = "the objectives are formulas")]

mod agreement;
mod ambiguity;
mod control;
mod data;
mod design;
mod helpers;
mod lookalikes;
mod numbers;
mod special;
mod variables;

use ipopt_core::{Problem, Settings, Solution, Status};

/// Solves a problem whose optimum is known to about twelve digits.
#[track_caller]
fn solves_to(problem: &Problem, optimum: f64) -> Solution {
    let solution = problem.solve(&Settings::default()).unwrap();
    let slack = 1e-11 * optimum.abs().max(1.0);
    assert_eq!(solution.status(), Status::Optimal, "{solution}");
    assert!(
        solution.lower() <= optimum + slack && optimum - slack <= solution.upper(),
        "expected {optimum}: {solution}"
    );
    solution
}
