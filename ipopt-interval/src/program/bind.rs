//! Makes tapes: lays loops out and folds what depends on no variable.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use super::unroll::{Machine, unroll};
use super::{
    Binary, Constraint, Data, Loop, Node, Op, Regularity, Relation, Stream, Tape, Template, Unary,
};
use crate::Interval;
use crate::sweep::Code;

impl Tape {
    /// The template with its parameters and loops filled in from `data`.
    ///
    /// If its loops [are regular](Loop::are_regular), each node keeps a slot, or one for each row.
    /// A number that `data` lacks counts as undefined, and a table that it lacks has no rows.
    pub fn bind(template: &Template, data: &Data) -> Self {
        let Template { variables, nodes, constants, loops, objective, constraints, .. } = template;
        let (variables, objective) = (*variables, *objective);
        if loops.is_empty() && nodes.iter().all(|node| is_settled(node, nodes, constants)) {
            return Self {
                variables,
                nodes: nodes.clone(),
                constants: constants.clone(),
                tails: template.tails.clone(),
                streams: None,
                objective,
                constraints: constraints.clone(),
                defined: constants_exist(nodes, constants),
                rows: Vec::new(),
                code: template.code,
            };
        }
        let count = |repeat: &Loop| data.tables.get(repeat.table as usize).map_or(0, |it| it.rows);
        let rows: Vec<_> = loops.iter().map(count).collect();
        let repeated =
            loops.iter().zip(&rows).map(|(it, rows)| (it.end - it.start) as usize * rows);
        let mut layout = Layout::new(nodes.len() + repeated.sum::<usize>(), constants.to_vec());
        layout.keeps_slots = Loop::are_regular(loops, nodes);
        let watch = constraints.iter().map(|constraint| constraint.slot);
        let unrolled = unroll(&mut layout, nodes, loops, data, watch);
        let bound = constraints.iter().flat_map(|&constraint| {
            unrolled.values(constraint.slot).map(move |slot| Constraint { slot, ..constraint })
        });
        let fits_code = layout.keeps_slots && !layout.reshaped && !rows.contains(&0);
        let code = if fits_code { template.code } else { &Code::NONE };
        let objective = unrolled.last[objective as usize];
        layout.tails = template.tails.clone();
        Self { rows, code, ..layout.finish(variables, objective, bound.collect()) }
    }

    /// A tape built at run time. Slots are kept, and [`Node::varying`] is worked out afresh.
    ///
    /// # Panics
    ///
    /// If a node reads a later one, or a constant that is not there.
    pub fn new(
        variables: usize,
        nodes: Vec<Node>,
        constants: Vec<Interval>,
        objective: u32,
        constraints: Vec<Constraint>,
    ) -> Self {
        let mut layout = Layout::new(nodes.len(), constants);
        unroll(&mut layout, &nodes, &[], &Data::default(), std::iter::empty());
        layout.finish(variables, objective, constraints)
    }

    /// The same tape, where each inequality as it was written may be missed by `tolerance`. That
    /// takes new nodes, so the compiled sweeps no longer fit.
    #[must_use]
    pub fn loosened(self, tolerance: f64) -> Self {
        if tolerance == 0.0 || self.constraints.iter().all(|it| it.relation == Relation::Equal) {
            return self;
        }
        let (variables, objective) = (self.variables, self.objective);
        let ((mut layout, mut constraints), mut margins) = (self.reopen(), HashMap::new());
        for Constraint { slot, relation, scale, .. } in &mut constraints {
            let op = match relation {
                Relation::AtMost => Binary::Sub,
                Relation::AtLeast => Binary::Add,
                Relation::Equal => continue,
            };
            let margin = Interval::point(tolerance) * Interval::point((*scale).into());
            let margin = *margins.entry(*scale).or_insert_with(|| layout.datum(margin));
            *slot = layout.operation(Op::Binary(op), [*slot, margin, 0]);
        }
        layout.finish(variables, objective, constraints)
    }

    /// The same tape with the opposite objective.
    #[must_use]
    pub fn negated(self) -> Self {
        self.with_objective(|layout, old| layout.operation(Op::Unary(Unary::Neg), [old, 0, 0]))
    }

    /// The same tape with 0 for its objective. The old one must still be defined.
    #[must_use]
    pub fn without_objective(self) -> Self {
        match constant(&self.nodes[self.objective()], &self.constants) {
            Some(value) if value == Interval::ZERO => self,
            _ => self.with_objective(|layout, _| layout.datum(Interval::ZERO)),
        }
    }

    fn with_objective(self, make: impl FnOnce(&mut Layout, u32) -> u32) -> Self {
        let (variables, old) = (self.variables, self.objective);
        let (mut layout, constraints) = self.reopen();
        let objective = make(&mut layout, old);
        layout.finish(variables, objective, constraints)
    }

