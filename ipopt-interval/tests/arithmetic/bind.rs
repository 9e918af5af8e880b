//! Binding templates to data.

use std::borrow::Cow;

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Code, Form, Generated, Visitor};
use ipopt_interval::program::*;

use crate::harness::*;

const fn node(op: Op, a: u32, b: u32, varying: u8) -> Node {
    Node { op, args: [a, b, 0], varying }
}

/// `-(1 + Σ x^t)` over the rows `t`, subject to `x^t <= 0` in each, where the 1 is a parameter.
const POWERS: Template = Template {
    variables: 1,
    nodes: Cow::Borrowed(&[
        Node::leaf(Op::Variable),
        Node::leaf(Op::Parameter(0)),
        Node::leaf(Op::Column(0)),
        node(Op::Binary(Binary::Pow), 0, 2, 0b01),
        node(Op::Fold(Binary::Add), 3, 1, 0b01),
        node(Op::Unary(Unary::Neg), 4, 0, 0b01),
    ]),
    constants: Cow::Borrowed(&[]),
    tails: Cow::Borrowed(&[]),
    loops: Cow::Borrowed(&[Loop { start: 2, end: 5, table: 0 }]),
    objective: 5,
    constraints: Cow::Borrowed(&[Constraint {
        slot: 3,
        relation: Relation::AtMost,
        scale: 1,
        origin: 0,
    }]),
    code: &Code::NONE,
};

fn rows(exponents: &[f64]) -> Data {
    let table = Table {
        rows: exponents.len(),
        cells: exponents.iter().map(|&t| t.into()).collect(),
        runs: Vec::new(),
    };
    Data { parameters: vec![Interval::ONE], tables: vec![table] }
}

#[test]
fn a_loop_is_laid_out_row_after_row() {
    let tape = Tape::bind(&POWERS, &rows(&[2.0, 3.0, 0.0]));
    let slots: Vec<_> = tape.constraints().iter().map(|constraint| constraint.slot).collect();
    assert_eq!(slots, [3, 6, 9]);
    assert_eq!(tape.nodes()[6].op, Op::Unary(Unary::Powi(3)));
    assert_eq!(evaluate(&tape, Form::best(), &[(-2.0).into()]), (2.0.into(), Regularity::Smooth));
}

#[test]
fn a_loop_without_rows_leaves_its_starting_total() {
    let tape = Tape::bind(&POWERS, &rows(&[]));
    assert!(tape.constraints().is_empty() && !tape.nodes()[tape.objective()].varies());
    assert_eq!(evaluate(&tape, Form::best(), &[span(0.0, 1.0)]).0, (-1.0).into());
}

#[test]
fn each_row_has_its_own_cells() {
    let table = Table {
        rows: 2,
        cells: [2.0, 9.0, 3.0, 9.0].map(Interval::point).to_vec(),
        runs: Vec::new(),
    };
    let tape = Tape::bind(&POWERS, &Data { parameters: vec![Interval::ONE], tables: vec![table] });
    assert_eq!(evaluate(&tape, Form::best(), &[2.0.into()]).0, (-13.0).into());
}

#[test]
fn a_template_without_loops_gets_its_parameters() {
    let scaled = Template {
        nodes: Cow::Owned(vec![
            Node::leaf(Op::Variable),
            Node::leaf(Op::Parameter(0)),
            node(Op::Binary(Binary::Mul), 0, 1, 0b01),
        ]),
        loops: Cow::Borrowed(&[]),
        objective: 2,
        constraints: Cow::Borrowed(&[]),
        ..POWERS
    };
    let tape = Tape::bind(&scaled, &Data { parameters: vec![3.0.into()], tables: Vec::new() });
    assert_eq!(evaluate(&tape, Form::best(), &[2.0.into()]).0, 6.0.into());
}

#[test]
fn generated_sweeps_are_dropped_when_data_changes_the_shape() {
    enum NeverRun {}
    impl Generated for NeverRun {
        fn slots(_: &[usize]) -> usize {
            0
        }
        fn up<V: Visitor>(_: &mut V, _: &[usize]) {}
        fn down<V: Visitor>(_: &mut V, _: &[usize]) {}
    }
    let compiled = Template { code: &const { Code::NONE.range::<NeverRun>() }, ..POWERS };
    for (exponents, kept) in [(&[0.5][..], true), (&[0.5, 2.0], false), (&[], false)] {
        assert_eq!(!Tape::bind(&compiled, &rows(exponents)).code().is_none(), kept);
    }
}

#[test]
fn a_doubtful_constant_leaves_nothing_defined() {
    for (radicand, defined, empty) in [
        (span(0.0, 1.0), true, false),
        (span(-1.0, 1.0), false, false),
        (span(-2.0, -1.0), false, true),
    ] {
        let mut tape = Builder::new(1);
        let radicand = tape.constant(radicand);
        tape.unary(Unary::Sqrt, radicand);
        tape.unary(Unary::Exp, 0);
        let tape = tape.finish();
        assert_eq!(tape.defined(), defined);
        for form in Form::available() {
            let (range, level) = evaluate(&tape, form, &[span(0.0, 1.0)]);
            assert_eq!((level == Regularity::Smooth, range.is_empty()), (defined, empty));
        }
    }
}
