//! Values that are known exactly.

use std::f64::consts::PI;

use ipopt_interval::lanes::{Arithmetic, Evaluator, Form, Kernel, Lanes, Pack};
use ipopt_interval::program::Binary::*;
use ipopt_interval::program::Regularity::*;
use ipopt_interval::program::Unary::*;
use ipopt_interval::program::{Binary, GuardRegion, Op, Unary};
use ipopt_interval::{Interval, decimal};

use crate::harness::*;
use crate::samples::{Random, cases};

#[test]
fn unary_operations_are_exact_at_the_obvious_points() {
    #[rustfmt::skip]
    let table = [
        (Exp, 0.0, 1.0), (Ln, 1.0, 0.0), (Sin, 0.0, 0.0), (Cos, 0.0, 1.0), (Tan, 0.0, 0.0),
        (Acos, 1.0, 0.0), (Cosh, 0.0, 1.0), (Acosh, 1.0, 0.0), (ExpM1, 0.0, 0.0), (Ln1p, 0.0, 0.0),
        (Sqrt, 2.25, 1.5), (Cbrt, -27.0, -3.0), (Log2, 0.125, -3.0), (Log10, 1000.0, 3.0),
        (Asin, 0.0, 0.0), (Atan, 0.0, 0.0), (Sinh, 0.0, 0.0), (Tanh, 0.0, 0.0), (Asinh, 0.0, 0.0),
        (Atanh, 0.0, 0.0), (Cbrt, 0.0, 0.0), (Log2, 1.0, 0.0), (Log10, 1.0, 0.0),
        (XLnX, 1.0, 0.0), (Powi(5), -3.0, -243.0), (Powi(-2), 4.0, 0.0625), (Powi(0), 0.0, 1.0),
    ];
    for (op, x, y) in table {
        assert_eq!(op.range(x.into()), y.into(), "{op:?}");
        for form in Form::available() {
            assert_eq!(evaluate(&single(Op::Unary(op)), form, &[x.into()]).0, y.into(), "{op:?}");
        }
    }
}

#[test]
fn unary_operations_at_the_edges_of_their_domains() {
    let table = [
        (Sqrt, span(-1.0, 4.0), span(0.0, 2.0), Partial),
        (Sqrt, span(0.0, 4.0), span(0.0, 2.0), Continuous),
        (Sqrt, span(1.0, 4.0), span(1.0, 2.0), Smooth),
        (Sqrt, span(-2.0, -1.0), Interval::EMPTY, Partial),
        (Ln, span(0.0, 1.0), span(-INF, 0.0), Partial),
        (Ln, span(-1.0, 0.0), Interval::EMPTY, Partial),
        (XLnX, Interval::ZERO, Interval::EMPTY, Partial),
        // The nearest double to 1/e is above it.
        (XLnX, span(0.0, 1.0), span(-0.367_879_441_171_442_33, 0.0), Partial),
        (Exp, span(-INF, INF), span(0.0, INF), Smooth),
        (Exp, span(800.0, 900.0), span(f64::MAX, INF), Smooth),
        (Abs, span(0.0, 1.0), span(0.0, 1.0), Continuous),
        (Powi(-2), span(-1.0, 2.0), span(0.25, INF), Partial),
        (Powi(-1), Interval::ZERO, Interval::EMPTY, Partial),
        (Tan, span(1.0, 2.0), Interval::ENTIRE, Partial),
        (Atanh, span(1.0, 2.0), Interval::EMPTY, Partial),
        (Acos, span(1.0, 1.0), Interval::ZERO, Continuous),
        (Floor, span(1.0, 1.5), Interval::ONE, Continuous),
        (Floor, span(1.25, 1.5), Interval::ONE, Smooth),
        (Floor, span(1.5, 2.0), span(1.0, 2.0), Defined),
        (IsNegative, span(0.0, 1.0), Interval::ZERO, Continuous),
        (IsNonPositive, span(0.0, 1.0), span(0.0, 1.0), Defined),
    ];
    for (op, x, y, level) in table {
        assert_eq!((op.range(x), op.regularity(x)), (y, level), "{op:?} {x}");
        for form in Form::available() {
            assert_eq!(evaluate(&single(Op::Unary(op)), form, &[x]), (y, level), "{op:?} {form:?}");
        }
    }
}

