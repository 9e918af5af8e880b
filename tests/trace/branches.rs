//! Comparisons of variables, which are followed both ways.

use std::cell::Cell;

use ipopt_core::{Error, Expr, Problem, Settings};
use num_traits::Float;

use super::proves;

#[test]
fn the_optimum_may_lie_on_either_side() {
    for (shift, optimum) in [(1.0, 0.0), (-1.0, -1.0)] {
        let problem = Problem::trace([-4.0..=4.0], |x| {
            if x[0] > 0.0 { x[0].ln().powi(2) } else { (-x[0]).sqrt() + shift }
        });
        proves(&problem, optimum, 0.0);
    }
}

#[test]
fn a_value_need_be_defined_only_where_it_is_used() {
    let problem = Problem::trace([-1.0..=1.0], |x| {
        let (root, _unused) = (x[0].sqrt(), (x[0] - 5.0).ln());
        if x[0] >= 0.0 { root } else { x[0] }
    });
    proves(&problem, -1.0, 0.0);
}

#[test]
fn a_comparison_of_nan_does_not_count() {
    let problem =
        Problem::trace([-1.0..=1.0], |x| if x[0].sqrt() >= 0.0 { x[0] } else { 9.0.into() });
    proves(&problem, 0.0, 0.0);
    let both = |x: &[Expr]| if x[0].sqrt() > 0.5 || x[0].sqrt() <= 0.5 { x[0] } else { 9.0.into() };
    proves(&Problem::trace([-1.0..=1.0], both), 0.0, 0.0);
}

#[test]
fn infinity_nan_and_a_panic_do_not_count() {
    let problem = Problem::trace([-9.0..=9.0], |x| {
        assert!(x[0] > -5.0);
        match (x[0] < -2.0, x[0] < 1.0) {
            (true, _) => Expr::nan(),
            (_, true) => Expr::infinity() + x[0],
            _ => x[0],
        }
    });
    proves(&problem, 1.0, 0.0);
}

#[test]
fn a_constraint_in_a_branch_holds_there_only() {
    let problem = Problem::trace([-1.0..=1.0, -1.0..=1.0], |x| {
        if x[0] < 0.0 {
            x[1].require_at_least(0.5);
        }
        x[0].require_at_least(-0.75);
        x[0] + x[1]
    });
    proves(&problem, -1.0, 0.0);
}

#[test]
fn a_path_is_not_forked_on_what_it_knows() {
    let runs = Cell::new(0);
    let problem = Problem::trace([0.0..=100.0], |x| {
        runs.set(runs.get() + 1);
        let below = (1..100).filter(|&knot| x[0] < f64::from(knot)).count();
        x[0] + (below as f64 - 40.0).powi(2)
    });
    assert_eq!(runs.get(), 100);
    proves(&problem, 59.0, 0.0);
}

#[test]
fn a_sum_of_branches_stays_a_sum() {
    let problem = Problem::trace(vec![-3.0..=3.0; 10], |x| {
        x.iter().map(|&r| if r.abs() < 1.0 { r * r - r } else { 2.0 * r.abs() }).sum()
    });
    assert!(problem.compiled_parts().0.written.nodes.len() < 200);
    proves(&problem, -2.5, 0.0);
}

#[test]
fn a_loop_ends_by_the_bounds_which_then_cannot_widen() {
    let problem = Problem::trace([0.0..=7.5], |x| {
        let mut rest = x[0];
        while rest >= 2.0 {
            rest -= 2.0;
        }
        (rest - 1.0).powi(2) - x[0] / 64.0
    });
    proves(&problem, -7.0 / 64.0 - 1.0 / 16384.0, 0.0);
    proves(&problem.clone().with_bounds([0.0..=0.5]), 0.25 - 0.5 / 64.0, 0.0);
    let wider = problem.with_bounds([0.0..=20.0]).solve(&Settings::default());
    assert!(matches!(wider, Err(Error::Trace { .. })));
}

/// A program of comparisons and partial operations, drawn from `seed`.
fn random_program<T: Float>(mut seed: u64, x: &[T]) -> T {
    let mut next = |below: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % below
    };
    let mut values = x.to_vec();
    values.push(T::from(0.5).unwrap());
    for _ in 0..9 {
        let [a, b, c, d] = [(); 4].map(|()| values[values.len() - 1 - next(values.len().min(5))]);
        // Comparing a value with itself would be a test for NaN. The root is used only where defined.
        let (b, d) = (b * T::one(), d / T::one());
        let root = x[next(2)].sqrt();
        let kinds = [next(8), next(5)];
        let holds = || match kinds[1] {
            0 => a < b,
            1 => a <= b,
            2 => a == b,
            3 => a > b && c >= d,
            _ => a.partial_cmp(&b).is_some_and(|order| order.is_ge()),
        };
        values.push(match kinds[0] {
            0 => a + b,
            1 => a - b * c,
            2 => a.max(b).abs(),
            3 if x[0] >= T::zero() && x[1] >= T::zero() => root + a,
            4 | 5 if holds() => c + d,
            4 | 5 => d + a,
            6 if holds() => -c,
            _ => d,
        });
    }
    values[values.len() - 1] + values[values.len() - 3]
}

#[test]
fn random_programs_are_traced_as_they_run() {
    let grid = [-2.0, -0.25, 0.0, 0.25, 1.0, 4.0];
    for seed in 0..60 {
        let problem = Problem::trace(vec![-2.0..=4.0; 2], |x| random_program(seed, x));
        for [a, b] in grid.into_iter().flat_map(|a| grid.map(|b| [a, b])) {
            let at_point = problem.clone().with_bounds([a..=a, b..=b]);
            let solution = at_point.solve(&Settings::default()).unwrap();
            let value = random_program(seed, &[a, b]);
            assert!(solution.lower() <= value && value <= solution.upper(), "{seed}: {solution}");
            assert!(solution.upper() < value + 1e-6 * (1.0 + value.abs()), "{seed}: {solution}");
        }
    }
}
