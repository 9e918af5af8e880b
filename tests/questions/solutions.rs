//! Every solution of a system, and regions of them.

use std::f64::consts::PI;

use ipopt_core::{Expr, Interval, Problem, Settings, Solution, Status, objective};

/// The solutions of `function(x) = 0`, each as its middle and whether it is proved unique.
fn roots(bounds: [f64; 2], function: fn(Expr) -> Expr) -> Vec<(f64, bool)> {
    let problem = Problem::trace([bounds[0]..=bounds[1]], |x| {
        function(x[0]).require_equal(0.0);
        0.0.into()
    });
    let answer = problem.solutions(&Settings::default()).unwrap();
    assert_eq!(answer.status(), Status::Complete);
    let middle = |x: Interval| (x.mid() * 1e4).round() / 1e4;
    answer.solutions().iter().map(|it| (middle(it.bounds()[0]), it.is_unique())).collect()
}

#[objective(c = 0.0..=1.0, t = 280.0..=500.0)]
fn reactor(c: f64, t: f64) {
    let k = 7.2e10 * (-8750.0 / t).exp();
    subject_to!(1.0 - c == k * c);
    subject_to!(350.0 - t + 209.205 * k * c + 2.09205 * (300.0 - t) == 0.0);
}

#[test]
fn a_reactor_has_three_steady_states() {
    let answer = reactor::problem().solutions(&Settings::default()).unwrap();
    assert_eq!(answer.solutions().len(), 3);
    for (state, t) in answer.solutions().iter().zip([369.704_911, 350.005_529, 324.475_446]) {
        let side = state.bounds()[1];
        assert!(state.is_unique() && side.width() < 1e-9 && (side.mid() - t).abs() < 1e-5);
    }
    let minimizers = reactor::problem().solve(&Settings::default().all_minimizers(true)).unwrap();
    assert_eq!(minimizers.minimizers().len(), 3);
}

#[test]
fn roots_on_bounds_at_poles_and_far_out() {
    assert_eq!(roots([0.0, 1.0], |x| x * x - x), [(0.0, true), (1.0, true)]);
    assert_eq!(roots([-1.0, 1.0], |x| x * x + 1e-30), []);
    assert_eq!(roots([-2.0, 2.0], |x| x.recip() - x), [(-1.0, true), (1.0, true)]);
    let line = [f64::NEG_INFINITY, f64::INFINITY];
    assert_eq!(roots(line, |x| x.atan() - 0.5 * x), [(-2.3311, true), (0.0, true), (2.3311, true)]);
    assert_eq!(roots(line, |x| x.exp() - x.powi(3)), [(1.8572, true), (4.5364, true)]);
    assert_eq!(roots([1e200, f64::MAX], |x| x.exp() - x.powi(3)), []);
    assert_eq!(roots([0.5, 4.0], |x| (x - 1.0) * (x - 1.000_001)), [(1.0, true); 2]);
}

#[test]
fn what_cannot_be_proved_is_one_cluster() {
    assert_eq!(roots([0.0, 3.0], |x| (x * 1.25).sin() - 1.0), [(1.2566, false)]);
    assert_eq!(roots([0.0, 1.0], |x| (x + 0.5).sin() * (x + 0.5).cos() - 0.5), [(0.2854, false)]);
    // A jump across zero is no solution.
    assert!(roots([-1.0, 1.0], |x| (x - 0.3).signum()).iter().all(|root| !root.1));
}

#[objective(n = -3..=3, x = -9.0..=9.0)]
fn mixed(n: i32, x: f64) {
    subject_to!(x * x == f64::from(n) + 0.5, x <= 1.3);
}

#[test]
fn integers_are_parameters_and_inequalities_filter() {
    let answer = mixed::problem().solutions(&Settings::default()).unwrap();
    assert!(answer.solutions().len() == 6 && answer.solutions().iter().all(|it| it.is_unique()));
}

#[objective(x = -2.0..=2.0, y = -2.0..=2.0)]
fn ring(x: f64, y: f64) {
    subject_to!((0.25..=1.0).contains(&(x * x + y * y)));
}

fn areas(answer: &Solution) -> [f64; 2] {
    let area = |sides: &Vec<Interval>| sides[0].width() * sides[1].width();
    [answer.inner(), answer.boundary()].map(|boxes| boxes.iter().map(area).sum())
}

#[test]
fn a_region_is_paved_from_inside_and_outside() {
    for (settings, status, gap) in [
        (Settings::default(), Status::Complete, 0.02),
        (Settings::default().box_width(0.05).threads(2), Status::Complete, 0.5),
        (Settings::default().box_limit(100), Status::BoxLimit, 3.0),
    ] {
        let answer = ring::problem().solutions(&settings).unwrap();
        let [inner, boundary] = areas(&answer);
        assert!(inner <= 0.75 * PI && 0.75 * PI <= inner + boundary && boundary < gap, "{answer}");
        assert_eq!(answer.status(), status);
        for sides in answer.inner() {
            let square = sides[0].sqr() + sides[1].sqr();
            assert!(square.is_subset(Interval::new(0.25, 1.0)));
        }
    }
}

#[objective]
fn complex_cubic(x: f64, y: f64) {
    subject_to!(x.powi(3) - 3.0 * x * y * y - x == 1.0, 3.0 * x * x * y - y.powi(3) == y);
}

#[test]
fn free_unknowns_leave_no_cluster_far_out() {
    let answer = complex_cubic::problem().solutions(&Settings::default()).unwrap();
    assert_eq!(Vec::from_iter(answer.solutions().iter().map(|it| it.is_unique())), [true; 3]);
}

#[test]
fn a_long_chain_of_equations_needs_few_boxes() {
    let problem = Problem::trace(vec![-100.0..=100.0; 30], |x| {
        for i in 0..x.len() {
            let at = |k: usize| x.get(k).copied().unwrap_or_default();
            ((3.0 - 2.0 * x[i]) * x[i] + 1.0 - at(i.wrapping_sub(1)))
                .require_equal(2.0 * at(i + 1));
        }
        0.0.into()
    });
    let answer = problem.solutions(&Settings::default().threads(1).box_limit(60)).unwrap();
    assert_eq!(answer.status(), Status::Complete);
    assert_eq!(Vec::from_iter(answer.solutions().iter().map(|it| it.is_unique())), [true; 2]);
}
