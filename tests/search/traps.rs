//! Tiny problems of the kinds on which solvers have given wrong answers, hung or crashed.

use std::f64::consts::{LN_2, PI};

use ipopt_core::__private::interval::lanes::Form;
use ipopt_core::{Status, objective};

use crate::{proves, settings, solve};

/// A test that the function's minimum is proved to be the given value.
macro_rules! trap {
    ($optimum:expr, #[$attribute:meta] fn $name:ident $arguments:tt $body:block) => {
        #[test]
        fn $name() {
            #[$attribute]
            fn f $arguments -> f64 $body
            proves(&f::problem(), $optimum);
        }
    };
}

trap!(
    -4.0,
    #[objective(x = -4.0..=3.0)]
    fn a_constraint_on_a_bare_variable(x: f64) {
        subject_to!(x <= 2.0);
        x
    }
);
trap!(
    -2.5,
    #[objective(_x = 1.0..=2.0)]
    fn a_constant_objective(_x: f64) {
        -2.5
    }
);
trap!(
    (1.0 + (2.0 * LN_2).ln()) / (2.0 * LN_2),
    #[objective(x = -2.0..=2.0)]
    fn a_constant_base(x: f64) {
        4f64.powf(x) - x
    }
);
trap!(
    -1.0,
    #[objective(t = PI / 2.0..=5.0 * PI / 2.0)]
    fn a_period_between_peaks(t: f64) {
        t.sin()
    }
);
trap!(
    4.0,
    #[objective(x = 0.0..=5.0)]
    fn a_minimum_on_the_edge_of_the_domain(x: f64) {
        (x - 2.0).sqrt() + 2.0 * x
    }
);
trap!(
    -2.0 * LN_2,
    #[objective(p = 0.0..=1.0)]
    fn logarithms_that_reach_zero(p: [f64; 3]) {
        let rest = 1.0 - p[0] - p[1] - p[2];
        p.iter().map(|v| v * v.ln()).sum::<f64>() + rest * rest.ln()
    }
);
trap!(
    1.0,
    #[objective]
    fn a_minimum_far_from_any_invented_box(x: f64) {
        (x + 7e11).powi(2) + 1.0
    }
);
trap!(
    0.0,
    #[objective(x = -9.0..=9.0, y = -9.0..=9.0)]
    fn a_flat_minimum_multiplied_out(x: f64, y: f64) {
        x.powi(4) + 8.0 * x.powi(3) + 25.0 * x * x + 32.0 * x + 16.0 + 2.0 * x * y + y * y
    }
);
trap!(
    4.0,
    #[objective]
    fn a_free_variable_under_a_root(x: f64) {
        subject_to!(x.powf(2.5) <= 32.0);
        (x + 2.0).powi(2)
    }
);
trap!(
    0.0,
    #[objective(x = 0.0..=3.0)]
    fn an_infinite_slope_on_a_bound(x: f64) {
        x.powf(0.2) + x
    }
);
trap!(
    -12.0,
    #[objective(n = 4..=11)]
    fn an_integer_optimum_on_a_bound(n: i64) {
        (n * n - 7 * n) as f64
    }
);
trap!(
    2.25,
    #[objective(x = -5.0..=4.0)]
    fn a_kink(x: f64) {
        (3.0 - x).max(3.0 * x)
    }
);
trap!(
    0.5,
    #[objective(a = 0.0..=4.0, k = -2.0..=2.0)]
    fn a_fit_with_a_residual(a: f64, k: f64) {
        (a - 1.5).powi(2) + (a - 2.5).powi(2) + (a * k.exp() - 3.0).powi(2)
    }
);
trap!(
    -1.0,
    #[objective(x = -2.0..=2.0, y = -3.0..=3.0)]
    fn an_optimum_at_the_first_midpoint(x: f64, y: f64) {
        x * x + y.abs() - 1.0
    }
);
trap!(
    -4.0,
    #[objective(x = -6.0..=6.0)]
    fn a_whole_exponent_written_as_a_decimal(x: f64) {
        subject_to!(x.powf(2.0) == 16.0);
        x
    }
);
trap!(
    -5.0,
    #[objective(x = -3.0..=3.0, y = -3.0..=3.0)]
    fn redundant_equalities(x: f64, y: f64) {
        subject_to!(x * x + y * y == 5.0);
        subject_to!(3.0 * x * x + 3.0 * y * y == 15.0);
        x + 2.0 * y
    }
);
trap!(
    1.75 * PI,
    #[objective(x = 3.0..=9.0)]
    fn a_root_past_a_pole(x: f64) {
        subject_to!(x.tan() == -1.0);
        x
    }
);
trap!(
    -4.0,
    #[objective(x = -20.0..=9.0)]
    fn an_undefined_first_midpoint(x: f64) {
        x - 4.0 * x.sqrt()
    }
);
trap!(
    0.0,
    #[objective(x = 0.0..=5.0, _y = -1.0..=1.0, _z = 0.1..=0.1)]
    fn unused_and_fixed_variables(x: f64, _y: f64, _z: f64) {
        (x - 2.0).powi(2)
    }
);
trap!(
    2.0,
    #[objective(x = -1.0..=2.0)]
    fn a_zeroth_power_at_zero(x: f64) {
        2.0 * x.powi(0) + x * x
    }
);
trap!(
    4.0,
    #[objective(x = 0.0..=6.0)]
    fn a_zero_factor_keeps_the_domain(x: f64) {
        (x - 1.0).powi(2) + 0.0 * (x - 3.0).sqrt()
    }
);
trap!(
    0.75,
    #[objective(u = 0.0..=1.0, a = 0.0..=20.0)]
    fn a_symmetric_stationary_point_that_is_a_maximum(u: [f64; 2], a: [f64; 2]) {
        subject_to!(a[0] * (1.0 + u[0]) == 10.0);
        subject_to!(a[1] * (1.0 + u[1]) == 10.0);
        subject_to!(a[0] + a[1] == 13.0);
        (u[0] - 1.0).abs() + (u[1] - 1.0).abs()
    }
);

