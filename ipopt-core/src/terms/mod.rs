//! The objective as a weighted sum of terms, and which variables the terms tie together.

mod excerpt;
mod product;
mod whole;

use std::collections::BTreeMap;

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Node, Op, Tape, Unary};

use crate::disjoint::Disjoint;
use crate::instance::Instance;
pub use excerpt::{Draft, Excerpts};
pub use product::Product;
pub use whole::whole_nodes;

/// What a node that depends on a variable does for the problem.
#[derive(Clone, Copy, Debug)]
pub enum Role {
    /// It is added to the objective with this weight. With weight 0 it only has to be defined.
    Summand(Interval),
    /// It is the constraint with this position among the rows.
    Row(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub slot: usize,
    pub role: Role,
}

/// The problem, taken apart. A point counts just where every term is defined and every row holds.
#[derive(Debug)]
pub struct Sum {
    pub terms: Vec<Term>,
    /// The part of the objective that depends on no variable.
    pub constant: Interval,
}

/// Terms that share no variable with any others.
#[derive(Debug, Default)]
pub struct Component {
    /// In increasing order.
    pub variables: Vec<usize>,
    pub terms: Vec<Term>,
}

impl Sum {
    /// The whole problem. There is no result if a constraint without variables may fail.
    pub fn of(instance: &Instance) -> Option<Self> {
        let tape = &instance.tape;
        let varying = unread_from(tape, 0).filter(|&slot| tape.nodes()[slot].varying != 0);
        let mut weights = BTreeMap::from_iter(varying.map(|slot| (slot, Interval::ZERO)));
        weights.insert(tape.objective(), Interval::ONE);
        let mut sum = Self::weighted(tape, weights);
        for (k, row) in instance.rows.iter().enumerate() {
            match constant(tape, row.slot) {
                Some(value) if row.holds_on(value) => {}
                Some(_) => return None,
                None => sum.terms.push(Term { slot: row.slot, role: Role::Row(k) }),
            }
        }
        (!sum.constant.is_empty()).then_some(sum)
    }

    /// The value of one node.
    pub fn under(tape: &Tape, slot: usize) -> Self {
        Self::weighted(tape, BTreeMap::from([(slot, Interval::ONE)]))
    }

    /// The terms of a weighted sum of nodes, each with its weight.
    pub fn summands(&self) -> impl Iterator<Item = (usize, Interval)> + Clone {
        self.terms.iter().filter_map(|term| match term.role {
            Role::Summand(weight) if weight != Interval::ZERO => Some((term.slot, weight)),
            _ => None,
        })
    }

    /// Pushes the nodes' weights down through sums and constant factors. A node hands on its total
    /// weight once, so shared sums cost no more than others.
    pub fn weighted(tape: &Tape, mut weights: BTreeMap<usize, Interval>) -> Self {
        let mut sum = Self { terms: Vec::new(), constant: Interval::ZERO };
        while let Some((slot, weight)) = weights.pop_last() {
            let node = &tape.nodes()[slot];
            if let Some(value) = constant(tape, slot) {
                sum.constant += weight * value;
            } else if let Some(shares) = shares(tape, node, weight) {
                for (&operand, share) in node.operands().iter().zip(shares) {
                    *weights.entry(operand as usize).or_insert(Interval::ZERO) += share;
                }
            } else {
                sum.terms.push(Term { slot, role: Role::Summand(weight) });
            }
        }
        sum.terms.reverse();
        sum
    }

