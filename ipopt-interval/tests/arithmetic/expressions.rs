//! Random expressions: what the sweeps claim of a box must hold at its points.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Form, LANES, Lanes};
use ipopt_interval::program::{
    Binary, Constraint, GuardRegion, Op, Regularity, Relation, Tape, Unary,
};

use crate::harness::*;
use crate::samples::{BINARY, Random, UNARY, cases};

const VARIABLES: usize = 2;
type Sides = [Interval; VARIABLES];

fn expression(random: &mut Random) -> Tape {
    let mut tape = Builder::new(VARIABLES);
    // A guard and its branch are read only through their selection.
    let mut readable = vec![0, 1, tape.constant(random.pick(&[0.0, 2.0, -1.5, 0.3]))];
    for _ in 0..=random.below(5) {
        let last = tape.nodes.len() as u32 - 1;
        let [a, b] = [(); 2].map(|()| random.pick(&readable));
        let (a, b) = random.pick(&[(a, b), (last, a), (a, last)]);
        readable.push(match random.below(8) {
            0..=2 => tape.unary(random.pick(&UNARY), a),
            3..=4 => tape.binary(random.pick(&BINARY), a, b),
            5..=6 => tape.binary(random.pick(&BINARY[..4]), a, b),
            _ => {
                let (op, domain) = random.pick(&[
                    (Unary::Ln, GuardRegion::Positive),
                    (Unary::Powi(-1), GuardRegion::Positive),
                    (Unary::Ln1p, GuardRegion::AboveMinusOne),
                    (Unary::Atanh, GuardRegion::Unit),
                    (Unary::Acosh, GuardRegion::AboveOne),
                ]);
                let taken = tape.unary(Unary::IsNegative, b);
                let guard = tape.push(Op::Guard(domain), [a, taken, 0]);
                let branch = tape.unary(op, guard);
                tape.push(Op::Select, [branch, last, taken])
            }
        });
    }
    tape.finish()
}

/// What is known at one point of a box.
struct Probe {
    point: Sides,
    value: Interval,
    /// The regularity at the point, and the gradient there.
    level: Regularity,
    gradient: Sides,
}

fn probe(scalar: &mut Evaluator<'_>, random: &mut Random, sides: Sides) -> Probe {
    let point = sides.map(|side| Interval::point(random.member(side)));
    let status = forward(scalar, &[point]);
    differentiate(scalar);
    let gradient = [0, 1].map(|k| scalar.adjoints()[k].get(0));
    Probe { point, value: objective(scalar, status, 0), level: regularity(status, 0), gradient }
}

fn check(tape: &Tape, form: Form, random: &mut Random, rounds: usize) {
    // The last form is the reference if it is built, and the portable one if not.
    let mut scalar = Evaluator::new(tape, *Form::available().last().unwrap());
    let mut evaluator = Evaluator::new(tape, form);
    for _ in 0..rounds {
        let count = random.pick(&[LANES, LANES, 5, 1]);
        let boxes: Vec<Sides> =
            (0..count).map(|_| [random.interval(), random.interval()]).collect();
        let probes: Vec<_> = boxes
            .iter()
            .map(|&sides| [(); 2].map(|()| probe(&mut scalar, random, sides)))
            .collect();
        let mut steps = [Lanes::ZERO; VARIABLES];
        for (lane, [p, q]) in probes.iter().enumerate() {
            (0..VARIABLES).for_each(|k| steps[k].set(lane, q.point[k] - p.point[k]));
        }
        let context = |lane: usize| {
            let [p, q] = &probes[lane];
            format!("{form:?} {tape:?}\n{:?}\n{:?}\n{:?}", boxes[lane], p.point, q.point)
        };

        let status = forward(&mut evaluator, &boxes);
        differentiate(&mut evaluator);
        let products = evaluator.hessian_product(&steps).to_vec();
        for (lane, [p, q]) in probes.iter().enumerate() {
            let (range, level) = (objective(&evaluator, status, lane), regularity(status, lane));
            let counts = p.level >= Regularity::Defined;
            assert!(!counts || meet(range, p.value), "range: {}", context(lane));
            assert!(level == Regularity::Partial || !p.value.is_empty(), "{}", context(lane));
            if level >= Regularity::Continuous {
                let terms =
                    (0..VARIABLES).map(|k| evaluator.adjoints()[k].get(lane) * steps[k].get(lane));
                assert!(meet(terms.sum(), q.value - p.value), "gradient: {}", context(lane));
            }
            for (k, product) in products.iter().enumerate().filter(|_| level == Regularity::Smooth)
            {
                let change = q.gradient[k] - p.gradient[k];
                assert!(meet(product.get(lane), change), "Hessian: {}", context(lane));
            }
            if counts && tape.nodes()[tape.objective()].varies() {
                let target =
                    random.pick(&[p.value, p.value.hull(q.value), span(-INF, p.value.hi())]);
                evaluator.values_mut()[tape.objective()].set(lane, range.intersect(target));
            }
        }

        let empty = evaluator.backward();
        for (lane, [p, _]) in
            probes.iter().enumerate().filter(|(_, [p, _])| p.level > Regularity::Partial)
        {
            let kept =
                (0..VARIABLES).all(|k| p.point[k].is_subset(evaluator.values()[k].get(lane)));
            assert!(kept && !bit(empty, lane), "backward: {}", context(lane));
        }
    }
}

