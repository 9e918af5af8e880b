//! The sweeps that the macros generate give the same bits as the precompiled loop.
//!
//! They are generated only without debug assertions, so run this with `--release` too.

use ipopt_core::__private::interval::lanes::{Evaluator, Form, LANES, Lanes, Side, Sir};
use ipopt_core::__private::interval::program::Tape;
use ipopt_core::{Interval, Problem, objective};

#[objective]
fn each_kind(x: f64, y: f64) -> f64 {
    subject_to!(1.0 - x * y <= 0.0);
    (-x).powi(3).sin() / y + (2.5 * x).min(y.powi(2))
}

#[objective]
fn two_loops(x: f64, y: f64, #[param] t: &[f64], #[param] u: &[f64]) -> f64 {
    let sum = t.iter().map(|t| (x * t - y).powi(2)).sum::<f64>();
    u.iter().map(|u| sum + u * y).product::<f64>().sqrt()
}

#[objective]
fn powers(x: f64, y: f64, #[param] t: &[f64]) -> f64 {
    t.iter().map(|&t| x.powf(t) * y).sum::<f64>()
}

/// Everything that the sweeps compute on some boxes, as text.
fn transcript(tape: &Tape, form: Form) -> Vec<String> {
    let mut evaluator = Evaluator::new(tape, form);
    for lane in 0..LANES {
        let start = 0.4 * lane as f64 - 0.7;
        evaluator.values_mut()[0].set(lane, Interval::new(start, start + 0.5));
        evaluator.values_mut()[1].set(lane, Interval::new(0.1 + start * start, 5.0));
    }
    let root = tape.objective() as u32;
    let mut lines = vec![format!("{:?} {:?}", evaluator.forward(), evaluator.values())];
    let roots = tape.constraints().iter().map(|constraint| constraint.slot).chain([root]);
    evaluator.gradient(&roots.map(|slot| (slot, Lanes::ONE)).collect::<Vec<_>>());
    lines.push(format!("{:?}", evaluator.adjoints()));
    lines.push(format!("{:?}", evaluator.hessian_product(&[Lanes::ONE; 2])));
    for rule in [Sir::Bounds, Sir::Widths] {
        let mut sources = Vec::new();
        evaluator.sources(
            rule,
            &[(root, Side::Lower), (root, Side::Upper)],
            &[255, 127],
            &mut sources,
        );
        lines.push(format!("{sources:?}"));
    }
    for lane in 0..LANES {
        let value = &mut evaluator.values_mut()[tape.objective()];
        value.hi[lane] = value.hi[lane].min(value.lo[lane].max(0.0) + 0.5);
    }
    lines.push(format!("{:?} {:?}", evaluator.backward(), evaluator.values()));
    lines
}

#[track_caller]
fn agree(problem: &Problem, generated: bool) {
    let (model, data) = problem.compiled_parts();
    for template in [&model.written, &model.tuned] {
        let tape = Tape::bind(template, data);
        assert_eq!(!tape.code().is_none(), generated && !cfg!(debug_assertions));
        let (nodes, constants) = (tape.nodes().to_vec(), tape.constants().to_vec());
        let plain =
            Tape::new(2, nodes, constants, tape.objective() as u32, tape.constraints().to_vec());
        for form in Form::available() {
            assert_eq!(transcript(&tape, form), transcript(&plain, form), "{form:?}");
        }
    }
}

#[test]
fn each_kind_of_operation() {
    agree(&each_kind::problem(), true);
}

#[test]
fn loops_of_any_length() {
    agree(&two_loops::problem(&[1.5], &[0.5]), true);
    agree(&two_loops::problem(&[1.5, -2.0, 0.25], &[0.5, 3.0]), true);
    agree(&two_loops::problem(&[0.0; 0], &[0.5, 3.0]), false);
}

#[test]
fn a_whole_exponent_in_the_data_falls_back_to_the_loop() {
    agree(&powers::problem(&[1.5, 0.25]), true);
    agree(&powers::problem(&[1.5, 3.0]), false);
}