    /// The independent parts. A variable that no term reads is in none.
    pub fn components(&self, tape: &Tape) -> Vec<Component> {
        const NONE: usize = usize::MAX;
        let nodes = tape.nodes();
        // Each node belongs to the first term found to read it. Terms that meet at a node are joined.
        let mut owner = vec![NONE; nodes.len()];
        let mut joined = Disjoint::new(self.terms.len());
        let mut claim = |owner: &mut usize, term: usize| match *owner {
            NONE => *owner = term,
            other if other == term => {}
            other => joined.join(other, term),
        };
        for (k, term) in self.terms.iter().enumerate() {
            claim(&mut owner[term.slot], k);
        }
        for (slot, node) in nodes.iter().enumerate().rev() {
            let term = owner[slot];
            if term != NONE {
                varying_operands(node).for_each(|operand| claim(&mut owner[operand], term));
            }
        }
        let mut components: Vec<Component> = Vec::new();
        let mut places = vec![0; self.terms.len()];
        for (k, &term) in self.terms.iter().enumerate() {
            let first = joined.leader(k);
            if first == k {
                places[k] = components.len();
                components.push(Component::default());
            }
            places[k] = places[first];
            components[places[k]].terms.push(term);
        }
        for (variable, &term) in owner[..tape.variables()].iter().enumerate() {
            if term != NONE {
                components[places[term]].variables.push(variable);
            }
        }
        components
    }
}

/// Whether each node is one of the `roots`, or is read by one through any number of others.
pub fn read_by(tape: &Tape, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut read = vec![false; tape.nodes().len()];
    roots.into_iter().for_each(|root| read[root] = true);
    for (slot, node) in tape.nodes().iter().enumerate().rev() {
        if read[slot] {
            node.operands().iter().for_each(|&operand| read[operand as usize] = true);
        }
    }
    read
}

/// The nodes that are no variable, constraint or operand. They still restrict the domain.
pub fn unread(tape: &Tape) -> impl Iterator<Item = usize> {
    unread_from(tape, tape.variables())
}

/// The slots from `first` on that are no constraint or operand.
fn unread_from(tape: &Tape, first: usize) -> impl Iterator<Item = usize> {
    let mut is_read = vec![false; tape.nodes().len()];
    let operands = tape.nodes().iter().flat_map(Node::operands).copied();
    let roots = tape.constraints().iter().map(|constraint| constraint.slot);
    operands.chain(roots).for_each(|slot| is_read[slot as usize] = true);
    (first..is_read.len()).filter(move |&slot| !is_read[slot])
}

/// Whether a branch holds a partial operation. Where that branch is not taken, its guard stands for a number that
/// depends on the box. So what one sweep finds about its nodes need not hold in another, even on a smaller box.
pub fn has_guards(tape: &Tape) -> bool {
    tape.nodes().iter().any(|node| matches!(node.op, Op::Guard(_)))
}

/// The natural range of each node on a box. It is empty where a node is defined nowhere.
pub fn ranges(tape: &Tape, bounds: impl IntoIterator<Item = Interval>) -> Vec<Interval> {
    let mut ranges = Vec::from_iter(bounds);
    for node in &tape.nodes()[ranges.len()..] {
        let operands = || node.args.map(|slot| ranges[slot as usize]);
        ranges.push(constant(tape, ranges.len()).unwrap_or_else(|| node.op.range(operands())));
    }
    ranges
}

/// The operands that depend on a variable.
pub fn varying_operands(node: &Node) -> impl Iterator<Item = usize> {
    let operands = node.operands().iter().enumerate();
    operands.filter(|&(k, _)| node.operand_varies(k)).map(|(_, &slot)| slot as usize)
}

/// The value of a node that depends on no variable.
pub fn constant(tape: &Tape, slot: usize) -> Option<Interval> {
    match tape.nodes()[slot].op {
        Op::Constant(k) => Some(tape.constants()[k as usize]),
        _ => None,
    }
}

/// The weight that each operand gets, if the node is linear in them and defined everywhere.
pub fn shares(tape: &Tape, node: &Node, weight: Interval) -> Option<[Interval; 2]> {
    let factor = |k: usize| constant(tape, node.args[k] as usize).filter(|c| c.is_bounded());
    match node.op {
        Op::Unary(Unary::Neg) => Some([-weight; 2]),
        Op::Binary(Binary::Add) => Some([weight; 2]),
        Op::Binary(Binary::Sub) => Some([weight, -weight]),
        Op::Binary(Binary::Mul) => match factor(0) {
            Some(c) => Some([Interval::ZERO, weight * c]),
            None => factor(1).map(|c| [weight * c, Interval::ZERO]),
        },
        Op::Binary(Binary::Div) => {
            factor(1).filter(|c| !c.contains(0.0)).map(|c| [weight / c, Interval::ZERO])
        }
        _ => None,
    }
}
