//! Every box with its ends on a grid, against plain `f64` at the points of a finer grid.
//!
//! All forms share the rules, so comparing forms cannot check them. The grid has every edge of a
//! domain, every kink and every jump, so its points decide each flag exactly.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Form};
use ipopt_interval::program::Binary::*;
use ipopt_interval::program::Unary::*;
use ipopt_interval::program::{GuardRegion, Op, Regularity};

use crate::harness::*;

const ENDS: [f64; 8] = [-2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5, 2.0];

type Point = [f64; 2];

fn sides() -> impl Iterator<Item = Interval> {
    (0..ENDS.len()).flat_map(|k| ENDS[k..].iter().map(move |&hi| span(ENDS[k], hi)))
}

fn members(x: Interval) -> impl Iterator<Item = f64> {
    (-8..=8).map(|k| f64::from(k) / 4.0).filter(move |&member| x.contains(member))
}

/// Each box of an operation, with its points.
fn boxes(op: Op) -> impl Iterator<Item = ([Interval; 2], Vec<Point>)> {
    let seconds = move || sides().take(if op.arity() == 2 { usize::MAX } else { 1 });
    let points = |a, b| members(a).flat_map(|a| members(b).map(move |b| [a, b])).collect();
    sides().flat_map(move |a| seconds().map(move |b| ([a, b], points(a, b))))
}

/// Those that neither overflow on the grid nor have a pole off it.
fn tame_operations() -> impl Iterator<Item = Op> {
    operations().filter(|op| !matches!(op, Op::Unary(Tan | Powi(i32::MAX | i32::MIN))))
}

/// The value, where it is defined.
#[rustfmt::skip]
fn value(op: Op, [x, y]: Point) -> Option<f64> {
    let value = match op {
        Op::Unary(op) => match op {
            Neg => -x, Abs => x.abs(), Sqr => x * x, Powi(n) => x.powi(n), Sqrt => x.sqrt(),
            Cbrt => x.cbrt(), Exp => x.exp(), ExpM1 => x.exp_m1(), Ln => x.ln(), Ln1p => x.ln_1p(),
            Log2 => x.log2(), Log10 => x.log10(), XLnX => x * x.ln(), Sin => x.sin(),
            Cos => x.cos(), Tan => x.tan(), Asin => x.asin(), Acos => x.acos(), Atan => x.atan(),
            Sinh => x.sinh(), Cosh => x.cosh(), Tanh => x.tanh(), Asinh => x.asinh(),
            Acosh => x.acosh(), Atanh => x.atanh(), Floor => x.floor(), Ceil => x.ceil(),
            IsNegative => f64::from(x < 0.0), IsNonPositive => f64::from(x <= 0.0),
            Erf | Erfc | LnGamma | Gamma => op.in_f64(x)?,
        },
        Op::Binary(op) => match op {
            Add => x + y, Sub => x - y, Mul => x * y, Div => x / y, Pow => x.powf(y),
            Min => x.min(y), Max => x.max(y),
            Atan2 => if [x, y] == [0.0; 2] { f64::NAN } else { x.atan2(y) },
        },
        _ => unreachable!(),
    };
    value.is_finite().then_some(value)
}

/// Whether it is defined at the point, but not smooth on an open set around it.
fn is_rough(op: Op, [x, y]: Point) -> bool {
    match op {
        Op::Unary(Abs | Sqrt | Cbrt | IsNegative | IsNonPositive) => x == 0.0,
        Op::Unary(Asin | Acos | Acosh) => x.abs() == 1.0,
        Op::Unary(Floor | Ceil) => x.fract() == 0.0,
        Op::Binary(Min | Max) => x == y,
        Op::Binary(Pow) => x <= 0.0,
        Op::Binary(Atan2) => x == 0.0 && y < 0.0,
        _ => false,
    }
}

/// Whether it jumps within a box on which it is defined.
fn jumps(op: Op, points: &[Point]) -> bool {
    let some = |test: fn(&Point) -> bool| points.iter().any(test);
    match op {
        Op::Unary(Floor | Ceil | IsNegative | IsNonPositive) => {
            points.iter().any(|&point| value(op, point) != value(op, points[0]))
        }
        Op::Binary(Pow) => points.contains(&[0.0; 2]) && some(|&[_, y]| y != 0.0),
        Op::Binary(Atan2) => some(|&[x, y]| x == 0.0 && y < 0.0) && some(|&[x, _]| x < 0.0),
        _ => false,
    }
}

