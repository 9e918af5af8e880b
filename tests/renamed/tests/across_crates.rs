//! Uses the library's helpers from outside it.

use ipopt_renamed::well;
use solver::{Settings, objective};

/// These must not be taken for the library's constants.
const CENTRE: f64 = 100.0;
const DEPTH: f64 = 100.0;

#[objective(x = -1.0..=1.0)]
fn wells(x: [f64; 2], #[param] weight: f64) -> f64 {
    weight * x.into_iter().map(well).sum::<f64>() + CENTRE - DEPTH
}

#[test]
fn helpers_keep_their_meaning_in_another_crate() {
    for (problem, optimum) in
        [(well::problem(), -2.0), (wells::problem(3.0), -12.0), (lifted::problem(), 98.0)]
    {
        let solution = problem.solve(&Settings::default()).unwrap();
        assert!(solution.lower() <= optimum && optimum <= solution.upper());
        assert!(solution.upper() - solution.lower() < 1e-4);
    }
}

#[solver::helper]
fn floor() -> f64 {
    crate::DEPTH
}

#[objective(x = -1.0..=1.0)]
fn lifted(x: f64) -> f64 {
    well(x) + floor()
}

#[objective(x = 1.0..=2.0)]
fn valley(x: f64) -> f64 {
    ipopt_renamed::log_factorial(x)
}

#[test]
fn a_helper_of_another_crate_calls_a_special_function() {
    let solution = valley::problem().solve(&Settings::default()).unwrap();
    assert!(-0.121_49 < solution.lower() && solution.upper() < -0.121_48);
}
