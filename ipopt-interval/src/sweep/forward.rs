//! The range of every node, and whether all are defined and smooth.

use super::calls::{Calls, span};
use super::pass::{Column, Sweep, Workspace};
use super::route::{Route, Site, Visitor};
use crate::arithmetic::{Arithmetic, Lanes, MaskOf};
use crate::operation::{Binary, Op, Unary, branch};
use crate::rules::regularity::Verdict;
use crate::simd::{Mask, Pack};

pub struct Forward;

impl Sweep for Forward {
    #[inline(always)]
    fn run<A: Arithmetic>(work: &mut Workspace<'_>, route: impl Route, first: usize) {
        let length = route.slots(work.values.len());
        let values = Column::<A>::new(&mut work.values[..length], first);
        route.up(&mut Ranges { values, calls: &mut work.calls });
    }
}

/// The product of `x` and a constant, whose sign is the same in every lane.
#[inline(always)]
pub fn times_constant<A: Arithmetic>(x: A, constant: A) -> A {
    if constant.lo().lt(Pack::splat(0.0)).any() { x * constant } else { x.scale(constant) }
}

/// The product with an operand that may be a constant.
#[inline(always)]
pub fn times<A: Arithmetic>(x: A, operand: A, varies: bool) -> A {
    if varies { x * operand } else { times_constant(x, operand) }
}

struct Ranges<'a, 't, A> {
    values: Column<'a, A>,
    calls: &'a mut Calls<'t>,
}

impl<A: Arithmetic> Ranges<'_, '_, A> {
    #[inline(always)]
    fn record(&mut self, verdict: Verdict<MaskOf<A>>) {
        if !verdict.smooth.all() {
            self.calls.status.record(verdict, self.values.first);
        }
    }
}

impl<A: Arithmetic> Visitor for Ranges<'_, '_, A> {
    #[inline(always)]
    fn add(&mut self, at: Site) {
        self.values.set(at.slot, self.values.get(at.a) + self.values.get(at.b));
    }

    #[inline(always)]
    fn sub(&mut self, at: Site) {
        self.values.set(at.slot, self.values.get(at.a) - self.values.get(at.b));
    }

    #[inline(always)]
    fn mul(&mut self, at: Site) {
        self.values.set(at.slot, times(self.values.get(at.a), self.values.get(at.b), at.varies[1]));
    }

    #[inline(always)]
    fn div(&mut self, at: Site) {
        let (a, b) = (self.values.get(at.a), self.values.get(at.b));
        self.values.set(at.slot, a / b);
        self.record(Binary::Div.verdict(a, b));
    }

    #[inline(always)]
    fn neg(&mut self, at: Site) {
        self.values.set(at.slot, -self.values.get(at.a));
    }

    #[inline(always)]
    fn sqr(&mut self, at: Site) {
        self.values.set(at.slot, self.values.get(at.a).sqr());
    }

    #[inline(always)]
    fn powi(&mut self, at: Site, n: i32) {
        let x = self.values.get(at.a);
        self.values.set(at.slot, x.powi(n.into()));
        if n < 0 {
            self.record(Binary::Div.verdict(x, x));
        }
    }

    #[inline(always)]
    fn binary(&mut self, at: Site) {
        (self.calls.handlers.forward)(self.calls, self.values.slots, at.slot, self.values.first);
    }
}

/// Evaluates a costly node.
#[inline(always)]
pub fn call<A: Arithmetic>(calls: &mut Calls<'_>, values: &mut [Lanes], slot: usize, first: usize) {
    let node = &calls.nodes[slot];
    let a: A = calls.operand(values, node.args[0], first);
    let lanes = span::<A>(first);
    let mut has_slopes = 0;
    let (y, verdict) = match node.op {
        Op::Unary(op @ (Unary::Sin | Unary::Cos)) => {
            let (sin, cos) = a.sin_cos();
            let (y, slope) = if op == Unary::Sin { (sin, cos) } else { (cos, -sin) };
            slope.store(&mut calls.memo_mut(slot).slopes[0], first);
            has_slopes = lanes;
            (y, Verdict::total())
        }
        Op::Unary(op) => {
            let y = op.range_in(a);
            (y, op.verdict(a, y))
        }
        op => {
            let b: A = calls.operand(values, node.args[1], first);
            match op {
                Op::Binary(op) => (op.range_in(a, b), op.verdict(a, b)),
                Op::Guard(domain) => {
                    let signed = !calls.memo(slot).needs_positive;
                    (branch::guard(domain, signed, a, b), branch::verdict(b))
                }
                _ => {
                    let condition: A = calls.operand(values, node.args[2], first);
                    (branch::select(a, b, condition), branch::verdict(condition))
                }
            }
        }
    };
    y.store(&mut values[slot], first);
    calls.status.record(verdict, first);
    let memo = calls.memo_mut(slot);
    y.store(&mut memo.value, first);
    memo.defined = memo.defined & !lanes | verdict.defined.bits() << first;
    memo.has_slopes = memo.has_slopes & !lanes | has_slopes;
    memo.has_curvatures &= !lanes;
}
