//! Why a problem is infeasible.

use ipopt_core::{Problem, Settings, Status, objective};

#[track_caller]
fn conflict(problem: &Problem) -> Vec<String> {
    let answer = problem.conflict(&Settings::default()).unwrap();
    assert_eq!(answer.status(), Status::Infeasible);
    answer.conflict().to_vec()
}

#[objective(x = -5.0..=5.0, y = -5.0..=5.0)]
fn apart(x: f64, y: f64, #[param] limits: &[f64]) -> f64 {
    subject_to!(x * x + y * y <= 1.0);
    subject_to!(y.sqrt() <= 9.0);
    for limit in limits {
        subject_to!(x + y >= *limit);
    }
    x
}

#[test]
fn it_names_the_constraints_that_matter_and_no_bound_that_does_not() {
    let names = conflict(&apart::problem(&[-1.0, 0.0, 2.0, 1.0]));
    assert_eq!(names, ["x * x + y * y <= 1.0 (line 14)", "x + y >= *limit (line 17) #3"]);
}

#[test]
fn a_constraint_conflicts_where_it_is_undefined() {
    let names = conflict(&apart::problem(&[0.0; 0]).with_bound("y", -1.0..=-0.5));
    assert_eq!(names, ["y.sqrt() <= 9.0 (line 15)", "y <= -0.5"]);
}

#[objective(n = 0..=9, x = -0.3..=0.1)]
fn between(n: i32, x: f64) -> f64 {
    subject_to!(f64::from(n) == 2.5 + x);
    x.ln()
}

#[test]
fn integers_and_the_objectives_domain_can_be_members() {
    let names = conflict(&between::problem());
    assert_eq!(names[2..], ["n is an integer", "x <= 0.1"]);
    let names = conflict(&between::problem().with_bound("x", -0.5..=-0.25));
    assert_eq!(names, ["`between` is defined", "x <= -0.25"]);
}

#[test]
fn a_feasible_problem_gives_a_point() {
    let answer = apart::problem(&[1.0]).conflict(&Settings::default()).unwrap();
    assert_eq!((answer.status(), answer.conflict()), (Status::Feasible, &[][..]));
    assert!(answer.point().unwrap().iter().sum::<f64>() >= 1.0);
}
