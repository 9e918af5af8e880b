//! The auxiliary variable method (Smith and Pantelides 1999): each nonlinear node gets a column.

use std::collections::BinaryHeap;

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Node, Op, Tape, Unary};
use ipopt_lp::Lines;

use super::curve::{Curve, Switch};
use super::logarithms;
use super::quadratics::Definite;
use crate::instance::Instance;
use crate::terms::{Product, constant, read_by, shares, whole_nodes};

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
    pub switch: Option<Switch>,
    lines: [u32; 3],
}

impl Term {
    pub fn lines(&self) -> &[u32] {
        match self.shape {
            Shape::Curve(_) => &self.lines[..1],
            Shape::Other(op) => &self.lines[..op.arity()],
        }
    }

    /// The value that its cuts aim at. With a switch, that is the perspective of its curve.
    #[inline(always)]
    pub fn target(&self, lines: &[f64], operand: Interval) -> f64 {
        let (Some(switch), Shape::Curve(curve)) = (self.switch, self.shape) else {
            return self.value(lines);
        };
        let (on, share) = switch.when_on(lines[self.lines[0] as usize], lines);
        let value = |y: f64| curve.range(y.max(operand.lo()).min(operand.hi()).into()).mid();
        share * value(on) + (1.0 - share) * value(switch.operand.mid())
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
    /// The logarithm of a node that is not negative. At 0 it is a number so low that every cut holds.
    Logarithm(u32),
    /// The identity among the logarithms of this product and of its factors. It holds where they exist.
    Identity(u32),
    /// Of one of the definite quadratics: one of its factors, the square of that, and its products less the
    /// squares and its linear part.
    Factor(usize, usize),
    Square(usize, usize),
    Rest(usize),
    /// A cutting plane, which is not negative.
    Plane,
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
    /// Whether each of the model's lines takes whole values only.
    pub whole: Vec<bool>,
    quadratics: Vec<Definite>,
}

const NO_LINE: u32 = u32::MAX;

impl Lifted {
    /// A line's range, given those of the nodes.
    #[inline]
    pub fn range(&self, line: usize, node: impl Fn(usize) -> Interval) -> Interval {
        let factor = |form: usize, k: usize| -> Interval {
            self.quadratics[form].factors[k]
                .iter()
                .map(|&(i, weight)| weight * node(i as usize))
                .sum()
        };
        match self.meanings[line] {
            Meaning::Node(slot) if self.whole[line] => {
                let range = node(slot as usize);
                let (lo, hi) = (range.lo().ceil(), range.hi().floor());
                if lo <= hi { Interval::new(lo, hi) } else { range }
            }
            Meaning::Node(slot) => node(slot as usize),
            Meaning::Plane => Interval::new(0.0, f64::INFINITY),
            Meaning::Logarithm(slot) => Some(node(slot as usize).ln())
                .filter(|it| !it.is_empty())
                .unwrap_or(Interval::ENTIRE),
            Meaning::Identity(slot) if node(slot as usize).lo() > 0.0 => Interval::ZERO,
            Meaning::Identity(_) => Interval::ENTIRE,
            Meaning::Factor(form, k) => factor(form, k),
            Meaning::Square(form, k) => factor(form, k).sqr(),
            Meaning::Rest(form) => self.quadratics[form].rest(&node),
        }
    }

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
        let roots = instance.rows.iter().map(|row| row.slot).chain([tape.objective()]);
        let quadratics = Vec::from_iter(roots.filter_map(|root| Definite::of(instance, root)));
        let first_square = meanings.len();
        for (form, quadratic) in quadratics.iter().enumerate() {
            meanings.extend((0..quadratic.factors.len()).map(|k| Meaning::Square(form, k)));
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
        let mut terms =
            Vec::from_iter((tape.variables()..first_square).map(|column| builder.term(column)));
        for (form, quadratic) in quadratics.iter().enumerate() {
            builder.squares(form, quadratic, &mut terms);
        }
        for row in &instance.rows {
            builder.line(row.slot as u32);
        }
        products.iter().for_each(|product| builder.identity(product));
        let objective = builder.line(tape.objective() as u32);
        let (meanings, nodes) = (builder.meanings, whole_nodes(instance));
        let is_whole =
            |meaning: &Meaning| matches!(*meaning, Meaning::Node(slot) if nodes[slot as usize]);
        let whole = meanings.iter().map(is_whole).collect();
        Some((Self { meanings, terms, objective, whole, quadratics }, builder.lines))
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
            _ => unreachable!("only nodes and logarithms have operands in the tape"),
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
            switch: None,
            lines,
        }
    }

    /// Adds the terms of a quadratic's squares, whose columns come next, and the line of its rest.
    fn squares(&mut self, form: usize, quadratic: &Definite, terms: &mut Vec<Term>) {
        let mut rest = Vec::from_iter(
            quadratic.products.iter().map(|&(slot, weight)| (self.line_of[slot], weight)),
        );
        rest.extend(quadratic.linear.iter().map(|&(i, weight)| (i, -weight)));
        for (k, factor) in quadratic.factors.iter().enumerate() {
            let (column, line) = (
                (self.tape.variables() + terms.len()) as u32,
                self.lines.push(factor.iter().copied(), Interval::ZERO),
            );
            self.meanings.push(Meaning::Factor(form, k));
            terms.push(Term {
                column,
                shape: Shape::Curve(Curve::Unary(Unary::Sqr)),
                switch: None,
                lines: [line; 3],
            });
            rest.push((column, (-quadratic.sign).into()));
        }
        self.lines.push(rest.into_iter(), -quadratic.constant);
        self.meanings.push(Meaning::Rest(form));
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
        self.meanings.push(Meaning::Identity(product.slot));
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
