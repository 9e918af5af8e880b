//! The nodes of a branch that is not taken stand for other numbers on each box. No method may rely on them.

use ipopt_core::method::LocalSearch;
use ipopt_core::{Problem, Settings, objective};

use crate::settings;

/// Asserts that no search excludes the `value` of a feasible point, though it does not know that point.
#[track_caller]
fn keeps(problem: &Problem, value: f64) {
    let blind = || settings().box_limit(2000).local_search(LocalSearch::Off);
    for settings in [blind(), Settings::eager(blind())] {
        let solution = problem.solve(&settings).unwrap();
        assert!(solution.lower() <= value, "{value} is feasible, but\n{solution}");
    }
}

#[objective(x = 0.1..=0.8, n = -40..=100, y = 1.0..=5.0)]
fn unread_quotient(x: f64, n: i32, y: f64) -> f64 {
    let n = f64::from(n);
    subject_to!(n * n + y.powi(2) == 16.25);
    subject_to!(x.powf(y) * (y + y) + y.log(y) <= 1.92);
    let root = if x < -1.0 { x.sqrt() } else { y };
    let chosen = if root < 3.0 || n / y <= 10.0 { x } else { y };
    chosen.exp2() - 5.0 * y + (n - x).sinh()
}

#[test]
fn a_child_inherits_no_cut_on_a_branch_that_it_leaves() {
    keeps(&unread_quotient::problem(), -28.887);
}
