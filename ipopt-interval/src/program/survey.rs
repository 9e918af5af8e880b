//! What each node of a template does on one box, over all the rows of its data.

use super::unroll::{Machine, unroll};
use super::{Data, Op, Regularity, Template};
use crate::Interval;

/// One node on a box.
#[derive(Clone, Copy, Debug)]
pub struct Sighting {
    /// The hull of its values. A node that is defined nowhere is then taken to be any number.
    pub range: Interval,
    /// The worst in any row.
    pub regularity: Regularity,
    /// Whether it is proved to be defined nowhere in some row.
    pub is_undefined: bool,
}

impl Template {
    /// A sighting for each node.
    pub fn survey(&self, data: &Data, bounds: &[Interval]) -> Vec<Sighting> {
        let unseen = Sighting {
            range: Interval::EMPTY,
            regularity: Regularity::Smooth,
            is_undefined: false,
        };
        let found = vec![unseen; self.nodes.len()];
        let mut survey = Survey { constants: &self.constants, bounds, found, slot: 0 };
        unroll(&mut survey, &self.nodes, &self.loops, data, std::iter::empty());
        survey.found
    }
}

struct Survey<'a> {
    constants: &'a [Interval],
    bounds: &'a [Interval],
    found: Vec<Sighting>,
    slot: usize,
}

impl Machine for Survey<'_> {
    type Value = Option<Interval>;

    fn enter(&mut self, slot: usize) {
        self.slot = slot;
    }

    fn variable(&mut self, index: usize) -> Self::Value {
        self.datum(self.bounds[index])
    }

    fn constant(&mut self, index: u32) -> Self::Value {
        self.datum(self.constants[index as usize])
    }

    fn datum(&mut self, value: Interval) -> Self::Value {
        let found = &mut self.found[self.slot];
        found.is_undefined |= value.is_empty();
        found.range = found.range.hull(value);
        Some(value).filter(|value| !value.is_empty())
    }

    fn operation(&mut self, op: Op, operands: [Self::Value; 3]) -> Self::Value {
        let operands = operands.map(|it| it.unwrap_or(Interval::ENTIRE));
        let found = &mut self.found[self.slot];
        found.regularity = found.regularity.min(op.regularity(operands));
        self.datum(op.range(operands))
    }
}
