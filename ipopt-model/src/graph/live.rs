//! Which nodes must be computed.

use std::collections::HashSet;

use ipopt_interval::program::{Binary, DefinedOn, Op, Unary};

use super::{Graph, Id};

/// A restriction on the value of a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    NotZero,
    NotNegative,
}

impl Graph {
    /// Marks the nodes that the roots read, and the partial operations whose restriction of the
    /// domain those do not already make.
    pub fn live(&self, roots: impl Iterator<Item = Id>) -> Vec<bool> {
        let mut live = vec![false; self.len()];
        let mut met = HashSet::new();
        self.mark(roots.collect(), &mut live, &mut met);
        for id in self.ids().rev().filter(|&id| self.is_partial(id)) {
            let needs = self.needs(id);
            if needs.is_empty() || !needs.iter().all(|need| met.contains(need)) {
                self.mark(vec![id], &mut live, &mut met);
            }
        }
        live
    }

    fn mark(&self, mut work: Vec<Id>, live: &mut [bool], met: &mut HashSet<(Id, Need)>) {
        while let Some(id) = work.pop() {
            if std::mem::replace(&mut live[id.index()], true) {
                continue;
            }
            work.extend(self.entry(id).operands());
            work.extend(self.carries.get(&id));
            // A loop may have no rows, so its restrictions hold for its own nodes only.
            let mut needs = self.needs(id);
            while let Some((operand, need)) = needs.pop() {
                let entry = self.entry(operand);
                let passes_on = matches!(
                    entry.op,
                    Op::Binary(Binary::Mul) | Op::Unary(Unary::Sqr | Unary::Powi(1..))
                );
                if self.row_of(operand) == self.row_of(id)
                    && met.insert((operand, need))
                    && need == Need::NotZero
                    && passes_on
                {
                    needs.extend(entry.operands().iter().map(|&factor| (factor, need)));
                }
            }
        }
    }

    /// The whole of a node's restriction, if it is of a simple kind.
    fn needs(&self, id: Id) -> Vec<(Id, Need)> {
        let entry = self.entry(id);
        match (entry.op, entry.operands()) {
            (Op::Unary(op), &[a]) if op.defined_on() == DefinedOn::Positive => {
                vec![(a, Need::NotZero), (a, Need::NotNegative)]
            }
            (Op::Unary(op), &[a]) if op.defined_on() == DefinedOn::NonNegative => {
                vec![(a, Need::NotNegative)]
            }
            (Op::Unary(op), &[a]) if op.defined_on() == DefinedOn::NonZero => {
                vec![(a, Need::NotZero)]
            }
            (Op::Binary(Binary::Div), &[_, a]) => vec![(a, Need::NotZero)],
            (Op::Binary(Binary::Pow), &[a, b]) => {
                match self.value(b).map(|exponent| exponent.range()) {
                    Some(range) if range.lo().ceil() > range.hi() && range.lo() > 0.0 => {
                        vec![(a, Need::NotNegative)]
                    }
                    Some(range) if range.lo().ceil() > range.hi() => {
                        vec![(a, Need::NotZero), (a, Need::NotNegative)]
                    }
                    _ => Vec::new(),
                }
            }
            _ => Vec::new(),
        }
    }
}