#[test]
fn binary_operations_at_zeros_and_infinities() {
    let (zero, one, max) = (Interval::ZERO, Interval::ONE, Interval::point(f64::MAX));
    let table = [
        (Sub, one, one, zero, Smooth),
        (Add, max, max, span(f64::MAX, INF), Smooth),
        (Mul, zero, Interval::ENTIRE, zero, Smooth),
        (Mul, 1e-200.into(), 1e-200.into(), span(0.0, 5e-324), Smooth),
        (Div, one, span(0.0, 1.0), span(1.0, INF), Partial),
        (Div, one, span(-1.0, 0.0), span(-INF, -1.0), Partial),
        (Div, zero, span(-1.0, 1.0), zero, Partial),
        (Div, one, zero, Interval::EMPTY, Partial),
        (Pow, zero, zero, one, Continuous),
        (Pow, zero, span(0.0, 0.5), span(0.0, 1.0), Defined),
        (Pow, zero, span(-2.0, -1.0), Interval::EMPTY, Partial),
        (Pow, span(-3.0, -2.0), span(2.5, 3.5), span(-27.0, -8.0), Partial),
        (Pow, span(-3.0, -2.0), span(2.25, 2.5), Interval::EMPTY, Partial),
        (Pow, 3.0.into(), 2.0.into(), 9.0.into(), Smooth),
        (Min, span(0.0, 1.0), span(1.0, 2.0), span(0.0, 1.0), Continuous),
        (Atan2, zero, zero, Interval::EMPTY, Partial),
        (Atan2, zero, -one, Interval::PI, Continuous),
    ];
    for (op, a, b, y, level) in table {
        assert_eq!((op.range(a, b), op.regularity(a, b)), (y, level), "{op:?} {a} {b}");
        for form in Form::available() {
            let found = evaluate(&single(Op::Binary(op)), form, &[a, b]);
            assert_eq!(found, (y, level), "{op:?} {a} {b} {form:?}");
        }
    }
}

#[test]
fn the_forms_agree_on_elementary_functions() {
    let mut random = Random(10);
    for op in [Exp, Ln, Sin, Cos, Acos] {
        let tape = single(Op::Unary(op));
        for _ in 0..cases(1000) {
            let x = random.interval();
            for form in [Form::Avx512, Form::Avx2] {
                let (found, scalar) = (evaluate(&tape, form, &[x]).0, op.range(x));
                let near = excess(found, scalar) <= 7 && excess(scalar, found) <= 1;
                assert!(near, "{op:?} {form:?} {x:?}: {found:?}");
            }
        }
    }
}

#[test]
fn slopes_at_kinks_hold_every_difference_quotient() {
    assert_eq!(Abs.slope(span(-1.0, 2.0)), span(-1.0, 1.0));
    assert_eq!(Sqrt.slope(span(0.0, 1.0)), span(0.5, INF));
    assert_eq!(Sqrt.slope(Interval::ZERO).hi(), INF);
    assert_eq!(Powi(4).curvature(span(-1.0, 2.0)), span(0.0, 48.0));
    assert_eq!(Floor.slope(span(0.0, 2.0)), span(0.0, INF));
    assert_eq!(IsNegative.slope(span(-1.0, 1.0)), span(-INF, 0.0));
    assert_eq!(Ceil.curvature(span(0.0, 2.0)), Interval::ENTIRE);
}

