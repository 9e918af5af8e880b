//! Small tapes, and sweeps over them.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Evaluator, Findings, Form, Lanes};
use ipopt_interval::program::{Binary, Node, Op, Regularity, Tape, Unary};

use crate::samples::{BINARY, UNARY};

pub const INF: f64 = f64::INFINITY;

pub fn span(lo: f64, hi: f64) -> Interval {
    assert!(lo <= hi);
    Interval::new(lo, hi)
}

pub fn meet(a: Interval, b: Interval) -> bool {
    !a.intersect(b).is_empty()
}

/// The position of a double among all doubles.
fn rank(x: f64) -> i128 {
    i128::from(x.abs().to_bits()) * if x < 0.0 { -1 } else { 1 }
}

/// How many doubles `outer` reaches past `inner`, on its looser side.
pub fn excess(outer: Interval, inner: Interval) -> i128 {
    (rank(inner.lo()) - rank(outer.lo())).max(rank(outer.hi()) - rank(inner.hi()))
}

pub fn operations() -> impl Iterator<Item = Op> {
    UNARY.map(Op::Unary).into_iter().chain(BINARY.map(Op::Binary))
}

/// Builds a tape whose last node is the objective.
pub struct Builder {
    variables: usize,
    pub nodes: Vec<Node>,
    constants: Vec<Interval>,
}

impl Builder {
    pub fn new(variables: usize) -> Self {
        Self { variables, nodes: vec![Node::leaf(Op::Variable); variables], constants: Vec::new() }
    }

    pub fn push(&mut self, op: Op, args: [u32; 3]) -> u32 {
        self.nodes.push(Node { op, args, varying: 0 });
        self.nodes.len() as u32 - 1
    }

    pub fn constant(&mut self, value: impl Into<Interval>) -> u32 {
        self.constants.push(value.into());
        self.push(Op::Constant(self.constants.len() as u32 - 1), [0; 3])
    }

    pub fn unary(&mut self, op: Unary, a: u32) -> u32 {
        self.push(Op::Unary(op), [a, 0, 0])
    }

    pub fn binary(&mut self, op: Binary, a: u32, b: u32) -> u32 {
        self.push(Op::Binary(op), [a, b, 0])
    }

    pub fn finish(self) -> Tape {
        let objective = self.nodes.len() as u32 - 1;
        Tape::new(self.variables, self.nodes, self.constants, objective, Vec::new())
    }
}

/// The tape of one operation on variables.
pub fn single(op: Op) -> Tape {
    let mut builder = Builder::new(op.arity());
    builder.push(op, [0, op.arity().min(2) as u32 - 1, 0]);
    builder.finish()
}

/// Sweeps forward with one box in each lane.
pub fn forward(evaluator: &mut Evaluator<'_>, boxes: &[impl AsRef<[Interval]>]) -> Findings {
    evaluator.set_count(boxes.len());
    for (lane, sides) in boxes.iter().enumerate() {
        for (variable, &side) in sides.as_ref()[..evaluator.tape().variables()].iter().enumerate() {
            evaluator.values_mut()[variable].set(lane, side);
        }
    }
    evaluator.forward()
}

pub fn bit(mask: u8, lane: usize) -> bool {
    mask >> lane & 1 == 1
}

pub fn regularity(status: Findings, lane: usize) -> Regularity {
    match [status.defined, status.continuous, status.smooth].map(|mask| bit(mask, lane)) {
        [false, false, false] => Regularity::Partial,
        [true, false, false] => Regularity::Defined,
        [true, true, false] => Regularity::Continuous,
        [true, true, true] => Regularity::Smooth,
        _ => panic!("each level must imply the one before: {status:?}"),
    }
}

/// The objective's range in a lane.
pub fn objective(evaluator: &Evaluator<'_>, status: Findings, lane: usize) -> Interval {
    let value = evaluator.values()[evaluator.tape().objective()].get(lane);
    assert!(bit(status.empty, lane) || !value.is_empty(), "garbage in a lane that is not flagged");
    if bit(status.empty, lane) { Interval::EMPTY } else { value }
}

pub fn differentiate(evaluator: &mut Evaluator<'_>) {
    evaluator.gradient(&[(evaluator.tape().objective() as u32, Lanes::ONE)]);
}

/// The objective's range and regularity on one box.
pub fn evaluate(tape: &Tape, form: Form, sides: &[Interval]) -> (Interval, Regularity) {
    let mut evaluator = Evaluator::new(tape, form);
    let status = forward(&mut evaluator, &[sides]);
    (objective(&evaluator, status, 0), regularity(status, 0))
}

/// The box after narrowing the objective to `target`, unless nothing is left.
pub fn contract(
    tape: &Tape,
    form: Form,
    sides: &[Interval],
    target: Interval,
) -> Option<Vec<Interval>> {
    let mut evaluator = Evaluator::new(tape, form);
    let status = forward(&mut evaluator, &[sides]);
    let target = objective(&evaluator, status, 0).intersect(target);
    if target.is_empty() {
        return None;
    }
    evaluator.values_mut()[tape.objective()].set(0, target);
    let alive = evaluator.backward() == 0;
    alive.then(|| evaluator.values()[..tape.variables()].iter().map(|x| x.get(0)).collect())
}
