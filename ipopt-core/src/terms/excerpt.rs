//! Some terms of a tape, as a tape of their own.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Constraint, Node, Op, Tape, Unary};

use super::{Role, Term, constant};

const ABSENT: u32 = u32::MAX;

/// Copies terms out of one tape. Each copy costs time in proportion to its own size.
pub struct Excerpts<'t> {
    source: &'t Tape,
    /// Where each node of the source is in the copy being made.
    places: Vec<u32>,
    copied: Vec<usize>,
}

/// A tape being written.
pub struct Draft {
    variables: usize,
    nodes: Vec<Node>,
    constants: Vec<Interval>,
}

impl<'t> Excerpts<'t> {
    pub fn new(source: &'t Tape) -> Self {
        Self { source, places: vec![ABSENT; source.nodes().len()], copied: Vec::new() }
    }

    /// The sum of `terms` plus `offset`, with the rows among them as constraints in the same order.
    /// Its variables are `variables`: nodes through which the terms read all that varies.
    pub fn tape(&mut self, variables: &[usize], terms: &[Term], offset: Interval) -> Tape {
        self.gather(variables, terms);
        let mut draft = Draft::new(variables.len());
        draft.nodes.reserve(self.copied.len() + 3 * terms.len());
        for &slot in &self.copied {
            self.places[slot] = draft.copy(self.source, slot, |operand| self.places[operand]);
        }
        let (mut total, mut constraints) = (None, Vec::new());
        for term in terms {
            let slot = self.places[term.slot];
            match term.role {
                Role::Summand(weight) if weight == Interval::ZERO => {}
                Role::Summand(weight) => total = Some(draft.add(total, weight, slot)),
                Role::Row(k) => {
                    constraints.push(Constraint { slot, ..self.source.constraints()[k] })
                }
            }
        }
        let objective = match total {
            Some(total) if offset == Interval::ZERO => total,
            Some(total) => {
                let offset = draft.constant(offset);
                draft.push(Op::Binary(Binary::Add), [total, offset])
            }
            None => draft.constant(offset),
        };
        self.copied.iter().chain(variables).for_each(|&slot| self.places[slot] = ABSENT);
        draft.finish(objective, constraints)
    }

    /// Places the variables, and lists in order the other nodes that the terms read.
    fn gather(&mut self, variables: &[usize], terms: &[Term]) {
        let Self { source, places, copied } = self;
        copied.clear();
        variables.iter().zip(0..).for_each(|(&variable, place)| places[variable] = place);
        let mut visit = |copied: &mut Vec<usize>, slot: usize| {
            if places[slot] == ABSENT {
                places[slot] = 0;
                copied.push(slot);
            }
        };
        terms.iter().for_each(|term| visit(copied, term.slot));
        let mut next = 0;
        while let Some(&slot) = copied.get(next) {
            source.nodes()[slot].operands().iter().for_each(|&k| visit(copied, k as usize));
            next += 1;
        }
        copied.sort_unstable();
    }
}

impl Draft {
    /// Variables and nothing else.
    pub fn new(variables: usize) -> Self {
        Self { variables, nodes: vec![Node::leaf(Op::Variable); variables], constants: Vec::new() }
    }

    /// All nodes of a tape, in their slots.
    pub fn of(tape: &Tape) -> Self {
        let (nodes, constants) = (tape.nodes().to_vec(), tape.constants().to_vec());
        Self { variables: tape.variables(), nodes, constants }
    }

    /// Makes a node a leaf, which stands for a value that is not yet known.
    pub fn vacate(&mut self, slot: usize) {
        self.nodes[slot] = Node::leaf(Op::Variable);
    }

    pub fn finish(self, objective: u32, constraints: Vec<Constraint>) -> Tape {
        Tape::new(self.variables, self.nodes, self.constants, objective, constraints)
    }

    /// Appends a function of one variable, applied to `argument`. Returns the slot of its value.
    pub fn compose(&mut self, function: &Tape, argument: u32) -> u32 {
        let mut places = vec![argument];
        for slot in 1..function.nodes().len() {
            places.push(self.copy(function, slot, |operand| places[operand]));
        }
        places[function.objective()]
    }

    /// Appends a node of `source`, given the place here of each of its operands.
    pub fn copy(&mut self, source: &Tape, slot: usize, place: impl Fn(usize) -> u32) -> u32 {
        let node = &source.nodes()[slot];
        match constant(source, slot) {
            Some(value) => self.constant(value),
            None => self.push(node.op, node.operands().iter().map(|&it| place(it as usize))),
        }
    }

    pub fn push(&mut self, op: Op, operands: impl IntoIterator<Item = u32>) -> u32 {
        let mut node = Node::leaf(op);
        for (k, operand) in operands.into_iter().enumerate() {
            node.args[k] = operand;
        }
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    pub fn constant(&mut self, value: Interval) -> u32 {
        self.constants.push(value);
        self.push(Op::Constant(self.constants.len() as u32 - 1), [])
    }

    /// `total + weight * slot`.
    pub fn add(&mut self, total: Option<u32>, weight: Interval, mut slot: u32) -> u32 {
        let negated = weight == -Interval::ONE;
        if !negated && weight != Interval::ONE {
            let weight = self.constant(weight);
            slot = self.push(Op::Binary(Binary::Mul), [weight, slot]);
        }
        match (total, negated) {
            (None, false) => slot,
            (None, true) => self.push(Op::Unary(Unary::Neg), [slot]),
            (Some(total), false) => self.push(Op::Binary(Binary::Add), [total, slot]),
            (Some(total), true) => self.push(Op::Binary(Binary::Sub), [total, slot]),
        }
    }
}
