//! The default search, end to end.

mod branches;
mod constrained;
mod convex;
mod fits;
mod free;
mod inputs;
mod mixed_integer;
mod notes;
mod precise;
mod presolve;
mod ranges;
mod rewriting;
mod symmetric;
mod traps;

use ipopt_core::{Problem, Settings, Solution, Status};

/// One thread, and a box limit in place of a hang.
fn settings() -> Settings {
    Settings::default().threads(1).box_limit(2_000_000)
}

/// A model in the Minibex format.
fn model(text: &str) -> Problem {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.bch");
    std::fs::write(&path, text).unwrap();
    Problem::read(path).unwrap()
}

fn solve(problem: &Problem) -> Solution {
    problem.solve(&settings()).unwrap()
}

/// Asserts that the search closes on `optimum`, which may be off by a rounding error.
#[track_caller]
fn proves(problem: &Problem, optimum: f64) -> Solution {
    let solution = solve(problem);
    // An equality's tolerance moves the optimum too.
    let slack = if solution.eq_tol().is_some() { 1e-6 } else { 4e-16 } * optimum.abs().max(1.0);
    assert_eq!(solution.status(), Status::Optimal, "{solution}");
    assert!(
        solution.lower() <= optimum + slack && solution.upper() >= optimum - slack,
        "{solution}"
    );
    assert!(solution.upper() - solution.lower() <= 1.001e-6 * optimum.abs().max(1.0), "{solution}");
    solution
}
