//! Gives `<` and `>` their exact meaning.
//!
//! `e < 0` becomes `e + t <= 0`, where `t` is an unknown constant in [0, [`MARGIN`]]. Bounds and
//! proofs hold for every `t`. With `t = 0` no feasible point is lost, and with `t > 0` a point
//! proved feasible satisfies the strict inequality. Unlike a test for `e != 0`, this keeps the
//! constraint smooth. Where `e` takes whole values only, `t` is exactly 1.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Relation, Unary};

use crate::graph::Number;
use crate::model::Model;

/// Too small to cost any accuracy, and large enough that its products are not subnormal.
const MARGIN: f64 = 1e-100;

/// Makes the constraints at these positions strict.
pub fn tighten(model: &mut Model, positions: &[usize]) {
    if positions.is_empty() {
        return;
    }
    let whole = whole_valued(model);
    let graph = &mut model.graph;
    let (one, sliver) = (graph.whole(1), graph.number(Number::within(Interval::new(0.0, MARGIN))));
    for &position in positions {
        let (excess, relation) = &mut model.constraints[position];
        let op = if *relation == Relation::AtMost { Binary::Add } else { Binary::Sub };
        *excess = graph.binary(op, *excess, if whole[excess.index()] { one } else { sliver });
    }
}

/// For each node, whether its form shows that it takes whole values only.
fn whole_valued(Model { graph, variables, .. }: &Model) -> Vec<bool> {
    use Binary::{Add, Max, Min, Mul, Sub};
    use Unary::{Abs, Neg, Powi, Sqr};
    let mut whole: Vec<bool> = Vec::with_capacity(graph.len());
    for id in graph.ids() {
        let entry = graph.entry(id);
        whole.push(match entry.op {
            Op::Variable => entry.variable().is_some_and(|index| variables[index].integer),
            Op::Constant(_) => graph.value(id).and_then(Number::as_whole).is_some(),
            Op::Unary(op) if op.breaks().is_step() => true,
            Op::Unary(Neg | Abs | Sqr | Powi(0..))
            | Op::Binary(Add | Sub | Mul | Min | Max)
            | Op::Select => entry.operands().iter().all(|operand| whole[operand.index()]),
            _ => false,
        });
    }
    whole
}
