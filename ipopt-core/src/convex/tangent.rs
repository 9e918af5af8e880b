//! The reverse sweep that hands each node's weight on, and bounds what its linearization leaves out.

use std::collections::HashMap;

use ipopt_interval::Interval;
use ipopt_interval::program::{Binary, Op, Regularity, Tape};

use super::blocks::Nodes;
use super::curves::{Curve, Remainder};
use super::quadratic::Quadratic;
use crate::terms::{constant, ranges, shares, varying_operands};

/// Nodes between looks at the clock.
const NODES_PER_POLL: usize = 256;

/// With `d = x − x*`, the sum is at least some member of `value + Σ (slopeᵢ·dᵢ + bendᵢ·dᵢ²)`.
pub struct Tangent {
    pub value: Interval,
    pub slopes: Vec<Interval>,
    pub bends: Vec<Interval>,
}

impl Tangent {
    /// Its least value for `d` in `steps`.
    pub fn lower(&self, steps: &[Interval]) -> f64 {
        let term = |((&slope, bend), &step): ((&Interval, &Interval), &Interval)| {
            let bend = Interval::point(bend.lo());
            let plain = slope * step + bend * step.sqr();
            let vertex = if bend.lo() > 0.0 { -slope.sqr() / (bend * 4.0.into()) } else { plain };
            Interval::new(plain.lo().max(vertex.lo()), f64::INFINITY)
        };
        let total = self.value + self.slopes.iter().zip(&self.bends).zip(steps).map(term).sum();
        if total.is_empty() { f64::NEG_INFINITY } else { total.lo() }
    }

    pub fn add(&mut self, other: &Self) {
        self.value += other.value;
        self.slopes.iter_mut().zip(&other.slopes).for_each(|(own, &it)| *own += it);
        self.bends.iter_mut().zip(&other.bends).for_each(|(own, &it)| *own += it);
    }
}

/// Asks for a tangent at `point` that holds on `bounds`, which hold the point. There is none if more than
/// `budget` would be lost, or if `is_late` says to stop.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub point: &'a [Interval],
    pub bounds: &'a [Interval],
    pub budget: f64,
    pub is_late: &'a dyn Fn() -> bool,
}

impl Request<'_> {
    pub(super) fn of_laid_out(&self, tape: &Tape, seeds: &[(usize, Interval)]) -> Option<Tangent> {
        let Self { point, bounds, budget, is_late } = *self;
        let (n, at) = (tape.variables(), ranges(tape, point.iter().copied()));
        at.iter().all(|it| it.is_bounded()).then_some(())?;
        // For each node, the lowest one through which it reads all that varies.
        let (mut sources, mut ranges) = (Vec::from_iter(0..n as u32), bounds.to_vec());
        for (slot, node) in tape.nodes().iter().enumerate().skip(n) {
            let mut read = varying_operands(node).map(|operand| sources[operand]);
            sources.push(
                read.next().filter(|&first| read.all(|it| it == first)).unwrap_or(slot as u32),
            );
            let range = constant(tape, slot)
                .unwrap_or_else(|| node.op.range(node.args.map(|it| ranges[it as usize])));
            ranges.push(range.hull(at[slot]));
        }
        let curved = tape
            .nodes()
            .iter()
            .filter(|node| node.varying != 0 && shares(tape, node, Interval::ONE).is_none());
        let mut sweep = Sweep {
            each: 0.5 * budget / (1 + curved.count()) as f64,
            weights: vec![Interval::ZERO; at.len()],
            nodes: Nodes { tape, at, ranges },
            curves: HashMap::new(),
            products: Quadratic::default(),
            rest: Interval::ZERO,
        };
        seeds.iter().for_each(|&(slot, weight)| sweep.weights[slot] += weight);
        for (slot, &source) in sources.iter().enumerate().rev() {
            sweep.visit(slot, source as usize)?;
            (sweep.rest.lo() >= -budget && (slot % NODES_PER_POLL != 0 || !is_late()))
                .then_some(())?;
        }
        let mut bends = vec![Interval::ZERO; n];
        for (column, bend) in sweep.products.diagonal(tape, false)? {
            match bends.get_mut(column).filter(|_| bend >= 0.0) {
                Some(own) => *own = bend.into(),
                None => sweep.rest += Interval::point(bend) * sweep.change(column).sqr(),
            }
        }
        let value: Interval =
            seeds.iter().map(|&(slot, weight)| weight * sweep.nodes.at[slot]).sum();
        let is_tight = sweep.rest.lo() >= -budget && !sweep.rest.is_empty();
        is_tight.then(|| Tangent {
            value: value + sweep.rest.lo().into(),
            slopes: sweep.weights[..n].to_vec(),
            bends,
        })
    }
}