#[test]
fn a_minimum_follows_the_operand_that_is_never_above_the_other() {
    let (zero, one, either) = (Interval::ZERO, Interval::ONE, span(0.0, 1.0));
    let table = [
        ([span(0.0, 1.0), span(1.0, 2.0)], [one, zero]),
        ([span(1.0, 2.0), span(0.0, 1.0)], [zero, one]),
        ([one, one], [either, either]),
    ];
    let tape = single(Op::Binary(Min));
    for (sides, expected) in table {
        for form in Form::available() {
            let mut evaluator = Evaluator::new(&tape, form);
            forward(&mut evaluator, &[sides]);
            differentiate(&mut evaluator);
            assert_eq!([0, 1].map(|k| evaluator.adjoints()[k].get(0)), expected, "{sides:?}");
        }
    }
}

#[test]
fn the_curvature_of_a_vast_power_holds_a_coefficient_that_is_no_double() {
    for n in i32::MAX - 40..=i32::MAX {
        let (found, exact) = (Powi(n).curvature(Interval::ONE), i64::from(n) * i64::from(n - 1));
        assert!((found.lo() as i64..=found.hi() as i64).contains(&exact), "{n}");
    }
}

#[test]
fn a_constant_factor_may_hold_both_signs() {
    let mut tape = Builder::new(1);
    let constant = tape.constant(span(-1.0, 2.0));
    tape.binary(Mul, constant, 0);
    let tape = tape.finish();
    for form in Form::available() {
        assert_eq!(evaluate(&tape, form, &[span(1.0, 3.0)]).0, span(-3.0, 6.0));
    }
}

#[test]
fn huge_angles_stay_narrow() {
    // cos(1e10) = 0.8731…, and it rises on this interval.
    let x = span(1e10, 1e10 + 0.1);
    for form in Form::available() {
        let (y, _) = evaluate(&single(Op::Unary(Cos)), form, &[x]);
        assert!(y.contains(0.873_119_622_676_856) && y.width() < 0.05, "{form:?} {y}");
    }
}

#[test]
fn an_empty_operand_gives_an_empty_result() {
    for op in operations().chain([Op::Select, Op::Guard(GuardRegion::Unit)]) {
        for other in [Interval::ENTIRE, Interval::ZERO, Interval::EMPTY] {
            assert!(op.range([Interval::EMPTY, other, other]).is_empty(), "{op:?}");
            assert_eq!(op.regularity([Interval::EMPTY, other, other]), Partial, "{op:?}");
            let (a, b) = (other, Interval::EMPTY);
            assert!(
                [a + b, b + a, a - b, b - a, a * b, b * a, a / b, b / a]
                    .iter()
                    .all(|x| x.is_empty())
            );
        }
    }
}

#[test]
fn the_basic_operations_give_the_same_bounds_in_every_form() {
    let mut random = Random(1);
    let binary = [Add, Sub, Mul, Div, Binary::Min].map(Op::Binary);
    for op in binary.into_iter().chain([Sqr, Unary::Sqrt, Floor, Ceil].map(Op::Unary)) {
        let tape = single(op);
        for form in Form::available() {
            let mut evaluator = Evaluator::new(&tape, form);
            for _ in 0..cases(1000) {
                let boxes = [(); 8].map(|()| [random.awkward(), random.awkward(), Interval::ZERO]);
                let status = forward(&mut evaluator, &boxes);
                for (lane, sides) in boxes.into_iter().enumerate() {
                    let found = objective(&evaluator, status, lane);
                    assert_eq!(found, op.range(sides), "{op:?} {form:?} {sides:?}");
                }
            }
        }
    }
}

#[test]
fn lanes_that_are_not_in_use_have_no_bits() {
    let tape = single(Op::Unary(Ln));
    for form in Form::available() {
        let mut evaluator = Evaluator::new(&tape, form);
        let status =
            forward(&mut evaluator, &[[span(1.0, 2.0)], [span(-2.0, -1.0)], [span(0.0, 1.0)]]);
        assert_eq!((status.empty, status.defined, status.smooth), (0b010, 0b001, 0b001));
        assert_eq!(evaluator.backward(), 0b010);
    }
}

