//! Rewrites tighten bounds, and keep values and domains.

use ipopt_core::{Status, objective};

use crate::{proves, solve};

#[test]
fn cancelled_terms_keep_their_domain() {
    #[objective(x = -2.0..=2.0)]
    fn squared_root(x: f64) -> f64 {
        x.sqrt().powi(2)
    }
    #[objective(x = -2.0..=2.0)]
    fn difference(x: f64) -> f64 {
        x + (x - 1.0).sqrt() - (x - 1.0).sqrt()
    }
    #[objective(n = -2..=2)]
    fn quotient(n: i64) -> f64 {
        let x = n as f64;
        x * x * x / x
    }
    #[objective(n = -2..=2)]
    fn power(n: i64) -> f64 {
        (2.0 * (n as f64).ln()).exp()
    }
    proves(&squared_root::problem(), 0.0);
    for problem in [difference::problem(), quotient::problem(), power::problem()] {
        proves(&problem, 1.0);
    }
    assert_eq!(solve(&power::problem().with_bounds([-2.0..=0.0])).status(), Status::Infeasible);
}

#[test]
fn a_convex_quadratic_becomes_a_sum_of_squares() {
    #[objective]
    fn f(x: f64, y: f64, z: f64) -> f64 {
        2.0 * x * x + 2.0 * y * y + z * z - 2.0 * x * y - 2.0 * y * z - 2.0 * x
    }
    assert_eq!(proves(&f::problem(), -1.0).boxes(), 1);
}

#[test]
fn a_polynomial_is_bounded_on_the_whole_line() {
    #[objective]
    fn f(x: f64) -> f64 {
        3.0 * x.powi(4) - 4.0 * x.powi(3) - 12.0 * x * x
    }
    proves(&f::problem(), -32.0);
}

#[test]
fn a_distance_that_was_multiplied_out_is_a_square_again() {
    // Five points in the unit square, as far apart as they can be.
    let solve = |square: fn(&str, &str) -> String| {
        let pairs = (1..=5).flat_map(|i| (1..i).map(move |j| (i, j)));
        let apart = |v, i, j| square(&format!("{v}({i})"), &format!("{v}({j})"));
        let rows = pairs.map(|(i, j)| format!("{} + {} >= t;", apart("x", i, j), apart("y", i, j)));
        let variables = "x[5] in [0, 1]; y[5] in [0, 1]; t in [0, 2];";
        let rows = String::from_iter(rows);
        proves(
            &crate::model(&format!("variables {variables} minimize -t; constraints {rows} end")),
            -0.5,
        )
    };
    let whole = solve(|a, b| format!("({a} - {b})^2"));
    let expanded = solve(|a, b| format!("{a}*{a} - 2*{a}*{b} + {b}*{b}"));
    assert!(expanded.boxes() <= 2 * whole.boxes(), "{expanded}\n{whole}");
}