struct Sweep<'a> {
    nodes: Nodes<'a>,
    weights: Vec<Interval>,
    /// What one curve may lose.
    each: f64,
    /// The weighted nodes that wait for their source to be reached.
    curves: HashMap<usize, Vec<(usize, Interval)>>,
    /// The remainders that are products of two changes, and a lower bound on all others.
    products: Quadratic,
    rest: Interval,
}

impl Sweep<'_> {
    fn change(&self, slot: usize) -> Interval {
        self.nodes.ranges[slot] - self.nodes.at[slot]
    }

    fn add_product(&mut self, a: usize, b: usize, weight: Interval) {
        if self.change(a) != Interval::ZERO
            && self.change(b) != Interval::ZERO
            && weight != Interval::ZERO
        {
            self.products.0.push((a as u32, b as u32, weight));
        }
    }

    fn visit(&mut self, slot: usize, source: usize) -> Option<()> {
        let tape = self.nodes.tape;
        if let Some(members) = (slot == source).then(|| self.curves.remove(&slot)).flatten() {
            let (mut curve, anchor) = (Curve::new(tape, slot, &members), self.nodes.at[slot]);
            self.weights[slot] += curve.at(anchor)[1];
            match curve.remainder(anchor, self.nodes.ranges[slot], self.each)? {
                Remainder::Square(weight) => self.add_product(slot, slot, weight),
                Remainder::Constant(least) => self.rest += least.into(),
            }
        }
        let (node, weight) = (&tape.nodes()[slot], self.weights[slot]);
        if weight == Interval::ZERO || node.varying == 0 {
            return Some(());
        }
        weight.is_bounded().then_some(())?;
        if let Some(shares) = shares(tape, node, weight) {
            node.operands()
                .iter()
                .zip(shares)
                .for_each(|(&operand, share)| self.weights[operand as usize] += share);
        } else if let Some(slopes) = self.nodes.block(slot, weight) {
            slopes.into_iter().for_each(|(input, slope)| self.weights[input] += weight * slope);
        } else if slot != source {
            self.curves.entry(source).or_default().push((slot, weight));
        } else {
            self.linearize(slot, weight);
        }
        Some(())
    }

    /// An operation whose operands have different sources.
    fn linearize(&mut self, slot: usize, weight: Interval) {
        let node = self.nodes.tape.nodes()[slot];
        let ([a, b, c], at) = (node.args.map(|it| it as usize), &self.nodes.at);
        let ranges = [a, b, c].map(|it| self.nodes.ranges[it]);
        match node.op {
            Op::Binary(Binary::Mul) => {
                self.weights[a] += weight * at[b];
                self.weights[b] += weight * at[a];
                self.add_product(a, b, weight);
            }
            // `y = a/b` has the remainder `−Δb·Δy/b*`.
            Op::Binary(Binary::Div) if !at[b].contains(0.0) => {
                let share = weight / at[b];
                self.weights[a] += share;
                self.weights[b] -= share * at[slot];
                self.add_product(b, slot, -share);
            }
            // A maximum exceeds either operand by no less than 0, and at the point by next to nothing.
            Op::Binary(op @ (Binary::Min | Binary::Max)) => {
                let active = if (at[a].mid() < at[b].mid()) == (op == Binary::Min) { a } else { b };
                let ahead = op.range(
                    Interval::ZERO,
                    self.nodes.ranges[a + b - active] - self.nodes.ranges[active],
                );
                self.rest += weight * (ahead - (at[slot] - at[active]));
                self.weights[active] += weight;
            }
            Op::Select if node.op.regularity(ranges) == Regularity::Smooth => {
                self.weights[if ranges[2].lo() > 0.0 { a } else { b }] += weight;
            }
            _ => self.rest += weight * self.change(slot),
        }
    }
}
