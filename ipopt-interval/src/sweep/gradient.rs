//! Reverse-mode differentiation: each node passes its adjoint on to its operands.

use super::calls::{Calls, span};
use super::forward::times;
use super::pass::{Column, Sweep, Workspace};
use super::route::{Route, Site, Visitor};
use crate::arithmetic::{Arithmetic, Lanes};
use crate::operation::Op;
use crate::rules::derivative::{power_slope, share};
use crate::rules::range::decided;

pub struct Gradient;

impl Sweep for Gradient {
    #[inline(always)]
    fn run<A: Arithmetic>(work: &mut Workspace<'_>, route: impl Route, first: usize) {
        let length = route.slots(work.values.len());
        route.down(&mut Adjoints::<A> {
            values: Column::new(&mut work.values[..length], first),
            adjoints: Column::new(&mut work.adjoints[..length], first),
            calls: &mut work.calls,
        });
    }
}

pub struct Adjoints<'a, 't, A> {
    pub values: Column<'a, A>,
    pub adjoints: Column<'a, A>,
    pub calls: &'a mut Calls<'t>,
}

impl<A: Arithmetic> Visitor for Adjoints<'_, '_, A> {
    #[inline(always)]
    fn add(&mut self, at: Site) {
        let weight = self.adjoints.get(at.slot);
        self.adjoints.add(at.a, weight);
        if at.varies[1] {
            self.adjoints.add(at.b, weight);
        }
    }

    #[inline(always)]
    fn sub(&mut self, at: Site) {
        let weight = self.adjoints.get(at.slot);
        if at.varies[0] {
            self.adjoints.add(at.a, weight);
        }
        if at.varies[1] {
            self.adjoints.subtract(at.b, weight);
        }
    }

    #[inline(always)]
    fn mul(&mut self, at: Site) {
        let weight = self.adjoints.get(at.slot);
        self.adjoints.add(at.a, times(weight, self.values.get(at.b), at.varies[1]));
        if at.varies[1] {
            self.adjoints.add(at.b, weight * self.values.get(at.a));
        }
    }

    #[inline(always)]
    fn div(&mut self, at: Site) {
        let weight = self.adjoints.get(at.slot) / self.values.get(at.b);
        if at.varies[0] {
            self.adjoints.add(at.a, weight);
        }
        if at.varies[1] {
            self.adjoints.subtract(at.b, weight * self.values.get(at.slot));
        }
    }

    #[inline(always)]
    fn neg(&mut self, at: Site) {
        self.adjoints.subtract(at.a, self.adjoints.get(at.slot));
    }

    #[inline(always)]
    fn sqr(&mut self, at: Site) {
        let half = self.adjoints.get(at.slot) * self.values.get(at.a);
        self.adjoints.add(at.a, half + half);
    }

    #[inline(always)]
    fn powi(&mut self, at: Site, n: i32) {
        self.adjoints.add(at.a, self.adjoints.get(at.slot) * power_slope(self.values.get(at.a), n));
    }

    #[inline(always)]
    fn binary(&mut self, at: Site) {
        let first = self.values.first;
        let [by_a, by_b] = self.calls.slopes(self.values.slots, at.slot, first);
        let weight = self.adjoints.get(at.slot);
        if at.varies[0] {
            self.adjoints.add(at.a, weight * A::load(by_a, first));
        }
        if at.varies[1] {
            self.adjoints.add(at.b, weight * A::load(by_b, first));
        }
    }
}

/// Computes the first derivatives of a costly node.
#[inline(always)]
pub fn slopes<A: Arithmetic>(
    calls: &mut Calls<'_>,
    values: &mut [Lanes],
    slot: usize,
    first: usize,
) {
    let node = &calls.nodes[slot];
    let y: A = calls.operand(values, slot as u32, first);
    let a: A = calls.operand(values, node.args[0], first);
    let zero = A::number(0.0);
    let [by_a, by_b] = match node.op {
        Op::Unary(op) => [op.slope_in(a, y), zero],
        Op::Binary(op) => {
            let wanted = [node.operand_varies(0), node.operand_varies(1)];
            op.slopes([a, calls.operand(values, node.args[1], first)], y, wanted)
        }
        op => {
            let (yes, no) = decided::<A>(calls.operand(values, node.args[op.arity() - 1], first));
            [share(yes, no), if op == Op::Select { share(no, yes) } else { zero }]
        }
    };
    let memo = calls.memo_mut(slot);
    by_a.store(&mut memo.slopes[0], first);
    if node.op.arity() > 1 {
        by_b.store(&mut memo.slopes[1], first);
    }
    memo.has_slopes |= span::<A>(first);
}