#[test]
fn a_constraint_on_a_huge_angle() {
    #[objective(x = 3e10..=3.000_000_000_7e10)]
    fn f(x: f64) -> f64 {
        subject_to!(x.sin() >= 0.999);
        x - 3e10
    }
    let solution = f::problem().solve(&settings().abs_tol(1e-4)).unwrap();
    let first = (0.999f64.asin() - 3e10f64.sin().atan2(3e10f64.cos())).rem_euclid(2.0 * PI);
    assert_eq!(solution.status(), Status::Optimal);
    assert!(solution.lower() <= first + 1e-12 && first <= solution.upper() + 1e-12, "{solution}");
}

#[test]
fn barely_infeasible() {
    #[objective(x = 0.0..=2.0)]
    fn f(x: [f64; 2]) -> f64 {
        subject_to!(500.0 * x[0] + 700.0 * x[1] >= 2_400.000_000_1);
        x[0]
    }
    let solution = solve(&f::problem());
    assert_eq!((solution.status(), solution.point()), (Status::Infeasible, None));
}

#[test]
fn no_root_at_a_kink() {
    #[objective(x = -5.0..=4.0)]
    fn f(x: f64) -> f64 {
        subject_to!((3.0 - x).max(3.0 * x) == 2.0);
        x
    }
    for eq_tol in [0.0, 1e-8] {
        assert_eq!(
            f::problem().solve(&settings().eq_tol(eq_tol)).unwrap().status(),
            Status::Infeasible
        );
    }
}

#[test]
fn a_feasible_set_without_a_double_is_not_infeasible() {
    #[objective(x = 0.0..=1.0)]
    fn f(x: f64) -> f64 {
        subject_to!(x >= 2.3 - 2.0);
        subject_to!(x <= 0.3);
        x
    }
    let solution = solve(&f::problem());
    assert_eq!(solution.status(), Status::Optimal);
    assert!((0.299..=0.3).contains(&solution.lower()) && solution.upper() > 0.3, "{solution}");
}

