//! Bounds that are proved or refuted.

use ipopt_core::{Expr, Problem, Settings, Solution, Status, objective};

fn at_least(limit: f64, bounds: [f64; 2], function: fn(Expr) -> Expr) -> Solution {
    let problem = Problem::trace([bounds[0]..=bounds[1]], |x| function(x[0]));
    problem.prove_at_least(limit, &Settings::default()).unwrap()
}

#[objective(x = -3.0..=3.0, y = -2.0..=2.0)]
fn camel(x: f64, y: f64) -> f64 {
    (4.0 - 2.1 * x * x + x.powi(4) / 3.0) * x * x + x * y + (4.0 * y * y - 4.0) * y * y
}

#[test]
fn a_claim_is_decided_far_within_the_tolerance() {
    let (problem, settings) = (camel::problem(), Settings::default().threads(1));
    let least = -1.031_628_453_489_877;
    assert_eq!(problem.prove_at_least(least - 1e-10, &settings).unwrap().status(), Status::Proved);
    let refuted = problem.prove_at_least(least + 1e-10, &settings).unwrap();
    let &[x, y] = refuted.point().unwrap() else { panic!() };
    assert!(refuted.status() == Status::Refuted && camel(x, y) < least + 1e-10);
    assert_eq!(problem.prove_at_most(163.0, &settings).unwrap().status(), Status::Proved);
    let refuted = problem.prove_at_most(162.0, &settings).unwrap();
    assert!(refuted.status() == Status::Refuted && refuted.lower() > 162.0);
}

#[test]
fn an_easy_claim_takes_fewer_boxes_than_the_minimum() {
    let (problem, settings) = (camel::problem(), Settings::default().threads(1));
    let boxes = problem.prove_at_least(-9.0, &settings).unwrap().boxes();
    assert!(2 * boxes < problem.solve(&settings).unwrap().boxes());
}

#[objective(q = -1.0..=1.0, w = -1.0..=1.0)]
fn decrease(q: [f64; 2], w: [f64; 2]) -> f64 {
    let rate = |i: usize| {
        let a = -q[i].sin() - w[i] + 0.2 * (q[1 - i] - q[i]).sin();
        (3.0 * q[i] + w[i]) * w[i] + (q[i] + 2.0 * w[i]) * a
    };
    -rate(0) - rate(1)
}

#[test]
fn a_tight_claim_is_proved_by_convexity() {
    let proof = decrease::problem().prove_at_least(0.0, &Settings::default()).unwrap();
    assert_eq!(proof.status(), Status::Proved);
    // At a bound, at two points, and away from 0.
    assert_eq!(
        at_least(0.0, [0.0, 2.0], |x| 2.0 * x.exp_m1() - x.sin() - x * x).status(),
        Status::Proved
    );
    assert_eq!(
        at_least(0.0, [-0.5, 1.5], |x| (x * (x - 1.0)).exp_m1() - x * (x - 1.0)).status(),
        Status::Proved
    );
    assert_eq!(at_least(1.0, [0.1, 9.0], |x| x - x.ln()).status(), Status::Proved);
}

#[test]
fn a_claim_that_is_false_only_near_its_tight_point_is_not_proved() {
    let saddle = |x: Expr| x.exp() - 1.0 - x - 0.5 * x * x;
    assert_eq!(at_least(0.0, [-1e-3, 1.0], saddle).status(), Status::Refuted);
    let tilted = |x: Expr| x.cosh() - 1.0 - 1e-30 * x;
    assert_ne!(at_least(0.0, [-1.0, 1.0], tilted).status(), Status::Proved);
    let dented = |x: Expr| x * x.sin() - 1.000_001 * x * x + 50.0 * x.powi(4);
    assert_eq!(at_least(0.0, [-1.0, 1.0], dented).status(), Status::Refuted);
}

#[test]
fn a_claim_is_not_proved_where_the_function_is_undefined() {
    let undefined: [fn(Expr) -> Expr; 6] = [
        |x| x.sqrt(),
        |x| (x * x).ln().abs(),
        |x| x.recip().abs(),
        |x| (2.0 * x).acos(),
        |x| (x * x - 1e-9).powf(1.5),
        |x| if x < -0.5 { f64::NAN.into() } else { x.abs() },
    ];
    for (k, function) in undefined.into_iter().enumerate() {
        let answer = at_least(-1.0, [-1.0, 1.0], function);
        assert!(
            answer.status() == Status::Refuted && answer.to_string().contains("undefined"),
            "{k}: {answer}"
        );
    }
    assert_ne!(at_least(0.0, [0.0, 3.0], |x| x.tan().abs()).status(), Status::Proved);
}

#[objective(x = -1.0..=1.0)]
fn guarded(x: f64) -> f64 {
    subject_to!(x * (x + 2.0) >= -0.5);
    let branch = if x >= 0.25 { (x - 0.125).ln().abs() } else { 0.0 };
    (x + 0.5).sqrt() + (x * x - x.sin() + 1.0).recip() + branch
}

#[test]
fn it_need_be_defined_only_where_it_is_feasible_and_reached() {
    let proof = guarded::problem().prove_at_least(0.0, &Settings::default()).unwrap();
    assert_eq!(proof.status(), Status::Proved);
}

#[test]
fn a_stopped_proof_says_so_and_resumes() {
    let folder = tempfile::tempdir().unwrap();
    let (problem, file) = (decrease::problem(), folder.path().join("proof"));
    let stopped = problem.prove_at_least(0.0, &Settings::default().box_limit(3).checkpoint(&file));
    assert_eq!(stopped.unwrap().status(), Status::BoxLimit);
    let resumed = Settings::default().resume(&file).threads(2);
    assert_eq!(problem.prove_at_least(0.0, &resumed).unwrap().status(), Status::Proved);
    assert!(problem.prove_at_least(1.0, &resumed).is_err() && problem.solve(&resumed).is_err());
    assert!(problem.prove_at_least(f64::NAN, &Settings::default()).is_err());
}
