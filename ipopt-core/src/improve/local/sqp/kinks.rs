//! The objective's convex kinks, as elastic rows.
//!
//! A term `w·|u|` with `w > 0` is the row `u = 0` at the price `w`, and `max(a, b)` is
//! `(a + b + |a − b|) / 2`. With those rows a step stops on a kink and then follows it, where
//! gradients alone would zigzag across it.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{LANES, Lanes};
use ipopt_interval::program::{Binary, Node, Op, Tape, Unary};

use super::qp::Demand;
use crate::improve::local::lanes::{middle, points};
use crate::improve::local::oracle::Oracle;
use crate::linalg::SparseRows;
use crate::linalg::largest;
use crate::terms::read_by;

#[derive(Default)]
pub struct Kink {
    slot: usize,
    /// `u` is the first node, less the second if there is one.
    operands: (usize, Option<usize>),
    /// The multiple of `|u|` in the node.
    factor: f64,
    value: f64,
    /// The multiple of `|u|` in the objective; the kink is ignored unless it is positive.
    weight: f64,
    /// The slope of `|u|` that the objective's gradient holds.
    side: i8,
    /// What its row was divided by.
    norm: f64,
    /// The slope of `|u|` that balanced the last step, if that ended on the kink.
    pub balance: Option<f64>,
}

/// The kinks of the nodes that the objective reads.
pub fn find(tape: &Tape) -> Vec<Kink> {
    let factor = |op| match op {
        Op::Unary(Unary::Abs) => Some(1.0),
        Op::Binary(Binary::Max) => Some(0.5),
        Op::Binary(Binary::Min) => Some(-0.5),
        _ => None,
    };
    if tape.nodes().iter().all(|node| factor(node.op).is_none()) {
        return Vec::new();
    }
    let read = read_by(tape, [tape.objective()]);
    let kink = |(slot, node): (usize, &Node)| {
        let factor = factor(node.op).filter(|_| read[slot])?;
        let operands = (node.args[0] as usize, node.operands().get(1).map(|&b| b as usize));
        Some(Kink { slot, operands, factor, norm: 1.0, ..Kink::default() })
    };
    tape.nodes().iter().enumerate().rev().filter_map(kink).collect()
}

/// Appends a row for each kink. The objective's gradient was just taken, in `lane`.
pub fn linearize(
    kinks: &mut [Kink],
    oracle: &mut Oracle,
    lane: usize,
    free: &[usize],
    scale: &[f64],
    rows: &mut SparseRows,
) {
    for kink in kinks.iter_mut() {
        let (a, b) = kink.operands;
        let (a, b) = (oracle.node(a).get(0), b.map_or(Interval::ZERO, |b| oracle.node(b).get(0)));
        kink.side = i8::from(a.hi() > b.lo()) - i8::from(a.lo() < b.hi());
        kink.weight = kink.factor * middle(&oracle.evaluator.adjoints()[kink.slot], lane);
    }
    for chunk in kinks.chunks_mut(LANES) {
        oracle.seeds.clear();
        for (lane, kink) in chunk.iter().enumerate().filter(|(_, kink)| kink.weight > 0.0) {
            let unit = std::array::from_fn(|other| f64::from(other == lane));
            kink.seed(unit, &mut oracle.seeds);
        }
        let skip = oracle.seeds.is_empty() || oracle.out_of_time();
        let slopes = if skip { &[] } else { oracle.differentiate() };
        for (lane, kink) in chunk.iter_mut().enumerate() {
            let slope = |(&i, scale): (&usize, &f64)| {
                slopes.get(i).map_or(0.0, |slope| scale * middle(slope, lane))
            };
            let entries = rows.push(free.iter().zip(scale).map(slope).enumerate());
            kink.norm = largest(entries.iter().map(|entry| entry.1)).max(1e-150);
            entries.iter_mut().for_each(|entry| entry.1 /= kink.norm);
            if entries.is_empty() || kink.weight < 0.0 {
                kink.weight = 0.0;
            }
        }
    }
}

impl Kink {
    /// Takes its value at the point last visited.
    pub fn read(&mut self, oracle: &Oracle) {
        self.value = self.value_in(oracle, 0);
    }

    /// How much its row differs in one lane of the last sweep.
    pub fn change(&self, oracle: &Oracle, lane: usize) -> f64 {
        (self.value_in(oracle, lane) - self.value) / self.norm
    }

    /// The row `u = 0`, at the kink's weight as its price.
    pub fn demand(&self) -> Demand {
        let slack = if self.weight > 0.0 { 0.0 } else { f64::INFINITY };
        let range = [-self.value / self.norm; 2];
        Demand { range, slack, price: self.weight * self.norm, level: self.side }
    }

    /// What the gradient's prediction misses when its row changes by `change`.
    pub fn loss(&self, change: f64) -> f64 {
        let change = change * self.norm;
        self.weight
            * ((self.value + change).abs() - self.value.abs() - f64::from(self.side) * change)
    }

    /// Appends what turns the objective's curvature into the Lagrangian's.
    pub fn seed_balance(&self, seeds: &mut Vec<(u32, Lanes)>) {
        if let Some(balance) = self.balance {
            self.seed([self.weight * (balance - f64::from(self.side)); LANES], seeds);
        }
    }

    fn value_in(&self, oracle: &Oracle, lane: usize) -> f64 {
        let at = |slot| middle(oracle.node(slot), lane);
        at(self.operands.0) - self.operands.1.map_or(0.0, at)
    }

    fn seed(&self, weights: [f64; LANES], seeds: &mut Vec<(u32, Lanes)>) {
        let opposite = weights.map(|weight| -weight);
        seeds.push((self.operands.0 as u32, points(weights)));
        seeds.extend(self.operands.1.map(|b| (b as u32, points(opposite))));
    }
}