#[test]
fn unbounded_objectives() {
    #[objective(x = 1.0..=3.0)]
    fn logarithm(x: f64) -> f64 {
        (x - 1.0).ln()
    }
    #[objective(x = 4.0..=5.0)]
    fn pole(x: f64) -> f64 {
        x.sin() / x.cos()
    }
    #[objective]
    fn saddle(x: f64, y: f64) -> f64 {
        x * y
    }
    #[objective(x = 0.0..)]
    fn ray(x: [f64; 2]) -> f64 {
        subject_to!(x[0] - x[1] <= 1.0);
        -x[0]
    }
    for problem in [logarithm::problem(), pole::problem(), saddle::problem(), ray::problem()] {
        let solution = solve(&problem);
        assert_eq!(
            (solution.status(), solution.lower()),
            (Status::Unbounded, f64::NEG_INFINITY),
            "{}",
            problem.name()
        );
    }
}

#[test]
fn a_search_whose_values_overflow_ends() {
    #[objective]
    fn folium(x: f64, y: f64) -> f64 {
        x.powi(3) + y.powi(3) - 3.0 * x * y
    }
    #[objective(maximize)]
    fn monkey_saddle(x: f64, y: f64) -> f64 {
        3.0 * x * y * y - x.powi(3)
    }
    for problem in [folium::problem(), monkey_saddle::problem()] {
        assert_eq!(solve(&problem).status(), Status::Unbounded, "{}", problem.name());
    }
}

#[test]
fn values_that_fall_only_outside_the_feasible_set_are_not_called_unbounded() {
    #[objective]
    fn contradiction(x: f64, y: f64) -> f64 {
        subject_to!(x - y >= 1.0, y - x >= 1.0);
        x
    }
    #[objective]
    fn parity(m: i64, n: i64) -> f64 {
        subject_to!(2 * m - 2 * n == 1);
        m as f64
    }
    #[objective]
    fn in_parts(x: f64, y: f64, z: f64) -> f64 {
        subject_to!(x - y >= 1.0, y - x >= 1.0);
        x + z.sin()
    }
    for problem in [contradiction::problem(), parity::problem(), in_parts::problem()] {
        let solution = solve(&problem);
        let honest = [Status::Infeasible, Status::PrecisionLimit];
        assert!(honest.contains(&solution.status()), "{}: {solution}", problem.name());
    }
}

#[test]
fn a_removable_singularity_is_not_called_unbounded() {
    #[objective(x = -6.0..=6.0)]
    fn sinc(x: f64) -> f64 {
        x.sin() / x
    }
    let solution = solve(&sinc::problem());
    assert!(matches!(solution.status(), Status::Optimal | Status::PrecisionLimit), "{solution}");
    assert!(solution.lower() <= -0.217_233_628_3 && solution.upper() < -0.217_233, "{solution}");
}

#[test]
fn an_unbounded_hessian_gives_no_bound_in_any_arithmetic() {
    #[objective(maximize)]
    fn rising(x: f64) -> f64 {
        x.powi(10)
    }
    #[objective(x = -1.0..=1.0)]
    fn overflowing(x: f64) -> f64 {
        -1e308 * x.powi(4)
    }
    for form in Form::available() {
        let settings = settings().form(form);
        let solution = rising::problem().solve(&settings).unwrap();
        assert_eq!(solution.upper(), f64::INFINITY, "{form:?}: {solution}");
        let solution = overflowing::problem().solve(&settings).unwrap();
        assert!(solution.lower() <= -1e308, "{form:?}: {solution}");
    }
}

#[test]
fn a_point_is_finite_where_the_infimum_lies_beyond_the_doubles() {
    #[objective(x = 1.0.., y = -1.0..=2.0)]
    fn fading(x: f64, y: f64) -> f64 {
        1e308 / x + y * y
    }
    for form in Form::available() {
        let solution = fading::problem().solve(&settings().form(form)).unwrap();
        let x = solution.point().unwrap()[0];
        assert!(
            x.is_finite() && solution.upper() >= 0.999 * fading(x, 0.0),
            "{form:?}: {solution}"
        );
    }
}
