//! Bounds given at run time.

use std::ops::RangeInclusive;

use ipopt_core::{Error, Settings, Status, objective};

const INFINITY: f64 = f64::INFINITY;

#[objective(a = 1..=2, b = 1..=2, c = 1..=2)]
fn typed(a: u8, b: [i8; 2], c: usize) -> f64 {
    -(a as f64) + b[0] as f64 - b[1] as f64 + c as f64
}

#[test]
fn new_bounds_keep_the_range_of_an_integer_type() {
    for range in [-INFINITY..=INFINITY, -1000.5..=1000.5] {
        let named = ["a", "b", "c"]
            .iter()
            .fold(typed::problem(), |problem, name| problem.with_bound(name, range.clone()));
        for problem in [named, typed::problem().with_bounds(vec![range.clone(); 4])] {
            let solution = problem.solve(&Settings::default()).unwrap();
            assert_eq!(solution.status(), Status::Optimal);
            assert_eq!(solution.point().unwrap(), [255.0, -128.0, 127.0, 0.0]);
        }
    }
}

#[test]
fn bounds_that_miss_the_type_are_refused() {
    let solve = |range| typed::problem().with_bound("a", range).solve(&Settings::default());
    for range in [256.0..=300.0, -INFINITY..=-0.5] {
        let message = solve(range).unwrap_err().to_string();
        assert!(message.contains("`a`, whose type holds 0..=255"), "{message}");
    }
    for range in [f64::NAN..=3.0, 0.0..=f64::NAN, 300.0..=2.0] {
        assert!(matches!(solve(range), Err(Error::Bounds { .. })));
    }
}

#[objective]
fn quotient(x: f64, y: f64) -> f64 {
    x / y
}

#[objective]
fn fenced(x: f64, y: f64) -> f64 {
    subject_to!(x * y >= -1.0, x - y <= 3.0);
    (x * y).sin() - x * x * y
}

#[objective]
fn mixed(x: i64, y: f64) -> f64 {
    (x as f64 - 0.25).powi(2) * y
}

/// Points, neighbours, and ranges that are subnormal, huge, infinite, reversed or NaN.
fn odd_ranges() -> Vec<RangeInclusive<f64>> {
    let ends = [-INFINITY, f64::MIN, -4.0, 0.0, 5e-324, 1e-310, 1.0, 1e155, f64::MAX, INFINITY];
    let pairs = ends.iter().flat_map(|&lo| ends.map(|hi| lo..=hi));
    let others = ends.iter().flat_map(|&x| [x..=x.next_up(), x..=f64::NAN, f64::NAN..=x]);
    pairs.chain(others).collect()
}

#[test]
fn any_range_gives_an_error_or_a_result_within_it() {
    let settings = Settings::default().threads(1).box_limit(60);
    for problem in [quotient::problem(), fenced::problem(), mixed::problem()] {
        for range in odd_ranges() {
            let (lo, hi) = (*range.start(), *range.end());
            let holds_a_number = lo <= hi && lo < INFINITY && hi > -INFINITY;
            for bounds in [[range.clone(), -4.0..=4.0], [-4.0..=4.0, range.clone()]] {
                let problem = problem.clone().with_bounds(bounds.clone());
                let result = problem.solve(&settings);
                assert_eq!(result.is_ok(), holds_a_number, "{problem:?}");
                let Ok(solution) = result else { continue };
                assert!(solution.lower() <= solution.upper(), "{problem:?}");
                let mut point = solution.point().unwrap_or_default().iter().zip(&bounds);
                assert!(point.all(|(x, range)| range.contains(x)), "{problem:?}");
            }
        }
    }
}

#[test]
fn a_range_of_subnormal_width_is_searched() {
    let problem = quotient::problem().with_bounds([0.0..=1e-310, -4.0..=4.0]);
    let solution = problem.solve(&Settings::default().threads(1).box_limit(1000)).unwrap();
    assert!(solution.lower() == -INFINITY && solution.upper() < 0.0, "{solution}");
}
