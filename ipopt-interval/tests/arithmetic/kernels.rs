//! The vector kernels against MPFR, on the points where their slack matters most.

use std::f64::consts::{FRAC_PI_2, LN_2};

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Form, LANES};
use ipopt_interval::program::Op;
use ipopt_interval::program::Unary::{self, *};

use crate::harness::*;
use crate::samples::{Random, cases};

fn check(op: Unary, points: impl Iterator<Item = f64>) {
    let tape = single(Op::Unary(op));
    let mut evaluators =
        [Form::Inari, Form::Avx512, Form::Avx2].map(|form| Evaluator::new(&tape, form));
    let boxes: Vec<_> = points.map(|x| [Interval::point(x)]).collect();
    for boxes in boxes.chunks(LANES) {
        let statuses = evaluators.each_mut().map(|evaluator| forward(evaluator, boxes));
        for (lane, sides) in boxes.iter().enumerate() {
            let [exact, found @ ..] =
                [0, 1, 2].map(|k| objective(&evaluators[k], statuses[k], lane));
            assert!(found.iter().all(|&y| exact.is_subset(y)), "{op:?} {sides:?}: {found:?}");
        }
    }
}

/// The tails, and so their errors, are largest at the edges of the reduced range.
#[test]
fn the_slack_covers_the_largest_tails() {
    let mut random = Random(11);
    for op in [Exp, Ln, Sin, Cos, Acos] {
        let point = |_| {
            let edge = random.pick(&[-0.5, 0.5]) * random.uniform(0.6, 1.0);
            let k = random.below(7) as f64 - 3.0;
            match op {
                Exp => (k + edge) * LN_2,
                Ln => edge.exp2(),
                Acos => edge * random.pick(&[1.0, 1.5]),
                _ => (k + edge) * FRAC_PI_2,
            }
        };
        check(op, (0..cases(20_000)).map(point));
    }
}

/// These were found by search. Each value is so near a double that only the smallest term of the
/// slack, the one for the error in ln 2, keeps both bounds on their sides.
#[test]
fn the_slack_covers_values_that_are_nearly_doubles() {
    check(Exp, [291.814_962_808_220_46, 533.723_328_715_816_6].into_iter());
    check(Ln, [9.332_637_677_131_264e-302, 9.332_637_917_067_491e-302].into_iter());
}