/// The other tests would pass whatever happened if these were always true.
#[test]
fn tests_of_a_set_can_be_false() {
    let (x, right) = (span(1.0, 2.0), span(0.0, INF));
    assert_eq!([0.0, 1.0, 2.0, 3.0].map(|y| x.contains(y)), [false, true, true, false]);
    assert!(!right.contains(INF) && !right.is_bounded() && !(-right).is_bounded());
    assert!(x.is_subset(x) && !x.is_subset(span(1.5, 3.0)) && !x.is_subset(span(0.0, 1.5)));
    assert_eq!([right, -right, Interval::ENTIRE].map(Interval::mid), [f64::MAX, f64::MIN, 0.0]);
}

#[test]
fn branches_and_folds_of_single_intervals() {
    let (a, b, either) = (span(2.0, 3.0), span(5.0, 7.0), span(0.0, 1.0));
    let table = [
        (Op::Select, [a, b, Interval::ONE], a, Smooth),
        (Op::Select, [a, b, either], a.hull(b), Defined),
        (Op::Guard(GuardRegion::Positive), [-a, either, b], span(-3.0, 1.0), Defined),
        (Op::Fold(Div), [Interval::ZERO, b, b], Interval::EMPTY, Partial),
    ];
    for (op, operands, y, level) in table {
        assert_eq!((op.range(operands), op.regularity(operands)), (y, level), "{op:?}");
    }
}

#[test]
fn measures_of_an_interval() {
    let mut random = Random(2);
    for _ in 0..cases(10_000) {
        let x = random.awkward();
        assert!(x.contains(x.mid()), "{x:?}");
        assert!(
            x.width() >= x.hi() - x.lo() && x.mig() <= x.mid().abs() && x.mid().abs() <= x.mag()
        );
    }
    assert_eq!(span(-1e-30, 1.0).width(), 1.0_f64.next_up());
    assert_eq!(span(3.0, 3.0).hypot(span(-4.0, 4.0)), span(3.0, 5.0));
    assert!(Interval::point(1e200).hypot(1e200.into()).is_bounded());
    assert_eq!(Interval::point(-3.0).hypot((-4.0).into()), 5.0.into());
    assert_eq!(span(2.0, 4.0).recip(), span(0.25, 0.5));
}

#[test]
fn widths_in_the_lanes_are_rounded_up() {
    struct Width(Interval);
    impl Kernel for Width {
        type Output = f64;

        fn run<A: Arithmetic>(self) -> f64 {
            let mut widths = Lanes::ZERO.lo;
            A::splat(self.0).width().store(&mut widths, 0);
            widths[0]
        }
    }
    for form in Form::available() {
        assert_eq!(form.run(Width(span(-1e-30, 1.0))), 1.0_f64.next_up());
    }
}

#[test]
fn decimals_are_rounded_outward() {
    let table = [
        (PI, 4, "3.141", "3.142"),
        (-PI, 1, "-4", "-3"),
        (0.1, 17, "0.1", "0.10000000000000001"),
        (0.5, 17, "0.5", "0.5"),
        (999.96, 4, "999.9", "1000"),
        (1200.0, 2, "1200", "1200"),
        (0.000_123_45, 3, "0.000123", "0.000124"),
        (f64::MAX, 3, "1.79e308", "1.8e308"),
        (5e-324, 2, "4.9e-324", "5e-324"),
        (-0.0, 3, "0", "0"),
        (-INF, 3, "-inf", "-inf"),
    ];
    for (x, digits, down, up) in table {
        assert_eq!([decimal::down(x, digits), decimal::up(x, digits)], [down, up]);
    }
    assert_eq!(Interval::EMPTY.to_string(), "[empty]");
}
