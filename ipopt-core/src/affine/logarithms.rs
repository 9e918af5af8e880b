//! The logarithm of a sum of positive terms, as in a mixture's likelihood, written in their logarithms.
//!
//! The terms may vary by orders of magnitude on a box where their logarithms are nearly linear. And
//! `ln(a + b) = u + ln(1 + exp(v − u))`, with `u = ln a` and `v = ln b`, bends by at most 1/4 in those.

use std::collections::HashMap;

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Tape, Unary};

use crate::terms::{Draft, ranges};

/// How deep below a logarithm its operand is taken apart.
const DEEPEST: usize = 12;

/// A tape whose objective has the same values on `domain`, unless there is no such logarithm.
pub fn opened(tape: &Tape, domain: impl Iterator<Item = Interval>) -> Option<Tape> {
    let nodes = tape.nodes();
    let has_exponential = nodes.iter().any(|node| node.op == Op::Unary(Unary::Exp));
    let is_wanted = |slot: usize| {
        nodes[slot].op == Op::Unary(Unary::Ln)
            && nodes[nodes[slot].args[0] as usize].op == Op::Binary(Binary::Add)
    };
    (has_exponential && (0..nodes.len()).any(is_wanted)).then_some(())?;
    // An exponential is positive even where its enclosure underflows.
    let mut is_positive = Vec::new();
    for (node, range) in nodes.iter().zip(ranges(tape, domain)) {
        let keeps = matches!(node.op, Op::Binary(Binary::Add | Binary::Mul | Binary::Div));
        let by_operands =
            keeps && node.operands().iter().all(|&operand| is_positive[operand as usize]);
        is_positive.push(range.lo() > 0.0 || node.op == Op::Unary(Unary::Exp) || by_operands);
    }
    let places = Vec::from_iter(0..tape.variables() as u32);
    let mut opener = Opener {
        tape,
        is_positive,
        draft: Draft::new(tape.variables()),
        places,
        known: HashMap::new(),
    };
    for (slot, node) in nodes.iter().enumerate().skip(tape.variables()) {
        let place = match crate::terms::constant(tape, slot) {
            Some(value) => opener.draft.constant(value),
            None if is_wanted(slot) => opener.logarithm(node.args[0] as usize, 0),
            None => opener
                .draft
                .push(node.op, node.operands().iter().map(|&it| opener.places[it as usize])),
        };
        opener.places.push(place);
    }
    Some(opener.draft.finish(opener.places[tape.objective()], Vec::new()))
}

struct Opener<'t> {
    tape: &'t Tape,
    is_positive: Vec<bool>,
    draft: Draft,
    /// Where each node is in the draft, and where its logarithm is.
    places: Vec<u32>,
    known: HashMap<usize, u32>,
}

impl Opener<'_> {
    fn logarithm(&mut self, slot: usize, depth: usize) -> u32 {
        if let Some(&place) = self.known.get(&slot) {
            return place;
        }
        let node = self.tape.nodes()[slot];
        let [a, b, _] = node.args.map(|it| it as usize);
        let place = match node.op {
            Op::Unary(Unary::Exp) => self.places[a],
            Op::Binary(op @ (Binary::Add | Binary::Mul | Binary::Div))
                if depth < DEEPEST && self.is_positive[a] && self.is_positive[b] =>
            {
                let [u, v] = [a, b].map(|operand| self.logarithm(operand, depth + 1));
                let mut rest = v;
                if op == Binary::Add {
                    rest = self.draft.push(Op::Binary(Binary::Sub), [v, u]);
                    rest = [Unary::Exp, Unary::Ln1p]
                        .into_iter()
                        .fold(rest, |x, op| self.draft.push(Op::Unary(op), [x]));
                }
                self.draft.push(
                    Op::Binary(if op == Binary::Div { Binary::Sub } else { Binary::Add }),
                    [u, rest],
                )
            }
            _ => self.draft.push(Op::Unary(Unary::Ln), [self.places[slot]]),
        };
        self.known.insert(slot, place);
        place
    }
}
