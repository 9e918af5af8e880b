//! Residuals with their denominators cleared (compare Sanathanan and Koerner 1963).
//!
//! A residual `n/d` is at least `|n|/max|d|` in magnitude on a box. The numerators of a rational model are linear
//! in every variable, so their weighted fit has no error of linearization, however wide the box and whatever
//! poles it holds.

use ipopt_interval::program::{Binary, Op, Tape, Unary};

use crate::terms::{Draft, read_by};

/// Wherever the problem is defined, each residual is its numerator over its denominator.
pub struct Fractions {
    /// It has the problem's variables.
    pub tape: Tape,
    pub numerators: Vec<usize>,
    pub denominators: Vec<usize>,
}

/// A numerator, and a denominator unless that is 1.
type Fraction = (u32, Option<u32>);

impl Fractions {
    /// There are none unless some residual has a denominator that varies. Two that meet in a sum are left as
    /// they are, since their product would be of a higher degree.
    pub fn of(tape: &Tape, residuals: &[usize]) -> Option<Self> {
        let is_read = read_by(tape, residuals.iter().copied());
        let mut draft = Draft::new(tape.variables());
        let mut copies = Vec::from_iter(0..tape.variables() as u32);
        let mut fractions = Vec::<Fraction>::from_iter(copies.iter().map(|&it| (it, None)));
        for (slot, node) in tape.nodes().iter().enumerate().skip(tape.variables()) {
            let copy = if is_read[slot] { draft.copy(tape, slot, |it| copies[it]) } else { 0 };
            let operand = |k: usize| fractions[node.args[k] as usize];
            let fraction = match node.op {
                _ if !is_read[slot] || !node.varies() => None,
                Op::Unary(Unary::Neg) => {
                    operand(0).1.map(|below| (draft.push(node.op, [operand(0).0]), Some(below)))
                }
                Op::Binary(op) => {
                    let divides = tape.nodes()[node.args[1] as usize].varies();
                    combine(&mut draft, op, operand(0), operand(1), divides)
                }
                _ => None,
            };
            copies.push(copy);
            fractions.push(fraction.unwrap_or((copy, None)));
        }
        residuals.iter().any(|&slot| fractions[slot].1.is_some()).then_some(())?;
        let one = draft.constant(1.0.into());
        let parts =
            |&slot: &usize| (fractions[slot].0 as usize, fractions[slot].1.unwrap_or(one) as usize);
        let (numerators, denominators) = residuals.iter().map(parts).unzip();
        Some(Self { tape: draft.finish(one, Vec::new()), numerators, denominators })
    }
}

/// The result of an operation, if it has a denominator. `varies` says whether the second operand does.
fn combine(
    draft: &mut Draft,
    op: Binary,
    a: Fraction,
    b: Fraction,
    varies: bool,
) -> Option<Fraction> {
    let mut push = |op: Binary, p: u32, q: u32| draft.push(Op::Binary(op), [p, q]);
    match (op, a, b) {
        (Binary::Div, (p, None), (q, None)) if varies => Some((p, Some(q))),
        (Binary::Div, (p, Some(d)), (q, None)) => Some((p, Some(push(Binary::Mul, d, q)))),
        (Binary::Mul, (p, Some(d)), (q, None)) | (Binary::Mul, (p, None), (q, Some(d))) => {
            Some((push(op, p, q), Some(d)))
        }
        (Binary::Add | Binary::Sub, (p, Some(d)), (q, None)) => {
            let q = push(Binary::Mul, q, d);
            Some((push(op, p, q), Some(d)))
        }
        (Binary::Add | Binary::Sub, (p, None), (q, Some(d))) => {
            let p = push(Binary::Mul, p, d);
            Some((push(op, p, q), Some(d)))
        }
        _ => None,
    }
}
