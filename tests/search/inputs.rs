//! Bad input, limits, and the printed result.

use std::time::Duration;

use ipopt_core::{Problem, Settings, Status, objective};

use crate::{proves, settings};

#[objective(x = -3.0..=3.0, y = -2.0..=2.0)]
fn camel(x: f64, y: f64) -> f64 {
    let x2 = x * x;
    (4.0 - 2.1 * x2 + x2 * x2 / 3.0) * x2 + x * y + (4.0 * y * y - 4.0) * y * y
}

const MINIMUM: f64 = -1.031_628_453_489_877_4;

#[test]
fn an_error_names_the_variable_or_setting() {
    let message =
        |problem: Problem, settings: Settings| problem.solve(&settings).unwrap_err().to_string();
    let problem = camel::problem;
    let (high, low) = (2.0, 1.0);
    for (problem, expected) in [
        (
            problem().with_bound("y", high..=low),
            "the bounds 2..=1 of `y` are reversed; write the lower one first",
        ),
        (problem().with_bound("x", f64::NAN..=1.0), "the bounds NaN..=1 of `x` hold a NaN"),
        (
            problem().with_bound("x", f64::INFINITY..=f64::INFINITY),
            "the bounds inf..=inf of `x` hold no real number",
        ),
        (problem().with_bound("z", 0.0..=1.0), "no variable is named `z`; the variables are x, y"),
        (
            problem().with_bounds(vec![0.0..=1.0; 3]),
            "3 bounds were given, but the problem has 2 variables",
        ),
        (
            problem().with_start([0.0, f64::NAN]),
            "the starting value of `y` is NaN; it must be finite",
        ),
    ] {
        assert_eq!(message(problem, settings()), expected);
    }
    assert_eq!(
        message(problem(), settings().abs_tol(-1.0)),
        "the setting `abs_tol` is -1; it must be finite and not negative"
    );
}

#[test]
fn bounds_given_at_run_time_replace_the_defaults() {
    proves(&camel::problem(), MINIMUM);
    proves(&camel::problem().with_bounds([0.0..=0.0, -2.0..=2.0]), -1.0);
}

#[test]
fn the_bounds_hold_at_a_limit() {
    for (settings, status) in [
        (settings().box_limit(1), Status::BoxLimit),
        (settings().time_limit(Duration::ZERO), Status::TimeLimit),
    ] {
        let solution = camel::problem().solve(&settings).unwrap();
        assert_eq!(solution.status(), status);
        assert!(solution.lower() <= MINIMUM && MINIMUM <= solution.upper());
    }
}

#[test]
fn a_starting_point_is_the_first_incumbent() {
    let solution =
        camel::problem().with_start([0.09, -0.71]).solve(&settings().box_limit(1)).unwrap();
    assert!(solution.upper() <= camel(0.09, -0.71) + 1e-12);
}

#[test]
fn printed_bounds_are_rounded_outward() {
    let solution = proves(&camel::problem(), MINIMUM);
    let text = solution.to_string();
    let (lower, upper) = text.split(['[', ']']).nth(1).unwrap().split_once(", ").unwrap();
    let (lower, upper): (f64, f64) = (lower.parse().unwrap(), upper.parse().unwrap());
    assert!(
        lower <= solution.lower() && solution.upper() <= upper && upper - lower < 2e-6,
        "{text}"
    );
    assert!(text.contains("optimal") && text.contains("x = ") && text.contains("y = "), "{text}");
}

#[objective(a = -1.0..=2.0)]
fn long_sum(a: f64, #[param] ys: &[f64]) -> f64 {
    ys.iter().map(|y| (a - y).powi(2)).sum()
}

#[test]
fn a_long_function_gets_only_its_range_once_the_time_is_up() {
    let ys = Vec::from_iter((0..100_000).map(|k| f64::from(k % 2)));
    let solution = long_sum::problem(&ys).solve(&settings().time_limit(Duration::ZERO)).unwrap();
    assert_eq!((solution.status(), solution.counts().gradients), (Status::TimeLimit, 0));
    assert!((0.0..=25_000.0).contains(&solution.lower()), "{solution}");
}
