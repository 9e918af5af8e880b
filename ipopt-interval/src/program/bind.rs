//! Makes tapes: lays loops out and folds what depends on no variable.

use std::borrow::Cow;
use std::ops::Range;

use super::{Binary, Constraint, Data, Node, Op, Regularity, Tape, Template, Unary};
use crate::Interval;
use crate::sweep::Code;

impl Tape {
    /// The template with its parameters and loops filled in from `data`.
    ///
    /// Each node of the template keeps a slot, one for each row if it is in a loop. A number that
    /// `data` lacks counts as undefined, and a table that it lacks has no rows.
    pub fn bind(template: &'static Template, data: &Data) -> Self {
        let Template { variables, nodes, constants, loops, objective, constraints, .. } = *template;
        if loops.is_empty() && nodes.iter().all(|node| is_settled(node, nodes, constants)) {
            return Self {
                variables,
                nodes: nodes.into(),
                constants: constants.into(),
                objective,
                constraints: constraints.into(),
                defined: constants_exist(nodes, constants),
                rows: Vec::new(),
                code: &template.code,
            };
        }
        let mut layout = Layout::new(nodes, constants.to_vec(), data);
        let mut rows = Vec::with_capacity(loops.len());
        let mut next = 0;
        for &repeat in loops {
            let body = repeat.start as usize..repeat.end as usize;
            layout.copy(next..body.start, &[]);
            next = body.end;
            rows.push(layout.repeat(body, repeat.table as usize));
        }
        layout.copy(next..nodes.len(), &[]);

        let mut bound = Vec::with_capacity(constraints.len());
        for &Constraint { slot, relation } in constraints {
            let last = layout.slots[slot as usize];
            // A fold stands in its loop, but what is constrained is its final total.
            let is_total = matches!(nodes[slot as usize].op, Op::Fold(_));
            let (stride, rows) = loops
                .iter()
                .zip(&rows)
                .find(|(repeat, _)| !is_total && (repeat.start..repeat.end).contains(&slot))
                .map_or((0, 1), |(repeat, &rows)| (repeat.end - repeat.start, rows as u32));
            let slots = (0..rows).rev().map(|back| last - back * stride);
            bound.extend(slots.map(|slot| Constraint { slot, relation }));
        }
        let objective = layout.slots[objective as usize];
        let code = if layout.reshaped || rows.contains(&0) { &Code::NONE } else { &template.code };
        Self { rows, code, ..layout.finish(variables, objective, bound) }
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
        let data = Data::default();
        let mut layout = Layout::new(&nodes, constants, &data);
        layout.copy(0..nodes.len(), &[]);
        layout.finish(variables, objective, constraints)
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
struct Layout<'a> {
    source: &'a [Node],
    data: &'a Data,
    /// The latest copy of each node of the source.
    slots: Vec<u32>,
    nodes: Vec<Node>,
    constants: Vec<Interval>,
    defined: bool,
    /// Whether an operation that varies became another.
    reshaped: bool,
}

impl<'a> Layout<'a> {
    fn new(source: &'a [Node], constants: Vec<Interval>, data: &'a Data) -> Self {
        let (slots, nodes) = (vec![0; source.len()], Vec::with_capacity(source.len()));
        Self { source, data, slots, nodes, constants, defined: true, reshaped: false }
    }

    /// Copies a loop's body once for each row, and returns how many there are.
    fn repeat(&mut self, body: Range<usize>, table: usize) -> usize {
        for slot in body.clone() {
            if let Node { op: Op::Fold(_), args: [_, start, _], .. } = self.source[slot] {
                self.slots[slot] = self.slots[start as usize];
            }
        }
        let Some(table) = self.data.tables.get(table) else { return 0 };
        let columns = table.cells.len().checked_div(table.rows).unwrap_or(0);
        self.nodes.reserve(table.rows * body.len());
        for row in 0..table.rows {
            self.copy(body.clone(), &table.cells[row * columns..][..columns]);
        }
        table.rows
    }

    fn copy(&mut self, run: Range<usize>, row: &[Interval]) {
        let cell = |cells: &[Interval], k: u32| *cells.get(k as usize).unwrap_or(&Interval::EMPTY);
        for slot in run {
            let source = self.source[slot];
            let args = source.args.map(|arg| self.slots[arg as usize]);
            let node = match source.op {
                Op::Variable | Op::Constant(_) => Node::leaf(source.op),
                Op::Parameter(k) => self.leaf(cell(&self.data.parameters, k)),
                Op::Column(k) => self.leaf(cell(row, k)),
                Op::Fold(op) => self.operation(Op::Binary(op), [self.slots[slot], args[0], 0]),
                op => self.operation(op, args),
            };
            self.slots[slot] = self.nodes.len() as u32;
            self.nodes.push(node);
        }
    }

    fn leaf(&mut self, value: Interval) -> Node {
        self.constants.push(value);
        Node::leaf(Op::Constant(self.constants.len() as u32 - 1))
    }

    fn operation(&mut self, op: Op, args: [u32; 3]) -> Node {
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
            objective,
            constraints: Cow::Owned(constraints),
            rows: Vec::new(),
            code: &Code::NONE,
        }
    }
}
