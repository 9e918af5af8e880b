//! The instructions for the forms of some nodes. A register is used again once nothing reads it, so that
//! a long tape is swept within the cache.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Node, Op, Tape, Unary};

use super::function::Function;
use crate::terms::{constant, shares};

/// A register has a bit for each variable.
pub const MOST_VARIABLES: usize = 64 - SYMBOLS;
/// In a chain of more than `DEEP` operations, such as the steps of an integrator, errors must cancel too or
/// they grow exponentially. So the error of a node with `SHARED` readers gets one of a few `SYMBOLS`, which
/// counts as a variable while the node's value is in use.
const DEEP: usize = 100;
const SHARED: u8 = 3;
const SYMBOLS: usize = 8;

#[derive(Clone, Copy, Default)]
pub struct Register {
    pub place: usize,
    /// The variables that its form may have a slope in.
    reads: u64,
}

impl Register {
    #[inline(always)]
    pub fn has(self, variable: usize) -> bool {
        self.reads >> variable & 1 == 1
    }

    #[inline(always)]
    pub fn variables(self) -> impl Iterator<Item = usize> {
        let mut rest = self.reads;
        std::iter::from_fn(move || {
            let next = (rest != 0).then(|| rest.trailing_zeros() as usize);
            rest &= rest.wrapping_sub(1);
            next
        })
    }
}

/// What is made of the operands `a`, `b` and `c`.
#[derive(Clone, Copy)]
pub enum Action {
    Constant(Interval),
    /// `factor·a + offset`.
    Line {
        factor: Interval,
        offset: Interval,
    },
    /// `a + sign·b`.
    Sum(f64),
    Product,
    Square,
    Apply(Function),
    /// `a^b`, given the form `c` of `exp(b·ln a)`, which is the same where `a` is positive.
    Power,
    /// `ln(exp(a) + exp(b))`, given the form `c` of `b − a`.
    LogSum,
    /// `a`, with its error and its symbols made one: the result's symbol if it has one, and else its error.
    Condense,
    /// Any other operation, on the ranges of its operands.
    Other(Op),
}

pub struct Instruction {
    pub action: Action,
    pub result: Register,
    pub operands: [Register; 3],
}

#[derive(Default)]
pub struct Plan {
    pub instructions: Vec<Instruction>,
    pub registers: usize,
    /// The variables and the symbols.
    pub width: usize,
    /// The constant instructions that stand for leaves beyond the variables, each with its leaf's number.
    pub data: Vec<(usize, usize)>,
    vacant: Vec<usize>,
}

/// The operand of `ln(1 + exp(x))`, which is one instruction.
fn softplus(tape: &Tape, node: &Node) -> Option<u32> {
    let inner = &tape.nodes()[node.args[0] as usize];
    (node.op == Op::Unary(Unary::Ln1p) && inner.op == Op::Unary(Unary::Exp))
        .then_some(inner.args[0])
}

/// The `u`, `v` and `v − u` of `u + ln(1 + exp(v − u))`, which is one instruction too.
fn log_sum(tape: &Tape, node: &Node) -> Option<[u32; 3]> {
    let [u, rest, _] = node.args;
    let difference = (node.op == Op::Binary(Binary::Add))
        .then(|| softplus(tape, &tape.nodes()[rest as usize]))??;
    let Node { op, args: [v, below, _], .. } = tape.nodes()[difference as usize];
    (op == Op::Binary(Binary::Sub) && below == u).then_some([u, v, difference])
}

/// The nodes whose forms a node's instructions read.
fn operands(tape: &Tape, node: &Node) -> impl Iterator<Item = u32> + use<> {
    match (log_sum(tape, node), softplus(tape, node)) {
        (Some(three), _) => three.into_iter().take(3),
        (_, Some(one)) => [one; 3].into_iter().take(1),
        _ => node.args.into_iter().take(node.op.arity()),
    }
}

