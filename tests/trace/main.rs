//! Generic code, traced at run time.

mod branches;
mod refusals;

use argmin_testfunctions as argmin;
use ipopt_core::{Expr, Problem, Settings, Solution, Status};
use num_traits::Float;

#[track_caller]
fn proves(problem: &Problem, optimum: f64, slack: f64) -> Solution {
    let solution = problem.solve(&Settings::default()).unwrap();
    assert_eq!(solution.status(), Status::Optimal, "{solution}");
    let holds = solution.lower() - slack <= optimum && optimum <= solution.upper() + slack;
    assert!(holds, "{solution}");
    solution
}

#[test]
fn another_crates_functions_are_solved_unchanged() {
    let square = |side: f64| vec![-side..=side; 2];
    proves(&Problem::trace(vec![-3.0..=3.0; 4], argmin::rosenbrock), 0.0, 0.0);
    proves(&Problem::trace(vec![-5.0..=4.0; 3], argmin::ackley), 0.0, 1e-14);
    proves(&Problem::trace(vec![-5.0..=4.0; 5], argmin::rastrigin), 0.0, 1e-14);
    proves(&Problem::trace(square(2.0), |x| argmin::goldsteinprice(&[x[0], x[1]])), 3.0, 0.0);
    proves(&Problem::trace(square(512.0), |x| argmin::eggholder(&[x[0], x[1]])), -959.6407, 1e-4);
    proves(&Problem::trace(square(10.0), |x| argmin::holder_table(&[x[0], x[1]])), -19.2085, 1e-4);
}

#[test]
fn constraints_integers_and_maxima() {
    let problem = Problem::trace_maximum([0.0..=9.0, 0.0..=9.0, 0.0..=9.0], |x| {
        x[0].require_integer();
        (2.0 * x[0] + x[1]).require_at_most(7.5);
        x[1].require_at_least(1.0);
        x[2].require_equal(x[1] / 2.0);
        x[0].require_at_most(f64::INFINITY);
        3.0 * x[0] + x[2]
    });
    assert!(problem.variables().eq(["x[0]", "x[1]", "x[2]"]));
    assert_eq!(proves(&problem, 9.75, 1e-7).point().unwrap()[0], 3.0);
}

/// Each method of `Float` that gives a number, as a function of two.
fn methods<T: Float>() -> Vec<fn(T, T) -> T> {
    macro_rules! all {
        ($($one:ident)*; $($two:ident)*) => { vec![$(|a, _| a.$one(),)* $(|a, b| a.$two(b),)*] };
    }
    let mut all: Vec<fn(T, T) -> T> = all!(
        neg abs sqrt cbrt recip exp exp2 exp_m1 ln ln_1p log2 log10 sin cos tan asin acos atan sinh
        cosh tanh asinh acosh atanh to_degrees to_radians floor ceil round trunc fract signum;
        add sub mul div rem log powf atan2 hypot min max abs_sub copysign
    );
    all.push(|a, b| a.mul_add(b, a).powi(-3) + a.sin_cos().1.clamp(T::zero(), b.abs()));
    all
}

#[test]
fn every_method_gives_what_it_gives_on_doubles() {
    for (k, (plain, traced)) in methods::<f64>().into_iter().zip(methods::<Expr>()).enumerate() {
        let points = [[0.375, 2.5], [-2.5, 2.0], [1.5, -0.25], [-0.75, -3.0]];
        let defined = points.into_iter().filter(|&[a, b]| plain(a, b).is_finite());
        for [a, b] in defined {
            let problem = Problem::trace([a..=a, b..=b], |x| traced(x[0], x[1]));
            proves(&problem, plain(a, b), 1e-12);
            assert_eq!(f64::from(traced(a.into(), b.into())), plain(a, b), "method {k}");
        }
    }
}

#[test]
fn special_functions_and_infinite_starts() {
    let problem = Problem::trace([1.0..=3.0], |x| {
        let least = [x[0].gamma(), x[0].erf() + 1.0].into_iter().fold(Expr::infinity(), Expr::min);
        least.max(f64::NEG_INFINITY)
    });
    proves(&problem, 0.885_603_194_410_888_7, 1e-15);
}

#[test]
fn a_traced_problem_resumes_its_checkpoint_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("proof");
    let shifted =
        |by: f64| Problem::trace(vec![-9.0..=9.0; 2], |x| argmin::levy(&[x[0] + by, x[1]]));
    shifted(1.0).solve(&Settings::default().box_limit(1).checkpoint(&file)).unwrap();
    assert!(shifted(1.0).solve(&Settings::default().resume(&file)).is_ok());
    assert!(shifted(2.0).solve(&Settings::default().resume(&file)).is_err());
}