fn regularity_by_points(op: Op, points: &[Point]) -> Regularity {
    if points.iter().any(|&point| value(op, point).is_none()) {
        Regularity::Partial
    } else if jumps(op, points) {
        Regularity::Defined
    } else if points.iter().any(|&point| is_rough(op, point)) {
        Regularity::Continuous
    } else {
        Regularity::Smooth
    }
}

/// The system's functions promise no accuracy, so they get this much room.
fn about(y: f64) -> Interval {
    span(y - 1e-12, y + 1e-12)
}

#[test]
fn flags_are_exact_and_ranges_hold_the_values() {
    for op in tame_operations() {
        let tape = single(op);
        for (sides, points) in boxes(op) {
            let values: Vec<_> = points.iter().filter_map(|&point| value(op, point)).collect();
            let hull = values.iter().fold(Interval::EMPTY, |hull, &y| hull.hull(about(y)));
            let expected = regularity_by_points(op, &points);
            // These have an extreme off the grid.
            let attained = expected >= Regularity::Continuous
                && !matches!(op, Op::Unary(XLnX | Sin | LnGamma | Gamma));
            for form in Form::available() {
                let (range, level) = evaluate(&tape, form, &sides);
                let right = (level, range.is_empty()) == (expected, values.is_empty())
                    && values.iter().all(|&y| meet(range, about(y)))
                    && (!attained || range.is_subset(hull));
                assert!(right, "{op:?} {form:?} {sides:?}: {range} {level:?}");
            }
        }
    }
}

#[test]
fn gradients_hold_the_differences_between_points() {
    for op in tame_operations() {
        let tape = single(op);
        let continuous = |points: &[_]| regularity_by_points(op, points) >= Regularity::Continuous;
        for form in Form::available() {
            let mut evaluator = Evaluator::new(&tape, form);
            for (sides, points) in boxes(op).filter(|(_, points)| continuous(points)) {
                forward(&mut evaluator, &[sides]);
                differentiate(&mut evaluator);
                for (&p, &q) in points.iter().zip(&points[1..]) {
                    let term = |k: usize| evaluator.adjoints()[k].get(0) * (q[k] - p[k]).into();
                    let change = value(op, q).unwrap() - value(op, p).unwrap();
                    let held = meet((0..op.arity()).map(term).sum(), about(change));
                    assert!(held, "{op:?} {form:?} {sides:?} {p:?} {q:?}");
                }
            }
        }
    }
}

#[test]
fn backward_propagation_keeps_every_solution() {
    for op in tame_operations() {
        let tape = single(op);
        for (sides, points) in boxes(op) {
            for point in [points[0], points[points.len() / 2], points[points.len() - 1]] {
                let target = op.range([point[0].into(), point[1].into(), Interval::ZERO]);
                for form in Form::available().into_iter().filter(|_| !target.is_empty()) {
                    let kept = contract(&tape, form, &sides, target)
                        .is_some_and(|kept| kept.iter().zip(point).all(|(x, p)| x.contains(p)));
                    assert!(kept, "{op:?} {form:?} {sides:?} {point:?}");
                }
            }
        }
    }
}

#[test]
fn an_undecided_guard_widens_only_what_misses_the_domain() {
    let readers = [
        (GuardRegion::Positive, Ln),
        (GuardRegion::Positive, Powi(-1)),
        (GuardRegion::AboveMinusOne, Ln1p),
        (GuardRegion::Unit, Atanh),
        (GuardRegion::AboveOne, Acosh),
    ];
    for (domain, reader) in readers {
        let mut tape = Builder::new(2);
        let guard = tape.push(Op::Guard(domain), [0, 1, 0]);
        tape.unary(reader, guard);
        let (tape, reader) = (tape.finish(), Op::Unary(reader));
        let inside = |x| value(reader, [x, 0.0]).is_some() && !is_rough(reader, [x, 0.0]);
        for (a, form) in sides().flat_map(|a| Form::available().into_iter().map(move |it| (a, it)))
        {
            let mut evaluator = Evaluator::new(&tape, form);
            forward(
                &mut evaluator,
                &[Interval::ZERO, Interval::ONE, span(0.0, 1.0)].map(|b| [a, b]),
            );
            let [shut, open, either] = [0, 1, 2].map(|k| evaluator.values()[guard as usize].get(k));
            let widened = if members(a).any(inside) { a } else { a.hull(shut) };
            let right = shut.is_point() && inside(shut.lo()) && (open, either) == (a, widened);
            assert!(right, "{reader:?} {form:?} {a}: {shut} {open} {either}");
        }
    }
}