/// How often each node is read, and whether some chain of them is deep.
fn readers(tape: &Tape, is_read: &[bool]) -> (Vec<u8>, bool) {
    let (mut readers, mut depths) = (vec![0u8; is_read.len()], vec![0; is_read.len()]);
    for (slot, node) in tape.nodes().iter().enumerate().filter(|(slot, _)| is_read[*slot]) {
        for &operand in node.operands() {
            readers[operand as usize] = readers[operand as usize].saturating_add(1);
            // A long sum is no such chain, since its partial sums are read once.
            depths[slot] = depths[slot]
                .max(depths[operand as usize] + usize::from(node.op == Op::Binary(Binary::Mul)));
        }
    }
    (readers, depths.into_iter().any(|depth| depth > DEEP))
}

impl Plan {
    /// Variable `i` is in register `i`. It also returns the registers of the `outputs`.
    pub fn new(tape: &Tape, outputs: &[usize]) -> (Self, Vec<Register>) {
        let (nodes, n) = (tape.nodes(), tape.variables());
        let mut is_read = vec![false; nodes.len()];
        outputs.iter().for_each(|&slot| is_read[slot] = true);
        for slot in (0..nodes.len()).rev() {
            let is_passed = is_read[slot];
            operands(tape, &nodes[slot]).for_each(|operand| is_read[operand as usize] |= is_passed);
        }
        let mut last_reader = vec![0; nodes.len()];
        for (slot, node) in nodes.iter().enumerate().filter(|(slot, _)| is_read[*slot]) {
            operands(tape, node).for_each(|operand| last_reader[operand as usize] = slot);
        }
        let mut is_output = vec![false; nodes.len()];
        outputs.iter().for_each(|&slot| is_output[slot] = true);
        (0..n).for_each(|slot| last_reader[slot] = usize::MAX);
        let (readers, is_deep) = readers(tape, &is_read);
        let width = n + if is_deep { SYMBOLS } else { 0 };
        let mut plan = Self { registers: n, width, ..Self::default() };
        // The outputs lose their symbols at once, so that those are free again.
        let (mut finished, mut live) = (std::collections::HashMap::new(), Vec::new());
        let mut held = vec![None; nodes.len()];
        (0..n).for_each(|place| held[place] = Some(Register { place, reads: 1 << place }));
        for (slot, node) in
            nodes.iter().enumerate().filter(|(slot, node)| is_read[*slot] && node.varying != 0)
        {
            held[slot] = Some(plan.node(tape, node, &mut held));
            for operand in operands(tape, node).filter(|&it| last_reader[it as usize] == slot) {
                let released = held[operand as usize]
                    .take()
                    .filter(|_| is_deep || !is_output[operand as usize]);
                plan.vacant.extend(released.map(|register| register.place));
            }
            if is_deep {
                live.retain(|&it: &usize| held[it].is_some() && readers[it] > 0);
                let used =
                    live.iter().filter_map(|&slot| held[slot]).fold(0, |all, it| all | it.reads);
                let symbol = (n..width)
                    .find(|&symbol| used >> symbol & 1 == 0)
                    .filter(|_| readers[slot] >= SHARED);
                if let Some((symbol, own)) = symbol.zip(held[slot]) {
                    held[slot] = Some(plan.condensed(own, n, 1 << symbol));
                    plan.vacant.push(own.place);
                }
                live.push(slot);
            }
            if let Some(own) = held[slot].filter(|_| is_output[slot]) {
                finished.insert(slot, if is_deep { plan.condensed(own, n, 0) } else { own });
            }
        }
        let output = |&slot: &usize| {
            finished.get(&slot).copied().unwrap_or_else(|| plan.load(tape, slot, &mut held))
        };
        let outputs = outputs.iter().map(output).collect();
        (plan, outputs)
    }

    fn condensed(&mut self, register: Register, variables: usize, symbol: u64) -> Register {
        let reads = register.reads & ((1 << variables) - 1) | symbol;
        let result = Register { reads, ..self.push(Action::Condense, &[register]) };
        self.instructions.last_mut().expect("one was pushed").result = result;
        result
    }

