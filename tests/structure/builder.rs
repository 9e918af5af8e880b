//! Problems put together at run time, so that a seed can choose their shape.

use ipopt_core::__private::interval::lanes::Code;
use ipopt_core::__private::interval::program::{
    Binary, Constraint, Data, Model, Node, Op, Relation, Shared, Template, Unary, Variable,
};
use ipopt_core::{Interval, Problem};

/// The slot of a node.
pub type Slot = u32;

#[derive(Default)]
pub struct Builder {
    pub variables: Vec<Variable>,
    nodes: Vec<Node>,
    constants: Vec<Interval>,
    constraints: Vec<Constraint>,
}

impl Builder {
    /// Variable `i` is slot `i`.
    pub fn new(count: u32, lower: f64, upper: f64) -> Self {
        let variable = Variable { name: "x", lower: [lower; 2], upper: [upper; 2], integer: false };
        let (variables, nodes) = (0..count).map(|_| (variable, Node::leaf(Op::Variable))).unzip();
        Self { variables, nodes, ..Self::default() }
    }

    fn push(&mut self, op: Op, operands: &[Slot]) -> Slot {
        let mut node = Node::leaf(op);
        for (k, &operand) in operands.iter().enumerate() {
            node.args[k] = operand;
            node.varying |= u8::from(self.nodes[operand as usize].varies()) << k;
        }
        self.nodes.push(node);
        self.nodes.len() as Slot - 1
    }

    pub fn number(&mut self, value: f64) -> Slot {
        self.constants.push(Interval::point(value));
        self.push(Op::Constant(self.constants.len() as u32 - 1), &[])
    }

    /// Applies `ops` to `a`, first to last.
    pub fn apply(&mut self, a: Slot, ops: &[Unary]) -> Slot {
        ops.iter().fold(a, |a, &op| self.push(Op::Unary(op), &[a]))
    }

    pub fn binary(&mut self, op: Binary, a: Slot, b: Slot) -> Slot {
        self.push(Op::Binary(op), &[a, b])
    }

    /// `offset + Σ weight·slot`.
    pub fn linear(&mut self, offset: f64, terms: &[(f64, Slot)]) -> Slot {
        let offset = self.number(offset);
        terms.iter().fold(offset, |total, &(weight, slot)| {
            let weight = self.number(weight);
            let term = self.binary(Binary::Mul, weight, slot);
            self.binary(Binary::Add, total, term)
        })
    }

    pub fn require(&mut self, slot: Slot, relation: Relation) {
        self.constraints.push(Constraint { slot, relation, scale: 1, origin: 0 });
    }

    pub fn minimize(self, objective: Slot) -> Problem {
        let template = Shared::Static(&*Box::leak(Box::new(Template {
            variables: self.variables.len(),
            nodes: self.nodes.into(),
            constants: self.constants.into(),
            tails: Vec::new().into(),
            loops: Vec::new().into(),
            objective,
            constraints: self.constraints.into(),
            code: &Code::NONE,
        })));
        let variables = self.variables.into();
        let model = Model {
            name: "built",
            maximize: false,
            variables,
            written: template.clone(),
            tuned: template,
            constraint_names: Vec::new().into(),
            lines: Vec::new().into(),
            ambiguities: Vec::new().into(),
            constant_digests: Vec::new().into(),
            type_ranges: Vec::new().into(),
        };
        Problem::compiled(Box::leak(Box::new(model)), Ok(Data::default()))
    }
}