#[test]
fn each_operation_agrees_with_its_points() {
    let mut random = Random(3);
    for op in operations() {
        let mut tape = Builder::new(VARIABLES);
        tape.push(op, [0, 1, 0]);
        let tape = tape.finish();
        for form in Form::available() {
            check(&tape, form, &mut random, cases(100));
        }
    }
}

#[test]
fn expressions_agree_with_their_points() {
    let mut random = Random(4);
    for _ in 0..cases(1500) {
        let tape = expression(&mut random);
        for form in Form::available() {
            check(&tape, form, &mut random, 3);
        }
    }
}

#[test]
fn gradients_of_parts_of_a_tape_do_not_disturb_each_other() {
    let mut tape = Builder::new(2);
    let three = tape.constant(3.0);
    let product = tape.binary(Binary::Mul, 0, 1);
    let cube = tape.unary(Unary::Powi(3), 1);
    let sum = tape.binary(Binary::Add, product, cube);
    let constraints = [product, cube].map(|slot| Constraint {
        slot,
        relation: Relation::AtMost,
        scale: 1,
        origin: 0,
    });
    let tape = Tape::new(2, tape.nodes, vec![3.0.into()], sum, constraints.to_vec());
    let (one, two) = (Lanes::ONE, Lanes::splat(2.0.into()));
    let table: [(&[_], _, _); 6] = [
        (&[(product, one)], [5.0, 2.0], [1.0, 1.0]),
        (&[(cube, two)], [0.0, 150.0], [0.0, 60.0]),
        (&[(sum, one), (cube, one), (product, two)], [15.0, 156.0], [3.0, 63.0]),
        (&[(product, one), (product, one)], [10.0, 4.0], [2.0, 2.0]),
        (&[(0, two), (three, one)], [2.0, 0.0], [0.0, 0.0]),
        (&[], [0.0, 0.0], [0.0, 0.0]),
    ];
    for form in Form::available() {
        let mut evaluator = Evaluator::new(&tape, form);
        forward(&mut evaluator, &[[2.0.into(), 5.0.into()]; 8]);
        for (seeds, gradient, product) in table {
            evaluator.gradient(seeds);
            assert_eq!(evaluator.adjoints()[..2], gradient.map(|g: f64| Lanes::splat(g.into())));
            assert_eq!(
                evaluator.hessian_product(&[one; 2]),
                product.map(|h: f64| Lanes::splat(h.into()))
            );
        }
    }
}

/// `if x < 0 { op(x + shift) } else { 7 }`.
fn guarded(op: Unary, shift: f64) -> Tape {
    let mut tape = Builder::new(1);
    let (shift, seven) = (tape.constant(shift), tape.constant(7.0));
    let (taken, operand) = (tape.unary(Unary::IsNegative, 0), tape.binary(Binary::Add, 0, shift));
    let guard = tape.push(Op::Guard(GuardRegion::Positive), [operand, taken, 0]);
    let branch = tape.unary(op, guard);
    tape.push(Op::Select, [branch, seven, taken]);
    tape.finish()
}

#[test]
fn a_guard_shields_only_a_branch_that_is_not_taken() {
    let (root, reciprocal) = (guarded(Unary::Sqrt, -3.0), guarded(Unary::Powi(-1), -3.0));
    for form in Form::available() {
        assert_eq!(evaluate(&root, form, &[span(1.0, 2.0)]), (7.0.into(), Regularity::Smooth));
        assert!(evaluate(&root, form, &[span(-2.0, -1.0)]).0.is_empty());
        let (range, level) = evaluate(&root, form, &[span(-1.0, 1.0)]);
        assert!(range.contains(7.0) && level == Regularity::Partial);
        // A negative divisor needs no widening, which would make the range unbounded.
        let found = evaluate(&reciprocal, form, &[span(-1.0, 1.0)]);
        assert_eq!(found, (span(-0.5, 7.0), Regularity::Defined));
        let kept = contract(&reciprocal, form, &[span(-1.0, 1.0)], span(0.0, 9.0));
        assert_eq!(kept, Some(vec![span(0.0, 1.0)]));
    }
}