    /// A constant gets a register only when something needs its form.
    fn load(&mut self, tape: &Tape, slot: usize, held: &mut [Option<Register>]) -> Register {
        let value = constant(tape, slot).unwrap_or(Interval::ENTIRE);
        *held[slot].get_or_insert_with(|| {
            let is_leaf = |node: &&Node| node.op == Op::Variable;
            if is_leaf(&&tape.nodes()[slot]) {
                let number = tape.nodes()[tape.variables()..slot].iter().filter(is_leaf).count();
                self.data.push((self.instructions.len(), number));
            }
            self.push(Action::Constant(value), &[])
        })
    }

    fn push(&mut self, action: Action, given: &[Register]) -> Register {
        let place = self.vacant.pop().unwrap_or(self.registers);
        self.registers = self.registers.max(place + 1);
        let result = Register { place, reads: given.iter().fold(0, |all, it| all | it.reads) };
        let operands =
            std::array::from_fn(|k| given.get(k).or(given.first()).copied().unwrap_or(result));
        self.instructions.push(Instruction { action, result, operands });
        result
    }

    fn node(&mut self, tape: &Tape, node: &Node, held: &mut [Option<Register>]) -> Register {
        if let Some(slots) = log_sum(tape, node) {
            let operands = slots.map(|slot| self.load(tape, slot as usize, held));
            return self.push(Action::LogSum, &operands);
        } else if let Some(slot) = softplus(tape, node) {
            let operand = self.load(tape, slot as usize, held);
            return self.push(Action::Apply(Function::Softplus), &[operand]);
        }
        let fixed = |k: usize| constant(tape, node.args[k] as usize);
        let (first, one) = (usize::from(!node.operand_varies(0)), Interval::ONE);
        let single = match (node.op, shares(tape, node, one).filter(|_| node.varying != 0b11)) {
            (Op::Unary(_), Some(weights)) => {
                Some(Action::Line { factor: weights[0], offset: Interval::ZERO })
            }
            (_, Some(weights)) => fixed(1 - first).map(|value| Action::Line {
                factor: weights[first],
                offset: weights[1 - first] * value,
            }),
            (Op::Unary(Unary::Sqr), _) => Some(Action::Square),
            (Op::Unary(op), _) => Some(Action::Apply(Function::Unary(op))),
            (Op::Binary(Binary::Pow), _) => fixed(1).map(|it| Action::Apply(Function::Power(it))),
            _ => None,
        };
        if let Some(action) = single {
            let operand = self.load(tape, node.args[first] as usize, held);
            return self.push(action, &[operand]);
        }
        let operands =
            Vec::from_iter(node.operands().iter().map(|&it| self.load(tape, it as usize, held)));
        let (a, b, apply) = (operands[0], operands[1], |op| Action::Apply(Function::Unary(op)));
        match node.op {
            Op::Binary(Binary::Add) => self.push(Action::Sum(1.0), &operands),
            Op::Binary(Binary::Sub) => self.push(Action::Sum(-1.0), &operands),
            Op::Binary(Binary::Mul) => self.push(Action::Product, &operands),
            Op::Binary(Binary::Div) => {
                let reciprocal = self.push(apply(Unary::Powi(-1)), &[b]);
                let quotient = self.push(Action::Product, &[a, reciprocal]);
                self.vacant.push(reciprocal.place);
                quotient
            }
            Op::Binary(Binary::Pow) => {
                let logarithm = self.push(apply(Unary::Ln), &[a]);
                let exponent = self.push(Action::Product, &[logarithm, b]);
                let composed = self.push(apply(Unary::Exp), &[exponent]);
                let power = self.push(Action::Power, &[a, b, composed]);
                self.vacant.extend([logarithm, exponent, composed].map(|it| it.place));
                power
            }
            op => self.push(Action::Other(op), &operands),
        }
    }
}
