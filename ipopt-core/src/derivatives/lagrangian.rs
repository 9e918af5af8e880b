//! The objective plus multiples of the constraints that a box may violate.
//!
//! On feasible points, `f ∈ f + Σ λ·(g − allowed)` for any multipliers λ. With good ones the right
//! side is flat at a constrained minimizer, so centred forms bound it as well as a free minimum.

use ipopt_interval::Interval;
use ipopt_interval::lanes::{Arithmetic, Evaluator, LANES, Lanes};

use crate::batch::mask;
use crate::instance::Instance;

#[derive(Debug)]
pub struct Lagrangian {
    /// The weight of the objective, then of each row that has one.
    seeds: Vec<(u32, Lanes)>,
    /// What each weighted row allows.
    allowed: Vec<Interval>,
    /// For each node, the lanes in which it feeds a constraint that the box may violate or touch.
    tied: Vec<u8>,
    /// The lanes in which every constraint holds strictly.
    pub feasible: u8,
    /// The gradient's enclosure on the boxes.
    pub gradient: Vec<Lanes>,
}

impl Lagrangian {
    pub fn new(instance: &Instance) -> Self {
        Self {
            seeds: vec![(instance.tape.objective() as u32, Lanes::splat(Interval::ONE))],
            allowed: Vec::new(),
            tied: vec![0; if instance.rows.is_empty() { 0 } else { instance.tape.nodes().len() }],
            feasible: u8::MAX,
            gradient: vec![Lanes::ZERO; instance.dimension()],
        }
    }

    /// Finds the undecided constraints, after a forward sweep.
    fn weigh(&mut self, instance: &Instance, evaluator: &Evaluator, multipliers: &[f64]) {
        self.seeds.truncate(1);
        self.allowed.clear();
        self.tied.fill(0);
        self.feasible = u8::MAX;
        for (k, row) in instance.rows.iter().enumerate() {
            let range = &evaluator.values()[row.slot];
            let strict = mask(|lane| {
                (range.lo[lane] > row.allowed.lo()) & (range.hi[lane] < row.allowed.hi())
            });
            self.tied[row.slot] |= !strict;
            self.feasible &= strict;
            let multiplier = multipliers.get(k).map_or(0.0, |&multiplier| row.usable(multiplier));
            if multiplier != 0.0 {
                let weight =
                    std::array::from_fn(
                        |lane| if strict >> lane & 1 == 1 { 0.0 } else { multiplier },
                    );
                self.seeds.push((row.slot as u32, Lanes { lo: weight, hi: weight }));
                self.allowed.push(row.allowed);
            }
        }
        for (slot, node) in instance.tape.nodes().iter().enumerate().rev() {
            for &operand in node.operands() {
                self.tied[operand as usize] |= self.tied[slot];
            }
        }
    }

    /// Gives every row its multiplier in these lanes, and none in the others.
    pub fn weigh_all(&mut self, instance: &Instance, multipliers: &[f64], wanted: u8) {
        self.seeds.truncate(1);
        self.allowed.clear();
        for (row, &multiplier) in instance.rows.iter().zip(multipliers) {
            if row.usable(multiplier) != 0.0 {
                let weight = std::array::from_fn(|lane| f64::from(wanted >> lane & 1) * multiplier);
                self.seeds.push((row.slot as u32, Lanes { lo: weight, hi: weight }));
                self.allowed.push(row.allowed);
            }
        }
    }

    /// The weight of each node that has one.
    pub fn seeds(&self) -> &[(u32, Lanes)] {
        &self.seeds
    }

    /// Encloses the gradient, after a forward sweep. A constraint that holds strictly on a box has
    /// no weight there.
    pub fn differentiate(
        &mut self,
        instance: &Instance,
        evaluator: &mut Evaluator,
        multipliers: &[f64],
    ) {
        if !instance.rows.is_empty() {
            self.weigh(instance, evaluator, multipliers);
        }
        evaluator.gradient(&self.seeds);
        self.gradient.copy_from_slice(&evaluator.adjoints()[..instance.dimension()]);
    }

    /// The lanes in which variable `i` appears in no undecided constraint. There its entry of the
    /// gradient is the objective's.
    #[inline]
    pub fn free(&self, i: usize) -> u8 {
        self.tied.get(i).map_or(u8::MAX, |tied| !tied)
    }

    /// Its value on what the evaluator last swept, for the lanes from `first`.
    #[inline(always)]
    pub fn value<A: Arithmetic>(&self, values: &[Lanes], first: usize) -> A {
        debug_assert!(first < LANES);
        let mut total = A::load(&values[self.seeds[0].0 as usize], first);
        for ((slot, weight), &allowed) in self.seeds[1..].iter().zip(&self.allowed) {
            total = total
                + A::load(weight, first)
                    * (A::load(&values[*slot as usize], first) - A::splat(allowed));
        }
        total
    }
}
