//! A node as a positive constant times powers of other nodes.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Tape, Unary};

use super::constant;

/// It equals the node wherever no base is negative.
pub struct Product {
    pub slot: u32,
    /// The logarithm of the constant.
    pub offset: Interval,
    /// Each base, with its exponent.
    pub factors: Vec<(u32, Interval)>,
    /// The nodes that it stands for.
    pub inside: Vec<u32>,
}

/// The exponents of a node's operands, if it is a product of their powers.
fn exponents(tape: &Tape, slot: u32) -> Option<[Option<Interval>; 2]> {
    let (node, number) = (&tape.nodes()[slot as usize], |x: f64| Some(Interval::point(x)));
    let is_positive =
        |&operand: &u32| constant(tape, operand as usize).is_none_or(|value| value.lo() > 0.0);
    match node.op {
        Op::Binary(Binary::Pow) => Some([Some(constant(tape, node.args[1] as usize)?), None]),
        _ if !node.operands().iter().all(is_positive) => None,
        Op::Binary(Binary::Mul) => Some([number(1.0), number(1.0)]),
        Op::Binary(Binary::Div) => Some([number(1.0), number(-1.0)]),
        Op::Unary(Unary::Sqr) => Some([number(2.0), None]),
        Op::Unary(Unary::Sqrt) => Some([number(0.5), None]),
        Op::Unary(Unary::Powi(n)) => Some([number(n.into()), None]),
        _ => None,
    }
}

impl Product {
    /// Takes a node apart, through at most `budget` others.
    pub fn of(tape: &Tape, slot: u32, budget: usize) -> Option<Self> {
        exponents(tape, slot)?;
        let mut product =
            Self { slot, offset: Interval::ZERO, factors: Vec::new(), inside: Vec::new() };
        let mut pending = vec![(slot, Interval::ONE)];
        while let Some((node, power)) = pending.pop() {
            let inner = exponents(tape, node).filter(|_| product.inside.len() < budget);
            match (constant(tape, node as usize), inner) {
                (Some(value), _) => product.offset += power * value.ln(),
                (None, Some(exponents)) => {
                    product.inside.push(node);
                    let operands = tape.nodes()[node as usize].args.into_iter().zip(exponents);
                    pending.extend(operands.filter_map(|(u, a)| Some((u, power * a?))));
                }
                (None, None) => match product.factors.iter_mut().find(|factor| factor.0 == node) {
                    Some(factor) => factor.1 += power,
                    None => product.factors.push((node, power)),
                },
            }
        }
        (product.factors.iter().all(|it| it.1.is_bounded()) && !product.offset.is_empty())
            .then_some(product)
    }
}
