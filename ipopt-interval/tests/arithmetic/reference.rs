//! Every operation against `inari`: each form must hold its result, and be nearly as tight.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Form, Lanes};
use ipopt_interval::program::Binary::*;
use ipopt_interval::program::Unary::*;
use ipopt_interval::program::{Op, Regularity, Unary};

use crate::angles::{is_blurred, periodic};
use crate::harness::*;
use crate::samples::{Random, UNARY, cases};

/// How many doubles past the tightest bound an operation may be.
fn allowance(op: Op, exact: Interval) -> i128 {
    match op {
        Op::Binary(Add | Sub | Mul | Div | Min | Max) => 0,
        Op::Unary(Neg | Abs | Sqr | Sqrt | Floor | Ceil | IsNegative | IsNonPositive) => 0,
        Op::Unary(Powi(n)) => 2 * i128::from(n).abs() + 2,
        Op::Unary(Exp | Sin | Cos) => 2,
        Op::Unary(Ln) => 3,
        Op::Unary(Acos | XLnX) => 7,
        Op::Unary(Erf | Erfc | LnGamma) => 3,
        // At the bottom of a valley, the value is multiplied by an exponential.
        Op::Unary(Gamma) => 6,
        // The logarithm's relative error is the power's absolute one.
        Op::Binary(Pow) => {
            let logs = [exact.lo(), exact.hi()].map(|y| y.abs().ln().abs().min(750.0));
            4 + 12 * logs[0].max(logs[1]).ceil() as i128
        }
        _ => 1,
    }
}

#[test]
fn ranges_hold_the_reference_and_are_tight() {
    let mut random = Random(6);
    for op in operations() {
        let tape = single(op);
        let mut evaluators: Vec<_> =
            Form::available().into_iter().map(|form| Evaluator::new(&tape, form)).collect();
        let mut reference = evaluators.pop().unwrap();
        for _ in 0..cases(1000) {
            let boxes = [(); 8].map(|()| [random.interval(), random.interval(), Interval::ZERO]);
            let expected = forward(&mut reference, &boxes);
            let statuses: Vec<_> =
                evaluators.iter_mut().map(|each| forward(each, &boxes)).collect();
            for (lane, sides) in boxes.into_iter().enumerate() {
                let blurred = is_blurred(op, sides[0]);
                let exact = if blurred {
                    periodic(op, sides[0])
                } else {
                    objective(&reference, expected, lane)
                };
                let lanes = evaluators.iter().zip(&statuses).map(|(each, &status)| {
                    (Some(each.form()), objective(each, status, lane), regularity(status, lane))
                });
                for (form, range, level) in
                    lanes.chain([(None, op.range(sides), op.regularity(sides))])
                {
                    let context = || format!("{op:?} {form:?} {sides:?}: {range:?}, not {exact:?}");
                    assert!(exact.is_subset(range), "{}", context());
                    assert!(blurred || level == regularity(expected, lane), "{}", context());
                    // A negative power is a reciprocal, so it loses what overflows or underflows.
                    let extreme = |y: f64| y != 0.0 && !(1e-300..1e300).contains(&y.abs());
                    let excused = matches!(op, Op::Unary(Powi(..0)))
                        && [range.lo(), range.hi(), exact.lo(), exact.hi()]
                            .into_iter()
                            .any(extreme);
                    assert!(
                        excused || excess(range, exact) <= allowance(op, exact),
                        "{}",
                        context()
                    );
                }
            }
        }
    }
}

/// `inari`'s decorations track the domain on their own.
#[test]
fn domains_agree_with_the_standard_decorations() {
    use inari::{DecInterval as D, Decoration};
    type Function = fn(D) -> D;
    let table: [(Unary, Function); 10] = [
        (Sqrt, D::sqrt),
        (Ln, D::ln),
        (Log2, D::log2),
        (Log10, D::log10),
        (Asin, D::asin),
        (Acos, D::acos),
        (Acosh, D::acosh),
        (Atanh, D::atanh),
        (Tan, D::tan),
        (Powi(-3), |x| x.powi(-3)),
    ];
    let mut random = Random(7);
    for (op, function) in table {
        for _ in 0..cases(3000) {
            let x = random.interval();
            let y = function(D::new(x.into()));
            let defined = op.regularity(x) >= Regularity::Defined;
            let agrees = defined == (y.decoration() >= Decoration::Def);
            assert!(agrees || is_blurred(Op::Unary(op), x), "{op:?} {x:?}");
            assert_eq!(op.range(x).is_empty(), y.is_empty(), "{op:?} {x:?}");
        }
    }
}

/// The derivatives of each form meet the reference's, and are about as wide. The formulas that all
/// forms share are checked against differences of values in `expressions`.
#[test]
fn derivatives_match_the_reference() {
    let mut random = Random(8);
    for op in UNARY.into_iter().filter(|op| !matches!(op, Powi(i32::MAX | i32::MIN))) {
        let tape = single(Op::Unary(op));
        for _ in 0..cases(300) {
            let x = random.ordinary();
            if op.regularity(x) < Regularity::Smooth {
                continue;
            }
            let derivatives = |form| {
                let mut evaluator = Evaluator::new(&tape, form);
                forward(&mut evaluator, &[[x]]);
                differentiate(&mut evaluator);
                [evaluator.adjoints()[0].get(0), evaluator.hessian_product(&[Lanes::ONE])[0].get(0)]
            };
            let expected = derivatives(Form::Inari);
            for found in Form::available()
                .into_iter()
                .map(derivatives)
                .chain([[op.slope(x), op.curvature(x)]])
            {
                for (found, expected) in found.into_iter().zip(expected) {
                    let margin = 1e-13 * (1.0 + expected.mag());
                    let near = found.is_subset(expected + span(-margin, margin));
                    assert!(
                        expected.is_subset(found) && near,
                        "{op:?} {x:?}: {found:?}, not {expected:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn factors_match_the_reference() {
    let (tape, mut random) = (single(Op::Binary(Mul)), Random(9));
    for _ in 0..cases(20_000) {
        let (sides, target) = ([random.interval(), random.interval()], random.interval());
        let expected = contract(&tape, Form::Inari, &sides, target);
        for form in Form::available() {
            assert_eq!(contract(&tape, form, &sides, target), expected, "{sides:?} {target:?}");
        }
    }
}

#[test]
fn conversions_round_trip() {
    for x in [Interval::EMPTY, Interval::ENTIRE, Interval::PI, span(-0.0, INF)] {
        assert_eq!(Interval::from(inari::Interval::from(x)), x);
    }
    assert_eq!(inari::Interval::from(Interval::PI), inari::Interval::PI);
}
