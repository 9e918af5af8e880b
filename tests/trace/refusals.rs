//! What cannot be traced is an error from `solve`.

use std::cell::Cell;

use ipopt_core::{Error, Expr, Problem, Settings};
use num_traits::{Float, ToPrimitive};

#[track_caller]
fn refused(function: impl Fn(&[Expr]) -> Expr, words: &str) {
    let error =
        Problem::trace(vec![-9.0..=9.0; 2], function).solve(&Settings::default()).unwrap_err();
    assert!(matches!(error, Error::Trace { .. }) && error.to_string().contains(words), "{error}");
}

#[test]
fn a_variable_never_becomes_a_plain_number() {
    refused(|x| x[0].to_f64().unwrap().into(), "refusals.rs:17:22: a value that depends");
    refused(|x| x[x[0].to_usize().unwrap_or(0)], "plain number");
    refused(|x| argmin_testfunctions::cross_in_tray(&[x[0], x[1]]), "plain number");
    // Catching the unwinding does not hide the fault.
    let number = |x: Expr| std::panic::catch_unwind(|| f64::from(x)).unwrap_or(0.0);
    refused(|x| x[1] + number(x[0]), "plain number");
}

#[test]
fn endless_loops_and_too_many_paths() {
    let endless = |x: &[Expr]| {
        let mut y = x[0];
        while y.sin() < 0.5 {
            y += 1.0;
        }
        y
    };
    refused(endless, "fixed number of rounds");
    let signs = |x: &[Expr]| (1..20).filter(|&k| (x[0] * f64::from(k)).sin() > 0.0).count();
    refused(|x| (signs(x) as f64).into(), "4096 paths");
}

#[test]
fn state_and_stray_variables() {
    let calls = Cell::new(0.0);
    refused(|x| if x[0] > calls.replace(calls.get() + 1.0) { x[0] } else { x[1] }, "run again");
    let on_a_thread = |x: &[Expr]| std::thread::scope(|it| it.spawn(|| x[0] > 0.0).join().unwrap());
    refused(|x| if on_a_thread(x) { x[0] } else { x[1] }, "another thread");
    let kept = Cell::new(Expr::default());
    drop(Problem::trace([0.0..=1.0], |x| kept.replace(x[0])));
    refused(|x| x[0] + kept.get(), "another trace");
    refused(|_| kept.get(), "another trace");
}

#[test]
fn numbers_that_are_not_real() {
    refused(|x| x[0] * f64::NAN, "meets the number NaN");
    refused(|x| if x[0] > 0.0 { Expr::neg_infinity() } else { x[1] }, "-inf");
    refused(|_| Expr::infinity(), "no value at any point");
    refused(|x| x[2], "index out of bounds");
    refused(|x| if x[0].ln().is_nan() { x[0] } else { x[1] }, "NaN or finite");
}

#[test]
fn integers_and_bounds() {
    let sum = |x: &[Expr]| {
        (x[0] + x[1]).require_integer();
        x[0]
    };
    refused(sum, "only a variable itself");
    let sometimes = |x: &[Expr]| {
        if x[1] > 0.0 {
            x[0].require_integer();
        }
        x[0]
    };
    refused(sometimes, "every path");
    let solve =
        |bounds: &[_]| Problem::trace(bounds.to_vec(), |x| x[0]).solve(&Settings::default());
    assert!(matches!(solve(&[1.0..=0.0]), Err(Error::Bounds { .. })));
    assert!(matches!(solve(&[f64::NAN..=0.0]), Err(Error::Bounds { .. })));
    assert!(matches!(solve(&[]), Err(Error::Trace { .. })));
}

#[test]
fn a_fault_names_the_callers_line() {
    let here = |line: u32| format!("refusals.rs:{line}:");
    refused(|x| x[0].log(-3.0), &here(line!()));
    refused(|x| x[0].hypot(f64::NAN), &here(line!()));
    refused(|x| num_traits::Pow::pow(x[0], f64::NAN), &here(line!()));
    refused(|x| Float::mul_add(x[0], x[1], Expr::nan()), &here(line!()));
    let climb = |x: &[Expr]| (0..).map(|k| x[0] + f64::from(k)).find(|y| y.sin() >= 0.5).unwrap();
    refused(climb, &here(line!() - 1));
}
