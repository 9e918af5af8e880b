//! Variables that only name the objective, or another value.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use ipopt_core::Status;
use ipopt_core::method::Device;

use crate::{model, proves, settings};

const WAVES: &str = "sin(3*x(1)) + sin(3*x(2)) + sin(3*x(3)) + sin(3*x(4))";

fn with_waves(bounds: &str, goal: &str, rows: &str) -> ipopt_core::Problem {
    let rows = rows.replace('W', WAVES);
    model(&format!("variables x[4] in [-2, 2]; t {bounds}; {goal}; constraints {rows} end"))
}

#[test]
fn the_variable_gets_its_best_value_on_either_side() {
    for (bounds, goal, rows, optimum, t) in [
        ("", "minimize t", "W <= t;", -4.0, -4.0),
        ("", "minimize 3*t + 1", "2*t = W;", -5.0, -2.0),
        ("", "maximize t", "t + 1 <= W;", 3.0, 3.0),
        ("", "minimize -t", "W + t/4 <= 0;", -16.0, 16.0),
        ("in [-9, 9]", "minimize t", "W <= t;", -4.0, -4.0),
        ("in [-1, 9]", "minimize t", "W <= t;", -1.0, -1.0),
        ("", "minimize t", "W <= t; t >= -2;", -2.0, -2.0),
        ("", "minimize t", "W <= t + 0*sqrt(t + 3);", -3.0, -3.0),
    ] {
        let solution = proves(&with_waves(bounds, goal, rows), optimum);
        assert!((solution.point().unwrap()[4] - t).abs() < 1e-4, "{rows} {solution}");
    }
}

#[test]
fn the_other_statuses_are_those_of_the_whole_problem() {
    let status = |rows| with_waves("", "minimize t", rows).solve(&settings()).unwrap().status();
    assert_eq!(status("W >= t;"), Status::Unbounded);
    assert_eq!(status("W <= t; x(1) + x(2) >= 5;"), Status::Infeasible);
}

#[test]
fn a_chain_of_binaries_is_found_behind_the_variable() {
    // Each window of three pays 4 if it is all ones, and each one earns 1. So every third is a zero.
    let sum = "sum(k=1:22, 4*b(k)*b(k+1)*b(k+2)) - sum(k=1:24, b(k))";
    let rows = format!("{sum} <= t; integer(b);");
    let problem =
        model(&format!("variables b[24] in [0, 1]; t; minimize t; constraints {rows} end"));
    proves(&problem, -16.0);
    let loosened = problem.solve(&settings().ineq_tol(1e-8)).unwrap();
    assert!((-16.0 - 1.1e-8..-16.0).contains(&loosened.upper()), "{loosened}");
}

#[test]
fn the_callback_sees_a_value_of_the_variable() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let list = Arc::clone(&seen);
    let settings =
        settings().box_limit(20_000).disable(Device::Curvature).abs_tol(0.0).rel_tol(0.0);
    let settings = settings.progress(Duration::ZERO, move |now| {
        list.lock().unwrap().extend(now.point().map(<[f64]>::to_vec));
        ControlFlow::Continue(())
    });
    with_waves("", "minimize t", "W + sin(x(1)*x(2)*x(3)*x(4)) + 9 <= t;")
        .solve(&settings)
        .unwrap();
    let seen = seen.lock().unwrap();
    assert!(!seen.is_empty() && seen.iter().all(|point| point[4] >= 4.0), "{seen:?}");
}

/// Thirty steps of `y ← y + 0.1·sin(rate·y + shift)` from 1, each with a variable of its own.
fn steps(bounds: &str, goal: &str) -> ipopt_core::Problem {
    let step = "y(k+1) = y(k) + 0.1*sin(rate*y(k) + shift);";
    let variables = format!("rate in [-1, 1]; shift in [-2, 2]; y[31] {bounds};");
    model(&format!(
        "variables {variables} {goal}; constraints y(1) = 1; for k=1:30; {step} end end"
    ))
}

#[test]
fn only_the_variables_that_no_equality_defines_are_split() {
    // With no rate and a shift of a quarter turn, each step adds the most that it can.
    let problem = steps("", "maximize y(31) - rate^2");
    let solution = proves(&problem, 4.0);
    assert!(solution.constraints().iter().all(|it| it.value.abs() <= 1e-8), "{solution}");
    // Each of the equalities may be missed by its tolerance.
    assert!(solution.upper() >= 4.0 + 31e-8, "{solution}");
}

#[test]
fn the_bounds_of_a_defined_variable_still_hold() {
    let solution = proves(&steps("in [0.5, 2.3]", "maximize y(31)"), 2.3);
    assert!(solution.point().unwrap()[2..].iter().all(|y| (0.5..=2.3).contains(y)), "{solution}");
    let problem = steps("in [1.5, 9]", "minimize y(31)");
    assert_eq!(problem.solve(&settings()).unwrap().status(), Status::Infeasible);
}

#[test]
fn a_convex_quadratic_is_seen_through_its_definitions() {
    // The objective is `Σ x² + (Σ x)²`, with `Σ x = 1`.
    let rows = "for k=1:20; y(k) = x(k) + sum(i=1:20, x(i)); end sum(k=1:20, x(k)) = 1;";
    let goal = "minimize sum(k=1:20, x(k)*y(k))";
    let problem =
        model(&format!("variables x[20] in [0, 1]; y[20]; {goal}; constraints {rows} end"));
    assert_eq!(proves(&problem, 1.05).boxes(), 1);
}
