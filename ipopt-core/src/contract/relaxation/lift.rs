//! Splits a tape into its linear parts and its nonlinear terms.

use std::collections::BinaryHeap;

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Node, Op, Tape, Unary};

use super::curve::Curve;
use super::lines::Lines;
use super::logarithms::{self, Product};
use crate::instance::Instance;
use crate::terms::{constant, read_by, shares};

/// How a column depends on the lines `[a, b, c]`.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Curve(Curve),
    Other(Op),
}

/// A nonlinear node. It has a column of its own.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub column: u32,
    pub shape: Shape,
    lines: [u32; 3],
}

impl Term {
    pub fn lines(&self) -> &[u32] {
        match self.shape {
            Shape::Curve(_) => &self.lines[..1],
            Shape::Other(op) => &self.lines[..op.arity()],
        }
    }

    /// Its approximate value, given those of the lines; NaN where it is undefined.
    pub fn value(&self, lines: &[f64]) -> f64 {
        let [a, b, c] = self.lines.map(|line| lines[line as usize]);
        let range = match self.shape {
            Shape::Curve(Curve::Unary(Unary::Sqr)) => return a * a,
            Shape::Other(Op::Binary(Binary::Mul)) => return a * b,
            Shape::Other(Op::Binary(Binary::Div)) => return a / b,
            Shape::Curve(curve) => curve.range(Interval::point(a)),
            Shape::Other(op) => op.range([a, b, c].map(Interval::point)),
        };
        if range.is_empty() { f64::NAN } else { range.mid() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    Node(u32),
    /// The logarithm of a node that is positive.
    Logarithm(u32),
    /// An identity among logarithms.
    Zero,
}

impl Meaning {
    /// Its range, given those of the nodes.
    #[inline]
    pub fn range(self, node: impl Fn(usize) -> Interval) -> Interval {
        match self {
            Self::Node(slot) => node(slot as usize),
            Self::Logarithm(slot) => Some(node(slot as usize).ln())
                .filter(|range| !range.is_empty())
                .unwrap_or(Interval::ENTIRE),
            Self::Zero => Interval::ZERO,
        }
    }
}

/// A model whose columns are the variables and then the nonlinear nodes. The objective and the
/// constraints are linear in those.
#[derive(Debug)]
pub struct Lifted {
    /// What each line stands for.
    pub meanings: Vec<Meaning>,
    /// Operands come first.
    pub terms: Vec<Term>,
    pub objective: u32,
}

const NO_LINE: u32 = u32::MAX;

impl Lifted {
    /// Returns `None` if there would be more than `most_columns`.
    pub fn new(instance: &Instance, most_columns: usize) -> Option<(Self, Lines)> {
        let tape = &instance.tape;
        let roots = instance.rows.iter().map(|row| row.slot).chain([tape.objective()]);
        let read = read_by(tape, roots.chain(0..tape.variables()));
        let is_column = |&slot: &u32| {
            let node = &tape.nodes()[slot as usize];
            read[slot as usize] && node.varies() && shares(tape, node, Interval::ONE).is_none()
        };
        let slots: Vec<_> = (0..read.len() as u32).filter(is_column).collect();
        if slots.len() > most_columns {
            return None;
        }
        let mut line_of = vec![NO_LINE; read.len()];
        slots.iter().enumerate().for_each(|(column, &slot)| line_of[slot as usize] = column as u32);
        let products = logarithms::products(instance, &slots[tape.variables()..]);
        let mut meanings: Vec<_> = slots.into_iter().map(Meaning::Node).collect();
        for slot in products
            .iter()
            .flat_map(|product| product.factors.iter().map(|factor| factor.0).chain([product.slot]))
        {
            if !meanings.contains(&Meaning::Logarithm(slot)) {
                meanings.push(Meaning::Logarithm(slot));
            }
        }
        let lines = Lines::new(meanings.len());
        let weight = vec![None; read.len()];
        let mut builder = Builder {
            tape,
            lines,
            meanings,
            line_of,
            weight,
            pending: BinaryHeap::new(),
            found: Vec::new(),
        };
        let terms =
            (tape.variables()..builder.lines.columns).map(|column| builder.term(column)).collect();
        for row in &instance.rows {
            builder.line(row.slot as u32);
        }
        products.iter().for_each(|product| builder.identity(product));
        let objective = builder.line(tape.objective() as u32);
        Some((Self { meanings: builder.meanings, terms, objective }, builder.lines))
    }

    /// Fills in every line from the variables, which come first.
    pub fn evaluate(&self, lines: &Lines, values: &mut [f64]) {
        for term in &self.terms {
            for line in
                term.lines().iter().map(|&line| line as usize).filter(|&line| line >= lines.columns)
            {
                let mut sum = lines.get(line).1.value;
                lines.for_each(line, |column, coefficient| sum += coefficient * values[column]);
                values[line] = sum;
            }
            values[term.column as usize] = term.value(values);
        }
        lines.evaluate(values, 1.0);
    }
}

struct Builder<'t> {
    tape: &'t Tape,
    lines: Lines,
    meanings: Vec<Meaning>,
    line_of: Vec<u32>,
    /// The weight of each pending node in the line being built.
    weight: Vec<Option<Interval>>,
    pending: BinaryHeap<u32>,
    found: Vec<(u32, Interval)>,
}

impl Builder<'_> {
    fn term(&mut self, column: usize) -> Term {
        let node = match self.meanings[column] {
            Meaning::Node(slot) => self.tape.nodes()[slot as usize],
            Meaning::Logarithm(slot) => {
                Node { op: Op::Unary(Unary::Ln), args: [slot; 3], varying: 1 }
            }
            Meaning::Zero => unreachable!("an identity is no column"),
        };
        let [a, b, _] = node.args;
        let (curve, operand) =
            match (node.op, constant(self.tape, a as usize), constant(self.tape, b as usize)) {
                (Op::Unary(op), ..) => (Some(Curve::Unary(op)), a),
                (Op::Binary(Binary::Pow), _, Some(exponent)) => (Some(Curve::Power(exponent)), a),
                (Op::Binary(Binary::Pow), Some(base), _) if base.lo() > 0.0 => {
                    (Some(Curve::Exponential(base)), b)
                }
                (Op::Binary(Binary::Div), Some(above), _) => (Some(Curve::Reciprocal(above)), b),
                _ => (None, a),
            };
        let mut lines = [self.line(operand); 3];
        if curve.is_none() {
            lines
                .iter_mut()
                .zip(node.operands())
                .for_each(|(line, &operand)| *line = self.line(operand));
        }
        Term {
            column: column as u32,
            shape: curve.map_or(Shape::Other(node.op), Shape::Curve),
            lines,
        }
    }

