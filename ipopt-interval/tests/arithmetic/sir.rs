//! The source variables of SIR.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Form, Side, Sir};
use ipopt_interval::program::Binary::*;
use ipopt_interval::program::{Tape, Unary};

use crate::harness::*;

/// The sources in every form and lane, which must agree.
fn sources(tape: &Tape, sides: &[Interval], rule: Sir, side: Side, closed: &[usize]) -> Vec<u32> {
    let open: Vec<u8> =
        (0..sides.len()).map(|k| if closed.contains(&k) { 0 } else { 255 }).collect();
    let (mut all, mut out) = (Vec::new(), Vec::new());
    for form in Form::available() {
        let mut evaluator = Evaluator::new(tape, form);
        forward(&mut evaluator, &[sides; 8]);
        evaluator.sources(rule, &[(tape.objective() as u32, side)], &open, &mut out);
        all.extend(out[0]);
    }
    assert!(all.iter().all(|pair| *pair == all[0]), "{all:?}");
    all[0].into_iter().flatten().collect()
}

/// `(x1 + x2)*(x3 + x4) + sin(x1 + x3)` (Pedamallu, Özdamar and Csendes 2007).
#[test]
fn the_worked_example() {
    let mut tape = Builder::new(4);
    let (left, right) = (tape.binary(Add, 0, 1), tape.binary(Add, 2, 3));
    let (product, angle) = (tape.binary(Mul, left, right), tape.binary(Add, 0, 2));
    let sine = tape.unary(Unary::Sin, angle);
    tape.binary(Add, product, sine);
    let tape = tape.finish();
    let sides = [span(-1.0, 10.0), span(-10.0, 20.0), span(1.0, 5.0), span(1.0, 10.0)];

    assert_eq!(evaluate(&tape, Form::best(), &sides).0, span(-166.0, 451.0));
    assert_eq!(sources(&tape, &sides, Sir::Bounds, Side::Upper, &[]), [1, 0]);
    assert_eq!(sources(&tape, &sides, Sir::Widths, Side::Upper, &[]), [1, 0]);
    // The lower bound is −11 × 15, so the right factor leads.
    assert_eq!(sources(&tape, &sides, Sir::Bounds, Side::Lower, &[]), [3, 2]);
    assert_eq!(sources(&tape, &sides, Sir::Bounds, Side::Upper, &[1]), [0, 3]);
    assert_eq!(sources(&tape, &sides, Sir::Bounds, Side::Upper, &[0, 1, 3]), [2]);
    assert!(sources(&tape, &sides, Sir::Widths, Side::Lower, &[0, 1, 2, 3]).is_empty());
}

#[test]
fn labels_pass_through_functions_of_one_operand() {
    // The lower bound of x + y leads to x, and its upper bound to y.
    let (lower, upper) = ([0, 1], [1, 0]);
    let across_zero = [span(-3.0, 1.0), span(-1.0, 5.0)];
    let falling_side = [span(-1.0, -0.25), span(-0.5, -0.5)];
    let table = [
        (Unary::Exp, across_zero, Side::Lower, lower),
        (Unary::Neg, across_zero, Side::Lower, upper),
        // AmbiguityKind: the label 0 is no bound's, so the lower one is taken.
        (Unary::Sqr, across_zero, Side::Lower, lower),
        (Unary::Abs, across_zero, Side::Lower, lower),
        (Unary::Abs, across_zero, Side::Upper, upper),
        (Unary::Sqr, falling_side, Side::Lower, upper),
        // AmbiguityKind: a peak is inside, so the bound of larger magnitude is taken.
        (Unary::Cos, across_zero, Side::Lower, upper),
        (Unary::Cos, falling_side, Side::Lower, lower),
        (Unary::Cos, falling_side, Side::Upper, upper),
    ];
    for (op, sides, side, expected) in table {
        let mut tape = Builder::new(2);
        let sum = tape.binary(Add, 0, 1);
        tape.unary(op, sum);
        assert_eq!(sources(&tape.finish(), &sides, Sir::Bounds, side, &[]), expected, "{op:?}");
    }
}

#[test]
fn the_rules_differ_and_neither_takes_a_constant_or_repeats_a_variable() {
    let mut tape = Builder::new(2);
    let (large, square) = (tape.constant(span(-1e9, 1e9)), tape.binary(Mul, 0, 0));
    let difference = tape.binary(Sub, square, 1);
    tape.binary(Add, large, difference);
    let (tape, sides) = (tape.finish(), [span(10.0, 10.1), span(0.0, 5.0)]);
    assert_eq!(sources(&tape, &sides, Sir::Bounds, Side::Lower, &[]), [0, 1]);
    assert_eq!(sources(&tape, &sides, Sir::Widths, Side::Lower, &[]), [1, 0]);
}