    fn reopen(self) -> (Layout, Vec<Constraint>) {
        let mut layout = Layout::new(0, self.constants.into_owned());
        (layout.nodes, layout.defined) = (self.nodes.into_owned(), self.defined);
        (layout.tails, layout.streams) = (self.tails, self.streams);
        (layout, self.constraints.into_owned())
    }
}

/// Whether a tape may hold the node as it stands.
fn is_settled(node: &Node, nodes: &[Node], constants: &[Interval]) -> bool {
    match node.op {
        Op::Variable | Op::Constant(_) => true,
        _ => node.varies() && whole_power(node, nodes, constants).is_none(),
    }
}

/// The operation to use for a real power whose exponent is one whole number.
fn whole_power(node: &Node, nodes: &[Node], constants: &[Interval]) -> Option<Unary> {
    if node.op != Op::Binary(Binary::Pow) {
        return None;
    }
    let exponent = constant(&nodes[node.args[1] as usize], constants)?;
    let n = exponent.lo() as i32;
    (exponent == Interval::point(n.into())).then_some(match n {
        2 => Unary::Sqr,
        _ => Unary::Powi(n),
    })
}

fn constant(node: &Node, constants: &[Interval]) -> Option<Interval> {
    match node.op {
        Op::Constant(index) => Some(constants[index as usize]),
        _ => None,
    }
}

fn constants_exist(nodes: &[Node], constants: &[Interval]) -> bool {
    !nodes.iter().filter_map(|node| constant(node, constants)).any(Interval::is_empty)
}

/// A tape under construction.
struct Layout {
    nodes: Vec<Node>,
    constants: Vec<Interval>,
    tails: Cow<'static, [f64]>,
    streams: Option<Arc<[Stream]>>,
    defined: bool,
    /// Whether an operation that varies became another.
    reshaped: bool,
    /// Whether every operation gets a slot, even a choice that the data has made.
    keeps_slots: bool,
}

impl Machine for Layout {
    type Value = u32;

    fn variable(&mut self, _: usize) -> u32 {
        self.push(Node::leaf(Op::Variable))
    }

    fn constant(&mut self, index: u32) -> u32 {
        self.push(Node::leaf(Op::Constant(index)))
    }

    fn datum(&mut self, value: Interval) -> u32 {
        let node = self.leaf(value);
        self.push(node)
    }

    fn operation(&mut self, op: Op, operands: [u32; 3]) -> u32 {
        if op == Op::Select && !self.keeps_slots {
            match constant(&self.nodes[operands[2] as usize], &self.constants) {
                Some(truth) if truth == Interval::ONE => return operands[0],
                Some(truth) if truth == Interval::ZERO => return operands[1],
                _ => {}
            }
        }
        let node = self.folded(op, operands);
        self.push(node)
    }
}

impl Layout {
    fn new(capacity: usize, constants: Vec<Interval>) -> Self {
        let nodes = Vec::with_capacity(capacity);
        Self {
            nodes,
            constants,
            tails: Cow::Borrowed(&[]),
            streams: None,
            defined: true,
            reshaped: false,
            keeps_slots: true,
        }
    }

    fn push(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    fn leaf(&mut self, value: Interval) -> Node {
        self.constants.push(value);
        Node::leaf(Op::Constant(self.constants.len() as u32 - 1))
    }

    /// The node of an operation, which is a constant if its operands are.
    fn folded(&mut self, op: Op, args: [u32; 3]) -> Node {
        let mut node = Node::leaf(op);
        let mut values = [Interval::ZERO; 3];
        for k in 0..op.arity() {
            node.args[k] = args[k];
            match constant(&self.nodes[args[k] as usize], &self.constants) {
                Some(value) => values[k] = value,
                None => node.varying |= 1 << k,
            }
        }
        if !node.varies() {
            self.defined &= op.regularity(values) >= Regularity::Defined;
            return self.leaf(op.range(values));
        }
        let Some(power) = whole_power(&node, &self.nodes, &self.constants) else { return node };
        self.reshaped = true;
        Node { op: Op::Unary(power), args: [args[0], 0, 0], varying: 1 }
    }

    fn finish(self, variables: usize, objective: u32, constraints: Vec<Constraint>) -> Tape {
        Tape {
            variables,
            defined: self.defined && constants_exist(&self.nodes, &self.constants),
            nodes: Cow::Owned(self.nodes),
            constants: Cow::Owned(self.constants),
            tails: self.tails,
            streams: self.streams,
            objective,
            constraints: Cow::Owned(constraints),
            rows: Vec::new(),
            code: &Code::NONE,
        }
    }
}
