//! Puts a graph's live nodes in the order of a template.

use ipopt_interval::Interval;
use ipopt_interval::lanes::Code;
use ipopt_interval::program::{Constraint, Loop, Node, Op, Template};

use crate::graph::Id;
use crate::model::Model;

/// Only functions of one variable and small linear fits use the tails of constants, and each takes a
/// long division.
const MOST_VARIABLES_WITH_TAILS: usize = 16;
const MOST_TAILS: usize = 1024;

/// The owned parts of a [`Template`], which describes them.
#[allow(missing_docs, reason = "they are the template's fields")]
pub struct Layout {
    pub variables: usize,
    pub nodes: Vec<Node>,
    pub constants: Vec<Interval>,
    pub tails: Vec<f64>,
    pub loops: Vec<Loop>,
    pub objective: u32,
    pub constraints: Vec<Constraint>,
    /// The node of the graph that each constant comes from.
    pub(crate) constant_ids: Vec<Id>,
    slots: Vec<Option<u32>>,
}

impl Layout {
    /// The slot of a node of the graph, if it is live.
    pub fn slot(&self, id: Id) -> Option<u32> {
        self.slots[id.index()]
    }

    /// The template, without compiled sweeps.
    pub(crate) fn into_template(self) -> Template {
        Template {
            variables: self.variables,
            nodes: self.nodes.into(),
            constants: self.constants.into(),
            tails: self.tails.into(),
            loops: self.loops.into(),
            objective: self.objective,
            constraints: self.constraints.into(),
            code: &Code::NONE,
        }
    }

    /// Lays out a model that minimizes. `scales` are those of its constraints, or none if all are 1.
    pub(crate) fn new(model: &Model, scales: &[u32]) -> Self {
        let (graph, variables) = (&model.graph, model.variables.len());
        let mut slots: Vec<_> =
            graph.ids().map(|id| graph.entry(id).variable().map(|k| k as u32)).collect();
        let mut nodes = vec![Node::leaf(Op::Variable); variables];
        let (mut constants, mut constant_ids) = (Vec::new(), Vec::new());
        let mut loops = Vec::<Loop>::new();
        let mut positions = vec![None; graph.loops().len()];
        for id in order(model) {
            let entry = graph.entry(id);
            let slot = nodes.len() as u32;
            let mut node = Node::leaf(entry.op);
            if let Some(number) = graph.value(id) {
                node.op = Op::Constant(constants.len() as u32);
                constants.push(number.range());
                constant_ids.push(id);
            }
            for (k, &operand) in entry.operands().iter().enumerate() {
                node.args[k] = slots[operand.index()].expect("operands come first");
                node.varying |= u8::from(graph.varies(operand)) << k;
            }
            let nest: Vec<_> = graph.nest(entry.within).collect();
            for rows in nest.into_iter().rev() {
                let position = *positions[rows.0 as usize].get_or_insert_with(|| {
                    let table = graph.loops()[rows.0 as usize].table;
                    loops.push(Loop { start: slot, end: slot, table });
                    loops.len() - 1
                });
                loops[position].end = slot + 1;
            }
            slots[id.index()] = Some(slot);
            nodes.push(node);
        }
        let slot = |id: Id| slots[id.index()].expect("roots are live");
        let constraints = model
            .constraints
            .iter()
            .zip(scales.iter().chain(std::iter::repeat(&1)))
            .zip(0..)
            .map(|((&(id, relation), &scale), origin)| Constraint {
                slot: slot(id),
                relation,
                scale,
                origin,
            })
            .collect();
        let is_small = variables <= MOST_VARIABLES_WITH_TAILS && constants.len() <= MOST_TAILS;
        let numbers = constant_ids.iter().filter(|_| is_small).filter_map(|&id| graph.value(id));
        Self {
            variables,
            nodes,
            constants,
            tails: numbers.map(|number| number.tail()).collect(),
            constant_ids,
            loops,
            objective: slot(model.objective),
            constraints,
            slots,
        }
    }
}

/// The live nodes other than variables: operands first, and each loop's body in one run.
fn order(model: &Model) -> Vec<Id> {
    let graph = &model.graph;
    let live = graph.live(model.roots());
    let needed = graph.ids().filter(|&id| live[id.index()] && graph.entry(id).op != Op::Variable);
    // Constants go first, so that sweeps skip them in one run.
    let (mut order, operations): (Vec<_>, Vec<_>) =
        needed.partition(|&id| graph.value(id).is_some());
    order.extend(operations);
    if graph.loops().is_empty() {
        return order;
    }
    // Within the body around it, loop k is stage 2k + 1. Any other node takes the first even stage
    // of its own body that follows its operands.
    let mut stages: Vec<u32> = Vec::with_capacity(graph.len());
    for entry in graph.ids().map(|id| graph.entry(id)) {
        let after = |&operand: &Id| match graph.entry(operand).within {
            within if within == entry.within => stages[operand.index()],
            Some(inner) if Some(inner) > entry.within => 2 * inner.0 + 2,
            _ => 0,
        };
        stages.push(entry.operands().iter().map(after).max().unwrap_or(0));
    }
    order.sort_by_cached_key(|&id| {
        let around = graph.nest(graph.entry(id).within).map(|rows| 2 * rows.0 + 1);
        let mut place: Vec<_> = [stages[id.index()]].into_iter().chain(around).collect();
        place.reverse();
        place
    });
    order
}
