//! Interval evaluation over the declared box, for any run-time data.

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op};

use crate::graph::Id;
use crate::model::Model;

/// An enclosure of each node.
pub struct Ranges {
    all: Vec<Interval>,
    /// The first node that is undefined on the whole box, whatever the data and the branches.
    pub undefined: Option<Id>,
}

impl Ranges {
    /// Evaluates the whole graph.
    pub fn new(model: &Model) -> Self {
        let graph = &model.graph;
        let mut ranges = Self { all: Vec::with_capacity(graph.len()), undefined: None };
        for id in graph.ids() {
            let entry = graph.entry(id);
            let operands = std::array::from_fn(|k| {
                entry.operands().get(k).map_or(Interval::ZERO, |&it| ranges.of(it))
            });
            let range = match (entry.variable(), graph.value(id), entry.op) {
                (Some(k), ..) => {
                    Interval::new(model.variables[k].lower[0], model.variables[k].upper[1])
                }
                (_, Some(number), _) => number.range(),
                (.., Op::Fold(op)) => total(op, operands[0], operands[1]),
                (.., op) => op.range(operands),
            };
            // A loop may have no rows. A branch that may be untaken is never empty, by its guards.
            if range.is_empty() && entry.within.is_none() {
                ranges.undefined.get_or_insert(id);
            }
            ranges.all.push(if range.is_empty() { Interval::ENTIRE } else { range });
        }
        ranges
    }

    /// The enclosure of `id`. It is the whole line where the node is undefined.
    pub fn of(&self, id: Id) -> Interval {
        self.all[id.index()]
    }
}

/// `start` combined with any number of terms.
fn total(op: Binary, term: Interval, start: Interval) -> Interval {
    let many = Interval::new(0.0, f64::INFINITY);
    match op {
        Binary::Add => start + term * many,
        Binary::Mul if term.lo() >= 0.0 => start * many,
        Binary::Min | Binary::Max => start.hull(op.range(start, term)),
        _ => Interval::ENTIRE,
    }
}
