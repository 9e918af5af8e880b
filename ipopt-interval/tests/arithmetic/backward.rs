//! Where backward propagation puts the bounds. That it keeps sampled solutions is in `expressions`.

use std::f64::consts::PI;

use ipopt_interval::Interval;
use ipopt_interval::lanes::Form;
use ipopt_interval::program::Binary::*;
use ipopt_interval::program::Unary::*;
use ipopt_interval::program::{Op, Regularity};

use crate::harness::*;
use crate::samples::{Random, UNARY, cases};

#[test]
fn narrowed_bounds_are_nearly_solutions() {
    let mut random = Random(5);
    // These two narrow their operands only in part, and vast powers leave no room for a test.
    let loose = [Op::Binary(Pow), Op::Binary(Atan2)];
    let vast = [Op::Unary(Powi(i32::MAX)), Op::Unary(Powi(i32::MIN))];
    for op in operations().filter(|op| !loose.contains(op) && !vast.contains(op)) {
        let tape = single(op);
        let is_bisected = matches!(op, Op::Unary(Erf | Erfc | LnGamma | Gamma));
        let slack = if is_bisected { 1e-4 } else { 1e-6 };
        for _ in 0..cases(300) {
            let sides = [random.ordinary(), random.ordinary(), Interval::ZERO];
            let mut value = || op.range(sides.map(|side| random.member(side).into()));
            let target = value().hull(value());
            for form in Form::available() {
                let Some(narrowed) = contract(&tape, form, &sides, target) else { continue };
                for (k, side) in narrowed.into_iter().enumerate() {
                    for bound in [side.lo(), side.hi()] {
                        let mut near = sides;
                        near[k] = span(bound - slack, bound + slack);
                        let reached = op.range(near);
                        assert!(meet(reached, target), "{op:?} {form:?} {sides:?} {target} {side}");
                    }
                }
            }
        }
    }
}

/// An operand is a real number, so the solutions between two doubles must be kept too. There would
/// be some just outside a bound whose value is strictly inside the target.
#[test]
fn a_moved_bound_is_not_among_the_solutions() {
    let mut random = Random(12);
    for op in UNARY {
        let tape = single(Op::Unary(op));
        for _ in 0..cases(500) {
            let x = random.interval();
            let mut value = || op.range(random.member(x).into());
            let target = value().hull(value());
            for form in Form::available() {
                let Some(narrowed) = contract(&tape, form, &[x], target) else { continue };
                for (old, new) in [(x.lo(), narrowed[0].lo()), (x.hi(), narrowed[0].hi())] {
                    let y = op.range(new.into());
                    let inside = target.lo() < y.lo() && y.hi() < target.hi();
                    let moved = new != old && op.regularity(new.into()) == Regularity::Smooth;
                    assert!(!(moved && inside), "{op:?} {form:?} {x:?} {target:?}: {new:e}");
                }
            }
        }
    }
}

#[test]
fn a_step_is_kept_where_doubles_are_too_far_apart_to_bound_it() {
    let y = 2.0_f64.powi(60);
    for (op, step) in [(Floor, span(y, y.next_up())), (Ceil, span(y.next_down(), y))] {
        for form in Form::available() {
            let found = contract(&single(Op::Unary(op)), form, &[Interval::ENTIRE], y.into());
            assert_eq!(found, Some(vec![step]), "{op:?} {form:?}");
        }
    }
}

#[test]
fn operands_that_contradict_each_other_empty_the_box() {
    let mut tape = Builder::new(1);
    tape.binary(Sub, 0, 0);
    let tape = tape.finish();
    for form in Form::available() {
        assert_eq!(contract(&tape, form, &[span(0.0, 1.0)], Interval::ONE), None);
    }
}

#[test]
fn known_contractions() {
    let (all, turn) = (Interval::ENTIRE, 2.0 * PI);
    let far = 1e9 * turn;
    let table = [
        (Op::Unary(Sqr), [span(-1.0, 9.0), all], span(4.0, 9.0), Some(span(2.0, 3.0))),
        (Op::Unary(Abs), [span(-9.0, 1.0), all], span(2.0, 3.0), Some(span(-3.0, -2.0))),
        (Op::Unary(Powi(3)), [all, all], span(-8.0, 27.0), Some(span(-2.0, 3.0))),
        (Op::Unary(Sqrt), [span(-4.0, 4.0), all], all, Some(span(0.0, 4.0))),
        (Op::Unary(Asin), [all, all], all, Some(span(-1.0, 1.0))),
        (Op::Unary(Exp), [all, all], span(-1.0, 0.0), None),
        (Op::Unary(Floor), [all, all], span(0.25, 0.75), None),
        (Op::Unary(Cos), [span(1.0, 100.0), all], span(1.0, 2.0), Some(span(turn, 15.0 * turn))),
        (
            Op::Unary(Cos),
            [span(far - 3.0, far + 3.0), all],
            span(0.0, 1.0),
            Some(span(far - PI / 2.0, far + PI / 2.0)),
        ),
        (Op::Unary(XLnX), [all, all], span(-1.0, 0.0), Some(span(0.0, 1.0))),
        (
            Op::Binary(Mul),
            [span(-0.25, 9.0), span(-2.0, 2.0)],
            span(1.0, 2.0),
            Some(span(0.5, 9.0)),
        ),
        (
            Op::Binary(Mul),
            [span(-0.25, 0.25), span(-2.0, 2.0)],
            span(0.5, 0.5),
            Some(span(-0.25, 0.25)),
        ),
        (Op::Binary(Pow), [all, 1.5.into()], span(8.0, 27.0), Some(span(4.0, 9.0))),
        (Op::Binary(Atan2), [all, 2.0.into()], span(0.0, PI / 4.0), Some(span(0.0, 2.0))),
    ];
    for (op, sides, target, expected) in table {
        for form in Form::available() {
            let found = contract(&single(op), form, &sides, target).map(|sides| sides[0]);
            let close = |a: f64, b: f64| (a - b).abs() <= 1e-13 * (1.0 + b.abs());
            let agrees = match (found, expected) {
                (Some(x), Some(y)) => close(x.lo(), y.lo()) && close(x.hi(), y.hi()),
                _ => found == expected,
            };
            assert!(agrees, "{op:?} {form:?} {found:?}");
        }
    }
}