    /// Adds the line `ln c + Σ a·ln u − ln product`.
    fn identity(&mut self, product: &Product) {
        let column = |slot| {
            self.meanings
                .iter()
                .position(|&meaning| meaning == Meaning::Logarithm(slot))
                .expect("it was added")
        };
        let terms = product.factors.iter().copied().chain([(product.slot, -Interval::ONE)]);
        self.lines.push(terms.map(|(slot, weight)| (column(slot) as u32, weight)), product.offset);
        self.meanings.push(Meaning::Zero);
    }

    /// The line of a node. Nodes are expanded from the last, so a shared one is expanded once.
    fn line(&mut self, root: u32) -> u32 {
        if self.line_of[root as usize] != NO_LINE {
            return self.line_of[root as usize];
        }
        let mut offset = Interval::ZERO;
        self.add(root, Interval::ONE);
        while let Some(slot) = self.pending.pop() {
            let weight = self.weight[slot as usize].take().expect("pending nodes have a weight");
            let (line, node) = (self.line_of[slot as usize], &self.tape.nodes()[slot as usize]);
            if (line as usize) < self.lines.columns {
                self.found.push((line, weight));
            } else if let Some(shares) = shares(self.tape, node, weight).filter(|_| node.varies()) {
                node.operands()
                    .iter()
                    .zip(shares)
                    .for_each(|(&operand, share)| self.add(operand, share));
            } else {
                offset += weight * constant(self.tape, slot as usize).unwrap_or(Interval::ENTIRE);
            }
        }
        self.meanings.push(Meaning::Node(root));
        self.line_of[root as usize] = self.lines.push(self.found.drain(..), offset);
        self.line_of[root as usize]
    }

    fn add(&mut self, slot: u32, weight: Interval) {
        let old = &mut self.weight[slot as usize];
        if old.is_none() {
            self.pending.push(slot);
        }
        *old = Some(old.map_or(weight, |old| old + weight));
    }
}
