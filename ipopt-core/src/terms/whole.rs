//! Which nodes take whole values only.

use ipopt_interval::program::{Binary, Op, Unary};

use super::constant;
use crate::instance::Instance;

/// For each node, whether it is whole wherever the integer variables are.
pub fn whole_nodes(instance: &Instance) -> Vec<bool> {
    let tape = &instance.tape;
    let mut is_whole = Vec::from_iter(instance.domains.iter().map(|domain| domain.integer));
    for (slot, node) in tape.nodes().iter().enumerate().skip(is_whole.len()) {
        let keeps = matches!(
            node.op,
            Op::Unary(Unary::Neg | Unary::Abs | Unary::Sqr | Unary::Powi(0..))
                | Op::Binary(Binary::Add | Binary::Sub | Binary::Mul | Binary::Min | Binary::Max)
        );
        is_whole.push(match constant(tape, slot) {
            Some(value) => value.is_point() && value.lo().fract() == 0.0,
            None => keeps && node.operands().iter().all(|&operand| is_whole[operand as usize]),
        });
    }
    is_whole
}
